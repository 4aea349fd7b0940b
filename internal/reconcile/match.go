package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// The memory is what lineworks_directory recorded in earlier applies, and m.prior is an account's entry in it. A member is a row of the
// staff input (a Person), an account, or the two matched. A current row is that of someone who has not left.

// The ways in which a row finds an account, as a message names them.
const (
	matchedByMemory         = "its key"
	matchedByExternalKey    = "external key"
	matchedByEmployeeNumber = "employee number"
	matchedByLogin          = "login"
)

type accountMatch struct {
	account   *lineworks.User
	matchedBy string
}

// matchMembers gives each row its account. Current rows go first, and an account is a leaver's only if none of them finds it.
func (p *planner) matchMembers() {
	p.accounts = indexAccounts(p.snapshot, p.memory, p.today)
	p.memberByID, p.memberByKey = make(map[ID]*member, len(p.Staff.People)), make(map[string]*member, len(p.Staff.People))
	for i := range p.Staff.People {
		if row := &p.Staff.People[i]; !row.HasLeft {
			p.addMember(p.matchCurrentRow(row))
		}
	}
	p.checkRowsAreDistinct()
	for i := range p.Staff.People {
		if row := &p.Staff.People[i]; row.HasLeft {
			p.result.MatchCounts.Leavers++
			p.matchLeaver(row)
		}
	}
	// An account that was matched before and has no row now is a leaver's.
	for _, id := range sortedKeys(p.memory.Members) {
		if p.memberByID[id] == nil {
			p.addMember(p.leaverWithID(id, nil))
		}
	}
}

func (p *planner) addMember(m *member) {
	p.members = append(p.members, m)
	if p.memberByID[m.id] == nil {
		p.memberByID[m.id] = m
	}
	if p.memberByKey[m.key] == nil {
		p.memberByKey[m.key] = m
	}
	if m.row == nil || m.row.HasLeft {
		return
	}
	switch counts := &p.result.MatchCounts; m.status {
	case statusJoining:
		counts.New++
	case statusConflicting:
		counts.Conflicting++
	case statusIgnored, statusInOtherDomain, statusDeletedByOthers:
		counts.Skipped++
	default:
		counts.Existing++
	}
}

func (p *planner) memberWithID(id ID, row *Person) *member {
	m := &member{id: id, row: row, account: p.accounts.byID[id]}
	m.prior, m.isInMemory = p.memory.Members[id]
	// Forget what came from columns that the input no longer has, so that those values are never cleared.
	m.prior = m.prior.withoutColumns(p.lostColumns)
	if m.key = m.prior.Key; row != nil {
		m.key = row.Key
	}
	return m
}

// externalKeyOf returns the external key in a row, or else the one that external_key_from gives it.
func (p *planner) externalKeyOf(row *Person) jsonfield.Text {
	derived := map[string]string{"key": row.Key, "employee_number": row.EmployeeNumber, "email": row.Email}[p.ExternalKeyFrom]
	return jsonfield.Text(cmp.Or(row.ExternalKey, derived))
}

// appendMatches appends the accounts that a row's external key, employee number (both in Unicode normal form) and login find in an index.
func (p *planner) appendMatches(index accountIndex, row *Person, matches []accountMatch) []accountMatch {
	login, key := jsonfield.Text(row.Email).Lower(), p.externalKeyOf(row).NFC()
	// An external key that is just the address is no better proof than the login.
	if u := index.byExternalKey[key]; u != nil && key.Lower() == login {
		matches = append(matches, accountMatch{u, matchedByLogin})
	} else if u != nil {
		matches = append(matches, accountMatch{u, matchedByExternalKey})
	}
	if u := index.byLogin[login]; u != nil {
		matches = append(matches, accountMatch{u, matchedByLogin})
	}
	// If several accounts have the number, and one of them is also found in another way, only that account counts.
	numbered := index.byEmployeeNumber[jsonfield.Text(row.EmployeeNumber).NFC()]
	if i := slices.IndexFunc(matches, func(f accountMatch) bool { return slices.Contains(numbered, f.account) }); i >= 0 {
		return append(matches, accountMatch{matches[i].account, matchedByEmployeeNumber})
	}
	for _, u := range numbered {
		matches = append(matches, accountMatch{u, matchedByEmployeeNumber})
	}
	return matches
}

