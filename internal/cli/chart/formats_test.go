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

var hostile = []string{
	`</script><script>alert(1)</script>`, `<img src=x onerror=alert(1)>`, `a"]; b --> c["`, "```", "`x`", `#quot; &amp; #35;`, `%%{init: {"theme":"dark"}}%%`,
	"line\nbreak\r\u2028\u202e", `**b** _i_ [l](http://example.com) www.example.com`, `@octocat #1 :smile:`, `<!-- -->`, `$$x^2$$ fa:fa-user`, `direction TB`,
	`style a fill:#f00;`, `ﬂ°lt¶ßb`, `1. x`, `- x`, `\n \`, `end`, `<br> &lt;b&gt;`, `O'Neil-Smith (Jr.)`, `𠮷田 ㈱`,
}

// hostileChart has each text as a title, a team, a member, a position and a former name.
func hostileChart(text string) *Chart {
	was, is := newDirectory(), newDirectory()
	was.teams["t"], is.teams["t"] = team{name: text + "!"}, team{name: text}
	is.members["m"] = &member{key: "m", name: text, memberships: []membership{{team: "t", position: label{"p", text}}}}
	c := compare(was, is, English)
	c.Title, c.isPlan = text, true
	return c
}

// organisation gives each team five sub-teams, and renames every nth member.
func organisation(teams, members, nth int, suffix string) *Chart {
	was, is := newDirectory(), newDirectory()
	for i := range teams {
		t := team{name: fmt.Sprint("第", i, "部", suffix), order: i + 1}
		if i > 0 {
			t.parent = fmt.Sprint((i - 1) / 5)
		}
		was.teams[fmt.Sprint(i)], is.teams[fmt.Sprint(i)] = t, t
	}
	for i := range members {
		m := member{key: fmt.Sprint(i), name: fmt.Sprint("社員", i, suffix), memberships: []membership{{team: fmt.Sprint(i % teams), manager: i < teams}}}
		was.members[m.key] = new(m)
		if nth > 0 && i%nth == nth-1 {
			m.name = fmt.Sprint("改姓", i, suffix)
		}
		is.members[m.key] = &m
	}
	c := compare(was, is, English)
	c.isPlan = nth > 0
	return c
}

var (
	statement = regexp.MustCompile(`^(flowchart LR|  t\d+ --> t\d+|  about ~~~ t\d+|  class(Def)? [\w ,:#-]+|  (t\d+|about)\["([^\x00-\x1f"#<>&%@$:;*_\\\[\]{}` + "`" + `]|#\d+;|</?[bi]>|<br/>)+"\])$`)
	entity    = regexp.MustCompile(`#\d+;`)
)

func checkMermaid(t *testing.T, text string) {
	t.Helper()
	if edges := strings.Count(text, "-->") + strings.Count(text, "~~~"); len(text) > 50_000 || edges >= 500 {
		t.Errorf("%d bytes and %d edges", len(text), edges)
	}
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\n"), "\n") {
		if !statement.MatchString(line) || keywords.MatchString(line) {
			t.Errorf("not a plain statement: %s", line)
		}
	}
}

var element = regexp.MustCompile(`(?s)<(?:script|style)[^>]*>(.*?)</(?:script|style)`)

// pageOf returns the page's data, once it has checked that the policy admits the style and script.
func pageOf(t *testing.T, c *Chart) (teams []pageTeam) {
	t.Helper()
	var b strings.Builder
	if err := c.WriteHTML(&b, ""); err != nil {
		t.Fatal(err)
	}
	found := element.FindAllStringSubmatch(b.String(), -1)
	if len(found) != 3 || strings.Contains(b.String(), "<img") || strings.Contains(b.String(), "<!--") {
		t.Fatalf("text became markup:\n%s", &b)
	}
	if want := "style-src " + digest(found[0][1]) + "; script-src " + digest(found[2][1]); !strings.Contains(html.UnescapeString(b.String()), want) {
		t.Errorf("the policy lacks %s", want)
	}
	if err := json.Unmarshal([]byte(found[1][1]), &teams); err != nil {
		t.Fatal(err)
	}
	return teams
}

func TestPeoplesTextStaysText(t *testing.T) {
	for _, text := range hostile {
		c := hostileChart(text)
		checkMermaid(t, c.Mermaid(""))
		if shown := entity.ReplaceAllStringFunc(c.Mermaid(""), func(e string) string { return html.UnescapeString("&" + e) }); strings.Count(strings.ReplaceAll(shown, "\u2060", ""), oneLine(text)) < 5 {
			t.Errorf("%q does not read back from:\n%s", text, shown)
		} else if live := regexp.MustCompile(`\$\$|\\n|:fa-|ﬂ°|¶ß`).FindString(shown); live != "" {
			t.Errorf("Mermaid would act on %q", live)
		}
		if fences := strings.Count(c.Markdown(""), "`"); fences != 6 {
			t.Errorf("%q: %d backticks", text, fences)
		}
		if got := pageOf(t, c)[0]; got.Name != oneLine(text) || got.Members[0].Name != oneLine(text) {
			t.Errorf("%q reads back as %+v", text, got)
		}
	}
}

