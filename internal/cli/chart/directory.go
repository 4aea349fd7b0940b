package chart

import (
	"cmp"
	"strings"
	"unicode"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// These stand for a text that cannot be shown.
const (
	unknownText   = "(known after apply)"
	sensitiveText = "(sensitive)"
)

// Places that are no team. No ID or reference starts with a NUL.
const (
	top            = ""
	noTeam         = "\x00none"
	unknownPlace   = "\x00unknown"
	sensitivePlace = "\x00sensitive"
	undescribed    = "\x00undescribed"
	inLoop         = "\x00loop"
)

var headings = []struct{ key, name string }{
	{unknownPlace, "Place known after apply"},
	{undescribed, "Teams managed or listed elsewhere"},
	{inLoop, "Teams whose parents form a loop"},
	{sensitivePlace, "Place is sensitive"},
	{noTeam, "No team"},
}

var keyPrefix = lineworks.ByExternalKey("")

// directory is the teams and members at one moment, by key: the ID, or the address of a resource that has none yet.
type directory struct {
	teams   map[string]team
	members map[string]*member
}

func newDirectory() directory { return directory{map[string]team{}, map[string]*member{}} }

type team struct {
	name, externalKey, parent string
	order                     int
	hidden                    bool
	// unsure says that hidden is unknown or sensitive.
	unsure bool
	// background marks a team that is drawn only if something else needs it.
	background bool
}

// member holds all that a chart may show of someone, and so nothing private.
type member struct {
	key, name, reading, email string
	suspended                 bool
	// posts has at least one entry.
	posts []post
	// farewell says what a plan that removes the member does to them.
	farewell mark
}

type post struct {
	team                        string
	position, level             label
	manager, concurrent, hidden bool
	// unsure says that a flag is unknown or sensitive, so that the flags cannot be compared.
	unsure bool
}

// label is a position or a level. Its key tells a rename from a promotion.
type label struct{ key, name string }

// mention makes sure that a team is there, when all that is known is that something refers to it.
func (d directory) mention(key, name string) {
	if _, there := d.teams[key]; !there && key != top && key[0] != 0 {
		d.teams[key] = team{name: cmp.Or(name, key), parent: undescribed, background: true}
	}
}

// placeName names a team or a heading inside a sentence.
func (d directory) placeName(key string) string {
	switch key {
	case top:
		return "the top level"
	case noTeam:
		return "no team"
	case unknownPlace:
		return "a team known after apply"
	case sensitivePlace:
		return sensitiveText
	default:
		return cmp.Or(d.teams[key].name, key)
	}
}

func fullName(last, first string) string {
	if last == first && (last == unknownText || last == sensitiveText) {
		return last
	}
	return strings.TrimSpace(last + " " + first)
}

func same(a, b string) bool { return jsonfield.Text(a).Same(jsonfield.Text(b)) }

// oneLine turns what would break a line, or reverse the text beside it, into spaces.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return ' '
		}
		return r
	}, text)
}
