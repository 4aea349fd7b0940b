package transport

import (
	"bytes"
	"context"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// startServer serves on loopback, and returns the count of requests and a URL whose path, as in the real API, has a mail address in it.
func startServer(t *testing.T, handler func(n int, w http.ResponseWriter, r *http.Request)) (string, *atomic.Int32) {
	t.Helper()
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		handler(int(requests.Add(1))-1, w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL + "/things/someone@example.com", &requests
}

// A call that is unsafe to repeat ends in ErrMayHaveTakenEffect, since the server may have acted on it. Any other is sent again.
func TestBrokenReplies(t *testing.T) {
	faults := map[string]func(http.ResponseWriter){
		"hung up": func(http.ResponseWriter) { panic(http.ErrAbortHandler) },
		"cut short": func(w http.ResponseWriter) {
			w.Header().Set("Content-Length", "100")
			_, _ = io.WriteString(w, `{}`)
		},
		"half of the JSON": func(w http.ResponseWriter) { _, _ = io.WriteString(w, `{"id":`) },
	}
	for name, fault := range faults {
		// The first request leaves a connection behind, on which net/http would resend by itself.
		secondFails := func(n int, w http.ResponseWriter, _ *http.Request) {
			if n == 1 {
				fault(w)
			}
		}
		for _, call := range []Call{readCall, createCall, {Operation: "GET /next", UnsafeToRepeat: true}} {
			t.Run(name+"/"+call.Operation, func(t *testing.T) {
				t.Parallel()
				url, requests := startServer(t, secondFails)
				client := New(Options{})
				if _, err := sendCall(t.Context(), client, call, url); err != nil {
					t.Fatal(err)
				}

				_, err := sendCall(t.Context(), client, call, url)
				if call.UnsafeToRepeat && (!errors.Is(err, ErrMayHaveTakenEffect) || requests.Load() != 2) {
					t.Errorf("got %v after %d requests, want ErrMayHaveTakenEffect after 2", err, requests.Load())
				}
				if !call.UnsafeToRepeat && (err != nil || requests.Load() != 3) {
					t.Errorf("got %v after %d requests, want success after 3", err, requests.Load())
				}
			})
		}
	}
}

func TestOversizedReplyIsNotRetried(t *testing.T) {
	url, requests := startServer(t, func(_ int, w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write(bytes.Repeat([]byte(" "), maxReplyBytes+1))
	})
	_, err := sendCall(t.Context(), New(Options{}), readCall, url)
	assertErrorContains(t, err, "32 MiB")
	if requests.Load() != 1 {
		t.Errorf("%d requests, want 1", requests.Load())
	}
}

func TestMistakesInTheSetUpFailAtOnce(t *testing.T) {
	untrusted := httptest.NewUnstartedServer(http.NotFoundHandler())
	untrusted.Config.ErrorLog = log.New(io.Discard, "", 0)
	untrusted.StartTLS()
	defer untrusted.Close()
	plain, _ := startServer(t, replyWithStatuses(200))

	for want, test := range map[string]struct{ url, agent string }{
		"certificate":    {url: untrusted.URL},
		"TLS handshake":  {url: strings.Replace(plain, "http:", "https:", 1)},
		"invalid header": {url: plain, agent: "two\nlines"},
	} {
		_, err := sendCall(t.Context(), New(Options{UserAgent: test.agent}), createCall, test.url)
		assertErrorContains(t, err, want)
		if errors.Is(err, ErrMayHaveTakenEffect) || strings.Contains(err.Error(), "attempts") {
			t.Errorf("got %v, want a certain failure of the first attempt", err)
		}
	}
}

func TestAReadOnABrokenConnectionIsRepeatedOnlyWithinTheQuota(t *testing.T) {
	var arrived atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		if arrived.Add(1) == 2 {
			panic(http.ErrAbortHandler)
		}
	}))
	defer server.Close()
	client := New(Options{MaxPerMinute: 2})
	if _, err := sendCall(t.Context(), client, readCall, server.URL); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	if _, err := sendCall(ctx, client, readCall, server.URL); !errors.Is(err, context.DeadlineExceeded) || arrived.Load() > 2 {
		t.Errorf("%d requests arrived, and the call ended with %v", arrived.Load(), err)
	}
}
