package sandbox_test

import (
	"strconv"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/scimtest"
)

// callSCIM sends a call written as "METHOD path body". In it, <mori> stands for the ID of the member whose external key is mori.
// moriPath is that member's path in the Directory API. It starts with a space, so that it can follow a method.
func (s *testSandbox) callSCIM(call string) response {
	s.t.Helper()
	parts := strings.SplitN(strings.ReplaceAll(call, "<mori>", s.callAsAdmin("GET"+moriPath, noBody).textAt("userId"))+" ", " ", 3)
	if parts[0] == "PATCH" {
		scimtest.AssertValidPatch(s.t, []byte(parts[2]))
	}
	client := &testSandbox{t: s.t, token: s.Environment()["LINEWORKS_SCIM_TOKEN"]}
	r, err := client.tryRequest(s.t.Context(), parts[0], s.Environment()["LINEWORKS_SCIM_URL"]+parts[1], "application/json", strings.TrimSpace(parts[2]))
	s.mustSucceed(err)
	return r
}

func scimPatchMoriCall(operations string) string {
	return `PATCH /Users/<mori> {"schemas":["urn:ietf:params:scim:api:messages:2.0:PatchOp"],"Operations":[` + operations + `]}`
}

// probeSCIMReply returns a probe: a function that makes a call and returns one value of the reply, to show how a sandbox behaves.
func probeSCIMReply(jsonPath, call string) func(*testSandbox) string {
	return func(s *testSandbox) string {
		if jsonPath == httpStatusOnly {
			return strconv.Itoa(s.callSCIM(call).status)
		}
		return s.callSCIM(call).jsonAt(jsonPath)
	}
}

func whileMoriIsPending(probe func(*testSandbox) string) func(*testSandbox) string {
	return func(s *testSandbox) string {
		s.mustSucceed(s.Overwrite(strings.TrimSpace(moriPath), `{"isPending":true}`))
		return probe(s)
	}
}

func TestASCIMPatchAppliesWhollyOrNotAtAll(t *testing.T) {
	s := startSandboxWithMemberMori(t, sandbox.Forgiving()) // Even the most lenient sandbox refuses these operations.
	before := s.callAPI("GET"+moriPath, noBody).body
	const valid = `{"op":"add","path":"nickName","value":"もり"},{"op":"replace","path":"active","value":false}`
	for operation, mention := range map[string]string{
		`{"op":"add","path":"phoneNumbers[type eq \"work\"].value","value":"none"}`:      "phoneNumbers",
		`{"op":"add","path":"emails","value":[{"type":"work","value":"a@example.com"}]}`: "emails",
		`{"op":"replace","path":"preferredLanguage","value":"ja_JP"}`:                    "preferredLanguage",
		`{"op":"replace","path":"userName","value":"admin@example.com"}`:                 "userName",
		`{"op":"add","path":"title","value":"a"}`:                                        "title",
	} {
		s.callSCIM(scimPatchMoriCall(valid+","+operation)).expectError(400, mention)
		assertEqual(t, "the member", s.callAPI("GET"+moriPath, noBody).body, before)
	}
	s.callSCIM(scimPatchMoriCall(valid+`,{"op":"add","path":"externalId","value":"x"}`)).expectStatus(200).expectJSON("externalId", `"x"`, "active", "false")
	s.callAPI("GET"+moriPath, noBody).expectJSON("nickName", `"もり"`, "isSuspended", "true", "scimExternalId", absentFromJSON)
}

func TestSCIMServesTheSameMembersUnderItsOwnToken(t *testing.T) {
	s := startSandboxWithMemberMori(t, sandbox.Forgiving())
	const hara = `POST /Users {"schemas":["urn:ietf:params:scim:schemas:core:2.0:User"],"userName":"Hara@example.com","name":{"givenName":"葵"}`
	s.callSCIM(hara+`}`).expectError(400, "other")
	s.callSCIM(hara+`,"active":false}`).expectError(400, "active")
	id := s.callSCIM(hara + `,"emails":[{"type":"other","value":"h@example.net"}],"preferredLanguage":"en-US"}`).expectStatus(201).textAt("id")
	s.callSCIM("DELETE /Users/" + id).expectStatus(204)
	s.callAPI("GET /users/hara@example.com", noBody).expectJSON("userId", `"`+id+`"`, "locale", `"en_US"`, "userName.firstName", `"葵"`, "isSuspended", "true")
	s.callSCIM("GET /Users?startIndex=3&count=1").expectJSON("totalResults", "3", "itemsPerPage", "1", "Resources.0.active", "false")
	s.callSCIM("GET /Users/hara@example.com").expectStatus(404)

	const noContentType = ""
	r, err := s.tryRequest(t.Context(), "GET", s.Environment()["LINEWORKS_SCIM_URL"]+"/Users", noContentType, noBody)
	s.mustSucceed(err)
	r.expectStatus(401)
	s.token = s.Environment()["LINEWORKS_SCIM_TOKEN"]
	s.callAPI("GET /users", noBody).expectStatus(401)
}
