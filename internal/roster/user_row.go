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
	// row is their first, and managerAt is the cell that names their manager.
	row       row
	managerAt location
	standing  standing
	// managerFlagGiven has the teams for which a row says whether they lead it.
	managerFlagGiven []string
}

// staffReader reads the rows of a staff file.
type staffReader struct {
	*table
	key    *column
	custom []*column
	// parsers reads each field that is one cell.
	parsers map[string]parser
	today   string
}

func (s *staffReader) prepare(records []row) {
	s.custom = s.customColumns()
	s.parsers = map[string]parser{
		fieldEmail: address(s.options.EmailDomain), "private_email": privateAddress,
		fieldExternalKey: numericCode, fieldNumber: numericCode, "time_zone": code, "locale": locale,
		fieldLast: oneLine, fieldFirst: oneLine, "nick_name": oneLine, fieldPhoneticLast: katakana, fieldPhoneticFirst: katakana,
		fieldTelephone: phone, fieldCell: phone, "location": asWritten, "task": asWritten, "user_type": asWritten, "level": asWritten,
	}
	for _, field := range []string{fieldBirthday, fieldHired, fieldLeft, fieldActivation} {
		if c := s.used[field]; c != nil && field == fieldActivation {
			s.parsers[field] = s.dateParserFor(records, c).instant
		} else if c != nil {
			s.parsers[field] = s.dateParserFor(records, c).date
		}
	}
}

func oneLine(text string) (string, error) {
	if strings.ContainsAny(text, "\t\r\n") {
		return "", errors.New("a name cannot hold a line break or a tab")
	}
	return text, nil
}

// person reads a row. It returns false if the key is wrong.
func (s *staffReader) person(r row) (*person, bool) {
	p := &person{row: r}
	keyOK, keyRead := true, false
	for _, c := range s.columns {
		if parse := s.parsers[c.field]; parse != nil && s.used[c.field] == c {
			value, ok := s.read(r, c, parse)
			*textFields[c.field](&p.User) = value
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
	s.readStanding(p)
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

// keyParser keeps a column headed "key" as it is, since other files refer to it.
func keyParser(c *column) parser {
	if strings.EqualFold(c.header, fieldKey) || c.field == fieldName {
		return codeOrName
	}
	return code
}

func (s *staffReader) readNames(p *person) {
	split := func(field string, prepare parser, last, first *string) {
		s.field(p.row, field, func(text string) (_ string, err error) {
			text, _ = prepare(text)
			*last, *first, err = splitName(text)
			return "", err
		})
	}
	split(fieldFullName, asWritten, &p.LastName, &p.FirstName)
	split(fieldPhoneticFull, katakana, &p.PhoneticLastName, &p.PhoneticFirstName)
	for _, field := range []string{fieldLast, fieldFirst, fieldFullName, "nick_name"} {
		if c := s.used[field]; c != nil {
			s.warnOfNFC(p.row, c)
		}
	}
}

func (t *table) warnOfNFC(r row, c *column) {
	if !norm.NFC.IsNormalString(r.cell(c.index)) {
		t.warn(t.at(r, c), "Terraform applies Unicode normalisation (NFC) to all text, which changes this name. An old-form kanji becomes the common one")
	}
}

func (s *staffReader) addCountry(r row, field string, number *string) {
	if *number == "" {
		return
	}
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

var errNoStatus = errors.New("this status does not say whether the person has left. Write active or left (在籍 or 退職, 재직 or 퇴사), or map the column to \"ignore\" in `columns`")

// Under these headers, yes means employed. Under "status", 1 could mean anything.
var asksIfEmployed = wordTable(map[bool]string{true: "active isactive isemployed 在籍 在職 在籍フラグ 재직여부"})

func (s *staffReader) readStanding(p *person) {
	for _, field := range []string{fieldStatus, fieldHasLeft} {
		s.field(p.row, field, func(text string) (string, error) {
			stated := standings[wordKey(text)]
			if yes, ok := flags[wordKey(text)]; ok && (field == fieldHasLeft || asksIfEmployed[normalizeWord(s.used[field].header)]) {
				if stated = employed; yes == (field == fieldHasLeft) {
					stated = gone
				}
			}
			switch {
			case stated == unstated:
				return "", errNoStatus
			case p.standing != unstated && p.standing != stated:
				return "", errors.New("this contradicts the row's status")
			}
			p.standing = stated
			return "", nil
		})
	}
}

func (s *staffReader) hasLeft(p *person) bool {
	return p.standing == gone || p.LeftDate != "" && p.LeftDate < s.today
}
