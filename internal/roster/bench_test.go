package roster

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"
)

// BenchmarkContrivedFiles measures files that are within the limits on size, and as costly as such a file can be.
func BenchmarkContrivedFiles(b *testing.B) {
	staffRows := xmlRow("email") + xmlRow("a@example.com")
	for name, build := range map[string]func() string{
		"40 million styles": func() string {
			workbook := oneSheetWorkbook(staffRows)
			workbook.styles = "<styleSheet><cellXfs>" + strings.Repeat("<xf/>", 40_000_000) + "</cellXfs></styleSheet>"
			return workbook.xlsx()
		},
		"50 million empty cells": func() string {
			return oneSheetWorkbook(staffRows + strings.Repeat("<row>"+strings.Repeat("<c/>", 1000)+"</row>", 50_000)).xlsx()
		},
		"1000 long columns without headers": func() string {
			return strings.Repeat(strings.Repeat(strings.Repeat("ｱb", 72)+",", 999)+"x\n", 200)
		},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			data := []byte(build())
			for b.Loop() {
				if _, err := ReadUsers("staff", data, Options{}); err == nil {
					b.Fatal("the file is not refused")
				}
			}
		})
	}
}

// BenchmarkUnusedColumns measures a file whose columns are mostly unused, and so are searched for words that say that a person has left the company.
func BenchmarkUnusedColumns(b *testing.B) {
	var text strings.Builder
	text.WriteString("Employee ID,Name,Email,Department,Status,住所,備考,Badge,Floor,Cost center,Last sign in,Storage,Recovery,Gender,2sv\n")
	for i := range 50_000 {
		fmt.Fprintf(&text, "%d,Ann Lee,u%[1]d@example.com,Team %d,Active,東京都港区みなと%[1]d丁目,Desk %[1]d by the window,B%[1]d,%[3]d,CC-%[2]d,2026/01/02 10:%02[3]d:00,0.%[1]dGB,r%[1]d@example.net,F,False\n", i, i%500, i%40)
	}
	data := []byte(text.String())
	for b.Loop() {
		if _, err := ReadUsers("staff", data, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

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
			cells[j] = fmt.Sprintf(`<c r="%s%d" t="s"><v>%d</v></c>`, columnLetters(j), i+1, indexes[cell])
		}
		sheet.WriteString(xmlRow(cells...))
	}
	workbook := oneSheetWorkbook(sheet.String())
	workbook.sharedStrings = shared.String()
	for _, format := range [][2]string{{"utf-8", text.String()}, {"cp932", mustEncode(b, japanese.ShiftJIS, text.String())}, {"xlsx", workbook.xlsx()}} {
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
