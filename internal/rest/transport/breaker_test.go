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

func forbids(status int, _ []byte) bool { return status == http.StatusForbidden }

// callConcurrently makes a call count times, ten at a time, and returns how many succeeded.
func callConcurrently(t *testing.T, client *http.Client, call Call, count int) int {
	t.Helper()
	var mu sync.Mutex
	var wg sync.WaitGroup
	succeeded := 0
	for range 10 {
		wg.Go(func() {
			for range count / 10 {
				if got, err := do(t.Context(), client, call, fakeURL); err == nil && got.status == http.StatusOK {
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
		network *fakeNetwork
		most    time.Duration
	}{
		"refuses connections": {&fakeNetwork{unreachable: errors.New("connection refused")}, 25 * time.Second},
		"answers 503":         {&fakeNetwork{handler: answers(503)}, 25 * time.Second},
		"hangs":               {&fakeNetwork{inbound: always(time.Hour)}, 100 * time.Second},
		"answers 401":         {&fakeNetwork{handler: answers(401)}, time.Second},
		"answers 403":         {&fakeNetwork{handler: answers(403)}, time.Second},
		"answers 429":         {&fakeNetwork{handler: answers(429)}, 5 * time.Minute},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				client := test.network.client(Options{MaxInFlight: 5, AssumedPerMinute: 240, RefusesAll: forbids})
				start := time.Now()
				callConcurrently(t, client, read, 5000)
				wantBetween(t, "5,000 calls", time.Since(start), 0, test.most)
				// At the most, ten calls use up their attempts and ten more begin.
				if test.network.sent > 20*maxThrottled {
					t.Errorf("%d requests", test.network.sent)
				}
				_, err := do(t.Context(), client, read, fakeURL)
				wantError(t, err, "GET /things/{id}", "stopped asking")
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
		if _, err := do(t.Context(), client, read, fakeURL); network.statuses[status] == 0 || !strings.Contains(fmt.Sprint(err), "stopped asking") {
			t.Errorf("a second operation that fails: %v", err)
		}
		_, err := do(t.Context(), client, create, fakeURL)
		if _, halted := errors.AsType[*Halt](err); !halted || errors.Is(err, ErrUncertain) {
			t.Errorf("a write during the halt: %v", err)
		}
		network.locked(func() { status = http.StatusOK })
		time.Sleep(probeEvery + time.Second)
		if _, err := do(t.Context(), client, read, fakeURL); err != nil || callConcurrently(t, client, read, 100) != 100 {
			t.Errorf("after the outage: %v", err)
		}
	})
}

func TestScatteredFailuresAndOneForbiddenOperationHaltNothingElse(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &fakeNetwork{inbound: always(50 * time.Millisecond), handler: func(n int, w http.ResponseWriter, r *http.Request) {
			if r.Method == http.MethodPost {
				w.WriteHeader(http.StatusForbidden)
			} else if n%40 < 2 {
				w.WriteHeader(http.StatusInternalServerError)
			}
		}}
		client := network.client(Options{MaxInFlight: 5, RefusesAll: forbids})
		callConcurrently(t, client, create, 100)
		if got := callConcurrently(t, client, read, 1000); got != 1000 {
			t.Errorf("%d of 1,000 reads succeeded", got)
		}
	})
}

func TestAWriteUnderWayMayFinishAfterACancellation(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		defer cancel()
		network := &fakeNetwork{inbound: always(time.Second)}
		if got, err := do(ctx, network.client(Options{}), create, fakeURL); err != nil || got.status != http.StatusOK {
			t.Errorf("got %v, %v", got, err)
		}
	})
}
