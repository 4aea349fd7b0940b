package sandbox

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"
)

// Chaos makes a share of all requests meet a trouble. The zero value is off.
// Like a Fault, it meets only calls that passed the checks of token, scope and limits, and it spares those that a Fault takes.
type Chaos struct {
	// Seed fixes the draws. Each depends on it, on the request's operation, path and query, and on how many such
	// requests came before, so requests for other things do not disturb it.
	Seed uint64
	// Rate is the share of requests that meet a trouble, from 0 to 1.
	Rate float64
	// Troubles are those to draw from. Empty means all.
	// If Lags is among them, half of the writes that take effect and lose their reply lag too.
	Troubles []Trouble
	// HangFor is how long Hangs withholds a reply. Zero means until the client gives up.
	// Lag is how long Lags hides a write. The default is a second.
	HangFor, Lag time.Duration
}

// SetChaos replaces the chaos, and starts its draws afresh.
// A Rate of zero also ends every lag, and gives back the quota that SharedQuota took.
func (s *Server) SetChaos(chaos Chaos) error {
	if err := chaos.validate(); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.lottery = newLottery(chaos)
	if chaos.Rate == 0 {
		s.tenant.lags = nil
		s.limits.stopSharing()
	}
	return nil
}

func (c Chaos) validate() error {
	if inRange := c.Rate >= 0 && c.Rate <= 1; !inRange {
		return fmt.Errorf("the fault rate must be from 0 to 1, not %v", c.Rate)
	}
	if c.HangFor < 0 || c.Lag < 0 {
		return errors.New("the length of a hang or a lag cannot be negative")
	}
	for _, trouble := range c.Troubles {
		if !slices.Contains(Troubles, trouble) {
			return fmt.Errorf("%q is not a fault: use any of %v", trouble, Troubles)
		}
	}
	return nil
}

// lottery decides which requests meet which trouble.
type lottery struct {
	Chaos
	seen map[string]int
}

func newLottery(chaos Chaos) *lottery {
	// Going by Troubles makes the order in which they were named, and repeats, of no account.
	chaos.Troubles = slices.DeleteFunc(slices.Clone(Troubles), func(trouble Trouble) bool {
		return len(chaos.Troubles) > 0 && !slices.Contains(chaos.Troubles, trouble)
	})
	chaos.Lag = cmp.Or(chaos.Lag, time.Second)
	return &lottery{chaos, map[string]int{}}
}

// draw returns what befalls a request, or nil.
func (l *lottery) draw(x *exchange) *mishap {
	if l.Rate == 0 {
		return nil
	}
	request := fmt.Sprintf("%s %q %q %s", x.operation, x.reference, x.entry, x.query.Encode())
	l.seen[request]++
	seed := sha256.Sum256(fmt.Append(nil, l.Seed, request, l.seen[request]))
	dice := rand.New(rand.NewChaCha8(seed)) //nolint:gosec // A failure must repeat.

	possible := slices.DeleteFunc(slices.Clone(l.Troubles), func(trouble Trouble) bool { return !trouble.appliesTo(x) })
	if dice.Float64() >= l.Rate || len(possible) == 0 {
		return nil
	}
	return pick(dice, possible...).mishap(dice, l.Chaos)
}

func pick[T value](dice *rand.Rand, choices ...T) T { return choices[dice.IntN(len(choices))] }
