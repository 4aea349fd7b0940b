package sandbox_test

import (
	"fmt"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// The API's reads stay stale for a second. callAsAdmin stands for the Admin console, where no lag or fault applies.
func TestReadsLagBehindEachSortOfWrite(t *testing.T) {
	const salesMembers = "GET" + salesTeamPath + "/members"
	for _, c := range []struct {
		write, body string
		reads       []string
	}{
		{"POST /users", memberJSON("hara", membershipsProperty(`{"orgUnitId":"externalKey:sales"}`)),
			[]string{"GET /users/hara@example.com", "GET /users/externalKey:hara", "GET /users", salesMembers}},
		{"PATCH" + moriPath, `{"email":"hayashi@example.com","organizations":[]}`, []string{"GET" + moriPath, "GET /users/hayashi@example.com", "GET /users", salesMembers}},
		{"DELETE" + moriPath, noBody, []string{"GET" + moriPath, salesMembers}},
		{"DELETE" + moriPath + "/forcedelete", noBody, []string{"GET" + moriPath, "GET /users"}},
		{"POST" + moriPath + "/move", moveToSecondDomainJSON, []string{"GET /users", "GET /users?domainId=10000002"}},
		{"POST" + clubGroupPath + "/members", `{"type":"ORGUNIT","id":"externalKey:dev"}`, []string{"GET" + clubGroupPath, "GET" + clubGroupPath + "/members"}},
		{"POST" + salesTeamPath + orgChartRestrictionSuffix, onlyMeRestrictionJSON, []string{"GET" + salesTeamPath + orgChartRestrictionSuffix}},
		{"DELETE /orgunits/externalKey:hr", noBody, []string{"GET /orgunits", "GET /orgunits/externalKey:hr" + orgChartRestrictionSuffix}},
	} {
		t.Run(c.write, func(t *testing.T) {
			s := startSandboxWithMemberMori(t, sandbox.Forgiving())
			s.addMember("ueda", noProperties)
			s.callAsAdmin("POST /groups", groupJSON("club", noProperties)).expectStatus(201)
			s.callAsAdmin("POST /orgunits/externalKey:hr"+orgChartRestrictionSuffix, onlyMeRestrictionJSON).expectStatus(201)
			before := map[string]string{}
			for _, read := range c.reads {
				before[read] = s.callAPI(read, noBody).body
			}
			s.mustSucceed(s.SetChaos(chaosOnEveryRequest(sandbox.Lags)))
			assertEqual(t, "class of the status", s.callAPI(c.write, c.body).status/100, 2)

			s.advanceClock(time.Second - time.Millisecond)
			for _, read := range c.reads {
				assertEqual(t, read+" in the lag", s.callAPI(read, noBody).body, before[read])
				assertEqual(t, read+" is stale in the console", s.callAsAdmin(read, noBody).body == before[read], false)
			}
			s.advanceClock(time.Millisecond)
			for _, read := range c.reads {
				assertEqual(t, read+" is stale after the lag", s.callAPI(read, noBody).body == before[read], false)
			}
		})
	}
}

// Both faults let the write take effect. TakesEffectFirst then replaces the reply with a 500, and SendsRealReply does not.
func TestWritesSeeThroughALag(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.Inject(sandbox.Fault{Operation: "POST /users", TakesEffectFirst: true, Lag: time.Minute})
	s.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", SendsRealReply: true, Lag: time.Hour})
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(500)
	s.callAPI("GET"+moriPath, noBody).expectStatus(404)
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(409)
	s.callAPI("PATCH"+moriPath, `{"task":"経理"}`).expectStatus(200).expectJSON("task", `"経理"`)
	s.callAPI("GET"+moriPath, noBody).expectStatus(404)
	s.advanceClock(time.Minute)
	s.callAPI("GET"+moriPath, noBody).expectStatus(200).expectJSON("task", "null")
	s.mustSucceed(s.SetChaos(sandbox.Chaos{}))
	s.callAPI("GET"+moriPath, noBody).expectJSON("task", `"経理"`)
}

// Each result is the kind of random fault that hit a create, and the status of the read after it. distinctResults tries often enough to see them all.
func TestALostReplySometimesLags(t *testing.T) {
	for want, chaos := range map[string]sandbox.Chaos{
		"5xx-after 200":                         chaosOnEveryRequest(sandbox.FailsAfter),
		"5xx-after 200, 5xx-after 404, lag 404": chaosOnEveryRequest(sandbox.FailsAfter, sandbox.Lags),
	} {
		s := startSandbox(t, sandbox.Options{Chaos: chaos})
		assertEqual(t, "reads after a create", distinctResults(func(i int) string {
			s.callAPIAfter1s("POST /users", memberJSON(fmt.Sprint("m", i), noProperties))
			trouble := s.lastTrouble()
			return fmt.Sprint(trouble, " ", s.callAPI(fmt.Sprint("GET /users/externalKey:m", i), noBody).status)
		}), want)
	}
}
