package usertype

import (
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
)

type model struct {
	ID           types.String `tfsdk:"id"`
	DomainID     types.Int32  `tfsdk:"domain_id"`
	Name         types.String `tfsdk:"name"`
	DisplayOrder types.Int32  `tfsdk:"display_order"`
	ExternalKey  types.String `tfsdk:"external_key"`
	Code         types.String `tfsdk:"code"`
	I18nNames    types.Map    `tfsdk:"i18n_names"`
}

func (m model) label() string {
	if m.Name.IsNull() {
		return "user type " + m.ID.ValueString()
	}
	return "user type " + m.Name.ValueString()
}

// memory is the private state. Its JSON is a stored format.
type memory struct {
	HiddenLanguages mapping.HiddenLanguages `json:"hidden_languages,omitempty"`
}

// after returns the memory as it stands after a reply. A read has no before and no sent.
func (m memory) after(before, sent, reply api) memory {
	return memory{mapping.LearnLanguages(m.HiddenLanguages, sent.I18nNames.Value, before.I18nNames.Value, reply.I18nNames.Value)}
}

type (
	api       = lineworks.UserType
	textField = lineworks.Field[lineworks.Text]
	intField  = lineworks.Field[*int32]
	nameList  = lineworks.Field[lineworks.List[lineworks.I18nName]]
)

var codeRule = check.All(check.MaxLength(50), check.Pattern(`^[A-Za-z][A-Za-z0-9_]*$`, "must start with a letter, and hold only letters, digits and _"))

func (m memory) table() mapping.Table[model, api] {
	return mapping.Table[model, api]{
		mapping.Bind("domain_id", mapping.FixedDomain(), func(m *model, a *api) (*types.Int32, *intField) { return &m.DomainID, &a.DomainID }),
		mapping.Bind("name", mapping.Required(mapping.Text(check.ObjectName)), func(m *model, a *api) (*types.String, *textField) { return &m.Name, &a.Name }),
		mapping.Bind("display_order", mapping.Integer(), func(m *model, a *api) (*types.Int32, *intField) { return &m.DisplayOrder, &a.DisplayOrder }),
		mapping.Bind("external_key", mapping.Text(check.ExternalKey), func(m *model, a *api) (*types.String, *textField) { return &m.ExternalKey, &a.ExternalKey }),
		mapping.Bind("code", mapping.Text(codeRule), func(m *model, a *api) (*types.String, *textField) { return &m.Code, &a.Code }),
		mapping.Bind("i18n_names", mapping.Names(m.HiddenLanguages, check.MaxLength(100)), func(m *model, a *api) (*types.Map, *nameList) { return &m.I18nNames, &a.I18nNames }),
	}
}
