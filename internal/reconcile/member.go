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
	status  memberStatus
	// prior is the account's entry in the memory (what earlier applies recorded), without values from columns that the input no longer has.
	prior      MemberMemory
	isInMemory bool

	edit    Edit
	changes []Change
	// plannedValues is what the row sets. It goes into the memory once the edit has succeeded, and so does plannedActivationDate, if it is set.
	plannedValues         AppliedValues
	plannedActivationDate textValue
	// isManagerGone is true if the edit removes their manager because the manager has left or has no account, and not because a cell was emptied.
	isManagerGone bool
	// The edit waits for editWaitsFor, for the createOrRestoreStep of each of awaitedMembers, and for the freeAliasesStep of each of
	// aliasGivers, whose alias this member takes. givesAlias is true if this member is among another's aliasGivers.
	editWaitsFor                []*Step
	awaitedMembers, aliasGivers []*member
	givesAlias                  bool

	// Any of these may be nil, and two may be the same step. After reopenStep, the account is neither deleted nor suspended by an earlier apply.
	createOrRestoreStep, reopenStep, freeAliasesStep, editStep, deleteStep *Step
	// isEditRefused is true if the edit is not tried, since the server refused it before.
	isEditRefused bool
}

type memberStatus int

const (
	// Current staff, with no account, an undeleted one, or a deleted one that may be restored.
	statusJoining memberStatus = iota
	statusEmployed
	statusRestoring
	// statusReturningLater is a former leaver whose new hire date is ahead. Their account stays closed.
	statusReturningLater
	statusLeaving
	// The rest are never written to: ignore_members names them, they are in another domain, someone else has deleted them, or their row has a problem.
	statusIgnored
	statusInOtherDomain
	statusDeletedByOthers
	statusConflicting
)

func (m *member) isCurrentStaff() bool { return m.status <= statusRestoring }

// isLeaver is also true for someone whose return is still ahead.
func (m *member) isLeaver() bool {
	return m.status == statusLeaving || m.status == statusReturningLater
}

// isNewOrRestored reports whether every value of the row goes into the edit. A restored account may come back without some of its values.
func (m *member) isNewOrRestored() bool {
	return m.status == statusJoining || m.status == statusRestoring
}

func (m *member) hasUndeletedAccount() bool {
	return m.account != nil && m.account.ID != "" && !m.account.IsDeleted
}

// serverRefusesEdits reports whether the server has refused to edit the member while suspended, and the suspension will stay,
// since someone else made it. prior.IsSuspended is true only for a suspension that an earlier apply made.
func (m *member) serverRefusesEdits() bool {
	return m.prior.RefusedEditDigest != "" && !m.prior.IsSuspended && m.account.IsSuspendedByAdministrator()
}

// fullName is for messages. It prefers the row's name, unless that is not split into last and first name and there is an account.
func (m *member) fullName() string {
	switch {
	case m.row != nil && m.row.fullName() != "" && (m.row.UnsplitName == "" || m.account == nil || m.account.ID == ""):
		return m.row.fullName()
	case m.account != nil:
		return cmp.Or(accountName(m.account), string(m.account.Email.Value))
	default:
		return cmp.Or(joinName(string(m.prior.LastName), string(m.prior.FirstName)), string(m.prior.Login))
	}
}

func (m *member) describe() string { return nameWithKey(m.fullName(), m.key) }

func (m *member) changeAboutMember(c Change) Change {
	c.Subject, c.Key, c.Name = SubjectMember, m.key, m.fullName()
	return c
}

// reportChange adds a change to those of the member's edit. It does nothing for someone who joins, who gets one line and not one for each value.
func (m *member) reportChange(c Change) {
	if m.status != statusJoining {
		m.changes = append(m.changes, m.changeAboutMember(c))
	}
}

func (m *member) currentMemberships() []lineworks.Membership {
	if m.account == nil {
		return nil
	}
	return organizationInOwnDomain(m.account).OrgUnits.Value
}

func (m *member) plannedMemberships() []lineworks.Membership {
	if len(m.edit.Memberships)+len(m.edit.RemoveMemberships) == 0 {
		return m.currentMemberships()
	}
	return m.edit.applyToMemberships(m.currentMemberships(), KeepPlaceholderIDs)
}

// The arguments of addMemberStep for a step that sends nothing, and for one that leaves the member's entry in the memory alone.
var (
	noRequest     Action
	noEntryUpdate func(*MemberMemory, Outcome)
)

// addMemberStep adds a step about a member. remember edits their entry in the memory once the step has succeeded.
func (p *planner) addMemberStep(m *member, phase Phase, action Action, remember func(*MemberMemory, Outcome), changes ...Change) *Step {
	step := &Step{Action: action, Phase: phase, DisplayName: m.describe(), subjectID: m.id}
	if m.row != nil {
		step.InputLocation = p.rowLocation(m.row)
	}
	for _, c := range changes {
		step.Changes = append(step.Changes, m.changeAboutMember(c))
	}
	if remember != nil {
		step.onSuccess = m.entryUpdater(remember)
	}
	return p.appendStep(step)
}

// entryUpdater turns an edit of the member's entry into an update of the whole memory, as a Step takes it.
func (m *member) entryUpdater(edit func(*MemberMemory, Outcome)) func(*Memory, Outcome) {
	return func(memory *Memory, o Outcome) {
		memory.updateMember(o.Resolve(m.id), func(entry *MemberMemory) { edit(entry, o) })
	}
}

func (m *member) deleteFromMemory(memory *Memory, _ Outcome) { delete(memory.Members, m.id) }
