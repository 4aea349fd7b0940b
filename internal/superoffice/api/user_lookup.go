package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// CachePolicy says whether a look-up may use a list of users from earlier in the run.
type CachePolicy bool

const (
	Uncached CachePolicy = true
	Cached   CachePolicy = false
)

// ErrCannotListUsers marks a look-up in which GET /User/{userName} found nobody and the fallback, listing all users, failed.
var ErrCannotListUsers = errors.New("the users cannot be listed")

// SameName ignores letter case, which the server may change.
func SameName(a, b string) bool { return jsonfield.Text(a).Lower().Same(jsonfield.Text(b).Lower()) }

// unusableInUserPath matches names that GET /User/{userName} would take for an ID or another call, or that a web server refuses in a path.
var unusableInUserPath = regexp.MustCompile(`(?i)^([-+]?\d*|default|validate|credentialtypes|customfield|current(principal|associate|token)?)$|[/\\%&*:<>?+]|[. ]$`)

type userRow struct {
	ID       int32  `json:"associateDbId"`
	Name     string `json:"assocName"`
	UserName string `json:"userName"`
}

// UserByName finds the user with a Name: a short text such as initials, which SuperOffice calls the user ID. UserName is the login name.
func (c *Client) UserByName(ctx context.Context, name string, policy CachePolicy) (User, bool, error) {
	return c.findUser(ctx, name, policy, func(row userRow) string { return row.Name })
}

// UserByLogin finds the user with a UserName.
func (c *Client) UserByLogin(ctx context.Context, userName string, policy CachePolicy) (User, bool, error) {
	return c.findUser(ctx, userName, policy, func(row userRow) string { return row.UserName })
}

// findUser tries GET /User/{userName}, and then the list of all users. Neither is enough alone: the first may not match
// Name, and the list may lack retired users.
func (c *Client) findUser(ctx context.Context, name string, policy CachePolicy, nameOf func(userRow) string) (User, bool, error) {
	isNamed := func(u User) bool {
		return u.ID > 0 && SameName(name, nameOf(userRow{ID: u.ID, Name: u.Name.Value, UserName: u.UserName.Value}))
	}
	if !unusableInUserPath.MatchString(name) {
		// An unknown name may get a 404, null, nothing or an empty user.
		// A reply for which isNamed is false comes back as ErrUnreadableReply.
		user, err := sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/User/{id}", id: name}, isNamed)
		reply, isErrorReply := errors.AsType[*Error](err)
		if notFound := errors.Is(err, transport.ErrUnreadableReply) || isErrorReply && reply.Status == http.StatusNotFound; !notFound {
			return user, err == nil, err
		}
	}
	list := func() ([]userRow, error) {
		return queryAll[userRow](ctx, c, "/User", url.Values{"$select": {"associateDbId,assocName,userName"}, "$orderBy": {"associateDbId"}})
	}
	var rows []userRow
	var err error
	if policy == Uncached {
		rows, err = list()
	} else {
		rows, err = c.cachedUserRows.getOrLoad(list)
	}
	if err != nil {
		return User{}, false, fmt.Errorf("%w: %w", ErrCannotListUsers, err)
	}
	i := slices.IndexFunc(rows, func(row userRow) bool { return SameName(name, nameOf(row)) })
	if i < 0 {
		return User{}, false, nil
	}
	user, found, err := c.User(ctx, rows[i].ID)
	return user, found && isNamed(user), err
}

const pageSize = 1000

type page[R any] struct {
	Next string `json:"odata.nextLink"`
	Rows []R    `json:"value"`
}

// queryAll reads every row of an OData query. It pages with $skip, since following nextLink could send credentials anywhere.
func queryAll[R comparable](ctx context.Context, c *Client, route string, query url.Values) ([]R, error) {
	var rows []R
	query.Set("$top", strconv.Itoa(pageSize))
	for {
		query.Set("$skip", strconv.Itoa(len(rows)))
		p, err := sendAndDecode(ctx, c, request{method: http.MethodGet, route: route, query: query}, func(p page[R]) bool { return p.Rows != nil })
		switch {
		case err != nil:
			return nil, err
		case len(p.Rows) == 0:
			return rows, nil
		case len(rows) > 0 && p.Rows[0] == rows[0]:
			return nil, fmt.Errorf("GET %s: %w: its pages repeat", route, transport.ErrUnreadableReply)
		}
		if rows = append(rows, p.Rows...); p.Next == "" && len(p.Rows) < pageSize {
			return rows, nil
		}
	}
}
