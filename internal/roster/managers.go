package roster

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// peopleIndex finds people by the matchKey of their key, employee number, external key, address or full name.
type peopleIndex map[string][]*person

// matchKey removes what may differ between two spellings of a code, an address or a name: case, width, spaces and commas.
func matchKey(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == ',' {
			return -1
		}
		return unicode.ToLower(r)
	}, toHalfWidth(norm.NFC.String(text)))
}

func indexPeople(people []*person) peopleIndex {
	index := make(peopleIndex, 4*len(people))
	for _, p := range people {
		for _, text := range []string{p.Key, p.EmployeeNumber, p.ExternalKey, p.Email, p.LastName + p.FirstName, p.FirstName + p.LastName} {
			// Two matches are enough to show that a cell is ambiguous.
			if key := matchKey(text); key != "" && len(index[key]) < 2 && !slices.Contains(index[key], p) {
				index[key] = append(index[key], p)
			}
		}
	}
	return index
}

// resolveManagers replaces each person's manager cell, which may be a number, an address or a name, with the key of a current employee.
func (s *staffReader) resolveManagers(people []*person) {
	if s.columnOf(fieldManager) == nil {
		return
	}
	// Build the indexes lazily: a file that names every manager by key needs neither.
	current := sync.OnceValue(func() peopleIndex { return indexPeople(slices.DeleteFunc(slices.Clone(people), s.hasLeft)) })
	former := sync.OnceValue(func() peopleIndex {
		return indexPeople(slices.DeleteFunc(slices.Clone(people), func(p *person) bool { return !s.hasLeft(p) }))
	})
	byKey := make(map[string]*person, len(people))
	for _, p := range people {
		byKey[p.Key] = p
	}
	find := func(index peopleIndex, cell string) []*person {
		if found := index[matchKey(trimZeroDecimals(cell))]; found != nil { // An export may write the number 12 as 12.0.
			return found
		}
		// Try the cell as an address, cleaned up as a cell of the email column would be.
		email, _ := s.parsers[fieldEmail](cell)
		return index[matchKey(email)]
	}
	for _, p := range people {
		cell := p.Manager
		if p.Manager = ""; cell == "" {
			continue
		}
		var found, leavers []*person
		// An exact key wins over other matches. The exception is an external key in a file that also has employee numbers,
		// since one person's external key may be another's number.
		if keyed := byKey[cell]; keyed != nil && (s.keyColumn.field != fieldExternalKey || !s.hasColumnFor(fieldEmployeeNumber)) {
			if found, leavers = []*person{keyed}, nil; s.hasLeft(keyed) {
				found, leavers = leavers, found
			}
		} else if found = find(current(), cell); found == nil {
			leavers = find(former(), cell)
		}
		switch {
		case len(found) == 1:
			p.Manager = found[0].Key
		case s.hasLeft(p) || isEmptyOrDashes(cell):
		case len(found) > 1:
			s.fail(p.managerLocation, "the manager of %s is ambiguous: rows %d and %d both match. Write the manager's key or address", quote(p.Key), found[0].firstRow.number, found[1].firstRow.number)
		case len(leavers) > 0:
			s.warn(p.managerLocation, "the manager has left (row %d), so %s has none", leavers[0].firstRow.number, quote(p.Key))
		default:
			s.fail(p.managerLocation, "the manager of %s is not the key, employee number, external key, address or full name of anyone in the file", quote(p.Key))
		}
	}
}
