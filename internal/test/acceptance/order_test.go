package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// Terraform applies unrelated resources in a random order, so `make order` repeats the tests named *InAnyOrder.

// inEveryOrder runs a test at several parallelisms, with and without a saved plan; savedAlone adds a saved plan at parallelism 1.
// The apply function that it passes must succeed at the first attempt, and leave an empty plan.
func inEveryOrder(t *testing.T, options sandbox.Options, savedAlone bool, test func(r *run, apply func(hcl string))) {
	t.Parallel()
	type way struct {
		parallelism string
		saved       bool
	}
	ways := []way{{"1", false}, {"10", true}, {"30", false}}
	if savedAlone {
		ways = append(ways, way{"1", true})
	}
	for _, w := range ways {
		t.Run(fmt.Sprintf("parallelism %s saved %t", w.parallelism, w.saved), func(t *testing.T) {
			options := options
			options.RateLimit = 10_000
			r := start(t, options)
			r.useBinary()
			test(r, func(hcl string) {
				r.Helper()
				if r.configure(hcl); w.saved {
					r.terraform(0, "plan", "-out=saved", "-parallelism="+w.parallelism)
					r.terraform(0, "apply", "-parallelism="+w.parallelism, "saved")
				} else {
					r.terraform(0, "apply", "-auto-approve", "-parallelism="+w.parallelism)
				}
				r.plansEmpty()
			})
		})
	}
}

func TestInAnyOrderANewObjectTakesWhatAnotherGivesUp(t *testing.T) {
	inEveryOrder(t, sandbox.Options{}, false, func(r *run, apply func(string)) {
		r.applyOnly(memberHCL("first", `email = "desk@example.com"`, `alias_emails = ["info@example.com"]`) +
			scimHCL("third", `user_name = "hall@example.com"`) + userTypeHCL("old", `name = "staff"`))
		first, third := r.withIDs("<user:desk>"), r.withIDs("<user:hall>")
		apply(memberHCL("first") + memberHCL("second", `email = "desk@example.com"`) + memberHCL("fifth", `alias_emails = ["info@example.com"]`) +
			scimHCL("third") + scimHCL("fourth", `user_name = "hall@example.com"`) + userTypeHCL("old") + userTypeHCL("staff"))
		equal(r, "the accounts", []string{r.withIDs("<user:first>"), r.withIDs("<user:third>")}, []string{first, third})
		r.holds(r.get(memberPath("desk")), `{"privateEmail": "second@example.net"}`)
		r.holds(r.get(memberPath("hall")), `{"privateEmail": "fourth@example.net"}`)
		r.holds(r.get(memberPath("fifth")), `{"aliasEmails": ["info@example.com"]}`)
	})
}

func TestInAnyOrderAliasesPassOn(t *testing.T) {
	const pairs = 12
	inEveryOrder(t, sandbox.Options{Behaviour: sandbox.Behaviour{DuplicateAnswers400: true}}, true, func(r *run, apply func(string)) {
		config := func(holder string) string {
			var hcl strings.Builder
			for _, side := range []string{"giver", "taker"} {
				more := []string{fmt.Sprint("count = ", pairs), `email = "` + side + `${count.index}@example.com"`}
				if side == holder {
					more = append(more, `alias_emails = ["alias${count.index}@example.com"]`)
				}
				hcl.WriteString(memberHCL(side, more...))
			}
			return hcl.String()
		}
		r.applyOnly(config("giver"))
		apply(config("taker"))
		for i := range pairs {
			r.holds(r.get(memberPath(fmt.Sprint("taker", i))), fmt.Sprintf(`{"aliasEmails": ["alias%d@example.com"]}`, i))
		}
	})
}

func TestInAnyOrderLoginsPassAlongAChainBeforeAnythingRefersToThem(t *testing.T) {
	inEveryOrder(t, sandbox.Options{}, false, func(r *run, apply func(string)) {
		r.addBossAndPeer()
		r.addGroup("g", "")
		config := func(a, b, c string) string {
			return personHCL("a", a, "佐藤", "花子") + personHCL("b", b, "佐藤", "健") + personHCL("c", c, "佐藤", "澪")
		}
		r.applyOnly(config("sato", "sato2", "sato3"))
		ken, mio := r.withIDs("<user:sato2>"), r.withIDs("<user:sato3>")
		apply(config("hanako", "sato", "sato2") + membershipHCL("x", "lineworks_user.b.email"))
		equal(r, "who has the logins", r.withIDs("<user:sato> <user:sato2>"), ken+" "+mio)
		r.holds(r.get("/groups/externalKey:g/members"), `{"members": [{"id": "`+ken+`"}]}`)
	})
}

func TestInAnyOrderTwentyMembershipsSurviveNewAddresses(t *testing.T) {
	inEveryOrder(t, sandbox.Options{}, true, func(r *run, apply func(string)) {
		r.addBossAndPeer()
		r.addGroup("g", "")
		var ids []string
		for i := range 20 {
			ids = append(ids, r.addMember(subjectName(i), `{}`))
		}
		config := func(name string) string { return membershipHCL(name, encode(r, ids)+"[count.index]", "count = 20") }
		r.applyOnly(config("old"))
		apply(config("new"))
		equal(r, "members", len(r.all("/groups/externalKey:g/members", "members")), 20)
		r.output(strings.Join(r.writes(), "\n")).Lacks("DELETE")
	})
}

