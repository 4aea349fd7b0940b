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
	for _, u := range t.teamRows {
		name := norm.NFC.String(u.Name)
		byName[name] = append(byName[name], u)
	}
	// A parent that is written as a path is found through its own ancestors, so shorter paths go first.
	cells, depths := map[*teamRow]string{}, map[*teamRow]int{}
	for _, u := range t.teamRows {
		cells[u], depths[u], u.Parent = u.Parent, len(SplitPath(u.Parent)), ""
	}
	for _, u := range slices.SortedStableFunc(slices.Values(t.teamRows), func(a, b *teamRow) int { return cmp.Compare(depths[a], depths[b]) }) {
		cell := cells[u]
		if cell == "" {
			continue
		}
		found := byName[norm.NFC.String(cell)]
		// code turns the full-width characters of a code into ASCII.
		halfWidth, _ := code(cell)
		// Prefer a team with this key. Under a header such as "Parent name", do so only if no team has this name.
		if len(found) == 0 || u.parentAt.column.field == fieldParent {
			if keyed := cmp.Or(t.byKey[cell], t.byKey[halfWidth]); keyed != nil {
				found = []*teamRow{keyed}
			}
		}
		if path := SplitPath(norm.NFC.String(cell)); len(found) == 0 && len(path) > 1 {
			found = slices.DeleteFunc(slices.Clone(byName[path[len(path)-1]]), func(team *teamRow) bool { return !t.endsWithPath(team, path) })
		}
		switch {
		case len(found) == 1:
			u.Parent = found[0].Key
		case len(found) > 1:
			t.fail(u.parentAt, "the parent of %s is ambiguous: rows %d and %d have this name. Write the parent's key", quote(u.Key), found[0].row.number, found[1].row.number)
		case !isDash(cell):
			t.fail(u.parentAt, "the parent of %s is not the key or name of a team in the file. A team at the top has an empty cell", quote(u.Key))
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
	// firstWalk has the number of the walk that first reached each team.
	firstWalk := make(map[*teamRow]int, len(t.teamRows))
	for i, u := range t.teamRows {
		var visited []string
		for ; u != nil && firstWalk[u] == 0; u = t.byKey[u.Parent] {
			firstWalk[u] = i + 1
			visited = append(visited, quote(u.Key))
		}
		if u != nil && firstWalk[u] == i+1 {
			loop := visited[max(0, slices.Index(visited, quote(u.Key))):]
			if len(loop) > maxDepth {
				loop = append(loop[:maxDepth], "…")
			}
			t.fail(u.parentAt, "the parents form a loop: %s → %s", strings.Join(loop, " → "), quote(u.Key))
		}
	}
}
