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

// chart is an org chart whose members, tree and reporting lines all differ from one year to the next.
type chart struct{ members, teams, year int }

func (c chart) team(member int) int { return (member + c.year) % c.teams }
func (c chart) boss(member int) int { return max(0, member-1) / (2 + c.year) }

// parent returns the index of a team's parent, or -1 at the top. The teams form a chain, whose order changes each year.
func (c chart) parent(team int) int {
	if c.year%2 == 0 {
		return team - 1
	}
	return (team+2)%(c.teams+1) - 1
}

func (c chart) hcl() string {
	var people, parents []string
	for i := c.year; i < c.members+c.year; i++ {
		people = append(people, fmt.Sprintf(`m%d = { n = %[1]d, team = %d, boss = "m%d" }`, i, c.team(i), c.year+c.boss(i-c.year)))
	}
	for team := range c.teams {
		if c.parent(team) >= 0 {
			parents = append(parents, fmt.Sprintf(`%d = %d`, team, c.parent(team)))
		}
	}
	return fmt.Sprintf(`locals {
	  year     = %d
	  people   = { %s }
	  parents  = { %s }
	  team_ids = lineworks_org_unit.t[*].id
	  user_ids = { for key, user in lineworks_user.m : key => user.id }
	}`, c.year, strings.Join(people, ", "), strings.Join(parents, ", ")) +
		userTypeHCL("staff") + propertyHCL("floor", `type = "INTEGER"`) +
		// Half of the teams have no external key, so the server would accept a repeated create and make a duplicate.
		teamHCL("t", fmt.Sprint("count = ", c.teams), `name = "t${count.index}"`, `external_key = count.index % 2 == 0 ? "t${count.index}" : null`, `unmanaged_attributes = ["parent_id"]`) +
		parentHCL("t", `local.team_ids[each.value]`, `for_each = local.parents`, `org_unit_id = local.team_ids[each.key]`) +
		memberHCL("m", `for_each = local.people`, `email = "${each.key}@example.com"`, `task = "year ${local.year}"`, `user_type_id = lineworks_user_type.staff.id`,
			`custom_properties = { (lineworks_custom_property.floor.name) = each.value.n + local.year }`, `unmanaged_attributes = ["relations"]`,
			`organizations = [{ org_units = [{ org_unit_id = local.team_ids[each.value.team] }] }]`) +
		resourceHCL("lineworks_user_relations", "m", nil, []string{`for_each = { for key, p in local.people : key => p.boss if p.boss != key }`,
			`user_id = local.user_ids[each.key]`, `relations = [{ user_id = local.user_ids[each.value], name = "boss" }]`}) +
		groupHCL("all", `external_key = "all"`, `administrators = [local.user_ids["m1"]]`, `members = [for id in local.user_ids : { id = id }]`)
}

// all returns every entry of a listing, as the server holds it.
func (r *run) all(path, key string) []object {
	var all []object
	for query := ""; ; {
		page := r.get(path + query)
		all = append(all, decode[[]object](r, string(page[key]))...)
		cursor := decode[object](r, string(page["responseMetaData"])).text("nextCursor")
		if cursor == "" {
			return all
		}
		query = "?cursor=" + strings.NewReplacer("+", "%2B", "/", "%2F", "=", "%3D").Replace(cursor)
	}
}

// holdsChart checks the server and state against the chart, without the provider's help.
func (r *run) holdsChart(c chart) {
	r.Helper()
	state, teams := r.state(), r.all("/orgunits", "orgUnits")
	teamID := func(team int) string { return state[fmt.Sprintf("lineworks_org_unit.t[%d]", team)].text("id") }
	equal(r, "teams", len(teams), c.teams)
	for team := range c.teams {
		held := r.get("/orgunits/" + teamID(team))
		equal(r, "a team's name and parent", []string{held.text("orgUnitName"), held.text("parentOrgUnitId")}, []string{fmt.Sprint("t", team), teamID(c.parent(team))})
	}
	living := slices.DeleteFunc(r.all("/users", "users"), func(u object) bool { return string(u["isDeleted"]) == "true" })
	equal(r, "members", len(living), c.members)
	equal(r, "invitations", len(r.server.Invitations()), c.members+c.year)
	equal(r, "members of the group", len(r.all("/groups/externalKey:all/members", "members")), c.members)
	equal(r, "groups and user types", len(r.all("/groups", "groups"))+len(r.all("/directory/user-types", "userTypes")), 2)
	for i := c.year; i < c.members+c.year; i++ {
		relations := fmt.Sprintf(`[{"relationUserId": "<user:m%d>", "relationName": "boss"}]`, c.year+c.boss(i-c.year))
		if i == c.year {
			relations = "[]"
		}
		r.holds(r.console(http.MethodGet, memberPath(fmt.Sprint("m", i)), ""), fmt.Sprintf(
			`{"userId": %q, "task": "year %d", "userTypeName": "staff", "customProperties": {"floor": %d}, "relations": %s, "organizations": [{"orgUnits": [{"orgUnitId": %q}]}]}`,
			state[fmt.Sprintf(`lineworks_user.m["m%d"]`, i)].text("id"), c.year, i+c.year, relations, teamID(c.team(i))))
	}
}

func TestAnOrgChartConvergesThoughOneRequestInFiveFails(t *testing.T) {
	t.Parallel()
	for seed := range uint64(*chaosSeeds) {
		t.Run(fmt.Sprint("seed ", seed+1), func(t *testing.T) {
			r := start(t, sandbox.Options{
				Behaviour: []sandbox.Behaviour{sandbox.Awkward(), sandbox.Forgiving()}[seed%2], Empty: true,
				PageSize: max(5, *chaosMembers/8), RateWindow: 2 * time.Second,
				Chaos: sandbox.Chaos{Seed: seed + 1, Rate: 0.2, HangFor: time.Second},
			})
			met := map[sandbox.Trouble]int{}
			for year := range 2 {
				c := chart{members: *chaosMembers, teams: max(3, *chaosMembers/25), year: year}
				r.configure(c.hcl())
				// A request can fail more often in a row than the provider retries. Then the apply is run again, as a pipeline would.
				for attempt := 1; ; attempt++ {
					apply := r.begin("apply", "-auto-approve")
					if apply.end() == 0 {
						break
					}
					r.output(apply.printed.String()).Lacks("answered 401")
					if r.Logf("year %d, apply %d failed:\n%s", year, attempt, fromFirstError(apply.printed.String())); attempt == 3 {
						r.FailNow()
					}
				}
				r.holdsChart(c)
				r.plansEmpty()
				for _, request := range r.server.Requests() {
					met[request.Trouble]++
				}
			}
			if r.Logf("requests by trouble: %v", met); len(met) < len(sandbox.Troubles)/2 {
				r.Error("too few kinds of trouble were met")
			}
		})
	}
}

func fromFirstError(text string) string { return text[max(0, strings.Index(text, "Error: ")):] }
