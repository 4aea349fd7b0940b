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

// saveUser imitates the vendor's SaveUser. Where that is undocumented it does what is harder on a client: a list that the body lacks
// is emptied, and Deleted sets only that flag, without retiring the person or freeing licences. current has ID 0 in a create.
func (s *installation) saveUser(current *user, body Object) (any, error) {
	u := blankUser(noUserType, asInt(asObject(body["Person"])["PersonId"]))
	for name := range u.properties {
		if body[name] != nil {
			u.properties[name] = body[name]
		}
	}
	if u.id = cmp.Or(current.id, s.lastUserID+1); s.options.IgnoresTypeChange && current.id != 0 {
		u.properties["Type"] = current.properties["Type"]
	}
	if s.options.NormalizesNames {
		name := asString(u.properties["Name"])
		u.properties["Name"], u.properties["UserName"] = strings.ToUpper(name), strings.ToLower(cmp.Or(asString(u.properties["UserName"]), "login."+name))
		u.properties["NickName"] = cmp.Or(asString(u.properties["NickName"]), name)
		if current.id == 0 {
			u.properties["Rank"] = cmp.Or(asInt(u.properties["Rank"]), u.id)
		}
	}
	for _, credential := range asArray(body["Credentials"]) {
		if asObject(asObject(credential)["Type"])["Type"] == passwordType {
			u.password = cmp.Or(asString(asObject(credential)["Value"]), current.password)
		} else {
			u.otherCredentials = append(u.otherCredentials, credential)
		}
	}
	var err error
	if u.licenses, err = s.licensesAfterSave(body, current.licenses); err != nil {
		return nil, err
	}
	if err := cmp.Or(s.validateUser(u), s.setRoleGroupsAndCategories(u, body), setCustomFields(u, current, asObject(body["CustomFields"]))); err != nil {
		return nil, err
	}
	if s.options.SavesNestedPerson && u.personID != 0 {
		for _, name := range personTextProperties {
			s.persons[u.personID][name] = asString(asObject(body["Person"])[name])
		}
	}
	s.users[u.id], s.lastUserID = u, max(s.lastUserID, u.id)
	return s.renderUserWithLinks(u), nil // The links are the URLs in the reply's _Links.
}

func (s *installation) validateUser(u *user) error {
	userType, rank := asString(u.properties["Type"]), asInt(u.properties["Rank"])
	switch {
	case asString(u.properties["Name"]) == "":
		return validationError("Name is required")
	case !slices.Contains(userTypes, userType):
		return validationError("Type %q is not valid", userType)
	case rank < 0 || rank > 65535:
		return validationError("Rank is out of range")
	case s.persons[u.personID] == nil && (u.personID != 0 || needsPerson(userType)):
		return validationError("Person %d does not exist", u.personID)
	case s.options.NeedsOwnerCompany && s.users[u.id] == nil && userType == "InternalAssociate" && // An owner company is one that employees can belong to.
		s.ownerCompanies()[asInt(asObject(s.persons[u.personID]["Contact"])["ContactId"])] == nil:
		return validationError("Person %d is not in an owner company", u.personID)
	}
	for name, limit := range map[string]int{"Name": 239, "UserName": 254, "Tooltip": 254} {
		if utf8.RuneCountInString(asString(u.properties[name])) > limit {
			return validationError("%s is too long", name)
		}
	}
	for _, name := range []string{"Name", "UserName", "NickName"} {
		for _, other := range s.users {
			if value := asString(u.properties[name]); other.id != u.id && value != "" && strings.EqualFold(value, asString(other.properties[name])) {
				return newAPIError(http.StatusBadRequest, "SoException", "%s %s is already in use", name, value)
			}
		}
	}
	return nil
}

func (s *installation) setRoleGroupsAndCategories(u *user, body Object) (err error) {
	id := func(entry any, what string, items map[int]listItem) int {
		id := asInt(asObject(entry)["Id"])
		if _, exists := items[id]; entry != nil && !exists {
			err = validationError("%s %d does not exist", what, id)
		} else if entry != nil && s.options.NeedsRoleAndGroupNames && what != "TicketCategory" && asString(asObject(entry)["Value"]) == "" {
			err = validationError("%s %d has no Value", what, id)
		}
		return id
	}
	u.roleID, u.primaryGroupID = id(body["Role"], "Role", roles), id(body["UserGroup"], "UserGroup", groups)
	for _, entry := range asArray(body["OtherGroups"]) {
		if other := id(entry, "UserGroup", groups); other != u.primaryGroupID {
			u.otherGroupIDs = append(u.otherGroupIDs, other)
		}
	}
	for _, entry := range asArray(body["TicketCategories"]) {
		u.ticketCategoryIDs = append(u.ticketCategoryIDs, id(entry, "TicketCategory", categories))
	}
	return err
}

// setCustomFields keeps a field that the body lacks, and ignores a key that is not a field. A type is I (integer), D (date) or "" (text).
func setCustomFields(u, current *user, fields Object) error {
	maps.Copy(u.customFieldValues, current.customFieldValues)
	for key, fieldType := range customFieldTypes {
		if _, sent := fields[key]; !sent {
			continue
		}
		value := asString(fields[key])
		if inner, typed := strings.CutPrefix(value, "["+fieldType+":"); typed && fieldType != "" {
			value = strings.TrimSuffix(inner, "]")
		}
		if date, err := time.Parse("01/02/2006", value); err == nil && fieldType == "D" {
			value = date.Format(time.DateOnly)
		}
		_, notNumber := strconv.Atoi(value)
		_, notDate := time.Parse(time.DateOnly, value)
		if value != "" && (fieldType == "I" && notNumber != nil || fieldType == "D" && notDate != nil) {
			return validationError("CustomFields: %s cannot hold %q", key, value)
		}
		u.customFieldValues[key] = value
	}
	return nil
}

func (s *installation) formatCustomField(key, value string) string {
	switch {
	case s.options.TypedCustomFields && customFieldTypes[key] == "I":
		return fmt.Sprintf("[I:%s]", cmp.Or(value, "0"))
	case s.options.TypedCustomFields && customFieldTypes[key] == "D":
		date, _ := time.Parse(time.DateOnly, value) // An empty value gives the zero time, which the API shows as the year 1.
		return date.Format("[D:01/02/2006]")
	default:
		return value
	}
}
