package doctor

import (
	"net/http"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// These questions are about what a member's fields take and show.

func fillsDateDefaults(m *object) (bool, error) {
	hired, calendar := m.created.at("hiredDate"), m.created.at("birthdayCalendarType")
	return either(hired.unset() && calendar.unset(), hired.text() != "" && calendar.text() == "SOLAR", "only one of the two is filled in or shown")
}

func emptyTextForUnset(m *object) (bool, error) {
	nickname, location := m.created.at("nickName"), m.created.at("location")
	return either(nickname.is("null") && location.is("null"), nickname.is(`""`) && location.is(`""`), "unset texts are missing, or differ from each other")
}

func refusesCapitals(m *object) (bool, error) {
	lowered := func(n node) bool { return n.at("email").text() == m.login() }
	return refuses(m.patch(`{"email": ?}`, strings.ToUpper(m.name)+"@"+m.probe.loginDomain).showing(lowered), m.patch(`{"email": ?}`, m.login()))
}

func lowersPrivateEmail(m *object) (bool, error) {
	// The domain is reserved, and takes no mail.
	sent := strings.ToUpper(m.name) + "@example.com"
	r, err := m.patch(`{"privateEmail": ?}`, sent)()
	if err != nil {
		return false, err
	}
	shown := r.at("privateEmail").text()
	return either(shown == sent, shown == strings.ToLower(sent), errNotShown)
}

func strictKatakana(m *object) (bool, error) {
	read := func(reading string) step {
		return m.patch(`{"userName": {"lastName": ?, "firstName": "probe", "phoneticLastName": ?}}`, m.name, reading).
			showing(func(n node) bool { return n.at("userName").at("phoneticLastName").text() != "" })
	}
	return refusesBoth(read("テ スト"), read("ﾃｽﾄ"), read("テスト"))
}

func refusesNull(m *object) (bool, error) {
	control := m.patch(`{"i18nNames": [{"language": "en_US", "lastName": "probe"}], "locale": "en_US"}`).
		showing(func(n node) bool { return len(n.at("i18nNames").items()) > 0 && n.at("locale").text() == "en_US" })
	if err := control.run(); err != nil {
		return false, err
	}
	emptied := func(n node) bool { return len(n.at("i18nNames").items()) == 0 }
	return refusesBoth(m.patch(`{"i18nNames": null}`).showing(emptied), m.patch(`{"locale": null}`), control)
}

func refusesUnknownProperties(m *object) (bool, error) {
	return refusesBoth(m.patch(`{"searchable": false, "probe": true}`), m.patch(`{"searchable": false, "isSuspended": false}`), m.patch(`{"searchable": false}`))
}

func replacesNestedObjects(m *object) (bool, error) {
	kept := func(n node) bool { return n.at("userName").at("firstName").text() == "whole" }
	if err := m.patch(`{"userName": {"lastName": ?, "firstName": "whole"}}`, m.name).showing(kept).run(); err != nil {
		return false, err
	}
	r, err := m.patch(`{"userName": {"lastName": ?}}`, m.name)()
	if err != nil {
		return false, err
	}
	return either(kept(r.node), r.at("userName").at("firstName").unset(), errNotShown)
}

const bareOrganizations = `{"organizations": [{"domainId": $domain, "primary": true}]}`

func hasOrganization(n node) bool { return len(n.at("organizations").items()) == 1 }

func refusesEmptyOrganizations(m *object) (bool, error) {
	return refuses(m.patch(`{"organizations": []}`).showing(hasOrganization), m.patch(bareOrganizations))
}

func requiresPrimaryFlag(m *object) (bool, error) {
	return refuses(m.patch(`{"organizations": [{"domainId": $domain}]}`).showing(hasOrganization), m.patch(bareOrganizations))
}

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
	outcome := map[bool]string{true: "refused", false: "accepted"}[refused]
	return either(!refused && shown == "TWITTER", refused && shown == "X", unclear("`TWITTER` is "+outcome+", and `X` reads as `"+shown+"`"))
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
	return either(len(shown) == len(all), slices.Equal(shown, all[:2]), unclear("of five languages, the reply shows ["+strings.Join(shown, " ")+"]"))
}

func caseSensitiveKeys(m *object) (bool, error) {
	return m.isMissedBy(string(lineworks.ByExternalKey(jsonfield.Text(strings.ToUpper(m.name)))), m.key(), m.is)
}

func aliasIsNoReference(m *object) (bool, error) {
	alias := m.name + "-alias@" + m.probe.loginDomain
	hasAlias := func(n node) bool { return n.at("aliasEmails").holds(alias) }
	if err := m.patch(`{"aliasEmails": [?]}`, alias).showing(hasAlias).run(); declined(err) {
		return false, untested("an alias was refused, as on every plan but Advanced")
	} else if err != nil {
		return false, err
	}
	return m.isMissedBy(alias, m.id, hasAlias)
}

// isMissedBy reports whether a reference fails to find the member, once one that is known to work has caught up.
func (o *object) isMissedBy(reference, known string, caughtUp func(node) bool) (bool, error) {
	if _, err := o.probe.await(o.probe.read(members, known), caughtUp); err != nil {
		return false, err
	}
	err := o.probe.read(members, reference).showing(o.is).run()
	if answered(err, http.StatusNotFound) {
		return true, nil
	}
	return false, err
}

func keepsOldLoginAsAlias(m *object) (bool, error) {
	login := m.name + "-new@" + m.probe.loginDomain
	r, err := m.patch(`{"email": ?}`, login).showing(func(n node) bool { return n.at("email").text() == login && n.at("aliasEmails").isArray() })()
	return r.at("aliasEmails").holds(m.login()), err
}

func relate(m, other *object, reference string) step {
	return m.patch(`{"relations": [{"relationUserId": ?, "relationName": "probe"}]}`, reference).
		showing(func(n node) bool { return found(n.at("relations").item("relationUserId", other.id)) })
}

func relationsTakeOnlyIDs(m, other *object) (bool, error) {
	return refusesBoth(relate(m, other, other.login()), relate(m, other, other.key()), relate(m, other, other.id))
}
