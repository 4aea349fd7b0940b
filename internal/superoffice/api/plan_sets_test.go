package api

import (
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp"
)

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
