package roster

import (
	"strings"
	"testing"
)

// csvWithRows puts two columns before the given ones: an employee number (1, 2, ...), which is the person's key, and an address.
// mustReadCurrentStaffKeys returns the keys of the people who have not left, separated by spaces.

func TestTotalsAndExamplesAreNoPeople(t *testing.T) {
	const headers, person = "No,部署,社員番号,氏名,メール\n", "1,経理,5,森 計,kei@x.jp\n"
	for _, total := range []string{",経理 計,,1名,", "総　合　計,,1,,", ",,,소 계,1명", ",Finance total,,1,", ",,【合計】,1人,", ",経理部計,1,,", ",,Grand Total: 1,,", ",,合計 1名（うち休職0名）,,"} {
		staff := mustReadStaff(t, headers+person+total, Options{})
		assertEqual(t, userKeys(staff.Users), []string{"5"})
		assertContains(t, warningText(staff), "row 3: the row")
	}
	for _, example := range []string{"(例),経理,0,山 川,e@x.jp", "예시,,0,홍길동,e@x.jp", "Sample,,0,Al Doe,e@x.jp", ",,例）0001,山 川,e@x.jp", ",,0,e.g. Al Doe,e@x.jp"} {
		staff := mustReadStaff(t, headers+example+"\n"+person, Options{})
		assertEqual(t, userKeys(staff.Users), []string{"5"})
		assertContains(t, warningText(staff), "row 2: the row is marked as an example")
	}
	assertEqual(t, mustReadCurrentStaffKeys(t, "入力例,,0,山 川,e@x.jp\n"+headers+person, Options{}), "5")
}

func TestPeopleAndTeamsThatResembleTotalsOrExamplesAreRead(t *testing.T) {
	assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows("備考", "※この行は記入例です", "例: 週3日勤務"), Options{}), "2")
	assertEqual(t, mustReadCurrentStaffKeys(t, "部署,社員番号,姓,名,ID\nSample,1,Sample,Al,al\n合計,2,森,計,kei", Options{EmailDomain: "x.jp"}), "1 2")
	assertContains(t, staffErrorText("社員番号,氏名,メール\n1,森 計,", Options{}), "needs an address")
	assertContains(t, staffErrorText("姓,名,社員番号,メール\n森,計,1,", Options{}), "needs an address")
	assertEqual(t, len(mustReadTeams(t, "部署名,コード\n会計,1\nTotal Rewards,2\nTotal,3\n合 計,3部署")), 3)
}

func TestTextThatIsNoValueIsRefused(t *testing.T) {
	for _, c := range []struct{ header, reason, cells string }{
		{"氏名", "a note", "林 花(旧姓 森)|林 花 ※育休|★林 花|林 花様|林花 課長|김하늘 대리|김하늘님|Dr. Lee|Lee, Ms. Ann|Ann Lee [contractor]|Ann Lee, PhD"},
		{"姓", "a note", "林（森）|林 旧姓森"},
		{"フリガナ", "a note", "ハヤシ ハナ（モリ）"},
		{"氏名", "was lost", "?田 花|林 〓|Jos? Ruiz"},
		{"성", "was lost", "?"},
		{"部署", "was lost", "?務部"},
		{"勤務地", "was lost", "Z?rich|宮?"},
		{"部署", "ditto", "〃|同上|상동|↑"},
		{"役職名称", "ditto", "Ditto"},
	} {
		for cell := range strings.SplitSeq(c.cells, "|") {
			assertContains(t, staffErrorText(csvWithRows(c.header+",所属コード", `"`+cell+`",`), Options{}), `row 2, column C "`+c.header+`"`, c.reason)
		}
	}
	assertOmits(t, staffErrorText(csvWithRows("氏名", "林 花（090-1111-2222）"), Options{}), "1111", "<nil>")
}

func TestNamesThatResembleNotesAreRead(t *testing.T) {
	names := []string{"足利 尊氏", "김순님", "佐々木 長", "이사랑", "Drew Miller", "Anne-Marie O'Neil", "박대리"}
	assertEqual(t, len(mustReadStaff(t, csvWithRows("氏名", names...), Options{}).Users), len(names))
	assertEqual(t, mustReadStaff(t, csvWithRows("姓", "林(営業)"), Options{Columns: map[string]string{"姓": "last_name"}}).Users[0].LastName, "林(営業)")
	assertEqual(t, mustReadStaff(t, csvWithRows("担当業務", "Need help?"), Options{}).Users[0].Task, "Need help?")
}

