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
	// These keys stand in for a team's key. rootKey is the invisible root. The others are headings for whatever has no team to go under: it has none,
	// the plan shows its team as unknown or sensitive, the input does not describe its team, or its parents form a loop. No real ID starts with a NUL.
	rootKey             = ""
	noTeamKey           = "\x00none"
	unknownTeamKey      = "\x00unknown"
	sensitiveTeamKey    = "\x00sensitive"
	managedElsewhereKey = "\x00undescribed"
	parentLoopKey       = "\x00loop"
)

var headings = []struct {
	key  string
	name phrase
}{
	{unknownTeamKey, textHeadingUnknown},
	{managedElsewhereKey, textHeadingManagedElsewhere},
	{parentLoopKey, textHeadingLoop},
	{sensitiveTeamKey, textHeadingSensitive},
	{noTeamKey, textHeadingNoTeam},
}

// externalKeyPrefix is "externalKey:", which starts a reference to an object by the identifier that the customer gave it.
var externalKeyPrefix = lineworks.ByExternalKey("")

// teamsAndMembers is the teams and members at one moment, by key: the ID, or the address of a resource that has none yet.
type teamsAndMembers struct {
	teams   map[string]team
	members map[string]*member
}

func newTeamsAndMembers() teamsAndMembers {
	return teamsAndMembers{teams: map[string]team{}, members: map[string]*member{}}
}

type team struct {
	name, externalKey, parentKey string
	// displayOrder is the position among siblings, or zero if there is none.
	displayOrder int
	hidden       bool
	// hiddenIsUnknown is true if the plan does not show the value of hidden, because it is unknown until apply or sensitive.
	hiddenIsUnknown bool
	// drawOnlyIfReferenced is true for a team that is drawn only if it has a sub-team or a member in the chart.
	drawOnlyIfReferenced bool
	// isHeading is true for an entry that only groups teams, and is not a team itself.
	isHeading bool
	// extraMarks are notes drawn beside the name, for changes that a comparison of before and after would not find.
	extraMarks []changeMark
}

// member holds only what a chart may show of a person, and no private details.
type member struct {
	key, name, phoneticName, email string
	suspended                      bool
	// memberships has at least one entry.
	memberships []membership
	// removalKind says what happens to the member, such as suspension or deletion, if they are missing after the plan.
	removalKind reconcile.Kind
	extraMarks  []changeMark
}

// primaryMembership falls back on the first membership if all are additional.
func (m *member) primaryMembership() membership {
	return m.memberships[max(0, slices.IndexFunc(m.memberships, func(each membership) bool { return !each.isAdditional }))]
}

// membership is a member's place in one team. It is additional if it is not the primary one, and hidden if LINE WORKS hides the member in that team.
type membership struct {
	teamKey                         string
	position, level                 label
	isManager, isAdditional, hidden bool
	// flagsAreUnknown is true if isManager, isAdditional or hidden is unknown until apply or sensitive, so that they cannot be compared.
	flagsAreUnknown bool
}

// label is a position or a job level. Comparing keys shows whether a member got another one, or the same one was renamed.
type label struct{ key, name string }

// unknownTeamName makes addPlaceholderIfMissing show the team's key as its name.
const unknownTeamName = ""

// addPlaceholderIfMissing adds a team that is known only from a reference to it. It skips the root and the headings.
func (d teamsAndMembers) addPlaceholderIfMissing(key, name string) {
	if _, ok := d.teams[key]; !ok && key != rootKey && key[0] != 0 {
		d.teams[key] = team{name: cmp.Or(name, key), parentKey: managedElsewhereKey, drawOnlyIfReferenced: true}
	}
}

func (d teamsAndMembers) referencedTeamKeys() []string {
	var keys []string
	for _, t := range d.teams {
		keys = append(keys, t.parentKey)
	}
	for _, m := range d.members {
		for _, membership := range m.memberships {
			keys = append(keys, membership.teamKey)
		}
	}
	return keys
}

func (d teamsAndMembers) nameInSentence(l Language, key string) string {
	// A heading among d.teams groups the teams of one lineworks_directory under that resource's address, so it stands for their top level.
	if d.teams[key].isHeading {
		key = rootKey
	}
	switch key {
	case rootKey:
		return l.translate(textTopLevel)
	case noTeamKey:
		return l.translate(textNoTeam)
	case unknownTeamKey:
		return l.translate(textUnknownTeam)
	case sensitiveTeamKey:
		return l.translate(textSensitive)
	case managedElsewhereKey:
		return l.translate(textHeadingManagedElsewhere)
	default:
		return cmp.Or(d.teams[key].name, key)
	}
}

func fullName(last, first string) string {
	return strings.TrimSpace(last + " " + first)
}

// sameText compares texts as Terraform does, after Unicode normalization.
func sameText(a, b string) bool { return jsonfield.Text(a).Same(jsonfield.Text(b)) }

// oneLine replaces with spaces the characters that would break a line or reverse the direction of the text beside them.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return ' '
		}
		return r
	}, text)
}
