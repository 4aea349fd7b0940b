package transport

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// ErrUnreadable marks a successful reply that holds something other than what was asked for.
var ErrUnreadable = errors.New("the reply cannot be read")

// ErrOutcomeUnknown marks a write of which neither a reply nor a look-up told whether it took effect.
var ErrOutcomeUnknown = errors.New("the write may have taken effect")

const (
	// lastLookTimeout bounds the look-up that follows an interrupt.
	lastLookTimeout = 3 * time.Second
	// pollAttempts is how often a read that lags behind a write is repeated.
	pollAttempts = 5
)

// WriteOnce sends a write that is not safe to repeat. The APIs have no
// idempotency key, so when a reply is lost, tookEffect is asked before the
// write is sent again.
func WriteOnce(ctx context.Context, write func() error, tookEffect func(context.Context) (bool, error)) error {
	for attempt := 1; ; attempt++ {
		err := write()
		lost := errors.Is(err, ErrUncertain) || errors.Is(err, ErrUnreadable)
		if err == nil || !lost && attempt == 1 {
			return err
		}
		if !lost {
			// The repeat may have been refused because the first write did arrive.
			done, lookErr := PollUntil(ctx, tookEffect)
			if done {
				return nil
			}
			if lookErr != nil {
				return fmt.Errorf("%w: %w", ErrOutcomeUnknown, err)
			}
			return err
		}

		done, lookErr := lookAfterLostReply(ctx, attempt, tookEffect)
		switch {
		case done:
			return nil
		case lookErr != nil:
			return fmt.Errorf("%w: %w; the look-up failed too: %w", ErrOutcomeUnknown, err, lookErr)
		case ctx.Err() != nil || attempt == MaxAttempts:
			return fmt.Errorf("%w: %w", ErrOutcomeUnknown, err)
		}
	}
}

// lookAfterLostReply looks even when the run was interrupted: an account that
// state does not know is worse than a short delay.
func lookAfterLostReply(ctx context.Context, attempt int, tookEffect func(context.Context) (bool, error)) (bool, error) {
	if Pause(ctx, attempt) == nil {
		if done, err := tookEffect(ctx); ctx.Err() == nil || done {
			return done, err
		}
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastLookTimeout)
	defer cancel()
	return PollUntil(ctx, tookEffect)
}

// PollUntil asks until the answer is yes, a few times at most: the vendor does
// not promise that a read straight after a write shows it.
func PollUntil(ctx context.Context, shows func(context.Context) (bool, error)) (bool, error) {
	return PollN(ctx, pollAttempts, shows)
}

// PollN is Settle with a given number of attempts.
func PollN(ctx context.Context, attempts int, shows func(context.Context) (bool, error)) (bool, error) {
	for attempt := 1; ; attempt++ {
		done, err := shows(ctx)
		if done || err != nil || attempt == attempts {
			return done, err
		}
		if err := Pause(ctx, attempt); err != nil {
			return false, err
		}
	}
}
