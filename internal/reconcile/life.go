package reconcile

// The memory is what lineworks_directory ("the directory") recorded in earlier applies, and m.old is a member's entry in it. Given is what
// their row has set. A step whose action is nil sends nothing, and only changes the memory.

var (
	invitations = topic{"This plan invites new members",
		"Unless the tenant uses SSO, each is mailed an invitation at their private address. To create a member without one, give them an entry in initial_passwords."}
	needsSSO = topic{"New members have neither a private address nor a password",
		"That is right with SSO. Without it, LINE WORKS refuses them: add a column of private addresses, or entries in initial_passwords."}
	reopenings        = topic{"This plan reopens accounts", "They can log in again. A restored account comes back without its chats."}
	suspendedByOthers = topic{"Current staff are suspended",
		"The directory did not suspend them, so it does not lift that. Lift it in the Admin console, or mark them as having left."}
	deletedByOthersWarning = topic{"Current staff have accounts that someone else has deleted",
		"They are neither restored nor made again. Restore them in the Admin console, or take their rows out for one apply and put them back."}
	elsewhereWarning = topic{"Rows whose account is in another domain", "They are left alone. Move the rows to the input of that domain."}
	refusedEdits     = topic{"Suspended members are not brought into line",
		"LINE WORKS refused the change while they were suspended, and no account is opened to edit it. It is tried again when it differs, or the suspension has been lifted."}
)

// addMemberSteps turns what has been planned for each member into steps.
func (p *planner) addMemberSteps() {
	for _, m := range p.members {
		switch m.state {
		case joining:
			p.addJoining(m)
		case working, restoring:
			p.addWorking(m)
		case returningLater:
			p.addReturningLater(m)
		case leaving:
			p.addLeaving(m)
		case elsewhere:
			p.addElsewhere(m)
		case deletedByOthers:
			p.warn(deletedByOthersWarning, m.label())
			p.rememberMatch(m, m.old.LeftOn != "")
		case ignored, conflicting:
		}
		p.listMember(m)
	}
	// Now that all steps exist, an edit can wait for other members': the one that creates or restores them (arrival), or frees an alias (release).
	for _, m := range p.members {
		for _, other := range m.needsMembers {
			m.needs = append(m.needs, other.arrival)
		}
		for _, giver := range m.aliasGivers {
			m.needs = append(m.needs, giver.release)
			if giver.isEditRefused {
				p.fail(p.placeOf(m.row), "%s is to get an alias of %s, which LINE WORKS does not let go while they are suspended. Remove it in the Admin console", m.label(), giver.label())
			}
		}
		if m.write != nil {
			m.write.need(m.needs...)
		}
	}
}

// listMember adds a member to the result's lists.
func (p *planner) listMember(m *member) {
	isCurrent := m.row != nil && !m.row.HasLeft
	if m.isAtWork() || isCurrent && m.hasLivingAccount() && m.state != elsewhere {
		p.result.UserIDs[m.key] = m.id
	}
	if m.hasLivingAccount() && (m.isAtWork() || m.isClosed()) {
		p.result.Managed.Members = append(p.result.Managed.Members, m.id)
	}
	if m.state == joining {
		p.result.Managed.Logins = append(p.result.Managed.Logins, m.row.Email)
	} else if m.isAtWork() {
		p.result.Managed.Logins = append(p.result.Managed.Logins, string(m.account.Email.Value), string(m.edit.Texts[fieldEmail]))
	}
	if m.isAtWork() || m.isClosed() && m.hasLivingAccount() {
		p.result.shown = append(p.result.shown, m)
	}
}

// takeKey returns a Step's function that files the member's account under their key, and takes the key from any other account.
func (p *planner) takeKey(m *member) func(*Memory, Outcome) {
	former := p.accounts.remembered[m.key]
	return func(memory *Memory, o Outcome) {
		if entry, ok := memory.Members[former]; ok && entry.Key == m.key {
			entry.Key = ""
			memory.Members[former] = entry
		}
		memory.change(o.Resolve(m.id), func(entry *MemberMemory) {
			if entry.Key, entry.IsElsewhere = m.key, false; m.account != nil && m.account.ID != "" {
				entry.observe(m.account, o.Today)
			}
		})
	}
}