func TestMermaidFoldsWhatHasNotChangedFirst(t *testing.T) {
	for name, c := range map[string]struct {
		chart       *Chart
		members     Members
		says, lacks string
	}{
		"a small tenant":         {organisation(5, 100, 0, ""), "", "社員99", "Folded"},
		"no members":             {organisation(5, 100, 0, ""), NoMembers, "20 members", "社員"},
		"many members":           {organisation(100, 5000, 0, ""), "", "Folded#58; 4900 names", "社員100"},
		"many teams":             {organisation(3000, 5000, 0, ""), "", "teams, and", "Some of the changes"},
		"one change, deep down":  {organisation(3000, 5000, 2999, ""), "", "改姓2998 <i>✎ renamed from 社員2998", "Some of the changes"},
		"the same, with all":     {organisation(3000, 5000, 2999, ""), AllMembers, "改姓2998", "Some of the changes"},
		"all of a middling plan": {organisation(50, 200, 200, ""), AllMembers, "社員198", "Folded"},
		"one team, all changed":  {organisation(1, 5000, 1, ""), "", "Some of the changes", "folded#58;"},
		"all changed, long text": {organisation(600, 2000, 1, strings.Repeat("<", 300)), "", "2000 members renamed", "<<"},
	} {
		t.Run(name, func(t *testing.T) {
			text := c.chart.Mermaid(c.members)
			checkMermaid(t, text)
			if !strings.Contains(text, "t1[") || !strings.Contains(text, c.says) || strings.Contains(text, c.lacks) {
				t.Errorf("want %q and not %q in:\n%s", c.says, c.lacks, text)
			}
		})
	}
}

func BenchmarkFiveThousandMembers(b *testing.B) {
	for b.Loop() {
		c := organisation(400, 5000, 50, "")
		c.Mermaid(AllMembers)
		if err := c.WriteHTML(io.Discard, ""); err != nil {
			b.Fatal(err)
		}
	}
}

// hostileReview has the text in every place that takes one.
func hostileReview(text string) reconcile.Review {
	m := reconcile.ChartMember{ID: "m" + text, Key: text, Name: text, PhoneticName: text, Login: text, Posts: []reconcile.ChartPost{{Team: "t" + text, Position: text, IsPrimary: true}}}
	side := reconcile.Chart{Teams: []reconcile.ChartTeam{{ID: "t" + text, Name: text}}, Members: []reconcile.ChartMember{m}}
	return reconcile.Review{Date: text, Before: side, After: side, Changes: []reconcile.Change{
		{Subject: reconcile.SubjectMember, Key: text, Name: text, Kind: reconcile.ValueChanged, Field: "custom_properties." + text, Team: text, From: text, To: text},
	}}
}

func TestTheTablesTextStaysText(t *testing.T) {
	markup := regexp.MustCompile("[<>\\[\\]*_~`\\\\&#@:$]|www\\.")
	for _, text := range append([]string{"a | b", "~~x~~", "{1} {2}"}, hostile...) {
		c := readIn(t, English, directoryJSON(t, "d", "update", hostileReview(text)))
		checkMermaid(t, c.Mermaid(""))
		pageOf(t, c)
		cells := strings.Split(regexp.MustCompile(`(?m)^\| value changed \| member \| (.*) \|$`).FindStringSubmatch(c.Markdown(""))[1], " | ")
		for i, cell := range cells {
			if live := markup.FindString(strings.NewReplacer("&#", "").Replace(cell)); live != "" {
				t.Errorf("Markdown would act on %q in %q", live, cell)
			}
			shown := html.UnescapeString(cell)
			if live := regexp.MustCompile(`[@#:$]([^\x{2060}]|$)`).FindString(shown); live != "" {
				t.Errorf("GitHub would act on %q in %q", live, cell)
			}
			cells[i] = strings.ReplaceAll(shown, "\u2060", "")
		}
		equal(t, "cells", cells, slices.Repeat([]string{oneLine(text)}, 6))
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	for text, want := range map[string]string{"=1+1": "'=1+1", "+81": "'+81", "-1": "'-1", "@SUM(A1)": "'@SUM(A1)", "0012": "'0012", `a",=1`: `a",=1`, "a\n=1": "a =1"} {
		rows := csvRows(t, readIn(t, English, directoryJSON(t, "d", "update", hostileReview(text))), "")
		equal(t, text, rows, [][]string{{"value changed", "member", want, want, want, want, want, want}})
	}
}

// largeReview is a plan that changes a value of each member of one large team.
func largeReview(members int) reconcile.Review {
	r := reconcile.Review{Before: reconcile.Chart{Teams: []reconcile.ChartTeam{{ID: "hq", Name: "本社"}, {ID: "works", Name: "工場", Parent: "hq"}}}}
	for i := range members {
		m := person(fmt.Sprint("E", i), fmt.Sprint("社員", i), "", "works")
		r.Before.Members = append(r.Before.Members, m)
		r.Changes = append(r.Changes, reconcile.Change{Subject: reconcile.SubjectMember, Key: m.Key, Name: m.Name, Kind: reconcile.ValueChanged, Field: "location", To: "堺"})
	}
	r.After = r.Before
	return r
}

func TestMarkdownFitsAComment(t *testing.T) {
	text := readIn(t, English, directoryJSON(t, "d", "update", largeReview(2000))).Markdown("")
	left := fmt.Sprintf("And %d more.", 2000-strings.Count(text, "| value changed |"))
	if len(text) > 65_536 || !strings.Contains(text, "value changed **2000**") || !strings.Contains(text, left) {
		t.Errorf("want the whole count and %q in at most 65,536 bytes, got %d:\n%s", left, len(text), text)
	}
}
