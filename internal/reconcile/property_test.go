package reconcile

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// employee is a real person. Their first name is theirs alone, and so shows whose an account is.
type employee struct {
	firstName, lastName, number, login string
	team, additionalTeam               *hrTeam
	position, phone, alias             string
	hireDate, status                   string
	manager                            *employee
	hasRow                             bool
	// hadRow is true once an apply has seen their row.
	hadRow bool
	// These are what an administrator has done to their account in the Admin console. No apply may undo them.
	isSuspendedByOthers bool
	phoneSetInConsole   string
	teamJoinedInConsole ID
}

func (e *employee) isCurrent() bool { return e.hasRow && e.status != "退職" }

// hrTeam is a team as HR's files have it.
type hrTeam struct {
	code, name string
	parent     *hrTeam
	order      int
}

func (u *hrTeam) path() string {
	if u.parent == nil {
		return u.name
	}
	return u.parent.path() + "/" + u.name
}

func (u *hrTeam) isWithin(other *hrTeam) bool {
	return u != nil && (u == other || u.parent.isWithin(other))
}

// history is a random company and what happens to it. Its world is a model of the tenant, with the settings of a lineworks_directory and its memory:
// what earlier applies matched and set. A Group with HasLists is one whose members and administrators have been read.
type history struct {
	*world
	t                     *rapid.T
	people                []*employee
	hrTeams               []*hrTeam
	hasTeamFile           bool
	lastNumber            int
	unmanagedFingerprints map[ID]string
	firstNames            map[ID]jsonfield.Text
	teamsMadeInConsole    []ID
}

func pick[T any](h *history, from []T) T { return rapid.SampledFrom(from).Draw(h.t, "pick") }

func (h *history) drawOneIn(n int) bool {
	return rapid.IntRange(1, n).Draw(h.t, "chance") == n
}

func (h *history) uniqueName(prefix string) string {
	h.lastNumber++
	return fmt.Sprint(prefix, h.lastNumber)
}

// digitsToLetters is for names, in which the reader of staff files refuses digits.
func digitsToLetters(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' {
			return 'a' + r - '0'
		}
		return r
	}, text)
}

func newHistory(t *rapid.T) *history {
	h := &history{world: newWorld(t), t: t, unmanagedFingerprints: map[ID]string{}, firstNames: map[ID]jsonfield.Text{}}
	h.hasTeamFile, h.insertsAtDisplayOrder = h.drawOneIn(2), h.drawOneIn(2)
	h.MaxMassChanges, h.ManagerPositions, h.DeleteLeaversAfterDays = -1, []string{"Head"}, pick(h, []int{0, 1, 30})
	h.addTeams("Company", "Company/Club")
	h.teamsMadeInConsole = []ID{h.teamID("Company"), h.teamID("Company/Club")}
	for range rapid.IntRange(1, 5).Draw(t, "teams") {
		h.addTeams("Company/" + h.addHRTeam().path())
	}
	for range rapid.IntRange(2, 7).Draw(t, "people") {
		e := h.hire()
		e.hireDate, e.hadRow = "2020-04-01", false
		h.addAccount(e.login, e.lastName+" "+e.firstName, "Company/"+pick(h, h.hrTeams).path())
	}
	unmanaged := h.addAccount("room", "Meeting Room", "Company/Club")
	h.unmanagedFingerprints[unmanaged.ID] = Fingerprint(unmanaged)
	h.Groups = map[string]GroupRule{"heads": {Name: "Heads", Administrators: []string{h.people[0].number}, Where: map[string][]string{fieldPosition: {"Head"}}}}
	h.tenant.Groups = []Group{{ID: "group", Name: "Heads", HasLists: true, Members: []ID{unmanaged.ID}, Administrators: []ID{unmanaged.ID}}}
	return h
}

func (h *history) addHRTeam() *hrTeam {
	u := &hrTeam{code: h.uniqueName("T"), name: h.uniqueName("Team"), parent: pick(h, append([]*hrTeam{nil}, h.hrTeams...)), order: len(h.hrTeams) + 1}
	h.hrTeams = append(h.hrTeams, u)
	return u
}

