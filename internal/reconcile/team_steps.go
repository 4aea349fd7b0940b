package reconcile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"terraform-provider-lineworks/internal/lineworks"
)

// A team's Name, Parent and Order are as read. Its name, parent and order() are as planned, and order() is zero if the input gives none.
// The memory is what applies record in private state. A listed team is one in the team input.

// planTeams plans the tree of teams, apart from deletions, which wait until it is known who stays in each.
func (p *planner) planTeams() {
	p.teams = newTree(p.snapshot.Teams)
	renames := p.planRenames()
	// p.Teams is the team input, and p.teams the tree being planned. Named teams are those in the cells of the staff input.
	if p.Teams != nil {
		p.planListedTeams()
	}
	p.planNamedTeams()

	children := map[*team][]*team{}
	for _, t := range p.teams.all {
		children[t.parent] = append(children[t.parent], t)
	}
	p.addTeamSteps(nil, nil, children)
	p.rememberRenames(renames)
	p.rememberTeams()
}

func (p *planner) aboutTeam(t *team, c Change) Change {
	c.Subject, c.Key, c.Name = SubjectTeam, t.code, p.teams.nameAfter(t)
	return c
}

func (p *planner) addTeamStep(t *team, action Action, c Change) *Step {
	return p.add(&Step{Action: action, Phase: PhaseMain, Label: "team " + p.teams.nameAfter(t), Place: t.place, subject: t.ID, Changes: []Change{p.aboutTeam(t, c)}})
}

// addTeamSteps goes down the planned tree, so that no move forms a loop. above is the last step that moves parent or a team above it, or nil.
func (p *planner) addTeamSteps(parent *team, above *Step, children map[*team][]*team) {
	siblings := children[parent]
	// A server may take an order as the place to insert at, so the first must go first.
	slices.SortStableFunc(siblings, func(a, b *team) int {
		return cmp.Or(cmp.Compare(boolToInt(a.order() == 0), boolToInt(b.order() == 0)), cmp.Compare(a.order(), b.order()))
	})
	reordered, last := p.toReorder(siblings), 0
	for _, t := range siblings {
		if last = max(last, t.order()); !t.isArriving() {
			last = max(last, t.Order)
		}
	}
	for _, t := range siblings {
		order := t.order()
		// A team that is new under this parent and has no order goes last.
		if order == 0 && t.isArriving() {
			last++
			order = last
		}
		switch {
		case t.isNew:
			p.addTeamCreation(t, order)
		case t.changesParent():
			t.move = p.addTeamStep(t, MoveTeam{t.ID, parent.id(), order}, Change{Kind: Moved, From: p.teams.nameBefore(t.Parent), To: p.teams.nameAfter(parent)})
			if t.move.need(above); parent != nil && parent.IsHidden && !t.IsHidden {
				p.fail(t.place, "the team %s is visible, and cannot move under the hidden team %s. Hide the one or show the other in the Admin console", p.teams.nameAfter(t), p.teams.nameAfter(parent))
			}
		case reordered[t]:
			t.move = p.addTeamStep(t, MoveTeam{t.ID, parent.id(), order}, Change{Kind: Reordered, To: fmt.Sprint(order)})
		}
		if parent != nil && t.changesParent() {
			t.move.need(parent.creation)
		}
		if !t.isNew && !sameText(t.name, t.Name) {
			t.renaming = p.addTeamStep(t, RenameTeam{t.ID, t.name}, Change{Kind: Renamed, From: t.Name, To: t.name})
		}
	}
	for _, t := range siblings {
		if t.changesParent() {
			p.addTeamSteps(t, t.move, children)
		} else {
			p.addTeamSteps(t, above, children)
		}
	}
}

func (p *planner) addTeamCreation(t *team, order int) {
	// Every new team gets an external key, so that a retry after a lost reply cannot create it twice. spareKey is for a team whose code
	// is missing, invalid or taken, perhaps in another domain: keys are unique in the whole tenant.
	spareKey := ""
	for n := 0; spareKey == "" || p.teams.byExternalKey[spareKey] != nil; n++ {
		spareKey = "dir-" + Digest(fmt.Sprint(p.snapshot.Domain, t.path(), n))
	}
	p.teams.byExternalKey[spareKey] = t
	key := t.code
	if key == "" || strings.ContainsAny(key, lineworks.ForbiddenInKeys) || utf8.RuneCountInString(key) > lineworks.MaxKeyLength || p.teams.byExternalKey[normal(key)] != nil {
		key = spareKey
	}
	t.IsHidden = t.parent != nil && t.parent.IsHidden
	created := Team{ID: t.ID, Parent: t.parent.id(), Name: t.name, ExternalKey: key, Order: order, IsHidden: t.IsHidden}
	if t.creation = p.addTeamStep(t, CreateTeam{created, spareKey}, Change{Kind: Created, To: p.teams.nameAfter(t.parent)}); t.parent != nil {
		t.creation.need(t.parent.creation)
	}
}

// rememberTeams adds the steps that bring Memory.Teams and Memory.ListedTeams up to date.
func (p *planner) rememberTeams() {
	remember := func(t *team, change func(*Memory, ID)) *Step {
		step := p.add(&Step{Phase: PhaseMain, Label: "team " + p.teams.nameAfter(t), subject: t.ID, Changes: []Change{p.aboutTeam(t, Change{Kind: Remembered})},
			remember: func(m *Memory, o Outcome) { change(m, o.Resolve(t.ID)) }})
		step.need(t.creation)
		return step
	}
	for _, key := range sortedKeys(p.teams.remembered) {
		t := p.teams.remembered[key]
		if p.memory.Teams[key] != t.ID {
			remember(t, func(m *Memory, id ID) { m.Teams[key] = id })
		}
		if order, wasListed := p.memory.ListedTeams[t.ID]; t.listed != nil && (!wasListed || order != t.order()) {
			remember(t, func(m *Memory, id ID) { m.ListedTeams[id] = t.order() }).need(t.move)
		}
		if !t.isNew {
			p.result.Managed.Teams = append(p.result.Managed.Teams, t.ID)
		}
	}
	p.result.Managed.Teams = sortedIDs(p.result.Managed.Teams)
	p.forgetStaleTeams()
}

// forgetStaleTeams drops from the memory the keys that the input no longer has, and the listed teams that are gone: all, if there is no team input.
func (p *planner) forgetStaleTeams() {
	keys := slices.DeleteFunc(sortedKeys(p.memory.Teams), func(key string) bool { return p.teams.remembered[key] != nil })
	listed := slices.DeleteFunc(sortedKeys(p.memory.ListedTeams), func(id ID) bool { return p.Teams != nil && p.teams.byID[id] != nil })
	if len(keys)+len(listed) == 0 {
		return
	}
	step := p.add(&Step{Phase: PhaseMain, Label: "teams", Changes: []Change{{Subject: SubjectDirectory, Kind: Remembered}}, remember: func(m *Memory, _ Outcome) {
		for _, key := range keys {
			delete(m.Teams, key)
		}
		for _, id := range listed {
			delete(m.ListedTeams, id)
		}
	}})
	// The old keys decide the parent of a new team at the input's top (see parentAtTop), so they are kept until it exists.
	for _, t := range p.teams.all {
		if t.isNew && (t.parent == nil || !t.parent.isNew) {
			step.need(t.creation)
		}
	}
}
