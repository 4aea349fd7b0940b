package roster

import (
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/japanese"
)

// assertStaffInvariants checks what the org-chart module relies on: unique keys, an address for everyone, and managers who are in the result.
func assertStaffInvariants(t *testing.T, data []byte) {
	staff, err := ReadUsers("f", data, Options{EmailDomain: "x.jp", Now: testNow})
	if err != nil {
		return
	}
	seen := map[string]bool{}
	for _, u := range staff.Users {
		if u.Key == "" || u.Email == "" || seen[u.Key] || !utf8.ValidString(u.Key+u.LastName+u.Task) {
			t.Fatalf("a wrong user: %+v", u)
		}
		seen[u.Key] = true
	}
	for _, u := range staff.Users {
		// MembershipSources says how the file names the team of each membership in OrgUnits.
		if len(staff.Details[u.Key].MembershipSources) != len(u.OrgUnits) {
			t.Fatalf("the posts do not line up: %+v", u)
		}
		if u.Manager != "" && !seen[u.Manager] {
			t.Fatalf("the manager is no user: %+v", u)
		}
	}
}

func FuzzReadUsers(f *testing.F) {
	const file = "名簿\n社員番号,氏名,フリガナ,ID,部署,役職,組織長,入社日,退職日,在籍状況,携帯,上長,SNS,SNS_ID\n" +
		"01,林 一,ﾊﾔｼ ﾊｼﾞﾒ,a,x;y,;長,;○,R1.5.1,,在籍,090 1,,LINE,a\n02,\"Smith, A\",,b,x,,,25/1/2020,43586,,,林一,,\n02,,,,z\n"
	f.Add([]byte(file))
	f.Add([]byte(mustEncode(f, japanese.ShiftJIS, file)))
	f.Add([]byte(mustEncode(f, utf16LE, "\ufeffsep=;\nkey;email;name\n'01;a@x.jp;남궁민\n")))
	f.Add([]byte(",,,,,,緊急連絡先\nNo,ID,本部,課,兼務部署,在籍,続柄,電話\n例,x\n1,a,A（兼）B,C,D/E,○,母,1\n【退職者】\n2,b,A,,,×\nA 計,1名\n"))
	f.Add([]byte(workbookWithTypedCells().xlsx()))
	f.Fuzz(assertStaffInvariants)
}

// FuzzWorkbook varies the XML, which a fuzzer cannot reach through the archive's checksums.
func FuzzWorkbook(f *testing.F) {
	f.Add(workbookWithTypedCells().sheets[0].content, workbookWithTypedCells().sharedStrings, `"E"000\-00`)
	f.Fuzz(func(t *testing.T, sheet, shared, format string) {
		b := oneSheetWorkbook(sheet)
		b.sharedStrings = shared
		assertStaffInvariants(t, []byte(b.xlsx()))
		const uses1904Dates = false
		if parseFormat(format).display("123", uses1904Dates) == "" {
			t.Fatalf("%q hides a number", format)
		}
	})
}

func FuzzReadTeams(f *testing.F) {
	f.Add([]byte("部署コード,部署名,親部署コード,親部署名,表示順\na,A,,,1\nb,B,a,,\nc,C,,B,2\n"))
	f.Add([]byte("階層1,階層2,name\nA,,\nA,X,\nB,X,Y\n"))
	f.Add([]byte("name,parent\nA,\nA > B,\nC,A/B\n"))
	f.Add([]byte("name\nA\nA/B\nC > B\n"))
	f.Add([]byte("code\tL1\tL2\na\tA\nb\tA\tB\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		teams, _ := ReadTeams("f", data, Options{})
		byKey := map[string]Team{}
		for _, team := range teams.Teams {
			if _, twice := byKey[team.Key]; twice || team.Key == "" || team.Name == "" {
				t.Fatalf("a wrong team: %+v", team)
			}
			byKey[team.Key] = team
		}
		for _, team := range teams.Teams {
			for steps := 0; team.Parent != ""; steps++ {
				if team = byKey[team.Parent]; team.Key == "" || steps > len(byKey) {
					t.Fatalf("the teams are no tree: %+v", teams.Teams)
				}
			}
		}
	})
}
