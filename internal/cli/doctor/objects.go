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

// tempObject is a temporary API object that the probe (the experiments of doctor --probe) has tried to create.
// All later writes go through its methods, so they cannot touch real objects.
type tempObject struct {
	probe      *Probe
	collection *collection
	// name is also the external key, and a member's login before the @.
	name string
	// id is empty until a reply has shown an object of that name.
	id string
	// createReply is the first reply that showed the object. Its status is zero if that was a read.
	createReply reply
	// maybeCreated and maybeDeleted say that the request may have taken effect, although no reply proved it.
	maybeCreated, maybeDeleted, removed bool
}

// fillJSON fills in a request body: each ? is replaced by the next text as a JSON string, and $domain by the domain's ID.
func (p *Probe) fillJSON(template string, texts ...string) string {
	parts := strings.Split(strings.ReplaceAll(template, "$domain", strconv.Itoa(int(p.domain))), "?")
	for i, text := range texts {
		quoted, _ := json.Marshal(text) // Encoding a string cannot fail.
		parts[i] += string(quoted)
	}
	return strings.Join(parts, "")
}

// create records the object before it sends anything, so that the clean-up looks for it whatever becomes of the request.
func (p *Probe) create(coll *collection, name, template string, texts ...string) (*tempObject, error) {
	if !p.readable[coll] {
		return nil, untestedError(coll.plural() + " are off, or closed to the token")
	}
	o := &tempObject{probe: p, collection: coll, name: name}
	p.objects = append(p.objects, o)
	r, err := p.newStep(lineworks.Raw{Method: http.MethodPost, Route: coll.route, Body: p.fillJSON(template, texts...)})()
	if err == nil && o.recordID(r) {
		return o, nil
	}
	if err == nil {
		o.maybeCreated, err = true, inconclusiveError("the reply to a create does not hold the new "+coll.noun)
	}
	if o.maybeCreated = o.maybeCreated || mayHaveWorked(err); o.maybeCreated {
		if _, pollErr := p.pollUntil(o.readWithoutID, func(n rawJSON) bool { return o.recordID(reply{rawJSON: n}) }); pollErr == nil {
			return o, nil
		}
	}
	return nil, err
}

// recordID records the ID in a reply that has this object's name, and reports whether the ID is now known.
func (o *tempObject) recordID(r reply) bool {
	name := r.rawJSON
	for _, key := range o.collection.namePath {
		name = name.field(key)
	}
	if name.text() == o.name {
		o.id, o.createReply = r.field(o.collection.idKey).text(), r
	}
	return o.id != ""
}

func (o *tempObject) readWithoutID() (reply, error) {
	switch o.collection {
	case propertyDefinitions:
		return o.probe.read(o.collection, o.name)()
	case members:
		return o.probe.read(o.collection, o.login())()
	default:
		return o.probe.read(o.collection, o.externalKeyReference())()
	}
}

func (o *tempObject) externalKeyReference() string {
	return string(lineworks.ByExternalKey(jsonfield.Text(o.name)))
}
func (o *tempObject) login() string { return o.name + "@" + o.probe.loginDomainName }

const noRouteSuffix, noBody = "", ""

// rawRequest addresses one object. It adds domainId to the query of the calls that take it there, such as those on a group's lists (onEntries).
func (p *Probe) rawRequest(coll *collection, reference, method, suffix string) lineworks.Raw {
	r := lineworks.Raw{Method: method, Route: coll.route + "/{id}" + suffix, ID: jsonfield.Text(reference)}
	onEntries := coll == groups && suffix != "" && method != http.MethodPost
	if onEntries || (coll == propertyDefinitions || coll == levels) && method != http.MethodPatch {
		r.Query = domainQuery(p.domain)
	}
	return r
}

// read returns a step: a function that sends the request when it is called.
func (p *Probe) read(coll *collection, reference string) step {
	return p.newStep(p.rawRequest(coll, reference, http.MethodGet, noRouteSuffix))
}

func (o *tempObject) read() step { return o.probe.read(o.collection, o.id) }

func (o *tempObject) request(method, suffix, template string, texts ...string) step {
	r := o.probe.rawRequest(o.collection, o.id, method, suffix)
	r.Body = o.probe.fillJSON(template, texts...)
	return o.probe.newStep(r)
}

// patch fails unless the reply is this object, because callers draw conclusions from the properties that it lacks.
func (o *tempObject) patch(template string, texts ...string) step {
	if o.collection == propertyDefinitions {
		// Without domainId, the API may look for the definition's ID only in the token's domain.
		template = `{"domainId": $domain, ` + strings.TrimPrefix(template, "{")
	}
	return o.request(http.MethodPatch, noRouteSuffix, template, texts...).expectBody(o.matchesID)
}

func (o *tempObject) matchesID(n rawJSON) bool { return n.field(o.collection.idKey).text() == o.id }

func (o *tempObject) deletePermanently() (reply, error) {
	suffix := ""
	if o.collection == members {
		suffix = "/forcedelete"
	}
	r, err := o.request(http.MethodDelete, suffix, noBody)()
	// The body is missing from the API's reply to a delete. If there is one, a proxy may have answered, so leave the object for the clean-up to check.
	o.removed = o.removed || err == nil && r.isMissing()
	o.maybeDeleted = o.maybeDeleted || err == nil || mayHaveWorked(err)
	return r, err
}

// mayHaveWorked reports whether a failed write may have taken effect. errInconsistent means that one request got two different answers.
func mayHaveWorked(err error) bool {
	return errors.Is(err, transport.ErrMayHaveTakenEffect) || errors.Is(err, errInconsistent)
}

// collection describes the endpoint of one type of API object.
type collection struct {
	noun, route, idKey string
	// listKeys are the JSON keys under which a list response may have its array.
	listKeys []string
	// namePath is the JSON path of the property in which the probe puts an object's name.
	namePath []string
}

var (
	members   = &collection{noun: "member", route: "/users", idKey: "userId", listKeys: []string{"users"}, namePath: []string{"userName", "lastName"}}
	teams     = &collection{noun: "team", route: "/orgunits", idKey: "orgUnitId", listKeys: []string{"orgUnits"}, namePath: []string{"orgUnitName"}}
	groups    = &collection{noun: "group", route: "/groups", idKey: "groupId", listKeys: []string{"groups"}, namePath: []string{"groupName"}}
	userTypes = &collection{noun: "user type", route: "/directory/user-types", idKey: "userTypeId",
		listKeys: []string{"userTypes"}, namePath: []string{"userTypeName"}}
	levels = &collection{noun: "level", route: "/directory/levels", idKey: "levelId",
		listKeys: []string{"levels"}, namePath: []string{"levelName"}}
	positions = &collection{noun: "position", route: "/directory/positions", idKey: "positionId",
		listKeys: []string{"positions"}, namePath: []string{"positionName"}}
	propertyDefinitions = &collection{noun: "custom property", route: "/directory/users/custom-properties", idKey: "customPropertyId",
		listKeys: []string{"customProperties", "customAttributes"}, namePath: []string{"propertyName"}}
)

func (coll *collection) plural() string {
	if coll == propertyDefinitions {
		return "custom properties"
	}
	return coll.noun + "s"
}

func domainQuery(domain int32) url.Values {
	if domain == lineworks.TokenDomainID {
		return url.Values{}
	}
	return url.Values{"domainId": {strconv.Itoa(int(domain))}}
}
