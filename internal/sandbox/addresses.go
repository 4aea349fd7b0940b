package sandbox

import (
	"slices"
	"strings"
)

var (
	// What follows the @ may be a group name, which has no dot.
	tenantAddress = text(90,
		matching(`^[a-z0-9][a-z0-9._-]{0,38}[a-z0-9_-]@[^@\sA-Z]+$`,
			"must be in lower case, with 2 to 40 of a-z 0-9 . - _ before the @, starting with a letter or digit and not ending in a dot"),
		satisfying(func(s string) bool { return !strings.Contains(s, "..") }, "cannot hold two dots in a row"))

	outsideAddress = text(256, matching(`^([^@\s]{1,64}@[^@\s]{1,253})?$`, "is not a valid address"))

	reservedLocalParts = []string{"admin", "administrator"}
)

// address is the rule for a login or an alias.
func address(in input) (value, error) {
	if s, ok := in.sent.(string); ok && !in.RefusesCapitals {
		in.sent = strings.ToLower(s)
	}
	return tenantAddress(in)
}

func privateAddress(in input) (value, error) {
	if s, ok := in.sent.(string); ok && in.LowersPrivateEmail {
		in.sent = strings.ToLower(s)
	}
	return outsideAddress(in)
}

// settleAddresses draws the consequences of a new login, and checks the addresses that next adds.
// It returns the former logins that the member must keep as aliases from now on.
func (c *call) settleAddresses(current, next, sent Object) (kept []string, err error) {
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
	return kept, c.checkNewAddresses(current, next)
}

func aliasesOf(o Object) []string { return itemsOf[string](o["aliasEmails"]) }

func addressesOf(member Object) []string {
	return append([]string{member.text("email")}, aliasesOf(member)...)
}

func (c *call) checkNewAddresses(current, next Object) error {
	held, wanted := addressesOf(current), addressesOf(next)
	for i, candidate := range wanted {
		path := "email"
		if i > 0 {
			path = indexed("aliasEmails", i-1)
		}
		localPart, _, _ := strings.Cut(candidate, "@")
		switch {
		case slices.Contains(wanted[:i], candidate):
			return c.duplicate(path, candidate)
		case slices.Contains(held, candidate):
		case slices.Contains(reservedLocalParts, localPart):
			return invalid(path, "is reserved")
		case c.tenant.addressIsTaken(candidate):
			return c.duplicate(path, candidate)
		}
	}
	return nil
}

func (t *tenant) addressIsTaken(candidate string) bool {
	for _, k := range []*kind{members, teams} {
		for _, o := range t.all(k).inOrder {
			if strings.EqualFold(o.text("email"), candidate) || slices.Contains(aliasesOf(o), candidate) {
				return true
			}
		}
	}
	return false
}
