package transport

import "time"

const endTimesKeptFor = time.Second

// laneState tracks the running and recent requests of one [Lane], a group of requests that share a rule for their order and pace.
type laneState struct {
	inFlight  int
	lastStart time.Time
	endTimes  timestamps
}

// earliestStart returns the earliest time for another start, or false if a reply has to come first.
func (s *laneState) earliestStart(lane Lane) (time.Time, bool) {
	// A serial lane runs one request at a time, and counts MinInterval from the last one's end. Other lanes count it from the last start.
	if lane.Serial {
		return s.endTimes.whenFewerThan(1, lane.MinInterval), s.inFlight == 0
	}
	at := s.lastStart.Add(lane.MinInterval)
	if lane.MinInterval <= 0 || lane.MinInterval >= time.Second {
		return at, true
	}

	// An interval under a second stands for a limit of arrivals per second, and evenly spaced requests may arrive bunched. Only a
	// request's end proves that it has arrived, so count the request until a second after its end.
	perSecond := int((time.Second + lane.MinInterval - 1) / lane.MinInterval)
	if s.inFlight >= perSecond {
		return time.Time{}, false
	}
	return laterOf(at, s.endTimes.whenFewerThan(perSecond-s.inFlight, time.Second)), true
}

func (s *laneState) start(now time.Time) {
	s.inFlight++
	s.lastStart = now
}

func (s *laneState) finish(now time.Time) {
	s.inFlight--
	s.endTimes.record(now, endTimesKeptFor)
}

// timestamps holds the times of recent events, oldest first.
type timestamps []time.Time

// record adds an event and forgets those more than span before it.
func (t *timestamps) record(now time.Time, span time.Duration) {
	for len(*t) > 0 && now.Sub((*t)[0]) > span {
		*t = (*t)[1:]
	}
	*t = append(*t, now)
}

// whenFewerThan returns the time from which fewer than n events, n > 0, lie within the last span.
func (t *timestamps) whenFewerThan(n int, span time.Duration) time.Time {
	if len(*t) < n {
		return time.Time{}
	}
	return (*t)[len(*t)-n].Add(span)
}

func laterOf(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
