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

// untested is why a question was not put, and unclear why what came back answers it neither way.
// Both go into the report, so neither may quote the tenant.
type (
	untested string
	unclear  string
)

func (u untested) Error() string { return string(u) }
func (u unclear) Error() string  { return string(u) }

const (
	errNotShown unclear = "the write was accepted, but the reply does not show it; the tenant may hide or lock that item"
	errUnsteady unclear = "the same request got two different answers"
)

var plainCode = regexp.MustCompile(`^[A-Z_]{1,40}$`)

// describe leaves out the server's own words, which may hold a name or an address.
func describe(err error) string {
	if reason, ok := errors.AsType[unclear](err); ok {
		return string(reason)
	}
	if answer, ok := errors.AsType[*lineworks.Error](err); ok {
		text := fmt.Sprintf("`%s` answered %d", answer.Operation, answer.Status)
		if plainCode.MatchString(answer.Code) {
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

// request sends again what the API turns down, since a refusal is evidence only if it is no passing fault.
func (p *Probe) request(request lineworks.Raw) step {
	return func() (reply, error) {
		first, err := p.send(p.ctx, request)
		if !lineworks.IsRefused(err) && !lineworks.IsGone(err) {
			return first, err
		}
		second, err := p.send(p.ctx, request)
		if second.status != 0 && second.status != first.status {
			return reply{}, errUnsteady
		}
		return second, err
	}
}

// showing makes a step fail unless its reply shows what it did.
func (s step) showing(shows func(node) bool) step {
	return func() (reply, error) {
		r, err := s()
		if err == nil && !shows(r.node) {
			err = errNotShown
		}
		return r, err
	}
}

func (s step) run() error {
	_, err := s()
	return err
}

// refuses believes a 400 only if control, which differs in the point in question alone, is accepted.
func refuses(trial, control step) (bool, error) {
	if err := trial.run(); !answered(err, http.StatusBadRequest) {
		return false, err
	}
	return true, control.run()
}

// refusesBoth is refuses for a question with two halves.
func refusesBoth(first, second, control step) (bool, error) {
	a, err := refuses(first, control)
	if err != nil {
		return false, err
	}
	b, err := refuses(second, control)
	if err == nil && a != b {
		err = unclear("only the " + map[bool]string{true: "first", false: "second"}[a] + " of the two is refused")
	}
	return a, err
}

// either answers only if what was seen is one of the two known answers.
func either(no, yes bool, otherwise unclear) (bool, error) {
	if no == yes {
		return false, otherwise
	}
	return yes, nil
}

// await repeats a read that may lag behind a write, until shows accepts it. shows gets nothing for an object that is not found.
func (p *Probe) await(read step, shows func(node) bool) (last reply, failed error) {
	done, failed := transport.PollUntil(p.ctx, func(context.Context) (_ bool, err error) {
		switch last, err = read(); {
		case errors.Is(err, errUnsteady):
			return false, nil
		case err != nil && !lineworks.IsGone(err):
			return false, err
		}
		return shows(last.node), nil
	})
	if failed == nil && !done {
		failed = unclear("reads did not catch up with a write")
	}
	return last, failed
}

func found(n node) bool { return !n.missing() }
