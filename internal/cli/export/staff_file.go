package export

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// staffSheet is the staff CSV file being built. To learn what a cell can store, it writes the file and parses it again, so that the parser's
// rules are not repeated here. A cell that does not survive is emptied and marked unmanaged: that field is left alone.
type staffSheet struct {
	rows    []*staffRow
	columns []column
}

// roundTripUsers writes the users as CSV and parses them again. It reports whether that gave no error, warning or lost row.
func roundTripUsers(users []roster.User, fields []string) ([]roster.User, bool) {
	var file bytes.Buffer
	if roster.WriteUsers(&file, users, fields) != nil {
		return nil, false
	}
	staff, err := roster.ReadUsers(staffFile, file.Bytes(), roster.Options{})
	return staff.Users, err == nil && len(staff.Warnings) == 0 && len(staff.Users) == len(users)
}

// placeholderUser returns a user that parses without an error or a warning.
func placeholderUser(i int) roster.User {
	return roster.User{Key: fmt.Sprint("k", i), Email: fmt.Sprintf("k%d@example.com", i), LastName: "A", FirstName: "B"}
}

// rowsFailingRoundTrip returns the rows whose cell in c changes when written and parsed. If parsing fails, it bisects to find the rows at fault.
func rowsFailingRoundTrip(rows []*staffRow, c column) []*staffRow {
	if len(rows) == 0 {
		return nil
	}
	fields := append(slices.Clone(requiredFields), c.field())
	if c == fieldPosition || c == fieldIsManager {
		fields = append(fields, fieldTeams)
	}
	samples := make([]roster.User, len(rows))
	for i, r := range rows {
		// The key, email and names come from a placeholder, so that only the cell in c can be at fault.
		plain := placeholderUser(i)
		samples[i] = withoutUnlistedCustomProperties(r.User, []column{c})
		samples[i].Key = plain.Key
		for _, field := range requiredFields {
			if text := roster.TextFieldAccessor(field); field != string(c) {
				*text(&samples[i]) = *text(&plain)
			}
		}
	}
	read, ok := roundTripUsers(samples, fields)
	switch {
	case ok:
		return rowsThatDiffer(rows, read, c)
	case len(rows) == 1:
		return rows
	default:
		return slices.Concat(rowsFailingRoundTrip(rows[:len(rows)/2], c), rowsFailingRoundTrip(rows[len(rows)/2:], c))
	}
}

func rowsThatDiffer(rows []*staffRow, read []roster.User, c column) []*staffRow {
	var found []*staffRow
	for i, r := range rows {
		if !slices.Contains(r.unmanaged, c) && c.comparableValue(&r.User) != c.comparableValue(&read[i]) {
			found = append(found, r)
		}
	}
	return found
}

func (s *staffSheet) rowsWithValue(c column) []*staffRow {
	return slices.DeleteFunc(slices.Clone(s.rows), func(r *staffRow) bool { return c.comparableValue(&r.User) == "" })
}

func (s *staffSheet) users(columns []column) []roster.User {
	users := make([]roster.User, len(s.rows))
	for i, r := range s.rows {
		users[i] = withoutUnlistedCustomProperties(r.User, columns)
	}
	return users
}

func (s *staffSheet) roundTrip(columns []column) ([]roster.User, bool) {
	for _, field := range requiredFields {
		if !slices.Contains(columns, column(field)) {
			columns = append(slices.Clone(columns), column(field))
		}
	}
	return roundTripUsers(s.users(columns), fieldsOf(columns))
}

// markUnreadableCellsUnmanaged marks cells as unmanaged until the file parses to what was written.
func (s *staffSheet) markUnreadableCellsUnmanaged() error {
	for _, c := range s.columns {
		// Skip two columns: a manager cell parses only along with that manager's row, and staffRows has checked the emails.
		if c != fieldManager && c != fieldEmail {
			unmanageAll(rowsFailingRoundTrip(s.rowsWithValue(c), c), c)
		}
	}
	for {
		for _, r := range s.rows {
			r.repairAfterUnmanaging()
		}
		c, rows := s.firstUnreadable()
		if c == "" {
			return nil
		}
		if len(rows) == 0 || c == fieldEmail {
			return errors.New("the members cannot be written as a staff file that reads back the same: use --format hcl")
		}
		unmanageAll(rows, c)
	}
}

