package transport

import "time"

// history holds the times of recent events, oldest first.
type history []time.Time

// record adds an event and forgets those more than span before it.
func (h *history) record(now time.Time, span time.Duration) {
	for len(*h) > 0 && now.Sub((*h)[0]) > span {
		*h = (*h)[1:]
	}
	*h = append(*h, now)
}

// fewerThan returns the time from which fewer than n events, n > 0, lie within the last span.
func (h *history) fewerThan(n int, span time.Duration) time.Time {
	if len(*h) < n {
		return time.Time{}
	}
	return (*h)[len(*h)-n].Add(span)
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
