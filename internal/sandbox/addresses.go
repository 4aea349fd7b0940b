package sandbox

import (
	"slices"
	"strings"
)

var (
	// address is the rule for a login or a member's alias.
	address = tenantAddress(`[a-z0-9][a-z0-9._-]{0,38}[a-z0-9_-]`,
		"2 to 40 of a-z 0-9 . - _ before the @, starting with a letter or digit")
	// sharedAddress is the rule for an address of a team or a group.
	sharedAddress = tenantAddress(`[a-z0-9!#][a-z0-9._!#-]{0,62}[a-z0-9_!#-]`,
		"2 to 64 of a-z 0-9 . - _ ! # before the @, starting with a letter, a digit, ! or #")

	// outsideAddress is the rule for an address at any mail service. It accepts "".
	outsideAddress = text(256, matching(`^([^@\s]{1,64}@[^@\s]{1,253})?$`, "is not a valid address"))

	reservedLocalParts = []string{"admin", "administrator"}
)

func tenantAddress(localPart, description string) rule {
	// What follows the @ may be a LINE WORKS group name instead of a domain, so it needs no dot.
	lowerCase := text(90,
		matching(`^`+localPart+`@[^@\sA-Z]+$`, "must be in lower case, with "+description+" and not ending in a dot"),
		satisfying(func(s string) bool { return !strings.Contains(s, "..") }, "cannot hold two dots in a row"))
	return func(in input) (value, error) {
		// RefusesCapitals, LowersPrivateEmail and KeepsOldLoginAsAlias are switches of Behaviour.
		if s, ok := in.sent.(string); ok && !in.RefusesCapitals {
			in.sent = strings.ToLower(s)
		}
		return lowerCase(in)
	}
}

func privateAddress(in input) (value, error) {
	if s, ok := in.sent.(string); ok && in.LowersPrivateEmail {
		in.sent = strings.ToLower(s)
	}
	return outsideAddress(in)
}

// resolveAddresses updates a member's aliases after a change of login, and checks the new addresses. current is the stored member,
// next the one about to be stored, and sent the request body. It returns the former logins that must stay aliases from now on.
func (c *call) resolveAddresses(current, next, sent Object) (kept []string, err error) {
	oldLogin, login := current.text("email"), next.text("email")
	aliases := aliasesOf(next)
	for _, alias := range c.tenant.keptAliases[next.text(members.idKey)] {
		switch {
		case alias == login:
		case slices.Contains(aliases, alias):
			kept = append(kept, alias)
		case c.KeepsOldLoginAsAlias && sent.has("aliasEmails"):
			return nil, invalid("aliasEmails", "must include "+alias+", which is the member's ID for chat with outsiders")
		}
	}
	if current != nil && login != oldLogin {
		aliases = slices.DeleteFunc(aliases, func(alias string) bool { return alias == login })
		if c.KeepsOldLoginAsAlias && !slices.Contains(aliases, oldLogin) {
			aliases, kept = append(aliases, oldLogin), append(kept, oldLogin)
		}
		next["aliasEmails"] = listOf(aliases)
	}
	return kept, c.checkNewAddresses(members, current, next)
}

func aliasesOf(o Object) []string { return itemsOf[string](o["aliasEmails"]) }

func (rt *resourceType) addressesOf(o Object) []string {
	return append([]string{o.text(rt.addressKey)}, aliasesOf(o)...)
}

// checkNewAddresses refuses an address that next repeats, and one that it adds which is reserved, taken or another domain's.
func (c *call) checkNewAddresses(rt *resourceType, current, next Object) error {
	existing, addresses := rt.addressesOf(current), rt.addressesOf(next)
	for i, candidate := range addresses {
		path := rt.addressKey
		if i > 0 {
			path = indexed("aliasEmails", i-1)
		}
		localPart, _, _ := strings.Cut(candidate, "@")
		switch {
		case slices.Contains(addresses[:i], candidate):
			return c.duplicate(path, candidate)
		case candidate == "" || slices.Contains(existing, candidate):
		case slices.Contains(reservedLocalParts, localPart):
			return invalid(path, "is reserved")
		case c.tenant.addressIsTaken(candidate):
			return c.duplicate(path, candidate)
		default:
			if err := c.checkSuffix(path, candidate, next.integer("domainId")); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *tenant) addressIsTaken(candidate string) bool {
	for _, rt := range []*resourceType{members, teams, groups} {
		for _, o := range t.all(rt).candidates(addressTerm(candidate)) {
			if strings.EqualFold(o.text(rt.addressKey), candidate) || slices.Contains(aliasesOf(o), candidate) {
				return true
			}
		}
	}
	return false
}
