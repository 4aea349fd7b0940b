package reconcile

import (
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/roster"
)

// parentForTopTeams returns the parent for a new team that the input, HR's list of staff and teams, puts at its top: HR often leaves out the company.
// topTeams are the existing teams that the input has there. If it has none, those of the last input decide. nil is the tenant's top level.
func (p *planner) parentForTopTeams(topTeams []*plannedTeam) *plannedTeam {
	if len(topTeams) == 0 {
		topTeams = p.priorTopTeams()
	}
	// Some rows may name the company itself, which the others leave out. So a top-level team is ignored if the other topTeams are all below it.
	if others := slices.DeleteFunc(slices.Clone(topTeams), func(t *plannedTeam) bool { return t.plannedParent == nil }); len(others) > 0 {
		if parent := commonParent(others); !slices.ContainsFunc(topTeams, func(t *plannedTeam) bool { return t.plannedParent == nil && !parent.isWithin(t) }) {
			return parent
		}
	}
	return nil
}

// commonParent returns the lowest team that is above all of some teams, or nil.
func commonParent(teams []*plannedTeam) *plannedTeam {
	parent := teams[0].plannedParent
	for _, t := range teams {
		for parent != nil && !t.plannedParent.isWithin(parent) {
			parent = parent.plannedParent
		}
	}
	return parent
}

// priorTopTeams returns the teams at the top of the last input. The last apply recorded each team under the way the input named it. For a
// path, such as "Tokyo > Sales", the top is the team with which it starts. For a key or a code, it is the team itself.
func (p *planner) priorTopTeams() []*plannedTeam {
	var topTeams []*plannedTeam
	for key, id := range p.memory.Teams {
		levelsBelowTop := 0
		if path, isPath := strings.CutPrefix(key, pathKeyPrefix); isPath {
			levelsBelowTop = strings.Count(path, roster.JoinPath([]string{"", ""})) // That is the separator alone.
		}
		if top := p.teamTree.byID[id].ancestor(levelsBelowTop); top != nil {
			topTeams = append(topTeams, top)
		}
	}
	return topTeams
}
