// Package customproperty is lineworks_custom_property and its data sources.
package customproperty

import (
	"cmp"
	"math"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

const forcesReplacementNote = " Changing it replaces the property, which erases every member's value."

const unlimitedOptions = math.MaxInt

var optionSchema = map[string]schema.Attribute{
	"name":         mapping.RequiredEntryTextSchema("The value that `custom_properties` holds. At most 100 characters."),
	"display_name": schema.StringAttribute{Optional: true, MarkdownDescription: "What people see. At most 20 characters."},
	"i18n_display_names": schema.MapAttribute{
		Optional: true, ElementType: types.StringType, MarkdownDescription: attribute.InOtherLanguages("The display name"),
	},
}

var attributes = map[string]schema.Attribute{
	"id":                 schema.StringAttribute{Computed: true, MarkdownDescription: "The property's resource ID."},
	"domain_id":          attribute.DomainSchema("property"),
	"name":               schema.StringAttribute{Required: true, MarkdownDescription: "The key in a member's `custom_properties`. Letters, digits and `_`, with no digit first." + forcesReplacementNote},
	"type":               schema.StringAttribute{Required: true, MarkdownDescription: "`STRING`, `INTEGER`, `DATE` or `LINK`." + forcesReplacementNote},
	"display_name":       schema.StringAttribute{Required: true, MarkdownDescription: "What people see, unique in the domain. At most 20 characters."},
	"multi_valued":       mapping.OptionalFlag("Whether a member can have up to 10 values. Defaults to `false`." + forcesReplacementNote),
	"i18n_display_names": attribute.OptionalTranslationsSchema("The display name"),
	"display_order":      mapping.OptionalInteger("The place among the properties, from 1. A new property without one comes last." + mapping.KeptIfOmittedSentence),
	"options":            mapping.OptionalList("The values that a `STRING` property offers. At least 2. Their order is no drift. It is sent when it changes, but after an import only along with another change.", optionSchema),
	"mandatory":          mapping.OptionalFlag("Whether every member needs a value. Defaults to `false`."),
	"read_access_type":   mapping.OptionalText("Who sees a value: `ALL` or `ADMIN_AND_SELF`. Defaults to `ALL`."),
	"write_access_type":  mapping.OptionalText("Who edits a value: `ADMIN` or `ADMIN_AND_SELF`. Defaults to `ADMIN`."),
}

type model struct {
	crud.CommonFields
	Type             types.String `tfsdk:"type"`
	MultiValued      types.Bool   `tfsdk:"multi_valued"`
	DisplayName      types.String `tfsdk:"display_name"`
	I18nDisplayNames types.Map    `tfsdk:"i18n_display_names"`
	DisplayOrder     types.Int32  `tfsdk:"display_order"`
	Options          types.List   `tfsdk:"options"`
	Mandatory        types.Bool   `tfsdk:"mandatory"`
	ReadAccessType   types.String `tfsdk:"read_access_type"`
	WriteAccessType  types.String `tfsdk:"write_access_type"`
}

type (
	apiProperty = lineworks.CustomProperty
	option      = lineworks.PropertyOption
	options     = jsonfield.List[option]
)

var (
	displayNameRule = attribute.MaxLength(20)
	nameRule        = validate.All(attribute.MaxLength(120), validate.Pattern(`^[A-Za-z_][A-Za-z0-9_]*$`, "may hold only letters, digits and _, with no digit first"))
	typeRule        = validate.OneOf(lineworks.PropertyString, lineworks.PropertyInteger, lineworks.PropertyDate, lineworks.PropertyLink)
)

// table binds each attribute to its API field. private.HiddenLanguages are those whose translations the server accepted but does not return.
func table(private crud.PrivateState) mapping.Table[model, apiProperty] {
	type api = apiProperty
	return mapping.Table[model, api]{
		mapping.Bind("domain_id", attribute.UnchangeableDomainRules(), func(m *model, a *api) (*types.Int32, *attribute.IntField) { return &m.DomainID, &a.DomainID }),
		mapping.Bind("name", mapping.Required(mapping.Text(nameRule)), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.Name, &a.Name }),
		mapping.Bind("type", mapping.Required(mapping.Text(typeRule)), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.Type, &a.Type }),
		mapping.Bind("multi_valued", mapping.FlagWithDefault(false), func(m *model, a *api) (*types.Bool, *attribute.FlagField) { return &m.MultiValued, &a.MultiValued }),
		mapping.Bind("display_name", mapping.Required(mapping.Text(displayNameRule)), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.DisplayName, &a.DisplayName }),
		mapping.Bind("i18n_display_names", attribute.I18nNames(private.HiddenLanguages, displayNameRule), func(m *model, a *api) (*types.Map, *attribute.NamesField) {
			return &m.I18nDisplayNames, &a.I18nDisplayNames
		}),
		mapping.Bind("display_order", attribute.DisplayOrder(), func(m *model, a *api) (*types.Int32, *attribute.IntField) { return &m.DisplayOrder, &a.DisplayOrder }),
		mapping.Bind("options", optionsRules(private), func(m *model, a *api) (*types.List, *jsonfield.Field[options]) { return &m.Options, &a.Options }),
		mapping.Bind("mandatory", mapping.FlagWithDefault(false), func(m *model, a *api) (*types.Bool, *attribute.FlagField) { return &m.Mandatory, &a.Mandatory }),
		mapping.Bind("read_access_type", mapping.Choice("ALL", "ADMIN_AND_SELF"), func(m *model, a *api) (*types.String, *attribute.TextField) {
			return &m.ReadAccessType, &a.ReadAccessType
		}),
		mapping.Bind("write_access_type", mapping.Choice("ADMIN", "ADMIN_AND_SELF"), func(m *model, a *api) (*types.String, *attribute.TextField) {
			return &m.WriteAccessType, &a.WriteAccessType
		}),
	}
}

