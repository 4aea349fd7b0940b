package roster

import (
	"slices"
	"strings"
	"testing"
)

func TestSpellingsOfAValue(t *testing.T) {
	for _, c := range []struct{ field, want, cells string }{
		{"hired_date", "2019-05-01", "2019-05-01|2019/5/1|20190501|20190501.0|2019.5.1|2019. 5. 1.|2019년 5월 1일|２０１９年５月１日（水）|令和元年5月1日|令和 1年 5月 1日|" +
			"R1.5.1|r01/05/01|R010501|㋿元年5月1日|May 1, 2019|1 May 2019|01-May-2019|Wednesday, May 1st, 2019|2019-May-01|43586|2019/5/1 0:00|" +
			"2019-05-01T00:00:00Z|2019-05-01 오전 12:00:00|2019-05-01 12:00:00 AM|'2019-05-01"},
		{"birthday", "1989-01-07", "昭和64年1月7日|S64.1.7|㍼64年1月7日"},
		{"hired_date", "2019-04-01", "H31/4/1|平成31年4月1日"},
		{"hired_date", "2020-03-03", "3/3/2020"},
		{"hired_date", "", "-|―|0000-00-00| "},
		{"activation_date", "2030-04-01T09:00:00+09:00", "2030-04-01T09:00:00+09:00|2030/4/1 9:00|2030-04-01 09:00:00+0900"},
		{"activation_date", "2030-04-01T00:00:00Z", "2030-04-01T00:00:00Z"},
		{"phonetic_last_name", "ヤマザキ", "ﾔﾏｻﾞｷ|やまざき|やまさ゛き|ヤマザキ"},
		{"phonetic_first_name", "ポール", "ﾎﾟｰﾙ|ﾎﾟ-ﾙ|ぽーる"},
		{"cell_phone", "090-1234-5678", "090 1234 5678|０９０ー１２３４−５６７８|090‐1234–5678|090 - 1234　5678|090.1234.5678|\u202a090-1234-5678\u202c"},
		{"cell_phone", "+81-90-1", "'+81 90 1|＋８１－９０－１"},
		{"employee_number", "0012", `0012|００１２|'0012|="0012"|0012.0`},
		{"private_email", "a-b@example.net", "A-B@Example.net|ａーｂ＠ｅｘａｍｐｌｅ．ｎｅｔ|mailto:a-b@example.net"},
		{"locale", "ko_KR", "Korean|韓国語|한국어|ko-kr"},
		{"last_name", "Ｔ㈱ｶ", "Ｔ㈱ｶ"},
		{"last_name", "'t Hooft", "'t Hooft|''t Hooft"},
		{"task", "=1+1", "'=1+1|=1+1"},
	} {
		cells := strings.Split(c.cells, "|")
		users := mustReadStaff(t, csvWithColumn(c.field, cells...), Options{}).Users
		assertEqual(t, len(users), len(cells))
		for i := range users {
			if got := *TextFieldAccessor(c.field)(&users[i]); got != c.want {
				t.Errorf("%s %q is read as %q, not %q", c.field, cells[i], got, c.want)
			}
		}
	}
}

func TestValuesThatAreRefused(t *testing.T) {
	for _, c := range []struct{ header, reason, cells string }{
		{"入社日", "not a date", "21/4/1|1-Apr-21|2021/4|210401|2021|未定"},
		{"入社日", "no such day", "2021/2/30|20211301|令和元年4月30日|平成31年5月1日|R0.5.1"},
		{"入社日", "ambiguous", "1/2/2021"},
		{"入社日", "time zone", "2021-03-31T15:00:00Z"},
		{"氏名", "family name", "山田太郎|山田 太 郎|Mary Jane Watson|Cher|황보라|남궁|김박민수|ジョン・スミス|Smith, Jr."},
		{"社員番号", "scientific", "1.23457E+11|1E+15"},
		{"姓", "error", "#N/A|#REF!|#####"},
		{"言語", "not a language", "French|中国語"},
		{"在籍状況", "has left", "保留|1"},
	} {
		for cell := range strings.SplitSeq(c.cells, "|") {
			assertContains(t, staffErrorText(csvWithColumn(c.header, cell), Options{}), `staff.csv, row 2, column C "`+c.header+`", value "`+cell+`": `, c.reason)
		}
	}
}

