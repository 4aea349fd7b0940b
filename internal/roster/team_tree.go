package roster

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// resolveParents turns each parent, which may be a key or a name, into a key.
func (t *teamReader) resolveParents() {
	byName := map[string][]*unit{}
	for _, u := range t.units {
		name := norm.NFC.String(u.Name)
		byName[name] = append(byName[name], u)
	}
	for _, u := range t.units {
		cell := u.Parent
		if u.Parent = ""; cell == "" {
			continue
		}
		found := byName[norm.NFC.String(cell)]
		narrowed, _ := code(cell)
		// Under a header such as 親部署名, a name comes before a key.
		if len(found) == 0 || u.parentAt.column.field == fieldParent {
			if keyed := cmp.Or(t.byKey[cell], t.byKey[narrowed]); keyed != nil {
				found = []*unit{keyed}
			}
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

func (t *teamReader) checkLoops() {
	// walked has the number of the walk that first reached each team.
	walked := make(map[*unit]int, len(t.units))
	for i, u := range t.units {
		var trail []string
		for ; u != nil && walked[u] == 0; u = t.byKey[u.Parent] {
			walked[u] = i + 1
			trail = append(trail, quote(u.Key))
		}
		if u != nil && walked[u] == i+1 {
			loop := trail[max(0, slices.Index(trail, quote(u.Key))):]
			if len(loop) > mostDepths {
				loop = append(loop[:mostDepths], "…")
			}
			t.fail(u.parentAt, "the parents form a loop: %s → %s", strings.Join(loop, " → "), quote(u.Key))
		}
	}
}
