package doctor

import (
	"net/http"
	"net/url"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// This file holds SCIM experiments on a temporary member. A function that returns (bool, error) reports whether the API behaves as its name says.
// refuses(trial, control) is true if trial gets a 400 and control succeeds. In a request body, each ? is replaced by the next argument.
// oneOf(no, yes, reason) returns yes if exactly one of the two is true, and otherwise reason as an error.

const scimUsers = "/Users"

func (p *Probe) readOverSCIM(id string) step {
	return p.request(lineworks.Raw{Method: http.MethodGet, Route: scimUsers + "/{id}", ID: jsonfield.Text(id)})
}

// findOverSCIM checks that SCIM finds the probe's member under the same ID, since the SCIM token may be another tenant's. The probe creates no
// member over SCIM, which sends invitations and cannot delete permanently.
func (p *Probe) findOverSCIM() (*object, error) {
	if p.scim == nil {
		return nil, untestedError("LINEWORKS_SCIM_TOKEN is not set")
	}
	// member creates the temporary member on first use. Its name is its login before the @.
	m, err := member(p)
	if err != nil {
		return nil, err
	}
	r, err := p.await(p.readOverSCIM(m.id), func(n node) bool { return strings.HasPrefix(n.at("userName").text(), m.name) })
	p.scimUser = r.node
	return m, err
}

func (o *object) patchSCIM(operations string, texts ...string) step {
	body := o.probe.json(`{"schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], "Operations": [`+operations+`]}`, texts...)
	return o.probe.request(lineworks.Raw{Method: http.MethodPatch, Route: scimUsers + "/{id}", ID: jsonfield.Text(o.id), Body: body}).
		expect(func(n node) bool { return n.at("id").text() == o.id })
}

func scimErrorsFollowRFC(m *object) (bool, error) {
	r, err := m.probe.readOverSCIM(m.name + "-nobody")()
	if err != nil && !isRejected(err) {
		return false, err
	}
	return oneOf(found(r.refusal.at("code")), found(r.refusal.at("status")), "the body has both shapes, or neither")
}

func scimOmitsUnset(m *object) (bool, error) {
	nickname, phones := m.probe.scimUser.at("nickName"), m.probe.scimUser.at("phoneNumbers")
	return oneOf(found(nickname) && found(phones), nickname.missing() && phones.missing(), "unset texts and lists differ in this")
}

func scimFiltersMindCase(m *object) (bool, error) {
	search := func(login string) step {
		return m.probe.request(lineworks.Raw{Method: http.MethodGet, Route: scimUsers, Query: url.Values{"filter": {m.probe.json("userName eq ?", login)}}})
	}
	// An earlier experiment changed the login, and a read may still show the old one. So take the login from the reply to a write.
	r, err := m.patchSCIM(addPhone)()
	if err != nil {
		return false, err
	}
	login := r.at("userName").text()
	if _, err := m.probe.await(search(login), func(n node) bool { return n.at("totalResults").is("1") }); err != nil {
		return false, err
	}
	if r, err = search(strings.ToUpper(login))(); err != nil {
		return false, err
	}
	return oneOf(r.at("totalResults").is("1"), r.at("totalResults").is("0"), "the reply is not a listing of one or none")
}

const (
	addPhone     = `{"op": "add", "path": "phoneNumbers[type eq \"work\"].value", "value": "0"}`
	addMobile    = `{"op": "add", "path": "phoneNumbers[type eq \"mobile\"].value", "value": "0"}`
	removeMobile = `{"op": "remove", "path": "phoneNumbers[type eq \"mobile\"]"}`
)

func scimMarksPrimary(m *object) (bool, error) {
	r, err := m.patchSCIM(addPhone).expect(func(n node) bool { return found(n.at("phoneNumbers").first()) })()
	return r.at("phoneNumbers").first().at("primary").is("true"), err
}

// scimNeedsTarget removes a mobile number that the member does not have.
func scimNeedsTarget(m *object) (bool, error) {
	return refuses(m.patchSCIM(removeMobile), m.patchSCIM(addMobile+","+removeMobile))
}

// scimChecksEachStep gives the member a nickname that is too long between two operations.
func scimChecksEachStep(m *object) (bool, error) {
	const setTwice = `{"op": "add", "path": "nickName", "value": ?}, {"op": "add", "path": "nickName", "value": "probe"}`
	return refuses(m.patchSCIM(setTwice, strings.Repeat("a", 101)), m.patchSCIM(setTwice, "a"))
}

// errNotPending is for experiments that need a pending member: one who has never logged in.
const errNotPending untestedError = "a new member is in use at once, as with SSO"

func scimShowsPendingInactive(m *object) (bool, error) {
	if !m.created.at("isPending").is("true") {
		return false, errNotPending
	}
	active := m.probe.scimUser.at("active")
	return oneOf(active.is("true"), active.is("false"), "`active` is missing")
}

func scimSuspendsOnlyInUse(m *object) (bool, error) {
	if !m.created.at("isPending").is("true") {
		return false, errNotPending
	}
	activate := m.patchSCIM(`{"op": "replace", "path": "active", "value": true}`)
	refused, err := refuses(m.patchSCIM(`{"op": "replace", "path": "active", "value": false}`).expect(func(n node) bool { return n.at("active").is("false") }), activate)
	if !refused {
		_ = activate.run() // If this fails, later questions run on a suspended member, which at worst leaves them inconclusive.
	}
	return refused, err
}
