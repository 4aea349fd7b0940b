package roster

import (
	"strings"
	"testing"
)

// csvWithRows adds columns A and B: a key that counts from 1, and an address. So "1 2" means that the people of the first two rows are current staff.
// In a test's name, to stop is to refuse the file with an error.

func TestARehireIsCurrent(t *testing.T) {
	staff := mustReadStaff(t, csvWithRows("Hire date,Termination date", "2025-01-06,2020-08-31", "2015-01-05,2020-08-31", "2020-08-31,2020-08-31", "9999-12-31,2020-08-31"), Options{})
	assertEqual(t, userKeys(staff.Users), []string{"1"})
	assertEqual(t, staff.Users[0].LeftDate, "")
	assertContains(t, warningText(staff), `row 2, column D "Termination date"`, "rehired")
	assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows("입사일,퇴사일,재입사일", "2010-01-04,2015-06-30,2022-03-02", "2010-01-04,2024-06-30,2022-03-02"), Options{}), "1")
	assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows("入社日,退職日,在籍状況", "2025/1/6,2020/8/31,退職", "2025/1/6,,在籍"), Options{}), "2")
}

func TestAPlaceholderIsNoLeavingDate(t *testing.T) {
	cells := strings.Split("1900-01-01|1900/1/0|19000101|1/1/1900|1899-12-30|12/30/1899|0001-01-01|0001-01-01T00:00:00|1753-01-01 00:00:00|1970-01-01|1901/1/1|"+
		"9999-12-31|99999999|9999/99/99|2999/12/31|2099-12-31|0|00000000|0000-00-00 00:00:00|N/A|なし|재직중", "|")
	users := mustReadStaff(t, csvWithColumn("退職日", cells...), Options{}).Users
	assertEqual(t, len(users), len(cells))
	for i, u := range users {
		if u.LeftDate != "" {
			t.Errorf("%q is read as %s", cells[i], u.LeftDate)
		}
	}
	assertEqual(t, mustReadStaff(t, csvWithColumn("生年月日", "1970-01-01"), Options{}).Users[0].Birthday, "1970-01-01")
	assertContains(t, staffErrorText(csvWithColumn("退職日", "退職"), Options{}), "not a date")
}

func TestEveryStatusColumnIsRead(t *testing.T) {
	for _, file := range []string{
		csvWithRows("Employment status,Status", "Part-Time,Active", "Part-Time,Terminated"),
		csvWithRows("雇用状況,状態", "契約社員,在職", "正社員,退職"),
		csvWithRows("재직상태,고용상태", "재직,정규직", "퇴직,정규직"),
		csvWithRows("Employee status,Active", "Intern,Y", "Intern,N"),
		csvWithRows("在籍状況,ステータス", "在籍,承認済", "退職,申請中"),
	} {
		assertEqual(t, mustReadCurrentStaffKeys(t, file, Options{}), "1")
	}
	assertContains(t, staffErrorText(csvWithRows("在籍状況,Status", "在籍,Inactive"), Options{}), `column D "Status"`, `contradicts column C "在籍状況"`)
	assertContains(t, staffErrorText(csvWithRows("Employment status,Status", "Full-Time,A", "Full-Time,T"), Options{}), `value "T"`, "status_values")
	assertContains(t, staffErrorText(csvWithRows("区分,Status", "在籍,Terminated"), Options{Columns: map[string]string{"区分": "status"}}), "contradicts")
}

func TestStatusWords(t *testing.T) {
	for header, cells := range map[string][]string{
		"퇴직여부": {"무", "유"}, "状態": {"退職（予定）", "退職"}, "재직 여부": {"O", "X"}, "在籍フラグ ※必須": {"1.0", "0.0"}, "現職": {"○", "×"},
		"在籍区分": {"1:在籍", "9:退職"}, "就労状態": {"休職（育児）", "退職（自己都合）"}, "Worker status": {"Active - Full Time", "Terminated - Voluntary"},
	} {
		assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows(header, cells...), Options{}), "1")
	}
	for _, cell := range []string{"退職（手続中）", "Terminated (pending)", "Active (resigned)", "Suspended", "無効", "Not active"} {
		assertContains(t, staffErrorText(csvWithRows("Status", "Active", cell), Options{}), "row 3", "status_values")
	}
	assertEqual(t, strings.Count(staffErrorText(csvWithRows("Status", "7", "7", "8"), Options{}), "does not say"), 2)
	assertContains(t, staffErrorText(csvWithRows("Terminated", "", "x"), Options{}), "status_values")
}

