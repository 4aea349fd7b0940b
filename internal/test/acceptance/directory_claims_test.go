package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/tftest"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// A placeholder such as <user:sato> stands for the ID of that object in the sandbox.

func onePersonDirectoryHCL(name, login string, more ...string) string {
	return resourceHCL("lineworks_directory", name, map[string]string{
		"users":     fmt.Sprintf(`{ E1 = { email = "%s@example.com", private_email = "%[1]s@example.net", last_name = "山田" } }`, login),
		"unmatched": `"ignore"`,
	}, more)
}

// assertRefusedInEitherPlanOrder requires an apply to fail without a write, with and without a refresh, whether the directory is planned
// before the configuration's one other resource or after it.
func (r *testRun) assertRefusedInEitherPlanOrder(hcl string, phrases ...string) {
	r.Helper()
	provider, originalEnv := &tftest.PlanOrderingProvider{ProviderServer: fastpath.NewServer(r.newProvider()), T: r.T}, r.terraformEnv
	r.terraformEnv = append(r.terraformEnv, "TF_REATTACH_PROVIDERS="+r.serveProvider(provider))
	defer func() { r.terraformEnv = originalEnv }()
	r.writeConfig(hcl)
	for _, refresh := range []string{"-refresh=true", "-refresh=false"} {
		for _, directoryGoesFirst := range []bool{true, false} {
			const resourcesPlannedFirst = 1
			provider.PlanFirst(resourcesPlannedFirst, func(typeName string) bool { return (typeName == "lineworks_directory") == directoryGoesFirst })
			r.terraform(exitError, "apply", "-auto-approve", refresh).AssertContains(phrases...)
		}
	}
	r.assertNoWrites()
}

func TestADirectoryAndAResourceOfItsOwnCannotBothClaimAMember(t *testing.T) {
	t.Parallel()
	for resourceType, singleResourceHCL := range map[string]string{"lineworks_user": memberHCL("sato"), "lineworks_scim_user": scimUserHCL("sato")} {
		t.Run(resourceType, func(t *testing.T) {
			r := startTestRun(t, sandbox.Options{})
			refusal := []string{"Two resources manage the same member", "sato@example.com", "ignore_members", "destroy = false"}
			both := singleResourceHCL + onePersonDirectoryHCL("company", "Sato")
			r.assertRefusedInEitherPlanOrder(both, refusal...)

			r.mustApply(singleResourceHCL)
			r.assertRefusedInEitherPlanOrder(both, refusal...)

			r.applyAndAssertEmptyPlan(singleResourceHCL + onePersonDirectoryHCL("company", "sato", `ignore_members = ["sato@example.com"]`))
			r.assertNoWrites()
			r.applyAndAssertEmptyPlan(onePersonDirectoryHCL("company", "sato") + removedBlockHCL(resourceType+".sato"))
			r.assertNoWrites()
			r.assertIncludesJSON(r.resourcesInState()[directoryAddress], `{"user_ids": {"E1": "<user:sato>"}}`)

			r.assertRefusedInEitherPlanOrder(both+importHCL(resourceType+".sato", r.expandPlaceholders("<user:sato>")), refusal...)
		})
	}
}

func removedBlockHCL(address string) string {
	return "removed {\n from = " + address + "\n lifecycle { destroy = false }\n}\n"
}

