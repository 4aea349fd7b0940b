package user

import (
	"cmp"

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

// relationKind sends IDs, all that the vendor documents here, so other spellings must be resolved first.
func relationKind(known mapping.References) mapping.Kind[types.List, relationList] {
	id := func(r lineworks.Relation) lineworks.Text { return known.Resolve(mapping.ToUser, r.UserID) }
	// One member can be related in two ways, so the name is part of the key.
	entries := mapping.Entries[lineworks.Relation, lineworks.Relation]{
		Key: func(r lineworks.Relation) lineworks.Relation {
			return lineworks.Relation{UserID: id(r), Name: r.Name.Normal()}
		},
		MergeEntry: func(_, planned, current lineworks.Relation) lineworks.Relation {
			return lineworks.Relation{UserID: id(planned), Name: cmp.Or(current.Name, planned.Name)}
		},
	}
	return mapping.ObjectList(relationSchema, entries, relationToAPI, relationFromAPI, checkRelation, maxRelations)
}

func relationToAPI(r relationModel) lineworks.Relation {
	return lineworks.Relation{UserID: mapping.ToText(r.UserID), Name: mapping.ToText(r.Name)}
}

func relationFromAPI(r lineworks.Relation) relationModel {
	return relationModel{UserID: mapping.FromText(r.UserID), Name: mapping.FromText(r.Name)}
}

func checkRelation(r relationModel, at path.Path) diag.Diagnostics {
	return append(check.Given(r.UserID, at.AtName("user_id")), check.Text(types.StringNull(), r.Name, at.AtName("name"), check.MaxLength(50))...)
}

func relationReferences(list relationList) []mapping.Reference {
	var all []mapping.Reference
	for _, relation := range list {
		all = append(all, mapping.Reference{Target: mapping.ToUser, ID: relation.UserID, ExternalKey: relation.ExternalKey})
	}
	return all
}
