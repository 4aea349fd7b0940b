package api

import (
	"context"
	"net/url"
	"regexp"
	"slices"
)

// RoleTypes are the sorts of user that a role can be for.
var RoleTypes = []string{"Employee", "ExternalUser", "Anonymous", "System"}

var (
	multilingual = regexp.MustCompile(`^(\s*[A-Za-z-]+:"[^"]*";?)+$`)
	quoted       = regexp.MustCompile(`"([^"]+)"`)
)

// Translations returns name, followed by each translation if it is multilingual, like NO:"Salg";US:"Sales". The client
// never asks the server for one language, since writing that name back could erase the others.
func Translations(name string) []string {
	names := []string{name}
	if multilingual.MatchString(name) {
		for _, match := range quoted.FindAllStringSubmatch(name, -1) {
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
	return c.roles.get(func() ([]ListedRole, error) {
		var all []ListedRole
		for _, roleType := range RoleTypes {
			// Given a role type in place of an ID, this route lists roles. The last argument tells a proper reply from, say, a proxy's.
			roles, err := call(ctx, c, get("/Role/{id}", roleType, nil), isList[ListedRole])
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
func (c *Client) UserGroups(ctx context.Context) ([]Named, error) {
	return c.groups.get(func() ([]Named, error) {
		return call(ctx, c, get("/List/UserGroup/Items", "", url.Values{"includeDeleted": {"true"}}), isList[Named])
	})
}

// RoleOf returns a role reference for a request body. The API does not document that an ID is enough, so the name is added if it can
// be read. The server checks that the role exists.
func (c *Client) RoleOf(ctx context.Context, id int32) Named {
	roles, _ := c.Roles(ctx)
	if i := slices.IndexFunc(roles, func(role ListedRole) bool { return role.ID == id }); i >= 0 {
		return Named{Fields: Item{ID: id, Value: roles[i].Name, Tooltip: roles[i].ToolTip}}
	}
	return Named{Fields: Item{ID: id}}
}

// GroupOf is RoleOf for a user group.
func (c *Client) GroupOf(ctx context.Context, id int32) Named {
	groups, _ := c.UserGroups(ctx)
	return FindNamed(groups, id)
}

// FindNamed returns the entry of a list that has an ID, or else one that has nothing but the ID.
func FindNamed(list []Named, id int32) Named {
	if i := slices.IndexFunc(list, func(entry Named) bool { return entry.Fields.ID == id }); i >= 0 {
		return list[i]
	}
	return Named{Fields: Item{ID: id}}
}

// Company is one of the installation's own companies, which SuperOffice calls owner contacts.
type Company struct {
	ID   int32  `json:"contactId"`
	Name string `json:"name"`
}

// OwnerCompanies returns the companies that an employee can belong to.
func (c *Client) OwnerCompanies(ctx context.Context) ([]Company, error) {
	// Unlike get, this also caches the server's refusal to serve the list.
	return c.companies.getOrDeclined(func() ([]Company, error) {
		rows, err := queryAll[Company](ctx, c, "/Archive/OwnerContacts", url.Values{"$select": {"contactId,name"}})
		return slices.DeleteFunc(rows, func(row Company) bool { return row.ID <= 0 }), err
	})
}

// Licenses returns the licences that users can have. Ignore their Assigned flags, which belong to an arbitrary user.
func (c *Client) Licenses(ctx context.Context) (Owners, error) {
	return c.licenses.get(func() (Owners, error) {
		listsLicenses := func(u User) bool { return len(u.LicenseOwners.Value) > 0 }
		user, err := call(ctx, c, get("/User/Default", "", nil), listsLicenses)
		if err != nil && ctx.Err() == nil {
			// A server may refuse a default user without a person. Any user's reply lists the unassigned licences too.
			if current, currentErr := call(ctx, c, get("/User/current", "", nil), listsLicenses); currentErr == nil {
				return current.LicenseOwners.Value, nil
			}
		}
		return user.LicenseOwners.Value, err
	})
}
