package reconcile

import (
	"maps"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Recorder works out what a tenant holds after some actions, without reading it. It starts from a Snapshot, the tenant as it was read.
type Recorder struct {
	Snapshot
	memberIndexByID map[ID]int
	managerByTeam   map[ID]ID
}

// NewRecorder starts from a copy of s.
func NewRecorder(s *Snapshot) *Recorder {
	r := &Recorder{Snapshot: *s, memberIndexByID: make(map[ID]int, len(s.Members)), managerByTeam: map[ID]ID{}}
	r.Members, r.Teams, r.Groups, r.Labels = slices.Clone(s.Members), slices.Clone(s.Teams), slices.Clone(s.Groups), map[Subject][]Label{}
	maps.Copy(r.Labels, s.Labels)
	for i := range r.Members {
		r.memberIndexByID[r.Members[i].ID] = i
		r.recordManager(&r.Members[i])
	}
	return r
}

// Member returns the member with an ID. If there is none, it returns one that has only that ID and the domain.
func (r *Recorder) Member(id ID) lineworks.User {
	if i, ok := r.memberIndexByID[id]; ok {
		return r.Members[i]
	}
	return lineworks.User{ID: id, DomainID: jsonfield.Set(new(r.Domain))}
}

// PutMember adds or replaces a member, condensed to what a plan needs. If they manage a team, its former manager no longer does, as on the server.
func (r *Recorder) PutMember(u lineworks.User) {
	i, ok := r.memberIndexByID[u.ID]
	if !ok {
		i, r.Members = len(r.Members), append(r.Members, u)
		r.memberIndexByID[u.ID] = i
	}
	r.Members[i] = MemberForSnapshot(u)
	r.recordManager(&u)
}

func (r *Recorder) recordManager(u *lineworks.User) {
	for _, membership := range membershipsInDomain(u, r.Domain) {
		if !isManager(membership) || u.IsDeleted {
			continue
		}
		if former, ok := r.managerByTeam[membership.OrgUnitID]; ok && former != u.ID {
			demotion := Edit{Memberships: []MembershipEdit{{Team: membership.OrgUnitID, IsManager: jsonfield.Set(false)}}}
			r.Members[r.memberIndexByID[former]] = MemberForSnapshot(demotion.Apply(r.Member(former), KeepPlaceholderIDs))
		}
		r.managerByTeam[membership.OrgUnitID] = u.ID
	}
}

// Record makes the change that an action makes. resolve turns a placeholder, the made-up ID of what the plan creates, into the real ID,
// or into "" if it was not created.
func (r *Recorder) Record(action Action, resolve func(ID) ID) {
	switch a := action.(type) {
	case CreateMember:
		u := a.Edit.Apply(r.Member(""), resolve)
		// A new member has never logged in (IsPending), and may have an activation date ahead (IsAwaiting).
		u.ID, u.IsPending, u.IsAwaiting = resolve(a.ID), true, u.ActivationDate.Value != ""
		r.PutMember(u)
	case EditMember:
		r.PutMember(a.Edit.Apply(r.Member(resolve(a.ID)), resolve))
	case SetSuspended:
		r.changeMember(resolve(a.ID), func(u *lineworks.User) { u.IsSuspended, u.SuspendedReason = a.IsSuspended, "" })
	case SetLeave:
		r.changeMember(resolve(a.ID), func(u *lineworks.User) {
			u.LeaveOfAbsence = jsonfield.Set(lineworks.LeaveOfAbsence{StartTime: a.Start, EndTime: a.End, IsLeaveOfAbsence: a.Start != ""})
		})
	case RestoreMember:
		r.changeMember(a.ID, func(u *lineworks.User) { u.IsDeleted = false })
	case DeleteMember:
		r.changeMember(a.ID, func(u *lineworks.User) { u.IsDeleted = true })
	case CreateTeam:
		a.Team.ID, a.Team.Parent = resolve(a.Team.ID), resolve(a.Team.Parent)
		r.Teams = append(r.Teams, a.Team)
	case RenameTeam:
		r.changeTeam(a.ID, func(t *Team) { t.Name = a.Name })
	case MoveTeam:
		r.changeTeam(a.ID, func(t *Team) { t.Parent, t.Order = resolve(a.Parent), a.Order })
	case DeleteTeam:
		r.Teams = slices.DeleteFunc(r.Teams, func(t Team) bool { return t.ID == a.ID })
	case CreateLabel:
		a.Label.ID = resolve(a.Label.ID)
		// a.Subject says if the label is a position, a level or a user type. Clip makes append copy the array, which the original snapshot shares.
		r.Labels[a.Subject] = append(slices.Clip(r.Labels[a.Subject]), a.Label)
	case CreateGroup:
		a.Group.ID, a.Group.Members, a.Group.Administrators = resolve(a.Group.ID), resolveAll(a.Group.Members, resolve), resolveAll(a.Group.Administrators, resolve)
		r.Groups = append(r.Groups, a.Group)
	case EditGroup:
		r.editGroup(a, resolve)
	}
}

func (r *Recorder) changeMember(id ID, change func(*lineworks.User)) {
	u := r.Member(id)
	change(&u)
	r.PutMember(u)
}

func (r *Recorder) changeTeam(id ID, change func(*Team)) {
	if i := slices.IndexFunc(r.Teams, func(t Team) bool { return t.ID == id }); i >= 0 {
		change(&r.Teams[i])
	}
}

func (r *Recorder) editGroup(a EditGroup, resolve func(ID) ID) {
	i := slices.IndexFunc(r.Groups, func(g Group) bool { return g.ID == a.ID })
	if i < 0 {
		return
	}
	g := &r.Groups[i]
	if a.Name != "" {
		g.Name = a.Name
	}
	g.Members = append(idsExcept(g.Members, a.Remove), resolveAll(a.Add, resolve)...)
	g.Administrators = append(idsExcept(g.Administrators, a.RemoveAdministrators), resolveAll(a.AddAdministrators, resolve)...)
}

func resolveAll(ids []ID, resolve func(ID) ID) []ID {
	var resolved []ID
	for _, id := range ids {
		if id = resolve(id); id != "" {
			resolved = append(resolved, id)
		}
	}
	return resolved
}

func setOf(ids []ID) map[ID]bool {
	set := make(map[ID]bool, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set
}

func idsExcept(ids, others []ID) []ID {
	isOther := setOf(others)
	return slices.DeleteFunc(slices.Clone(ids), func(id ID) bool { return isOther[id] })
}
