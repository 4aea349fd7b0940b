package chart

import (
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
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
	Title, Size, Policy, Language string
	IsPlan                        bool
	Changes                       []pageMark
	Notes                         []string
	// Teams is flat, parents first, so that no depth of the tree is too much for a JSON parser.
	Teams  []pageTeam
	Style  template.CSS
	Script template.JS
}

type pageTeam struct {
	Name    string       `json:"name"`
	Parent  int          `json:"parent"`
	Heading bool         `json:"heading,omitzero"`
	Hidden  bool         `json:"hidden,omitzero"`
	Total   int          `json:"total"`
	Marks   []pageMark   `json:"marks,omitempty"`
	Members []pageMember `json:"members,omitempty"`
}

type pageMember struct {
	// ID is the same in each of a member's teams.
	ID      int        `json:"id"`
	Name    string     `json:"name"`
	Reading string     `json:"reading,omitzero"`
	Email   string     `json:"email,omitzero"`
	Details string     `json:"details,omitzero"`
	Manager bool       `json:"manager,omitzero"`
	Vacated bool       `json:"vacated,omitzero"`
	Marks   []pageMark `json:"marks,omitempty"`
}

type pageMark struct {
	Change change `json:"change"`
	Text   string `json:"text"`
}

func pageMarks(marks []mark) []pageMark {
	var result []pageMark
	for _, m := range marks {
		result = append(result, pageMark{m.change, oneLine(m.String())})
	}
	return result
}

// WriteHTML writes a self-contained page, whose Content Security Policy lets it load nothing.
func (c *Chart) WriteHTML(w io.Writer, members Members) error {
	// The Content Security Policy has hashes of these, which a browser computes with LF line ends. Git may have checked the files out with CRLF.
	style, script := strings.ReplaceAll(pageCSS, "\r", ""), strings.ReplaceAll(pageJS, "\r", "")
	t := count(c.roots)
	p := page{
		Title: oneLine(cmp.Or(c.Title, "Org chart")), Size: t.size(), IsPlan: c.isPlan, Changes: pageMarks(t.changes()), Notes: c.notes,
		Teams:  pageTeams(c.roots, members),
		Policy: "default-src 'none'; base-uri 'none'; form-action 'none'; style-src " + digest(style) + "; script-src " + digest(script),
		Style:  template.CSS(style), Script: template.JS(script), //nolint:gosec // Both are embedded files.
	}
	p.Language = language(p.Teams)
	layout, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func pageTeams(roots []*node, members Members) []pageTeam {
	teams, ids := []pageTeam{}, map[string]int{}
	var add func(nodes []*node, parent int)
	add = func(nodes []*node, parent int) {
		for _, n := range nodes {
			t := pageTeam{Name: oneLine(n.name), Parent: parent, Heading: n.heading, Hidden: n.hidden, Marks: pageMarks(n.marks), Total: len(count([]*node{n}).members)}
			for _, s := range n.rows {
				if m := s.member; members.names(s) {
					ids[m.key] = cmp.Or(ids[m.key], len(ids)+1)
					t.Members = append(t.Members, pageMember{
						ID: ids[m.key], Name: oneLine(m.name), Reading: oneLine(m.phoneticName), Email: oneLine(m.email),
						Details: oneLine(strings.Join(s.details(), " · ")), Manager: s.membership.manager, Vacated: s.departed, Marks: pageMarks(s.marks),
					})
				}
			}
			teams = append(teams, t)
			add(n.children, len(teams)-1)
		}
	}
	add(roots, -1)
	return teams
}

// language returns the page's language, which decides the font. Without one, a browser may draw Japanese kanji in their Chinese forms.
func language(teams []pageTeam) string {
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
		return "ko"
	}
	return "ja"
}
