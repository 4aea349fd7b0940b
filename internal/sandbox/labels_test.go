package sandbox_test

import (
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	userTypesPath         = " /directory/user-types"
	fixedTermUserTypePath = userTypesPath + "/externalKey:fixed"
)

func TestUserTypeLifeCycle(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.callAPI("GET"+userTypesPath, noBody).expectJSON("userTypes", "[]")
	s.callAPI("POST"+userTypesPath, userTypeJSON("正社員", "staff")).expectStatus(201).expectJSON("userTypeCode", "null", "i18nNames", "[]")
	id := s.callAPI("POST"+userTypesPath, userTypeJSON("契約", "fixed")).expectStatus(201).textAt("userTypeId")
	s.callAPI("PATCH"+fixedTermUserTypePath, `{"domainId":10000001,"displayOrder":-1,"userTypeExternalKey":null}`).expectStatus(200).
		expectJSON("userTypeName", `"契約"`, "userTypeExternalKey", "null")
	s.callAPI("GET"+userTypesPath, noBody).expectJSON("userTypes.0.userTypeName", `"契約"`, "userTypes.1.userTypeName", `"正社員"`)
	s.callAPI("DELETE"+userTypesPath+"/"+id, noBody).expectStatus(204)
	s.callAPI("GET"+userTypesPath+"/"+id, noBody).expectStatus(404)
}

func TestUserTypeRefusals(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.callAPI("POST"+userTypesPath, userTypeJSON("正社員", "staff")).expectStatus(201)
	s.callAPI("POST"+userTypesPath, userTypeJSON("契約", "fixed")).expectStatus(201)
	s.callAPI("POST"+userTypesPath, `{"domainId":10000001,"userTypeName":"役員"}`).expectError(400, "displayOrder")
	s.callAPI("POST"+userTypesPath, `{"domainId":7,"displayOrder":1,"userTypeName":"役員"}`).expectError(400, "domainId")
	s.expectEachValueRefused("PATCH"+fixedTermUserTypePath, "{}", map[string][]string{
		"displayOrder":        {"2147483648", "null"},
		"userTypeName":        {`""`, `"a#"`, `"` + strings.Repeat("森", 101) + `"`},
		"userTypeExternalKey": {`"a/b"`},
		"userTypeCode":        {`"1a"`, `"a-b"`, `"` + strings.Repeat("a", 51) + `"`},
		"i18nNames":           {`[{"language":"en_US"}]`, `[{"language":"en_US","name":""}]`, `[{"name":"x"}]`},
	})
	s.callAPI("PATCH"+fixedTermUserTypePath, `{"userTypeName":"正社員"}`).expectError(409, "userTypeName")

	// A name is unique in its domain, and a key in the tenant.
	inSecondDomain := strings.NewReplacer("10000001", "10000002").Replace
	s.callAPI("POST"+userTypesPath, inSecondDomain(userTypeJSON("正社員", "staff"))).expectError(409, "userTypeExternalKey")
	s.callAPI("POST"+userTypesPath, inSecondDomain(userTypeJSON("正社員", "staff2"))).expectStatus(201)
}

func TestLevelsAndPositionsAreWritten(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	const level = `{"domainId":10000002,"displayOrder":1,"levelName":"一般","levelExternalKey":"L1"}`
	s.callAPI("POST /directory/levels", level).expectError(400, "executive")
	// A level's key is unique only in its domain.
	s.callAPI("POST /directory/levels", withProperties(level, `"executive":true`)).expectStatus(201)
	s.callAPI("POST /directory/levels", withProperties(level, `"executive":true,"levelName":"顧問"`)).expectError(409, "levelExternalKey")
	s.callAPI("GET /directory/levels/externalKey:L1?domainId=10000002", noBody).expectJSON("executive", "true")

	s.addMember("mori", `"organizations":[{"domainId":10000001,"levelId":"externalKey:L1",
		"orgUnits":[{"orgUnitId":"externalKey:hr","positionId":"externalKey:head"}]}]`)
	s.callAPI("PATCH /directory/positions/externalKey:head", `{"positionName":"本部長"}`).expectStatus(200)
	s.callAPI("GET"+moriPath, noBody).expectJSON("organizations.0.orgUnits.0.positionName", `"本部長"`)
	s.callAPI("DELETE /directory/positions/externalKey:head", noBody).expectStatus(204)
	s.callAPI("DELETE /directory/levels/externalKey:L1", noBody).expectStatus(204)
	s.callAPI("GET"+moriPath, noBody).expectJSON("organizations.0.levelId", "null", "organizations.0.orgUnits.0.positionId", "null")
}

func TestEmptyTenant(t *testing.T) {
	s := startSandbox(t, sandbox.Options{NoReadyMadeObjects: true, WithSuperAdministrator: true})
	for path, key := range map[string]string{
		"/orgunits": "orgUnits", "/directory/levels": "levels", "/directory/positions": "positions",
		"/directory/users/custom-properties": "customProperties",
	} {
		s.callAPI("GET "+path, noBody).expectJSON(key, "[]")
	}
	s.callAPI("GET /users", noBody).expectJSON("users.#", "1")
}

func TestFeaturesSwitchedOff(t *testing.T) {
	s := startSandbox(t, sandbox.Options{UserTypesOff: true, LevelsOff: true, PositionsOff: true})
	s.addMember("mori", membershipsProperty(salesManagerMembershipJSON)+`,"userTypeId":null`)
	for feature, use := range map[string]struct{ path, property string }{
		"useUserType": {userTypesPath, `"userTypeId":"x"`},
		"useLevel":    {" /directory/levels", `"organizations":[{"domainId":10000001,"levelId":"externalKey:L1"}]`},
		"usePosition": {" /directory/positions", membershipsProperty(`{"orgUnitId":"externalKey:hr","positionId":"externalKey:head"}`)},
	} {
		s.callAPI("GET"+use.path, noBody).expectError(403, feature)
		s.callAPI("PATCH"+moriPath, "{"+use.property+"}").expectError(400, feature)
	}
}

func TestReadyMadeObjects(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.callAPI("GET /users", noBody).expectJSON("users", "[]")
	s.callAPI("GET /orgunits", noBody).expectJSON("orgUnits.#", "4", "orgUnits.0.orgUnitExternalKey", `"sales"`, "orgUnits.0.parentOrgUnitId", "null")
	s.callAPI("GET /orgunits?domainId=10000002", noBody).expectJSON("orgUnits.#", "1")
	s.callAPI("GET /directory/levels", noBody).expectJSON("levels.#", "3")
	s.callAPI("GET /directory/positions", noBody).expectJSON("positions.#", "2")
	s.callAPI("GET /directory/users/custom-properties", noBody).expectJSON("customProperties.#", "8", "responseMetaData", absentFromJSON)
	s.callAPI("GET /directory/users/custom-properties/shirt", noBody).expectJSON("options.#", "3")
	s.callAPI("GET /directory/users/custom-properties/shirt?domainId=10000002", noBody).expectStatus(404)
}
