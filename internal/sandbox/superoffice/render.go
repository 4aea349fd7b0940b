package superoffice

import (
	"fmt"
	"maps"
	"slices"
)

// userJSON returns a user as the API does, with lists in their stored order.
func (s *installation) userJSON(u *user) Object {
	otherGroups, ticketCategories, credentials, custom := []any{}, []any{}, append([]any{}, u.otherCredentials...), Object{}
	for _, id := range u.otherGroupIDs {
		otherGroups = append(otherGroups, renderGroup(id))
	}
	for _, id := range u.ticketCategoryIDs {
		ticketCategories = append(ticketCategories, Object{"Id": id, "Name": categories[id].name, "ToolTip": "", "Deleted": false})
	}
	if u.password != "" {
		credentials = append(credentials, Object{"Type": Object{"Type": passwordType, "ValueControl": "Password"}, "Value": "", "DisplayValue": ""})
	}
	for key := range customFieldTypes {
		custom[key] = s.formatCustomField(key, u.customFieldValues[key])
	}
	// The API shows this time for an event that has never happened.
	neverTime := "0001-01-01T00:00:00Z"
	if s.options.TimesLackOffset {
		neverTime = "0001-01-01T00:00:00"
	}
	rendered := Object{
		"AssociateId": u.id, "Role": nil, "UserGroup": renderGroup(u.primaryGroupID), "OtherGroups": otherGroups, "TicketCategories": ticketCategories,
		"Person": s.personSummary(u.personID), "IsPersonRetired": s.persons[u.personID]["Retired"] == true, "LicenseOwners": s.renderLicenses(u),
		"Credentials": credentials, "CustomFields": custom, "ExtraFields": Object{}, "PostSaveCommands": []any{},
		"Lastlogin": neverTime, "Lastlogout": neverTime, "IsOnTravel": false, "EjUserId": 0, "TableRight": nil, "FieldProperties": Object{},
	}
	if u.roleID != 0 {
		rendered["Role"] = Object{"Id": u.roleID, "Value": roles[u.roleID].name, "Tooltip": ""}
	}
	// Only a user with the Service licence has an ID in the support ticket system.
	if u.licenses["ten-service"] {
		rendered["EjUserId"] = 1000 + u.id
	}
	maps.Copy(rendered, u.properties)
	return rendered
}

// renderUser is userJSON, with the lists of every second reply reversed if the ReversesLists option is set.
func (s *installation) renderUser(u *user) Object {
	rendered := s.userJSON(u)
	if s.usersRendered++; s.options.ReversesLists && s.usersRendered%2 == 0 {
		for _, owner := range asArray(rendered["LicenseOwners"]) {
			slices.Reverse(asArray(asObject(owner)["RestrictedModuleLicenses"]))
		}
		for _, value := range rendered {
			slices.Reverse(asArray(value))
		}
	}
	return rendered
}

func (s *installation) renderUserWithLinks(u *user) Object {
	rendered := s.renderUser(u)
	rendered["_Links"] = Object{"Self": fmt.Sprintf("%s/User/%d", apiPrefix, u.id), "Archive": apiPrefix + "/User"}
	return rendered
}

func (s *installation) personSummary(id int) any {
	p, exists := s.persons[id]
	if !exists {
		return nil
	}
	first := func(name string) string {
		if entries := asArray(p[name]); len(entries) > 0 {
			return asString(asObject(entries[0])["Value"])
		}
		return ""
	}
	personSummary := Object{
		"PersonId": id, "Email": first("Emails"), "DirectPhone": first("OfficePhones"), "MobilePhone": first("MobilePhones"), "Retired": 0,
		"ContactId": asInt(asObject(p["Contact"])["ContactId"]), "CountryId": asInt(asObject(p["Country"])["CountryId"]),
		// AssociateId is the user who owns the person record, not the person's own user.
		"AssociateId": 1,
	}
	for _, name := range personTextProperties {
		personSummary[name] = p[name]
	}
	if p["Retired"] == true {
		personSummary["Retired"] = 1
	}
	return personSummary
}
