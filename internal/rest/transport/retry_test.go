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

func TestStatusesThatAreRetried(t *testing.T) {
	tests := map[string]struct {
		call         Call
		statuses     []int
		want, sent   int
		least, under time.Duration
	}{
		"5xx":              {Call{Operation: "PATCH /things/{id}"}, []int{500, 502, 200}, 200, 3, 480 * time.Millisecond, 720 * time.Millisecond},
		"5xx for ever":     {read, []int{503}, 503, MaxAttempts, 10 * time.Second, 15200 * time.Millisecond},
		"429 on a create":  {create, []int{429, 201}, 201, 2, 160 * time.Millisecond, 240 * time.Millisecond},
		"429 for ever":     {read, []int{429}, 429, maxThrottled, 3 * time.Minute, 5 * time.Minute},
		"429 spares 5xx's": {read, append(slices.Repeat([]int{429}, MaxAttempts), 500, 200), 200, MaxAttempts + 2, 0, time.Minute},
		"not 400":          {read, []int{400}, 400, 1, 0, 0},
		"not 501":          {read, []int{501}, 501, 1, 0, 0},
		"not an unsigned":  {read, []int{401}, 401, 1, 0, 0},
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
					answers(test.statuses...)(n, w, r)
				}}
				start := time.Now()

				got, err := do(t.Context(), network.client(Options{}), test.call, fakeURL)
				if err != nil || got.status != test.want || !strings.Contains(got.body, "SAID") || network.sent != test.sent {
					t.Errorf("got %v, %v after %d requests; want %d after %d", got, err, network.sent, test.want, test.sent)
				}
				wantBetween(t, "call", time.Since(start), test.least, test.under)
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
				answers(429, 200)(n, w, r)
			}}
			wantBetween(t, value, bulk(t, network.client(Options{}), read, 1), want, want)
		})
	}
}

func TestDeadServerIsRetriedEvenForACreate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &fakeNetwork{unreachable: syscall.ECONNREFUSED}
		start := time.Now()

		_, err := do(t.Context(), network.client(paced), create, fakeURL)
		wantError(t, err, create.Operation, fmt.Sprintf("after %d attempts", MaxAttempts))
		if errors.Is(err, ErrUncertain) || !errors.Is(err, syscall.ECONNREFUSED) {
			t.Errorf("got %v, want a certain failure to connect", err)
		}
		wantBetween(t, "call", time.Since(start), 10*time.Second, 15200*time.Millisecond)
	})
}

func TestCreateThatMayHaveArrivedIsNotRepeated(t *testing.T) {
	proxyPage := func(_ int, w http.ResponseWriter, r *http.Request) { http.Error(w, r.URL.Path, http.StatusBadGateway) }
	tests := map[string]struct {
		network     *fakeNetwork
		minDuration time.Duration
		want        string
	}{
		"5xx":          {&fakeNetwork{handler: answers(500)}, time.Hour, `500 {"code":"SAID"}`},
		"proxy's page": {&fakeNetwork{handler: proxyPage}, time.Hour, "answered 502;"},
		"timeout":      {&fakeNetwork{inbound: always(time.Minute)}, time.Hour, "within 30s"},
		"cancelled":    {&fakeNetwork{inbound: always(time.Minute)}, time.Second, "deadline exceeded"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), test.minDuration)
				defer cancel()

				_, err := do(ctx, test.network.client(Options{}), create, fakeURL)
				wantError(t, err, create.Operation, test.want)
				if !errors.Is(err, ErrUncertain) || test.network.sent != 1 {
					t.Errorf("got %v after %d requests, want ErrUncertain after 1", err, test.network.sent)
				}
			})
		})
	}
}

func TestStalledReadIsTriedAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &fakeNetwork{inbound: func(n int) time.Duration { return time.Duration(1-n) * time.Hour }}
		wantBetween(t, "call", bulk(t, network.client(Options{}), read, 1), 30*time.Second, 31*time.Second)
	})
}

func TestPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		if err := Pause(t.Context(), 3); err != nil {
			t.Fatal(err)
		}
		wantBetween(t, "third pause", time.Since(start), 640*time.Millisecond, 960*time.Millisecond)

		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
		defer cancel()
		if err := Pause(ctx, 1000); !errors.Is(err, context.DeadlineExceeded) {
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
		renewable bool
		statuses  []int
		want      int
		seen      []string
	}{
		"renewed":       {true, []int{401, 201}, 201, []string{"Bearer secret0", "Bearer secret1"}},
		"refused again": {true, []int{401}, 401, []string{"Bearer secret0", "Bearer secret1", "Bearer secret2", "Bearer secret3", "Bearer secret4"}},
		"revoked twice": {true, []int{401, 401, 201}, 201, []string{"Bearer secret0", "Bearer secret1", "Bearer secret2"}},
		"fixed token":   {false, []int{401, 201}, 401, []string{"Bearer secret0"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			var seen []string
			network := &fakeNetwork{handler: func(n int, w http.ResponseWriter, r *http.Request) {
				seen = append(seen, r.Header.Get("Authorization"))
				answers(test.statuses...)(n, w, r)
			}}
			client := network.client(Options{Credentials: &countingCredentials{renewable: test.renewable}})

			got, err := do(t.Context(), client, create, fakeURL)
			if err != nil || got.status != test.want || !slices.Equal(seen, test.seen) {
				t.Errorf("got %v, %v with %q; want %d with %q", got, err, seen, test.want, test.seen)
			}
		})
	}
}

func TestFailedSignInIsReturnedAsItIs(t *testing.T) {
	// A sign-in's own requests go through a transport too, and can fail like any other.
	cause := fmt.Errorf("signing in: %w", &failure{error: io.EOF, sent: true, transient: true})
	network := &fakeNetwork{}

	_, err := do(t.Context(), network.client(Options{Credentials: &countingCredentials{err: cause}}), create, fakeURL)
	if !errors.Is(err, cause) || errors.Is(err, ErrUncertain) || network.sent != 0 {
		t.Errorf("got %v after %d requests, want only %v", err, network.sent, cause)
	}
}

func TestLogNamesTheOperationAndNothingPrivate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log bytes.Buffer
		network := &fakeNetwork{handler: answers(429, 201)}
		client := network.client(Options{Credentials: &countingCredentials{}})

		if _, err := do(tflogtest.RootLogger(t.Context(), &log), client, create, fakeURL); err != nil {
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
