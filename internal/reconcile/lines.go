package reconcile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// sendsNothing reports whether a change only affects the memory: the record, in private state, of such things as the account that a row matches.
func (c Change) sendsNothing() bool { return c.Kind == Remembered || c.Kind == Forgotten }

const maxMemoryOnlyLines = 10

// changesBySubject returns the changes to each member, team and so on. It leaves out a change to the memory where other changes imply it.
func (r Result) changesBySubject() [][]Change {
	var all [][]Change
	indexes := map[ID]int{}
	for _, step := range r.Steps {
		if len(step.Changes) == 0 {
			continue
		}
		i, ok := indexes[step.subjectID]
		if !ok {
			i, all = len(all), append(all, nil)
			indexes[step.subjectID] = i
		}
		all[i] = append(all[i], step.Changes...)
	}
	for i, changes := range all {
		if all[i] = slices.DeleteFunc(slices.Clone(changes), func(c Change) bool { return c.Kind == Remembered }); len(all[i]) == 0 {
			all[i] = changes[:1]
		}
	}
	// A newly matched account (To is its login) gets a line. Other Remembered changes get one only if the plan would otherwise have none.
	isBookkeeping := func(changes []Change) bool { return changes[0].Kind == Remembered && changes[0].To == "" }
	if slices.ContainsFunc(all, func(changes []Change) bool { return !isBookkeeping(changes) }) {
		all = slices.DeleteFunc(all, isBookkeeping)
	}
	return all
}

// Lines returns one line for each member, team or group that the plan touches. The first plan remembers every match, so it omits lines that send nothing.
func (r Result) Lines(isFirstPlan bool) []string {
	var lines, memoryOnly []string
	for _, changes := range r.changesBySubject() {
		if !changes[0].sendsNothing() {
			lines = append(lines, summaryLine(changes))
		} else if !isFirstPlan {
			memoryOnly = append(memoryOnly, summaryLine(changes))
		}
	}
	if len(memoryOnly) > maxMemoryOnlyLines {
		memoryOnly = append(memoryOnly[:maxMemoryOnlyLines], fmt.Sprintf("%d more are remembered or forgotten (nothing is sent)", len(memoryOnly)-maxMemoryOnlyLines))
	}
	return append(lines, memoryOnly...)
}

var subjectPrefixes = map[Subject]string{
	SubjectTeam: "Team ", SubjectGroup: "Group ", SubjectPosition: "Position ", SubjectLevel: "Level ", SubjectUserType: "User type ", SubjectDirectory: "The input",
}

// summaryLine describes the changes to one subject. Changes to a group's lists are counted.
func summaryLine(changes []Change) string {
	var parts []string
	lists := map[Kind][]string{}
	for _, c := range changes {
		if groupListPhrases[c.Kind] == "" {
			parts = append(parts, describeChange(c))
		} else {
			// Only one of From and To is set.
			lists[c.Kind] = append(lists[c.Kind], c.From+c.To)
		}
	}
	for _, kind := range sortedKeys(lists) {
		parts = append(parts, fmt.Sprintf("%s (%d): %s", groupListPhrases[kind], len(lists[kind]), FirstFew(lists[kind])))
	}
	c := changes[0]
	return oneLine(subjectPrefixes[c.Subject] + nameWithKey(c.Name, c.Key) + ": " + strings.Join(parts, "; "))
}

var groupListPhrases = map[Kind]string{
	MemberAdded: "adds members", MemberRemoved: "removes members", AdministratorAdded: "adds administrators", AdministratorRemoved: "removes administrators",
}

// phrases has the words for each Kind that needs no more than its fields filled in.
var phrases = map[Kind]string{
	Suspended: "has left, and is suspended", DeletionScheduled: "has left, is suspended already, and can be deleted from {to}",
	DeletedUnused: "has left without ever logging in, and is deleted", Reopened: "returns, and their account is reopened",
	Restored: "returns, and their deleted account is restored", ReturnsLater: "returns on {to}, and stays closed until then",
	ActivationDateSet: "waits until {to}", ActivationDateRemoved: "no longer waits until {from}", LeaveStarts: "goes on leave", LeaveEnds: "returns from leave",
	Transferred: "team {from} → {to}", MembershipAdded: "further post in {team}", MembershipRemoved: "leaves the post in {team}",
	BecomesManager: "manages {team}", StopsManaging: "no longer manages {team}",
	Deleted: "deleted", Renamed: "renamed from {from}", Reordered: "display order {to}",
	Remembered: "agrees with the tenant, which is remembered (nothing is sent)", Forgotten: "forgotten (nothing is sent)",
}

func describeChange(c Change) string {
	field := FieldDisplayName(c.Field)
	if c.Team != "" {
		field += " in " + c.Team
	}
	switch {
	case c.Kind == Joins:
		return strings.TrimSpace("joins "+c.Team) + " as " + c.To
	case c.Kind == Created && c.To != "":
		return "created under " + c.To
	case c.Kind == Created:
		return "created"
	case c.Kind == Moved:
		return "moves from " + cmp.Or(c.From, "the top level") + " to " + cmp.Or(c.To, "the top level")
	case c.Kind == Remembered && c.To != "":
		return "matched to the account " + c.To + " (nothing is sent)"
	case c.Kind == Forgotten && c.Field != "":
		return "no longer has the column " + c.Field + ", whose values stay"
	case c.Kind == ValueChanged && c.IsPrivate:
		return field + " changed"
	case c.Kind == ValueChanged:
		return field + " " + cmp.Or(c.From, "(none)") + " → " + c.To
	case c.Kind == ValueCleared && c.From != "":
		return field + " cleared (was " + c.From + ")"
	case c.Kind == ValueCleared:
		return field + " cleared"
	default:
		return strings.NewReplacer("{from}", cmp.Or(c.From, "(none)"), "{to}", cmp.Or(c.To, "(none)"), "{team}", c.Team).Replace(phrases[c.Kind])
	}
}
