// Package lineworks is a typed client for the LINE WORKS Directory API. It knows nothing of Terraform.
package lineworks

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// The URLs of the commercial edition of LINE WORKS.
const (
	DefaultAPIURL   = "https://www.worksapis.com/v1.0"
	DefaultTokenURL = "https://auth.worksmobile.com/oauth2/v2.0/token" //nolint:gosec // An address, not a credential.
)

// The vendor's limits on a paid plan.
const (
	requestsPerMinute = 240
	requestsInFlight  = 5
)

// Config says where a Client connects and as whom.
type Config struct {
	APIURL      string
	Credentials transport.Credentials
	UserAgent   string
	// MaxPerMinute is a ceiling per operation, below the tenant's quota. Zero sets none.
	MaxPerMinute int
	// DisableListCache makes even a client from Client.Cached read each object with its own GET, and not from a cached list response.
	DisableListCache bool
}

// Client calls one tenant within the vendor's limits. It is safe for concurrent use.
type Client struct {
	baseURL     string
	http        *http.Client
	credentials transport.Credentials

	// readMode says whether reads use the cached list responses. domainToList is the domain that such reads list, or zero if unknown.
	listingCaches *listingCaches
	cacheDisabled bool
	readMode      readMode
	domainToList  int32

	// primaryOrgNeedsExternalKey is set once the server has demanded a member's external key in the primary entry of their organizations array too.
	primaryOrgNeedsExternalKey *atomic.Bool
}

// New returns a Client. It sends nothing until it is used.
func New(config Config) *Client {
	return &Client{
		baseURL: strings.TrimRight(config.APIURL, "/"), credentials: config.Credentials,
		listingCaches: newListingCaches(), cacheDisabled: config.DisableListCache, primaryOrgNeedsExternalKey: &atomic.Bool{},
		http: transport.New(transport.Options{
			Credentials:       config.Credentials,
			UserAgent:         config.UserAgent,
			MaxInFlight:       requestsInFlight,
			AssumedPerMinute:  requestsPerMinute,
			MaxPerMinute:      config.MaxPerMinute,
			FailsEveryRequest: directoryErrorReader.affectsEveryRequest,
		}),
	}
}

// PerMinute returns how many requests of one operation may be sent in a minute, as far as is known yet.
func (c *Client) PerMinute() int { return transport.PerMinute(c.http) }

type request struct {
	method string
	// route may hold the placeholders {id} and {entry}. Logs and errors show it unexpanded, since either value can be a person's mail address.
	route          string
	id, entryID    jsonfield.Text
	query          url.Values
	body           func() ([]byte, error)
	unsafeToRepeat bool
	// lanes limit how the request overlaps with others.
	lanes []transport.Lane
	// changesNoOtherObject marks a write that changes only the object in its reply, so that cached list responses stay valid.
	changesNoOtherObject bool
	// errorReader parses the error bodies of a SecondaryAPI, such as SCIM. It is nil for the Directory API.
	errorReader ErrorReader
	// onReply, if set, is given the reply, whatever its status.
	onReply func(status int, body []byte)
}

// noRouteSuffix is the route suffix of a write to the collection or object itself, as opposed to one such as "/suspend".
const noRouteSuffix = ""

func (r request) operation() string { return r.method + " " + r.route }

func jsonBody[T any](value T) func() ([]byte, error) {
	return func() ([]byte, error) { return json.Marshal(value) }
}

// TokenDomainID, as a domain ID, selects the domain that the access token belongs to.
const TokenDomainID = 0

func domainQuery(domainID int32) url.Values {
	query := url.Values{}
	if domainID != TokenDomainID {
		query.Set("domainId", strconv.Itoa(int(domainID)))
	}
	return query
}

func (c *Client) url(r request) (string, error) {
	route := r.route
	for placeholder, id := range map[string]jsonfield.Text{"{id}": r.id, "{entry}": r.entryID} {
		// An empty ID, "." or ".." would make the URL point at the collection or its parent.
		if strings.Contains(r.route, placeholder) && strings.Trim(string(id), ".") == "" {
			return "", fmt.Errorf("%q is not an ID", id)
		}
		// PathEscape would leave "@", ":" and "+" as they are.
		route = strings.Replace(route, placeholder, strings.ReplaceAll(url.QueryEscape(string(id)), "+", "%20"), 1)
	}
	address := c.baseURL + route
	if len(r.query) > 0 {
		address += "?" + r.query.Encode()
	}
	return address, nil
}

// send returns the body of any 2xx reply: the vendor does not say which calls answer 200 and which 201.
func (c *Client) send(ctx context.Context, r request) ([]byte, error) {
	address, err := c.url(r)
	if err != nil {
		return nil, err
	}
	var body []byte
	if r.body != nil {
		if body, err = r.body(); err != nil {
			return nil, fmt.Errorf("%s: %w", r.operation(), err)
		}
	}
	ctx = transport.WithCall(ctx, transport.Call{Operation: r.operation(), UnsafeToRepeat: r.unsafeToRepeat, Lanes: r.lanes})
	req, err := http.NewRequestWithContext(ctx, r.method, address, bytes.NewReader(body))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.operation(), err)
	}
	req.Header.Set("Accept", "application/json")
	if body != nil {
		req.Header.Set("Content-Type", "application/json")
	}

	resp, err := c.http.Do(req)
	if r.method != http.MethodGet && !r.changesNoOtherObject {
		c.listingCaches.expire()
	}
	// The circuit breaker stops sending after repeated failures, such as those that FailsEveryRequest recognises (a missing scope, a wrong URL).
	// Report the reply that tripped it.
	if open, ok := errors.AsType[*transport.CircuitOpenError](err); ok && open.Status != 0 && open.Operation == r.operation() {
		return nil, fmt.Errorf("%w. %s", newError(r, open.Status, open.ContentType, open.Body), open.Why())
	}
	if err != nil {
		return nil, transport.WithoutURL(err)
	}
	defer func() { _ = resp.Body.Close() }()
	reply, err := io.ReadAll(resp.Body)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.operation(), err)
	}
	if r.onReply != nil {
		r.onReply(resp.StatusCode, reply)
	}
	if resp.StatusCode/100 != 2 {
		return nil, newError(r, resp.StatusCode, resp.Header.Get("Content-Type"), reply)
	}
	return reply, nil
}

// decodedReply is a response body. Without the check for fields such as the ID, a proxy's {} would look like a member whose values were all erased.
type decodedReply interface{ hasEssentialFields() bool }

func sendAndDecode[R decodedReply](ctx context.Context, c *Client, r request) (R, error) {
	var result R
	body, err := c.send(ctx, r)
	if err != nil {
		return result, err
	}
	if err := json.Unmarshal(body, &result); err != nil {
		return result, fmt.Errorf("%s: %w: %w", r.operation(), transport.ErrUnreadableReply, err)
	}
	if !result.hasEssentialFields() {
		return result, fmt.Errorf("%s: %w: it is not the object that was asked for", r.operation(), transport.ErrUnreadableReply)
	}
	return result, nil
}

func getObject[T decodedReply](ctx context.Context, c *Client, r request) (T, bool, error) {
	r.method = http.MethodGet
	object, err := sendAndDecode[T](ctx, c, r)
	if IsGone(err) {
		return object, false, nil
	}
	return object, err == nil, err
}
