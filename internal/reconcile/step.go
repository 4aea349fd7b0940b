package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Step is one thing to do. It changes the memory, which is what applies record in private state, only when it has succeeded,
// or to record a refusal that was to be expected.
type Step struct {
	// Action is nil for a step that only changes the memory.
	Action Action
	Phase  Phase
	// Needs are the steps that must succeed first. None is in a later phase.
	Needs []*Step
	// DisplayName names what the step is about, and InputLocation says where the input has it, if anywhere.
	DisplayName, InputLocation string
	Changes                    []Change

	// subjectID is the ID of what the step is about, so that the plan can list all changes to one object on one line.
	subjectID ID
	onSuccess func(*Memory, Outcome)
	// onRefusal is set for a step that the server may go on refusing, however often it is tried.
	onRefusal func(*Memory, Outcome)
}

// Phase orders the steps. A phase starts when the one before has ended, whatever failed in it.
type Phase int

const (
	// PhaseSuspend has the suspensions that wait for nothing.
	PhaseSuspend Phase = iota
	// PhaseEditLeavers edits leavers before they are suspended, since a server may refuse that afterwards. A suspension does not depend on the edit,
	// and matters more. So the caller gives this phase ten seconds, and tries the remaining edits in PhaseMain.
	PhaseEditLeavers
	// PhaseSuspendEdited suspends the leavers whom PhaseEditLeavers edits.
	PhaseSuspendEdited
	PhaseMain
	PhaseGroups
	PhaseDelete
)

// Outcome is what a step needs to know of the apply.
type Outcome struct {
	// Resolve returns the ID of what was created for a placeholder (a made-up ID in the plan), or "" if that failed. It returns any other ID as it is.
	Resolve func(ID) ID
	Today   string
}

func (s *Step) RememberSuccess(m *Memory, o Outcome) {
	if s.onSuccess != nil {
		s.onSuccess(m, o)
	}
}

// RememberRefusal returns true if the server's refusal of the step was to be expected, and is only worth a warning.
func (s *Step) RememberRefusal(m *Memory, o Outcome) bool {
	if s.onRefusal != nil {
		s.onRefusal(m, o)
	}
	return s.onRefusal != nil
}

// Action is a write to the tenant: one of the types below. An ID in it may be a placeholder.
type Action interface{ isAction() }

type (
	// CreateMember applies Edit to an empty account. Key is the person's key in the staff input.
	CreateMember struct {
		ID   ID
		Key  string
		Edit Edit
	}
	// EditMember is one PATCH.
	EditMember struct {
		ID   ID
		Edit Edit
	}
	// SetSuspended lifts only an administrator's suspension, and not a lock after failed logins.
	SetSuspended struct {
		ID          ID
		IsSuspended bool
	}
	// SetLeave sets a leave of absence, or ends it if the times are empty.
	SetLeave struct {
		ID         ID
		Start, End jsonfield.Text
	}
	RestoreMember struct{ ID ID }
	// DeleteMember requires that the member has still never logged in, if IsUnused, and otherwise that an administrator's suspension is still on them.
	DeleteMember struct {
		ID       ID
		IsUnused bool
	}
)

type (
	// CreateTeam uses SpareKey as the external key if a team of another domain has Team.ExternalKey.
	CreateTeam struct {
		Team     Team
		SpareKey string
	}
	// RenameTeam is one PATCH.
	RenameTeam struct {
		ID   ID
		Name string
	}
	// MoveTeam sets a team's parent and its order among its siblings.
	MoveTeam struct {
		ID, Parent ID
		Order      int
	}
	// DeleteTeam is allowed only while the team has neither members nor sub-teams.
	DeleteTeam struct{ ID ID }
	// CreateLabel adds a position, a level or a user type.
	CreateLabel struct {
		Subject Subject
		Label   Label
	}
	// CreateGroup leaves out the people whose accounts could not be created, and so does EditGroup.
	CreateGroup struct{ Group Group }
	// EditGroup renames the group if Name is set. EntryCountBefore is how many entries its member list has before the edit.
	// It only decides which requests to use, so it is left out of the JSON that the plan's digest is made from.
	EditGroup struct {
		ID                                      ID
		Name                                    string
		Add, Remove                             []ID
		AddAdministrators, RemoveAdministrators []ID
		EntryCountBefore                        int `json:"-"`
	}
)

func (CreateMember) isAction()  {}
func (EditMember) isAction()    {}
func (SetSuspended) isAction()  {}
func (SetLeave) isAction()      {}
func (RestoreMember) isAction() {}
func (DeleteMember) isAction()  {}
func (CreateTeam) isAction()    {}
func (RenameTeam) isAction()    {}
func (MoveTeam) isAction()      {}
func (DeleteTeam) isAction()    {}
func (CreateLabel) isAction()   {}
func (CreateGroup) isAction()   {}
func (EditGroup) isAction()     {}

// dependOn adds the steps that are not nil to s.Needs.
func (s *Step) dependOn(steps ...*Step) {
	for _, step := range steps {
		if step != nil && !slices.Contains(s.Needs, step) {
			s.Needs = append(s.Needs, step)
		}
	}
}

// InExecutionOrder returns the steps by phase, each after those that it needs, and otherwise as they were.
func InExecutionOrder(steps []*Step) []*Step {
	ordered, isVisited := make([]*Step, 0, len(steps)), make(map[*Step]bool, len(steps))
	var visit func(*Step)
	visit = func(s *Step) {
		if isVisited[s] {
			return
		}
		isVisited[s] = true
		for _, needed := range s.Needs {
			visit(needed)
		}
		ordered = append(ordered, s)
	}
	for _, s := range slices.SortedStableFunc(slices.Values(steps), func(a, b *Step) int { return cmp.Compare(a.Phase, b.Phase) }) {
		visit(s)
	}
	return ordered
}
