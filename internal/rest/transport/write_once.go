package transport

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"time"
)

// ErrUnreadableReply marks a successful reply that holds something other than what was asked for.
var ErrUnreadableReply = errors.New("the reply cannot be read")

// ErrOutcomeUnknown marks a write that may or may not have taken effect: its reply was lost, and a look-up could not tell.
// ErrMayHaveTakenEffect is the same doubt about one request, before any look-up.
var ErrOutcomeUnknown = errors.New("the write may have taken effect")

const (
	// finalCheckTimeout bounds the look-up that follows an interrupt.
	finalCheckTimeout = 3 * time.Second
	// pollAttempts is how often a read that lags behind a write is repeated.
	pollAttempts = 5
)

// WriteOnce sends a write that is not safe to repeat. The APIs have no idempotency key, so when a reply is lost,
// tookEffect is asked before the write is sent again.
func WriteOnce(ctx context.Context, write func() error, tookEffect func(context.Context) (bool, error)) error {
	for attempt := 1; ; attempt++ {
		err := write()
		lost := errors.Is(err, ErrMayHaveTakenEffect) || errors.Is(err, ErrUnreadableReply)
		if err == nil || !lost && attempt == 1 {
			return err
		}
		if !lost {
			// The repeat may have been refused because the first write did arrive.
			done, checkErr := PollUntil(ctx, tookEffect)
			if done {
				return nil
			}
			if checkErr != nil {
				return fmt.Errorf("%w: %w", ErrOutcomeUnknown, err)
			}
			return err
		}

		done, checkErr := checkAfterLostReply(ctx, attempt, tookEffect)
		switch {
		case done:
			return nil
		case checkErr != nil:
			return fmt.Errorf("%w: %w; the look-up failed too: %w", ErrOutcomeUnknown, err, checkErr)
		case ctx.Err() != nil || attempt == MaxAttempts:
			return fmt.Errorf("%w: %w", ErrOutcomeUnknown, err)
		}
	}
}

// WriteOnceResult is [WriteOnce] for a write that returns an object. After a lost reply, the object that lookUp finds
// is returned in its place. With an error, the object is the zero value.
func WriteOnceResult[T any](ctx context.Context, write func() (T, error), lookUp func(context.Context) (T, bool, error)) (T, error) {
	var object, zero T
	err := WriteOnce(ctx, func() (err error) {
		object, err = write()
		return err
	}, func(ctx context.Context) (found bool, err error) {
		object, found, err = lookUp(ctx)
		return found, err
	})
	if err != nil {
		return zero, err
	}
	return object, nil
}

// checkAfterLostReply checks even after an interrupt: an object missing from Terraform state is worse than a short delay.
func checkAfterLostReply(ctx context.Context, attempt int, tookEffect func(context.Context) (bool, error)) (bool, error) {
	if WaitBackoff(ctx, attempt) == nil {
		if done, err := tookEffect(ctx); ctx.Err() == nil || done {
			return done, err
		}
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), finalCheckTimeout)
	defer cancel()
	return PollUntil(ctx, tookEffect)
}

// PollUntil calls condition until it returns true, at most pollAttempts times with pauses between. It is for reads that may lag behind a write.
func PollUntil(ctx context.Context, condition func(context.Context) (bool, error)) (bool, error) {
	return PollN(ctx, pollAttempts, condition)
}

// PollN is [PollUntil] with a given number of attempts.
func PollN(ctx context.Context, attempts int, condition func(context.Context) (bool, error)) (bool, error) {
	for attempt := 1; ; attempt++ {
		done, err := condition(ctx)
		if done || err != nil || attempt == attempts {
			return done, err
		}
		if err := WaitBackoff(ctx, attempt); err != nil {
			return false, err
		}
	}
}

// ErrMayHaveTakenEffect is in the error of a [Call.UnsafeToRepeat] request that the server may have acted on.
// The caller should look for the effect before it sends the request again.
var ErrMayHaveTakenEffect = errors.New("the request may or may not have taken effect")

func wrapUncertain(cause error) error {
	return fmt.Errorf("%w; %w", cause, ErrMayHaveTakenEffect)
}

// serverError describes a 5xx reply. Only JSON is quoted: a proxy's error page is noise, and tends to repeat the URL.
func serverError(resp *http.Response) error {
	const excerptRunes = 200

	var excerpt bytes.Buffer
	if json.Compact(&excerpt, peekBody(resp)) != nil {
		return fmt.Errorf("the server answered %d", resp.StatusCode)
	}
	return fmt.Errorf("the server answered %d %.*s", resp.StatusCode, excerptRunes, excerpt.String())
}
