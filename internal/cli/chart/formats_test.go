package chart

import (
	"encoding/json"
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/reconcile"
)

var hostileTexts = []string{
	`</script><script>alert(1)</script>`, `<img src=x onerror=alert(1)>`, `a"]; b --> c["`, "```", "`x`", `#quot; &amp; #35;`, `%%{init: {"theme":"dark"}}%%`,
	"line\nbreak\r\u2028\u202e", `**b** _i_ [l](http://example.com) www.example.com`, `@octocat #1 :smile:`, `<!-- -->`, `$$x^2$$ fa:fa-user`, `direction TB`,
	`style a fill:#f00;`, `ﬂ°lt¶ßb`, `1. x`, `- x`, `\n \`, `end`, `<br> &lt;b&gt;`, `O'Neil-Smith (Jr.)`, `𠮷田 ㈱`,
}

// hostileChart uses the text as the title, and as the name of a team, a member and a position. The team's former name has it too.
func hostileChart(text string) *Chart {
	prior, planned := newTeamsAndMembers(), newTeamsAndMembers()
	prior.teams["t"], planned.teams["t"] = team{name: text + "!"}, team{name: text}
	planned.members["m"] = &member{key: "m", name: text, memberships: []membership{{teamKey: "t", position: label{key: "p", name: text}}}}
	c := compare(prior, planned, English)
	c.Title, c.isPlan = text, true
	return c
}

type chartShape struct {
	teams, members int
	// renameEvery is n to rename every nth member, or zero to rename none.
	renameEvery int
	nameSuffix  string
}

// generatedChart gives each team five sub-teams. It is the chart of a plan if members are renamed.
func generatedChart(shape chartShape) *Chart {
	teams, members, renameEvery, suffix := shape.teams, shape.members, shape.renameEvery, shape.nameSuffix
	prior, planned := newTeamsAndMembers(), newTeamsAndMembers()
	for i := range teams {
		t := team{name: fmt.Sprint("第", i, "部", suffix), displayOrder: i + 1}
		if i > 0 {
			t.parentKey = fmt.Sprint((i - 1) / 5)
		}
		prior.teams[fmt.Sprint(i)], planned.teams[fmt.Sprint(i)] = t, t
	}
	for i := range members {
		m := member{key: fmt.Sprint(i), name: fmt.Sprint("社員", i, suffix), memberships: []membership{{teamKey: fmt.Sprint(i % teams), isManager: i < teams}}}
		prior.members[m.key] = new(m)
		if renameEvery > 0 && i%renameEvery == renameEvery-1 {
			m.name = fmt.Sprint("改姓", i, suffix)
		}
		planned.members[m.key] = &m
	}
	c := compare(prior, planned, English)
	c.isPlan = renameEvery > 0
	return c
}

var (
	plainMermaidStatement = regexp.MustCompile(`^(flowchart LR|  t\d+ --> t\d+|  about ~~~ t\d+|  class(Def)? [\w ,:#-]+|  (t\d+|about)\["([^\x00-\x1f"#<>&%@$:;*_\\\[\]{}` + "`" + `]|#\d+;|</?[bi]>|<br/>)+"\])$`)
	mermaidEntity         = regexp.MustCompile(`#\d+;`)
)

// assertSafeMermaid checks the diagram's size, and that no line has markup or a word that a renderer acts on even inside a label (mermaidKeywords).
func assertSafeMermaid(t *testing.T, text string) {
	t.Helper()
	if edges := strings.Count(text, "-->") + strings.Count(text, "~~~"); len(text) > 50_000 || edges >= 500 {
		t.Errorf("%d bytes and %d edges", len(text), edges)
	}
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\n"), "\n") {
		if !plainMermaidStatement.MatchString(line) || mermaidKeywords.MatchString(line) {
			t.Errorf("not a plain statement: %s", line)
		}
	}
}

var scriptOrStyleElement = regexp.MustCompile(`(?s)<(?:script|style)[^>]*>(.*?)</(?:script|style)`)

