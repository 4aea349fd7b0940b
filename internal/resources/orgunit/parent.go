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

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/team"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

type linkModel struct {
	crud.CommonFields
	placement              // parent_id and display_order
	OrgUnitID types.String `tfsdk:"org_unit_id"`
}

// link is the API side of lineworks_org_unit_parent, which links a team to its parent. Team holds org_unit_id, the reference to apiTeam.
type link struct {
	apiTeam
	Team attribute.TextField
}

func asLink(team apiTeam) link {
	return link{apiTeam: team, Team: jsonfield.Set(team.ID)}
}

// Parents is lineworks_org_unit_parent.
var Parents = &crud.Spec[linkModel, link]{
	TypeName: "lineworks_org_unit_parent", Noun: "the place of team", CommonFields: (*linkModel).Common, RequiresReplace: []string{"org_unit_id"},
	Description: "Places a team under another. Use it where the teams come from one `for_each`, whose instances cannot refer to each other, " +
		"and list `parent_id` in the team's own `unmanaged_attributes`. Destroying it moves the team to the top level, unless the team is destroyed too.",
	Attributes: map[string]schema.Attribute{
		"id":          schema.StringAttribute{Computed: true, MarkdownDescription: "The team's resource ID."},
		"org_unit_id": schema.StringAttribute{Required: true, MarkdownDescription: "The team to place." + attribute.ReferenceFormsSentence},
		attrParent:    parentSchema,
		attrOrder:     orderSchema,
	},
	Table: func(private crud.PrivateState) mapping.Table[linkModel, link] {
		teamReferenceRules := private.References.Rules(attribute.ToOrgUnit)
		return mapping.Table[linkModel, link]{
			mapping.Bind("org_unit_id", mapping.Required(teamReferenceRules),
				func(m *linkModel, a *link) (*types.String, *attribute.TextField) { return &m.OrgUnitID, &a.Team }),
			mapping.Bind(attrParent, teamReferenceRules, func(m *linkModel, a *link) (*types.String, *attribute.TextField) { return &m.ParentID, &a.ParentID }),
			mapping.Bind(attrOrder, orderRules(), func(m *linkModel, a *link) (*types.Int32, *attribute.IntField) {
				return &m.DisplayOrder, &a.DisplayOrder
			}),
		}
	},
	ID:    func(a link) jsonfield.Text { return a.ID },
	Label: func(m linkModel) string { return m.OrgUnitID.ValueString() },
	References: func(a link) []attribute.Reference {
		return append(selfAndParentReferences(a.apiTeam), attribute.Reference{Target: attribute.ToOrgUnit, ID: a.Team.Value})
	},
	Find: func(ctx context.Context, t tenant.View, state linkModel) (link, bool, error) {
		team, found, err := t.Client.OrgUnits().Find(ctx, mapping.ToText(state.ID))
		return asLink(team), found, err
	},
	Create: func(ctx context.Context, w *crud.Write[linkModel, link]) bool {
		if !w.ResolveReferences(ctx, []attribute.Reference{{Target: attribute.ToOrgUnit, ID: w.Planned.Team.Value}}) {
			return false
		}
		id := w.References.Resolve(attribute.ToOrgUnit, w.Planned.Team.Value)
		// If this apply has just destroyed another resource for this link, a read may still show the old parent. Then move the team regardless.
		// ClaimLink also keeps a later destroy in this apply from undoing the link.
		_, earlierDestroyOutcome := w.ClaimLink(ctx, id)
		return moveTeam(ctx, w, id, team.Destination{SendEvenIfInPlace: earlierDestroyOutcome == guard.LinkRemoved})
	},
	Update: func(ctx context.Context, w *crud.Write[linkModel, link]) {
		moveTeam(ctx, w, w.ID(), team.Destination{KeepsParent: !w.Unapplied.Has(attrParent)})
	},
	// A create that must wait for another move can be deferred to later in the apply, since its ID, that of the team, is already known.
	Delete: deleteLink, PlanDestroy: planLinkDestroy, CanDeferCreate: true, CheckPlan: checkLinkPlan,
	// Package guard checks rules that span resources, such as that no plan both destroys and creates one object.
	Describe: func(m linkModel, _ crud.GuardInput) guard.Object {
		return crud.DescribeLink("parent link", "moves the team to the top level", m.OrgUnitID.ValueString(), m.ID.ValueString())
	},
}

