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

	"terraform-provider-lineworks/internal/guard"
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
		"and list `parent_id` in the team's own `unmanaged_attributes`. Destroying it moves the team to the top level, unless the team is destroyed too.",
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
		if !w.Resolve(ctx, []mapping.Reference{{Target: mapping.ToOrgUnit, ID: w.Want.Team.Value}}) {
			return false
		}
		team := w.References.Resolve(mapping.ToOrgUnit, w.Want.Team.Value)
		_, former := w.ClaimLink(ctx, team)
		return place(ctx, w, team, destination{always: former == guard.Removed})
	},
	Update: func(ctx context.Context, w *object.Write[linkModel, link]) {
		place(ctx, w, w.ID(), destination{keepsParent: !w.Undone.Has(attrParent)})
	},
	Delete: deleteLink, PlanDestroy: planLinkDestroy, PutsOffCreate: true, Guard: checkLinkPlan,
	Describe: func(m linkModel, _ object.Facts) guard.Object {
		return object.DescribeLink("parent link", "moves the team to the top level", m.OrgUnitID.ValueString(), m.ID.ValueString())
	},
}

func planLinkDestroy(t *tenant.Tenant, _ guard.Object, state linkModel, known *object.Memory) (harmless bool, diags diag.Diagnostics) {
	known.OwnerDestroyed = t.PlansDestroy(teamWithID(mapping.ToText(state.ID)))
	t.WillFree(placeOf(mapping.ToText(state.ID)))
	return false, nil
}

// deleteLink leaves a team where it is if that is to be deleted, which may yet fail.
func deleteLink(ctx context.Context, t *tenant.Tenant, state linkModel, known object.Memory) diag.Diagnostics {
	id := mapping.ToText(state.ID)
	if known.OwnerDestroyed || t.IsDestroyed(teamWithID(id)) {
		t.MarkDestroyed(teamWithID(id))
		return nil
	}
	team, err := move(ctx, t, id, destination{})
	switch {
	case errors.Is(err, object.ErrGone):
		return nil
	case err == nil && team.ParentID.Value != "":
		return explain.NotTaken("team "+string(team.Name.Value), []string{attrParent})
	case err == nil && state.ParentID.ValueString() != "":
		t.Ledger.Claim(formerParents, string(id), state.ParentID.ValueString())
	}
	return object.Failure("move team "+state.ID.ValueString()+" to the top level", err)
}

func place(ctx context.Context, w *object.Write[linkModel, link], team lineworks.Text, to destination) bool {
	sent := w.Want
	to.parent, to.order = sent.ParentID.Value, sent.DisplayOrder.Value
	reply, err := move(ctx, w.Tenant, team, to)
	w.Sees(asLink(reply))
	if waitIfLoop(&w.Result, err); !w.OK("set", err) {
		return false
	}
	sent.ParentID.Present = !to.keepsParent
	w.Verify(sent)
	return true
}

func checkLinkPlan(_ context.Context, t *tenant.Tenant, prior, plan *linkModel, facts object.Facts) diag.Diagnostics {
	if team := mapping.ToText(plan.OrgUnitID); team != "" && (prior == nil || !plan.ParentID.Equal(prior.ParentID)) {
		t.WillFree(placeOf(facts.References.Resolve(mapping.ToOrgUnit, team)))
	}
	return refuseLoop(t, plan, facts)
}

const plannedParents = "parents by team"

// refuseLoop finds a loop among the links planned so far, whichever closes it.
func refuseLoop(t *tenant.Tenant, plan *linkModel, facts object.Facts) diag.Diagnostics {
	if plan.OrgUnitID.IsUnknown() || plan.ParentID.ValueString() == "" {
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
