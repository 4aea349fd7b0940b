package acceptance

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <level:L2> stands for the ID of that object in the sandbox.
// assertAccounts takes pairs of a login and "status name team:position". A * marks a manager, and a ＋ an additional membership.
// sandbox.Awkward is the API behaviour that is hardest on a client. A sandbox starts with sandboxTeamCount teams, and newCompany adds companyTeamCount.

const newTeamCount = 3

// addJoinerRows spreads new people over newTeamCount new teams. Each gets a different name, built from a list of 17 kanji.
func (c *company) addJoinerRows(count int) {
	for i := range count {
		c.addStaffRow(fmt.Sprint("N", i), "新井 "+string([]rune("一二三四五六七八九十百千万億兆京垓")[i%17])+strings.Repeat("子", i/17+1),
			fmt.Sprint("new", i), fmt.Sprint("新設", i%newTeamCount), "2015-04-01")
	}
}

func TestADirectoryCreatesNothingTwiceAfterAnInterruptOrAKill(t *testing.T) {
	t.Parallel()
	for name, signal := range map[string]os.Signal{"interrupt": os.Interrupt, "kill": os.Kill} {
		for _, isFirst := range []bool{true, false} {
			t.Run(fmt.Sprint(name, ", first apply ", isFirst), func(t *testing.T) {
				const count = 12
				c := newCompany(startTestRun(t, sandbox.Options{Behaviour: sandbox.Awkward(), Latency: 50 * time.Millisecond}), withoutSSO)
				if c.useProviderBinary(); !isFirst {
					c.applyStaffAndAssertWriteCount(0)
				}
				c.addJoinerRows(count)
				c.staffRowOf("ito").status = "退職"
				c.writeConfig(c.hclWithStaffFile())
				// The second team is created but the reply never comes, so that the signal arrives halfway.
				c.server.Inject(sandbox.Fault{Operation: "POST /orgunits", SkipCalls: 1, TakesEffectFirst: true, Hang: true})
				apply := c.startTerraform("apply", "-auto-approve", "-lock=false")
				c.waitUntil(func() bool {
					return c.requestCount("POST /orgunits") == 2 && c.requestCount("POST /users") == count/newTeamCount
				})
				c.must(apply.Process.Signal(signal))
				if apply.waitForExitCode(); signal == os.Interrupt {
					c.assertableText(apply.output.String()).AssertContains("The directory is not fully applied", "steps were not tried")
					assertEqual(c.testRun, "resources in state", len(c.resourcesInState()), 1)
				}

				c.mustApply(c.hclWithStaffFile())
				c.assertEmptyPlan()
				assertEqual(c.testRun, "invitations and teams", []int{len(c.server.Invitations()), len(c.teamPathsByID())},
					[]int{count, sandboxTeamCount + companyTeamCount + newTeamCount})
				if c.assertAccounts("ito", "suspended 伊藤愛 技術本部/基盤"); signal == os.Interrupt {
					c.staffRowOf("ito").status = "在籍"
					c.applyStaffAndAssertWriteCount(1).assertAccounts("ito", "open 伊藤愛 技術本部/基盤")
				}
			})
		}
	}
}

func TestAFailedStepOfADirectoryStopsOnlyThoseThatNeedIt(t *testing.T) {
	withAppliedCompany(t, func(c *company) {
		c.addStaffRow("E009", "小林 蓮", "kobayashi", "新設", "2015-04-01")
		c.staffRowOf("sato").team, c.staffRowOf("ito").phone, c.staffRowOf("yamada").status = "新設", "090-1111-0009", "退職"
		c.server.Inject(sandbox.Fault{Operation: "POST /orgunits", Status: http.StatusBadRequest, Times: sandbox.EveryCall})
		c.server.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", Status: http.StatusBadRequest})
		c.applyExpectingError(c.hclWithStaffFile()).AssertContains("row 2: Cannot update 山田 太郎 (E001)", "Cannot create team 新設", "2 steps were not tried", "小林 蓮 (E009)")
		c.assertAccounts("yamada", "suspended 山田太郎 営業本部/東日本:部長*").assertIncludesJSON(c.getFromServer(memberPath("ito")), `{"cellPhone": "090-1111-0009"}`)

		c.server.ClearFaults()
		c.terraform(exitPlanHasChanges, "plan", "-detailed-exitcode", "-refresh=false")
		c.applyStaffAndAssertWriteCount(4).assertChanges("Team 新設: created under 商事", "佐藤 花子 (E002): team 東日本 → 新設",
			"小林 蓮 (E009): joins 新設 as kobayashi@example.com", "山田 太郎 (E001): no longer manages 東日本")
		c.terraform(exitSuccess, "plan", "-detailed-exitcode", "-refresh=false")
	})
}

