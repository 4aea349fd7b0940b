package roster

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// person is a user as one or more rows give them.
type person struct {
	User
	Details
	// row is the first of their rows.
	row  row
	rows []row
	// managerAt is the cell that names their manager.
	managerAt  location
	employment employment
}

// staffReader reads the rows of a staff file.
type staffReader struct {
	*table
	key           *column
	custom        []*column
	statusColumns []*statusColumn
	postColumns   []postColumns
	// sourceColumns has the columns that feed each field, and nil for those that the file lacks.
	sourceColumns map[string][]*column
	// parsers reads each field that is one cell.
	parsers map[string]parser
	// today is YYYY-MM-DD in UTC+9.
	today string
	// familyNameFirst is true if the full name's header gives that order, as "Last name, First name" does.
	familyNameFirst bool
}

// prepare works out, once for all rows, how each column is read.
func (s *staffReader) prepare() {
	s.custom, s.postColumns = s.customColumns(), s.findPostColumns()
	s.sourceColumns = s.findSourceColumns()
	s.parsers = map[string]parser{
		fieldEmail: address(s.options.EmailDomain), fieldPrivateEmail: privateAddress,
		fieldExternalKey: numericCode, fieldNumber: numericCode, "time_zone": code, "locale": locale,
		fieldNickName:  chain(freeText, oneLine),
		fieldTelephone: phone, fieldCell: phone, fieldLocation: freeText, fieldTask: freeText, fieldUserType: label, fieldLevel: label,
	}
	for field, c := range s.used {
		// A column that is taken as written, such as one of an exported file, may hold notes and titles.
		withoutNotes := func(text string) (string, error) { return text, checkName(text, c.asWritten) }
		switch field {
		case fieldLast, fieldFirst:
			s.parsers[field] = chain(withoutNotes, oneLine)
		case fieldFullName:
			s.parsers[field] = withoutNotes
		case fieldPhoneticLast, fieldPhoneticFirst, fieldPhoneticFull:
			s.parsers[field] = chain(withoutNotes, katakana)
		case fieldBirthday, fieldHired, fieldRehired:
			s.parsers[field] = cached(s.dateParserFor(s.records, c).date)
		case fieldLeft:
			s.parsers[field] = cached(s.dateParserFor(s.records, c).leavingDate)
		case fieldActivation:
			s.parsers[field] = s.dateParserFor(s.records, c).instant
		}
	}
	if c := s.used[fieldFullName]; c != nil {
		s.familyNameFirst = slices.ContainsFunc(headerForms(c.header), func(form string) bool { return slices.Contains(strings.Fields(familyNameFirstHeaders), form) })
	}
}

const maxCachedValues = 4096

// cached returns a parser that parses each distinct text once. It is for slow parsers of columns whose values repeat, such as dates.
func cached(parse parser) parser {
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

// chain returns a parser that gives the result of the first to the second.
func chain(first, second parser) parser {
	return func(text string) (string, error) {
		text, err := first(text)
		if err != nil {
			return "", err
		}
		return second(text)
	}
}

func oneLine(text string) (string, error) {
	if strings.ContainsAny(text, "\t\r\n") {
		return "", errors.New("a name cannot hold a line break or a tab")
	}
	return text, nil
}

// person reads a row. It returns false if the key cell could not be parsed.
func (s *staffReader) person(r row) (*person, bool) {
	p := &person{row: r}
	keyOK, keyRead := true, false
	for _, c := range s.columns {
		if parse, text := s.parsers[c.field], textFields[c.field]; parse != nil && text != nil && s.used[c.field] == c {
			value, ok := s.read(r, c, parse)
			*text(&p.User) = value
			if c == s.key {
				p.Key, keyOK, keyRead = value, ok, true
			}
		}
	}
	if !keyRead {
		p.Key, keyOK = s.read(r, s.key, keyParser(s.key))
	}
	s.readNames(p)
	s.addCountry(r, fieldTelephone, &p.Telephone)
	s.addCountry(r, fieldCell, &p.CellPhone)
	s.readAliases(p)
	s.readMessenger(p)
	p.RehiredDate = s.field(r, fieldRehired, s.parsers[fieldRehired])
	s.readEmployment(p)
	if c := s.firstFilled(r, fieldManager, fieldManagerName); c != nil {
		p.Manager, _ = s.read(r, c, asWritten)
		p.managerAt = s.at(r, c)
	}
	if len(s.custom) > 0 {
		p.CustomProperties = make(map[string]string, len(s.custom))
	}
	for _, c := range s.custom {
		p.CustomProperties[c.field[len(customPrefix):]], _ = s.read(r, c, asWritten)
	}
	return p, keyOK
}

// keyParser returns the parser for a key column. Under the header "key", and for names, full-width letters are kept, since other files refer to the key as it is written.
func keyParser(c *column) parser {
	if strings.EqualFold(c.header, fieldKey) || c.field == fieldName {
		return codeOrName
	}
	return code
}

func (s *staffReader) readNames(p *person) {
	p.UnsplitName = s.splitField(p.row, fieldFullName, &p.LastName, &p.FirstName)
	p.UnsplitPhoneticName = s.splitField(p.row, fieldPhoneticFull, &p.PhoneticLastName, &p.PhoneticFirstName)
	for _, field := range []string{fieldLast, fieldFirst, fieldFullName, fieldNickName} {
		if c := s.used[field]; c != nil {
			s.warnOfNFC(p.row, c)
		}
	}
}

// splitField splits a row's full name into last and first. It returns the name if that cannot be done and Options.KeepUnsplitNames is set.
func (s *staffReader) splitField(r row, field string, last, first *string) (unsplit string) {
	full := s.field(r, field, s.parsers[field])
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
		s.fail(s.at(r, s.used[field]), "%v", err)
	}
	return full
}

