package api

import (
	"context"
	"net/http"
	"net/url"
	"regexp"
	"slices"
)

// RoleTypes are the sorts of user that a role can be for.
var RoleTypes = []string{"Employee", "ExternalUser", "Anonymous", "System"}

var (
	multilingualName = regexp.MustCompile(`^(\s*[A-Za-z-]+:"[^"]*";?)+$`)
	quotedText       = regexp.MustCompile(`"([^"]+)"`)
)

// Translations returns name, followed by each translation if it is multilingual, like NO:"Salg";US:"Sales". The client
// never asks the server for one language, since writing that name back could erase the others.
func Translations(name string) []string {
	names := []string{name}
	if multilingualName.MatchString(name) {
		for _, match := range quotedText.FindAllStringSubmatch(name, -1) {
			names = append(names, match[1])
		}
	}
	return names
}

// ListedRole is a role as its list shows it.
type ListedRole struct {
	ID      int32 `json:"Id"`
	Name    string
	ToolTip string
	Deleted bool
	// RoleType is the entry of RoleTypes under which the role was listed.
	RoleType string `json:"-"`
}

// Roles returns the roles of every type.
func (c *Client) Roles(ctx context.Context) ([]ListedRole, error) {
	return c.roles.getOrLoad(func() ([]ListedRole, error) {
		var all []ListedRole
		for _, roleType := range RoleTypes {
			// Given a role type in place of an ID, this route lists roles.
			roles, err := sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/Role/{id}", id: roleType}, isNonNullList[ListedRole])
			if err != nil {
				return nil, err
			}
			for _, role := range roles {
				role.RoleType = roleType
				all = append(all, role)
			}
		}
		return all, nil
	})
}

// UserGroups returns the groups, deleted ones too.
func (c *Client) UserGroups(ctx context.Context) ([]ListItem, error) {
	return c.groups.getOrLoad(func() ([]ListItem, error) {
		query := url.Values{"includeDeleted": {"true"}}
		return sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/List/UserGroup/Items", query: query}, isNonNullList[ListItem])
	})
}

// RoleReference returns a role reference for a request body. The API does not document that an ID is enough, so the name is added if it can
// be read. The server checks that the role exists.
func (c *Client) RoleReference(ctx context.Context, id int32) ListItem {
	roles, _ := c.Roles(ctx)
	if i := slices.IndexFunc(roles, func(role ListedRole) bool { return role.ID == id }); i >= 0 {
		return ListItem{Fields: ListItemFields{ID: id, Value: roles[i].Name, Tooltip: roles[i].ToolTip}}
	}
	return ListItem{Fields: ListItemFields{ID: id}}
}

// GroupReference is RoleReference for a user group.
func (c *Client) GroupReference(ctx context.Context, id int32) ListItem {
	groups, _ := c.UserGroups(ctx)
	return ListItemByID(groups, id)
}

// ListItemByID returns the item of list with the given ID. If there is none, it returns an item that has only the ID.
func ListItemByID(list []ListItem, id int32) ListItem {
	if i := slices.IndexFunc(list, func(entry ListItem) bool { return entry.Fields.ID == id }); i >= 0 {
		return list[i]
	}
	return ListItem{Fields: ListItemFields{ID: id}}
}

// Company is one of the installation's own companies, which SuperOffice calls owner contacts.
type Company struct {
	ID   int32  `json:"contactId"`
	Name string `json:"name"`
}

// OwnerCompanies returns the companies that an employee can belong to.
func (c *Client) OwnerCompanies(ctx context.Context) ([]Company, error) {
	return c.companies.getOrLoadCachingPermanentRefusal(func() ([]Company, error) {
		rows, err := queryAll[Company](ctx, c, "/Archive/OwnerContacts", url.Values{"$select": {"contactId,name"}})
		return slices.DeleteFunc(rows, func(row Company) bool { return row.ID <= 0 }), err
	})
}

// LicenseOwners returns the licences that users can have, grouped by owner. Ignore their Assigned flags, which belong to an arbitrary user.
func (c *Client) LicenseOwners(ctx context.Context) (LicenseOwners, error) {
	return c.licenses.getOrLoad(func() (LicenseOwners, error) {
		listsLicenses := func(u User) bool { return len(u.LicenseOwners.Value) > 0 }
		user, err := sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/User/Default"}, listsLicenses)
		if err != nil && ctx.Err() == nil {
			// A server may refuse a default user without a person. Any user's reply lists the unassigned licences too.
			if current, currentErr := sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/User/current"}, listsLicenses); currentErr == nil {
				return current.LicenseOwners.Value, nil
			}
		}
		return user.LicenseOwners.Value, err
	})
}
