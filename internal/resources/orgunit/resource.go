package orgunit

import (
	"cmp"
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/team"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

const (
	typeName = "lineworks_org_unit"
	noun     = "team"
)

type write = crud.Write[model, api]

// Teams is lineworks_org_unit.
var Teams = &crud.Catalog[model, api]{
	Plural:     "org_units",
	Collection: func(c *lineworks.Client, _ int32) lineworks.Collection[api] { return c.OrgUnits().Collection },
	ReadOnlyTexts: map[string]crud.ReadOnlyText[api]{
		"parent_external_key": {About: "The parent's external key.", Value: func(a api) jsonfield.Text { return a.ParentExternalKey }},
	},
	Spec: &crud.Spec[model, api]{
		TypeName: typeName, Noun: noun, Attributes: attributes, Common: (*model).Common, Table: table, ID: crud.IDOf[api],
		About:        "A team. It is renamed and moved in place, and is not deleted while it has members or sub-teams. Members join it through their own `organizations`.",
		References:   func(a api) []attribute.Reference { return append(treeReferences(a), mailReferences(a)...) },
		Translations: func(a api) []lineworks.I18nName { return a.I18nNames.Value },
		Find: func(ctx context.Context, t tenant.View, state model) (api, bool, error) {
			return t.Client.OrgUnits().Find(ctx, mapping.ToText(state.ID))
		},
		Create: create, Update: update, Delete: destroy, Guard: checkPlan, Describe: describe, PlanDestroy: crud.PlanDeletion[model],
	},
}

func (m model) label() string { return "team " + m.Name.ValueString() }

// describe identifies a team by its external key. Without one it uses the name: among siblings, or anywhere if parent_id is unmanaged.
func describe(m model, input crud.GuardInput) guard.Object {
	o := guard.Object{
		DestroyEffect: attribute.ChatRoomDestroyEffect, Name: m.Name.ValueString(), AlsoUnique: attribute.UniqueAddresses(m.Email, m.AliasEmails),
		Identifiers: []guard.Identifier{{Kind: guard.Key, Attribute: "external_key", Value: m.ExternalKey.ValueString()}},
	}
	name := guard.Identifier{Kind: guard.Name, Attribute: "name", Value: o.Name}
	isNew, hasKey := m.ID.IsUnknown(), !m.ExternalKey.IsNull() && !m.ExternalKey.Equal(types.StringValue(""))
	switch {
	case input.Unmanaged.Has(attrParent):
		// Skip an existing team of the org-chart module, recognised by its unmanaged description and visible: that module's for_each keys are stable.
		if !hasKey && (isNew || !input.Unmanaged.Has("description") || !input.Unmanaged.Has("visible")) {
			o.Identifiers = append(o.Identifiers, name)
		}
	case !m.ParentID.IsUnknown() && (isNew || !hasKey):
		// The parent may be given by external key or by ID, so add the name under both forms.
		for _, parent := range []jsonfield.Text{mapping.ToText(m.ParentID), input.References.Resolve(attribute.ToOrgUnit, mapping.ToText(m.ParentID))} {
			if name.Scope = m.InDomain() + " under " + string(parent); !slices.Contains(o.Identifiers, name) {
				o.Identifiers = append(o.Identifiers, name)
			}
		}
	}
	return o
}

func checkPlan(ctx context.Context, t *tenant.Tenant, prior, plan *model, input crud.GuardInput) diag.Diagnostics {
	if prior == nil {
		return warnOfDuplicate(ctx, t, *plan, input.Unmanaged)
	}
	id := mapping.ToText(prior.ID)
	// WillFree announces a change that the writes of other teams may have to wait for.
	if !plan.Visible.Equal(prior.Visible) {
		t.WillFree(visibilityOf(id))
	}
	if !plan.ParentID.Equal(prior.ParentID) {
		t.WillFree(team.MoveWaitKey(id))
		plan.DisplayLevel = types.Int32Unknown()
	}
	return attribute.WarnOfSwitchOff(prior.label(), prior.ChatRoom, plan.ChatRoom)
}

// warnOfDuplicate warns if a new team has the name and parent of an existing one, which a killed run may have
// left out of state. Without an external key there is no way to be sure, so it is not an error.
func warnOfDuplicate(ctx context.Context, t *tenant.Tenant, plan model, unmanaged mapping.Unmanaged) diag.Diagnostics {
	if plan.ExternalKey.ValueString() != "" || plan.ExternalKey.IsUnknown() || plan.Name.IsUnknown() || plan.ParentID.IsUnknown() && !unmanaged.Has(attrParent) {
		return nil
	}
	// Ignore a failure: planning new objects must work without credentials.
	existing, _ := t.InitialTeams(ctx, cmp.Or(plan.DomainID.ValueInt32(), t.DomainID))
	parent := mapping.ToText(plan.ParentID)
	i := slices.IndexFunc(existing, func(a api) bool {
		return a.Name.Value.Same(mapping.ToText(plan.Name)) && a.ExternalKey.Value == "" &&
			(a.ParentID.Value == parent || parent.Same(lineworks.ByExternalKey(a.ParentExternalKey)))
	})
	if i < 0 {
		return nil
	}
	return diag.Diagnostics{diag.NewWarningDiagnostic("A second "+plan.label()+" is created in the same place",
		"One of that name is there already. If it is this resource's, left behind by a run that was killed, import it instead:\n\n"+
			diagnose.ImportBlock(typeName, plan.Name.ValueString(), existing[i].ID)+"\n\nA team with an external_key is never created twice.")}
}

// createdTeams names the set, in Tenant.Registry, of the IDs of the teams that this run has created.
const createdTeams = "created teams"

func create(ctx context.Context, w *write) bool {
	// Resolve the members on the mail lists to IDs first. Replies may give only their IDs, which could not be compared with external keys.
	if !w.Resolve(ctx, mailReferences(w.Planned)) {
		return false
	}
	body, teams := w.CreateBody(), w.Client.OrgUnits()
	// A create requires a display order.
	body.DisplayOrder = body.DisplayOrder.Or(jsonfield.Set(new(int32(1))))

	unlock, err := w.Tree.Lock(ctx)
	if !w.OK("create", err) {
		return false
	}
	defer unlock()
	// Team names are not unique. If the reply is lost, only a team that did not exist before can be the one that this call created.
	var existing []api
	if body.ExternalKey.Value == "" {
		if existing, err = w.InitialTeams(ctx, body.Identity().DomainID); !w.OK("create", err) {
			return false
		}
	}
	created, err := teams.Create(ctx, body, func(_ context.Context, candidate api) bool {
		_, ofAnother := w.Registry.Holder(createdTeams, string(candidate.ID))
		return w.Matches(candidate) && !ofAnother && !slices.ContainsFunc(existing, func(a api) bool { return a.ID == candidate.ID })
	})
	if err != nil {
		// false: team names are not unique, so a team of the same name is not the cause.
		crud.ExplainCreate(ctx, w, teams.Collection, err, false)
		return false
	}
	w.Registry.Claim(createdTeams, string(created.ID), "")
	w.Created(created)
	return true
}

func update(ctx context.Context, w *write) {
	teams := w.Client.OrgUnits()
	if !w.Resolve(ctx, mailReferences(w.Planned)) || len(w.Unapplied) == 0 || !w.Read(ctx, teams.Find) {
		return
	}
	// The PATCH leaves out attrParent and attrOrder, which the move below sends.
	patch := func() {
		w.Patch(ctx, teams.Find, func(ctx context.Context, _ jsonfield.Text, body api) (api, error) {
			return patchTeam(ctx, w, body)
		}, attrParent, attrOrder)
	}
	// A visible team cannot be under a hidden one: it is hidden before it moves, and shown after.
	if w.Plan.Visible.ValueBool() {
		defer patch()
	} else {
		patch()
	}
	if moving := w.Unapplied.Only(attrParent, attrOrder); len(moving) > 0 {
		to := team.Destination{KeepsParent: !moving.Has(attrParent), Parent: w.Planned.ParentID.Value, Order: w.Planned.DisplayOrder.Value}
		reply, err := team.Move(ctx, w.Tenant, w.ID(), to)
		// WaitIfLoop does not block: it asks for a retry once a team in the loop has moved.
		if team.WaitIfLoop(&w.Result, err); w.OK("move", err, moving.Names()...) {
			w.RecordRead(reply)
			w.Verify(moving.Body(w.Prior, w.Planned, reply))
		}
	}
}
