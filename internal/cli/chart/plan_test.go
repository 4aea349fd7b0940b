package chart

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	noConfig = "" // a configuration without resource blocks
	noParent = ""
	noIndent = ""
)

// outline formats a chart with one line for each team.
func outline(nodes []*node, indent string) string {
	var b strings.Builder
	for _, n := range nodes {
		fmt.Fprint(&b, indent, n.name, bracketedMarks(n.changeMarks))
		for _, row := range n.memberRows {
			fmt.Fprint(&b, " | ", strings.Join(append([]string{row.member.name}, row.details(English)...), "/"), bracketedMarks(row.changeMarks))
		}
		fmt.Fprint(&b, "\n", outline(n.children, indent+"  "))
	}
	return b.String()
}

func bracketedMarks(marks []changeMark) string {
	var b strings.Builder
	for _, m := range marks {
		b.WriteString(" [" + m.text + "]")
	}
	return b.String()
}

// changeJSON is a resource change in the root module. more holds further properties of the change.
func changeJSON(address, actions, beforeJSON, afterJSON string, more ...string) string {
	typeName, name, _ := strings.Cut(strings.Split(address, "[")[0], ".")
	return fmt.Sprintf(`{"address": %q, "mode": "managed", "type": %q, "name": %q, "change": {%s}}`, address, typeName, name,
		strings.Join(append(more, `"actions": ["`+strings.ReplaceAll(actions, " ", `","`)+`"]`, `"before": `+beforeJSON, `"after": `+afterJSON), ","))
}

func teamJSON(id, parent string) string {
	return fmt.Sprintf(`{"id": %q, "name": %q, "external_key": "k%[1]s", "parent_id": %[3]q}`, id, strings.ToUpper(id), parent)
}

func unchangedTeamJSON(id, parent string) string {
	return changeJSON("lineworks_org_unit."+id, "no-op", teamJSON(id, parent), teamJSON(id, parent))
}

func newTeamJSON(name string) string {
	return changeJSON("lineworks_org_unit."+name, "create", "null", fmt.Sprintf(`{"name": %q}`, name), `"after_unknown": {"id": true}`)
}

func userJSON(teams ...string) string {
	var entries []string
	for _, team := range teams {
		entries = append(entries, fmt.Sprintf(`{"org_unit_id": %q}`, team))
	}
	return fmt.Sprintf(`{"id": "u", "name": {"last_name": "u"}, "organizations": [{"org_units": [%s]}]}`, strings.Join(entries, ","))
}

// joinerJSON is a new member with these memberships. The team of each is unknown until apply.
func joinerJSON(name string, memberships ...string) string {
	unknown := strings.Repeat(`,{"org_unit_id": true}`, len(memberships))[1:]
	return changeJSON("lineworks_user."+name, "create", "null",
		`{"name": {"last_name": "new"}, "organizations": [{"org_units": [`+strings.Join(memberships, ",")+`]}]}`,
		`"after_unknown": {"id": true, "organizations": [{"org_units": [`+unknown+`]}]}`)
}

func referencesJSON(address, attribute string, references ...string) string {
	return fmt.Sprintf(`{"address": %q, "expressions": {%q: {"references": ["%s"]}}}`, address, attribute, strings.Join(references, `","`))
}

func planJSON(config string, changes ...string) string {
	return `{"format_version": "1.2", "resource_changes": [` + strings.Join(changes, ",") + `], "configuration": {"root_module": {"resources": [` + config + `]}}}`
}

