package doctor

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"terraform-provider-lineworks/internal/rest/transport"
)

// The bounds on asking and on cleaning up, as multiples of Config.Patience.
const (
	askingTime   = 15
	cleaningTime = 9
)

// Probe settles open questions on throw-away objects. It runs once.
type Probe struct {
	*Examination
	// stem begins the name of every object.
	stem string
	// ctx is that of the present phase: asking, and then cleaning up.
	ctx      context.Context
	objects  []*object
	fixtures map[string]outcome

	// What one question or fixture finds out for a later one.
	emptyGroupRefused bool
	activation        activation
	joinedTeam        error
	scimUser          node
}

// NewProbe sends nothing.
func (e *Examination) NewProbe() (*Probe, error) {
	switch {
	case e.Stopped():
		return nil, errors.New("the probe needs the checks to pass")
	case e.domain == 0 || len(e.readable) == 0:
		return nil, errors.New("the probe needs a service account or an access token: SCIM cannot erase a member")
	case e.readOnly():
		return nil, errors.New("the probe writes, and the token is read-only: it needs the scope directory")
	}
	return &Probe{Examination: e, stem: "lineworks-tf-probe-" + strings.ToLower(rand.Text()[:8]), fixtures: map[string]outcome{}}, nil
}

// Announcement says what Run will do.
func (p *Probe) Announcement() string {
	return fmt.Sprintf(`The probe will create these in the tenant, change them, and remove them again, in about a minute:

  2 members            hidden from search, with a random password and no invitation. They may count towards the bill.
  2 teams              in the org chart for a few seconds while empty, and then hidden
  1 group              hidden
  1 user type          or 1 level, if user types are off
  2 custom properties  optional, and shown to administrators and the member alone

Their names begin with %s (with _ for - in the properties).
It sends no mail, writes to nothing that exists, and switches no feature on or off. The audit log will show its work.
`, p.stem)
}

// Run asks until ctx ends, and then removes its objects whatever happened. Only the end of giveUp cuts that short.
func (p *Probe) Run(ctx, giveUp context.Context, progress io.Writer) *Report {
	started, earlier := time.Now(), p.replies.Load()
	report := &Report{agent: p.config.UserAgent}
	p.during(ctx, askingTime, func() {
		fmt.Fprintln(progress, "Asking the tenant...")
		for _, q := range questions {
			report.Answers = append(report.Answers, p.answer(q))
		}
		report.CutShort = p.ctx.Err() != nil
	})
	p.during(giveUp, cleaningTime, func() {
		fmt.Fprintln(progress, "Removing the probe's objects...")
		report.Left, report.Unseen = p.cleanUp()
	})
	for _, o := range p.objects {
		if o.id != "" {
			report.Created++
		}
	}
	report.Requests, report.Duration = int(p.replies.Load()-earlier), time.Since(started)
	return report
}

func (p *Probe) during(ctx context.Context, patiences int, phase func()) {
	var cancel context.CancelFunc
	p.ctx, cancel = context.WithTimeout(transport.WithObserver(ctx, p.observe), time.Duration(patiences)*p.config.Patience)
	defer cancel()
	phase()
}

func (p *Probe) answer(q question) Answer {
	a := Answer{Switch: q.name, Question: q.text}
	var err error = untested("the probe was stopped first")
	if p.ctx.Err() == nil {
		a.Value, err = q.ask(p)
	}
	switch reason, skipped := errors.AsType[untested](err); {
	case skipped:
		a.State, a.Value, a.Text = Untested, false, string(reason)
	case err != nil:
		a.State, a.Value, a.Text = Inconclusive, false, describe(err)
	case a.Value:
		a.State, a.Text = Settled, q.yes
	default:
		a.State, a.Text = Settled, q.no
	}
	return a
}