// firstUnreadable returns a column in which the whole file does not read back, and the rows to blame.
func (s *staffSheet) firstUnreadable() (column, []*staffRow) {
	if read, ok := s.roundTrip(s.columns); ok {
		for _, c := range s.columns {
			if rows := rowsThatDiffer(s.rows, read, c); len(rows) > 0 {
				return c, rows
			}
		}
		return "", nil
	}
	for i, c := range s.columns {
		if _, ok := s.roundTrip(s.columns[:i+1]); !ok {
			return c, conflictingRows(s.rowsWithValue(c), c)
		}
	}
	// No column is to blame. With no rows, the caller gives up.
	return fieldEmail, nil
}

// conflictingRows guesses the cause when cells parse singly but not together: lost leading zeros, or else duplicates.
func conflictingRows(rows []*staffRow, c column) []*staffRow {
	counts := map[string]int{}
	for _, r := range rows {
		counts[c.comparableValue(&r.User)]++
	}
	for _, suspect := range []func(string) bool{lostLeadingZerosPredicate(maps.Keys(counts)), func(value string) bool { return counts[value] > 1 }} {
		if found := slices.DeleteFunc(slices.Clone(rows), func(r *staffRow) bool { return !suspect(c.comparableValue(&r.User)) }); len(found) > 0 {
			return found
		}
	}
	return rows
}

func unmanageAll(rows []*staffRow, c column) {
	for _, r := range rows {
		r.unmanage(c)
	}
}

// repairAfterUnmanaging repairs a row that emptying its unmanaged cells has made invalid or misleading.
func (r *staffRow) repairAfterUnmanaging() {
	// Without an activation date, the org-chart module, which reads this file, would activate the member on the hire date.
	if slices.Contains(r.unmanaged, fieldActivationDate) {
		r.unmanage(fieldHiredDate)
	}
	// The parser requires a name, so write a placeholder. The module ignores it, since the field is unmanaged.
	// lineworks_directory would not, so its export leaves such a row out.
	if r.LastName+r.FirstName == "" {
		r.unmanage(fieldLastName)
		r.LastName = "(unmanaged)"
	}
}

// newStaffSheet returns a sheet with every column, and a row for each member in allKeys, which maps the IDs of members, teams and so on to
// the text by which a cell names them. relationName is that of the relation that links a member to their manager.
func (j *exportJob) newStaffSheet(allKeys fileKeys, relationName jsonfield.Text) (*staffSheet, error) {
	s := &staffSheet{rows: j.staffRows(allKeys), columns: j.allStaffColumns()}
	if len(s.rows) == 0 {
		return nil, errors.New("the domain has no member to put in a staff file: use --format hcl")
	}
	setManagers(s.rows, relationName)
	return s, s.markUnreadableCellsUnmanaged()
}

func (s *staffSheet) memberKeysWithUnwritableCell(c column) []string {
	var affected []string
	for _, r := range s.rows {
		if slices.Contains(r.unmanaged, c) {
			affected = append(affected, r.Key)
		}
	}
	return affected
}

func (s *staffSheet) memberKeys() keysByID {
	keys := keysByID{}
	for _, r := range s.rows {
		keys[r.apiUser.ID] = r.Key
	}
	return keys
}

func (s *staffSheet) csv() ([]byte, error) {
	var file bytes.Buffer
	err := roster.WriteUsers(&file, s.users(s.columns), fieldsOf(s.columns))
	return file.Bytes(), err
}

