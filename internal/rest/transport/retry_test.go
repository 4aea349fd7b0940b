package transport

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflogtest"
)

// A fakeNetwork gives its functions the number of the request, n, from 0. Each reply of replyWithStatuses has the body {"code": "SAID"}.
func TestStatusesThatAreRetried(t *testing.T) {
	tests := map[string]struct {
		call           Call
		statuses       []int
		want, requests int
		least, most    time.Duration // These bound how long the call takes.
	}{
		"5xx": {
			call: Call{Operation: "PATCH /things/{id}"}, statuses: []int{500, 502, 200}, want: 200, requests: 3, least: 480 * time.Millisecond, most: 720 * time.Millisecond,
		},
		"5xx for ever":    {call: readCall, statuses: []int{503}, want: 503, requests: MaxAttempts, least: 10 * time.Second, most: 15200 * time.Millisecond},
		"429 on a create": {call: createCall, statuses: []int{429, 201}, want: 201, requests: 2, least: 160 * time.Millisecond, most: 240 * time.Millisecond},
		"429 for ever":    {call: readCall, statuses: []int{429}, want: 429, requests: maxThrottledAttempts, least: 3 * time.Minute, most: 5 * time.Minute},
		"429 spares 5xx's": {
			call: readCall, statuses: append(slices.Repeat([]int{429}, MaxAttempts), 500, 200), want: 200, requests: MaxAttempts + 2, least: 0, most: time.Minute,
		},
		"not 400":         {call: readCall, statuses: []int{400}, want: 400, requests: 1, least: 0, most: 0},
		"not 501":         {call: readCall, statuses: []int{501}, want: 501, requests: 1, least: 0, most: 0},
		"not an unsigned": {call: readCall, statuses: []int{401}, want: 401, requests: 1, least: 0, most: 0},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				network := &fakeNetwork{handler: func(n int, w http.ResponseWriter, r *http.Request) {
					if r.Method != http.MethodGet {
						if body, _ := io.ReadAll(r.Body); string(body) != requestBody {
							t.Errorf("attempt %d has the body %q", n, body)
						}
					}
					replyWithStatuses(test.statuses...)(n, w, r)
				}}
				start := time.Now()

				got, err := sendCall(t.Context(), network.client(Options{}), test.call, fakeURL)
				if err != nil || got.status != test.want || !strings.Contains(got.body, "SAID") || network.requestCount != test.requests {
					t.Errorf("got %v, %v after %d requests; want %d after %d", got, err, network.requestCount, test.want, test.requests)
				}
				assertBetween(t, "call", time.Since(start), test.least, test.most)
			})
		})
	}
}

func TestRetryAfterIsObeyed(t *testing.T) {
	// synctest's clock starts at midnight on this day.
	for value, want := range map[string]time.Duration{
		"7":                             7 * time.Second,
		"Sat, 01 Jan 2000 00:00:45 GMT": 45 * time.Second,
		"1700000000":                    maxAnnouncedWait,
	} {
		synctest.Test(t, func(t *testing.T) {
			network := &fakeNetwork{handler: func(n int, w http.ResponseWriter, r *http.Request) {
				w.Header().Set("Retry-After", value)
				w.Header().Set("RateLimit-Remaining", "0")
				w.Header().Set("RateLimit-Reset", "59")
				replyWithStatuses(429, 200)(n, w, r)
			}}
			assertBetween(t, value, mustSendCalls(t, network.client(Options{}), readCall, 1), want, want)
		})
	}
}

func TestDeadServerIsRetriedEvenForACreate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &fakeNetwork{connectError: syscall.ECONNREFUSED}
		start := time.Now()

		_, err := sendCall(t.Context(), network.client(rateLimitedOptions), createCall, fakeURL)
		assertErrorContains(t, err, createCall.Operation, fmt.Sprintf("after %d attempts", MaxAttempts))
		if errors.Is(err, ErrMayHaveTakenEffect) || !errors.Is(err, syscall.ECONNREFUSED) {
			t.Errorf("got %v, want a certain failure to connect", err)
		}
		assertBetween(t, "call", time.Since(start), 10*time.Second, 15200*time.Millisecond)
	})
}

