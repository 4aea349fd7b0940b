package chart

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/reconcile"
)

// directoryChangeJSON is the change of a lineworks_directory. Its sensitive review attribute encodes the org chart before and after, and what changes.
func directoryChangeJSON(t testing.TB, name, actions string, r reconcile.Review) string {
	t.Helper()
	encoded, err := r.Encode()
	if err != nil {
		t.Fatal(err)
	}
	return changeJSON(directoryType+"."+name, actions, `{"review": null}`, fmt.Sprintf(`{"review": %q}`, encoded), `"after_sensitive": {"review": true}`)
}

func mustChartOfChanges(t testing.TB, l Language, changes ...string) *Chart {
	t.Helper()
	c, err := FromTerraform(strings.NewReader(planJSON(noConfig, changes...)), l)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

const noPhoneticName = ""

// chartMember returns a member whose primary team is the first of teams.
func chartMember(key, name, phoneticName string, teams ...string) reconcile.ChartMember {
	m := reconcile.ChartMember{ID: "id-" + key, Key: key, Name: name, PhoneticName: phoneticName, Login: strings.ToLower(key) + "@example.com"}
	for i, team := range teams {
		m.Memberships = append(m.Memberships, reconcile.ChartMembership{Team: team, IsPrimary: i == 0})
	}
	return m
}

// reorganisationReview is the plan of a small company, with joiners, leavers and transfers, and with new, renamed and deleted teams.
func reorganisationReview() reconcile.Review {
	aoki, baba, chiba := chartMember("E1", "青木 葵", "アオキ アオイ", "sales"), chartMember("E2", "馬場 文", "ババ フミ", "sales"), chartMember("E3", "千葉 力", "チバ リキ", "admin")
	doi, eto, fujii := chartMember("E4", "土井 大", "ドイ ダイ", "hq"), chartMember("E5", "江藤 恵", "エトウ メグミ", "new:1"), chartMember("E6", "藤井 史", "フジイ フミ", "sales")
	gotou := chartMember("E7", "後藤 剛", "ゴトウ ゴウ", "hq")
	movedBaba, suspendedChiba, suspendedFujii := chartMember("E2", "馬場 文", "ババ フミ", "new:1", "hq"), chiba, fujii
	movedBaba.Memberships[0].Position, movedBaba.Memberships[0].IsManager = "室長", true
	suspendedChiba.IsSuspended, suspendedChiba.Memberships, suspendedFujii.IsSuspended = true, nil, true
	forMember := func(m reconcile.ChartMember, c reconcile.Change) reconcile.Change {
		c.Subject, c.Key, c.Name = reconcile.SubjectMember, m.Key, m.Name
		return c
	}
	return reconcile.Review{
		Date: "2027-04-01",
		Before: reconcile.Chart{
			Teams: []reconcile.ChartTeam{
				{ID: "hq", Name: "本社"}, {ID: "sales", Name: "営業部", Parent: "hq", Order: 1, ExternalKey: "S"}, {ID: "admin", Name: "庶務課", Parent: "hq", Order: 2},
			},
			Members: []reconcile.ChartMember{aoki, baba, chiba, doi, suspendedFujii, gotou},
		},
		After: reconcile.Chart{
			Teams: []reconcile.ChartTeam{
				{ID: "hq", Name: "本社"}, {ID: "sales", Name: "営業本部", Parent: "hq", Order: 1, ExternalKey: "S"}, {ID: "new:1", Name: "研究室", Parent: "hq", Order: 3, ExternalKey: "R"},
			},
			Members: []reconcile.ChartMember{aoki, movedBaba, suspendedChiba, doi, eto, fujii, gotou},
		},
		Changes: []reconcile.Change{
			{Subject: reconcile.SubjectTeam, Key: "R", Name: "研究室", Kind: reconcile.Created, To: "本社"},
			{Subject: reconcile.SubjectTeam, Key: "S", Name: "営業本部", Kind: reconcile.Renamed, From: "営業部", To: "営業本部"},
			{Subject: reconcile.SubjectTeam, Name: "本社/庶務課", Kind: reconcile.Deleted},
			forMember(aoki, reconcile.Change{Kind: reconcile.ValueChanged, Field: "cell_phone", IsPrivate: true}),
			forMember(aoki, reconcile.Change{Kind: reconcile.ValueCleared, Field: "location", From: "大阪"}),
			forMember(baba, reconcile.Change{Kind: reconcile.Transferred, From: "営業部", To: "研究室"}),
			forMember(baba, reconcile.Change{Kind: reconcile.MembershipAdded, Team: "本社"}),
			forMember(baba, reconcile.Change{Kind: reconcile.BecomesManager, Team: "研究室"}),
			forMember(baba, reconcile.Change{Kind: reconcile.ValueChanged, Field: "position", To: "室長"}),
			forMember(chiba, reconcile.Change{Kind: reconcile.Suspended}),
			forMember(doi, reconcile.Change{Kind: reconcile.LeaveStarts}),
			forMember(eto, reconcile.Change{Kind: reconcile.Joins, Team: "研究室", To: eto.Login}),
			forMember(eto, reconcile.Change{Kind: reconcile.ActivationDateSet, To: "2027-04-15"}),
			forMember(fujii, reconcile.Change{Kind: reconcile.Reopened}),
			{Subject: reconcile.SubjectGroup, Key: "all", Name: "全社員", Kind: reconcile.MemberAdded, To: "江藤 恵 (E5)"},
		},
	}
}

// csvRows reads the CSV format back, without its header.
func csvRows(t testing.TB, c *Chart, members MemberFilter) [][]string {
	t.Helper()
	var b strings.Builder
	if err := c.WriteCSV(&b, members); err != nil {
		t.Fatal(err)
	}
	text, hasMark := strings.CutPrefix(b.String(), "\ufeff")
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || !hasMark {
		t.Fatalf("want CSV with a byte order mark, got %v for:\n%s", err, &b)
	}
	return rows[1:]
}

func csvLines(t testing.TB, c *Chart, members MemberFilter) []string {
	t.Helper()
	var lines []string
	for _, row := range csvRows(t, c, members) {
		lines = append(lines, strings.Join(row, "|"))
	}
	return lines
}

func assertEqual[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// renderEveryFormat returns the chart by format. members says who is shown by name, and defaultMemberFilter leaves that to each format.
func renderEveryFormat(t testing.TB, c *Chart, members MemberFilter) map[string]string {
	t.Helper()
	var page strings.Builder
	if err := c.WriteHTML(&page, members); err != nil {
		t.Fatal(err)
	}
	return map[string]string{"html": page.String(), "csv": strings.Join(csvLines(t, c, members), "\n"), "markdown": c.Markdown(members), "mermaid": c.Mermaid(members)}
}

func TestADirectorysPlanIsDrawnAndListed(t *testing.T) {
	plan := directoryChangeJSON(t, "company", "update", reorganisationReview())
	assertEqual(t, "chart", outline(mustChartOfChanges(t, English, plan).roots, noIndent), `本社 | 後藤 剛 | 土井 大 [goes on leave] | 馬場 文/concurrent [added to this team]
  営業本部 [renamed from 営業部] | 青木 葵 [mobile phone changed] [location cleared] | 藤井 史 [returns (reopened)] | 馬場 文 [moved to 研究室]
  庶務課 [deleted] | 千葉 力 [leaves (suspended)]
  研究室 [new team] | 馬場 文/室長 [moved from 営業部] [had no position] | 江藤 恵 [joins] [waits for the first day: 2027-04-15]
`)
	assertEqual(t, "table", csvLines(t, mustChartOfChanges(t, Japanese, plan), defaultMemberFilter), []string{
		"入社|メンバー|江藤 恵|E5|研究室|ログインID||e5@example.com",
		"再入社（利用再開）|メンバー|藤井 史|E6|営業本部|||",
		"利用開始待ち|メンバー|江藤 恵|E5|研究室|利用開始日||2027-04-15",
		"退職（一時停止）|メンバー|千葉 力|E3|庶務課|||",
		"休職|メンバー|土井 大|E4|本社|||",
		"異動|メンバー|馬場 文|E2|研究室|主務|営業部|研究室",
		"兼務|メンバー|馬場 文|E2|本社|||",
		"組織長に就任|メンバー|馬場 文|E2|研究室|||",
		"情報の変更|メンバー|青木 葵|E1|営業本部|携帯電話番号|（非表示）|（非表示）",
		"情報の変更|メンバー|馬場 文|E2|研究室|役職||室長",
		"情報の消去|メンバー|青木 葵|E1|営業本部|勤務地|大阪|（空欄）",
		"組織の新設|組織|研究室|R||上位組織||本社",
		"組織の廃止|組織|本社/庶務課|||||",
		"名称変更|組織|営業本部|S||名称|営業部|営業本部",
		"グループに追加|グループ|全社員|all||||江藤 恵 (E5)",
	})
}

func TestADirectoryWithNothingToDrawSaysWhy(t *testing.T) {
	const address = directoryType + ".company"
	for name, c := range map[string]struct{ plan, want string }{
		"a no-op with the last review": {planJSON(noConfig, directoryChangeJSON(t, "company", "no-op", reorganisationReview())), "has nothing to review."},
		"a null review":                {planJSON(noConfig, changeJSON(address, "update", "{}", `{"review": null}`)), "has nothing to review."},
		"a destroy":                    {planJSON(noConfig, changeJSON(address, "delete", "{}", "null")), "LINE WORKS stays as it is"},
		"a removed block":              {planJSON(noConfig, changeJSON(address, "forget", "{}", "null")), "LINE WORKS stays as it is"},
		"unknown inputs":               {planJSON(noConfig, changeJSON(address, "create", "null", "{}", `"after_unknown": {"review": true}`)), "not known until apply"},
		"a state": {`{"format_version": "1.0", "values": {"root_module": {"resources": [{"address": "d", "mode": "managed", "type": "lineworks_directory", "values": {}}]}}}`,
			"only from a plan"},
	} {
		for format, text := range renderEveryFormat(t, mustChart(t, c.plan), defaultMemberFilter) {
			if !strings.Contains(text, c.want) || strings.Contains(text, "青木") || strings.Contains(text, "No change") {
				t.Errorf("%s, as %s: want only %q in:\n%s", name, format, c.want, text)
			}
		}
	}
}

func TestADamagedReviewIsAnError(t *testing.T) {
	_, err := FromTerraform(strings.NewReader(planJSON(noConfig, changeJSON(directoryType+".d", "update", "{}", `{"review": "abcd"}`))), English)
	if err == nil || !strings.Contains(err.Error(), "lineworks_directory.d: the review") {
		t.Errorf("got %v", err)
	}
}

func TestDirectoriesKeepTheirMadeUpIDsApart(t *testing.T) {
	founding := func(team, name string) reconcile.Review {
		return reconcile.Review{
			After:   reconcile.Chart{Teams: []reconcile.ChartTeam{{ID: "new:1", Name: team}}, Members: []reconcile.ChartMember{chartMember("E1", name, noPhoneticName, "new:1")}},
			Changes: []reconcile.Change{{Subject: reconcile.SubjectMember, Key: "E1", Name: name, Kind: reconcile.Joins}},
		}
	}
	c := mustChartOfChanges(t, English, directoryChangeJSON(t, "jp", "create", founding("東京", "青木")), directoryChangeJSON(t, "kr", "delete create", founding("서울", "김")))
	assertEqual(t, "chart", outline(c.roots, noIndent), "lineworks_directory.jp\n  東京 [new team] | 青木 [joins]\nlineworks_directory.kr\n  서울 [new team] | 김 [joins]\n")
	assertEqual(t, "summary", c.Summary(), "2 joiners, 2 new teams. After the apply: 2 teams, 2 members.")
	assertEqual(t, "table", csvLines(t, c, defaultMemberFilter),
		[]string{"joins|member|青木|E1|東京|login|||lineworks_directory.jp", "joins|member|김|E1|서울|login|||lineworks_directory.kr"})
}

func TestSingleResourcesShareADirectorysTeams(t *testing.T) {
	r := reorganisationReview()
	r.Before.Members, r.After.Members, r.Changes = nil, nil, r.Changes[:1]
	c := mustChartOfChanges(t, English, directoryChangeJSON(t, "company", "update", r),
		changeJSON("lineworks_user.u", "update", userJSON("sales"), userJSON("externalKey:R")),
		changeJSON("lineworks_org_unit.hq", "update", `{"id": "hq", "name": "本社"}`, `{"id": "hq", "name": "本店"}`))
	assertEqual(t, "chart", outline(c.roots, noIndent),
		"本店 [renamed from 本社]\n  営業本部 [renamed from 営業部] | u [moved to 研究室]\n  庶務課 [deleted]\n  研究室 [new team] | u [moved from 営業部]\n")
	assertEqual(t, "table", csvLines(t, c, defaultMemberFilter), []string{ // The last row says, in English, that only what a chart shows is listed.
		"transfer|member|u||研究室|primary team|営業部|研究室", "new team|team|研究室|R||parent team||本社", "renamed|team|本店|||name|本社|本店", "note|||||" + textOnlyChartedChanges.en + "||",
	})
}

func TestSingleResourcesAreListed(t *testing.T) {
	user := func(extras string, memberships ...string) string {
		return `{"id": "u", "email": "u@x", ` + extras + ` "organizations": [{"org_units": [{"org_unit_id": ` + strings.Join(memberships, `}, {"org_unit_id": `) + `}]}]}`
	}
	update := func(beforeJSON, afterJSON string, more ...string) string {
		return changeJSON("lineworks_user.u", "update", beforeJSON, afterJSON, more...)
	}
	const noExtras = ""
	const inA, inB, alsoA, alsoB = `"a", "primary": true`, `"b", "primary": true`, `"a", "primary": false`, `"b", "primary": false`
	for name, c := range map[string]struct {
		change string
		// want has each row's kind, team, item, from and to.
		want []string
	}{
		"a joiner": {changeJSON("lineworks_user.u", "create", "null", user(noExtras, inA+`, "position_id": "externalKey:head"`, alsoB)),
			[]string{"joins|A|login||u@x", "concurrent post|B|||", "value changed|A|position||head"}},
		"a leaver":           {changeJSON("lineworks_user.u", "delete", user(`"on_destroy": "force_delete",`, inA), "null"), []string{"leaves (deleted for good)|A|||"}},
		"a manager moves":    {update(user(noExtras, inA+`, "is_manager": true`), user(noExtras, inB)), []string{"transfer|B|primary team|A|B", "no longer manager|A|||"}},
		"posts change place": {update(user(noExtras, inA, alsoB), user(noExtras, alsoA, inB)), []string{"transfer|B|primary team|A|B", "concurrent post|A|||"}},
		"a post ends":        {update(user(noExtras, inA, alsoB), user(noExtras, inA)), []string{"concurrent post ends|B|||"}},
		"a position goes":    {update(user(noExtras, inA+`, "position_id": "externalKey:head"`), user(noExtras, inA)), []string{"value cleared|A|position|head|(empty)"}},
		"positions without names": {update(user(noExtras, inA+`, "position_id": "1"`), user(noExtras, inA+`, "position_id": "2"`)),
			[]string{"value changed|A|position|(unnamed position)|(unnamed position)"}},
		"a suspension and a name": {update(user(`"name": {"last_name": "p"},`, inA), user(`"name": {"last_name": "q"}, "suspended": true,`, inA)),
			[]string{"now suspended|A|||", "value changed|A|name|p|q"}},
		"unknown flags": {update(user(noExtras, alsoA, inB), user(noExtras, `"a"`, `"b"`),
			`"after_unknown": {"organizations": [{"org_units": [{"primary": true}, {"primary": true}]}]}`), nil},
		"a team moves": {changeJSON("lineworks_org_unit.c", "update", teamJSON("c", "a"), teamJSON("c", noParent)), []string{"team moved||parent team|A|the top level"}},
	} {
		var got []string
		for _, r := range mustChartOfChanges(t, English, unchangedTeamJSON("a", noParent), unchangedTeamJSON("b", noParent), c.change).changeTable(defaultMemberFilter).Rows {
			got = append(got, strings.Join([]string{r.Kind, r.Team, r.Item, r.From, r.To}, "|"))
		}
		assertEqual(t, name, got, c.want)
	}
}

func TestTheTableFollowsRootAndMembers(t *testing.T) {
	c := mustChartOfChanges(t, English, directoryChangeJSON(t, "company", "update", reorganisationReview()))
	for format, text := range renderEveryFormat(t, c, NoMembers) {
		if strings.Contains(text, "江藤") || format != "mermaid" && !strings.Contains(text, "12 changes to members") {
			t.Errorf("%s: want members counted and not named in:\n%s", format, text)
		}
	}
	if err := c.NarrowToTeam("庶務課"); err != nil {
		t.Fatal(err)
	}
	assertEqual(t, "table", csvLines(t, c, defaultMemberFilter), []string{
		"leaves (suspended)|member|千葉 力|E3|庶務課|||", "team deleted|team|本社/庶務課|||||", "note|||||Left out: 13 changes outside this team.||",
	})
}

func TestAPrivateValueIsNeverShown(t *testing.T) {
	r := reorganisationReview()
	i := slices.IndexFunc(r.Changes, func(c reconcile.Change) bool { return c.IsPrivate })
	r.Changes[i].From, r.Changes[i].To = "090-1111", "090-2222"
	for format, text := range renderEveryFormat(t, mustChartOfChanges(t, English, directoryChangeJSON(t, "company", "update", r)), defaultMemberFilter) {
		if !strings.Contains(text, "mobile phone") || strings.Contains(text, "090-") {
			t.Errorf("%s: want the field and not its values in:\n%s", format, text)
		}
	}
}
