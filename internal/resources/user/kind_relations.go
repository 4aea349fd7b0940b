package user

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
)

const maxRelations = 10

type relationList = lineworks.List[lineworks.Relation]

type relationModel struct {
	UserID types.String `tfsdk:"user_id"`
	Name   types.String `tfsdk:"name"`
}

var relationType = mapping.ObjectType(relationSchema)

func (f facts) relationKind() mapping.Kind[types.List, relationList] {
	id := func(r lineworks.Relation) lineworks.Text { return f.References.Resolve(mapping.ToUser, r.UserID) }
	// One member can be related in two ways, so the name is part of the key.
	entries := mapping.Entries[lineworks.Relation, lineworks.Relation]{
		Key: func(r lineworks.Relation) lineworks.Relation {
			return lineworks.Relation{UserID: id(r), Name: r.Name.Normal()}
		},
		MergeEntry: func(_, planned, current lineworks.Relation) lineworks.Relation {
			return lineworks.Relation{UserID: id(planned), Name: cmp.Or(current.Name, planned.Name)}
		},
	}
	return mapping.Kind[types.List, relationList]{
		Unknown: types.ListUnknown(relationType),
		ToAPI:   relationsToAPI, FromAPI: relationsFromAPI, Check: checkRelations,
		Same: entries.Same, Merge: entries.Merge, Respell: entries.Respell,
	}
}

func relationsToAPI(v types.List) relationList {
	var list relationList
	for _, r := range mapping.Structs[relationModel](v) {
		list = append(list, lineworks.Relation{UserID: mapping.ToText(r.UserID), Name: mapping.ToText(r.Name)})
	}
	return list
}

func relationsFromAPI(list relationList) types.List {
	return mapping.List(relationType, list, func(r lineworks.Relation) types.Object {
		return mapping.Object(relationType, relationFromAPI(r))
	})
}

func relationFromAPI(r lineworks.Relation) relationModel {
	return relationModel{UserID: mapping.FromText(r.UserID), Name: mapping.FromText(r.Name)}
}

func checkRelations(prior, planned types.List, at path.Path) diag.Diagnostics {
	held := mapping.Structs[relationModel](prior)
	diags := check.Count(len(planned.Elements()), maxRelations, at)
	for i, entry := range mapping.Elements[types.Object](planned) {
		if entry.IsUnknown() {
			continue
		}
		r := mapping.Struct[relationModel](entry)
		diags.Append(check.Given(r.UserID, at.AtListIndex(i).AtName("user_id"))...)
		if !slices.ContainsFunc(held, func(old relationModel) bool { return old.Name.Equal(r.Name) }) {
			diags.Append(check.Text(types.StringNull(), r.Name, at.AtListIndex(i).AtName("name"), check.MaxLength(50))...)
		}
	}
	return diags
}

// resolveRelations returns known with the ID of each related member who is
// named otherwise. The vendor documents only IDs in a relation.
func resolveRelations(ctx context.Context, client *lineworks.Client, list relationList, known mapping.References) (mapping.References, error) {
	resolved := known.With(nil)
	for _, r := range list {
		if reference := resolved.Resolve(mapping.ToUser, r.UserID); !lineworks.IsExternalKey(reference) && !lineworks.IsAddress(reference) {
			continue
		}
		related, found, err := client.FindLivingUser(ctx, r.UserID)
		if err != nil {
			return known, err
		}
		if !found {
			return known, fmt.Errorf("there is no member %s to relate to. If this apply creates them, refer to their resource's id, so that they come first", r.UserID)
		}
		resolved.Add(mapping.ToUser, r.UserID, related.ID)
	}
	return resolved, nil
}