func TestCreateThatMayHaveArrivedIsNotRepeated(t *testing.T) {
	proxyPage := func(_ int, w http.ResponseWriter, r *http.Request) { http.Error(w, r.URL.Path, http.StatusBadGateway) }
	tests := map[string]struct {
		network *fakeNetwork
		timeout time.Duration
		want    string
	}{
		"5xx":          {network: &fakeNetwork{handler: replyWithStatuses(500)}, timeout: time.Hour, want: `500 {"code":"SAID"}`},
		"proxy's page": {network: &fakeNetwork{handler: proxyPage}, timeout: time.Hour, want: "answered 502;"},
		"timeout":      {network: &fakeNetwork{replyDelay: fixedDelay(time.Minute)}, timeout: time.Hour, want: "within 30s"},
		"cancelled":    {network: &fakeNetwork{replyDelay: fixedDelay(time.Minute)}, timeout: time.Second, want: "deadline exceeded"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), test.timeout)
				defer cancel()

				_, err := sendCall(ctx, test.network.client(Options{}), createCall, fakeURL)
				assertErrorContains(t, err, createCall.Operation, test.want)
				if !errors.Is(err, ErrMayHaveTakenEffect) || test.network.requestCount != 1 {
					t.Errorf("got %v after %d requests, want ErrMayHaveTakenEffect after 1", err, test.network.requestCount)
				}
			})
		})
	}
}

func TestStalledReadIsTriedAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &fakeNetwork{replyDelay: func(n int) time.Duration { return time.Duration(1-n) * time.Hour }}
		assertBetween(t, "call", mustSendCalls(t, network.client(Options{}), readCall, 1), 30*time.Second, 31*time.Second)
	})
}

func TestPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		if err := WaitBackoff(t.Context(), 3); err != nil {
			t.Fatal(err)
		}
		assertBetween(t, "third pause", time.Since(start), 640*time.Millisecond, 960*time.Millisecond)

		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
		defer cancel()
		if err := WaitBackoff(ctx, 1000); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v, want the context's error", err)
		}
	})
}

type countingCredentials struct {
	renewable bool
	refusals  int
	err       error
}

func (c *countingCredentials) Authorization(context.Context) (string, error) {
	return fmt.Sprint("Bearer secret", c.refusals), c.err
}

func (c *countingCredentials) Invalidate(string) bool {
	c.refusals++
	return c.renewable
}

func TestSignsInAgainAFewTimesOn401(t *testing.T) {
	tests := map[string]struct {
		renewable  bool
		statuses   []int
		want       int
		wantTokens []string
	}{
		"renewed": {renewable: true, statuses: []int{401, 201}, want: 201, wantTokens: []string{"Bearer secret0", "Bearer secret1"}},
		"refused again": {
			renewable: true, statuses: []int{401}, want: 401, wantTokens: []string{"Bearer secret0", "Bearer secret1", "Bearer secret2", "Bearer secret3", "Bearer secret4"},
		},
		"revoked twice": {
			renewable: true, statuses: []int{401, 401, 201}, want: 201, wantTokens: []string{"Bearer secret0", "Bearer secret1", "Bearer secret2"},
		},
		"fixed token": {renewable: false, statuses: []int{401, 201}, want: 401, wantTokens: []string{"Bearer secret0"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			var seen []string
			network := &fakeNetwork{handler: func(n int, w http.ResponseWriter, r *http.Request) {
				seen = append(seen, r.Header.Get("Authorization"))
				replyWithStatuses(test.statuses...)(n, w, r)
			}}
			client := network.client(Options{Credentials: &countingCredentials{renewable: test.renewable}})

			got, err := sendCall(t.Context(), client, createCall, fakeURL)
			if err != nil || got.status != test.want || !slices.Equal(seen, test.wantTokens) {
				t.Errorf("got %v, %v with %q; want %d with %q", got, err, seen, test.want, test.wantTokens)
			}
		})
	}
}

func TestFailedSignInIsReturnedAsItIs(t *testing.T) {
	// A sign-in's own requests go through a transport too, and can fail like any other.
	cause := fmt.Errorf("signing in: %w", &attemptError{error: io.EOF, mayHaveArrived: true, transient: true})
	network := &fakeNetwork{}

	_, err := sendCall(t.Context(), network.client(Options{Credentials: &countingCredentials{err: cause}}), createCall, fakeURL)
	if !errors.Is(err, cause) || errors.Is(err, ErrMayHaveTakenEffect) || network.requestCount != 0 {
		t.Errorf("got %v after %d requests, want only %v", err, network.requestCount, cause)
	}
}

func TestLogNamesTheOperationAndNothingPrivate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log bytes.Buffer
		network := &fakeNetwork{handler: replyWithStatuses(429, 201)}
		client := network.client(Options{Credentials: &countingCredentials{}})

		if _, err := sendCall(tflogtest.RootLogger(t.Context(), &log), client, createCall, fakeURL); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{`"operation":"POST /things"`, `"status":429`, `"status":201`, `"attempt":2`, `"wait"`, `"duration"`} {
			if !strings.Contains(log.String(), want) {
				t.Errorf("the log lacks %s:\n%s", want, &log)
			}
		}
		for _, private := range []string{"someone", "api.invalid", "secret", "private value", "SAID"} {
			if strings.Contains(log.String(), private) {
				t.Errorf("the log holds %q:\n%s", private, &log)
			}
		}
	})
}