func (h *history) hire() *employee {
	e := &employee{firstName: digitsToLetters(h.uniqueName("First")), lastName: "Ito", number: h.uniqueName("E"), login: h.uniqueName("login"), team: pick(h, h.hrTeams), status: "在籍", hasRow: true}
	e.hireDate = addDays(h.tenant.Today, pick(h, []int{0, 10}))
	h.people = append(h.people, e)
	return e
}

// accountOf returns a person's undeleted account, or nil.
func (h *history) accountOf(e *employee) *lineworks.User {
	var found *lineworks.User
	for i := range h.tenant.Members {
		if u := &h.tenant.Members[i]; string(u.Name.Value.FirstName.Value) == e.firstName && !u.IsDeleted {
			if found != nil {
				h.Fatalf("%s has two accounts", e.firstName)
			}
			found = u
		}
	}
	return found
}

func (h *history) changeAPerson() {
	e, other := pick(h, h.people), pick(h, h.people)
	pick(h, []func(){
		func() { h.hire() },
		func() { e.status = pick(h, []string{"退職", "休職", "在籍"}) },
		func() { e.hasRow = e == h.people[0] },
		func() {
			e.hasRow, e.status, e.hireDate = true, "在籍", addDays(h.tenant.Today, pick(h, []int{-1, 0, 5}))
		},
		func() {
			// If neither the memory nor an employee number ties the row to the account, a new login would be taken for a new person.
			if u := h.accountOf(e); u != nil && u.EmployeeNumber.Value == jsonfield.Text(e.number) {
				e.lastName, e.login = digitsToLetters(h.uniqueName("Last")), h.uniqueName("login")
			}
		},
		func() {
			if u := h.accountOf(e); u != nil && string(u.Email.Value) == e.login+"@example.com" && e != h.people[0] {
				e.number = h.uniqueName("E")
			}
		},
		func() { e.team = pick(h, h.hrTeams) },
		func() { e.additionalTeam = pick(h, append([]*hrTeam{nil}, h.hrTeams...)) },
		func() { e.position = pick(h, []string{"", "Head", "Deputy"}) },
		func() { e.phone = pick(h, []string{"", "090-0000-0001", "090-0000-0002"}) },
		func() { e.alias = h.uniqueName("alias") },
		func() { e.alias, other.alias = other.alias, e.alias },
		func() {
			// A manager comes later in the list, so that there is no loop, and may be new.
			if e.manager = nil; slices.Index(h.people, other) > slices.Index(h.people, e) {
				e.manager = other
			}
		},
	})()
}

func (h *history) changeATeam() {
	u, other := pick(h, h.hrTeams), pick(h, h.hrTeams)
	pick(h, []func(){
		func() { h.addHRTeam() },
		func() { u.order, other.order = other.order, u.order },
		func() { u.name = h.uniqueName("Team") },
		func() {
			if !other.isWithin(u) {
				u.parent = other
			} else if other.parent == u {
				other.parent, u.parent = u.parent, other
			}
		},
		func() {
			if other.isWithin(u) {
				return
			}
			h.hrTeams = slices.DeleteFunc(h.hrTeams, func(candidate *hrTeam) bool { return candidate.isWithin(u) })
			for _, e := range h.people {
				if e.team.isWithin(u) {
					e.team = other
				}
				if e.additionalTeam.isWithin(u) {
					e.additionalTeam = nil
				}
			}
		},
	})()
}

func (h *history) useTheConsole() {
	e := pick(h, h.people)
	u := h.accountOf(e)
	if u == nil {
		return
	}
	pick(h, []func(){
		// The person logs in, which ends IsPending. They cannot while the account awaits its activation date (IsAwaiting).
		func() { u.IsPending = u.IsPending && u.IsAwaiting },
		func() { h.editInConsole(u, Edit{Texts: map[string]jsonfield.Text{fieldLastName: "Typo"}}) },
		func() {
			if e.phone == "" && !h.memory.Members[u.ID].AppliedValues.HasValueFrom("cell_phone") { // No apply has set a number.
				e.phoneSetInConsole = "080-0000-0009"
				h.editInConsole(u, Edit{Texts: map[string]jsonfield.Text{"cell_phone": jsonfield.Text(e.phoneSetInConsole)}})
			}
		},
		func() {
			if len(membershipsInDomain(u, testDomain)) > 0 {
				e.teamJoinedInConsole = h.teamID("Company/Club")
				h.editInConsole(u, Edit{Memberships: []MembershipEdit{{Team: e.teamJoinedInConsole, Add: true}}})
			}
		},
		func() {
			if u.IsInUse() && !h.memory.Members[u.ID].IsSuspended {
				u.IsSuspended, e.isSuspendedByOthers = true, true
			}
		},
		func() { u.IsSuspended, e.isSuspendedByOthers = false, false },
	})()
}

