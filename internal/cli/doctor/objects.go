package doctor

import (
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// object is a temporary API object that the probe (the experiments of doctor --probe) has tried to create.
// All later writes go through its methods, so they cannot touch real objects.
type object struct {
	probe      *Probe
	collection *collection
	// name is also the external key, and a member's login before the @.
	name string
	// id is empty until a reply has shown an object of that name.
	id string
	// created is the first reply that showed it. Its status is zero if that was a read.
	created reply
	// maybeCreated and maybeDeleted say that the request may have taken effect, although no reply proved it.
	maybeCreated, maybeDeleted, removed bool
}

// json fills in a body: each ? takes the next text, and $domain the domain's ID.
func (p *Probe) json(template string, texts ...string) string {
	parts := strings.Split(strings.ReplaceAll(template, "$domain", strconv.Itoa(int(p.domain))), "?")
	for i, text := range texts {
		quoted, _ := json.Marshal(text) // Encoding a string cannot fail.
		parts[i] += string(quoted)
	}
	return strings.Join(parts, "")
}

// create records the object before it sends anything, so that the clean-up looks for it whatever becomes of the request.
func (p *Probe) create(coll *collection, name, template string, texts ...string) (*object, error) {
	if !p.readable[coll] {
		return nil, untestedError(coll.plural() + " are off, or closed to the token")
	}
	o := &object{probe: p, collection: coll, name: name}
	p.objects = append(p.objects, o)
	r, err := p.request(lineworks.Raw{Method: http.MethodPost, Route: coll.route, Body: p.json(template, texts...)})()
	if err == nil && o.takeID(r) {
		return o, nil
	}
	if err == nil {
		o.maybeCreated, err = true, inconclusiveError("the reply to a create does not hold the new "+coll.noun)
	}
	if o.maybeCreated = o.maybeCreated || mayHaveWorked(err); o.maybeCreated {
		if _, failed := p.await(o.lookUp, func(n node) bool { return o.takeID(reply{node: n}) }); failed == nil {
			return o, nil
		}
	}
	return nil, err
}

// takeID records the ID in a reply that has this object's name, and reports whether the ID is now known.
func (o *object) takeID(r reply) bool {
	name := r.node
	for _, key := range o.collection.name {
		name = name.at(key)
	}
	if name.text() == o.name {
		o.id, o.created = r.at(o.collection.idKey).text(), r
	}
	return o.id != ""
}

// lookUp reads the object without its ID.
func (o *object) lookUp() (reply, error) {
	switch o.collection {
	case definitions:
		return o.probe.read(o.collection, o.name)()
	case members:
		return o.probe.read(o.collection, o.login())()
	default:
		return o.probe.read(o.collection, o.key())()
	}
}

func (o *object) key() string   { return string(lineworks.ByExternalKey(jsonfield.Text(o.name))) }
func (o *object) login() string { return o.name + "@" + o.probe.loginDomain }

// rawRequest addresses one object. It adds domainId to the query of the calls that take it there, such as those on a group's lists (onEntries).
func (p *Probe) rawRequest(coll *collection, reference, method, suffix string) lineworks.Raw {
	r := lineworks.Raw{Method: method, Route: coll.route + "/{id}" + suffix, ID: jsonfield.Text(reference)}
	onEntries := coll == groups && suffix != "" && method != http.MethodPost
	if onEntries || (coll == definitions || coll == levels) && method != http.MethodPatch {
		r.Query = inDomain(p.domain)
	}
	return r
}

func (p *Probe) read(coll *collection, reference string) step {
	return p.request(p.rawRequest(coll, reference, http.MethodGet, ""))
}

func (o *object) read() step { return o.probe.read(o.collection, o.id) }

func (o *object) call(method, suffix, template string, texts ...string) step {
	r := o.probe.rawRequest(o.collection, o.id, method, suffix)
	r.Body = o.probe.json(template, texts...)
	return o.probe.request(r)
}

// patch fails unless the reply is this object, because callers draw conclusions from the properties that it lacks.
func (o *object) patch(template string, texts ...string) step {
	if o.collection == definitions {
		// Its ID alone may not reach beyond the token's domain.
		template = `{"domainId": $domain, ` + strings.TrimPrefix(template, "{")
	}
	return o.call(http.MethodPatch, "", template, texts...).expect(o.is)
}

// is reports whether a reply's body is this object.
func (o *object) is(n node) bool { return n.at(o.collection.idKey).text() == o.id }

func (o *object) deletePermanently() (reply, error) {
	suffix := ""
	if o.collection == members {
		suffix = "/forcedelete"
	}
	r, err := o.call(http.MethodDelete, suffix, "")()
	// The API answers a delete without a body. If there is one, a proxy may have answered, so leave the object for the clean-up to check.
	o.removed = o.removed || err == nil && r.missing()
	o.maybeDeleted = o.maybeDeleted || err == nil || mayHaveWorked(err)
	return r, err
}

// mayHaveWorked reports whether a failed write may have taken effect. errInconsistent means that one request got two different answers.
func mayHaveWorked(err error) bool {
	return errors.Is(err, transport.ErrUncertain) || errors.Is(err, errInconsistent)
}

// collection describes the endpoint of one type of API object.
type collection struct {
	noun, route, idKey string
	// listKeys are the JSON keys under which a list response may have its array.
	listKeys []string
	// name is the JSON path of the property in which the probe puts an object's name.
	name []string
}

var (
	members     = &collection{"member", "/users", "userId", []string{"users"}, []string{"userName", "lastName"}}
	teams       = &collection{"team", "/orgunits", "orgUnitId", []string{"orgUnits"}, []string{"orgUnitName"}}
	groups      = &collection{"group", "/groups", "groupId", []string{"groups"}, []string{"groupName"}}
	userTypes   = &collection{"user type", "/directory/user-types", "userTypeId", []string{"userTypes"}, []string{"userTypeName"}}
	levels      = &collection{"level", "/directory/levels", "levelId", []string{"levels"}, []string{"levelName"}}
	positions   = &collection{"position", "/directory/positions", "positionId", []string{"positions"}, []string{"positionName"}}
	definitions = &collection{"custom property", "/directory/users/custom-properties", "customPropertyId",
		[]string{"customProperties", "customAttributes"}, []string{"propertyName"}}
)

func (coll *collection) plural() string {
	if coll == definitions {
		return "custom properties"
	}
	return coll.noun + "s"
}

// inDomain returns the query that selects a domain. Zero selects the token's own.
func inDomain(domain int32) url.Values {
	if domain == 0 {
		return url.Values{}
	}
	return url.Values{"domainId": {strconv.Itoa(int(domain))}}
}
