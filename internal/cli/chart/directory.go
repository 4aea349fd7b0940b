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

const (
	// These keys are used in place of a team's: the root, and the headings for whatever has no team to go under. No real ID starts with a NUL.
	top              = ""
	noTeam           = "\x00none"
	unknownPlace     = "\x00unknown"
	sensitivePlace   = "\x00sensitive"
	managedElsewhere = "\x00undescribed"
	inLoop           = "\x00loop"
)

var headings = []struct{ key, name string }{
	{unknownPlace, "Place known after apply"},
	{managedElsewhere, "Teams managed or listed elsewhere"},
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
	// flagsUnknown says that hidden is unknown or sensitive.
	flagsUnknown bool
	// onlyIfReferenced marks a team that is drawn only if something else needs it.
	onlyIfReferenced bool
}

// member holds only what a chart may show of a person, and no private details.
type member struct {
	key, name, phoneticName, email string
	suspended                      bool
	// memberships has at least one entry.
	memberships []membership
	// removalMark is shown if the plan removes the member.
	removalMark mark
}

type membership struct {
	team                        string
	position, level             label
	manager, concurrent, hidden bool
	// flagsUnknown says that a flag is unknown or sensitive, so that the flags cannot be compared.
	flagsUnknown bool
}

// label is a position or a job level. Comparing keys shows whether a member got another one, or the same one was renamed.
type label struct{ key, name string }

// ensureTeam adds a placeholder for a team that is known only from a reference to it.
func (d directory) ensureTeam(key, name string) {
	if _, ok := d.teams[key]; !ok && key != top && key[0] != 0 {
		d.teams[key] = team{name: cmp.Or(name, key), parent: managedElsewhere, onlyIfReferenced: true}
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
