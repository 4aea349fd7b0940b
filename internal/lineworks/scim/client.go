package scim

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
	"sync/atomic"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/listcache"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// DefaultURL is the SCIM endpoint of the commercial edition of LINE WORKS.
const DefaultURL = "https://www.worksapis.com/scim/v2"

const (
	usersRoute = "/Users"
	userRoute  = "/Users/{id}"
)

// To package lineworks, SCIM is a secondary API: one for the same members as the Directory API.
type request = lineworks.SecondaryRequest

// Client calls one tenant. It is safe for concurrent use.
type Client struct {
	api *lineworks.SecondaryAPI
	// permanentCache never expires. It has the replies to writes, and a member list that may be stale, and so serves only to look up IDs.
	permanentCache *listcache.Cache[jsonfield.Text, User]
	// urlConfirmed is set once a reply has shown that the API is at this address.
	urlConfirmed atomic.Bool
}

// New returns a Client with its own URL and credentials, which shares the rate limits of the Directory API client.
func New(directory *lineworks.Client, baseURL string, credentials transport.Credentials) *Client {
	c := &Client{api: directory.SecondaryAPI(baseURL, credentials, readErrorBody)}
	c.permanentCache = listcache.NewCache(c.cacheSource())
	return c
}

func (c *Client) send(ctx context.Context, r request) ([]byte, error) {
	body, err := c.api.Send(ctx, r)
	if err != nil {
		return nil, scimError{err}
	}
	return body, nil
}

// SendRaw sends a request exactly as given, to probe how the API answers it.
func (c *Client) SendRaw(ctx context.Context, raw lineworks.Raw) (status int, body []byte, err error) {
	if status, body, err = c.api.SendRaw(ctx, raw); err != nil {
		err = scimError{err}
	}
	return status, body, err
}

// sendAndDecode sends a request and decodes its reply. It refuses a reply without the essential fields, such as a proxy's {}.
func sendAndDecode[R interface{ hasEssentialFields() bool }](ctx context.Context, c *Client, r request) (result R, err error) {
	body, err := c.send(ctx, r)
	if err != nil {
		return result, err
	}
	if err := json.Unmarshal(body, &result); err != nil {
		return result, scimError{fmt.Errorf("%s %s: %w: %w", r.Method, r.Route, transport.ErrUnreadableReply, err)}
	}
	if !result.hasEssentialFields() {
		return result, scimError{fmt.Errorf("%s %s: %w: it is not what was asked for", r.Method, r.Route, transport.ErrUnreadableReply)}
	}
	c.urlConfirmed.Store(true)
	return result, nil
}

func sendWrite[B apiUser | patchBody](ctx context.Context, c *Client, r request, body B) (User, error) {
	r.UnsafeToRepeat, r.Body = true, func() ([]byte, error) { return json.Marshal(body) }
	reply, err := sendAndDecode[apiUser](ctx, c, r)
	return reply.toUser(), err
}

// recordWrite caches the reply to a successful write, since reads can lag behind it. It returns its arguments.
func (c *Client) recordWrite(u User, err error) (User, error) {
	if err == nil {
		c.permanentCache.RecordWrite(u)
	}
	return u, err
}

// Create adds a member, always as active. If the reply is lost, it returns the member with that user name, provided that isOurs is true for them.
func (c *Client) Create(ctx context.Context, u User, isOurs func(User) bool) (User, error) {
	return c.recordWrite(transport.WriteOnceResult(ctx, func() (User, error) {
		return sendWrite(ctx, c, request{Method: http.MethodPost, Route: usersRoute}, newCreateBody(u))
	}, func(ctx context.Context) (User, bool, error) {
		candidate, found, err := c.findByUserName(ctx, u.UserName.Value)
		return candidate, found && isOurs(candidate), err
	}))
}

// Patch sends the operations that operationsFor returns for the member, if any. If the reply is lost, it reads the member before
// it resends, since an operation's filter may no longer match once it has been applied.
func (c *Client) Patch(ctx context.Context, member User, operationsFor func(current User) []Operation) (User, error) {
	id, ops := member.ID, operationsFor(member)
	if len(ops) == 0 {
		return member, nil
	}
	return c.recordWrite(transport.WriteOnceResult(ctx, func() (User, error) {
		return sendWrite(ctx, c, request{Method: http.MethodPatch, Route: userRoute, ID: id}, patchBody{Schemas: []string{patchSchema}, Operations: ops})
	}, func(ctx context.Context) (User, bool, error) {
		current, found, err := c.findByID(ctx, id)
		// A PATCH is atomic, so one visible change proves the rest, including those to attributes that the tenant hides.
		return current, found && len(operationsFor(current)) < len(ops), err
	}))
}

// Update works out the operations for Patch. change is given the member as last read, and returns the values to change from and to.
// SCIM can express one change in several forms, such as "replace" or an "add" that overwrites. The vendor does not document which
// it takes, so a refused PATCH is sent once more in other forms, if it has any.
func (c *Client) Update(ctx context.Context, member User, change func(current User) (from, to User)) (User, error) {
	operationsIn := func(f operationForms) func(User) []Operation {
		return func(current User) []Operation {
			from, to := change(current)
			return operationsInForms(f, from, to)
		}
	}
	standard, fallback := operationsIn(standardForms{}), operationsIn(fallbackForms{})
	updated, refusal := c.Patch(ctx, member, standard)
	if !lineworks.IsRefused(refusal) || IsDuplicate(refusal) || reflect.DeepEqual(standard(member), fallback(member)) {
		return updated, refusal
	}
	updated, err := c.Patch(ctx, member, fallback)
	if lineworks.IsRefused(err) && err.Error() != refusal.Error() {
		// Report both refusals: one may be about the form of an operation, and the other about a value.
		err = fmt.Errorf("%w. Before that, with other forms of operation, %w", err, refusal)
	}
	return updated, err
}

// Suspend sends SCIM's DELETE, which only suspends. It also succeeds if the member is gone. If it is refused and the
// member is inactive, the error wraps ErrInactive.
func (c *Client) Suspend(ctx context.Context, id jsonfield.Text) error {
	c.permanentCache.RecordUncertainWrite(id)
	_, err := c.send(ctx, request{Method: http.MethodDelete, Route: userRoute, ID: id})
	if !lineworks.IsRefused(err) && !lineworks.IsGone(err) {
		return err
	}
	var found bool
	done, _ := transport.PollUntil(ctx, func(ctx context.Context) (_ bool, readErr error) {
		var u User
		u, found, readErr = c.findByID(ctx, id)
		return readErr == nil && (!found || u.Suspended()), readErr
	})
	switch {
	case !done:
		return err
	case found:
		return fmt.Errorf("%w; %w", err, ErrInactive)
	default:
		return nil
	}
}
