package reconcile

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
)

// Review returns the plan for a reviewer: its changes, and the org chart before and after. serial is the number of applies so far.
// The review of a first plan leaves out the changes that send no request, since that plan has such a change for every account that it matches to a row.
func (r Result) Review(serial int) Review {
	isFirstPlan := serial == 0
	review := Review{Serial: serial, Date: r.Date, Digest: r.Digest()}
	for _, changes := range r.changesBySubject() {
		if !isFirstPlan || !changes[0].sendsNothing() {
			review.Changes = append(review.Changes, changes...)
		}
	}
	// The Recorder simulates the steps on the tenant as it was read, and sends nothing. What they create keeps the made-up ID that the plan gave it.
	tenant := NewRecorder(r.snapshot)
	names := labelNames(r.snapshot)
	review.Before = r.chart(tenant, names)
	for _, step := range InExecutionOrder(r.Steps) {
		if created, ok := step.Action.(CreateLabel); ok {
			names[created.Label.ID] = created.Label.Name
		}
		tenant.Record(step.Action, KeepPlaceholderIDs)
	}
	review.After = r.chart(tenant, names)
	return review
}

// Digest identifies the writes of a plan.
func (r Result) Digest() string {
	hash := sha256.New()
	encoder := json.NewEncoder(hash)
	for _, step := range r.Steps {
		if step.Action != nil {
			_, _ = fmt.Fprintf(hash, "%T", step.Action) // Writing to a hash never fails.
			_ = encoder.Encode(step.Action)             // An action has nothing that JSON cannot hold.
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

// chart returns the tenant's teams, and the members with their memberships in their own (home) domain. labelNames has the names of levels and positions.
func (r Result) chart(tenant *Recorder, labelNames map[ID]string) Chart {
	var chart Chart
	for _, t := range tenant.Teams {
		chart.Teams = append(chart.Teams, ChartTeam{ID: string(t.ID), Name: t.Name, ExternalKey: t.ExternalKey, Parent: string(t.Parent), Order: t.Order, IsHidden: t.IsHidden})
	}
	slices.SortFunc(chart.Teams, func(a, b ChartTeam) int { return cmp.Compare(a.ID, b.ID) })
	for _, m := range r.chartMembers {
		u := tenant.Member(m.id)
		// A member without a login has no account yet: they are to join, and this is the chart before the apply.
		if u.Email.Value == "" || u.IsDeleted {
			continue
		}
		name, organization := u.Name.Value, organizationInOwnDomain(&u)
		charted := ChartMember{
			ID: string(m.id), Key: m.key, Name: accountName(&u), Login: string(u.Email.Value),
			Level: labelNames[organization.LevelID.Value], IsSuspended: u.IsSuspendedByAdministrator(),
			PhoneticName: joinName(string(name.PhoneticLastName.Value), string(name.PhoneticFirstName.Value)),
		}
		for _, membership := range organization.OrgUnits.Value {
			charted.Memberships = append(charted.Memberships, ChartMembership{
				Team: string(membership.OrgUnitID), Position: labelNames[membership.PositionID.Value],
				IsPrimary: membership.OrgUnitID == primaryMembership(organization.OrgUnits.Value).OrgUnitID, IsManager: isManager(membership),
			})
		}
		slices.SortFunc(charted.Memberships, func(a, b ChartMembership) int {
			return cmp.Or(cmp.Compare(boolToInt(b.IsPrimary), boolToInt(a.IsPrimary)), cmp.Compare(a.Team, b.Team))
		})
		chart.Members = append(chart.Members, charted)
	}
	return chart
}
