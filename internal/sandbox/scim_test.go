package sandbox_test

import (
	"strconv"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/scimtest"
)

// scim takes a method, a path and a body. <mori> stands for that member's ID.
func (s *tenant) scim(call string) response {
	s.t.Helper()
	parts := strings.SplitN(strings.ReplaceAll(call, "<mori>", s.console("GET"+mori, "").text("userId"))+" ", " ", 3)
	if parts[0] == "PATCH" {
		scimtest.CheckPatch(s.t, []byte(parts[2]))
	}
	client := &tenant{t: s.t, token: s.Environment()["LINEWORKS_SCIM_TOKEN"]}
	r, err := client.try(s.t.Context(), parts[0], s.Environment()["LINEWORKS_SCIM_URL"]+parts[1], "application/json", strings.TrimSpace(parts[2]))
	s.must(err)
	return r
}

func scimPatch(operations string) string {
	return `PATCH /Users/<mori> {"schemas":["urn:ietf:params:scim:api:messages:2.0:PatchOp"],"Operations":[` + operations + `]}`
}

func scimProbe(path, call string) func(*tenant) string {
	return func(s *tenant) string {
		if path == status {
			return strconv.Itoa(s.scim(call).status)
		}
		return s.scim(call).at(path)
	}
}

func whilePending(probe func(*tenant) string) func(*tenant) string {
	return func(s *tenant) string {
		s.must(s.Overwrite(strings.TrimSpace(mori), `{"isPending":true}`))
		return probe(s)
	}
}

func TestASCIMPatchAppliesWhollyOrNotAtAll(t *testing.T) {
	s := startWithMori(t, sandbox.Forgiving())
	before := s.api("GET"+mori, "").body
	const valid = `{"op":"add","path":"nickName","value":"もり"},{"op":"replace","path":"active","value":false}`
	for operation, mention := range map[string]string{
		`{"op":"add","path":"phoneNumbers[type eq \"work\"].value","value":"none"}`:      "phoneNumbers",
		`{"op":"add","path":"emails","value":[{"type":"work","value":"a@example.com"}]}`: "emails",
		`{"op":"replace","path":"preferredLanguage","value":"ja_JP"}`:                    "preferredLanguage",
		`{"op":"replace","path":"userName","value":"admin@example.com"}`:                 "userName",
		`{"op":"add","path":"title","value":"a"}`:                                        "title",
	} {
		s.scim(scimPatch(valid+","+operation)).refuses(400, mention)
		equal(t, "the member", s.api("GET"+mori, "").body, before)
	}
	s.scim(scimPatch(valid+`,{"op":"add","path":"externalId","value":"x"}`)).is(200).has("externalId", `"x"`, "active", "false")
	s.api("GET"+mori, "").has("nickName", `"もり"`, "isSuspended", "true", "scimExternalId", absent)
}

func TestSCIMServesTheSameMembersUnderItsOwnToken(t *testing.T) {
	s := startWithMori(t, sandbox.Forgiving())
	const hara = `POST /Users {"schemas":["urn:ietf:params:scim:schemas:core:2.0:User"],"userName":"Hara@example.com","name":{"givenName":"葵"}`
	s.scim(hara+`}`).refuses(400, "other")
	s.scim(hara+`,"active":false}`).refuses(400, "active")
	id := s.scim(hara + `,"emails":[{"type":"other","value":"h@example.net"}],"preferredLanguage":"en-US"}`).is(201).text("id")
	s.scim("DELETE /Users/" + id).is(204)
	s.api("GET /users/hara@example.com", "").has("userId", `"`+id+`"`, "locale", `"en_US"`, "userName.firstName", `"葵"`, "isSuspended", "true")
	s.scim("GET /Users?startIndex=3&count=1").has("totalResults", "3", "itemsPerPage", "1", "Resources.0.active", "false")
	s.scim("GET /Users/hara@example.com").is(404)

	r, err := s.try(t.Context(), "GET", s.Environment()["LINEWORKS_SCIM_URL"]+"/Users", "", "")
	s.must(err)
	r.is(401)
	s.token = s.Environment()["LINEWORKS_SCIM_TOKEN"]
	s.api("GET /users", "").is(401)
}
