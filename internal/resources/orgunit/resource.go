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

type write = crud.Write[model, apiTeam]

// Teams is the resource lineworks_org_unit, with its data sources and list resource. ReadOnlyTexts are attributes that only the data sources have.
var Teams = &crud.Catalog[model, apiTeam]{
	Plural:     "org_units",
	Collection: func(c *lineworks.Client, _ int32) lineworks.Collection[apiTeam] { return c.OrgUnits().Collection },
	ReadOnlyTexts: map[string]crud.ReadOnlyText[apiTeam]{
		"parent_external_key": {Description: "The parent's external key.", Value: func(a apiTeam) jsonfield.Text { return a.ParentExternalKey }},
	},
	Spec: &crud.Spec[model, apiTeam]{
		TypeName: typeName, Noun: noun, Attributes: attributes, CommonFields: (*model).Common, Table: table, ID: crud.IDOf[apiTeam],
		Description:  "A team. It is renamed and moved in place, and is not deleted while it has members or sub-teams. Members join it through their own `organizations`.",
		References:   func(a apiTeam) []attribute.Reference { return append(selfAndParentReferences(a), mailReferences(a)...) },
		Translations: func(a apiTeam) []lineworks.I18nName { return a.I18nNames.Value },
		Find: func(ctx context.Context, t tenant.View, state model) (apiTeam, bool, error) {
			return t.Client.OrgUnits().Find(ctx, mapping.ToText(state.ID))
		},
		Create: create, Update: update, Delete: destroy, CheckPlan: checkPlan, Describe: describe, PlanDestroy: crud.PlanDeletion[model],
	},
}

func (m model) label() string { return "team " + m.Name.ValueString() }

