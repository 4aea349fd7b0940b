// Package restriction is lineworks_org_chart_restriction.
package restriction

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/once"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/explain"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
	"terraform-provider-lineworks/internal/resources/tenant"
)

const typeName = "lineworks_org_chart_restriction"

type write = object.Write[model, api]

// Restrictions is lineworks_org_chart_restriction.
var Restrictions = &object.Spec[model, api]{
	TypeName: typeName, Noun: "the restriction of", Attributes: attributes, Head: (*model).Self, Table: table, References: references,
	About: "Limits what the members of a team or of a user type see of the org chart. A team's restriction covers those whose primary team it is, " +
		"and a user type's wins over it.",
	ReplacedBy: []string{"org_unit_id", "user_type_id"},
	ID:         api.owner,
	Label:      func(m model) string { return m.OrgUnitID.ValueString() + m.UserTypeID.ValueString() },
	Find:       find, Create: create, Update: update, Guard: guard,
	Delete: func(ctx context.Context, t *tenant.Tenant, state model, _ object.Memory) diag.Diagnostics {
		return object.Failure("lift the restriction of "+state.ID.ValueString(), calls(t, ownerIn(state)).Delete(ctx))
	},
}

func guard(_ context.Context, _ *tenant.Tenant, _, plan *model, _ object.Facts) diag.Diagnostics {
	switch {
	case plan == nil:
	case !plan.OrgUnitID.IsUnknown() && !plan.UserTypeID.IsUnknown() && (plan.OrgUnitID.ValueString() == "") == (plan.UserTypeID.ValueString() == ""):
		return check.Invalid(path.Root("org_unit_id"), "Set exactly one of org_unit_id and user_type_id.")
	case len(plan.OrgUnits.Elements()) > 0 && !plan.Type.IsUnknown() && plan.Type.ValueString() != withSpecified:
		return check.Invalid(path.Root("org_units"), "They count only with type = \""+withSpecified+"\".")
	}
	return nil
}

func find(ctx context.Context, t tenant.View, state model) (api, bool, error) {
	candidates := []api{ownerIn(state)}
	if state.Type.IsNull() {
		candidates = importedOwners(mapping.ToText(state.ID))
	}
	owner, found, err := findOwner(ctx, t, candidates...)
	if found {
		owner.Restriction, found, err = calls(t.Tenant, owner).Find(ctx)
	}
	return owner, found, err
}

func create(ctx context.Context, w *write) bool {
	owner, found, err := lineworks.Appear(ctx, w.Want.owner(), func(ctx context.Context, _ lineworks.Text) (api, bool, error) {
		return findOwner(ctx, w.Direct(), w.Want)
	})
	if err == nil && !found {
		err = object.ErrGone
	}
	if !w.OK("set", err) {
		return false
	}
	// A POST may overwrite one, and the plan did not show that.
	if _, found, err = calls(w.Tenant, owner).Find(ctx); found {
		err = fmt.Errorf("one already exists. To manage it, import it:\n\n%s\n\nNothing was changed", explain.ImportBlock(typeName, "", owner.owner()))
	}
	w.Sees(owner)
	return w.OK("set", err) && put(ctx, w, calls(w.Tenant, owner).Create)
}

func update(ctx context.Context, w *write) {
	if w.Read(ctx, func(ctx context.Context, _ lineworks.Text) (api, bool, error) { return find(ctx, w.Direct(), w.Plan) }) {
		put(ctx, w, calls(w.Tenant, w.Latest).Replace)
	}
}

// put writes the whole restriction and reads it back, since no reply is documented for a create.
func put(ctx context.Context, w *write, send func(context.Context, lineworks.Restriction) error) bool {
	body := w.Table().Only("type", "org_units").Body(w.Prior, w.Want, w.Latest)
	if body.Type.Value != withSpecified {
		body.OrgUnits.Value = nil
	}
	if !w.OK("set", send(ctx, body.Restriction)) {
		return false
	}
	written := w.Latest
	if _, err := once.Settle(ctx, func(ctx context.Context) (found bool, err error) {
		if written.Restriction, found, err = calls(w.Tenant, written).Find(ctx); err == nil {
			w.Wrote(body, written)
		}
		return found && len(w.Table().Contradicted(body, written)) == 0, err
	}); w.OK("read back", err) {
		w.Verify(body)
	}
	return true
}
