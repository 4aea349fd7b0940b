package roster

import (
	"strings"
	"testing"
)

func TestNumberedColumnsOfMemberships(t *testing.T) {
	want := []Membership{{Key: "a", Position: "x"}, {Key: "b"}, {Key: "c", Position: "z"}}
	for headers, cells := range map[string]string{
		"部署,役職,兼務部署1,兼務役職1,兼務部署2,兼務役職2":                                "a,x,b,,c,z",
		"部署,役職,兼務②部署,兼務②役職,兼務①部署":                                      "a,x,c,z,b",
		"部署１,部署２,部署３,役職１,役職２,役職３":                                      "a,b,c,x,,z",
		"부서,직책,겸직부서,겸직부서2,겸직직책2":                                       "a,x,b,c,z",
		"Department 1,Position 1,Department 2,Department 3,Position 3": "a,x,b,c,z",
		"部署コード,役職,兼務部署コード,兼務部署名,兼務部署コード2,兼務部署名2,兼務役職2":                 "a,x,ｂ,総務,,c,z",
	} {
		assertEqual(t, mustReadStaff(t, "key,email,"+headers+"\n1,a@x.jp,"+cells, Options{}).Users[0].OrgUnits, want)
	}
}

func TestNumberedTeamsThatMayBeAPathAreNotGuessed(t *testing.T) {
	const file = "key,email,部署1,部署2,部署3,役職\n1,a@x.jp,a,b,c,x"
	staff := mustReadStaff(t, file, Options{})
	assertEqual(t, staff.Fields, []string{"email"})
	assertContains(t, warningText(staff), "may be a path or several posts")
	staff = mustReadStaff(t, file, Options{Columns: map[string]string{"部署1": "org_units", "部署2": "further_org_units", "部署3": "further_org_units"}})
	assertEqual(t, staff.Users[0].OrgUnits, []Membership{{Key: "a", Position: "x"}, {Key: "b"}, {Key: "c"}})
}

func TestAnAdditionalMembershipNeverClearsThePrimaryOne(t *testing.T) {
	assertContains(t, staffErrorText("email,持ち場,兼務部署\na@x.jp,a,b", Options{}), `column C "兼務部署"`, "none gives org_units")
	assertContains(t, staffErrorText("email,部署,兼務部署,兼務役職\na@x.jp,a,b,y", Options{}), `column D "兼務役職"`, "none gives position")
}

func TestAnOrderWithoutParentsGetsAWarning(t *testing.T) {
	for header, warns := range map[string]bool{"備考": true, "parent": false} {
		teams, err := ReadTeams("teams.csv", []byte("key,name,表示順,"+header+"\na,A,1,"), Options{})
		assertEqual(t, err, nil)
		assertEqual(t, strings.Contains(strings.Join(teams.Warnings, "\n"), "no column gives the parent"), warns)
	}
}

func TestLessCommonHeaders(t *testing.T) {
	for header, field := range map[string]string{
		"電子メール": "email", "사내 이메일": "email", "Corporate Email": "email", "漢字氏名": "full_name", "Legal Last Name": "last_name",
		"フリガナ(セイ)": "phonetic_last_name", "氏名(半角カナ)": "phonetic_full_name", "소속팀": "org_units", "직급명": "level", "Is Active": "status",
	} {
		assertEqual(t, userVocabulary.lookup(header).field, field)
	}
}
