package user

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

type relationsModel struct {
	crud.CommonFields
	UserID       types.String `tfsdk:"user_id"`
	RelationName types.String `tfsdk:"relation_name"`
	Relations    types.List   `tfsdk:"relations"`
}

// relationsAPIValue is a member as the API returns them, plus the two attributes that are not API properties. Owner is user_id.
type relationsAPIValue struct {
	lineworks.User
	Owner attribute.TextField
	// RelationName is relation_name. If set, the resource manages only the relations with that name, such as "Manager".
	RelationName attribute.TextField
}

const attrRelationName = "relation_name"

type relationsWrite = crud.Write[relationsModel, relationsAPIValue]

// Relations is lineworks_user_relations, which manages a member's links to other members, such as their manager. A member should have only one
// such resource, even with different relation_names: each write replaces the member's whole list, so two could overwrite each other.
var Relations = &crud.Spec[relationsModel, relationsAPIValue]{
	TypeName: "lineworks_user_relations", Noun: "the relations of", CommonFields: (*relationsModel).Common, RequiresReplace: []string{"user_id", attrRelationName}, CheckPlan: checkRelationName,
	Description: "One member's relations, such as their manager. Use it where the members come from one `for_each`, whose instances cannot refer to each other, " +
		"and list `relations` in the member's own `unmanaged_attributes`. Creating it replaces the relations that the member had, and destroying it removes them.",
	Attributes: map[string]schema.Attribute{
		"id":      schema.StringAttribute{Computed: true, MarkdownDescription: "The member's resource ID."},
		"user_id": schema.StringAttribute{Required: true, MarkdownDescription: "The member." + attribute.MemberReferenceFormsSentence},
		attrRelationName: schema.StringAttribute{Optional: true, MarkdownDescription: "Limits the resource to the relations of this name, and leaves the others alone. " +
			"Every entry of `relations` must then have that name. Destroying the resource then leaves them all as they are: empty `relations` to remove them. " +
			"A member still takes only one such resource."},
		member.AttrRelations: member.Attributes[member.AttrRelations],
	},
	Table: func(private crud.PrivateState) mapping.Table[relationsModel, relationsAPIValue] {
		// private.References has the IDs behind logins and external keys, so that two references to the same member compare as equal.
		return mapping.Table[relationsModel, relationsAPIValue]{
			mapping.Bind("user_id", mapping.Required(private.References.Rules(attribute.ToUser)), func(m *relationsModel, a *relationsAPIValue) (*types.String, *attribute.TextField) {
				return &m.UserID, &a.Owner
			}),
			mapping.Bind(attrRelationName, mapping.Text(), func(m *relationsModel, a *relationsAPIValue) (*types.String, *attribute.TextField) {
				return &m.RelationName, &a.RelationName
			}),
			mapping.Bind(member.AttrRelations, member.RelationRules(private.References), func(m *relationsModel, a *relationsAPIValue) (*types.List, *jsonfield.Field[member.RelationList]) {
				return &m.Relations, &a.Relations
			}),
		}
	},
	ID:    func(a relationsAPIValue) jsonfield.Text { return a.ID },
	Label: func(m relationsModel) string { return m.UserID.ValueString() },
	References: func(a relationsAPIValue) []attribute.Reference {
		return append(member.RelationReferences(a.Relations.Value), tenant.ReferenceTo(a.User), attribute.Reference{Target: attribute.ToUser, ID: a.Owner.Value})
	},
	Find: func(ctx context.Context, t tenant.View, state relationsModel) (relationsAPIValue, bool, error) {
		// An import ID may be <member>/<relation name>. An ID, login or external key never contains a slash.
		member, name, _ := strings.Cut(state.ID.ValueString(), "/")
		reply, found, err := findRelations(t.Client)(ctx, jsonfield.Text(member))
		return reply.limitedTo(cmp.Or(jsonfield.Text(name), mapping.ToText(state.RelationName))), found, err
	},
	Describe: describeRelations, PlanDestroy: planRelationsDestroy,
	Create: createRelations, Update: updateRelations, Delete: deleteRelations,
}

// describeRelations identifies the resource, for the checks that span resources, as a link (it only connects objects) known by member and
// relation_name, so that resources for different names do not count as the same one.
func describeRelations(m relationsModel, _ crud.GuardInput) guard.Object {
	withName := func(member types.String) string {
		if member.ValueString() == "" || m.RelationName.IsUnknown() {
			return ""
		}
		return member.ValueString() + "/" + m.RelationName.ValueString()
	}
	return crud.DescribeLink("set of relations", "removes them", withName(m.UserID), withName(m.ID))
}

