package doctor

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"time"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/transport"
)

// The time limits of the two phases, as multiples of Config.RequestTimeout.
const (
	experimentTimeoutMultiple = 15
	cleanUpTimeoutMultiple    = 9
)

// Probe finds out undocumented API behaviour by experiments on temporary objects. It runs once, after the read-only checks (Examination).
type Probe struct {
	*Examination
	// namePrefix begins the name of every temporary object.
	namePrefix string
	// ctx is the context of the current phase: first the experiments ("questions"), then the clean-up.
	ctx     context.Context
	objects []*tempObject
	// fixtures has the objects that several experiments share, by role. Each is created only once.
	fixtures map[string]fixtureResult

	// Results that one experiment leaves for a later one.
	emptyGroupRefused bool
	pendingActivation pendingActivation // The write of an activation date a few seconds ahead.
	joinTeamErr       error             // From putting the second member in a team before deleting them.
	scimUserBody      rawJSON
	tokenDomainMember rawJSON // Any member of the access token's own domain.
}

// NewProbe returns a probe, if the checks show that one can run. It sends no request.
func (e *Examination) NewProbe() (*Probe, error) {
	switch {
	case e.Failed():
		return nil, errors.New("the probe needs the checks to pass")
	// With only a SCIM token, the checks have listed nothing.
	case e.domain == 0 || len(e.readable) == 0:
		return nil, errors.New("the probe needs a service account or an access token: SCIM cannot erase a member")
	case e.isTokenReadOnly():
		return nil, errors.New("the probe writes, and the token is read-only: it needs the scope directory")
	}
	return &Probe{Examination: e, namePrefix: "lineworks-tf-probe-" + strings.ToLower(rand.Text()[:8]), fixtures: map[string]fixtureResult{}}, nil
}

// Announcement says what Run will do.
func (p *Probe) Announcement() string {
	return fmt.Sprintf(`The probe will create these in the tenant, change them, and remove them again, in about a minute:

  2 members            hidden from search, with a random password and no invitation. They may count towards the bill.
  2 teams              in the org chart for a few seconds while empty, and then hidden
  1 group              hidden
  1 user type          if user types are on
  1 level              if they are off, or if the domain is not the app's own
  2 custom properties  optional, and shown to administrators and the member alone

Their names begin with %s (with _ for - in the properties).
It sends no mail, writes to nothing that exists, and switches no feature on or off. The audit log will show its work.
`, p.namePrefix)
}

// Run asks the questions until ctx ends, and then always deletes its objects. Only the end of cleanupCtx stops that.
func (p *Probe) Run(ctx, cleanupCtx context.Context, progress io.Writer) *Report {
	started, earlierReplies := time.Now(), p.replyCount.Load()
	report := &Report{userAgent: p.config.UserAgent}
	p.runPhase(ctx, experimentTimeoutMultiple, func() {
		fmt.Fprintln(progress, "Asking the tenant...")
		for _, q := range questions {
			report.Answers = append(report.Answers, p.answer(q))
		}
		report.CutShort = p.ctx.Err() != nil
	})
	p.runPhase(cleanupCtx, cleanUpTimeoutMultiple, func() {
		fmt.Fprintln(progress, "Removing the probe's objects...")
		report.NotRemoved, report.PossiblyCreated = p.cleanUp()
	})
	for _, o := range p.objects {
		if o.id != "" {
			report.Created++
		}
	}
	report.Requests, report.Duration = int(p.replyCount.Load()-earlierReplies), time.Since(started)
	return report
}

func (p *Probe) runPhase(ctx context.Context, timeoutMultiple int, phase func()) {
	var cancel context.CancelFunc
	p.ctx, cancel = context.WithTimeout(transport.WithObserver(ctx, p.observe), time.Duration(timeoutMultiple)*p.config.RequestTimeout)
	defer cancel()
	phase()
}

// answer runs a question's experiment. BehaviourField names the field of sandbox.Behaviour that simulates what it asks about.
func (p *Probe) answer(q question) Answer {
	a := Answer{BehaviourField: q.behaviourField, Question: q.text}
	var err error = untestedError("the probe was stopped first")
	if p.ctx.Err() == nil {
		a.Value, err = q.experiment(p)
	}
	switch reason, skipped := errors.AsType[untestedError](err); {
	case skipped:
		a.State, a.Value, a.Text = Untested, false, string(reason)
	case err != nil:
		a.State, a.Value, a.Text = Inconclusive, false, reasonWithoutTenantData(err)
	case a.Value:
		a.State, a.Text = Settled, q.answerIfTrue
	default:
		a.State, a.Text = Settled, q.answerIfFalse
	}
	return a
}

// removalOrder puts each collection before those that its objects refer to.
var removalOrder = []*collection{groups, members, teams, userTypes, levels, propertyDefinitions}

// cleanUp deletes the probe's objects in several rounds, so that one failure blocks no other delete. It returns those that may remain, and
// those whose create got no reply and which no read found.
func (p *Probe) cleanUp() (notRemoved, possiblyCreated []string) {
	pending := slices.Clone(p.objects)
	// A sub-team was created after its parent, and goes first.
	slices.Reverse(pending)
	slices.SortStableFunc(pending, func(a, b *tempObject) int {
		return slices.Index(removalOrder, a.collection) - slices.Index(removalOrder, b.collection)
	})
	for round := 1; ; round++ {
		isLastRound := round == transport.MaxAttempts
		pending = slices.DeleteFunc(pending, func(o *tempObject) bool {
			gone := o.removed || o.tryRemove(isLastRound)
			if gone && o.id == "" && o.maybeCreated {
				possiblyCreated = append(possiblyCreated, o.collection.noun+" "+o.name)
			}
			return gone
		})
		if len(pending) == 0 || isLastRound || transport.WaitBackoff(p.ctx, round) != nil {
			break
		}
	}
	for _, o := range pending {
		name := o.collection.noun + " " + o.name
		if o.id == "" {
			name += " (if it was created)"
		}
		notRemoved = append(notRemoved, name)
	}
	return notRemoved, possiblyCreated
}

// tryRemove reports whether the object is gone. A new object may be slow to appear, so until the last round
// "not found" counts only after a delete that may have worked.
func (o *tempObject) tryRemove(isLastRound bool) bool {
	if o.id == "" {
		// Look the object up by its name, login or key. The status is left out, since recordID keeps the reply as that of the create.
		if r, err := o.readWithoutID(); err != nil || !o.recordID(reply{rawJSON: r.rawJSON}) {
			return !o.maybeCreated || isLastRound && lineworks.IsGone(err)
		}
	}
	_, err := o.deletePermanently()
	if o.removed {
		return true
	}
	if o.collection != members {
		// Several delete calls have no documented 404, so confirm with a read that the object is gone. o.read returns a function that sends it.
		if !lineworks.IsGone(err) {
			_, err = o.read()()
		}
		return lineworks.IsGone(err) && (o.maybeDeleted || isLastRound)
	}
	if !isRejected(err) {
		return false
	}
	// A member who is deleted but still restorable may be hidden from reads, and may need an undelete before a permanent delete.
	undeleteErr := o.request(http.MethodPost, "/undelete", noBody).run()
	if undeleteErr == nil {
		_, _ = o.deletePermanently() // The next round retries a failure.
		return o.removed
	}
	return lineworks.IsGone(err) && lineworks.IsGone(undeleteErr) && (o.maybeDeleted || isLastRound)
}
