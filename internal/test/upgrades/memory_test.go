package upgrades

import (
	"net/http"
	"path/filepath"
	"testing"
)

// lineworks_directory remembers in private state what it has set. If it lost that, it would clear no value, unsuspend nobody, and create a second group.
func TestADirectoryStillActsOnWhatAnOlderVersionRemembered(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, filepath.Join(fixturesDir, "company"))
	w.restoreRecordedStateAndServers()
	editAsAdmin := func(method, path, body string) {
		t.Helper()
		if status, reply := w.tenant.CallAsAdmin(method, path, body); status/100 != 2 {
			t.Fatalf("%s %s answered %s", method, path, reply)
		}
	}

	// Make every edit before the first apply, which would otherwise remember afresh whatever agrees with the tenant.
	// Two leavers return. Only the first was suspended by the directory.
	w.replaceInConfig(`, left_date = "2020-03-31"`, "")
	w.replaceInConfig(`, left_date = "2021-03-31"`, "")
	// The directory set these values, so it clears them. The member's location, which the input never had, stays.
	w.replaceInConfig(`, task = "統括", alias_emails = ["plant@example.com"]`, "")
	w.replaceInConfig(`["製造部", "研究所"], manager = "E1"`, `["製造部"]`)
	// The input listed this team, so the directory deletes it.
	w.replaceInConfig(`, "倉庫" = "倉庫"`, "")
	// The group is remembered by its ID. The team's rename is remembered as done, so it is not applied to another team that takes the old name.
	editAsAdmin(http.MethodPatch, "/groups/circle", `{"groupName": "勉強会"}`)
	editAsAdmin(http.MethodPatch, "/orgunits/plant", `{"orgUnitName": "第一製造部"}`)
	editAsAdmin(http.MethodPatch, "/orgunits/externalKey:dev", `{"orgUnitName": "工場"}`)
	w.mustRunTerraform("apply", "-auto-approve")
	w.assertWrites(
		"POST /users/ueda/unsuspend",
		`PATCH /users/oda {"aliasEmails":[],"task":null}`,
		`PATCH /users/mori {"organizations":[{"domainId":10000001,"primary":true,"levelId":null,"orgUnits":[{"orgUnitId":"plant","primary":true,`+
			`"positionId":null,"isManager":false,"visible":true,"useTeamFeature":true}]}],"relations":[]}`,
		"DELETE /orgunits/store",
		"DELETE /groups/circle/members/mori",
		`PATCH /groups/circle {"groupName":"研究会"}`,
		`PATCH /orgunits/plant {"orgUnitName":"製造部","email":"t_000000000006@example.com"}`,
	)
	w.mustRunTerraform("plan", "-detailed-exitcode")
}
