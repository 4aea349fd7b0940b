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

// applyRun carries out the steps of one plan. passwords has the first passwords of new members, by the key of their row in the staff input.
// A leaver is a member who has left the company.
type applyRun struct {
	*tenant.Tenant
	domain                     int32
	today                      string
	passwords                  map[string]string
	newTeamChatAndMailFeatures lineworks.Room
	steps                      []*reconcile.Step
	results                    map[*reconcile.Step]*stepResult
	// cachedTeamsAddedSincePlan returns the teams that have appeared since the plan read the tenant. It lists them once.
	cachedTeamsAddedSincePlan func() ([]lineworks.OrgUnit, error)

	// mu guards the rest.
	mu sync.Mutex
	// memory records which objects this and earlier applies have matched to the input, and what they have set on them. It goes into private state.
	memory *reconcile.Memory
	// recorder has the tenant as the plan read it, with the writes so far.
	recorder *reconcile.Recorder
	// createdIDs has the real ID for each placeholder, the made-up ID of an object that the plan creates.
	createdIDs map[reconcile.ID]reconcile.ID
	// lastReplies has the last reply about each member that this run has written to. A read may lag behind it.
	lastReplies map[reconcile.ID]lineworks.User
	hasWritten  bool
}

// The fields of a stepResult may be read once done is closed.
type stepResult struct {
	done   chan struct{}
	status stepStatus
	err    error
	// followsRefusal is true if the step was skipped only because one that it needs was refused, as was to be expected.
	followsRefusal bool
}

type stepStatus int

const (
	stepSkipped stepStatus = iota
	stepSucceeded
	stepFailed
	// stepRefused is a failure that the memory has recorded, so that it is not repeated.
	stepRefused
)

const (
	// workersPerLane keeps the API's five connections busy, and keeps short the time between a step's read and its write.
	workersPerLane = 8
	// leaverEditTimeout is the longest that suspensions wait for the edits that go before them.
	leaverEditTimeout = 10 * time.Second
	// teamLane is for the writes that the API takes one at a time, in order.
	teamLane = "teams"
)

// laneOf names the lane of an action: the actions that share a quota. A lane that has used up its quota then holds back no other.
func laneOf(action reconcile.Action) string {
	switch action.(type) {
	case reconcile.CreateTeam, reconcile.RenameTeam, reconcile.MoveTeam, reconcile.DeleteTeam:
		return teamLane
	default:
		return fmt.Sprintf("%T", action)
	}
}

func newApplyRun(t *tenant.Tenant, p *plan, today string, passwords map[string]string, newTeamFeatures lineworks.Room) *applyRun {
	r := &applyRun{
		Tenant: t, domain: p.snapshot.Domain, today: today, passwords: passwords, newTeamChatAndMailFeatures: newTeamFeatures,
		steps: reconcile.InExecutionOrder(p.Steps), results: map[*reconcile.Step]*stepResult{},
		memory: p.memory, recorder: reconcile.NewRecorder(&p.snapshot.Snapshot), createdIDs: map[reconcile.ID]reconcile.ID{}, lastReplies: map[reconcile.ID]lineworks.User{},
	}
	for _, step := range r.steps {
		r.results[step] = &stepResult{done: make(chan struct{})}
	}
	return r
}

func (r *applyRun) runAllPhases(ctx context.Context) {
	r.cachedTeamsAddedSincePlan = sync.OnceValues(func() ([]lineworks.OrgUnit, error) { return r.listTeamsAddedSincePlan(ctx) })
	phases := map[reconcile.Phase][]*reconcile.Step{}
	for _, step := range r.steps {
		phases[step.Phase] = append(phases[step.Phase], step)
	}
	r.runPhase(ctx, phases[reconcile.PhaseSuspend]) // The leavers who need no edit before their suspension.
	postponed := r.runLeaverEdits(ctx, phases[reconcile.PhaseEditLeavers])
	r.runPhase(ctx, phases[reconcile.PhaseSuspendEdited])
	r.runPhase(ctx, append(postponed, phases[reconcile.PhaseMain]...))
	r.runPhase(ctx, phases[reconcile.PhaseGroups])
	r.runPhase(ctx, phases[reconcile.PhaseDelete])
}

// runLeaverEdits runs the edits of leavers that go before their suspension, until the timeout. It returns those that are to be run again later.
func (r *applyRun) runLeaverEdits(ctx context.Context, steps []*reconcile.Step) (postponed []*reconcile.Step) {
	ctx, cancel := context.WithTimeout(ctx, leaverEditTimeout)
	defer cancel()
	r.runPhase(ctx, steps)
	for _, step := range steps {
		if r.results[step].status != stepSucceeded && ctx.Err() != nil {
			r.results[step], postponed = &stepResult{done: make(chan struct{})}, append(postponed, step)
		}
	}
	return postponed
}

