package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// The memory is what lineworks_directory recorded in earlier applies, and m.old is an account's entry in it. A current row is that of
// someone who has not left, and a living account is one that is not deleted.

// The ways in which a row finds an account, as a message names them.
const (
	byMemory      = "its key"
	byExternalKey = "external key"
	byNumber      = "employee number"
	byLogin       = "login"
)

// found is an account, and one way in which a row finds it.
type found struct {
	account *lineworks.User
	by      string
}

// matchMembers gives each row its account. Current rows go first, and an account is a leaver's only if none of them finds it.
func (p *planner) matchMembers() {
	p.accounts = indexAccounts(p.snapshot, p.memory, p.today)
	p.byID, p.byKey = make(map[ID]*member, len(p.Staff.People)), make(map[string]*member, len(p.Staff.People))
	for i := range p.Staff.People {
		if row := &p.Staff.People[i]; !row.HasLeft {
			p.addMember(p.matchCurrent(row))
		}
	}
	p.checkRowsAreDistinct()
	for i := range p.Staff.People {
		if row := &p.Staff.People[i]; row.HasLeft {
			p.result.Matches.Leavers++
			p.matchLeaver(row)
		}
	}
	// An account that was matched before and has no row now is a leaver's.
	for _, id := range sortedKeys(p.memory.Members) {
		if p.byID[id] == nil {
			p.addMember(p.leaverWithID(id, nil))
		}
	}
}

func (p *planner) addMember(m *member) {
	p.members = append(p.members, m)
	if p.byID[m.id] == nil {
		p.byID[m.id] = m
	}
	if p.byKey[m.key] == nil {
		p.byKey[m.key] = m
	}
	if m.row == nil || m.row.HasLeft {
		return
	}
	switch counts := &p.result.Matches; m.state {
	case joining:
		counts.New++
	case conflicting:
		counts.Conflicting++
	case ignored, elsewhere, deletedByOthers:
		counts.Skipped++
	default:
		counts.Existing++
	}
}

func (p *planner) memberWithID(id ID, row *Person) *member {
	m := &member{id: id, row: row, account: p.accounts.byID[id]}
	m.old, m.isRemembered = p.memory.Members[id]
	// Forget what came from columns that the input no longer has, so that those values are never cleared.
	m.old = m.old.withoutColumns(p.lostColumns)
	if m.key = m.old.Key; row != nil {
		m.key = row.Key
	}
	return m
}

// externalKeyOf returns the external key in a row, or else the one that external_key_from gives it.
func (p *planner) externalKeyOf(row *Person) jsonfield.Text {
	derived := map[string]string{"key": row.Key, "employee_number": row.EmployeeNumber, "email": row.Email}[p.ExternalKeyFrom]
	return jsonfield.Text(cmp.Or(row.ExternalKey, derived))
}

// find appends to all what a row's external key, employee number and login find in an index.
func (p *planner) find(index accountIndex, row *Person, all []found) []found {
	login, key := jsonfield.Text(row.Email).Lower(), p.externalKeyOf(row).Normal()
	// An external key that is just the address is no better proof than the login.
	if u := index.byExternalKey[key]; u != nil && key.Lower() == login {
		all = append(all, found{u, byLogin})
	} else if u != nil {
		all = append(all, found{u, byExternalKey})
	}
	if u := index.byLogin[login]; u != nil {
		all = append(all, found{u, byLogin})
	}
	// Of several accounts with the number, the one that is found in another way too is meant.
	numbered := index.byNumber[jsonfield.Text(row.EmployeeNumber).Normal()]
	if i := slices.IndexFunc(all, func(f found) bool { return slices.Contains(numbered, f.account) }); i >= 0 {
		return append(all, found{all[i].account, byNumber})
	}
	for _, u := range numbered {
		all = append(all, found{u, byNumber})
	}
	return all
}

// findRemembered returns the account that the memory has under a row's key, if it can still be read.
func (p *planner) findRemembered(row *Person) []found {
	id := p.accounts.remembered[row.Key]
	u, entry := p.accounts.byID[id], p.memory.Members[id]
	switch {
	case u == nil:
		return nil
	// Given.Values has digests of the cells that the row had in earlier applies.
	case !strings.EqualFold(row.Key, row.Email) || row.FirstName != "" && entry.Given.Values[fieldFirstName] == Digest(row.FirstName):
		return []found{{u, byMemory}}
	// Here the key is an address, which may pass from a leaver to someone else. So it counts only as a match by login, if at all.
	case entry.LeftOn != "" && !sameAddress(u.Email.Value, jsonfield.Text(row.Email)) && !hasFirstNameOf(u, row):
		return nil
	default:
		return []found{{u, byLogin}}
	}
}

