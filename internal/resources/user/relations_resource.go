package user

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
	"terraform-provider-lineworks/internal/resources/tenant"
)

type relationsModel struct {
	object.Head
	UserID    types.String `tfsdk:"user_id"`
	Relations types.List   `tfsdk:"relations"`
}

// related is the API's side of a relationsModel.
type related struct {
	lineworks.User
	Owner textField
}

type relationsWrite = object.Write[relationsModel, related]

// Relations is lineworks_user_relations.
var Relations = &object.Spec[relationsModel, related]{
	TypeName: "lineworks_user_relations", Noun: "the relations of", Head: (*relationsModel).Self, ReplacedBy: []string{"user_id"},
	About: "All of one member's relations, such as their manager. Use it where the members come from one `for_each`, whose instances cannot refer to each other, " +
		"and list `relations` in the member's own `unmanaged_attributes`. Creating it replaces the relations that the member had, and destroying it removes them.",
	Attributes: map[string]schema.Attribute{
		"id":          schema.StringAttribute{Computed: true, MarkdownDescription: "The member's resource ID."},
		"user_id":     schema.StringAttribute{Required: true, MarkdownDescription: "The member." + mapping.ByMemberReference},
		attrRelations: profileSchema[attrRelations],
	},
	Table: func(known object.Memory) mapping.Table[relationsModel, related] {
		return mapping.Table[relationsModel, related]{
			mapping.Bind("user_id", mapping.Required(known.References.Kind(mapping.ToUser)), func(m *relationsModel, a *related) (*types.String, *textField) { return &m.UserID, &a.Owner }),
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
		return findRelated(t.Client)(ctx, mapping.ToText(state.ID))
	},
	Create: createRelations, Update: patchRelations, Delete: deleteRelations,
}

func asRelated(u lineworks.User) related { return related{u, lineworks.Set(u.ID)} }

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
	w.Prior, w.Undone = w.Latest, w.Table().Only(attrRelations)
	patchRelations(ctx, w)
	return !w.Diags.HasError()
}

func patchRelations(ctx context.Context, w *relationsWrite) {
	if w.Resolve(ctx, relationReferences(w.Want.Relations.Value)) {
		w.Patch(ctx, findRelated(w.Client), func(ctx context.Context, id lineworks.Text, body related) (related, error) {
			user, err := w.Client.PatchUser(ctx, id, body.User)
			return asRelated(user), err
		})
	}
}

// deleteRelations removes those that state holds, and leaves any that were added since the plan.
func deleteRelations(ctx context.Context, t *tenant.Tenant, state relationsModel, known object.Memory) diag.Diagnostics {
	user, found, err := t.Client.FindLivingUser(ctx, mapping.ToText(state.ID))
	kind := relationKind(known.References)
	if kept := kind.Merge(kind.ToAPI(state.Relations), nil, user.Relations.Value); found && (!user.Relations.Present || len(kept) < len(user.Relations.Value)) {
		_, err = t.Client.PatchUser(ctx, user.ID, lineworks.User{Relations: lineworks.Set(kept)})
	}
	return object.Failure("remove the relations of "+state.UserID.ValueString(), err)
}
