// Package restriction implements lineworks_org_chart_restriction, which limits what a member, or the members of a team or a user type, see of the org chart.
package restriction

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

const typeName = "lineworks_org_chart_restriction"

type write = crud.Write[model, api]

// Restrictions is lineworks_org_chart_restriction.
var Restrictions = &crud.Spec[model, api]{
	TypeName: typeName, Noun: "the restriction of", Attributes: attributes, Common: (*model).Common, Table: table, References: references,
	About: "Limits what one member, or the members of a team or of a user type, see of the org chart. A team's restriction covers those whose primary team it is. " +
		"A user type's wins over it, and a member's own wins over both.",
	RequiresReplace: []string{"org_unit_id", "user_type_id", "user_id"},
	ID:              api.owner,
	Label:           model.owner,
	Find:            refresh, Create: create, Update: update, Delete: lift, Guard: checkPlan, Describe: describe,
}

func lift(ctx context.Context, t *tenant.Tenant, state model, _ crud.PrivateState) diag.Diagnostics {
	err := endpoint(t, ownerIn(state)).Delete(ctx)
	// The API may refuse every write to a member who was deleted in the last 7 days.
	if lineworks.IsRefused(err) {
		if _, exists, readErr := findOwner(ctx, t.Direct(), ownerIn(state)); !exists && readErr == nil {
			return nil
		}
	}
	return crud.Failure("lift the restriction of "+state.ID.ValueString(), err)
}

// describe identifies the restriction for the checks that span resources.
func describe(m model, _ crud.GuardInput) guard.Object {
	// A team, a user type and a member may have the same key.
	withOwnerType := func(owner string) string {
		switch {
		case owner == "" || m.OrgUnitID.ValueString() != "":
			return owner
		case m.UserID.ValueString() != "":
			return userPrefix + owner
		default:
			return userTypePrefix + owner
		}
	}
	return crud.DescribeLink("restriction", "lifts it", withOwnerType(m.owner()), withOwnerType(m.ID.ValueString()))
}

func checkPlan(_ context.Context, _ *tenant.Tenant, _, plan *model, _ crud.GuardInput) diag.Diagnostics {
	owners := []types.String{plan.OrgUnitID, plan.UserTypeID, plan.UserID}
	undecided := slices.ContainsFunc(owners, types.String.IsUnknown)
	named := len(slices.DeleteFunc(owners, func(owner types.String) bool { return owner.ValueString() == "" }))
	switch {
	case named > 1 || named == 0 && !undecided:
		return validate.Invalid(path.Root("org_unit_id"), "Set exactly one of org_unit_id, user_type_id and user_id.")
	case len(plan.OrgUnits.Elements()) > 0 && !plan.Type.IsUnknown() && plan.Type.ValueString() != withSpecified:
		return validate.Invalid(path.Root("org_units"), "They count only with type = \""+withSpecified+"\".")
	}
	return nil
}

func find(ctx context.Context, t tenant.View, state model) (owner api, found bool, err error) {
	// type is required, so only an import leaves it null.
	if state.Type.IsNull() {
		owner, found, err = findImportedOwner(ctx, t, mapping.ToText(state.ID))
	} else {
		owner, found, err = findOwner(ctx, t, ownerIn(state))
	}
	if found {
		owner.Restriction, found, err = endpoint(t.Tenant, owner).Find(ctx)
	}
	return owner, found, err
}

// refresh is find, but keeps deleted teams in org_units so that they do not show as drift.
func refresh(ctx context.Context, t tenant.View, state model) (api, bool, error) {
	reply, found, err := find(ctx, t, state)
	if found {
		tenant.KeepDeleted(ctx, t.Tenant, &reply.OrgUnits, table(crud.PrivateState{}).ToAPI(state).OrgUnits.Value,
			func(entry team) attribute.Reference {
				return attribute.Reference{Target: attribute.ToOrgUnit, ID: entry.ID}
			})
	}
	return reply, found, err
}

func create(ctx context.Context, w *write) bool {
	owner, found, err := lineworks.WaitToAppear(ctx, w.Planned.owner(), func(ctx context.Context, _ jsonfield.Text) (api, bool, error) {
		return findOwner(ctx, w.Direct(), w.Planned)
	})
	if err == nil && !found {
		err = fmt.Errorf("%w. If it is gone for good, remove this resource", crud.ErrGone)
	}
	if !w.OK("set", err) {
		return false
	}
	// This apply may also destroy another resource for this restriction. If that has just removed it, skip the read, which may be stale.
	link, otherDestroy := w.ClaimLink(ctx, owner.owner())
	existing := owner
	if found = false; otherDestroy != guard.Removed {
		existing.Restriction, found, err = endpoint(w.Tenant, owner).Find(ctx)
	}
	switch w.RecordRead(owner); {
	case !w.OK("set", err):
		return false
	case !found:
		return put(ctx, w, endpoint(w.Tenant, owner).Create)
	case w.Matches(existing):
		w.Created(existing)
		return true
	// That destroy left its restriction on the server, for this create to take over.
	case otherDestroy == guard.LeftInPlace:
		return put(ctx, w, endpoint(w.Tenant, owner).Replace)
	}
	// A different restriction exists, and the plan did not show an overwrite. Fail, but retry if this apply destroys that restriction's resource.
	w.WaitsFor = []string{guard.UnlinkedKey(link)}
	return w.OK("set", fmt.Errorf("another one already exists. To manage it, import it:\n\n%s\n\n"+
		"If this resource is being replaced, leave out -replace or run terraform untaint: it can be changed in place. Nothing was changed", diagnose.ImportBlock(typeName, "", owner.owner())))
}

func update(ctx context.Context, w *write) {
	if w.Read(ctx, func(ctx context.Context, _ jsonfield.Text) (api, bool, error) { return find(ctx, w.Direct(), w.Plan) }) {
		put(ctx, w, endpoint(w.Tenant, w.Latest).Replace)
	}
}

// put writes the whole restriction and reads it back, since no reply is documented for a create.
func put(ctx context.Context, w *write, send func(context.Context, lineworks.Restriction) error) bool {
	body := w.Table().Only("type", "org_units").Body(w.Prior, w.Planned, w.Latest)
	if body.Type.Value != withSpecified {
		body.OrgUnits.Value = nil
	}
	if !w.OK("set", send(ctx, body.Restriction)) {
		return false
	}
	written := w.Latest
	if _, err := transport.PollUntil(ctx, func(ctx context.Context) (found bool, err error) {
		if written.Restriction, found, err = endpoint(w.Tenant, written).Find(ctx); err == nil {
			w.RecordWrite(body, written)
		}
		return found && len(w.Table().MismatchedInReply(body, written)) == 0, err
	}); w.OK("read back", err) {
		w.Verify(body)
	}
	return true
}
