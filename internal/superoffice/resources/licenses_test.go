package resources

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
)

// A "plan" here is a SuperOffice user plan: a licence, marked by ExtraFlags 1, that brings a set of others with it. PlanSets has those sets.
// afterReply and recordReply(reply, sent) note which licences the server assigns by itself. A flatUser is a user in the configuration's shape.

func userWithLicenses(t *testing.T, keys string) api.User {
	var owners api.LicenseOwners
	if err := json.Unmarshal([]byte(`[{"Name": "SuperOffice", "RestrictedModuleLicenses": [
		{"Name": "sales", "ExtraFlags": 1, "PrerequisiteModuleName": "user"}, {"Name": "service", "ExtraFlags": 1},
		{"Name": "user", "IsHidden": true}, {"Name": "web", "IsHidden": true}, {"Name": "quote", "PrerequisiteModuleName": "user"}, {"Name": "chat"}]}]`), &owners); err != nil {
		t.Fatal(err)
	}
	return api.User{LicenseOwners: jsonfield.Set(owners.WithOnlyAssigned(strings.Fields(keys)))}
}

func TestWhichLicensesAWriteAssigns(t *testing.T) {
	for name, c := range map[string]struct{ onServer, prior, planned, want string }{
		"another plan keeps the hidden ones":     {"sales user web", "sales", "service", "service user web"},
		"the last plan takes them along":         {"sales user web chat", "sales chat", "chat", "chat"},
		"but not one that another licence needs": {"sales user web quote", "sales quote", "quote", "quote user"},
		"one added since the plan stays":         {"sales user chat", "sales", "sales quote", "chat quote sales user"},
		"a hidden one that was named goes":       {"user web", "user web", "user", "user"},
	} {
		user := userWithLicenses(t, c.onServer)
		got, err := licenseState{}.afterReply(noLicensesSent, user).keysToAssign(user.LicenseOwners.Value.Licenses(), strings.Fields(c.prior), strings.Fields(c.planned))
		if err != nil || !slices.Equal(got, strings.Fields(c.want)) {
			t.Errorf("%s: got %q, %v; want %s", name, got, err, c.want)
		}
	}
}

func TestALicenseThatTheServerWillNotRemoveIsNotTakenForAutomatic(t *testing.T) {
	w := &userWrite{latestReply: userWithLicenses(t, "sales user chat"), priorFlat: flatUser{Licenses: jsonfield.Set(nameList{"sales", "chat"})}}
	w.recordReply(userWithLicenses(t, "sales user chat"), userWithLicenses(t, "sales user"))
	if got := w.mismatchedInReply(flatUser{Licenses: jsonfield.Set(nameList{"sales"})}, w.latestReply); !slices.Equal(got, []string{"licenses"}) {
		t.Errorf("contradicted: %q", got)
	}
}

func TestAPlansSetDecidesWhatComesAndGoesWithIt(t *testing.T) {
	sales, service := []string{"user", "chat", "not-bought"}, []string{"user", "web"}
	both := api.PlanSets{"sales": sales, "service": service}
	for name, c := range map[string]struct {
		sets                           api.PlanSets
		onServer, prior, planned, want string
	}{
		"a hidden one from outside the set stays":  {both, "sales user chat web", "sales", "quote", "quote user web"},
		"none at all takes that one too":           {both, "sales user chat web", "sales", "", ""},
		"a plan that stays is completed":           {both, "service", "service", "service quote", "quote service user web"},
		"of two plans, one keeps what they share":  {both, "sales service user web chat", "sales service", "service", "service user web"},
		"one that is no longer named stays in set": {both, "sales user chat", "sales chat", "sales", "chat sales user"},
		"nothing goes if the new set is not known": {api.PlanSets{"sales": sales}, "sales user chat", "sales", "service", "chat service user"},
	} {
		user := userWithLicenses(t, c.onServer)
		all, state := user.LicenseOwners.Value.Licenses(), licenseState{PlanSets: c.sets}.afterReply(noLicensesSent, user)
		state.PlanSets = c.sets
		got, err := state.keysToAssign(all, strings.Fields(c.prior), strings.Fields(c.planned))
		if err == nil {
			got, err = state.withPlanSets(all, got)
		}
		if err != nil || !slices.Equal(got, strings.Fields(c.want)) {
			t.Errorf("%s: got %q, %v; want %s", name, got, err, c.want)
		}
	}
}

func TestAShortageInASetBlocksOnlyANewPlan(t *testing.T) {
	state := licenseState{PlanSets: api.PlanSets{"sales": {"web"}}}
	all := api.Licenses{
		{Owner: "SuperOffice", Module: api.Module{Name: "sales", ExtraFlags: 1}},
		{Owner: "SuperOffice", HasSeatLimit: true, Module: api.Module{Name: "web", Total: 2, InUse: 2, Free: new(int32(0))}},
	}
	if _, err := state.withPlanSets(all, []string{"sales"}); err == nil || err.Error() != "web has 2 of 2 in use, and belongs with sales" {
		t.Errorf("a new plan: %v", err)
	}
	all[0].Assigned = true
	if got, err := state.withPlanSets(all, []string{"sales"}); err != nil || !slices.Equal(got, []string{"sales"}) {
		t.Errorf("a plan that the user has: %q, %v", got, err)
	}
}