func (t *table) warnOfNFC(r row, c *column) {
	if !norm.NFC.IsNormalString(r.cell(c.index)) {
		t.warn(t.at(r, c), "Terraform applies Unicode normalisation (NFC) to all text, which changes this name. An old-form kanji becomes the common one")
	}
}

// addCountry puts the row's country code before a phone number.
func (s *staffReader) addCountry(r row, field string, number *string) {
	if *number == "" {
		return
	}
	// c is nil if the file has no such column, which reads as empty.
	c := s.used[field+countrySuffix]
	switch country, _ := s.read(r, c, countryCode); {
	case country == "":
		if lacksLeadingZero(*number) {
			s.warn(s.at(r, s.used[field]), "Excel may have dropped a leading zero from this phone number")
		}
	case !strings.HasPrefix(*number, "+"):
		*number = country + "-" + *number
	case !strings.HasPrefix(*number, country):
		s.fail(s.at(r, c), "the number in column %s has another country code", s.used[field])
	}
}

func (s *staffReader) readAliases(p *person) {
	// The parser fills p itself. field is used to report its error at the cell.
	s.field(p.row, fieldAliases, func(text string) (string, error) {
		for entry := range strings.FieldsFuncSeq(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(";；,，、", r) }) {
			alias, err := s.parsers[fieldEmail](entry)
			if err != nil {
				return "", err
			}
			if alias != "" && !slices.Contains(p.AliasEmails, alias) {
				p.AliasEmails = append(p.AliasEmails, alias)
			}
			if len(p.AliasEmails) > maxEntries {
				return "", errTooMany
			}
		}
		return "", nil
	})
}

func (s *staffReader) readMessenger(p *person) {
	r := p.row
	service, id, custom := s.field(r, fieldProtocol, asWritten), s.field(r, fieldMessengerID, asWritten), s.field(r, fieldCustomProtocol, asWritten)
	if both := s.field(r, fieldMessenger, asWritten); both != "" {
		service, id, _ = strings.Cut(both, ":")
		if service, id = trim(service), trim(id); service == "" || id == "" {
			s.fail(s.at(r, s.used[fieldMessenger]), "this is not a service and an ID, such as LINE:taro")
			return
		}
	}
	switch protocol, known := protocols[wordKey(service)]; {
	case id == "" && service == "":
	case id == "":
		s.warn(s.at(r, s.used[fieldProtocol]), "the service is not used, since the row has no ID for it")
	case service == "":
		s.fail(s.at(r, s.used[fieldMessengerID]), "the row does not say which service this ID is on. Give it in %s", fieldProtocol)
	case known:
		p.Messenger = Messenger{protocol, id, custom}
	default:
		p.Messenger = Messenger{"CUSTOM", id, service}
	}
}
