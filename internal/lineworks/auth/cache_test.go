package auth

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/oauth2"
)

// newCacheOfNumberedTokens returns a cache whose sign-ins take a second each, and issue the tokens "1", "2" and so on.
func newCacheOfNumberedTokens(life time.Duration) *tokenCache {
	var issued atomic.Int32
	return &tokenCache{signIn: func(ctx context.Context) (*oauth2.Token, error) {
		time.Sleep(time.Second)
		return &oauth2.Token{AccessToken: fmt.Sprint(issued.Add(1)), Expiry: time.Now().Add(life)}, ctx.Err()
	}}
}

func assertToken(t *testing.T, cache *tokenCache, want string) {
	t.Helper()
	if got, err := cache.Authorization(t.Context()); got != "Bearer "+want || err != nil {
		t.Errorf("got %q, %v; want token %s", got, err, want)
	}
}

func TestCallersShareOneSignInEvenIfTheFirstGivesUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cache := newCacheOfNumberedTokens(time.Hour)
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		if _, err := cache.Authorization(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v, want the context's error", err)
		}

		var wg sync.WaitGroup
		for range 20 {
			wg.Go(func() { assertToken(t, cache, "1") })
		}
		wg.Wait()
	})
}

func TestTokenIsRenewedBeforeItExpires(t *testing.T) {
	for life, usedFor := range map[time.Duration]time.Duration{time.Hour: 55 * time.Minute, 10 * time.Second: 5 * time.Second} {
		synctest.Test(t, func(t *testing.T) {
			cache := newCacheOfNumberedTokens(life)
			assertToken(t, cache, "1")
			time.Sleep(usedFor - time.Second)
			assertToken(t, cache, "1")
			time.Sleep(time.Second)
			assertToken(t, cache, "2")
		})
	}
}

func TestLateReportOfARefusedTokenSparesItsSuccessor(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cache := newCacheOfNumberedTokens(time.Hour)
		assertToken(t, cache, "1")
		for range 2 {
			if !cache.Invalidate("Bearer 1") {
				t.Error("the token is not renewable")
			}
			assertToken(t, cache, "2")
		}
	})
}

func TestOutageIsNotRemembered(t *testing.T) {
	outage := io.ErrUnexpectedEOF
	cache := &tokenCache{signIn: func(context.Context) (*oauth2.Token, error) { return &oauth2.Token{AccessToken: "1"}, outage }}
	if _, err := cache.Authorization(t.Context()); !errors.Is(err, outage) {
		t.Errorf("got %v, want %v", err, outage)
	}
	outage = nil
	assertToken(t, cache, "1")
}
