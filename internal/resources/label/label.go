// Package label implements the three labels that can be assigned to a member: lineworks_level, lineworks_position and lineworks_user_type.
package label

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// The resources, each with its data sources.
var (
	Levels = newCatalog[lineworks.Level](labelType{
		name: "level", noun: "level", about: "A job level, such as a grade or a rank.",
		extraAttributes: map[string]schema.Attribute{"executive": mapping.OptionalFlag("Whether its members count as executives. Defaults to `false`.")},
		assignedTo: func(u lineworks.User, id jsonfield.Text) bool {
			return slices.ContainsFunc(u.Organizations.Value, func(o lineworks.Organization) bool { return o.LevelID.Value == id })
		},
	})
	Positions = newCatalog[lineworks.Position](labelType{
		name: "position", noun: "position", about: "A position that a member holds in a team.",
		assignedTo: func(u lineworks.User, id jsonfield.Text) bool {
			return slices.ContainsFunc(u.Organizations.Value, func(o lineworks.Organization) bool {
				return slices.ContainsFunc(o.OrgUnits.Value, func(m lineworks.Membership) bool { return m.PositionID.Value == id })
			})
		},
	})
	UserTypes = newCatalog[lineworks.UserType](labelType{
		name: "user_type", noun: "user type", about: "A class of members, such as full-time staff.", keyIsPerTenant: true,
		extraAttributes: map[string]schema.Attribute{"code": mapping.OptionalText("A code for the user type. A letter, then letters, digits or `_`; at most 50 characters.")},
		assignedTo:      func(u lineworks.User, id jsonfield.Text) bool { return u.UserTypeID.Value == id },
	})
)

// labelType is what differs between levels, positions and user types.
type labelType struct {
	name, noun, about string
	extraAttributes   map[string]schema.Attribute
	// keyIsPerTenant is true if an external key is unique in the whole tenant, and not only in its domain.
	keyIsPerTenant bool
	assignedTo     func(u lineworks.User, id jsonfield.Text) bool
}

func (kind labelType) attributes() map[string]schema.Attribute {
	attributes := map[string]schema.Attribute{
		"id":            schema.StringAttribute{Computed: true, MarkdownDescription: "The " + kind.noun + "'s resource ID."},
		"name":          schema.StringAttribute{Required: true, MarkdownDescription: "The name, unique in the domain. At most 100 characters."},
		"display_order": schema.Int32Attribute{Required: true, MarkdownDescription: "The place in lists, lowest first. It may repeat or be negative."},
		"domain_id":     attribute.DomainSchema(kind.noun),
		"external_key":  mapping.OptionalText("Your own key for the " + kind.noun + "." + attribute.ExternalKeyLimits),
		"i18n_names":    attribute.OptionalTranslationsSchema("The name"),

		mapping.UnmanagedAttributesName: mapping.UnmanagedAttributesSchema(""),
	}
	maps.Copy(attributes, kind.extraAttributes)
	return attributes
}

type model struct {
	crud.CommonFields
	DisplayOrder types.Int32  `tfsdk:"display_order"`
	I18nNames    types.Map    `tfsdk:"i18n_names"`
	Code         types.String `tfsdk:"code"`
	Executive    types.Bool   `tfsdk:"executive"`
}

var codeRule = validate.All(attribute.MaxLength(50), validate.Pattern(`^[A-Za-z][A-Za-z0-9_]*$`, "must start with a letter, and hold only letters, digits and _"))

func attributeBindings[S lineworks.LabelType](private crud.PrivateState) mapping.Table[model, lineworks.Label[S]] {
	type api = lineworks.Label[S]
	return mapping.Table[model, api]{
		mapping.Bind("domain_id", attribute.UnchangeableDomainRules(), func(m *model, a *api) (*types.Int32, *attribute.IntField) { return &m.DomainID, &a.DomainID }),
		mapping.Bind("name", mapping.Required(mapping.Text(attribute.ObjectNameRule)), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.Name, &a.Name }),
		mapping.Bind("display_order", mapping.Integer(), func(m *model, a *api) (*types.Int32, *attribute.IntField) { return &m.DisplayOrder, &a.DisplayOrder }),
		mapping.Bind("external_key", mapping.Text(attribute.ExternalKeyRule), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.ExternalKey, &a.ExternalKey }),
		mapping.Bind("i18n_names", attribute.I18nNames(private.HiddenLanguages, attribute.MaxLength(100)), func(m *model, a *api) (*types.Map, *attribute.NamesField) { return &m.I18nNames, &a.I18nNames }),
		mapping.Bind("code", mapping.Text(codeRule), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.Code, &a.Code }),
		mapping.Bind("executive", mapping.FlagWithDefault(false), func(m *model, a *api) (*types.Bool, *attribute.FlagField) { return &m.Executive, &a.Executive }),
	}
}

