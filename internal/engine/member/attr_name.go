package member

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

type textPart = mapping.Part[types.String, jsonfield.Text]

type nameModel struct {
	LastName          types.String `tfsdk:"last_name"`
	FirstName         types.String `tfsdk:"first_name"`
	PhoneticLastName  types.String `tfsdk:"phonetic_last_name"`
	PhoneticFirstName types.String `tfsdk:"phonetic_first_name"`
}

var nameType = mapping.ObjectType(nameSchema)

// namePartRules has the rules for each field of a name. Each can be listed in unmanaged_attributes on its own.
type namePartRules struct{ last, first, phoneticLast, phoneticFirst textPart }

func (rc ruleContext) nameRules() mapping.ValueRules[types.Object, lineworks.UserName] {
	namePart := mapping.Text(attribute.NamePartRule)
	phonetic := mapping.Text(attribute.MaxLength(100), attribute.KatakanaRule)
	parts := namePartRules{
		last:          textPart{ValueRules: namePart, Path: "name.last_name", Unmanaged: rc.unmanagedAttributes},
		first:         textPart{ValueRules: namePart, Path: "name.first_name", Unmanaged: rc.unmanagedAttributes},
		phoneticLast:  textPart{ValueRules: phonetic, Path: "name.phonetic_last_name", Unmanaged: rc.unmanagedAttributes},
		phoneticFirst: textPart{ValueRules: phonetic, Path: "name.phonetic_first_name", Unmanaged: rc.unmanagedAttributes},
	}
	return mapping.ValueRules[types.Object, lineworks.UserName]{
		Unknown: types.ObjectUnknown(nameType.AttrTypes),
		ToAPI:   nameToAPI, FromAPI: nameFromAPI, Same: sameName,
		PlanValue: parts.fillInOmittedParts, Check: parts.check, Merge: parts.merge, NormalizeReply: parts.normalizeReply,
	}
}

func nameToAPI(v types.Object) lineworks.UserName {
	name := mapping.ObjectToStruct[nameModel](v)
	return lineworks.UserName{
		LastName:          jsonfield.Set(mapping.ToText(name.LastName)),
		FirstName:         jsonfield.Set(mapping.ToText(name.FirstName)),
		PhoneticLastName:  jsonfield.Set(mapping.ToText(name.PhoneticLastName)),
		PhoneticFirstName: jsonfield.Set(mapping.ToText(name.PhoneticFirstName)),
	}
}

func nameFromAPI(name lineworks.UserName) types.Object {
	return mapping.StructToObject(nameType, nameModel{
		LastName:          mapping.FromText(name.LastName.Value),
		FirstName:         mapping.FromText(name.FirstName.Value),
		PhoneticLastName:  mapping.FromText(name.PhoneticLastName.Value),
		PhoneticFirstName: mapping.FromText(name.PhoneticFirstName.Value),
	})
}

func sameName(a, b lineworks.UserName) bool {
	return a.LastName.Value.Same(b.LastName.Value) && a.FirstName.Value.Same(b.FirstName.Value) &&
		a.PhoneticLastName.Value.Same(b.PhoneticLastName.Value) && a.PhoneticFirstName.Value.Same(b.PhoneticFirstName.Value)
}

func (n namePartRules) fillInOmittedParts(configured, inState types.Object) types.Object {
	config, prior := mapping.ObjectToStruct[nameModel](configured), mapping.ObjectToStruct[nameModel](inState)
	return mapping.StructToObject(nameType, nameModel{
		LastName:          n.last.Plan(config.LastName, prior.LastName),
		FirstName:         n.first.Plan(config.FirstName, prior.FirstName),
		PhoneticLastName:  n.phoneticLast.Plan(config.PhoneticLastName, prior.PhoneticLastName),
		PhoneticFirstName: n.phoneticFirst.Plan(config.PhoneticFirstName, prior.PhoneticFirstName),
	})
}

