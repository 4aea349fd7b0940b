package doctor

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/transport"
)

// listFirstPage returns the entries on the first page of a collection, from whichever of the JSON keys in coll.listKeys the reply has.
func (e *Examination) listFirstPage(ctx context.Context, coll *collection, domain int32) (rawJSON, error) {
	query := domainQuery(domain)
	// The list of custom property definitions has no pages.
	if coll != propertyDefinitions {
		query.Set("count", "1")
	}
	page, err := e.send(ctx, lineworks.Raw{Method: http.MethodGet, Route: coll.route, Query: query})
	if err != nil {
		return nil, err
	}
	for _, name := range coll.listKeys {
		if entries := page.field(name); !entries.isMissing() {
			return entries, nil
		}
	}
	return nil, fmt.Errorf("GET %s: %w: it has no %s", coll.route, transport.ErrUnreadableReply, coll.listKeys[0])
}

// isRejected reports whether the API refused this one request (not found, 400 or 403), so that others may still work.
func isRejected(err error) bool {
	return lineworks.IsGone(err) || hasStatus(err, http.StatusBadRequest) || hasStatus(err, http.StatusForbidden)
}

// hasStatus reports whether err is a reply with that status from the API itself, and not from a proxy or a wrong URL (IsWrongURL).
func hasStatus(err error, status int) bool {
	answer, ok := errors.AsType[*lineworks.Error](err)
	return ok && answer.Status == status && answer.Code != "" && !answer.IsWrongURL()
}

func (e *Examination) checkTenant(ctx context.Context) {
	if !e.checkScopes(ctx) {
		return
	}
	e.checkPricingPlan()
	if !e.checkDomain(ctx) {
		return
	}
	for _, coll := range []*collection{userTypes, levels, positions, propertyDefinitions} {
		_, err := e.listFirstPage(ctx, coll, e.domain)
		e.readable[coll] = err == nil
		switch answer, _ := errors.AsType[*lineworks.Error](err); {
		case err == nil:
			e.addFinding(coll.plural(), OK, "on", noFix)
		case !isRejected(err):
			e.addError(coll.plural(), Failure, err)
			return
		case apierror.DisabledFeature(answer) != "":
			e.addFinding(coll.plural(), Warning, "off, which matters only if the configuration uses them", apierror.Advice(err))
		case len(e.scopes) > 0 && !e.hasScope("directory", "directory.read"):
			e.addFinding(coll.plural(), Warning, "not checked: that takes the scope directory or directory.read", noFix)
		default:
			e.addError(coll.plural(), Warning, err)
		}
	}
}

// checkScopes finds out what the token may read by trying it, since the scopes of a ready-made access token are unknown. It reports whether to go on.
func (e *Examination) checkScopes(ctx context.Context) bool {
	var forbidden []string
	var refusal error
	core := []*collection{members, teams, groups}
	for _, coll := range core {
		_, err := e.listFirstPage(ctx, coll, lineworks.TokenDomainID)
		if e.readable[coll] = err == nil; err == nil {
			continue
		}
		if !hasStatus(err, http.StatusForbidden) {
			e.addError("API", Failure, err)
			return false
		}
		forbidden, refusal = append(forbidden, coll.plural()), err
	}
	granted := e.redact(strings.Join(e.scopes, ", "))
	const toApply = "To apply everything, the token needs the scope directory, both in LINEWORKS_SCOPES and in the app's OAuth Scopes in the Developer Console."
	switch {
	case len(forbidden) == len(core):
		e.addError("scopes", Failure, refusal)
		return false
	case len(forbidden) > 0:
		e.addFinding("scopes", Warning, "the token cannot read "+strings.Join(forbidden, " or "), apierror.Advice(refusal))
	case len(e.scopes) == 0:
		e.addFinding("scopes", OK, "the token reads members, teams and groups; reads cannot tell whether it may write", noFix)
	case e.isTokenReadOnly():
		e.addFinding("scopes", OK, granted+": read-only, which is fine for plan, import and drift checks", toApply)
	case !e.hasScope("directory"):
		e.addFinding("scopes", Warning, granted+": not every resource can be written", toApply)
	default:
		e.addFinding("scopes", OK, granted+": enough for plan and apply", noFix)
	}
	return true
}

func (e *Examination) checkDomain(ctx context.Context) bool {
	const fix = "Set LINEWORKS_DOMAIN_ID (domain_id) to the Domain ID that the Developer Console shows."
	// Take the last readable candidate. Members are best, since a member also shows the token's domain and the suffix of logins.
	coll := members
	for _, candidate := range []*collection{groups, teams, members} {
		if e.readable[candidate] {
			coll = candidate
		}
	}
	entries, err := e.listFirstPage(ctx, coll, e.domain)
	switch listedDomain := entries.first().field("domainId").number(); {
	case isRejected(err):
		e.addFinding("domain", Failure, "domain_id is not accepted: "+e.redact(err.Error()), fix)
		return false
	case err != nil:
		e.addError("domain", Failure, err)
		return false
	case e.domain != 0:
		e.addFinding("domain", OK, "domain_id names a domain of this tenant", noFix)
	case coll != members || listedDomain == 0:
		e.addFinding("domain", Failure, "domain_id is not set, and the token can read no member to take it from", fix)
		return false
	default:
		e.domain = listedDomain
		e.addFinding("domain", OK, "domain_id is not set, so the provider takes the app's own domain", noFix)
	}
	if coll == members {
		_, e.loginDomainName, _ = strings.Cut(entries.first().field("email").text(), "@")
	}
	return true
}

func (e *Examination) checkSCIM(ctx context.Context) {
	page, err := e.send(ctx, lineworks.Raw{Method: http.MethodGet, Route: scimUsersRoute, Query: url.Values{"count": {"1"}}})
	if err == nil && page.field("totalResults").isMissing() {
		err = errors.New("the reply is not a SCIM listing")
	}
	if err != nil {
		e.addError("SCIM", Failure, err)
		return
	}
	e.addFinding("SCIM", OK, "the token is accepted", noFix)
}
