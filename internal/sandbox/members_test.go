package sandbox_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	mori       = " /users/externalKey:mori"
	toSecond   = `{"organizations":[{"domainId":10000002,"primary":true}]}`
	salesChief = `{"orgUnitId":"externalKey:sales","primary":true,"isManager":true}`
)

func TestSmallestMemberGetsDefaults(t *testing.T) {
	s := start(t, sandbox.Options{})
	created := s.api("POST /users", member("mori", "")).is(201)
	want := parse(`{"domainId":10000001,"userId":` + created.at("userId") + `,"userExternalKey":"mori",
		"email":"mori@example.com","privateEmail":"mori@example.net","aliasEmails":[],"i18nNames":[],"relations":[],
		"userName":{"lastName":"森","firstName":null,"phoneticLastName":null,"phoneticFirstName":null},
		"isAdministrator":false,"isPending":true,"isAwaiting":false,"isSuspended":false,"isDeleted":false,"suspendedReason":null,
		"userTypeId":null,"userTypeName":null,"userTypeExternalKey":null,"userTypeCode":null,
		"employmentTypeId":null,"employmentTypeName":null,"employmentTypeExternalKey":null,
		"organizations":[{"domainId":10000001,"primary":true,"email":"mori@example.com","userExternalKey":null,"orgUnits":[],
			"levelId":null,"levelName":null,"levelExternalKey":null,"executive":false,"organizationName":"サンドボックス商事"}],
		"nickName":null,"telephone":null,"cellPhone":null,"location":null,"task":null,"messenger":null,"employeeNumber":null,
		"birthday":null,"birthdayCalendarType":null,"hiredDate":null,"activationDate":null,"customProperties":{},
		"searchable":true,"locale":"ja_JP","timeZone":"Asia/Tokyo",
		"leaveOfAbsence":{"startTime":null,"endTime":null,"isLeaveOfAbsence":false}}`)
	equal(t, "difference", cmp.Diff(want, parse(created.body)), "")
	for _, reference := range []string{created.text("userId"), "mori%40example.com", "externalKey%3Amori"} {
		equal(t, reference, s.api("GET /users/"+reference, "").body, created.body)
	}
}

func TestValuesAreStoredAsSent(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addMember("mori", "")
	for name, v := range map[string]string{
		"email":          `"m_1@group"`,
		"userName":       `{"firstName":"O'Neil-Ann","lastName":"佐々木","phoneticFirstName":null,"phoneticLastName":"ササキ"}`,
		"location":       `"` + strings.Repeat("森", 100) + `"`,
		"telephone":      `"+81(3)1234-5678#9　P"`,
		"timeZone":       `"Asia/Seoul"`,
		"messenger":      `{"customProtocol":"IRC","messengerId":"m","protocol":"CUSTOM"}`,
		"activationDate": `"2040-04-01T00:00:00+09:00"`,
		"customProperties": `{"desk":9007199254740993,"floors":[0,4],"homepage":{"link":"https://example.net/?a&b","text":null},` +
			`"review_date":"2032-02-29","shirt":"m","skills":["b","a"]}`,
	} {
		s.api("PATCH"+mori, fmt.Sprintf(`{%q:%s}`, name, v)).is(200).has(name, v)
	}
}

