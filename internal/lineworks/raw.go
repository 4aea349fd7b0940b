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
	Route       string
	ID, EntryID jsonfield.Text
	Query       url.Values
	Body        string
}

// SendRaw sends a request within the API's rate limits, and never repeats a write that may have taken effect. A reply
// other than 2xx is returned together with an *Error.
func (c *Client) SendRaw(ctx context.Context, raw Raw) (status int, body []byte, err error) {
	return c.sendRawInLanes(ctx, raw, c.writeLanesFor(raw), directoryErrorReader)
}

// SendRaw is like [Client.SendRaw], for another API that manages the same members, such as SCIM. A write must be to an existing member.
func (s *SecondaryAPI) SendRaw(ctx context.Context, raw Raw) (status int, body []byte, err error) {
	return s.client.sendRawInLanes(ctx, raw, userWriteRequest(raw.Method, noRouteSuffix, raw.ID).lanes, s.errorReader)
}

func (c *Client) sendRawInLanes(ctx context.Context, raw Raw, writeLanes []transport.Lane, errorReader ErrorReader) (status int, body []byte, err error) {
	r := request{method: raw.Method, route: raw.Route, id: raw.ID, entryID: raw.EntryID, query: raw.Query, errorReader: errorReader}
	r.onReply = func(s int, b []byte) { status, body = s, b }
	if raw.Method != http.MethodGet {
		r.unsafeToRepeat, r.lanes = true, writeLanes
	}
	if raw.Body != "" {
		r.body = func() ([]byte, error) { return []byte(raw.Body), nil }
	}
	_, err = c.send(ctx, r)
	return status, body, err
}

// writeLanesFor returns the lanes of the typed call for the same route. A lane limits the overlap and spacing of the requests that share it.
func (c *Client) writeLanesFor(write Raw) []transport.Lane {
	switch teams, groups := c.OrgUnits(), c.Groups(); {
	case write.Route == usersRoute:
		return createUserLanes
	case strings.HasPrefix(write.Route, userRoute):
		return userWriteRequest(write.Method, noRouteSuffix, write.ID).lanes
	case write.Route == teams.route, write.Route == teams.route+"/{id}", write.Route == teams.route+"/{id}/move":
		return teams.writeLanes(write.ID)
	case strings.HasPrefix(write.Route, groups.route):
		return groups.writeLanes(write.ID)
	}
	return nil
}

func (c *Client) Credentials() transport.Credentials { return c.credentials }
