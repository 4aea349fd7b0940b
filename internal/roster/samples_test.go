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
	equal(t, json.Unmarshal(index, &samples), nil)
	for name, want := range samples {
		data, err := Load(filepath.Join(folder, name))
		equal(t, err, nil)
		if want.Teams != nil {
			got := map[string]Team{}
			for _, team := range teamsOf(t, string(data)) {
				got[team.Key] = Team{Name: team.Name, Parent: team.Parent}
			}
			equal(t, got, want.Teams)
			continue
		}
		staff := staffOf(t, string(data), Options{EmailDomain: want.EmailDomain})
		says(t, warnings(staff), want.WarnsAbout...)
		equal(t, len(staff.Users), len(want.Users))
		for _, u := range staff.Users {
			equal(t, len(want.Users[u.Key]) > 0, true)
			for field, value := range want.Users[u.Key] {
				var expected User
				if field == fieldTeams {
					equal(t, json.Unmarshal(value, &expected.OrgUnits), nil)
					equal(t, u.OrgUnits, expected.OrgUnits)
				} else {
					equal(t, json.Unmarshal(value, Text(field)(&expected)), nil)
					equal(t, *Text(field)(&u), *Text(field)(&expected))
				}
			}
		}
	}
}
