package orgunit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/explain"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
	"terraform-provider-lineworks/internal/resources/tenant"
)

type linkModel struct {
	object.Head
	placement
	OrgUnitID types.String `tfsdk:"org_unit_id"`
}

// link is the API's side of a linkModel.
type link struct {
	api
	Team object.TextField
}

func asLink(team api) link { return link{team, lineworks.Set(team.ID)} }

// Parents is lineworks_org_unit_parent.
var Parents = &object.Spec[linkModel, link]{
	TypeName: "lineworks_org_unit_parent", Noun: "the place of team", Head: (*linkModel).Self, ReplacedBy: []string{"org_unit_id"},
	About: "Places a team under another. Use it where the teams come from one `for_each`, whose instances cannot refer to each other, " +
		"and list `parent_id` in the team's own `unmanaged_attributes`. Destroying it moves the team to the top level.",
	Attributes: map[string]schema.Attribute{
		"id":          schema.StringAttribute{Computed: true, MarkdownDescription: "The team's resource ID."},
		"org_unit_id": schema.StringAttribute{Required: true, MarkdownDescription: "The team to place." + mapping.ByReference},
		attrParent:    parentSchema,
		attrOrder:     orderSchema,
	},
	Table: func(known object.Memory) mapping.Table[linkModel, link] {
		team := known.References.Kind(mapping.ToOrgUnit)
		return mapping.Table[linkModel, link]{
			mapping.Bind("org_unit_id", mapping.Required(team), func(m *linkModel, a *link) (*types.String, *object.TextField) { return &m.OrgUnitID, &a.Team }),
			mapping.Bind(attrParent, team, func(m *linkModel, a *link) (*types.String, *object.TextField) { return &m.ParentID, &a.ParentID }),
			mapping.Bind(attrOrder, orderKind(), func(m *linkModel, a *link) (*types.Int32, *object.IntField) { return &m.DisplayOrder, &a.DisplayOrder }),
		}
	},
	ID:    func(a link) lineworks.Text { return a.ID },
	Label: func(m linkModel) string { return m.OrgUnitID.ValueString() },
	References: func(a link) []mapping.Reference {
		return append(treeReferences(a.api), mapping.Reference{Target: mapping.ToOrgUnit, ID: a.Team.Value})
	},
	Find: func(ctx context.Context, t tenant.View, state linkModel) (link, bool, error) {
		team, found, err := t.Client.OrgUnits().Find(ctx, mapping.ToText(state.ID))
		return asLink(team), found, err
	},
	Create: func(ctx context.Context, w *object.Write[linkModel, link]) bool {
		return place(ctx, w, w.Want.Team.Value, false)
	},
	Update: func(ctx context.Context, w *object.Write[linkModel, link]) {
		place(ctx, w, w.ID(), !w.Undone.Has(attrParent))
	},
	Delete: func(ctx context.Context, t *tenant.Tenant, state linkModel, _ object.Memory) diag.Diagnostics {
		team, err := move(ctx, t, mapping.ToText(state.ID), destination{})
		switch {
		case errors.Is(err, object.ErrGone):
			return nil
		case err == nil && team.ParentID.Value != "":
			return explain.NotTaken("team "+string(team.Name.Value), []string{attrParent})
		}
		return object.Failure("move team "+state.ID.ValueString()+" to the top level", err)
	},
	Guard: refuseLoop,
}

func place(ctx context.Context, w *object.Write[linkModel, link], team lineworks.Text, keepsParent bool) bool {
	sent := w.Want
	reply, err := move(ctx, w.Tenant, team, destination{parent: sent.ParentID.Value, keepsParent: keepsParent, order: sent.DisplayOrder.Value})
	if !w.OK("set", err) {
		return false
	}
	sent.ParentID.Present = !keepsParent
	w.Sees(asLink(reply))
	w.Verify(sent)
	return true
}

const plannedParents = "parents by team"

// refuseLoop finds a loop among the links planned so far, whichever closes it.
func refuseLoop(_ context.Context, t *tenant.Tenant, _, plan *linkModel, facts object.Facts) diag.Diagnostics {
	if plan == nil || plan.OrgUnitID.IsUnknown() || plan.ParentID.ValueString() == "" {
		return nil
	}
	id := func(v types.String) string {
		return string(facts.References.Resolve(mapping.ToOrgUnit, mapping.ToText(v)))
	}
	team := id(plan.OrgUnitID)
	if other, taken := t.Ledger.Claim(plannedParents, team, id(plan.ParentID)); taken && other != id(plan.ParentID) {
		return check.Invalid(path.Root("org_unit_id"), fmt.Sprintf("Another lineworks_org_unit_parent puts team %s under %s. A team has one parent.", team, other))
	}
	chain := []string{team}
	for next, linked := t.Ledger.Holder(plannedParents, team); linked; next, linked = t.Ledger.Holder(plannedParents, next) {
		if next == team {
			return check.Invalid(path.Root(attrParent), "The planned parents form a loop: "+strings.Join(append(chain, team), " is under ")+".")
		}
		if slices.Contains(chain, next) {
			break
		}
		chain = append(chain, next)
	}
	return nil
}