func TestAShortEraDateIsNotTakenForASerialNumber(t *testing.T) {
	for _, cells := range [][]string{{"40401"}, {"31001", "20401"}, {"60331", "43586"}} {
		assertContains(t, staffErrorText(csvWithRows("退職日", cells...), Options{}), "row 2", "five digits")
	}
	assertEqual(t, mustReadStaff(t, csvWithRows("入社日", "40401", "43586"), Options{}).Users[0].HiredDate, "2010-08-11")
}

func TestUnusedColumnsShareOneWarning(t *testing.T) {
	assertEqual(t, mustReadStaff(t, csvWithRows("Cost center,Floor,Password,", "a,b,c,d"), Options{}).Warnings, []string{
		`staff.csv: 4 columns are not used: C "Cost center", D "Floor", E "Password" (a password column is never read), F (no header). ` + "In `columns`, map each to a field or to \"ignore\"",
	})
}

func TestVendorsHeaders(t *testing.T) {
	for header, field := range map[string]string{
		"Staff #": "employee_number", "Surname, Given name": "full_name", "Reporting manager": "manager", "퇴직 연월일": "left_date", "입사날짜": "hired_date",
		"Employee Title": "position", "Org Unit Path [Required]": "org_units", "사업장": "location", "Employee": "",
	} {
		assertEqual(t, userVocabulary.lookup(header).field, field)
	}
	assertEqual(t, mustReadStaff(t, csvWithRows("Last name First name", "Lee Ann"), Options{}).Users[0].LastName, "Lee")
	// A less usual header never competes with a usual one, and two of them are not guessed between.
	assertEqual(t, mustReadStaff(t, csvWithRows("사업장,Office", "a,b"), Options{}).Users[0].Location, "b")
	assertEqual(t, mustReadStaff(t, csvWithRows("사업장,근무장소", "a,b"), Options{}).Users[0].Location, "")
}

func TestMarkupUnderAnotherNameIsNamed(t *testing.T) {
	for _, file := range []string{"\ufeff\n<TABLE border=1><tr><td>メール", "<!DOCTYPE html>\n<p>", mustEncode(t, utf16LE, "\ufeff<html lang=ko>"), "MIME-Version: 1.0\n", "<?xml version='1.0'?><html>"} {
		assertContains(t, staffErrorText(file, Options{}), "HTML", "save it as .xlsx")
	}
	assertContains(t, staffErrorText(`<?xml version="1.0"?><Workbook><Table>`, Options{}), "XML spreadsheet")
	assertEqual(t, mustReadCurrentStaffKeys(t, "<Staff>\nemail\na@x.jp", Options{}), "a@x.jp")
}

func TestDetailsKeepEmptyCellsAndUnsplitNames(t *testing.T) {
	file := csvWithRows("氏名,フリガナ,携帯,部署,組織長,上長,退職日", "林花子,はやしはなこ,-,a;b,;○,2,", "森 一,,090-1,,,,2020/1/31")
	assertContains(t, staffErrorText(file, Options{}), "family name")
	staff := mustReadStaff(t, file, Options{KeepUnsplitNames: true})
	assertEqual(t, staff.Details, map[string]Details{
		"1": {
			Row: 2, UnsplitName: "林花子", UnsplitPhoneticName: "ハヤシハナコ", EmptyFields: []string{"cell_phone", "left_date"},
			// UnsplitPath is the team as the cell gives it. HasManagerFlag is true if a cell says whether the person leads that team.
			MembershipSources: []MembershipSource{{Path: []string{"a"}, UnsplitPath: "a"}, {Path: []string{"b"}, UnsplitPath: "b", HasManagerFlag: true}},
		},
		"2": {Row: 3, EmptyFields: []string{"phonetic_last_name", "phonetic_first_name", "org_units", "is_manager", "manager"}},
	})
}
