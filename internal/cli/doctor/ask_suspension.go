package doctor

import (
	"net/http"
	"time"
)

// This file holds experiments that suspend a temporary member, m. A function that returns (bool, error) reports whether the API
// behaves as its name says. refusesTrialButNotControl is true if its first step gets a 400, and expects its second step to succeed.

const (
	suspendRoute   = "/suspend"
	unsuspendRoute = "/unsuspend"
	setLeaveRoute  = "/set-leave-of-absence"
	endLeaveRoute  = "/clear-leave-of-absence"
)

// errMemberNeverLoggedIn makes the report show an experiment as not tested, with this reason. A member is "in use" once they are no longer pending.
const errMemberNeverLoggedIn untestedError = "only a member who is in use can be suspended, and a new one is that only with SSO"

func (o *tempObject) postAction(routeSuffix string) step {
	return o.request(http.MethodPost, routeSuffix, noBody)
}

// postActionIgnoringError is for ending a suspension or a leave. If that fails, later experiments fail too, and are reported as inconclusive.
func (o *tempObject) postActionIgnoringError(routeSuffix string) { _ = o.postAction(routeSuffix).run() }

func leaveBlocksSuspension(m *tempObject) (bool, error) {
	if m.createReply.field("isPending").isLiteral("true") {
		return false, errMemberNeverLoggedIn
	}
	defer m.postActionIgnoringError(endLeaveRoute)
	if err := setLeaveFromNow(m, -time.Hour, month).run(); err != nil {
		return false, err
	}
	if _, err := m.probe.pollUntil(m.read(), func(n rawJSON) bool { return n.field("leaveOfAbsence").field("isLeaveOfAbsence").isLiteral("true") }); err != nil {
		return false, err
	}
	defer m.postActionIgnoringError(unsuspendRoute)
	return refusesTrialButNotControl(m.postAction(suspendRoute), m.postAction(endLeaveRoute).then(m.postAction(suspendRoute)))
}

func suspendedRefusesPatch(m *tempObject) (bool, error) {
	if m.createReply.field("isPending").isLiteral("true") {
		return false, errMemberNeverLoggedIn
	}
	defer m.postActionIgnoringError(unsuspendRoute)
	if err := m.postAction(suspendRoute).run(); err != nil {
		return false, err
	}
	if _, err := m.probe.pollUntil(m.read(), func(user rawJSON) bool { return user.field("isSuspended").isLiteral("true") }); err != nil {
		return false, err
	}
	edit := m.patch(`{"task": "suspended"}`)
	return refusesTrialButNotControl(edit, m.postAction(unsuspendRoute).then(edit))
}
