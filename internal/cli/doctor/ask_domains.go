package doctor

import (
	"net/http"
	"strings"
)

// This file holds experiments that need a second domain. A function that returns (bool, error) reports whether the API behaves as its name says.

// inOtherDomain asks a question only if the probe's domain is not the token's, in which a request that names no domain runs.
func inOtherDomain(ask asker) asker {
	return func(p *Probe) (bool, error) {
		if p.tokensMember.missing() {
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

func idsNeedDomain(property *object) (bool, error) {
	const body = `{"mandatory": false}`
	if err := property.patch(body).run(); err != nil {
		return false, err
	}
	return property.call(http.MethodPatch, "", body).expect(property.is).failsWith(http.StatusNotFound)
}

func levelKeysIgnoreDomain(level *object) (bool, error) {
	if _, err := level.probe.await(level.read(), level.is); err != nil {
		return false, err
	}
	return level.probe.read(levels, level.key()).expect(level.is).failsWith(http.StatusNotFound)
}
