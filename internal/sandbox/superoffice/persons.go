package superoffice

var personTextProperties = []string{"Firstname", "MiddleName", "Lastname", "Mrmrs", "Title"}

// storePerson stores the properties of body that this fake server supports, and drops the rest.
func (s *installation) storePerson(id int, body Object) Object {
	p := Object{"PersonId": id, "Retired": body["Retired"] == true, "Contact": body["Contact"], "Country": body["Country"], "Associate": body["Associate"]}
	for _, name := range personTextProperties {
		p[name] = asString(body[name])
	}
	for _, name := range []string{"Emails", "OfficePhones", "MobilePhones"} {
		p[name] = append([]any{}, asArray(body[name])...)
	}
	// The default country is Norway, whose ISO 3166 number is 578.
	if p["Country"] == nil {
		p["Country"] = Object{"CountryId": 578}
	}
	s.persons[id] = p
	return p
}

func (s *installation) addPerson(body Object) Object {
	s.lastPersonID++
	return s.storePerson(s.lastPersonID, body)
}

// defaultPerson serves an unsaved person. Its Associate is the user who owns the record.
func defaultPerson(*installation, call) (any, error) {
	p := Object{
		"PersonId": 0, "Retired": false, "Contact": nil, "Country": Object{"CountryId": 578}, "Associate": Object{"AssociateId": 1},
		"Emails": []any{}, "OfficePhones": []any{}, "MobilePhones": []any{},
	}
	for _, name := range personTextProperties {
		p[name] = ""
	}
	return p, nil
}

func (s *installation) postPerson(c call) (any, error) {
	body, err := c.bodyObject()
	if err != nil {
		return nil, err
	}
	// A body without Associate did not start from what defaultPerson serves.
	if s.options.NeedsDefaultPerson && body["Associate"] == nil {
		return nil, validationError("Associate is required")
	}
	return s.addPerson(body), nil
}

func (s *installation) getPerson(c call) (any, error) {
	if p, exists := s.persons[c.pathID()]; exists {
		return p, nil
	}
	return nil, notFoundError("Person")
}

func (s *installation) patchPerson(c call) (any, error) {
	p, err := s.getPerson(c)
	if err != nil {
		return nil, err
	}
	body := clone(asObject(p))
	if err := applyPatch(body, c.body); err != nil {
		return nil, err
	}
	return s.storePerson(c.pathID(), body), nil
}

func (s *installation) deletePerson(c call) (any, error) {
	for _, u := range s.users {
		if u.personID == c.pathID() {
			return nil, validationError("The person has a user")
		}
	}
	_, err := s.getPerson(c)
	delete(s.persons, c.pathID())
	return nil, err
}

func (s *installation) queryPersons(c call) (any, error) {
	rows := map[int]Object{}
	for id, p := range s.persons {
		rows[id] = Object{"personId": id, "firstName": p["Firstname"], "lastName": p["Lastname"]}
	}
	return s.answerQuery(c, "Person", rows)
}

// queryArchive serves one archive (SuperOffice's term for a query source): the companies that own the installation.
func (s *installation) queryArchive(c call) (any, error) {
	if c.pathParameter != "OwnerContacts" {
		return nil, notFoundError("Archive")
	}
	return s.answerQuery(c, c.pathParameter, s.ownerCompanies())
}

func (s *installation) ownerCompanies() map[int]Object {
	companies := map[int]Object{1: {"contactId": 1, "name": "Example AS"}}
	if s.options.SecondCompany {
		companies[2] = Object{"contactId": 2, "name": "Example AB"}
	}
	return companies
}
