package transport

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httptrace"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

const (
	// fakeURL is only ever handed to a fakeNetwork.
	fakeURL     = "https://api.invalid/things/someone@example.com"
	requestBody = `{"name":"private value"}`
)

var (
	readCall   = Call{Operation: "GET /things/{id}"}
	createCall = Call{Operation: "POST /things", UnsafeToRepeat: true}
)

// fakeNetwork serves requests in memory, so that tests can run on synctest's clock.
type fakeNetwork struct {
	// These three functions are given the number of the request, from 0.
	handler                  func(n int, w http.ResponseWriter, r *http.Request)
	requestDelay, replyDelay func(n int) time.Duration
	// connectError makes every connection fail.
	connectError error

	mu                    sync.Mutex
	requestCount          int
	inFlight, maxInFlight int
	arrivals              []time.Time
	statusCounts          map[int]int
}

// client uses f both for pooled connections and for single-use ones.
func (f *fakeNetwork) client(opts Options) *http.Client {
	f.statusCounts = map[int]int{}
	return newClient(opts, f, f)
}

func (f *fakeNetwork) withLock(do func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	do()
}

func (f *fakeNetwork) RoundTrip(req *http.Request) (*http.Response, error) {
	var n int
	f.withLock(func() {
		n = f.requestCount
		f.requestCount++
		f.inFlight++
		f.maxInFlight = max(f.maxInFlight, f.inFlight)
	})
	defer f.withLock(func() { f.inFlight-- })

	trace := httptrace.ContextClientTrace(req.Context())
	trace.GetConn(req.URL.Host)
	if f.connectError != nil {
		return nil, f.connectError
	}
	trace.GotConn(httptrace.GotConnInfo{})

	if err := waitDelay(req.Context(), f.requestDelay, n); err != nil {
		return nil, err
	}
	w := httptest.NewRecorder()
	f.withLock(func() {
		f.arrivals = append(f.arrivals, time.Now())
		if f.handler != nil {
			f.handler(n, w, req)
		}
		f.statusCounts[w.Code]++
	})
	if err := waitDelay(req.Context(), f.replyDelay, n); err != nil {
		return nil, err
	}
	return w.Result(), nil
}

func waitDelay(ctx context.Context, delay func(int) time.Duration, n int) error {
	if delay == nil {
		return nil
	}
	select {
	case <-time.After(delay(n)):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (f *fakeNetwork) maxArrivalsWithin(span time.Duration) int {
	most := 0
	for i, first := range f.arrivals {
		n, _ := slices.BinarySearchFunc(f.arrivals[i:], first.Add(span), time.Time.Compare)
		most = max(most, n)
	}
	return most
}

func fixedDelay(d time.Duration) func(int) time.Duration {
	return func(int) time.Duration { return d }
}

// unevenDelay returns varying delays of up to most, which make requests overtake each other.
func unevenDelay(most time.Duration) func(int) time.Duration {
	return func(n int) time.Duration { return most * time.Duration(n*n%17+1) / 17 }
}

// replyWithStatuses gives the statuses in turn, and the last one from then on.
func replyWithStatuses(statuses ...int) func(int, http.ResponseWriter, *http.Request) {
	return func(n int, w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(statuses[min(n, len(statuses)-1)])
		_, _ = io.WriteString(w, `{ "code": "SAID" }`)
	}
}

// fixedWindowServer enforces a quota in fixed windows, each of which opens with its first request.
type fixedWindowServer struct {
	limit         int
	window        time.Duration
	roundsResetUp bool

	used    int
	resetAt time.Time
}

func (s *fixedWindowServer) serve(_ int, w http.ResponseWriter, _ *http.Request) {
	if !time.Now().Before(s.resetAt) {
		s.used, s.resetAt = 0, time.Now().Add(s.window)
	}
	s.used++
	reset := time.Until(s.resetAt)
	if s.roundsResetUp {
		reset += time.Second - 1
	}
	w.Header().Set("RateLimit-Limit", strconv.Itoa(s.limit))
	w.Header().Set("RateLimit-Remaining", strconv.Itoa(max(s.limit-s.used, 0)))
	w.Header().Set("RateLimit-Reset", strconv.Itoa(int(reset/time.Second)))
	if s.used > s.limit {
		w.WriteHeader(http.StatusTooManyRequests)
	}
}

type reply struct {
	status int
	body   string
}

func sendCall(ctx context.Context, client *http.Client, call Call, url string) (reply, error) {
	method, _, _ := strings.Cut(call.Operation, " ")
	var body io.Reader
	if method != http.MethodGet {
		body = strings.NewReader(requestBody)
	}
	req, err := http.NewRequestWithContext(WithCall(ctx, call), method, url, body)
	if err != nil {
		return reply{}, err
	}
	resp, err := client.Do(req)
	if err != nil {
		return reply{}, WithoutURL(err)
	}
	defer resp.Body.Close()
	text, err := io.ReadAll(resp.Body)
	return reply{resp.StatusCode, string(text)}, err
}

// mustSendCalls makes the call count times, ten at a time as Terraform does, and returns how long that took.
func mustSendCalls(t *testing.T, client *http.Client, call Call, count int) time.Duration {
	t.Helper()
	const workers = 10
	start := time.Now()
	var wg sync.WaitGroup
	for worker := range workers {
		wg.Go(func() {
			for i := worker; i < count; i += workers {
				if got, err := sendCall(t.Context(), client, call, fakeURL); err != nil || got.status != http.StatusOK {
					t.Errorf("call %d: %v, %v", i, got, err)
				}
			}
		})
	}
	wg.Wait()
	return time.Since(start)
}

func assertBetween(t *testing.T, what string, got, least, most time.Duration) {
	t.Helper()
	if got < least || got > most {
		t.Errorf("%s: %s, want %s to %s", what, got, least, most)
	}
}

func assertErrorContains(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("error %q lacks %q", err, part)
		}
	}
	if strings.Contains(err.Error(), "someone") {
		t.Errorf("error %q holds the request's path", err)
	}
}
