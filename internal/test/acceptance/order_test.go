package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:desk> stands for the ID of that object in the sandbox. A group needs the member "boss", who is its administrator.
// Terraform applies unrelated resources in a random order, so `make order` repeats the tests named TestInAnyOrder*.

const withSerialSavedPlan, withoutSerialSavedPlan = true, false

// atSeveralParallelisms runs a test at several parallelisms, with and without a saved plan. addSerialSavedPlan adds a saved plan at parallelism 1.
// The apply function that it passes must succeed at the first attempt, and leave an empty plan.
func atSeveralParallelisms(t *testing.T, options sandbox.Options, addSerialSavedPlan bool, test func(r *testRun, apply func(hcl string))) {
	t.Parallel()
	type applyMode struct {
		parallelism   string
		usesSavedPlan bool
	}
	modes := []applyMode{{parallelism: "1"}, {parallelism: "10", usesSavedPlan: true}, {parallelism: "30"}}
	if addSerialSavedPlan {
		modes = append(modes, applyMode{parallelism: "1", usesSavedPlan: true})
	}
	for _, mode := range modes {
		t.Run(fmt.Sprintf("parallelism %s saved %t", mode.parallelism, mode.usesSavedPlan), func(t *testing.T) {
			options := options
			options.RateLimit = 10_000
			r := startTestRun(t, options)
			r.useProviderBinary()
			test(r, func(hcl string) {
				r.Helper()
				if r.writeConfig(hcl); mode.usesSavedPlan {
					r.terraform(exitSuccess, "plan", "-out=saved", "-parallelism="+mode.parallelism)
					r.terraform(exitSuccess, "apply", "-parallelism="+mode.parallelism, "saved")
				} else {
					r.terraform(exitSuccess, "apply", "-auto-approve", "-parallelism="+mode.parallelism)
				}
				r.assertEmptyPlan()
			})
		})
	}
}

func TestInAnyOrderANewObjectTakesWhatAnotherGivesUp(t *testing.T) {
	atSeveralParallelisms(t, sandbox.Options{}, withoutSerialSavedPlan, func(r *testRun, apply func(string)) {
		r.mustApply(memberHCL("first", `email = "desk@example.com"`, `alias_emails = ["info@example.com"]`) +
			scimUserHCL("third", `user_name = "hall@example.com"`) + userTypeHCL("old", `name = "staff"`))
		first, third := r.expandPlaceholders("<user:desk>"), r.expandPlaceholders("<user:hall>")
		apply(memberHCL("first") + memberHCL("second", `email = "desk@example.com"`) + memberHCL("fifth", `alias_emails = ["info@example.com"]`) +
			scimUserHCL("third") + scimUserHCL("fourth", `user_name = "hall@example.com"`) + userTypeHCL("old") + userTypeHCL("staff"))
		assertEqual(r, "the accounts", []string{r.expandPlaceholders("<user:first>"), r.expandPlaceholders("<user:third>")}, []string{first, third})
		r.assertIncludesJSON(r.getFromServer(memberPath("desk")), `{"privateEmail": "second@example.net"}`)
		r.assertIncludesJSON(r.getFromServer(memberPath("hall")), `{"privateEmail": "fourth@example.net"}`)
		r.assertIncludesJSON(r.getFromServer(memberPath("fifth")), `{"aliasEmails": ["info@example.com"]}`)
	})
}

func TestInAnyOrderAliasesPassOn(t *testing.T) {
	const pairs = 12
	atSeveralParallelisms(t, sandbox.Options{Behaviour: sandbox.Behaviour{DuplicateAnswers400: true}}, withSerialSavedPlan, func(r *testRun, apply func(string)) {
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
		r.mustApply(config("giver"))
		apply(config("taker"))
		for i := range pairs {
			r.assertIncludesJSON(r.getFromServer(memberPath(fmt.Sprint("taker", i))), fmt.Sprintf(`{"aliasEmails": ["alias%d@example.com"]}`, i))
		}
	})
}

