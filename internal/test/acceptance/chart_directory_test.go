package acceptance

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/tftest"
)

// runChartCommand runs lineworks-tf chart on the saved plan, in an environment without credentials.
func (r *testRun) runChartCommand(args ...string) tftest.Output {
	r.Helper()
	r.must(buildLineworksTF())
	r.writeFile("plan.json", r.terraform(exitSuccess, "show", "-json", "saved").Text)
	cmd := exec.CommandContext(r.Context(), filepath.Join(binaryDir, "lineworks-tf"), append([]string{"chart", "--plan", r.filePath("plan.json")}, args...)...)
	cmd.Env = []string{}
	return tftest.Run(r.T, cmd, exitSuccess)
}

// csvRows returns the lines of a CSV file, without its byte-order mark.
func csvRows(file tftest.Output) []string {
	return strings.Split(strings.TrimSuffix(strings.TrimPrefix(file.Text, "\ufeff"), "\r\n"), "\r\n")
}

// The company is a tenant with a staff file that matches it. "April" is its yearly reorganisation, which the test dates 30 days ahead.
func TestChartOfADirectorysFirstPlanAndItsApril(t *testing.T) {
	c := newCompany(startTestRun(t, sandbox.Options{WithSuperAdministrator: true}), withoutSSO)
	c.staffRowOf("ito").team = "技術本部/製品"
	c.staffRowOf("yamada").phone = "090-1111-0002"
	c.savePlan(c.hclWithStaffFile())
	assertEqual(c.testRun, "the first table", csvRows(c.runChartCommand("--format", "csv")), []string{
		"Change,Type,Who,Key,Team,What,From,To",
		"transfer,member,伊藤 愛,E006,製品,primary team,基盤,製品",
		"value changed,member,山田 太郎,E001,東日本,mobile phone,(not shown),(not shown)",
	})
	c.runChartCommand("--format", "html").AssertContains("商事", "伊藤 愛", "moved from 基盤").AssertLacks("known after apply", "090-1111", "example.net")
	c.applySavedPlan()

	april := c.dateInDays(30)
	c.directoryArguments["as_of"], c.directoryArguments["manager_positions"] = `"`+april+`"`, `["部長"]`
	c.directoryArguments["renamed_teams"] = `{ "営業本部/西日本" = "営業本部/関西" }`
	c.directoryArguments["groups"] = `{ heads = { name = "部長会", administrators = ["E001"], where = { position = ["部長"] } } }`
	c.staffRowOf("suzuki").team, c.staffRowOf("takahashi").team, c.staffRowOf("takahashi").status = "営業本部/関西", "営業本部/関西", "育休"
	c.staffRowOf("tanaka").team, c.staffRowOf("tanaka").position, c.staffRowOf("tanaka").additionalTeam = "技術本部/＝研究", "部長", "技術本部/基盤"
	c.staffRowOf("nakamura").leftDate = c.dateInDays(29)
	c.staffRowOf("yamada").phone = ""
	c.addStaffRow("E009", "小林 蓮", "kobayashi", "技術本部/＝研究", april)
	c.savePlan(c.hclWithStaffFile())
	assertEqual(c.testRun, "April's table", csvRows(c.runChartCommand("--format", "csv", "--lang", "ja")), []string{
		"区分,種別,対象,番号・コード,所属,項目,変更前,変更後",
		"入社,メンバー,小林 蓮,E009,'＝研究,ログインID,,kobayashi@example.com",
		"退職（一時停止）,メンバー,中村 結衣,E008,総務部,,,",
		"休職,メンバー,高橋 美咲,E004,関西,,,",
		"異動,メンバー,田中 健,E005,'＝研究,主務,基盤,'＝研究",
		"兼務,メンバー,田中 健,E005,基盤,,,",
		"組織長に就任,メンバー,田中 健,E005,'＝研究,,,",
		"情報の変更,メンバー,田中 健,E005,'＝研究,役職,,部長",
		"情報の消去,メンバー,山田 太郎,E001,東日本,携帯電話番号,（非表示）,（空欄）",
		"組織の新設,組織,'＝研究,,,上位組織,,技術本部",
		"名称変更,組織,関西,,,名称,西日本,関西",
		"新規作成,グループ,部長会,heads,,,,",
		"グループに追加,グループ,部長会,heads,,,,山田 太郎 (E001)",
		"グループに追加,グループ,部長会,heads,,,,田中 健 (E005)",
		"グループに追加,グループ,部長会,heads,,,,鈴木 一郎 (E003)",
		"グループマスターに追加,グループ,部長会,heads,,,,山田 太郎 (E001)",
	})
	c.runChartCommand("--format", "html", "--lang", "ja").AssertContains(`lang="ja"`, "入社", "退職", "異動", "兼務", "休職", "組織の新設", "部長会", april).
		AssertLacks("090-1111", "example.net")
	c.runChartCommand().AssertContains("<b>＝研究</b><br/><i>＋ new team</i><br/>★ 田中 健 · 部長", "小林 蓮 <i>＋ joins</i>", "<b>関西</b><br/><i>✎ renamed from 西日本</i>",
		"中村 結衣 <i>－ leaves (suspended)</i>").AssertLacks("known after apply")
	c.assertNoWrites()
}
