package doctor

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Each experiment here tries, on a temporary member m, a form of SCIM PATCH that the provider sends and the vendor's example does not show.
// A function that returns (bool, error) reports whether the API behaves as its name says. The form under test is the "trial", and the
// form that the provider falls back on is the "control". A refusal of the trial counts only if the control succeeds.

const worksSchema = "urn:ietf:params:scim:schemas:extension:works:2.0:User"

const noValue = ""

// scimOperation returns one operation of a PATCH. value is JSON, or noValue for a remove.
func scimOperation(op, path, value string) string {
	if value != "" {
		value = `, "value": ` + value
	}
	return fmt.Sprintf(`{"op": %q, "path": %q%s}`, op, path, value)
}

func (o *tempObject) patchSCIMOperations(operations ...string) step {
	return o.patchSCIM(strings.Join(operations, ", "))
}

func scimRefusesTextRemove(m *tempObject) (bool, error) {
	var set, remove, nullify []string
	for _, path := range []string{"nickName", "externalId", "name.givenName"} {
		set, remove = append(set, scimOperation("add", path, `"probe"`)), append(remove, scimOperation("remove", path, noValue))
		nullify = append(nullify, scimOperation("add", path, "null"))
	}
	if err := m.patchSCIMOperations(set...).run(); err != nil {
		return false, err
	}
	cleared := func(n rawJSON) bool {
		return n.field("nickName").text()+n.field("externalId").text()+n.field("name").field("givenName").text() == ""
	}
	return refusesTrialButNotControl(m.patchSCIMOperations(remove...).expectBody(cleared), m.patchSCIMOperations(nullify...).expectBody(cleared))
}

func scimRefusesTextReplace(m *tempObject) (bool, error) {
	login := m.name + "-scim@" + m.probe.loginDomainName // loginDomainName is the tenant's mail domain.
	change := func(op string) step {
		return m.patchSCIMOperations(scimOperation(op, "userName", strconv.Quote(login)), scimOperation(op, "nickName", `"changed"`),
			scimOperation(op, "externalId", `"changed"`),
			scimOperation(op, "preferredLanguage", `"ja-JP"`), scimOperation(op, "timezone", `"Asia/Seoul"`),
		).expectBody(func(n rawJSON) bool {
			return n.field("userName").text() == login && n.field("timezone").text() == "Asia/Seoul"
		})
	}
	set := m.patchSCIMOperations(scimOperation("add", "nickName", `"probe"`), scimOperation("add", "externalId", `"probe"`),
		scimOperation("add", "preferredLanguage", `"en-US"`))
	if err := set.run(); err != nil {
		return false, err
	}
	return refusesTrialButNotControl(change("replace"), change("add"))
}

// scimRefusesExtensionPath changes the member's external key, and then puts it back: later experiments rely on it.
func scimRefusesExtensionPath(m *tempObject) (bool, error) {
	const path = worksSchema + ":userExternalKey"
	key := m.name + "-scim"
	changed := func(n rawJSON) bool { return n.field(worksSchema).field("userExternalKey").text() == key }
	refused, err := refusesTrialButNotControl(
		m.patchSCIMOperations(scimOperation("add", path, strconv.Quote(key+"-added")), scimOperation("replace", path, strconv.Quote(key))).expectBody(changed),
		// Each ? takes the next argument, as a JSON string.
		m.patchSCIM(`{"op": "add", "value": {?: {"userExternalKey": ?}}}`, worksSchema, key).expectBody(changed))
	return refused, cmp.Or(err, setExternalKey(m, m.name).run())
}

func hasEntry(n rawJSON, list, value string) bool {
	return isPresent(n.field(list).itemWith("value", value))
}

