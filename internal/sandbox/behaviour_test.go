package sandbox_test

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// probeReply returns a probe that makes calls ("METHOD path body") a second apart, as writes to teams need, and returns the JSON at path in the last reply.
func probeReply(path string, calls ...string) func(*testSandbox) string {
	return func(s *testSandbox) string {
		var last response
		for _, call := range calls {
			parts := strings.SplitN(call+" ", " ", 3)
			last = s.callAPIAfter1s(parts[0]+" "+parts[1], parts[2])
		}
		if path == httpStatusOnly {
			return strconv.Itoa(last.status)
		}
		return last.jsonAt(path)
	}
}

// httpStatusOnly, in place of a JSON path, makes a probe return the reply's status.
const httpStatusOnly = ""

func patchMoriCall(properties string) string { return "PATCH" + moriPath + " {" + properties + "}" }

func aliasesOfRepeatedReads(s *testSandbox) []string {
	s.callAPI("PATCH"+moriPath, `{"aliasEmails":["m1@x","m2@x","m3@x"]}`).expectStatus(200)
	orders := make([]string, 8)
	for i := range orders {
		orders[i] = s.callAPI("GET"+moriPath, noBody).jsonAt("aliasEmails")
	}
	return orders
}

// switchCases holds a probe for each switch, and its result with the switch off and on. A switch is a field of sandbox.Behaviour, and decides a point
// that the API's documentation leaves open. Forgiving has all off, and Awkward most on. Each probe gets a new sandbox, in which <mori> is Mori's ID.
var switchCases = func() map[string]switchCase {
	var (
		get, remove = "GET" + moriPath, "DELETE" + moriPath
		move        = "POST" + moriPath + "/move " + moveToSecondDomainJSON
		create      = func(properties string) string { return "POST /users " + memberJSON("hara", properties) }
		hideSales   = "PATCH" + salesTeamPath + ` {"visible":false}`
		subTeam     = "POST /orgunits " + teamJSON("east", parentProperty("sales"))
		newGroup    = func(properties string) string { return "POST /groups " + groupJSON("club", properties) }
		restrict    = func(method string) string {
			return method + salesTeamPath + orgChartRestrictionSuffix + " " + onlyMeRestrictionJSON
		}
		secondLevel = `{"domainId":10000002,"displayOrder":1,"levelName":"一般","levelExternalKey":"L1","executive":false}`
		scimStatus  = func(operation string) func(*testSandbox) string {
			return probeSCIMReply(httpStatusOnly, scimPatchMoriCall(operation))
		}
		patchPastActivation = patchMoriCall(`"activationDate":"2020-04-01T09:00:00+09:00"`)
	)
	return map[string]switchCase{
		"RefusesCapitals":           {probeReply("email", patchMoriCall(`"email":"Hayashi@Example.com"`), get), `"hayashi@example.com"`, `"mori@example.com"`},
		"LowersPrivateEmail":        {probeReply("privateEmail", patchMoriCall(`"privateEmail":"M@x"`)), `"M@x"`, `"m@x"`},
		"StrictKatakana":            {probeReply(httpStatusOnly, patchMoriCall(`"userName":{"phoneticLastName":"ﾓﾘ"}`)), "200", "400"},
		"RefusesNull":               {probeReply("aliasEmails.#", patchMoriCall(`"aliasEmails":null`), get), "0", "1"},
		"RefusesUnknownProperties":  {probeReply(httpStatusOnly, patchMoriCall(`"isSuspended":true`)), "200", "400"},
		"ReplacesNestedObjects":     {probeReply("userName.lastName", patchMoriCall(`"userName":{"firstName":"葵"}`)), `"森"`, "null"},
		"ReplacesCustomProperties":  {probeReply("customProperties", patchMoriCall(`"customProperties":{"shirt":"s"}`)), `{"desk":1,"shirt":"s"}`, `{"shirt":"s"}`},
		"RefusesNullCustomProperty": {probeReply("customProperties", patchMoriCall(`"customProperties":{"desk":null}`), get), "{}", `{"desk":1}`},
		"RefusesEmptyOrganizations": {probeReply("organizations.0.orgUnits.#", patchMoriCall(`"organizations":[]`), get), "0", "1"},
		"RequiresPrimaryFlag":       {probeReply(httpStatusOnly, patchMoriCall(membershipsProperty(`{"orgUnitId":"externalKey:hr"}`))), "200", "400"},
		"PrimaryEntryNeedsKey":      {probeReply(httpStatusOnly, patchMoriCall(membershipsProperty(salesManagerMembershipJSON))), "200", "400"},
		"RefusesDomainChange":       {probeReply("domainId", patchMoriCall(`"domainId":10000002`)), "10000001", absentFromJSON},
		"RefusesPastActivation":     {probeReply(httpStatusOnly, patchPastActivation), "200", "400"},
		"RefusesUndatedLeave":       {probeReply("leaveOfAbsence.isLeaveOfAbsence", "POST"+moriPath+"/set-leave-of-absence {}", get), "true", "false"},
		"WithdrewTwitter": {probeReply("messenger", patchMoriCall(`"messenger":{"protocol":"X","messengerId":"a"}`),
			patchMoriCall(`"messenger":{"protocol":"TWITTER","messengerId":"b"}`), get), `{"messengerId":"b","protocol":"TWITTER"}`, `{"messengerId":"a","protocol":"X"}`},
		"FillsDateDefaults": {probeReply("hiredDate", create(noProperties)), "null", `"2031-04-09"`},
		"KeepsOldLoginAsAlias": {probeReply("aliasEmails", patchMoriCall(`"email":"hayashi@example.com"`), patchMoriCall(`"aliasEmails":[]`), get),
			"[]", `["forest@example.com","mori@example.com"]`},
		"RelationsTakeOnlyIDs": {probeReply(httpStatusOnly, create(`"relations":[{"relationUserId":"externalKey:mori"}]`)), "201", "400"},
		"CaseSensitiveKeys":    {probeReply(httpStatusOnly, "GET /orgunits/externalKey:SALES"), "200", "404"},
		"AliasIsNoReference":   {probeReply(httpStatusOnly, "GET /users/forest@example.com"), "200", "404"},
		"SuffixesStayInDomain": {func(s *testSandbox) string {
			return probeReply(httpStatusOnly, create(`"aliasEmails":["hara@`+sandbox.SecondEmailSuffix+`"]`))(s) + " " + probeReply(httpStatusOnly, move)(s)
		}, "201 200", "400 400"},
		"IDsNeedDomain": {func(s *testSandbox) string {
			return probeReply(httpStatusOnly, "GET /directory/levels/"+s.callAPI("POST /directory/levels", secondLevel).textAt("levelId"))(s)
		}, "200", "404"},
		"LevelKeysIgnoreDomain": {probeReply("domainId", "POST /directory/levels "+secondLevel, "GET /directory/levels/externalKey:L1?domainId=10000002"), "10000002", "10000001"},
		"HidesDeletedFromGet":   {probeReply("isDeleted", remove, get), "true", absentFromJSON},
		"HidesDeletedFromList":  {probeReply("users.#", remove, "GET /users"), "1", "0"},
		"ListsLessThanGet": {func(s *testSandbox) string {
			listed := s.callAPI("GET /users", noBody)
			return listed.jsonAt("users.0.customProperties") + listed.jsonAt("users.0.relations") + probeReply("customProperties", get)(s)
		}, `{"desk":1}[]{"desk":1}`, absentFromJSON + absentFromJSON + `{"desk":1}`},
		"FreesKeyOfDeleted":           {probeReply("email", remove, create(`"userExternalKey":"mori"`), get), `"mori@example.com"`, `"hara@example.com"`},
		"SuspendedRefusesPatch":       {probePatchesOfSuspended, "200 200 200", "400 400 200"},
		"LeaveBlocksSuspension":       {probeSuspensionsOnLeave, "204 204", "400 400"},
		"RefusesRepeats":              {probeRepeatedActions, "204 204 204 204", "400 400 400 400"},
		"UndeleteDropsTeams":          {probeReply("organizations.0.orgUnits.#", remove, "POST"+moriPath+"/undelete"), "1", "0"},
		"MoveClearsOmittedKey":        {probeReply("userExternalKey", move), `"mori"`, "null"},
		"UserTypesStayInDomain":       {probeReply("userTypeName", move, patchMoriCall(`"userTypeId":"externalKey:fixed"`), get), `"契約"`, "null"},
		"RefusesDeletingTypeInUse":    {probeReply("userTypeName", "DELETE"+fixedTermUserTypePath, get), "null", `"契約"`},
		"TeamPatchNeedsEmail":         {probeReply(httpStatusOnly, hideSales), "200", "400"},
		"RefusesPlacementInPatch":     {probeReply("displayOrder", "PATCH"+salesTeamPath+` {"displayOrder":3}`), "1", absentFromJSON},
		"RenumbersTeams":              {probeReply("displayOrder", "POST"+salesTeamPath+`/move {"displayOrder":9}`), "9", "4"},
		"MoveKeepsOmittedParent":      {probeReply("displayLevel", subTeam, `POST /orgunits/externalKey:east/move {"displayOrder":1}`), "1", "2"},
		"RefusesHidingParent":         {probeReply("visible", subTeam, hideSales, "GET /orgunits/externalKey:east"), "false", "true"},
		"ListsTakeOnlyIDs":            {probeReply(httpStatusOnly, newGroup(noProperties)), "201", "400"},
		"CutsEmbeddedLists":           {probeMembersShownOf101, "101", "100"},
		"OmitsEmptyMailLists":         {probeReply("toExternalEmails", newGroup(noProperties)), "[]", absentFromJSON},
		"RefusesEmptyGroup":           {probeReply(httpStatusOnly, newGroup(`"members":[]`)), "201", "400"},
		"MailNeedsGroupEmail":         {probeReply(httpStatusOnly, newGroup(`"useMail":true`)), "201", "400"},
		"AbsentMemberAnswers400":      {probeReply(httpStatusOnly, newGroup(noProperties), "DELETE"+clubGroupPath+"/members/externalKey:hr?type=ORGUNIT"), "404", "400"},
		"RefusesDeletingMissingGroup": {probeReply(httpStatusOnly, "DELETE"+clubGroupPath), "204", "404"},
		"UnsetRestrictionAnswers404":  {probeReply("accessRestrictType", "GET"+salesTeamPath+orgChartRestrictionSuffix), "null", absentFromJSON},
		"RefusesRestrictionUpsert": {func(s *testSandbox) string {
			return probeReply(httpStatusOnly, restrict("PUT"))(s) + " " + probeReply(httpStatusOnly, restrict("POST"), restrict("POST"))(s)
		}, "200 201", "404 409"},
		"NumbersDefinitions":         {probeReply("displayOrder", "POST"+definitionsPath+" "+customPropertyJSON("car", noProperties)), "null", "9"},
		"RefusesEmptyOptions":        {probeReply("options.#", "PATCH"+shirtDefinitionPath+` {"options":[]}`, "GET"+shirtDefinitionPath), "0", "3"},
		"OptionNeedsDisplayName":     {probeReply(httpStatusOnly, "PATCH"+shirtDefinitionPath+` {"options":[{"optionName":"a"},{"optionName":"b"}]}`), "200", "400"},
		"ShufflesLists":              {func(s *testSandbox) string { return fmt.Sprint(len(slices.Compact(aliasesOfRepeatedReads(s))) > 1) }, "false", "true"},
		"EmptyTextForUnset":          {probeReply("userName.firstName", get), "null", `""`},
		"OmitsEmptyCustomProperties": {probeReply("customProperties", create(noProperties)), "{}", absentFromJSON},
		"TimesInUTC":                 {probeReply("activationDate", patchPastActivation), `"2020-04-01T09:00:00+09:00"`, `"2020-04-01T00:00:00Z"`},
		"ForgetsPastActivation":      {probeReply("activationDate", patchPastActivation), `"2020-04-01T09:00:00+09:00"`, "null"},
		"HidesLanguages":             {probeReply("i18nNames.#", "PATCH"+fixedTermUserTypePath+` {"i18nNames":[{"language":"ko_KR","name":"a"},{"language":"en_US","name":"b"}]}`), "2", "1"},
		"ListsCustomAttributes":      {probeReply("customAttributes.#", "GET /directory/users/custom-properties"), absentFromJSON, "8"},
		"EmptyLastCursor":            {probeReply("responseMetaData.nextCursor", "GET /users"), "null", `""`},
		"CreateAnswers200":           {probeReply(httpStatusOnly, create(noProperties)), "201", "200"},
		"MoveAnswers204":             {probeReply(httpStatusOnly, move), "200", "204"},
		"DuplicateAnswers400":        {probeReply(httpStatusOnly, create(`"aliasEmails":["mori@example.com"]`)), "409", "400"},
		"ErasedAnswers410":           {probeReadOfErased, "404", "410"},
		"NamesResourceInCode":        {probeReply("code", "GET"+userTypesPath+"/none"), `"NOT_FOUND"`, `"USER_TYPE_NOT_EXIST"`},

		"SCIMErrorsFollowRFC":      {probeSCIMReply("status", "GET /Users/none"), absentFromJSON, `"404"`},
		"SCIMOmitsUnset":           {probeSCIMReply("externalId", "GET /Users/<mori>"), "null", absentFromJSON},
		"SCIMMarksPrimary":         {probeSCIMReply("emails.0.primary", "GET /Users/<mori>"), "false", "true"},
		"SCIMNeedsTarget":          {probeSCIMReply(httpStatusOnly, scimPatchMoriCall(`{"op":"remove","path":"externalId"}`)), "200", "400"},
		"SCIMChecksEachStep":       {probeSCIMReply(httpStatusOnly, scimPatchMoriCall(`{"op":"add","path":"nickName","value":"*"},{"op":"remove","path":"nickName"}`)), "200", "400"},
		"SCIMFiltersMindCase":      {probeSCIMReply("totalResults", "GET /Users?filter=userName+eq+%22Mori@example.com%22"), "1", "0"},
		"SCIMSuspendsOnlyInUse":    {whileMoriIsPending(probeSCIMReply(httpStatusOnly, "DELETE /Users/<mori>")), "204", "400"},
		"SCIMShowsPendingInactive": {whileMoriIsPending(probeSCIMReply("active", "GET /Users/<mori>")), "true", "false"},

		"SCIMRefusesTextRemove":    {scimStatus(`{"op":"remove","path":"nickName"}`), "200", "400"},
		"SCIMRefusesTextReplace":   {scimStatus(`{"op":"replace","path":"timezone","value":"Asia/Seoul"}`), "200", "400"},
		"SCIMRefusesExtensionPath": {scimStatus(`{"op":"add","path":"urn:ietf:params:scim:schemas:extension:works:2.0:User:userExternalKey","value":"k"}`), "200", "400"},
		"SCIMRefusesEntryReplace":  {scimStatus(`{"op":"replace","path":"ims[type eq \"work\"]","value":{"type":"work","value":"m"}}`), "200", "400"},
		"SCIMRefusesListAdd":       {scimStatus(`{"op":"add","path":"emails","value":[{"type":"alias","value":"wood@example.com"}]}`), "200", "400"},
		"SCIMRefusesRemoveByValue": {scimStatus(`{"op":"remove","path":"emails[type eq \"alias\" and value eq \"forest@example.com\"]"}`), "200", "400"},
	}
}()