func (n namePartRules) merge(prior, planned, current lineworks.UserName) lineworks.UserName {
	return lineworks.UserName{
		LastName:          n.last.Merge(prior.LastName, planned.LastName, current.LastName),
		FirstName:         n.first.Merge(prior.FirstName, planned.FirstName, current.FirstName),
		PhoneticLastName:  n.phoneticLast.Merge(prior.PhoneticLastName, planned.PhoneticLastName, current.PhoneticLastName),
		PhoneticFirstName: n.phoneticFirst.Merge(prior.PhoneticFirstName, planned.PhoneticFirstName, current.PhoneticFirstName),
	}
}

func (n namePartRules) normalizeReply(inState, reply lineworks.UserName) lineworks.UserName {
	return lineworks.UserName{
		LastName:          n.last.NormalizeReply(inState.LastName, reply.LastName),
		FirstName:         n.first.NormalizeReply(inState.FirstName, reply.FirstName),
		PhoneticLastName:  n.phoneticLast.NormalizeReply(inState.PhoneticLastName, reply.PhoneticLastName),
		PhoneticFirstName: n.phoneticFirst.NormalizeReply(inState.PhoneticFirstName, reply.PhoneticFirstName),
	}
}

func (n namePartRules) check(inState, planned types.Object, at path.Path) diag.Diagnostics {
	prior, name := mapping.ObjectToStruct[nameModel](inState), mapping.ObjectToStruct[nameModel](planned)
	diags := slices.Concat[diag.Diagnostics](
		n.last.Check(prior.LastName, name.LastName, at.AtName("last_name")),
		n.first.Check(prior.FirstName, name.FirstName, at.AtName("first_name")),
		n.phoneticLast.Check(prior.PhoneticLastName, name.PhoneticLastName, at.AtName("phonetic_last_name")),
		n.phoneticFirst.Check(prior.PhoneticFirstName, name.PhoneticFirstName, at.AtName("phonetic_first_name")))
	if diags.HasError() {
		return diags
	}
	// The prior name is passed because an unchanged one may exceed the length limit.
	return attribute.CheckFullName(prior.LastName.ValueString()+prior.FirstName.ValueString(), name.LastName, name.FirstName, at, "last_name", "first_name")
}

type i18nNameList = jsonfield.List[lineworks.UserI18nName]

type i18nNameModel struct {
	LastName  types.String `tfsdk:"last_name"`
	FirstName types.String `tfsdk:"first_name"`
}

var i18nNameType = mapping.ObjectType(i18nNameSchema)

// i18nNameTranslations has the rules for i18n_names, which is a map by language in Terraform and an array in the API.
var i18nNameTranslations = attribute.Translated[types.Object, lineworks.UserI18nName]{
	Element: i18nNameType,
	ToAPI: func(language jsonfield.Text, v types.Object) lineworks.UserI18nName {
		name := mapping.ObjectToStruct[i18nNameModel](v)
		return lineworks.UserI18nName{Language: language, LastName: mapping.ToText(name.LastName), FirstName: mapping.ToText(name.FirstName)}
	},
	FromAPI: func(name lineworks.UserI18nName) types.Object {
		return mapping.StructToObject(i18nNameType, i18nNameModel{LastName: mapping.FromText(name.LastName), FirstName: mapping.FromText(name.FirstName)})
	},
	Same: func(a, b lineworks.UserI18nName) bool {
		return a.LastName.Same(b.LastName) && a.FirstName.Same(b.FirstName)
	},
	Merge: func(prior, planned, current lineworks.UserI18nName) lineworks.UserI18nName {
		planned.LastName = mapping.MergeText(prior.LastName, planned.LastName, current.LastName)
		planned.FirstName = mapping.MergeText(prior.FirstName, planned.FirstName, current.FirstName)
		return planned
	},
	Check: func(inState, planned types.Object, at path.Path) diag.Diagnostics {
		prior, name := mapping.ObjectToStruct[i18nNameModel](inState), mapping.ObjectToStruct[i18nNameModel](planned)
		rule := validate.All(attribute.MaxLength(100), attribute.PersonNameRule)
		return append(
			validate.Text(prior.LastName, name.LastName, at.AtName("last_name"), rule),
			validate.Text(prior.FirstName, name.FirstName, at.AtName("first_name"), rule)...)
	},
}
