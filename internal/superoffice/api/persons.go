package api

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// PersonChange holds new values for a person, the record with a user's name and contact details. It is written through
// /Person, since SuperOffice does not document that saving a user also saves the person inside it. Mrmrs is the salutation.
type PersonChange struct {
	Firstname, MiddleName, Lastname, Mrmrs, Title jsonfield.Field[jsonfield.Text]
	Email, DirectPhone, MobilePhone               jsonfield.Field[jsonfield.Text]
	ContactID, CountryID                          jsonfield.Field[*int32]
}

type emailsOrPhones = jsonfield.Field[jsonfield.List[json.RawMessage]]

// companyReference is the person's company, which SuperOffice calls a contact.
type companyReference struct {
	ID *int32 `json:"ContactId"`
}

type countryReference struct {
	ID *int32 `json:"CountryId"`
}

// personEntity is a person as /Person reads and writes it, with more detail than the summary inside a user.
type personEntity struct {
	ID           int32                   `json:"PersonId,omitzero"`
	Firstname    jsonfield.Field[string] `json:",omitzero"`
	MiddleName   jsonfield.Field[string] `json:",omitzero"`
	Lastname     jsonfield.Field[string] `json:",omitzero"`
	Mrmrs        jsonfield.Field[string] `json:",omitzero"`
	Title        jsonfield.Field[string] `json:",omitzero"`
	Emails       emailsOrPhones          `json:",omitzero"`
	OfficePhones emailsOrPhones          `json:",omitzero"`
	MobilePhones emailsOrPhones          `json:",omitzero"`
	Contact      companyReference        `json:",omitzero"`
	Country      countryReference        `json:",omitzero"`
}

// StringField converts a text so that an empty one is sent as "", which the API expects, and not as null.
func StringField(f jsonfield.Field[jsonfield.Text]) jsonfield.Field[string] {
	return jsonfield.Field[string]{Value: string(f.Value), Present: f.Present}
}

// withFirstEntry sets or removes the first entry of a list of emails or phones, which is the one that a user shows. It keeps the other entries.
func withFirstEntry(current emailsOrPhones, first jsonfield.Field[jsonfield.Text]) emailsOrPhones {
	if !first.Present {
		return emailsOrPhones{}
	}
	var head json.RawMessage
	list := current.Value
	if len(list) > 0 {
		head, list = list[0], list[1:]
	}
	if first.Value != "" {
		list = slices.Concat(jsonfield.List[json.RawMessage]{withProperty(head, "Value", string(first.Value))}, list)
	}
	return jsonfield.Set(list)
}

// requestBody holds what is present in p. current supplies only the emails and phones after the first of each list, which must be sent back.
func (p PersonChange) requestBody(current personEntity) personEntity {
	return personEntity{
		Firstname: StringField(p.Firstname), MiddleName: StringField(p.MiddleName), Lastname: StringField(p.Lastname),
		Mrmrs: StringField(p.Mrmrs), Title: StringField(p.Title),
		Emails: withFirstEntry(current.Emails, p.Email), OfficePhones: withFirstEntry(current.OfficePhones, p.DirectPhone),
		MobilePhones: withFirstEntry(current.MobilePhones, p.MobilePhone),
		Contact:      companyReference{ID: p.ContactID.Value}, Country: countryReference{ID: p.CountryID.Value},
	}
}

// newPersonBody returns the body that creates a person: the server's defaults, which the vendor says a new record needs, with what is
// present in p in their place. If the server declines to give defaults, it is left to judge a person without them.
func (c *Client) newPersonBody(ctx context.Context, p PersonChange) (jsonObject, error) {
	defaults, err := sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/Person/default"}, func(p jsonObject) bool { return p != nil })
	if err != nil && !IsPermanentRefusal(err) {
		return nil, err
	}
	body, err := toJSONObject(p.requestBody(personEntity{}))
	if err != nil {
		return nil, err
	}
	person := jsonObject{}
	maps.Copy(person, defaults)
	maps.Copy(person, body)
	// Any other ID would overwrite that person.
	person["PersonId"] = json.RawMessage("0")
	return person, nil
}

