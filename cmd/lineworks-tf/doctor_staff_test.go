//go:build unix

package main

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"

	"terraform-provider-lineworks/internal/test/tftest"
)

const staffHeaders = "社員番号,氏名,メールアドレス,所属,生年月日,携帯電話,個人メールアドレス,退職日,血液型\n"

// mustRunDoctorOnStaff runs doctor on a staff file against a tenant of three members, and requires that it writes nothing and prints nothing private.
func mustRunDoctorOnStaff(t *testing.T, file string, wantCode int, flags ...string) tftest.Output {
	t.Helper()
	server := startDoctorSandbox(t, nil)
	for _, body := range []string{
		`{"email": "yamada@example.com", "userName": {"lastName": "山田", "firstName": "太郎"}, "birthday": "1971-01-01", "cellPhone": "090-7777-0000", "isPending": false}`,
		`{"email": "sato@example.com", "userName": {"lastName": "佐藤", "firstName": "花子"}, "privateEmail": "old@example.net", "isPending": false}`,
		`{"email": "mori@example.com", "userName": {"lastName": "森", "firstName": "進"}, "isPending": false}`,
	} {
		if err := server.Seed("/users", body); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"staff.csv": file, "teams.csv": "key,name\nT9,新規事業部\n"} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var output strings.Builder
	if got := run(t.Context(), append([]string{"doctor", "--staff", "staff.csv"}, flags...), &output, &output); got != wantCode || receivedWrite(server) {
		t.Errorf("exit code %d, want %d; wrote %t\n%s", got, wantCode, receivedWrite(server), &output)
	}
	return tftest.Output{T: t, Text: output.String()}.AssertLacks("1971", "7777", "example.net")
}

func TestDoctorSaysHowAStaffFileIsReadAndMatched(t *testing.T) {
	mustRunDoctorOnStaff(t, staffHeaders+`E1,山田太郎,yamada@example.com,営業部,1971/2/3,090-7777-0001,y@example.net,,A
E2,佐藤 花子,sato@example.com,開発部,1971/4/5,,s@example.net,,B
E3,小林 蓮,kobayashi@example.com,開発部,1971/6/7,090-7777-0003,k@example.net,,O
E4,森 進,mori@example.com,人事部,,,,2020/3/31,A
`, exitSuccess).AssertContains(`ok column A "社員番号" is employee_number, and the key`, `ok column E "生年月日" is birthday`, `- column I "血液型" is not used`,
		"ok rows matching an account: 2, new: 1, in conflict: 0, of leavers: 1", "that it would change: 4",
		"This plan suspends members: 1 in all: 森 進 (E4)", "Open accounts that no row matches: 1 in all: admin@example.com")
}

func TestDoctorNamesTheRowsThatAPlanWouldRefuse(t *testing.T) {
	mustRunDoctorOnStaff(t, staffHeaders+`E1,山田 次郎,yamada@example.com,営業部,,,,,
E2,佐藤 花子$,hanako@example.com,開発部,,090-7777-`+strings.Repeat("0", 100)+`,`+strings.Repeat("s", 300)+`@example.net,,
E3,小林 蓮,kobayashi@example.com,開発部,,,,,
`, exitFailure).AssertContains("FAIL rows matching an account: 0, new: 2, in conflict: 1", "row 2: 山田 次郎 (E1) is matched to the account 山田 太郎 (yamada@example.com), but the first name differs",
		"row 3: 佐藤 花子$ (E2): name.first_name", "(E2): cell_phone", "(E2): private_email", "row 4: 小林 蓮 (E3) has no account, and no private address")
}

func TestDoctorShowsTheColumnsOfAStaffFileThatItRefuses(t *testing.T) {
	mustRunDoctorOnStaff(t, staffHeaders+"E1,山田 太郎,yamada@example.com,営業部,1971/2/31,call 7777,y@@example.net,,A\n", exitFailure).
		AssertContains(`ok column C "メールアドレス" is email`, `FAIL staff file staff.csv, row 2, column E "生年月日"`, `column G "個人メールアドレス":`).AssertLacks("matching an account")
}

func TestDoctorTakesTheSettingsOfAStaffFile(t *testing.T) {
	file := must(japanese.ShiftJIS.NewEncoder().String("番号,氏名,a=b,部署コード,区分\n1,山田 太郎,yamada,T9,1:在\n2,森 進,mori,,9\n3,小林 蓮,kobayashi,T9,1:在\n"))
	flags := []string{
		"--encoding", "cp932", "--key-column", "番号", "--email-domain", "example.com", "--column", "a=b=email", "--sheet", "名簿",
		"--status-value", "区分:1:在=employed", "--status-value", "区分:9=left", "--teams", "teams.csv", "--external-key-from", "key",
	}
	mustRunDoctorOnStaff(t, file, exitSuccess, flags...).AssertContains(`A "番号" is the key`, `C "a=b" is email`, `E "区分" is status`, "`sheet` is not used",
		"matching an account: 1, new: 1, in conflict: 0, of leavers: 1", "That is right with SSO")
	mustRunDoctorOnStaff(t, file, exitFailure, flags[:len(flags)-4]...).AssertContains(`no team with the code "T9"`, "see external_key_from")
	mustRunDoctorOnStaff(t, file, exitFailure, append(flags, "--encoding", "klingon")...).AssertContains("klingon")
}

func TestDoctorReadsAStaffFileWithoutCredentials(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("staff.csv", []byte("email,last_name\nmori@example.com,森\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	server := startDoctorSandbox(t, nil)
	t.Setenv("LINEWORKS_CLIENT_ID", "")
	t.Setenv("LINEWORKS_SCIM_TOKEN", "")
	for _, c := range []struct {
		flags, wantText string
		code            int
	}{
		{"--staff staff.csv", `A "email" is email, and the key`, exitFailure},
		{"--staff staff.csv", "FAIL rows not matched", exitFailure},
		{"--staff none.csv", "none.csv", exitFailure},
		{"--staff=", "must not be empty", exitUsage},
		{"--sheet x", "--sheet has no meaning without --staff", exitFailure},
		{"--staff staff.csv --probe", "one at a time", exitFailure},
		{"--staff staff.csv --column x", "header=field", exitUsage},
		{"--staff staff.csv --status-value x=left", "header:cell=meaning", exitUsage},
	} {
		var output strings.Builder
		if code := run(t.Context(), strings.Fields("doctor "+c.flags), &output, &output); code != c.code || len(server.Requests()) > 0 {
			t.Errorf("%s: exit code %d, after %d requests", c.flags, code, len(server.Requests()))
		}
		tftest.Output{T: t, Text: output.String()}.AssertContains(c.wantText)
	}
}