// runPhase runs steps concurrently, each when those that it needs have ended. Teams' steps keep their order.
func (r *applyRun) runPhase(ctx context.Context, steps []*reconcile.Step) {
	var running sync.WaitGroup
	var lastTeamStep *reconcile.Step
	lanes := map[string]chan struct{}{}
	for _, step := range steps {
		lane, predecessor := laneOf(step.Action), lastTeamStep
		if lane == teamLane {
			lastTeamStep = step
		} else {
			predecessor = nil
		}
		if lanes[lane] == nil {
			lanes[lane] = make(chan struct{}, workersPerLane)
		}
		workers := lanes[lane]
		running.Go(func() {
			defer close(r.results[step].done)
			if predecessor != nil {
				<-r.results[predecessor].done
			}
			if r.awaitNeeds(step) {
				workers <- struct{}{}
				r.runStep(ctx, step)
				<-workers
			}
		})
	}
	running.Wait()
}

func (r *applyRun) awaitNeeds(step *reconcile.Step) bool {
	for _, needed := range step.Needs {
		other := r.results[needed]
		if <-other.done; other.status != stepSucceeded {
			r.results[step].followsRefusal = other.status == stepRefused || other.followsRefusal
			return false
		}
	}
	return true
}

func (r *applyRun) runStep(ctx context.Context, step *reconcile.Step) {
	result := r.results[step]
	if step.Action != nil { // A step without an action only changes the memory.
		if ctx.Err() != nil {
			return
		}
		result.err = r.send(ctx, step)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	outcome := reconcile.Outcome{Resolve: r.resolveIDLocked, Today: r.today}
	_, tookEffect := errors.AsType[partialSuccess](result.err)
	switch {
	case result.err == nil || tookEffect:
		if step.RememberSuccess(r.memory, outcome); step.Action != nil {
			r.recordWrite(step.Action)
		}
		if result.status = stepSucceeded; tookEffect {
			result.status = stepFailed
		}
	// RememberRefusal is true only for a step whose refusal was to be expected.
	case isRefusal(result.err) && step.RememberRefusal(r.memory, outcome):
		result.status = stepRefused
	default:
		result.status = stepFailed
	}
}

// partialSuccess is the error of a step whose object was created, and so must be remembered, although not all of it is as planned.
type partialSuccess struct{ error }

func (p partialSuccess) Unwrap() error { return p.error }

// isRefusal reports whether the server has answered that it will not make a write, as opposed to a failure that may be temporary.
func isRefusal(err error) bool {
	apiErr, ok := errors.AsType[*lineworks.Error](err)
	return ok && apiErr.IsWrite() && (lineworks.IsRefused(err) || lineworks.IsGone(err) || apiErr.Status == http.StatusForbidden)
}

// recordWrite prefers the server's reply about a member, where there is one, since it says more than the action does.
func (r *applyRun) recordWrite(action reconcile.Action) {
	r.hasWritten = true
	r.recorder.Record(action, r.resolveIDLocked)
	if reply, ok := r.lastReplies[r.resolveIDLocked(writtenMemberID(action))]; ok {
		r.recorder.PutMember(reply)
	}
}

func (r *applyRun) send(ctx context.Context, step *reconcile.Step) error {
	switch a := step.Action.(type) {
	case reconcile.CreateMember:
		return r.createMember(ctx, a, step.DisplayName)
	case reconcile.EditMember:
		return r.editMember(ctx, a, step.DisplayName)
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
	case reconcile.CreateLabel: // A label is a position, a job level or a user type.
		return r.createLabel(ctx, a)
	case reconcile.CreateGroup:
		return r.createGroup(ctx, a)
	case reconcile.EditGroup:
		return r.editGroup(ctx, a)
	default:
		return fmt.Errorf("no request is known for a %T", a)
	}
}

// resolveID returns the ID of what was created for a placeholder, or "" if nothing was. It returns any other ID as it is.
func (r *applyRun) resolveID(id reconcile.ID) reconcile.ID {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.resolveIDLocked(id)
}

func (r *applyRun) resolveIDLocked(id reconcile.ID) reconcile.ID {
	if reconcile.IsPlaceholder(id) {
		return r.createdIDs[id]
	}
	return id
}

func (r *applyRun) recordCreatedID(placeholder, id reconcile.ID) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.createdIDs[placeholder] = id
}
