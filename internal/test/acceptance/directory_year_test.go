package acceptance

import (
	"fmt"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:ito> stands for the ID of that object in the sandbox. A company is a sandbox tenant with HR's staff file for it.
// Where the API's documentation leaves a behaviour open, the forgiving sandbox is the easiest on a client and the awkward one the hardest.
// assertAccounts takes pairs of a login and "status name team:position". A * marks a manager, and a ＋ an additional membership.

func TestADirectoryLivesThroughAYear(t *testing.T) {
	withCompanyInEverySandbox(t, simulateYear)
}

func TestADirectoryLivesThroughAYearThoughOneRequestInFiveFails(t *testing.T) {
	t.Parallel()
	for seed := range uint64(*chaosSeeds) {
		t.Run(fmt.Sprint("seed ", seed+1), func(t *testing.T) {
			sso := seed%2 == 1
			r := startTestRun(t, sandbox.Options{
				Behaviour: []sandbox.Behaviour{sandbox.Awkward(), sandbox.Forgiving()}[seed%2], SSO: sso, WithSuperAdministrator: true, RateWindow: 2 * time.Second,
				Chaos: sandbox.Chaos{Seed: seed + 1, Rate: 0.2, HangFor: time.Second},
			})
			c := newCompany(r, sso)
			c.hasRandomFaults = true
			simulateYear(c, sso)
		})
	}
}

func simulateYear(c *company, sso bool) {
	c.simulateFirstDay(sso)
	c.simulateJoinersAndChanges(sso)
	c.simulateLeaversAndRehires()
	c.simulateAprilReorganisation()
	c.assertBrokenFilesAreRefused()

	c.terraform(exitSuccess, "state", "rm", directoryAddress)
	c.applyStaffAndAssertWriteCount(0).assertChanges()
	assertEqual(c.testRun, "data of teams and groups that was erased", len(c.server.ErasedData()), 0)
	if !sso {
		assertEqual(c.testRun, "invitations", len(c.server.Invitations()), 3)
	}
}

// simulateFirstDay makes the first apply, on a tenant that has drifted from the staff file and has accounts and values that the file does not mention.
func (c *company) simulateFirstDay(sso bool) {
	c.addAccount(staffRow{employeeNumber: "X1", name: "会議室 一", login: "room", team: "総務部", hiredDate: "2015-04-01"}, sso)
	c.addAccount(staffRow{employeeNumber: "E000", name: "古川 進", login: "furukawa", team: "総務部", position: "部長", hiredDate: "2010-04-01"}, sso)
	c.patchAsAdmin(memberPath("sato"), fmt.Sprintf(`{"cellPhone": "080-9999-0000", "organizations": [{"domainId": %d, "primary": true, "orgUnits": [
		{"orgUnitId": %q, "primary": true}, {"orgUnitId": %q, "primary": false}]}]}`, sandbox.DomainID, c.teamIDs["東日本"], c.teamIDs["総務部"]))
	c.staffRows = append(c.staffRows, &staffRow{employeeNumber: "E000", name: "古川 進", login: "furukawa",
		team: "総務部", hiredDate: "2010-04-01", leftDate: "2020-03-31", status: "退職"})
	c.staffRowOf("tanaka").name = "田中健"
	c.staffRowOf("ito").team = "技術本部/製品"
	c.staffRowOf("yamada").phone = "090-1111-0002"
	meetingRoomAccount := c.getFromServer(memberPath("room"))

	c.applyStaffAndAssertWriteCount(4).assertChanges(
		"山田 太郎 (E001): mobile phone changed",
		"伊藤 愛 (E006): team 基盤 → 製品",
		"古川 進 (E000): no longer manages 総務部; has left, and is suspended",
	).assertLastOutputContains("This plan suspends members", "This plan leaves teams without a manager", "2 in all: admin@example.com, room@example.com")
	c.assertAccounts("sato", "open 佐藤花子 営業本部/東日本 ＋総務部", "ito", "open 伊藤愛 技術本部/製品", "furukawa", "suspended 古川進 総務部:部長", "yamada", "open 山田太郎 営業本部/東日本:部長*")
	c.assertIncludesJSON(c.getFromServer(memberPath("sato")), `{"cellPhone": "080-9999-0000"}`)
	assertEqual(c.testRun, "what changed in an account without a row", differingKeys(meetingRoomAccount, c.getFromServer(memberPath("room"))), []string{})
	c.assertIncludesJSON(c.resourcesInState()[directoryAddress],
		fmt.Sprintf(`{"unmatched_members": ["admin@example.com", "room@example.com"], "user_ids": {"E006": "<user:ito>"}, "org_unit_ids": {"製品": %q}}`, c.teamIDs["製品"]))
	c.directoryArguments["ignore_members"], c.directoryArguments["unmatched"] = `["admin@*", "ROOM@example.com"]`, `"fail"`
}

func (c *company) simulateJoinersAndChanges(sso bool) {
	c.addStaffRow("E009", "小林 蓮", "kobayashi", "技術本部/基盤", c.dateInDays(0))
	c.addStaffRow("E010", "加藤 凛", "kato", "技術本部/研究", c.dateInDays(20))
	c.addStaffRow("E011", "吉田 陸", "yoshida", "総務部", c.dateInDays(20))
	c.staffRowOf("takahashi").status = "育休"
	c.applyStaffAndAssertWriteCount(5).assertChanges(
		"Team 研究: created under 技術本部",
		"高橋 美咲 (E004): goes on leave",
		"小林 蓮 (E009): joins 基盤 as kobayashi@example.com",
		"加藤 凛 (E010): joins 研究 as kato@example.com; waits until "+c.dateInDays(20),
		"吉田 陸 (E011): joins 総務部 as yoshida@example.com; waits until "+c.dateInDays(20),
	).assertLastOutputContains("This plan invites new members")
	c.assertAccounts("kobayashi", "open 小林蓮 技術本部/基盤", "kato", "waiting 加藤凛 技術本部/研究", "takahashi", "open 高橋美咲 on leave 営業本部/西日本")
	if c.markLoggedIn("kobayashi"); sso {
		c.assertIncludesJSON(c.getFromServer(memberPath("kato")), `{"userExternalKey": "E010"}`)
		c.assertIncludesJSON(c.getFromServer(memberPath("ito")), `{"userExternalKey": "sso-ito"}`)
	}

	c.advanceDays(5)
	satoID := c.userIDOf("sato")
	c.staffRowOf("kato").hiredDate = c.dateInDays(0)
	c.removeStaffRow("yoshida")
	c.staffRowOf("takahashi").status = "在籍"
	c.staffRowOf("yamada").phone = ""
	c.staffRowOf("watanabe").hiredDate = c.dateInDays(30)
	married := c.staffRowOf("sato")
	married.name, married.login = "松本 花子", "matsumoto"
	c.applyStaffAndAssertWriteCount(6).assertChanges(
		"山田 太郎 (E001): mobile phone cleared",
		"松本 花子 (E002): login sato@example.com → matsumoto@example.com; last name 佐藤 → 松本; private address changed",
		"高橋 美咲 (E004): returns from leave",
		"渡辺 翔 (E007): hire date 2015-04-01 → "+c.dateInDays(30),
		"加藤 凛 (E010): hire date "+c.dateInDays(15)+" → "+c.dateInDays(0)+"; no longer waits until "+c.dateInDays(15),
		"吉田 陸 (E011): has left without ever logging in, and is deleted",
	).assertLastOutputContains("This plan changes logins", "This plan deletes members", "they are not made to wait")
	c.assertAccounts("kato", "open 加藤凛 技術本部/研究", "yoshida", "deleted 吉田陸", "takahashi", "open 高橋美咲 営業本部/西日本", "watanabe", "open 渡辺翔 技術本部/製品")
	assertEqual(c.testRun, "the account after a marriage", c.userIDOf("matsumoto"), satoID)
	c.markLoggedIn("kato")
}

func (c *company) simulateLeaversAndRehires() {
	tanakaID, nakamuraID := c.userIDOf("tanaka"), c.userIDOf("nakamura")
	c.directoryArguments["delete_leavers_after_days"] = "90"
	c.staffRowOf("tanaka").leftDate = c.dateInDays(0)
	c.applyStaffAndAssertWriteCount(0)

	c.advanceDays(1)
	c.removeStaffRow("nakamura")
	c.applyStaffAndAssertWriteCount(2).assertChanges("田中 健 (E005): has left, and is suspended", "中村 結衣 (E008): has left, and is suspended")

	// For furukawa, the 90 days until deletion count from the suspension on the first day, and not from the leaving date in the file.
	c.advanceDays(83)
	c.applyStaffAndAssertWriteCount(0).assertAccounts("furukawa", "suspended 古川進 総務部:部長")
	c.advanceDays(1)
	returning := c.staffRowOf("tanaka")
	returning.employeeNumber, returning.hiredDate, returning.leftDate = "E012", c.dateInDays(10), ""
	c.applyStaffAndAssertWriteCount(1).assertChanges("田中 健 (E012): returns on "+c.dateInDays(10)+", and stays closed until then", "古川 進 (E000): deleted")

	c.advanceDays(10)
	c.applyStaffAndAssertWriteCount(3).assertChanges(
		"田中 健 (E012): returns, and their account is reopened; employee number E005 → E012; hire date 2015-04-01 → "+c.dateInDays(0),
		"中村 結衣 (E008): deleted",
	).assertLastOutputContains("This plan reopens accounts").assertAccounts("tanaka", "open 田中健 技術本部/基盤", "nakamura", "deleted 中村結衣")

	c.advanceDays(3)
	c.addStaffRow("E008", "中村 結衣", "nakamura", "技術本部/基盤", "2015-04-01")
	c.applyStaffAndAssertWriteCount(3).assertChanges("中村 結衣 (E008): returns, and their deleted account is restored; team 総務部 → 基盤").
		assertAccounts("nakamura", "open 中村結衣 技術本部/基盤")
	assertEqual(c.testRun, "the accounts of those who returned", []string{c.userIDOf("tanaka"), c.userIDOf("nakamura")}, []string{tanakaID, nakamuraID})
}

// simulateAprilReorganisation renames a division, swaps the names of two teams, merges two, and splits one.
func (c *company) simulateAprilReorganisation() {
	c.advanceDays(30)
	for login, team := range map[string]string{
		"yamada": "営業本部/西日本", "matsumoto": "営業本部/西日本", "suzuki": "営業本部/東日本", "takahashi": "営業本部/東日本",
		"tanaka": "開発本部/基盤", "kobayashi": "開発本部/基盤", "nakamura": "開発本部/運用", "ito": "開発本部/製品", "watanabe": "開発本部/製品", "kato": "開発本部/製品",
	} {
		c.staffRowOf(login).team = team
	}
	c.staffRowOf("ito").position, c.staffRowOf("ito").additionalTeam = "部長", "開発本部/運用"
	c.directoryArguments["manager_positions"] = `["部長"]`
	if !c.hasRandomFaults {
		c.savePlan(c.hclWithStaffFile()).AssertContains("Teams that seem to have been renamed", `"商事/技術本部" = "商事/開発本部"`)
	}
	c.directoryArguments["renamed_teams"] = `{ "商事/技術本部" = "商事/開発本部", "東日本" = "西日本", "西日本" = "東日本" }`
	c.applyStaffAndAssertWriteCount(7).assertChanges(
		"Team 開発本部: renamed from 技術本部",
		"Team 西日本: renamed from 東日本",
		"Team 東日本: renamed from 西日本",
		"Team 運用: created under 開発本部",
		"伊藤 愛 (E006): position (none) → 部長; further post in 運用; manages 製品",
		"加藤 凛 (E010): team 研究 → 製品",
		"中村 結衣 (E008): team 基盤 → 運用",
	)
	c.assertAccounts("yamada", "open 山田太郎 営業本部/西日本:部長*", "ito", "open 伊藤愛 開発本部/製品:部長* ＋開発本部/運用", "kato", "open 加藤凛 開発本部/製品", "matsumoto", "open 松本花子 営業本部/西日本 ＋総務部")
	paths := c.teamPathsByID()
	assertEqual(c.testRun, "the teams that were renamed", []string{paths[c.teamIDs["東日本"]], paths[c.teamIDs["基盤"]]}, []string{"商事/営業本部/西日本", "商事/開発本部/基盤"})
	assertEqual(c.testRun, "teams", len(paths), sandboxTeamCount+companyTeamCount+2)

	c.patchAsAdmin(memberPath("ito"), `{"userName": {"lastName": "伊東", "firstName": "愛"}, "location": "本社"}`)
	c.staffRowOf("ito").additionalTeam = ""
	c.applyStaffAndAssertWriteCount(1).assertChanges("伊藤 愛 (E006): last name 伊東 → 伊藤; leaves the post in 運用").
		assertIncludesJSON(c.getFromServer(memberPath("ito")), `{"location": "本社"}`)
}

func (c *company) assertBrokenFilesAreRefused() {
	validRows := c.staffRows
	assertRefusedAfter := func(change func(), phrases ...string) {
		c.Helper()
		c.staffRows = nil
		for _, row := range validRows {
			c.staffRows = append(c.staffRows, new(*row))
		}
		change()
		c.assertApplyRefused(c.hclWithStaffFile(), phrases...)
		c.staffRows = validRows
	}
	c.setProviderEnv("max_deletions", "3")
	assertRefusedAfter(func() { c.staffRows = c.staffRows[:2] }, "max_deletions: the limit is 3, and the directory suspends, deletes or reopens 8 members")
	c.directoryArguments["max_mass_changes"] = "3"
	assertRefusedAfter(func() {
		for i := range 4 {
			c.staffRows[i].name = validRows[i+1].name
		}
		c.staffRows[3].name = "田中 健"
	}, "changes the name or login of 4 members", "slipped by a row")
	assertRefusedAfter(func() {
		c.staffRows[0].login, c.staffRows[1].login = c.staffRows[1].login, c.staffRows[0].login
		c.staffRowOf("suzuki").position = "社長"
		c.staffRowOf("ito").name = "伊藤 愛$"
		c.addStaffRow("E020", "新井花", "arai", "総務部", "2015-04-01")
	}, "row 2: 山田 太郎 (E001) is matched to two accounts", "row 3: 松本 花子 (E002) is matched to two accounts", `row 4: there is no position "社長"`,
		"row 7: 伊藤 愛$ (E006): name.first_name", `the name "新井花" does not show where the family name ends`)
	assertRefusedAfter(func() {
		c.staffRows[0].hiredDate, c.staffRowOf("suzuki").position, c.staffRows[1].employeeNumber = "2019/4/31", "社長", ""
	},
		`row 2, column G "入社日", value "2019/4/31"`, `row 4: there is no position "社長"`, "row 3, column A")
	c.assertApplyRefused(c.hclWithStaffCSV("社員番号,氏名\r\n"), "Cannot use")
}
