package acceptance

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:makoto.hamada> stands for the ID of that object in the sandbox.

func TestTheStaffFileExampleIsBuiltReorganisedAndEditedCellByCell(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Awkward(), NoReadyMadeObjects: true})
	r.useOrgChartModule()
	for _, month := range []string{"march", "april"} {
		r.must(os.CopyFS(r.filePath(month), os.DirFS("../../../examples/staff-file/"+month)))
	}
	r.must(os.Remove(r.filePath("versions.tf")))
	// The provider runs in this process, and so not in Terraform's directory.
	config := strings.NewReplacer("../../modules", "./modules", "${path.module}", r.dir).Replace(r.readGlobInExamples("staff-file/main.tf"))

	r.writeFile("terraform.tfvars", `month = "march"`)
	r.applyAndAssertEmptyPlan(config).AssertLacks("not used")
	r.assertIncludesJSON(r.getFromServer(memberPath("aya.takagi")),
		`{"userName": {"lastName": "髙木", "firstName": "彩", "phoneticLastName": "タカギ"}, "employeeNumber": "0102", "telephone": "1002",
		"hiredDate": "2012-04-01", "userTypeName": "正社員", "relations": [{"relationUserId": "<user:makoto.hamada>", "relationName": "上長"}],
		"organizations": [{"orgUnits": [{"orgUnitName": "東日本営業課", "positionName": "課長"}]}]}`)
	east := r.expandPlaceholders("<team:east>")

	r.writeFile("terraform.tfvars", `month = "april"`)
	r.applyAndAssertEmptyPlan(config).AssertContains("This plan deletes members", `"0103",`)
	r.assertIncludesJSON(r.getFromServer("/orgunits/"+east), `{"orgUnitName": "法人営業課", "parentOrgUnitId": "<team:sales>"}`)
	assertEqual(r, "teams", len(r.listFromServer("/orgunits", "orgUnits")), 3)
	r.assertIncludesJSON(r.getFromServer(memberPath("riku.miyazaki")), `{"isDeleted": true}`)
	r.assertIncludesJSON(r.getFromServer(memberPath("yui.noguchi")),
		`{"userTypeName": "正社員", "relations": [{"relationUserId": "<user:aya.takagi>"}], "organizations": [{"orgUnits": [{"orgUnitId": "<team:online>"}]}]}`)

	text, err := japanese.ShiftJIS.NewDecoder().String(r.readFile("april/staff.csv"))
	r.must(err)
	rows := strings.Split(strings.TrimSpace(text), "\r\n")
	slices.Reverse(rows[2:])
	resorted, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.Join(rows, "\r\n"))
	r.must(err)
	r.writeFile("april/staff.csv", resorted)
	r.assertEmptyPlan()

	r.writeFile("april/staff.csv", strings.Replace(text, "1004", "2004", 1))
	r.mustApply(config)
	r.assertWrites(`PATCH /users/<user:yui.noguchi> {"telephone": "2004"}`)
}

// rosterResult is an entry of a roster folder's expected.json. Users and Teams list every key, but only some attributes of each entry.
type rosterResult struct {
	EmailDomain     string                     `json:"email_domain"`
	Users           map[string]json.RawMessage `json:"users"`
	Teams           map[string]json.RawMessage `json:"org_units"`
	WarnsAbout      []string                   `json:"warns_about"`
	PhraseInRefusal string                     `json:"refused_naming"`
	// Or is an alternative result that also passes.
	Or *rosterResult `json:"or"`
}

func TestEverySampleRosterGivesItsExpectedResult(t *testing.T) {
	t.Parallel()
	shared, err := filepath.Abs("../../../../shared")
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range []string{"rosters", "rosters/faults"} {
		index, err := os.ReadFile(filepath.Join(shared, folder, "expected.json"))
		if _, statErr := os.Stat(shared); err != nil && (statErr != nil || os.Getenv("CI") != "true") {
			t.Skipf("the sample rosters are not beside this checkout: %v", err)
		}
		var results map[string]rosterResult
		if err != nil || json.Unmarshal(index, &results) != nil || len(results) == 0 {
			t.Fatalf("%s/expected.json lists no files: %v", folder, err)
		}
		for name, want := range results {
			t.Run(name, func(t *testing.T) {
				assertRosterResult(startTestRun(t, sandbox.Options{}), filepath.Join(shared, folder, name), want)
			})
		}
	}
}

