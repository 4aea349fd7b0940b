package reconcile

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

const testDomain, otherDomain = 1, 2

// The argument of Result.Lines, which for a first plan omits the changes that send nothing, such as matching a row to an account.
const firstPlan, laterPlan = true, false

// failer is a *testing.T or a *rapid.T.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// world is a model of a tenant, with a lineworks_directory's settings and its memory, which it keeps between applies. It refuses what the server would.
// The tenant's Labels are its positions, levels and user types. A Recorder applies writes to a copy of the tenant.
type world struct {
	failer
	Settings
	tenant Snapshot
	memory *Memory
	// teamsCSV is empty for no team input.
	staffCSV, teamsCSV string
	// insertsAtDisplayOrder makes a display order the place to insert at, as some servers do.
	insertsAtDisplayOrder bool
	lastID                int
}

func newWorld(t failer) *world {
	return &world{failer: t, Settings: DefaultSettings(), memory: NewMemory(), tenant: Snapshot{Domain: testDomain, Today: "2030-01-15", Labels: map[Subject][]Label{
		SubjectPosition: {{ID: "head", Name: "Head"}, {ID: "deputy", Name: "Deputy"}}, SubjectLevel: {{ID: "senior", Name: "Senior"}}, SubjectUserType: {},
	}}}
}

func (w *world) newID(name string) ID {
	w.lastID++
	return ID(fmt.Sprint(strings.ReplaceAll(name, " ", "_"), "#", w.lastID))
}

// addTeams makes teams by their whole path, parents first.
func (w *world) addTeams(paths ...string) {
	for _, path := range paths {
		parent, name := "", path
		if i := strings.LastIndex(path, "/"); i >= 0 {
			parent, name = path[:i], path[i+1:]
		}
		w.putTeam(Team{ID: w.newID(name), Name: name, Parent: w.teamID(parent), Order: len(w.tenant.Teams) + 1})
	}
}

func (w *world) putTeam(t Team) {
	w.tenant.Teams = slices.DeleteFunc(w.tenant.Teams, func(other Team) bool { return other.ID == t.ID })
	if !w.insertsAtDisplayOrder {
		w.tenant.Teams = append(w.tenant.Teams, t)
		return
	}
	siblings := w.children(t.Parent)
	siblings = slices.Insert(siblings, min(t.Order-1, len(siblings)), t)
	w.tenant.Teams = slices.DeleteFunc(w.tenant.Teams, func(other Team) bool { return other.Parent == t.Parent })
	for i, sibling := range siblings {
		sibling.Order = i + 1
		w.tenant.Teams = append(w.tenant.Teams, sibling)
	}
}

func (w *world) children(parent ID) []Team {
	children := slices.DeleteFunc(slices.Clone(w.tenant.Teams), func(t Team) bool { return t.Parent != parent })
	slices.SortStableFunc(children, func(a, b Team) int { return a.Order - b.Order })
	return children
}

func (w *world) team(id ID) *Team {
	if i := slices.IndexFunc(w.tenant.Teams, func(t Team) bool { return t.ID == id }); i >= 0 {
		return &w.tenant.Teams[i]
	}
	return nil
}

func (w *world) teamPath(id ID) string {
	t := w.team(id)
	if t == nil {
		return ""
	}
	return strings.TrimPrefix(w.teamPath(t.Parent)+"/"+t.Name, "/")
}

func (w *world) teamID(path string) ID {
	for _, t := range w.tenant.Teams {
		if w.teamPath(t.ID) == path {
			return t.ID
		}
	}
	return ""
}

func (w *world) teamPaths() []string {
	var paths []string
	for _, t := range w.tenant.Teams {
		paths = append(paths, w.teamPath(t.ID))
	}
	slices.Sort(paths)
	return paths
}

// withAllPropertiesPresent returns the member as a full reply has them, condensed to what a plan needs.
func withAllPropertiesPresent(u lineworks.User) lineworks.User {
	// An empty membership edit makes the organizations present. KeepPlaceholderIDs is an ID resolver that leaves every ID as it is.
	u = Edit{Memberships: []MembershipEdit{{}}}.Apply(u, KeepPlaceholderIDs)
	for _, column := range append(slices.Clone(roster.Fields), ColumnStatus, customPrefix) {
		MarkColumnEmpty(&u, column)
	}
	u.ActivationDate.Present = true
	return MemberForSnapshot(u)
}

