package orgunit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/once"
	"terraform-provider-lineworks/internal/resources/explain"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
	"terraform-provider-lineworks/internal/resources/room"
	"terraform-provider-lineworks/internal/resources/tenant"
)

const typeName = "lineworks_org_unit"

type write = object.Write[model, api]

// Teams is lineworks_org_unit.
var Teams = &object.Catalog[model, api]{
	Plural:     "org_units",
	Collection: func(c *lineworks.Client, _ int32) lineworks.Collection[api] { return c.OrgUnits().Collection },
	Echoes: map[string]object.Echo[api]{
		"parent_external_key": {About: "The parent's external key.", Value: func(a api) lineworks.Text { return a.ParentExternalKey }},
	},
	Spec: &object.Spec[model, api]{
		TypeName: typeName, Noun: "team", Attributes: attributes, Head: (*model).Self, Table: table, ID: object.IDOf[api],
		About:        "A team. It is renamed and moved in place, and is not deleted while it has members or sub-teams. Members join it through their own `organizations`.",
		References:   func(a api) []mapping.Reference { return append(treeReferences(a), mailReferences(a)...) },
		Translations: func(a api) []lineworks.I18nName { return a.I18nNames.Value },
		Find: func(ctx context.Context, t tenant.View, state model) (api, bool, error) {
			return t.Client.OrgUnits().Find(ctx, mapping.ToText(state.ID))
		},
		Create: create, Update: update, Delete: destroy, Guard: guard, Precious: precious,
	},
}

func (m model) label() string { return "team " + m.Name.ValueString() }

// precious goes by the key alone, since names repeat.
func precious(m model) tenant.Precious {
	p := tenant.Precious{Identifiers: []tenant.Identifier{{Attribute: "external_key", Value: m.ExternalKey.ValueString()}}}
	if m.ExternalKey.ValueString() != "" {
		p.Fingerprint = fmt.Sprint(m.ExternalKey, m.Name)
	}
	return p
}

func guard(ctx context.Context, t *tenant.Tenant, prior, plan *model, facts object.Facts) diag.Diagnostics {
	if plan == nil {
		return nil
	}
	if prior == nil {
		return warnOfTwin(ctx, t, *plan, facts.Unmanaged)
	}
	if !plan.ParentID.Equal(prior.ParentID) {
		plan.DisplayLevel = types.Int32Unknown()
	}
	return room.WarnOfLoss(prior.label(), prior.Room, plan.Room)
}

// warnOfTwin is all that can be done for a team that a killed run left out of
// state: without a key, nothing tells it from another of its name.
func warnOfTwin(ctx context.Context, t *tenant.Tenant, plan model, unmanaged mapping.Unmanaged) diag.Diagnostics {
	if plan.ExternalKey.ValueString() != "" || plan.ExternalKey.IsUnknown() || plan.Name.IsUnknown() || plan.ParentID.IsUnknown() && !unmanaged.Has(attrParent) {
		return nil
	}
	// A plan of new objects needs no credentials, so a failure is passed over.
	earlier, _ := t.EarlierTeams(ctx, cmp.Or(plan.DomainID.ValueInt32(), t.DomainID))
	parent := mapping.ToText(plan.ParentID)
	i := slices.IndexFunc(earlier, func(a api) bool {
		return a.Name.Value.Same(mapping.ToText(plan.Name)) && a.ExternalKey.Value == "" &&
			(a.ParentID.Value == parent || parent.Same(lineworks.ByExternalKey(a.ParentExternalKey)))
	})
	if i < 0 {
		return nil
	}
	return diag.Diagnostics{diag.NewWarningDiagnostic("A second "+plan.label()+" is created in the same place",
		"One of that name is there already. If it is this resource's, left behind by a run that was killed, import it instead:\n\n"+
			explain.ImportBlock(typeName, plan.Name.ValueString(), earlier[i].ID)+"\n\nA team with an external_key is never created twice.")}
}

