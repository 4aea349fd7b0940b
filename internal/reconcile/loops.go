package reconcile

import (
	"maps"
	"slices"
)

// Loops returns each cycle in links once, rotated to start at its smallest key. links has each key's successor, such as a team's parent.
func Loops(links map[string]string) [][]string {
	loops := [][]string{}
	seen := map[string]bool{}
	for _, key := range slices.Sorted(maps.Keys(links)) {
		var chain []string
		for linked := true; linked && !seen[key]; {
			seen[key], chain = true, append(chain, key)
			if key, linked = links[key]; !linked {
				chain = nil
			}
		}
		// key is where the walk stopped. If it is not in chain, the walk reached an end, or joined an earlier walk.
		if start := slices.Index(chain, key); start >= 0 {
			loop := chain[start:]
			least := slices.Index(loop, slices.Min(loop))
			loops = append(loops, slices.Concat(loop[least:], loop[:least]))
		}
	}
	return loops
}
