package sandbox

import "strings"

// What follows the @ in the addresses of each of the tenant's two domains (companies). Any other suffix belongs to neither, and both accept it.
const (
	EmailSuffix       = "example.com"
	SecondEmailSuffix = "subsidiary.example.com"
)

var mailSuffixByDomain = map[int]string{DomainID: EmailSuffix, SecondDomainID: SecondEmailSuffix}

// checkMailSuffix refuses an address that belongs to a domain other than the given one.
func (c *call) checkMailSuffix(path, address string, domain int) error {
	for owner, suffix := range mailSuffixByDomain {
		if c.behaviour.SuffixesStayInDomain && owner != domain && strings.HasSuffix(address, "@"+suffix) {
			return invalidError(path, "ends in @"+suffix+", which belongs to another domain")
		}
	}
	return nil
}

// requestedDomain is the domain that the query names, or else the body, or else the token's.
func (c *call) requestedDomain() int {
	if !c.query.Has("domainId") {
		return c.bodyDomain()
	}
	domain, _ := c.queriedDomain()
	return domain
}

// findLevelOrPosition looks in the domain that the request names, since two domains may each have one with the same key.
func (c *call) findLevelOrPosition(rt *resourceType) Object {
	domain, byKey := c.requestedDomain(), strings.HasPrefix(c.pathReference, externalKeyPrefix)
	switch {
	case !byKey && !c.behaviour.IDsNeedDomain:
		domain = anyDomain
	case byKey && rt == levels && c.behaviour.LevelKeysIgnoreDomain:
		// DomainID is the domain that access tokens belong to.
		domain = DomainID
	}
	return c.findInDomain(rt, domain, c.pathReference)
}

// withObjectInQueriedDomain runs a handler on the team or group that the path names, provided it is in the domain that the query names.
// A call that simulates the Admin console sees every domain.
func withObjectInQueriedDomain(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return withPathObject(func(c *call, o Object) (reply, error) {
		domain, err := c.queriedDomain()
		if err != nil {
			return reply{}, err
		}
		if o.integer("domainId") != domain && !c.viaAdminConsole {
			return reply{}, c.notFoundError(c.route.resourceType.noun)
		}
		return handle(c, o)
	})
}