// matchFromMemory returns the account that the memory has under a row's key, if it can still be read.
func (p *planner) matchFromMemory(row *Person) []accountMatch {
	id := p.accounts.idByStaffKey[row.Key]
	u, entry := p.accounts.byID[id], p.memory.Members[id]
	switch {
	case u == nil:
		return nil
	case !strings.EqualFold(row.Key, row.Email) || row.FirstName != "" && entry.AppliedValues.CellDigests[fieldFirstName] == Digest(row.FirstName):
		return []accountMatch{{u, matchedByMemory}}
	// Here the key is an address, which may pass from a leaver to someone else. So it counts only as a match by login, if at all.
	case entry.LeftOn != "" && !sameAddress(u.Email.Value, jsonfield.Text(row.Email)) && !hasFirstNameOf(u, row):
		return nil
	default:
		return []accountMatch{{u, matchedByLogin}}
	}
}

func (p *planner) matchCurrentRow(row *Person) *member {
	remembered := p.matchFromMemory(row)
	matches := p.appendMatches(p.accounts.undeleted, row, slices.DeleteFunc(slices.Clone(remembered), func(f accountMatch) bool { return f.account.IsDeleted }))
	if len(matches) == 0 {
		// A deleted account still reserves its login and its external key, but its employee number may have passed to someone else.
		matches = slices.DeleteFunc(p.appendMatches(p.accounts.deleted, row, remembered), func(f accountMatch) bool {
			return f.matchedBy == matchedByEmployeeNumber && !hasFirstNameOf(f.account, row)
		})
	}
	if len(matches) == 0 {
		return p.memberWithoutAccount(row)
	}
	m := p.memberWithID(matches[0].account.ID, row)
	switch u := m.account; {
	case !p.checkMatch(m, matches):
		m.status = statusConflicting
	case isIgnored(p.IgnoreMembers, u.Email.Value):
		m.status = statusIgnored
	case u.Domain() != p.snapshot.Domain:
		m.status = statusInOtherDomain
	// The memory has DeletedOn if the account was deleted as a leaver's, so that a rehire may restore it, and IsSuspended if an apply suspended it.
	case u.IsDeleted && m.prior.DeletedOn == "":
		m.status = statusDeletedByOthers
	case row.startDate() > p.today && (u.IsDeleted || u.IsSuspendedByAdministrator() && m.prior.IsSuspended):
		m.status = statusReturningLater
	case u.IsDeleted:
		m.status = statusRestoring
	default:
		m.status = statusEmployed
	}
	return m
}

func (p *planner) memberWithoutAccount(row *Person) *member {
	if id := p.accounts.idByStaffKey[row.Key]; id != "" && p.accounts.byID[id] == nil && p.memberByID[id] == nil {
		// The remembered account is gone. If it was a leaver's, the person is a rehire, and gets a new one.
		if m := p.memberWithID(id, row); m.prior.LeftOn == "" && m.prior.DeletedOn == "" {
			if m.status = statusDeletedByOthers; m.prior.IsInOtherDomain {
				m.status = statusInOtherDomain
			}
			return m
		}
	}
	// The zero status is statusJoining.
	m := &member{row: row, key: row.Key, id: placeholderID(SubjectMember, row.Key), account: &lineworks.User{DomainID: jsonfield.Set(new(p.snapshot.Domain))}}
	if isIgnored(p.IgnoreMembers, jsonfield.Text(row.Email)) {
		m.status = statusIgnored
	}
	return m
}

