package sandbox

import "strings"

// What follows the @ in the addresses of each domain. Any other suffix belongs to neither, and both accept it.
const (
	Suffix       = "example.com"
	SecondSuffix = "subsidiary.example.com"
)

var suffixes = map[int]string{DomainID: Suffix, SecondDomainID: SecondSuffix}

// checkSuffix refuses an address that belongs to a domain other than the given one.
func (c *call) checkSuffix(path, address string, domain int) error {
	for owner, suffix := range suffixes {
		if c.SuffixesStayInDomain && owner != domain && strings.HasSuffix(address, "@"+suffix) {
			return invalid(path, "ends in @"+suffix+", which belongs to another domain")
		}
	}
	return nil
}

// namedDomain is the domain that the query names, or else the body, or else the token's.
func (c *call) namedDomain() int {
	if !c.query.Has("domainId") {
		return c.bodyDomain()
	}
	domain, _ := c.queriedDomain()
	return domain
}

// findLevelOrPosition looks in the domain that the request names, since two domains may each have one with the same key.
func (c *call) findLevelOrPosition(rt *resourceType) Object {
	domain, byKey := c.namedDomain(), strings.HasPrefix(c.reference, externalKeyPrefix)
	switch {
	case !byKey && !c.IDsNeedDomain:
		domain = anyDomain
	case byKey && rt == levels && c.LevelKeysIgnoreDomain:
		// DomainID is the token's domain.
		domain = DomainID
	}
	return c.find(rt, domain, c.reference)
}

// inQueriedDomain runs a handler on the team or group that the path names, provided it is in the domain that the query names.
// A call through Server.Console sees every domain.
func inQueriedDomain(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return onObject(func(c *call, o Object) (reply, error) {
		domain, err := c.queriedDomain()
		if err != nil {
			return reply{}, err
		}
		if o.integer("domainId") != domain && !c.console {
			return reply{}, c.absent(c.route.resourceType.noun)
		}
		return handle(c, o)
	})
}
