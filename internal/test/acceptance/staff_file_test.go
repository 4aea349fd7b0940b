package acceptance

import (
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestTheStaffFileExampleIsBuiltReorganisedAndEditedCellByCell(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Awkward(), Empty: true})
	r.useModule()
	for _, month := range []string{"march", "april"} {
		r.must(os.CopyFS(r.path(month), os.DirFS("../../../examples/staff-file/"+month)))
	}
	r.must(os.Remove(r.path("versions.tf")))
	// The provider runs in this process, and so not in Terraform's directory.
	config := strings.NewReplacer("../../modules", "./modules", "${path.module}", r.dir).Replace(r.examples("staff-file/main.tf"))

	r.write("terraform.tfvars", `month = "march"`)
	r.apply(config).Lacks("not used")
	r.holds(r.get(memberPath("aya.takagi")), `{"userName": {"lastName": "髙木", "firstName": "彩", "phoneticLastName": "タカギ"}, "employeeNumber": "0102", "telephone": "1002",
		"hiredDate": "2012-04-01", "userTypeName": "正社員", "relations": [{"relationUserId": "<user:makoto.hamada>", "relationName": "上長"}],
		"organizations": [{"orgUnits": [{"orgUnitName": "東日本営業課", "positionName": "課長"}]}]}`)
	east := r.withIDs("<team:east>")

	r.write("terraform.tfvars", `month = "april"`)
	r.apply(config).Says("This plan deletes members", `"0103",`)
	r.holds(r.get("/orgunits/"+east), `{"orgUnitName": "法人営業課", "parentOrgUnitId": "<team:sales>"}`)
	equal(r, "teams", len(r.all("/orgunits", "orgUnits")), 3)
	r.holds(r.get(memberPath("riku.miyazaki")), `{"isDeleted": true}`)
	r.holds(r.get(memberPath("yui.noguchi")), `{"userTypeName": "正社員", "relations": [{"relationUserId": "<user:aya.takagi>"}], "organizations": [{"orgUnits": [{"orgUnitId": "<team:online>"}]}]}`)

	text, err := japanese.ShiftJIS.NewDecoder().String(r.read("april/staff.csv"))
	r.must(err)
	rows := strings.Split(strings.TrimSpace(text), "\r\n")
	slices.Reverse(rows[2:])
	resorted, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.Join(rows, "\r\n"))
	r.must(err)
	r.write("april/staff.csv", resorted)
	r.plansEmpty()

	r.write("april/staff.csv", strings.Replace(text, "1004", "2004", 1))
	r.applyOnly(config)
	r.wrote(`PATCH /users/<user:yui.noguchi> {"telephone": "2004"}`)
}
