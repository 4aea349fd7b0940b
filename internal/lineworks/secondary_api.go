package lineworks

import (
	"context"
	"net/http"
	"net/url"
	"strings"

	"terraform-provider-lineworks/internal/lineworks/listcache"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// ErrorReader sets an Error's Code and Description from a body in another API's error format, such as SCIM's.
type ErrorReader func(e *Error, body []byte)

// directoryErrorReader is nil, since the Directory API's own error format is always parsed.
var directoryErrorReader ErrorReader

// SecondaryAPI calls another API for the same members, such as SCIM, with its own URL and credentials. It shares the Client's rate
// limits, and a write through either expires the cached list responses of both.
type SecondaryAPI struct {
	client      Client
	errorReader ErrorReader
}

// SecondaryAPI returns a client for another API that shares c's rate limits and cache.
func (c *Client) SecondaryAPI(baseURL string, credentials transport.Credentials, errorReader ErrorReader) *SecondaryAPI {
	s := &SecondaryAPI{client: *c, errorReader: errorReader}
	s.client.baseURL = strings.TrimRight(baseURL, "/")
	s.client.http = transport.WithSharedLimits(c.http, credentials, errorReader.affectsEveryRequest)
	return s
}

// A SecondaryRequest that writes and has no ID creates a member.
type SecondaryRequest struct {
	// Route may hold {id}.
	Method, Route  string
	ID             jsonfield.Text
	Query          url.Values
	Body           func() ([]byte, error)
	UnsafeToRepeat bool
}

// Send returns the body of any 2xx reply.
func (s *SecondaryAPI) Send(ctx context.Context, req SecondaryRequest) ([]byte, error) {
	r := request{method: req.Method, route: req.Route, id: req.ID, query: req.Query, body: req.Body, unsafeToRepeat: req.UnsafeToRepeat, errorReader: s.errorReader}
	// Lanes limit how requests overlap: creates are spaced out, and writes to one member go one at a time.
	switch {
	case req.Method == http.MethodGet:
	case req.ID == "":
		r.lanes = createUserLanes
	default:
		r.lanes = userWriteRequest(req.Method, noRouteSuffix, req.ID).lanes
	}
	return s.client.send(ctx, r)
}

// ExpiringCache returns the cache of a SecondaryAPI's objects, which writes expire. There is one for each SecondaryAPI, or nil if caching is disabled.
func ExpiringCache[T any](s *SecondaryAPI, source listcache.Source[jsonfield.Text, T]) *listcache.Cache[jsonfield.Text, T] {
	if s.client.cacheDisabled {
		return nil
	}
	stored, _ := s.client.listingCaches.forReadMode(fromExpiringCache).LoadOrStore(s, listcache.NewCache(source))
	cache, _ := stored.(*listcache.Cache[jsonfield.Text, T])
	return cache
}
