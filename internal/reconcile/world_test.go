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

const testDomain = 1

// failer is a *testing.T or a *rapid.T.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// world is a model of a tenant, with a directory's memory and settings. It refuses what the server would.
type world struct {
	failer
	Settings
	tenant Snapshot
	memory *Memory
	// staff and teams are CSV. teams is empty for no team input.
	staff, teams string
	// renumbers makes a display order the place to insert at, as some servers do.
	renumbers bool
	lastID    int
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
		w.placeTeam(Team{ID: w.newID(name), Name: name, Parent: w.teamID(parent), Order: len(w.tenant.Teams) + 1})
	}
}

func (w *world) placeTeam(t Team) {
	w.tenant.Teams = slices.DeleteFunc(w.tenant.Teams, func(other Team) bool { return other.ID == t.ID })
	if !w.renumbers {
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

func (w *world) pathOf(id ID) string {
	t := w.team(id)
	if t == nil {
		return ""
	}
	return strings.TrimPrefix(w.pathOf(t.Parent)+"/"+t.Name, "/")
}

func (w *world) teamID(path string) ID {
	for _, t := range w.tenant.Teams {
		if w.pathOf(t.ID) == path {
			return t.ID
		}
	}
	return ""
}

func (w *world) paths() []string {
	var paths []string
	for _, t := range w.tenant.Teams {
		paths = append(paths, w.pathOf(t.ID))
	}
	slices.Sort(paths)
	return paths
}

// showAll makes every property present, as in a full reply.
func showAll(u lineworks.User) lineworks.User {
	u = Edit{Posts: []PostEdit{{}}}.Apply(u, KeepPlaceholders)
	for _, column := range append(slices.Clone(roster.Fields), ColumnStatus, customPrefix) {
		MarkEmpty(&u, column)
	}
	u.ActivationDate.Present = true
	return Condense(u)
}

// addAccount makes an account that is in use. name is "Last First", and the first of the teams' paths is primary.
func (w *world) addAccount(login, name string, teams ...string) *lineworks.User {
	last, first, _ := strings.Cut(name, " ")
	edit := Edit{Texts: map[string]jsonfield.Text{fieldEmail: jsonfield.Text(login + "@example.com"), fieldLastName: jsonfield.Text(last), fieldFirstName: jsonfield.Text(first)}}
	for _, path := range teams {
		edit.Posts = append(edit.Posts, PostEdit{Team: w.teamID(path), Add: true})
	}
	w.tenant.Members = append(w.tenant.Members, showAll(edit.Apply(lineworks.User{ID: w.newID(login), DomainID: jsonfield.Set(new(int32(testDomain)))}, KeepPlaceholders)))
	return &w.tenant.Members[len(w.tenant.Members)-1]
}

func (w *world) byID(id ID) *lineworks.User {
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

// console edits an account as an administrator would.
func (w *world) console(u *lineworks.User, edit Edit) {
	r := NewRecorder(&w.tenant)
	r.PutMember(edit.Apply(*u, KeepPlaceholders))
	copy(w.tenant.Members, r.Members)
}

func (w *world) set(login, field, value string) {
	w.console(w.account(login), Edit{Texts: map[string]jsonfield.Text{field: jsonfield.Text(value)}})
}

func (w *world) wait(days int) {
	w.tenant.Today = addDays(w.tenant.Today, days)
	w.updateWaits()
}

func (w *world) updateWaits() {
	for i := range w.tenant.Members {
		w.tenant.Members[i].IsAwaiting = dayOf(w.tenant.Members[i].ActivationDate.Value) > w.tenant.Today
	}
}

func (w *world) erase(id ID) {
	w.tenant.Members = slices.DeleteFunc(w.tenant.Members, func(u lineworks.User) bool { return u.ID == id })
}

func (w *world) input() Input {
	w.Helper()
	now, _ := time.ParseInLocation(time.DateOnly, max(w.AsOf, w.tenant.Today), roster.Zone)
	staff, err := roster.ReadUsers("staff.csv", []byte(w.staff), roster.Options{KeepUnsplitNames: true, Now: now, EmailDomain: "example.com"})
	if err != nil {
		w.Fatalf("%v\n%s", err, w.staff)
	}
	in := Input{Staff: StaffOfFile("staff.csv", staff), Settings: w.Settings}
	if w.teams != "" {
		teams, err := roster.ReadTeams("teams.csv", []byte(w.teams), roster.Options{})
		if err != nil {
			w.Fatalf("%v\n%s", err, w.teams)
		}
		in.Teams = &Teams{"teams.csv", teams}
	}
	return in
}

func (w *world) plan() Result {
	w.Helper()
	w.memory.Observe(&w.tenant)
	before := w.dump()
	result := Plan(w.input(), &w.tenant, w.memory)
	if w.dump() != before {
		w.Fatalf("planning has changed the snapshot or the memory")
	}
	return result
}

func (w *world) dump() string {
	text, err := json.Marshal(struct {
		Snapshot
		Memory *Memory
	}{w.tenant, w.memory})
	if err != nil {
		w.Fatalf("%v", err)
	}
	return string(text)
}

// run carries out a plan's steps, but for those that fail and those that need them.
func (w *world) run(result Result, fails func(*Step) bool) {
	w.Helper()
	created, hasSucceeded := map[ID]ID{}, map[*Step]bool{}
	outcome := Outcome{Today: w.tenant.Today, Resolve: func(id ID) ID {
		if IsPlaceholder(id) {
			return created[id]
		}
		return id
	}}
	for _, step := range InOrder(result.Steps) {
		if slices.ContainsFunc(step.Needs, func(needed *Step) bool { return needed.Phase > step.Phase }) {
			w.Fatalf("%s needs a step of a later phase", step.Label)
		}
		if slices.ContainsFunc(step.Needs, func(needed *Step) bool { return !hasSucceeded[needed] }) || step.Action != nil && fails(step) {
			continue
		}
		if _, isEdit := step.Action.(EditMember); IsPlaceholder(step.subject) && created[step.subject] == "" && step.Action != nil && !isEdit {
			created[step.subject] = w.newID(step.Label)
		}
		if refusal := w.send(step.Action, outcome.Resolve); refusal != "" {
			w.Fatalf("the server would refuse %T of %s: %s\n%s", step.Action, step.Label, refusal, strings.Join(result.Lines(false), "\n"))
		}
		step.Remember(w.memory, outcome)
		hasSucceeded[step] = true
	}
	// The memory must survive being stored.
	w.memory.Serial++
	stored, _ := json.Marshal(w.memory)
	if w.memory = NewMemory(); json.Unmarshal(stored, w.memory) != nil || strings.Contains(string(stored), `"`+placeholderPrefix) {
		w.Fatalf("the memory cannot be stored: %s", stored)
	}
}

// send makes a write, and returns why the server would refuse it, or "".
func (w *world) send(action Action, resolve func(ID) ID) string {
	switch a := action.(type) {
	case SetSuspended:
		if u := w.byID(a.ID); a.IsSuspended && (!u.IsWorking() || u.IsAdministrator) || u.IsDeleted {
			return "they cannot be suspended or reopened"
		}
	case EditMember:
		if w.byID(a.ID).IsDeleted {
			return "they are deleted"
		}
	case DeleteMember:
		if u := w.byID(a.ID); u.IsWorking() {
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
		*w.byID(resolve(a.ID)) = showAll(*w.byID(resolve(a.ID)))
	case CreateTeam:
		if (a.Team.Parent == "") != (resolve(a.Team.Parent) == "") {
			return "its parent does not exist"
		}
		w.placeTeam(*w.team(resolve(a.Team.ID)))
	case MoveTeam:
		w.placeTeam(*w.team(a.ID))
	}
	w.updateWaits()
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
		if !u.IsDeleted && slices.ContainsFunc(postsIn(u, testDomain), func(post lineworks.Membership) bool { return w.team(post.OrgUnitID) == nil }) {
			return string(u.Email.Value) + " is in a team that does not exist"
		}
		if slices.ContainsFunc(u.Relations.Value, func(r lineworks.Relation) bool { return r.UserID == "" }) {
			return string(u.Email.Value) + " has a manager who does not exist"
		}
	}
	return ""
}

func never(*Step) bool { return false }

// apply requires the plan to have these lines, leaving out those of the first day's matches, and the next plan to be empty.
func (w *world) apply(lines ...string) Result {
	w.Helper()
	result := w.plan()
	if len(result.Problems) > 0 {
		w.Fatalf("the plan fails: %v", result.Problems)
	}
	if diff := cmp.Diff(lines, result.Lines(w.memory.Serial == 0)); diff != "" {
		w.Fatalf("lines (-want +got):\n%s", diff)
	}
	w.run(result, never)
	w.requireEmptyPlan()
	return result
}

func (w *world) requireEmptyPlan() {
	w.Helper()
	if again := w.plan(); len(again.Steps)+len(again.Problems) > 0 {
		w.Fatalf("the next plan is not empty: %q %v", again.Lines(false), again.Problems)
	}
}

// refuses requires the plan to fail with each of these phrases.
func (w *world) refuses(phrases ...string) {
	w.Helper()
	w.requirePhrases(fmt.Sprint(w.plan().Problems), phrases)
}

// warns requires the next plan's warnings to have each of these phrases.
func (w *world) warns(phrases ...string) {
	w.Helper()
	w.requirePhrases(fmt.Sprint(w.plan().Warnings), phrases)
}

func (w *world) requirePhrases(text string, phrases []string) {
	w.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			w.Fatalf("%q is not in %s", phrase, text)
		}
	}
}

func (w *world) equal(got, want string) {
	w.Helper()
	if got != want {
		w.Fatalf("got %s, want %s", got, want)
	}
}