func TestInAnyOrderLoginsPassAlongAChainBeforeAnythingRefersToThem(t *testing.T) {
	atSeveralParallelisms(t, sandbox.Options{}, withoutSerialSavedPlan, func(r *testRun, apply func(string)) {
		r.addMembersBossAndPeer()
		r.addGroupToServer("g", noMembers)
		config := func(a, b, c string) string {
			return memberWithLoginAndNameHCL("a", a, "佐藤", "花子") + memberWithLoginAndNameHCL("b", b, "佐藤", "健") + memberWithLoginAndNameHCL("c", c, "佐藤", "澪")
		}
		r.mustApply(config("sato", "sato2", "sato3"))
		ken, mio := r.expandPlaceholders("<user:sato2>"), r.expandPlaceholders("<user:sato3>")
		apply(config("hanako", "sato", "sato2") + groupMemberHCL("x", "lineworks_user.b.email"))
		assertEqual(r, "who has the logins", r.expandPlaceholders("<user:sato> <user:sato2>"), ken+" "+mio)
		r.assertIncludesJSON(r.getFromServer("/groups/externalKey:g/members"), `{"members": [{"id": "`+ken+`"}]}`)
	})
}

func TestInAnyOrderTwentyMembershipsSurviveNewAddresses(t *testing.T) {
	atSeveralParallelisms(t, sandbox.Options{}, withSerialSavedPlan, func(r *testRun, apply func(string)) {
		r.addMembersBossAndPeer()
		r.addGroupToServer("g", noMembers)
		var ids []string
		for i := range 20 {
			ids = append(ids, r.addMemberToServer(numberedName(i), `{}`))
		}
		config := func(name string) string {
			return groupMemberHCL(name, encodeJSON(r, ids)+"[count.index]", "count = 20")
		}
		r.mustApply(config("old"))
		apply(config("new"))
		assertEqual(r, "members", len(r.listFromServer("/groups/externalKey:g/members", "members")), 20)
		r.assertableText(strings.Join(r.writeRequests(), "\n")).AssertLacks("DELETE")
	})
}

func TestInAnyOrderTwoTeamsChangePlaces(t *testing.T) {
	atSeveralParallelisms(t, sandbox.Options{}, withSerialSavedPlan, func(r *testRun, apply func(string)) {
		teamsWithParents := func(a, b string) string {
			return teamHCL("a", `external_key = "a"`, "parent_id = "+a) + teamHCL("b", `external_key = "b"`, "parent_id = "+b)
		}
		r.addTeamToServer("a", noParent)
		r.addTeamToServer("b", `"externalKey:a"`)
		r.mustApply(teamsWithParents(noParent, `"externalKey:a"`) + importHCL("lineworks_org_unit.a", "externalKey:a") +
			importHCL("lineworks_org_unit.b", "externalKey:b") +
			teamParentHCL("osaka", `"externalKey:sales"`))
		apply(teamsWithParents(`"externalKey:b"`, noParent) + teamParentHCL("osaka", noParent) + teamParentHCL("sales", `"externalKey:osaka"`))
		r.assertIncludesJSON(r.getFromServer("/orgunits/externalKey:a"), `{"parentExternalKey": "b", "displayLevel": 2}`)
		r.assertIncludesJSON(r.getFromServer("/orgunits/externalKey:sales"), `{"parentExternalKey": "osaka", "displayLevel": 2}`)
		assertEqual(r, "moves", r.requestCount("POST /orgunits/{id}/move"), 4)
	})
}