func (h *history) passTime() {
	days := pick(h, []int{1, 6, 40})
	h.advanceDays(days)
	if days > restorableDays {
		h.tenant.Members = slices.DeleteFunc(h.tenant.Members, func(u lineworks.User) bool { return u.IsDeleted })
		h.assertNothingIsLost()
	}
}

func (h *history) writeFiles() {
	cell := func(u *hrTeam) string {
		if u != nil && h.hasTeamFile {
			return u.code
		} else if u != nil {
			return u.path()
		}
		return ""
	}
	h.staffCSV = "employee_number,last_name,first_name,email,private_email,org_units,position,兼務部署,cell_phone,alias_emails,manager,hired_date,status\n"
	for _, e := range h.people {
		manager := ""
		if e.manager != nil && e.manager.hasRow {
			manager = e.manager.number
		}
		if e.additionalTeam == e.team {
			e.additionalTeam = nil
		}
		if e.phone != "" {
			e.phoneSetInConsole = ""
		}
		if e.hasRow {
			h.staffCSV += strings.Join([]string{e.number, e.lastName, e.firstName, e.login, "p@example.net", cell(e.team), e.position, cell(e.additionalTeam), e.phone, e.alias, manager, e.hireDate, e.status}, ",") + "\n"
		}
	}
	if h.hasTeamFile {
		h.teamsCSV = "key,name,parent,display_order\n"
		for _, u := range h.hrTeams {
			h.teamsCSV += fmt.Sprintf("%s,%s,%s,%d\n", u.code, u.name, cell(u.parent), u.order)
		}
	}
}

// applyFiles applies the files twice: first with random failures, and then without. It returns false if the plan is refused.
func (h *history) applyFiles() bool {
	h.writeFiles()
	for _, fails := range []func(*Step) bool{func(*Step) bool { return h.drawOneIn(4) }, noStepFails} {
		result := h.plan()
		if len(result.Problems) > 0 {
			h.t.Logf("refused: %v", result.Problems)
			return false
		}
		// With laterPlan, Lines includes the changes that send no request, which it omits from a first plan.
		h.t.Logf("%s\n%s%s%s", h.tenant.Today, h.staffCSV, h.teamsCSV, strings.Join(result.Lines(laterPlan), "\n"))
		h.runSteps(result, fails)
		h.assertNothingIsLost()
	}
	h.assertEmptyPlan()
	for _, e := range h.people {
		e.hadRow = e.hadRow || e.hasRow
		h.assertAccountMatchesRow(e)
	}
	return true
}