func TestTheFirstApplyOfADirectoryKeepsWhatItHasDone(t *testing.T) {
	c := newCompany(startTestRun(t, sandbox.Options{}), withoutSSO)
	c.addStaffRow("E009", "小林 蓮", "kobayashi", "総務部", "2015-04-01")
	c.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusBadRequest, Times: sandbox.EveryCall})
	c.applyExpectingError(c.hclWithStaffFile()).AssertContains("Cannot create 小林 蓮 (E009)")
	assertEqual(c.testRun, "resources in state", len(c.resourcesInState()), 0)

	c.staffRowOf("ito").status = "退職"
	c.mustApply(c.hclWithStaffFile()).AssertContains("Warning: The directory is not fully applied")
	c.assertIncludesJSON(c.resourcesInState()[directoryAddress], `{"user_ids": {"E009": null}}`)
	c.server.ClearFaults()
	c.staffRowOf("ito").status = "在籍"
	c.applyStaffAndAssertWriteCount(2).assertAccounts("ito", "open 伊藤愛 技術本部/基盤")
}

func TestASavedPlanOfADirectoryDoesWhatItShowedAndNoMore(t *testing.T) {
	withAppliedCompany(t, func(c *company) {
		c.addStaffRow("E009", "小林 蓮", "kobayashi", "総務部", "2015-04-01")
		c.applyStaffAndAssertWriteCount(1)
		c.removeStaffRow("kobayashi")
		c.staffRowOf("sato").team = "新設"
		c.savePlan(c.hclWithStaffFile()).AssertContains("without ever logging in")

		c.markLoggedIn("kobayashi")
		c.addTeamWithoutKey("新設", "商事")
		c.patchAsAdmin(memberPath("ito"), `{"userName": {"lastName": "伊東", "firstName": "愛"}}`)
		c.patchAsAdmin(memberPath("sato"), fmt.Sprintf(`{"organizations": [{"domainId": %d, "primary": true, "levelId": "<level:L2>", "orgUnits": [
			{"orgUnitId": %q, "primary": true, "visible": false}, {"orgUnitId": %q, "primary": false}]}]}`, sandbox.DomainID, c.teamIDs["東日本"], c.teamIDs["製品"]))
		c.terraform(exitError, "apply", "saved").AssertContains("they may have logged in since the plan was made")
		c.assertAccounts("kobayashi", "open 小林蓮 総務部", "ito", "open 伊東愛 技術本部/基盤", "sato", "open 佐藤花子 新設 ＋技術本部/製品")
		c.assertIncludesJSON(c.getFromServer(memberPath("sato")), `{"organizations": [{"levelName": "主任", "orgUnits": [{"visible": true}, {"visible": false}]}]}`)
		assertEqual(c.testRun, "teams", len(c.teamPathsByID()), sandboxTeamCount+companyTeamCount+1)
		c.applyStaffAndAssertWriteCount(2).assertChanges("伊藤 愛 (E006): last name 伊東 → 伊藤", "小林 蓮 (E009): has left, and is suspended")

		c.staffRowOf("sato").phone = "090-1111-0005"
		c.savePlan(c.hclWithStaffFile())
		c.staffRowOf("sato").phone = "090-1111-0006"
		c.writeConfig(c.hclWithStaffFile())
		c.assertableText(c.startTerraform("apply", "saved").waitForOutput()).AssertContains("inconsistent final plan")
		c.assertNoWrites()
	})
}

func (c *runningCommand) waitForOutput() string {
	c.waitForExitCode()
	return c.output.String()
}

func TestADirectoryPlansForAnotherDayAndDoesNotApplyIt(t *testing.T) {
	c := newCompany(startTestRun(t, sandbox.Options{}), withoutSSO).applyStaffAndAssertWriteCount(0)
	c.staffRowOf("ito").leftDate, c.directoryArguments["as_of"] = c.dateInDays(10), fmt.Sprintf("%q", c.dateInDays(11))
	c.savePlan(c.hclWithStaffFile()).AssertContains("伊藤 愛 (E006): has left, and is suspended")
	c.assertApplyRefused(c.hclWithStaffFile(), "A plan for another day cannot be applied")
	c.advanceDays(11)
	c.applyStaffAndAssertWriteCount(1)
}

