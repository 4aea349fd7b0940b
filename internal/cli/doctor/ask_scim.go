package doctor

import (
	"net/http"
	"net/url"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// This file holds SCIM experiments on a temporary member, m, whose name is their login before the @. In a request body, each ? is replaced by the next argument.
// A function that returns (bool, error) reports whether the API behaves as its name says. noOrYes takes the evidence for no, then for yes, then the error if unclear.

const scimUsersRoute = "/Users"

// readOverSCIM returns a step: a function that sends the request when it is called.
func (p *Probe) readOverSCIM(id string) step {
	return p.newStep(lineworks.Raw{Method: http.MethodGet, Route: scimUsersRoute + "/{id}", ID: jsonfield.Text(id)})
}

// findOverSCIM checks that SCIM finds the probe's member under the same ID, since the SCIM token may be another tenant's. The probe creates no
// member over SCIM, which sends invitations and cannot delete permanently.
func (p *Probe) findOverSCIM() (*tempObject, error) {
	if p.scim == nil {
		return nil, untestedError("LINEWORKS_SCIM_TOKEN is not set")
	}
	m, err := memberFixture(p)
	if err != nil {
		return nil, err
	}
	r, err := p.pollUntil(p.readOverSCIM(m.id), func(n rawJSON) bool { return strings.HasPrefix(n.field("userName").text(), m.name) })
	p.scimUserBody = r.rawJSON
	return m, err
}

func (o *tempObject) patchSCIM(operations string, texts ...string) step {
	body := o.probe.fillJSON(`{"schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], "Operations": [`+operations+`]}`, texts...)
	return o.probe.newStep(lineworks.Raw{Method: http.MethodPatch, Route: scimUsersRoute + "/{id}", ID: jsonfield.Text(o.id), Body: body}).
		expectBody(func(n rawJSON) bool { return n.field("id").text() == o.id })
}

func scimErrorsFollowRFC(m *tempObject) (bool, error) {
	r, err := m.probe.readOverSCIM(m.name + "-nobody")()
	if err != nil && !isRejected(err) {
		return false, err
	}
	return noOrYes(isPresent(r.errorBody.field("code")), isPresent(r.errorBody.field("status")), "the body has both shapes, or neither")
}

func scimOmitsUnset(m *tempObject) (bool, error) {
	nickname, phones := m.probe.scimUserBody.field("nickName"), m.probe.scimUserBody.field("phoneNumbers")
	return noOrYes(isPresent(nickname) && isPresent(phones), nickname.isMissing() && phones.isMissing(), "unset texts and lists differ in this")
}

func scimFiltersMindCase(m *tempObject) (bool, error) {
	search := func(login string) step {
		return m.probe.newStep(lineworks.Raw{Method: http.MethodGet, Route: scimUsersRoute, Query: url.Values{"filter": {m.probe.fillJSON("userName eq ?", login)}}})
	}
	// An earlier experiment changed the login, and a read may still show the old one. So take the login from the reply to a write.
	r, err := m.patchSCIM(addPhoneOperation)()
	if err != nil {
		return false, err
	}
	login := r.field("userName").text()
	if _, err := m.probe.pollUntil(search(login), func(n rawJSON) bool { return n.field("totalResults").isLiteral("1") }); err != nil {
		return false, err
	}
	if r, err = search(strings.ToUpper(login))(); err != nil {
		return false, err
	}
	return noOrYes(r.field("totalResults").isLiteral("1"), r.field("totalResults").isLiteral("0"), "the reply is not a listing of one or none")
}

const (
	addPhoneOperation     = `{"op": "add", "path": "phoneNumbers[type eq \"work\"].value", "value": "0"}`
	addMobileOperation    = `{"op": "add", "path": "phoneNumbers[type eq \"mobile\"].value", "value": "0"}`
	removeMobileOperation = `{"op": "remove", "path": "phoneNumbers[type eq \"mobile\"]"}`
)

func scimMarksPrimary(m *tempObject) (bool, error) {
	r, err := m.patchSCIM(addPhoneOperation).expectBody(func(n rawJSON) bool { return isPresent(n.field("phoneNumbers").first()) })()
	return r.field("phoneNumbers").first().field("primary").isLiteral("true"), err
}

// scimNeedsTarget reports whether an operation is refused if its path matches nothing. It removes a mobile number that the member does not have.
func scimNeedsTarget(m *tempObject) (bool, error) {
	return refusesTrialButNotControl(m.patchSCIM(removeMobileOperation), m.patchSCIM(addMobileOperation+","+removeMobileOperation))
}

// scimChecksEachStep gives the member a nickname that is too long between two operations.
func scimChecksEachStep(m *tempObject) (bool, error) {
	const setTwice = `{"op": "add", "path": "nickName", "value": ?}, {"op": "add", "path": "nickName", "value": "probe"}`
	return refusesTrialButNotControl(m.patchSCIM(setTwice, strings.Repeat("a", 101)), m.patchSCIM(setTwice, "a"))
}

// errMemberAlreadyInUse is for experiments that need a member who is pending: not "in use" yet, because they have never logged in.
const errMemberAlreadyInUse untestedError = "a new member is in use at once, as with SSO"

func scimShowsPendingInactive(m *tempObject) (bool, error) {
	if !m.createReply.field("isPending").isLiteral("true") {
		return false, errMemberAlreadyInUse
	}
	active := m.probe.scimUserBody.field("active")
	return noOrYes(active.isLiteral("true"), active.isLiteral("false"), "`active` is missing")
}

func scimSuspendsOnlyInUse(m *tempObject) (bool, error) {
	if !m.createReply.field("isPending").isLiteral("true") {
		return false, errMemberAlreadyInUse
	}
	activate := m.patchSCIM(`{"op": "replace", "path": "active", "value": true}`)
	refused, err := refusesTrialButNotControl(
		m.patchSCIM(`{"op": "replace", "path": "active", "value": false}`).expectBody(func(n rawJSON) bool { return n.field("active").isLiteral("false") }), activate)
	if !refused {
		_ = activate.run() // If this fails, later questions run on a suspended member, which at worst leaves them inconclusive.
	}
	return refused, err
}
