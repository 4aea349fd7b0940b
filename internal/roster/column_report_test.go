package roster

import "testing"

func TestEachColumnSaysHowItWasRead(t *testing.T) {
	staff, err := ReadUsers("staff.csv", []byte("社員番号,氏名,メール,ID,パスワード,血液型,備考,,\n1,山田 太郎,y@example.com,y,secret,A,x,,note\n"), Options{Columns: map[string]string{"備考": "ignore"}})
	assertEqual(t, err, nil)
	assertEqual(t, staff.Columns, []Column{
		{Name: `A "社員番号"`, Field: "employee_number", IsKey: true},
		{Name: `B "氏名"`, Field: "full_name"},
		{Name: `C "メール"`, Field: "email"},
		{Name: `D "ID"`, WhyUnused: `column C "メール" gives email`},
		{Name: `E "パスワード"`, WhyUnused: "a password column is never read"},
		{Name: `F "血液型"`},
		{Name: `G "備考"`, WhyUnused: "it is mapped to ignore"},
		{Name: "I", WhyUnused: "no header"},
	})
}

func TestARefusedFileShowsItsColumnsUnlessTheHeadersMayBeAPersonsRow(t *testing.T) {
	for file, want := range map[string][]Column{
		"社員番号,氏名\n1,山田 太郎\n":               {{Name: `A "社員番号"`, Field: "employee_number"}, {Name: `B "氏名"`, Field: "full_name"}},
		"退職,山田 太郎,1980-02-03\n在籍,佐藤 花子,\n": nil,
	} {
		staff, err := ReadUsers("staff.csv", []byte(file), Options{})
		assertEqual(t, err != nil, true)
		assertEqual(t, staff.Columns, want)
	}
}
