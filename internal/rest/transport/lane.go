package transport

import "time"

// laneState tracks the running and recent requests of one [Lane], to enforce its ordering rule.
type laneState struct {
	inFlight  int
	lastStart time.Time
	ends      timestamps
}

// earliestStart returns the earliest time for another start, or false if a reply has to come first.
func (t *laneState) earliestStart(lane Lane) (time.Time, bool) {
	// A serial lane runs one request at a time, and counts Gap from the last one's end. Other lanes count it from the last start.
	if lane.Serial {
		return t.ends.fewerThan(1, lane.Gap), t.inFlight == 0
	}
	at := t.lastStart.Add(lane.Gap)
	if lane.Gap <= 0 || lane.Gap >= time.Second {
		return at, true
	}

	// A gap under a second stands for a limit of arrivals per second, and evenly spaced requests may arrive bunched. Only a
	// request's end proves that it has arrived, so count it until a second after that.
	perSecond := int((time.Second + lane.Gap - 1) / lane.Gap)
	if t.inFlight >= perSecond {
		return time.Time{}, false
	}
	return later(at, t.ends.fewerThan(perSecond-t.inFlight, time.Second)), true
}

func (t *laneState) start(now time.Time) {
	t.inFlight++
	t.lastStart = now
}

func (t *laneState) finish(now time.Time) {
	t.inFlight--
	t.ends.record(now, time.Second)
}

// timestamps holds the times of recent events, oldest first.
type timestamps []time.Time

// record adds an event and forgets those more than span before it.
func (h *timestamps) record(now time.Time, span time.Duration) {
	for len(*h) > 0 && now.Sub((*h)[0]) > span {
		*h = (*h)[1:]
	}
	*h = append(*h, now)
}

// fewerThan returns the time from which fewer than n events, n > 0, lie within the last span.
func (h *timestamps) fewerThan(n int, span time.Duration) time.Time {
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