func planRelationsDestroy(_ *tenant.Tenant, _ guard.Object, state relationsModel, _ *crud.PrivateState) (sendsNoRequest bool, diags diag.Diagnostics) {
	return state.RelationName.ValueString() != "", nil
}

func relationsOf(u lineworks.User) relationsAPIValue {
	return relationsAPIValue{User: u, Owner: jsonfield.Set(u.ID)}
}

// limitedTo leaves out the relations of other names, unless name is empty.
func (r relationsAPIValue) limitedTo(name jsonfield.Text) relationsAPIValue {
	if name != "" {
		r.RelationName = jsonfield.Set(name)
		r.Relations.Value = slices.DeleteFunc(slices.Clone(r.Relations.Value), func(relation lineworks.Relation) bool { return !relation.Name.Same(name) })
	}
	return r
}

func checkRelationName(_ context.Context, _ *tenant.Tenant, _, plan *relationsModel, _ crud.GuardInput) diag.Diagnostics {
	if plan.RelationName.ValueString() == "" {
		return nil
	}
	for i, entry := range mapping.Elements[types.Object](plan.Relations) {
		if name := mapping.ObjectToStruct[member.RelationModel](entry).Name; !entry.IsUnknown() && !name.IsUnknown() && !name.Equal(plan.RelationName) {
			return validate.Invalid(path.Root(member.AttrRelations).AtListIndex(i).AtName("name"), "It must be "+plan.RelationName.String()+", as relation_name says.")
		}
	}
	return nil
}

func findRelations(client *lineworks.Client) func(context.Context, jsonfield.Text) (relationsAPIValue, bool, error) {
	return func(ctx context.Context, reference jsonfield.Text) (relationsAPIValue, bool, error) {
		user, found, err := client.FindUndeletedUser(ctx, reference)
		return relationsOf(user), found, err
	}
}

func createRelations(ctx context.Context, w *relationsWrite) bool {
	if !w.Read(ctx, func(ctx context.Context, _ jsonfield.Text) (relationsAPIValue, bool, error) {
		return findRelations(w.Client)(ctx, w.Planned.Owner.Value)
	}) {
		return false
	}
	// This apply may also destroy another resource for these relations, as after a rename. ClaimLink keeps that destroy from undoing this write.
	_, otherDestroy := w.ClaimLink(ctx, w.ID())
	// Treat the create as an update from what the server has. Unapplied has the changes not yet confirmed. ResolveReferences empties it if nothing differs.
	w.Prior, w.Unapplied = w.LatestReply.limitedTo(w.Planned.RelationName.Value), w.Table().Only(member.AttrRelations)
	if w.ResolveReferences(ctx, member.RelationReferences(w.Planned.Relations.Value)) {
		if otherDestroy == guard.LinkRemoved {
			// The other resource's destroy ran first and removed the relations, but the read may still have shown them. So send them even if nothing seemed to differ.
			w.Unapplied = w.Table().Only(member.AttrRelations)
		}
		patchRelations(ctx, w)
	}
	return !w.Diags.HasError()
}

func updateRelations(ctx context.Context, w *relationsWrite) {
	if w.ResolveReferences(ctx, member.RelationReferences(w.Planned.Relations.Value)) {
		patchRelations(ctx, w)
	}
}

// patchRelations merges the plan's changes onto the server's whole list, so relations of other names stay.
func patchRelations(ctx context.Context, w *relationsWrite) {
	w.Patch(ctx, findRelations(w.Client), func(ctx context.Context, id jsonfield.Text, body relationsAPIValue) (relationsAPIValue, error) {
		user, err := w.Client.PatchUser(ctx, id, body.User)
		return relationsOf(user), err
	})
}

// deleteRelations removes the relations in state, and leaves any that were added since the plan. With relation_name set, it removes nothing.
func deleteRelations(ctx context.Context, t *tenant.Tenant, state relationsModel, private crud.PrivateState) diag.Diagnostics {
	if state.RelationName.ValueString() != "" {
		return nil
	}
	user, found, err := t.Client.FindUndeletedUser(ctx, mapping.ToText(state.ID))
	rules := member.RelationRules(private.References)
	// Merging with an empty plan leaves what was added since. If the reply omits the relations, the tenant may hide them, so write anyway.
	if kept := rules.Merge(rules.ToAPI(state.Relations), nil, user.Relations.Value); found && (!user.Relations.Present || len(kept) < len(user.Relations.Value)) {
		_, err = t.Client.PatchUser(ctx, user.ID, lineworks.User{Relations: jsonfield.Set(kept)})
	}
	return crud.DiagsIfError("remove the relations of "+state.UserID.ValueString(), err)
}
