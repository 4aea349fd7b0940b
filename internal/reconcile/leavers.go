package reconcile

import "cmp"

var (
	suspensionsWarning = warningTopic{"This plan suspends members", "They cannot log in, and keep their data and their address."}
	deletionsWarning   = warningTopic{"This plan deletes members",
		"Their chats are lost at once and for good, and the account can be restored for 7 days. Those who never logged in have no chats, and cannot be suspended instead."}
	superAdministratorWarning = warningTopic{"The super administrator is not among the current staff",
		"That account is never suspended. Hand the role to someone else in the Admin console, or name the account in ignore_members."}
	awaitingActivationWarning = warningTopic{"Leavers whose accounts wait for an activation date",
		"Such an account cannot be suspended, and these may have been used, so they are not deleted. The first apply after that date suspends them."}
	refusedDeletionsWarning = warningTopic{"Leavers whom LINE WORKS refused to delete",
		"They stay suspended. An administrator cannot be deleted: take the role away in the Admin console. The deletion is tried again after 30 days."}
)

const retryDeletionDays = 30

// addLeaverSteps suspends the account of someone who has left, and deletes it after delete_leavers_after_days (zero is never).
// m.prior is what earlier applies recorded about them in private state. A change of kind Remembered or Forgotten alters only that record.
// In it, WasSeenUnsuspended says that the account has been seen without a suspension since LeftOn.
func (p *planner) addLeaverSteps(m *member) {
	u := m.account
	if !m.hasUndeletedAccount() {
		p.addDeletedLeaver(m)
		return
	}
	p.rememberMatch(m, keepLeaverRecord) // Records which row has the account, without clearing the date of leaving.
	switch days := p.DeleteLeaversAfterDays; {
	case u.IsAdministrator: // The flag marks the super administrator.
		p.addUnclosableLeaver(m, superAdministratorWarning)
	case u.IsSuspendedByAdministrator() && (m.prior.LeftOn == "" || m.prior.DeletedOn != "" || m.prior.WasSeenUnsuspended):
		// They are suspended already, but are newly a leaver, or were restored or unsuspended since. The days to deletion start now.
		change := Change{Kind: Remembered}
		if days > 0 {
			change = Change{Kind: DeletionScheduled, To: addDays(p.today, days)}
		}
		p.addMemberStep(m, PhaseSuspend, noRequest, func(entry *MemberMemory, o Outcome) {
			entry.LeftOn, entry.DeletedOn, entry.WasSeenUnsuspended = o.Today, "", false
		}, change)
		p.addLeaverEdit(m, PhaseMain)
	case u.IsSuspendedByAdministrator():
		if days > 0 && p.today >= addDays(m.prior.LeftOn, days) {
			p.addDeletion(m, Deleted)
		}
		p.addLeaverEdit(m, PhaseMain)
	case u.IsInUse():
		// A server may refuse to edit a suspended member, so any edit goes first.
		phase := PhaseSuspend
		if p.addLeaverEdit(m, PhaseEditLeavers); m.editStep != nil {
			phase = PhaseSuspendEdited
		}
		p.warn(suspensionsWarning, m.describe())
		p.addMemberStep(m, phase, SetSuspended{ID: m.id, IsSuspended: true}, func(entry *MemberMemory, o Outcome) {
			entry.IsSuspended, entry.WasSeenUnsuspended, entry.LeftOn, entry.DeletedOn, entry.DeletionRefusedOn = true, false, o.Today, "", ""
		}, Change{Kind: Suspended})
	case p.wasNeverUsed(m):
		p.addDeletion(m, DeletedUnused)
		p.addLeaverEdit(m, PhaseMain)
	default:
		p.addUnclosableLeaver(m, awaitingActivationWarning)
	}
}

// addUnclosableLeaver is for a leaver who can be neither suspended nor deleted. Their leaving is recorded, so that their account passes to nobody else.
func (p *planner) addUnclosableLeaver(m *member, warning warningTopic) {
	if p.warn(warning, m.describe()); m.prior.LeftOn == "" {
		p.addMemberStep(m, PhaseSuspend, noRequest, func(entry *MemberMemory, o Outcome) { entry.LeftOn, entry.WasSeenUnsuspended = o.Today, true }, Change{Kind: Remembered})
	}
	p.addLeaverEdit(m, PhaseMain)
}

// wasNeverUsed reports whether nobody can ever have logged in to an account. IsPending means never logged in, and is not set with SSO.
// An activation date counts only if this resource set it (ActivationDate): the account may have been in use before someone else did.
func (p *planner) wasNeverUsed(m *member) bool {
	return !m.prior.HasBeenUsed && (m.account.IsPending || m.prior.ActivationDate != "")
}

func (p *planner) addDeletion(m *member, kind Kind) {
	if refusedOn := m.prior.DeletionRefusedOn; refusedOn != "" && p.today < addDays(refusedOn, retryDeletionDays) {
		p.warn(refusedDeletionsWarning, m.describe())
		return
	}
	p.warn(deletionsWarning, m.describe())
	m.deleteStep = p.addMemberStep(m, PhaseDelete, DeleteMember{ID: m.id, IsUnused: kind == DeletedUnused}, func(entry *MemberMemory, o Outcome) {
		entry.DeletedOn, entry.LeftOn, entry.DeletionRefusedOn = o.Today, cmp.Or(entry.LeftOn, o.Today), ""
	}, Change{Kind: kind})
	m.deleteStep.onRefusal = m.entryUpdater(func(entry *MemberMemory, o Outcome) { entry.DeletionRefusedOn = o.Today })
}

// addLeaverEdit adds the step for a leaver's edit, which ends their memberships in teams that are to be deleted. m.edit collects the
// changes to their account, and may already end their role as a manager and free their aliases.
func (p *planner) addLeaverEdit(m *member, phase Phase) {
	for _, membership := range m.currentMemberships() {
		if t := p.teamTree.byID[membership.OrgUnitID]; t != nil && t.isToBeDeleted {
			p.removeMembership(m, t.ID)
		}
	}
	// A deletion ends the role of manager by itself.
	if m.edit.isEmpty() || m.deleteStep != nil && len(m.edit.RemoveMemberships)+len(m.edit.RemoveAliases) == 0 {
		return
	}
	p.addEdit(m, phase, m.account.IsSuspendedByAdministrator(), func(entry *MemberMemory, _ Outcome) {
		entry.AppliedValues.Aliases, entry.RefusedEditDigest = editList(entry.AppliedValues.Aliases, nil, m.edit.RemoveAliases, sameAddress), ""
	})
}

// addDeletedLeaver remembers the deleted account for as long as it could be restored.
func (p *planner) addDeletedLeaver(m *member) {
	switch {
	case m.account != nil && m.prior.DeletedOn == "":
		p.addMemberStep(m, PhaseMain, noRequest, func(entry *MemberMemory, o Outcome) { entry.DeletedOn = o.Today }, Change{Kind: Remembered})
	case m.account == nil && m.prior.DeletedOn == "":
		// The account can no longer be read, and no deletion is on record, so the whole entry is dropped.
		p.addMemberStep(m, PhaseMain, noRequest, noEntryUpdate, Change{Kind: Forgotten}).onSuccess = m.deleteFromMemory
	}
}
