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

// ErrorReader sets the Code and Description of an error whose body has a shape of another API's.
type ErrorReader func(e *Error, body []byte)

// SecondaryAPI is the way to another API over the same members. It has its own address and
// credentials. The limits hold for both APIs together, and a write to either expires the listings of both.
type SecondaryAPI struct {
	client  Client
	dialect ErrorReader
}

// SecondaryAPI returns a SecondaryAPI of c.
func (c *Client) SecondaryAPI(baseURL string, credentials transport.Credentials, dialect ErrorReader) *SecondaryAPI {
	s := &SecondaryAPI{client: *c, dialect: dialect}
	s.client.baseURL = strings.TrimRight(baseURL, "/")
	s.client.http = transport.WithSharedLimits(c.http, credentials, func(status int, body []byte) bool {
		return newError(request{dialect: dialect}, status, "", body).refusesAll()
	})
	return s
}

// MemberRequest is a Sibling's request for members. A write without an ID creates one.
type MemberRequest struct {
	// Route may hold {id}.
	Method, Route string
	ID            jsonfield.Text
	Query         url.Values
	Body          func() ([]byte, error)
	// Once marks a write that is not safe to repeat.
	Once bool
}

// Send returns the body of any 2xx reply.
func (s *SecondaryAPI) Send(ctx context.Context, m MemberRequest) ([]byte, error) {
	r := request{method: m.Method, route: m.Route, id: m.ID, query: m.Query, body: m.Body, once: m.Once, dialect: s.dialect}
	switch {
	case m.Method == http.MethodGet:
	case m.ID == "":
		r.lanes = newMembers
	default:
		r.lanes = userWrite(m.Method, "", m.ID).lanes
	}
	return s.client.send(ctx, r)
}

// CurrentListing returns the cache of a Sibling's objects as they are since the run's last write.
// It is nil if objects are to be read singly.
func CurrentListing[T any](s *SecondaryAPI, source listcache.Source[jsonfield.Text, T]) *listcache.Cache[jsonfield.Text, T] {
	if s.client.readsSingly {
		return nil
	}
	held, _ := s.client.listings.of(cached).LoadOrStore(s, listcache.NewCache(source))
	cache, _ := held.(*listcache.Cache[jsonfield.Text, T])
	return cache
}
