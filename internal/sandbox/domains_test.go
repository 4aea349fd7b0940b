package sandbox_test

import (
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestACallThatTakesADomainLooksInTheTokensWithoutIt(t *testing.T) {
	s := startWithMori(t, sandbox.Forgiving())
	s.api("POST /groups", group("club", `"domainId":10000002`)).is(201)
	s.api("POST"+club+"/members", `{"id":"externalKey:subsidiary","type":"ORGUNIT"}`).is(201)
	s.api("POST /directory/positions", `{"domainId":10000002,"displayOrder":1,"positionName":"部長","positionExternalKey":"head"}`).is(201)
	for call, status := range map[string]int{
		"GET" + club + "/members?":                                        200,
		"GET" + club + "/administrators?":                                 200,
		"GET /orgunits/externalKey:subsidiary/members?":                   200,
		"DELETE" + club + "/members/externalKey:subsidiary?type=ORGUNIT&": 204,
	} {
		s.api(call, "").is(404)
		s.api(call+"domainId=10000002", "").is(status)
	}
	s.api("GET /directory/positions/externalKey:head", "").has("domainId", "10000001")
	s.api("GET /directory/positions/externalKey:head?domainId=10000002", "").has("domainId", "10000002")
	s.api("GET /directory/positions/externalKey:staff?domainId=10000002", "").is(404)
}
