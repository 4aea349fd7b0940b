package rosterfile

import (
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/engine/inputfile"
	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/tfkit/dsschema"
)

// NewOrgUnitFile returns lineworks_org_unit_file.
func NewOrgUnitFile() datasource.DataSource { return teamFile() }

// teamFile defines the data source. Its settings are the arguments that say which file to read, and how.
func teamFile() *fileDataSource {
	return &fileDataSource{
		name: "org_unit_file", description: "The teams in a team file.", read: readTeams, settings: inputfile.TeamSettings,
		computedAttributes: map[string]schema.Attribute{
			"org_units": computedObjectMap("The teams, by key.", teamSchema),
		},
	}
}

var teamSchema = map[string]schema.Attribute{
	"name":          dsschema.ComputedString("The team's name."),
	"parent":        dsschema.ComputedString("The parent's key in `org_units`. Null for a team at the top."),
	"display_order": schema.Int32Attribute{Computed: true, MarkdownDescription: "The team's place among its siblings, from 1."},
}

var teamType = objectType(teamSchema)

func readTeams(name string, data []byte, options roster.Options) (attributeValues, []string, error) {
	teams, err := roster.ReadTeams(name, data, options)
	all := make(attributeValues, len(teams.Teams))
	for _, t := range teams.Teams {
		var order *int
		if t.DisplayOrder != 0 { // 0 means that the file gives no order, which becomes null.
			order = &t.DisplayOrder
		}
		all[t.Key] = tftypes.NewValue(teamType, attributeValues{"name": stringOrNull(t.Name), "parent": stringOrNull(t.Parent), "display_order": tftypes.NewValue(tftypes.Number, order)})
	}
	return attributeValues{"org_units": tftypes.NewValue(tftypes.Map{ElementType: teamType}, all)}, teams.Warnings, err
}