// checkMatch reports whether a row's matches are all one account, which is this person's and no other row's. If not, it fails the plan.
func (p *planner) checkMatch(m *member, matches []accountMatch) bool {
	row, u, location := m.row, m.account, p.rowLocation(m.row)
	if i := slices.IndexFunc(matches, func(f accountMatch) bool { return f.account != u }); i >= 0 {
		advice := "Correct the row, or the accounts in the Admin console"
		if matches[i].matchedBy == matchedByLogin {
			advice = "A login does not pass from one member to another in one apply, since that is nearly always a slip. Correct the row, or free the login first"
		}
		p.fail(location, "%s is matched to two accounts: %s by %s, and %s by %s%s. %s", nameWithKey(row.fullName(), row.Key),
			describeAccount(u), matches[0].matchedBy, describeAccount(matches[i].account), matches[i].matchedBy, p.formerRowHint(matches[i].account), advice)
		return false
	}
	if other := p.memberByID[u.ID]; other != nil {
		p.fail(location, "%s is matched to the account %s, and so is %s in %s. Correct one of the rows",
			nameWithKey(row.fullName(), row.Key), describeAccount(u), other.describe(), p.rowLocation(other.row))
		return false
	}
	doubt := p.reasonToDoubtMatch(m, matches)
	switch {
	case doubt == "":
		return true
	case u.IsDeleted && m.prior.DeletedOn == "":
		p.fail(location, "the deleted account %s still has the %s of %s. Wait until its %d days have passed, or erase it for good in the Admin console",
			describeAccount(u), matches[len(matches)-1].matchedBy, nameWithKey(row.fullName(), row.Key), restorableDays)
	default:
		p.fail(location, "%s is matched to the account %s, but the first name differs, and %s. An account never passes to another person. "+
			"If this is someone else, give them a login and a key of their own. If it is the same person, add %s to confirmed_matches",
			nameWithKey(row.fullName(), row.Key), describeAccount(u), doubt, quote(row.Key))
	}
	return false
}

// formerRowHint returns the end of a message that names the row to which an account was last matched, or "" if the input no longer has that row.
func (p *planner) formerRowHint(u *lineworks.User) string {
	// The search is slow, and only the first problems are printed, so later ones go without the hint.
	const maxProblemsWithHint = 200
	if key := p.memory.Members[u.ID].Key; key != "" && len(p.problems) < maxProblemsWithHint {
		if i := slices.IndexFunc(p.Staff.People, func(row Person) bool { return row.Key == key }); i >= 0 {
			return ", which is that of " + p.rowLocation(&p.Staff.People[i])
		}
	}
	return ""
}

// reasonToDoubtMatch returns why an account may belong to someone other than the row's person, or "".
func (p *planner) reasonToDoubtMatch(m *member, matches []accountMatch) string {
	switch u := m.account; {
	case hasFirstNameOf(u, m.row) || slices.Contains(p.ConfirmedMatches, m.row.Key):
		return ""
	case !slices.ContainsFunc(matches, func(f accountMatch) bool { return f.matchedBy != matchedByLogin }):
		return "only the login matches"
	case !m.row.HasLeft && (u.IsDeleted || m.prior.LeftOn != "" || m.prior.IsSuspended || !m.isInMemory && u.IsSuspendedByAdministrator()):
		return "the account is a leaver's"
	case m.row.Email != "" && !sameAddress(u.Email.Value, jsonfield.Text(m.row.Email)):
		return "so does the login"
	default:
		return ""
	}
}

// hasFirstNameOf reports whether an account has a row's first name. Without a first name the last name decides, and without any name it is true.
func hasFirstNameOf(u *lineworks.User, row *Person) bool {
	fold := jsonfield.Fold // It evens out letter case, full-width forms and spaces.
	last, first := string(u.Name.Value.LastName.Value), string(u.Name.Value.FirstName.Value)
	switch {
	case row.fullName() == "" || row.FirstName == first && first != "" || fold(row.fullName()) == fold(last+first):
		return true
	case row.UnsplitName != "":
		// If it starts with the account's last name, the rest is the first name, and that differs.
		startsWithLast := last != "" && strings.HasPrefix(fold(row.UnsplitName), fold(last))
		return first != "" && !startsWithLast && strings.HasSuffix(fold(row.UnsplitName), fold(first))
	case row.FirstName == "" || first == "":
		return fold(row.LastName) == fold(last)
	default:
		return fold(row.FirstName) == fold(first)
	}
}

