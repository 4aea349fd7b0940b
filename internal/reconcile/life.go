package reconcile

// The memory is what lineworks_directory ("the directory") recorded in earlier applies, and m.prior is a member's entry in it.

var (
	invitationsWarning = warningTopic{"This plan invites new members",
		"Unless the tenant uses SSO, each is mailed an invitation at their private address. To create a member without one, give them an entry in initial_passwords."}
	needsSSOWarning = warningTopic{"New members have neither a private address nor a password",
		"That is right with SSO. Without it, LINE WORKS refuses them: add a column of private addresses, or entries in initial_passwords."}
	reopeningsWarning        = warningTopic{"This plan reopens accounts", "They can log in again. A restored account comes back without its chats."}
	suspendedByOthersWarning = warningTopic{"Current staff are suspended",
		"The directory did not suspend them, so it does not lift that. Lift it in the Admin console, or mark them as having left."}
	deletedByOthersWarning = warningTopic{"Current staff have accounts that someone else has deleted",
		"They are neither restored nor made again. Restore them in the Admin console, or take their rows out for one apply and put them back."}
	otherDomainWarning  = warningTopic{"Rows whose account is in another domain", "They are left alone. Move the rows to the input of that domain."}
	refusedEditsWarning = warningTopic{"Suspended members are not brought into line",
		"LINE WORKS refused the change while they were suspended, and no account is opened to edit it. It is tried again when it differs, or the suspension has been lifted."}
)

func (p *planner) addStepsForMembers() {
	for _, m := range p.members {
		switch m.status {
		case statusJoining:
			p.addJoinerSteps(m)
		case statusEmployed, statusRestoring:
			p.addEmployeeSteps(m)
		case statusReturningLater:
			p.addReturningLater(m)
		case statusLeaving:
			p.addLeaverSteps(m)
		case statusInOtherDomain:
			p.addInOtherDomain(m)
		case statusDeletedByOthers:
			p.warn(deletedByOthersWarning, m.describe())
			p.rememberMatch(m, m.prior.LeftOn != "")
		case statusIgnored, statusConflicting:
		}
		p.addToResultLists(m)
	}
	// Now that all steps exist, an edit can wait for those that create or restore a member whom it names, such as a manager, or that free an alias.
	for _, m := range p.members {
		for _, other := range m.awaitedMembers {
			m.editWaitsFor = append(m.editWaitsFor, other.createOrRestoreStep)
		}
		for _, giver := range m.aliasGivers {
			m.editWaitsFor = append(m.editWaitsFor, giver.freeAliasesStep)
			if giver.isEditRefused {
				p.fail(p.rowLocation(m.row), "%s is to get an alias of %s, which LINE WORKS does not let go while they are suspended. Remove it in the Admin console",
					m.describe(), giver.describe())
			}
		}
		if m.editStep != nil {
			m.editStep.dependOn(m.editWaitsFor...)
		}
	}
}

func (p *planner) addToResultLists(m *member) {
	hasCurrentRow := m.row != nil && !m.row.HasLeft
	if m.isCurrentStaff() || hasCurrentRow && m.hasUndeletedAccount() && m.status != statusInOtherDomain {
		p.result.UserIDs[m.key] = m.id
	}
	if m.hasUndeletedAccount() && (m.isCurrentStaff() || m.isLeaver()) {
		p.result.Managed.Members = append(p.result.Managed.Members, m.id)
	}
	if m.status == statusJoining {
		p.result.Managed.Logins = append(p.result.Managed.Logins, m.row.Email)
	} else if m.isCurrentStaff() {
		p.result.Managed.Logins = append(p.result.Managed.Logins, string(m.account.Email.Value), string(m.edit.Texts[fieldEmail]))
	}
	if m.isCurrentStaff() || m.isLeaver() && m.hasUndeletedAccount() {
		p.result.chartMembers = append(p.result.chartMembers, m)
	}
}

// assignKey returns the update of the memory that records the member's account under their key, and takes the key from any other account.
func (p *planner) assignKey(m *member) func(*Memory, Outcome) {
	former := p.accounts.idByStaffKey[m.key]
	return func(memory *Memory, o Outcome) {
		if entry, ok := memory.Members[former]; ok && entry.Key == m.key {
			entry.Key = ""
			memory.Members[former] = entry
		}
		memory.updateMember(o.Resolve(m.id), func(entry *MemberMemory) {
			if entry.Key, entry.IsInOtherDomain = m.key, false; m.account != nil && m.account.ID != "" {
				entry.recordAccount(m.account, o.Today)
			}
		})
	}
}

// keepLeaverRecord is the value of clearLeaverRecord for someone who is still a leaver.
const keepLeaverRecord = false

