package export

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-lineworks/internal/roster"
)

// sheet is a staff file in the making. The reader decides what a cell can hold, so that none of its rules is repeated here.
type sheet struct {
	rows    []*row
	columns []column
}

// readBack reports whether a file of these users reads without an error, a warning or a lost row.
func readBack(users []roster.User, fields []string) ([]roster.User, bool) {
	var file bytes.Buffer
	if roster.WriteUsers(&file, users, fields) != nil {
		return nil, false
	}
	staff, err := roster.ReadUsers(staffFile, file.Bytes(), roster.Options{})
	return staff.Users, err == nil && len(staff.Warnings) == 0 && len(staff.Users) == len(users)
}

// standIn is a user about whom the reader has nothing to say.
func standIn(i int) roster.User {
	return roster.User{Key: fmt.Sprint("k", i), Email: fmt.Sprintf("k%d@example.com", i), LastName: "A", FirstName: "B"}
}

// misread returns the rows whose cell in one column does not come back the same. It halves a file that is refused.
func misread(rows []*row, c column) []*row {
	if len(rows) == 0 {
		return nil
	}
	fields := append(slices.Clone(identifying), c.field())
	if c == fieldPosition || c == fieldIsManager {
		fields = append(fields, fieldTeams)
	}
	probes := make([]roster.User, len(rows))
	for i, r := range rows {
		plain := standIn(i)
		probes[i] = only(r.User, []column{c})
		probes[i].Key = plain.Key
		for _, field := range identifying {
			if text := roster.Text(field); field != string(c) {
				*text(&probes[i]) = *text(&plain)
			}
		}
	}
	read, ok := readBack(probes, fields)
	switch {
	case ok:
		return differing(rows, read, c)
	case len(rows) == 1:
		return rows
	default:
		return slices.Concat(misread(rows[:len(rows)/2], c), misread(rows[len(rows)/2:], c))
	}
}

func differing(rows []*row, read []roster.User, c column) []*row {
	var found []*row
	for i, r := range rows {
		if !slices.Contains(r.unmanaged, c) && c.value(&r.User) != c.value(&read[i]) {
			found = append(found, r)
		}
	}
	return found
}

func (s *sheet) filled(c column) []*row {
	return slices.DeleteFunc(slices.Clone(s.rows), func(r *row) bool { return c.value(&r.User) == "" })
}

func (s *sheet) users(columns []column) []roster.User {
	users := make([]roster.User, len(s.rows))
	for i, r := range s.rows {
		users[i] = only(r.User, columns)
	}
	return users
}

func (s *sheet) reads(columns []column) ([]roster.User, bool) {
	for _, field := range identifying {
		if !slices.Contains(columns, column(field)) {
			columns = append(slices.Clone(columns), column(field))
		}
	}
	return readBack(s.users(columns), fieldsOf(columns))
}

// settle unmanages cells until the file reads back as it is written.
func (s *sheet) settle() error {
	for _, c := range s.columns {
		// A manager can be read only along with their own row.
		if c != fieldManager && c != fieldEmail {
			unmanageAll(misread(s.filled(c), c), c)
		}
	}
	for {
		for _, r := range s.rows {
			r.keepReadable()
		}
		c, rows := s.obstacle()
		if c == "" {
			return nil
		}
		if len(rows) == 0 || c == fieldEmail {
			return errors.New("the members cannot be written as a staff file that reads back the same: use --format hcl")
		}
		unmanageAll(rows, c)
	}
}

// obstacle returns a column in which the whole file does not read back, and the rows to blame.
func (s *sheet) obstacle() (column, []*row) {
	if read, ok := s.reads(s.columns); ok {
		for _, c := range s.columns {
			if rows := differing(s.rows, read, c); len(rows) > 0 {
				return c, rows
			}
		}
		return "", nil
	}
	for i, c := range s.columns {
		if _, ok := s.reads(s.columns[:i+1]); !ok {
			return c, clashing(s.filled(c), c)
		}
	}
	return fieldEmail, nil
}

// clashing picks the likeliest cause, where cells that read one by one are refused together.
func clashing(rows []*row, c column) []*row {
	counts := map[string]int{}
	for _, r := range rows {
		counts[c.value(&r.User)]++
	}
	for _, suspect := range []func(string) bool{unpadded(maps.Keys(counts)), func(value string) bool { return counts[value] > 1 }} {
		if found := slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return !suspect(c.value(&r.User)) }); len(found) > 0 {
			return found
		}
	}
	return rows
}

func unmanageAll(rows []*row, c column) {
	for _, r := range rows {
		r.unmanage(c)
	}
}

// keepReadable makes up for what unmanaged cells have taken from a row.
func (r *row) keepReadable() {
	// The module would go by the hire date instead.
	if slices.Contains(r.unmanaged, fieldActivation) {
		r.unmanage(fieldHired)
	}
	// A row needs a name. The module ignores this one.
	if r.LastName+r.FirstName == "" {
		r.unmanage(fieldLast)
		r.LastName = "(unmanaged)"
	}
}
