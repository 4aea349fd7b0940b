package chart

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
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

var headings = []struct {
	key  string
	name phrase
}{
	{unknownPlace, textHeadingUnknown},
	{managedElsewhere, textHeadingOutside},
	{inLoop, textHeadingLoop},
	{sensitivePlace, textHeadingWithheld},
	{noTeam, textHeadingNoTeam},
}

// keyPrefix is "externalKey:", which starts a reference to an object by the identifier that the customer gave it.
var keyPrefix = lineworks.ByExternalKey("")

// directory is the teams and members at one moment, by key: the ID, or the address of a resource that has none yet.
type directory struct {
	teams   map[string]team
	members map[string]*member
}

func newDirectory() directory { return directory{map[string]team{}, map[string]*member{}} }

type team struct {
	name, externalKey, parent string
	// order is the display order among siblings, or zero if there is none.
	order  int
	hidden bool
	// flagsUnknownUntilApply says that hidden is unknown or sensitive.
	flagsUnknownUntilApply bool
	// onlyIfReferenced marks a team that is drawn only if something else needs it.
	onlyIfReferenced bool
	// heading is true for what only groups teams, and is not one itself.
	heading bool
	// marks are changes that comparing the two moments, before and after the plan, would not find.
	marks []mark
}

// member holds only what a chart may show of a person, and no private details.
type member struct {
	key, name, phoneticName, email string
	suspended                      bool
	// memberships has at least one entry.
	memberships []membership
	// removal is what happens to the member, if they are missing after the plan.
	removal reconcile.Kind
	// marks are changes that comparing the two moments, before and after the plan, would not find.
	marks []mark
}

// primary returns the first membership that is not concurrent, or else the first.
func (m *member) primary() membership {
	return m.memberships[max(0, slices.IndexFunc(m.memberships, func(p membership) bool { return !p.concurrent }))]
}

// membership is a member's place in one team. It is concurrent if it is held besides the primary one, and hidden if
// LINE WORKS hides the member in that team.
type membership struct {
	team                        string
	position, level             label
	manager, concurrent, hidden bool
	// flagsUnknownUntilApply says that a flag is unknown or sensitive, so that the flags cannot be compared.
	flagsUnknownUntilApply bool
}

// label is a position or a job level. Comparing keys shows whether a member got another one, or the same one was renamed.
type label struct{ key, name string }

// ensureTeam adds a placeholder for a team that is known only from a reference to it. It skips the root and the headings.
func (d directory) ensureTeam(key, name string) {
	if _, ok := d.teams[key]; !ok && key != top && key[0] != 0 {
		d.teams[key] = team{name: cmp.Or(name, key), parent: managedElsewhere, onlyIfReferenced: true}
	}
}

// places returns the keys of the teams that are some team's parent or have a member.
func (d directory) places() []string {
	var keys []string
	for _, t := range d.teams {
		keys = append(keys, t.parent)
	}
	for _, m := range d.members {
		for _, p := range m.memberships {
			keys = append(keys, p.team)
		}
	}
	return keys
}

// nameInSentence names a team or a heading inside a sentence.
func (d directory) nameInSentence(l Language, key string) string {
	// Such a heading is the address of a lineworks_directory, and stands for its top level.
	if d.teams[key].heading {
		key = top
	}
	switch key {
	case top:
		return l.say(textTopLevel)
	case noTeam:
		return l.say(textNoTeam)
	case unknownPlace:
		return l.say(textUnknownTeam)
	case sensitivePlace:
		return l.say(textSensitive)
	case managedElsewhere:
		return l.say(textHeadingOutside)
	default:
		return cmp.Or(d.teams[key].name, key)
	}
}

func fullName(last, first string) string {
	return strings.TrimSpace(last + " " + first)
}

// same compares texts as Terraform does, after Unicode normalization.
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