func TestAnEmptyCellAmongMarksOfEmploymentStops(t *testing.T) {
	for header, mark := range map[string]string{"在職": "●", "Active": "Y", "재직여부": "재직", "Currently employed": "yes"} {
		file := csvWithRows(header, mark, "")
		assertContains(t, staffErrorText(file, Options{}), `row 3, column C "`+header+`"`, "may have left")
		assertEqual(t, mustReadCurrentStaffKeys(t, file, Options{StatusValues: map[string]map[string]string{header: {"": "left"}}}), "1")
	}
	assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows("在職,退職日", "○,", ",2020/1/31"), Options{}), "1")
	assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows("在職", "", "×"), Options{}), "1")
	assertContains(t, warningText(mustReadStaff(t, csvWithRows("Status", "Active", ""), Options{})), "row 3", "the status is empty")
}

func TestAnUnusedColumnThatMaySayWhoHasLeftStops(t *testing.T) {
	for header, cells := range map[string][]string{
		"区分": {"", "退職済"}, "비고": {"", "3월 말 퇴사"}, "Notes": {"", "Resigned in May, call 555-0100"}, "Memo": {"", "left the company"}, "Account": {"ok", "Deactivated"},
		"使用状態": {"1", "0"}, "勤務中": {"○", ""}, "Still employed": {"Y", "N"}, "Standing": {"Active", "Gone"}, "削除フラグ": {"", "*"}, "사원상태": {"A", "B"}, "Suspended": {"FALSE", "TRUE"}, "契約終了日": {"2030/3/31", "2021/3/31"}, "退職理由": {"", "転居"}, "現況": {"在職", "その他"}, "": {"", "退職"},
	} {
		file := csvWithRows(header+",Location", cells[0]+",a", `"`+cells[1]+`",a`)
		message := staffErrorText(file, Options{})
		assertContains(t, message, "column C", "may say that the person has left")
		assertOmits(t, message, "555-0100")
		if header != "" {
			assertEqual(t, mustReadCurrentStaffKeys(t, file, Options{Columns: map[string]string{header: "ignore"}}), "1 2")
		}
	}
}

func TestOrdinaryUnusedColumnsDoNotStop(t *testing.T) {
	for header, cell := range map[string]string{
		"備考": "退職金制度の対象", "メモ": "定年退職後再雇用", "비고": "퇴직연금 가입", "Notes": "Desk on the left side", "Marital status": "Married",
		"配偶者の職業": "退職", "前職退職日": "2015/3/31", "契約終了日": "2030/3/31", "勤務状況": "在宅勤務", "2FA": "Disabled", "Suspended": "FALSE", "休職区分": "育児", "Backup address": "retired@example.net",
	} {
		assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows(header, cell, ""), Options{}), "1 2")
	}
	assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows("退職日,退職理由,備考", ",,", "2020/1/31,転居,円満退職"), Options{}), "1")
	assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows("퇴사일,퇴직구분", ",", "2020-01-31,개인사정"), Options{}), "1")
	assertEqual(t, mustReadCurrentStaffKeys(t, ",,退職,\n"+csvWithRows("退職日,退職理由", ","), Options{}), "1")
}

func TestATeamOrTypeThatSaysLeaversStops(t *testing.T) {
	for header, cell := range map[string]string{"所属": "退職者", "고용형태": "퇴사", "Org Unit Path": "/Former Employees"} {
		file := csvWithRows(header, "a", cell)
		assertContains(t, staffErrorText(file, Options{}), "row 3", "may say that the person has left")
		assertEqual(t, mustReadCurrentStaffKeys(t, file, Options{StatusValues: map[string]map[string]string{header: {cell: "left"}}}), "1")
		assertEqual(t, mustReadCurrentStaffKeys(t, file, Options{StatusValues: map[string]map[string]string{header: {cell: "employed"}}}), "1 2")
	}
	assertEqual(t, mustReadCurrentStaffKeys(t, csvWithRows("部署", "退職給付課", "Retirement Services"), Options{}), "1 2")
}

