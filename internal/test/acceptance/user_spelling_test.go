package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestTheSmallestMemberPlansEmptyAndTakesOneCreate(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.apply(memberHCL("sato")).Says("This plan invites new members")
		want := []string{`POST /users {"domainId": 10000001, "email": "sato@example.com", "privateEmail": "sato@example.net", "userName": {"lastName": "山田"}}`}
		if r.awkward {
			// This server sets a hire date of its own.
			want = append(want, `PATCH /users/<user:sato> {"hiredDate": null}`)
		}
		r.wrote(want...)
		equal(r, "invitations", r.server.Invitations(), []string{"sato@example.net"})
		r.holds(r.state()["lineworks_user.sato"], `{"id": "<user:sato>", "status": "pending", "suspended": false, "searchable": true, "locale": "ja_JP",
			"is_administrator": false, "telephone": null, "organizations": [{"domain_id": 10000001, "primary": true, "email": null, "org_units": null}]}`)
	})
}

var (
	oneSpelling = memberHCL("sato", `
		email = "Hanako.Sato@Example.com"
		private_email = "Hanako@Example.net"
		alias_emails = ["HS@example.com", "sato1@example.com", "sato2@example.com"]
		user_type_id = "externalKey:A"
		messenger = { protocol = "TWITTER", id = "hs" }
		activation_date = "2090-04-01T09:00:00+09:00"
		leave_of_absence = { start_time = "2091-01-01T09:00:00+09:00", end_time = "2091-02-01T09:00:00+09:00" }
		i18n_names = { en_US = { last_name = "Sato" }, ja_JP = { last_name = "佐藤" } }
		relations = [{ user_id = "externalKey:BOSS", name = "a" }, { user_id = "externalKey:BOSS", name = "b" }]
		custom_properties = { desk = "7", floors = [3, 4, 5], skills = "Go", homepage = "https://example.net/" }
		organizations = [{
			email = "hanako.sato@example.com"
			level_id = "externalKey:L1"
			org_units = [{ org_unit_id = "externalKey:sales", position_id = "externalKey:head" }, { org_unit_id = "externalKey:dev" }, { org_unit_id = "externalKey:hr" }]
		}, { domain_id = 10000002 }]`)
	otherSpelling = memberHCL("sato", `
		email = "hanako.sato@example.com"
		private_email = "hanako@example.net"
		alias_emails = ["sato2@example.com", "hs@example.com", "SATO1@example.com"]
		user_type_id = "<type:A>"
		messenger = { protocol = "X", id = "hs" }
		activation_date = "2090-04-01T00:00:00Z"
		leave_of_absence = { start_time = "2091-01-01T00:00:00Z", end_time = "2091-01-31T19:00:00-05:00" }
		i18n_names = tomap({ ja_JP = { last_name = "佐藤", first_name = "" }, en_US = { last_name = "Sato", first_name = null } })
		relations = [{ user_id = "<user:boss>", name = "b" }, { user_id = "<user:boss>", name = "a" }]
		custom_properties = { desk = 7, floors = toset(["5", "4", "3"]), skills = ["Go"], homepage = { link = "https://example.net/" }, hobby = null }
		organizations = [{ domain_id = 10000002, org_units = [] }, {
			primary = true
			level_id = "<level:L1>"
			org_units = [{ org_unit_id = "<team:hr>", visible = true }, { org_unit_id = "<team:dev>" }, { org_unit_id = "<team:sales>", position_id = "<position:head>", primary = true }]
		}]`)
)

func TestTwoSpellingsAreOneValue(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addUserType("A")
		r.addMember("boss", `{"userExternalKey": "BOSS"}`)
		r.apply(oneSpelling)
		r.holds(r.get(memberPath("hanako.sato")), `{"messenger": {"protocol": "X"},
			"customProperties": {"desk": 7, "floors": [3, 4, 5], "skills": ["Go"], "homepage": {"link": "https://example.net/"}}}`)
		r.plansEmptyFor(r.withIDs(otherSpelling))
		r.apply(r.withIDs(otherSpelling))
		r.wrote()
		r.holds(r.state()["lineworks_user.sato"], `{"email": "Hanako.Sato@Example.com", "user_type_id": "externalKey:A", "custom_properties": {"desk": "7"}}`)

		for _, id := range []string{r.withIDs("<user:hanako.sato>"), "Hanako.Sato@example.com"} {
			r.terraform(0, "state", "rm", "lineworks_user.sato")
			r.terraform(0, "import", "lineworks_user.sato", id)
			r.plansEmptyFor(oneSpelling)
			r.plansEmptyFor(r.withIDs(otherSpelling))
		}
	})
}

