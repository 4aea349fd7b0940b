package doctor

import (
	"net/http"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
)

// This file holds experiments that need a second domain. A function that returns (bool, error) reports whether the API behaves as its name says.
// A domain is one company of a tenant. The probe makes temporary objects, such as the member m, in one of them.

// onlyOutsideTokenDomain runs an experiment only if the probe's domain is not the access token's, which is the default for a request that names none.
func onlyOutsideTokenDomain(ask experiment) experiment {
	return func(p *Probe) (bool, error) {
		if p.tokenDomainMember.isMissing() {
			entries, err := p.listFirstPage(p.ctx, members, lineworks.TokenDomainID)
			if err != nil {
				return false, err
			}
			p.tokenDomainMember = entries.first()
		}
		if tokenDomain := p.tokenDomainMember.field("domainId").number(); tokenDomain == 0 || tokenDomain == p.domain {
			return false, untestedError("it takes a second domain: set LINEWORKS_DOMAIN_ID to one that is not the app's own")
		}
		return ask(p)
	}
}

// suffixesStayInDomain tries a login whose part after the @ belongs to the token's domain (the trial), and one with the probe's own suffix (the control).
func suffixesStayInDomain(m *tempObject) (bool, error) {
	_, suffix, _ := strings.Cut(m.probe.tokenDomainMember.field("email").text(), "@")
	if suffix == m.probe.loginDomainName {
		return false, untestedError("the logins of both domains have the same suffix")
	}
	change := func(login string) step {
		return m.patch(`{"email": ?}`, login).expectBody(func(n rawJSON) bool { return n.field("email").text() == login })
	}
	return refusesTrialButNotControl(change(m.name+"-far@"+suffix), change(m.name+"-near@"+m.probe.loginDomainName))
}

// idsNeedDomain sends the same PATCH of a custom property's definition twice: property.patch adds domainId to the body, and property.request does not.
func idsNeedDomain(property *tempObject) (bool, error) {
	const body = `{"mandatory": false}`
	if err := property.patch(body).run(); err != nil {
		return false, err
	}
	return property.request(http.MethodPatch, noRouteSuffix, body).expectBody(property.matchesID).failsWithStatus(http.StatusNotFound)
}

// levelKeysIgnoreDomain is true if a read by external key gets a 404 although it names the level's domain. A read by ID first rules out lag.
func levelKeysIgnoreDomain(level *tempObject) (bool, error) {
	if _, err := level.probe.pollUntil(level.read(), level.matchesID); err != nil {
		return false, err
	}
	return level.probe.read(levels, level.externalKeyReference()).expectBody(level.matchesID).failsWithStatus(http.StatusNotFound)
}
