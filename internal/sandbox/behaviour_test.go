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

// probe makes calls, and returns the last one's status, or what its reply has at path.
func probe(path string, calls ...string) func(*tenant) string {
	return func(s *tenant) string {
		var last response
		for _, call := range calls {
			parts := strings.SplitN(call+" ", " ", 3)
			last = s.paced(parts[0]+" "+parts[1], parts[2])
		}
		if path == status {
			return strconv.Itoa(last.status)
		}
		return last.at(path)
	}
}

const status = ""

func patch(properties string) string { return "PATCH" + mori + " {" + properties + "}" }

func aliasOrders(s *tenant) []string {
	s.api("PATCH"+mori, `{"aliasEmails":["m1@x","m2@x","m3@x"]}`).is(200)
	orders := make([]string, 8)
	for i := range orders {
		orders[i] = s.api("GET"+mori, "").at("aliasEmails")
	}
	return orders
}

// switches holds, for each switch, a probe and its result with the switch off and on.
var switches = func() map[string]switchCase {
	var (
		get, remove = "GET" + mori, "DELETE" + mori
		move        = "POST" + mori + "/move " + toSecond
		create      = func(properties string) string { return "POST /users " + member("hara", properties) }
		hideSales   = "PATCH" + sales + ` {"visible":false}`
		subTeam     = "POST /orgunits " + team("east", under("sales"))
		newGroup    = func(properties string) string { return "POST /groups " + group("club", properties) }
		restrict    = func(method string) string { return method + sales + restriction + " " + onlyMe }
		secondLevel = `{"domainId":10000002,"displayOrder":1,"levelName":"一般","levelExternalKey":"L1","executive":false}`
		scimStatus  = func(operation string) func(*tenant) string { return scimProbe(status, scimPatch(operation)) }
		past        = patch(`"activationDate":"2020-04-01T09:00:00+09:00"`)
	)
	return map[string]switchCase{
		"RefusesCapitals":           {probe("email", patch(`"email":"Hayashi@Example.com"`), get), `"hayashi@example.com"`, `"mori@example.com"`},
		"LowersPrivateEmail":        {probe("privateEmail", patch(`"privateEmail":"M@x"`)), `"M@x"`, `"m@x"`},
		"StrictKatakana":            {probe(status, patch(`"userName":{"phoneticLastName":"ﾓﾘ"}`)), "200", "400"},
		"RefusesNull":               {probe("aliasEmails.#", patch(`"aliasEmails":null`), get), "0", "1"},
		"RefusesUnknownProperties":  {probe(status, patch(`"isSuspended":true`)), "200", "400"},
		"ReplacesNestedObjects":     {probe("userName.lastName", patch(`"userName":{"firstName":"葵"}`)), `"森"`, "null"},
		"ReplacesCustomProperties":  {probe("customProperties", patch(`"customProperties":{"shirt":"s"}`)), `{"desk":1,"shirt":"s"}`, `{"shirt":"s"}`},
		"RefusesNullCustomProperty": {probe("customProperties", patch(`"customProperties":{"desk":null}`), get), "{}", `{"desk":1}`},
		"RefusesEmptyOrganizations": {probe("organizations.0.orgUnits.#", patch(`"organizations":[]`), get), "0", "1"},
		"RequiresPrimaryFlag":       {probe(status, patch(memberships(`{"orgUnitId":"externalKey:hr"}`))), "200", "400"},
		"PrimaryEntryNeedsKey":      {probe(status, patch(memberships(salesChief))), "200", "400"},
		"RefusesDomainChange":       {probe("domainId", patch(`"domainId":10000002`)), "10000001", absent},
		"RefusesPastActivation":     {probe(status, past), "200", "400"},
		"RefusesUndatedLeave":       {probe("leaveOfAbsence.isLeaveOfAbsence", "POST"+mori+"/set-leave-of-absence {}", get), "true", "false"},
		"WithdrewTwitter":           {probe("messenger", patch(`"messenger":{"protocol":"X","messengerId":"a"}`), patch(`"messenger":{"protocol":"TWITTER","messengerId":"b"}`), get), `{"messengerId":"b","protocol":"TWITTER"}`, `{"messengerId":"a","protocol":"X"}`},
		"FillsDateDefaults":         {probe("hiredDate", create("")), "null", `"2031-04-09"`},
		"KeepsOldLoginAsAlias":      {probe("aliasEmails", patch(`"email":"hayashi@example.com"`), patch(`"aliasEmails":[]`), get), "[]", `["forest@example.com","mori@example.com"]`},
		"RelationsTakeOnlyIDs":      {probe(status, create(`"relations":[{"relationUserId":"externalKey:mori"}]`)), "201", "400"},
		"CaseSensitiveKeys":         {probe(status, "GET /orgunits/externalKey:SALES"), "200", "404"},
		"AliasIsNoReference":        {probe(status, "GET /users/forest@example.com"), "200", "404"},
		"SuffixesStayInDomain": {func(s *tenant) string {
			return probe(status, create(`"aliasEmails":["hara@`+sandbox.SecondSuffix+`"]`))(s) + " " + probe(status, move)(s)
		}, "201 200", "400 400"},
		"IDsNeedDomain": {func(s *tenant) string {
			return probe(status, "GET /directory/levels/"+s.api("POST /directory/levels", secondLevel).text("levelId"))(s)
		}, "200", "404"},
		"LevelKeysIgnoreDomain": {probe("domainId", "POST /directory/levels "+secondLevel, "GET /directory/levels/externalKey:L1?domainId=10000002"), "10000002", "10000001"},
		"HidesDeletedFromGet":   {probe("isDeleted", remove, get), "true", absent},
		"HidesDeletedFromList":  {probe("users.#", remove, "GET /users"), "1", "0"},
		"ListsLessThanGet": {func(s *tenant) string {
			listed := s.api("GET /users", "")
			return listed.at("users.0.customProperties") + listed.at("users.0.relations") + probe("customProperties", get)(s)
		}, `{"desk":1}[]{"desk":1}`, absent + absent + `{"desk":1}`},
		"FreesKeyOfDeleted":           {probe("email", remove, create(`"userExternalKey":"mori"`), get), `"mori@example.com"`, `"hara@example.com"`},
		"SuspendedRefusesPatch":       {patchesOfSuspended, "200 200 200", "400 400 200"},
		"LeaveBlocksSuspension":       {suspensionsOnLeave, "204 204", "400 400"},
		"RefusesRepeats":              {repeats, "204 204 204 204", "400 400 400 400"},
		"UndeleteDropsTeams":          {probe("organizations.0.orgUnits.#", remove, "POST"+mori+"/undelete"), "1", "0"},
		"MoveClearsOmittedKey":        {probe("userExternalKey", move), `"mori"`, "null"},
		"UserTypesStayInDomain":       {probe("userTypeName", move, patch(`"userTypeId":"externalKey:fixed"`), get), `"契約"`, "null"},
		"RefusesDeletingTypeInUse":    {probe("userTypeName", "DELETE"+fixed, get), "null", `"契約"`},
		"TeamPatchNeedsEmail":         {probe(status, hideSales), "200", "400"},
		"RefusesPlacementInPatch":     {probe("displayOrder", "PATCH"+sales+` {"displayOrder":3}`), "1", absent},
		"RenumbersTeams":              {probe("displayOrder", "POST"+sales+`/move {"displayOrder":9}`), "9", "4"},
		"MoveKeepsOmittedParent":      {probe("displayLevel", subTeam, `POST /orgunits/externalKey:east/move {"displayOrder":1}`), "1", "2"},
		"RefusesHidingParent":         {probe("visible", subTeam, hideSales, "GET /orgunits/externalKey:east"), "false", "true"},
		"ListsTakeOnlyIDs":            {probe(status, newGroup("")), "201", "400"},
		"CutsEmbeddedLists":           {embeddedOf101, "101", "100"},
		"OmitsEmptyMailLists":         {probe("toExternalEmails", newGroup("")), "[]", absent},
		"RefusesEmptyGroup":           {probe(status, newGroup(`"members":[]`)), "201", "400"},
		"MailNeedsGroupEmail":         {probe(status, newGroup(`"useMail":true`)), "201", "400"},
		"AbsentMemberAnswers400":      {probe(status, newGroup(""), "DELETE"+club+"/members/externalKey:hr?type=ORGUNIT"), "404", "400"},
		"RefusesDeletingMissingGroup": {probe(status, "DELETE"+club), "204", "404"},
		"UnsetRestrictionAnswers404":  {probe("accessRestrictType", "GET"+sales+restriction), "null", absent},
		"RefusesRestrictionUpsert": {func(s *tenant) string {
			return probe(status, restrict("PUT"))(s) + " " + probe(status, restrict("POST"), restrict("POST"))(s)
		}, "200 201", "404 409"},
		"NumbersDefinitions":         {probe("displayOrder", "POST"+properties+" "+definition("car", "")), "null", "9"},
		"RefusesEmptyOptions":        {probe("options.#", "PATCH"+shirt+` {"options":[]}`, "GET"+shirt), "0", "3"},
		"OptionNeedsDisplayName":     {probe(status, "PATCH"+shirt+` {"options":[{"optionName":"a"},{"optionName":"b"}]}`), "200", "400"},
		"ShufflesLists":              {func(s *tenant) string { return fmt.Sprint(len(slices.Compact(aliasOrders(s))) > 1) }, "false", "true"},
		"EmptyTextForUnset":          {probe("userName.firstName", get), "null", `""`},
		"OmitsEmptyCustomProperties": {probe("customProperties", create("")), "{}", absent},
		"TimesInUTC":                 {probe("activationDate", past), `"2020-04-01T09:00:00+09:00"`, `"2020-04-01T00:00:00Z"`},
		"ForgetsPastActivation":      {probe("activationDate", past), `"2020-04-01T09:00:00+09:00"`, "null"},
		"HidesLanguages":             {probe("i18nNames.#", "PATCH"+fixed+` {"i18nNames":[{"language":"ko_KR","name":"a"},{"language":"en_US","name":"b"}]}`), "2", "1"},
		"ListsCustomAttributes":      {probe("customAttributes.#", "GET /directory/users/custom-properties"), absent, "8"},
		"EmptyLastCursor":            {probe("responseMetaData.nextCursor", "GET /users"), "null", `""`},
		"CreateAnswers200":           {probe(status, create("")), "201", "200"},
		"MoveAnswers204":             {probe(status, move), "200", "204"},
		"DuplicateAnswers400":        {probe(status, create(`"aliasEmails":["mori@example.com"]`)), "409", "400"},
		"ErasedAnswers410":           {readErased, "404", "410"},
		"NamesResourceInCode":        {probe("code", "GET"+types+"/none"), `"NOT_FOUND"`, `"USER_TYPE_NOT_EXIST"`},

		"SCIMErrorsFollowRFC":      {scimProbe("status", "GET /Users/none"), absent, `"404"`},
		"SCIMOmitsUnset":           {scimProbe("externalId", "GET /Users/<mori>"), "null", absent},
		"SCIMMarksPrimary":         {scimProbe("emails.0.primary", "GET /Users/<mori>"), "false", "true"},
		"SCIMNeedsTarget":          {scimProbe(status, scimPatch(`{"op":"remove","path":"externalId"}`)), "200", "400"},
		"SCIMChecksEachStep":       {scimProbe(status, scimPatch(`{"op":"add","path":"nickName","value":"*"},{"op":"remove","path":"nickName"}`)), "200", "400"},
		"SCIMFiltersMindCase":      {scimProbe("totalResults", "GET /Users?filter=userName+eq+%22Mori@example.com%22"), "1", "0"},
		"SCIMSuspendsOnlyInUse":    {whilePending(scimProbe(status, "DELETE /Users/<mori>")), "204", "400"},
		"SCIMShowsPendingInactive": {whilePending(scimProbe("active", "GET /Users/<mori>")), "true", "false"},

		"SCIMRefusesTextRemove":    {scimStatus(`{"op":"remove","path":"nickName"}`), "200", "400"},
		"SCIMRefusesTextReplace":   {scimStatus(`{"op":"replace","path":"timezone","value":"Asia/Seoul"}`), "200", "400"},
		"SCIMRefusesExtensionPath": {scimStatus(`{"op":"add","path":"urn:ietf:params:scim:schemas:extension:works:2.0:User:userExternalKey","value":"k"}`), "200", "400"},
		"SCIMRefusesEntryReplace":  {scimStatus(`{"op":"replace","path":"ims[type eq \"work\"]","value":{"type":"work","value":"m"}}`), "200", "400"},
		"SCIMRefusesListAdd":       {scimStatus(`{"op":"add","path":"emails","value":[{"type":"alias","value":"wood@example.com"}]}`), "200", "400"},
		"SCIMRefusesRemoveByValue": {scimStatus(`{"op":"remove","path":"emails[type eq \"alias\" and value eq \"forest@example.com\"]"}`), "200", "400"},
	}
}()

