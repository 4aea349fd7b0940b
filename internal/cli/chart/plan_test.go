package chart

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// outline formats a chart with one line for each team.
func outline(nodes []*node, indent string) string {
	var b strings.Builder
	for _, n := range nodes {
		fmt.Fprint(&b, indent, n.name, bracketed(n.marks))
		for _, s := range n.rows {
			fmt.Fprint(&b, " | ", strings.Join(append([]string{s.member.name}, s.details(English)...), "/"), bracketed(s.marks))
		}
		fmt.Fprint(&b, "\n", outline(n.children, indent+"  "))
	}
	return b.String()
}

func bracketed(marks []mark) string {
	var b strings.Builder
	for _, m := range marks {
		b.WriteString(" [" + m.text + "]")
	}
	return b.String()
}

// changeJSON is a resource change in the root module. more holds further properties of the change.
func changeJSON(address, actions, was, is string, more ...string) string {
	typeName, name, _ := strings.Cut(strings.Split(address, "[")[0], ".")
	return fmt.Sprintf(`{"address": %q, "mode": "managed", "type": %q, "name": %q, "change": {%s}}`, address, typeName, name,
		strings.Join(append(more, `"actions": ["`+strings.ReplaceAll(actions, " ", `","`)+`"]`, `"before": `+was, `"after": `+is), ","))
}

func teamJSON(id, parent string) string {
	return fmt.Sprintf(`{"id": %q, "name": %q, "external_key": "k%[1]s", "parent_id": %[3]q}`, id, strings.ToUpper(id), parent)
}

func kept(id, parent string) string {
	return changeJSON("lineworks_org_unit."+id, "no-op", teamJSON(id, parent), teamJSON(id, parent))
}

func newTeam(name string) string {
	return changeJSON("lineworks_org_unit."+name, "create", "null", fmt.Sprintf(`{"name": %q}`, name), `"after_unknown": {"id": true}`)
}

func userJSON(teams ...string) string {
	var entries []string
	for _, team := range teams {
		entries = append(entries, fmt.Sprintf(`{"org_unit_id": %q}`, team))
	}
	return fmt.Sprintf(`{"id": "u", "name": {"last_name": "u"}, "organizations": [{"org_units": [%s]}]}`, strings.Join(entries, ","))
}

// joiner is a new member with as many unknown teams as entries.
func joiner(name string, entries ...string) string {
	unknown := strings.Repeat(`,{"org_unit_id": true}`, len(entries))[1:]
	return changeJSON("lineworks_user."+name, "create", "null", `{"name": {"last_name": "new"}, "organizations": [{"org_units": [`+strings.Join(entries, ",")+`]}]}`,
		`"after_unknown": {"id": true, "organizations": [{"org_units": [`+unknown+`]}]}`)
}

func refers(address, attribute string, references ...string) string {
	return fmt.Sprintf(`{"address": %q, "expressions": {%q: {"references": ["%s"]}}}`, address, attribute, strings.Join(references, `","`))
}

func planJSON(config string, changes ...string) string {
	return `{"format_version": "1.2", "resource_changes": [` + strings.Join(changes, ",") + `], "configuration": {"root_module": {"resources": [` + config + `]}}}`
}

