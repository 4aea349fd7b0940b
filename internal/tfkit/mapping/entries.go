package mapping

import (
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Entries compares and merges unordered lists of E. Entries of two lists are matched by their key K.
type Entries[E any, K comparable] struct {
	Key func(E) K

	// The other functions are optional, for entries with fields besides the key. Their arguments all have the same key. MergeEntry gets a zero
	// prior or current if that list lacks the key. For an entry that only the server has, MergeEntry gets that entry as all three arguments.

	SameEntry      func(a, b E) bool
	MergeEntry     func(prior, planned, current E) E
	NormalizeEntry func(inState, reply E) E
}

// Find returns the entry of list that has the key of like.
func (l Entries[E, K]) Find(list []E, like E) (E, bool) {
	key := l.Key(like)
	if i := slices.IndexFunc(list, func(e E) bool { return l.Key(e) == key }); i >= 0 {
		return list[i], true
	}
	var none E
	return none, false
}

func (l Entries[E, K]) indexByKey(list []E) map[K]E {
	byKey := make(map[K]E, len(list))
	for _, entry := range list {
		byKey[l.Key(entry)] = entry
	}
	return byKey
}

// Same reports whether two lists have the same entries, ignoring order and duplicates.
func (l Entries[E, K]) Same(a, b jsonfield.List[E]) bool {
	first, second := l.indexByKey(a), l.indexByKey(b)
	for key, entry := range first {
		if other, ok := second[key]; !ok || l.SameEntry != nil && !l.SameEntry(entry, other) {
			return false
		}
	}
	return len(first) == len(second)
}

// Merge returns the planned entries, plus those that were added on the server since prior: an apply removes nothing that its plan did not show.
func (l Entries[E, K]) Merge(prior, planned, current jsonfield.List[E]) jsonfield.List[E] {
	priorByKey, currentByKey := l.indexByKey(prior), l.indexByKey(current)
	done := map[K]bool{}
	var merged jsonfield.List[E]
	add := func(key K, prior, planned E) {
		entry, exists := currentByKey[key]
		switch {
		case done[key]:
			return
		case l.MergeEntry != nil:
			entry = l.MergeEntry(prior, planned, entry)
		case !exists:
			entry = planned
		}
		done[key], merged = true, append(merged, entry)
	}
	for _, entry := range planned {
		add(l.Key(entry), priorByKey[l.Key(entry)], entry)
	}
	for _, entry := range current {
		if _, inPrior := priorByKey[l.Key(entry)]; !inPrior {
			add(l.Key(entry), entry, entry)
		}
	}
	return merged
}

// NormalizeReply returns the reply's entries. Those that are also in state come first, in state's order and as state writes them.
func (l Entries[E, K]) NormalizeReply(inState, reply jsonfield.List[E]) jsonfield.List[E] {
	remaining := l.indexByKey(reply)
	var result jsonfield.List[E]
	for _, entry := range inState {
		key := l.Key(entry)
		if onServer, ok := remaining[key]; ok {
			if l.NormalizeEntry != nil {
				entry = l.NormalizeEntry(entry, onServer)
			}
			result = append(result, entry)
			delete(remaining, key)
		}
	}
	for _, entry := range reply {
		if _, ok := remaining[l.Key(entry)]; ok {
			result = append(result, entry)
		}
	}
	return result
}

// Difference returns the entries that only planned has, and those that only prior has.
func (l Entries[E, K]) Difference(prior, planned []E) (added, removed []E) {
	onlyInFirst := func(list, other []E) []E {
		seen := l.indexByKey(other)
		return slices.DeleteFunc(slices.Clone(list), func(entry E) bool {
			_, repeated := seen[l.Key(entry)]
			seen[l.Key(entry)] = entry
			return repeated
		})
	}
	return onlyInFirst(planned, prior), onlyInFirst(prior, planned)
}
