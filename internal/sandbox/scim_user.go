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
	scimCoreSchema      = "urn:ietf:params:scim:schemas:core:2.0:User"
	scimExtensionSchema = "urn:ietf:params:scim:schemas:extension:works:2.0:User"
	// scimExternalIDProperty is where a member keeps externalId, which the Directory API does not show.
	scimExternalIDProperty = "scimExternalId"
)

// scimListProperties maps a SCIM list attribute and entry type to the Directory API's property. Only aliasEmails takes several entries.
var scimListProperties = map[string]map[string]string{
	"emails":       {"alias": "aliasEmails", "other": "privateEmail"},
	"phoneNumbers": {"work": "telephone", "mobile": "cellPhone"},
	"ims":          {"work": "messenger"},
}

var externalIDSchema = schema{scimExternalIDProperty: nullable(textUpTo(100))}

// memberToSCIM returns the writable attributes of a member.
func memberToSCIM(member Object) Object {
	name := member.child("userName")
	user := Object{
		"userName": member["email"], "name": Object{"familyName": name["lastName"], "givenName": name["firstName"]},
		"externalId": member[scimExternalIDProperty], "nickName": member["nickName"], "timezone": member["timeZone"], "preferredLanguage": nil,
		"active": !member.flag("isSuspended") && !member.flag("isDeleted"), scimExtensionSchema: Object{"userExternalKey": member["userExternalKey"]},
	}
	if locale := member.text("locale"); locale != "" {
		user["preferredLanguage"] = strings.ReplaceAll(locale, "_", "-")
	}
	for attribute, properties := range scimListProperties {
		entries := jsonArray{}
		for _, entryType := range slices.Sorted(maps.Keys(properties)) {
			key := properties[entryType]
			// The property is a list of strings, a string or a messenger object. Reading it as either of the other two types gives nothing.
			for _, v := range append(itemsOfType[string](member[key]), member.text(key), member.child(key).text("messengerId")) {
				if v != "" {
					entries = append(entries, Object{"type": entryType, "primary": false, "value": v})
				}
			}
		}
		user[attribute] = entries
	}
	return user
}

func (c *call) renderSCIMUser(stored Object) Object {
	member := stored.clone()
	var hidden []string
	if !c.viaAdminConsole {
		hidden = c.tenant.options.HiddenProperties
	}
	for _, path := range hidden {
		deleteAtPath(member, path)
	}
	user := memberToSCIM(member)
	for _, path := range hidden {
		delete(user, map[string]string{"nickName": "nickName", "locale": "preferredLanguage", "timeZone": "timezone", "userExternalKey": scimExtensionSchema}[path])
	}
	if c.behaviour.SCIMShowsPendingInactive && c.awaitsFirstLogin(stored) {
		user["active"] = false
	}
	for attribute := range scimListProperties {
		if entries := user.entries(attribute); c.behaviour.SCIMMarksPrimary && len(entries) > 0 {
			entries[0]["primary"] = true
		}
	}
	if c.behaviour.SCIMOmitsUnset {
		omitUnset(user)
	}
	c.applyBehaviourToReply(user)
	id, name := member.text(members.idProperty), member.child("userName")
	user["schemas"], user["id"] = jsonArray{scimCoreSchema, scimExtensionSchema}, id
	user["displayName"] = strings.TrimSpace(name.text("lastName") + " " + name.text("firstName"))
	user["meta"] = Object{"resourceType": "USER", "location": scimPrefix + scimUsersPath + "/" + id}
	return user
}

func omitUnset(o Object) {
	maps.DeleteFunc(o, func(_ string, v jsonValue) bool {
		switch v := v.(type) {
		case Object:
			omitUnset(v)
			return len(v) == 0
		case jsonArray:
			return len(v) == 0
		default:
			return v == nil
		}
	})
}

func scimToDirectoryBody(user Object) (Object, error) {
	name := user.child("name")
	body := Object{
		"email": user["userName"], "userName": Object{"lastName": name["familyName"], "firstName": name["givenName"]},
		scimExternalIDProperty: user["externalId"], "nickName": user["nickName"], "timeZone": user["timezone"], "locale": user["preferredLanguage"],
		"userExternalKey": user.child(scimExtensionSchema)["userExternalKey"],
		"aliasEmails":     jsonArray{}, "privateEmail": nil, "telephone": nil, "cellPhone": nil, "messenger": nil,
	}
	if login := user.text("userName"); login != "" {
		body["email"] = strings.ToLower(login)
	}
	if code := user.text("preferredLanguage"); code != "" {
		// Swap both ways, so that SCIM's ja-JP becomes valid and the Directory API's ja_JP is refused.
		body["locale"] = strings.NewReplacer("-", "_", "_", "-").Replace(code)
	}
	for _, attribute := range slices.Sorted(maps.Keys(scimListProperties)) {
		if user[attribute] != nil && asOrZero[jsonArray](user[attribute]) == nil {
			return nil, invalidError(attribute, "must be an array")
		}
		for _, item := range asOrZero[jsonArray](user[attribute]) {
			entry := asOrZero[Object](item)
			switch key := scimListProperties[attribute][entry.text("type")]; {
			case key == "" || entry.text("value") == "":
				return nil, invalidError(attribute, "has an entry without a value, or of a type that is not allowed")
			case key == "aliasEmails":
				body[key] = append(asOrZero[jsonArray](body[key]), entry["value"])
			case body[key] != nil:
				return nil, invalidError(attribute, "has two entries of type "+entry.text("type"))
			case key == "messenger":
				body[key] = Object{"messengerId": entry["value"]}
			default:
				body[key] = entry["value"]
			}
		}
	}
	return body, nil
}

// scimToMember converts a SCIM user to a Directory API member, without storing it. sent is what differs from current (nil in a create), and is validated.
func (c *call) scimToMember(current, user Object) (toStore, sent Object, err error) {
	if sent, err = scimToDirectoryBody(user); err != nil {
		return nil, nil, err
	}
	before, _ := scimToDirectoryBody(memberToSCIM(current))
	unchanged := func(before Object) func(string, jsonValue) bool {
		return func(key string, v jsonValue) bool { return reflect.DeepEqual(v, before[key]) }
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
	merging.behaviour.ReplacesNestedObjects, merging.body = false, sent.encode()
	if toStore, sent, err = merging.validateAndMergeBody(memberSchema.with(externalIDSchema), current); err != nil {
		return nil, nil, inSCIMTerms(err)
	}
	switch active, isFlag := user["active"].(bool); {
	case !isFlag:
		err = invalidError("active", "must be true or false")
	// active and isSuspended are opposites, so being equal means that the request changes the state.
	case active == toStore.flag("isSuspended"):
		err = c.setActive(toStore, active)
	}
	return toStore, sent, err
}

var scimTerms = strings.NewReplacer(
	"userName.lastName", "name.familyName", "userName.firstName", "name.givenName",
	"userName", "name", "email", "userName", "aliasEmails", "emails", "privateEmail", `emails[type eq "other"]`, scimExternalIDProperty, "externalId",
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
