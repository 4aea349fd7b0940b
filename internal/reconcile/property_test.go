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
	first, last, number, login string
	team, further              *unit
	position, phone, alias     string
	hired, status              string
	manager                    *employee
	hasRow                     bool
	// hadRow is true once an apply has seen their row.
	hadRow bool
	// These are what others have done to their account, and the directory must spare.
	isSuspendedByOthers bool
	typedPhone          string
	addedPost           ID
}

func (e *employee) isCurrent() bool { return e.hasRow && e.status != "退職" }

// unit is a team in HR's eyes.
type unit struct {
	code, name string
	parent     *unit
	order      int
}

func (u *unit) path() string {
	if u.parent == nil {
		return u.name
	}
	return u.parent.path() + "/" + u.name
}

func (u *unit) isWithin(other *unit) bool {
	return u != nil && (u == other || u.parent.isWithin(other))
}

// history draws a company and what happens to it.
type history struct {
	*world
	t            *rapid.T
	people       []*employee
	units        []*unit
	hasTeamFile  bool
	serial       int
	strangers    map[ID]string
	firstNames   map[ID]jsonfield.Text
	consoleTeams []ID
}

func pick[T any](h *history, from []T) T { return rapid.SampledFrom(from).Draw(h.t, "pick") }

func (h *history) chance(oneIn int) bool {
	return rapid.IntRange(1, oneIn).Draw(h.t, "chance") == oneIn
}

func (h *history) next(prefix string) string {
	h.serial++
	return fmt.Sprint(prefix, h.serial)
}

// letters makes a name of a number, since the reader refuses digits in one.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' {
			return 'a' + r - '0'
		}
		return r
	}, text)
}

func newHistory(t *rapid.T) *history {
	h := &history{world: newWorld(t), t: t, strangers: map[ID]string{}, firstNames: map[ID]jsonfield.Text{}}
	h.hasTeamFile, h.renumbers = h.chance(2), h.chance(2)
	h.MaxMassChanges, h.ManagerPositions, h.DeleteLeaversAfterDays = -1, []string{"Head"}, pick(h, []int{0, 1, 30})
	h.addTeams("Company", "Company/Club")
	h.consoleTeams = []ID{h.teamID("Company"), h.teamID("Company/Club")}
	for range rapid.IntRange(1, 5).Draw(t, "teams") {
		h.addTeams("Company/" + h.addUnit().path())
	}
	for range rapid.IntRange(2, 7).Draw(t, "people") {
		e := h.hire()
		e.hired, e.hadRow = "2020-04-01", false
		h.addAccount(e.login, e.last+" "+e.first, "Company/"+pick(h, h.units).path())
	}
	stranger := h.addAccount("room", "Meeting Room", "Company/Club")
	h.strangers[stranger.ID] = Fingerprint(stranger)
	h.Groups = map[string]GroupRule{"heads": {Name: "Heads", Administrators: []string{h.people[0].number}, Where: map[string][]string{fieldPosition: {"Head"}}}}
	h.tenant.Groups = []Group{{ID: "group", Name: "Heads", HasLists: true, Members: []ID{stranger.ID}, Administrators: []ID{stranger.ID}}}
	return h
}

func (h *history) addUnit() *unit {
	u := &unit{code: h.next("T"), name: h.next("Team"), parent: pick(h, append([]*unit{nil}, h.units...)), order: len(h.units) + 1}
	h.units = append(h.units, u)
	return u
}

func (h *history) hire() *employee {
	e := &employee{first: letters(h.next("First")), last: "Ito", number: h.next("E"), login: h.next("login"), team: pick(h, h.units), status: "在籍", hasRow: true}
	e.hired = addDays(h.tenant.Today, pick(h, []int{0, 10}))
	h.people = append(h.people, e)
	return e
}

