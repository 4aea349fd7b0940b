package reconcile

import "cmp"

// m.old is what earlier applies recorded about a leaver. A step whose action is nil sends nothing, and only changes that record.

var (
	suspensions = topic{"This plan suspends members", "They cannot log in, and keep their data and their address."}
	deletions   = topic{"This plan deletes members",
		"Their chats are lost at once and for good, and the account can be restored for 7 days. Those who never logged in have no chats, and cannot be suspended instead."}
	superAdministrator = topic{"The super administrator is not among the current staff",
		"That account is never suspended. Hand the role to someone else in the Admin console, or name the account in ignore_members."}
	cannotBeClosed = topic{"Leavers whose accounts wait for an activation date",
		"Such an account cannot be suspended, and these may have been used, so they are not deleted. The first apply after that date suspends them."}
	refusedDeletions = topic{"Leavers whom LINE WORKS refused to delete",
		"They stay suspended. An administrator cannot be deleted: take the role away in the Admin console. The deletion is tried again after 30 days."}
)

// retryDeletionDays is how long a refused deletion is not tried again.
const retryDeletionDays = 30

// addLeaving suspends the account of someone who has left, and deletes it after delete_leavers_after_days (zero is never).
func (p *planner) addLeaving(m *member) {
	u := m.account
	if !m.hasLivingAccount() {
		p.addGone(m)
		return
	}
	// false keeps any record that they have left.
	p.rememberMatch(m, false)
	switch days := p.DeleteLeaversAfterDays; {
	case u.IsAdministrator: // The flag marks the super administrator.
		p.addLeftOpen(m, superAdministrator)
	case u.IsSuspendedByAdministrator() && (m.old.LeftOn == "" || m.old.DeletedOn != "" || m.old.WasOpen):
		// They are suspended already, but are newly a leaver, or were restored or unsuspended since. The days to deletion start now.
		change := Change{Kind: Remembered}
		if days > 0 {
			change = Change{Kind: DeletionScheduled, To: addDays(p.today, days)}
		}
		p.addStep(m, PhaseSuspend, nil, func(entry *MemberMemory, o Outcome) {
			entry.LeftOn, entry.DeletedOn, entry.WasOpen = o.Today, "", false
		}, change)
		p.addTidying(m, PhaseMain)
	case u.IsSuspendedByAdministrator():
		if days > 0 && p.today >= addDays(m.old.LeftOn, days) {
			p.addDeletion(m, Deleted)
		}
		p.addTidying(m, PhaseMain)
	// Working is about the account, which is in use, and not about employment.
	case u.IsWorking():
		// A server may refuse to edit a suspended member, so any edit (m.write) goes first.
		phase := PhaseSuspend
		if p.addTidying(m, PhaseTidy); m.write != nil {
			phase = PhaseSuspendTidied
		}
		p.warn(suspensions, m.label())
		p.addStep(m, phase, SetSuspended{m.id, true}, func(entry *MemberMemory, o Outcome) {
			entry.IsSuspended, entry.WasOpen, entry.LeftOn, entry.DeletedOn, entry.DeletionRefusedOn = true, false, o.Today, "", ""
		}, Change{Kind: Suspended})
	case p.isUnused(m):
		p.addDeletion(m, DeletedUnused)
		p.addTidying(m, PhaseMain)
	default:
		p.addLeftOpen(m, cannotBeClosed)
	}
}

// addLeftOpen is for a leaver who can be neither suspended nor deleted. That they have left is remembered, so that their account passes to nobody else.
func (p *planner) addLeftOpen(m *member, why topic) {
	if p.warn(why, m.label()); m.old.LeftOn == "" {
		p.addStep(m, PhaseSuspend, nil, func(entry *MemberMemory, o Outcome) { entry.LeftOn, entry.WasOpen = o.Today, true }, Change{Kind: Remembered})
	}
	p.addTidying(m, PhaseMain)
}

// isUnused reports whether nobody can ever have logged in to an account. IsPending means never logged in, and is not set with SSO.
// An activation date counts only if this resource set it (WaitsUntil): the account may have been in use before someone else did.
func (p *planner) isUnused(m *member) bool {
	return !m.old.HasWorked && (m.account.IsPending || m.old.WaitsUntil != "")
}

func (p *planner) addDeletion(m *member, kind Kind) {
	if refusedOn := m.old.DeletionRefusedOn; refusedOn != "" && p.today < addDays(refusedOn, retryDeletionDays) {
		p.warn(refusedDeletions, m.label())
		return
	}
	p.warn(deletions, m.label())
	m.deletion = p.addStep(m, PhaseDelete, DeleteMember{m.id, kind == DeletedUnused}, func(entry *MemberMemory, o Outcome) {
		entry.DeletedOn, entry.LeftOn, entry.DeletionRefusedOn = o.Today, cmp.Or(entry.LeftOn, o.Today), ""
	}, Change{Kind: kind})
	m.deletion.rememberRefusal = m.changeMemory(func(entry *MemberMemory, o Outcome) { entry.DeletionRefusedOn = o.Today })
}

// addTidying adds the step for a leaver's edit, which ends their posts (memberships) in teams that are to be deleted. The edit may already
// end their role as a manager, and free their aliases.
func (p *planner) addTidying(m *member, phase Phase) {
	for _, post := range m.postsBefore() {
		if t := p.teams.byID[post.OrgUnitID]; t != nil && t.isDeleted {
			p.removePost(m, t.ID)
		}
	}
	// A deletion ends the role of manager by itself.
	if m.edit.isEmpty() || m.deletion != nil && len(m.edit.RemovePosts)+len(m.edit.RemoveAliases) == 0 {
		return
	}
	p.addEdit(m, phase, m.account.IsSuspendedByAdministrator(), func(entry *MemberMemory, _ Outcome) {
		entry.Given.Aliases, entry.RefusedEdit = editList(entry.Given.Aliases, nil, m.edit.RemoveAliases, sameAddress), ""
	})
}

// addGone is for a leaver whose account has been deleted. It is remembered for as long as a row that returns could restore it.
func (p *planner) addGone(m *member) {
	switch {
	case m.account != nil && m.old.DeletedOn == "":
		p.addStep(m, PhaseMain, nil, func(entry *MemberMemory, o Outcome) { entry.DeletedOn = o.Today }, Change{Kind: Remembered})
	case m.account == nil && m.old.DeletedOn == "":
		// The account can no longer be read, and no deletion is on record, so the whole entry is dropped.
		p.addStep(m, PhaseMain, nil, nil, Change{Kind: Forgotten}).remember = m.forget
	}
}
