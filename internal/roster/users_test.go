package roster

import (
	"slices"
	"strings"
	"testing"
)

func userKeys(users []User) (keys []string) {
	for _, u := range users {
		keys = append(keys, u.Key)
	}
	return keys
}

func TestTheKeyColumn(t *testing.T) {
	const file = "External Key,社員番号,メール,席\nx,1,A@x.jp,s\n"
	for setting, want := range map[string]string{"": "x", "社員番号": "1", "employee_number": "1", "email": "a@x.jp", "席": "s"} {
		staff := mustReadStaff(t, file, Options{KeyColumn: setting})
		assertEqual(t, userKeys(staff.Users), []string{want})
		assertEqual(t, strings.Contains(warningText(staff), "席"), setting != "席")
	}
	assertContains(t, warningText(mustReadStaff(t, "email\na@x.jp", Options{})), "a new address is a new person")
	assertContains(t, staffErrorText(file, Options{KeyColumn: "番"}), "`key_column`", `"社員番号"`)
}

func TestColumnsOutranksWhatIsKnown(t *testing.T) {
	staff := mustReadStaff(t, "key,ID,電話,内線,血液型,custom_properties.Desk,備考\nk,taro,03-1,21,A,,x\n",
		Options{EmailDomain: "Example.com", Columns: map[string]string{"内線": "telephone", "血液型": "custom_properties.blood", "備考": "ignore"}})
	assertEqual(t, staff, Staff{
		Users:   []User{{Key: "k", Email: "taro@example.com", Telephone: "21", CustomProperties: map[string]string{"blood": "A", "Desk": ""}}},
		Fields:  []string{"email", "telephone", "custom_properties"},
		Details: map[string]Details{"k": {Row: 2, EmptyFields: []string{"custom_properties.Desk"}}},
		Columns: []Column{
			{Name: `A "key"`, IsKey: true}, {Name: `B "ID"`, Field: "email"}, {Name: `C "電話"`, WhyUnused: `column D "内線" gives telephone`}, {Name: `D "内線"`, Field: "telephone"},
			{Name: `E "血液型"`, Field: "custom_properties.blood"}, {Name: `F "custom_properties.Desk"`, Field: "custom_properties.Desk"}, {Name: `G "備考"`, WhyUnused: "it is mapped to ignore"},
		},
		Warnings: []string{"staff.csv: column C \"電話\" (column D \"内線\" gives telephone) is not used. In `columns`, map it to a field or to \"ignore\""},
	})
}

func TestRowsThatAreNoPeople(t *testing.T) {
	staff := mustReadStaff(t, "名簿\n\nNo,社員番号,氏名,,メール\n,,姓,名,\n,必須,必須,任意,必須\n1,1,林,一,a@x.jp\n名簿\n2,,,,\n,合計,1名\n", Options{})
	assertEqual(t, staff.Users, []User{{Key: "1", EmployeeNumber: "1", LastName: "林", FirstName: "一", Email: "a@x.jp"}})
	assertContains(t, warningText(staff), "row 5: the row is a note", "row 8: the row has values only", "row 9: the row is a note")
	assertEqual(t, userKeys(mustReadStaff(t, "社員番号,メール\nEmployee ID,Email\n1,a@x.jp\n社員番号,メール\n2,b@x.jp", Options{}).Users), []string{"1", "2"})
}

func TestTeamsLineUpAndRowsMerge(t *testing.T) {
	staff := mustReadStaff(t, "key,email,姓,部署,役職,is_manager,兼務部署,続柄\n1,a@x.jp,林,a;b,;部長,;○,,妻\n1,A@x.jp,林,c,課長,,d,子\n1,,,a,,,,子\n2,b@x.jp,森,a；b,課長,,,\n", Options{})
	assertEqual(t, staff.Users[0].OrgUnits, []Membership{{Key: "a"}, {Key: "b", Position: "部長", IsManager: true}, {Key: "c", Position: "課長"}, {Key: "d"}})
	assertEqual(t, staff.Users[1].OrgUnits, []Membership{{Key: "a", Position: "課長"}, {Key: "b"}})
	assertContains(t, warningText(staff), "row 3: the row adds a team")
}

func TestWhoHasLeft(t *testing.T) {
	staff := mustReadStaff(t, "key,email,退職日,在籍状況,上長\nyesterday,a@x.jp,2027/3/31,,\ntoday,a@x.jp,2027/4/1,在籍,yesterday\nstatus,,,退職,today\naway,d@x.jp,,休職,\n", Options{})
	assertEqual(t, userKeys(staff.Users), []string{"today", "away"})
	assertEqual(t, userKeys(staff.Former), []string{"yesterday", "status"})
	assertEqual(t, staff.Users[0].Manager, "")
	assertContains(t, warningText(staff), "the manager has left")
	// csvWithColumn gives each cell a person, keyed k0, k1 and so on.
	assertEqual(t, userKeys(mustReadStaff(t, csvWithColumn("退職フラグ", "1", "0", ""), Options{}).Former), []string{"k0"})
	assertEqual(t, userKeys(mustReadStaff(t, csvWithColumn("재직여부", "Y", "N"), Options{}).Former), []string{"k1"})
}

