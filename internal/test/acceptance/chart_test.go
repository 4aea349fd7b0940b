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
	chartBox    = regexp.MustCompile(`(?m)^  (t\d+)\["<b>(.*?)</b>(.*)"\]$`)
	chartEdge   = regexp.MustCompile(`(t\d+) --> (t\d+)`)
	chartEntity = regexp.MustCompile(`#\d+;`)
)

// chartOfPlan plans a configuration. It returns each box of the flowchart as "parent > team: lines", and the page.
func (r *run) chartOfPlan(hcl string) (boxes []string, page tftest.Output) {
	r.Helper()
	r.savePlan(hcl)
	c, err := orgchart.FromTerraform(strings.NewReader(r.terraform(0, "show", "-json", "saved").Text), orgchart.English)
	r.must(err)
	text, names, parents := c.Mermaid(""), map[string]string{}, map[string]string{}
	for _, edge := range chartEdge.FindAllStringSubmatch(text, -1) {
		parents[edge[2]] = edge[1]
	}
	for _, box := range chartBox.FindAllStringSubmatch(text, -1) {
		names[box[1]] = box[2]
		line := names[parents[box[1]]] + " > " + box[2] + strings.NewReplacer("<br/>", " | ", "<i>", "", "</i>", "").Replace(box[3])
		boxes = append(boxes, chartEntity.ReplaceAllStringFunc(line, func(e string) string { return html.UnescapeString("&" + e) }))
	}
	var b strings.Builder
	r.must(c.WriteHTML(&b, ""))
	return boxes, r.output(b.String())
}

func TestChartOfTheModulesReorganisation(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useModule()
	config := func(inputs string) string {
		return directoryHCL(`fields = ["email", "last_name", "private_email", "birthday", "org_units", "position"]
			users = { for key, u in local.staff : key => {
			  email = "${key}@example.com", last_name = u[0], private_email = "${key}@example.net", birthday = "1990-01-02"
			  org_units = [{ key = u[1], position = try(u[2], null) }] } }
			` + inputs)
	}
	r.applyOnly(config(`org_units = { hq = { name = "本社" }, east = { name = "東", parent = "hq" }, west = { name = "西", parent = "hq" } }`) +
		`locals { staff = { aa = ["青木", "east"], bb = ["馬場", "west"], cc = ["千葉", "開発部", "部長"], dd = ["土井", "hq"] } }`)
	boxes, page := r.chartOfPlan(config(`positions = { lead = { name = "室長" } }
		org_units = { hq = { name = "本店" }, east = { name = "東", parent = "lab" }, lab = { name = "研究室", parent = "hq" }, ops = { name = "運用室", parent = "開発部" } }`) +
		`locals { staff = { aa = ["青山", "east"], bb = ["馬場", "ops"], cc = ["千葉", "開発部", "部長"], ee = ["江藤", "lab", "lead"] } }`)
	equal(r, "boxes", boxes, []string{
		" > 本店 | ✎ renamed from 本社 | 土井 － leaves",
		"本店 > 西 | － deleted | 馬場 ⇢ moved to 運用室",
		"本店 > 研究室 | ＋ new team | 江藤 · 室長 ＋ joins",
		"研究室 > 東 | → moved from 本社 | 青山 ✎ renamed from 青木",
		" > 開発部 | 千葉 · 部長",
		"開発部 > 運用室 | ＋ new team | 馬場 → moved from 西",
	})
	page.Says("ee@example.com", "1 joiner", "1 leaver", "2 new teams").Lacks("example.net", "1990")
}

func TestChartFollowsUnknownIDsThroughModules(t *testing.T) {
	r := start(t, sandbox.Options{Empty: true})
	in := func(team string) string { return `organizations = [{ org_units = [{ org_unit_id = ` + team + ` }] }]` }
	named := func(name string) string { return `name = { last_name = ` + name + ` }` }
	r.must(os.Mkdir(r.path("office"), 0o700))
	r.write("office/main.tf", requiredProviders+`variable "parent" {}
		variable "name" {}
		output "id" { value = lineworks_org_unit.this.id }
		resource "lineworks_org_unit" "this" {
		  name      = var.name
		  parent_id = var.parent
		}`)
	r.addMember("imported", `{}`)
	r.applyOnly(memberHCL("old", named(`"改番"`)))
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
		` + memberHCL("new", named(`"改番"`), `email = "old@example.com"`, `private_email = "old@example.net"`) +
		memberHCL("imported") + importHCL("lineworks_user.imported", "imported@example.com") +
		memberHCL("direct", named(`"直接"`), in(`lineworks_org_unit.t["c"].id`)) +
		memberHCL("output", named(`sensitive("秘密")`), in(`module.office["博多"].id`)) +
		memberHCL("local", named(`"不明"`), in(`local.hidden`))
	r.configure(config)
	r.terraform(0, "get")
	boxes, page := r.chartOfPlan(config)
	equal(r, "boxes", boxes, []string{
		" > a.b | ＋ new team",
		"a.b > 博多 | ＋ new team | (sensitive) ＋ joins",
		"a.b > 札幌 | ＋ new team",
		" > c | ＋ new team | 直接 ＋ joins",
		" > Place known after apply | 不明 ＋ joins",
		" > No team | 山田 | 改番",
	})
	page.Lacks("秘密")
}
