package sandbox_test

import (
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	restriction = "/orgunit-access-restrict"
	onlyMe      = `{"accessRestrictType":"ONLY_ME"}`
	specified   = `{"accessRestrictType":"ONLY_MY_AND_SPECIFIED_ORGUNIT",
		"specifiedOrgUnits":[{"orgUnitId":"externalKey:dev","includeSubOrgUnits":true},{"orgUnitId":"externalKey:hr"}]}`
)

func TestRestrictionLifeCycle(t *testing.T) {
	for _, owner := range []string{sales, fixed} {
		s := startWithMori(t, sandbox.Forgiving())
		path := owner + restriction
		s.api("POST"+path, specified).is(201).has("specifiedOrgUnits.0.includeSubOrgUnits", "true")
		s.api("DELETE /orgunits/externalKey:dev", "").is(204)
		s.api("GET"+path, "").has("specifiedOrgUnits",
			`[{"includeSubOrgUnits":false,"orgUnitExternalKey":"hr","orgUnitId":`+s.api("GET /orgunits/externalKey:hr", "").at("orgUnitId")+`}]`)
		s.api("PUT"+path, overlay(specified, `"accessRestrictType":"ONLY_MY_ORGUNIT"`)).is(200).has("specifiedOrgUnits", "[]")
		s.api("DELETE"+path, "").is(204)
		s.api("DELETE"+path, "").is(404)
		s.api("GET"+owner+"-none"+restriction, "").is(404)
	}
}

func TestRestrictionRefusals(t *testing.T) {
	const hr = `{"orgUnitId":"externalKey:hr"}`
	start(t, sandbox.Options{}).refusesEach("POST"+sales+restriction, specified, map[string][]string{
		"accessRestrictType": {"null", `"ALL"`},
		"specifiedOrgUnits":  {`[{}]`, `[{"orgUnitId":"none"}]`, "[" + repeated(hr, 2) + "]", "[" + repeated(hr, 201) + "]"},
	})
}
