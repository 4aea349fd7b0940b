package transport

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// isForbidden, as Options.FailsEveryRequest, tells the circuit breaker that every request of an operation will fail once one gets a 403.
func isForbidden(status int, _ []byte) bool { return status == http.StatusForbidden }

// callConcurrently makes a call count times, ten at a time, and returns how many succeeded.
func callConcurrently(t *testing.T, client *http.Client, call Call, count int) int {
	t.Helper()
	var mu sync.Mutex
	var wg sync.WaitGroup
	succeeded := 0
	for range 10 {
		wg.Go(func() {
			for range count / 10 {
				if got, err := sendCall(t.Context(), client, call, fakeURL); err == nil && got.status == http.StatusOK {
					mu.Lock()
					succeeded++
					mu.Unlock()
				}
			}
		})
	}
	wg.Wait()
	return succeeded
}

func TestThousandsOfCallsToABrokenServerEndSoon(t *testing.T) {
	for name, test := range map[string]struct {
		network     *fakeNetwork
		maxDuration time.Duration
	}{
		"refuses connections": {network: &fakeNetwork{connectError: errors.New("connection refused")}, maxDuration: 25 * time.Second},
		"answers 503":         {network: &fakeNetwork{handler: replyWithStatuses(503)}, maxDuration: 25 * time.Second},
		"hangs":               {network: &fakeNetwork{replyDelay: fixedDelay(time.Hour)}, maxDuration: 100 * time.Second},
		"answers 401":         {network: &fakeNetwork{handler: replyWithStatuses(401)}, maxDuration: time.Second},
		"answers 403":         {network: &fakeNetwork{handler: replyWithStatuses(403)}, maxDuration: time.Second},
		"answers 429":         {network: &fakeNetwork{handler: replyWithStatuses(429)}, maxDuration: 5 * time.Minute},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				client := test.network.client(Options{MaxInFlight: 5, AssumedPerMinute: 240, FailsEveryRequest: isForbidden})
				start := time.Now()
				callConcurrently(t, client, readCall, 5000)
				assertBetween(t, "5,000 calls", time.Since(start), 0, test.maxDuration)
				// Before the circuit breaker opens, each of the ten goroutines can at most use up the attempts of one call and begin another.
				if test.network.requestCount > 20*maxThrottledAttempts {
					t.Errorf("%d requests", test.network.requestCount)
				}
				_, err := sendCall(t.Context(), client, readCall, fakeURL)
				assertErrorContains(t, err, "GET /things/{id}", "stopped asking")
			})
		})
	}
}

func TestAHaltSendsNoWriteAndEndsWithTheOutage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		status := http.StatusBadGateway
		network := &fakeNetwork{handler: func(_ int, w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) }}
		client := network.client(Options{})
		callConcurrently(t, client, Call{Operation: "GET /things"}, 100)
		if _, err := sendCall(t.Context(), client, readCall, fakeURL); network.statusCounts[status] == 0 || !strings.Contains(fmt.Sprint(err), "stopped asking") {
			t.Errorf("a second operation that fails: %v", err)
		}
		_, err := sendCall(t.Context(), client, createCall, fakeURL)
		if _, halted := errors.AsType[*CircuitOpenError](err); !halted || errors.Is(err, ErrMayHaveTakenEffect) {
			t.Errorf("a write during the halt: %v", err)
		}
		network.withLock(func() { status = http.StatusOK })
		time.Sleep(probeInterval + time.Second)
		if _, err := sendCall(t.Context(), client, readCall, fakeURL); err != nil || callConcurrently(t, client, readCall, 100) != 100 {
			t.Errorf("after the outage: %v", err)
		}
	})
}

func TestScatteredFailuresAndOneForbiddenOperationHaltNothingElse(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &fakeNetwork{replyDelay: fixedDelay(50 * time.Millisecond), handler: func(n int, w http.ResponseWriter, r *http.Request) {
			if r.Method == http.MethodPost {
				w.WriteHeader(http.StatusForbidden)
			} else if n%40 < 2 {
				w.WriteHeader(http.StatusInternalServerError)
			}
		}}
		client := network.client(Options{MaxInFlight: 5, FailsEveryRequest: isForbidden})
		callConcurrently(t, client, createCall, 100)
		if got := callConcurrently(t, client, readCall, 1000); got != 1000 {
			t.Errorf("%d of 1,000 reads succeeded", got)
		}
	})
}

func TestAWriteUnderWayMayFinishAfterACancellation(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		defer cancel()
		network := &fakeNetwork{replyDelay: fixedDelay(time.Second)}
		if got, err := sendCall(ctx, network.client(Options{}), createCall, fakeURL); err != nil || got.status != http.StatusOK {
			t.Errorf("got %v, %v", got, err)
		}
	})
}
