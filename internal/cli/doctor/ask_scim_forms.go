package doctor

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Each experiment here tries, on a temporary member m, a form of SCIM PATCH that the provider sends and the vendor's example does not show.
// A function that returns (bool, error) reports whether the API behaves as its name says. In refuses(trial, control), a 400 for trial counts
// only if control, the form that the provider falls back on, is accepted.

const worksSchema = "urn:ietf:params:scim:schemas:extension:works:2.0:User"

// scimOperation returns one operation. value is JSON, and empty for a remove.
func scimOperation(op, path, value string) string {
	if value != "" {
		value = `, "value": ` + value
	}
	return fmt.Sprintf(`{"op": %q, "path": %q%s}`, op, path, value)
}

func (o *object) sendSCIM(operations ...string) step {
	return o.patchSCIM(strings.Join(operations, ", "))
}

func scimRefusesTextRemove(m *object) (bool, error) {
	var set, remove, nullify []string
	for _, path := range []string{"nickName", "externalId", "name.givenName"} {
		set, remove = append(set, scimOperation("add", path, `"probe"`)), append(remove, scimOperation("remove", path, ""))
		nullify = append(nullify, scimOperation("add", path, "null"))
	}
	if err := m.sendSCIM(set...).run(); err != nil {
		return false, err
	}
	cleared := func(n node) bool {
		return n.at("nickName").text()+n.at("externalId").text()+n.at("name").at("givenName").text() == ""
	}
	return refuses(m.sendSCIM(remove...).expect(cleared), m.sendSCIM(nullify...).expect(cleared))
}

func scimRefusesTextReplace(m *object) (bool, error) {
	login := m.name + "-scim@" + m.probe.loginDomain
	change := func(op string) step {
		return m.sendSCIM(scimOperation(op, "userName", strconv.Quote(login)), scimOperation(op, "nickName", `"changed"`), scimOperation(op, "externalId", `"changed"`),
			scimOperation(op, "preferredLanguage", `"ja-JP"`), scimOperation(op, "timezone", `"Asia/Seoul"`),
		).expect(func(n node) bool { return n.at("userName").text() == login && n.at("timezone").text() == "Asia/Seoul" })
	}
	set := m.sendSCIM(scimOperation("add", "nickName", `"probe"`), scimOperation("add", "externalId", `"probe"`), scimOperation("add", "preferredLanguage", `"en-US"`))
	if err := set.run(); err != nil {
		return false, err
	}
	return refuses(change("replace"), change("add"))
}

// scimRefusesExtensionPath changes the member's external key, and then puts it back: later experiments rely on it.
func scimRefusesExtensionPath(m *object) (bool, error) {
	const path = worksSchema + ":userExternalKey"
	key := m.name + "-scim"
	changed := func(n node) bool { return n.at(worksSchema).at("userExternalKey").text() == key }
	refused, err := refuses(
		m.sendSCIM(scimOperation("add", path, strconv.Quote(key+"-added")), scimOperation("replace", path, strconv.Quote(key))).expect(changed),
		// Each ? takes the next argument, as a JSON string.
		m.patchSCIM(`{"op": "add", "value": {?: {"userExternalKey": ?}}}`, worksSchema, key).expect(changed))
	return refused, cmp.Or(err, takeKey(m, m.name).run())
}

func hasEntry(n node, list, value string) bool { return found(n.at(list).item("value", value)) }

