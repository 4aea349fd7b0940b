package reconcile

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// accounts indexes the tenant's members, to match them to the rows of the staff input.
type accounts struct {
	byID               map[ID]*lineworks.User
	undeleted, deleted accountIndex
	// idByStaffKey comes from the memory: what earlier applies recorded in private state.
	idByStaffKey   map[string]ID
	isOnlyInMemory map[ID]bool
	// hasNeverLoggedInMember shows that the tenant has no SSO: only then is a member pending a first login. Those not yet activated do not count.
	hasNeverLoggedInMember bool
}

type accountIndex struct {
	byLogin, byAlias, byExternalKey map[jsonfield.Text]*lineworks.User
	// The server lets members share an employee number. Each list is sorted by ID, since the order of a listing is not fixed.
	byEmployeeNumber map[jsonfield.Text][]*lineworks.User
}

func newAccountIndex(size int) accountIndex {
	return accountIndex{
		byLogin: make(map[jsonfield.Text]*lineworks.User, size), byAlias: map[jsonfield.Text]*lineworks.User{},
		byExternalKey: map[jsonfield.Text]*lineworks.User{}, byEmployeeNumber: map[jsonfield.Text][]*lineworks.User{},
	}
}

func (index accountIndex) add(u *lineworks.User) {
	index.byLogin[u.Email.Value.Lower()] = u
	for _, alias := range u.AliasEmails.Value {
		index.byAlias[alias.Lower()] = u
	}
	if key := u.ExternalKey.Value.NFC(); key != "" {
		index.byExternalKey[key] = u
	}
	if number := u.EmployeeNumber.Value.NFC(); number != "" {
		i, _ := slices.BinarySearchFunc(index.byEmployeeNumber[number], u.ID, func(other *lineworks.User, id ID) int { return cmp.Compare(other.ID, id) })
		index.byEmployeeNumber[number] = slices.Insert(index.byEmployeeNumber[number], i, u)
	}
}

func indexAccounts(s *Snapshot, memory *Memory, today string) accounts {
	a := accounts{
		byID: make(map[ID]*lineworks.User, len(s.Members)), undeleted: newAccountIndex(len(s.Members)), deleted: newAccountIndex(0),
		isOnlyInMemory: map[ID]bool{}, idByStaffKey: make(map[string]ID, len(memory.Members)),
	}
	for i := range s.Members {
		u := &s.Members[i]
		if a.byID[u.ID] = u; u.IsDeleted {
			// The as_of argument can set today to another day than that of the read (s.Today). By that day it may be too late to restore the account.
			if entry := memory.Members[u.ID]; entry.DeletedOn != "" && !entry.canBeRestored(today) && today != s.Today {
				delete(a.byID, u.ID)
			} else {
				a.deleted.add(u)
			}
			continue
		}
		a.undeleted.add(u)
		a.hasNeverLoggedInMember = a.hasNeverLoggedInMember || u.IsPending && !u.IsAwaiting // IsAwaiting means before the activation date.
	}
	for _, id := range sortedKeys(memory.Members) {
		entry := memory.Members[id]
		if entry.Key != "" {
			a.idByStaffKey[entry.Key] = id
		}
		// Some servers hide a deleted member from every read but can still restore them, so the account is rebuilt from the memory.
		if a.byID[id] == nil && entry.canBeRestored(today) {
			a.byID[id] = &lineworks.User{ID: id, DomainID: jsonfield.Set(new(s.Domain)), IsDeleted: true, Email: jsonfield.Set(entry.Login),
				IsAwaiting:  dayOfInstant(entry.ActivationDate) > today,
				AliasEmails: jsonfield.Field[jsonfield.List[jsonfield.Text]]{Value: entry.AppliedValues.Aliases},
				Name:        jsonfield.Set(lineworks.UserName{LastName: jsonfield.Set(entry.LastName), FirstName: jsonfield.Set(entry.FirstName)})}
			a.deleted.add(a.byID[id])
			a.isOnlyInMemory[id] = true
		}
	}
	return a
}

func describeAccount(u *lineworks.User) string {
	return nameWithKey(accountName(u), string(u.Email.Value))
}

// isIgnored reports whether a login matches an entry of ignore_members, in which only * is special.
func isIgnored(patterns []string, login jsonfield.Text) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		matches, _ := path.Match(patternEscaper.Replace(strings.ToLower(pattern)), string(login.Lower())) // The escaped pattern is always valid.
		return matches
	})
}

var patternEscaper = strings.NewReplacer(`\`, `\\`, `?`, `\?`, `[`, `\[`)

// UnmatchedLogins returns the sorted logins of the domain's open accounts (neither deleted nor suspended) that are neither ignored nor matched.
func UnmatchedLogins(s *Snapshot, ignoreMembers []string, isMatched func(ID) bool) []string {
	logins := []string{}
	for i := range s.Members {
		u := &s.Members[i]
		if !u.IsDeleted && !u.IsSuspendedByAdministrator() && u.Domain() == s.Domain && !isMatched(u.ID) && !isIgnored(ignoreMembers, u.Email.Value) {
			logins = append(logins, string(u.Email.Value.Lower().NFC()))
		}
	}
	slices.Sort(logins)
	return logins
}

// IsMatched reports whether a row has matched an account.
func (m *Memory) IsMatched(id ID) bool {
	entry, ok := m.Members[id]
	return ok && !entry.IsInOtherDomain
}

var unmatchedAccountsWarning = warningTopic{"Open accounts that no row matches",
	"They are left as they are, and unmatched_members lists them all. Give each a row, suspend it in the Admin console, or name it in ignore_members."}

func (p *planner) reportUnmatched() {
	p.result.UnmatchedLogins = UnmatchedLogins(p.snapshot, p.IgnoreMembers, func(id ID) bool { return p.memberByID[id] != nil })
	switch {
	case len(p.result.UnmatchedLogins) == 0 || p.UnmatchedPolicy == UnmatchedIgnore:
	case p.UnmatchedPolicy == UnmatchedFail:
		p.fail(`unmatched = "fail"`, "no row matches %d open accounts: %s. Give each a row, suspend it in the Admin console, or name it in ignore_members",
			len(p.result.UnmatchedLogins), strings.Join(p.result.UnmatchedLogins, ", "))
	default:
		for _, login := range p.result.UnmatchedLogins {
			p.warn(unmatchedAccountsWarning, login)
		}
	}
}
