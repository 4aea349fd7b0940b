package roster

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"
)

func BenchmarkReadUsers(b *testing.B) {
	const people = 50_000
	var text, sheet, shared strings.Builder
	indexes := map[string]int{}
	for i := range people + 1 {
		cells := []string{
			fmt.Sprintf("%06d", i), "髙橋", fmt.Sprint("一郎", i), "ﾀｶﾊｼ", "いちろう", fmt.Sprintf("u%d@example.com", i),
			fmt.Sprint("t", i%500), "主任", "2009/4/1", "昭和60年1月2日", fmt.Sprintf("090 1234 %04d", i%10000), fmt.Sprintf("%06d", 1+i/10),
		}
		if i == 0 {
			cells = strings.Fields("社員番号 姓 名 姓カナ 名カナ メールアドレス 部署コード 役職 入社日 生年月日 携帯電話 上長")
		}
		text.WriteString(strings.Join(cells, ",") + "\r\n")
		for j, cell := range cells {
			if _, ok := indexes[cell]; !ok {
				indexes[cell] = len(indexes)
				shared.WriteString("<si><t>" + cell + "</t></si>")
			}
			cells[j] = fmt.Sprintf(`<c r="%s%d" t="s"><v>%d</v></c>`, letters(j), i+1, indexes[cell])
		}
		sheet.WriteString(xmlRow(cells...))
	}
	workbook := oneSheet(sheet.String())
	workbook.strings = shared.String()
	for _, format := range [][2]string{{"utf-8", text.String()}, {"cp932", encoded(b, japanese.ShiftJIS, text.String())}, {"xlsx", workbook.file()}} {
		b.Run(format[0], func(b *testing.B) {
			b.ReportAllocs()
			data := []byte(format[1])
			for b.Loop() {
				if staff, err := ReadUsers("staff", data, Options{}); err != nil || len(staff.Users) != people {
					b.Fatal(len(staff.Users), err)
				}
			}
		})
	}
}
