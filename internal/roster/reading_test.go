package roster

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// testNow is 00:30 on 1 April 2027 in UTC+9.
var testNow = time.Date(2027, 3, 31, 15, 30, 0, 0, time.UTC)

func mustReadStaff(t *testing.T, file string, options Options) Staff {
	t.Helper()
	options.Now = testNow
	staff, err := ReadUsers("staff.csv", []byte(file), options)
	if err != nil {
		t.Fatal(err)
	}
	return staff
}

func staffErrorText(file string, options Options) string {
	options.Now = testNow
	_, err := ReadUsers("staff.csv", []byte(file), options)
	return fmt.Sprint(err)
}

func assertEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func assertContains(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from:\n%s", phrase, text)
		}
	}
}

func warningText(staff Staff) string { return strings.Join(staff.Warnings, "\n") }

// csvWithColumn returns a file with a person for each cell.
func csvWithColumn(header string, cells ...string) string {
	var file strings.Builder
	w := csv.NewWriter(&file)
	_ = w.Write([]string{"key", "email", header})
	for i, cell := range cells {
		_ = w.Write([]string{fmt.Sprint("k", i), fmt.Sprintf("k%d@example.com", i), cell})
	}
	w.Flush()
	return file.String()
}

func assertOmits(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(text, phrase) {
			t.Errorf("%q is in:\n%s", phrase, text)
		}
	}
}

// csvWithRows returns a file with a numbered person for each row of cells. The headers and each row are separated by commas.
func csvWithRows(headers string, rows ...string) string {
	file := "Employee ID,Email," + headers + "\n"
	for i, cells := range rows {
		file += fmt.Sprintf("%d,p%[1]d@example.com,%s\n", i+1, cells)
	}
	return file
}

// mustReadCurrentStaffKeys returns the keys of the people who have not left, separated by spaces.
func mustReadCurrentStaffKeys(t *testing.T, file string, options Options) string {
	t.Helper()
	return strings.Join(userKeys(mustReadStaff(t, file, options).Users), " ")
}
