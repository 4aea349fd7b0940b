package sandbox_test

import (
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// Without a domainId, such a call looks in the domain of the access token, 10000001.
func TestACallThatTakesADomainLooksInTheTokensWithoutIt(t *testing.T) {
	s := startSandboxWithMemberMori(t, sandbox.Forgiving()) // The sandbox has one member, Mori, and is lenient wherever the API is undocumented.
	s.callAPI("POST /groups", groupJSON("club", `"domainId":10000002`)).expectStatus(201)
	s.callAPI("POST"+clubGroupPath+"/members", `{"id":"externalKey:subsidiary","type":"ORGUNIT"}`).expectStatus(201)
	s.callAPI("POST /directory/positions", `{"domainId":10000002,"displayOrder":1,"positionName":"部長","positionExternalKey":"head"}`).expectStatus(201)
	for call, status := range map[string]int{
		"GET" + clubGroupPath + "/members?":                                        200,
		"GET" + clubGroupPath + "/administrators?":                                 200,
		"GET /orgunits/externalKey:subsidiary/members?":                            200,
		"DELETE" + clubGroupPath + "/members/externalKey:subsidiary?type=ORGUNIT&": 204,
	} {
		s.callAPI(call, noBody).expectStatus(404)
		s.callAPI(call+"domainId=10000002", noBody).expectStatus(status)
	}
	s.callAPI("GET /directory/positions/externalKey:head", noBody).expectJSON("domainId", "10000001")
	s.callAPI("GET /directory/positions/externalKey:head?domainId=10000002", noBody).expectJSON("domainId", "10000002")
	s.callAPI("GET /directory/positions/externalKey:staff?domainId=10000002", noBody).expectStatus(404)
}
