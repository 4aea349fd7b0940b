package roster

import (
	"cmp"
	"slices"
	"time"
)

// ReadUsers reads a staff file. name is used in messages. The error has a line for each problem. With an error, the result has only Columns and Warnings,
// unless Options.KeepFaultyRows is set and every error is about a row below the headers.
func ReadUsers(name string, data []byte, options Options) (Staff, error) {
	r := &report{fileName: name}
	var staff Staff
	var columns []Column
	if t := readTable(data, options, userVocabulary, r); t != nil {
		reader := &staffReader{table: t, today: DateInJapan(cmp.Or(options.Now, time.Now()))}
		staff = reader.readStaff()
		columns = t.describeColumns(reader.keyColumn)
		staff.FaultyRows = r.faultyRowsBelow(t.header.number)
	}
	warnings, err := r.warningsAndError()
	if err != nil && (!options.KeepFaultyRows || staff.FaultyRows == nil) {
		staff = Staff{}
	}
	staff.Columns, staff.Warnings = columns, warnings
	return staff, err
}

func (s *staffReader) readStaff() Staff {
	s.statusColumns = s.findStatusColumns()
	s.resolveUserColumns()
	if !s.hasColumnFor(fieldEmail) {
		return Staff{}
	}
	s.keyColumn = s.findKeyColumn(fieldKey, fieldExternalKey, fieldEmployeeNumber, fieldEmail)
	// If another column gives the keys, a column named as the key counts as unused.
	if s.keyColumn != s.columnByField[fieldKey] {
		delete(s.columnByField, fieldKey)
	}
	s.warnOfUnusedColumns(s.keyColumn)
	s.checkConfiguredHeaders()
	if s.keyColumn == nil {
		return Staff{}
	}
	if s.keyColumn.field == fieldEmail && s.options.KeyColumn == "" {
		s.warn(location{column: s.keyColumn}, "people are keyed by their address, so a new address is a new person. Add a column of employee numbers or external keys, or set `key_column`")
	}
	s.readStatusFromSheetNameAndTopRows()
	s.findDataRows(s.keyColumn)
	s.prepareColumnsAndParsers()
	for _, c := range s.columns {
		if c == s.keyColumn || c == s.columnByField[fieldEmployeeNumber] || c == s.columnByField[fieldExternalKey] {
			s.warnOfLostZeros(c)
			s.checkThousandsSeparators(c)
		}
	}
	people := s.readPeople()
	s.checkCurrentStaff(slices.DeleteFunc(slices.Clone(people), s.hasLeft))
	s.checkIdentities(people)
	s.resolveManagers(people)
	s.assignTeamKeys(people)
	return s.buildStaff(people)
}

func (s *staffReader) buildStaff(people []*person) Staff {
	staff := Staff{Fields: s.userFieldsWithColumn(), Users: make([]User, 0, len(people)), Details: make(map[string]Details, len(people))}
	// The first entry of membershipColumns gives the primary team, and any others give additional teams.
	staff.HasStatus, staff.HasAdditionalTeamColumns = len(s.statusColumns) > 0, len(s.membershipColumns) > 1
	for _, p := range people {
		p.Row, p.OnLeave, p.EmptyFields = p.firstRow.number, p.status == statusOnLeave && !s.hasLeft(p), s.emptyFields(p, staff.Fields)
		staff.Details[p.Key] = p.Details
		if s.hasLeft(p) {
			staff.Former = append(staff.Former, p.User)
		} else {
			staff.Users = append(staff.Users, p.User)
		}
	}
	if len(staff.Users) == 0 && !s.failed() {
		s.warn(location{}, "everyone in the file has left, so it lists no current members")
	}
	return staff
}

// readPeople reads the rows, and joins those that share a key.
func (s *staffReader) readPeople() []*person {
	people := make([]*person, 0, len(s.dataRows))
	byKey := make(map[string]*person, len(s.dataRows))
	for i, r := range s.dataRows {
		p, keyParsed := s.readPerson(r)
		p.rows = slices.Clip(s.dataRows[i : i+1])
		earlier := byKey[p.Key]
		switch {
		case earlier != nil:
			s.mergeRow(earlier, p)
			continue
		case p.Key != "":
			byKey[p.Key] = p
			people = append(people, p)
		case keyParsed && s.hasLeft(p):
			s.warn(s.cellLocation(r, s.keyColumn), "the row is not read: the person has left, and has no key")
		case keyParsed:
			s.fail(s.cellLocation(r, s.keyColumn), "the cell is empty, and this column gives each person's key. Fill it in, or set `key_column`")
		}
		s.readMemberships(p, r)
	}
	return people
}

