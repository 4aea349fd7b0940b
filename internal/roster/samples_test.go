package roster

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

func TestTheSamplesReadAsExpected(t *testing.T) {
	const folder = "../../../shared/rosters"
	index, err := os.ReadFile(filepath.Join(folder, "expected.json"))
	if err != nil {
		t.Skipf("the sample files are not beside the repository: %v", err)
	}
	var samples map[string]struct {
		EmailDomain string                                `json:"email_domain"`
		WarnsAbout  []string                              `json:"warns_about"`
		Users       map[string]map[string]json.RawMessage `json:"users"`
		Teams       map[string]Team                       `json:"org_units"`
	}
	assertEqual(t, json.Unmarshal(index, &samples), nil)
	for name, want := range samples {
		data, err := Load(filepath.Join(folder, name))
		assertEqual(t, err, nil)
		if want.Teams != nil {
			got := map[string]Team{}
			for _, team := range mustReadTeams(t, string(data)) {
				got[team.Key] = Team{Name: team.Name, Parent: team.Parent}
			}
			assertEqual(t, got, want.Teams)
			continue
		}
		staff := mustReadStaff(t, string(data), Options{EmailDomain: want.EmailDomain})
		assertContains(t, warningText(staff), want.WarnsAbout...)
		assertEqual(t, len(staff.Users), len(want.Users))
		for _, u := range staff.Users {
			assertEqual(t, len(want.Users[u.Key]) > 0, true)
			for field, value := range want.Users[u.Key] {
				var expected User
				if field == fieldTeams {
					assertEqual(t, json.Unmarshal(value, &expected.OrgUnits), nil)
					assertEqual(t, u.OrgUnits, expected.OrgUnits)
				} else { // The accessor returns a pointer to the string that a User has for this field.
					assertEqual(t, json.Unmarshal(value, TextFieldAccessor(field)(&expected)), nil)
					assertEqual(t, *TextFieldAccessor(field)(&u), *TextFieldAccessor(field)(&expected))
				}
			}
		}
	}
}