func TestPeopleBelowAHeadingOfLeaversStop(t *testing.T) {
	const headerAndFirstRow, secondRow = "No,社員番号,メール,退職日\n1,1,a@x.jp,\n", "\n2,2,b@x.jp,"
	for _, heading := range []string{"■ 退職者", ",퇴사자 명단", "Former employees,(1 person)", "以下、2025年度に退職された方", "＜退職者＞\n【営業部】", "【退職者】,2025年度", "※以下は退職した社員です", "Leavers,Leavers,Leavers"} {
		assertContains(t, staffErrorText(headerAndFirstRow+heading+secondRow, Options{}), "row 3: the heading", "have left")
		assertEqual(t, mustReadCurrentStaffKeys(t, headerAndFirstRow+heading+secondRow+"2025/6/30", Options{}), "1")
	}
	assertContains(t, staffErrorText("退職者名簿\n"+headerAndFirstRow, Options{}), `the title "退職者名簿"`)
	assertContains(t, staffErrorText(testWorkbook{sheets: []testSheet{{`name="퇴사자"`, xmlRow("email") + xmlRow("a@x.jp")}}}.xlsx(), Options{}), "the sheet's name")
	assertContains(t, staffErrorText("社員番号,メール\n1,a@x.jp\n※灰色の行は退職者です", Options{}), "row 3: the note", "no column says who")
	for _, title := range []string{"社員一覧（退職者を除く）", "社員一覧（退職者を含む）", "在籍者,1\n退職者,0"} {
		assertEqual(t, mustReadCurrentStaffKeys(t, title+"\n"+headerAndFirstRow, Options{}), "1")
	}
	staff := mustReadStaff(t, headerAndFirstRow+"【休職者】"+secondRow+"\n【在籍者】\n3,3,c@x.jp,", Options{})
	assertEqual(t, []bool{staff.Details["1"].OnLeave, staff.Details["2"].OnLeave, staff.Details["3"].OnLeave}, []bool{false, true, false})
}

func TestStatusValuesMapsAColumnsOwnCodes(t *testing.T) {
	file := csvWithRows("人事区分,退職フラグ", "1,0", "２,0", "9,1", "在籍,")
	statusValues := func(header string, codes map[string]string) Options {
		return Options{StatusValues: map[string]map[string]string{header: codes}}
	}
	staff := mustReadStaff(t, file, statusValues("人事区分", map[string]string{"1": "employed", "2": "on_leave", "9": "left"}))
	assertEqual(t, userKeys(staff.Former), []string{"3"})
	assertEqual(t, []bool{staff.Details["1"].OnLeave, staff.Details["2"].OnLeave}, []bool{false, true})
	assertEqual(t, staff.Warnings, nil)
	assertContains(t, staffErrorText(file, statusValues("人事区分", map[string]string{"1": "employed"})), `value "9"`)
	assertContains(t, staffErrorText(file, statusValues("人事区分", map[string]string{"1": "gone"})), "not employed, on_leave or left")
	assertContains(t, staffErrorText(file, statusValues("人事区分", map[string]string{"a": "left", "A": "employed"})), "two meanings")
	assertContains(t, staffErrorText(file, statusValues("区分", map[string]string{"1": "left"})), "no such header")
}

func TestWhoIsOnLeave(t *testing.T) {
	details := mustReadStaff(t, csvWithRows("재직상태,휴직여부", "재직,N", "육아휴직,", "재직,Y"), Options{}).Details
	assertEqual(t, []bool{details["1"].OnLeave, details["2"].OnLeave, details["3"].OnLeave}, []bool{false, true, true})
}

func TestEveryWordForLeavingIsFoundInAText(t *testing.T) {
	for _, word := range leavingWords {
		assertEqual(t, leavingWordIn("3/31 "+word+"。"), word)
	}
	for word := range latinLeavingWords {
		assertEqual(t, leavingWordIn("3/31 "+strings.ToUpper(word)+"."), word)
	}
}