func TestAPlanCannotDestroyWhatADirectoryMatches(t *testing.T) {
	t.Parallel()
	directory := onePersonDirectoryHCL("company", "sato",
		`users = { E1 = { email = "sato@example.com", last_name = "山田", org_units = [{ key = "x", position = "x" }] } }`,
		`groups = { g = { name = "x", administrators = ["E1"], where = {} } }`)
	addTeam := func(r *testRun) { r.addTeamToServer("x", noParent) }
	addPosition := func(r *testRun) {
		r.seedServer("/directory/positions", `{"positionName": "x", "displayOrder": 9}`)
	}
	addGroup := func(r *testRun) { r.addGroupToServer("x", noMembers) }
	for resourceType, c := range map[string]struct {
		hcl string
		// prerequisites create the objects that the directory refers to and that hcl does not declare.
		prerequisites []func(*testRun)
	}{
		"lineworks_user":         {memberHCL("x", `email = "sato@example.com"`), []func(*testRun){addTeam, addPosition}},
		"lineworks_scim_user":    {scimUserHCL("x", `user_name = "sato@example.com"`), []func(*testRun){addTeam, addPosition}},
		"lineworks_org_unit":     {teamHCL("x"), []func(*testRun){addMemberSato, addPosition}},
		"lineworks_position":     {levelPositionOrUserTypeHCL("lineworks_position")("x"), []func(*testRun){addMemberSato, addTeam}},
		"lineworks_group":        {groupHCL("x", `administrators = ["boss@example.com"]`), []func(*testRun){addMemberSato, addTeam, addPosition}},
		"lineworks_group_member": {groupMemberHCL("x", `"sato@example.com"`, `group_id = "externalKey:x"`), []func(*testRun){addMemberSato, addTeam, addPosition, addGroup}},
	} {
		t.Run(resourceType, func(t *testing.T) {
			r := startTestRun(t, sandbox.Options{})
			r.addMembersBossAndPeer()
			for _, add := range c.prerequisites {
				add(r)
			}
			r.mustApply(c.hcl)
			r.markLoggedIn("sato") // A member who has never logged in may not be suspended.
			r.assertRefusedInEitherPlanOrder(directory, "This plan destroys what lineworks_directory matches", "destroy = false")

			r.applyAndAssertEmptyPlan(directory + removedBlockHCL(resourceType+".x"))
			r.assertableText(strings.Join(r.writeRequests(), "\n")).AssertLacks("DELETE", "suspend", "POST /orgunits", "POST /directory/positions")
			r.assertIncludesJSON(r.getFromServer(memberPath("sato")),
				`{"isSuspended": false, "organizations": [{"orgUnits": [{"orgUnitName": "x", "positionName": "x"}]}]}`)
		})
	}
}

func addMemberSato(r *testRun) { r.addMemberToServer("sato", `{}`) }

func TestADomainHasOneDirectory(t *testing.T) {
	const refusal = "A domain has one directory"
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	r.applyExpectingError(onePersonDirectoryHCL("a", "boss") + onePersonDirectoryHCL("b", "peer")).AssertContains(refusal)
	r.assertNoWrites()

	r.useProviderBinary()
	providers := fmt.Sprintf("provider \"lineworks\" {}\nprovider \"lineworks\" {\n alias = \"other\"\n domain_id = %d\n}\n", sandbox.DomainID)
	first := providers + onePersonDirectoryHCL("a", "boss")
	both := first + onePersonDirectoryHCL("b", "peer", "provider = lineworks.other")
	r.applyExpectingError(both).AssertContains(refusal)
	r.assertNoWrites()

	r.applyAndAssertEmptyPlan(first)
	r.planExpectingError(both).AssertContains(refusal)
	r.planExpectingError(both, "-refresh=false", "-parallelism=1").AssertContains(refusal)

	const unusedLogin = "" // secondDomainUsers replaces the default users argument.
	secondDomainUsers := fmt.Sprintf(`users = { E1 = { email = "ueda@%s", private_email = "ueda@example.net", last_name = "上田" } }`, sandbox.SecondEmailSuffix)
	r.applyAndAssertEmptyPlan(first + onePersonDirectoryHCL("b", unusedLogin, secondDomainUsers,
		"provider = lineworks.other", fmt.Sprint("domain_id = ", sandbox.SecondDomainID)))
	r.assertIncludesJSON(r.getFromServer("/users/ueda@"+sandbox.SecondEmailSuffix), fmt.Sprintf(`{"domainId": %d}`, sandbox.SecondDomainID))
}
