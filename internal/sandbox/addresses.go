package sandbox

import (
	"slices"
	"strings"
)

var (
	// memberAddress is the rule for a login or a member's alias.
	memberAddress = tenantAddressRule(`[a-z0-9][a-z0-9._-]{0,38}[a-z0-9_-]`,
		"2 to 40 of a-z 0-9 . - _ before the @, starting with a letter or digit")
	teamOrGroupAddress = tenantAddressRule(`[a-z0-9!#][a-z0-9._!#-]{0,62}[a-z0-9_!#-]`,
		"2 to 64 of a-z 0-9 . - _ ! # before the @, starting with a letter, a digit, ! or #")

	// anyMailAddress is the rule for an address at any mail service. It accepts "".
	anyMailAddress = textUpTo(256, matching(`^([^@\s]{1,64}@[^@\s]{1,253})?$`, "is not a valid address"))

	reservedLocalParts = []string{"admin", "administrator"}
)

func tenantAddressRule(localPart, description string) rule {
	// Only the Advanced plan has a mail domain after the @. Other plans have the tenant's "group name" there, which needs no dot.
	lowerCase := textUpTo(90,
		matching(`^`+localPart+`@[^@\sA-Z]+$`, "must be in lower case, with "+description+" and not ending in a dot"),
		satisfying(func(s string) bool { return !strings.Contains(s, "..") }, "cannot hold two dots in a row"))
	return func(in ruleInput) (jsonValue, error) {
		if s, ok := in.sent.(string); ok && !in.behaviour.RefusesCapitals {
			in.sent = strings.ToLower(s)
		}
		return lowerCase(in)
	}
}

func privateAddress(in ruleInput) (jsonValue, error) {
	if s, ok := in.sent.(string); ok && in.behaviour.LowersPrivateEmail {
		in.sent = strings.ToLower(s)
	}
	return anyMailAddress(in)
}

// resolveAddresses updates a member's aliases after a change of login, and checks the new addresses.
// It returns the former logins that must stay aliases from now on.
func (c *call) resolveAddresses(current, toStore, sent Object) (formerLogins []string, err error) {
	oldLogin, login := current.text("email"), toStore.text("email")
	aliases := aliasesOf(toStore)
	for _, alias := range c.tenant.formerLoginAliases[toStore.text(members.idProperty)] {
		switch {
		case alias == login:
		case slices.Contains(aliases, alias):
			formerLogins = append(formerLogins, alias)
		case c.behaviour.KeepsOldLoginAsAlias && sent.has("aliasEmails"):
			return nil, invalidError("aliasEmails", "must include "+alias+", which is the member's ID for chat with outsiders")
		}
	}
	if current != nil && login != oldLogin {
		aliases = slices.DeleteFunc(aliases, func(alias string) bool { return alias == login })
		if c.behaviour.KeepsOldLoginAsAlias && !slices.Contains(aliases, oldLogin) {
			aliases, formerLogins = append(aliases, oldLogin), append(formerLogins, oldLogin)
		}
		toStore["aliasEmails"] = toJSONArray(aliases)
	}
	return formerLogins, c.checkNewEmailAddresses(members, current, toStore)
}

func aliasesOf(o Object) []string { return itemsOfType[string](o["aliasEmails"]) }

func (rt *resourceType) addressesOf(o Object) []string {
	return append([]string{o.text(rt.addressProperty)}, aliasesOf(o)...)
}

// checkNewEmailAddresses refuses an address that toStore has twice, and a new one that is reserved, taken or another domain's.
func (c *call) checkNewEmailAddresses(rt *resourceType, current, toStore Object) error {
	existing, addresses := rt.addressesOf(current), rt.addressesOf(toStore)
	for i, candidate := range addresses {
		path := rt.addressProperty
		if i > 0 {
			path = indexedPath("aliasEmails", i-1)
		}
		localPart, _, _ := strings.Cut(candidate, "@")
		switch {
		case slices.Contains(addresses[:i], candidate):
			return c.duplicateError(path, candidate)
		case candidate == "" || slices.Contains(existing, candidate):
		case slices.Contains(reservedLocalParts, localPart):
			return invalidError(path, "is reserved")
		case c.tenant.addressIsTaken(candidate):
			return c.duplicateError(path, candidate)
		default:
			if err := c.checkMailSuffix(path, candidate, toStore.integer("domainId")); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *tenant) addressIsTaken(candidate string) bool {
	for _, rt := range []*resourceType{members, teams, groups} {
		for _, o := range t.collectionOf(rt).indexedUnder(addressIndexTerm(candidate)) {
			if strings.EqualFold(o.text(rt.addressProperty), candidate) || slices.Contains(aliasesOf(o), candidate) {
				return true
			}
		}
	}
	return false
}