type switchCase struct {
	probe   func(*tenant) string
	off, on string
}

func repeats(s *tenant) string {
	suspend, remove := "POST"+mori+"/suspend", "DELETE"+mori
	return strings.Join([]string{
		probe(status, "POST"+mori+"/unsuspend")(s), probe(status, suspend, suspend)(s),
		probe(status, remove, remove)(s), probe(status, remove+"/forcedelete")(s),
	}, " ")
}

func patchesOfSuspended(s *tenant) string {
	const edit, lift = `{"op":"add","path":"nickName","value":"a"}`, `{"op":"replace","path":"active","value":true},`
	return strings.Join([]string{
		probe(status, "POST"+mori+"/suspend", patch(`"task":"a"`))(s), scimProbe(status, scimPatch(edit))(s), scimProbe(status, scimPatch(lift+edit))(s),
	}, " ")
}

func suspensionsOnLeave(s *tenant) string {
	return probe(status, "POST"+mori+"/set-leave-of-absence {}", "POST"+mori+"/suspend")(s) + " " + scimProbe(status, "DELETE /Users/<mori>")(s)
}

func embeddedOf101(s *tenant) string {
	s.seedCrowd(101)
	return s.api("GET /groups/crowd", "").at("members.#")
}

func readErased(s *tenant) string {
	return probe(status, "DELETE"+mori+"/forcedelete", "GET /users/"+s.api("GET"+mori, "").text("userId"))(s)
}