func TestADirectoryTrustsNoListing(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 3}, func(r *testRun) {
		c := newCompany(r, withoutSSO).applyStaffAndAssertWriteCount(0)
		for _, operation := range []string{"GET /users", "GET /orgunits"} {
			c.server.Inject(sandbox.Fault{Operation: operation, ShiftPageBy: 2}) // A later page skips two entries.
			c.assertEmptyPlan()
			c.server.Inject(sandbox.Fault{Operation: operation, SkipCalls: 1, Status: http.StatusForbidden, Times: sandbox.EveryCall})
			c.planExpectingError(c.hclWithStaffFile()).AssertContains("Cannot read the directory")
			c.server.ClearFaults()
		}
	})
}

func TestAPlanRightAfterADirectorysApplyWaitsForReadsThatLag(t *testing.T) {
	c := newCompany(startTestRun(t, sandbox.Options{}), withoutSSO).applyStaffAndAssertWriteCount(0)
	c.addStaffRow("E009", "小林 蓮", "kobayashi", "新設", "2015-04-01")
	c.staffRowOf("sato").team = "新設"
	for _, operation := range []string{"POST /orgunits", "POST /users", "PATCH /users/{id}"} {
		c.server.Inject(sandbox.Fault{Operation: operation, SendsRealReply: true, Lag: 3 * time.Second}) // The write succeeds, but reads show it late.
	}
	c.applyAndAssertEmptyPlan(c.hclWithStaffFile())
}

func TestADirectoryDoesNotOpenASuspendedMemberToEditThem(t *testing.T) {
	behaviour := sandbox.Awkward()
	behaviour.SuspendedRefusesPatch, behaviour.HidesDeletedFromList = true, true
	c := newCompany(startTestRun(t, sandbox.Options{Behaviour: behaviour}), withoutSSO)
	c.staffRowOf("yamada").status = "休職"
	c.applyStaffAndAssertWriteCount(1)
	c.callAsAdmin(http.MethodPost, memberPath("sato")+"/suspend", noBody)
	c.staffRowOf("sato").team, c.staffRowOf("yamada").status = "総務部", "退職"
	c.mustApply(c.hclWithStaffFile()).AssertContains("LINE WORKS refused some changes", "佐藤 花子 (E002)")
	c.assertAccounts("yamada", "suspended 山田太郎 on leave 営業本部/東日本:部長", "sato", "suspended 佐藤花子 営業本部/東日本")
	c.applyStaffAndAssertWriteCount(0).assertLastOutputContains("Suspended members are not brought into line")
	c.callAsAdmin(http.MethodPost, memberPath("sato")+"/unsuspend", noBody)
	c.directoryArguments["delete_leavers_after_days"] = "1"
	c.advanceDays(1)
	c.applyStaffAndAssertWriteCount(2).assertAccounts("sato", "open 佐藤花子 総務部", "yamada", "deleted 山田太郎")

	// This sandbox hides deleted accounts from every read, so the directory must restore one that it cannot see.
	c.staffRowOf("yamada").status = "在籍"
	c.applyAndAssertEmptyPlan(c.hclWithStaffFile())
	c.assertAccounts("yamada", "open 山田太郎 営業本部/東日本:部長")
}

func TestADirectoryDoesNotRepeatARefusedDeletion(t *testing.T) {
	c := newCompany(startTestRun(t, sandbox.Options{}), withoutSSO)
	c.staffRowOf("ito").status, c.directoryArguments["delete_leavers_after_days"] = "退職", "1"
	c.applyStaffAndAssertWriteCount(1).advanceDays(1)
	c.server.Inject(sandbox.Fault{Operation: "DELETE /users/{id}", Status: http.StatusBadRequest, Times: sandbox.EveryCall})
	c.applyStaffAndAssertWriteCount(0).assertLastOutputContains("LINE WORKS refused some changes", "Cannot delete 伊藤 愛 (E006)")
	c.applyStaffAndAssertWriteCount(0).assertLastOutputContains("Leavers whom LINE WORKS refused to delete").assertNoWrites()
}
