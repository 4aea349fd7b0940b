package directory

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
)

// run carries out the steps of one plan. passwords has the first passwords of new members, by staff key.
type run struct {
	*tenant.Tenant
	domain    int32
	today     string
	passwords map[string]string
	// room has the features of new teams, such as a message room.
	room    lineworks.Room
	steps   []*reconcile.Step
	results map[*reconcile.Step]*result
	// newTeams returns the teams that have appeared since the plan's snapshot (its read of the tenant). It lists them once.
	newTeams func() ([]lineworks.OrgUnit, error)

	// mu guards the rest.
	mu sync.Mutex
	// memory is what applies have matched and set. It goes into private state.
	memory *reconcile.Memory
	// tenant is the snapshot with the writes so far.
	tenant *reconcile.Recorder
	// created has the real ID for each placeholder, the made-up ID of an object that the plan creates.
	created map[reconcile.ID]reconcile.ID
	// written has the last reply about each member that this run has written to. A read may lag behind it.
	written    map[reconcile.ID]lineworks.User
	hasWritten bool
}

// result is how a step has ended. Its fields may be read once done is closed.
type result struct {
	done   chan struct{}
	status status
	err    error
	// followsRefusal is true if the step was skipped only because one that it needs was refused, as was to be expected.
	followsRefusal bool
}

type status int

const (
	skipped status = iota
	succeeded
	failed
	// refused is a failure that the memory has recorded, so that it is not repeated.
	refused
)

const (
	// workersPerLane keeps the API's five connections busy, and keeps short the time between a step's read and its write.
	workersPerLane = 8
	// tidyTimeout is the longest that suspensions wait for the edits that go before them.
	tidyTimeout = 10 * time.Second
	// teamLane is for the writes that the API takes one at a time, in order.
	teamLane = "teams"
)

// laneOf groups the actions that share a quota. One that has used up its quota then holds back no other.
func laneOf(action reconcile.Action) string {
	switch action.(type) {
	case reconcile.CreateTeam, reconcile.RenameTeam, reconcile.MoveTeam, reconcile.DeleteTeam:
		return teamLane
	default:
		return fmt.Sprintf("%T", action)
	}
}

func newRun(t *tenant.Tenant, p *plan, today string, passwords map[string]string, room lineworks.Room) *run {
	r := &run{
		Tenant: t, domain: p.snapshot.Domain, today: today, passwords: passwords, room: room, steps: reconcile.InOrder(p.Steps), results: map[*reconcile.Step]*result{},
		memory: p.memory, tenant: reconcile.NewRecorder(&p.snapshot.Snapshot), created: map[reconcile.ID]reconcile.ID{}, written: map[reconcile.ID]lineworks.User{},
	}
	for _, step := range r.steps {
		r.results[step] = &result{done: make(chan struct{})}
	}
	return r
}

// all runs the steps, phase by phase.
func (r *run) all(ctx context.Context) {
	r.newTeams = sync.OnceValues(func() ([]lineworks.OrgUnit, error) { return r.listNewTeams(ctx) })
	phases := map[reconcile.Phase][]*reconcile.Step{}
	for _, step := range r.steps {
		phases[step.Phase] = append(phases[step.Phase], step)
	}
	r.phase(ctx, phases[reconcile.PhaseSuspend])
	late := r.tidy(ctx, phases[reconcile.PhaseTidy])
	r.phase(ctx, phases[reconcile.PhaseSuspendTidied])
	r.phase(ctx, append(late, phases[reconcile.PhaseMain]...))
	r.phase(ctx, phases[reconcile.PhaseGroups])
	r.phase(ctx, phases[reconcile.PhaseDelete])
}

// tidy runs the edits of leavers that go before their suspension, for at most tidyTimeout. It returns those that are to be run again later.
func (r *run) tidy(ctx context.Context, steps []*reconcile.Step) (late []*reconcile.Step) {
	ctx, cancel := context.WithTimeout(ctx, tidyTimeout)
	defer cancel()
	r.phase(ctx, steps)
	for _, step := range steps {
		if r.results[step].status != succeeded && ctx.Err() != nil {
			r.results[step], late = &result{done: make(chan struct{})}, append(late, step)
		}
	}
	return late
}

