package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// team is a team of the tenant, or one to create. Team is as it was read, and name and parent are what is planned.
type team struct {
	Team
	name   string
	parent *team
	// children has the teams whose parent this is.
	children []*team
	// listed is the team's entry in the team input, if it has one. code is its code in either input.
	listed *roster.Team
	code   string
	// place is where the input first names the team.
	place string
	// isNew and isDeleted are true if this plan creates or deletes the team.
	isNew, isDeleted bool
	// isInRename is true if renamed_teams has yet to be applied to the team.
	isInRename bool
	// These steps may be nil.
	creation, renaming, move *Step
}

// tree is the domain's teams, as far as they have been planned.
type tree struct {
	all           []*team
	byID          map[ID]*team
	byExternalKey map[string]*team
	// byName has the teams by their planned name, folded (without letter case and spaces). countsBefore counts those by their name in the tenant.
	byName       map[string][]*team
	countsBefore map[string]int
	// childCounts has the number of teams directly below each in the tenant.
	childCounts map[ID]int
	// byCell has the team that each cell of the staff input stands for, or nil if that has a problem.
	byCell map[teamCell]*team
	// remembered has the team for each key, code or path in this input. It is stored as Memory.Teams, so that the next plan finds the same teams.
	remembered map[string]*team
}

func newTree(teams []Team) tree {
	t := tree{byID: map[ID]*team{}, byExternalKey: map[string]*team{}, countsBefore: map[string]int{}, childCounts: map[ID]int{}, byCell: map[teamCell]*team{}, remembered: map[string]*team{}}
	for _, existing := range teams {
		node := &team{Team: existing, name: existing.Name}
		t.all, t.byID[node.ID] = append(t.all, node), node
		t.countsBefore[jsonfield.Fold(node.Name)]++
		t.childCounts[node.Parent]++
		if node.ExternalKey != "" {
			t.byExternalKey[normal(node.ExternalKey)] = node
		}
	}
	// The order of a listing is not fixed, and a plan must not depend on it.
	slices.SortFunc(t.all, func(a, b *team) int {
		return cmp.Or(cmp.Compare(a.Order, b.Order), cmp.Compare(a.Name, b.Name), cmp.Compare(a.ID, b.ID))
	})
	for _, node := range t.all {
		// A listing that was read during a move may show a loop.
		if parent := t.byID[node.Parent]; !parent.isWithin(node) {
			node.moveUnder(parent)
		}
	}
	t.indexNames()
	return t
}

// normal returns text in Unicode NFC. Unlike Fold, it keeps letter case and spaces.
func normal(text string) string { return string(jsonfield.Text(text).Normal()) }

func (t *tree) indexNames() {
	t.byName = map[string][]*team{}
	for _, node := range t.all {
		t.byName[jsonfield.Fold(node.name)] = append(t.byName[jsonfield.Fold(node.name)], node)
	}
}

// create adds a team that the tenant lacks. key must be unique: it makes the placeholder, the team's made-up ID until it exists.
func (t *tree) create(key, name string, parent *team, place string) *team {
	node := &team{Team: Team{ID: placeholder(SubjectTeam, key)}, name: name, isNew: true, place: place}
	node.moveUnder(parent)
	t.all, t.byID[node.ID] = append(t.all, node), node
	t.byName[jsonfield.Fold(name)] = append(t.byName[jsonfield.Fold(name)], node)
	return node
}

// moveUnder sets the planned parent, which is nil for the top level.
func (t *team) moveUnder(parent *team) {
	if t.parent == parent {
		return
	}
	if t.parent != nil {
		t.parent.children = slices.DeleteFunc(t.parent.children, func(child *team) bool { return child == t })
	}
	if t.parent = parent; parent != nil {
		parent.children = append(parent.children, t)
	}
}

// isWithin reports whether t, which may be nil, is other or is below it.
func (t *team) isWithin(other *team) bool {
	for ; t != nil; t = t.parent {
		if t == other {
			return true
		}
	}
	return false
}

// path returns the planned names from the top down. That of nil is empty.
func (t *team) path() []string {
	if t == nil {
		return nil
	}
	return append(t.parent.path(), t.name)
}

// above returns the team so many levels up, or nil.
func (t *team) above(levels int) *team {
	for ; t != nil && levels > 0; levels-- {
		t = t.parent
	}
	return t
}

// id returns "" for nil, the top level.
func (t *team) id() ID {
	if t == nil {
		return ""
	}
	return t.ID
}

