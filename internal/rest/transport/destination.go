package transport

import (
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

const maxRedirects = 5

// CheckURL returns an error unless raw is a base URL that credentials may be sent to.
// The error does not quote raw, which may hold a password.
func CheckURL(raw string) error {
	u, err := url.Parse(raw)
	switch {
	case err != nil || u.Hostname() == "" || (u.Scheme != "https" && u.Scheme != "http"):
		return errors.New("must be an absolute URL that starts with https://")
	case u.Scheme == "http" && !isLoopback(u.Hostname()):
		return errors.New("must use https: plain http is only for localhost, 127.0.0.1 and [::1]")
	case u.User != nil:
		return errors.New("must not hold a user name or password")
	case strings.ContainsAny(raw, "?#"):
		return errors.New("must not have a query or a fragment")
	}
	return nil
}

func isLoopback(host string) bool {
	addr, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || (err == nil && addr.IsLoopback())
}

// checkRedirect refuses a redirect to another host or scheme, which would leak credentials, and one that turns a write
// into a GET, whose reply would look like the write's success.
func checkRedirect(next *http.Request, via []*http.Request) error {
	first, status := via[0], next.Response.StatusCode

	var err error
	switch {
	case next.URL.Scheme != first.URL.Scheme || !strings.EqualFold(next.URL.Host, first.URL.Host):
		err = fmt.Errorf("the server redirected (%d) to %s://%s, and credentials are not sent to another host or scheme; check the configured URL",
			status, next.URL.Scheme, next.URL.Host)
	case next.Method != first.Method:
		err = fmt.Errorf("the server redirected (%d) in a way that would turn the %s into a %s; check the configured URL",
			status, first.Method, next.Method)
	case len(via) > maxRedirects:
		err = fmt.Errorf("the server redirected more than %d times", maxRedirects)
	default:
		return nil
	}

	call := callOf(first)
	// 303 is how a server says that it has acted and the result is elsewhere, so the caller must look for the write's effect.
	if call.UnsafeToRepeat && status == http.StatusSeeOther {
		err = wrapUncertain(err)
	}
	return fmt.Errorf("%s: %w", call.Operation, err)
}
