// Package doctor checks that a tenant and its credentials will work with the provider (Examine), and can find out how the API behaves where
// the vendor does not document it, by experiments on temporary objects (Probe).
package doctor

import (
	"cmp"
	"context"
	"strings"
	"sync/atomic"
	"time"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/transport"
)

// Config says which tenant to examine.
type Config struct {
	// Getenv gives the provider's settings.
	Getenv    func(string) string
	UserAgent string
	// RequestTimeout bounds one request with its retries. The probe's time limits are multiples of it. The default is 20 seconds.
	RequestTimeout time.Duration
}

// Examination holds the results of the read-only checks. A Probe, which also writes, starts from one.
type Examination struct {
	Findings []Finding

	config Config
	// tenant has the settings, and is nil if they are wrong.
	tenant *tenant.Tenant
	client *lineworks.Client
	// scim is nil without a SCIM token.
	scim *scim.Client
	// scopes are those of the access token. The list is empty if the server did not name them.
	scopes []string
	domain int32
	// loginDomainName is what follows the @ of a login.
	loginDomainName string
	// readable says which types of object, such as members or teams, the token could list.
	readable map[*collection]bool

	// clockAhead is how far this machine's clock is ahead of the server's, or nil if no reply had a date.
	clockAhead atomic.Pointer[time.Duration]
	// requestsPerMinute is the rate limit that the server last announced, or zero.
	requestsPerMinute, replyCount atomic.Int64
}

// Examine makes the checks. It signs in and reads, and writes nothing.
func Examine(ctx context.Context, config Config) *Examination {
	config.RequestTimeout = cmp.Or(config.RequestTimeout, 20*time.Second)
	e := &Examination{config: config, readable: map[*collection]bool{}}
	ctx = transport.WithObserver(ctx, e.observe)
	if e.checkAccess(ctx) {
		e.checkTenant(ctx)
	}
	if e.scim != nil {
		e.checkSCIM(ctx)
	}
	return e
}

func (e *Examination) observe(seen transport.Observation) {
	e.replyCount.Add(1)
	if !seen.Date.IsZero() {
		// The Date header is truncated to seconds, so on average it is half a second early.
		e.clockAhead.Store(new(time.Since(seen.Date) - time.Second/2))
	}
	if seen.PerMinute > 0 {
		e.requestsPerMinute.Store(int64(seen.PerMinute))
	}
}

func (e *Examination) serverTime() time.Time {
	if ahead := e.clockAhead.Load(); ahead != nil {
		return time.Now().Add(-*ahead)
	}
	return time.Now()
}

// reply is an API response. Its body is in the embedded rawJSON after a success, and in errorBody after a failure.
type reply struct {
	status int
	rawJSON
	errorBody rawJSON
}

func (e *Examination) send(ctx context.Context, request lineworks.Raw) (reply, error) {
	ctx, cancel := context.WithTimeout(ctx, e.config.RequestTimeout)
	defer cancel()
	send := e.client.SendRaw
	if strings.HasPrefix(request.Route, scimUsersRoute) {
		send = e.scim.SendRaw
	}
	status, body, err := send(ctx, request)
	if err != nil {
		return reply{status: status, errorBody: body}, err
	}
	return reply{status: status, rawJSON: body}, nil
}
