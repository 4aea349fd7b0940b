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

// guardObject identifies the user to package guard, whose checks span resources. config is zero if there is none.
func (m model) guardObject(config model) guard.Object {
	lower := func(v types.String) string { return strings.ToLower(v.ValueString()) }
	p := mapping.ObjectToStruct[person](m.Person)
	o := guard.Object{
		TypeName: typeName, Noun: "user", ID: m.ID.ValueString(), Label: m.displayName(), DestroyEffect: "retires or deletes them",
		IsPerson: true, Name: p.LastName.ValueString(), GivenName: p.FirstName.ValueString(),
		Identifiers: []guard.Identifier{{Kind: guard.KindLogin, Attribute: "name", Value: lower(m.Name)}, {Kind: guard.KindPrivateEmail, Value: lower(p.Email)}},
	}
	for i, value := range []types.String{m.Name, m.UserName, m.NickName} {
		if lower(value) != "" {
			o.OtherUniqueValues = append(o.OtherUniqueValues, uniqueAttributes[i]+" "+lower(value))
		}
	}
	// person_id identifies the user only if the person attribute is omitted. With person set, the ID stays even when the names become someone else's.
	if id := m.PersonID.ValueInt32(); id != 0 && config.Person.IsNull() {
		o.Identifiers = append(o.Identifiers, guard.Identifier{Kind: guard.KindEmployeeNumber, Attribute: "person_id", Value: fmt.Sprint(id)})
	}
	switch {
	case !config.PersonID.IsNull() && m.PersonID.ValueInt32() != 0:
		// The configuration links an existing person, whose ID then stands in for the name.
		o.Name, o.GivenName = fmt.Sprint("person ", m.PersonID), ""
	case config.PersonID.IsNull() && config.Person.IsNull() && m.PersonID.ValueInt32() == 0:
		// A user without a person, such as a meeting room, is known by name alone.
		o.IsPerson, o.Name, o.Identifiers[0].Kind = false, m.Name.ValueString(), guard.KindUniqueName
	}
	return o
}

// guardResult reports a write's outcome. It asks to wait if the server refused a duplicate name, or refused anything while this apply frees a needed name.
func (r *userResource) guardResult(w *userWrite, neededNames []string) guard.TryResult {
	if r.run.MayBeFreed(neededNames, w.gotErrorReply, w.hitDuplicateName) {
		return guard.TryResult{Diags: w.diags, WaitsFor: neededNames}
	}
	return guard.TryResult{Diags: w.diags}
}

// guardedCreate adds a user, after any write that gives up one of their names.
func (r *userResource) guardedCreate(ctx context.Context, plan, config model) (w *userWrite, exists bool) {
	// A create has no prior object or state, hence the zero values below.
	created := plan.guardObject(config)
	r.run.DoWrite(ctx, guard.NewWrite(r.run, guard.Object{}, created, func(ctx context.Context, _ bool) guard.TryResult {
		w = newUserWrite(r.client, model{}, plan, config, privateState{})
		if exists = w.create(ctx); exists {
			return guard.TryResult{}
		}
		return r.guardResult(w, created.UniqueValuesNotIn(guard.Object{}))
	}, r.freeNamesEarly))
	return w, exists
}

// guardedUpdate changes a user, after any write that frees a name it needs. It also returns the diagnostics of other resources' deferred
// writes that ran meanwhile.
func (r *userResource) guardedUpdate(ctx context.Context, prior, plan, config model, private privateState) (w *userWrite, deferredWriteDiags diag.Diagnostics) {
	before, after := prior.guardObject(config), plan.guardObject(config)
	outcome := r.run.DoWrite(ctx, guard.NewWrite(r.run, before, after, func(ctx context.Context, isDeferred bool) guard.TryResult {
		attempt := newUserWrite(r.client, prior, plan, config, private)
		attempt.update(ctx)
		afterAttempt := plan
		// The user now has the planned values, except for the attributes whose change no reply has confirmed, which are copied back from prior.
		attempt.unconfirmedAttributes.CopyModel(&afterAttempt, prior)
		// A deferred attempt runs after guardedUpdate has returned, so it must not set w.
		if r.run.WakeWaitersFor(before.UniqueValuesNotIn(afterAttempt.guardObject(config))...); !isDeferred {
			w = attempt
		}
		return r.guardResult(attempt, after.UniqueValuesNotIn(before))
	}, r.freeNamesEarly))
	// Another resource finishes a deferred write and reports on it, so state gets the planned values.
	if outcome.Deferred {
		w.diags, w.unconfirmedAttributes = nil, nil
	}
	return w, outcome.DeferredWriteDiags
}

// freeNamesEarly applies early the part of another resource's planned update that frees a name. That resource reports any failure when
// Terraform applies it. flatUser is the API's user in the shape of the configuration, and userTable lists its attributes.
func (r *userResource) freeNamesEarly(ctx context.Context, release guard.Release[flatUser]) bool {
	w := &userWrite{client: r.client, priorFlat: release.Prior, plannedFlat: release.Planned, unconfirmedAttributes: userTable(privateState{}).Only(release.Attributes...)}
	if w.prior.ID = types.StringValue(release.ID); w.readUser(ctx) {
		w.patchUser(ctx)
	}
	return !w.diags.HasError()
}
