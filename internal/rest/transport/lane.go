package transport

import "time"

// traffic is what has passed through one [Lane].
type traffic struct {
	inFlight  int
	lastStart time.Time
	ends      history
}

// opensAt returns the earliest time for another start, or false if a reply has to come first.
func (t *traffic) opensAt(lane Lane) (time.Time, bool) {
	if lane.Serial {
		return t.ends.fewerThan(1, lane.Gap), t.inFlight == 0
	}
	at := t.lastStart.Add(lane.Gap)
	if lane.Gap <= 0 || lane.Gap >= time.Second {
		return at, true
	}

	// A short gap stands for so many arrivals a second, and evenly spaced starts can arrive bunched.
	// A request has certainly arrived only when it ends, so it counts until a second after that.
	perSecond := int((time.Second + lane.Gap - 1) / lane.Gap)
	if t.inFlight >= perSecond {
		return time.Time{}, false
	}
	return later(at, t.ends.fewerThan(perSecond-t.inFlight, time.Second)), true
}

func (t *traffic) start(now time.Time) {
	t.inFlight++
	t.lastStart = now
}

func (t *traffic) finish(now time.Time) {
	t.inFlight--
	t.ends.record(now, time.Second)
}
