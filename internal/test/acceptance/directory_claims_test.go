package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/tftest"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// directoryOf declares a directory of one person, with more arguments.
func directoryOf(name, login string, more ...string) string {
	return resourceHCL("lineworks_directory", name, map[string]string{
		"users":     fmt.Sprintf(`{ E1 = { email = "%s@example.com", private_email = "%[1]s@example.net", last_name = "山田" } }`, login),
		"unmatched": `"ignore"`,
	}, more)
}

// refusedInEitherOrder requires an apply to fail without a write, with and without a refresh, whether the directory is planned
// before the configuration's one other resource or after it.
func (r *run) refusedInEitherOrder(hcl string, phrases ...string) {
	r.Helper()
	provider, usual := &tftest.PlanOrder{ProviderServer: fastpath.NewServer(r.newProvider()), T: r.T}, r.processEnv
	r.processEnv = append(r.processEnv, "TF_REATTACH_PROVIDERS="+r.serve(provider))
	defer func() { r.processEnv = usual }()
	r.configure(hcl)
	for _, refresh := range []string{"-refresh=true", "-refresh=false"} {
		for _, directoryGoesFirst := range []bool{true, false} {
			provider.First(1, func(typeName string) bool { return (typeName == "lineworks_directory") == directoryGoesFirst })
			r.terraform(1, "apply", "-auto-approve", refresh).Says(phrases...)
		}
	}
	r.wrote()
}

func TestADirectoryAndAResourceOfItsOwnCannotBothClaimAMember(t *testing.T) {
	t.Parallel()
	for resourceType, single := range map[string]string{"lineworks_user": memberHCL("sato"), "lineworks_scim_user": scimHCL("sato")} {
		t.Run(resourceType, func(t *testing.T) {
			r := start(t, sandbox.Options{})
			refusal := []string{"Two resources manage the same member", "sato@example.com", "ignore_members", "destroy = false"}
			both := single + directoryOf("company", "Sato")
			r.refusedInEitherOrder(both, refusal...)

			r.applyOnly(single)
			r.refusedInEitherOrder(both, refusal...)

			r.apply(single + directoryOf("company", "sato", `ignore_members = ["sato@example.com"]`))
			r.wrote()
			r.apply(directoryOf("company", "sato") + removedHCL(resourceType+".sato"))
			r.wrote()
			r.holds(r.state()[directoryAddress], `{"user_ids": {"E1": "<user:sato>"}}`)

			r.refusedInEitherOrder(both+importHCL(resourceType+".sato", r.withIDs("<user:sato>")), refusal...)
		})
	}
}

func removedHCL(address string) string {
	return "removed {\n from = " + address + "\n lifecycle { destroy = false }\n}\n"
}

func TestAPlanCannotDestroyWhatADirectoryMatches(t *testing.T) {
	t.Parallel()
	directory := directoryOf("company", "sato",
		`users = { E1 = { email = "sato@example.com", last_name = "山田", org_units = [{ key = "x", position = "x" }] } }`,
		`groups = { g = { name = "x", administrators = ["E1"], where = {} } }`)
	addTeam := func(r *run) { r.addTeam("x", "null") }
	addPosition := func(r *run) {
		r.seed("/directory/positions", `{"positionName": "x", "displayOrder": 9}`)
	}
	addGroup := func(r *run) { r.addGroup("x", "") }
	for resourceType, c := range map[string]struct {
		hcl string
		// others makes in the console what the directory needs besides.
		others []func(*run)
	}{
		"lineworks_user":         {memberHCL("x", `email = "sato@example.com"`), []func(*run){addTeam, addPosition}},
		"lineworks_scim_user":    {scimHCL("x", `user_name = "sato@example.com"`), []func(*run){addTeam, addPosition}},
		"lineworks_org_unit":     {teamHCL("x"), []func(*run){addSato, addPosition}},
		"lineworks_position":     {labelHCL("lineworks_position")("x"), []func(*run){addSato, addTeam}},
		"lineworks_group":        {groupHCL("x", `administrators = ["boss@example.com"]`), []func(*run){addSato, addTeam, addPosition}},
		"lineworks_group_member": {membershipHCL("x", `"sato@example.com"`, `group_id = "externalKey:x"`), []func(*run){addSato, addTeam, addPosition, addGroup}},
	} {
		t.Run(resourceType, func(t *testing.T) {
			r := start(t, sandbox.Options{})
			r.addBossAndPeer()
			for _, add := range c.others {
				add(r)
			}
			r.applyOnly(c.hcl)
			r.logIn("sato")
			r.refusedInEitherOrder(directory, "This plan destroys what lineworks_directory matches", "destroy = false")

			r.apply(directory + removedHCL(resourceType+".x"))
			r.output(strings.Join(r.writes(), "\n")).Lacks("DELETE", "suspend", "POST /orgunits", "POST /directory/positions")
			r.holds(r.get(memberPath("sato")), `{"isSuspended": false, "organizations": [{"orgUnits": [{"orgUnitName": "x", "positionName": "x"}]}]}`)
		})
	}
}

func addSato(r *run) { r.addMember("sato", `{}`) }

func TestADomainHasOneDirectory(t *testing.T) {
	const refusal = "A domain has one directory"
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	r.applyFails(directoryOf("a", "boss") + directoryOf("b", "peer")).Says(refusal)
	r.wrote()

	r.useBinary()
	providers := fmt.Sprintf("provider \"lineworks\" {}\nprovider \"lineworks\" {\n alias = \"other\"\n domain_id = %d\n}\n", sandbox.DomainID)
	first := providers + directoryOf("a", "boss")
	both := first + directoryOf("b", "peer", "provider = lineworks.other")
	r.applyFails(both).Says(refusal)
	r.wrote()

	r.apply(first)
	r.planFails(both).Says(refusal)
	r.planFails(both, "-refresh=false", "-parallelism=1").Says(refusal)

	second := fmt.Sprintf(`users = { E1 = { email = "ueda@%s", private_email = "ueda@example.net", last_name = "上田" } }`, sandbox.SecondSuffix)
	r.apply(first + directoryOf("b", "", second, "provider = lineworks.other", fmt.Sprint("domain_id = ", sandbox.SecondDomainID)))
	r.holds(r.get("/users/ueda@"+sandbox.SecondSuffix), fmt.Sprintf(`{"domainId": %d}`, sandbox.SecondDomainID))
}