func (p *planner) matchCurrent(row *Person) *member {
	remembered := p.findRemembered(row)
	all := p.find(p.accounts.living, row, slices.DeleteFunc(slices.Clone(remembered), func(f found) bool { return f.account.IsDeleted }))
	if len(all) == 0 {
		// A deleted account keeps its login and its external key from others, but not its number.
		all = slices.DeleteFunc(p.find(p.accounts.deleted, row, remembered), func(f found) bool { return f.by == byNumber && !hasFirstNameOf(f.account, row) })
	}
	if len(all) == 0 {
		return p.withoutAccount(row)
	}
	m := p.memberWithID(all[0].account.ID, row)
	switch u := m.account; {
	case !p.checkMatch(m, all):
		m.state = conflicting
	case isIgnored(p.IgnoreMembers, u.Email.Value):
		m.state = ignored
	case u.Domain() != p.snapshot.Domain:
		m.state = elsewhere
	// The memory has DeletedOn if a row that returns may restore the account, and IsSuspended if an apply suspended it.
	case u.IsDeleted && m.old.DeletedOn == "":
		m.state = deletedByOthers
	case row.startDate() > p.today && (u.IsDeleted || u.IsSuspendedByAdministrator() && m.old.IsSuspended):
		m.state = returningLater
	case u.IsDeleted:
		m.state = restoring
	default:
		m.state = working
	}
	return m
}

// withoutAccount returns the member for a current row that finds no account.
func (p *planner) withoutAccount(row *Person) *member {
	if id := p.accounts.remembered[row.Key]; id != "" && p.accounts.byID[id] == nil && p.byID[id] == nil {
		// The remembered account is gone. If it was a leaver's, the person is a rehire, and gets a new one.
		if m := p.memberWithID(id, row); m.old.LeftOn == "" && m.old.DeletedOn == "" {
			if m.state = deletedByOthers; m.old.IsElsewhere {
				m.state = elsewhere
			}
			return m
		}
	}
	// The zero state is joining. The ID is a made-up one until the account exists.
	m := &member{row: row, key: row.Key, id: placeholder(SubjectMember, row.Key), account: &lineworks.User{DomainID: jsonfield.Set(new(p.snapshot.Domain))}}
	if isIgnored(p.IgnoreMembers, jsonfield.Text(row.Email)) {
		m.state = ignored
	}
	return m
}

// checkMatch reports whether all that a row finds is one account, which is this person's and no other row's.
func (p *planner) checkMatch(m *member, all []found) bool {
	row, u, at := m.row, m.account, p.placeOf(m.row)
	if i := slices.IndexFunc(all, func(f found) bool { return f.account != u }); i >= 0 {
		advice := "Correct the row, or the accounts in the Admin console"
		if all[i].by == byLogin {
			advice = "A login does not pass from one member to another in one apply, since that is nearly always a slip. Correct the row, or free the login first"
		}
		p.fail(at, "%s is matched to two accounts: %s by %s, and %s by %s%s. %s", labelOf(row.name(), row.Key),
			describeAccount(u), all[0].by, describeAccount(all[i].account), all[i].by, p.rowOf(all[i].account), advice)
		return false
	}
	if other := p.byID[u.ID]; other != nil {
		p.fail(at, "%s is matched to the account %s, and so is %s in %s. Correct one of the rows", labelOf(row.name(), row.Key), describeAccount(u), other.label(), p.placeOf(other.row))
		return false
	}
	doubt := p.doubtAbout(m, all)
	switch {
	case doubt == "":
		return true
	case u.IsDeleted && m.old.DeletedOn == "":
		p.fail(at, "the deleted account %s still has the %s of %s. Wait until its %d days have passed, or erase it for good in the Admin console",
			describeAccount(u), all[len(all)-1].by, labelOf(row.name(), row.Key), restoreDays)
	default:
		p.fail(at, "%s is matched to the account %s, but the first name differs, and %s. An account never passes to another person. "+
			"If this is someone else, give them a login and a key of their own. If it is the same person, add %s to confirmed_matches",
			labelOf(row.name(), row.Key), describeAccount(u), doubt, quote(row.Key))
	}
	return false
}