func TestInvalidValuesAreRefusedByName(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addMember("mori", "")
	before := s.api("GET"+mori, "").body
	own := func(more string) string { return `[{"domainId":10000001,"primary":true,` + more + `}]` }
	for name, values := range map[string][]string{
		"domainId":        {`"10000001"`, `null`},
		"userExternalKey": {`"a/b"`, `"a%"`, `"a\\b"`, `"a#"`, `"a?"`, long(101)},
		"email": {`null`, `"a@x"`, `"ab"`, `".ab@x"`, `"ab.@x"`, `"a..b@x"`, `"-ab@x"`, `"a+b@x"`, `"admin@x"`,
			`"` + strings.Repeat("a", 41) + `@x"`, `"ab@` + strings.Repeat("x", 88) + `"`},
		"userName": {`null`, `"森"`, `{"lastName":null}`, `{"lastName":"a*"}`, `{"lastName":"a","phoneticLastName":"もり"}`,
			`{"lastName":` + long(40) + `,"firstName":` + long(41) + `}`},
		"i18nNames":            {`{}`, `[null]`, `[{"language":"fr_FR"}]`, `[` + repeated(`{"language":"en_US"}`, 2) + `]`},
		"nickName":             {`"a;"`, long(101), `1`},
		"privateEmail":         {`"nobody"`, `"` + strings.Repeat("a", 65) + `@example.net"`},
		"aliasEmails":          {`["x"]`, `[` + repeated(`"ab@x"`, 11) + `]`},
		"userTypeId":           {`"externalKey:none"`},
		"searchable":           {`"true"`},
		"telephone":            {`"03 1234"`, `"--"`, `""`},
		"task":                 {long(101)},
		"messenger":            {`{"protocol":"LINE"}`, `{"protocol":"ICQ","messengerId":"m"}`, `{"protocol":"LINE","messengerId":""}`},
		"birthdayCalendarType": {`"solar"`},
		"birthday":             {`"2031-02-29"`, `"2031/04/01"`},
		"locale":               {`"ja"`},
		"timeZone":             {`"Asia/Osaka"`, `"Local"`},
		"activationDate":       {`"2040-04-01"`, `"2040-04-01T00:00:00.000+09:00"`},
		"employeeNumber":       {`""`, long(21)},
		"relations":            {`[{"relationUserId":"nobody"}]`, `[` + repeated(`{"relationUserId":"externalKey:mori"}`, 11) + `]`},
		"organizations": {
			`[{"primary":true}]`, `[{"domainId":7,"primary":true}]`, `[{"domainId":10000002,"primary":true}]`,
			`[{"domainId":10000001,"primary":true},{"domainId":10000002,"primary":true}]`,
			`[` + repeated(`{"domainId":10000001,"primary":false}`, 2) + `]`,
			own(`"levelId":"externalKey:L9"`), own(`"orgUnits":[{"orgUnitId":"externalKey:subsidiary"}]`),
			own(`"orgUnits":[{"orgUnitId":"externalKey:hr","positionId":"none"}]`), own(`"orgUnits":[{"orgUnitId":""}]`),
			own(`"orgUnits":[` + repeated(`{"orgUnitId":"externalKey:hr"}`, 2) + `]`),
		},
		"customProperties": {
			`[]`, `{"undefined":"x"}`, `{"hobby":["x"]}`, `{"hobby":` + long(101) + `}`, `{"skills":"x"}`, `{"shirt":"xl"}`,
			`{"desk":"3"}`, `{"desk":-1}`, `{"desk":1.5}`, `{"floors":[` + repeated("1", 11) + `]}`, `{"review_date":"soon"}`,
			`{"homepage":{"text":"x"}}`, `{"links":[{"link":"example"}]}`,
		},
	} {
		for _, v := range values {
			property := fmt.Sprintf(`%q:%s`, name, v)
			s.api("PATCH"+mori, `{"location":"changed",`+property+`}`).refuses(400, name)
			s.console("POST /users", member("hara", property)).refuses(400, name)
		}
	}
	equal(t, "the member after refused writes", s.api("GET"+mori, "").body, before)
	s.api("GET /users", "").has("users.#", "1")
}

func TestPatchKeepsClearsAndReplaces(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addMember("mori", `"task":"経理","location":"本社","nickName":"M","aliasEmails":["m1@example.com","m2@example.com"]`)
	s.must(s.Overwrite("/users/externalKey:mori", `{"telephone":"03 1234"}`))
	s.api("PATCH"+mori, `{"task":null,"nickName":"","aliasEmails":["m3@example.com"],"email":"hayashi@example.com"}`).is(200).has(
		"task", "null", "nickName", "null", "location", `"本社"`, "telephone", `"03 1234"`,
		"aliasEmails", `["m3@example.com"]`, "organizations.0.email", `"hayashi@example.com"`)
}

func TestFirstLoginWithoutSSO(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.api("POST /users", member("mori", `"privateEmail":null`)).refuses(400, "privateEmail")
	s.api("POST /users", member("mori", `"passwordConfig":{"passwordCreationType":"ADMIN"}`)).refuses(400, "passwordConfig.password")
	s.api("POST /users", member("mori", `"privateEmail":null,"passwordConfig":{"passwordCreationType":"ADMIN","password":"x"}`)).
		is(201).has("isPending", "true", "passwordConfig", absent)
	s.api("POST /users", member("hara", "")).is(201)
	s.api("POST /users", member("hara", "")).is(409)
	s.addMember("ueda", "")
	equal(t, "invitations", fmt.Sprint(s.Invitations()), "[hara@example.net]")
	s.api("POST"+mori+"/suspend", "").refuses(400, "in use")
}

func TestFirstLoginWithSSO(t *testing.T) {
	s := start(t, sandbox.Options{SSO: true})
	s.api("POST /users", member("mori", `"userExternalKey":null`)).refuses(400, "userExternalKey")
	s.api("POST /users", member("mori", "")).is(201).has("isPending", "false")
	s.api("PATCH"+mori, `{"userExternalKey":null}`).refuses(400, "userExternalKey")
	equal(t, "invitations", len(s.Invitations()), 0)
}

