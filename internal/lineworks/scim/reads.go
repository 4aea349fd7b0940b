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

// page is a list response. It includes service accounts, which need not have a user name.
type page struct {
	TotalResults *int
	Resources    []resource
}

// complete is checked by call, so that a reply such as a proxy's {} does not pass for an empty list.
func (p page) complete() bool {
	return p.TotalResults != nil && !slices.ContainsFunc(p.Resources, func(r resource) bool { return r.ID == "" })
}

func (c *Client) page(ctx context.Context, query url.Values) (users []User, total int, err error) {
	p, err := call[page](ctx, c, request{Method: http.MethodGet, Route: usersRoute, Query: query})
	if err != nil {
		return nil, 0, err
	}
	for _, r := range p.Resources {
		users = append(users, r.user())
	}
	return users, *p.TotalResults, nil
}

// pageAt uses SCIM's startIndex as the cursor, and advances it by the entries received: a page may be shorter than asked.
func (c *Client) pageAt(ctx context.Context, cursor string) ([]User, string, error) {
	cursor = cmp.Or(cursor, "1")
	users, total, err := c.page(ctx, url.Values{"startIndex": {cursor}, "count": {pageSize}})
	start, _ := strconv.Atoi(cursor) // The cursor came from this function, so it is a number.
	if next := start + len(users); len(users) > 0 && next <= total {
		return users, strconv.Itoa(next), nil
	}
	return users, "", err
}

func (c *Client) source() listcache.Source[jsonfield.Text, User] {
	return listcache.Source[jsonfield.Text, User]{Pages: func(int32) listcache.Pages[User] { return c.pageAt }, Read: c.Find, Describe: describe}
}

func describe(u User) listcache.Description[jsonfield.Text] {
	d := listcache.Description[jsonfield.Text]{ID: u.ID, Aliases: []jsonfield.Text{u.UserName.Value.Lower()}, Properties: lineworks.PresentFields(&u), NeedsGet: u.UserName.Value == ""}
	if u.ExternalKey.Value != "" {
		d.Aliases = append(d.Aliases, lineworks.ByExternalKey(u.ExternalKey.Value))
	}
	return d
}

// byID trusts a 404 only once the base URL has returned members: a SCIM server answers a wrong path with the same 404.
func (c *Client) byID(ctx context.Context, id jsonfield.Text) (User, bool, error) {
	r, err := call[resource](ctx, c, request{Method: http.MethodGet, Route: userRoute, ID: id})
	if lineworks.IsGone(err) {
		if err = nil; !c.urlConfirmed.Load() {
			_, _, err = c.page(ctx, url.Values{"count": {"1"}})
		}
		return User{}, false, err
	}
	return r.user(), err == nil, err
}

// byUserName finds a member with a filter. It checks the result, in case the server ignored the filter.
func (c *Client) byUserName(ctx context.Context, name jsonfield.Text) (User, bool, error) {
	users, _, err := c.page(ctx, url.Values{"filter": {equals("userName", name.Lower())}})
	if i := slices.IndexFunc(users, func(u User) bool { return u.HasLogin(name) }); i >= 0 {
		return users[i], true, nil
	}
	return User{}, false, err
}

// Search finds a member in the list of all members, which is cached for the run, and then reads that member again to get current values.
func (c *Client) Search(ctx context.Context, matches func(User) bool) (User, bool, error) {
	// SCIM has one list for the whole tenant, so the cache's domain is always zero.
	all, err := c.cached.All(ctx, 0)
	i := slices.IndexFunc(all, matches)
	if i < 0 {
		return User{}, false, err
	}
	u, found, err := c.byID(ctx, all[i].ID)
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
		if u, found, err := c.byUserName(ctx, reference); found || err != nil {
			return u, found, err
		}
		return c.Search(ctx, func(u User) bool { return u.HasLogin(reference) })
	default:
		return c.byID(ctx, reference)
	}
}

// FindCached is Find for a refresh, an import and a data source. It answers from the run's writes, or from a listing where that is cheaper.
func (c *Client) FindCached(ctx context.Context, reference jsonfield.Text) (User, bool, error) {
	if lineworks.IsAddress(reference) {
		reference = reference.Lower()
	}
	if u, ok := c.cached.RecentWrite(reference); ok {
		return u, true, nil
	}
	// It is nil if refresh_by_listing is off.
	if cache := lineworks.CurrentListing(c.api, c.source()); cache != nil {
		return cache.Find(ctx, 0, reference)
	}
	return c.Find(ctx, reference)
}
