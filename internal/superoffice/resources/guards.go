package resources

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// uniqueAttributes hold the values that no two users can share.
var uniqueAttributes = []string{"name", "user_name", "nick_name"}

// describe identifies the user to package guard, whose checks span resources. config is zero if there is none.
func (m model) describe(config model) guard.Object {
	lower := func(v types.String) string { return strings.ToLower(v.ValueString()) }
	p := mapping.Struct[person](m.Person)
	o := guard.Object{
		TypeName: typeName, Noun: "user", ID: m.ID.ValueString(), Label: m.label(), DestroyEffect: "retires or deletes them",
		IsPerson: true, Name: p.LastName.ValueString(), GivenName: p.FirstName.ValueString(),
		Identifiers: []guard.Identifier{{Kind: guard.Login, Attribute: "name", Value: lower(m.Name)}, {Kind: guard.Contact, Value: lower(p.Email)}},
	}
	for i, value := range []types.String{m.Name, m.UserName, m.NickName} {
		if lower(value) != "" {
			o.AlsoUnique = append(o.AlsoUnique, uniqueAttributes[i]+" "+lower(value))
		}
	}
	// person_id identifies the user only if the person attribute is omitted. If that is set, the ID stays even when the names become someone else's.
	if id := m.PersonID.ValueInt32(); id != 0 && config.Person.IsNull() {
		o.Identifiers = append(o.Identifiers, guard.Identifier{Kind: guard.Number, Attribute: "person_id", Value: fmt.Sprint(id)})
	}
	switch {
	case !config.PersonID.IsNull() && m.PersonID.ValueInt32() != 0:
		// The configuration links an existing person, whose ID then stands in for the name.
		o.Name, o.GivenName = fmt.Sprint("person ", m.PersonID), ""
	case config.PersonID.IsNull() && config.Person.IsNull() && m.PersonID.ValueInt32() == 0:
		// A user without a person, such as a meeting room, is known by name alone.
		o.IsPerson, o.Name, o.Identifiers[0].Kind = false, m.Name.ValueString(), guard.UniqueName
	}
	return o
}

// result reports a write's outcome. If it failed on a name that another planned write may free, it asks to wait for that.
func (r *userResource) result(w *write, neededNames []string) guard.Result {
	if r.run.MayBeFreed(neededNames, w.refused, w.duplicate) {
		return guard.Result{Diags: w.diags, WaitsFor: neededNames}
	}
	return guard.Result{Diags: w.diags}
}

// create adds a user, after any write that gives up one of their names.
func (r *userResource) create(ctx context.Context, plan, config model) (w *write, exists bool) {
	// A create has no prior object or state, hence the zero values below.
	created := plan.describe(config)
	r.run.Do(ctx, guard.NewWrite(r.run, guard.Object{}, created, func(ctx context.Context, _ bool) guard.Result {
		w = newWrite(r.client, model{}, plan, config, privateState{})
		if exists = w.create(ctx); exists {
			return guard.Result{}
		}
		return r.result(w, created.UniqueValuesNotIn(guard.Object{}))
	}, r.release))
	return w, exists
}

// update changes a user, after any write that frees a name it needs. others are the diagnostics of other resources' postponed writes
// that ran meanwhile.
func (r *userResource) update(ctx context.Context, prior, plan, config model, private privateState) (w *write, others diag.Diagnostics) {
	before, after := prior.describe(config), plan.describe(config)
	outcome := r.run.Do(ctx, guard.NewWrite(r.run, before, after, func(ctx context.Context, later bool) guard.Result {
		attempt := newWrite(r.client, prior, plan, config, private)
		attempt.update(ctx)
		now := plan
		// now is the user as they are after this attempt: the plan, with the prior value of each change that failed.
		attempt.unapplied.CopyModel(&now, prior)
		// later is true for a postponed attempt, which runs after this function has returned.
		if r.run.WakeWaitersFor(before.UniqueValuesNotIn(now.describe(config))...); !later {
			w = attempt
		}
		return r.result(attempt, after.UniqueValuesNotIn(before))
	}, r.release))
	// Another resource finishes a postponed write and reports on it, so state gets the planned values.
	if outcome.Deferred {
		w.diags, w.unapplied = nil, nil
	}
	return w, outcome.Others
}

// release applies early the part of another resource's planned update that frees a name. That resource reports any failure when
// Terraform applies it.
func (r *userResource) release(ctx context.Context, release guard.Release[record]) bool {
	w := &write{client: r.client, priorRecord: release.Prior, planned: release.Planned, unapplied: table(privateState{}).Only(release.Attributes...)}
	if w.prior.ID = types.StringValue(release.ID); w.read(ctx) {
		w.patch(ctx)
	}
	return !w.diags.HasError()
}
