package sandbox

import (
	"cmp"
	"slices"
	"strconv"
	"time"
)

// call is one operation on the tenant, made over HTTP or, if console is set, by a test that acts as an administrator (Server.Console).
type call struct {
	Behaviour
	target
	tenant  *tenant
	body    []byte
	console bool
	// Injected paging faults: shift moves the start of a page, and endless makes the listing never end.
	shift   int
	endless *endlessMode
}

func (t *tenant) apiCall(target target, body []byte) *call {
	return &call{Behaviour: t.options.Behaviour, target: target, tenant: t, body: body}
}

func (c *call) run() reply {
	if c.route == nil {
		return errorReply(errNoSuchAPI)
	}
	// switchedOff has the features, such as levels, that an administrator has disabled.
	if rt := c.route.resourceType; c.tenant.switchedOff[rt] {
		return errorReply(forbidden(rt.featureOff()))
	}
	result, err := c.route.handle(c)
	if err != nil {
		return errorReply(err)
	}
	return result
}

// now is the time on the tenant's calendar.
func (c *call) now() time.Time { return c.tenant.options.Now() }

// write validates the request's body, minus the ignored properties, and merges it into a copy of current (nil in a create). It
// stores nothing. It also returns that body, since some rules apply only to what was sent.
func (c *call) write(s schema, current Object, ignored ...string) (next, sent Object, err error) {
	if sent, err = parseObject(c.body); err != nil {
		return nil, nil, err
	}
	if !c.console {
		ignored = slices.Concat(ignored, c.tenant.options.IgnoredProperties)
	}
	for _, name := range ignored {
		delete(sent, name)
	}
	// "" is the path of the body's top level, for messages.
	next, err = s.apply(c, "", current, sent)
	return next, sent, err
}

// bodyHas says whether the body holds a property, even one that write ignores.
func (c *call) bodyHas(name string) bool {
	body, _ := parseObject(c.body)
	return body.has(name)
}

// refuseInPatch returns an error if the body holds any of these properties, which an update cannot change.
func (c *call) refuseInPatch(names ...string) error {
	if i := slices.IndexFunc(names, c.bodyHas); i >= 0 {
		return unchangeable(names[i])
	}
	return nil
}

// bodyDomain is the domain that the body names, or else the one that access tokens belong to.
func (c *call) bodyDomain() int {
	body, _ := parseObject(c.body)
	return cmp.Or(body.integer("domainId"), DomainID)
}

// queriedDomain is the domain that the query names, or else the one that access tokens belong to.
func (c *call) queriedDomain() (int, error) {
	if !c.query.Has("domainId") {
		return DomainID, nil
	}
	id, _ := strconv.Atoi(c.query.Get("domainId"))
	return id, checkDomain("domainId", id)
}

// appendLog adds a line to a log such as Server.Invitations. The logs show what the client did, so console calls add none.
func (c *call) appendLog(log *[]string, line string) {
	if !c.console {
		*log = append(*log, line)
	}
}
