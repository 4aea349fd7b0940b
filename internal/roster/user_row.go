package roster

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// person is a user as one or more rows give them. Details has what User has no field for, such as whether they are on leave.
type person struct {
	User
	Details
	firstRow        row
	rows            []row
	managerLocation location
	status          employmentStatus
}

type staffReader struct {
	*table
	keyColumn         *column
	customColumns     []*column
	statusColumns     []*statusColumn
	membershipColumns []membershipColumns
	// sourceColumns has the columns that feed each field, and nil for those that the file lacks.
	sourceColumns map[string][]*column
	// parsers reads each field that is one cell.
	parsers map[string]cellParser
	// today is YYYY-MM-DD in UTC+9.
	today string
	// familyNameFirst is true if the full name's header gives that order, as "Last name, First name" does.
	familyNameFirst bool
}

// prepareColumnsAndParsers works out, once for all rows, how each column is read.
func (s *staffReader) prepareColumnsAndParsers() {
	s.customColumns, s.membershipColumns = s.customPropertyColumns(), s.findMembershipColumns()
	s.sourceColumns = s.findSourceColumns()
	// A code is an identifier, read with full-width characters as ASCII. A numeric code also loses the ".0" that a spreadsheet may add.
	s.parsers = map[string]cellParser{
		fieldEmail: emailParser(s.options.EmailDomain), fieldPrivateEmail: parsePrivateEmail,
		fieldExternalKey: parseNumericCode, fieldEmployeeNumber: parseNumericCode, "time_zone": parseCode, "locale": parseLocale,
		fieldNickName:  chainParsers(parseFreeText, requireOneLine),
		fieldTelephone: parsePhoneNumber, fieldCellPhone: parsePhoneNumber, fieldLocation: parseFreeText, fieldTask: parseFreeText,
		fieldUserType: refuseCharactersLostInSaving, fieldLevel: refuseCharactersLostInSaving,
	}
	for field, c := range s.columnByField {
		// checkName refuses a name with a note or a title such as "Dr", unless the column is trusted to hold real values, as in an exported file.
		withoutNotes := func(text string) (string, error) { return text, checkName(text, c.isReadLiterally) }
		switch field {
		case fieldLastName, fieldFirstName:
			s.parsers[field] = chainParsers(withoutNotes, requireOneLine)
		case fieldFullName:
			s.parsers[field] = withoutNotes
		case fieldPhoneticLastName, fieldPhoneticFirstName, fieldPhoneticFullName:
			s.parsers[field] = chainParsers(withoutNotes, toKatakana)
		case fieldBirthday, fieldHiredDate, fieldRehiredDate:
			s.parsers[field] = cachingParser(s.dateParserFor(s.dataRows, c).parseDate)
		case fieldLeftDate:
			s.parsers[field] = cachingParser(s.dateParserFor(s.dataRows, c).parseLeavingDate)
		case fieldActivationDate:
			s.parsers[field] = s.dateParserFor(s.dataRows, c).parseTimestamp
		}
	}
	if c := s.columnByField[fieldFullName]; c != nil {
		s.familyNameFirst = slices.ContainsFunc(headerLookupForms(c.header), func(form string) bool { return slices.Contains(strings.Fields(familyNameFirstHeaders), form) })
	}
}

const maxCachedValues = 4096

// cachingParser returns a parser that parses each distinct text once. It is for slow parsers of columns whose values repeat, such as dates.
func cachingParser(parse cellParser) cellParser {
	values := map[string]string{}
	return func(text string) (string, error) {
		if value, ok := values[text]; ok {
			return value, nil
		}
		value, err := parse(text)
		// The bound keeps a column without repeats from paying for a large map.
		if err == nil && len(values) < maxCachedValues {
			values[text] = value
		}
		return value, err
	}
}

func chainParsers(first, second cellParser) cellParser {
	return func(text string) (string, error) {
		text, err := first(text)
		if err != nil {
			return "", err
		}
		return second(text)
	}
}

func requireOneLine(text string) (string, error) {
	if strings.ContainsAny(text, "\t\r\n") {
		return "", errors.New("a name cannot hold a line break or a tab")
	}
	return text, nil
}

// readPerson reads a row. It returns false if the key cell could not be parsed.
func (s *staffReader) readPerson(r row) (*person, bool) {
	p := &person{firstRow: r}
	keyOK, keyRead := true, false
	for _, c := range s.columns {
		if parse, text := s.parsers[c.field], stringAccessors[c.field]; parse != nil && text != nil && s.columnByField[c.field] == c {
			value, ok := s.parseCell(r, c, parse)
			*text(&p.User) = value
			if c == s.keyColumn {
				p.Key, keyOK, keyRead = value, ok, true
			}
		}
	}
	if !keyRead {
		p.Key, keyOK = s.parseCell(r, s.keyColumn, keyParser(s.keyColumn))
	}
	s.readNames(p)
	s.addCountryCode(r, fieldTelephone, &p.Telephone)
	s.addCountryCode(r, fieldCellPhone, &p.CellPhone)
	s.readAliases(p)
	s.readMessenger(p)
	p.RehiredDate = s.parseField(r, fieldRehiredDate, s.parsers[fieldRehiredDate])
	s.readEmployment(p)
	if c := s.firstFilledColumn(r, fieldManager, fieldManagerName); c != nil {
		p.Manager, _ = s.parseCell(r, c, parseVerbatim)
		p.managerLocation = s.cellLocation(r, c)
	}
	if len(s.customColumns) > 0 {
		p.CustomProperties = make(map[string]string, len(s.customColumns))
	}
	for _, c := range s.customColumns {
		p.CustomProperties[c.field[len(customPropertyPrefix):]], _ = s.parseCell(r, c, parseVerbatim)
	}
	return p, keyOK
}

