package doctor

import (
	"net/http"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// This file holds experiments on a temporary member, m. A function that returns (bool, error) reports whether the API behaves as its name
// says. In a request body, each ? is replaced by the next argument. refuses(trial, control) is true if trial gets a 400 and control succeeds.
// oneOf(no, yes, reason) returns yes if exactly one of the two is true, and otherwise reason as an error. m.created is the reply to the create.
// refusesBoth is refuses for two trials, and is inconclusive if they differ. expect fails a step whose reply does not pass the test.
// $domain in a body is the domain's ID. m.name is also the member's external key, and m.key() the reference by that key.

func fillsDateDefaults(m *object) (bool, error) {
	hired, calendar := m.created.at("hiredDate"), m.created.at("birthdayCalendarType")
	return oneOf(hired.unset() && calendar.unset(), hired.text() != "" && calendar.text() == "SOLAR", "only one of the two is filled in or shown")
}

func emptyTextForUnset(m *object) (bool, error) {
	nickname, location := m.created.at("nickName"), m.created.at("location")
	return oneOf(nickname.is("null") && location.is("null"), nickname.is(`""`) && location.is(`""`), "unset texts are missing, or differ from each other")
}

func refusesCapitals(m *object) (bool, error) {
	lowered := func(n node) bool { return n.at("email").text() == m.login() }
	return refuses(m.patch(`{"email": ?}`, strings.ToUpper(m.name)+"@"+m.probe.loginDomain).expect(lowered), m.patch(`{"email": ?}`, m.login()))
}

func lowersPrivateEmail(m *object) (bool, error) {
	// example.com is a reserved domain, so no mail can reach anyone.
	sent := strings.ToUpper(m.name) + "@example.com"
	r, err := m.patch(`{"privateEmail": ?}`, sent)()
	if err != nil {
		return false, err
	}
	shown := r.at("privateEmail").text()
	return oneOf(shown == sent, shown == strings.ToLower(sent), errNotShown)
}

// strictKatakana tries a phonetic name with a space, and one in half-width characters. The control is in plain katakana.
func strictKatakana(m *object) (bool, error) {
	read := func(reading string) step {
		return m.patch(`{"userName": {"lastName": ?, "firstName": "probe", "phoneticLastName": ?}}`, m.name, reading).
			expect(func(n node) bool { return n.at("userName").at("phoneticLastName").text() != "" })
	}
	return refusesBoth(read("テ スト"), read("ﾃｽﾄ"), read("テスト"))
}

func refusesNull(m *object) (bool, error) {
	control := m.patch(`{"i18nNames": [{"language": "en_US", "lastName": "probe"}], "locale": "en_US"}`).
		expect(func(n node) bool { return len(n.at("i18nNames").items()) > 0 && n.at("locale").text() == "en_US" })
	if err := control.run(); err != nil {
		return false, err
	}
	emptied := func(n node) bool { return len(n.at("i18nNames").items()) == 0 }
	return refusesBoth(m.patch(`{"i18nNames": null}`).expect(emptied), m.patch(`{"locale": null}`), control)
}

func refusesUnknownProperties(m *object) (bool, error) {
	return refusesBoth(m.patch(`{"searchable": false, "probe": true}`), m.patch(`{"searchable": false, "isSuspended": false}`), m.patch(`{"searchable": false}`))
}

func replacesNestedObjects(m *object) (bool, error) {
	kept := func(n node) bool { return n.at("userName").at("firstName").text() == "whole" }
	setBoth := m.patch(`{"userName": {"lastName": ?, "firstName": "whole"}}`, m.name).expect(kept)
	r, err := setBoth.then(m.patch(`{"userName": {"lastName": ?}}`, m.name))()
	if err != nil {
		return false, err
	}
	return oneOf(kept(r.node), r.at("userName").at("firstName").unset(), errNotShown)
}

// bareOrganizations takes the member's external key, which some tenants want in the primary entry.
const bareOrganizations = `{"organizations": [{"domainId": $domain, "primary": true, "userExternalKey": ?}]}`

func hasOrganization(n node) bool { return len(n.at("organizations").items()) == 1 }

func primaryEntryNeedsKey(m *object) (bool, error) {
	return refuses(m.patch(`{"organizations": [{"domainId": $domain, "primary": true}]}`).expect(hasOrganization), m.patch(bareOrganizations, m.name))
}

func refusesEmptyOrganizations(m *object) (bool, error) {
	return refuses(m.patch(`{"organizations": []}`).expect(hasOrganization), m.patch(bareOrganizations, m.name))
}

func requiresPrimaryFlag(m *object) (bool, error) {
	return refuses(m.patch(`{"organizations": [{"domainId": $domain, "userExternalKey": ?}]}`, m.name).expect(hasOrganization), m.patch(bareOrganizations, m.name))
}

// withdrewTwitter finds out whether the messenger protocol X has replaced TWITTER.
func withdrewTwitter(m *object) (bool, error) {
	const body = `{"messenger": {"protocol": ?, "messengerId": "probe"}}`
	r, err := m.patch(body, "X")()
	if err != nil {
		return false, err
	}
	shown := r.at("messenger").at("protocol").text()
	if shown != "X" && shown != "TWITTER" {
		return false, errNotShown
	}
	refused, err := refuses(m.patch(body, "TWITTER"), m.patch(body, "X"))
	if err != nil {
		return false, err
	}
	result := map[bool]string{true: "refused", false: "accepted"}[refused]
	return oneOf(!refused && shown == "TWITTER", refused && shown == "X", inconclusiveError("`TWITTER` is "+result+", and `X` reads as `"+shown+"`"))
}

func hidesLanguages(m *object) (bool, error) {
	all := []string{"en_US", "ja_JP", "ko_KR", "zh_CN", "zh_TW"}
	entries := strings.Repeat(`, {"language": ?, "lastName": "probe"}`, len(all))[1:]
	r, err := m.patch(`{"i18nNames": [`+entries+`]}`, all...)()
	if err != nil {
		return false, err
	}
	languages := r.at("i18nNames").texts("language")
	shown := slices.DeleteFunc(slices.Clone(all), func(language string) bool { return !slices.Contains(languages, language) })
	return oneOf(len(shown) == len(all), slices.Equal(shown, all[:2]), inconclusiveError("of five languages, the reply shows ["+strings.Join(shown, " ")+"]"))
}

func caseSensitiveKeys(m *object) (bool, error) {
	return m.isNotFoundBy(string(lineworks.ByExternalKey(jsonfield.Text(strings.ToUpper(m.name)))), m.key(), m.is)
}

const errNoAliases untestedError = "an alias was refused, as on every plan but Advanced"

// aliasIsNoReference reports whether a GET by an alias address fails to find the member.
func aliasIsNoReference(m *object) (bool, error) {
	alias := m.name + "-alias@" + m.probe.loginDomain
	hasAlias := func(n node) bool { return n.at("aliasEmails").contains(alias) }
	if err := m.patch(`{"aliasEmails": [?]}`, alias).expect(hasAlias).run(); isRejected(err) {
		return false, errNoAliases
	} else if err != nil {
		return false, err
	}
	return m.isNotFoundBy(alias, m.id, hasAlias)
}

// isNotFoundBy reports whether a GET by reference answers 404. Reads lag behind writes, so it first waits for workingReference.
func (o *object) isNotFoundBy(reference, workingReference string, caughtUp func(node) bool) (bool, error) {
	if _, err := o.probe.await(o.probe.read(members, workingReference), caughtUp); err != nil {
		return false, err
	}
	return o.probe.read(members, reference).expect(o.is).failsWith(http.StatusNotFound)
}

func keepsOldLoginAsAlias(m *object) (bool, error) {
	login := m.name + "-new@" + m.probe.loginDomain
	r, err := m.patch(`{"email": ?}`, login).expect(func(n node) bool { return n.at("email").text() == login && n.at("aliasEmails").isArray() })()
	return r.at("aliasEmails").contains(m.login()), err
}

func relate(m, other *object, reference string) step {
	return m.patch(`{"relations": [{"relationUserId": ?, "relationName": "probe"}]}`, reference).
		expect(func(n node) bool { return found(n.at("relations").item("relationUserId", other.id)) })
}

func relationsTakeOnlyIDs(m, other *object) (bool, error) {
	return refusesBoth(relate(m, other, other.login()), relate(m, other, other.key()), relate(m, other, other.id))
}
