package roster

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// outputColumn is a column of a staff file that is being written.
type outputColumn struct {
	header string
	cell   func(*User) string
}

// WriteUsers writes a CSV file that Excel opens, with a key column and the columns of fields, each of which must be in [Fields].
func WriteUsers(w io.Writer, users []User, fields []string) error {
	columns, err := outputColumns(users, fields)
	if err != nil {
		return err
	}
	rows := make([][]string, 1+len(users))
	for _, c := range columns {
		rows[0] = append(rows[0], c.header)
		for i := range users {
			rows[1+i] = append(rows[1+i], c.cell(&users[i]))
		}
	}
	return WriteCSV(w, rows)
}

// WriteTeams writes a CSV file that Excel opens.
func WriteTeams(w io.Writer, teams []Team) error {
	rows := [][]string{{fieldKey, fieldName, fieldParent, fieldDisplayOrder}}
	for _, t := range teams {
		order := ""
		if t.DisplayOrder != 0 {
			order = strconv.Itoa(t.DisplayOrder)
		}
		rows = append(rows, []string{t.Key, t.Name, t.Parent, order})
	}
	return WriteCSV(w, rows)
}

func outputColumns(users []User, fields []string) ([]outputColumn, error) {
	for _, field := range fields {
		if !slices.Contains(Fields, field) {
			return nil, fmt.Errorf("%q is not a field of a staff file", field)
		}
	}
	columns := []outputColumn{{fieldKey, func(u *User) string { return u.Key }}}
	for _, field := range Fields {
		if slices.Contains(fields, field) {
			columns = append(columns, outputColumnsFor(field, users)...)
		}
	}
	return columns, nil
}

func outputColumnsFor(field string, users []User) []outputColumn {
	switch field {
	case fieldAliases:
		return []outputColumn{{field, func(u *User) string { return strings.Join(u.AliasEmails, ";") }}}
	case fieldTeams:
		return []outputColumn{{field, joinPerMembership(func(m Membership) string { return m.Key })}}
	case fieldPosition:
		return []outputColumn{{field, joinPerMembership(func(m Membership) string { return m.Position })}}
	case fieldIsManager:
		return []outputColumn{{field, joinPerMembership(func(m Membership) string { return strconv.FormatBool(m.IsManager) })}}
	case fieldMessenger:
		return []outputColumn{
			{fieldMessengerProtocol, func(u *User) string { return u.Messenger.Protocol }},
			{fieldMessengerCustomProtocol, func(u *User) string { return u.Messenger.CustomProtocol }},
			{fieldMessengerID, func(u *User) string { return u.Messenger.ID }},
		}
	case fieldCustomProperties:
		names := map[string]string{}
		for i := range users {
			maps.Copy(names, users[i].CustomProperties)
		}
		var columns []outputColumn
		for _, name := range slices.Sorted(maps.Keys(names)) {
			columns = append(columns, outputColumn{customPropertyPrefix + name, func(u *User) string { return u.CustomProperties[name] }})
		}
		return columns
	default:
		text := stringAccessors[field]
		return []outputColumn{{field, func(u *User) string { return *text(u) }}}
	}
}

// joinPerMembership returns a function that lists one part of each of a user's memberships, separated by semicolons.
func joinPerMembership(part func(Membership) string) func(*User) string {
	return func(u *User) string {
		parts := make([]string, len(u.OrgUnits))
		for i, m := range u.OrgUnits {
			parts[i] = part(m)
		}
		return strings.TrimRight(strings.Join(parts, ";"), ";")
	}
}

// WriteCSV writes rows as UTF-8 that Excel opens, and in which it runs no cell as a formula.
// It is used in place of encoding/csv, which rewrites the line breaks inside a cell, and does not quote
// the semicolons and tabs at which some editions of Excel split.
func WriteCSV(w io.Writer, rows [][]string) error {
	var out bytes.Buffer
	out.WriteString("\ufeff")
	for _, row := range rows {
		for i, cell := range row {
			if i > 0 {
				out.WriteByte(',')
			}
			if cell = escapeCell(cell); strings.ContainsAny(cell, "\",;\t\r\n") {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			out.WriteString(cell)
		}
		out.WriteString("\r\n")
	}
	_, err := out.WriteTo(w)
	return err
}

// Excel keeps short whole numbers as they are, and rewrites what else looks like a number, a date or a time.
var (
	numberLike  = regexp.MustCompile(`^\d[\d.,]*([eE][+-]?\d+|%)?$|^\d{1,4}([-/:]\d{1,2}){1,2}$`)
	keptByExcel = regexp.MustCompile(`^(0|[1-9]\d{0,10}|\d{4}-\d\d-\d\d)$`)
)

// escapeCell puts an apostrophe before a cell that a spreadsheet would run or alter.
func escapeCell(cell string) string {
	if startsWithAny(cell, formulaStarts) || hasEscapingApostrophe(cell) || numberLike.MatchString(cell) && !keptByExcel.MatchString(cell) {
		return "'" + cell
	}
	return cell
}

// formulaStarts has the full-width equals sign too, which a Japanese spreadsheet may take for the plain one.
const formulaStarts = "=＝+-@\t\r"

func startsWithAny(text, characters string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return text != "" && strings.ContainsRune(characters, first)
}

// hasEscapingApostrophe reports whether a cell starts with an apostrophe that escapeCell could have added.
func hasEscapingApostrophe(cell string) bool {
	return len(cell) > 1 && cell[0] == '\'' && startsWithAny(cell[1:], formulaStarts+"'0123456789")
}
