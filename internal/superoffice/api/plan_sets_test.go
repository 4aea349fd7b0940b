package api

import (
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// A user plan is a licence, marked by ExtraFlags 1, that brings the set of licences in its ExtraInfo with it.
func TestOnlyAUserPlansSetIsRead(t *testing.T) {
	var owners []ownerLicenses
	if err := json.Unmarshal([]byte(`[
		{"Current": null, "ExtendedModuleLicenses": [
			{"Current": {"OwnerName": "SuperOffice", "ModuleName": "Sales", "ExtraFlags": 1, "ExtraInfo": "set=User, web,"}},
			{"Current": {"OwnerName": "SuperOffice", "ModuleName": "sales", "ExtraFlags": 2, "ExtraInfo": "set=site"}},
			{"Current": {"OwnerName": "SuperOffice", "ModuleName": "other", "ExtraFlags": 1, "ExtraInfo": "a note"}},
			{"Current": null}]},
		{"Current": {"OwnerName": "Example"}, "ExtendedModuleLicenses": [{"Current": {"ModuleName": "pro", "ExtraFlags": 1, "ExtraInfo": "set=maps"}}]}
	]`), &owners); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(PlanSets{"sales": {"user", "web"}, "example.pro": {"example.maps"}}, planSetsOf(owners)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