type switchCase struct {
	probe           func(*testSandbox) string
	wantOff, wantOn string
}

func probeRepeatedActions(s *testSandbox) string {
	suspend, remove := "POST"+moriPath+"/suspend", "DELETE"+moriPath
	return strings.Join([]string{
		probeReply(httpStatusOnly, "POST"+moriPath+"/unsuspend")(s), probeReply(httpStatusOnly, suspend, suspend)(s),
		probeReply(httpStatusOnly, remove, remove)(s), probeReply(httpStatusOnly, remove+"/forcedelete")(s),
	}, " ")
}

func probePatchesOfSuspended(s *testSandbox) string {
	const edit, unsuspend = `{"op":"add","path":"nickName","value":"a"}`, `{"op":"replace","path":"active","value":true},`
	return strings.Join([]string{
		probeReply(httpStatusOnly, "POST"+moriPath+"/suspend", patchMoriCall(`"task":"a"`))(s),
		probeSCIMReply(httpStatusOnly, scimPatchMoriCall(edit))(s), probeSCIMReply(httpStatusOnly, scimPatchMoriCall(unsuspend+edit))(s),
	}, " ")
}

func probeSuspensionsOnLeave(s *testSandbox) string {
	return probeReply(httpStatusOnly, "POST"+moriPath+"/set-leave-of-absence {}", "POST"+moriPath+"/suspend")(s) + " " +
		probeSCIMReply(httpStatusOnly, "DELETE /Users/<mori>")(s)
}

