package transport

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestCheckURL(t *testing.T) {
	for _, raw := range []string{"https://example.com/v1.0", "http://localhost:8080", "http://127.0.0.9:1/v1.0/", "http://[::1]:80"} {
		if err := CheckURL(raw); err != nil {
			t.Errorf("%s: %v", raw, err)
		}
	}
	for raw, want := range map[string]string{
		"":                             "absolute",
		"example.com/v1.0":             "absolute",
		"https://:443":                 "absolute",
		"ftp://example.com":            "absolute",
		"https://someone:%zz@host":     "absolute",
		"http://example.com":           "must use https",
		"http://localhost.example.com": "must use https",
		"http://127.0.0.1.example.com": "must use https",
		"https://someone:pw@host":      "password",
		"https://example.com/?":        "query",
		"https://example.com/#top":     "fragment",
	} {
		t.Run(raw, func(t *testing.T) { assertErrorContains(t, CheckURL(raw), want) })
	}
}

func TestRedirectOnTheSameHostKeepsTheRequest(t *testing.T) {
	url, _ := startServer(t, func(requestIndex int, w http.ResponseWriter, r *http.Request) {
		if requestIndex == 0 {
			http.Redirect(w, r, "/moved", http.StatusPermanentRedirect)
			return
		}
		body, _ := io.ReadAll(r.Body)
		_, _ = fmt.Fprintf(w, "[%q,%q,%q,%s]", r.Method, r.Header.Get("Authorization"), r.UserAgent(), body)
	})

	got, err := sendCall(t.Context(), New(Options{Credentials: &countingCredentials{}, UserAgent: "test/1"}), createCall, url)
	if want := `["POST","Bearer secret0","test/1",` + requestBody + `]`; err != nil || got.body != want {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
}

func TestRedirectsThatAreRefused(t *testing.T) {
	elsewhere, requestsElsewhere := startServer(t, replyWithStatuses(200))
	tests := map[string]struct {
		call      Call
		status    int
		to, want  string
		uncertain bool
	}{
		"another host":     {call: readCall, status: 302, to: elsewhere, want: "another host"},
		"another scheme":   {call: createCall, status: 307, to: "https://HOST/", want: "or scheme"},
		"write to read":    {call: Call{Operation: "PATCH /things/{id}"}, status: 301, to: "/moved", want: "PATCH into a GET"},
		"create, see here": {call: createCall, status: 303, to: "/made", want: "POST into a GET", uncertain: true},
		"a loop":           {call: readCall, status: 307, to: "/again", want: "more than 5 times"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			url, _ := startServer(t, func(_ int, w http.ResponseWriter, r *http.Request) {
				http.Redirect(w, r, strings.Replace(test.to, "HOST", r.Host, 1), test.status)
			})
			_, err := sendCall(t.Context(), New(Options{Credentials: &countingCredentials{}}), test.call, url)
			assertErrorContains(t, err, test.call.Operation, test.want)
			if errors.Is(err, ErrMayHaveTakenEffect) != test.uncertain || requestsElsewhere.Load() != 0 {
				t.Errorf("got %v, and %d requests reached the other host", err, requestsElsewhere.Load())
			}
		})
	}
}
