package reconcile

import (
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/roster"
)

// parentAtTop returns the parent for a new team that the input puts at its top: HR often leaves out the company. tops are the
// existing teams that the input has there. If it has none, those of the last input decide. nil is the tenant's top level.
func (p *planner) parentAtTop(tops []*team) *team {
	if len(tops) == 0 {
		tops = p.formerTops()
	}
	// Some rows may name the company itself, which the others leave out. So a top-level team in tops is ignored if the others are all below it.
	if others := slices.DeleteFunc(slices.Clone(tops), func(t *team) bool { return t.parent == nil }); len(others) > 0 {
		if parent := commonParent(others); !slices.ContainsFunc(tops, func(t *team) bool { return t.parent == nil && !parent.isWithin(t) }) {
			return parent
		}
	}
	return nil
}

// commonParent returns the lowest team that is above all of some teams, or nil.
func commonParent(teams []*team) *team {
	parent := teams[0].parent
	for _, t := range teams {
		for parent != nil && !t.parent.isWithin(parent) {
			parent = parent.parent
		}
	}
	return parent
}

// formerTops returns, from what the last apply recorded, the team with which each path starts, and each team that was named by a key or a code.
func (p *planner) formerTops() []*team {
	var tops []*team
	for key, id := range p.memory.Teams {
		levels := 0
		if path, isPath := strings.CutPrefix(key, pathKeyPrefix); isPath {
			levels = strings.Count(path, roster.JoinPath([]string{"", ""})) // That is the separator alone.
		}
		// above returns nil for a team that is gone.
		if top := p.teams.byID[id].above(levels); top != nil {
			tops = append(tops, top)
		}
	}
	return tops
}
