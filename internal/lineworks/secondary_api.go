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

// SecondaryAPI calls another API for the same members, such as SCIM, with its own URL and credentials. It shares the Client's rate
// limits, and a write through either expires the cached list responses of both.
type SecondaryAPI struct {
	client    Client
	readError ErrorReader
}

// SecondaryAPI returns a client for another API that shares c's rate limits and cache.
func (c *Client) SecondaryAPI(baseURL string, credentials transport.Credentials, readError ErrorReader) *SecondaryAPI {
	s := &SecondaryAPI{client: *c, readError: readError}
	s.client.baseURL = strings.TrimRight(baseURL, "/")
	s.client.http = transport.WithSharedLimits(c.http, credentials, readError.refusesAll)
	return s
}

// SecondaryRequest is a request to a SecondaryAPI. A write without an ID creates a member.
type SecondaryRequest struct {
	// Route may hold {id}.
	Method, Route string
	ID            jsonfield.Text
	Query         url.Values
	Body          func() ([]byte, error)
	// Once marks a write that is not safe to repeat.
	Once bool
}

// Send returns the body of any 2xx reply.
func (s *SecondaryAPI) Send(ctx context.Context, m SecondaryRequest) ([]byte, error) {
	r := request{method: m.Method, route: m.Route, id: m.ID, query: m.Query, body: m.Body, once: m.Once, readError: s.readError}
	// Lanes limit how requests overlap: creates are spaced out, and writes to one member go one at a time.
	switch {
	case m.Method == http.MethodGet:
	case m.ID == "":
		r.lanes = createUserLanes
	default:
		r.lanes = userWrite(m.Method, "", m.ID).lanes
	}
	return s.client.send(ctx, r)
}

// CurrentListing returns the cache of a SecondaryAPI's objects, which writes expire. It is nil under Config.ReadSingly.
func CurrentListing[T any](s *SecondaryAPI, source listcache.Source[jsonfield.Text, T]) *listcache.Cache[jsonfield.Text, T] {
	if s.client.cacheDisabled {
		return nil
	}
	stored, _ := s.client.listings.of(fromFreshCache).LoadOrStore(s, listcache.NewCache(source))
	cache, _ := stored.(*listcache.Cache[jsonfield.Text, T])
	return cache
}
