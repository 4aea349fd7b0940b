package superoffice

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

const passwordType = "Password"

var userTypes = []string{"InternalAssociate", "ResourceAssociate", "ExternalAssociate", "AnonymousAssociate", "SystemAssociate"}

func needsPerson(userType string) bool {
	return userType != "AnonymousAssociate" && userType != "SystemAssociate" && userType != "ResourceAssociate"
}

// save imitates the vendor's SaveUser. Where that is undocumented it does what is harder on a client: a list that the body lacks
// is emptied, and Deleted sets only that flag, without retiring the person or freeing licences. before has ID 0 in a create.
func (s *site) save(before *user, body Object) (any, error) {
	u := blankUser("", number(object(body["Person"])["PersonId"]))
	for name := range u.properties {
		if body[name] != nil {
			u.properties[name] = body[name]
		}
	}
	// FixedType, Respells and the other capitalised fields of s are switches that tests set, each for one way that a server may behave.
	if u.id = cmp.Or(before.id, s.lastUser+1); s.FixedType && before.id != 0 {
		u.properties["Type"] = before.properties["Type"]
	}
	if s.Respells {
		name := text(u.properties["Name"])
		u.properties["Name"], u.properties["UserName"] = strings.ToUpper(name), strings.ToLower(cmp.Or(text(u.properties["UserName"]), "login."+name))
		u.properties["NickName"] = cmp.Or(text(u.properties["NickName"]), name)
		if before.id == 0 {
			u.properties["Rank"] = cmp.Or(number(u.properties["Rank"]), u.id)
		}
	}
	for _, credential := range list(body["Credentials"]) {
		if object(object(credential)["Type"])["Type"] == passwordType {
			u.password = cmp.Or(text(object(credential)["Value"]), before.password)
		} else {
			u.credentials = append(u.credentials, credential)
		}
	}
	var err error
	if u.licenses, err = s.licensesIn(body, before.licenses); err != nil {
		return nil, err
	}
	if err := cmp.Or(s.validate(u), s.setReferences(u, body), setCustomFields(u, before, object(body["CustomFields"]))); err != nil {
		return nil, err
	}
	if s.SavesNestedPerson && u.person != 0 {
		for _, name := range personTexts {
			s.persons[u.person][name] = text(object(body["Person"])[name])
		}
	}
	s.users[u.id], s.lastUser = u, max(s.lastUser, u.id)
	return s.showWithLinks(u), nil
}

func (s *site) validate(u *user) error {
	userType, rank := text(u.properties["Type"]), number(u.properties["Rank"])
	switch {
	case text(u.properties["Name"]) == "":
		return invalid("Name is required")
	case !slices.Contains(userTypes, userType):
		return invalid("Type %q is not valid", userType)
	case rank < 0 || rank > 65535:
		return invalid("Rank is out of range")
	case s.persons[u.person] == nil && (u.person != 0 || needsPerson(userType)):
		return invalid("Person %d does not exist", u.person)
	case s.NeedsOwnerCompany && s.users[u.id] == nil && userType == "InternalAssociate" &&
		s.ownerCompanies()[number(object(s.persons[u.person]["Contact"])["ContactId"])] == nil:
		return invalid("Person %d is not in an owner company", u.person)
	}
	for name, limit := range map[string]int{"Name": 239, "UserName": 254, "Tooltip": 254} {
		if utf8.RuneCountInString(text(u.properties[name])) > limit {
			return invalid("%s is too long", name)
		}
	}
	for _, name := range []string{"Name", "UserName", "NickName"} {
		for _, other := range s.users {
			if value := text(u.properties[name]); other.id != u.id && value != "" && strings.EqualFold(value, text(other.properties[name])) {
				return newAPIError(http.StatusBadRequest, "SoException", "%s %s is already in use", name, value)
			}
		}
	}
	return nil
}

func (s *site) setReferences(u *user, body Object) (err error) {
	id := func(entry any, what string, items map[int]item) int {
		id := number(object(entry)["Id"])
		if _, exists := items[id]; entry != nil && !exists {
			err = invalid("%s %d does not exist", what, id)
		} else if entry != nil && s.NeedsNames && what != "TicketCategory" && text(object(entry)["Value"]) == "" {
			err = invalid("%s %d has no Value", what, id)
		}
		return id
	}
	u.role, u.group = id(body["Role"], "Role", roles), id(body["UserGroup"], "UserGroup", groups)
	for _, entry := range list(body["OtherGroups"]) {
		if other := id(entry, "UserGroup", groups); other != u.group {
			u.groups = append(u.groups, other)
		}
	}
	for _, entry := range list(body["TicketCategories"]) {
		u.categories = append(u.categories, id(entry, "TicketCategory", categories))
	}
	return err
}

// setCustomFields keeps a field that the body lacks, and ignores a key that is not a field.
func setCustomFields(u, before *user, fields Object) error {
	maps.Copy(u.custom, before.custom)
	for key, fieldType := range customFields {
		if _, sent := fields[key]; !sent {
			continue
		}
		value := text(fields[key])
		if inner, typed := strings.CutPrefix(value, "["+fieldType+":"); typed && fieldType != "" {
			value = strings.TrimSuffix(inner, "]")
		}
		if date, err := time.Parse("01/02/2006", value); err == nil && fieldType == "D" {
			value = date.Format(time.DateOnly)
		}
		_, notNumber := strconv.Atoi(value)
		_, notDate := time.Parse(time.DateOnly, value)
		if value != "" && (fieldType == "I" && notNumber != nil || fieldType == "D" && notDate != nil) {
			return invalid("CustomFields: %s cannot hold %q", key, value)
		}
		u.custom[key] = value
	}
	return nil
}

func (s *site) formatCustomField(key, value string) string {
	switch {
	case s.TypedCustomFields && customFields[key] == "I":
		return fmt.Sprintf("[I:%s]", cmp.Or(value, "0"))
	case s.TypedCustomFields && customFields[key] == "D":
		date, _ := time.Parse(time.DateOnly, value) // No date is the year 1.
		return date.Format("[D:01/02/2006]")
	default:
		return value
	}
}
