package upgrades

import (
	"net/http"
	"path/filepath"
	"testing"
)

// A directory that had lost its memory would take nothing away, reopen nobody, and make a second group.
func TestADirectoryStillActsOnWhatAnOlderVersionRemembered(t *testing.T) {
	t.Parallel()
	w := open(t, filepath.Join(fixtures, "company"))
	w.restore()
	console := func(method, path, body string) {
		t.Helper()
		if status, reply := w.tenant.Console(method, path, body); status/100 != 2 {
			t.Fatalf("%s %s answered %s", method, path, reply)
		}
	}

	// All is edited before the first apply, which would otherwise learn again what agrees with the tenant.
	// Two leavers return. Only the first was suspended by the directory.
	w.edit(`, left_date = "2020-03-31"`, "")
	w.edit(`, left_date = "2021-03-31"`, "")
	// These were given. The location, which the input never had, stays.
	w.edit(`, task = "統括", alias_emails = ["plant@example.com"]`, "")
	w.edit(`["製造部", "研究所"], manager = "E1"`, `["製造部"]`)
	// This team was listed.
	w.edit(`, "倉庫" = "倉庫"`, "")
	// The group is known by its ID, and the rename is done, so it does not take a new team of the old name.
	console(http.MethodPatch, "/groups/circle", `{"groupName": "勉強会"}`)
	console(http.MethodPatch, "/orgunits/plant", `{"orgUnitName": "第一製造部"}`)
	console(http.MethodPatch, "/orgunits/externalKey:dev", `{"orgUnitName": "工場"}`)
	w.terraform("apply", "-auto-approve")
	w.wrote(
		"POST /users/ueda/unsuspend",
		`PATCH /users/oda {"aliasEmails":[],"task":null}`,
		`PATCH /users/mori {"organizations":[{"domainId":10000001,"primary":true,"levelId":null,"orgUnits":[{"orgUnitId":"plant","primary":true,`+
			`"positionId":null,"isManager":false,"visible":true,"useTeamFeature":true}]}],"relations":[]}`,
		"DELETE /orgunits/store",
		"DELETE /groups/circle/members/mori",
		`PATCH /groups/circle {"groupName":"研究会"}`,
		`PATCH /orgunits/plant {"orgUnitName":"製造部","email":"t_000000000006@example.com"}`,
	)
	w.terraform("plan", "-detailed-exitcode")
}