func newCatalog[S lineworks.LabelType](kind labelType) *crud.Catalog[model, lineworks.Label[S]] {
	type api = lineworks.Label[S]
	attributes := kind.attributes()
	labels := func(t tenant.View, m model) lineworks.Collection[api] {
		return lineworks.LabelsIn[S](t.Client, cmp.Or(m.DomainID.ValueInt32(), t.DomainID))
	}
	return &crud.Catalog[model, api]{
		Plural:     kind.name + "s",
		Collection: lineworks.LabelsIn[S],
		Spec: &crud.Spec[model, api]{
			TypeName: "lineworks_" + kind.name, Noun: kind.noun, Attributes: attributes, CommonFields: (*model).Common, ID: crud.IDOf[api],
			Description: kind.about + " The domain must have " + kind.noun + "s switched on, in the Admin console. One that a member holds is not deleted.",
			Table: func(private crud.PrivateState) mapping.Table[model, api] {
				return attributeBindings[S](private).Only(slices.Collect(maps.Keys(attributes))...)
			},
			Describe:     kind.identifyForSafetyChecks,
			Translations: func(a api) []lineworks.I18nName { return a.I18nNames.Value },
			Find: func(ctx context.Context, t tenant.View, state model) (api, bool, error) {
				// The domain is null only for an import whose ID does not start with "<domain>/".
				if state.SplitDomainFromImportID(); state.DomainID.IsNull() {
					return labels(t, state).FindInAnyDomain(ctx, mapping.ToText(state.ID))
				}
				return labels(t, state).Find(ctx, mapping.ToText(state.ID))
			},
			Create: func(ctx context.Context, w *crud.Write[model, api]) bool {
				// Creating a level requires executive, so send false even if the attribute is unmanaged.
				if !w.Planned.Executive.Present {
					w.Planned.Executive = jsonfield.Set(new(false))
				}
				const alwaysSent = "executive" // It is ignored for a type of label that lacks the attribute.
				return crud.Create(ctx, w, labels(w.UncachedView(), w.PlannedModel), alwaysSent)
			},
			Update: func(ctx context.Context, w *crud.Write[model, api]) {
				collection := labels(w.UncachedView(), w.PlannedModel)
				w.Patch(ctx, collection.Find, crud.RetryWithDomainIfNotFound(w, collection.Patch))
			},
			Delete: func(ctx context.Context, t *tenant.Tenant, state model, _ crud.PrivateState) diag.Diagnostics {
				label := kind.noun + " " + state.Name.ValueString()
				if diags := kind.refuseIfAssigned(ctx, t, state, label); diags.HasError() {
					return diags
				}
				return crud.DiagsIfError("delete "+label, labels(t.UncachedView(), state).Delete(ctx, mapping.ToText(state.ID)))
			},
		},
	}
}

func (kind labelType) identifyForSafetyChecks(m model, _ crud.GuardInput) guard.Object {
	key := guard.Identifier{Kind: guard.KindExternalKey, Attribute: "external_key", Value: m.ExternalKey.ValueString()}
	if !kind.keyIsPerTenant {
		key.Scope = m.DomainScope()
	}
	return guard.Object{
		DestroyEffect: "erases it, with all that is set on it", Name: m.Name.ValueString(),
		Identifiers: []guard.Identifier{key, {Kind: guard.KindUniqueName, Attribute: "name", Value: m.Name.ValueString(), Scope: m.DomainScope()}},
	}
}

// refuseIfAssigned returns an error if any member has the label. The server might instead remove
// the label from them, and with it any org chart restriction that it puts on them.
func (kind labelType) refuseIfAssigned(ctx context.Context, t *tenant.Tenant, state model, label string) diag.Diagnostics {
	id, domain := mapping.ToText(state.ID), state.DomainID.ValueInt32()
	members, err := t.MembersOfKnownDomains(ctx, domain)
	members = slices.DeleteFunc(members, func(u lineworks.User) bool { return !kind.assignedTo(u, id) })
	if err == nil {
		// The list may lag behind this run's writes, so drop members from its front until a GET confirms that one still has the label.
		// A GET may lag too, so that member is polled for a while. Whoever is left in members at the end is reported.
		_, err = transport.PollUntil(ctx, func(ctx context.Context) (bool, error) {
			for ; len(members) > 0; members = members[1:] {
				if user, found, err := t.Client.FindUndeletedUser(ctx, members[0].ID); err != nil || found && kind.assignedTo(user, id) {
					return false, err
				}
			}
			return true, nil
		})
	}
	return append(crud.DiagsIfError("check who has "+label, err), apierror.InUseByMembers(label, "Members who have it", members)...)
}