func TestActivationAndLeaveFollowTheClock(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.api("POST /users", member("mori", `"activationDate":"2031-04-09T04:00:00+09:00"`)).has("isAwaiting", "true", "isPending", "false")
	const setLeave = "POST" + mori + "/set-leave-of-absence"
	s.api(setLeave, `{"startTime":"2031-04-09T04:00:00+09:00"}`).refuses(400, "endTime")
	s.api(setLeave, `{"endTime":"2031-04-09T04:00:00+09:00"}`).refuses(400, "startTime")
	s.api(setLeave, `{"startTime":"2031-04-09T04:00:00+09:00","endTime":"2031-04-09T03:00:00+09:00"}`).refuses(400, "before")
	s.api(setLeave, `{"startTime":"2031-04-09T04:00:00+09:00","endTime":"2031-04-09T05:00:00+09:00"}`).is(204)
	for _, onLeave := range []string{"false", "true", "false"} {
		s.api("GET"+mori, "").has("leaveOfAbsence.isLeaveOfAbsence", onLeave, "leaveOfAbsence.endTime", `"2031-04-09T05:00:00+09:00"`)
		s.wait(time.Hour)
	}
	s.api("POST"+mori+"/clear-leave-of-absence", "").is(204)
	s.api("GET"+mori, "").has("isAwaiting", "false", "isPending", "true", "leaveOfAbsence.endTime", "null")
}

func TestSuspension(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addMember("mori", "")
	s.api("POST"+mori+"/suspend", "").is(204)
	s.api("GET"+mori, "").has("isSuspended", "true", "suspendedReason", `"MASTER"`)
	s.api("POST"+mori+"/unsuspend", "").is(204)
	s.api("GET"+mori, "").has("isSuspended", "false", "suspendedReason", "null")
}

func TestDeletionHoldsAddressAndKeyUntilForced(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.addMember("mori", `"aliasEmails":["forest@example.com"]`)
	s.addMember("hara", `"relations":[{"relationUserId":"`+id+`"}]`)
	s.api("POST"+mori+"/undelete", "").refuses(400, "not deleted")
	s.api("POST"+mori+"/set-leave-of-absence", "{}").is(204)
	s.api("DELETE"+mori, "").is(204)
	s.api("PATCH"+mori, "{}").refuses(400, "deleted")
	s.api("POST /users", member("mori", "")).refuses(409, "email")
	s.api("POST /users", member("forest", "")).refuses(409, "email")
	s.api("POST /users", member("ueda", `"userExternalKey":"mori"`)).refuses(409, "userExternalKey")
	s.api("POST"+mori+"/undelete", "").is(200).has("isDeleted", "false", "leaveOfAbsence.isLeaveOfAbsence", "false")

	s.api("DELETE"+mori+"/forcedelete", "").is(204)
	s.api("POST /users/"+id+"/undelete", "").is(404)
	s.api("GET /users/externalKey:hara", "").has("relations", "[]")
	s.api("POST /users", member("mori", "")).is(201)
}

func TestSuperAdministratorIsProtected(t *testing.T) {
	s := start(t, sandbox.Options{Administrator: true})
	path := " /users/" + s.api("GET /users?count=1", "").has("users.0.domainId", "10000001").text("users.0.userId")
	for _, call := range []string{"DELETE" + path, "DELETE" + path + "/forcedelete", "POST" + path + "/suspend", "POST" + path + "/move"} {
		s.api(call, toSecond).refuses(400, "administrator")
	}
	s.api("PATCH"+path, `{"privateEmail":null}`).refuses(400, "privateEmail")
	s.api("PATCH"+path, `{"task":"管理"}`).is(200)
}

func TestReferencesResolveAndEcho(t *testing.T) {
	s := start(t, sandbox.Options{})
	hara := s.addMember("hara", "")
	typeID := s.api("POST /directory/user-types", userType("契約", "fixed")).at("userTypeId")
	s.addMember("mori", `"employmentTypeId":"externalKey:fixed","relations":[{"relationUserId":"hara@example.com","relationName":"上司"}],
		"organizations":[{"domainId":10000001,"levelId":"externalKey:L3","userExternalKey":"ignored","orgUnits":[
			{"orgUnitId":"externalKey:dev","positionId":"externalKey:head"},{"orgUnitId":"externalKey:hr","visible":false}]}]`)
	s.api("PATCH /directory/user-types/externalKey:fixed", `{"userTypeName":"嘱託","userTypeCode":"F"}`).is(200)

	got := s.api("GET"+mori, "").has(
		"userTypeId", typeID, "employmentTypeId", typeID, "userTypeName", `"嘱託"`, "employmentTypeName", `"嘱託"`,
		"userTypeCode", `"F"`, "userTypeExternalKey", `"fixed"`, "employmentTypeExternalKey", `"fixed"`,
		"relations", `[{"externalKey":"hara","relationName":"上司","relationUserId":"`+hara+`"}]`)
	got.body = got.at("organizations.0")
	got.has("primary", "true", "userExternalKey", "null", "levelName", `"役員"`, "levelExternalKey", `"L3"`, "executive", "true",
		"levelId", s.api("GET /directory/levels/externalKey:L3", "").at("levelId"),
		"orgUnits.0.orgUnitId", s.api("GET /orgunits/externalKey:dev", "").at("orgUnitId"),
		"orgUnits.0.orgUnitEmail", `"team-dev@example.com"`, "orgUnits.0.positionExternalKey", `"head"`,
		"orgUnits.0.primary", "true", "orgUnits.0.visible", "true", "orgUnits.0.useTeamFeature", "true",
		"orgUnits.1.primary", "false", "orgUnits.1.visible", "false", "orgUnits.1.positionName", "null")
}

