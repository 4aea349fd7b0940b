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

// useFixedRapidSeed makes the property tests repeatable, unless a seed is given.
func useFixedRapidSeed(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		assertEqual(t, flag.Set("rapid.seed", "1"), nil)
	}
}

// These generate only texts that a cell can hold: none has a space at either end, and a list entry has no separator.
var (
	cellTextGenerator  = rapid.StringMatching(`[-=＝+@'"0-9a,;髙김]([-=＝'"0-9a,;./ \t\n髙ｶ]{0,6}[0-9a"'김])?`)
	listEntryGenerator = rapid.StringMatching(`[-=+@'"0,]{0,2}[1a髙ＩＴ][0-9a "]{0,3}[a김]`)
	dateGenerator      = rapid.StringMatching(`(19[5-9]\d-0[1-9]-[12][1-8])?`)
)

func drawUser(t *rapid.T, i int) User {
	drawOrEmpty := func(g *rapid.Generator[string]) string { return rapid.OneOf(rapid.Just(""), g).Draw(t, "cell") }
	u := User{
		Key: fmt.Sprint(cellTextGenerator.Draw(t, "key"), "0", i), Email: fmt.Sprintf("u%d@example.com", i),
		EmployeeNumber: drawOrEmpty(rapid.StringMatching(`[0-9]{1,20}`)), LastName: listEntryGenerator.Draw(t, "name"), FirstName: drawOrEmpty(listEntryGenerator),
		PhoneticLastName: drawOrEmpty(rapid.StringMatching(`[ァ-ヶー]{1,4}`)), Telephone: drawOrEmpty(rapid.StringMatching(`\+?[0-9][0-9#()-]{0,12}`)),
		Location: drawOrEmpty(cellTextGenerator), Task: drawOrEmpty(cellTextGenerator), Level: drawOrEmpty(cellTextGenerator), Birthday: dateGenerator.Draw(t, "birthday"),
		ActivationDate: drawOrEmpty(rapid.Just("2030-04-01T09:00:00-05:00")), Locale: drawOrEmpty(rapid.Just("zh_TW")),
		CustomProperties: map[string]string{"a_b": drawOrEmpty(cellTextGenerator), "AB": drawOrEmpty(cellTextGenerator)},
	}
	if id := drawOrEmpty(cellTextGenerator); id != "" {
		u.Messenger, u.AliasEmails = Messenger{Protocol: "CUSTOM", ID: id, CustomProtocol: drawOrEmpty(cellTextGenerator)}, []string{"b" + u.Email, "a" + u.Email}
	}
	for _, key := range rapid.SliceOfNDistinct(listEntryGenerator, 0, 3, rapid.ID).Draw(t, "teams") {
		u.OrgUnits = append(u.OrgUnits, Membership{Key: key, Position: drawOrEmpty(listEntryGenerator), IsManager: rapid.Bool().Draw(t, "leads")})
	}
	return u
}

func TestWrittenFilesReadBackUnchanged(t *testing.T) {
	useFixedRapidSeed(t)
	rapid.Check(t, func(t *rapid.T) {
		var users []User
		var teams []Team
		for i := range rapid.IntRange(1, 4).Draw(t, "rows") {
			u := drawUser(t, i)
			team := Team{Key: u.Key, Name: u.LastName, DisplayOrder: rapid.IntRange(0, 9).Draw(t, "order")}
			if parentIndex := rapid.IntRange(-1, i-1).Draw(t, "above"); parentIndex >= 0 {
				u.Manager, team.Parent = users[parentIndex].Key, users[parentIndex].Key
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
	assertEqual(t, WriteTeams(&file, []Team{
		{Key: "007", Name: "=1+1", DisplayOrder: 12}, {Key: "123456789012", Name: "@a;b", Parent: "1-2"},
		{Key: "1E5", Name: "'0", Parent: "-x"}, {Key: "＝1", Name: "'＝", Parent: "a＝"},
	}), nil)
	assertEqual(t, file.String(), "\ufeffkey,name,parent,display_order\r\n'007,'=1+1,,12\r\n'123456789012,\"'@a;b\",'1-2,\r\n'1E5,''0,'-x,\r\n'＝1,''＝,a＝,\r\n")
	assertContains(t, fmt.Sprint(WriteUsers(&file, nil, []string{"password"})), "not a field")
}
