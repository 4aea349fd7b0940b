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

// hireMany adds rows for new people in new teams.
func (c *company) hireMany(count int) {
	for i := range count {
		c.hire(fmt.Sprint("N", i), "新井 "+string([]rune("一二三四五六七八九十百千万億兆京垓")[i%17])+strings.Repeat("子", i/17+1), fmt.Sprint("new", i), fmt.Sprint("新設", i%3), "2015-04-01")
	}
}

func TestADirectoryCreatesNothingTwiceAfterAnInterruptOrAKill(t *testing.T) {
	t.Parallel()
	for name, signal := range map[string]os.Signal{"interrupt": os.Interrupt, "kill": os.Kill} {
		for _, isFirst := range []bool{true, false} {
			t.Run(fmt.Sprint(name, ", first apply ", isFirst), func(t *testing.T) {
				const count = 12
				c := newCompany(start(t, sandbox.Options{Behaviour: sandbox.Awkward(), Latency: 50 * time.Millisecond}), false)
				if c.useBinary(); !isFirst {
					c.sync(0)
				}
				c.hireMany(count)
				c.row("ito").status = "退職"
				c.configure(c.hcl())
				// The second team's reply never comes, so that the signal arrives halfway.
				c.server.Inject(sandbox.Fault{Operation: "POST /orgunits", Skip: 1, AfterEffect: true, Hang: true})
				apply := c.begin("apply", "-auto-approve", "-lock=false")
				c.until(func() bool { return c.count("POST /orgunits") == 2 && c.count("POST /users") == count/3 })
				c.must(apply.Process.Signal(signal))
				if apply.end(); signal == os.Interrupt {
					c.output(apply.printed.String()).Says("The directory is not fully applied", "steps were not tried")
					equal(c.run, "resources in state", len(c.state()), 1)
				}

				c.applyOnly(c.hcl())
				c.plansEmpty()
				equal(c.run, "invitations and teams", []int{len(c.server.Invitations()), len(c.paths())}, []int{count, 4 + 8 + 3})
				if c.has("ito", "suspended 伊藤愛 技術本部/基盤"); signal == os.Interrupt {
					c.row("ito").status = "在籍"
					c.sync(1).has("ito", "open 伊藤愛 技術本部/基盤")
				}
			})
		}
	}
}

func TestAFailedStepOfADirectoryStopsOnlyThoseThatNeedIt(t *testing.T) {
	withCompany(t, func(c *company) {
		c.hire("E009", "小林 蓮", "kobayashi", "新設", "2015-04-01")
		c.row("sato").team, c.row("ito").phone, c.row("yamada").status = "新設", "090-1111-0009", "退職"
		c.server.Inject(sandbox.Fault{Operation: "POST /orgunits", Status: http.StatusBadRequest, Times: -1})
		c.server.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", Status: http.StatusBadRequest})
		c.applyFails(c.hcl()).Says("row 2: Cannot update 山田 太郎 (E001)", "Cannot create team 新設", "2 steps were not tried", "小林 蓮 (E009)")
		c.has("yamada", "suspended 山田太郎 営業本部/東日本:部長*").holds(c.get(memberPath("ito")), `{"cellPhone": "090-1111-0009"}`)

		c.server.ClearFaults()
		c.terraform(2, "plan", "-detailed-exitcode", "-refresh=false")
		c.sync(4).showed("Team 新設: created under 商事", "佐藤 花子 (E002): team 東日本 → 新設", "小林 蓮 (E009): joins 新設 as kobayashi@example.com", "山田 太郎 (E001): no longer manages 東日本")
		c.terraform(0, "plan", "-detailed-exitcode", "-refresh=false")
	})
}

func TestTheFirstApplyOfADirectoryKeepsWhatItHasDone(t *testing.T) {
	c := newCompany(start(t, sandbox.Options{}), false)
	c.hire("E009", "小林 蓮", "kobayashi", "総務部", "2015-04-01")
	c.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusBadRequest, Times: -1})
	c.applyFails(c.hcl()).Says("Cannot create 小林 蓮 (E009)")
	equal(c.run, "resources in state", len(c.state()), 0)

	c.row("ito").status = "退職"
	c.applyOnly(c.hcl()).Says("Warning: The directory is not fully applied")
	c.holds(c.state()[directoryAddress], `{"user_ids": {"E009": null}}`)
	c.server.ClearFaults()
	c.row("ito").status = "在籍"
	c.sync(2).has("ito", "open 伊藤愛 技術本部/基盤")
}