// rememberMatch adds a step that remembers whose the account is, if that is news. If endsLeaving, it also forgets that they had left.
func (p *planner) rememberMatch(m *member, endsLeaving bool) {
	if m.isRemembered && m.old.Key == m.key && !m.old.IsElsewhere && !endsLeaving {
		return
	}
	change := Change{Kind: Remembered}
	if m.account != nil {
		change.To = string(m.account.Email.Value)
	}
	// Nobody is suspended here: PhaseSuspend is just the first phase.
	takeKey, step := p.takeKey(m), p.addStep(m, PhaseSuspend, nil, nil, change)
	step.remember = func(memory *Memory, o Outcome) {
		takeKey(memory, o)
		memory.change(m.id, func(entry *MemberMemory) {
			if endsLeaving {
				entry.LeftOn, entry.DeletionRefusedOn = "", ""
			}
			if endsLeaving && m.hasLivingAccount() {
				entry.DeletedOn, entry.IsSuspended = "", entry.IsSuspended && m.account.IsSuspendedByAdministrator()
			}
		})
	}
}

func (p *planner) addJoining(m *member) {
	switch hasKey := m.edit.Texts[fieldExternalKey] != ""; {
	case p.HasPassword(m.key):
	case m.edit.Texts[fieldPrivateEmail] != "":
		p.warn(invitations, m.label())
	case hasKey && !p.accounts.hasPending: // Someone who has never logged in (pending) would show that the tenant has no SSO.
		p.warn(needsSSO, m.label())
	default:
		p.fail(p.placeOf(m.row), "%s has no account, and no private address to invite them at. Give them one, or an entry in initial_passwords. "+
			"With SSO they need an external key instead: see external_key_from", m.label())
	}
	joins := Change{Kind: Joins, To: m.row.Email}
	if len(m.given.Posts) > 0 {
		joins.Team = p.teams.nameAfter(p.teams.byID[m.given.Posts[0].Team])
	}
	takeKey, rememberGiven := p.takeKey(m), m.changeMemory(m.rememberGiven)
	m.write = p.addStep(m, PhaseMain, CreateMember{m.id, m.key, m.edit}, nil, append([]Change{joins}, m.changes...)...)
	m.write.remember = func(memory *Memory, o Outcome) {
		takeKey(memory, o)
		rememberGiven(memory, o)
	}
	m.arrival = m.write
	p.addLeave(m)
}

func (m *member) rememberGiven(entry *MemberMemory, o Outcome) {
	entry.Given, entry.RefusedEdit = m.given.resolved(o.Resolve), ""
	// waitsUntil is the activation date, before which the account cannot be used.
	if m.waitsUntil.Present {
		entry.WaitsUntil = m.waitsUntil.Value
	}
}

func (p *planner) addWorking(m *member) {
	u, old := m.account, m.old
	// They stop being a leaver if the memory has them as one, or has a deletion or a suspension that someone has undone.
	p.rememberMatch(m, old.LeftOn != "" || !u.IsDeleted && (old.DeletedOn != "" || old.IsSuspended && !u.IsSuspendedByAdministrator()))
	if m.state == restoring {
		p.warn(reopenings, m.label())
		m.arrival = p.addStep(m, PhaseMain, RestoreMember{m.id}, func(entry *MemberMemory, _ Outcome) { entry.DeletedOn = "" }, Change{Kind: Restored})
		// Unseen is a deleted account that only the memory knows of.
		if p.accounts.isUnseen[m.id] {
			// Someone may have erased the account for good. It is then forgotten, and the next plan creates a new one.
			m.arrival.rememberRefusal = m.forget
		}
	}
	opened := m.arrival
	// Only a suspension that the directory made (old.IsSuspended) is lifted.
	staysSuspended := u.IsSuspendedByAdministrator() && !old.IsSuspended
	switch {
	case old.IsSuspended && (u.IsSuspendedByAdministrator() || u.IsDeleted):
		opened = p.addStep(m, PhaseMain, SetSuspended{m.id, false}, func(entry *MemberMemory, _ Outcome) { entry.IsSuspended = false })
		if opened.need(m.arrival); m.state == working {
			opened.Changes = []Change{m.about(Change{Kind: Reopened})}
			p.warn(reopenings, m.label())
		}
	case staysSuspended:
		p.warn(suspendedByOthers, m.label())
	}
	m.opening, m.needs = opened, append(m.needs, opened)

	switch {
	case !m.edit.isEmpty():
		p.addEdit(m, PhaseMain, staysSuspended, m.rememberGiven)
	case !m.given.equal(old.Given) || m.waitsUntil.Present && m.waitsUntil.Value != old.WaitsUntil || len(m.changes) > 0:
		p.addStep(m, PhaseMain, nil, m.rememberGiven, append(m.changes, Change{Kind: Remembered})...)
	}
	if !staysSuspended {
		p.addLeave(m)
	}
}

