package reconcile

import (
	"encoding/json"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// planCell reports whether a cell of the member's row is to be written, and notes its digest, which the next plan finds in m.prior.AppliedValues.
// A cell with a value is set, and an empty one clears only what the row set before. If the API hides the field (!isShown), only a
// change in the cell causes a write.
func (m *member) planCell(field, cell string, isShown, accountMatchesCell bool) bool {
	priorDigest, wasApplied := m.prior.AppliedValues.CellDigests[field]
	if cell == "" {
		return wasApplied && (!isShown || !accountMatchesCell)
	}
	m.setPlannedDigest(field, Digest(cell))
	return m.isNewOrRestored() || isShown && !accountMatchesCell || !isShown && priorDigest != m.plannedValues.CellDigests[field]
}

// keepField leaves a field, and what is remembered of it, as it is.
func (m *member) keepField(field string) {
	if priorDigest, wasApplied := m.prior.AppliedValues.CellDigests[field]; wasApplied {
		m.setPlannedDigest(field, priorDigest)
	}
}

func (m *member) setPlannedDigest(field, digest string) {
	if m.plannedValues.CellDigests == nil {
		m.plannedValues.CellDigests = map[string]string{}
	}
	m.plannedValues.CellDigests[field] = digest
}

// reportValueChange reports that a field changes, unless it is only written again.
func (m *member) reportValueChange(c Change) {
	if c.Kind = ValueChanged; c.To == "" {
		c.Kind = ValueCleared
	}
	if c.From == c.To && c.To != "" {
		return
	}
	if c.IsPrivate {
		c.From, c.To = "", ""
	}
	m.reportChange(c)
}

// planValues plans all of a member's values but their memberships, their manager and their aliases.
func (p *planner) planValues(m *member) {
	kept := p.checkName(m)
	for _, f := range textFields {
		switch cell := *roster.TextFieldAccessor(f.name)(&m.row.User); {
		case f.name == fieldExternalKey && cell == "" && p.externalKeyOf(m.row) != "":
			p.planDerivedKey(m)
		case !p.hasColumn(f.name) && f.name != fieldEmail:
		case slices.Contains(kept, f.name):
			m.keepField(f.name)
		case cell != "" || !f.cannotBeEmpty:
			m.planText(f, jsonfield.Text(cell))
		}
	}
	p.warnOfStalePhoneticName(m)
	p.checkLogin(m)
	p.planLabel(m, SubjectUserType, m.row.UserType, m.account.UserTypeID)
	p.planLabel(m, SubjectLevel, m.row.Level, organizationInOwnDomain(m.account).LevelID)
	p.planMessenger(m)
	for _, column := range p.columns {
		if property, ok := strings.CutPrefix(column, customPrefix); ok && column != ColumnAllCustomProperties {
			m.planCustom(column, property)
		}
	}
	p.planActivationDate(m)
}

func (m *member) planText(f textField, cell jsonfield.Text) {
	current, toCompare := *f.fieldOfUser(m.account), cell
	switch {
	case f.isPrivate:
		// The account, as read, has only a digest of a private value.
		toCompare = digestPrivateValue(cell)
	case f.name == fieldEmail:
		cell, toCompare, current.Value = cell.Lower(), cell.Lower(), current.Value.Lower()
	}
	if m.planCell(f.name, string(cell), current.Present, current.Value.Same(toCompare)) {
		m.edit.setText(f.name, cell)
		m.reportValueChange(Change{Field: f.name, From: string(current.Value.NFC()), To: string(toCompare.NFC()), IsPrivate: f.isPrivate})
	}
}

// planDerivedKey gives an account the key that external_key_from says, unless it has one, or the API hides whether it has.
func (p *planner) planDerivedKey(m *member) {
	if current := m.account.ExternalKey; m.status == statusJoining || current.Present && current.Value == "" {
		m.edit.setText(fieldExternalKey, p.externalKeyOf(m.row))
		m.reportValueChange(Change{Field: fieldExternalKey, To: string(p.externalKeyOf(m.row))})
	}
}

var (
	unsplitPhoneticWarning = warningTopic{"Readings that cannot be split are not written", "Put one space between the reading of the last name and that of the first."}
	stalePhoneticWarning   = warningTopic{"Names change, and their old readings stay", "The input has no reading for them. Add one, or correct it in the Admin console."}
)

// checkName returns the fields of the name and the phonetic name (its "reading") that stay as they are, since the row has none or has it unsplit.
func (p *planner) checkName(m *member) (kept []string) {
	row, name := m.row, m.account.Name.Value
	switch {
	case row.fullName() == "" && m.status == statusJoining:
		p.fail(p.rowLocation(row), "%s has no account and no name, and a new member needs one", m.describe())
	case row.UnsplitName != "" && jsonfield.Fold(row.UnsplitName) != jsonfield.Fold(accountName(m.account)):
		p.fail(p.rowLocation(row), "the name %s does not show where the family name ends, and no account has it already. Put one space between the two names", quote(row.UnsplitName))
	}
	if row.LastName+row.FirstName == "" {
		kept = []string{fieldLastName, fieldFirstName}
	}
	if row.UnsplitPhoneticName == "" {
		return kept
	}
	if jsonfield.Fold(row.UnsplitPhoneticName) != jsonfield.Fold(string(name.PhoneticLastName.Value+name.PhoneticFirstName.Value)) {
		p.warn(unsplitPhoneticWarning, m.describe())
	}
	return append(kept, fieldPhoneticLastName, fieldPhoneticFirstName)
}

// changesName reports whether the edit gives an existing account another name, and not only another spelling.
func (m *member) changesName() bool {
	_, setsLast := m.edit.Texts[fieldLastName]
	_, setsFirst := m.edit.Texts[fieldFirstName]
	if m.status == statusJoining || !setsLast && !setsFirst {
		return false
	}
	after := Edit{Texts: m.edit.Texts}.Apply(*m.account, KeepPlaceholderIDs)
	return jsonfield.Fold(accountName(&after)) != jsonfield.Fold(accountName(m.account))
}

func (m *member) changesLogin() bool {
	login, setsLogin := m.edit.Texts[fieldEmail]
	return setsLogin && m.status != statusJoining && !sameAddress(login, m.account.Email.Value)
}

func (p *planner) warnOfStalePhoneticName(m *member) {
	name := m.account.Name.Value
	_, clearsPhonetic := m.edit.Texts[fieldPhoneticLastName]
	if m.row.PhoneticLastName+m.row.PhoneticFirstName == "" && !clearsPhonetic && name.PhoneticLastName.Value+name.PhoneticFirstName.Value != "" && m.changesName() {
		p.warn(stalePhoneticWarning, m.describe())
	}
}

var (
	newLoginsWarning       = warningTopic{"This plan changes logins", "They log in with the new address from then on, and mail to the old one may stop arriving."}
	newExternalKeysWarning = warningTopic{"This plan replaces or removes external keys",
		"With SSO, a member logs in by their external key, so your identity provider must have the new one."}
)

// checkLogin warns of a new login or external key, and refuses a login that a deleted account still has. Undeleted accounts were checked earlier.
func (p *planner) checkLogin(m *member) {
	if m.row.Email == "" && m.status == statusJoining {
		p.fail(p.rowLocation(m.row), "%s has no account and no address, and a new member needs one", m.describe())
	}
	if m.changesLogin() {
		login := m.edit.Texts[fieldEmail]
		p.warn(newLoginsWarning, m.describe()+" becomes "+string(login))
		if u := p.accounts.deleted.byLogin[login]; u != nil && u != m.account {
			p.fail(p.rowLocation(m.row), "the deleted account %s still has the login that %s is to get. Wait until its %d days have passed, or erase it for good in the Admin console",
				describeAccount(u), m.describe(), restorableDays)
		}
	}
	if key, setsKey := m.edit.Texts[fieldExternalKey]; setsKey && m.account.ExternalKey.Value != "" && !key.Same(m.account.ExternalKey.Value) {
		p.warn(newExternalKeysWarning, m.describe())
	}
}

// planLabel plans a label: the level or the user type, which a cell gives by name. A name that matches none has been reported already.
func (p *planner) planLabel(m *member, subject Subject, cell string, current textValue) {
	field := string(subject)
	if !p.hasColumn(field) {
		return
	}
	planned := p.labels.forCell(subject, cell)
	if cell != "" && planned.ID == "" {
		return
	}
	if m.planCell(field, cell, current.Present, current.Value == planned.ID) {
		m.edit.setText(field, planned.ID)
		m.editWaitsFor = append(m.editWaitsFor, planned.createStep)
		m.reportValueChange(Change{Field: field, From: p.labels.names[current.Value], To: planned.Name})
	}
}

func (p *planner) planMessenger(m *member) {
	if !p.hasColumn(fieldMessenger) {
		return
	}
	cell, current := m.row.Messenger, m.account.Messenger
	planned := (&lineworks.Messenger{Protocol: jsonfield.Text(cell.Protocol), ID: jsonfield.Text(cell.ID), CustomProtocol: jsonfield.Set(jsonfield.Text(cell.CustomProtocol))}).Canonical()
	if m.planCell(fieldMessenger, describeMessenger(planned), current.Present, current.Value.Same(planned)) {
		m.edit.Messenger = jsonfield.Set(planned)
		m.reportValueChange(Change{Field: fieldMessenger, From: describeMessenger(current.Value.Canonical()), To: describeMessenger(planned)})
	}
}

func describeMessenger(m *lineworks.Messenger) string {
	switch {
	case m == nil:
		return ""
	case m.CustomProtocol.Value != "":
		return string(m.CustomProtocol.Value + ":" + m.ID)
	default:
		return string(m.Protocol + ":" + m.ID)
	}
}

func (m *member) planCustom(field, property string) {
	planned, current := m.row.Custom[property], m.account.CustomProperties
	var cell []byte
	if !planned.IsEmpty() {
		cell, _ = json.Marshal(planned) // A number that came from the input is valid JSON.
	}
	if m.planCell(field, string(cell), current.Present, planned.MatchesReply(current.Value[property])) {
		if m.edit.Custom == nil {
			m.edit.Custom = lineworks.CustomValues{}
		}
		m.edit.Custom[property] = planned
		m.reportValueChange(Change{Field: field, From: describeCustom(current.Value[property]), To: describeCustom(planned)})
	}
}

// describeCustom sorts the items, whose order does not count.
func describeCustom(value lineworks.CustomValue) string {
	var items []string
	for _, item := range value.Items {
		items = append(items, strings.TrimSpace(string(item.LinkText+" "+item.Value)))
	}
	slices.Sort(items)
	return strings.Join(items, ", ")
}

var futureHireDateWarning = warningTopic{"Working members have a hire date that is ahead", "They are working already, so they are not made to wait for it."}

// planActivationDate sets the activation date of an unused account, so that it cannot be used before its first day. prior is the date that
// an earlier apply set. IsPending means never logged in, and IsAwaiting that the activation date is ahead.
func (p *planner) planActivationDate(m *member) {
	u, prior := m.account, m.prior.ActivationDate
	current, planned := u.ActivationDate.Value, jsonfield.Text(m.row.ActivationDate)
	if !u.ActivationDate.Present {
		current = prior
	}
	isExplicit := planned != ""
	if !isExplicit && m.row.startDate() != "" {
		planned = startOfDay(m.row.startDate())
	}
	// The time of day is not known here. For an existing account, only the server can tell whether a time today is ahead.
	if !parseInstant(planned).After(parseInstant(startOfDay(p.today))) || dayOfInstant(planned) == p.today && m.status != statusJoining && !u.IsAwaiting {
		planned = ""
	}
	isFromEarlierApply := prior != "" && parseInstant(current).Equal(parseInstant(prior))
	switch {
	case !p.hasColumn(fieldHiredDate) && !p.hasColumn(fieldActivation):
	case m.status != statusJoining && !u.IsAwaiting && (m.prior.HasBeenUsed || !u.IsPending):
		// The account has been used, and a date would lock it.
		if _, setsHireDate := m.edit.Texts[fieldHiredDate]; planned != "" && setsHireDate {
			p.warn(futureHireDateWarning, m.describe())
		}
	case planned == "" && isFromEarlierApply && (dayOfInstant(current) > p.today ||
		u.IsAwaiting && p.today == p.snapshot.Today && parseInstant(current).After(parseInstant(startOfDay(p.today)))):
		// The date that an earlier apply set is still ahead: on a later day, or later today. Only IsAwaiting tells the latter, and only for
		// the day on which the tenant was read (p.snapshot.Today), which as_of may differ from.
		m.edit.setText(fieldActivation, "")
		m.plannedActivationDate = jsonfield.Set[jsonfield.Text]("")
		m.reportChange(Change{Kind: ActivationDateRemoved, From: dayOfInstant(current)})
	case planned == "":
	case parseInstant(current).Equal(parseInstant(planned)):
		m.plannedActivationDate = jsonfield.Set(planned)
	case isExplicit || prior != "" || dayOfInstant(current) < dayOfInstant(planned):
		// A hire date does not bring forward an activation date that someone else set.
		m.edit.setText(fieldActivation, planned)
		m.plannedActivationDate = jsonfield.Set(planned)
		// m.reportChange would drop this change for someone who joins.
		m.changes = append(m.changes, m.changeAboutMember(Change{Kind: ActivationDateSet, To: dayOfInstant(planned)}))
	}
}
