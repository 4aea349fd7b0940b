package member

import (
	"context"
	"fmt"
	"sync"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
)

// CheckSteps returns the values in a directory's steps that the API forbids: those of members, and the names of the teams and labels that their rows need.
// The steps are the changes that lineworks_directory plans from a staff file, and snapshot is the directory before them. A label is a position, level or user type.
func CheckSteps(ctx context.Context, t *tenant.Tenant, snapshot *reconcile.Snapshot, steps []*reconcile.Step) []reconcile.Problem {
	var problems []reconcile.Problem
	// A Recorder replays actions on a snapshot. Here it only looks up members by ID.
	membersByID := sync.OnceValue(func() *reconcile.Recorder { return reconcile.NewRecorder(snapshot) })
	for _, step := range steps {
		checkMember := func(id reconcile.ID, edit reconcile.Edit) {
			// Teams and labels that the plan has yet to create keep their placeholder IDs.
			for _, text := range checkChangedValues(ctx, t, membersByID().Member(id), func(u lineworks.User) lineworks.User { return edit.Apply(u, reconcile.KeepPlaceholderIDs) }) {
				problems = append(problems, reconcile.Problem{InputLocation: step.InputLocation, Text: step.DisplayName + ": " + text})
			}
		}
		checkName := func(name string) {
			if problem := attribute.ObjectNameRule(name); problem != "" {
				problems = append(problems, reconcile.Problem{InputLocation: step.InputLocation, Text: fmt.Sprintf("the name of the %s %s", step.DisplayName, problem)})
			}
		}
		switch a := step.Action.(type) {
		case reconcile.CreateMember:
			// The empty ID is looked up as an empty member, which is what a create starts from.
			checkMember("", a.Edit)
		case reconcile.EditMember:
			checkMember(a.ID, a.Edit)
		case reconcile.CreateTeam:
			checkName(a.Team.Name)
		case reconcile.RenameTeam:
			checkName(a.Name)
		case reconcile.CreateLabel:
			checkName(a.Label.Name)
		}
	}
	return problems
}