func probeMembersShownOf101(s *testSandbox) string {
	s.seedGroupOfSize(101)
	return s.callAPI("GET /groups/crowd", noBody).jsonAt("members.#")
}

func probeReadOfErased(s *testSandbox) string {
	return probeReply(httpStatusOnly, "DELETE"+moriPath+"/forcedelete", "GET /users/"+s.callAPI("GET"+moriPath, noBody).textAt("userId"))(s)
}

func startSandboxWithMemberMori(t *testing.T, behaviour sandbox.Behaviour) *testSandbox {
	t.Helper()
	s := startSandbox(t, sandbox.Options{Behaviour: behaviour})
	s.callAsAdmin("POST"+userTypesPath, userTypeJSON("契約", "fixed")).expectStatus(201)
	s.addMember("mori", membershipsProperty(salesManagerMembershipJSON)+`,"userTypeId":"externalKey:fixed","aliasEmails":["forest@example.com"],"customProperties":{"desk":1}`)
	return s
}

func TestEverySwitchChangesTheAnswer(t *testing.T) {
	for field := range reflect.TypeFor[sandbox.Behaviour]().Fields() {
		t.Run(field.Name, func(t *testing.T) {
			c, covered := switchCases[field.Name]
			if !covered {
				t.Fatal("this switch has no test")
			}
			behaviour := sandbox.Forgiving()
			assertEqual(t, "off", c.probe(startSandboxWithMemberMori(t, behaviour)), c.wantOff)
			reflect.ValueOf(&behaviour).Elem().FieldByIndex(field.Index).SetBool(true)
			assertEqual(t, "on", c.probe(startSandboxWithMemberMori(t, behaviour)), c.wantOn)

			isOffInAwkward := slices.Contains([]string{"HidesDeletedFromList", "ListsLessThanGet", "FreesKeyOfDeleted", "SCIMShowsPendingInactive"}, field.Name) ||
				field.Name == "SuspendedRefusesPatch" || strings.HasPrefix(field.Name, "SCIMRefuses")
			assertEqual(t, "set in Awkward", reflect.ValueOf(sandbox.Awkward()).FieldByIndex(field.Index).Bool(), !isOffInAwkward)
		})
	}
}

func TestShufflesRepeatFromRunToRun(t *testing.T) {
	first, second := aliasesOfRepeatedReads(startSandboxWithMemberMori(t, sandbox.Awkward())), aliasesOfRepeatedReads(startSandboxWithMemberMori(t, sandbox.Awkward()))
	assertEqual(t, "orders", fmt.Sprint(first), fmt.Sprint(second))
}

func TestAKeptLoginCanBecomeTheLoginAgain(t *testing.T) {
	s := startSandboxWithMemberMori(t, sandbox.Awkward())
	s.callAPI("PATCH"+moriPath, `{"email":"hayashi@example.com","aliasEmails":[]}`).expectStatus(200).expectJSON("aliasEmails", `["mori@example.com"]`)
	s.callAPI("PATCH"+moriPath, `{"email":"mori@example.com"}`).expectStatus(200).expectJSON("aliasEmails", `["hayashi@example.com"]`)
	s.callAPI("PATCH"+moriPath, `{"aliasEmails":["hayashi@example.com"]}`).expectStatus(200)
}
