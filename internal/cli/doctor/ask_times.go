package doctor

import (
	"net/http"
	"time"
)

// This file holds experiments on a temporary member, m. A function that returns (bool, error) reports whether the API behaves as its name says.
// refuses(trial, control) is true if trial gets a 400 and control succeeds. In a request body, each ? is replaced by the next argument.
// oneOf(no, yes, reason) returns yes if exactly one of the two is true, and otherwise reason as an error.

// unusualZone is UTC+5:30, which no tenant is expected to use. A time that comes back with this offset was kept as sent.
var unusualZone = time.FixedZone("", 5*60*60+30*60)

// fromNow formats the time that is d after the present on the server's clock.
func (p *Probe) fromNow(d time.Duration) string {
	return p.serverTime().Add(d).In(unusualZone).Format(time.RFC3339)
}

const month = 30 * 24 * time.Hour

func activate(m *object, at string) step {
	return m.patch(`{"activationDate": ?}`, at).expect(hasActivation)
}

func hasActivation(n node) bool { return n.at("activationDate").text() != "" }

func timesInUTC(m *object) (bool, error) {
	sent := m.probe.fromNow(month)
	r, err := activate(m, sent)()
	if err != nil {
		return false, err
	}
	shown, err := time.Parse(time.RFC3339, r.at("activationDate").text())
	if err != nil {
		return false, inconclusiveError("the time comes back in another format")
	}
	_, offset := shown.Zone()
	return oneOf(r.at("activationDate").text() == sent, offset == 0, inconclusiveError("a time sent with +05:30 comes back with "+shown.Format("-07:00")))
}

func refusesPastActivation(m *object) (bool, error) {
	// Start the wait of forgetsPastActivation now, so that it passes while other experiments run.
	defer func() { m.probe.activation = activateSoon(m) }()
	control := activate(m, m.probe.fromNow(month))
	if err := control.run(); err != nil {
		return false, err
	}
	return refuses(m.patch(`{"activationDate": ?}`, m.probe.fromNow(-month)), control)
}

// activation records the write of an activation date a few seconds ahead, and when that date will have passed.
type activation struct {
	passed time.Time
	err    error
}

// activateSoon sets an activation date a few seconds ahead. It also writes task, which later shows whether a read without the date is up to date.
func activateSoon(m *object) activation {
	const lead, margin = 4 * time.Second, 2 * time.Second
	return activation{time.Now().Add(lead + margin), m.patch(`{"activationDate": ?, "task": "soon"}`, m.probe.fromNow(lead)).expect(hasActivation).run()}
}

func forgetsPastActivation(m *object) (bool, error) {
	p := m.probe
	if p.activation.err != nil {
		return false, p.activation.err
	}
	select {
	case <-time.After(time.Until(p.activation.passed)):
	case <-p.ctx.Done():
	}
	// isAwaiting is true while the activation date is still ahead.
	r, err := p.await(m.read(), func(n node) bool { return n.at("task").text() == "soon" && n.at("isAwaiting").is("false") })
	return !hasActivation(r.node), err
}

func refusesUndatedLeave(m *object) (bool, error) {
	// undo sends the request that it is given, so this ends the leave.
	defer m.undo(endLeave)
	return refuses(m.call(http.MethodPost, setLeave, `{"startTime": null, "endTime": null}`), leaveFor(m, month, 2*month))
}

// leaveFor sets a leave of absence whose start and end are counted from the present.
func leaveFor(m *object, start, end time.Duration) step {
	return m.call(http.MethodPost, setLeave, `{"startTime": ?, "endTime": ?}`, m.probe.fromNow(start), m.probe.fromNow(end))
}
