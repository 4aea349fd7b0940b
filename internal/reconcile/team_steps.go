package reconcile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"terraform-provider-lineworks/internal/lineworks"
)

// A team's Name, Parent and Order are the server's. The memory is what applies record in private state. A listed team is one in the team input.
// A memory key is the key, code or path by which the input names a team. An apply runs in phases, and PhaseMain comes before groups and deletions.

// planTeams plans the tree of teams, apart from deletions, which wait until it is known who stays in each.
func (p *planner) planTeams() {
	p.teamTree = newTeamTree(p.snapshot.Teams)
	renames := p.planRenames()
	if p.TeamInput != nil {
		p.planListedTeams()
	}
	p.planTeamsInStaffRows()

	children := map[*plannedTeam][]*plannedTeam{}
	for _, t := range p.teamTree.all {
		children[t.plannedParent] = append(children[t.plannedParent], t)
	}
	var topLevel *plannedTeam
	var noAncestorMove *Step
	p.addTeamSteps(topLevel, noAncestorMove, children)
	p.rememberRenames(renames)
	p.rememberTeams()
}

func (p *planner) changeToTeam(t *plannedTeam, c Change) Change {
	c.Subject, c.Key, c.Name = SubjectTeam, t.code, p.teamTree.plannedDisplayName(t)
	return c
}

func (p *planner) addTeamStep(t *plannedTeam, action Action, c Change) *Step {
	return p.appendStep(&Step{Action: action, Phase: PhaseMain, DisplayName: "team " + p.teamTree.plannedDisplayName(t), InputLocation: t.inputLocation, subjectID: t.ID,
		Changes: []Change{p.changeToTeam(t, c)}})
}

// addTeamSteps goes down the planned tree, so that no move forms a loop. ancestorMove is the last step that moves parent or a team above it.
func (p *planner) addTeamSteps(parent *plannedTeam, ancestorMove *Step, children map[*plannedTeam][]*plannedTeam) {
	siblings := children[parent]
	// A server may take an order as the place to insert at, so the lowest order is sent first.
	slices.SortStableFunc(siblings, func(a, b *plannedTeam) int {
		return cmp.Or(cmp.Compare(boolToInt(a.inputOrder() == 0), boolToInt(b.inputOrder() == 0)), cmp.Compare(a.inputOrder(), b.inputOrder()))
	})
	reordered, lastOrder := p.teamsToReorder(siblings), 0
	for _, t := range siblings {
		if lastOrder = max(lastOrder, t.inputOrder()); !t.isNewUnderParent() {
			lastOrder = max(lastOrder, t.Order)
		}
	}
	for _, t := range siblings {
		order := t.inputOrder()
		// A team that is new under this parent and has no order goes last.
		if order == 0 && t.isNewUnderParent() {
			lastOrder++
			order = lastOrder
		}
		switch {
		case t.isNew:
			p.addTeamCreation(t, order)
		case t.changesParent():
			t.moveStep = p.addTeamStep(t, MoveTeam{t.ID, parent.idOrEmpty(), order},
				Change{Kind: Moved, From: p.teamTree.currentDisplayName(t.Parent), To: p.teamTree.plannedDisplayName(parent)})
			if t.moveStep.dependOn(ancestorMove); parent != nil && parent.IsHidden && !t.IsHidden {
				p.fail(t.inputLocation, "the team %s is visible, and cannot move under the hidden team %s. Hide the one or show the other in the Admin console",
					p.teamTree.plannedDisplayName(t), p.teamTree.plannedDisplayName(parent))
			}
		case reordered[t]:
			t.moveStep = p.addTeamStep(t, MoveTeam{t.ID, parent.idOrEmpty(), order}, Change{Kind: Reordered, To: fmt.Sprint(order)})
		}
		if parent != nil && t.changesParent() {
			t.moveStep.dependOn(parent.createStep)
		}
		if !t.isNew && !sameText(t.plannedName, t.Name) {
			t.renameStep = p.addTeamStep(t, RenameTeam{t.ID, t.plannedName}, Change{Kind: Renamed, From: t.Name, To: t.plannedName})
		}
	}
	for _, t := range siblings {
		if t.changesParent() {
			p.addTeamSteps(t, t.moveStep, children)
		} else {
			p.addTeamSteps(t, ancestorMove, children)
		}
	}
}