// mustRenderPageTeams returns the page's data, once it has checked that its Content Security Policy admits the style and script.
func mustRenderPageTeams(t *testing.T, c *Chart) (teams []pageTeam) {
	t.Helper()
	var b strings.Builder
	if err := c.WriteHTML(&b, defaultMemberFilter); err != nil {
		t.Fatal(err)
	}
	found := scriptOrStyleElement.FindAllStringSubmatch(b.String(), -1)
	if len(found) != 3 || strings.Contains(b.String(), "<img") || strings.Contains(b.String(), "<!--") {
		t.Fatalf("text became markup:\n%s", &b)
	}
	if want := "style-src " + cspHashSource(found[0][1]) + "; script-src " + cspHashSource(found[2][1]); !strings.Contains(html.UnescapeString(b.String()), want) {
		t.Errorf("the policy lacks %s", want)
	}
	if err := json.Unmarshal([]byte(found[1][1]), &teams); err != nil {
		t.Fatal(err)
	}
	return teams
}

func TestPeoplesTextStaysText(t *testing.T) {
	for _, text := range hostileTexts {
		c := hostileChart(text)
		assertSafeMermaid(t, c.Mermaid(defaultMemberFilter))
		if shown := mermaidEntity.ReplaceAllStringFunc(c.Mermaid(defaultMemberFilter), func(e string) string { return html.UnescapeString("&" + e) }); strings.Count(strings.ReplaceAll(shown, "\u2060", ""), oneLine(text)) < 5 {
			t.Errorf("%q does not read back from:\n%s", text, shown)
		} else if activeMarkup := regexp.MustCompile(`\$\$|\\n|:fa-|ﬂ°|¶ß`).FindString(shown); activeMarkup != "" {
			t.Errorf("Mermaid would act on %q", activeMarkup)
		}
		if fences := strings.Count(c.Markdown(defaultMemberFilter), "`"); fences != 6 {
			t.Errorf("%q: %d backticks", text, fences)
		}
		if got := mustRenderPageTeams(t, c)[0]; got.Name != oneLine(text) || got.Members[0].Name != oneLine(text) {
			t.Errorf("%q reads back as %+v", text, got)
		}
	}
}

func TestMermaidFoldsWhatHasNotChangedFirst(t *testing.T) {
	for name, c := range map[string]struct {
		chart       *Chart
		members     MemberFilter
		says, lacks string
	}{
		"a small tenant": {generatedChart(chartShape{teams: 5, members: 100}), defaultMemberFilter, "社員99", "Folded"},
		"no members":     {generatedChart(chartShape{teams: 5, members: 100}), NoMembers, "20 members", "社員"},
		"many members":   {generatedChart(chartShape{teams: 100, members: 5000}), defaultMemberFilter, "Folded#58; 4900 names", "社員100"},
		"many teams":     {generatedChart(chartShape{teams: 3000, members: 5000}), defaultMemberFilter, "teams, and", "Some of the changes"},
		"one change, deep down": {generatedChart(chartShape{teams: 3000, members: 5000, renameEvery: 2999}),
			defaultMemberFilter, "改姓2998 <i>✎ renamed from 社員2998", "Some of the changes"},
		"the same, with all":     {generatedChart(chartShape{teams: 3000, members: 5000, renameEvery: 2999}), AllMembers, "改姓2998", "Some of the changes"},
		"all of a middling plan": {generatedChart(chartShape{teams: 50, members: 200, renameEvery: 200}), AllMembers, "社員198", "Folded"},
		"one team, all changed":  {generatedChart(chartShape{teams: 1, members: 5000, renameEvery: 1}), defaultMemberFilter, "Some of the changes", "folded#58;"},
		"all changed, long text": {generatedChart(chartShape{teams: 600, members: 2000, renameEvery: 1, nameSuffix: strings.Repeat("<", 300)}),
			defaultMemberFilter, "2000 members renamed", "<<"},
	} {
		t.Run(name, func(t *testing.T) {
			text := c.chart.Mermaid(c.members)
			assertSafeMermaid(t, text)
			if !strings.Contains(text, "t1[") || !strings.Contains(text, c.says) || strings.Contains(text, c.lacks) {
				t.Errorf("want %q and not %q in:\n%s", c.says, c.lacks, text)
			}
		})
	}
}

func BenchmarkFiveThousandMembers(b *testing.B) {
	for b.Loop() {
		c := generatedChart(chartShape{teams: 400, members: 5000, renameEvery: 50})
		c.Mermaid(AllMembers)
		if err := c.WriteHTML(io.Discard, defaultMemberFilter); err != nil {
			b.Fatal(err)
		}
	}
}