// rowOf returns words that point at the row which an account had, if the input still has it.
func (p *planner) rowOf(u *lineworks.User) string {
	// Searching is slow, but this is only for a message, and only the first ones are printed.
	const mostMessages = 200
	if key := p.memory.Members[u.ID].Key; key != "" && len(p.problems) < mostMessages {
		if i := slices.IndexFunc(p.Staff.People, func(row Person) bool { return row.Key == key }); i >= 0 {
			return ", which is that of " + p.placeOf(&p.Staff.People[i])
		}
	}
	return ""
}

// doubtAbout returns why an account may be someone else's than the row's, or "".
func (p *planner) doubtAbout(m *member, all []found) string {
	switch u := m.account; {
	case hasFirstNameOf(u, m.row) || slices.Contains(p.ConfirmedMatches, m.row.Key):
		return ""
	case !slices.ContainsFunc(all, func(f found) bool { return f.by != byLogin }):
		return "only the login matches"
	case !m.row.HasLeft && (u.IsDeleted || m.old.LeftOn != "" || m.old.IsSuspended || !m.isRemembered && u.IsSuspendedByAdministrator()):
		return "the account is a leaver's"
	case m.row.Email != "" && !sameAddress(u.Email.Value, jsonfield.Text(m.row.Email)):
		return "so does the login"
	default:
		return ""
	}
}

// hasFirstNameOf reports whether an account has a row's first name. Without a first name the last name decides, and without any name it is true.
func hasFirstNameOf(u *lineworks.User, row *Person) bool {
	fold := jsonfield.Fold
	last, first := string(u.Name.Value.LastName.Value), string(u.Name.Value.FirstName.Value)
	switch {
	case row.name() == "" || row.FirstName == first && first != "" || fold(row.name()) == fold(last+first):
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
			if other := holders[value]; other != nil && value != "" && m.state != conflicting {
				p.fail(p.placeOf(m.row), "%s has the same %s as %s in %s. Correct one of the rows", m.label(), what, other.label(), p.placeOf(other.row))
			}
			holders[value] = m
		}
		claim(logins, byLogin, jsonfield.Text(m.row.Email).Lower())
		claim(keys, byExternalKey, p.externalKeyOf(m.row).Normal())
	}
}

var leaverWithOthersAccount = topic{"Leavers whose row finds someone else's account",
	"The first name or the number differs, so the account is left as it is. If it is the leaver's after all, add their key to confirmed_matches."}

// matchLeaver adds the member for a leaver's row, if it has an account.
func (p *planner) matchLeaver(row *Person) {
	if id := p.accounts.remembered[row.Key]; id != "" {
		if p.byID[id] == nil {
			p.addMember(p.leaverWithID(id, row))
		}
		return
	}
	all := slices.DeleteFunc(p.find(p.accounts.living, row, nil), func(f found) bool { return p.byID[f.account.ID] != nil })
	// The login comes last, since someone else may have it by now.
	slices.SortStableFunc(all, func(a, b found) int { return cmp.Compare(boolToInt(a.by == byLogin), boolToInt(b.by == byLogin)) })
	for _, candidate := range all {
		m := p.leaverWithID(candidate.account.ID, row)
		ways := slices.DeleteFunc(slices.Clone(all), func(f found) bool { return f.account != candidate.account })
		if candidate.by == byLogin && hasOtherNumbers(candidate.account, row) && !slices.Contains(p.ConfirmedMatches, row.Key) {
			continue
		}
		if p.doubtAbout(m, ways) == "" {
			p.addMember(m)
			return
		}
	}
	if i := slices.IndexFunc(all, func(f found) bool { return !f.account.IsSuspendedByAdministrator() }); i >= 0 {
		p.warn(leaverWithOthersAccount, labelOf(row.name(), row.Key)+" finds "+describeAccount(all[i].account))
	}
}

// hasOtherNumbers reports whether an account has another employee number or external key than the row's.
func hasOtherNumbers(u *lineworks.User, row *Person) bool {
	differs := func(held textValue, cell string) bool {
		return held.Value != "" && cell != "" && !held.Value.Same(jsonfield.Text(cell))
	}
	return differs(u.EmployeeNumber, row.EmployeeNumber) || differs(u.ExternalKey, row.ExternalKey)
}

// leaverWithID returns the member for an account that no current row finds. row may be nil.
func (p *planner) leaverWithID(id ID, row *Person) *member {
	m := p.memberWithID(id, row)
	switch u := m.account; {
	case u != nil && isIgnored(p.IgnoreMembers, u.Email.Value):
		m.state = ignored
	case m.old.IsElsewhere || u != nil && u.Domain() != p.snapshot.Domain:
		m.state = elsewhere
	default:
		m.state = leaving
	}
	return m
}

func boolToInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
