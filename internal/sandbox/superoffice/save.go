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

// save is the vendor's SaveUser. It takes the harsher reading throughout: a list that the body lacks is emptied, and Deleted sets that flag alone.
func (s *site) save(before *user, body Object) (any, error) {
	u := blankUser("", number(object(body["Person"])["PersonId"]))
	for name := range u.plain {
		if body[name] != nil {
			u.plain[name] = body[name]
		}
	}
	if u.id = cmp.Or(before.id, s.lastUser+1); s.FixedType && before.id != 0 {
		u.plain["Type"] = before.plain["Type"]
	}
	if s.Respells {
		name := text(u.plain["Name"])
		u.plain["Name"], u.plain["UserName"] = strings.ToUpper(name), strings.ToLower(cmp.Or(text(u.plain["UserName"]), "login."+name))
		u.plain["NickName"] = cmp.Or(text(u.plain["NickName"]), name)
		if before.id == 0 {
			u.plain["Rank"] = cmp.Or(number(u.plain["Rank"]), u.id)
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
	if err := cmp.Or(s.validate(u), s.takeReferences(u, body), takeCustom(u, before, object(body["CustomFields"]))); err != nil {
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
	userType, rank := text(u.plain["Type"]), number(u.plain["Rank"])
	switch {
	case text(u.plain["Name"]) == "":
		return invalid("Name is required")
	case !slices.Contains(userTypes, userType):
		return invalid("Type %q is not valid", userType)
	case rank < 0 || rank > 65535:
		return invalid("Rank is out of range")
	case s.persons[u.person] == nil && (u.person != 0 || needsPerson(userType)):
		return invalid("Person %d does not exist", u.person)
	}
	for name, most := range map[string]int{"Name": 239, "UserName": 254, "Tooltip": 254} {
		if utf8.RuneCountInString(text(u.plain[name])) > most {
			return invalid("%s is too long", name)
		}
	}
	for _, name := range []string{"Name", "UserName", "NickName"} {
		for _, other := range s.users {
			if value := text(u.plain[name]); other.id != u.id && value != "" && strings.EqualFold(value, text(other.plain[name])) {
				return refuse(http.StatusBadRequest, "SoException", "%s %s is already in use", name, value)
			}
		}
	}
	return nil
}

func (s *site) takeReferences(u *user, body Object) (err error) {
	id := func(entry any, what string, known map[int]item) int {
		id := number(object(entry)["Id"])
		if _, exists := known[id]; entry != nil && !exists {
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

// takeCustom keeps a field that the body lacks, and ignores a key that is not a field.
func takeCustom(u, before *user, fields Object) error {
	maps.Copy(u.custom, before.custom)
	for key, kind := range customFields {
		if _, sent := fields[key]; !sent {
			continue
		}
		value := text(fields[key])
		if inner, typed := strings.CutPrefix(value, "["+kind+":"); typed && kind != "" {
			value = strings.TrimSuffix(inner, "]")
		}
		if date, err := time.Parse("01/02/2006", value); err == nil && kind == "D" {
			value = date.Format(time.DateOnly)
		}
		_, notNumber := strconv.Atoi(value)
		_, notDate := time.Parse(time.DateOnly, value)
		if value != "" && (kind == "I" && notNumber != nil || kind == "D" && notDate != nil) {
			return invalid("CustomFields: %s cannot hold %q", key, value)
		}
		u.custom[key] = value
	}
	return nil
}

func (s *site) spell(key, value string) string {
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
