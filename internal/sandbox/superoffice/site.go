package superoffice

import (
	"maps"
	"slices"
)

// site is the database of one SuperOffice installation.
type site struct {
	Options
	users   map[int]*user
	persons map[int]Object
	// lastUser and lastPerson are the last IDs given out. replies counts the users returned, for Behaviour.Reorders.
	lastUser, lastPerson, replies int
}

type user struct {
	// All are IDs. group is the primary user group, groups the others, and categories those of support tickets.
	id, person, role, group int
	groups, categories      []int
	// properties are those that are stored exactly as replies have them.
	properties Object
	custom     map[string]string
	licenses   map[string]bool
	password   string
	// credentials are those other than the password.
	credentials []any
}

// item is a role, a user group or a category of support tickets.
type item struct {
	name, roleType string
	deleted        bool
}

var (
	roles = map[int]item{
		1: {name: "User level 0", roleType: "Employee"}, 2: {name: "User level 1", roleType: "Employee"}, 3: {name: "User level 2", roleType: "Employee"},
		4: {name: "Guest", roleType: "ExternalUser"}, 5: {name: "Guest", roleType: "Anonymous"},
	}
	groups     = map[int]item{1: {name: "Administration"}, 2: {name: "Sales"}, 3: {name: "Support"}, 4: {name: "Marketing"}, 5: {name: "Telex", deleted: true}}
	categories = map[int]item{1: {name: "Billing"}, 2: {name: "Delivery"}, 3: {name: "Returns"}}
	// customFields gives each field's type prefix, as in "[I:1]": I for an integer, D for a date, none for text.
	customFields = map[string]string{"SuperOffice:1": "", "SuperOffice:2": "I", "x_desk": "", "x_start": "D"}
)

// newSite returns a database with an administrator, and two people without a user.
func newSite(options Options) *site {
	s := &site{Options: options, users: map[int]*user{}, persons: map[int]Object{}, lastUser: 1}
	for _, name := range [][2]string{{"Ada", "Admin"}, {"Kari", "Nordmann"}, {"Ola", "Nordmann"}} {
		s.addPerson(Object{"Firstname": name[0], "Lastname": name[1], "Contact": Object{"ContactId": 1}})
	}
	admin := blankUser("InternalAssociate", 1)
	admin.id, admin.role, admin.group = 1, 1, 1
	admin.properties["Name"], admin.properties["UserName"] = administrator, "admin@example.com"
	admin.licenses = map[string]bool{"user": true, "web": true}
	s.users[1] = admin
	return s
}

func blankUser(userType string, person int) *user {
	return &user{person: person, custom: map[string]string{}, licenses: map[string]bool{}, properties: Object{
		"Name": "", "UserName": "", "NickName": "", "Tooltip": "", "RequestSignature": "", "Type": userType, "Rank": 0,
		"Deleted": false, "WaitingForApproval": false,
	}}
}

func listRoles(_ *site, c call) (any, error) {
	if !slices.Contains([]string{"Employee", "ExternalUser", "Anonymous", "System"}, c.id) {
		return nil, notFound("Role type")
	}
	entries := []Object{}
	for _, id := range slices.Sorted(maps.Keys(roles)) {
		if roles[id].roleType == c.id {
			entries = append(entries, Object{"Id": id, "Name": roles[id].name, "ToolTip": "", "Deleted": false})
		}
	}
	return entries, nil
}

func showGroup(id int) any {
	if id == 0 {
		return nil
	}
	return Object{"Id": id, "Value": groups[id].name, "Tooltip": "", "Rank": id, "Deleted": groups[id].deleted}
}

func listGroups(_ *site, c call) (any, error) {
	entries := []any{}
	for _, id := range slices.Sorted(maps.Keys(groups)) {
		if !groups[id].deleted || c.query.Get("includeDeleted") == "true" {
			entries = append(entries, showGroup(id))
		}
	}
	return entries, nil
}