func (p *planner) addTeamCreation(t *plannedTeam, order int) {
	// Every new team gets an external key, so that a retry after a lost reply cannot create it twice. spareKey is for a team whose code
	// is missing, invalid or taken, perhaps in another domain: keys are unique in the whole tenant.
	spareKey := ""
	for n := 0; spareKey == "" || p.teamTree.byExternalKey[spareKey] != nil; n++ {
		spareKey = "dir-" + Digest(fmt.Sprint(p.snapshot.Domain, t.path(), n))
	}
	p.teamTree.byExternalKey[spareKey] = t
	key := t.code
	if key == "" || strings.ContainsAny(key, lineworks.ForbiddenInKeys) || utf8.RuneCountInString(key) > lineworks.MaxKeyLength || p.teamTree.byExternalKey[toNFC(key)] != nil {
		key = spareKey
	}
	t.IsHidden = t.plannedParent != nil && t.plannedParent.IsHidden
	created := Team{ID: t.ID, Parent: t.plannedParent.idOrEmpty(), Name: t.plannedName, ExternalKey: key, Order: order, IsHidden: t.IsHidden}
	if t.createStep = p.addTeamStep(t, CreateTeam{created, spareKey}, Change{Kind: Created, To: p.teamTree.plannedDisplayName(t.plannedParent)}); t.plannedParent != nil {
		t.createStep.dependOn(t.plannedParent.createStep)
	}
}

func (p *planner) rememberTeams() {
	remember := func(t *plannedTeam, change func(*Memory, ID)) *Step {
		step := p.appendStep(&Step{Phase: PhaseMain, DisplayName: "team " + p.teamTree.plannedDisplayName(t), subjectID: t.ID, Changes: []Change{p.changeToTeam(t, Change{Kind: Remembered})},
			onSuccess: func(m *Memory, o Outcome) { change(m, o.Resolve(t.ID)) }})
		step.dependOn(t.createStep)
		return step
	}
	for _, key := range sortedKeys(p.teamTree.byMemoryKey) {
		t := p.teamTree.byMemoryKey[key]
		if p.memory.Teams[key] != t.ID {
			remember(t, func(m *Memory, id ID) { m.Teams[key] = id })
		}
		if order, wasListed := p.memory.ListedTeams[t.ID]; t.teamInputEntry != nil && (!wasListed || order != t.inputOrder()) {
			remember(t, func(m *Memory, id ID) { m.ListedTeams[id] = t.inputOrder() }).dependOn(t.moveStep)
		}
		if !t.isNew {
			p.result.Managed.Teams = append(p.result.Managed.Teams, t.ID)
		}
	}
	p.result.Managed.Teams = sortedUniqueIDs(p.result.Managed.Teams)
	p.forgetStaleTeams()
}

// forgetStaleTeams drops from the memory the keys that the input no longer has, and the listed teams that are gone (all, without a team input).
func (p *planner) forgetStaleTeams() {
	keys := slices.DeleteFunc(sortedKeys(p.memory.Teams), func(key string) bool { return p.teamTree.byMemoryKey[key] != nil })
	listed := slices.DeleteFunc(sortedKeys(p.memory.ListedTeams), func(id ID) bool { return p.TeamInput != nil && p.teamTree.byID[id] != nil })
	if len(keys)+len(listed) == 0 {
		return
	}
	step := p.appendStep(&Step{Phase: PhaseMain, DisplayName: "teams", Changes: []Change{{Subject: SubjectDirectory, Kind: Remembered}}, onSuccess: func(m *Memory, _ Outcome) {
		for _, key := range keys {
			delete(m.Teams, key)
		}
		for _, id := range listed {
			delete(m.ListedTeams, id)
		}
	}})
	// Keep the old keys until the new teams exist. A new team for which the input names no parent may be placed beside the teams that those keys name.
	for _, t := range p.teamTree.all {
		if t.isNew && (t.plannedParent == nil || !t.plannedParent.isNew) {
			step.dependOn(t.createStep)
		}
	}
}
