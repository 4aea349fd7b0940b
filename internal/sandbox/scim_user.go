package sandbox

import (
	"encoding/json"
	"errors"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

const (
	scimCoreSchema  = "urn:ietf:params:scim:schemas:core:2.0:User"
	scimWorksSchema = "urn:ietf:params:scim:schemas:extension:works:2.0:User"
	// externalIDKey is where a member keeps externalId, which the Directory API does not show.
	externalIDKey = "scimExternalId"
)

// scimLists maps a SCIM list attribute and entry type to the Directory API's property. Only aliasEmails takes several entries.
var scimLists = map[string]map[string]string{
	"emails":       {"alias": "aliasEmails", "other": "privateEmail"},
	"phoneNumbers": {"work": "telephone", "mobile": "cellPhone"},
	"ims":          {"work": "messenger"},
}

var externalIDSchema = schema{externalIDKey: nullable(text(100))}

// asSCIMUser returns the writable attributes of a member.
func asSCIMUser(member Object) Object {
	name := member.child("userName")
	user := Object{
		"userName": member["email"], "name": Object{"familyName": name["lastName"], "givenName": name["firstName"]},
		"externalId": member[externalIDKey], "nickName": member["nickName"], "timezone": member["timeZone"], "preferredLanguage": nil,
		"active": !member.flag("isSuspended") && !member.flag("isDeleted"), scimWorksSchema: Object{"userExternalKey": member["userExternalKey"]},
	}
	if locale := member.text("locale"); locale != "" {
		user["preferredLanguage"] = strings.ReplaceAll(locale, "_", "-")
	}
	for attribute, properties := range scimLists {
		entries := list{}
		for _, entryType := range slices.Sorted(maps.Keys(properties)) {
			key := properties[entryType]
			// The property is a list, a text or a messenger. The two readings that do not fit give nothing.
			for _, v := range append(itemsOf[string](member[key]), member.text(key), member.child(key).text("messengerId")) {
				if v != "" {
					entries = append(entries, Object{"type": entryType, "primary": false, "value": v})
				}
			}
		}
		user[attribute] = entries
	}
	return user
}

func (c *call) showSCIMUser(stored Object) Object {
	member := stored.clone()
	var hidden []string
	// A test that acts as an administrator (console) sees everything.
	if !c.console {
		hidden = c.tenant.options.HiddenProperties
	}
	for _, path := range hidden {
		hide(member, path)
	}
	user := asSCIMUser(member)
	for _, path := range hidden {
		delete(user, map[string]string{"nickName": "nickName", "locale": "preferredLanguage", "timeZone": "timezone", "userExternalKey": scimWorksSchema}[path])
	}
	if c.SCIMShowsPendingInactive && c.isPending(stored) {
		user["active"] = false
	}
	for attribute := range scimLists {
		if entries := user.entries(attribute); c.SCIMMarksPrimary && len(entries) > 0 {
			entries[0]["primary"] = true
		}
	}
	if c.SCIMOmitsUnset {
		omitUnset(user)
	}
	c.applyDisplaySwitches(user)
	id, name := member.text(members.idKey), member.child("userName")
	user["schemas"], user["id"] = list{scimCoreSchema, scimWorksSchema}, id
	user["displayName"] = strings.TrimSpace(name.text("lastName") + " " + name.text("firstName"))
	user["meta"] = Object{"resourceType": "USER", "location": scimPrefix + scimUsersPath + "/" + id}
	return user
}

func omitUnset(o Object) {
	maps.DeleteFunc(o, func(_ string, v value) bool {
		switch v := v.(type) {
		case Object:
			omitUnset(v)
			return len(v) == 0
		case list:
			return len(v) == 0
		default:
			return v == nil
		}
	})
}

// asProperties converts a SCIM user to the body of a Directory API write.
func asProperties(user Object) (Object, error) {
	name := user.child("name")
	body := Object{
		"email": user["userName"], "userName": Object{"lastName": name["familyName"], "firstName": name["givenName"]},
		externalIDKey: user["externalId"], "nickName": user["nickName"], "timeZone": user["timezone"], "locale": user["preferredLanguage"],
		"userExternalKey": user.child(scimWorksSchema)["userExternalKey"],
		"aliasEmails":     list{}, "privateEmail": nil, "telephone": nil, "cellPhone": nil, "messenger": nil,
	}
	if login := user.text("userName"); login != "" {
		body["email"] = strings.ToLower(login)
	}
	if code := user.text("preferredLanguage"); code != "" {
		// Swap both ways, so that SCIM's ja-JP becomes valid and the Directory API's ja_JP is refused.
		body["locale"] = strings.NewReplacer("-", "_", "_", "-").Replace(code)
	}
	for _, attribute := range slices.Sorted(maps.Keys(scimLists)) {
		if user[attribute] != nil && as[list](user[attribute]) == nil {
			return nil, invalid(attribute, "must be an array")
		}
		for _, item := range as[list](user[attribute]) {
			entry := as[Object](item)
			switch key := scimLists[attribute][entry.text("type")]; {
			case key == "" || entry.text("value") == "":
				return nil, invalid(attribute, "has an entry without a value, or of a type that is not allowed")
			case key == "aliasEmails":
				body[key] = append(as[list](body[key]), entry["value"])
			case body[key] != nil:
				return nil, invalid(attribute, "has two entries of type "+entry.text("type"))
			case key == "messenger":
				body[key] = Object{"messengerId": entry["value"]}
			default:
				body[key] = entry["value"]
			}
		}
	}
	return body, nil
}

// asMember converts a SCIM user to a Directory API member, and validates what differs from current (nil in a create). It stores nothing.
func (c *call) asMember(current, user Object) (next, sent Object, err error) {
	if sent, err = asProperties(user); err != nil {
		return nil, nil, err
	}
	before, _ := asProperties(asSCIMUser(current))
	unchanged := func(before Object) func(string, value) bool {
		return func(key string, v value) bool { return reflect.DeepEqual(v, before[key]) }
	}
	maps.DeleteFunc(sent, unchanged(before))
	maps.DeleteFunc(sent.child("userName"), unchanged(before.child("userName")))
	if account := sent.child("messenger"); account != nil && current["messenger"] == nil {
		account["protocol"] = "CUSTOM"
	}
	if current == nil {
		sent["domainId"] = json.Number(strconv.Itoa(DomainID))
	}

	// SCIM always merges into nested objects, even where the Directory API replaces them.
	merging := *c
	merging.ReplacesNestedObjects, merging.body = false, sent.encode()
	if next, sent, err = merging.write(memberSchema.with(externalIDSchema), current); err != nil {
		return nil, nil, inSCIMTerms(err)
	}
	switch active, isFlag := user["active"].(bool); {
	case !isFlag:
		err = invalid("active", "must be true or false")
	// These two are opposites, so being equal means that the request changes the state.
	case active == next.flag("isSuspended"):
		err = c.setActive(next, active)
	}
	return next, sent, err
}

var scimTerms = strings.NewReplacer(
	"userName.lastName", "name.familyName", "userName.firstName", "name.givenName",
	"userName", "name", "email", "userName", "aliasEmails", "emails", "privateEmail", `emails[type eq "other"]`, externalIDKey, "externalId",
	"locale", "preferredLanguage", "timeZone", "timezone", "messenger.messengerId", "ims",
	"telephone", `phoneNumbers[type eq "work"]`, "cellPhone", `phoneNumbers[type eq "mobile"]`)

// inSCIMTerms replaces the Directory property name at the start of an error message with SCIM's name for it.
func inSCIMTerms(err error) error {
	subject, rest, _ := strings.Cut(err.Error(), " ")
	description := scimTerms.Replace(subject) + " " + strings.Replace(rest, "or firstName", "or givenName", 1)
	if apiErr, ok := errors.AsType[*apiError](err); ok {
		return &apiError{apiErr.status, apiErr.code, description}
	}
	return errors.New(description)
}