// addEdit adds the step for a member's edit. A server may refuse every change to a suspended member, so that is not tried twice.
func (p *planner) addEdit(m *member, phase Phase, isSuspended bool, remember func(*MemberMemory, Outcome)) {
	if m.isEditRefused = isSuspended && m.old.RefusedEdit == m.edit.digest(); m.isEditRefused {
		p.warn(refusedEdits, m.label())
		return
	}
	// Two members who swap aliases would wait for each other, so one whose edit waits gives theirs up in a step of its own.
	if m.givesAlias && len(m.needsMembers)+len(m.aliasGivers) > 0 {
		m.release = p.addStep(m, phase, EditMember{m.id, Edit{RemoveAliases: m.edit.RemoveAliases}}, nil)
		m.release.need(m.opening)
		m.needs = append(m.needs, m.release)
	}
	m.write = p.addStep(m, phase, EditMember{m.id, m.edit}, remember, m.changes...)
	if m.release == nil {
		m.release = m.write
	}
	if isSuspended {
		m.write.rememberRefusal = m.changeMemory(func(entry *MemberMemory, _ Outcome) { entry.RefusedEdit = m.edit.digest() })
	}
}

// longestLeaveDays is the length of a leave, whose end HR's files do not give. It is renewed if it runs out.
const longestLeaveDays = 3 * 365

// addLeave starts or ends a leave of absence.
func (p *planner) addLeave(m *member) {
	leave := m.account.LeaveOfAbsence
	// If the API hides the leave, the memory stands in.
	isOnLeave := leave.Value.IsLeaveOfAbsence || !leave.Present && m.old.IsOnLeave
	remember := func(entry *MemberMemory, _ Outcome) { entry.IsOnLeave = m.row.OnLeave }
	var step *Step
	switch {
	case m.row.OnLeave && (!isOnLeave || m.state == restoring):
		step = p.addStep(m, PhaseMain, SetLeave{m.id, startOf(p.today), startOf(addDays(p.today, longestLeaveDays))}, remember, Change{Kind: LeaveStarts})
	case !m.row.OnLeave && m.old.IsOnLeave && isOnLeave:
		step = p.addStep(m, PhaseMain, SetLeave{ID: m.id}, remember, Change{Kind: LeaveEnds})
	case m.row.OnLeave != m.old.IsOnLeave:
		step = p.addStep(m, PhaseMain, nil, remember, Change{Kind: Remembered})
	default:
		return
	}
	step.need(m.arrival, m.opening)
}

// addReturningLater is for a leaver whose new hire date is ahead. The account stays closed, and is no longer due for deletion.
func (p *planner) addReturningLater(m *member) {
	if p.rememberMatch(m, false); m.old.LeftOn != "" {
		p.addStep(m, PhaseMain, nil, func(entry *MemberMemory, _ Outcome) { entry.LeftOn, entry.DeletionRefusedOn = "", "" }, Change{Kind: ReturnsLater, To: m.row.startDate()})
	}
	if m.hasLivingAccount() {
		// Tidying takes from a closed account the teams that are to be deleted, and any manager's role or alias that it must give up.
		p.addTidying(m, PhaseMain)
	}
}

// addElsewhere forgets an account that has moved to another domain. Its key is kept while its row is current.
func (p *planner) addElsewhere(m *member) {
	switch {
	case m.row != nil && !m.row.HasLeft:
		if p.warn(elsewhereWarning, m.label()); m.isRemembered && !m.old.IsElsewhere {
			p.addStep(m, PhaseMain, nil, func(entry *MemberMemory, _ Outcome) { *entry = MemberMemory{Key: m.key, IsElsewhere: true} }, Change{Kind: Forgotten})
		}
	case m.isRemembered:
		p.addStep(m, PhaseMain, nil, nil, Change{Kind: Forgotten}).remember = m.forget
	}
}
