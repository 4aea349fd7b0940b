package sandbox

import (
	"cmp"
	"slices"
	"strconv"
	"time"
)

// call is one operation on the tenant, made over HTTP or by a test that acts as an administrator (Server.CallAsAdmin).
type call struct {
	requestTarget   // the route, the path's parameters and the query
	behaviour       Behaviour
	tenant          *tenant
	body            []byte
	viaAdminConsole bool
	// pageShiftFault is the number of entries by which an injected fault moves the start of a page.
	pageShiftFault     int
	endlessPagingFault *endlessListingPages
}

func (t *tenant) apiCall(target requestTarget, body []byte) *call {
	return &call{behaviour: t.options.Behaviour, requestTarget: target, tenant: t, body: body}
}

func (c *call) run() reply {
	if c.route == nil {
		return errorReply(errNoSuchAPI)
	}
	if rt := c.route.resourceType; c.tenant.featureDisabled[rt] {
		return errorReply(forbidden(rt.featureOffMessage()))
	}
	result, err := c.route.handle(c)
	if err != nil {
		return errorReply(err)
	}
	return result
}

// calendarNow is the time on the tenant's calendar, which a test may set ahead of real time.
func (c *call) calendarNow() time.Time { return c.tenant.options.CalendarNow() }

// validateAndMergeBody validates the request's body, minus the ignored properties, and merges it into a copy of current (nil in a create).
// It stores nothing. It also returns that body as sent, since some rules apply only to what was sent.
func (c *call) validateAndMergeBody(s schema, current Object, ignored ...string) (toStore, sent Object, err error) {
	if sent, err = parseObject(c.body); err != nil {
		return nil, nil, err
	}
	if !c.viaAdminConsole {
		ignored = slices.Concat(ignored, c.tenant.options.IgnoredProperties)
	}
	for _, name := range ignored {
		delete(sent, name)
	}
	toStore, err = s.validateAndMerge(c, pathOfWholeBody, current, sent)
	return toStore, sent, err
}

// bodyHas says whether the body holds a property, even one that validateAndMergeBody ignores.
func (c *call) bodyHas(name string) bool {
	body, _ := parseObject(c.body)
	return body.has(name)
}

// refuseInPatch returns an error if the body holds any of these properties, which an update cannot change.
func (c *call) refuseInPatch(names ...string) error {
	if i := slices.IndexFunc(names, c.bodyHas); i >= 0 {
		return unchangeableError(names[i])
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
	if !c.viaAdminConsole {
		*log = append(*log, line)
	}
}
