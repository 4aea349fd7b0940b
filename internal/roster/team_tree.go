package roster

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// resolveParents turns each parent, which may be a key, a name or a path, into a key.
func (t *teamReader) resolveParents() {
	byName := map[string][]*teamRow{}
	for _, child := range t.teamRows {
		name := norm.NFC.String(child.Name)
		byName[name] = append(byName[name], child)
	}
	// A parent that is written as a path is found through its own ancestors, so shorter paths go first.
	cells, depths := map[*teamRow]string{}, map[*teamRow]int{}
	for _, child := range t.teamRows {
		cells[child], depths[child], child.Parent = child.Parent, len(SplitPath(child.Parent)), ""
	}
	for _, child := range slices.SortedStableFunc(slices.Values(t.teamRows), func(a, b *teamRow) int { return cmp.Compare(depths[a], depths[b]) }) {
		cell := cells[child]
		if cell == "" {
			continue
		}
		found := byName[norm.NFC.String(cell)]
		halfWidthKey, _ := parseCode(cell)
		// Prefer a team with this key, as written or with full-width characters as ASCII. Under a header such as "Parent name", do so only if no team has this name.
		if len(found) == 0 || child.parentLocation.column.field == fieldParent {
			if keyed := cmp.Or(t.byKey[cell], t.byKey[halfWidthKey]); keyed != nil {
				found = []*teamRow{keyed}
			}
		}
		if path := SplitPath(norm.NFC.String(cell)); len(found) == 0 && len(path) > 1 {
			found = slices.DeleteFunc(slices.Clone(byName[path[len(path)-1]]), func(team *teamRow) bool { return !t.endsWithPath(team, path) })
		}
		switch {
		case len(found) == 1:
			child.Parent = found[0].Key
		case len(found) > 1:
			t.fail(child.parentLocation, "the parent of %s is ambiguous: rows %d and %d have this name. Write the parent's key", quote(child.Key), found[0].row.number, found[1].row.number)
		case !isEmptyOrDashes(cell):
			t.fail(child.parentLocation, "the parent of %s is not the key or name of a team in the file. A team at the top has an empty cell", quote(child.Key))
		}
	}
	t.checkLoops()
}

// endsWithPath reports whether a team and its nearest ancestors have the names of a path.
func (t *teamReader) endsWithPath(team *teamRow, path []string) bool {
	for _, name := range slices.Backward(path) {
		if team == nil || norm.NFC.String(team.Name) != name {
			return false
		}
		team = t.byKey[team.Parent]
	}
	return true
}

// checkLoops walks up from each team, and refuses parents that lead back to one on the same walk.
func (t *teamReader) checkLoops() {
	firstWalk := make(map[*teamRow]int, len(t.teamRows)) // The number of the walk that first reached each team.
	for i, team := range t.teamRows {
		var visited []string
		for ; team != nil && firstWalk[team] == 0; team = t.byKey[team.Parent] {
			firstWalk[team] = i + 1
			visited = append(visited, quote(team.Key))
		}
		if team != nil && firstWalk[team] == i+1 {
			loop := visited[max(0, slices.Index(visited, quote(team.Key))):]
			if len(loop) > maxTeamDepth {
				loop = append(loop[:maxTeamDepth], "…")
			}
			t.fail(team.parentLocation, "the parents form a loop: %s → %s", strings.Join(loop, " → "), quote(team.Key))
		}
	}
}
