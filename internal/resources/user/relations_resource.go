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

	"terraform-provider-lineworks/internal/guard"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
	"terraform-provider-lineworks/internal/resources/tenant"
)

type relationsModel struct {
	object.Head
	UserID       types.String `tfsdk:"user_id"`
	RelationName types.String `tfsdk:"relation_name"`
	Relations    types.List   `tfsdk:"relations"`
}

// related is the API's side of a relationsModel.
type related struct {
	lineworks.User
	Owner textField
	// Only is the name of the relations that the resource is limited to. No reply has it.
	Only textField
}

const attrRelationName = "relation_name"

type relationsWrite = object.Write[relationsModel, related]

// Relations is lineworks_user_relations.
var Relations = &object.Spec[relationsModel, related]{
	TypeName: "lineworks_user_relations", Noun: "the relations of", Head: (*relationsModel).Self, ReplacedBy: []string{"user_id", attrRelationName}, Guard: guardRelationName,
	About: "One member's relations, such as their manager. Use it where the members come from one `for_each`, whose instances cannot refer to each other, " +
		"and list `relations` in the member's own `unmanaged_attributes`. Creating it replaces the relations that the member had, and destroying it removes them.",
	Attributes: map[string]schema.Attribute{
		"id":      schema.StringAttribute{Computed: true, MarkdownDescription: "The member's resource ID."},
		"user_id": schema.StringAttribute{Required: true, MarkdownDescription: "The member." + mapping.ByMemberReference},
		attrRelationName: schema.StringAttribute{Optional: true, MarkdownDescription: "Limits the resource to the relations of this name, and leaves the others alone. " +
			"Every entry of `relations` must then have that name. Destroying the resource then leaves them all as they are: empty `relations` to remove them. " +
			"A member still takes only one such resource."},
		attrRelations: profileSchema[attrRelations],
	},
	Table: func(known object.Memory) mapping.Table[relationsModel, related] {
		return mapping.Table[relationsModel, related]{
			mapping.Bind("user_id", mapping.Required(known.References.Kind(mapping.ToUser)), func(m *relationsModel, a *related) (*types.String, *textField) { return &m.UserID, &a.Owner }),
			mapping.Bind(attrRelationName, mapping.Text(), func(m *relationsModel, a *related) (*types.String, *textField) { return &m.RelationName, &a.Only }),
			mapping.Bind(attrRelations, relationKind(known.References), func(m *relationsModel, a *related) (*types.List, *lineworks.Field[relationList]) {
				return &m.Relations, &a.Relations
			}),
		}
	},
	ID:    func(a related) lineworks.Text { return a.ID },
	Label: func(m relationsModel) string { return m.UserID.ValueString() },
	References: func(a related) []mapping.Reference {
		return append(relationReferences(a.Relations.Value), tenant.ReferenceTo(a.User), mapping.Reference{Target: mapping.ToUser, ID: a.Owner.Value})
	},
	Find: func(ctx context.Context, t tenant.View, state relationsModel) (related, bool, error) {
		// An import may be <member>/<name>. No reference to a member holds a slash.
		member, name, _ := strings.Cut(state.ID.ValueString(), "/")
		reply, found, err := findRelated(t.Client)(ctx, lineworks.Text(member))
		return reply.limitedTo(cmp.Or(lineworks.Text(name), mapping.ToText(state.RelationName))), found, err
	},
	Describe: describeRelations, PlanDestroy: planRelationsDestroy,
	Create: createRelations, Update: updateRelations, Delete: deleteRelations,
}

// describeRelations counts the name as one of the ends: a resource for one name does not take over the relations of others.
func describeRelations(m relationsModel, _ object.Facts) guard.Object {
	withName := func(member types.String) string {
		if member.ValueString() == "" || m.RelationName.IsUnknown() {
			return ""
		}
		return member.ValueString() + "/" + m.RelationName.ValueString()
	}
	return object.DescribeLink("set of relations", "removes them", withName(m.UserID), withName(m.ID))
}

func planRelationsDestroy(_ *tenant.Tenant, _ guard.Object, state relationsModel, _ *object.Memory) (harmless bool, diags diag.Diagnostics) {
	return state.RelationName.ValueString() != "", nil
}

func asRelated(u lineworks.User) related { return related{User: u, Owner: lineworks.Set(u.ID)} }

// limitedTo leaves out the relations of other names, unless name is empty.
func (r related) limitedTo(name lineworks.Text) related {
	if name != "" {
		r.Only = lineworks.Set(name)
		r.Relations.Value = slices.DeleteFunc(slices.Clone(r.Relations.Value), func(relation lineworks.Relation) bool { return !relation.Name.Same(name) })
	}
	return r
}

func guardRelationName(_ context.Context, _ *tenant.Tenant, _, plan *relationsModel, _ object.Facts) diag.Diagnostics {
	if plan.RelationName.ValueString() == "" {
		return nil
	}
	for i, entry := range mapping.Elements[types.Object](plan.Relations) {
		if name := mapping.Struct[relationModel](entry).Name; !entry.IsUnknown() && !name.IsUnknown() && !name.Equal(plan.RelationName) {
			return check.Invalid(path.Root(attrRelations).AtListIndex(i).AtName("name"), "It must be "+plan.RelationName.String()+", as relation_name says.")
		}
	}
	return nil
}

func findRelated(client *lineworks.Client) func(context.Context, lineworks.Text) (related, bool, error) {
	return func(ctx context.Context, reference lineworks.Text) (related, bool, error) {
		user, found, err := client.FindLivingUser(ctx, reference)
		return asRelated(user), found, err
	}
}

func createRelations(ctx context.Context, w *relationsWrite) bool {
	if !w.Read(ctx, func(ctx context.Context, _ lineworks.Text) (related, bool, error) {
		return findRelated(w.Client)(ctx, w.Want.Owner.Value)
	}) {
		return false
	}
	_, former := w.ClaimLink(ctx, w.ID())
	w.Prior, w.Undone = w.Latest.limitedTo(w.Want.Only.Value), w.Table().Only(attrRelations)
	if w.Resolve(ctx, relationReferences(w.Want.Relations.Value)) {
		if former == guard.Removed {
			// The read may be from before that.
			w.Undone = w.Table().Only(attrRelations)
		}
		patchRelations(ctx, w)
	}
	return !w.Diags.HasError()
}

func updateRelations(ctx context.Context, w *relationsWrite) {
	if w.Resolve(ctx, relationReferences(w.Want.Relations.Value)) {
		patchRelations(ctx, w)
	}
}

func patchRelations(ctx context.Context, w *relationsWrite) {
	w.Patch(ctx, findRelated(w.Client), func(ctx context.Context, id lineworks.Text, body related) (related, error) {
		user, err := w.Client.PatchUser(ctx, id, body.User)
		return asRelated(user), err
	})
}

// deleteRelations removes those that state holds, and leaves any that were added since the plan.
func deleteRelations(ctx context.Context, t *tenant.Tenant, state relationsModel, known object.Memory) diag.Diagnostics {
	if state.RelationName.ValueString() != "" {
		return nil
	}
	user, found, err := t.Client.FindLivingUser(ctx, mapping.ToText(state.ID))
	kind := relationKind(known.References)
	if kept := kind.Merge(kind.ToAPI(state.Relations), nil, user.Relations.Value); found && (!user.Relations.Present || len(kept) < len(user.Relations.Value)) {
		_, err = t.Client.PatchUser(ctx, user.ID, lineworks.User{Relations: lineworks.Set(kept)})
	}
	return object.Failure("remove the relations of "+state.UserID.ValueString(), err)
}
