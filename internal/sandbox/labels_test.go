package sandbox_test

import (
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	types = " /directory/user-types"
	fixed = types + "/externalKey:fixed"
)

func TestUserTypeLifeCycle(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.api("GET"+types, "").has("userTypes", "[]")
	s.api("POST"+types, userType("正社員", "staff")).is(201).has("userTypeCode", "null", "i18nNames", "[]")
	id := s.api("POST"+types, userType("契約", "fixed")).is(201).text("userTypeId")
	s.api("PATCH"+fixed, `{"domainId":10000001,"displayOrder":-1,"userTypeExternalKey":null}`).is(200).
		has("userTypeName", `"契約"`, "userTypeExternalKey", "null")
	s.api("GET"+types, "").has("userTypes.0.userTypeName", `"契約"`, "userTypes.1.userTypeName", `"正社員"`)
	s.api("DELETE"+types+"/"+id, "").is(204)
	s.api("GET"+types+"/"+id, "").is(404)
}

func TestUserTypeRefusals(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.api("POST"+types, userType("正社員", "staff")).is(201)
	s.api("POST"+types, userType("契約", "fixed")).is(201)
	s.api("POST"+types, `{"domainId":10000001,"userTypeName":"役員"}`).refuses(400, "displayOrder")
	s.api("POST"+types, `{"domainId":7,"displayOrder":1,"userTypeName":"役員"}`).refuses(400, "domainId")
	s.refusesEach("PATCH"+fixed, "{}", map[string][]string{
		"displayOrder":        {"2147483648", "null"},
		"userTypeName":        {`""`, `"a#"`, `"` + strings.Repeat("森", 101) + `"`},
		"userTypeExternalKey": {`"a/b"`},
		"userTypeCode":        {`"1a"`, `"a-b"`, `"` + strings.Repeat("a", 51) + `"`},
		"i18nNames":           {`[{"language":"en_US"}]`, `[{"language":"en_US","name":""}]`, `[{"name":"x"}]`},
	})
	s.api("PATCH"+fixed, `{"userTypeName":"正社員"}`).refuses(409, "userTypeName")

	// A name is unique in its domain, and a key in the tenant.
	inSecond := strings.NewReplacer("10000001", "10000002").Replace
	s.api("POST"+types, inSecond(userType("正社員", "staff"))).refuses(409, "userTypeExternalKey")
	s.api("POST"+types, inSecond(userType("正社員", "staff2"))).is(201)
}

func TestLevelsAndPositionsAreWritten(t *testing.T) {
	s := start(t, sandbox.Options{})
	const level = `{"domainId":10000002,"displayOrder":1,"levelName":"一般","levelExternalKey":"L1"}`
	s.api("POST /directory/levels", level).refuses(400, "executive")
	// A level's key is unique only in its domain.
	s.api("POST /directory/levels", overlay(level, `"executive":true`)).is(201)
	s.api("POST /directory/levels", overlay(level, `"executive":true,"levelName":"顧問"`)).refuses(409, "levelExternalKey")
	s.api("GET /directory/levels/externalKey:L1?domainId=10000002", "").has("executive", "true")

	s.addMember("mori", `"organizations":[{"domainId":10000001,"levelId":"externalKey:L1",
		"orgUnits":[{"orgUnitId":"externalKey:hr","positionId":"externalKey:head"}]}]`)
	s.api("PATCH /directory/positions/externalKey:head", `{"positionName":"本部長"}`).is(200)
	s.api("GET"+mori, "").has("organizations.0.orgUnits.0.positionName", `"本部長"`)
	s.api("DELETE /directory/positions/externalKey:head", "").is(204)
	s.api("DELETE /directory/levels/externalKey:L1", "").is(204)
	s.api("GET"+mori, "").has("organizations.0.levelId", "null", "organizations.0.orgUnits.0.positionId", "null")
}

func TestEmptyTenant(t *testing.T) {
	s := start(t, sandbox.Options{Empty: true, Administrator: true})
	for path, key := range map[string]string{
		"/orgunits": "orgUnits", "/directory/levels": "levels", "/directory/positions": "positions",
		"/directory/users/custom-properties": "customProperties",
	} {
		s.api("GET "+path, "").has(key, "[]")
	}
	s.api("GET /users", "").has("users.#", "1")
}

func TestFeaturesSwitchedOff(t *testing.T) {
	s := start(t, sandbox.Options{UserTypesOff: true, LevelsOff: true, PositionsOff: true})
	s.addMember("mori", memberships(salesChief)+`,"userTypeId":null`)
	for feature, use := range map[string]struct{ path, property string }{
		"useUserType": {types, `"userTypeId":"x"`},
		"useLevel":    {" /directory/levels", `"organizations":[{"domainId":10000001,"levelId":"externalKey:L1"}]`},
		"usePosition": {" /directory/positions", memberships(`{"orgUnitId":"externalKey:hr","positionId":"externalKey:head"}`)},
	} {
		s.api("GET"+use.path, "").refuses(403, feature)
		s.api("PATCH"+mori, "{"+use.property+"}").refuses(400, feature)
	}
}

func TestReadyMadeObjects(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.api("GET /users", "").has("users", "[]")
	s.api("GET /orgunits", "").has("orgUnits.#", "4", "orgUnits.0.orgUnitExternalKey", `"sales"`, "orgUnits.0.parentOrgUnitId", "null")
	s.api("GET /orgunits?domainId=10000002", "").has("orgUnits.#", "1")
	s.api("GET /directory/levels", "").has("levels.#", "3")
	s.api("GET /directory/positions", "").has("positions.#", "2")
	s.api("GET /directory/users/custom-properties", "").has("customProperties.#", "8", "responseMetaData", absent)
	s.api("GET /directory/users/custom-properties/shirt", "").has("options.#", "3")
	s.api("GET /directory/users/custom-properties/shirt?domainId=10000002", "").is(404)
}