func (h *history) assertNothingIsLost() {
	for i := range h.tenant.Members {
		u := &h.tenant.Members[i]
		if before, isKnown := h.firstNames[u.ID]; isKnown && before != u.Name.Value.FirstName.Value {
			h.Fatalf("the account of %s has passed to %s", before, u.Name.Value.FirstName.Value)
		}
		h.firstNames[u.ID] = u.Name.Value.FirstName.Value
	}
	for id, fingerprint := range h.unmanagedFingerprints {
		if u := h.accountByID(id); u.IsDeleted || Fingerprint(u) != fingerprint || !slices.Contains(h.tenant.Groups[0].Members, id) || !slices.Contains(h.tenant.Groups[0].Administrators, id) {
			h.Fatalf("an account without a row has been changed")
		}
	}
	if slices.ContainsFunc(h.teamsMadeInConsole, func(id ID) bool { return h.team(id) == nil }) {
		h.Fatalf("a team that no input has listed is gone")
	}
	for _, e := range h.people {
		u := h.accountOf(e)
		if u == nil {
			// A restored account is as it was, and a new one starts afresh.
			canReturn := slices.ContainsFunc(h.tenant.Members, func(u lineworks.User) bool { return string(u.Name.Value.FirstName.Value) == e.firstName })
			e.phoneSetInConsole, e.teamJoinedInConsole, e.isSuspendedByOthers = "", "", e.isSuspendedByOthers && canReturn
			continue
		}
		// The model, like a stored snapshot, holds only a digest of a private value such as a mobile number.
		if e.isSuspendedByOthers && !u.IsSuspended || e.phoneSetInConsole != "" && u.CellPhone.Value != digestPrivateValue(jsonfield.Text(e.phoneSetInConsole)) {
			h.Fatalf("a suspension or a number that others gave %s is gone", e.firstName)
		}
		if membership, exists := membershipInTeam(membershipsInDomain(u, testDomain), e.teamJoinedInConsole); e.teamJoinedInConsole != "" && !exists {
			h.Fatalf("a further post that the console gave %s is gone", e.firstName)
		} else if membership.Primary {
			e.teamJoinedInConsole = "" // As the only one left it has become the primary membership, which a row replaces.
		}
		if !u.IsPending && u.IsAwaiting {
			h.Fatalf("%s was at work, and has been made to wait", e.firstName)
		}
	}
}

func (h *history) assertAccountMatchesRow(e *employee) {
	u := h.accountOf(e)
	inGroup := u != nil && slices.Contains(h.tenant.Groups[0].Members, u.ID)
	switch {
	case !e.isCurrent():
		if u != nil && e.hadRow && (!u.IsSuspended || inGroup || slices.ContainsFunc(membershipsInDomain(u, testDomain), isManager)) {
			h.Fatalf("%s has left, and is still open, in the group or a manager", e.firstName)
		}
	case e.hireDate > h.tenant.Today:
		if u != nil && u.IsPending && !u.IsAwaiting {
			h.Fatalf("%s can log in before their first day", e.firstName)
		}
	case u == nil || u.IsAwaiting || u.IsSuspended && !e.isSuspendedByOthers:
		h.Fatalf("%s is locked out", e.firstName)
	default:
		// Without a team file no team moves, and the path in a row need only be a suffix of the team's full path.
		if path := h.teamPath(primaryMembership(membershipsInDomain(u, testDomain)).OrgUnitID); h.hasTeamFile || !strings.HasSuffix(path, "/"+e.team.path()) {
			h.assertEqual(path, "Company/"+e.team.path())
		}
		h.assertEqual(fmt.Sprint(u.Email.Value, " ", u.Name.Value.LastName.Value, " ", inGroup), fmt.Sprint(e.login, "@example.com ", e.lastName, " ", h.hasHeadPosition(u)))
		hasAlias := func(holder lineworks.User) bool {
			return (holder.IsDeleted || holder.ID == u.ID) && slices.Contains(holder.AliasEmails.Value, jsonfield.Text(e.alias+"@example.com"))
		}
		if e.alias != "" && !slices.ContainsFunc(h.tenant.Members, hasAlias) || e.status == "休職" != u.LeaveOfAbsence.Value.IsLeaveOfAbsence && !u.IsSuspended {
			h.Fatalf("%s lacks their alias, or their leave is wrong", e.firstName)
		}
	}
}

func (h *history) hasHeadPosition(u *lineworks.User) bool {
	return slices.ContainsFunc(membershipsInDomain(u, testDomain), func(membership lineworks.Membership) bool { return membership.PositionID.Value == "head" })
}

func TestAnyHistoryConvergesAndLosesNothing(t *testing.T) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "300"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			_ = f.Value.Set(value) // Set cannot fail, since both values are numbers.
		}
	}
	applied, refused := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		h := newHistory(t)
		for range rapid.IntRange(1, 10).Draw(t, "files") {
			if !h.applyFiles() {
				refused++
				return
			}
			applied++
			for range rapid.IntRange(1, 6).Draw(t, "events") {
				pick(h, []func(){h.changeAPerson, h.changeAPerson, h.changeAPerson, h.changeATeam, h.useTheConsole, h.passTime})()
			}
		}
	})
	// A planner that refused every file would lose nothing.
	if t.Logf("%d files applied, %d refused", applied, refused); refused*20 > applied {
		t.Error("too many files were refused")
	}
}
