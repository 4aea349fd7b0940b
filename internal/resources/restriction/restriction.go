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

type write = crud.Write[model, ownedRestriction]

// Restrictions takes a restriction's ID and label from its owner: the team, user type or member that it applies to. Its references are the owner and org_units.
var Restrictions = &crud.Spec[model, ownedRestriction]{
	TypeName: typeName, Noun: "the restriction of", Attributes: attributes, CommonFields: (*model).Common, Table: table, References: referencesInReply,
	Description: "Limits what one member, or the members of a team or of a user type, see of the org chart. A team's restriction covers those whose primary team it is. " +
		"A user type's wins over it, and a member's own wins over both.",
	RequiresReplace: []string{"org_unit_id", "user_type_id", "user_id"},
	ID:              ownedRestriction.owner,
	Label:           model.owner,
	Find:            findKeepingDeletedTeams, Create: create, Update: update, Delete: destroy, CheckPlan: checkPlan, Describe: describe,
}

func destroy(ctx context.Context, t *tenant.Tenant, state model, _ crud.PrivateState) diag.Diagnostics {
	err := restrictionEndpoint(t, ownerInState(state)).Delete(ctx)
	// The API may refuse every write to a member who was deleted in the last 7 days.
	if lineworks.IsRefused(err) {
		if _, exists, readErr := findOwner(ctx, t.UncachedView(), ownerInState(state)); !exists && readErr == nil {
			return nil
		}
	}
	return crud.DiagsIfError("lift the restriction of "+state.ID.ValueString(), err)
}

// describe identifies a restriction to the plan checks by its owner, as configured and by ID. They treat it as a link: a resource that only connects objects.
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
	anyUnknown := slices.ContainsFunc(owners, types.String.IsUnknown)
	ownersSet := len(slices.DeleteFunc(owners, func(owner types.String) bool { return owner.ValueString() == "" }))
	switch {
	case ownersSet > 1 || ownersSet == 0 && !anyUnknown:
		return validate.Invalid(path.Root("org_unit_id"), "Set exactly one of org_unit_id, user_type_id and user_id.")
	case len(plan.OrgUnits.Elements()) > 0 && !plan.Type.IsUnknown() && plan.Type.ValueString() != typeWithSpecifiedTeams:
		return validate.Invalid(path.Root("org_units"), "They count only with type = \""+typeWithSpecifiedTeams+"\".")
	}
	return nil
}

func find(ctx context.Context, t tenant.View, state model) (owner ownedRestriction, found bool, err error) {
	// type is required, so only an import leaves it null.
	if state.Type.IsNull() {
		owner, found, err = findImportedOwner(ctx, t, mapping.ToText(state.ID))
	} else {
		owner, found, err = findOwner(ctx, t, ownerInState(state))
	}
	if found {
		owner.Restriction, found, err = restrictionEndpoint(t.Tenant, owner).Find(ctx)
	}
	return owner, found, err
}

// findKeepingDeletedTeams keeps deleted teams in org_units, so that they do not show as drift.
func findKeepingDeletedTeams(ctx context.Context, t tenant.View, state model) (ownedRestriction, bool, error) {
	reply, found, err := find(ctx, t, state)
	if found {
		tenant.KeepReferencesToDeleted(ctx, t.Tenant, &reply.OrgUnits, table(crud.PrivateState{}).ToAPI(state).OrgUnits.Value,
			func(entry team) attribute.Reference {
				return attribute.Reference{Target: attribute.ToOrgUnit, ID: entry.ID}
			})
	}
	return reply, found, err
}

func create(ctx context.Context, w *write) bool {
	owner, found, err := lineworks.WaitToAppear(ctx, w.Planned.owner(), func(ctx context.Context, _ jsonfield.Text) (ownedRestriction, bool, error) {
		return findOwner(ctx, w.UncachedView(), w.Planned)
	})
	if err == nil && !found {
		err = fmt.Errorf("%w. If it is gone for good, remove this resource", crud.ErrGone)
	}
	if !w.OKOrReport("set", err) {
		return false
	}
	// This apply may also destroy another resource for this restriction. ClaimLink stops that destroy from removing it, or waits for one that has begun.
	// If it has just been removed, skip the read, which may be stale.
	link, otherDestroy := w.ClaimLink(ctx, owner.owner())
	existing := owner
	if found = false; otherDestroy != guard.LinkRemoved {
		existing.Restriction, found, err = restrictionEndpoint(w.Tenant, owner).Find(ctx)
	}
	switch w.RecordRead(owner); {
	case !w.OKOrReport("set", err):
		return false
	case !found:
		return writeAndReadBack(ctx, w, restrictionEndpoint(w.Tenant, owner).Create)
	case w.MatchesPlan(existing):
		w.RecordCreated(existing)
		return true
	// The destroy of another resource left its restriction on the server, for this create to take over.
	case otherDestroy == guard.LinkLeftInPlace:
		return writeAndReadBack(ctx, w, restrictionEndpoint(w.Tenant, owner).Replace)
	}
	// A different restriction exists, and the plan did not show an overwrite. Fail, but WaitsFor asks for a retry if this apply destroys its resource.
	w.WaitsFor = []string{guard.UnlinkedKey(link)}
	return w.OKOrReport("set", fmt.Errorf("another one already exists. To manage it, import it:\n\n%s\n\n"+
		"If this resource is being replaced, leave out -replace or run terraform untaint: it can be changed in place. Nothing was changed", diagnose.ImportBlock(typeName, "", owner.owner())))
}

func update(ctx context.Context, w *write) {
	if w.Read(ctx, func(ctx context.Context, _ jsonfield.Text) (ownedRestriction, bool, error) {
		return find(ctx, w.UncachedView(), w.PlannedModel)
	}) {
		writeAndReadBack(ctx, w, restrictionEndpoint(w.Tenant, w.LatestReply).Replace)
	}
}

// writeAndReadBack writes the whole restriction and reads it back, since no reply is documented for a create.
func writeAndReadBack(ctx context.Context, w *write, send func(context.Context, lineworks.Restriction) error) bool {
	body := w.Table().Only("type", "org_units").Body(w.Prior, w.Planned, w.LatestReply)
	if body.Type.Value != typeWithSpecifiedTeams {
		body.OrgUnits.Value = nil
	}
	if !w.OKOrReport("set", send(ctx, body.Restriction)) {
		return false
	}
	written := w.LatestReply
	if _, err := transport.PollUntil(ctx, func(ctx context.Context) (found bool, err error) {
		if written.Restriction, found, err = restrictionEndpoint(w.Tenant, written).Find(ctx); err == nil {
			w.RecordWrite(body, written)
		}
		return found && len(w.Table().MismatchedInReply(body, written)) == 0, err
	}); w.OKOrReport("read back", err) {
		w.VerifyLatestReply(body)
	}
	return true
}
