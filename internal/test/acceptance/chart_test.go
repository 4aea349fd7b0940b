package acceptance

import (
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	orgchart "terraform-provider-lineworks/internal/cli/chart"
	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/tftest"
)

var (
	mermaidBox    = regexp.MustCompile(`(?m)^  (t\d+)\["<b>(.*?)</b>(.*)"\]$`)
	mermaidEdge   = regexp.MustCompile(`(t\d+) --> (t\d+)`)
	mermaidEntity = regexp.MustCompile(`#\d+;`)
)

// chartOfPlan plans a configuration. It returns each box of the flowchart as "parent > team: lines", and the chart's HTML page.
func (r *testRun) chartOfPlan(hcl string) (boxes []string, page tftest.Output) {
	r.Helper()
	const defaultMembers orgchart.MemberFilter = ""
	r.savePlan(hcl)
	c, err := orgchart.FromTerraform(strings.NewReader(r.terraform(exitSuccess, "show", "-json", "saved").Text), orgchart.English)
	r.must(err)
	text, names, parents := c.Mermaid(defaultMembers), map[string]string{}, map[string]string{}
	for _, edge := range mermaidEdge.FindAllStringSubmatch(text, -1) {
		parents[edge[2]] = edge[1]
	}
	for _, box := range mermaidBox.FindAllStringSubmatch(text, -1) {
		names[box[1]] = box[2]
		line := names[parents[box[1]]] + " > " + box[2] + strings.NewReplacer("<br/>", " | ", "<i>", "", "</i>", "").Replace(box[3])
		boxes = append(boxes, mermaidEntity.ReplaceAllStringFunc(line, func(e string) string { return html.UnescapeString("&" + e) }))
	}
	var b strings.Builder
	r.must(c.WriteHTML(&b, defaultMembers))
	return boxes, r.assertableText(b.String())
}

func TestChartOfTheModulesReorganisation(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useOrgChartModule()
	config := func(inputs string) string {
		return orgChartModuleHCL(`fields = ["email", "last_name", "private_email", "birthday", "org_units", "position"]
			users = { for key, u in local.staff : key => {
			  email = "${key}@example.com", last_name = u[0], private_email = "${key}@example.net", birthday = "1990-01-02"
			  org_units = [{ key = u[1], position = try(u[2], null) }] } }
			` + inputs)
	}
	r.mustApply(config(`org_units = { hq = { name = "本社" }, east = { name = "東", parent = "hq" }, west = { name = "西", parent = "hq" } }`) +
		`locals { staff = { aa = ["青木", "east"], bb = ["馬場", "west"], cc = ["千葉", "開発部", "部長"], dd = ["土井", "hq"] } }`)
	boxes, page := r.chartOfPlan(config(`positions = { lead = { name = "室長" } }
		org_units = { hq = { name = "本店" }, east = { name = "東", parent = "lab" }, lab = { name = "研究室", parent = "hq" }, ops = { name = "運用室", parent = "開発部" } }`) +
		`locals { staff = { aa = ["青山", "east"], bb = ["馬場", "ops"], cc = ["千葉", "開発部", "部長"], ee = ["江藤", "lab", "lead"] } }`)
	assertEqual(r, "boxes", boxes, []string{
		" > 本店 | ✎ renamed from 本社 | 土井 － leaves",
		"本店 > 西 | － deleted | 馬場 ⇢ moved to 運用室",
		"本店 > 研究室 | ＋ new team | 江藤 · 室長 ＋ joins",
		"研究室 > 東 | → moved from 本社 | 青山 ✎ renamed from 青木",
		" > 開発部 | 千葉 · 部長",
		"開発部 > 運用室 | ＋ new team | 馬場 → moved from 西",
	})
	page.AssertContains("ee@example.com", "1 joiner", "1 leaver", "2 new teams").AssertLacks("example.net", "1990")
}

func TestChartFollowsUnknownIDsThroughModules(t *testing.T) {
	r := startTestRun(t, sandbox.Options{NoReadyMadeObjects: true})
	inTeamHCL := func(team string) string { return `organizations = [{ org_units = [{ org_unit_id = ` + team + ` }] }]` }
	lastNameHCL := func(name string) string { return `name = { last_name = ` + name + ` }` }
	r.must(os.Mkdir(r.filePath("office"), 0o700))
	r.writeFile("office/main.tf", requiredProvidersHCL+`variable "parent" {}
		variable "name" {}
		output "id" { value = lineworks_org_unit.this.id }
		resource "lineworks_org_unit" "this" {
		  name      = var.name
		  parent_id = var.parent
		}`)
	r.addMemberToServer("imported", `{}`)
	r.mustApply(memberHCL("old", lastNameHCL(`"改番"`)))
	config := `resource "lineworks_org_unit" "t" {
		  for_each = toset(["a.b", "c"])
		  name     = each.key
		}
		module "office" {
		  source   = "./office"
		  for_each = toset(["博多", "札幌"])
		  name     = each.key
		  parent   = lineworks_org_unit.t["a.b"].id
		}
		moved {
		  from = lineworks_user.old
		  to   = lineworks_user.new
		}
		locals { hidden = lineworks_org_unit.t["c"].id }
		` + memberHCL("new", lastNameHCL(`"改番"`), `email = "old@example.com"`, `private_email = "old@example.net"`) +
		memberHCL("imported") + importHCL("lineworks_user.imported", "imported@example.com") +
		memberHCL("direct", lastNameHCL(`"直接"`), inTeamHCL(`lineworks_org_unit.t["c"].id`)) +
		memberHCL("output", lastNameHCL(`sensitive("秘密")`), inTeamHCL(`module.office["博多"].id`)) +
		memberHCL("local", lastNameHCL(`"不明"`), inTeamHCL(`local.hidden`))
	r.writeConfig(config)
	r.terraform(exitSuccess, "get")
	boxes, page := r.chartOfPlan(config)
	assertEqual(r, "boxes", boxes, []string{
		" > a.b | ＋ new team",
		"a.b > 博多 | ＋ new team | (sensitive) ＋ joins",
		"a.b > 札幌 | ＋ new team",
		" > c | ＋ new team | 直接 ＋ joins",
		" > Place known after apply | 不明 ＋ joins",
		" > No team | 山田 | 改番",
	})
	page.AssertLacks("秘密")
}
