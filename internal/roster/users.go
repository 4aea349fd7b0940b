package roster

import (
	"cmp"
	"slices"
	"time"
)

// ReadUsers reads a staff file. name is used in messages. The error has a line for each problem. With an error, the result has only Columns and Warnings,
// unless Options.KeepFaultyRows applies.
func ReadUsers(name string, data []byte, options Options) (Staff, error) {
	r := &report{file: name}
	var staff Staff
	var columns []Column
	if t := readTable(data, options, userVocabulary, r); t != nil {
		reader := &staffReader{table: t, today: Day(cmp.Or(options.Now, time.Now()))}
		staff = reader.staff()
		columns = t.describeColumns(reader.key)
		staff.FaultyRows = r.faultyRowsBelow(t.header.number)
	}
	warnings, err := r.result()
	if err != nil && (!options.KeepFaultyRows || staff.FaultyRows == nil) {
		staff = Staff{}
	}
	staff.Columns, staff.Warnings = columns, warnings
	return staff, err
}

func (s *staffReader) staff() Staff {
	s.statusColumns = s.findStatusColumns()
	s.resolveUserColumns()
	if !s.has(fieldEmail) {
		return Staff{}
	}
	s.key = s.keyColumn(fieldKey, fieldExternalKey, fieldNumber, fieldEmail)
	// If another column gives the keys, a column named as the key counts as unused.
	if s.key != s.used[fieldKey] {
		delete(s.used, fieldKey)
	}
	s.warnOfUnused(s.key)
	s.checkConfiguredHeaders()
	if s.key == nil {
		return Staff{}
	}
	if s.key.field == fieldEmail && s.options.KeyColumn == "" {
		s.warn(location{column: s.key}, "people are keyed by their address, so a new address is a new person. Add a column of employee numbers or external keys, or set `key_column`")
	}
	s.readTitles()
	s.findRecords(s.key)
	s.prepare()
	for _, c := range s.columns {
		if c == s.key || c == s.used[fieldNumber] || c == s.used[fieldExternalKey] {
			s.warnOfLostZeros(c)
			s.checkThousands(c)
		}
	}
	people := s.people()
	s.checkCurrent(slices.DeleteFunc(slices.Clone(people), s.hasLeft))
	s.checkPeople(people)
	s.resolveManagers(people)
	s.assignTeamKeys(people)
	return s.staffOf(people)
}