// addAccount makes an account that is in use (not pending, awaiting or suspended). name is "Last First", and the first of the teams' paths is primary.
func (w *world) addAccount(login, name string, teams ...string) *lineworks.User {
	last, first, _ := strings.Cut(name, " ")
	edit := Edit{Texts: map[string]jsonfield.Text{fieldEmail: jsonfield.Text(login + "@example.com"), fieldLastName: jsonfield.Text(last), fieldFirstName: jsonfield.Text(first)}}
	for _, path := range teams {
		edit.Memberships = append(edit.Memberships, MembershipEdit{Team: w.teamID(path), Add: true})
	}
	w.tenant.Members = append(w.tenant.Members, withAllPropertiesPresent(edit.Apply(lineworks.User{ID: w.newID(login), DomainID: jsonfield.Set(new(int32(testDomain)))}, KeepPlaceholderIDs)))
	return &w.tenant.Members[len(w.tenant.Members)-1]
}

func (w *world) accountByID(id ID) *lineworks.User {
	if i := slices.IndexFunc(w.tenant.Members, func(u lineworks.User) bool { return u.ID == id }); i >= 0 {
		return &w.tenant.Members[i]
	}
	return nil
}

func (w *world) account(login string) *lineworks.User {
	w.Helper()
	i := slices.IndexFunc(w.tenant.Members, func(u lineworks.User) bool { return string(u.Email.Value) == login+"@example.com" })
	if i < 0 {
		w.Fatalf("there is no account %s", login)
	}
	return &w.tenant.Members[i]
}

func (w *world) editInConsole(u *lineworks.User, edit Edit) {
	r := NewRecorder(&w.tenant)
	r.PutMember(edit.Apply(*u, KeepPlaceholderIDs))
	copy(w.tenant.Members, r.Members)
}

func (w *world) setInConsole(login, field, value string) {
	w.editInConsole(w.account(login), Edit{Texts: map[string]jsonfield.Text{field: jsonfield.Text(value)}})
}

func (w *world) advanceDays(days int) {
	w.tenant.Today = addDays(w.tenant.Today, days)
	w.updateAwaitingActivation()
}

func (w *world) updateAwaitingActivation() {
	for i := range w.tenant.Members {
		w.tenant.Members[i].IsAwaiting = dayOfInstant(w.tenant.Members[i].ActivationDate.Value) > w.tenant.Today
	}
}

func (w *world) eraseAccount(id ID) {
	w.tenant.Members = slices.DeleteFunc(w.tenant.Members, func(u lineworks.User) bool { return u.ID == id })
}

func (w *world) input() Input {
	w.Helper()
	now, _ := time.ParseInLocation(time.DateOnly, max(w.AsOf, w.tenant.Today), roster.JapanTimeZone)
	staff, err := roster.ReadUsers("staff.csv", []byte(w.staffCSV), roster.Options{KeepUnsplitNames: true, Now: now, EmailDomain: "example.com"})
	if err != nil {
		w.Fatalf("%v\n%s", err, w.staffCSV)
	}
	in := Input{Staff: StaffOfFile("staff.csv", staff), Settings: w.Settings}
	if w.teamsCSV != "" {
		teams, err := roster.ReadTeams("teams.csv", []byte(w.teamsCSV), roster.Options{})
		if err != nil {
			w.Fatalf("%v\n%s", err, w.teamsCSV)
		}
		in.TeamInput = &TeamInput{"teams.csv", teams}
	}
	return in
}

func (w *world) plan() Result {
	w.Helper()
	w.memory.Observe(&w.tenant) // A refresh updates the memory from the tenant before each plan.
	before := w.tenantAndMemoryJSON()
	result := Plan(w.input(), &w.tenant, w.memory)
	if w.tenantAndMemoryJSON() != before {
		w.Fatalf("planning has changed the snapshot or the memory")
	}
	return result
}

func (w *world) tenantAndMemoryJSON() string {
	text, err := json.Marshal(struct {
		Snapshot
		Memory *Memory
	}{w.tenant, w.memory})
	if err != nil {
		w.Fatalf("%v", err)
	}
	return string(text)
}

// runSteps carries out a plan's steps, except those that fail and those that need them.
func (w *world) runSteps(result Result, fails func(*Step) bool) {
	w.Helper()
	created, hasSucceeded := map[ID]ID{}, map[*Step]bool{}
	outcome := Outcome{Today: w.tenant.Today, Resolve: func(id ID) ID {
		if IsPlaceholder(id) {
			return created[id]
		}
		return id
	}}
	for _, step := range InExecutionOrder(result.Steps) {
		if slices.ContainsFunc(step.Needs, func(needed *Step) bool { return needed.Phase > step.Phase }) {
			w.Fatalf("%s needs a step of a later phase", step.DisplayName)
		}
		if slices.ContainsFunc(step.Needs, func(needed *Step) bool { return !hasSucceeded[needed] }) || step.Action != nil && fails(step) {
			continue
		}
		if _, isEdit := step.Action.(EditMember); IsPlaceholder(step.subjectID) && created[step.subjectID] == "" && step.Action != nil && !isEdit {
			created[step.subjectID] = w.newID(step.DisplayName)
		}
		if refusal := w.send(step.Action, outcome.Resolve); refusal != "" {
			w.Fatalf("the server would refuse %T of %s: %s\n%s", step.Action, step.DisplayName, refusal, strings.Join(result.Lines(laterPlan), "\n"))
		}
		step.RememberSuccess(w.memory, outcome)
		hasSucceeded[step] = true
	}
	// The memory must survive being stored.
	w.memory.ApplyCount++
	stored, _ := json.Marshal(w.memory)
	if w.memory = NewMemory(); json.Unmarshal(stored, w.memory) != nil || strings.Contains(string(stored), `"`+placeholderPrefix) {
		w.Fatalf("the memory cannot be stored: %s", stored)
	}
}