// accountOf returns a person's living account, or nil.
func (h *history) accountOf(e *employee) *lineworks.User {
	var found *lineworks.User
	for i := range h.tenant.Members {
		if u := &h.tenant.Members[i]; string(u.Name.Value.FirstName.Value) == e.first && !u.IsDeleted {
			if found != nil {
				h.Fatalf("%s has two accounts", e.first)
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
			e.hasRow, e.status, e.hired = true, "在籍", addDays(h.tenant.Today, pick(h, []int{-1, 0, 5}))
		},
		func() {
			// Without the memory or a number on the account, a new login is a new person.
			if u := h.accountOf(e); u != nil && u.EmployeeNumber.Value == jsonfield.Text(e.number) {
				e.last, e.login = letters(h.next("Last")), h.next("login")
			}
		},
		func() {
			if u := h.accountOf(e); u != nil && string(u.Email.Value) == e.login+"@example.com" && e != h.people[0] {
				e.number = h.next("E")
			}
		},
		func() { e.team = pick(h, h.units) },
		func() { e.further = pick(h, append([]*unit{nil}, h.units...)) },
		func() { e.position = pick(h, []string{"", "Head", "Deputy"}) },
		func() { e.phone = pick(h, []string{"", "090-0000-0001", "090-0000-0002"}) },
		func() { e.alias = h.next("alias") },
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
	u, other := pick(h, h.units), pick(h, h.units)
	pick(h, []func(){
		func() { h.addUnit() },
		func() { u.order, other.order = other.order, u.order },
		func() { u.name = h.next("Team") },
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
			h.units = slices.DeleteFunc(h.units, func(candidate *unit) bool { return candidate.isWithin(u) })
			for _, e := range h.people {
				if e.team.isWithin(u) {
					e.team = other
				}
				if e.further.isWithin(u) {
					e.further = nil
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
		func() { u.IsPending = u.IsPending && u.IsAwaiting },
		func() { h.console(u, Edit{Texts: map[string]jsonfield.Text{fieldLastName: "Typo"}}) },
		func() {
			if e.phone == "" && !h.memory.Members[u.ID].Given.Has("cell_phone") {
				e.typedPhone = "080-0000-0009"
				h.console(u, Edit{Texts: map[string]jsonfield.Text{"cell_phone": jsonfield.Text(e.typedPhone)}})
			}
		},
		func() {
			if len(postsIn(u, testDomain)) > 0 {
				e.addedPost = h.teamID("Company/Club")
				h.console(u, Edit{Posts: []PostEdit{{Team: e.addedPost, Add: true}}})
			}
		},
		func() {
			if u.IsWorking() && !h.memory.Members[u.ID].IsSuspended {
				u.IsSuspended, e.isSuspendedByOthers = true, true
			}
		},
		func() { u.IsSuspended, e.isSuspendedByOthers = false, false },
	})()
}

func (h *history) passTime() {
	days := pick(h, []int{1, 6, 40})
	h.wait(days)
	if days > restoreDays {
		h.tenant.Members = slices.DeleteFunc(h.tenant.Members, func(u lineworks.User) bool { return u.IsDeleted })
		h.checkNothingIsLost()
	}
}

func (h *history) writeFiles() {
	cell := func(u *unit) string {
		if u != nil && h.hasTeamFile {
			return u.code
		} else if u != nil {
			return u.path()
		}
		return ""
	}
	h.staff = "employee_number,last_name,first_name,email,private_email,org_units,position,兼務部署,cell_phone,alias_emails,manager,hired_date,status\n"
	for _, e := range h.people {
		manager := ""
		if e.manager != nil && e.manager.hasRow {
			manager = e.manager.number
		}
		if e.further == e.team {
			e.further = nil
		}
		if e.phone != "" {
			e.typedPhone = ""
		}
		if e.hasRow {
			h.staff += strings.Join([]string{e.number, e.last, e.first, e.login, "p@example.net", cell(e.team), e.position, cell(e.further), e.phone, e.alias, manager, e.hired, e.status}, ",") + "\n"
		}
	}
	if h.hasTeamFile {
		h.teams = "key,name,parent,display_order\n"
		for _, u := range h.units {
			h.teams += fmt.Sprintf("%s,%s,%s,%d\n", u.code, u.name, cell(u.parent), u.order)
		}
	}
}

// round applies the files, first with failures. It returns false if the plan is refused.
func (h *history) round() bool {
	h.writeFiles()
	for _, fails := range []func(*Step) bool{func(*Step) bool { return h.chance(4) }, never} {
		result := h.plan()
		if len(result.Problems) > 0 {
			h.t.Logf("refused: %v", result.Problems)
			return false
		}
		h.t.Logf("%s\n%s%s%s", h.tenant.Today, h.staff, h.teams, strings.Join(result.Lines(false), "\n"))
		h.run(result, fails)
		h.checkNothingIsLost()
	}
	h.requireEmptyPlan()
	for _, e := range h.people {
		e.hadRow = e.hadRow || e.hasRow
		h.checkAccount(e)
	}
	return true
}

func (h *history) checkNothingIsLost() {
	for i := range h.tenant.Members {
		u := &h.tenant.Members[i]
		if before, isKnown := h.firstNames[u.ID]; isKnown && before != u.Name.Value.FirstName.Value {
			h.Fatalf("the account of %s has passed to %s", before, u.Name.Value.FirstName.Value)
		}
		h.firstNames[u.ID] = u.Name.Value.FirstName.Value
	}
	for id, fingerprint := range h.strangers {
		if u := h.byID(id); u.IsDeleted || Fingerprint(u) != fingerprint || !slices.Contains(h.tenant.Groups[0].Members, id) || !slices.Contains(h.tenant.Groups[0].Administrators, id) {
			h.Fatalf("an account without a row has been changed")
		}
	}
	if slices.ContainsFunc(h.consoleTeams, func(id ID) bool { return h.team(id) == nil }) {
		h.Fatalf("a team that no input has listed is gone")
	}
	for _, e := range h.people {
		u := h.accountOf(e)
		if u == nil {
			// A restored account is as it was, and a new one starts afresh.
			canReturn := slices.ContainsFunc(h.tenant.Members, func(u lineworks.User) bool { return string(u.Name.Value.FirstName.Value) == e.first })
			e.typedPhone, e.addedPost, e.isSuspendedByOthers = "", "", e.isSuspendedByOthers && canReturn
			continue
		}
		if e.isSuspendedByOthers && !u.IsSuspended || e.typedPhone != "" && u.CellPhone.Value != conceal(jsonfield.Text(e.typedPhone)) {
			h.Fatalf("a suspension or a number that others gave %s is gone", e.first)
		}
		if post, isHeld := postIn(postsIn(u, testDomain), e.addedPost); e.addedPost != "" && !isHeld {
			h.Fatalf("a further post that the console gave %s is gone", e.first)
		} else if post.Primary {
			e.addedPost = "" // As the only one left it has become the primary post, which a row replaces.
		}
		if !u.IsPending && u.IsAwaiting {
			h.Fatalf("%s was at work, and has been made to wait", e.first)
		}
	}
}

func (h *history) checkAccount(e *employee) {
	u := h.accountOf(e)
	inGroup := u != nil && slices.Contains(h.tenant.Groups[0].Members, u.ID)
	switch {
	case !e.isCurrent():
		if u != nil && e.hadRow && (!u.IsSuspended || inGroup || slices.ContainsFunc(postsIn(u, testDomain), isManager)) {
			h.Fatalf("%s has left, and is still open, in the group or a manager", e.first)
		}
	case e.hired > h.tenant.Today:
		if u != nil && u.IsPending && !u.IsAwaiting {
			h.Fatalf("%s can log in before their first day", e.first)
		}
	case u == nil || u.IsAwaiting || u.IsSuspended && !e.isSuspendedByOthers:
		h.Fatalf("%s is locked out", e.first)
	default:
		// Without a team file no team moves, and a path need only be the end of the team's.
		if path := h.pathOf(primaryPost(postsIn(u, testDomain)).OrgUnitID); h.hasTeamFile || !strings.HasSuffix(path, "/"+e.team.path()) {
			h.equal(path, "Company/"+e.team.path())
		}
		h.equal(fmt.Sprint(u.Email.Value, " ", u.Name.Value.LastName.Value, " ", inGroup), fmt.Sprint(e.login, "@example.com ", e.last, " ", h.holdsHead(u)))
		hasAlias := func(holder lineworks.User) bool {
			return (holder.IsDeleted || holder.ID == u.ID) && slices.Contains(holder.AliasEmails.Value, jsonfield.Text(e.alias+"@example.com"))
		}
		if e.alias != "" && !slices.ContainsFunc(h.tenant.Members, hasAlias) || e.status == "休職" != u.LeaveOfAbsence.Value.IsLeaveOfAbsence && !u.IsSuspended {
			h.Fatalf("%s lacks their alias, or their leave is wrong", e.first)
		}
	}
}

func (h *history) holdsHead(u *lineworks.User) bool {
	return slices.ContainsFunc(postsIn(u, testDomain), func(post lineworks.Membership) bool { return post.PositionID.Value == "head" })
}

func TestAnyHistoryConvergesAndLosesNothing(t *testing.T) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "300"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			_ = f.Value.Set(value) // It is a number.
		}
	}
	applied, refused := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		h := newHistory(t)
		for range rapid.IntRange(1, 10).Draw(t, "files") {
			if !h.round() {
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