// mergeRow adds another row with the same key to a person. An empty cell changes nothing, and two values that differ are an error.
func (s *staffReader) mergeRow(p, later *person) {
	r := later.firstRow
	reportConflict := func(c *column, existing string) {
		s.fail(s.cellLocation(r, c), "the same key %s is in row %d, and has %s", quote(p.Key), p.firstRow.number, existing)
	}
	// A later row that repeats the name may be a second period of employment. Refuse to merge it: the old leaving date would remove the rehired person's account.
	combined, agree := combineStatuses(p.status, later.status)
	if !agree || s.hasLeft(p) != s.hasLeft(later) && (p.LeftDate == "" || later.LeftDate == "") && later.LastName+later.FirstName+later.UnsplitName != "" {
		reportConflict(cmp.Or(s.columnByField[fieldStatus], s.columnByField[fieldHasLeft], s.columnByField[fieldLeftDate], s.keyColumn), "another answer to whether they have left")
	}
	p.status, p.RehiredDate, p.rows = combined, max(p.RehiredDate, later.RehiredDate), append(p.rows, r)
	if !mergeIfCompatible(&p.UnsplitName, later.UnsplitName) {
		reportConflict(s.columnByField[fieldFullName], quote(p.UnsplitName))
	}
	p.UnsplitPhoneticName = cmp.Or(p.UnsplitPhoneticName, later.UnsplitPhoneticName)
	if p.Manager == "" {
		p.managerLocation = later.managerLocation
	}
	for _, field := range Fields {
		if text := stringAccessors[field]; text != nil && !mergeIfCompatible(text(&p.User), *text(&later.User)) {
			existing := quote(*text(&p.User))
			if isSensitiveField(field) {
				existing = "another value"
			}
			reportConflict(s.columnOf(field), existing)
		}
	}
	if !mergeIfCompatible(&p.Messenger, later.Messenger) {
		reportConflict(s.columnOf(fieldMessenger), "another account")
	}
	for _, c := range s.customColumns {
		name := c.field[len(customPropertyPrefix):]
		existing := p.CustomProperties[name]
		if !mergeIfCompatible(&existing, later.CustomProperties[name]) {
			reportConflict(c, quote(existing))
		}
		p.CustomProperties[name] = existing
	}
	if p.AliasEmails == nil {
		p.AliasEmails = later.AliasEmails
	} else if later.AliasEmails != nil && !slices.Equal(slices.Sorted(slices.Values(p.AliasEmails)), slices.Sorted(slices.Values(later.AliasEmails))) {
		reportConflict(s.columnByField[fieldAliases], "other aliases")
	}
	before := len(p.OrgUnits)
	if s.readMemberships(p, r); before > 0 && len(p.OrgUnits) > before {
		s.warn(location{row: r.number}, "the row adds a team to the person of row %d. The first row's team is the primary one, so keep these rows in order", p.firstRow.number)
	}
}

// mergeIfCompatible sets *existing to incoming if it is the zero value. It returns false if both are set and differ.
func mergeIfCompatible[V comparable](existing *V, incoming V) bool {
	var zero V
	*existing = cmp.Or(*existing, incoming)
	return incoming == zero || incoming == *existing
}

// checkIdentities checks what needs all of a person's rows: an address, a name, and that no address or external key is shared.
// Leavers are exempt, since their address may be gone or may have passed to someone else.
func (s *staffReader) checkIdentities(people []*person) {
	type uniqueValue struct{ field, value string }
	owners := make(map[uniqueValue]*person, len(people))
	for _, p := range people {
		if s.hasLeft(p) {
			switch {
			case p.status == statusEmployed || p.status == statusOnLeave:
				s.warn(s.cellLocation(p.firstRow, s.columnByField[fieldLeftDate]), "the date has passed, so the person has left, although their status says otherwise")
			case p.wasRehired():
				s.warn(s.cellLocation(p.firstRow, s.columnByField[fieldLeftDate]), "the status says that the person has left, although they were hired after this date")
			case p.LeftDate >= s.today:
				s.warn(s.cellLocation(p.firstRow, s.columnByField[fieldLeftDate]), "the status says that the person has left, although this date has not passed")
			}
			continue
		}
		register := func(field, value string, c *column) {
			if owner := owners[uniqueValue{field, value}]; owner != nil && owner != p {
				s.fail(s.cellLocation(p.firstRow, c), "the key here is %s, and row %d has the same %s under the key %s", quote(p.Key), owner.firstRow.number, field, quote(owner.Key))
			} else if value != "" {
				owners[uniqueValue{field, value}] = p
			}
		}
		// The cell is tested too, since an address that could not be parsed has its error already. A formula gives 0 for an empty cell, so that counts as empty.
		if email := s.columnByField[fieldEmail]; p.Email == "" && isEmptyOrDashes(email.cellIgnoringFormulaZero(p.firstRow)) {
			s.fail(s.cellLocation(p.firstRow, email), "the cell is empty, and %s needs an address", quote(p.Key))
		}
		if c := cmp.Or(s.columnOf(fieldLastName), s.columnOf(fieldFirstName)); c != nil && p.LastName+p.FirstName+c.cellIgnoringFormulaZero(p.firstRow) == "" {
			s.warn(s.cellLocation(p.firstRow, c), "%s has no name, and a member needs one", quote(p.Key))
		}
		register("address", p.Email, s.columnByField[fieldEmail])
		register("external key", p.ExternalKey, s.columnByField[fieldExternalKey])
		for _, alias := range p.AliasEmails {
			register("address", alias, s.columnByField[fieldAliases])
		}
	}
}
