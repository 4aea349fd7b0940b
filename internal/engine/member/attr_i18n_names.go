package member

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

type i18nNameList = jsonfield.List[lineworks.UserI18nName]

type i18nNameModel struct {
	LastName  types.String `tfsdk:"last_name"`
	FirstName types.String `tfsdk:"first_name"`
}

var i18nNameType = mapping.ObjectType(i18nNameSchema)

var i18nNames = attribute.Translated[types.Object, lineworks.UserI18nName]{
	Element: i18nNameType,
	ToAPI: func(language jsonfield.Text, v types.Object) lineworks.UserI18nName {
		name := mapping.Struct[i18nNameModel](v)
		return lineworks.UserI18nName{Language: language, LastName: mapping.ToText(name.LastName), FirstName: mapping.ToText(name.FirstName)}
	},
	FromAPI: func(name lineworks.UserI18nName) types.Object {
		return mapping.Object(i18nNameType, i18nNameModel{LastName: mapping.FromText(name.LastName), FirstName: mapping.FromText(name.FirstName)})
	},
	Same: func(a, b lineworks.UserI18nName) bool {
		return a.LastName.Same(b.LastName) && a.FirstName.Same(b.FirstName)
	},
	Merge: func(prior, planned, current lineworks.UserI18nName) lineworks.UserI18nName {
		planned.LastName = mapping.MergeText(prior.LastName, planned.LastName, current.LastName)
		planned.FirstName = mapping.MergeText(prior.FirstName, planned.FirstName, current.FirstName)
		return planned
	},
	Check: func(held, planned types.Object, at path.Path) diag.Diagnostics {
		prior, name := mapping.Struct[i18nNameModel](held), mapping.Struct[i18nNameModel](planned)
		rule := validate.All(attribute.MaxLength(100), attribute.PersonNameRule)
		return append(
			validate.Text(prior.LastName, name.LastName, at.AtName("last_name"), rule),
			validate.Text(prior.FirstName, name.FirstName, at.AtName("first_name"), rule)...)
	},
}
