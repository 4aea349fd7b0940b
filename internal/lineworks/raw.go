package lineworks

import (
	"context"
	"net/http"
	"net/url"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// Raw is a request that is sent exactly as given, to probe how the API answers it.
type Raw struct {
	Method string
	// Route may hold {id} and {entry}, a second ID such as that of a group's member.
	Route     string
	ID, Entry jsonfield.Text
	Query     url.Values
	Body      string
}

// SendRaw sends a request within the API's rate limits, and never repeats a write that may have taken effect. A reply
// other than 2xx is returned together with an *Error.
func (c *Client) SendRaw(ctx context.Context, raw Raw) (status int, body []byte, err error) {
	return c.sendRaw(ctx, raw, c.lanesOf(raw), nil)
}

// SendRaw is like [Client.SendRaw], for another API to the same members, such as SCIM. A write must be to an existing member.
func (s *SecondaryAPI) SendRaw(ctx context.Context, raw Raw) (status int, body []byte, err error) {
	return s.client.sendRaw(ctx, raw, userWrite(raw.Method, "", raw.ID).lanes, s.readError)
}

func (c *Client) sendRaw(ctx context.Context, raw Raw, writeLanes []transport.Lane, readError ErrorReader) (status int, body []byte, err error) {
	r := request{method: raw.Method, route: raw.Route, id: raw.ID, entry: raw.Entry, query: raw.Query, readError: readError}
	r.onReply = func(s int, b []byte) { status, body = s, b }
	if raw.Method != http.MethodGet {
		r.once, r.lanes = true, writeLanes
	}
	if raw.Body != "" {
		r.body = func() ([]byte, error) { return []byte(raw.Body), nil }
	}
	_, err = c.send(ctx, r)
	return status, body, err
}

// lanesOf returns the limits on overlap and spacing that the typed call for the same route would have.
func (c *Client) lanesOf(write Raw) []transport.Lane {
	switch teams, groups := c.OrgUnits(), c.Groups(); {
	case write.Route == usersRoute:
		return createUserLanes
	case strings.HasPrefix(write.Route, userRoute):
		return userWrite(write.Method, "", write.ID).lanes
	case write.Route == teams.route, write.Route == teams.route+"/{id}", write.Route == teams.route+"/{id}/move":
		return teams.lanes(write.ID)
	case strings.HasPrefix(write.Route, groups.route):
		return groups.lanes(write.ID)
	}
	return nil
}

// Credentials returns those that the client was given.
func (c *Client) Credentials() transport.Credentials { return c.credentials }
