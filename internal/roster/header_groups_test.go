package roster

import "testing"

// A group header stands in the row above several headers, as "Emergency contact" or 配偶者 (spouse) does above "Name" and "Phone".
func TestAnotherPersonsColumnsAreNotTheMembers(t *testing.T) {
	const cells = "\n7,a@x.jp,Ann Lee,090-1,1990/1/2"
	for _, headers := range []string{
		",,Emergency contact,,Spouse\nEmployee ID,Email,Name,Phone,Date of birth",
		"기본정보,,비상연락처,,배우자\n사번,이메일,성명,휴대폰,생년월일",
		"名簿\n社員番号,メール,ご家族,,\n,,氏名,電話番号,生年月日",
		"本人,,その他,その他,その他\n社員番号,メール,氏名,電話番号,生年月日",
		",,家族,,\n社外秘\n人事部作成\n社員番号,メール,氏名,電話番号,生年月日",
		",,扶養家族,,\n,,1人目,,\n社員番号,メール,氏名,電話番号,生年月日",
	} {
		staff := mustReadStaff(t, headers+cells, Options{})
		assertEqual(t, staff.Users, []User{{Key: "7", EmployeeNumber: "7", Email: "a@x.jp"}})
		assertContains(t, warningText(staff), "3 columns are not used")
	}
	assertEqual(t, mustReadStaff(t, ",,連絡先2,\n社員番号,メール,続柄,電話\n7,a@x.jp,父,090-1", Options{}).Users[0].Telephone, "")
	assertEqual(t, mustReadStaff(t, csvWithRows("Emergency contact,Relationship,Phone", "Bo,Son,555-0100"), Options{}).Users[0].Telephone, "")
}

func TestTheMembersOwnColumnsStayTheirs(t *testing.T) {
	want := []User{{Key: "7", EmployeeNumber: "7", Email: "a@x.jp", Telephone: "03-1", HiredDate: "2020-04-01"}}
	for _, file := range []string{
		"緊急連絡網\n社員番号,メール,電話,入社日\n7,a@x.jp,03-1,2020/4/1",
		"社員名簿,,2027年4月1日現在,\n社員番号,メール,電話,入社日\n7,a@x.jp,03-1,2020/4/1",
		"名簿,,緊急時は 090-1111-2222 へ\n社員番号,メール,電話,入社日\n7,a@x.jp,03-1,2020/4/1",
		"名簿,承認者,山田\n社員番号,メール,電話,入社日\n7,a@x.jp,03-1,2020/4/1",
		"本人,,連絡先,緊急連絡先,\n社員番号,メール,電話,電話,入社日\n7,a@x.jp,03-1,090-2,2020/4/1",
		"社員番号,連絡先,,入社日\n,メール,電話,\n7,a@x.jp,03-1,2020/4/1",
	} {
		assertEqual(t, mustReadStaff(t, file, Options{}).Users, want)
	}
}

func TestAMergedGroupHeaderEndsWithItsCell(t *testing.T) {
	file := oneSheetWorkbook(xmlRow("", "配偶者") + xmlRow("メール", "氏名", "生年月日", "携帯") + xmlRow("a@x.jp", "林 花", "1990/1/2", "090-1") +
		`<mergeCells><mergeCell ref="B1:C1"/></mergeCells>`).xlsx()
	assertEqual(t, mustReadStaff(t, file, Options{}).Users, []User{{Key: "a@x.jp", Email: "a@x.jp", CellPhone: "090-1"}})
	assertEqual(t, mustReadStaff(t, file, Options{Columns: map[string]string{"配偶者 氏名": "task"}}).Users[0].Task, "林 花")
}

func TestAManagersGroupNamesTheManager(t *testing.T) {
	users := mustReadStaff(t, ",,,上長,\n社員番号,メール,氏名,社員番号,携帯\n1,a@x.jp,林 一,,\n2,b@x.jp,森 二,1,090-1", Options{}).Users
	assertEqual(t, []string{users[1].Manager, users[1].CellPhone}, []string{"1", ""})
}
