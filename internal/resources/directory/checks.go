package directory

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/tfkit/guard"
)

// checkPlan returns a plan's errors and warnings: its own, and those that need the API's limits, the provider's settings or the other resources.
// p.snapshot is the tenant as it was read. PlanBulk registers the many objects that this resource manages, and reports conflicts with other resources.
func (r *directoryResource) checkPlan(ctx context.Context, p *plan) diag.Diagnostics {
	problems := slices.Concat(p.Problems, member.CheckSteps(ctx, r.Tenant, &p.snapshot.Snapshot, p.Steps), r.checkMaxDeletions(p.Steps))
	diags := append(r.PlanBulk(p.managedObjects()), problems.diagnostics()...)
	if diags.HasError() {
		return diags
	}
	for _, warning := range p.Warnings {
		diags.AddWarning(warning.Summary, warning.Detail)
	}
	return append(diags, warnOfDuration(p.Steps, r.Client.PerMinute())...)
}

// checkReadableRows is for a file with errors in some rows. It reports the problems of the other rows, so that one plan shows them all.
// Whatever concerns the input as a whole, such as how many have left, cannot be told yet.
func (r *directoryResource) checkReadableRows(ctx context.Context, p *plan, staff reconcile.Staff) diag.Diagnostics {
	isReadable := map[string]bool{}
	for _, person := range staff.People {
		isReadable[reconcile.InputLocation(staff.Source, person.Row, person.Key)] = !slices.Contains(staff.FaultyRows, person.Row)
	}
	problems := slices.Concat(p.Problems, member.CheckSteps(ctx, r.Tenant, &p.snapshot.Snapshot, p.Steps))
	return problemList(slices.DeleteFunc(problems, func(problem reconcile.Problem) bool { return !isReadable[problem.InputLocation] })).diagnostics()
}

// checkMaxDeletions counts suspensions, deletions and reopenings, together with what the plan's other resources destroy.
func (r *directoryResource) checkMaxDeletions(steps []*reconcile.Step) (problems problemList) {
	namesByKind, isOver := map[string][]string{}, map[string]bool{}
	count := func(pluralKind string, id reconcile.ID, name string) {
		namesByKind[pluralKind] = append(namesByKind[pluralKind], name)
		isOver[pluralKind] = r.ExceedsMaxDeletions(pluralKind, string(id))
	}
	for _, step := range steps {
		switch a := step.Action.(type) {
		case reconcile.SetSuspended:
			count("members", a.ID, step.DisplayName)
		case reconcile.RestoreMember:
			count("members", a.ID, step.DisplayName)
		case reconcile.DeleteMember:
			count("members", a.ID, step.DisplayName)
		case reconcile.DeleteTeam:
			count("teams", a.ID, step.DisplayName)
		}
	}
	verbs := map[string]string{"members": "suspends, deletes or reopens", "teams": "deletes"}
	for _, pluralKind := range slices.Sorted(maps.Keys(isOver)) {
		// A member may have several such steps in a row, and is named once.
		if names := slices.Compact(namesByKind[pluralKind]); isOver[pluralKind] {
			problems.add("max_deletions", fmt.Sprintf("the limit is %d, and the directory %s %d %s: %s. A truncated file looks just like this, so check the input. %s",
				r.MaxDeletions, verbs[pluralKind], len(names), pluralKind, reconcile.FirstFew(names), tenant.HowToRaiseMaxDeletions))
		}
	}
	return problems
}

// managedObjects lists the objects that the input refers to, named as the resources for single objects name them, so that conflicts are found.
// No other resource may manage what is Owned, or destroy what is Used. A member is listed by ID and by mail address.
func (p *plan) managedObjects() guard.BulkResource {
	managed := p.Managed
	b := guard.BulkResource{TypeName: typeName, Label: p.replaceIDWithName}
	for _, id := range managed.Members {
		b.Owned = append(b.Owned, guard.IDKey("member", string(id)))
		if managed.ManagerRelation != "" {
			// The ID is "member/relation name", and an empty name stands for all of the member's relations.
			b.Used = append(b.Used, guard.IDKey("set of relations", string(id)+"/"))
		}
	}
	for _, login := range managed.Logins {
		if login != "" {
			b.Owned = append(b.Owned, guard.AddressKey(login))
		}
	}
	for _, id := range managed.Teams {
		// A parent link is the resource that sets only the parent of a team.
		b.Used = append(b.Used, guard.IDKey("team", string(id)), guard.IDKey("parent link", string(id)))
	}
	for id, labelKind := range managed.Labels { // A label is a level, a position or a user type.
		b.Used = append(b.Used, guard.IDKey(reconcile.FieldDisplayName(string(labelKind)), string(id)))
	}
	for group, members := range managed.Groups {
		b.Used = append(b.Used, guard.IDKey("group", string(group)))
		for _, id := range members {
			b.Used = append(b.Used, guard.IDKey("membership", string(group+"/"+lineworks.MemberUser+"/"+id)))
		}
	}
	return b
}

// replaceIDWithName is for messages about an entry of managedObjects. It puts a login or a team's name in place of the ID.
func (p *plan) replaceIDWithName(entry string) string {
	for i := range p.snapshot.Members {
		if u := &p.snapshot.Members[i]; strings.HasSuffix(entry, " "+string(u.ID)) {
			return strings.Replace(entry, string(u.ID), string(u.Email.Value), 1)
		}
	}
	for _, t := range p.snapshot.Teams {
		if strings.HasSuffix(entry, " "+string(t.ID)) {
			return strings.Replace(entry, string(t.ID), t.Name, 1)
		}
	}
	return entry
}

// warnOfDuration warns if the API's limits stretch the apply past a minute. Each lane (a sort of request) has a quota of its own.
func warnOfDuration(steps []*reconcile.Step, perMinute int) diag.Diagnostics {
	counts := map[string]int{}
	var names []string
	for _, step := range steps {
		if step.Action != nil {
			counts[laneOf(step.Action)]++
			names = append(names, step.DisplayName)
		}
	}
	// Writes to teams are limited to one a second.
	longest := time.Duration(counts[teamLane]) * time.Second
	for _, count := range counts {
		longest = max(longest, time.Duration(count)*time.Minute/time.Duration(perMinute))
	}
	if longest <= time.Minute {
		return nil
	}
	return guard.Warn("This apply will take more than a minute", fmt.Sprintf("It has %d writes: %s.\n\nLINE WORKS takes %d of a sort in a minute, and one a second for teams, "+
		"so allow about %d minutes. If it is interrupted, the next apply does the rest.", len(names), reconcile.FirstFew(names), perMinute, int(longest.Minutes())+1))
}