func planLinkDestroy(t *tenant.Tenant, _ guard.Object, state linkModel, private *crud.PrivateState) (sendsNoRequest bool, diags diag.Diagnostics) {
	// Record whether the destroys planned up to now include the team. Then announce its move to the top level, which other writes may have to wait for.
	private.TeamAlsoDestroyed = t.IsPlannedForDestroySoFar(teamWithID(mapping.ToText(state.ID)))
	t.AnnounceWaitKey(team.MoveOrDeleteWaitKey(mapping.ToText(state.ID)))
	return false, nil
}

// deleteLink moves the team to the top level, unless the team is being destroyed too: if its deletion fails, it should still be under its parent.
func deleteLink(ctx context.Context, t *tenant.Tenant, state linkModel, private crud.PrivateState) diag.Diagnostics {
	id := mapping.ToText(state.ID)
	if private.TeamAlsoDestroyed || t.IsPlannedForDestroy(teamWithID(id)) {
		// Tell the other resources of this apply that the team is to be destroyed: only this private state may know it. Nothing is deleted here.
		t.MarkDestroyed(teamWithID(id))
		return nil
	}
	moved, err := team.Move(ctx, t, id, team.Destination{})
	switch {
	case errors.Is(err, crud.ErrGone):
		return nil
	case err == nil && moved.ParentID.Value != "":
		return apierror.NotApplied("team "+string(moved.Name.Value), []string{attrParent})
	case err == nil && state.ParentID.ValueString() != "":
		// If deleting the team fails later in this apply, it is put back under this parent.
		t.Registry.Claim(topicFormerParents, string(id), state.ParentID.ValueString())
	}
	return crud.DiagsIfError("move team "+state.ID.ValueString()+" to the top level", err)
}

// moveTeam moves the team to its planned parent and order, and reports whether the call worked. A move that would form a loop waits for other moves.
func moveTeam(ctx context.Context, w *crud.Write[linkModel, link], id jsonfield.Text, to team.Destination) bool {
	sent := w.Planned
	to.Parent, to.Order = sent.ParentID.Value, sent.DisplayOrder.Value
	reply, err := team.Move(ctx, w.Tenant, id, to)
	w.RecordRead(asLink(reply))
	if team.RetryLaterIfLoop(&w.TryResult, err); !w.OKOrReport("set", err) {
		return false
	}
	// Verify the parent only if this write was to set it.
	sent.ParentID.Present = !to.KeepsParent
	w.VerifyLatestReply(sent)
	return true
}

func checkLinkPlan(_ context.Context, t *tenant.Tenant, prior, plan *linkModel, input crud.GuardInput) diag.Diagnostics {
	if reference := mapping.ToText(plan.OrgUnitID); reference != "" && (prior == nil || !plan.ParentID.Equal(prior.ParentID)) {
		// Writes that need this team to move first can then wait for it.
		t.AnnounceWaitKey(team.MoveOrDeleteWaitKey(input.References.Resolve(attribute.ToOrgUnit, reference)))
	}
	return refuseLoop(t, plan, input)
}

// topicPlannedParents names the map, in Tenant.Registry, of each team's planned parent. Claim sets a key that is not yet set, and Holder reads one.
const topicPlannedParents = "parents by team"

// refuseLoop records a planned parent, and returns an error if it gives the team two parents or completes a loop.
func refuseLoop(t *tenant.Tenant, plan *linkModel, input crud.GuardInput) diag.Diagnostics {
	if plan.OrgUnitID.IsUnknown() || plan.ParentID.ValueString() == "" {
		return nil
	}
	resolveID := func(v types.String) string {
		return string(input.References.Resolve(attribute.ToOrgUnit, mapping.ToText(v)))
	}
	teamID := resolveID(plan.OrgUnitID)
	if other, taken := t.Registry.Claim(topicPlannedParents, teamID, resolveID(plan.ParentID)); taken && other != resolveID(plan.ParentID) {
		return validate.Invalid(path.Root("org_unit_id"), fmt.Sprintf("Another lineworks_org_unit_parent puts team %s under %s. A team has one parent.", teamID, other))
	}
	chain := []string{teamID}
	for next, linked := t.Registry.Holder(topicPlannedParents, teamID); linked; next, linked = t.Registry.Holder(topicPlannedParents, next) {
		if next == teamID {
			return validate.Invalid(path.Root(attrParent), "The planned parents form a loop: "+strings.Join(append(chain, teamID), " is under ")+".")
		}
		if slices.Contains(chain, next) {
			break
		}
		chain = append(chain, next)
	}
	return nil
}