func startWithMori(t *testing.T, behaviour sandbox.Behaviour) *tenant {
	t.Helper()
	s := start(t, sandbox.Options{Behaviour: behaviour})
	s.console("POST"+types, userType("契約", "fixed")).is(201)
	s.addMember("mori", memberships(salesChief)+`,"userTypeId":"externalKey:fixed","aliasEmails":["forest@example.com"],"customProperties":{"desk":1}`)
	return s
}

func TestEverySwitchChangesTheAnswer(t *testing.T) {
	for field := range reflect.TypeFor[sandbox.Behaviour]().Fields() {
		t.Run(field.Name, func(t *testing.T) {
			c, covered := switches[field.Name]
			if !covered {
				t.Fatal("this switch has no test")
			}
			behaviour := sandbox.Forgiving()
			equal(t, "off", c.probe(startWithMori(t, behaviour)), c.off)
			reflect.ValueOf(&behaviour).Elem().FieldByIndex(field.Index).SetBool(true)
			equal(t, "on", c.probe(startWithMori(t, behaviour)), c.on)

			inNoProfile := slices.Contains([]string{"HidesDeletedFromList", "ListsLessThanGet", "FreesKeyOfDeleted", "SCIMShowsPendingInactive"}, field.Name) ||
				field.Name == "SuspendedRefusesPatch" || strings.HasPrefix(field.Name, "SCIMRefuses")
			equal(t, "set in Awkward", reflect.ValueOf(sandbox.Awkward()).FieldByIndex(field.Index).Bool(), !inNoProfile)
		})
	}
}

func TestShufflesRepeatFromRunToRun(t *testing.T) {
	first, second := aliasOrders(startWithMori(t, sandbox.Awkward())), aliasOrders(startWithMori(t, sandbox.Awkward()))
	equal(t, "orders", fmt.Sprint(first), fmt.Sprint(second))
}

func TestAKeptLoginCanBecomeTheLoginAgain(t *testing.T) {
	s := startWithMori(t, sandbox.Awkward())
	s.api("PATCH"+mori, `{"email":"hayashi@example.com","aliasEmails":[]}`).is(200).has("aliasEmails", `["mori@example.com"]`)
	s.api("PATCH"+mori, `{"email":"mori@example.com"}`).is(200).has("aliasEmails", `["hayashi@example.com"]`)
	s.api("PATCH"+mori, `{"aliasEmails":["hayashi@example.com"]}`).is(200)
}
