package acceptance

import (
	"fmt"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestADirectoryLivesThroughAYear(t *testing.T) {
	underEveryTenant(t, liveAYear)
}

func TestADirectoryLivesThroughAYearThoughOneRequestInFiveFails(t *testing.T) {
	t.Parallel()
	for seed := range uint64(*chaosSeeds) {
		t.Run(fmt.Sprint("seed ", seed+1), func(t *testing.T) {
			sso := seed%2 == 1
			r := start(t, sandbox.Options{
				Behaviour: []sandbox.Behaviour{sandbox.Awkward(), sandbox.Forgiving()}[seed%2], SSO: sso, Administrator: true, RateWindow: 2 * time.Second,
				Chaos: sandbox.Chaos{Seed: seed + 1, Rate: 0.2, HangFor: time.Second},
			})
			c := newCompany(r, sso)
			c.isUnreliable = true
			liveAYear(c, sso)
		})
	}
}

func liveAYear(c *company, sso bool) {
	c.theFirstDay(sso)
	c.peopleJoinAndChange(sso)
	c.peopleLeaveAndReturn()
	c.april()
	c.brokenFiles()

	c.terraform(0, "state", "rm", directoryAddress)
	c.sync(0).showed()
	equal(c.run, "data of teams and groups that was erased", len(c.server.ErasedData()), 0)
	if !sso {
		equal(c.run, "invitations", len(c.server.Invitations()), 3)
	}
}

// theFirstDay starts from a tenant that has drifted from HR's file, and holds things that the file knows nothing of.
func (c *company) theFirstDay(sso bool) {
	c.addAccount(staffRow{number: "X1", name: "会議室 一", login: "room", team: "総務部", hired: "2015-04-01"}, sso)
	c.addAccount(staffRow{number: "E000", name: "古川 進", login: "furukawa", team: "総務部", position: "部長", hired: "2010-04-01"}, sso)
	c.edit(memberPath("sato"), fmt.Sprintf(`{"cellPhone": "080-9999-0000", "organizations": [{"domainId": %d, "primary": true, "orgUnits": [
		{"orgUnitId": %q, "primary": true}, {"orgUnitId": %q, "primary": false}]}]}`, sandbox.DomainID, c.teamIDs["東日本"], c.teamIDs["総務部"]))
	c.rows = append(c.rows, &staffRow{number: "E000", name: "古川 進", login: "furukawa", team: "総務部", hired: "2010-04-01", left: "2020-03-31", status: "退職"})
	c.row("tanaka").name = "田中健"
	c.row("ito").team = "技術本部/製品"
	c.row("yamada").phone = "090-1111-0002"
	room := c.get(memberPath("room"))

	c.sync(4).showed(
		"山田 太郎 (E001): mobile phone changed",
		"伊藤 愛 (E006): team 基盤 → 製品",
		"古川 進 (E000): no longer manages 総務部; has left, and is suspended",
	).warned("This plan suspends members", "This plan leaves teams without a manager", "2 in all: admin@example.com, room@example.com")
	c.has("sato", "open 佐藤花子 営業本部/東日本 ＋総務部", "ito", "open 伊藤愛 技術本部/製品", "furukawa", "suspended 古川進 総務部:部長", "yamada", "open 山田太郎 営業本部/東日本:部長*")
	c.holds(c.get(memberPath("sato")), `{"cellPhone": "080-9999-0000"}`)
	equal(c.run, "what changed in an account without a row", differingKeys(room, c.get(memberPath("room"))), []string{})
	c.holds(c.state()[directoryAddress], fmt.Sprintf(`{"unmatched_members": ["admin@example.com", "room@example.com"], "user_ids": {"E006": "<user:ito>"}, "org_unit_ids": {"製品": %q}}`, c.teamIDs["製品"]))
	c.arguments["ignore_members"], c.arguments["unmatched"] = `["admin@*", "ROOM@example.com"]`, `"fail"`
}

func (c *company) peopleJoinAndChange(sso bool) {
	c.hire("E009", "小林 蓮", "kobayashi", "技術本部/基盤", c.day(0))
	c.hire("E010", "加藤 凛", "kato", "技術本部/研究", c.day(20))
	c.hire("E011", "吉田 陸", "yoshida", "総務部", c.day(20))
	c.row("takahashi").status = "育休"
	c.sync(5).showed(
		"Team 研究: created under 技術本部",
		"高橋 美咲 (E004): goes on leave",
		"小林 蓮 (E009): joins 基盤 as kobayashi@example.com",
		"加藤 凛 (E010): joins 研究 as kato@example.com; waits until "+c.day(20),
		"吉田 陸 (E011): joins 総務部 as yoshida@example.com; waits until "+c.day(20),
	).warned("This plan invites new members")
	c.has("kobayashi", "open 小林蓮 技術本部/基盤", "kato", "waiting 加藤凛 技術本部/研究", "takahashi", "open 高橋美咲 on leave 営業本部/西日本")
	if c.logIn("kobayashi"); sso {
		c.holds(c.get(memberPath("kato")), `{"userExternalKey": "E010"}`)
		c.holds(c.get(memberPath("ito")), `{"userExternalKey": "sso-ito"}`)
	}

	c.wait(5)
	sato := c.idOf("sato")
	c.row("kato").hired = c.day(0)
	c.dropRow("yoshida")
	c.row("takahashi").status = "在籍"
	c.row("yamada").phone = ""
	c.row("watanabe").hired = c.day(30)
	married := c.row("sato")
	married.name, married.login = "松本 花子", "matsumoto"
	c.sync(6).showed(
		"山田 太郎 (E001): mobile phone cleared",
		"松本 花子 (E002): login sato@example.com → matsumoto@example.com; last name 佐藤 → 松本; private address changed",
		"高橋 美咲 (E004): returns from leave",
		"渡辺 翔 (E007): hire date 2015-04-01 → "+c.day(30),
		"加藤 凛 (E010): hire date "+c.day(15)+" → "+c.day(0)+"; no longer waits until "+c.day(15),
		"吉田 陸 (E011): has left without ever logging in, and is deleted",
	).warned("This plan changes logins", "This plan deletes members", "they are not made to wait")
	c.has("kato", "open 加藤凛 技術本部/研究", "yoshida", "deleted 吉田陸", "takahashi", "open 高橋美咲 営業本部/西日本", "watanabe", "open 渡辺翔 技術本部/製品")
	equal(c.run, "the account after a marriage", c.idOf("matsumoto"), sato)
	c.logIn("kato")
}

func (c *company) peopleLeaveAndReturn() {
	tanaka, nakamura := c.idOf("tanaka"), c.idOf("nakamura")
	c.arguments["delete_leavers_after_days"] = "90"
	c.row("tanaka").left = c.day(0)
	c.sync(0)

	c.wait(1)
	c.dropRow("nakamura")
	c.sync(2).showed("田中 健 (E005): has left, and is suspended", "中村 結衣 (E008): has left, and is suspended")

	// The count for the leaver of the first day has started then, and not on the date in the file.
	c.wait(83)
	c.sync(0).has("furukawa", "suspended 古川進 総務部:部長")
	c.wait(1)
	returning := c.row("tanaka")
	returning.number, returning.hired, returning.left = "E012", c.day(10), ""
	c.sync(1).showed("田中 健 (E012): returns on "+c.day(10)+", and stays closed until then", "古川 進 (E000): deleted")

	c.wait(10)
	c.sync(3).showed(
		"田中 健 (E012): returns, and their account is reopened; employee number E005 → E012; hire date 2015-04-01 → "+c.day(0),
		"中村 結衣 (E008): deleted",
	).warned("This plan reopens accounts").has("tanaka", "open 田中健 技術本部/基盤", "nakamura", "deleted 中村結衣")

	c.wait(3)
	c.hire("E008", "中村 結衣", "nakamura", "技術本部/基盤", "2015-04-01")
	c.sync(3).showed("中村 結衣 (E008): returns, and their deleted account is restored; team 総務部 → 基盤").has("nakamura", "open 中村結衣 技術本部/基盤")
	equal(c.run, "the accounts of those who returned", []string{c.idOf("tanaka"), c.idOf("nakamura")}, []string{tanaka, nakamura})
}

// april renames a division, swaps the names of two teams, merges two, and splits one.
func (c *company) april() {
	c.wait(30)
	for login, team := range map[string]string{
		"yamada": "営業本部/西日本", "matsumoto": "営業本部/西日本", "suzuki": "営業本部/東日本", "takahashi": "営業本部/東日本",
		"tanaka": "開発本部/基盤", "kobayashi": "開発本部/基盤", "nakamura": "開発本部/運用", "ito": "開発本部/製品", "watanabe": "開発本部/製品", "kato": "開発本部/製品",
	} {
		c.row(login).team = team
	}
	c.row("ito").position, c.row("ito").further = "部長", "開発本部/運用"
	c.arguments["manager_positions"] = `["部長"]`
	if !c.isUnreliable {
		c.savePlan(c.hcl()).Says("Teams that seem to have been renamed", `"商事/技術本部" = "商事/開発本部"`)
	}
	c.arguments["renamed_teams"] = `{ "商事/技術本部" = "商事/開発本部", "東日本" = "西日本", "西日本" = "東日本" }`
	c.sync(7).showed(
		"Team 開発本部: renamed from 技術本部",
		"Team 西日本: renamed from 東日本",
		"Team 東日本: renamed from 西日本",
		"Team 運用: created under 開発本部",
		"伊藤 愛 (E006): position (none) → 部長; further post in 運用; manages 製品",
		"加藤 凛 (E010): team 研究 → 製品",
		"中村 結衣 (E008): team 基盤 → 運用",
	)
	c.has("yamada", "open 山田太郎 営業本部/西日本:部長*", "ito", "open 伊藤愛 開発本部/製品:部長* ＋開発本部/運用", "kato", "open 加藤凛 開発本部/製品", "matsumoto", "open 松本花子 営業本部/西日本 ＋総務部")
	paths := c.paths()
	equal(c.run, "the teams that were renamed", []string{paths[c.teamIDs["東日本"]], paths[c.teamIDs["基盤"]]}, []string{"商事/営業本部/西日本", "商事/開発本部/基盤"})
	equal(c.run, "teams", len(paths), 4+8+2)

	c.edit(memberPath("ito"), `{"userName": {"lastName": "伊東", "firstName": "愛"}, "location": "本社"}`)
	c.row("ito").further = ""
	c.sync(1).showed("伊藤 愛 (E006): last name 伊東 → 伊藤; leaves the post in 運用").holds(c.get(memberPath("ito")), `{"location": "本社"}`)
}

func (c *company) brokenFiles() {
	good := c.rows
	broken := func(change func(), phrases ...string) {
		c.Helper()
		c.rows = nil
		for _, row := range good {
			c.rows = append(c.rows, new(*row))
		}
		change()
		c.refuses(c.hcl(), phrases...)
		c.rows = good
	}
	c.set("max_deletions", "3")
	broken(func() { c.rows = c.rows[:2] }, "max_deletions: the limit is 3, and the directory suspends, deletes or reopens 8 members")
	c.arguments["max_mass_changes"] = "3"
	broken(func() {
		for i := range 4 {
			c.rows[i].name = good[i+1].name
		}
		c.rows[3].name = "田中 健"
	}, "changes the name or login of 4 members", "slipped by a row")
	broken(func() {
		c.rows[0].login, c.rows[1].login = c.rows[1].login, c.rows[0].login
		c.row("suzuki").position = "社長"
		c.row("ito").name = "伊藤 愛$"
		c.hire("E020", "新井花", "arai", "総務部", "2015-04-01")
	}, "row 2: 山田 太郎 (E001) is matched to two accounts", "row 3: 松本 花子 (E002) is matched to two accounts", `row 4: there is no position "社長"`,
		"row 7: 伊藤 愛$ (E006): name.first_name", `the name "新井花" does not show where the family name ends`)
	broken(func() { c.rows[0].hired, c.row("suzuki").position, c.rows[1].number = "2019/4/31", "社長", "" },
		`row 2, column G "入社日", value "2019/4/31"`, `row 4: there is no position "社長"`, "row 3, column A")
	c.refuses(c.hclFor("社員番号,氏名\r\n"), "Cannot use")
}