// send makes a write, and returns why the server would refuse it, or "".
func (w *world) send(action Action, resolve func(ID) ID) string {
	switch a := action.(type) {
	case SetSuspended:
		if u := w.accountByID(a.ID); a.IsSuspended && (!u.IsInUse() || u.IsAdministrator) || u.IsDeleted {
			return "they cannot be suspended or reopened"
		}
	case EditMember:
		if w.accountByID(a.ID).IsDeleted {
			return "they are deleted"
		}
	case DeleteMember:
		if u := w.accountByID(a.ID); u.IsInUse() {
			return "they are at work"
		}
	case DeleteTeam:
		if len(w.children(a.ID)) > 0 {
			return "it has sub-teams"
		}
	case MoveTeam:
		for above := w.team(resolve(a.Parent)); above != nil; above = w.team(above.Parent) {
			if above.ID == a.ID {
				return "it would be below itself"
			}
		}
	}
	r := NewRecorder(&w.tenant)
	r.Record(action, resolve)
	w.tenant = r.Snapshot
	switch a := action.(type) {
	case CreateMember:
		*w.accountByID(resolve(a.ID)) = withAllPropertiesPresent(*w.accountByID(resolve(a.ID)))
	case CreateTeam:
		if (a.Team.Parent == "") != (resolve(a.Team.Parent) == "") {
			return "its parent does not exist"
		}
		w.putTeam(*w.team(resolve(a.Team.ID)))
	case MoveTeam:
		w.putTeam(*w.team(a.ID))
	}
	w.updateAwaitingActivation()
	return w.inconsistency()
}

// inconsistency returns what the tenant holds that no server could, or "".
func (w *world) inconsistency() string {
	isTaken := map[jsonfield.Text]bool{}
	for i := range w.tenant.Members {
		u := &w.tenant.Members[i]
		for _, address := range append([]jsonfield.Text{u.Email.Value}, u.AliasEmails.Value...) {
			if isTaken[address] {
				return "two accounts have " + string(address)
			}
			isTaken[address] = true
		}
		if !u.IsDeleted && slices.ContainsFunc(membershipsInDomain(u, testDomain), func(membership lineworks.Membership) bool { return w.team(membership.OrgUnitID) == nil }) {
			return string(u.Email.Value) + " is in a team that does not exist"
		}
		if slices.ContainsFunc(u.Relations.Value, func(r lineworks.Relation) bool { return r.UserID == "" }) {
			return string(u.Email.Value) + " has a manager who does not exist"
		}
	}
	return ""
}

func noStepFails(*Step) bool { return false }

// mustApply requires the plan to have these lines, applies it, and requires the next plan to be empty. A first plan omits the lines that send nothing.
func (w *world) mustApply(lines ...string) Result {
	w.Helper()
	result := w.plan()
	if len(result.Problems) > 0 {
		w.Fatalf("the plan fails: %v", result.Problems)
	}
	if diff := cmp.Diff(lines, result.Lines(w.memory.ApplyCount == 0)); diff != "" {
		w.Fatalf("lines (-want +got):\n%s", diff)
	}
	w.runSteps(result, noStepFails)
	w.assertEmptyPlan()
	return result
}

func (w *world) assertEmptyPlan() {
	w.Helper()
	if again := w.plan(); len(again.Steps)+len(again.Problems) > 0 {
		w.Fatalf("the next plan is not empty: %q %v", again.Lines(laterPlan), again.Problems)
	}
}

func (w *world) assertPlanFails(phrases ...string) {
	w.Helper()
	w.assertContainsAll(fmt.Sprint(w.plan().Problems), phrases)
}

func (w *world) assertPlanWarns(phrases ...string) {
	w.Helper()
	w.assertContainsAll(fmt.Sprint(w.plan().Warnings), phrases)
}

func (w *world) assertContainsAll(text string, phrases []string) {
	w.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			w.Fatalf("%q is not in %s", phrase, text)
		}
	}
}

func (w *world) assertEqual(got, want string) {
	w.Helper()
	if got != want {
		w.Fatalf("got %s, want %s", got, want)
	}
}
