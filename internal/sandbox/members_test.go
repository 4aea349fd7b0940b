package sandbox_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/sandbox"
)

// moriPath, like the other paths in these tests, starts with a space so that it can follow a method.
const (
	moriPath                   = " /users/externalKey:mori"
	moveToSecondDomainJSON     = `{"organizations":[{"domainId":10000002,"primary":true}]}`
	salesManagerMembershipJSON = `{"orgUnitId":"externalKey:sales","primary":true,"isManager":true}`
)

func TestSmallestMemberGetsDefaults(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	created := s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(201)
	want := mustParseObject(`{"domainId":10000001,"userId":` + created.jsonAt("userId") + `,"userExternalKey":"mori",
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
	assertEqual(t, "difference", cmp.Diff(want, mustParseObject(created.body)), "")
	for _, reference := range []string{created.textAt("userId"), "mori%40example.com", "externalKey%3Amori"} {
		assertEqual(t, reference, s.callAPI("GET /users/"+reference, noBody).body, created.body)
	}
}

func TestValuesAreStoredAsSent(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addMember("mori", noProperties)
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
		s.callAPI("PATCH"+moriPath, fmt.Sprintf(`{%q:%s}`, name, v)).expectStatus(200).expectJSON(name, v)
	}
}

func TestInvalidValuesAreRefusedByName(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addMember("mori", noProperties)
	before := s.callAPI("GET"+moriPath, noBody).body
	ownDomainEntry := func(more string) string { return `[{"domainId":10000001,"primary":true,` + more + `}]` }
	for name, values := range map[string][]string{
		"domainId":        {`"10000001"`, `null`},
		"userExternalKey": {`"a/b"`, `"a%"`, `"a\\b"`, `"a#"`, `"a?"`, jsonStringOfLength(101)},
		"email": {`null`, `"a@x"`, `"ab"`, `".ab@x"`, `"ab.@x"`, `"a..b@x"`, `"-ab@x"`, `"a+b@x"`, `"admin@x"`,
			`"` + strings.Repeat("a", 41) + `@x"`, `"ab@` + strings.Repeat("x", 88) + `"`},
		"userName": {`null`, `"森"`, `{"lastName":null}`, `{"lastName":"a*"}`, `{"lastName":"a","phoneticLastName":"もり"}`,
			`{"lastName":` + jsonStringOfLength(40) + `,"firstName":` + jsonStringOfLength(41) + `}`},
		"i18nNames":            {`{}`, `[null]`, `[{"language":"fr_FR"}]`, `[` + repeatWithCommas(`{"language":"en_US"}`, 2) + `]`},
		"nickName":             {`"a;"`, jsonStringOfLength(101), `1`},
		"privateEmail":         {`"nobody"`, `"` + strings.Repeat("a", 65) + `@example.net"`},
		"aliasEmails":          {`["x"]`, `[` + repeatWithCommas(`"ab@x"`, 11) + `]`},
		"userTypeId":           {`"externalKey:none"`},
		"searchable":           {`"true"`},
		"telephone":            {`"03 1234"`, `"--"`, `""`},
		"task":                 {jsonStringOfLength(101)},
		"messenger":            {`{"protocol":"LINE"}`, `{"protocol":"ICQ","messengerId":"m"}`, `{"protocol":"LINE","messengerId":""}`},
		"birthdayCalendarType": {`"solar"`},
		"birthday":             {`"2031-02-29"`, `"2031/04/01"`},
		"locale":               {`"ja"`},
		"timeZone":             {`"Asia/Osaka"`, `"Local"`},
		"activationDate":       {`"2040-04-01"`, `"2040-04-01T00:00:00.000+09:00"`},
		"employeeNumber":       {`""`, jsonStringOfLength(21)},
		"relations":            {`[{"relationUserId":"nobody"}]`, `[` + repeatWithCommas(`{"relationUserId":"externalKey:mori"}`, 11) + `]`},
		"organizations": {
			`[{"primary":true}]`, `[{"domainId":7,"primary":true}]`, `[{"domainId":10000002,"primary":true}]`,
			`[{"domainId":10000001,"primary":true},{"domainId":10000002,"primary":true}]`,
			`[` + repeatWithCommas(`{"domainId":10000001,"primary":false}`, 2) + `]`,
			ownDomainEntry(`"levelId":"externalKey:L9"`), ownDomainEntry(`"orgUnits":[{"orgUnitId":"externalKey:subsidiary"}]`),
			ownDomainEntry(`"orgUnits":[{"orgUnitId":"externalKey:hr","positionId":"none"}]`), ownDomainEntry(`"orgUnits":[{"orgUnitId":""}]`),
			ownDomainEntry(`"orgUnits":[` + repeatWithCommas(`{"orgUnitId":"externalKey:hr"}`, 2) + `]`),
		},
		"customProperties": {
			`[]`, `{"undefined":"x"}`, `{"hobby":["x"]}`, `{"hobby":` + jsonStringOfLength(101) + `}`, `{"skills":"x"}`, `{"shirt":"xl"}`,
			`{"desk":"3"}`, `{"desk":-1}`, `{"desk":1.5}`, `{"floors":[` + repeatWithCommas("1", 11) + `]}`, `{"review_date":"soon"}`,
			`{"homepage":{"text":"x"}}`, `{"links":[{"link":"example"}]}`,
		},
	} {
		for _, v := range values {
			property := fmt.Sprintf(`%q:%s`, name, v)
			s.callAPI("PATCH"+moriPath, `{"location":"changed",`+property+`}`).expectError(400, name)
			s.callAsAdmin("POST /users", memberJSON("hara", property)).expectError(400, name) // As an administrator would in the Admin console.
		}
	}
	assertEqual(t, "the member after refused writes", s.callAPI("GET"+moriPath, noBody).body, before)
	s.callAPI("GET /users", noBody).expectJSON("users.#", "1")
}

func TestPatchKeepsClearsAndReplaces(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addMember("mori", `"task":"経理","location":"本社","nickName":"M","aliasEmails":["m1@example.com","m2@example.com"]`)
	s.mustSucceed(s.Overwrite("/users/externalKey:mori", `{"telephone":"03 1234"}`))
	s.callAPI("PATCH"+moriPath, `{"task":null,"nickName":"","aliasEmails":["m3@example.com"],"email":"hayashi@example.com"}`).expectStatus(200).expectJSON(
		"task", "null", "nickName", "null", "location", `"本社"`, "telephone", `"03 1234"`,
		"aliasEmails", `["m3@example.com"]`, "organizations.0.email", `"hayashi@example.com"`)
}

func TestFirstLoginWithoutSSO(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.callAPI("POST /users", memberJSON("mori", `"privateEmail":null`)).expectError(400, "privateEmail")
	s.callAPI("POST /users", memberJSON("mori", `"passwordConfig":{"passwordCreationType":"ADMIN"}`)).expectError(400, "passwordConfig.password")
	s.callAPI("POST /users", memberJSON("mori", `"privateEmail":null,"passwordConfig":{"passwordCreationType":"ADMIN","password":"x"}`)).
		expectStatus(201).expectJSON("isPending", "true", "passwordConfig", absentFromJSON)
	s.callAPI("POST /users", memberJSON("hara", noProperties)).expectStatus(201)
	s.callAPI("POST /users", memberJSON("hara", noProperties)).expectStatus(409)
	s.addMember("ueda", noProperties)
	assertEqual(t, "invitations", fmt.Sprint(s.Invitations()), "[hara@example.net]")
	s.callAPI("POST"+moriPath+"/suspend", noBody).expectError(400, "in use")
}

func TestFirstLoginWithSSO(t *testing.T) {
	s := startSandbox(t, sandbox.Options{SSO: true})
	s.callAPI("POST /users", memberJSON("mori", `"userExternalKey":null`)).expectError(400, "userExternalKey")
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(201).expectJSON("isPending", "false")
	s.callAPI("PATCH"+moriPath, `{"userExternalKey":null}`).expectError(400, "userExternalKey")
	assertEqual(t, "invitations", len(s.Invitations()), 0)
}

func TestActivationAndLeaveFollowTheClock(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.callAPI("POST /users", memberJSON("mori", `"activationDate":"2031-04-09T04:00:00+09:00"`)).expectJSON("isAwaiting", "true", "isPending", "false")
	const setLeave = "POST" + moriPath + "/set-leave-of-absence"
	s.callAPI(setLeave, `{"startTime":"2031-04-09T04:00:00+09:00"}`).expectError(400, "endTime")
	s.callAPI(setLeave, `{"endTime":"2031-04-09T04:00:00+09:00"}`).expectError(400, "startTime")
	s.callAPI(setLeave, `{"startTime":"2031-04-09T04:00:00+09:00","endTime":"2031-04-09T03:00:00+09:00"}`).expectError(400, "before")
	s.callAPI(setLeave, `{"startTime":"2031-04-09T04:00:00+09:00","endTime":"2031-04-09T05:00:00+09:00"}`).expectStatus(204)
	for _, onLeave := range []string{"false", "true", "false"} {
		s.callAPI("GET"+moriPath, noBody).expectJSON("leaveOfAbsence.isLeaveOfAbsence", onLeave, "leaveOfAbsence.endTime", `"2031-04-09T05:00:00+09:00"`)
		s.advanceClock(time.Hour)
	}
	s.callAPI("POST"+moriPath+"/clear-leave-of-absence", noBody).expectStatus(204)
	s.callAPI("GET"+moriPath, noBody).expectJSON("isAwaiting", "false", "isPending", "true", "leaveOfAbsence.endTime", "null")
}

func TestSuspension(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addMember("mori", noProperties)
	s.callAPI("POST"+moriPath+"/suspend", noBody).expectStatus(204)
	s.callAPI("GET"+moriPath, noBody).expectJSON("isSuspended", "true", "suspendedReason", `"MASTER"`)
	s.callAPI("POST"+moriPath+"/unsuspend", noBody).expectStatus(204)
	s.callAPI("GET"+moriPath, noBody).expectJSON("isSuspended", "false", "suspendedReason", "null")
}

func TestDeletionHoldsAddressAndKeyUntilForced(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	id := s.addMember("mori", `"aliasEmails":["forest@example.com"]`)
	s.addMember("hara", `"relations":[{"relationUserId":"`+id+`"}]`)
	s.callAPI("POST"+moriPath+"/undelete", noBody).expectError(400, "not deleted")
	s.callAPI("POST"+moriPath+"/set-leave-of-absence", "{}").expectStatus(204)
	s.callAPI("DELETE"+moriPath, noBody).expectStatus(204)
	s.callAPI("PATCH"+moriPath, "{}").expectError(400, "deleted")
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectError(409, "email")
	s.callAPI("POST /users", memberJSON("forest", noProperties)).expectError(409, "email")
	s.callAPI("POST /users", memberJSON("ueda", `"userExternalKey":"mori"`)).expectError(409, "userExternalKey")
	s.callAPI("POST"+moriPath+"/undelete", noBody).expectStatus(200).expectJSON("isDeleted", "false", "leaveOfAbsence.isLeaveOfAbsence", "false")

	s.callAPI("DELETE"+moriPath+"/forcedelete", noBody).expectStatus(204)
	s.callAPI("POST /users/"+id+"/undelete", noBody).expectStatus(404)
	s.callAPI("GET /users/externalKey:hara", noBody).expectJSON("relations", "[]")
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(201)
}

func TestSuperAdministratorIsProtected(t *testing.T) {
	s := startSandbox(t, sandbox.Options{WithSuperAdministrator: true})
	path := " /users/" + s.callAPI("GET /users?count=1", noBody).expectJSON("users.0.domainId", "10000001").textAt("users.0.userId")
	for _, call := range []string{"DELETE" + path, "DELETE" + path + "/forcedelete", "POST" + path + "/suspend", "POST" + path + "/move"} {
		s.callAPI(call, moveToSecondDomainJSON).expectError(400, "administrator")
	}
	s.callAPI("PATCH"+path, `{"privateEmail":null}`).expectError(400, "privateEmail")
	s.callAPI("PATCH"+path, `{"task":"管理"}`).expectStatus(200)
}

func TestReferencesResolveAndEcho(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	hara := s.addMember("hara", noProperties)
	typeID := s.callAPI("POST /directory/user-types", userTypeJSON("契約", "fixed")).jsonAt("userTypeId")
	s.addMember("mori", `"employmentTypeId":"externalKey:fixed","relations":[{"relationUserId":"hara@example.com","relationName":"上司"}],
		"organizations":[{"domainId":10000001,"levelId":"externalKey:L3","userExternalKey":"ignored","orgUnits":[
			{"orgUnitId":"externalKey:dev","positionId":"externalKey:head"},{"orgUnitId":"externalKey:hr","visible":false}]}]`)
	s.callAPI("PATCH /directory/user-types/externalKey:fixed", `{"userTypeName":"嘱託","userTypeCode":"F"}`).expectStatus(200)

	got := s.callAPI("GET"+moriPath, noBody).expectJSON(
		"userTypeId", typeID, "employmentTypeId", typeID, "userTypeName", `"嘱託"`, "employmentTypeName", `"嘱託"`,
		"userTypeCode", `"F"`, "userTypeExternalKey", `"fixed"`, "employmentTypeExternalKey", `"fixed"`,
		"relations", `[{"externalKey":"hara","relationName":"上司","relationUserId":"`+hara+`"}]`)
	got.body = got.jsonAt("organizations.0")
	got.expectJSON("primary", "true", "userExternalKey", "null", "levelName", `"役員"`, "levelExternalKey", `"L3"`, "executive", "true",
		"levelId", s.callAPI("GET /directory/levels/externalKey:L3", noBody).jsonAt("levelId"),
		"orgUnits.0.orgUnitId", s.callAPI("GET /orgunits/externalKey:dev", noBody).jsonAt("orgUnitId"),
		"orgUnits.0.orgUnitEmail", `"team-dev@example.com"`, "orgUnits.0.positionExternalKey", `"head"`,
		"orgUnits.0.primary", "true", "orgUnits.0.visible", "true", "orgUnits.0.useTeamFeature", "true",
		"orgUnits.1.primary", "false", "orgUnits.1.visible", "false", "orgUnits.1.positionName", "null")
}

func TestNewManagerUnseatsTheOld(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addMember("mori", membershipsProperty(salesManagerMembershipJSON+`,{"orgUnitId":"externalKey:osaka","isManager":true}`))
	s.callAPI("POST /users", memberJSON("hara", membershipsProperty(salesManagerMembershipJSON))).expectJSON("organizations.0.orgUnits.0.isManager", "true")
	s.callAPI("GET"+moriPath, noBody).expectJSON("organizations.0.orgUnits.0.isManager", "false", "organizations.0.orgUnits.1.isManager", "true")
}

func TestMove(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	id := s.addMember("mori", membershipsProperty(salesManagerMembershipJSON)+`,"customProperties":{"hobby":"釣り"}`)
	const move = "POST" + moriPath + "/move"
	for _, body := range []string{`{}`, `{"organizations":[]}`, "{" + membershipsProperty("") + "}"} {
		s.callAPI(move, body).expectError(400, "organizations")
	}
	s.callAPI(move, `{"preserveGroup":true,"organizations":[{"domainId":10000002,"primary":true,"email":"mori@example.org",
		"userExternalKey":"moved","orgUnits":[{"orgUnitId":"externalKey:subsidiary"}]}]}`).expectStatus(200).expectJSON(
		"domainId", "10000002", "email", `"mori@example.org"`, "userExternalKey", `"moved"`, "customProperties", "{}",
		"organizations.#", "1", "organizations.0.orgUnits.0.orgUnitExternalKey", `"subsidiary"`)
	s.callAPI("GET /users?domainId=10000002", noBody).expectJSON("users.0.userId", `"`+id+`"`)
	s.callAPI("PATCH /users/"+id, `{"customProperties":{"desk":1}}`).expectError(400, "not defined")
}

func TestMandatoryCustomProperty(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.mustSucceed(s.Overwrite("/directory/users/custom-properties/"+
		s.callAPI("GET /directory/users/custom-properties/desk", noBody).textAt("customPropertyId"), `{"mandatory":true}`))
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectError(400, "customProperties.desk")
	s.addMember("mori", `"customProperties":{"desk":1}`)
	s.callAPI("PATCH"+moriPath, `{"customProperties":{"desk":null}}`).expectStatus(200).expectJSON("customProperties", "{}")
}

func TestInvitingAgain(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.callAsAdmin("POST /users", memberJSON("mori", noProperties)).expectStatus(201)
	const invite = "POST" + moriPath + "/send-invitation-email"
	s.callAPI(invite, `{}`).expectError(400, "usePrivateEmail")
	s.callAPI(invite, `{"usePrivateEmail":false}`).expectError(400, "email")
	s.callAPI(invite, `{"usePrivateEmail":true}`).expectStatus(204)
	s.callAPI(invite, `{"usePrivateEmail":false,"email":"home@example.org"}`).expectStatus(204)
	s.mustSucceed(s.Overwrite("/users/externalKey:mori", `{"privateEmail":null}`))
	s.callAPI(invite, `{"usePrivateEmail":true}`).expectError(400, "privateEmail")
	s.callAPI("POST /users/"+s.addMember("hara", noProperties)+"/send-invitation-email", `{"usePrivateEmail":true}`).expectError(400, "pending")
	assertEqual(t, "invitations", fmt.Sprint(s.Invitations()), "[mori@example.net home@example.org]")
}

func TestForcedLogout(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	id := s.addMember("mori", noProperties)
	s.callAPI("POST"+moriPath+"/force-logout", noBody).expectStatus(202)
	s.callAPI("POST /users/nobody/force-logout", noBody).expectStatus(404)
	s.callAsAdmin("POST"+moriPath+"/force-logout", noBody).expectStatus(202)
	assertEqual(t, "logouts", fmt.Sprint(s.ForcedLogouts()), "["+id+"]")
}

func TestHiddenAndIgnoredProperties(t *testing.T) {
	s := startSandbox(t, sandbox.Options{
		HiddenProperties:  []string{"telephone", "userName.phoneticLastName", "organizations.orgUnits.isManager"},
		IgnoredProperties: []string{"task"},
	})
	s.addMember("mori", membershipsProperty(salesManagerMembershipJSON)+`,"task":"経理"`)
	s.callAPI("PATCH"+moriPath, `{"telephone":"1","task":"営業"}`).expectStatus(200).expectJSON(
		"telephone", absentFromJSON, "userName.phoneticLastName", absentFromJSON, "userName.firstName", "null",
		"organizations.0.orgUnits.0.isManager", absentFromJSON, "task", `"経理"`)
	s.callAPI("GET /users", noBody).expectJSON("users.0.telephone", absentFromJSON)
	s.callAsAdmin("GET"+moriPath, noBody).expectJSON("telephone", `"1"`, "organizations.0.orgUnits.0.isManager", "true")
}