func TestInAnyOrderTwoTeamsChangePlaces(t *testing.T) {
	inEveryOrder(t, sandbox.Options{}, true, func(r *run, apply func(string)) {
		own := func(a, b string) string {
			return teamHCL("a", `external_key = "a"`, "parent_id = "+a) + teamHCL("b", `external_key = "b"`, "parent_id = "+b)
		}
		r.addTeam("a", "null")
		r.addTeam("b", `"externalKey:a"`)
		r.applyOnly(own("null", `"externalKey:a"`) + importHCL("lineworks_org_unit.a", "externalKey:a") + importHCL("lineworks_org_unit.b", "externalKey:b") +
			parentHCL("osaka", `"externalKey:sales"`))
		apply(own(`"externalKey:b"`, "null") + parentHCL("osaka", "null") + parentHCL("sales", `"externalKey:osaka"`))
		r.holds(r.get("/orgunits/externalKey:a"), `{"parentExternalKey": "b", "displayLevel": 2}`)
		r.holds(r.get("/orgunits/externalKey:sales"), `{"parentExternalKey": "osaka", "displayLevel": 2}`)
		equal(r, "moves", r.count("POST /orgunits/{id}/move"), 4)
	})
}

// Each of twelve teams in a chain goes under one of the two at its end, which rise to the top.
func TestInAnyOrderTwelveMovesWaitOnTwoOthers(t *testing.T) {
	r := start(t, sandbox.Options{RateLimit: 10_000})
	var before, after []string
	for i := range 14 {
		parent := fmt.Sprintf(`"externalKey:t%d"`, i-1)
		if i == 0 {
			parent = "null"
		}
		r.addTeam(fmt.Sprint("t", i), parent)
		before, after = append(before, parent), append(after, fmt.Sprintf(`"externalKey:t%d"`, 12+i%2))
	}
	config := func(parents []string, late string) string {
		return fmt.Sprintf("resource \"terraform_data\" \"late\" {\n triggers_replace = %q\n provisioner \"local-exec\" { command = \"sleep 1\" }\n}\n", late) +
			parentHCL("chain", "["+strings.Join(parents, ", ")+"][count.index]", "count = 12", `org_unit_id = "externalKey:t${count.index}"`) +
			parentHCL("end", "["+strings.Join(parents, ", ")+"][count.index + 12]", "count = 2", `org_unit_id = "externalKey:t${count.index + 12}"`, "depends_on = [terraform_data.late]")
	}
	r.applyOnly(config(before, "a"))
	// The provider runs in this process, so the apply knows nothing of the plan, as when that was saved on another machine.
	r.apply(config(append(after[:12], "null", "null"), "b")).Lacks("Warning")
	for i := range 12 {
		r.holds(r.get(fmt.Sprint("/orgunits/externalKey:t", i)), fmt.Sprintf(`{"parentExternalKey": "t%d", "displayLevel": 2}`, 12+i%2))
	}
	equal(r, "moves", r.count("POST /orgunits/{id}/move"), 14)
}

func TestInAnyOrderATreeIsShownAndDestroyed(t *testing.T) {
	inEveryOrder(t, sandbox.Options{Empty: true}, false, func(r *run, apply func(string)) {
		r.addTeam("top", "null")
		r.addTeam("below", `"externalKey:top"`)
		r.edit("/orgunits/externalKey:top", `{"visible": false}`)
		apply(teamHCL("top", `external_key = "top"`) + teamHCL("below", `external_key = "below"`, `parent_id = "externalKey:top"`) +
			importHCL("lineworks_org_unit.top", "externalKey:top") + importHCL("lineworks_org_unit.below", "externalKey:below"))
		r.holds(r.get("/orgunits/externalKey:below"), `{"visible": true}`)
		apply("")
		equal(r, "teams", len(r.all("/orgunits", "orgUnits")), 0)
	})
}

func TestWritesThatNothingFreesFailAndAreAllNamed(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useBinary()
	for i := range 3 {
		r.addMember(fmt.Sprint("taken", i), `{}`)
	}
	r.applyOnly(membersHCL(3))
	config := membersHCL(3, `alias_emails = ["taken${count.index}@example.com"]`)
	r.applyFails(config).Says("Cannot update member many0@", "Cannot update member many1@", "Cannot update member many2@")
	r.savePlan(config).Says("3 to change")
}

func TestATeamThatCannotBeDeletedGoesBackUnderItsParent(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.applyOnly(teamHCL("t", `external_key = "t"`) + parentHCL("t", `"externalKey:sales"`, `org_unit_id = lineworks_org_unit.t.id`))
	r.addMember("sato", `{"organizations": `+inTeams(storedTeam("t", ""))+`}`)
	// A destroy plans the link first, so that it cannot know that the team goes too.
	r.terraform(1, "destroy", "-auto-approve").Says("Its members: sato@example.com")
	r.holds(r.console(http.MethodGet, "/orgunits/externalKey:t", ""), `{"parentExternalKey": "sales"}`)
}

func TestAWriteIsNotPutOffForAChangeThatOnlyAnEarlierPlanHeld(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useBinary()
	const alias = `alias_emails = ["info@example.com"]`
	r.applyOnly(memberHCL("giver", alias) + memberHCL("taker"))
	r.savePlan(memberHCL("giver") + memberHCL("taker", alias))
	r.terraform(1, "apply", "-auto-approve", "-target=lineworks_user.taker").Says("Cannot update member taker@example.com")
}
