package transport

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"testing"
	"testing/synctest"
	"time"
)

var rateLimitedOptions = Options{MaxInFlight: 5, AssumedPerMinute: 240}

func TestThousandCreatesKeepEveryLimitAndWasteLittle(t *testing.T) {
	for _, roundUp := range []bool{false, true} {
		for _, latency := range []time.Duration{time.Millisecond, 300 * time.Millisecond} {
			t.Run(fmt.Sprintf("round up %t, latency %s", roundUp, latency), func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					server := &fixedWindowServer{limit: 240, window: time.Minute, roundsResetUp: roundUp}
					network := &fakeNetwork{handler: server.serve, requestDelay: unevenDelay(latency), replyDelay: unevenDelay(latency / 2)}
					call := createCall
					call.Lanes = []Lane{{Name: "new", MinInterval: 100 * time.Millisecond}} // A lane paces the requests that give its name.

					took := mustSendCalls(t, network.client(rateLimitedOptions), call, 1000)

					assertBetween(t, "run", took, 4*time.Minute, 4*time.Minute*11/10)
					if network.requestCount != 1000 || network.maxInFlight > 5 || network.maxArrivalsWithin(time.Second) > 10 {
						t.Errorf("%d requests, %d in flight, %d in a second", network.requestCount, network.maxInFlight, network.maxArrivalsWithin(time.Second))
					}
				})
			})
		}
	}
}

func TestQuotaFollowsTheHeaders(t *testing.T) {
	tests := map[string]struct {
		server      fixedWindowServer
		calls       int
		least, most time.Duration
	}{
		"a whole window at once": {server: fixedWindowServer{limit: 240, window: time.Minute}, calls: 240, least: 0, most: 5 * time.Second},
		"higher than assumed":    {server: fixedWindowServer{limit: 600, window: time.Minute}, calls: 600, least: 0, most: 10 * time.Second},
		"lower than assumed":     {server: fixedWindowServer{limit: 2, window: time.Minute}, calls: 6, least: 2 * time.Minute, most: 125 * time.Second},
		"a window of a second":   {server: fixedWindowServer{limit: 3, window: time.Second}, calls: 60, least: 19 * time.Second, most: 40 * time.Second},
		"a window of two": {
			server: fixedWindowServer{limit: 50, window: 2 * time.Second, roundsResetUp: true}, calls: 500, least: 18 * time.Second, most: 40 * time.Second,
		},
		"partly used by others": {
			server: fixedWindowServer{limit: 240, window: time.Minute, used: 238}, calls: 20, least: 20 * time.Second, most: 23 * time.Second,
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				if test.server.used > 0 {
					test.server.resetAt = time.Now().Add(20 * time.Second)
				}
				network := &fakeNetwork{handler: test.server.serve, requestDelay: unevenDelay(20 * time.Millisecond), replyDelay: unevenDelay(90 * time.Millisecond)}

				assertBetween(t, "run", mustSendCalls(t, network.client(rateLimitedOptions), readCall, test.calls), test.least, test.most)
				if n := network.statusCounts[http.StatusTooManyRequests]; n != 0 {
					t.Errorf("%d requests were throttled", n)
				}
			})
		})
	}
}

func TestSpentWindowCostsOneRefusal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server := &fixedWindowServer{limit: 240, window: time.Minute, used: 240, resetAt: time.Now().Add(40500 * time.Millisecond)}
		network := &fakeNetwork{handler: server.serve, replyDelay: fixedDelay(time.Millisecond)}

		assertBetween(t, "run", mustSendCalls(t, network.client(rateLimitedOptions), createCall, 30), 40*time.Second, 42*time.Second)
		if n := network.statusCounts[http.StatusTooManyRequests]; n != 1 {
			t.Errorf("%d requests were throttled, want 1", n)
		}
	})
}

func TestCountedLimits(t *testing.T) {
	tests := map[string]struct {
		opts             Options
		reportsRemaining bool
		clientAge        time.Duration // An old client uses half of each quota, as LINE WORKS advises for long runs.
		want             int
	}{
		"assumed, when the server says nothing": {opts: rateLimitedOptions, want: 240},
		"none":                                  {want: 500},
		"the user's ceiling":                    {opts: Options{MaxPerMinute: 30}, reportsRemaining: true, want: 30},
		"a ceiling above the quota":             {opts: Options{MaxPerMinute: 1000}, reportsRemaining: true, want: 100},
		"full rate before half an hour":         {opts: rateLimitedOptions, reportsRemaining: true, clientAge: 20 * time.Minute, want: 100},
		"half rate after half an hour":          {opts: rateLimitedOptions, reportsRemaining: true, clientAge: 30 * time.Minute, want: 50},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				network := &fakeNetwork{}
				if test.reportsRemaining {
					network.handler = (&fixedWindowServer{limit: 100, window: time.Minute}).serve
				}
				client := network.client(test.opts)
				time.Sleep(test.clientAge)

				mustSendCalls(t, client, readCall, 500)
				if got := network.maxArrivalsWithin(time.Minute); got != test.want {
					t.Errorf("%d requests in the busiest minute, want %d", got, test.want)
				}
			})
		})
	}
}

func TestInFlightCapIsReachedAndKept(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &fakeNetwork{replyDelay: fixedDelay(time.Second)}
		mustSendCalls(t, network.client(rateLimitedOptions), readCall, 50)
		if network.maxInFlight != 5 {
			t.Errorf("%d in flight, want 5", network.maxInFlight)
		}
	})
}

func TestSerialLaneCountsItsGapFromTheEnd(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &fakeNetwork{replyDelay: fixedDelay(3 * time.Second)}
		call := Call{Operation: "PATCH /teams/{id}", Lanes: []Lane{{Name: "teams", Serial: true, MinInterval: time.Second}}}

		took := mustSendCalls(t, network.client(Options{}), call, 10)
		// The first request waits too, for what an earlier process may have sent.
		if want := 10*3*time.Second + 10*time.Second; took != want || network.maxInFlight != 1 {
			t.Errorf("took %s with %d in flight, want %s with 1", took, network.maxInFlight, want)
		}
	})
}

func TestWaitingHoldsNoSlotAndEndsWhenCancelled(t *testing.T) {
	slowLane := Call{Operation: readCall.Operation, Lanes: []Lane{{Name: "slow", MinInterval: time.Minute}}}
	tests := map[string]struct {
		call    Call
		ceiling int
		handler func(int, http.ResponseWriter, *http.Request)
	}{
		"for quota":    {call: createCall, ceiling: 1},
		"for a lane":   {call: slowLane},
		"for back-off": {call: readCall, handler: replyWithStatuses(200, 503, 200)},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				network := &fakeNetwork{handler: test.handler}
				client := network.client(Options{MaxInFlight: 1, MaxPerMinute: test.ceiling})
				start := time.Now()
				mustSendCalls(t, client, test.call, 1)

				ctx, cancel := context.WithCancel(t.Context())
				waiting := make(chan error)
				go func() {
					_, err := sendCall(ctx, client, test.call, fakeURL)
					waiting <- err
				}()
				synctest.Wait()
				mustSendCalls(t, client, Call{Operation: "GET /others"}, 1)
				cancel()

				if err := <-waiting; !errors.Is(err, context.Canceled) || errors.Is(err, ErrMayHaveTakenEffect) {
					t.Errorf("the waiting call ended with %v, want a plain cancellation", err)
				}
				assertBetween(t, "run", time.Since(start), 0, 0)
			})
		})
	}
}
