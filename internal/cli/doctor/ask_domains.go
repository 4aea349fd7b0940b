package doctor

import (
	"net/http"
	"strings"
)

// This file holds experiments that need a second domain. A function that returns (bool, error) reports whether the API behaves as its name says.
// A domain is one company of a tenant. The probe makes temporary objects, such as the member m, in one of them.
// refuses(trial, control) is true if trial gets a 400 and control succeeds.

// inOtherDomain asks a question only if the probe's domain is not the token's, in which a request that names no domain runs.
func inOtherDomain(ask asker) asker {
	return func(p *Probe) (bool, error) {
		if p.tokensMember.missing() {
			// Domain 0 is the token's own.
			entries, err := p.list(p.ctx, members, 0)
			if err != nil {
				return false, err
			}
			p.tokensMember = entries.first()
		}
		if own := p.tokensMember.at("domainId").number(); own == 0 || own == p.domain {
			return false, untestedError("it takes a second domain: set LINEWORKS_DOMAIN_ID to one that is not the app's own")
		}
		return ask(p)
	}
}

// suffixesStayInDomain tries a login whose part after the @ belongs to the token's domain.
func suffixesStayInDomain(m *object) (bool, error) {
	_, suffix, _ := strings.Cut(m.probe.tokensMember.at("email").text(), "@")
	if suffix == m.probe.loginDomain {
		return false, untestedError("the logins of both domains have the same suffix")
	}
	change := func(login string) step {
		return m.patch(`{"email": ?}`, login).expect(func(n node) bool { return n.at("email").text() == login })
	}
	return refuses(change(m.name+"-far@"+suffix), change(m.name+"-near@"+m.probe.loginDomain))
}

// idsNeedDomain sends the same PATCH twice: patch adds domainId to the body, and call does not.
func idsNeedDomain(property *object) (bool, error) {
	const body = `{"mandatory": false}`
	if err := property.patch(body).run(); err != nil {
		return false, err
	}
	return property.call(http.MethodPatch, "", body).expect(property.is).failsWith(http.StatusNotFound)
}

// levelKeysIgnoreDomain waits until a read by ID finds the level, so that a 404 by external key is not just lag.
func levelKeysIgnoreDomain(level *object) (bool, error) {
	if _, err := level.probe.await(level.read(), level.is); err != nil {
		return false, err
	}
	return level.probe.read(levels, level.key()).expect(level.is).failsWith(http.StatusNotFound)
}
