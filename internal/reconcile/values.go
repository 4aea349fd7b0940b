package reconcile

import (
	"encoding/json"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// decide reports whether a cell of the member's row is to be written, and notes its digest in m.given, which the next plan sees as m.old.Given.
// A cell with a value is set, and an empty one clears only what the row set before. agrees is true if the account has the cell's value.
// If the API hides the field (!isShown), only a change in the cell causes a write.
func (m *member) decide(field, cell string, isShown, agrees bool) bool {
	before, wasGiven := m.old.Given.Values[field]
	if cell == "" {
		return wasGiven && (!isShown || !agrees)
	}
	m.noteGiven(field, Digest(cell))
	return m.isNewOrRestored() || isShown && !agrees || !isShown && before != m.given.Values[field]
}

// keep leaves a field, and what is remembered of it, as it is.
func (m *member) keep(field string) {
	if before, wasGiven := m.old.Given.Values[field]; wasGiven {
		m.noteGiven(field, before)
	}
}

func (m *member) noteGiven(field, digest string) {
	if m.given.Values == nil {
		m.given.Values = map[string]string{}
	}
	m.given.Values[field] = digest
}

// reportValue reports that a field changes, unless it is only written again.
func (m *member) reportValue(c Change) {
	if c.Kind = ValueChanged; c.To == "" {
		c.Kind = ValueCleared
	}
	if c.From == c.To && c.To != "" {
		return
	}
	if c.IsPrivate {
		c.From, c.To = "", ""
	}
	m.report(c)
}

// planValues plans all of a member's values but their posts (memberships in teams), their manager and their aliases.
func (p *planner) planValues(m *member) {
	kept := p.checkName(m)
	for _, f := range textFields {
		switch cell := *roster.Text(f.name)(&m.row.User); {
		case f.name == fieldExternalKey && cell == "" && p.externalKeyOf(m.row) != "":
			p.planDerivedKey(m)
		case !p.has(f.name) && f.name != fieldEmail:
		case slices.Contains(kept, f.name):
			m.keep(f.name)
		case cell != "" || !f.cannotBeEmpty:
			m.planText(f, jsonfield.Text(cell))
		}
	}
	p.warnOfOldReading(m)
	p.checkLogin(m)
	p.planLabel(m, SubjectUserType, m.row.UserType, m.account.UserTypeID)
	p.planLabel(m, SubjectLevel, m.row.Level, organizationOf(m.account).LevelID)
	p.planMessenger(m)
	for _, column := range p.columns {
		if property, ok := strings.CutPrefix(column, customPrefix); ok && column != ColumnAllCustom {
			m.planCustom(column, property)
		}
	}
	p.planWait(m)
}

func (m *member) planText(f textField, cell jsonfield.Text) {
	held, comparable := *f.of(m.account), cell
	switch {
	case f.isPrivate:
		// The account, as read, has only a digest of a private value.
		comparable = conceal(cell)
	case f.name == fieldEmail:
		cell, comparable, held.Value = cell.Lower(), cell.Lower(), held.Value.Lower()
	}
	if m.decide(f.name, string(cell), held.Present, held.Value.Same(comparable)) {
		m.edit.setText(f.name, cell)
		m.reportValue(Change{Field: f.name, From: string(held.Value.Normal()), To: string(comparable.Normal()), IsPrivate: f.isPrivate})
	}
}

// planDerivedKey gives an account the key that external_key_from says, unless it has one, or the API hides whether it has.
func (p *planner) planDerivedKey(m *member) {
	if held := m.account.ExternalKey; m.state == joining || held.Present && held.Value == "" {
		m.edit.setText(fieldExternalKey, p.externalKeyOf(m.row))
		m.reportValue(Change{Field: fieldExternalKey, To: string(p.externalKeyOf(m.row))})
	}
}

var (
	unsplitReading = topic{"Readings that cannot be split are not written", "Put one space between the reading of the last name and that of the first."}
	oldReading     = topic{"Names change, and their old readings stay", "The input has no reading for them. Add one, or correct it in the Admin console."}
)

// checkName returns the fields of the name and its reading (the phonetic name) that stay as they are, since the row has none or has it unsplit.
func (p *planner) checkName(m *member) (kept []string) {
	row, name := m.row, m.account.Name.Value
	switch {
	case row.name() == "" && m.state == joining:
		p.fail(p.placeOf(row), "%s has no account and no name, and a new member needs one", m.label())
	case row.UnsplitName != "" && jsonfield.Fold(row.UnsplitName) != jsonfield.Fold(nameOf(m.account)):
		p.fail(p.placeOf(row), "the name %s does not show where the family name ends, and no account has it already. Put one space between the two names", quote(row.UnsplitName))
	}
	if row.LastName+row.FirstName == "" {
		kept = []string{fieldLastName, fieldFirstName}
	}
	if row.UnsplitPhoneticName == "" {
		return kept
	}
	if jsonfield.Fold(row.UnsplitPhoneticName) != jsonfield.Fold(string(name.PhoneticLastName.Value+name.PhoneticFirstName.Value)) {
		p.warn(unsplitReading, m.label())
	}
	return append(kept, fieldLastReading, fieldReading)
}

// changesName reports whether the edit gives an existing account another name, and not only another spelling.
func (m *member) changesName() bool {
	_, setsLast := m.edit.Texts[fieldLastName]
	_, setsFirst := m.edit.Texts[fieldFirstName]
	if m.state == joining || !setsLast && !setsFirst {
		return false
	}
	after := Edit{Texts: m.edit.Texts}.Apply(*m.account, KeepPlaceholders)
	return jsonfield.Fold(nameOf(&after)) != jsonfield.Fold(nameOf(m.account))
}

func (m *member) changesLogin() bool {
	login, setsLogin := m.edit.Texts[fieldEmail]
	return setsLogin && m.state != joining && !sameAddress(login, m.account.Email.Value)
}

func (p *planner) warnOfOldReading(m *member) {
	name := m.account.Name.Value
	_, clearsReading := m.edit.Texts[fieldLastReading]
	if m.row.PhoneticLastName+m.row.PhoneticFirstName == "" && !clearsReading && name.PhoneticLastName.Value+name.PhoneticFirstName.Value != "" && m.changesName() {
		p.warn(oldReading, m.label())
	}
}

var (
	newLogins = topic{"This plan changes logins", "They log in with the new address from then on, and mail to the old one may stop arriving."}
	newKeys   = topic{"This plan replaces or removes external keys", "With SSO, a member logs in by their external key, so your identity provider must have the new one."}
)

// checkLogin warns of a new login or external key, and refuses a login that a deleted account still has. Matching has ruled out the other accounts.
func (p *planner) checkLogin(m *member) {
	if m.row.Email == "" && m.state == joining {
		p.fail(p.placeOf(m.row), "%s has no account and no address, and a new member needs one", m.label())
	}
	if m.changesLogin() {
		login := m.edit.Texts[fieldEmail]
		p.warn(newLogins, m.label()+" becomes "+string(login))
		if u := p.accounts.deleted.byLogin[login]; u != nil && u != m.account {
			p.fail(p.placeOf(m.row), "the deleted account %s still has the login that %s is to get. Wait until its %d days have passed, or erase it for good in the Admin console",
				describeAccount(u), m.label(), restoreDays)
		}
	}
	if key, setsKey := m.edit.Texts[fieldExternalKey]; setsKey && m.account.ExternalKey.Value != "" && !key.Same(m.account.ExternalKey.Value) {
		p.warn(newKeys, m.label())
	}
}

// planLabel plans the level or the user type. A name that matches none has been reported already.
func (p *planner) planLabel(m *member, subject Subject, cell string, held textValue) {
	field := string(subject)
	if !p.has(field) {
		return
	}
	wanted := p.labels.named(subject, cell)
	if cell != "" && wanted.ID == "" {
		return
	}
	if m.decide(field, cell, held.Present, held.Value == wanted.ID) {
		m.edit.setText(field, wanted.ID)
		// creation is the step that creates the label, or nil if it exists. The edit waits for it.
		m.needs = append(m.needs, wanted.creation)
		m.reportValue(Change{Field: field, From: p.labels.names[held.Value], To: wanted.Name})
	}
}

func (p *planner) planMessenger(m *member) {
	if !p.has(fieldMessenger) {
		return
	}
	cell, held := m.row.Messenger, m.account.Messenger
	wanted := (&lineworks.Messenger{Protocol: jsonfield.Text(cell.Protocol), ID: jsonfield.Text(cell.ID), CustomProtocol: jsonfield.Set(jsonfield.Text(cell.CustomProtocol))}).Canonical()
	if m.decide(fieldMessenger, describeMessenger(wanted), held.Present, held.Value.Same(wanted)) {
		m.edit.Messenger = jsonfield.Set(wanted)
		m.reportValue(Change{Field: fieldMessenger, From: describeMessenger(held.Value.Canonical()), To: describeMessenger(wanted)})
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
	wanted, held := m.row.Custom[property], m.account.CustomProperties
	var cell []byte
	if !wanted.IsEmpty() {
		cell, _ = json.Marshal(wanted) // A number that came from the input is valid JSON.
	}
	if m.decide(field, string(cell), held.Present, wanted.MatchesReply(held.Value[property])) {
		if m.edit.Custom == nil {
			m.edit.Custom = lineworks.CustomValues{}
		}
		m.edit.Custom[property] = wanted
		m.reportValue(Change{Field: field, From: describeCustom(held.Value[property]), To: describeCustom(wanted)})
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

var lateHireDate = topic{"Working members have a hire date that is ahead", "They are working already, so they are not made to wait for it."}

// planWait sets the activation date of an unused account, so that it cannot be used before its first day. ours is the date that an earlier
// apply set. IsPending means never logged in, and IsAwaiting that the activation date is ahead.
func (p *planner) planWait(m *member) {
	u, ours := m.account, m.old.WaitsUntil
	held, wanted := u.ActivationDate.Value, jsonfield.Text(m.row.ActivationDate)
	if !u.ActivationDate.Present {
		held = ours
	}
	isExplicit := wanted != ""
	if !isExplicit && m.row.startDate() != "" {
		wanted = startOf(m.row.startDate())
	}
	// The time of day is not known here. Of an existing account, only the server can tell whether a time today is ahead.
	if !timeOf(wanted).After(timeOf(startOf(p.today))) || dayOf(wanted) == p.today && m.state != joining && !u.IsAwaiting {
		wanted = ""
	}
	isOurs := ours != "" && timeOf(held).Equal(timeOf(ours))
	switch {
	case !p.has(fieldHiredDate) && !p.has(fieldActivation):
	case m.state != joining && !u.IsAwaiting && (m.old.HasWorked || !u.IsPending):
		// The account has been used, and a date would lock it.
		if _, isNew := m.edit.Texts[fieldHiredDate]; wanted != "" && isNew {
			p.warn(lateHireDate, m.label())
		}
	case wanted == "" && isOurs && (dayOf(held) > p.today || u.IsAwaiting && p.today == p.snapshot.Today && timeOf(held).After(timeOf(startOf(p.today)))):
		// Our date is still ahead: on a later day, or later today. Only IsAwaiting tells the latter, and only for the day on which
		// the tenant was read (p.snapshot.Today), which as_of may differ from.
		m.edit.setText(fieldActivation, "")
		m.waitsUntil = jsonfield.Set[jsonfield.Text]("")
		m.report(Change{Kind: WaitLifted, From: dayOf(held)})
	case wanted == "":
	case timeOf(held).Equal(timeOf(wanted)):
		m.waitsUntil = jsonfield.Set(wanted)
	case isExplicit || ours != "" || dayOf(held) < dayOf(wanted):
		// A hire date does not bring forward an activation date that someone else set.
		m.edit.setText(fieldActivation, wanted)
		m.waitsUntil = jsonfield.Set(wanted)
		// m.report would drop this change for someone who joins.
		m.changes = append(m.changes, m.about(Change{Kind: Waits, To: dayOf(wanted)}))
	}
}