type personRow struct {
	ID        int32  `json:"personId"`
	FirstName string `json:"firstName"`
	LastName  string `json:"lastName"`
}

// personsWithSameName lists the persons with p's first and last name. It checks the rows, in case the server ignored the filter or the column names.
func (c *Client) personsWithSameName(ctx context.Context, p PersonChange) ([]personRow, error) {
	var conditions []string
	for _, name := range [][2]jsonfield.Text{{"firstName", p.Firstname.Value}, {"lastName", p.Lastname.Value}} {
		if name[1] != "" {
			conditions = append(conditions, string(name[0])+" is '"+strings.ReplaceAll(string(name[1]), "'", "''")+"'")
		}
	}
	rows, err := queryAll[personRow](ctx, c, "/Person", url.Values{
		"$select": {"personId,firstName,lastName"}, "$orderBy": {"personId"},
		"$filter": {strings.Join(conditions, " and ")},
	})
	if slices.ContainsFunc(rows, func(row personRow) bool { return row.ID <= 0 }) {
		return nil, errors.New("GET /Person gave rows without personId")
	}
	differs := func(shown string, name jsonfield.Text) bool { return shown != "" && !SameName(shown, string(name)) }
	return slices.DeleteFunc(rows, func(row personRow) bool {
		return differs(row.FirstName, p.Firstname.Value) || differs(row.LastName, p.Lastname.Value)
	}), err
}

// CreatePerson returns the new person's ID. If the reply is lost, WriteOnce calls its second function before it resends. That looks for
// a person of the same name who did not exist before, since names are not unique.
func (c *Client) CreatePerson(ctx context.Context, p PersonChange) (int32, error) {
	body, err := c.newPersonBody(ctx, p)
	if err != nil {
		return 0, err
	}
	// Create one person at a time, or the look-up after a lost reply could find another create of the same name.
	c.createPersonMu.Lock()
	defer c.createPersonMu.Unlock()
	before, listErr := c.personsWithSameName(ctx, p)
	r := postRequest("/Person", body)
	r.unsafeToRepeat = true
	var created personEntity
	err = transport.WriteOnce(ctx, func() (err error) {
		created, err = sendAndDecode(ctx, c, r, func(p personEntity) bool { return p.ID > 0 })
		return err
	}, func(ctx context.Context) (bool, error) {
		if listErr != nil {
			return false, listErr
		}
		now, err := c.personsWithSameName(ctx, p)
		switch added := slices.DeleteFunc(now, func(row personRow) bool { return slices.Contains(before, row) }); len(added) {
		case 0:
			return false, err
		case 1:
			created.ID = added[0].ID
			return true, nil
		default:
			return false, errors.New("several people of that name have just been added")
		}
	})
	return created.ID, err
}

// PatchPerson sends what is present in p as one JSON Patch.
func (c *Client) PatchPerson(ctx context.Context, id int32, p PersonChange) error {
	isPerson := func(p personEntity) bool { return p.ID == id }
	var current personEntity
	var err error
	if p.Email.Present || p.DirectPhone.Present || p.MobilePhone.Present {
		if current, err = sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/Person/{id}", id: formatID(id)}, isPerson); err != nil {
			return err
		}
	}
	operations, err := replaceOperations(p.requestBody(current))
	if err == nil {
		_, err = sendAndDecode(ctx, c, patchRequest("/Person/{id}", id, operations), isPerson)
	}
	return err
}

// DeletePerson removes a person. It is used to roll back after the server has refused the person's user.
func (c *Client) DeletePerson(ctx context.Context, id int32) error {
	_, err := c.send(ctx, request{method: http.MethodDelete, route: "/Person/{id}", id: formatID(id)})
	return err
}
