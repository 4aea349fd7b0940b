// Package doctor checks what the provider needs of a tenant, and asks the tenant the questions that the vendor's
// documents leave open. It knows nothing of the sandbox: only its tests hold the answers against the switches.
package doctor

import (
	"cmp"
	"context"
	"strings"
	"sync/atomic"
	"time"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/transport"
)

// Config says which tenant to examine.
type Config struct {
	// Getenv gives the provider's settings.
	Getenv    func(string) string
	UserAgent string
	// Patience bounds one request with its retries, and all other bounds follow from it. The default is 20 seconds.
	Patience time.Duration
}

// Examination is the outcome of the checks, and what a probe starts from.
type Examination struct {
	Findings []Finding

	config Config
	client *lineworks.Client
	// scim is nil without a SCIM token.
	scim *scim.Client
	// scopes is empty if the server did not name them.
	scopes []string
	domain int32
	// loginDomain is what follows the @ of a login.
	loginDomain string
	// readable holds the kinds that could be listed.
	readable map[*kind]bool

	// ahead is how far this machine's clock is ahead of the server's, or nil if no reply had a date.
	ahead              atomic.Pointer[time.Duration]
	perMinute, replies atomic.Int64
}

// Examine makes the checks. It signs in and reads, and writes nothing.
func Examine(ctx context.Context, config Config) *Examination {
	config.Patience = cmp.Or(config.Patience, 20*time.Second)
	e := &Examination{config: config, readable: map[*kind]bool{}}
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
	e.replies.Add(1)
	if !seen.Date.IsZero() {
		// The header drops the fraction of a second.
		e.ahead.Store(new(time.Since(seen.Date) - time.Second/2))
	}
	if seen.PerMinute > 0 {
		e.perMinute.Store(int64(seen.PerMinute))
	}
}

func (e *Examination) serverTime() time.Time {
	if ahead := e.ahead.Load(); ahead != nil {
		return time.Now().Add(-*ahead)
	}
	return time.Now()
}

// reply has the body of a success as its node, and that of a failure as refusal.
type reply struct {
	status int
	node
	refusal node
}

func (e *Examination) send(ctx context.Context, request lineworks.Raw) (reply, error) {
	ctx, cancel := context.WithTimeout(ctx, e.config.Patience)
	defer cancel()
	send := e.client.SendRaw
	if strings.HasPrefix(request.Route, scimUsers) {
		send = e.scim.SendRaw
	}
	status, body, err := send(ctx, request)
	if err != nil {
		return reply{status: status, refusal: body}, err
	}
	return reply{status: status, node: body}, nil
}