// hostileReview returns a Review, which is lineworks_directory's description of its plan, with the text in every place that takes one.
func hostileReview(text string) reconcile.Review {
	m := reconcile.ChartMember{ID: "m" + text, Key: text, Name: text, PhoneticName: text, Login: text, Memberships: []reconcile.ChartMembership{{Team: "t" + text, Position: text, IsPrimary: true}}}
	side := reconcile.Chart{Teams: []reconcile.ChartTeam{{ID: "t" + text, Name: text}}, Members: []reconcile.ChartMember{m}}
	return reconcile.Review{Date: text, Before: side, After: side, Changes: []reconcile.Change{
		{Subject: reconcile.SubjectMember, Key: text, Name: text, Kind: reconcile.ValueChanged, Field: "custom_properties." + text, Team: text, From: text, To: text},
	}}
}

func TestTheTablesTextStaysText(t *testing.T) {
	markup := regexp.MustCompile("[<>\\[\\]*_~`\\\\&#@:$]|www\\.")
	for _, text := range append([]string{"a | b", "~~x~~", "{1} {2}"}, hostileTexts...) {
		c := mustChartOfChanges(t, English, directoryChangeJSON(t, "d", "update", hostileReview(text)))
		assertSafeMermaid(t, c.Mermaid(defaultMemberFilter))
		mustRenderPageTeams(t, c)
		cells := strings.Split(regexp.MustCompile(`(?m)^\| value changed \| member \| (.*) \|$`).FindStringSubmatch(c.Markdown(defaultMemberFilter))[1], " | ")
		for i, cell := range cells {
			if activeMarkup := markup.FindString(strings.NewReplacer("&#", "").Replace(cell)); activeMarkup != "" {
				t.Errorf("Markdown would act on %q in %q", activeMarkup, cell)
			}
			shown := html.UnescapeString(cell)
			if activeMarkup := regexp.MustCompile(`[@#:$]([^\x{2060}]|$)`).FindString(shown); activeMarkup != "" {
				t.Errorf("GitHub would act on %q in %q", activeMarkup, cell)
			}
			cells[i] = strings.ReplaceAll(shown, "\u2060", "")
		}
		assertEqual(t, "cells", cells, slices.Repeat([]string{oneLine(text)}, 6))
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	for text, want := range map[string]string{"=1+1": "'=1+1", "+81": "'+81", "-1": "'-1", "@SUM(A1)": "'@SUM(A1)", "0012": "'0012", `a",=1`: `a",=1`, "a\n=1": "a =1"} {
		rows := csvRows(t, mustChartOfChanges(t, English, directoryChangeJSON(t, "d", "update", hostileReview(text))), defaultMemberFilter)
		assertEqual(t, text, rows, [][]string{{"value changed", "member", want, want, want, want, want, want}})
	}
}

// largeReview is a plan that changes a value of each member of one large team.
func largeReview(members int) reconcile.Review {
	r := reconcile.Review{Before: reconcile.Chart{Teams: []reconcile.ChartTeam{{ID: "hq", Name: "本社"}, {ID: "works", Name: "工場", Parent: "hq"}}}}
	for i := range members {
		m := chartMember(fmt.Sprint("E", i), fmt.Sprint("社員", i), noPhoneticName, "works")
		r.Before.Members = append(r.Before.Members, m)
		r.Changes = append(r.Changes, reconcile.Change{Subject: reconcile.SubjectMember, Key: m.Key, Name: m.Name, Kind: reconcile.ValueChanged, Field: "location", To: "堺"})
	}
	r.After = r.Before
	return r
}

func TestMarkdownFitsAComment(t *testing.T) {
	text := mustChartOfChanges(t, English, directoryChangeJSON(t, "d", "update", largeReview(2000))).Markdown(defaultMemberFilter)
	left := fmt.Sprintf("And %d more.", 2000-strings.Count(text, "| value changed |"))
	if len(text) > 65_536 || !strings.Contains(text, "value changed **2000**") || !strings.Contains(text, left) {
		t.Errorf("want the whole count and %q in at most 65,536 bytes, got %d:\n%s", left, len(text), text)
	}
}
