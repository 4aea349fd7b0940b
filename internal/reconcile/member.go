package reconcile

import (
	"cmp"

	"terraform-provider-lineworks/internal/lineworks"
)

// member is a row of the staff input, an account, or the two matched, with what is planned for them.
type member struct {
	// row is nil for a leaver whose row has gone. account is empty for someone who joins, and nil if it can no longer be read.
	row     *Person
	account *lineworks.User
	id      ID
	key     string
	state   state
	// old is the account's entry in the memory (what earlier applies recorded), without the columns that the input has lost.
	old          MemberMemory
	isRemembered bool

	edit    Edit
	changes []Change
	// given is what the row sets, and waitsUntil the activation date, if Present. Both go into the memory once the edit has succeeded.
	given      Given
	waitsUntil textValue
	// managerIsGone tells why the edit leaves them without a manager, if it does: the manager has left or has no account, and no cell was emptied.
	managerIsGone bool
	// needs are the steps that must go before the edit. So must the arrival step of each of needsMembers, and the release step of each of
	// aliasGivers, whose alias this member takes. givesAlias is true if this member is among another's aliasGivers.
	needs                     []*Step
	needsMembers, aliasGivers []*member
	givesAlias                bool

	// These steps create or restore the account, make it usable, free its aliases, make the edit, and delete the account.
	// Any may be nil, and two may be the same step.
	arrival, opening, release, write, deletion *Step
	// isEditRefused is true if the edit is not tried, since the server refused it before.
	isEditRefused bool
}

// state says how the plan treats a member.
type state int

const (
	// Current staff, with no account, a living one, or a deleted one that may be restored.
	joining state = iota
	working
	restoring
	// returningLater is a former leaver whose new hire date is ahead. Their account stays closed.
	returningLater
	leaving
	// The rest are never written to: ignore_members names them, they are in another domain, someone else has deleted them, or their row has a problem.
	ignored
	elsewhere
	deletedByOthers
	conflicting
)

// isAtWork reports whether the member is current staff, whose account is to follow their row.
func (m *member) isAtWork() bool { return m.state <= restoring }

// isClosed reports whether the member is, or is about to be, kept out as a leaver.
func (m *member) isClosed() bool { return m.state == leaving || m.state == returningLater }

// isNewOrRestored reports whether every value of the row goes into the edit. A restored account may come back without some of its values.
func (m *member) isNewOrRestored() bool { return m.state == joining || m.state == restoring }

func (m *member) hasLivingAccount() bool {
	return m.account != nil && m.account.ID != "" && !m.account.IsDeleted
}

// refusesEdits reports whether the server has refused to edit the member while suspended, and the suspension will stay,
// since someone else made it. old.IsSuspended is true only for a suspension that an earlier apply made.
func (m *member) refusesEdits() bool {
	return m.old.RefusedEdit != "" && !m.old.IsSuspended && m.account.IsSuspendedByAdministrator()
}

// name is for messages. It prefers the row's, unless that is not split into last and first name and there is an account.
func (m *member) name() string {
	switch {
	case m.row != nil && m.row.name() != "" && (m.row.UnsplitName == "" || m.account == nil || m.account.ID == ""):
		return m.row.name()
	case m.account != nil:
		return cmp.Or(nameOf(m.account), string(m.account.Email.Value))
	default:
		return cmp.Or(joinName(string(m.old.LastName), string(m.old.FirstName)), string(m.old.Login))
	}
}

func (m *member) label() string { return labelOf(m.name(), m.key) }

// about returns a change with the member as its subject.
func (m *member) about(c Change) Change {
	c.Subject, c.Key, c.Name = SubjectMember, m.key, m.name()
	return c
}

// report adds a change to those of the member's edit. Someone who joins has one line, and not one for each value.
func (m *member) report(c Change) {
	if m.state != joining {
		m.changes = append(m.changes, m.about(c))
	}
}

// postsBefore returns the member's posts (memberships in teams) as read, and postsAfter as the edit leaves them.
func (m *member) postsBefore() []lineworks.Membership {
	if m.account == nil {
		return nil
	}
	return organizationOf(m.account).OrgUnits.Value
}

func (m *member) postsAfter() []lineworks.Membership {
	if len(m.edit.Posts)+len(m.edit.RemovePosts) == 0 {
		return m.postsBefore()
	}
	return m.edit.applyToPosts(m.postsBefore(), KeepPlaceholders)
}

// addStep adds a step about a member. action is nil if it sends nothing. remember, which may be nil, edits the memory when it has succeeded.
func (p *planner) addStep(m *member, phase Phase, action Action, remember func(*MemberMemory, Outcome), changes ...Change) *Step {
	step := &Step{Action: action, Phase: phase, Label: m.label(), subject: m.id}
	if m.row != nil {
		step.Place = p.placeOf(m.row)
	}
	for _, c := range changes {
		step.Changes = append(step.Changes, m.about(c))
	}
	if remember != nil {
		step.remember = m.changeMemory(remember)
	}
	return p.add(step)
}

// changeMemory returns a Step's function that edits the member's entry in the memory.
func (m *member) changeMemory(edit func(*MemberMemory, Outcome)) func(*Memory, Outcome) {
	return func(memory *Memory, o Outcome) {
		memory.change(o.Resolve(m.id), func(entry *MemberMemory) { edit(entry, o) })
	}
}

func (m *member) forget(memory *Memory, _ Outcome) { delete(memory.Members, m.id) }
