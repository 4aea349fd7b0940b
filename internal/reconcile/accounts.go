package reconcile

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// accounts indexes the tenant's members, to match them to the rows of the staff input. living has those that are not deleted.
type accounts struct {
	byID            map[ID]*lineworks.User
	living, deleted accountIndex
	// remembered has the account for each staff key, from the memory: what earlier applies recorded in private state.
	remembered map[string]ID
	// isUnseen has the deleted accounts that only the memory knows of.
	isUnseen map[ID]bool
	// hasPending is true if someone has never logged in (IsPending) and has no activation date ahead (IsAwaiting). That happens only without SSO.
	hasPending bool
}

type accountIndex struct {
	byLogin, byAlias, byExternalKey map[jsonfield.Text]*lineworks.User
	// The server lets members share an employee number. They are sorted by ID, since the order of a listing is not fixed.
	byNumber map[jsonfield.Text][]*lineworks.User
}

func newAccountIndex(size int) accountIndex {
	return accountIndex{make(map[jsonfield.Text]*lineworks.User, size), map[jsonfield.Text]*lineworks.User{}, map[jsonfield.Text]*lineworks.User{}, map[jsonfield.Text][]*lineworks.User{}}
}

func (x accountIndex) add(u *lineworks.User) {
	x.byLogin[u.Email.Value.Lower()] = u
	for _, alias := range u.AliasEmails.Value {
		x.byAlias[alias.Lower()] = u
	}
	if key := u.ExternalKey.Value.Normal(); key != "" {
		x.byExternalKey[key] = u
	}
	if number := u.EmployeeNumber.Value.Normal(); number != "" {
		i, _ := slices.BinarySearchFunc(x.byNumber[number], u.ID, func(other *lineworks.User, id ID) int { return cmp.Compare(other.ID, id) })
		x.byNumber[number] = slices.Insert(x.byNumber[number], i, u)
	}
}

func indexAccounts(s *Snapshot, memory *Memory, today string) accounts {
	a := accounts{
		byID: make(map[ID]*lineworks.User, len(s.Members)), living: newAccountIndex(len(s.Members)), deleted: newAccountIndex(0),
		isUnseen: map[ID]bool{}, remembered: make(map[string]ID, len(memory.Members)),
	}
	for i := range s.Members {
		u := &s.Members[i]
		if a.byID[u.ID] = u; u.IsDeleted {
			// With as_of, today is not the day of the read (s.Today), and the days to restore the account may have passed by then.
			if entry := memory.Members[u.ID]; entry.DeletedOn != "" && !entry.canBeRestored(today) && today != s.Today {
				delete(a.byID, u.ID)
			} else {
				a.deleted.add(u)
			}
			continue
		}
		a.living.add(u)
		a.hasPending = a.hasPending || u.IsPending && !u.IsAwaiting
	}
	for _, id := range sortedKeys(memory.Members) {
		entry := memory.Members[id]
		if entry.Key != "" {
			a.remembered[entry.Key] = id
		}
		// Some servers hide a deleted member from every read but can still restore them, so the account is rebuilt from the memory.
		if a.byID[id] == nil && entry.canBeRestored(today) {
			a.byID[id] = &lineworks.User{ID: id, DomainID: jsonfield.Set(new(s.Domain)), IsDeleted: true, Email: jsonfield.Set(entry.Login),
				IsAwaiting:  dayOf(entry.WaitsUntil) > today,
				AliasEmails: jsonfield.Field[jsonfield.List[jsonfield.Text]]{Value: entry.Given.Aliases},
				Name:        jsonfield.Set(lineworks.UserName{LastName: jsonfield.Set(entry.LastName), FirstName: jsonfield.Set(entry.FirstName)})}
			a.deleted.add(a.byID[id])
			a.isUnseen[id] = true
		}
	}
	return a
}

// describeAccount names an account in a message.
func describeAccount(u *lineworks.User) string { return labelOf(nameOf(u), string(u.Email.Value)) }

// isIgnored reports whether a login matches an entry of ignore_members, in which only * is special.
func isIgnored(patterns []string, login jsonfield.Text) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		matches, _ := path.Match(escapePattern.Replace(strings.ToLower(pattern)), string(login.Lower())) // The escaped pattern is always valid.
		return matches
	})
}

var escapePattern = strings.NewReplacer(`\`, `\\`, `?`, `\?`, `[`, `\[`)

// Unmatched returns the sorted logins of the domain's open accounts (neither deleted nor suspended) that are neither ignored nor matched.
func Unmatched(s *Snapshot, ignoreMembers []string, isMatched func(ID) bool) []string {
	logins := []string{}
	for i := range s.Members {
		u := &s.Members[i]
		if !u.IsDeleted && !u.IsSuspendedByAdministrator() && u.Domain() == s.Domain && !isMatched(u.ID) && !isIgnored(ignoreMembers, u.Email.Value) {
			logins = append(logins, string(u.Email.Value.Lower().Normal()))
		}
	}
	slices.Sort(logins)
	return logins
}

// Matches reports whether a row has matched an account.
func (m *Memory) Matches(id ID) bool {
	entry, ok := m.Members[id]
	return ok && !entry.IsElsewhere
}

var unmatchedAccounts = topic{"Open accounts that no row matches",
	"They are left as they are, and unmatched_members lists them all. Give each a row, suspend it in the Admin console, or name it in ignore_members."}

func (p *planner) reportUnmatched() {
	// p.byID has only the matched accounts, unlike accounts.byID.
	p.result.Unmatched = Unmatched(p.snapshot, p.IgnoreMembers, func(id ID) bool { return p.byID[id] != nil })
	switch {
	case len(p.result.Unmatched) == 0 || p.Unmatched == UnmatchedIgnore:
	case p.Unmatched == UnmatchedFail:
		p.fail(`unmatched = "fail"`, "no row matches %d open accounts: %s. Give each a row, suspend it in the Admin console, or name it in ignore_members",
			len(p.result.Unmatched), strings.Join(p.result.Unmatched, ", "))
	default:
		for _, login := range p.result.Unmatched {
			p.warn(unmatchedAccounts, login)
		}
	}
}