func mustChart(t testing.TB, text string) *Chart {
	t.Helper()
	c, err := FromTerraform(strings.NewReader(text), English)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestAPlanIsDrawnWithItsChanges(t *testing.T) {
	// A link is a resource of its own that puts a team under a parent.
	const user, link, x, y = "lineworks_user.u", "lineworks_org_unit_parent.l", "lineworks_org_unit.x", "lineworks_org_unit.y"
	const unplaced = "x [new team]\ny [new team]\nPlace known after apply | new [joins]"
	linkJSON := func(team, parent string) string {
		return fmt.Sprintf(`{"id": %q, "org_unit_id": %[1]q, "parent_id": %q}`, team, parent)
	}
	otherProviderChange := changeJSON("terraform_data.d", "create", "null", "{}", `"after_unknown": {"output": true}`)
	for name, c := range map[string]struct{ plan, want string }{
		"another spelling is no move": {planJSON(noConfig, unchangedTeamJSON("a", noParent), changeJSON(user, "update", userJSON("a"), userJSON("externalKey:ka"))), "A | u"},
		"a move shows at both ends": {planJSON(noConfig, unchangedTeamJSON("a", noParent), unchangedTeamJSON("b", "a"),
			changeJSON(user, "update", userJSON("a"), userJSON("b"))),
			"A | u [moved to B]\n  B | u [moved from A]"},
		"an unknown flag is no change": {planJSON(noConfig, unchangedTeamJSON("a", noParent),
			changeJSON(user, "update", strings.Replace(userJSON("a"), `"a"`, `"a", "is_manager": true`, 1),
				userJSON("a"), `"after_unknown": {"organizations": [{"org_units": [{"is_manager": true}]}]}`)), "A | u"},
		"a second team is no move": {planJSON(noConfig, unchangedTeamJSON("a", noParent), unchangedTeamJSON("b", noParent),
			changeJSON(user, "update", userJSON("a"), userJSON("a", "b"))),
			"A | u\nB | u [added to this team]"},
		"a replacement loses the account": {planJSON(noConfig, changeJSON(user, "delete create", userJSON(), `{"name": {"last_name": "u"}}`, `"after_unknown": {"id": true}`)),
			"No team | u [joins] | u [leaves]"},
		"an import does not undo a delete": {planJSON(noConfig, changeJSON(user, "delete", userJSON(), "null"), changeJSON(user+"2", "no-op", userJSON(), userJSON())),
			"No team | u [leaves]"},
		"what is forgotten stays": {planJSON(noConfig, changeJSON(x, "forget", teamJSON("a", noParent), "null"), changeJSON(user, "forget", userJSON("a"), "null")),
			"A | u [stays, no longer managed]"},
		"an abandoned member stays": {planJSON(noConfig, changeJSON(user, "delete", `{"id": "u", "email": "u@x", "on_destroy": "abandon"}`, "null")),
			"No team | u@x [stays, no longer managed]"},
		"a destroyed link lifts its team": {planJSON(noConfig, unchangedTeamJSON("a", noParent), unchangedTeamJSON("b", "a"),
			changeJSON(link, "delete", linkJSON("b", "a"), "null")), "A\nB [moved from A]"},
		"a deleted team stays in place": {planJSON(noConfig, unchangedTeamJSON("a", noParent), changeJSON(x, "delete", teamJSON("b", "a"), "null"),
			changeJSON(link, "delete", linkJSON("b", "a"), "null")),
			"A\n  B [deleted]"},
		"a link to a team from elsewhere": {planJSON(noConfig, unchangedTeamJSON("a", noParent), changeJSON(link, "create", "null", linkJSON("far", "a"))),
			"A\n  far [placed here]"},
		"loops and missing parents": {planJSON(noConfig, unchangedTeamJSON("a", "b"), unchangedTeamJSON("b", "a"), unchangedTeamJSON("c", "c"), unchangedTeamJSON("d", "gone")),
			"Teams managed or listed elsewhere\n  gone\n    D\nTeams whose parents form a loop\n  A\n    B\n  C"},
		"one named team": {planJSON(referencesJSON(user, "organizations", y+".id", y), newTeamJSON("x"), newTeamJSON("y"), joinerJSON("u", "{}")),
			"x [new team]\ny [new team] | new [joins]"},
		"either of two":   {planJSON(referencesJSON(user, "organizations", x+".id", x, y+".id", y), newTeamJSON("x"), newTeamJSON("y"), joinerJSON("u", "{}")), unplaced},
		"through a local": {planJSON(referencesJSON(user, "organizations", x+".id", x, "local.t"), newTeamJSON("x"), newTeamJSON("y"), joinerJSON("u", "{}")), unplaced},
		"both of two": {planJSON(referencesJSON(user, "organizations", x+".id", x, y+".id", y), newTeamJSON("x"), newTeamJSON("y"),
			joinerJSON("u", `{"is_manager": true}`, "{}")),
			"x [new team] | new/(known after apply) [joins]\ny [new team] | new/(known after apply) [joins]"},
		"the only possible source": {planJSON(referencesJSON(user, "organizations", "local.t"), newTeamJSON("x"), joinerJSON("u", "{}")), "x [new team] | new [joins]"},
		"another possible source": {planJSON(referencesJSON(user, "organizations", "local.t"), newTeamJSON("x"), otherProviderChange, joinerJSON("u", "{}")),
			"x [new team]\nPlace known after apply | new [joins]"},
		"a new link may be the source": {planJSON(referencesJSON(user, "organizations", "local.t"), unchangedTeamJSON("a", noParent), newTeamJSON("x"), joinerJSON("u", "{}"),
			changeJSON(link, "create", "null", `{"org_unit_id": "a"}`, `"after_unknown": {"id": true}`)), "A\nx [new team]\nPlace known after apply | new [joins]"},
		"the same key": {planJSON(referencesJSON(user, "organizations", x, "each.key"), newTeamJSON(`x["a"]`), newTeamJSON(`x["b"]`), joinerJSON(`u["b"]`, "{}")),
			"x[\"a\"] [new team]\nx[\"b\"] [new team] | new [joins]"},
		"a link whose team is unknown": {planJSON(referencesJSON(link, "org_unit_id", "local.t"), unchangedTeamJSON("a", noParent), newTeamJSON("x"), newTeamJSON("y"),
			changeJSON(link, "create", "null", `{"parent_id": "a"}`, `"after_unknown": {"id": true, "org_unit_id": true}`)),
			"A\nPlace known after apply\n  x [new team]\n  y [new team]"},
		"an unknown list": {planJSON(referencesJSON(user, "organizations", x+".id", x), unchangedTeamJSON("a", noParent), newTeamJSON("x"),
			changeJSON(user, "update", userJSON("a"), `{"id": "u", "name": {"last_name": "u"}}`, `"after_unknown": {"organizations": true}`)),
			"A | u [may move to a team known after apply]\nx [new team]\nPlace known after apply | u/(known after apply)/(known after apply) [may move from A]"},
		"sensitive on one side": {planJSON(noConfig, unchangedTeamJSON("a", noParent), changeJSON(user, "update", userJSON("a"), userJSON("a"),
			`"after_sensitive": {"name": true, "organizations": [{"org_units": [{"org_unit_id": true}]}]}`)), "A\nPlace is sensitive | (sensitive)"},
		"a state": {`{"format_version": "1.0", "values": {"root_module": {"child_modules": [{"resources": [{"address": "u", "mode": "managed", "type": "lineworks_user",
			"values": ` + userJSON() + `, "sensitive_values": {"name": {"last_name": true}}}]}]}}}`, "No team | (sensitive)"},
		"an empty state from PowerShell": {"\xff\xfe" + strings.Join(strings.Split(`{"format_version":"1.0"}`, ""), "\x00") + "\x00", ""},
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, strings.TrimSpace(outline(mustChart(t, c.plan).roots, noIndent))); diff != "" {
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
	plan := planJSON(noConfig, unchangedTeamJSON("a", noParent), unchangedTeamJSON("b", "a"), unchangedTeamJSON("B", noParent))
	for team, want := range map[string]string{"A": "A\n  B\n", "kb": "B\n", "externalKey:ka": "A\n  B\n", "z": "no team in the chart"} {
		c := mustChart(t, plan)
		if err := c.NarrowToTeam(team); err == nil && outline(c.roots, noIndent) != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %q and %v, want %q", team, outline(c.roots, noIndent), err, want)
		}
	}
	if err := mustChart(t, planJSON(noConfig, newTeamJSON("x"), strings.Replace(newTeamJSON("x"), "unit.x", "unit.y", 1))).NarrowToTeam("x"); err == nil {
		t.Error("a name that two teams have was taken")
	}
}

func FuzzFromTerraform(f *testing.F) {
	f.Add(planJSON(referencesJSON("lineworks_user.u", "organizations", "local.t", "var.v", "module.m.o"),
		unchangedTeamJSON("a", "b"), unchangedTeamJSON("b", "a"), newTeamJSON("x"), joinerJSON("u", "{}")))
	f.Add(`{"format_version": "1.2", "resource_changes": [null, {}], "configuration": {"root_module": {"resources": [null], "module_calls": {"m": null}}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := FromTerraform(strings.NewReader(text), English); err == nil {
			assertSafeMermaid(t, c.Mermaid(defaultMemberFilter))
			mustRenderPageTeams(t, c)
		}
	})
}
