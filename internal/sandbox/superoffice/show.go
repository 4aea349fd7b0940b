package superoffice

import (
	"fmt"
	"maps"
	"slices"
)

// userJSON returns a user as the API does, with lists in their stored order.
func (s *site) userJSON(u *user) Object {
	others, tickets, credentials, custom := []any{}, []any{}, append([]any{}, u.credentials...), Object{}
	for _, id := range u.groups {
		others = append(others, showGroup(id))
	}
	for _, id := range u.categories {
		tickets = append(tickets, Object{"Id": id, "Name": categories[id].name, "ToolTip": "", "Deleted": false})
	}
	if u.password != "" {
		credentials = append(credentials, Object{"Type": Object{"Type": passwordType, "ValueControl": "Password"}, "Value": "", "DisplayValue": ""})
	}
	for key := range customFields {
		custom[key] = s.formatCustomField(key, u.custom[key])
	}
	// The API's time for what has never happened. TimesLackOffset is a switch of Behaviour.
	never := "0001-01-01T00:00:00Z"
	if s.TimesLackOffset {
		never = "0001-01-01T00:00:00"
	}
	shown := Object{
		"AssociateId": u.id, "Role": nil, "UserGroup": showGroup(u.group), "OtherGroups": others, "TicketCategories": tickets,
		"Person": s.personSummary(u.person), "IsPersonRetired": s.persons[u.person]["Retired"] == true, "LicenseOwners": s.showLicenses(u),
		"Credentials": credentials, "CustomFields": custom, "ExtraFields": Object{}, "PostSaveCommands": []any{},
		"Lastlogin": never, "Lastlogout": never, "IsOnTravel": false, "EjUserId": 0, "TableRight": nil, "FieldProperties": Object{},
	}
	if u.role != 0 {
		shown["Role"] = Object{"Id": u.role, "Value": roles[u.role].name, "Tooltip": ""}
	}
	// Only a user with the Service licence has an ID in the support ticket system.
	if u.licenses["ten-service"] {
		shown["EjUserId"] = 1000 + u.id
	}
	maps.Copy(shown, u.properties)
	return shown
}

// show is userJSON, with the lists of every second reply reversed under Behaviour.Reorders.
func (s *site) show(u *user) Object {
	shown := s.userJSON(u)
	if s.replies++; s.Reorders && s.replies%2 == 0 {
		for _, owner := range list(shown["LicenseOwners"]) {
			slices.Reverse(list(object(owner)["RestrictedModuleLicenses"]))
		}
		for _, value := range shown {
			slices.Reverse(list(value))
		}
	}
	return shown
}

func (s *site) showWithLinks(u *user) Object {
	shown := s.show(u)
	shown["_Links"] = Object{"Self": fmt.Sprintf("%s/User/%d", prefix, u.id), "Archive": prefix + "/User"}
	return shown
}

func (s *site) personSummary(id int) any {
	p, exists := s.persons[id]
	if !exists {
		return nil
	}
	first := func(name string) string {
		if entries := list(p[name]); len(entries) > 0 {
			return text(object(entries[0])["Value"])
		}
		return ""
	}
	personSummary := Object{
		"PersonId": id, "Email": first("Emails"), "DirectPhone": first("OfficePhones"), "MobilePhone": first("MobilePhones"), "Retired": 0,
		"ContactId": number(object(p["Contact"])["ContactId"]), "CountryId": number(object(p["Country"])["CountryId"]),
		// AssociateId is the user who owns the person record, not the person's own user.
		"AssociateId": 1,
	}
	for _, name := range personTexts {
		personSummary[name] = p[name]
	}
	if p["Retired"] == true {
		personSummary["Retired"] = 1
	}
	return personSummary
}