func create(ctx context.Context, w *write) bool {
	// No reply is known to give the key of a member on a mail list.
	if !w.Resolve(ctx, mailReferences(w.Want)) {
		return false
	}
	body, teams := w.CreateBody(), w.Client.OrgUnits()
	body.DisplayOrder = body.DisplayOrder.Or(lineworks.Set(new(int32(1))))

	unlock, err := w.Tree.Lock(ctx)
	if !w.OK("create", err) {
		return false
	}
	defer unlock()
	// Names repeat, so after a lost reply only a team that was not there before can be this one.
	var earlier []api
	if body.ExternalKey.Value == "" {
		if earlier, err = w.EarlierTeams(ctx, body.Identity().DomainID); !w.OK("create", err) {
			return false
		}
	}
	written, _, _ := w.Tree.Since(0)
	created, err := teams.Create(ctx, body, func(_ context.Context, candidate api) bool {
		return w.Matches(candidate) && !slices.Contains(written, candidate.ID) && !slices.ContainsFunc(earlier, func(a api) bool { return a.ID == candidate.ID })
	})
	if err != nil {
		object.ExplainCreate(ctx, w, teams.Collection, err, false)
		return false
	}
	w.Tree.Wrote(created.ID)
	w.Created(created)
	return true
}

func update(ctx context.Context, w *write) {
	teams := w.Client.OrgUnits()
	if !w.Resolve(ctx, mailReferences(w.Want)) || len(w.Undone) == 0 || !w.Read(ctx, teams.Find) {
		return
	}
	patch := func() {
		w.Patch(ctx, teams.Find, func(ctx context.Context, _ lineworks.Text, body api) (api, error) {
			// The API requires it, so the one just read goes along.
			body.Email = body.Email.Or(w.Latest.Email)
			return patchInTurn(ctx, w.Tenant, w.Latest, body)
		}, attrParent, attrOrder)
	}
	// A visible team cannot be under a hidden one: it is hidden before it moves, and shown after.
	if w.Plan.Visible.ValueBool() {
		defer patch()
	} else {
		patch()
	}
	if moving := w.Undone.Only(attrParent, attrOrder); len(moving) > 0 {
		to := destination{keepsParent: !moving.Has(attrParent), parent: w.Want.ParentID.Value, order: w.Want.DisplayOrder.Value}
		if reply, err := move(ctx, w.Tenant, w.ID(), to); w.OK("move", err, moving.Names()...) {
			w.Sees(reply)
			w.Verify(moving.Body(w.Prior, w.Want, reply))
		}
	}
}

// destroy asks again if the team is not empty: reads may lag behind this run's own writes, and its sub-teams may be about to go.
func destroy(ctx context.Context, t *tenant.Tenant, state model, _ object.Memory) diag.Diagnostics {
	var members []string
	var children []api
	err := inTurn(ctx, t, shortPatience, func() ([]api, error) {
		_, err := once.Settle(ctx, func(ctx context.Context) (_ bool, err error) {
			members, children, err = deleteIfEmpty(ctx, t, state)
			return len(members)+len(children) == 0, err
		})
		return children, err
	})
	return slices.Concat(explain.InTheWay(state.label(), "Its members", members), explain.InTheWay(state.label(), "Its sub-teams", names(children)),
		object.Failure("delete "+state.label(), err))
}

// deleteIfEmpty looks first: the server would take empty sub-teams with the team, and names nothing when it refuses.
func deleteIfEmpty(ctx context.Context, t *tenant.Tenant, state model) (members []string, children []api, err error) {
	id, teams := mapping.ToText(state.ID), t.Client.OrgUnits()
	unlock, err := t.Tree.Lock(ctx)
	if err != nil {
		return nil, nil, err
	}
	defer unlock()
	if children, err = teams.Children(ctx, state.DomainID.ValueInt32(), id); err != nil {
		return nil, nil, err
	}
	if members, err = membersOf(ctx, t, state); err != nil || len(members)+len(children) > 0 {
		return members, children, err
	}
	defer t.Tree.Wrote(id)
	return nil, nil, teams.Delete(ctx, id)
}

// membersOf returns the logins of a team's living members, or their IDs where those cannot be read.
func membersOf(ctx context.Context, t *tenant.Tenant, state model) ([]string, error) {
	entries, err := t.Client.OrgUnits().Members(ctx, mapping.ToText(state.ID))
	if len(entries) == 0 {
		if lineworks.IsGone(err) {
			return nil, nil
		}
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		// A deleted member may stay on the list.
		if user, living, err := t.Listed(state.DomainID.ValueInt32()).Client.FindLivingUser(ctx, entry.UserID); living || err != nil {
			names = append(names, string(cmp.Or(user.Email.Value, entry.UserID)))
		}
	}
	return names, nil
}