// rememberMatch adds a step that records which row has the account, if that has changed. With clearLeaverRecord, it also forgets that they had left.
func (p *planner) rememberMatch(m *member, clearLeaverRecord bool) {
	if m.isInMemory && m.prior.Key == m.key && !m.prior.IsInOtherDomain && !clearLeaverRecord {
		return
	}
	change := Change{Kind: Remembered}
	if m.account != nil {
		change.To = string(m.account.Email.Value)
	}
	// Nobody is suspended here: PhaseSuspend is just the first phase.
	assignKey, step := p.assignKey(m), p.addMemberStep(m, PhaseSuspend, noRequest, noEntryUpdate, change)
	step.onSuccess = func(memory *Memory, o Outcome) {
		assignKey(memory, o)
		memory.updateMember(m.id, func(entry *MemberMemory) {
			if clearLeaverRecord {
				entry.LeftOn, entry.DeletionRefusedOn = "", ""
			}
			if clearLeaverRecord && m.hasUndeletedAccount() {
				entry.DeletedOn, entry.IsSuspended = "", entry.IsSuspended && m.account.IsSuspendedByAdministrator()
			}
		})
	}
}

func (p *planner) addJoinerSteps(m *member) {
	switch hasKey := m.edit.Texts[fieldExternalKey] != ""; {
	case p.HasPassword(m.key):
	case m.edit.Texts[fieldPrivateEmail] != "":
		p.warn(invitationsWarning, m.describe())
	case hasKey && !p.accounts.hasNeverLoggedInMember: // A member who has never logged in would show that the tenant has no SSO.
		p.warn(needsSSOWarning, m.describe())
	default:
		p.fail(p.rowLocation(m.row), "%s has no account, and no private address to invite them at. Give them one, or an entry in initial_passwords. "+
			"With SSO they need an external key instead: see external_key_from", m.describe())
	}
	joins := Change{Kind: Joins, To: m.row.Email}
	if len(m.plannedValues.Memberships) > 0 {
		joins.Team = p.teamTree.plannedDisplayName(p.teamTree.byID[m.plannedValues.Memberships[0].Team])
	}
	assignKey, rememberValues := p.assignKey(m), m.entryUpdater(m.rememberAppliedValues)
	m.editStep = p.addMemberStep(m, PhaseMain, CreateMember{m.id, m.key, m.edit}, noEntryUpdate, append([]Change{joins}, m.changes...)...)
	m.editStep.onSuccess = func(memory *Memory, o Outcome) {
		assignKey(memory, o)
		rememberValues(memory, o)
	}
	m.createOrRestoreStep = m.editStep
	p.addLeaveOfAbsence(m)
}

func (m *member) rememberAppliedValues(entry *MemberMemory, o Outcome) {
	entry.AppliedValues, entry.RefusedEditDigest = m.plannedValues.withResolvedIDs(o.Resolve), ""
	if m.plannedActivationDate.Present {
		entry.ActivationDate = m.plannedActivationDate.Value
	}
}

func (p *planner) addEmployeeSteps(m *member) {
	u, prior := m.account, m.prior
	// They stop being a leaver if the memory has them as one, or has a deletion or a suspension that someone has undone.
	p.rememberMatch(m, prior.LeftOn != "" || !u.IsDeleted && (prior.DeletedOn != "" || prior.IsSuspended && !u.IsSuspendedByAdministrator()))
	if m.status == statusRestoring {
		p.warn(reopeningsWarning, m.describe())
		m.createOrRestoreStep = p.addMemberStep(m, PhaseMain, RestoreMember{m.id}, func(entry *MemberMemory, _ Outcome) { entry.DeletedOn = "" }, Change{Kind: Restored})
		if p.accounts.isOnlyInMemory[m.id] {
			// The snapshot lacks the account, so someone may have erased it for good. It is then forgotten, and the next plan creates a new one.
			m.createOrRestoreStep.onRefusal = m.deleteFromMemory
		}
	}
	reopenStep := m.createOrRestoreStep
	// Only a suspension that the directory made (prior.IsSuspended) is lifted.
	staysSuspended := u.IsSuspendedByAdministrator() && !prior.IsSuspended
	switch {
	case prior.IsSuspended && (u.IsSuspendedByAdministrator() || u.IsDeleted):
		reopenStep = p.addMemberStep(m, PhaseMain, SetSuspended{ID: m.id, IsSuspended: false}, func(entry *MemberMemory, _ Outcome) { entry.IsSuspended = false })
		if reopenStep.dependOn(m.createOrRestoreStep); m.status == statusEmployed {
			reopenStep.Changes = []Change{m.changeAboutMember(Change{Kind: Reopened})}
			p.warn(reopeningsWarning, m.describe())
		}
	case staysSuspended:
		p.warn(suspendedByOthersWarning, m.describe())
	}
	m.reopenStep, m.editWaitsFor = reopenStep, append(m.editWaitsFor, reopenStep)

	switch {
	case !m.edit.isEmpty():
		p.addEdit(m, PhaseMain, staysSuspended, m.rememberAppliedValues)
	case !m.plannedValues.equal(prior.AppliedValues) || m.plannedActivationDate.Present && m.plannedActivationDate.Value != prior.ActivationDate || len(m.changes) > 0:
		p.addMemberStep(m, PhaseMain, noRequest, m.rememberAppliedValues, append(m.changes, Change{Kind: Remembered})...)
	}
	if !staysSuspended {
		p.addLeaveOfAbsence(m)
	}
}