func TestDriftKeepsTheSpellingOfWhatDidNotDrift(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		config := memberHCL("sato", `custom_properties = { desk = "7", hobby = "a" }`,
			`organizations = [{ level_id = "externalKey:L1", org_units = [{ org_unit_id = "externalKey:sales" }, { org_unit_id = "externalKey:dev" }] }]`)
		r.apply(config)
		r.edit(memberPath("sato"), `{"customProperties": {"hobby": "b"}, "organizations": [{"domainId": 10000001, "levelId": "<level:L1>",
			"orgUnits": [{"orgUnitId": "<team:dev>", "visible": false}, {"orgUnitId": "<team:sales>", "primary": true}]}]}`)
		r.savePlan(config).Says(`~ visible = false -> true`, `~ hobby = "b" -> "a"`).Lacks("~ level_id", "~ org_unit_id", "~ desk")
	})
}

func TestAnOldFormKanjiSurvivesAChangeBesideIt(t *testing.T) {
	const oldForm, normal = "\ufa10本", "\u585a本"
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addMember("boss", `{}`)
		config := r.withIDs(memberHCL("sato", `name = { last_name = "`+normal+`", first_name = "1" }`, `location = "`+normal+`"`,
			`i18n_names = { ja_JP = { last_name = "`+normal+`", first_name = "1" } }`, `custom_properties = { skills = ["`+normal+`", "1"], hobby = "`+normal+`" }`,
			`relations = [{ user_id = "<user:boss>", name = "`+normal+`" }, { user_id = "<user:boss>", name = "1" }]`))
		r.apply(config)
		held := func(n string) string {
			return strings.NewReplacer("K", oldForm, "#", n).Replace(`{"userName": {"lastName": "K", "firstName": "#"}, "location": "K",
				"i18nNames": [{"language": "ja_JP", "lastName": "K", "firstName": "#"}], "customProperties": {"skills": ["K", "#"], "hobby": "K"},
				"relations": [{"relationUserId": "<user:boss>", "relationName": "K"}, {"relationUserId": "<user:boss>", "relationName": "#"}]}`)
		}
		r.edit(memberPath("sato"), held("1"))
		r.plansEmpty()
		r.apply(strings.ReplaceAll(config, `"1"`, `"2"`))
		r.holds(r.get(memberPath("sato")), held("2"))
	})
}

func TestALanguageThatTheTenantHidesIsNoDrift(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		config := memberHCL("sato", `i18n_names = { ko_KR = { last_name = "사토" }, en_US = { last_name = "Sato" } }`) +
			userTypeHCL("staff", `i18n_names = { ko_KR = "직원", en_US = "Sato" }`)
		r.apply(config)
		r.apply(strings.ReplaceAll(config, `"Sato"`, `"Satou"`))
		r.holds(r.get(memberPath("sato")), `{"i18nNames": [{"lastName": "Satou"}, {"lastName": "사토"}]}`)
		r.holds(r.get("/directory/user-types/"+r.state()["lineworks_user_type.staff"].text("id")), `{"i18nNames": [{"name": "Satou"}, {"name": "직원"}]}`)
	})
}

func TestAHiddenPropertyKeepsItsValue(t *testing.T) {
	hidden := []string{"telephone", "customProperties", "userName.phoneticLastName", "userName.phoneticFirstName", "organizations.levelId", "locale"}
	underBothProfiles(t, sandbox.Options{HiddenProperties: hidden}, func(r *run) {
		config := memberHCL("sato", `telephone = "1"`, `custom_properties = { hobby = "a" }`, `organizations = [{ level_id = "externalKey:L1" }]`,
			`name = { last_name = "A", phonetic_last_name = "エー" }`)
		r.apply(config).Lacks("did not take")
		r.edit(memberPath("sato"), `{"userName": {"phoneticFirstName": "ビー"}}`)
		r.apply(strings.Replace(config, `"A"`, `"B"`, 1))
		r.wrote(`PATCH /users/<user:sato> {"userName": {"lastName": "B", "firstName": null, "phoneticLastName": "エー"}}`)
	})
}

