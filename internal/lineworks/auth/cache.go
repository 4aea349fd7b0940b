package auth

import (
	"context"
	"errors"
	"strings"
	"sync"
	"time"

	"golang.org/x/oauth2"
	"golang.org/x/sync/singleflight"

	"terraform-provider-lineworks/internal/rest/transport"
)

// renewEarly is how long before its expiry a token is replaced, at most.
const renewEarly = 5 * time.Minute

// tokenCache shares one access token, or one sign-in error, among all requests. oauth2.ReuseTokenSource does not fit: it
// cannot be cancelled while it waits, and cannot be told that the server has rejected its token.
type tokenCache struct {
	signIn       func(context.Context) (*oauth2.Token, error)
	signInFlight singleflight.Group

	mu            sync.Mutex
	authorization string
	// renewAt is zero if the server did not say when the token expires.
	renewAt time.Time
	refusal error
	// scope lists the scopes that the last sign-in was granted, as the server wrote them.
	scope string
}

// GrantedScopes returns the scopes that the last sign-in was given, if the server named them. signsIn is false for a fixed token.
func GrantedScopes(credentials transport.Credentials) (scopes []string, signsIn bool) {
	c, ok := credentials.(*tokenCache)
	if !ok {
		return nil, false
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	return strings.Fields(strings.ReplaceAll(c.scope, ",", " ")), true
}

func (c *tokenCache) Authorization(ctx context.Context) (string, error) {
	if authorization, err := c.cached(); authorization != "" || err != nil {
		return authorization, err
	}
	// Other requests may wait for this sign-in, so cancelling this one must not cancel it.
	done := c.signInFlight.DoChan("", func() (any, error) { return c.renew(context.WithoutCancel(ctx)) })
	select {
	case result := <-done:
		authorization, _ := result.Val.(string)
		return authorization, result.Err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// Invalidate discards a token that got a 401. It returns true, since signing in again can obtain another.
func (c *tokenCache) Invalidate(authorization string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	// Requests that were in flight together report the same token; only the first discards it.
	if c.authorization == authorization {
		c.authorization = ""
	}
	return true
}

// cached returns the stored header value or sign-in error. Both are empty if a new sign-in is needed.
func (c *tokenCache) cached() (string, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.renewAt.IsZero() && !time.Now().Before(c.renewAt) {
		c.authorization = ""
	}
	return c.authorization, c.refusal
}

func (c *tokenCache) renew(ctx context.Context) (string, error) {
	// Another sign-in may have finished since the caller checked the cache.
	if authorization, err := c.cached(); authorization != "" || err != nil {
		return authorization, err
	}
	token, err := c.signIn(ctx)

	c.mu.Lock()
	defer c.mu.Unlock()
	// An *Error means that the same credentials will be refused again. Other failures may be temporary, and are not cached.
	if _, refused := errors.AsType[*Error](err); refused {
		c.refusal = err
	}
	if err != nil {
		return "", err
	}
	c.authorization, c.renewAt = bearer(token.AccessToken), time.Time{}
	c.scope, _ = token.Extra("scope").(string)
	if !token.Expiry.IsZero() {
		c.renewAt = token.Expiry.Add(-min(renewEarly, time.Until(token.Expiry)/2))
	}
	return c.authorization, nil
}
