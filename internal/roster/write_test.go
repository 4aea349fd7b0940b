package roster

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// fixSeed makes the property tests repeatable, unless a seed is given.
func fixSeed(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		equal(t, flag.Set("rapid.seed", "1"), nil)
	}
}

// The texts are those that a cell can hold: no space at an end, and in a list no separator.
var (
	anyText   = rapid.StringMatching(`[-=＝+@'"0-9a,;髙김]([-=＝'"0-9a,;./ \t\n髙ｶ]{0,6}[0-9a"'김])?`)
	entryText = rapid.StringMatching(`[-=+@'"0,]{0,2}[1a髙ＩＴ][0-9a "]{0,3}[a김]`)
	anyDate   = rapid.StringMatching(`(19[5-9]\d-0[1-9]-[12][1-8])?`)
)

func drawUser(t *rapid.T, i int) User {
	maybe := func(g *rapid.Generator[string]) string { return rapid.OneOf(rapid.Just(""), g).Draw(t, "cell") }
	u := User{
		Key: fmt.Sprint(anyText.Draw(t, "key"), "0", i), Email: fmt.Sprintf("u%d@example.com", i),
		EmployeeNumber: maybe(rapid.StringMatching(`[0-9]{1,20}`)), LastName: entryText.Draw(t, "name"), FirstName: maybe(entryText),
		PhoneticLastName: maybe(rapid.StringMatching(`[ァ-ヶー]{1,4}`)), Telephone: maybe(rapid.StringMatching(`\+?[0-9][0-9#()-]{0,12}`)),
		Location: maybe(anyText), Task: maybe(anyText), Level: maybe(anyText), Birthday: anyDate.Draw(t, "birthday"),
		ActivationDate: maybe(rapid.Just("2030-04-01T09:00:00-05:00")), Locale: maybe(rapid.Just("zh_TW")),
		CustomProperties: map[string]string{"a_b": maybe(anyText), "AB": maybe(anyText)},
	}
	if id := maybe(anyText); id != "" {
		u.Messenger, u.AliasEmails = Messenger{"CUSTOM", id, maybe(anyText)}, []string{"b" + u.Email, "a" + u.Email}
	}
	for _, key := range rapid.SliceOfNDistinct(entryText, 0, 3, rapid.ID).Draw(t, "teams") {
		u.OrgUnits = append(u.OrgUnits, Membership{key, maybe(entryText), rapid.Bool().Draw(t, "leads")})
	}
	return u
}

func TestWrittenFilesReadBackUnchanged(t *testing.T) {
	fixSeed(t)
	rapid.Check(t, func(t *rapid.T) {
		var users []User
		var teams []Team
		for i := range rapid.IntRange(1, 4).Draw(t, "rows") {
			u := drawUser(t, i)
			team := Team{Key: u.Key, Name: u.LastName, DisplayOrder: rapid.IntRange(0, 9).Draw(t, "order")}
			if above := rapid.IntRange(-1, i-1).Draw(t, "above"); above >= 0 {
				u.Manager, team.Parent = users[above].Key, users[above].Key
			}
			users, teams = append(users, u), append(teams, team)
		}
		var staffFile, teamFile strings.Builder
		if err := WriteUsers(&staffFile, users, Fields); err != nil {
			t.Fatal(err)
		}
		staff, err := ReadUsers("staff.csv", []byte(staffFile.String()), Options{})
		if diff := cmp.Diff(users, staff.Users); err != nil || diff != "" || !slices.Equal(staff.Fields, Fields) {
			t.Fatal(err, diff, staff.Fields)
		}
		if err := WriteTeams(&teamFile, teams); err != nil {
			t.Fatal(err)
		}
		read, err := ReadTeams("teams.csv", []byte(teamFile.String()), Options{})
		if diff := cmp.Diff(teams, read.Teams); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
	})
}

func TestAWrittenFileKeepsTextFromExcel(t *testing.T) {
	var file strings.Builder
	equal(t, WriteTeams(&file, []Team{{"007", "=1+1", "", 12}, {"123456789012", "@a;b", "1-2", 0}, {"1E5", "'0", "-x", 0}, {"＝1", "'＝", "a＝", 0}}), nil)
	equal(t, file.String(), "\ufeffkey,name,parent,display_order\r\n'007,'=1+1,,12\r\n'123456789012,\"'@a;b\",'1-2,\r\n'1E5,''0,'-x,\r\n'＝1,''＝,a＝,\r\n")
	says(t, fmt.Sprint(WriteUsers(&file, nil, []string{"password"})), "not a field")
}