func TestAnActivationDateMayPass(t *testing.T) {
	underBothProfiles(t, sandbox.Options{SSO: true}, func(r *run) {
		on := func(date string) string { return memberHCL("sato", `external_key = "K"`, "activation_date = "+date) }
		const past, future = `"2020-04-01T09:00:00+09:00"`, `"2090-04-01T09:00:00+09:00"`
		r.apply(on(past))
		r.output(strings.Join(r.writes(), "")).Lacks("activationDate")
		r.overwrite(memberPath("sato"), `{"activationDate": "2021-01-01T00:00:00Z"}`)
		r.plansEmpty()
		r.plansEmptyFor(on("null"))

		r.apply(on(future))
		r.holds(r.state()["lineworks_user.sato"], `{"status": "awaiting"}`)
		r.apply(on(past))
		r.wrote(`PATCH /users/<user:sato> {"activationDate": null}`)
		r.holds(r.state()["lineworks_user.sato"], `{"status": "active"}`)
	})
}

func TestAChangeOfLoginKeepsTheAccountAndTheAliasThatTheServerAdds(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		as := func(login, aliases string) string {
			return memberHCL("sato", `email = "`+login+`@example.com"`, `alias_emails = `+aliases, `organizations = [{ email = "`+login+`@example.com" }]`)
		}
		r.apply(as("old", `["a1@example.com"]`))
		id := r.withIDs("<user:old>")
		r.apply(as("new", `["a1@example.com"]`)).Says("This plan changes logins")
		r.wrote(`PATCH /users/` + id + ` {"email": "new@example.com"}`)

		kept := ""
		if r.awkward {
			kept = `"old@example.com"`
		}
		r.apply(as("new", `[]`))
		r.wrote(`PATCH /users/` + id + ` {"aliasEmails": [` + kept + `]}`)
	})
}

func TestOneKeyMayNameALevelInEachDomain(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.must(r.server.Seed("/directory/levels", `{"domainId": 10000002, "levelName": "一般", "levelExternalKey": "L1", "executive": false}`))
		config := memberHCL("sato", `organizations = [{ level_id = "externalKey:L1" }, { domain_id = 10000002, level_id = "externalKey:L1" }]`)
		r.apply(config).Lacks("did not take")
		r.terraform(0, "state", "rm", "lineworks_user.sato")
		r.terraform(0, "import", "lineworks_user.sato", "sato@example.com")
		r.plansEmpty()
	})
}

func TestALanguageThatOnlyReadsHideIsNoDrift(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("sato") + userTypeHCL("staff", `external_key = "K"`))
	for operation, path := range map[string]string{"GET /users/{id}": memberPath("sato"), "GET /directory/user-types/{id}": "/directory/user-types/externalKey:K"} {
		r.server.Inject(sandbox.Fault{Operation: operation, Times: -1, Status: 200, Body: encode(r, r.get(path))})
	}
	r.apply(memberHCL("sato", `i18n_names = { ko_KR = { last_name = "사토" } }`) + userTypeHCL("staff", `external_key = "K"`, `i18n_names = { zh_TW = "職員" }`))
}

func TestAnAddressThatTheServerGivesAPostIsKept(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addMember("sato", `{"organizations": [{"domainId": 10000001}, {"domainId": 10000002, "email": "given@example.com"}]}`)
	r.server.Inject(sandbox.Fault{Operation: "POST /users", Status: 201, Body: encode(r, r.get(memberPath("sato")))})
	r.apply(memberHCL("sato", `organizations = [{}, { domain_id = 10000002 }]`)).Lacks("did not take")
	equal(r, "PATCHes", r.count("PATCH /users/{id}"), 0)
}

func TestLeadingZerosCountOnlyInText(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("sato", `custom_properties = { hobby = 7, desk = "007" }`))
	r.apply(memberHCL("sato", `custom_properties = { hobby = "007", desk = "007" }`))
	r.wrote(`PATCH /users/<user:sato> {"customProperties": {"hobby": "007", "desk": 7}}`)
}