func TestASavedPlanOfADirectoryDoesWhatItShowedAndNoMore(t *testing.T) {
	withCompany(t, func(c *company) {
		c.hire("E009", "小林 蓮", "kobayashi", "総務部", "2015-04-01")
		c.sync(1)
		c.dropRow("kobayashi")
		c.row("sato").team = "新設"
		c.savePlan(c.hcl()).Says("without ever logging in")

		c.logIn("kobayashi")
		c.addTeam("新設", "商事")
		c.edit(memberPath("ito"), `{"userName": {"lastName": "伊東", "firstName": "愛"}}`)
		c.edit(memberPath("sato"), fmt.Sprintf(`{"organizations": [{"domainId": %d, "primary": true, "levelId": "<level:L2>", "orgUnits": [
			{"orgUnitId": %q, "primary": true, "visible": false}, {"orgUnitId": %q, "primary": false}]}]}`, sandbox.DomainID, c.teamIDs["東日本"], c.teamIDs["製品"]))
		c.terraform(1, "apply", "saved").Says("they may have logged in since the plan was made")
		c.has("kobayashi", "open 小林蓮 総務部", "ito", "open 伊東愛 技術本部/基盤", "sato", "open 佐藤花子 新設 ＋技術本部/製品")
		c.holds(c.get(memberPath("sato")), `{"organizations": [{"levelName": "主任", "orgUnits": [{"visible": true}, {"visible": false}]}]}`)
		equal(c.run, "teams", len(c.paths()), 4+8+1)
		c.sync(2).showed("伊藤 愛 (E006): last name 伊東 → 伊藤", "小林 蓮 (E009): has left, and is suspended")

		c.row("sato").phone = "090-1111-0005"
		c.savePlan(c.hcl())
		c.row("sato").phone = "090-1111-0006"
		c.configure(c.hcl())
		c.output(c.begin("apply", "saved").wait()).Says("inconsistent final plan")
		c.wrote()
	})
}

func (c *running) wait() string {
	c.end()
	return c.printed.String()
}

func TestADirectoryPlansForAnotherDayAndDoesNotApplyIt(t *testing.T) {
	c := newCompany(start(t, sandbox.Options{}), false).sync(0)
	c.row("ito").left, c.arguments["as_of"] = c.day(10), fmt.Sprintf("%q", c.day(11))
	c.savePlan(c.hcl()).Says("伊藤 愛 (E006): has left, and is suspended")
	c.refuses(c.hcl(), "A plan for another day cannot be applied")
	c.wait(11)
	c.sync(1)
}

func TestADirectoryTrustsNoListing(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 3}, func(r *run) {
		c := newCompany(r, false).sync(0)
		for _, operation := range []string{"GET /users", "GET /orgunits"} {
			c.server.Inject(sandbox.Fault{Operation: operation, Shift: 2})
			c.plansEmpty()
			c.server.Inject(sandbox.Fault{Operation: operation, Skip: 1, Status: http.StatusForbidden, Times: -1})
			c.planFails(c.hcl()).Says("Cannot read the directory")
			c.server.ClearFaults()
		}
	})
}

func TestAPlanRightAfterADirectorysApplyWaitsForReadsThatLag(t *testing.T) {
	c := newCompany(start(t, sandbox.Options{}), false).sync(0)
	c.hire("E009", "小林 蓮", "kobayashi", "新設", "2015-04-01")
	c.row("sato").team = "新設"
	for _, operation := range []string{"POST /orgunits", "POST /users", "PATCH /users/{id}"} {
		c.server.Inject(sandbox.Fault{Operation: operation, Answers: true, Lag: 3 * time.Second})
	}
	c.apply(c.hcl())
}

func TestADirectoryDoesNotOpenASuspendedMemberToEditThem(t *testing.T) {
	behaviour := sandbox.Awkward()
	behaviour.SuspendedRefusesPatch, behaviour.HidesDeletedFromList = true, true
	c := newCompany(start(t, sandbox.Options{Behaviour: behaviour}), false)
	c.row("yamada").status = "休職"
	c.sync(1)
	c.console(http.MethodPost, memberPath("sato")+"/suspend", "")
	c.row("sato").team, c.row("yamada").status = "総務部", "退職"
	c.applyOnly(c.hcl()).Says("LINE WORKS refused some changes", "佐藤 花子 (E002)")
	c.has("yamada", "suspended 山田太郎 on leave 営業本部/東日本:部長", "sato", "suspended 佐藤花子 営業本部/東日本")
	c.sync(0).warned("Suspended members are not brought into line")
	c.console(http.MethodPost, memberPath("sato")+"/unsuspend", "")
	c.arguments["delete_leavers_after_days"] = "1"
	c.wait(1)
	c.sync(2).has("sato", "open 佐藤花子 総務部", "yamada", "deleted 山田太郎")

	// No read shows the deleted account.
	c.row("yamada").status = "在籍"
	c.apply(c.hcl())
	c.has("yamada", "open 山田太郎 営業本部/東日本:部長")
}

func TestADirectoryDoesNotRepeatARefusedDeletion(t *testing.T) {
	c := newCompany(start(t, sandbox.Options{}), false)
	c.row("ito").status, c.arguments["delete_leavers_after_days"] = "退職", "1"
	c.sync(1).wait(1)
	c.server.Inject(sandbox.Fault{Operation: "DELETE /users/{id}", Status: http.StatusBadRequest, Times: -1})
	c.sync(0).warned("LINE WORKS refused some changes", "Cannot delete 伊藤 愛 (E006)")
	c.sync(0).warned("Leavers whom LINE WORKS refused to delete").wrote()
}