func TestAManagerIsFoundByKeyNumberAddressOrName(t *testing.T) {
	for _, cell := range []string{"boss", "００７", "X7", "Big@x.jp", "big", "山田太郎", "山田　太郎"} {
		staff := mustReadStaff(t, "key,社員番号,外部キー,メール,氏名,上長\nme,1,X1,me,林 一,"+cell+"\nboss,007,X7,big,山田 太郎,-\n", Options{EmailDomain: "x.jp"})
		assertEqual(t, []string{staff.Users[0].Manager, staff.Users[1].Manager}, []string{"boss", ""})
	}
}

func TestMessengerAndCountryCode(t *testing.T) {
	users := mustReadStaff(t, "email,SNS,SNS_ID,携帯番号/国番号,携帯番号/番号\na@x.jp,line,a,81,90 1\nb@x.jp,Signal,b,+81,\n", Options{}).Users
	assertEqual(t, []Messenger{users[0].Messenger, users[1].Messenger}, []Messenger{{Protocol: "LINE", ID: "a"}, {Protocol: "CUSTOM", ID: "b", CustomProtocol: "Signal"}})
	assertEqual(t, []string{users[0].CellPhone, users[1].CellPhone}, []string{"+81-90-1", ""})
}

func TestFilesThatAreRefused(t *testing.T) {
	for file, want := range map[string]string{
		"":                                          "lists no people",
		"title\n姓,メール\n,\n":                         "lists no people below the headers in row 2",
		"a,b\n1,2\n":                                "no row has a known header",
		"姓,名\n林,一\n":                                "no column holds the mail address",
		"ID\ntaro\n":                                "`email_domain`",
		"メール,Email\na@x.jp,b@x.jp\n":                `column A "メール" is also email`,
		"key,email\n,a@x.jp\n":                      `row 2, column A "key": the cell is empty`,
		"key,email\n1,\n":                           `row 2, column B "email": the cell is empty`,
		"key,email\n1,a@x.jp\n2,A@x.jp":             `row 3, column B "email", value "A@x.jp": the key here is "2", and row 2 has the same address`,
		"key,email\n1,a@x.jp\n1,b@x.jp":             `value "b@x.jp": the same key "1" is in row 2, and has "a@x.jp"`,
		"key,email\n1,a@x.jp,more":                  "the row has 3 cells and the headers have 2",
		"key,email\n1,\"a@x.jp\n2,b@x.jp":           "row 2, column B opens a quotation mark",
		"1,a@x.jp\nkey,email\n2,b@x.jp":             "row 1, column B \"email\", value \"a@x.jp\": the row looks like a person",
		"email,退職した日\na@x.jp,2020/1/1":              "may say who has left",
		"email,部署,役職\na@x.jp,a,x;y":                 "position 2 has no team",
		"email,部署,役職\na@x.jp,a,x\na@x.jp,a,y":       `already has the position "x"`,
		"email,姓,退職日\na@x.jp,林,2020/1/1\na@x.jp,林,": "whether they have left",
		"email,上長\na@x.jp,nobody":                   `the manager of "a@x.jp" is not`,
		"email,氏名,上長\na@x.jp,林 一,\nb@x.jp,林 一,\nc@x.jp,森 二,林一": "rows 2 and 3 both match",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1":                     "old .xls workbook, or is encrypted",
	} {
		assertContains(t, staffErrorText(file, Options{}), "staff.csv", want)
	}
	assertContains(t, staffErrorText("email\na@x.jp", Options{Columns: map[string]string{"email": "mail"}}), "which is not one of")
	assertContains(t, staffErrorText("email\na@x.jp", Options{Columns: map[string]string{"内線": "telephone"}}), "no such header")
}

func TestErrorsComeTogetherWithTheSpreadsheetsRowNumbers(t *testing.T) {
	assertContains(t, staffErrorText("sep=;\ntitle\n\nemail;task;入社日;言語\na@x.jp;\"two\nlines\";x;y\n\nb@x.jp;;z;\n", Options{}),
		`row 4, column C "入社日", value "x"`, `row 4, column D "言語", value "y"`, `row 6, column C "入社日", value "z"`)
	text := staffErrorText(csvWithColumn("入社日", slices.Repeat([]string{"x"}, 130)...), Options{})
	assertEqual(t, strings.Count(text, "\n"), 100)
	assertContains(t, text, "and 30 more errors")
}

func TestAPasswordIsNeverReadOrPrinted(t *testing.T) {
	const file = "key,email,初期パスワード,入社日\n1,a@x.jp,hunter2,\n"
	staff := mustReadStaff(t, file, Options{})
	assertEqual(t, staff.Users, []User{{Key: "1", Email: "a@x.jp"}})
	assertContains(t, warningText(staff), "a password column is never read")
	for _, text := range []string{
		staffErrorText(file, Options{KeyColumn: "初期パスワード"}),
		staffErrorText(file, Options{Columns: map[string]string{"初期パスワード": "task"}}),
		staffErrorText(file+"2,b@x.jp,slipped,hunter2,\n", Options{}),
		staffErrorText(file+"2,hunter2,\n", Options{}),
		staffErrorText("taro,hunter2,Manager\n", Options{}),
	} {
		if assertContains(t, text, "staff.csv"); strings.Contains(text, "hunter2") {
			t.Errorf("the password is in: %s", text)
		}
	}
}
