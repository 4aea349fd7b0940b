package sandbox

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"time"
)

// Options describes the tenant. The zero value is a lenient tenant on a paid plan, without SSO or members.
type Options struct {
	Behaviour Behaviour // It chooses how the server acts where the vendor's documents do not say.
	// SSO makes new members active at once, and their external key required.
	SSO bool
	// WithSuperAdministrator adds the super administrator that every real tenant has.
	WithSuperAdministrator bool
	// NoReadyMadeObjects leaves out the sample teams, levels, positions and property definitions.
	NoReadyMadeObjects bool
	// FreePlan offers only the Free plan's read scopes, and lowers the default rate limit to 60.
	FreePlan bool
	// GrantedScopes is what the app may ask for. The default is all that the plan offers.
	GrantedScopes []string
	// UserTypesOff, LevelsOff and PositionsOff switch off user types, job levels and positions in every domain.
	UserTypesOff, LevelsOff, PositionsOff bool
	// HiddenProperties are omitted from every member in a reply, as when an administrator hides them under "Manage Items".
	// Dots lead into objects and arrays: "telephone", "userName.phoneticLastName", "organizations.levelId".
	HiddenProperties []string
	// IgnoredProperties are top-level properties that writes accept and do not store.
	IgnoredProperties []string
	// RateLimit is the number of requests per operation and RateWindow. The defaults are 240 and one minute.
	RateLimit  int
	RateWindow time.Duration
	// TeamWriteGap is the least time between the arrivals of two team writes in one domain. The default is a second.
	TeamWriteGap time.Duration
	// PageSize caps a page. If Behaviour.CutsEmbeddedLists is set, it also caps the members and administrators in a group's JSON. The default is 100.
	PageSize int
	// Latency is how long each API request stays in flight.
	Latency time.Duration
	// Chaos makes requests go wrong at random.
	Chaos Chaos
	// Address is where to listen, and must be on loopback. The default is 127.0.0.1:0.
	Address string
	// OnRequest is told of each request before its reply is sent. Calls may overlap.
	OnRequest func(Request)
	// CalendarNow is the tenant's calendar, which a test may set ahead by days. It decides default hire dates, activation, leaves of absence
	// and the 7 days in which a deleted member can be restored. Tokens, limits and lag keep to real time, as a client does.
	// It is called from the server's goroutines. The default is real time.
	CalendarNow func() time.Time

	// realNow is real time, except in this package's tests.
	realNow func() time.Time
}

func (o Options) withDefaults() (Options, error) {
	if o.RateLimit < 0 || o.RateWindow < 0 || o.TeamWriteGap < 0 || o.PageSize < 0 || o.Latency < 0 {
		return o, errors.New("the rate limit, its window, the gap between team writes, the page size and the latency cannot be negative")
	}
	if err := o.Chaos.validate(); err != nil {
		return o, err
	}
	if o.FreePlan {
		o.RateLimit = cmp.Or(o.RateLimit, freePlanRateLimit)
	}
	o.RateLimit = cmp.Or(o.RateLimit, paidPlanRateLimit)
	o.RateWindow = cmp.Or(o.RateWindow, time.Minute)
	o.TeamWriteGap = cmp.Or(o.TeamWriteGap, time.Second)
	o.PageSize = cmp.Or(o.PageSize, maxPageSize)
	if o.realNow == nil {
		o.realNow = time.Now
	}
	if o.CalendarNow == nil {
		o.CalendarNow = o.realNow
	}
	var err error
	o.Address, err = LoopbackAddress(cmp.Or(o.Address, "127.0.0.1:0"))
	return o, err
}

// LoopbackAddress returns address if it is a loopback address to listen on, and otherwise an error. It does no DNS look-up, so
// that a resolver cannot expose this plain HTTP server to a network.
func LoopbackAddress(address string) (string, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return "", fmt.Errorf("%q is not a host and port, such as 127.0.0.1:8080", address)
	}
	if host == "localhost" {
		host = "127.0.0.1"
	}
	if ip, err := netip.ParseAddr(host); err != nil || !ip.IsLoopback() {
		return "", fmt.Errorf("%q is not a loopback address: use 127.0.0.1, [::1] or localhost", address)
	}
	return net.JoinHostPort(host, port), nil
}