func (s *staffReader) staffOf(people []*person) Staff {
	staff := Staff{Fields: s.userFields(), Users: make([]User, 0, len(people)), Details: make(map[string]Details, len(people))}
	// The first of postColumns gives the primary team. Any others give further, concurrent posts.
	staff.HasStatus, staff.HasFurtherPosts = len(s.statusColumns) > 0, len(s.postColumns) > 1
	for _, p := range people {
		p.Row, p.OnLeave, p.Empty = p.row.number, p.employment == onLeave && !s.hasLeft(p), s.emptyFields(p, staff.Fields)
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

// people reads the rows, and joins those that share a key.
func (s *staffReader) people() []*person {
	people := make([]*person, 0, len(s.records))
	byKey := make(map[string]*person, len(s.records))
	for i, r := range s.records {
		p, keyOK := s.person(r)
		p.rows = slices.Clip(s.records[i : i+1])
		earlier := byKey[p.Key]
		switch {
		case earlier != nil:
			s.merge(earlier, p)
			continue
		case p.Key != "":
			byKey[p.Key] = p
			people = append(people, p)
		case keyOK && s.hasLeft(p):
			s.warn(s.at(r, s.key), "the row is not read: the person has left, and has no key")
		case keyOK:
			s.fail(s.at(r, s.key), "the cell is empty, and this column gives each person's key. Fill it in, or set `key_column`")
		}
		s.readTeams(p, r)
	}
	return people
}

// merge adds another row with the same key to a person. An empty cell changes nothing, and two values that differ are an error.
func (s *staffReader) merge(p, more *person) {
	r := more.row
	contradicts := func(c *column, existing string) {
		s.fail(s.at(r, c), "the same key %s is in row %d, and has %s", quote(p.Key), p.row.number, existing)
	}
	// Two full rows may be two periods of employment. Refuse to merge them: the old leaving date would remove the rehired person's account.
	combined, agree := combine(p.employment, more.employment)
	if !agree || s.hasLeft(p) != s.hasLeft(more) && (p.LeftDate == "" || more.LeftDate == "") && more.LastName+more.FirstName+more.UnsplitName != "" {
		contradicts(cmp.Or(s.used[fieldStatus], s.used[fieldHasLeft], s.used[fieldLeft], s.key), "another answer to whether they have left")
	}
	p.employment, p.RehiredDate, p.rows = combined, max(p.RehiredDate, more.RehiredDate), append(p.rows, r)
	if !mergeValue(&p.UnsplitName, more.UnsplitName) {
		contradicts(s.used[fieldFullName], quote(p.UnsplitName))
	}
	p.UnsplitPhoneticName = cmp.Or(p.UnsplitPhoneticName, more.UnsplitPhoneticName)
	if p.Manager == "" {
		p.managerAt = more.managerAt
	}
	for _, field := range Fields {
		if text := textFields[field]; text != nil && !mergeValue(text(&p.User), *text(&more.User)) {
			existing := quote(*text(&p.User))
			if isPersonal(field) {
				existing = "another value"
			}
			contradicts(s.columnOf(field), existing)
		}
	}
	if !mergeValue(&p.Messenger, more.Messenger) {
		contradicts(s.columnOf(fieldMessenger), "another account")
	}
	for _, c := range s.custom {
		name := c.field[len(customPrefix):]
		existing := p.CustomProperties[name]
		if !mergeValue(&existing, more.CustomProperties[name]) {
			contradicts(c, quote(existing))
		}
		p.CustomProperties[name] = existing
	}
	if p.AliasEmails == nil {
		p.AliasEmails = more.AliasEmails
	} else if more.AliasEmails != nil && !slices.Equal(slices.Sorted(slices.Values(p.AliasEmails)), slices.Sorted(slices.Values(more.AliasEmails))) {
		contradicts(s.used[fieldAliases], "other aliases")
	}
	before := len(p.OrgUnits)
	if s.readTeams(p, r); before > 0 && len(p.OrgUnits) > before {
		s.warn(location{row: r.number}, "the row adds a team to the person of row %d. The first row's team is the primary one, so keep these rows in order", p.row.number)
	}
}

// mergeValue sets *existing to more if it is the zero value. It returns false if both are set and differ.
func mergeValue[V comparable](existing *V, more V) bool {
	var none V
	*existing = cmp.Or(*existing, more)
	return more == none || more == *existing
}

// checkPeople checks what needs all of a person's rows: an address, a name, and that no address or external key is shared.
// Leavers are exempt, since their address may be gone or may have passed to someone else.
func (s *staffReader) checkPeople(people []*person) {
	type uniqueValue struct{ field, value string }
	owners := make(map[uniqueValue]*person, len(people))
	for _, p := range people {
		if s.hasLeft(p) {
			switch {
			case p.employment == employed || p.employment == onLeave:
				s.warn(s.at(p.row, s.used[fieldLeft]), "the date has passed, so the person has left, although their status says otherwise")
			case p.wasRehired():
				s.warn(s.at(p.row, s.used[fieldLeft]), "the status says that the person has left, although they were hired after this date")
			case p.LeftDate >= s.today:
				s.warn(s.at(p.row, s.used[fieldLeft]), "the status says that the person has left, although this date has not passed")
			}
			continue
		}
		register := func(field, value string, c *column) {
			if owner := owners[uniqueValue{field, value}]; owner != nil && owner != p {
				s.fail(s.at(p.row, c), "the key here is %s, and row %d has the same %s under the key %s", quote(p.Key), owner.row.number, field, quote(owner.Key))
			} else if value != "" {
				owners[uniqueValue{field, value}] = p
			}
		}
		// isDash is true of an empty cell too. An address that could not be parsed has its error already.
		if email := s.used[fieldEmail]; p.Email == "" && isDash(email.value(p.row)) {
			s.fail(s.at(p.row, email), "the cell is empty, and %s needs an address", quote(p.Key))
		}
		if c := cmp.Or(s.columnOf(fieldLast), s.columnOf(fieldFirst)); c != nil && p.LastName+p.FirstName+c.value(p.row) == "" {
			s.warn(s.at(p.row, c), "%s has no name, and a member needs one", quote(p.Key))
		}
		register("address", p.Email, s.used[fieldEmail])
		register("external key", p.ExternalKey, s.used[fieldExternalKey])
		for _, alias := range p.AliasEmails {
			register("address", alias, s.used[fieldAliases])
		}
	}
}
