package mapping

import (
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Entries holds the rules of an unordered list of E, whose entries have a key K.
type Entries[E any, K comparable] struct {
	Key func(E) K

	// The rest is for entries that hold more than their key. Each is only
	// given entries with one key, or the zero E where a list has none.

	SameEntry      func(a, b E) bool
	MergeEntry     func(prior, planned, current E) E
	NormalizeEntry func(held, reply E) E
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

func (l Entries[E, K]) index(list []E) map[K]E {
	byKey := make(map[K]E, len(list))
	for _, entry := range list {
		byKey[l.Key(entry)] = entry
	}
	return byKey
}

// Same ignores order and repeats.
func (l Entries[E, K]) Same(a, b jsonfield.List[E]) bool {
	first, second := l.index(a), l.index(b)
	for key, entry := range first {
		if other, ok := second[key]; !ok || l.SameEntry != nil && !l.SameEntry(entry, other) {
			return false
		}
	}
	return len(first) == len(second)
}

// Merge returns the planned entries, and those that the server holds and
// prior did not: an apply removes nothing that its plan did not show.
func (l Entries[E, K]) Merge(prior, planned, current jsonfield.List[E]) jsonfield.List[E] {
	before, now := l.index(prior), l.index(current)
	done := map[K]bool{}
	var merged jsonfield.List[E]
	add := func(key K, prior, planned E) {
		entry, held := now[key]
		switch {
		case done[key]:
			return
		case l.MergeEntry != nil:
			entry = l.MergeEntry(prior, planned, entry)
		case !held:
			entry = planned
		}
		done[key], merged = true, append(merged, entry)
	}
	for _, entry := range planned {
		add(l.Key(entry), before[l.Key(entry)], entry)
	}
	for _, entry := range current {
		if _, shown := before[l.Key(entry)]; !shown {
			add(l.Key(entry), entry, entry)
		}
	}
	return merged
}

// NormalizeReply returns the reply's entries: those that held has come first, in its order and spelling.
func (l Entries[E, K]) NormalizeReply(held, reply jsonfield.List[E]) jsonfield.List[E] {
	left := l.index(reply)
	var result jsonfield.List[E]
	for _, entry := range held {
		key := l.Key(entry)
		if now, ok := left[key]; ok {
			if l.NormalizeEntry != nil {
				entry = l.NormalizeEntry(entry, now)
			}
			result = append(result, entry)
			delete(left, key)
		}
	}
	for _, entry := range reply {
		if _, ok := left[l.Key(entry)]; ok {
			result = append(result, entry)
		}
	}
	return result
}

// Difference returns the entries that only planned has, and those that only prior has.
func (l Entries[E, K]) Difference(prior, planned []E) (added, removed []E) {
	only := func(list, other []E) []E {
		seen := l.index(other)
		return slices.DeleteFunc(slices.Clone(list), func(entry E) bool {
			_, repeated := seen[l.Key(entry)]
			seen[l.Key(entry)] = entry
			return repeated
		})
	}
	return only(planned, prior), only(prior, planned)
}
