package sandbox_test

import (
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	orgChartRestrictionSuffix     = "/orgunit-access-restrict"
	onlyMeRestrictionJSON         = `{"accessRestrictType":"ONLY_ME"}`
	specifiedTeamsRestrictionJSON = `{"accessRestrictType":"ONLY_MY_AND_SPECIFIED_ORGUNIT",
		"specifiedOrgUnits":[{"orgUnitId":"externalKey:dev","includeSubOrgUnits":true},{"orgUnitId":"externalKey:hr"}]}`
)

func TestRestrictionLifeCycle(t *testing.T) {
	for _, owner := range []string{salesTeamPath, fixedTermUserTypePath} {
		s := startSandboxWithMemberMori(t, sandbox.Forgiving()) // Forgiving is the behaviour that accepts the most requests.
		path := owner + orgChartRestrictionSuffix
		s.callAPI("POST"+path, specifiedTeamsRestrictionJSON).expectStatus(201).expectJSON("specifiedOrgUnits.0.includeSubOrgUnits", "true")
		s.callAPI("DELETE /orgunits/externalKey:dev", noBody).expectStatus(204)
		s.callAPI("GET"+path, noBody).expectJSON("specifiedOrgUnits",
			`[{"includeSubOrgUnits":false,"orgUnitExternalKey":"hr","orgUnitId":`+s.callAPI("GET /orgunits/externalKey:hr", noBody).jsonAt("orgUnitId")+`}]`)
		s.callAPI("PUT"+path, withProperties(specifiedTeamsRestrictionJSON, `"accessRestrictType":"ONLY_MY_ORGUNIT"`)).
			expectStatus(200).expectJSON("specifiedOrgUnits", "[]")
		s.callAPI("DELETE"+path, noBody).expectStatus(204)
		s.callAPI("DELETE"+path, noBody).expectStatus(404)
		s.callAPI("GET"+owner+"-none"+orgChartRestrictionSuffix, noBody).expectStatus(404)
	}
}

func TestRestrictionRefusals(t *testing.T) {
	const hr = `{"orgUnitId":"externalKey:hr"}`
	startSandbox(t, sandbox.Options{}).expectEachValueRefused("POST"+salesTeamPath+orgChartRestrictionSuffix, specifiedTeamsRestrictionJSON, map[string][]string{
		"accessRestrictType": {"null", `"ALL"`},
		"specifiedOrgUnits":  {`[{}]`, `[{"orgUnitId":"none"}]`, "[" + repeatWithCommas(hr, 2) + "]", "[" + repeatWithCommas(hr, 201) + "]"},
	})
}
