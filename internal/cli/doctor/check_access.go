package doctor

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/auth"
)

// checkAccess checks the settings and the sign-in, and reports whether there is now an access token.
func (e *Examination) checkAccess(ctx context.Context) bool {
	t, err := settings.FromEnvironment(e.config.Getenv, e.config.UserAgent)
	if err != nil {
		for problem := range strings.Lines(err.Error()) {
			e.addFinding("settings", Failure, e.redact(problem), noFix)
		}
		return false
	}
	e.tenant, e.client, e.domain = t, t.Client, t.DomainID
	if strings.TrimSpace(e.config.Getenv("LINEWORKS_SCIM_TOKEN")) != "" {
		e.scim = t.SCIM
	}
	err = e.signIn(ctx)
	if errors.Is(err, settings.ErrNoCredentials) {
		// If any service account setting is present, the user meant to use more than SCIM, so the missing ones are a failure.
		if e.scim != nil && !slices.ContainsFunc(accountSettings, func(name string) bool { return e.config.Getenv("LINEWORKS_"+name) != "" }) {
			e.addFinding("settings", Warning, "only a SCIM token is set, so only lineworks_scim_user will work", "For the rest, "+err.Error()+".")
		} else {
			e.addFinding("settings", Failure, err.Error()+".", "This command reads the environment only, and no provider block.")
		}
		return false
	}
	if _, signsIn := auth.GrantedScopes(e.client.Credentials()); !signsIn {
		e.addFinding("settings", OK, "an access token is set, so there is no key to check and no sign-in", noFix)
		return true
	}
	e.addFinding("settings", OK, "complete, and the key is an RSA private key", noFix)
	refusal, refused := errors.AsType[*auth.Error](err)
	e.checkClock(refused && !refusal.AboutScope())
	if err == nil {
		e.addFinding("sign-in", OK, "the service account got a token", noFix)
		return true
	}
	e.addError("sign-in", Failure, err)
	if refused && refusal.AboutScope() {
		e.findWorkingScope(ctx, refusal.Scopes)
	}
	return false
}

func (e *Examination) signIn(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, e.config.RequestTimeout)
	defer cancel()
	_, err := e.client.Credentials().Authorization(ctx)
	e.scopes, _ = auth.GrantedScopes(e.client.Credentials())
	return err
}

// findWorkingScope retries a refused sign-in with other scopes, to tell an app that lacks a scope from a pricing plan that does not offer it.
func (e *Examination) findWorkingScope(ctx context.Context, refused []string) {
	for _, scope := range []string{"directory", "directory.read", "user.read"} {
		if slices.Equal(refused, []string{scope}) {
			continue
		}
		t, err := settings.FromEnvironment(func(name string) string {
			if name == "LINEWORKS_SCOPES" {
				return scope
			}
			return e.config.Getenv(name)
		}, e.config.UserAgent)
		if err != nil {
			return
		}
		if e.client = t.Client; e.signIn(ctx) != nil {
			continue
		}
		e.addFinding("scopes", Warning, "the credentials are right: a sign-in with the scope "+scope+" works", "To go on with that, set LINEWORKS_SCOPES="+scope+".")
		// Any reply of the API, here one from the endpoint that lists members, shows the rate limit that checkPricingPlan needs.
		if _, err := e.listFirstPage(ctx, members, lineworks.TokenDomainID); err == nil {
			e.checkPricingPlan()
		}
		return
	}
}

// checkClock warns if the local clock is so far off that the server may refuse the JWT of a sign-in.
// If the sign-in was in fact refused, the warning becomes a failure.
func (e *Examination) checkClock(signInRefused bool) {
	const tolerated = time.Minute
	ahead := e.clockAhead.Load()
	if ahead == nil {
		// If the server never replied, the sign-in check reports that.
		if e.replyCount.Load() > 0 {
			e.addFinding("clock", Warning, "not checked: the server's reply has no date", noFix)
		}
		return
	}
	if ahead.Abs() <= tolerated {
		e.addFinding("clock", OK, "within a minute of the server's", noFix)
		return
	}
	direction, verdict := "ahead of", Warning
	if *ahead < 0 {
		direction = "behind"
	}
	if signInRefused {
		verdict = Failure
	}
	e.addFinding("clock", verdict, fmt.Sprintf("%s %s the server's", ahead.Abs().Round(time.Second), direction),
		"Set this machine's clock, best by NTP: a sign-in is signed with the time.")
}

// checkPricingPlan infers the tenant's pricing plan from the rate limit in the replies, since no endpoint names it.
func (e *Examination) checkPricingPlan() {
	const freeRate, paidRate = 60, 240
	switch rate := e.requestsPerMinute.Load(); {
	case rate == 0:
		e.addFinding("plan", OK, "the server announces no rate, so the provider keeps to that of a paid plan", noFix)
	// The Free plan can read members only with the scope user.read, so a token with one of these is taken to be of a paid plan.
	case rate == freeRate && !e.hasScope("directory", "directory.read", "user", "group", "orgunit"):
		e.addFinding("plan", Warning, fmt.Sprintf("%d requests a minute, which is the Free plan's rate", rate), apierror.FreePlanAdvice+" To apply, move to a paid plan.")
	case rate < paidRate:
		e.addFinding("plan", Warning, fmt.Sprintf("%d requests a minute, where a paid plan has %d", rate, paidRate), "The provider keeps to it, so large runs take longer.")
	default:
		e.addFinding("plan", OK, fmt.Sprintf("a paid plan's rate: %d requests a minute for each operation", rate), noFix)
	}
}

func (e *Examination) hasScope(anyOf ...string) bool {
	return slices.ContainsFunc(e.scopes, func(scope string) bool { return slices.Contains(anyOf, scope) })
}

// isTokenReadOnly is false if the scopes are not known.
func (e *Examination) isTokenReadOnly() bool {
	return len(e.scopes) > 0 && !e.hasScope("directory", "user", "group", "orgunit")
}
