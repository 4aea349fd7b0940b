package scim

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/listcache"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// pageSize is the documented maximum.
const pageSize = "100"

// wholeTenant is the domain ID to give the cache, since SCIM has one list for all domains.
const wholeTenant = 0

// page is a list response. It includes service accounts, which need not have a user name.
type page struct {
	TotalResults *int
	Resources    []apiUser
}

// hasEssentialFields keeps a reply such as a proxy's {} from passing for an empty list.
func (p page) hasEssentialFields() bool {
	return p.TotalResults != nil && !slices.ContainsFunc(p.Resources, func(r apiUser) bool { return r.ID == "" })
}

func (c *Client) listUsers(ctx context.Context, query url.Values) (users []User, total int, err error) {
	p, err := sendAndDecode[page](ctx, c, request{Method: http.MethodGet, Route: usersRoute, Query: query})
	if err != nil {
		return nil, 0, err
	}
	for _, r := range p.Resources {
		users = append(users, r.toUser())
	}
	return users, *p.TotalResults, nil
}

// readPage uses SCIM's startIndex as the cursor, and advances it by the entries received: a page may be shorter than asked.
func (c *Client) readPage(ctx context.Context, cursor string) ([]User, string, error) {
	cursor = cmp.Or(cursor, "1")
	users, total, err := c.listUsers(ctx, url.Values{"startIndex": {cursor}, "count": {pageSize}})
	start, _ := strconv.Atoi(cursor) // The cursor came from this function, so it is a number.
	if next := start + len(users); len(users) > 0 && next <= total {
		return users, strconv.Itoa(next), nil
	}
	return users, "", err
}

func (c *Client) cacheSource() listcache.Source[jsonfield.Text, User] {
	return listcache.Source[jsonfield.Text, User]{NewPageReader: func(int32) listcache.PageReader[User] { return c.readPage }, Read: c.Find, Describe: describeForCache}
}

// describeForCache tells the cache how a member can be named, which properties the reply had, and whether they must be read singly instead.
func describeForCache(u User) listcache.Description[jsonfield.Text] {
	d := listcache.Description[jsonfield.Text]{
		ID: u.ID, AlternateReferences: []jsonfield.Text{u.UserName.Value.Lower()}, PresentPropertyBits: lineworks.PresentFieldBits(&u), NeedsGet: u.UserName.Value == "",
	}
	if u.ExternalKey.Value != "" {
		d.AlternateReferences = append(d.AlternateReferences, lineworks.ByExternalKey(u.ExternalKey.Value))
	}
	return d
}

// findByID trusts a 404 only once the base URL has returned members: a SCIM server answers a wrong path with the same 404.
func (c *Client) findByID(ctx context.Context, id jsonfield.Text) (User, bool, error) {
	r, err := sendAndDecode[apiUser](ctx, c, request{Method: http.MethodGet, Route: userRoute, ID: id})
	if lineworks.IsGone(err) {
		if err = nil; !c.urlConfirmed.Load() {
			_, _, err = c.listUsers(ctx, url.Values{"count": {"1"}})
		}
		return User{}, false, err
	}
	return r.toUser(), err == nil, err
}

// findByUserName checks the result, in case the server ignored the filter.
func (c *Client) findByUserName(ctx context.Context, name jsonfield.Text) (User, bool, error) {
	users, _, err := c.listUsers(ctx, url.Values{"filter": {equalsFilter("userName", name.Lower())}})
	if i := slices.IndexFunc(users, func(u User) bool { return u.HasLogin(name) }); i >= 0 {
		return users[i], true, nil
	}
	return User{}, false, err
}

// Search finds a member in the list of all members, which permanentCache keeps for the whole run, and then reads that member again to get current values.
func (c *Client) Search(ctx context.Context, matches func(User) bool) (User, bool, error) {
	all, err := c.permanentCache.All(ctx, wholeTenant)
	i := slices.IndexFunc(all, matches)
	if i < 0 {
		return User{}, false, err
	}
	u, found, err := c.findByID(ctx, all[i].ID)
	return u, found && matches(u), err
}

// Find reads a member by ID, user name or external key. The API can filter only by user name, and may do so
// case-sensitively, so Find falls back on searching the list of all members.
func (c *Client) Find(ctx context.Context, reference jsonfield.Text) (User, bool, error) {
	switch {
	case lineworks.IsExternalKey(reference):
		return c.Search(ctx, func(u User) bool {
			return u.ExternalKey.Value != "" && lineworks.ByExternalKey(u.ExternalKey.Value).Same(reference)
		})
	case lineworks.IsAddress(reference):
		if u, found, err := c.findByUserName(ctx, reference); found || err != nil {
			return u, found, err
		}
		return c.Search(ctx, func(u User) bool { return u.HasLogin(reference) })
	default:
		return c.findByID(ctx, reference)
	}
}

// FindCached is Find for a refresh, an import and a data source. It answers from the reply to a very recent write, or from a listing where that is cheaper.
func (c *Client) FindCached(ctx context.Context, reference jsonfield.Text) (User, bool, error) {
	if lineworks.IsAddress(reference) {
		reference = reference.Lower()
	}
	if u, ok := c.permanentCache.RecentWrite(reference); ok {
		return u, true, nil
	}
	// There is no cache if the provider's refresh_by_listing setting is off.
	if cache := lineworks.ExpiringCache(c.api, c.cacheSource()); cache != nil {
		return cache.Find(ctx, wholeTenant, reference)
	}
	return c.Find(ctx, reference)
}
