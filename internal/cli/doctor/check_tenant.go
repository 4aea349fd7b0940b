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

// list returns the start of a listing.
func (e *Examination) list(ctx context.Context, k *kind, domain int32) (node, error) {
	query := inDomain(domain)
	if k != definitions {
		query.Set("count", "1")
	}
	page, err := e.send(ctx, lineworks.Raw{Method: http.MethodGet, Route: k.route, Query: query})
	if err != nil {
		return nil, err
	}
	for _, name := range k.lists {
		if entries := page.at(name); !entries.missing() {
			return entries, nil
		}
	}
	return nil, fmt.Errorf("GET %s: %w: it has no %s", k.route, transport.ErrUnreadable, k.lists[0])
}

// declined reports whether the API itself turned a read down, so that other reads may still work.
func declined(err error) bool {
	return lineworks.IsGone(err) || answered(err, http.StatusBadRequest) || answered(err, http.StatusForbidden)
}

// answered reports whether the API, and not something in its place, answered with a status.
func answered(err error, status int) bool {
	answer, ok := errors.AsType[*lineworks.Error](err)
	return ok && answer.Status == status && answer.Code != "" && !answer.IsWrongAddress()
}

func (e *Examination) checkTenant(ctx context.Context) {
	if !e.checkScopes(ctx) {
		return
	}
	e.checkPlan()
	if !e.checkDomain(ctx) {
		return
	}
	for _, k := range []*kind{userTypes, levels, positions, definitions} {
		_, err := e.list(ctx, k, e.domain)
		e.readable[k] = err == nil
		switch answer, _ := errors.AsType[*lineworks.Error](err); {
		case err == nil:
			e.note(k.plural(), OK, "on", "")
		case !declined(err):
			e.noteError(k.plural(), Failure, err)
			return
		case apierror.SwitchedOff(answer) != "":
			e.note(k.plural(), Warning, "off, which matters only if the configuration uses them", apierror.Advice(err))
		case len(e.scopes) > 0 && !e.hasScope("directory", "directory.read"):
			e.note(k.plural(), Warning, "not checked: that takes the scope directory or directory.read", "")
		default:
			e.noteError(k.plural(), Warning, err)
		}
	}
}

// checkScopes tries the reads, since a fixed token does not say what it may do.
func (e *Examination) checkScopes(ctx context.Context) bool {
	var closed []string
	var refusal error
	core := []*kind{members, teams, groups}
	for _, k := range core {
		_, err := e.list(ctx, k, 0)
		if e.readable[k] = err == nil; err == nil {
			continue
		}
		if !answered(err, http.StatusForbidden) {
			e.noteError("API", Failure, err)
			return false
		}
		closed, refusal = append(closed, k.plural()), err
	}
	granted := e.scrub(strings.Join(e.scopes, ", "))
	const toApply = "To apply everything, the token needs the scope directory, both in LINEWORKS_SCOPES and in the app's OAuth Scopes in the Developer Console."
	switch {
	case len(closed) == len(core):
		e.noteError("scopes", Failure, refusal)
		return false
	case len(closed) > 0:
		e.note("scopes", Warning, "the token cannot read "+strings.Join(closed, " or "), apierror.Advice(refusal))
	case len(e.scopes) == 0:
		e.note("scopes", OK, "the token reads members, teams and groups; reads cannot tell whether it may write", "")
	case e.readOnly():
		e.note("scopes", OK, granted+": read-only, which is fine for plan, import and drift checks", toApply)
	case !e.hasScope("directory"):
		e.note("scopes", Warning, granted+": not every resource can be written", toApply)
	default:
		e.note("scopes", OK, granted+": enough for plan and apply", "")
	}
	return true
}

func (e *Examination) checkDomain(ctx context.Context) bool {
	const mend = "Set LINEWORKS_DOMAIN_ID (domain_id) to the Domain ID that the Developer Console shows."
	k := members
	for _, candidate := range []*kind{groups, teams, members} {
		if e.readable[candidate] {
			k = candidate
		}
	}
	entries, err := e.list(ctx, k, e.domain)
	switch own := entries.first().at("domainId").number(); {
	case declined(err):
		e.note("domain", Failure, "domain_id is not accepted: "+e.scrub(err.Error()), mend)
		return false
	case err != nil:
		e.noteError("domain", Failure, err)
		return false
	case e.domain != 0:
		e.note("domain", OK, "domain_id names a domain of this tenant", "")
	case k != members || own == 0:
		e.note("domain", Failure, "domain_id is not set, and the token can read no member to take it from", mend)
		return false
	default:
		e.domain = own
		e.note("domain", OK, "domain_id is not set, so the provider takes the app's own domain", "")
	}
	if k == members {
		_, e.loginDomain, _ = strings.Cut(entries.first().at("email").text(), "@")
	}
	return true
}

func (e *Examination) checkSCIM(ctx context.Context) {
	page, err := e.send(ctx, lineworks.Raw{Method: http.MethodGet, Route: scimUsers, Query: url.Values{"count": {"1"}}})
	if err == nil && page.at("totalResults").missing() {
		err = errors.New("the reply is not a SCIM listing")
	}
	if err != nil {
		e.noteError("SCIM", Failure, err)
		return
	}
	e.note("SCIM", OK, "the token is accepted", "")
}