// describe identifies a team by its external key. Without one it uses the name: among siblings, or anywhere if parent_id is unmanaged.
func describe(m model, input crud.GuardInput) guard.Object {
	o := guard.Object{
		DestroyEffect: attribute.ChatRoomDestroyEffect, Name: m.Name.ValueString(), OtherUniqueValues: attribute.UniqueAddresses(m.Email, m.AliasEmails),
		Identifiers: []guard.Identifier{{Kind: guard.KindExternalKey, Attribute: "external_key", Value: m.ExternalKey.ValueString()}},
	}
	name := guard.Identifier{Kind: guard.KindName, Attribute: "name", Value: o.Name}
	isNew, hasKey := m.ID.IsUnknown(), !m.ExternalKey.IsNull() && !m.ExternalKey.Equal(types.StringValue(""))
	switch {
	case input.Unmanaged.Has(attrParent):
		// The org-chart module also leaves "description" and "visible" unmanaged. Its existing teams need no name, since their for_each keys are stable.
		if !hasKey && (isNew || !input.Unmanaged.Has("description") || !input.Unmanaged.Has("visible")) {
			o.Identifiers = append(o.Identifiers, name)
		}
	case !m.ParentID.IsUnknown() && (isNew || !hasKey):
		// The parent may be given by external key or by ID, so add the name under both forms.
		for _, parent := range []jsonfield.Text{mapping.ToText(m.ParentID), input.References.Resolve(attribute.ToOrgUnit, mapping.ToText(m.ParentID))} {
			if name.Scope = m.DomainScope() + " under " + string(parent); !slices.Contains(o.Identifiers, name) {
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
	// The writes of other teams may have to wait for these changes.
	if !plan.Visible.Equal(prior.Visible) {
		t.AnnounceWaitKey(visibilityWaitKey(id))
	}
	if !plan.ParentID.Equal(prior.ParentID) {
		t.AnnounceWaitKey(team.MoveOrDeleteWaitKey(id))
		plan.DisplayLevel = types.Int32Unknown()
	}
	return attribute.WarnOfTeamSwitchOff(prior.label(), prior.ChatRoom, plan.ChatRoom)
}

// warnOfDuplicate warns if a new team has the name and parent of an existing one, which a killed run may have
// left out of state. Without an external key there is no way to be sure, so it is not an error.
func warnOfDuplicate(ctx context.Context, t *tenant.Tenant, plan model, unmanaged mapping.Unmanaged) diag.Diagnostics {
	if plan.ExternalKey.ValueString() != "" || plan.ExternalKey.IsUnknown() || plan.Name.IsUnknown() || plan.ParentID.IsUnknown() && !unmanaged.Has(attrParent) {
		return nil
	}
	// InitialTeams are the teams as this run first listed them. Ignore a failure: planning new objects must work without credentials.
	existing, _ := t.InitialTeams(ctx, cmp.Or(plan.DomainID.ValueInt32(), t.DomainID))
	parent := mapping.ToText(plan.ParentID)
	i := slices.IndexFunc(existing, func(a apiTeam) bool {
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

// topicCreatedTeams names the set, in Tenant.Registry, of the IDs of the teams that this run has created.
const topicCreatedTeams = "created teams"

func create(ctx context.Context, w *write) bool {
	// Resolve the members on the mail lists to IDs first. Replies may give only their IDs, which could not be compared with external keys.
	if !w.ResolveReferences(ctx, mailReferences(w.Planned)) {
		return false
	}
	body, teams := w.CreateBody(), w.Client.OrgUnits()
	// A create requires a display order.
	body.DisplayOrder = body.DisplayOrder.Or(jsonfield.Set(new(int32(1))))

	unlock, err := w.TeamTreeMutex.Lock(ctx)
	if !w.OKOrReport("create", err) {
		return false
	}
	defer unlock()
	// Team names are not unique. If the reply is lost, only a team that did not exist before can be the one that this call created.
	var existing []apiTeam
	if body.ExternalKey.Value == "" {
		if existing, err = w.InitialTeams(ctx, body.Identity().DomainID); !w.OKOrReport("create", err) {
			return false
		}
	}
	created, err := teams.Create(ctx, body, func(_ context.Context, candidate apiTeam) bool {
		createdByOtherResource := w.Registry.Has(topicCreatedTeams, string(candidate.ID))
		return w.MatchesPlan(candidate) && !createdByOtherResource && !slices.ContainsFunc(existing, func(a apiTeam) bool { return a.ID == candidate.ID })
	})
	if err != nil {
		crud.ReportFailedCreate(ctx, w, teams.Collection, err, crud.NamesMayRepeat)
		return false
	}
	w.Registry.Add(topicCreatedTeams, string(created.ID))
	w.RecordCreated(created)
	return true
}

func update(ctx context.Context, w *write) {
	teams := w.Client.OrgUnits()
	if !w.ResolveReferences(ctx, mailReferences(w.Planned)) || len(w.Unapplied) == 0 || !w.Read(ctx, teams.Find) {
		return
	}
	// The PATCH leaves out attrParent and attrOrder, which the move below sends.
	patch := func() {
		w.Patch(ctx, teams.Find, func(ctx context.Context, _ jsonfield.Text, body apiTeam) (apiTeam, error) {
			return patchTeam(ctx, w, body)
		}, attrParent, attrOrder)
	}
	// A visible team cannot be under a hidden one: it is hidden before it moves, and shown after.
	if w.PlannedModel.Visible.ValueBool() {
		defer patch()
	} else {
		patch()
	}
	if moving := w.Unapplied.Only(attrParent, attrOrder); len(moving) > 0 {
		to := team.Destination{KeepsParent: !moving.Has(attrParent), Parent: w.Planned.ParentID.Value, Order: w.Planned.DisplayOrder.Value}
		reply, err := team.Move(ctx, w.Tenant, w.ID(), to)
		// RetryLaterIfLoop does not block: it asks for a retry once a team in the loop has moved.
		if team.RetryLaterIfLoop(&w.TryResult, err); w.OKOrReport("move", err, moving.Names()...) {
			w.RecordRead(reply)
			w.VerifyLatestReply(moving.Body(w.Prior, w.Planned, reply))
		}
	}
}
