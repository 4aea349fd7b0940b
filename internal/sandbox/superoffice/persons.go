package superoffice

// personTexts are a person record's text properties.
var personTexts = []string{"Firstname", "MiddleName", "Lastname", "Mrmrs", "Title"}

// storePerson stores the properties of body that this fake server supports, and drops the rest.
func (s *site) storePerson(id int, body Object) Object {
	p := Object{"PersonId": id, "Retired": body["Retired"] == true, "Contact": body["Contact"], "Country": body["Country"], "Associate": body["Associate"]}
	for _, name := range personTexts {
		p[name] = text(body[name])
	}
	for _, name := range []string{"Emails", "OfficePhones", "MobilePhones"} {
		p[name] = append([]any{}, list(body[name])...)
	}
	// The default country is Norway, whose ISO 3166 number is 578.
	if p["Country"] == nil {
		p["Country"] = Object{"CountryId": 578}
	}
	s.persons[id] = p
	return p
}

func (s *site) addPerson(body Object) Object {
	s.lastPerson++
	return s.storePerson(s.lastPerson, body)
}

// defaultPerson serves an unsaved person. Its Associate is the user who owns the record.
func defaultPerson(*site, call) (any, error) {
	p := Object{
		"PersonId": 0, "Retired": false, "Contact": nil, "Country": Object{"CountryId": 578}, "Associate": Object{"AssociateId": 1},
		"Emails": []any{}, "OfficePhones": []any{}, "MobilePhones": []any{},
	}
	for _, name := range personTexts {
		p[name] = ""
	}
	return p, nil
}

func (s *site) postPerson(c call) (any, error) {
	body, err := c.object()
	if err != nil {
		return nil, err
	}
	// This switch refuses a body that did not start from what defaultPerson serves.
	if s.NeedsDefaultPerson && body["Associate"] == nil {
		return nil, invalid("Associate is required")
	}
	return s.addPerson(body), nil
}

func (s *site) getPerson(c call) (any, error) {
	if p, exists := s.persons[c.number()]; exists {
		return p, nil
	}
	return nil, notFound("Person")
}

func (s *site) patchPerson(c call) (any, error) {
	p, err := s.getPerson(c)
	if err != nil {
		return nil, err
	}
	body := clone(object(p))
	if err := applyPatch(body, c.body); err != nil {
		return nil, err
	}
	return s.storePerson(c.number(), body), nil
}

func (s *site) deletePerson(c call) (any, error) {
	for _, u := range s.users {
		if u.person == c.number() {
			return nil, invalid("The person has a user")
		}
	}
	_, err := s.getPerson(c)
	delete(s.persons, c.number())
	return nil, err
}

func (s *site) queryPersons(c call) (any, error) {
	rows := map[int]Object{}
	for id, p := range s.persons {
		rows[id] = Object{"personId": id, "firstName": p["Firstname"], "lastName": p["Lastname"]}
	}
	return s.query(c, "Person", rows)
}

// queryArchive serves one archive (SuperOffice's term for a query source): the companies that own the installation.
func (s *site) queryArchive(c call) (any, error) {
	if c.id != "OwnerContacts" {
		return nil, notFound("Archive")
	}
	return s.query(c, c.id, s.ownerCompanies())
}

func (s *site) ownerCompanies() map[int]Object {
	companies := map[int]Object{1: {"contactId": 1, "name": "Example AS"}}
	if s.SecondCompany {
		companies[2] = Object{"contactId": 2, "name": "Example AB"}
	}
	return companies
}
