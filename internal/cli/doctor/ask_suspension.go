package doctor

import (
	"net/http"
	"time"
)

// This file holds experiments that suspend a temporary member, m. A function that returns (bool, error) reports whether the API
// behaves as its name says. refuses(trial, control) is true if trial gets a 400 and control succeeds.

// The ends of the routes that change a member's state.
const (
	suspend   = "/suspend"
	unsuspend = "/unsuspend"
	setLeave  = "/set-leave-of-absence"
	endLeave  = "/clear-leave-of-absence"
)

// errPending is for a member whose isPending is true: one who has never logged in.
const errPending untestedError = "only a member who is in use can be suspended, and a new one is that only with SSO"

func (o *object) act(action string) step { return o.call(http.MethodPost, action, "") }

// undo ends a suspension or a leave. If that fails, the controls of later experiments fail too, which leaves them inconclusive.
func (o *object) undo(action string) { _ = o.act(action).run() }

func leaveBlocksSuspension(m *object) (bool, error) {
	if m.created.at("isPending").is("true") {
		return false, errPending
	}
	defer m.undo(endLeave)
	// The leave began an hour ago, and ends in a month.
	if err := leaveFor(m, -time.Hour, month).run(); err != nil {
		return false, err
	}
	if _, err := m.probe.await(m.read(), func(n node) bool { return n.at("leaveOfAbsence").at("isLeaveOfAbsence").is("true") }); err != nil {
		return false, err
	}
	defer m.undo(unsuspend)
	return refuses(m.act(suspend), m.act(endLeave).then(m.act(suspend)))
}

func suspendedRefusesPatch(m *object) (bool, error) {
	if m.created.at("isPending").is("true") {
		return false, errPending
	}
	defer m.undo(unsuspend)
	if err := m.act(suspend).run(); err != nil {
		return false, err
	}
	if _, err := m.probe.await(m.read(), func(n node) bool { return n.at("isSuspended").is("true") }); err != nil {
		return false, err
	}
	edit := m.patch(`{"task": "suspended"}`)
	return refuses(edit, m.act(unsuspend).then(edit))
}