type optionModel struct {
	Name             types.String `tfsdk:"name"`
	DisplayName      types.String `tfsdk:"display_name"`
	I18nDisplayNames types.Map    `tfsdk:"i18n_display_names"`
}

func optionsRules(private crud.PrivateState) mapping.ValueRules[types.List, options] {
	i18nRules, noPrior := attribute.I18nNames(private.HiddenLanguages, displayNameRule), types.StringNull()
	same := func(a, b option) bool {
		return a.Name.Same(b.Name) && a.DisplayName.Same(b.DisplayName) && i18nRules.Same(a.I18nDisplayNames, b.I18nDisplayNames)
	}
	entries := mapping.Entries[option, jsonfield.Text]{
		Key: func(o option) jsonfield.Text { return o.Name.NFC() }, SameEntry: same,
		MergeEntry: func(prior, planned, current option) option {
			return option{
				Name:             cmp.Or(current.Name, planned.Name),
				DisplayName:      mapping.MergeText(prior.DisplayName, planned.DisplayName, current.DisplayName),
				I18nDisplayNames: i18nRules.Merge(prior.I18nDisplayNames, planned.I18nDisplayNames, current.I18nDisplayNames),
			}
		},
		NormalizeEntry: func(inState, reply option) option {
			reply.I18nDisplayNames = i18nRules.NormalizeReply(inState.I18nDisplayNames, reply.I18nDisplayNames)
			return reply
		},
	}
	rules := attribute.ObjectList(optionSchema, entries,
		func(o optionModel) option {
			return option{Name: mapping.ToText(o.Name), DisplayName: mapping.ToText(o.DisplayName), I18nDisplayNames: i18nRules.ToAPI(o.I18nDisplayNames)}
		},
		func(o option) optionModel {
			return optionModel{Name: mapping.FromText(o.Name), DisplayName: mapping.FromText(o.DisplayName), I18nDisplayNames: i18nRules.FromAPI(o.I18nDisplayNames)}
		},
		func(o optionModel, at path.Path) diag.Diagnostics {
			return slices.Concat(
				mapping.Required(mapping.Text(attribute.MaxLength(100))).Check(noPrior, o.Name, at.AtName("name")),
				validate.Text(noPrior, o.DisplayName, at.AtName("display_name"), displayNameRule),
				i18nRules.Check(i18nRules.FromAPI(nil), o.I18nDisplayNames, at.AtName("i18n_display_names")))
		}, unlimitedOptions)
	// Option order is visible, so it counts as a change. NormalizeReply puts a reply in state's order, so only the configuration can change it.
	// After an import, state has the server's order, which may not be stable, so order is ignored.
	rules.Same = func(a, b options) bool { return slices.EqualFunc(a, b, same) }
	if private.Imported {
		// Equivalent takes the place of Same when a plan decides whether to keep the prior value. entries.Same ignores order.
		rules.Equivalent = entries.Same
	}
	return rules
}

func translations(a apiProperty) []lineworks.I18nName {
	all := slices.Clone(a.I18nDisplayNames.Value)
	for _, o := range a.Options.Value {
		all = append(all, o.I18nDisplayNames...)
	}
	return all
}