func assertRosterResult(r *testRun, file string, want rosterResult) {
	content, err := os.ReadFile(file)
	r.must(err)
	// Messages quote the file's name. The copy has a neutral one, so that an expected phrase cannot match the name by accident.
	r.writeFile("list", string(content))
	dataSource, attribute, setting := "lineworks_user_file", "users", ""
	if want.Teams != nil {
		dataSource, attribute = "lineworks_org_unit_file", "org_units"
	}
	if want.EmailDomain != "" {
		setting = fmt.Sprintf("email_domain = %q", want.EmailDomain)
	}
	r.writeConfig(fmt.Sprintf("data %q \"it\" {\npath = %q\n%s\n}\noutput \"it\" { value = data.%[1]s.it.%[4]s }", dataSource, r.filePath("list"), setting, attribute))
	printed, err := r.terraformCommand("apply", "-auto-approve").CombinedOutput()
	isRefused := err != nil
	if want.Or != nil && isRefused != (want.PhraseInRefusal != "") {
		want = *want.Or
	}
	if isRefused != (want.PhraseInRefusal != "") {
		r.Fatalf("refused is %t:\n%s", isRefused, printed)
	}
	if isRefused {
		_, refusal, _ := strings.Cut(string(printed), "Error: Cannot use")
		r.assertableText(refusal).AssertContains(want.PhraseInRefusal)
		return
	}
	r.assertableText(string(printed)).AssertContains(want.WarnsAbout...)
	var got map[string]json.RawMessage
	r.must(json.Unmarshal([]byte(r.terraform(exitSuccess, "output", "-json", "it").Text), &got))
	objects := want.Users
	if want.Teams != nil {
		objects = want.Teams
	}
	assertEqual(r, "keys", fmt.Sprint(slices.Sorted(maps.Keys(got))), fmt.Sprint(slices.Sorted(maps.Keys(objects))))
	for key, object := range objects {
		if !includesJSON(got[key], object) {
			r.Errorf("%s is %s, which lacks %s", key, got[key], object)
		}
	}
}

// includesJSON reports whether got equals want, except that its objects may have more properties.
func includesJSON(got, want json.RawMessage) bool {
	var gotObject, wantObject map[string]json.RawMessage
	if json.Unmarshal(want, &wantObject) == nil && wantObject != nil {
		matches := json.Unmarshal(got, &gotObject) == nil && gotObject != nil
		for name, value := range wantObject {
			matches = matches && includesJSON(gotObject[name], value)
		}
		return matches
	}
	var gotList, wantList []json.RawMessage
	if json.Unmarshal(want, &wantList) == nil && wantList != nil {
		return json.Unmarshal(got, &gotList) == nil && slices.EqualFunc(gotList, wantList, includesJSON)
	}
	var gotText, wantText *string
	return json.Unmarshal(got, &gotText) == nil && json.Unmarshal(want, &wantText) == nil && reflect.DeepEqual(gotText, wantText)
}

func TestStatusValuesDecideWhoHasLeft(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.writeFile("staff.csv", "社員番号,メール,在籍区分\n1,a@example.com,10\n2,b@example.com,20\n3,c@example.com,\n")
	config := func(setting string) string {
		return fmt.Sprintf(`data "lineworks_user_file" "staff" {
			path = %q
			%s
		}
		output "leavers" { value = join(",", keys(data.lineworks_user_file.staff.former_users)) }`, r.filePath("staff.csv"), setting)
	}
	const noStatusValues = ""
	r.planExpectingError(config(noStatusValues)).AssertContains(`value "20"`, "status_values")
	r.applyAndAssertEmptyPlan(config(`status_values = { "在籍区分" = { 10 = "employed", 20 = "on_leave", "" = "left" } }`)).
		AssertContains(`leavers = "3"`).AssertLacks("Warning")
}
