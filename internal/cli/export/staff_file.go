package export

import (
	"bytes"
	"errors"
	"slices"
	"time"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

func (j *job) writeStaff(k keying, relationName jsonfield.Text) (*sheet, error) {
	s := &sheet{rows: j.rows(k), columns: j.columns()}
	if len(s.rows) == 0 {
		return nil, errors.New("the domain has no member to put in a staff file: use --format hcl")
	}
	setManagers(s.rows, relationName)
	if err := s.settle(); err != nil {
		return nil, err
	}
	// A column owns its field, so an empty one would clear what the tenant hides today and shows tomorrow.
	s.columns = slices.DeleteFunc(s.columns, func(c column) bool {
		var affected []string
		for _, r := range s.rows {
			if slices.Contains(r.unmanaged, c) {
				affected = append(affected, r.Key)
			}
		}
		drop := len(s.filled(c)) == 0 && !slices.Contains(identifying, string(c))
		switch {
		case len(affected) > 0 && drop:
			j.notef("Left out, and unmanaged: the column %s, whose values no cell can hold.", c)
		case len(affected) > 0:
			j.notef("The file cannot carry the %s of %s. It is in unmanaged_fields, in directory.tf.", c, some(affected))
		}
		return drop
	})
	var file bytes.Buffer
	err := roster.WriteUsers(&file, s.users(s.columns), fieldsOf(s.columns))
	j.files[staffFile] = file.Bytes()
	return s, err
}

func (j *job) rows(k keying) []*row {
	var rows []*row
	var respelt, refused []string
	rivals, now := j.rivalManagers(), time.Now()
	for _, u := range j.users {
		r := newRow(u, k.users[u.ID])
		r.UserType = r.keyOf("user_type", k.userTypes, u.UserTypeID.Value)
		r.setPost(j.domain, k)
		r.setCustom(j.properties)
		r.setActivation(now)
		if rivals[u.ID] {
			r.unmanage(fieldIsManager)
		}
		if name := u.Name.Value.LastName.Value + u.Name.Value.FirstName.Value; name != name.Normal() {
			respelt = append(respelt, r.Key)
		}
		rows = append(rows, r)
	}
	if len(respelt) > 0 {
		j.notef("The file has the usual form of the old-form kanji of %s. The tenant keeps the old form.", some(respelt))
	}
	for _, r := range misread(rows, fieldEmail) {
		refused, rows = append(refused, r.Email), slices.DeleteFunc(slices.Clone(rows), func(other *row) bool { return other == r })
	}
	if len(refused) > 0 {
		j.notef("Left out, and unmanaged: members whose login a staff file does not take: %s.", some(refused))
	}
	return rows
}

// columns returns all that the file may have.
func (j *job) columns() []column {
	var columns []column
	for _, field := range roster.Fields {
		if field != fieldCustom && !slices.Contains(j.Include.withheld(), field) {
			columns = append(columns, column(field))
		}
	}
	for _, definition := range j.properties {
		columns = append(columns, column(customPrefix+definition.Name.Value))
	}
	return columns
}

// fieldsNotExported lists the fields that have no column, and are an attribute of a user. The others are in unmanagedFields where a member has a value.
func (s *sheet) fieldsNotExported() expression {
	var names []expression
	for _, field := range roster.Fields {
		if !slices.Contains(s.columns, column(field)) && isAttribute(column(field)) && field != "left_date" {
			names = append(names, quote(field))
		}
	}
	return listOf(names)
}

func isAttribute(c column) bool {
	return c != fieldPosition && c != fieldIsManager && c.field() != fieldCustom
}

// unmanagedFields is the module's input of that name. It also covers a column that may be added later.
func (s *sheet) unmanagedFields() expression {
	var entries []argument
	for _, r := range s.rows {
		var names []expression
		for _, c := range slices.Sorted(slices.Values(r.unmanaged)) {
			if slices.Contains(s.columns, c) || !isAttribute(c) {
				names = append(names, quote(c))
			}
		}
		if len(names) > 0 {
			entries = append(entries, argument{r.Key, listOf(names)})
		}
	}
	return tableOf(entries)
}