func TestNewManagerUnseatsTheOld(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addMember("mori", memberships(salesChief+`,{"orgUnitId":"externalKey:osaka","isManager":true}`))
	s.api("POST /users", member("hara", memberships(salesChief))).has("organizations.0.orgUnits.0.isManager", "true")
	s.api("GET"+mori, "").has("organizations.0.orgUnits.0.isManager", "false", "organizations.0.orgUnits.1.isManager", "true")
}

func TestMove(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.addMember("mori", memberships(salesChief)+`,"customProperties":{"hobby":"釣り"}`)
	const move = "POST" + mori + "/move"
	for _, body := range []string{`{}`, `{"organizations":[]}`, "{" + memberships("") + "}"} {
		s.api(move, body).refuses(400, "organizations")
	}
	s.api(move, `{"preserveGroup":true,"organizations":[{"domainId":10000002,"primary":true,"email":"mori@example.org",
		"userExternalKey":"moved","orgUnits":[{"orgUnitId":"externalKey:subsidiary"}]}]}`).is(200).has(
		"domainId", "10000002", "email", `"mori@example.org"`, "userExternalKey", `"moved"`, "customProperties", "{}",
		"organizations.#", "1", "organizations.0.orgUnits.0.orgUnitExternalKey", `"subsidiary"`)
	s.api("GET /users?domainId=10000002", "").has("users.0.userId", `"`+id+`"`)
	s.api("PATCH /users/"+id, `{"customProperties":{"desk":1}}`).refuses(400, "not defined")
}

func TestMandatoryCustomProperty(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.must(s.Overwrite("/directory/users/custom-properties/"+
		s.api("GET /directory/users/custom-properties/desk", "").text("customPropertyId"), `{"mandatory":true}`))
	s.api("POST /users", member("mori", "")).refuses(400, "customProperties.desk")
	s.addMember("mori", `"customProperties":{"desk":1}`)
	s.api("PATCH"+mori, `{"customProperties":{"desk":null}}`).is(200).has("customProperties", "{}")
}

func TestInvitingAgain(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.console("POST /users", member("mori", "")).is(201)
	const invite = "POST" + mori + "/send-invitation-email"
	s.api(invite, `{}`).refuses(400, "usePrivateEmail")
	s.api(invite, `{"usePrivateEmail":false}`).refuses(400, "email")
	s.api(invite, `{"usePrivateEmail":true}`).is(204)
	s.api(invite, `{"usePrivateEmail":false,"email":"home@example.org"}`).is(204)
	s.must(s.Overwrite("/users/externalKey:mori", `{"privateEmail":null}`))
	s.api(invite, `{"usePrivateEmail":true}`).refuses(400, "privateEmail")
	s.api("POST /users/"+s.addMember("hara", "")+"/send-invitation-email", `{"usePrivateEmail":true}`).refuses(400, "pending")
	equal(t, "invitations", fmt.Sprint(s.Invitations()), "[mori@example.net home@example.org]")
}

func TestForcedLogout(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.addMember("mori", "")
	s.api("POST"+mori+"/force-logout", "").is(202)
	s.api("POST /users/nobody/force-logout", "").is(404)
	s.console("POST"+mori+"/force-logout", "").is(202)
	equal(t, "logouts", fmt.Sprint(s.ForcedLogouts()), "["+id+"]")
}

func TestHiddenAndIgnoredProperties(t *testing.T) {
	s := start(t, sandbox.Options{
		HiddenProperties:  []string{"telephone", "userName.phoneticLastName", "organizations.orgUnits.isManager"},
		IgnoredProperties: []string{"task"},
	})
	s.addMember("mori", memberships(salesChief)+`,"task":"経理"`)
	s.api("PATCH"+mori, `{"telephone":"1","task":"営業"}`).is(200).has(
		"telephone", absent, "userName.phoneticLastName", absent, "userName.firstName", "null",
		"organizations.0.orgUnits.0.isManager", absent, "task", `"経理"`)
	s.api("GET /users", "").has("users.0.telephone", absent)
	s.console("GET"+mori, "").has("telephone", `"1"`, "organizations.0.orgUnits.0.isManager", "true")
}
