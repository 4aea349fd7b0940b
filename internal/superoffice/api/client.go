// Package api is a typed client for SuperOffice CRM's REST API. It imports nothing of Terraform.
package api

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"terraform-provider-lineworks/internal/rest/transport"
)

// requestsInFlight is kept low: SuperOffice publishes no limits, and the server is often one machine in an office.
const requestsInFlight = 4

// Config says where a Client connects and as whom.
type Config struct {
	// URL goes up to and including /api/v1.
	URL         string
	Credentials transport.Credentials
	// AppToken is the app's secret, sent as SO-AppToken. The cloud edition requires it with a session ticket.
	AppToken  string
	UserAgent string
	// Secrets are masked in error messages, in case the server echoes them.
	Secrets []string
}

// Client calls one installation. It is safe for concurrent use.
type Client struct {
	config Config
	http   *http.Client

	roles          cachedValue[[]ListedRole]
	groups         cachedValue[[]ListItem]
	licenses       cachedValue[LicenseOwners] // All licences, grouped by who issues them.
	cachedUserRows cachedValue[[]userRow]
	planSets       cachedValue[PlanSets] // The licences in each user plan, which is a bundle of licences.
	companies      cachedValue[[]Company]
	// After many 401s the transport fails requests without sending them, so there is no WWW-Authenticate header to say if only Windows sign-in is offered.
	last401OfferedOnlyWindows atomic.Bool
	createPersonMu            sync.Mutex // One create at a time, or the look-up by name after a lost reply could find another create's person.
}

// New returns a Client. It sends nothing until it is used.
func New(config Config) *Client {
	config.URL = strings.TrimRight(config.URL, "/")
	c := &Client{config: config, http: transport.New(transport.Options{
		Credentials: config.Credentials, UserAgent: config.UserAgent, MaxInFlight: requestsInFlight,
		FailsEveryRequest: failsEveryRequest, IsDeliberate5xx: isRefusal, // SuperOffice can reject a request with a 500.
	})}
	// Do not follow redirects. The API has none, so one would lead to a sign-in page or another site, which must not get the credentials.
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return c
}

type request struct {
	method string
	// route may hold {id}. It stays unexpanded in logs and errors, since the id can be a user's name.
	route, id      string
	query          url.Values
	body           func() ([]byte, error)
	contentType    string
	unsafeToRepeat bool
	secretToRedact string
}

func (r request) operation() string { return r.method + " " + r.route }

func postRequest[T any](route string, value T) request {
	return request{method: http.MethodPost, route: route, body: func() ([]byte, error) { return json.Marshal(value) }}
}

func formatID(id int32) string { return strconv.Itoa(int(id)) }

func (c *Client) newRequest(ctx context.Context, r request) (*http.Request, error) {
	address := c.config.URL + strings.Replace(r.route, "{id}", url.PathEscape(r.id), 1)
	if len(r.query) > 0 {
		// A space goes as %20. Encode has already escaped any real plus sign.
		address += "?" + strings.ReplaceAll(r.query.Encode(), "+", "%20")
	}
	var body []byte
	if r.body != nil {
		var err error
		if body, err = r.body(); err != nil {
			return nil, err
		}
	}
	ctx = transport.WithCall(ctx, transport.Call{Operation: r.operation(), UnsafeToRepeat: r.unsafeToRepeat})
	req, err := http.NewRequestWithContext(ctx, r.method, address, bytes.NewReader(body))
	if err != nil {
		return nil, transport.WithoutURL(err)
	}
	req.Header.Set("Accept", "application/json")
	if body != nil {
		req.Header.Set("Content-Type", cmp.Or(r.contentType, "application/json"))
	}
	if c.config.AppToken != "" {
		req.Header.Set("SO-AppToken", c.config.AppToken)
	}
	return req, nil
}

// send returns the body of a 2xx reply.
func (c *Client) send(ctx context.Context, r request) ([]byte, error) {
	reply, err := c.sendUnredacted(ctx, r)
	if err != nil {
		return nil, transport.RedactedError{Err: err, Secrets: append([]string{r.secretToRedact}, c.config.Secrets...)}
	}
	return reply, nil
}

func (c *Client) sendUnredacted(ctx context.Context, r request) ([]byte, error) {
	req, err := c.newRequest(ctx, r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.operation(), err)
	}
	resp, err := c.http.Do(req)
	// The transport opens its circuit, and stops sending, after repeated failures. The error holds the last reply, if there was one.
	if open, ok := errors.AsType[*transport.CircuitOpenError](err); ok && open.Status != 0 {
		return nil, fmt.Errorf("%w. %s", c.replyError(r, open.Status, open.ContentType, open.Body), open.Why())
	}
	if err != nil {
		return nil, transport.WithoutURL(err)
	}
	defer resp.Body.Close()
	reply, err := io.ReadAll(resp.Body)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", r.operation(), err)
	case resp.StatusCode/100 == 2:
		return reply, nil
	}
	if resp.StatusCode == http.StatusUnauthorized {
		c.last401OfferedOnlyWindows.Store(offersOnlyWindowsSignIn(resp.Header))
	}
	err = c.replyError(r, resp.StatusCode, resp.Header.Get("Content-Type"), reply)
	// 303 See Other can be the answer to a POST that worked.
	if r.unsafeToRepeat && resp.StatusCode == http.StatusSeeOther {
		err = fmt.Errorf("%w; %w", err, transport.ErrMayHaveTakenEffect)
	}
	return nil, err
}

func (c *Client) replyError(r request, status int, contentType string, body []byte) *Error {
	e := newError(r.operation(), status, contentType, body)
	e.offersOnlyWindowsSignIn = status == http.StatusUnauthorized && c.last401OfferedOnlyWindows.Load()
	return e
}

// sendAndDecode fails unless isExpected accepts the decoded reply. Otherwise a proxy's {} would read as a user whose every value was erased.
func sendAndDecode[R any](ctx context.Context, c *Client, r request, isExpected func(R) bool) (R, error) {
	var result, zero R
	body, err := c.send(ctx, r)
	if err != nil {
		return zero, err
	}
	if err := json.Unmarshal(body, &result); err != nil {
		return zero, fmt.Errorf("%s: %w: %w", r.operation(), transport.ErrUnreadableReply, err)
	}
	if !isExpected(result) {
		return zero, fmt.Errorf("%s: %w: it is not what was asked for", r.operation(), transport.ErrUnreadableReply)
	}
	return result, nil
}

func isNonNullList[E any](list []E) bool { return list != nil }

// Authorization is the value of the Authorization header.
type Authorization string

// BasicAuthorization signs in with a password, which only an on-site installation takes.
func BasicAuthorization(username, password string) Authorization {
	return Authorization("Basic " + base64.StdEncoding.EncodeToString([]byte(username+":"+password)))
}

// TicketAuthorization signs in with a SuperOffice session ticket, which is sent unencoded.
func TicketAuthorization(ticket string) Authorization { return Authorization("SOTicket " + ticket) }

func BearerAuthorization(token string) Authorization { return Authorization("Bearer " + token) }

// Authorization implements transport.Credentials.
func (a Authorization) Authorization(context.Context) (string, error) { return string(a), nil }

// Invalidate implements transport.Credentials. It returns false because none of these credentials can be renewed.
func (Authorization) Invalidate(string) bool { return false }