// phase runs steps side by side, each when those that it needs have ended. Teams' steps keep their order.
func (r *run) phase(ctx context.Context, steps []*reconcile.Step) {
	var running sync.WaitGroup
	var lastTeamStep *reconcile.Step
	lanes := map[string]chan struct{}{}
	for _, step := range steps {
		lane, follows := laneOf(step.Action), lastTeamStep
		if lane == teamLane {
			lastTeamStep = step
		} else {
			follows = nil
		}
		if lanes[lane] == nil {
			lanes[lane] = make(chan struct{}, workersPerLane)
		}
		workers := lanes[lane]
		running.Go(func() {
			defer close(r.results[step].done)
			if follows != nil {
				<-r.results[follows].done
			}
			if r.awaitNeeds(step) {
				workers <- struct{}{}
				r.do(ctx, step)
				<-workers
			}
		})
	}
	running.Wait()
}

// awaitNeeds reports whether all the steps that one needs have succeeded.
func (r *run) awaitNeeds(step *reconcile.Step) bool {
	for _, needed := range step.Needs {
		other := r.results[needed]
		if <-other.done; other.status != succeeded {
			r.results[step].followsRefusal = other.status == refused || other.followsRefusal
			return false
		}
	}
	return true
}

// do runs one step, and records how it has ended.
func (r *run) do(ctx context.Context, step *reconcile.Step) {
	result := r.results[step]
	if step.Action != nil {
		if ctx.Err() != nil {
			return
		}
		result.err = r.send(ctx, step)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	outcome := reconcile.Outcome{Resolve: r.resolveLocked, Today: r.today}
	_, tookEffect := errors.AsType[partialSuccess](result.err)
	switch {
	case result.err == nil || tookEffect:
		if step.Remember(r.memory, outcome); step.Action != nil {
			r.record(step.Action)
		}
		if result.status = succeeded; tookEffect {
			result.status = failed
		}
	// RememberRefusal is true only for a step whose refusal was to be expected.
	case isRefusal(result.err) && step.RememberRefusal(r.memory, outcome):
		result.status = refused
	default:
		result.status = failed
	}
}

// partialSuccess is the error of a step whose object was created, and so must be remembered, although not all of it is as planned.
type partialSuccess struct{ error }

func (p partialSuccess) Unwrap() error { return p.error }

// isRefusal reports whether the server has answered that it will not do this, as opposed to a failure that may pass.
func isRefusal(err error) bool {
	apiErr, ok := errors.AsType[*lineworks.Error](err)
	return ok && apiErr.IsWrite() && (lineworks.IsRefused(err) || lineworks.IsGone(err) || apiErr.Status == http.StatusForbidden)
}

// record brings the snapshot up to date. A member's reply, where there is one, says more than the action does.
func (r *run) record(action reconcile.Action) {
	r.hasWritten = true
	r.tenant.Record(action, r.resolveLocked)
	if reply, ok := r.written[r.resolveLocked(memberOf(action))]; ok {
		r.tenant.PutMember(reply)
	}
}

func (r *run) send(ctx context.Context, step *reconcile.Step) error {
	switch a := step.Action.(type) {
	case reconcile.CreateMember:
		return r.createMember(ctx, a, step.Label)
	case reconcile.EditMember:
		return r.editMember(ctx, a, step.Label)
	case reconcile.SetSuspended:
		return r.setSuspended(ctx, a)
	case reconcile.SetLeave:
		return r.setLeave(ctx, a)
	case reconcile.RestoreMember:
		return r.restoreMember(ctx, a)
	case reconcile.DeleteMember:
		return r.deleteMember(ctx, a)
	case reconcile.CreateTeam:
		return r.createTeam(ctx, a)
	case reconcile.RenameTeam:
		return r.renameTeam(ctx, a)
	case reconcile.MoveTeam:
		return r.moveTeam(ctx, a)
	case reconcile.DeleteTeam:
		return r.deleteTeam(ctx, a)
	case reconcile.CreateLabel:
		return r.createLabel(ctx, a)
	case reconcile.CreateGroup:
		return r.createGroup(ctx, a)
	case reconcile.EditGroup:
		return r.editGroup(ctx, a)
	default:
		return fmt.Errorf("no request is known for a %T", a)
	}
}

// resolve returns the ID of what was created for a placeholder, or "" if nothing was. It returns any other ID as it is.
func (r *run) resolve(id reconcile.ID) reconcile.ID {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.resolveLocked(id)
}

func (r *run) resolveLocked(id reconcile.ID) reconcile.ID {
	if reconcile.IsPlaceholder(id) {
		return r.created[id]
	}
	return id
}

func (r *run) noteCreated(placeholder, id reconcile.ID) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.created[placeholder] = id
}
