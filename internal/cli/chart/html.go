package chart

import (
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io"
	"strings"
	"unicode"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

type page struct {
	Title, ContentSecurityPolicy string
	// Language is the language of the page's own words, and NameLanguage is the language of the teams' and members' names.
	Language, NameLanguage Language
	// Words are the translated texts of page.html, and ScriptWords those of page.js, as JSON. Notes explain the chart.
	Words                   pageWords
	ScriptWords             string
	Notes, OmissionWarnings []string
	HasTable, HasChart      bool
	Table                   changeTable
	// Size says in words how many teams and members there are, and Changes how many changes of each kind.
	Size    string
	Changes []pageMark
	// Teams is flat, parents first, so that no depth of the tree is too much for a JSON parser.
	Teams  []pageTeam
	Style  template.CSS
	Script template.JS
}

// pageTeam is a team as page.js gets it. Parent is an index into page.Teams, or -1 at the top.
// A Heading, such as "No team", only groups what is under it. A Hidden team has visible = false in LINE WORKS.
type pageTeam struct {
	Name             string       `json:"name"`
	Parent           int          `json:"parent"`
	Heading          bool         `json:"heading,omitzero"`
	Hidden           bool         `json:"hidden,omitzero"`
	MembersInSubtree int          `json:"total"`
	Marks            []pageMark   `json:"marks,omitempty"`
	Members          []pageMember `json:"members,omitempty"`
}

// pageMember is a member's line in one team.
type pageMember struct {
	// ID is the same in each of a member's teams.
	ID           int        `json:"id"`
	Name         string     `json:"name"`
	PhoneticName string     `json:"reading,omitzero"`
	Email        string     `json:"email,omitzero"`
	Details      string     `json:"details,omitzero"`
	Manager      bool       `json:"manager,omitzero"`
	LeavesTeam   bool       `json:"vacated,omitzero"`
	Marks        []pageMark `json:"marks,omitempty"`
}

// pageMark is a label that describes a planned change.
type pageMark struct {
	Change changeCategory `json:"change"`
	Text   string         `json:"text"`
}

func pageMarks(marks []changeMark) []pageMark {
	var result []pageMark
	for _, m := range marks {
		result = append(result, pageMark{m.category, oneLine(m.String())})
	}
	return result
}

// WriteHTML writes a self-contained page, whose Content Security Policy lets it load nothing. members chooses who is shown by name.
func (c *Chart) WriteHTML(w io.Writer, members MemberFilter) error {
	// The Content Security Policy has hashes of the style and script, which a browser computes with LF line ends. Git may have checked them out with CRLF.
	style, script := strings.ReplaceAll(pageCSS, "\r", ""), strings.ReplaceAll(pageJS, "\r", "")
	counts, l := countTree(c.roots), c.lang
	words, err := json.Marshal(newScriptWords(l))
	if err != nil {
		return err
	}
	p := page{
		Title: oneLine(cmp.Or(c.Title, l.translate(textOrgChart))), Language: l, Words: newPageWords(l), ScriptWords: string(words),
		Notes: c.notes, OmissionWarnings: c.omissionWarnings,
		HasTable: c.isPlan && (!c.hasNothingToDraw() || len(c.changes) > 0 || c.hasOtherResources), Table: c.changeTable(members),
		HasChart: !c.hasNothingToDraw(), Size: c.Summary(), Changes: pageMarks(counts.changeTotals(l)), Teams: pageTeams(c.roots, members, l),
		ContentSecurityPolicy: "default-src 'none'; base-uri 'none'; form-action 'none'; style-src " + cspHashSource(style) + "; script-src " + cspHashSource(script),
		Style:                 template.CSS(style), Script: template.JS(script), //nolint:gosec // Both are embedded files.
	}
	if len(p.Changes) > 0 {
		p.Size = l.translate(textAfterApply, counts.sizeInWords(l))
	}
	if p.NameLanguage = l; l == English {
		p.NameLanguage = guessNameLanguage(p.Teams)
	}
	layout, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

func cspHashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func pageTeams(roots []*node, members MemberFilter, l Language) []pageTeam {
	teams, ids := []pageTeam{}, map[string]int{}
	var add func(nodes []*node, parent int)
	add = func(nodes []*node, parent int) {
		for _, n := range nodes {
			t := pageTeam{Name: oneLine(n.name), Parent: parent, Heading: n.isHeading, Hidden: n.hidden, Marks: pageMarks(n.changeMarks), MembersInSubtree: len(countTree([]*node{n}).members)}
			for _, row := range n.memberRows {
				if m := row.member; members.showsByName(row) {
					ids[m.key] = cmp.Or(ids[m.key], len(ids)+1)
					t.Members = append(t.Members, pageMember{
						ID: ids[m.key], Name: oneLine(m.name), PhoneticName: oneLine(m.phoneticName), Email: oneLine(m.email),
						Details: oneLine(strings.Join(row.details(l), " · ")), Manager: row.membership.isManager, LeavesTeam: row.leavesTeam, Marks: pageMarks(row.changeMarks),
					})
				}
			}
			teams = append(teams, t)
			add(n.children, len(teams)-1)
		}
	}
	const noParent = -1
	add(roots, noParent)
	return teams
}

// guessNameLanguage guesses the language of the names, which decides the font. Without one, a browser may draw Japanese kanji in their Chinese forms.
func guessNameLanguage(teams []pageTeam) Language {
	var japanese, korean int
	for _, t := range teams {
		for _, r := range t.Name {
			if unicode.Is(unicode.Hangul, r) {
				korean++
			} else if unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana) {
				japanese++
			}
		}
	}
	if korean > japanese {
		return Korean
	}
	return Japanese
}
