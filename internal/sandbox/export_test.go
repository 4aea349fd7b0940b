package sandbox

import "time"

// WithClock lets tests move time instead of waiting for it.
func WithClock(options Options, now func() time.Time) Options {
	options.realNow = now
	return options
}

// InFlight lets tests wait until requests are inside the server.
func (s *Server) InFlight() int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.limits.inFlight
}