// writeStaff adds the staff file for the org-chart module.
func (j *exportJob) writeStaff(allKeys fileKeys, relationName jsonfield.Text) (*staffSheet, error) {
	s, err := j.newStaffSheet(allKeys, relationName)
	if err != nil {
		return nil, err
	}
	// Drop empty columns: the module would clear that field, including values that the tenant hides from the API today.
	s.columns = slices.DeleteFunc(s.columns, func(c column) bool {
		affected := s.memberKeysWithUnwritableCell(c)
		drop := len(s.rowsWithValue(c)) == 0 && !slices.Contains(requiredFields, string(c))
		switch {
		case len(affected) > 0 && drop:
			j.notef("Left out, and unmanaged: the column %s, whose values no cell can hold.", c)
		case len(affected) > 0:
			j.notef("The file cannot carry the %s of %s. It is in unmanaged_fields, in directory.tf.", c, reconcile.FirstFew(affected))
		}
		return drop
	})
	j.outputFiles[staffFile], err = s.csv()
	return s, err
}

func (j *exportJob) staffRows(allKeys fileKeys) []*staffRow {
	var rows []*staffRow
	var normalized, refused []string
	coManagers, now := j.coManagers(), time.Now()
	for _, u := range j.users {
		if allKeys.users[u.ID] == "" {
			continue
		}
		r := newStaffRow(u, allKeys.users[u.ID])
		r.UserType = r.keyOrUnmanage("user_type", allKeys.userTypes, u.UserTypeID.Value)
		r.setOrganization(j.domain, allKeys)
		r.setCustomProperties(j.properties)
		r.setActivation(now)
		if coManagers[u.ID] { // The provider refuses to plan two managers for one team.
			r.unmanage(fieldIsManager)
		}
		if name := u.Name.Value.LastName.Value + u.Name.Value.FirstName.Value; name != name.NFC() {
			normalized = append(normalized, r.Key)
		}
		rows = append(rows, r)
	}
	if len(normalized) > 0 {
		j.notef("The file has the usual form of the old-form kanji of %s. The tenant keeps the old form.", reconcile.FirstFew(normalized))
	}
	for _, r := range rowsFailingRoundTrip(rows, fieldEmail) {
		refused, rows = append(refused, r.Email), slices.DeleteFunc(slices.Clone(rows), func(other *staffRow) bool { return other == r })
	}
	if len(refused) > 0 {
		j.notef("Left out, and unmanaged: members whose login a staff file does not take: %s.", reconcile.FirstFew(refused))
	}
	return rows
}

func (j *exportJob) allStaffColumns() []column {
	var columns []column
	for _, field := range roster.Fields {
		if field != fieldCustomProperties && !slices.Contains(j.Include.excludedAttributes(), field) {
			columns = append(columns, column(field))
		}
	}
	for _, definition := range j.properties {
		columns = append(columns, column(customPropertyPrefix+definition.Name.Value))
	}
	return columns
}

// fieldsNotExported lists the member attributes that have no column; left_date is not an attribute. For parts of attributes, see unmanagedFields.
func (s *staffSheet) fieldsNotExported() expression {
	var names []expression
	for _, field := range roster.Fields {
		if !slices.Contains(s.columns, column(field)) && isWholeAttribute(column(field)) && field != fieldLeftDate {
			names = append(names, quote(field))
		}
	}
	return listOf(names)
}

// isWholeAttribute is false for the columns that are only a part of an attribute: of a team membership, or of the custom properties.
func isWholeAttribute(c column) bool {
	return c != fieldPosition && c != fieldIsManager && c.field() != fieldCustomProperties
}

// unmanagedFields returns the module's unmanaged_fields input: by member key, the fields to leave alone. It includes some
// without a column, in case the user adds one.
func (s *staffSheet) unmanagedFields() expression {
	var entries []argument
	for _, r := range s.rows {
		var names []expression
		for _, c := range slices.Sorted(slices.Values(r.unmanaged)) {
			if slices.Contains(s.columns, c) || !isWholeAttribute(c) {
				names = append(names, quote(c))
			}
		}
		if len(names) > 0 {
			entries = append(entries, argument{r.Key, listOf(names)})
		}
	}
	return multilineObjectOf(entries)
}
