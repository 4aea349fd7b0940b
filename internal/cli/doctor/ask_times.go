package doctor

import (
	"net/http"
	"time"
)

// oddZone is no tenant's own, so a time that comes back in it was kept as sent.
var oddZone = time.FixedZone("", 5*60*60+30*60)

// fromNow goes by the server's clock.
func (p *Probe) fromNow(d time.Duration) string {
	return p.serverTime().Add(d).In(oddZone).Format(time.RFC3339)
}

const month = 30 * 24 * time.Hour

func activate(m *object, at string) step {
	return m.patch(`{"activationDate": ?}`, at).showing(hasActivation)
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
		return false, unclear("the time comes back in another format")
	}
	_, offset := shown.Zone()
	return either(r.at("activationDate").text() == sent, offset == 0, unclear("a time sent with +05:30 comes back with "+shown.Format("-07:00")))
}

func refusesPastActivation(m *object) (bool, error) {
	control := activate(m, m.probe.fromNow(month))
	if err := control.run(); err != nil {
		return false, err
	}
	return refuses(m.patch(`{"activationDate": ?}`, m.probe.fromNow(-month)), control)
}

// activation is a date that was set to pass while other questions are put.
type activation struct {
	passed time.Time
	err    error
}

// activateSoon marks the write with task, to tell a forgotten date from a read that lags.
func activateSoon(m *object) activation {
	const lead, margin = 4 * time.Second, 2 * time.Second
	return activation{time.Now().Add(lead + margin), m.patch(`{"activationDate": ?, "task": "soon"}`, m.probe.fromNow(lead)).showing(hasActivation).run()}
}

// thenActivateSoon starts the wait for forgetsPastActivation after a question.
func thenActivateSoon(ask func(*object) (bool, error)) func(*object) (bool, error) {
	return func(m *object) (bool, error) {
		defer func() { m.probe.activation = activateSoon(m) }()
		return ask(m)
	}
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
	r, err := p.await(m.read(), func(n node) bool { return n.at("task").text() == "soon" && n.at("isAwaiting").is("false") })
	return !hasActivation(r.node), err
}

func refusesUndatedLeave(m *object) (bool, error) {
	const action = "/set-leave-of-absence"
	return refuses(m.call(http.MethodPost, action, `{"startTime": null, "endTime": null}`),
		m.call(http.MethodPost, action, `{"startTime": ?, "endTime": ?}`, m.probe.fromNow(month), m.probe.fromNow(2*month)))
}
