package doctor

import (
	"net/http"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// This file holds experiments on a temporary member, m, whose name is also their external key. A function that returns (bool, error) reports
// whether the API behaves as its name says. In a request body, each ? is replaced by the next argument, and $domain by the domain's ID.
// m.probe sends requests, called steps. A trial is one that may be refused. Its control, given last, differs only in the point tested and must succeed.

func fillsDateDefaults(m *tempObject) (bool, error) {
	hired, calendar := m.createReply.field("hiredDate"), m.createReply.field("birthdayCalendarType")
	return noOrYes(hired.isNullOrEmptyString() && calendar.isNullOrEmptyString(), hired.text() != "" && calendar.text() == "SOLAR",
		"only one of the two is filled in or shown")
}

func emptyTextForUnset(m *tempObject) (bool, error) {
	nickname, location := m.createReply.field("nickName"), m.createReply.field("location")
	return noOrYes(nickname.isLiteral("null") && location.isLiteral("null"), nickname.isLiteral(`""`) && location.isLiteral(`""`),
		"unset texts are missing, or differ from each other")
}

func refusesCapitals(m *tempObject) (bool, error) {
	lowered := func(n rawJSON) bool { return n.field("email").text() == m.login() }
	return refusesTrialButNotControl(m.patch(`{"email": ?}`, strings.ToUpper(m.name)+"@"+m.probe.loginDomainName).expectBody(lowered), m.patch(`{"email": ?}`, m.login()))
}

func lowersPrivateEmail(m *tempObject) (bool, error) {
	// example.com is a reserved domain, so no mail can reach anyone.
	sent := strings.ToUpper(m.name) + "@example.com"
	r, err := m.patch(`{"privateEmail": ?}`, sent)()
	if err != nil {
		return false, err
	}
	shown := r.field("privateEmail").text()
	return noOrYes(shown == sent, shown == strings.ToLower(sent), errNotInReply)
}

// strictKatakana tries a phonetic name with a space, and one in half-width characters. The control is in plain katakana.
func strictKatakana(m *tempObject) (bool, error) {
	setPhoneticName := func(phoneticName string) step {
		return m.patch(`{"userName": {"lastName": ?, "firstName": "probe", "phoneticLastName": ?}}`, m.name, phoneticName).
			expectBody(func(n rawJSON) bool { return n.field("userName").field("phoneticLastName").text() != "" })
	}
	return refusesBothButNotControl(setPhoneticName("テ スト"), setPhoneticName("ﾃｽﾄ"), setPhoneticName("テスト"))
}

func refusesNull(m *tempObject) (bool, error) {
	control := m.patch(`{"i18nNames": [{"language": "en_US", "lastName": "probe"}], "locale": "en_US"}`).
		expectBody(func(n rawJSON) bool {
			return len(n.field("i18nNames").items()) > 0 && n.field("locale").text() == "en_US"
		})
	if err := control.run(); err != nil {
		return false, err
	}
	emptied := func(n rawJSON) bool { return len(n.field("i18nNames").items()) == 0 }
	return refusesBothButNotControl(m.patch(`{"i18nNames": null}`).expectBody(emptied), m.patch(`{"locale": null}`), control)
}

func refusesUnknownProperties(m *tempObject) (bool, error) {
	return refusesBothButNotControl(m.patch(`{"searchable": false, "probe": true}`), m.patch(`{"searchable": false, "isSuspended": false}`),
		m.patch(`{"searchable": false}`))
}

func replacesNestedObjects(m *tempObject) (bool, error) {
	kept := func(n rawJSON) bool { return n.field("userName").field("firstName").text() == "whole" }
	setBoth := m.patch(`{"userName": {"lastName": ?, "firstName": "whole"}}`, m.name).expectBody(kept)
	r, err := setBoth.then(m.patch(`{"userName": {"lastName": ?}}`, m.name))()
	if err != nil {
		return false, err
	}
	return noOrYes(kept(r.rawJSON), r.field("userName").field("firstName").isNullOrEmptyString(), errNotInReply)
}

// The ? in organizationsWithoutTeams is for the member's external key, which some tenants require in the primary entry.
const organizationsWithoutTeams = `{"organizations": [{"domainId": $domain, "primary": true, "userExternalKey": ?}]}`

func hasOrganization(n rawJSON) bool { return len(n.field("organizations").items()) == 1 }

func primaryEntryNeedsKey(m *tempObject) (bool, error) {
	return refusesTrialButNotControl(m.patch(`{"organizations": [{"domainId": $domain, "primary": true}]}`).expectBody(hasOrganization),
		m.patch(organizationsWithoutTeams, m.name))
}

func refusesEmptyOrganizations(m *tempObject) (bool, error) {
	return refusesTrialButNotControl(m.patch(`{"organizations": []}`).expectBody(hasOrganization), m.patch(organizationsWithoutTeams, m.name))
}

func requiresPrimaryFlag(m *tempObject) (bool, error) {
	return refusesTrialButNotControl(m.patch(`{"organizations": [{"domainId": $domain, "userExternalKey": ?}]}`, m.name).expectBody(hasOrganization),
		m.patch(organizationsWithoutTeams, m.name))
}

// withdrewTwitter finds out whether the messenger protocol X has replaced TWITTER.
func withdrewTwitter(m *tempObject) (bool, error) {
	const body = `{"messenger": {"protocol": ?, "messengerId": "probe"}}`
	r, err := m.patch(body, "X")()
	if err != nil {
		return false, err
	}
	shown := r.field("messenger").field("protocol").text()
	if shown != "X" && shown != "TWITTER" {
		return false, errNotInReply
	}
	refused, err := refusesTrialButNotControl(m.patch(body, "TWITTER"), m.patch(body, "X"))
	if err != nil {
		return false, err
	}
	result := map[bool]string{true: "refused", false: "accepted"}[refused]
	return noOrYes(!refused && shown == "TWITTER", refused && shown == "X", inconclusiveError("`TWITTER` is "+result+", and `X` reads as `"+shown+"`"))
}

func hidesLanguages(m *tempObject) (bool, error) {
	all := []string{"en_US", "ja_JP", "ko_KR", "zh_CN", "zh_TW"}
	entries := strings.Repeat(`, {"language": ?, "lastName": "probe"}`, len(all))[1:]
	r, err := m.patch(`{"i18nNames": [`+entries+`]}`, all...)()
	if err != nil {
		return false, err
	}
	languages := r.field("i18nNames").fieldOfEach("language")
	shown := slices.DeleteFunc(slices.Clone(all), func(language string) bool { return !slices.Contains(languages, language) })
	return noOrYes(len(shown) == len(all), slices.Equal(shown, all[:2]), inconclusiveError("of five languages, the reply shows ["+strings.Join(shown, " ")+"]"))
}

func caseSensitiveKeys(m *tempObject) (bool, error) {
	return m.isNotFoundBy(string(lineworks.ByExternalKey(jsonfield.Text(strings.ToUpper(m.name)))), m.externalKeyReference(), m.matchesID)
}

const errNoAliases untestedError = "an alias was refused, as on every plan but Advanced"

func aliasIsNoReference(m *tempObject) (bool, error) {
	alias := m.name + "-alias@" + m.probe.loginDomainName
	hasAlias := func(n rawJSON) bool { return n.field("aliasEmails").contains(alias) }
	if err := m.patch(`{"aliasEmails": [?]}`, alias).expectBody(hasAlias).run(); isRejected(err) {
		return false, errNoAliases
	} else if err != nil {
		return false, err
	}
	return m.isNotFoundBy(alias, m.id, hasAlias)
}

// isNotFoundBy reports whether a GET by reference answers 404. Reads lag behind writes, so it first waits for workingReference.
func (o *tempObject) isNotFoundBy(reference, workingReference string, caughtUp func(rawJSON) bool) (bool, error) {
	if _, err := o.probe.pollUntil(o.probe.read(members, workingReference), caughtUp); err != nil {
		return false, err
	}
	return o.probe.read(members, reference).expectBody(o.matchesID).failsWithStatus(http.StatusNotFound)
}

func keepsOldLoginAsAlias(m *tempObject) (bool, error) {
	login := m.name + "-new@" + m.probe.loginDomainName
	r, err := m.patch(`{"email": ?}`, login).expectBody(func(n rawJSON) bool { return n.field("email").text() == login && n.field("aliasEmails").isArray() })()
	return r.field("aliasEmails").contains(m.login()), err
}

func setRelation(m, other *tempObject, reference string) step {
	return m.patch(`{"relations": [{"relationUserId": ?, "relationName": "probe"}]}`, reference).
		expectBody(func(n rawJSON) bool { return isPresent(n.field("relations").itemWith("relationUserId", other.id)) })
}

func relationsTakeOnlyIDs(m, other *tempObject) (bool, error) {
	return refusesBothButNotControl(setRelation(m, other, other.login()), setRelation(m, other, other.externalKeyReference()), setRelation(m, other, other.id))
}
