package resources

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
)

func userWithLicenses(t *testing.T, keys string) api.User {
	var owners api.Owners
	if err := json.Unmarshal([]byte(`[{"Name": "SuperOffice", "RestrictedModuleLicenses": [
		{"Name": "sales", "ExtraFlags": 1, "PrerequisiteModuleName": "user"}, {"Name": "service", "ExtraFlags": 1},
		{"Name": "user", "IsHidden": true}, {"Name": "web", "IsHidden": true}, {"Name": "quote", "PrerequisiteModuleName": "user"}, {"Name": "chat"}]}]`), &owners); err != nil {
		t.Fatal(err)
	}
	return api.User{LicenseOwners: jsonfield.Set(owners.Assigning(strings.Fields(keys)))}
}

func TestWhichLicensesAWriteAssigns(t *testing.T) {
	for name, c := range map[string]struct{ inState, prior, planned, want string }{
		"another plan keeps the hidden ones":     {"sales user web", "sales", "service", "service user web"},
		"the last plan takes them along":         {"sales user web chat", "sales chat", "chat", "chat"},
		"but not one that another licence needs": {"sales user web quote", "sales quote", "quote", "quote user"},
		"one added since the plan stays":         {"sales user chat", "sales", "sales quote", "chat quote sales user"},
		"a hidden one that was named goes":       {"user web", "user web", "user", "user"},
	} {
		user := userWithLicenses(t, c.inState)
		got, err := licenseState{}.afterReply(nil, user).assign(user.LicenseOwners.Value.All(), strings.Fields(c.prior), strings.Fields(c.planned))
		if err != nil || !slices.Equal(got, strings.Fields(c.want)) {
			t.Errorf("%s: got %q, %v; want %s", name, got, err, c.want)
		}
	}
}

func TestALicenseThatTheServerWillNotRemoveIsNotTakenForAutomatic(t *testing.T) {
	w := &write{latest: userWithLicenses(t, "sales user chat"), priorRecord: record{Licenses: jsonfield.Set(names{"sales", "chat"})}}
	w.recordReply(userWithLicenses(t, "sales user chat"), userWithLicenses(t, "sales user"))
	if got := w.mismatchedInReply(record{Licenses: jsonfield.Set(names{"sales"})}, w.latest); !slices.Equal(got, []string{"licenses"}) {
		t.Errorf("contradicted: %q", got)
	}
}