func read(t testing.TB, text string) *Chart {
	t.Helper()
	c, err := FromTerraform(strings.NewReader(text), English)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestAPlanIsDrawnWithItsChanges(t *testing.T) {
	const user, link, x, y = "lineworks_user.u", "lineworks_org_unit_parent.l", "lineworks_org_unit.x", "lineworks_org_unit.y"
	const unplaced = "x [new team]\ny [new team]\nPlace known after apply | new [joins]"
	placed := func(team, parent string) string {
		return fmt.Sprintf(`{"id": %q, "org_unit_id": %[1]q, "parent_id": %q}`, team, parent)
	}
	foreign := changeJSON("terraform_data.d", "create", "null", "{}", `"after_unknown": {"output": true}`)
	for name, c := range map[string]struct{ plan, want string }{
		"another spelling is no move": {planJSON("", kept("a", ""), changeJSON(user, "update", userJSON("a"), userJSON("externalKey:ka"))), "A | u"},
		"a move shows at both ends": {planJSON("", kept("a", ""), kept("b", "a"), changeJSON(user, "update", userJSON("a"), userJSON("b"))),
			"A | u [moved to B]\n  B | u [moved from A]"},
		"an unknown flag is no change": {planJSON("", kept("a", ""), changeJSON(user, "update", strings.Replace(userJSON("a"), `"a"`, `"a", "is_manager": true`, 1),
			userJSON("a"), `"after_unknown": {"organizations": [{"org_units": [{"is_manager": true}]}]}`)), "A | u"},
		"a second team is no move": {planJSON("", kept("a", ""), kept("b", ""), changeJSON(user, "update", userJSON("a"), userJSON("a", "b"))),
			"A | u\nB | u [added to this team]"},
		"a replacement loses the account": {planJSON("", changeJSON(user, "delete create", userJSON(), `{"name": {"last_name": "u"}}`, `"after_unknown": {"id": true}`)),
			"No team | u [joins] | u [leaves]"},
		"an import does not undo a delete": {planJSON("", changeJSON(user, "delete", userJSON(), "null"), changeJSON(user+"2", "no-op", userJSON(), userJSON())),
			"No team | u [leaves]"},
		"what is forgotten stays": {planJSON("", changeJSON(x, "forget", teamJSON("a", ""), "null"), changeJSON(user, "forget", userJSON("a"), "null")),
			"A | u [stays, no longer managed]"},
		"an abandoned member stays": {planJSON("", changeJSON(user, "delete", `{"id": "u", "email": "u@x", "on_destroy": "abandon"}`, "null")),
			"No team | u@x [stays, no longer managed]"},
		"a destroyed link lifts its team": {planJSON("", kept("a", ""), kept("b", "a"), changeJSON(link, "delete", placed("b", "a"), "null")), "A\nB [moved from A]"},
		"a deleted team stays in place": {planJSON("", kept("a", ""), changeJSON(x, "delete", teamJSON("b", "a"), "null"), changeJSON(link, "delete", placed("b", "a"), "null")),
			"A\n  B [deleted]"},
		"a link to a team from elsewhere": {planJSON("", kept("a", ""), changeJSON(link, "create", "null", placed("far", "a"))), "A\n  far [placed here]"},
		"loops and missing parents": {planJSON("", kept("a", "b"), kept("b", "a"), kept("c", "c"), kept("d", "gone")),
			"Teams managed or listed elsewhere\n  gone\n    D\nTeams whose parents form a loop\n  A\n    B\n  C"},
		"one named team":  {planJSON(refers(user, "organizations", y+".id", y), newTeam("x"), newTeam("y"), joiner("u", "{}")), "x [new team]\ny [new team] | new [joins]"},
		"either of two":   {planJSON(refers(user, "organizations", x+".id", x, y+".id", y), newTeam("x"), newTeam("y"), joiner("u", "{}")), unplaced},
		"through a local": {planJSON(refers(user, "organizations", x+".id", x, "local.t"), newTeam("x"), newTeam("y"), joiner("u", "{}")), unplaced},
		"both of two": {planJSON(refers(user, "organizations", x+".id", x, y+".id", y), newTeam("x"), newTeam("y"), joiner("u", `{"is_manager": true}`, "{}")),
			"x [new team] | new/(known after apply) [joins]\ny [new team] | new/(known after apply) [joins]"},
		"the only possible source": {planJSON(refers(user, "organizations", "local.t"), newTeam("x"), joiner("u", "{}")), "x [new team] | new [joins]"},
		"another possible source": {planJSON(refers(user, "organizations", "local.t"), newTeam("x"), foreign, joiner("u", "{}")),
			"x [new team]\nPlace known after apply | new [joins]"},
		"a new link may be the source": {planJSON(refers(user, "organizations", "local.t"), kept("a", ""), newTeam("x"), joiner("u", "{}"),
			changeJSON(link, "create", "null", `{"org_unit_id": "a"}`, `"after_unknown": {"id": true}`)), "A\nx [new team]\nPlace known after apply | new [joins]"},
		"the same key": {planJSON(refers(user, "organizations", x, "each.key"), newTeam(`x["a"]`), newTeam(`x["b"]`), joiner(`u["b"]`, "{}")),
			"x[\"a\"] [new team]\nx[\"b\"] [new team] | new [joins]"},
		"a link whose team is unknown": {planJSON(refers(link, "org_unit_id", "local.t"), kept("a", ""), newTeam("x"), newTeam("y"),
			changeJSON(link, "create", "null", `{"parent_id": "a"}`, `"after_unknown": {"id": true, "org_unit_id": true}`)),
			"A\nPlace known after apply\n  x [new team]\n  y [new team]"},
		"an unknown list": {planJSON(refers(user, "organizations", x+".id", x), kept("a", ""), newTeam("x"),
			changeJSON(user, "update", userJSON("a"), `{"id": "u", "name": {"last_name": "u"}}`, `"after_unknown": {"organizations": true}`)),
			"A | u [may move to a team known after apply]\nx [new team]\nPlace known after apply | u/(known after apply)/(known after apply) [may move from A]"},
		"sensitive on one side": {planJSON("", kept("a", ""), changeJSON(user, "update", userJSON("a"), userJSON("a"),
			`"after_sensitive": {"name": true, "organizations": [{"org_units": [{"org_unit_id": true}]}]}`)), "A\nPlace is sensitive | (sensitive)"},
		"a state": {`{"format_version": "1.0", "values": {"root_module": {"child_modules": [{"resources": [{"address": "u", "mode": "managed", "type": "lineworks_user",
			"values": ` + userJSON() + `, "sensitive_values": {"name": {"last_name": true}}}]}]}}}`, "No team | (sensitive)"},
		"an empty state from PowerShell": {"\xff\xfe" + strings.Join(strings.Split(`{"format_version":"1.0"}`, ""), "\x00") + "\x00", ""},
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, strings.TrimSpace(outline(read(t, c.plan).roots, ""))); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestOtherInputIsRefusedByName(t *testing.T) {
	for input, want := range map[string]string{
		" \n":                            "it is empty",
		"PK\x03\x04":                     "binary plan",
		"Terraform will":                 "not a JSON object",
		"[]":                             "not a JSON object",
		`{"format_version": "1.2", "res`: "not a JSON object",
		`{"@level": "info"} {}`:          "the log",
		`{"version": 4, "lineage": "x"}`: "state file",
		`{"format_version": "1.0", "valid": true}`:                         "neither a plan nor a state",
		`{"format_version": "2.0", "planned_values": {}}`:                  "unsupported plan format",
		`{"format_version": "1.2", "planned_values": {}, "errored": true}`: "planning failed",
	} {
		if _, err := FromTerraform(strings.NewReader(input), English); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", input, err, want)
		}
	}
}

func TestNarrowTakesAKeyOrAnUnambiguousName(t *testing.T) {
	plan := planJSON("", kept("a", ""), kept("b", "a"), kept("B", ""))
	for team, want := range map[string]string{"A": "A\n  B\n", "kb": "B\n", "externalKey:ka": "A\n  B\n", "z": "no team in the chart"} {
		c := read(t, plan)
		if err := c.Narrow(team); err == nil && outline(c.roots, "") != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %q and %v, want %q", team, outline(c.roots, ""), err, want)
		}
	}
	if err := read(t, planJSON("", newTeam("x"), strings.Replace(newTeam("x"), "unit.x", "unit.y", 1))).Narrow("x"); err == nil {
		t.Error("a name that two teams have was taken")
	}
}

func FuzzFromTerraform(f *testing.F) {
	f.Add(planJSON(refers("lineworks_user.u", "organizations", "local.t", "var.v", "module.m.o"), kept("a", "b"), kept("b", "a"), newTeam("x"), joiner("u", "{}")))
	f.Add(`{"format_version": "1.2", "resource_changes": [null, {}], "configuration": {"root_module": {"resources": [null], "module_calls": {"m": null}}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := FromTerraform(strings.NewReader(text), English); err == nil {
			checkMermaid(t, c.Mermaid(""))
			pageOf(t, c)
		}
	})
}