// checkRowsAreDistinct refuses two rows that would give two accounts one login or one external key.
func (p *planner) checkRowsAreDistinct() {
	logins, keys := make(map[jsonfield.Text]*member, len(p.members)), map[jsonfield.Text]*member{}
	for _, m := range p.members {
		claim := func(holders map[jsonfield.Text]*member, what string, value jsonfield.Text) {
			if other := holders[value]; other != nil && value != "" && m.status != statusConflicting {
				p.fail(p.rowLocation(m.row), "%s has the same %s as %s in %s. Correct one of the rows", m.describe(), what, other.describe(), p.rowLocation(other.row))
			}
			holders[value] = m
		}
		claim(logins, matchedByLogin, jsonfield.Text(m.row.Email).Lower())
		claim(keys, matchedByExternalKey, p.externalKeyOf(m.row).NFC())
	}
}

var leaverMismatchWarning = warningTopic{"Leavers whose row finds someone else's account",
	"The first name or the number differs, so the account is left as it is. If it is the leaver's after all, add their key to confirmed_matches."}

// matchLeaver adds the member for a leaver's row, if it has an account.
func (p *planner) matchLeaver(row *Person) {
	if id := p.accounts.idByStaffKey[row.Key]; id != "" {
		if p.memberByID[id] == nil {
			p.addMember(p.leaverWithID(id, row))
		}
		return
	}
	matches := slices.DeleteFunc(p.appendMatches(p.accounts.undeleted, row, nil), func(f accountMatch) bool { return p.memberByID[f.account.ID] != nil })
	// The login comes last, since someone else may have it by now.
	slices.SortStableFunc(matches, func(a, b accountMatch) int {
		return cmp.Compare(boolToInt(a.matchedBy == matchedByLogin), boolToInt(b.matchedBy == matchedByLogin))
	})
	for _, candidate := range matches {
		m := p.leaverWithID(candidate.account.ID, row)
		ofCandidate := slices.DeleteFunc(slices.Clone(matches), func(f accountMatch) bool { return f.account != candidate.account })
		if candidate.matchedBy == matchedByLogin && hasOtherIdentifiers(candidate.account, row) && !slices.Contains(p.ConfirmedMatches, row.Key) {
			continue
		}
		if p.reasonToDoubtMatch(m, ofCandidate) == "" {
			p.addMember(m)
			return
		}
	}
	if i := slices.IndexFunc(matches, func(f accountMatch) bool { return !f.account.IsSuspendedByAdministrator() }); i >= 0 {
		p.warn(leaverMismatchWarning, nameWithKey(row.fullName(), row.Key)+" finds "+describeAccount(matches[i].account))
	}
}

func hasOtherIdentifiers(u *lineworks.User, row *Person) bool {
	differs := func(current textValue, cell string) bool {
		return current.Value != "" && cell != "" && !current.Value.Same(jsonfield.Text(cell))
	}
	return differs(u.EmployeeNumber, row.EmployeeNumber) || differs(u.ExternalKey, row.ExternalKey)
}

// leaverWithID returns the member for an account that no current row finds. row may be nil.
func (p *planner) leaverWithID(id ID, row *Person) *member {
	m := p.memberWithID(id, row)
	switch u := m.account; {
	case u != nil && isIgnored(p.IgnoreMembers, u.Email.Value):
		m.status = statusIgnored
	case m.prior.IsInOtherDomain || u != nil && u.Domain() != p.snapshot.Domain:
		m.status = statusInOtherDomain
	default:
		m.status = statusLeaving
	}
	return m
}

func boolToInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
