package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// plannedTeam is a team of the tenant, or one to create. The embedded Team is as it was read.
type plannedTeam struct {
	Team
	plannedName   string
	plannedParent *plannedTeam
	children      []*plannedTeam
	// teamInputEntry is the team's entry in the user's list of teams, if it has one. code is its code in that list or in the list of staff.
	teamInputEntry       *roster.Team
	code                 string
	inputLocation        string // The row or setting that names the team, for messages.
	isNew, isToBeDeleted bool
	hasPendingRename     bool // An entry of renamed_teams has yet to take effect on it.
	// These steps may be nil.
	createStep, renameStep, moveStep *Step
}

// teamTree is the domain's teams, as far as they have been planned.
type teamTree struct {
	all           []*plannedTeam
	byID          map[ID]*plannedTeam
	byExternalKey map[string]*plannedTeam
	// byName has the teams by their planned name, and currentNameCounts counts them by their name on the server. Both ignore letter case and spaces.
	byName            map[string][]*plannedTeam
	currentNameCounts map[string]int
	// childCounts has the number of teams directly below each in the tenant.
	childCounts map[ID]int
	// byCell has the team for each code, name or path that a row of the list of staff gives, or nil if that has a problem.
	byCell map[teamCell]*plannedTeam
	// byMemoryKey has the team for each key, code or path in this input. It is saved in Terraform state, so that the next plan finds the same teams.
	byMemoryKey map[string]*plannedTeam
}

