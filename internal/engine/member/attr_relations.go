package member

import (
	"cmp"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

const maxRelations = 10

// RelationList is a member's relations, such as their manager, in the API's form.
type RelationList = jsonfield.List[lineworks.Relation]

// RelationModel is one entry of the relations attribute.
type RelationModel struct {
	UserID types.String `tfsdk:"user_id"`
	Name   types.String `tfsdk:"name"`
}

// RelationRules says how the relations attribute is converted, compared, planned and validated. The API documents only IDs here,
// so refs must map each login or external key to its ID.
func RelationRules(refs attribute.References) mapping.ValueRules[types.List, RelationList] {
	id := func(r lineworks.Relation) jsonfield.Text { return refs.Resolve(attribute.ToUser, r.UserID) }
	// One member can be related in two ways, so the name, in Unicode normal form, is part of the key.
	entries := mapping.Entries[lineworks.Relation, lineworks.Relation]{
		Key: func(r lineworks.Relation) lineworks.Relation {
			return lineworks.Relation{UserID: id(r), Name: r.Name.NFC()}
		},
		// The prior entry is not needed. current is the server's entry, if it has one. Its name can differ from the planned one only in Unicode form.
		MergeEntry: func(_, planned, current lineworks.Relation) lineworks.Relation {
			return lineworks.Relation{UserID: id(planned), Name: cmp.Or(current.Name, planned.Name)}
		},
	}
	return attribute.ObjectList(relationSchema, entries, relationToAPI, relationFromAPI, checkRelation, maxRelations)
}

func relationToAPI(r RelationModel) lineworks.Relation {
	return lineworks.Relation{UserID: mapping.ToText(r.UserID), Name: mapping.ToText(r.Name)}
}

func relationFromAPI(r lineworks.Relation) RelationModel {
	return RelationModel{UserID: mapping.FromText(r.UserID), Name: mapping.FromText(r.Name)}
}

func checkRelation(r RelationModel, at path.Path) diag.Diagnostics {
	// Without a prior value, the name is checked even if it is unchanged.
	noPrior := types.StringNull()
	return append(validate.Required(r.UserID, at.AtName("user_id")), validate.Text(noPrior, r.Name, at.AtName("name"), attribute.MaxLength(50))...)
}

func RelationReferences(list RelationList) []attribute.Reference {
	var all []attribute.Reference
	for _, relation := range list {
		all = append(all, attribute.Reference{Target: attribute.ToUser, ID: relation.UserID, ExternalKey: relation.ExternalKey})
	}
	return all
}