func TestPersonalValuesThatAreRefusedAreNotQuoted(t *testing.T) {
	for _, c := range []struct{ header, reason, cells string }{
		{"携帯電話", "scientific", "8.19012E+11"},
		{"電話", "not a phone number", "内線12|none"},
		{"個人メール", "not one mail address", "taro|a@b.jp; c@d.jp"},
		{"生年月日", "no such day", "1985/2/30"},
	} {
		for cell := range strings.SplitSeq(c.cells, "|") {
			message := staffErrorText(csvWithColumn(c.header, cell), Options{})
			if assertContains(t, message, `staff.csv, row 2, column C "`+c.header+`": `, c.reason); strings.Contains(message, cell) {
				t.Errorf("%q is quoted in %s", cell, message)
			}
		}
	}
	message := staffErrorText("社員番号,メール,姓,電話\n1,a@x.jp,林,03-1111\n1,a@x.jp,林,03-2222\n", Options{})
	if assertContains(t, message, "has another value"); strings.Contains(message, "03-") {
		t.Errorf("a number is quoted in %s", message)
	}
}

func TestAColumnShowsWhetherTheDayOrTheMonthIsFirst(t *testing.T) {
	assertEqual(t, mustReadStaff(t, csvWithColumn("Hire date", "1/2/2021", "25/12/2020"), Options{}).Users[0].HiredDate, "2021-02-01")
	assertEqual(t, mustReadStaff(t, csvWithColumn("Hire date", "1/2/2021", "12/25/2020"), Options{}).Users[0].HiredDate, "2021-01-02")
	assertContains(t, staffErrorText(csvWithColumn("Hire date", "25/12/2020", "12/25/2020"), Options{}), "row 2", "row 3", "the day first")
}

func TestAFullNameIsSplit(t *testing.T) {
	for full, want := range map[string][]string{
		"山田　太郎": {"山田", "太郎"}, "김민준": {"김", "민준"}, "남궁민": {"남궁", "민"}, "선우지은": {"선우", "지은"}, "김 민준": {"김", "민준"},
		"김솔": {"김", "솔"}, "박하늘별": {"박", "하늘별"}, "John Smith": {"Smith", "John"}, "Watson, Mary Jane": {"Watson", "Mary Jane"},
		"YAMADA Taro": {"YAMADA", "Taro"}, "Jan van der Berg": {"van der Berg", "Jan"}, "John F. Kennedy": {"Kennedy", "John F."},
	} {
		staff := mustReadStaff(t, csvWithColumn("Name", full), Options{})
		assertEqual(t, []string{staff.Users[0].LastName, staff.Users[0].FirstName}, want)
		assertEqual(t, staff.Fields, []string{"email", "last_name", "first_name"})
	}
	assertContains(t, staffErrorText(csvWithColumn("이름", "민준", "서연"), Options{}), "seems to hold given names")
}

func TestSpellingsOfAHeader(t *testing.T) {
	for field, headers := range map[string]string{
		"employee_number":    "社員 番号|【必須】社員番号|社員番号※|*Employee ID|ＥＭＰＬＯＹＥＥ　ＮＯ．|사번(필수)|従業員コード ※半角のみ",
		"phonetic_last_name": "姓カナ|カナ(姓)|姓（ﾌﾘｶﾞﾅ）|セイ",
		"last_name":          "姓 (Last name)|SURNAME|성",
		"hired_date":         "入社年月日(YYYY/MM/DD)|입사일자|Date of Hire",
		"cell_phone":         "携帯番号/番号|電話番号（携帯）",
		"private_email":      "メールアドレス(個人)|Personal mail address",
	} {
		for header := range strings.SplitSeq(headers, "|") {
			if got := mustReadStaff(t, csvWithColumn(header, ""), Options{}).Fields; !slices.Equal(got, []string{"email", field}) {
				t.Errorf("%q gives %q, not %s", header, got, field)
			}
		}
	}
	for _, header := range []string{"氏名(英語)", "内線", "Marital status", "退職金"} {
		assertContains(t, warningText(mustReadStaff(t, csvWithColumn(header, "x"), Options{})), `"`+header+`" is not used`)
	}
}

func TestWhatExcelOrTerraformMayAlterGetsAWarning(t *testing.T) {
	staff := mustReadStaff(t, "社員番号,メール,姓,携帯\n0001,a@x.jp,\ufa19田,9012345678\n2,b@x.jp,林,\n", Options{})
	assertEqual(t, staff.Users[0].LastName, "\ufa19田")
	assertContains(t, warningText(staff), "NFC", `row 2, column D "携帯": Excel may have dropped`, `row 3, column A "社員番号", value "2": other rows are padded`)
}

func TestThousandsSeparatorsInACodeAreNotPassedOver(t *testing.T) {
	const headers = "社員番号;メール\n"
	assertContains(t, staffErrorText(headers+"1,204;a@x.jp\n1\u00a0205;b@x.jp", Options{}), "row 2", "row 3", "thousands separators")
	assertContains(t, warningText(mustReadStaff(t, headers+"1.204;a@x.jp", Options{})), "thousands separators")
	assertEqual(t, mustReadCurrentStaffKeys(t, headers+"1,204;a@x.jp", Options{Columns: map[string]string{"社員番号": "employee_number"}}), "1,204")
}