func newTeamTree(teams []Team) teamTree {
	t := teamTree{byID: map[ID]*plannedTeam{}, byExternalKey: map[string]*plannedTeam{}, currentNameCounts: map[string]int{}, childCounts: map[ID]int{},
		byCell: map[teamCell]*plannedTeam{}, byMemoryKey: map[string]*plannedTeam{}}
	for _, existing := range teams {
		node := &plannedTeam{Team: existing, plannedName: existing.Name}
		t.all, t.byID[node.ID] = append(t.all, node), node
		t.currentNameCounts[jsonfield.Fold(node.Name)]++
		t.childCounts[node.Parent]++
		if node.ExternalKey != "" {
			t.byExternalKey[toNFC(node.ExternalKey)] = node
		}
	}
	// The order of a listing is not fixed, and a plan must not depend on it.
	slices.SortFunc(t.all, func(a, b *plannedTeam) int {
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

func toNFC(text string) string { return string(jsonfield.Text(text).NFC()) }

func (t *teamTree) indexNames() {
	t.byName = map[string][]*plannedTeam{}
	for _, node := range t.all {
		t.byName[jsonfield.Fold(node.plannedName)] = append(t.byName[jsonfield.Fold(node.plannedName)], node)
	}
}

// create adds a team that the tenant lacks. key must be unique: it makes the placeholder, the team's made-up ID until it exists.
func (t *teamTree) create(key, name string, parent *plannedTeam, location string) *plannedTeam {
	node := &plannedTeam{Team: Team{ID: placeholderID(SubjectTeam, key)}, plannedName: name, isNew: true, inputLocation: location}
	node.moveUnder(parent)
	t.all, t.byID[node.ID] = append(t.all, node), node
	t.byName[jsonfield.Fold(name)] = append(t.byName[jsonfield.Fold(name)], node)
	return node
}

// moveUnder sets the planned parent, which is nil for the top level.
func (t *plannedTeam) moveUnder(parent *plannedTeam) {
	if t.plannedParent == parent {
		return
	}
	if t.plannedParent != nil {
		t.plannedParent.children = slices.DeleteFunc(t.plannedParent.children, func(child *plannedTeam) bool { return child == t })
	}
	if t.plannedParent = parent; parent != nil {
		parent.children = append(parent.children, t)
	}
}

// isWithin reports whether t, which may be nil, is other or is below it.
func (t *plannedTeam) isWithin(other *plannedTeam) bool {
	for ; t != nil; t = t.plannedParent {
		if t == other {
			return true
		}
	}
	return false
}

// path returns the planned names from the top down. It is empty for a nil team.
func (t *plannedTeam) path() []string {
	if t == nil {
		return nil
	}
	return append(t.plannedParent.path(), t.plannedName)
}

// ancestor returns the team so many levels up, or nil.
func (t *plannedTeam) ancestor(levels int) *plannedTeam {
	for ; t != nil && levels > 0; levels-- {
		t = t.plannedParent
	}
	return t
}

// idOrEmpty takes nil for the top level.
func (t *plannedTeam) idOrEmpty() ID {
	if t == nil {
		return ""
	}
	return t.ID
}

// hasName reports whether the team's planned name is this one, however it is spelt.
func (t *plannedTeam) hasName(name string) bool {
	return t.plannedName == name || jsonfield.Fold(t.plannedName) == jsonfield.Fold(name)
}

func (t *plannedTeam) pathEndsWith(path []string) bool {
	for _, name := range slices.Backward(path) {
		if t == nil || !t.hasName(name) {
			return false
		}
		t = t.plannedParent
	}
	return true
}

// find returns the teams that pass accept and whose path ends with these names. If there are several, it prefers those that
// are spelt the same, and then those whose whole path it is.
func (t *teamTree) find(path []string, accept func(*plannedTeam) bool) []*plannedTeam {
	last := path[len(path)-1]
	all := slices.DeleteFunc(t.candidates(path), func(node *plannedTeam) bool { return !node.pathEndsWith(path) || !accept(node) })
	return preferTeams(preferTeams(all, func(node *plannedTeam) bool { return sameText(node.plannedName, last) }),
		func(node *plannedTeam) bool { return node.ancestor(len(path)) == nil })
}

// candidates returns a few teams, among which are all whose path ends with these names. Thousands of shops may each have a team of
// one name, so it starts from the rarest name and goes down from there.
func (t *teamTree) candidates(path []string) []*plannedTeam {
	var found []*plannedTeam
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
			found = append(found, slices.DeleteFunc(slices.Clone(parent.children), func(child *plannedTeam) bool { return !child.hasName(name) })...)
		}
	}
	return slices.Clone(found)
}

// findBelow is like find, for the children of parent that have this name.
func (t *teamTree) findBelow(parent *plannedTeam, name string, accept func(*plannedTeam) bool) []*plannedTeam {
	return t.find(append(parent.path(), name), func(node *plannedTeam) bool { return node.plannedParent == parent && accept(node) })
}

func anyTeam(*plannedTeam) bool { return true }

func isExisting(t *plannedTeam) bool { return !t.isNew }

// preferTeams returns the teams for which isBetter is true, or all if there are none.
func preferTeams(teams []*plannedTeam, isBetter func(*plannedTeam) bool) []*plannedTeam {
	if better := slices.DeleteFunc(slices.Clone(teams), func(t *plannedTeam) bool { return !isBetter(t) }); len(better) > 0 {
		return better
	}
	return teams
}

// parsePath returns the names in a text that may be a path. Text that is an existing team's name is not split, even if it has a slash.
func (t *teamTree) parsePath(text string) []string {
	if path := roster.SplitPath(text); len(path) > 0 && len(t.byName[jsonfield.Fold(text)]) == 0 {
		return path
	}
	return []string{text}
}

// formatPath joins a path with slashes for a message, or with " > " if a name has a slash.
func formatPath(path []string) string {
	if slices.ContainsFunc(path, func(name string) bool { return strings.ContainsAny(name, "/／") }) {
		return oneLine(roster.JoinPath(path))
	}
	return oneLine(strings.Join(path, "/"))
}

// plannedDisplayName returns a team's planned name, or its path if another has that name too. It returns "" for nil.
func (t *teamTree) plannedDisplayName(node *plannedTeam) string {
	switch {
	case node == nil:
		return ""
	case len(t.byName[jsonfield.Fold(node.plannedName)]) > 1:
		return formatPath(node.path())
	default:
		return oneLine(node.plannedName)
	}
}

// currentDisplayName is like plannedDisplayName, for the tenant as it was read.
func (t *teamTree) currentDisplayName(id ID) string {
	node := t.byID[id]
	switch {
	case node == nil:
		return ""
	case t.currentNameCounts[jsonfield.Fold(node.Name)] > 1:
		return formatPath(t.currentPath(node))
	default:
		return oneLine(node.Name)
	}
}

func (t *teamTree) currentPath(node *plannedTeam) []string {
	var path []string
	// The limit on the length stops at a loop in the listing.
	for ; node != nil && len(path) < len(t.all); node = t.byID[node.Parent] {
		path = append(path, node.Name)
	}
	slices.Reverse(path)
	return path
}

func (p *planner) singleTeamOrFailIfAmbiguous(teams []*plannedTeam, location string, path []string) (_ *plannedTeam, isAmbiguous bool) {
	if len(teams) > 1 {
		var paths []string
		for _, t := range teams {
			paths = append(paths, formatPath(t.path()))
		}
		p.fail(location, "%s could be any of the teams %s. Write more of its path, or rename one of them in the Admin console", quote(formatPath(path)), FirstFew(paths))
	}
	if len(teams) != 1 {
		return nil, len(teams) > 1
	}
	return teams[0], false
}
