package doctor

import (
	"net/http"
	"time"
)

// This file holds experiments on a temporary member, m. A function that returns (bool, error) reports whether the API behaves as its name says.
// In a request body, each ? is replaced by the next argument.

// unusualZone is UTC+5:30, which no tenant is expected to use. A time that comes back with this offset was kept as sent.
var unusualZone = time.FixedZone("", 5*60*60+30*60)

func (p *Probe) timeFromNow(d time.Duration) string {
	return p.serverTime().Add(d).In(unusualZone).Format(time.RFC3339)
}

const month = 30 * 24 * time.Hour

func setActivationDate(m *tempObject, at string) step {
	return m.patch(`{"activationDate": ?}`, at).expectBody(hasActivation)
}

func hasActivation(n rawJSON) bool { return n.field("activationDate").text() != "" }

func timesInUTC(m *tempObject) (bool, error) {
	sent := m.probe.timeFromNow(month)
	r, err := setActivationDate(m, sent)()
	if err != nil {
		return false, err
	}
	shown, err := time.Parse(time.RFC3339, r.field("activationDate").text())
	if err != nil {
		return false, inconclusiveError("the time comes back in another format")
	}
	_, offset := shown.Zone()
	return noOrYes(r.field("activationDate").text() == sent, offset == 0, inconclusiveError("a time sent with +05:30 comes back with "+shown.Format("-07:00")))
}

func refusesPastActivation(m *tempObject) (bool, error) {
	// forgetsPastActivation needs a date that has passed. Set it this early, so that it passes while other experiments run.
	defer func() { m.probe.pendingActivation = activateSoon(m) }()
	control := setActivationDate(m, m.probe.timeFromNow(month))
	if err := control.run(); err != nil {
		return false, err
	}
	return refusesTrialButNotControl(m.patch(`{"activationDate": ?}`, m.probe.timeFromNow(-month)), control)
}

// pendingActivation records the write of an activation date a few seconds ahead, and when that date will have passed.
type pendingActivation struct {
	passedAt time.Time
	err      error
}

// activateSoon sets an activation date a few seconds ahead. It also writes the free-text field task,
// which later shows whether a read without the date is up to date.
func activateSoon(m *tempObject) pendingActivation {
	const lead, margin = 4 * time.Second, 2 * time.Second
	return pendingActivation{time.Now().Add(lead + margin), m.patch(`{"activationDate": ?, "task": "soon"}`, m.probe.timeFromNow(lead)).expectBody(hasActivation).run()}
}

func forgetsPastActivation(m *tempObject) (bool, error) {
	p := m.probe
	if p.pendingActivation.err != nil {
		return false, p.pendingActivation.err
	}
	select {
	case <-time.After(time.Until(p.pendingActivation.passedAt)):
	case <-p.ctx.Done():
	}
	// isAwaiting is true while the activation date is still ahead.
	r, err := p.pollUntil(m.read(), func(n rawJSON) bool {
		return n.field("task").text() == "soon" && n.field("isAwaiting").isLiteral("false")
	})
	return !hasActivation(r.rawJSON), err
}

func refusesUndatedLeave(m *tempObject) (bool, error) {
	defer m.postActionIgnoringError(endLeaveRoute)
	return refusesTrialButNotControl(m.request(http.MethodPost, setLeaveRoute, `{"startTime": null, "endTime": null}`), setLeaveFromNow(m, month, 2*month))
}

func setLeaveFromNow(m *tempObject, start, end time.Duration) step {
	return m.request(http.MethodPost, setLeaveRoute, `{"startTime": ?, "endTime": ?}`, m.probe.timeFromNow(start), m.probe.timeFromNow(end))
}
