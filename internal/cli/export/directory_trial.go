package export

import (
	"slices"
	"time"

	"terraform-provider-lineworks/internal/engine/snapshot"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// trial makes the first plan of a lineworks_directory for files that are being exported, against what the export has read.
type trial struct {
	reconcile.Input
	tenant *reconcile.Snapshot
}

// newTrial takes the name of the relation that links a member to their manager.
func (d *directory) newTrial(relationName jsonfield.Text) *trial {
	t := &trial{Input: reconcile.Input{Settings: reconcile.DefaultSettings()}, tenant: &reconcile.Snapshot{Domain: d.domain, Today: roster.Day(time.Now())}}
	// -1 lifts the limit on how many changes one plan may make.
	t.ManagerRelation, t.MaxMassChanges = string(relationName), -1
	for _, u := range d.users {
		// A reply may leave the domain out.
		u.DomainID = jsonfield.Set(&d.domain)
		t.tenant.Members = append(t.tenant.Members, reconcile.Condense(u))
	}
	for _, team := range d.teams {
		t.tenant.Teams = append(t.tenant.Teams, snapshot.TeamOf(team))
	}
	t.tenant.Labels = map[reconcile.Subject][]reconcile.Label{
		reconcile.SubjectUserType: plainLabels(d.userTypes), reconcile.SubjectLevel: plainLabels(d.levels), reconcile.SubjectPosition: plainLabels(d.positions),
	}
	return t
}

// plainLabels converts user types, levels or positions.
func plainLabels[S lineworks.LabelType](all []lineworks.Label[S]) []reconcile.Label {
	var labels []reconcile.Label
	for _, l := range all {
		labels = append(labels, reconcile.Label{ID: l.ID, Name: string(l.Name.Value), ExternalKey: string(l.ExternalKey.Value)})
	}
	return labels
}

// unmatchedTeams makes teams the team input, and returns the IDs of those that their row does not find. key maps IDs to row keys.
func (t *trial) unmatchedTeams(teams []roster.Team, key keys) []jsonfield.Text {
	t.Teams = &reconcile.Teams{Source: teamFile, Teams: roster.Teams{Teams: teams}}
	found := reconcile.Plan(t.Input, t.tenant, reconcile.NewMemory()).TeamIDs
	var unmatched []jsonfield.Text
	for id, key := range key {
		if found[key] != id {
			unmatched = append(unmatched, id)
		}
	}
	return unmatched
}

// faultyRows makes file the staff input, and returns the rows that the plan refuses or writes for. It fails if there are such faults and none is a row's.
// A place is the text by which a plan names a row of a file.
func (t *trial) faultyRows(file []byte, rows []*row) ([]*row, error) {
	staff, err := roster.ReadUsers(staffFile, file, roster.Options{})
	if err != nil {
		return nil, err
	}
	t.Staff = reconcile.StaffOfFile(staffFile, staff)
	plan, places := reconcile.Plan(t.Input, t.tenant, reconcile.NewMemory()), map[string]bool{}
	for _, problem := range plan.Problems {
		places[problem.Place] = true
	}
	for _, step := range plan.Steps {
		// A step without an Action sends no request.
		if step.Action != nil {
			places[step.Place] = true
		}
	}
	faulty := slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return !places[reconcile.Place(staffFile, staff.Details[r.Key].Row, r.Key)] })
	if len(places) > 0 && len(faulty) == 0 {
		return nil, errNoDirectory
	}
	return faulty, nil
}
