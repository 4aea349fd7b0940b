package acceptance

import (
	"flag"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

var (
	chaosMembers = flag.Int("chaos.members", 16, "members of the org chart that is applied under faults")
	chaosSeeds   = flag.Int("chaos.seeds", 2, "how many seeds to apply it under")
)

// generatedOrgChart is an org chart whose members, tree and reporting lines all differ from one year to the next.
type generatedOrgChart struct{ memberCount, teamCount, year int }

func (c generatedOrgChart) teamOf(member int) int { return (member + c.year) % c.teamCount }
func (c generatedOrgChart) bossOf(member int) int { return max(0, member-1) / (2 + c.year) }

// parentOf returns the index of a team's parent, or -1 at the top. The teams form a chain, whose order changes each year.
func (c generatedOrgChart) parentOf(team int) int {
	if c.year%2 == 0 {
		return team - 1
	}
	return (team+2)%(c.teamCount+1) - 1
}

func (c generatedOrgChart) hcl() string {
	var people, parents []string
	for i := c.year; i < c.memberCount+c.year; i++ {
		people = append(people, fmt.Sprintf(`m%d = { n = %[1]d, team = %d, boss = "m%d" }`, i, c.teamOf(i), c.year+c.bossOf(i-c.year)))
	}
	for team := range c.teamCount {
		if c.parentOf(team) >= 0 {
			parents = append(parents, fmt.Sprintf(`%d = %d`, team, c.parentOf(team)))
		}
	}
	return fmt.Sprintf(`locals {
	  year     = %d
	  people   = { %s }
	  parents  = { %s }
	  team_ids = lineworks_org_unit.t[*].id
	  user_ids = { for key, user in lineworks_user.m : key => user.id }
	}`, c.year, strings.Join(people, ", "), strings.Join(parents, ", ")) +
		userTypeHCL("staff") + customPropertyHCL("floor", `type = "INTEGER"`) +
		// Half of the teams have no external key, so the server would accept a repeated create and make a duplicate.
		teamHCL("t", fmt.Sprint("count = ", c.teamCount), `name = "t${count.index}"`,
			`external_key = count.index % 2 == 0 ? "t${count.index}" : null`, `unmanaged_attributes = ["parent_id"]`) +
		teamParentHCL("t", `local.team_ids[each.value]`, `for_each = local.parents`, `org_unit_id = local.team_ids[each.key]`) + // each.value is the parent.
		memberHCL("m", `for_each = local.people`, `email = "${each.key}@example.com"`, `task = "year ${local.year}"`, `user_type_id = lineworks_user_type.staff.id`,
			`custom_properties = { (lineworks_custom_property.floor.name) = each.value.n + local.year }`, `unmanaged_attributes = ["relations"]`,
			`organizations = [{ org_units = [{ org_unit_id = local.team_ids[each.value.team] }] }]`) +
		resourceHCL("lineworks_user_relations", "m", noDefaultArguments, []string{`for_each = { for key, p in local.people : key => p.boss if p.boss != key }`,
			`user_id = local.user_ids[each.key]`, `relations = [{ user_id = local.user_ids[each.value], name = "boss" }]`}) +
		groupHCL("all", `external_key = "all"`, `administrators = [local.user_ids["m1"]]`, `members = [for id in local.user_ids : { id = id }]`)
}

// listFromServer returns the entries of every page of a listing. key is the JSON property that holds them.
func (r *testRun) listFromServer(path, key string) []jsonObject {
	var all []jsonObject
	for query := ""; ; {
		page := r.getFromServer(path + query)
		all = append(all, decodeJSON[[]jsonObject](r, string(page[key]))...)
		cursor := decodeJSON[jsonObject](r, string(page["responseMetaData"])).stringField("nextCursor")
		if cursor == "" {
			return all
		}
		query = "?cursor=" + strings.NewReplacer("+", "%2B", "/", "%2F", "=", "%3D").Replace(cursor)
	}
}

// assertMatchesOrgChart checks the server and state against the chart, without the provider's help. <user:m1> stands for the ID of member m1.
func (r *testRun) assertMatchesOrgChart(c generatedOrgChart) {
	r.Helper()
	state, teams := r.resourcesInState(), r.listFromServer("/orgunits", "orgUnits")
	teamID := func(team int) string { return state[fmt.Sprintf("lineworks_org_unit.t[%d]", team)].stringField("id") }
	assertEqual(r, "teams", len(teams), c.teamCount)
	for team := range c.teamCount {
		current := r.getFromServer("/orgunits/" + teamID(team))
		assertEqual(r, "a team's name and parent", []string{current.stringField("orgUnitName"), current.stringField("parentOrgUnitId")},
			[]string{fmt.Sprint("t", team), teamID(c.parentOf(team))})
	}
	undeleted := slices.DeleteFunc(r.listFromServer("/users", "users"), func(u jsonObject) bool { return string(u["isDeleted"]) == "true" })
	assertEqual(r, "members", len(undeleted), c.memberCount)
	assertEqual(r, "invitations", len(r.server.Invitations()), c.memberCount+c.year)
	assertEqual(r, "members of the group", len(r.listFromServer("/groups/externalKey:all/members", "members")), c.memberCount)
	assertEqual(r, "groups and user types", len(r.listFromServer("/groups", "groups"))+len(r.listFromServer("/directory/user-types", "userTypes")), 2)
	for i := c.year; i < c.memberCount+c.year; i++ {
		relations := fmt.Sprintf(`[{"relationUserId": "<user:m%d>", "relationName": "boss"}]`, c.year+c.bossOf(i-c.year))
		if i == c.year {
			relations = "[]"
		}
		r.assertIncludesJSON(r.callAsAdmin(http.MethodGet, memberPath(fmt.Sprint("m", i)), noBody), fmt.Sprintf(
			`{"userId": %q, "task": "year %d", "userTypeName": "staff", "customProperties": {"floor": %d}, "relations": %s, "organizations": [{"orgUnits": [{"orgUnitId": %q}]}]}`,
			state[fmt.Sprintf(`lineworks_user.m["m%d"]`, i)].stringField("id"), c.year, i+c.year, relations, teamID(c.teamOf(i))))
	}
}

func TestAnOrgChartConvergesThoughOneRequestInFiveFails(t *testing.T) {
	t.Parallel()
	for seed := range uint64(*chaosSeeds) {
		t.Run(fmt.Sprint("seed ", seed+1), func(t *testing.T) {
			// Seeds alternate between the sandbox's hardest behaviour for a client (Awkward) and its easiest (Forgiving).
			r := startTestRun(t, sandbox.Options{
				Behaviour: []sandbox.Behaviour{sandbox.Awkward(), sandbox.Forgiving()}[seed%2], NoReadyMadeObjects: true,
				PageSize: max(5, *chaosMembers/8), RateWindow: 2 * time.Second,
				Chaos: sandbox.Chaos{Seed: seed + 1, Rate: 0.2, HangFor: time.Second},
			})
			requestsByFaultKind := map[sandbox.Trouble]int{} // A Trouble is a kind of random fault that Chaos injects.
			for year := range 2 {
				c := generatedOrgChart{memberCount: *chaosMembers, teamCount: max(3, *chaosMembers/25), year: year}
				r.writeConfig(c.hcl())
				// A request can fail more often in a row than the provider retries. Then the apply is run again, as a pipeline would.
				for attempt := 1; ; attempt++ {
					apply := r.startTerraform("apply", "-auto-approve")
					if apply.waitForExitCode() == exitSuccess {
						break
					}
					r.assertableText(apply.output.String()).AssertLacks("answered 401")
					if r.Logf("year %d, apply %d failed:\n%s", year, attempt, textFromFirstError(apply.output.String())); attempt == 3 {
						r.FailNow()
					}
				}
				r.assertMatchesOrgChart(c)
				r.assertEmptyPlan()
				for _, request := range r.server.Requests() {
					requestsByFaultKind[request.Trouble]++
				}
			}
			if r.Logf("requests by trouble: %v", requestsByFaultKind); len(requestsByFaultKind) < len(sandbox.Troubles)/2 {
				r.Error("too few kinds of trouble were met")
			}
		})
	}
}

func textFromFirstError(text string) string { return text[max(0, strings.Index(text, "Error: ")):] }