// addEdit adds the step for a member's edit. A server may refuse every change to a suspended member, so a refused edit is not tried twice.
func (p *planner) addEdit(m *member, phase Phase, isSuspended bool, remember func(*MemberMemory, Outcome)) {
	if m.isEditRefused = isSuspended && m.prior.RefusedEditDigest == m.edit.digest(); m.isEditRefused {
		p.warn(refusedEditsWarning, m.describe())
		return
	}
	// Two members who swap aliases would wait for each other. So a member whose edit waits for others frees their aliases in a separate step.
	if m.givesAlias && len(m.awaitedMembers)+len(m.aliasGivers) > 0 {
		m.freeAliasesStep = p.addMemberStep(m, phase, EditMember{m.id, Edit{RemoveAliases: m.edit.RemoveAliases}}, noEntryUpdate)
		m.freeAliasesStep.dependOn(m.reopenStep)
		m.editWaitsFor = append(m.editWaitsFor, m.freeAliasesStep)
	}
	m.editStep = p.addMemberStep(m, phase, EditMember{m.id, m.edit}, remember, m.changes...)
	if m.freeAliasesStep == nil {
		m.freeAliasesStep = m.editStep
	}
	if isSuspended {
		m.editStep.onRefusal = m.entryUpdater(func(entry *MemberMemory, _ Outcome) { entry.RefusedEditDigest = m.edit.digest() })
	}
}

// leaveOfAbsenceDays is the length of a leave, whose end HR's files do not give. It is renewed if it runs out.
const leaveOfAbsenceDays = 3 * 365

func (p *planner) addLeaveOfAbsence(m *member) {
	leave := m.account.LeaveOfAbsence
	// If the API hides the leave, assume that it is as the last apply set it.
	isOnLeave := leave.Value.IsLeaveOfAbsence || !leave.Present && m.prior.IsOnLeave
	remember := func(entry *MemberMemory, _ Outcome) { entry.IsOnLeave = m.row.OnLeave }
	var step *Step
	switch {
	case m.row.OnLeave && (!isOnLeave || m.status == statusRestoring):
		step = p.addMemberStep(m, PhaseMain, SetLeave{m.id, startOfDay(p.today), startOfDay(addDays(p.today, leaveOfAbsenceDays))}, remember, Change{Kind: LeaveStarts})
	case !m.row.OnLeave && m.prior.IsOnLeave && isOnLeave:
		step = p.addMemberStep(m, PhaseMain, SetLeave{ID: m.id}, remember, Change{Kind: LeaveEnds})
	case m.row.OnLeave != m.prior.IsOnLeave:
		step = p.addMemberStep(m, PhaseMain, noRequest, remember, Change{Kind: Remembered})
	default:
		return
	}
	step.dependOn(m.createOrRestoreStep, m.reopenStep)
}

// addReturningLater is for a leaver whose new hire date is ahead. The account stays closed, and is no longer due for deletion.
func (p *planner) addReturningLater(m *member) {
	if p.rememberMatch(m, keepLeaverRecord); m.prior.LeftOn != "" {
		p.addMemberStep(m, PhaseMain, noRequest, func(entry *MemberMemory, _ Outcome) { entry.LeftOn, entry.DeletionRefusedOn = "", "" },
			Change{Kind: ReturnsLater, To: m.row.startDate()})
	}
	if m.hasUndeletedAccount() {
		// Even a closed account must leave the teams that are to be deleted, and may have to give up a manager's role or an alias.
		p.addLeaverEdit(m, PhaseMain)
	}
}

// addInOtherDomain forgets an account that has moved to another domain. Its key is kept while its row is that of current staff.
func (p *planner) addInOtherDomain(m *member) {
	switch {
	case m.row != nil && !m.row.HasLeft:
		if p.warn(otherDomainWarning, m.describe()); m.isInMemory && !m.prior.IsInOtherDomain {
			p.addMemberStep(m, PhaseMain, noRequest, func(entry *MemberMemory, _ Outcome) { *entry = MemberMemory{Key: m.key, IsInOtherDomain: true} },
				Change{Kind: Forgotten})
		}
	case m.isInMemory:
		p.addMemberStep(m, PhaseMain, noRequest, noEntryUpdate, Change{Kind: Forgotten}).onSuccess = m.deleteFromMemory
	}
}