// keyParser keeps full-width letters if the key column's header is "key" or just "name", as other files refer to the key as written.
func keyParser(c *column) cellParser {
	if strings.EqualFold(c.header, fieldKey) || c.field == fieldName {
		return parseCodeOrName
	}
	return parseCode
}

func (s *staffReader) readNames(p *person) {
	p.UnsplitName = s.splitFullName(p.firstRow, fieldFullName, &p.LastName, &p.FirstName)
	p.UnsplitPhoneticName = s.splitFullName(p.firstRow, fieldPhoneticFullName, &p.PhoneticLastName, &p.PhoneticFirstName)
	for _, field := range []string{fieldLastName, fieldFirstName, fieldFullName, fieldNickName} {
		if c := s.columnByField[field]; c != nil {
			s.warnIfChangedByNFC(p.firstRow, c)
		}
	}
}

// splitFullName splits a row's full name into last and first. It returns the name if that cannot be done and Options.KeepUnsplitNames is set.
func (s *staffReader) splitFullName(r row, field string, last, first *string) (unsplit string) {
	full := s.parseField(r, field, s.parsers[field])
	if full == "" {
		return ""
	}
	if s.familyNameFirst && !containsAny(full, nameCommas) && len(strings.Fields(full)) == 2 {
		full = strings.Join(strings.Fields(full), ", ")
	}
	var err error
	if *last, *first, err = splitName(full); err == nil {
		return ""
	}
	if !s.options.KeepUnsplitNames {
		s.fail(s.cellLocation(r, s.columnByField[field]), "%v", err)
	}
	return full
}

func (t *table) warnIfChangedByNFC(r row, c *column) {
	if !norm.NFC.IsNormalString(r.cell(c.index)) {
		t.warn(t.cellLocation(r, c), "Terraform applies Unicode normalisation (NFC) to all text, which changes this name. An old-form kanji becomes the common one")
	}
}

// addCountryCode puts the row's country code before a phone number.
func (s *staffReader) addCountryCode(r row, field string, number *string) {
	if *number == "" {
		return
	}
	// c is nil if the file has no such column, which reads as empty.
	c := s.columnByField[field+countryCodeSuffix]
	switch country, _ := s.parseCell(r, c, parseCountryCode); {
	case country == "":
		if lacksLeadingZero(*number) {
			s.warn(s.cellLocation(r, s.columnByField[field]), "Excel may have dropped a leading zero from this phone number")
		}
	case !strings.HasPrefix(*number, "+"):
		*number = country + "-" + *number
	case !strings.HasPrefix(*number, country):
		s.fail(s.cellLocation(r, c), "the number in column %s has another country code", s.columnByField[field])
	}
}

func (s *staffReader) readAliases(p *person) {
	// The parser fills p itself. It runs through parseField so that its error is reported at the cell.
	s.parseField(p.firstRow, fieldAliases, func(text string) (string, error) {
		for entry := range strings.FieldsFuncSeq(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(";；,，、", r) }) {
			alias, err := s.parsers[fieldEmail](entry)
			if err != nil {
				return "", err
			}
			if alias != "" && !slices.Contains(p.AliasEmails, alias) {
				p.AliasEmails = append(p.AliasEmails, alias)
			}
			if len(p.AliasEmails) > maxEntriesPerPerson {
				return "", errTooManyEntries
			}
		}
		return "", nil
	})
}

func (s *staffReader) readMessenger(p *person) {
	r := p.firstRow
	service, id, custom := s.parseField(r, fieldMessengerProtocol, parseVerbatim), s.parseField(r, fieldMessengerID, parseVerbatim),
		s.parseField(r, fieldMessengerCustomProtocol, parseVerbatim)
	if both := s.parseField(r, fieldMessenger, parseVerbatim); both != "" {
		service, id, _ = strings.Cut(both, ":")
		if service, id = trim(service), trim(id); service == "" || id == "" {
			s.fail(s.cellLocation(r, s.columnByField[fieldMessenger]), "this is not a service and an ID, such as LINE:taro")
			return
		}
	}
	switch protocol, known := messengerProtocols[normalizeWordOrKeepSymbol(service)]; {
	case id == "" && service == "":
	case id == "":
		s.warn(s.cellLocation(r, s.columnByField[fieldMessengerProtocol]), "the service is not used, since the row has no ID for it")
	case service == "":
		s.fail(s.cellLocation(r, s.columnByField[fieldMessengerID]), "the row does not say which service this ID is on. Give it in %s", fieldMessengerProtocol)
	case known:
		p.Messenger = Messenger{Protocol: protocol, ID: id, CustomProtocol: custom}
	default:
		p.Messenger = Messenger{Protocol: "CUSTOM", ID: id, CustomProtocol: service}
	}
}