// scimRefusesEntryReplace replaces one entry each of the phone numbers, messenger IDs and emails, unless the tenant hides or locks that list.
// The email addresses are in a reserved domain, which takes no mail.
func scimRefusesEntryReplace(m *tempObject) (bool, error) {
	type entry struct{ list, entryType, old, changed string }
	entries := []entry{
		{"phoneNumbers", "work", "1", "2"}, {"ims", "work", "old", "changed"}, {"emails", "other", m.name + "-old@example.com", m.name + "@example.com"},
	}
	ofType := func(e entry) string { return fmt.Sprintf("%s[type eq %q", e.list, e.entryType) }
	var set, replace, removeAndAdd []string
	for _, e := range entries {
		set = append(set, scimOperation("add", ofType(e)+"].value", strconv.Quote(e.old)))
	}
	r, err := m.patchSCIMOperations(set...)()
	if entries = slices.DeleteFunc(entries, func(e entry) bool { return !hasEntry(r.rawJSON, e.list, e.old) }); len(entries) == 0 {
		return false, cmp.Or[error](err, errNotInReply)
	}
	for _, e := range entries {
		whole := fmt.Sprintf(`{"type": %q, "primary": false, "value": %q}`, e.entryType, e.changed)
		replace = append(replace, scimOperation("replace", fmt.Sprintf("%s and value eq %q]", ofType(e), e.old), whole))
		removeAndAdd = append(removeAndAdd, scimOperation("remove", ofType(e)+"]", noValue), scimOperation("add", ofType(e)+"].value", strconv.Quote(e.changed)))
	}
	changed := func(n rawJSON) bool {
		return !slices.ContainsFunc(entries, func(e entry) bool { return !hasEntry(n, e.list, e.changed) })
	}
	// The removal and addition come first, so that they are tried on every tenant.
	control := m.patchSCIMOperations(removeAndAdd...).expectBody(changed)
	if err := control.then(m.patchSCIMOperations(set...)).run(); err != nil {
		return false, err
	}
	return refusesTrialButNotControl(m.patchSCIMOperations(replace...).expectBody(changed), control)
}

func aliasPath(alias string) string {
	return fmt.Sprintf(`emails[type eq "alias" and value eq %q]`, alias)
}

func addAliasOperation(alias string) string {
	return scimOperation("add", aliasPath(alias)+".value", strconv.Quote(alias))
}

// addAliasOverDirectoryAPI fails if the tenant's pricing plan has no aliases. It returns all of the member's aliases.
func addAliasOverDirectoryAPI(m *tempObject, alias string) ([]rawJSON, error) {
	// The reply to a write shows the current aliases, where a read may lag behind.
	// task is a free-text field, written only to get that reply.
	r, err := m.patch(`{"task": "aliases"}`)()
	if err != nil {
		return nil, err
	}
	list := []string{strconv.Quote(alias)}
	for _, other := range r.field("aliasEmails").items() {
		list = append(list, string(other))
	}
	r, err = m.patch(`{"aliasEmails": [` + strings.Join(list, ", ") + `]}`).expectBody(func(n rawJSON) bool { return n.field("aliasEmails").contains(alias) })()
	if isRejected(err) {
		err = errNoAliases
	}
	return r.field("aliasEmails").items(), err
}

func scimRefusesListAdd(m *tempObject) (bool, error) {
	earlier, alias := m.name+"-1@"+m.probe.loginDomainName, m.name+"-2@"+m.probe.loginDomainName
	if _, err := addAliasOverDirectoryAPI(m, earlier); err != nil {
		return false, err
	}
	hasBoth := func(n rawJSON) bool { return hasEntry(n, "emails", earlier) && hasEntry(n, "emails", alias) }
	return refusesTrialButNotControl(
		m.patchSCIMOperations(scimOperation("add", "emails", fmt.Sprintf(`[{"type": "alias", "primary": false, "value": %q}]`, alias))).expectBody(hasBoth),
		m.patchSCIMOperations(addAliasOperation(alias)).expectBody(hasBoth))
}

func scimRefusesRemoveByValue(m *tempObject) (bool, error) {
	alias := m.name + "-3@" + m.probe.loginDomainName
	all, err := addAliasOverDirectoryAPI(m, alias)
	if err != nil {
		return false, err
	}
	rewrite := []string{scimOperation("remove", `emails[type eq "alias"]`, noValue)}
	for _, other := range all {
		if other.text() != alias {
			rewrite = append(rewrite, addAliasOperation(other.text()))
		}
	}
	onlyAliasRemoved := func(n rawJSON) bool {
		return !slices.ContainsFunc(all, func(other rawJSON) bool { return hasEntry(n, "emails", other.text()) == (other.text() == alias) })
	}
	return refusesTrialButNotControl(m.patchSCIMOperations(scimOperation("remove", aliasPath(alias), noValue)).expectBody(onlyAliasRemoved),
		m.patchSCIMOperations(rewrite...).expectBody(onlyAliasRemoved))
}
