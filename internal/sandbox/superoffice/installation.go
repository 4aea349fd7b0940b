package superoffice

import (
	"maps"
	"slices"
)

const (
	administratorID, administratorPersonID = 1, 1
	noUserType, noPersonID                 = "", 0
)

// installation is the database of one SuperOffice installation.
type installation struct {
	options Options
	users   map[int]*user
	persons map[int]Object
	// usersRendered counts the users returned so far, so that Behaviour.ReversesLists can reverse the lists in every second one.
	lastUserID, lastPersonID, usersRendered int
}

type user struct {
	id, personID, roleID, primaryGroupID int
	otherGroupIDs, ticketCategoryIDs     []int
	// properties are those that are stored exactly as replies have them.
	properties        Object
	customFieldValues map[string]string
	licenses          map[string]bool
	password          string
	otherCredentials  []any
}

// listItem is a role, a user group or a category of support tickets.
type listItem struct {
	name, roleType string
	deleted        bool
}

var (
	roles = map[int]listItem{
		1: {name: "User level 0", roleType: "Employee"}, 2: {name: "User level 1", roleType: "Employee"}, 3: {name: "User level 2", roleType: "Employee"},
		4: {name: "Guest", roleType: "ExternalUser"}, 5: {name: "Guest", roleType: "Anonymous"},
	}
	groups     = map[int]listItem{1: {name: "Administration"}, 2: {name: "Sales"}, 3: {name: "Support"}, 4: {name: "Marketing"}, 5: {name: "Telex", deleted: true}}
	categories = map[int]listItem{1: {name: "Billing"}, 2: {name: "Delivery"}, 3: {name: "Returns"}}
	// customFieldTypes gives each field's type prefix, as in "[I:1]": I for an integer, D for a date, none for text.
	customFieldTypes = map[string]string{"SuperOffice:1": "", "SuperOffice:2": "I", "x_desk": "", "x_start": "D"}
)

// newInstallation returns a database with an administrator, and two people without a user.
func newInstallation(options Options) *installation {
	s := &installation{options: options, users: map[int]*user{}, persons: map[int]Object{}, lastUserID: administratorID}
	for _, name := range [][2]string{{"Ada", "Admin"}, {"Kari", "Nordmann"}, {"Ola", "Nordmann"}} {
		s.addPerson(Object{"Firstname": name[0], "Lastname": name[1], "Contact": Object{"ContactId": 1}})
	}
	admin := blankUser("InternalAssociate", administratorPersonID)
	admin.id, admin.roleID, admin.primaryGroupID = administratorID, 1, 1
	admin.properties["Name"], admin.properties["UserName"] = administratorName, "admin@example.com"
	admin.licenses = map[string]bool{"user": true, "web": true}
	s.users[administratorID] = admin
	return s
}

func blankUser(userType string, personID int) *user {
	return &user{personID: personID, customFieldValues: map[string]string{}, licenses: map[string]bool{}, properties: Object{
		"Name": "", "UserName": "", "NickName": "", "Tooltip": "", "RequestSignature": "", "Type": userType, "Rank": 0,
		"Deleted": false, "WaitingForApproval": false,
	}}
}

func listRoles(_ *installation, c call) (any, error) {
	if !slices.Contains([]string{"Employee", "ExternalUser", "Anonymous", "System"}, c.pathParameter) {
		return nil, notFoundError("Role type")
	}
	entries := []Object{}
	for _, id := range slices.Sorted(maps.Keys(roles)) {
		if roles[id].roleType == c.pathParameter {
			entries = append(entries, Object{"Id": id, "Name": roles[id].name, "ToolTip": "", "Deleted": false})
		}
	}
	return entries, nil
}

func renderGroup(id int) any {
	if id == 0 {
		return nil
	}
	return Object{"Id": id, "Value": groups[id].name, "Tooltip": "", "Rank": id, "Deleted": groups[id].deleted}
}

func listGroups(_ *installation, c call) (any, error) {
	entries := []any{}
	for _, id := range slices.Sorted(maps.Keys(groups)) {
		if !groups[id].deleted || c.query.Get("includeDeleted") == "true" {
			entries = append(entries, renderGroup(id))
		}
	}
	return entries, nil
}
