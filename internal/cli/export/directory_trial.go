package export

import (
	"slices"
	"time"

	"terraform-provider-lineworks/internal/engine/snapshot"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// trialPlanner makes the first plan of a lineworks_directory for files that are being exported, against what the export has read.
type trialPlanner struct {
	reconcile.Input
	tenantSnapshot *reconcile.Snapshot
}

// newTrialPlanner takes the name of the relation that links a member to their manager.
func (d *domainObjects) newTrialPlanner(relationName jsonfield.Text) *trialPlanner {
	t := &trialPlanner{Input: reconcile.Input{Settings: reconcile.DefaultSettings()}, tenantSnapshot: &reconcile.Snapshot{Domain: d.domain, Today: roster.DateInJapan(time.Now())}}
	const noLimit = -1
	t.ManagerRelation, t.MaxMassChanges = string(relationName), noLimit
	for _, u := range d.users {
		// A reply may leave the domain out.
		u.DomainID = jsonfield.Set(&d.domain)
		t.tenantSnapshot.Members = append(t.tenantSnapshot.Members, reconcile.MemberForSnapshot(u))
	}
	for _, team := range d.teams {
		t.tenantSnapshot.Teams = append(t.tenantSnapshot.Teams, snapshot.TeamOf(team))
	}
	t.tenantSnapshot.Labels = map[reconcile.Subject][]reconcile.Label{
		reconcile.SubjectUserType: snapshot.LabelsOf(d.userTypes), reconcile.SubjectLevel: snapshot.LabelsOf(d.levels),
		reconcile.SubjectPosition: snapshot.LabelsOf(d.positions),
	}
	return t
}

// unmatchedTeams plans with teams as the team file, and returns the IDs of the teams that the plan does not match to their row. keys maps IDs to row keys.
func (t *trialPlanner) unmatchedTeams(teams []roster.Team, keys keysByID) []jsonfield.Text {
	t.TeamInput = &reconcile.TeamInput{Source: teamFile, Teams: roster.Teams{Teams: teams}}
	found := reconcile.Plan(t.Input, t.tenantSnapshot, reconcile.NewMemory()).TeamIDs
	var unmatched []jsonfield.Text
	for id, key := range keys {
		if found[key] != id {
			unmatched = append(unmatched, id)
		}
	}
	return unmatched
}

// faultyRows plans with file as the staff file, and returns the rows that have a problem or would cause a write. It fails if the plan has
// problems or writes and none belongs to a row.
func (t *trialPlanner) faultyRows(file []byte, rows []*staffRow) ([]*staffRow, error) {
	staff, err := roster.ReadUsers(staffFile, file, roster.Options{})
	if err != nil {
		return nil, err
	}
	t.Staff = reconcile.StaffOfFile(staffFile, staff)
	plan, faultyLocations := reconcile.Plan(t.Input, t.tenantSnapshot, reconcile.NewMemory()), map[string]bool{}
	for _, problem := range plan.Problems {
		faultyLocations[problem.InputLocation] = true
	}
	for _, step := range plan.Steps {
		// A step without an Action sends no request.
		if step.Action != nil {
			faultyLocations[step.InputLocation] = true
		}
	}
	faulty := slices.DeleteFunc(slices.Clone(rows), func(r *staffRow) bool {
		return !faultyLocations[reconcile.InputLocation(staffFile, staff.Details[r.Key].Row, r.Key)]
	})
	if len(faultyLocations) > 0 && len(faulty) == 0 {
		return nil, errDirectoryFormatImpossible
	}
	return faulty, nil
}
