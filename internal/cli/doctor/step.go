package doctor

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"regexp"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/transport"
)

// untestedError says why an experiment on the API was not run, and inconclusiveError why its replies prove nothing. Both go into a report
// that is meant to be shared, so neither may quote the tenant's data.
type (
	untestedError     string
	inconclusiveError string
)

func (u untestedError) Error() string     { return string(u) }
func (u inconclusiveError) Error() string { return string(u) }

const (
	errNotInReply   inconclusiveError = "the write was accepted, but the reply does not show it; the tenant may hide or lock that item"
	errInconsistent inconclusiveError = "the same request got two different answers"
)

var plainErrorCode = regexp.MustCompile(`^[A-Z_]{1,40}$`)

// reasonWithoutTenantData returns a reason for the report. It leaves out the server's message, which may hold a name or an address.
func reasonWithoutTenantData(err error) string {
	if reason, ok := errors.AsType[inconclusiveError](err); ok {
		return string(reason)
	}
	if answer, ok := errors.AsType[*lineworks.Error](err); ok {
		text := fmt.Sprintf("`%s` answered %d", answer.MethodAndRoute, answer.Status)
		if plainErrorCode.MatchString(answer.Code) {
			text += " " + answer.Code
		}
		return text
	}
	if errors.Is(err, context.Canceled) {
		return "the probe was interrupted"
	}
	return "a request got no usable reply"
}

// step is a request that is ready to send.
type step func() (reply, error)

// newStep returns a step that sends request exactly as given. After a 400, a 409 or "not found" it sends it once more, so that
// a transient fault is not taken for the API's behaviour.
func (p *Probe) newStep(request lineworks.Raw) step {
	return func() (reply, error) {
		first, err := p.send(p.ctx, request)
		if !lineworks.IsRefused(err) && !lineworks.IsGone(err) {
			return first, err
		}
		second, err := p.send(p.ctx, request)
		if second.status != 0 && second.status != first.status {
			return reply{}, errInconsistent
		}
		return second, err
	}
}

// expectBody makes a step fail unless accept is true of the reply's body.
func (s step) expectBody(accept func(rawJSON) bool) step {
	return func() (reply, error) {
		r, err := s()
		if err == nil && !accept(r.rawJSON) {
			err = errNotInReply
		}
		return r, err
	}
}

func (s step) run() error {
	_, err := s()
	return err
}

// then runs next if s succeeds.
func (s step) then(next step) step {
	return func() (reply, error) {
		if r, err := s(); err != nil {
			return r, err
		}
		return next()
	}
}

// failsWithStatus reports whether the API answers with an error status. Any other failure is returned.
func (s step) failsWithStatus(status int) (bool, error) {
	if err := s.run(); !hasStatus(err, status) {
		return false, err
	}
	return true, nil
}

// refusesTrialButNotControl reports whether trial gets a 400. That counts only if control, which differs only in the point under test, succeeds.
func refusesTrialButNotControl(trial, control step) (bool, error) {
	if err := trial.run(); !hasStatus(err, http.StatusBadRequest) {
		return false, err
	}
	return true, control.run()
}

// refusesBothButNotControl reports whether both trials get a 400 while control succeeds. If only one is refused, the result is inconclusive.
func refusesBothButNotControl(first, second, control step) (bool, error) {
	a, err := refusesTrialButNotControl(first, control)
	if err != nil {
		return false, err
	}
	b, err := refusesTrialButNotControl(second, control)
	if err == nil && a != b {
		err = inconclusiveError("only the " + map[bool]string{true: "first", false: "second"}[a] + " of the two is refused")
	}
	return a, err
}

// noOrYes takes the evidence for each answer, and returns the answer if exactly one has any. Otherwise it returns the error.
func noOrYes(sawNo, sawYes bool, otherwise inconclusiveError) (bool, error) {
	if sawNo == sawYes {
		return false, otherwise
	}
	return sawYes, nil
}

// pollUntil repeats a read that may lag behind a write, until accept is true of its body. A missing object has an empty body.
func (p *Probe) pollUntil(read step, accept func(rawJSON) bool) (last reply, pollErr error) {
	done, pollErr := transport.PollUntil(p.ctx, func(context.Context) (_ bool, err error) {
		switch last, err = read(); {
		case errors.Is(err, errInconsistent):
			return false, nil
		case err != nil && !lineworks.IsGone(err):
			return false, err
		}
		return accept(last.rawJSON), nil
	})
	if pollErr == nil && !done {
		pollErr = inconclusiveError("reads did not catch up with a write")
	}
	return last, pollErr
}

func isPresent(n rawJSON) bool { return !n.isMissing() }
