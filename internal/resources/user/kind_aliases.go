package user

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
)

const maxAliases = 10

type aliasList = lineworks.List[lineworks.Text]

var aliases = mapping.Entries[lineworks.Text, lineworks.Text]{Key: lineworks.Text.Lower}

func hasAlias(m member, alias lineworks.Text) bool {
	_, found := aliases.Find(m.AliasEmails.Value, alias)
	return found
}

// aliasKind keeps an alias that the server added out of state. Merge then
// keeps it in every list sent, as it does anything that a plan did not show.
func (f facts) aliasKind() mapping.Kind[types.List, aliasList] {
	return mapping.Kind[types.List, aliasList]{
		Unknown: types.ListUnknown(types.StringType),
		ToAPI:   aliasesToAPI,
		FromAPI: func(list aliasList) types.List { return mapping.List(types.StringType, list, mapping.FromText) },
		Same:    aliases.Same,
		Check:   checkAliases,
		Merge:   aliases.Merge,
		Respell: func(held, reply aliasList) aliasList {
			return slices.DeleteFunc(aliases.Respell(held, reply), func(alias lineworks.Text) bool {
				_, listed := aliases.Find(held, alias)
				return !listed && slices.Contains(f.KeptAliases, alias.Lower())
			})
		},
	}
}

func aliasesToAPI(v types.List) aliasList {
	var list aliasList
	for _, alias := range mapping.Elements[types.String](v) {
		if alias.ValueString() != "" {
			list = append(list, mapping.ToText(alias).Lower())
		}
	}
	return list
}

func checkAliases(prior, planned types.List, at path.Path) diag.Diagnostics {
	held := aliasesToAPI(prior)
	diags := check.Count(len(aliasesToAPI(planned)), maxAliases, at)
	for i, alias := range mapping.Elements[types.String](planned) {
		if _, unchanged := aliases.Find(held, mapping.ToText(alias)); !unchanged {
			diags.Append(check.Text(types.StringNull(), alias, at.AtListIndex(i), check.Login)...)
		}
	}
	return diags
}
