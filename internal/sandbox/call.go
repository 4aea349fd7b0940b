package sandbox

import (
	"net/http"
	"strconv"
	"time"
)

// call is one operation on the tenant, made through the API or the console.
type call struct {
	Behaviour
	target
	tenant  *tenant
	body    []byte
	console bool
}

func (t *tenant) apiCall(target target, body []byte) *call {
	return &call{Behaviour: t.options.Behaviour, target: target, tenant: t, body: body}
}

func (t *tenant) consoleCall(target target, body []byte) *call {
	return &call{Behaviour: Forgiving(), target: target, tenant: t, body: body, console: true}
}

func (c *call) run() reply {
	if c.route == nil {
		return errorReply(errNoSuchAPI)
	}
	if k := c.route.kind; c.tenant.switchedOff[k] {
		return errorReply(forbidden(k.featureOff()))
	}
	result, err := c.route.handle(c)
	if err != nil {
		return errorReply(err)
	}
	return result
}

func (c *call) now() time.Time { return c.tenant.options.now() }

// write lays the request's body over a copy of current, which is nil in a create.
// It also returns the body, since some rules hold only for what was sent.
func (c *call) write(s schema, current Object) (next, sent Object, err error) {
	if sent, err = parseObject(c.body); err != nil {
		return nil, nil, err
	}
	if !c.console {
		for _, name := range c.tenant.options.IgnoredProperties {
			delete(sent, name)
		}
	}
	next, err = s.apply(c, "", current, sent)
	return next, sent, err
}

// queriedDomain is the domain that the query names, or else the token's.
func (c *call) queriedDomain() (int, error) {
	if !c.query.Has("domainId") {
		return DomainID, nil
	}
	id, _ := strconv.Atoi(c.query.Get("domainId"))
	return id, checkDomain("domainId", id)
}

// writtenMember is the ID of the existing member whom the call changes, or "".
func (c *call) writtenMember() string {
	if c.route.kind != members || c.route.method == http.MethodGet || c.reference == "" {
		return ""
	}
	return c.findMember(c.reference).text(members.idKey)
}
