package doctor

import (
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// object is one that the probe has tried to create. Every other write goes through one, and so reaches nothing else.
type object struct {
	probe *Probe
	kind  *kind
	// name is also the external key, and a member's login before the @.
	name string
	// id is empty until a reply has shown an object of that name.
	id string
	// created is the first reply that showed it. Its status is zero if that was a read.
	created reply
	// unsure is set if the create may have taken effect unseen, and erasing once a delete may have.
	unsure, erasing, removed bool
}

// json fills in a body: each ? takes the next text, and $domain the domain's ID.
func (p *Probe) json(template string, texts ...string) string {
	parts := strings.Split(strings.ReplaceAll(template, "$domain", strconv.Itoa(int(p.domain))), "?")
	for i, text := range texts {
		quoted, _ := json.Marshal(text) // A string always can be.
		parts[i] += string(quoted)
	}
	return strings.Join(parts, "")
}

// create records the object before it sends anything, so that the clean-up looks for it whatever becomes of the request.
func (p *Probe) create(k *kind, name, template string, texts ...string) (*object, error) {
	if !p.readable[k] {
		return nil, untested(k.plural() + " are off, or closed to the token")
	}
	o := &object{probe: p, kind: k, name: name}
	p.objects = append(p.objects, o)
	r, err := p.request(lineworks.Raw{Method: http.MethodPost, Route: k.route, Body: p.json(template, texts...)})()
	if err == nil && o.adopt(r) {
		return o, nil
	}
	if err == nil {
		o.unsure, err = true, unclear("the reply to a create does not hold the new "+k.noun)
	}
	if o.unsure = o.unsure || mayHaveWorked(err); o.unsure {
		if _, failed := p.await(o.lookUp, func(n node) bool { return o.adopt(reply{node: n}) }); failed == nil {
			return o, nil
		}
	}
	return nil, err
}

// adopt takes the ID from a reply, if that is plainly about this object.
func (o *object) adopt(r reply) bool {
	name := r.node
	for _, key := range o.kind.name {
		name = name.at(key)
	}
	if name.text() == o.name {
		o.id, o.created = r.at(o.kind.idKey).text(), r
	}
	return o.id != ""
}

// lookUp reads the object without its ID.
func (o *object) lookUp() (reply, error) {
	switch o.kind {
	case definitions:
		return o.probe.read(o.kind, o.name)()
	case members:
		return o.probe.read(o.kind, o.login())()
	default:
		return o.probe.read(o.kind, o.key())()
	}
}

func (o *object) key() string   { return string(lineworks.ByExternalKey(jsonfield.Text(o.name))) }
func (o *object) login() string { return o.name + "@" + o.probe.loginDomain }

func (p *Probe) about(k *kind, reference, method, suffix string) lineworks.Raw {
	r := lineworks.Raw{Method: method, Route: k.route + "/{id}" + suffix, ID: jsonfield.Text(reference)}
	if (k == definitions || k == levels) && method != http.MethodPatch {
		r.Query = inDomain(p.domain)
	}
	return r
}

func (p *Probe) read(k *kind, reference string) step {
	return p.request(p.about(k, reference, http.MethodGet, ""))
}

func (o *object) read() step { return o.probe.read(o.kind, o.id) }

func (o *object) call(method, suffix, template string, texts ...string) step {
	r := o.probe.about(o.kind, o.id, method, suffix)
	r.Body = o.probe.json(template, texts...)
	return o.probe.request(r)
}

// patch fails unless the reply is the object, since what a reply lacks is evidence too.
func (o *object) patch(template string, texts ...string) step {
	return o.call(http.MethodPatch, "", template, texts...).showing(o.is)
}

func (o *object) is(n node) bool { return n.at(o.kind.idKey).text() == o.id }

// erase deletes the object for good.
func (o *object) erase() (reply, error) {
	suffix := ""
	if o.kind == members {
		suffix = "/forcedelete"
	}
	r, err := o.call(http.MethodDelete, suffix, "")()
	// A body says that something other than the API answered, so the clean-up makes sure.
	o.removed = o.removed || err == nil && r.missing()
	o.erasing = o.erasing || err == nil || mayHaveWorked(err)
	return r, err
}

func mayHaveWorked(err error) bool {
	return errors.Is(err, transport.ErrUncertain) || errors.Is(err, errUnsteady)
}