// hasName reports whether the team's planned name is this one, however it is spelt.
func (t *team) hasName(name string) bool {
	return t.name == name || jsonfield.Fold(t.name) == jsonfield.Fold(name)
}

// endsWith reports whether the team's path ends with these names.
func (t *team) endsWith(path []string) bool {
	for _, name := range slices.Backward(path) {
		if t == nil || !t.hasName(name) {
			return false
		}
		t = t.parent
	}
	return true
}

// find returns the teams, of those that accept takes, whose path ends with these names. If there are several, it prefers those that
// are spelt the same, and then those whose whole path it is.
func (t *tree) find(path []string, accept func(*team) bool) []*team {
	last := path[len(path)-1]
	all := slices.DeleteFunc(t.candidates(path), func(node *team) bool { return !node.endsWith(path) || !accept(node) })
	return prefer(prefer(all, func(node *team) bool { return sameText(node.name, last) }), func(node *team) bool { return node.above(len(path)) == nil })
}

// candidates returns a few teams, among which are all whose path ends with these names. Thousands of shops may each have a team of
// one name, so it starts from the rarest name and goes down from there.
func (t *tree) candidates(path []string) []*team {
	var found []*team
	var rest []string
	for i, name := range path {
		if named := t.byName[jsonfield.Fold(name)]; i == 0 || len(named) <= len(found) {
			found, rest = named, path[i+1:]
		}
	}
	for _, name := range rest {
		parents := found
		found = nil
		for _, parent := range parents {
			found = append(found, slices.DeleteFunc(slices.Clone(parent.children), func(child *team) bool { return !child.hasName(name) })...)
		}
	}
	return slices.Clone(found)
}

// findBelow is find for the teams of one name whose parent is this one.
func (t *tree) findBelow(parent *team, name string, accept func(*team) bool) []*team {
	return t.find(append(parent.path(), name), func(node *team) bool { return node.parent == parent && accept(node) })
}

func anyTeam(*team) bool { return true }

func isExisting(t *team) bool { return !t.isNew }

// prefer returns the teams for which isBetter is true, or all if there are none.
func prefer(teams []*team, isBetter func(*team) bool) []*team {
	if better := slices.DeleteFunc(slices.Clone(teams), func(t *team) bool { return !isBetter(t) }); len(better) > 0 {
		return better
	}
	return teams
}

// pathOf returns the names in a text that may be a path. Text that is an existing team's name is not split, even if it has a slash.
func (t *tree) pathOf(text string) []string {
	if path := roster.SplitPath(text); len(path) > 0 && len(t.byName[jsonfield.Fold(text)]) == 0 {
		return path
	}
	return []string{text}
}

// writePath joins a path with slashes for a message, or with " > " if a name has a slash.
func writePath(path []string) string {
	if slices.ContainsFunc(path, func(name string) bool { return strings.ContainsAny(name, "/／") }) {
		return oneLine(roster.JoinPath(path))
	}
	return oneLine(strings.Join(path, "/"))
}

// nameAfter returns a team's planned name, or its path if another has that name too. It returns "" for nil.
func (t *tree) nameAfter(node *team) string {
	switch {
	case node == nil:
		return ""
	case len(t.byName[jsonfield.Fold(node.name)]) > 1:
		return writePath(node.path())
	default:
		return oneLine(node.name)
	}
}

// nameBefore is nameAfter for the tenant as it was read.
func (t *tree) nameBefore(id ID) string {
	node := t.byID[id]
	switch {
	case node == nil:
		return ""
	case t.countsBefore[jsonfield.Fold(node.Name)] > 1:
		return writePath(t.pathBefore(node))
	default:
		return oneLine(node.Name)
	}
}

func (t *tree) pathBefore(node *team) []string {
	var path []string
	// The limit on the length stops at a loop in the listing.
	for ; node != nil && len(path) < len(t.all); node = t.byID[node.Parent] {
		path = append(path, node.Name)
	}
	slices.Reverse(path)
	return path
}

// only returns the one team in a list. If there are several, it reports that a name is ambiguous.
func (p *planner) only(teams []*team, place string, path []string) (_ *team, isAmbiguous bool) {
	if len(teams) > 1 {
		var paths []string
		for _, t := range teams {
			paths = append(paths, writePath(t.path()))
		}
		p.fail(place, "%s could be any of the teams %s. Write more of its path, or rename one of them in the Admin console", quote(writePath(path)), FirstFew(paths))
	}
	if len(teams) != 1 {
		return nil, len(teams) > 1
	}
	return teams[0], false
}
