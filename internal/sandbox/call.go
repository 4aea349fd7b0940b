package sandbox

import (
	"cmp"
	"slices"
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
	// shift moves the start of a page, and derail makes its cursor endless.
	shift  int
	derail *chain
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

// write lays the request's body, less the ignored properties, over a copy of current, which is nil in a create.
// It also returns that body, since some rules hold only for what was sent.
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
	next, err = s.apply(c, "", current, sent)
	return next, sent, err
}

// bodyHas says whether the body holds a property, even one that write ignores.
func (c *call) bodyHas(name string) bool {
	body, _ := parseObject(c.body)
	return body.has(name)
}

// refuseInPatch refuses a body that holds any of the properties.
func (c *call) refuseInPatch(names ...string) error {
	if i := slices.IndexFunc(names, c.bodyHas); i >= 0 {
		return unchangeable(names[i])
	}
	return nil
}

// bodyDomain is the domain that the body names, or else the token's.
func (c *call) bodyDomain() int {
	body, _ := parseObject(c.body)
	return cmp.Or(body.integer("domainId"), DomainID)
}

// queriedDomain is the domain that the query names, or else the token's.
func (c *call) queriedDomain() (int, error) {
	if !c.query.Has("domainId") {
		return DomainID, nil
	}
	id, _ := strconv.Atoi(c.query.Get("domainId"))
	return id, checkDomain("domainId", id)
}

// note adds a line to one of the logs that tell tests what a client did, which is why the console leaves none.
func (c *call) note(log *[]string, line string) {
	if !c.console {
		*log = append(*log, line)
	}
}