// scimRefusesEntryReplace tries each list that has single entries, unless the tenant hides or locks it. The private addresses are in a
// reserved domain, which takes no mail.
func scimRefusesEntryReplace(m *object) (bool, error) {
	type entry struct{ list, entryType, old, changed string }
	entries := []entry{
		{"phoneNumbers", "work", "1", "2"}, {"ims", "work", "old", "changed"}, {"emails", "other", m.name + "-old@example.com", m.name + "@example.com"},
	}
	ofType := func(e entry) string { return fmt.Sprintf("%s[type eq %q", e.list, e.entryType) }
	var set, replace, removeAndAdd []string
	for _, e := range entries {
		set = append(set, scimOperation("add", ofType(e)+"].value", strconv.Quote(e.old)))
	}
	r, err := m.sendSCIM(set...)()
	if entries = slices.DeleteFunc(entries, func(e entry) bool { return !hasEntry(r.node, e.list, e.old) }); len(entries) == 0 {
		return false, cmp.Or[error](err, errNotShown)
	}
	for _, e := range entries {
		whole := fmt.Sprintf(`{"type": %q, "primary": false, "value": %q}`, e.entryType, e.changed)
		replace = append(replace, scimOperation("replace", fmt.Sprintf("%s and value eq %q]", ofType(e), e.old), whole))
		removeAndAdd = append(removeAndAdd, scimOperation("remove", ofType(e)+"]", ""), scimOperation("add", ofType(e)+"].value", strconv.Quote(e.changed)))
	}
	changed := func(n node) bool {
		return !slices.ContainsFunc(entries, func(e entry) bool { return !hasEntry(n, e.list, e.changed) })
	}
	// The removal and addition come first, so that they are tried on every tenant.
	control := m.sendSCIM(removeAndAdd...).expect(changed)
	if err := control.then(m.sendSCIM(set...)).run(); err != nil {
		return false, err
	}
	return refuses(m.sendSCIM(replace...).expect(changed), control)
}

func aliasPath(alias string) string {
	return fmt.Sprintf(`emails[type eq "alias" and value eq %q]`, alias)
}

func addAlias(alias string) string {
	return scimOperation("add", aliasPath(alias)+".value", strconv.Quote(alias))
}

// giveAlias adds an alias through the Directory API, which shows whether the tenant's pricing plan has aliases at all. It returns all of the member's.
func giveAlias(m *object, alias string) ([]node, error) {
	// The reply to a write shows the current aliases, where a read may lag behind.
	// task is a free-text field, written only to get that reply.
	r, err := m.patch(`{"task": "aliases"}`)()
	if err != nil {
		return nil, err
	}
	list := []string{strconv.Quote(alias)}
	for _, other := range r.at("aliasEmails").items() {
		list = append(list, string(other))
	}
	r, err = m.patch(`{"aliasEmails": [` + strings.Join(list, ", ") + `]}`).expect(func(n node) bool { return n.at("aliasEmails").contains(alias) })()
	if isRejected(err) {
		err = errNoAliases
	}
	return r.at("aliasEmails").items(), err
}

func scimRefusesListAdd(m *object) (bool, error) {
	earlier, alias := m.name+"-1@"+m.probe.loginDomain, m.name+"-2@"+m.probe.loginDomain
	if _, err := giveAlias(m, earlier); err != nil {
		return false, err
	}
	hasBoth := func(n node) bool { return hasEntry(n, "emails", earlier) && hasEntry(n, "emails", alias) }
	return refuses(
		m.sendSCIM(scimOperation("add", "emails", fmt.Sprintf(`[{"type": "alias", "primary": false, "value": %q}]`, alias))).expect(hasBoth),
		m.sendSCIM(addAlias(alias)).expect(hasBoth))
}

func scimRefusesRemoveByValue(m *object) (bool, error) {
	alias := m.name + "-3@" + m.probe.loginDomain
	all, err := giveAlias(m, alias)
	if err != nil {
		return false, err
	}
	rewrite := []string{scimOperation("remove", `emails[type eq "alias"]`, "")}
	for _, other := range all {
		if other.text() != alias {
			rewrite = append(rewrite, addAlias(other.text()))
		}
	}
	onlyThatGone := func(n node) bool {
		return !slices.ContainsFunc(all, func(other node) bool { return hasEntry(n, "emails", other.text()) == (other.text() == alias) })
	}
	return refuses(m.sendSCIM(scimOperation("remove", aliasPath(alias), "")).expect(onlyThatGone), m.sendSCIM(rewrite...).expect(onlyThatGone))
}