// Fourteen teams form a chain. The last two move to the top level, and each of the other twelve moves under one of those two.
func TestInAnyOrderTwelveMovesWaitOnTwoOthers(t *testing.T) {
	r := startTestRun(t, sandbox.Options{RateLimit: 10_000})
	var before, after []string
	for i := range 14 {
		parent := fmt.Sprintf(`"externalKey:t%d"`, i-1)
		if i == 0 {
			parent = noParent
		}
		r.addTeamToServer(fmt.Sprint("t", i), parent)
		before, after = append(before, parent), append(after, fmt.Sprintf(`"externalKey:t%d"`, 12+i%2))
	}
	config := func(parents []string, delayTrigger string) string {
		return fmt.Sprintf("resource \"terraform_data\" \"late\" {\n triggers_replace = %q\n provisioner \"local-exec\" { command = \"sleep 1\" }\n}\n", delayTrigger) +
			teamParentHCL("chain", "["+strings.Join(parents, ", ")+"][count.index]", "count = 12", `org_unit_id = "externalKey:t${count.index}"`) +
			teamParentHCL("end", "["+strings.Join(parents, ", ")+"][count.index + 12]", "count = 2",
				`org_unit_id = "externalKey:t${count.index + 12}"`, "depends_on = [terraform_data.late]")
	}
	r.mustApply(config(before, "a"))
	// The provider runs in this process, so the apply lacks the temporary files in which a provider binary records what it has planned.
	// The same happens when the plan was saved on another machine.
	r.applyAndAssertEmptyPlan(config(append(after[:12], noParent, noParent), "b")).AssertLacks("Warning")
	for i := range 12 {
		r.assertIncludesJSON(r.getFromServer(fmt.Sprint("/orgunits/externalKey:t", i)), fmt.Sprintf(`{"parentExternalKey": "t%d", "displayLevel": 2}`, 12+i%2))
	}
	assertEqual(r, "moves", r.requestCount("POST /orgunits/{id}/move"), 14)
}

func TestInAnyOrderATreeIsShownAndDestroyed(t *testing.T) {
	atSeveralParallelisms(t, sandbox.Options{NoReadyMadeObjects: true}, withoutSerialSavedPlan, func(r *testRun, apply func(string)) {
		r.addTeamToServer("top", noParent)
		r.addTeamToServer("below", `"externalKey:top"`)
		r.patchAsAdmin("/orgunits/externalKey:top", `{"visible": false}`)
		apply(teamHCL("top", `external_key = "top"`) + teamHCL("below", `external_key = "below"`, `parent_id = "externalKey:top"`) +
			importHCL("lineworks_org_unit.top", "externalKey:top") + importHCL("lineworks_org_unit.below", "externalKey:below"))
		r.assertIncludesJSON(r.getFromServer("/orgunits/externalKey:below"), `{"visible": true}`)
		apply(emptyConfig)
		assertEqual(r, "teams", len(r.listFromServer("/orgunits", "orgUnits")), 0)
	})
}

func TestWritesThatNothingFreesFailAndAreAllNamed(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useProviderBinary()
	for i := range 3 {
		r.addMemberToServer(fmt.Sprint("taken", i), `{}`)
	}
	r.mustApply(manyMembersHCL(3))
	config := manyMembersHCL(3, `alias_emails = ["taken${count.index}@example.com"]`)
	r.applyExpectingError(config).AssertContains("Cannot update member many0@", "Cannot update member many1@", "Cannot update member many2@")
	r.savePlan(config).AssertContains("3 to change")
}

func TestATeamThatCannotBeDeletedGoesBackUnderItsParent(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.mustApply(teamHCL("t", `external_key = "t"`) + teamParentHCL("t", `"externalKey:sales"`, `org_unit_id = lineworks_org_unit.t.id`))
	r.addMemberToServer("sato", `{"organizations": `+organizationsJSON(existingMembershipJSON("t", noOverriddenProperties))+`}`)
	// A destroy plans lineworks_org_unit_parent first, so that resource cannot know that its team is destroyed too.
	r.terraform(exitError, "destroy", "-auto-approve").AssertContains("Its members: sato@example.com")
	r.assertIncludesJSON(r.callAsAdmin(http.MethodGet, "/orgunits/externalKey:t", noBody), `{"parentExternalKey": "sales"}`)
}

func TestAWriteIsNotPutOffForAChangeThatOnlyAnEarlierPlanHeld(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useProviderBinary()
	const alias = `alias_emails = ["info@example.com"]`
	r.mustApply(memberHCL("giver", alias) + memberHCL("taker"))
	r.savePlan(memberHCL("giver") + memberHCL("taker", alias))
	r.terraform(exitError, "apply", "-auto-approve", "-target=lineworks_user.taker").AssertContains("Cannot update member taker@example.com")
}
