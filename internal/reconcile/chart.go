package reconcile

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
)

// Review returns the plan for a reviewer: its changes, and the org chart before and after. serial is the number of applies so far.
// The first plan leaves out the changes that send no request, since it has one for every account that it matches.
func (r Result) Review(serial int) Review {
	isFirstPlan := serial == 0
	review := Review{Serial: serial, Date: r.Date, Digest: r.Digest()}
	for _, changes := range r.changesBySubject() {
		if !isFirstPlan || !changes[0].sendsNothing() {
			review.Changes = append(review.Changes, changes...)
		}
	}
	// The steps are played on a copy of the tenant as it was read. What they create keeps its placeholder, a made-up ID.
	tenant := NewRecorder(r.before)
	names := labelNames(r.before)
	review.Before = r.chart(tenant, names)
	for _, step := range InOrder(r.Steps) {
		if created, ok := step.Action.(CreateLabel); ok {
			names[created.Label.ID] = created.Label.Name
		}
		tenant.Record(step.Action, KeepPlaceholders)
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

// chart returns the teams, and the members with their posts (memberships in teams). labelNames has the names of levels and positions.
func (r Result) chart(tenant *Recorder, labelNames map[ID]string) Chart {
	var chart Chart
	for _, t := range tenant.Teams {
		chart.Teams = append(chart.Teams, ChartTeam{ID: string(t.ID), Name: t.Name, ExternalKey: t.ExternalKey, Parent: string(t.Parent), Order: t.Order, IsHidden: t.IsHidden})
	}
	slices.SortFunc(chart.Teams, func(a, b ChartTeam) int { return cmp.Compare(a.ID, b.ID) })
	for _, m := range r.shown {
		u := tenant.Member(m.id)
		// No login means no account, as for someone who joins, before the steps are played.
		if u.Email.Value == "" || u.IsDeleted {
			continue
		}
		name, o := u.Name.Value, organizationOf(&u)
		shown := ChartMember{
			ID: string(m.id), Key: m.key, Name: nameOf(&u), Login: string(u.Email.Value), Level: labelNames[o.LevelID.Value], IsSuspended: u.IsSuspendedByAdministrator(),
			PhoneticName: joinName(string(name.PhoneticLastName.Value), string(name.PhoneticFirstName.Value)),
		}
		for _, post := range o.OrgUnits.Value {
			shown.Posts = append(shown.Posts, ChartPost{
				Team: string(post.OrgUnitID), Position: labelNames[post.PositionID.Value], IsPrimary: post.OrgUnitID == primaryPost(o.OrgUnits.Value).OrgUnitID, IsManager: isManager(post),
			})
		}
		slices.SortFunc(shown.Posts, func(a, b ChartPost) int {
			return cmp.Or(cmp.Compare(boolToInt(b.IsPrimary), boolToInt(a.IsPrimary)), cmp.Compare(a.Team, b.Team))
		})
		chart.Members = append(chart.Members, shown)
	}
	return chart
}
