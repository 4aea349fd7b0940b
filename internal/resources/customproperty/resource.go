package customproperty

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

var immutableAttributes = []string{"name", "type", "multi_valued"}

// Definitions is the resource lineworks_custom_property, with its data sources and list resource. Its table maps attributes to the API's fields.
var Definitions = &crud.Catalog[model, apiProperty]{
	Plural:     "custom_properties",
	Collection: (*lineworks.Client).CustomProperties,
	Spec: &crud.Spec[model, apiProperty]{
		TypeName: "lineworks_custom_property", Noun: "custom property", Attributes: attributes, CommonFields: (*model).Common, Table: table, ID: crud.IDOf[apiProperty],
		Description:  "The definition of a custom property of members. Deleting it erases every member's value.",
		Translations: translations, RequiresReplace: immutableAttributes, CheckPlan: checkPlan, Describe: describe, PlanDestroy: warnOfErasure,
		Find: func(ctx context.Context, t tenant.View, state model) (apiProperty, bool, error) {
			state.SplitDomainFromImportID()
			return collection(t, state).Find(ctx, mapping.ToText(state.ID))
		},
		Create: func(ctx context.Context, w *crud.Write[model, apiProperty]) bool {
			return crud.Create(ctx, w, collection(w.UncachedView(), w.PlannedModel))
		},
		Update: func(ctx context.Context, w *crud.Write[model, apiProperty]) {
			w.Patch(ctx, collection(w.UncachedView(), w.PlannedModel).Find, crud.RetryWithDomainIfNotFound(w, func(ctx context.Context, id jsonfield.Text, body apiProperty) (apiProperty, error) {
				// The other calls take the domain in the query. PATCH takes it in the body, where it is first sent only if it is not the provider's default.
				// RetryWithDomainIfNotFound adds it for a second try if the API does not find the property.
				if w.DomainID != 0 && w.DomainID != w.Planned.Identity().DomainID {
					body.DomainID = w.Planned.DomainID
				}
				return w.Client.PatchCustomProperty(ctx, id, body)
			}))
		},
		Delete: func(ctx context.Context, t *tenant.Tenant, state model, _ crud.PrivateState) diag.Diagnostics {
			return crud.DiagsIfError("delete custom property "+state.Name.ValueString(), collection(t.UncachedView(), state).Delete(ctx, mapping.ToText(state.ID)))
		},
	},
}

func collection(t tenant.View, m model) lineworks.Collection[apiProperty] {
	return t.Client.CustomProperties(cmp.Or(m.DomainID.ValueInt32(), t.DomainID))
}

// describe tells the plan's safety checks what identifies the property, and what destroying it does.
func describe(m model, _ crud.GuardInput) guard.Object {
	return guard.Object{
		DestroyEffect: "erases every member's value", Name: m.Name.ValueString(),
		// Members' values are stored under the name, so it identifies the property as an external key would.
		Identifiers:       []guard.Identifier{{Kind: guard.KindExternalKey, Attribute: "name", Value: m.Name.ValueString(), Scope: m.DomainScope()}},
		OtherUniqueValues: []string{"display name " + m.DomainScope() + " " + m.DisplayName.ValueString()},
	}
}

func warnOfErasure(_ *tenant.Tenant, _ guard.Object, state model, _ *crud.PrivateState) (sendsNoRequest bool, diags diag.Diagnostics) {
	return false, guard.Warn("This plan erases every value of the custom property "+state.Name.ValueString(),
		"Deleting or replacing a definition erases its value on every member, for good. The API cannot change name, type or multi_valued in place. "+
			"Values that Terraform manages come back with the apply after this one.")
}

func checkPlan(_ context.Context, t *tenant.Tenant, prior, plan *model, input crud.GuardInput) diag.Diagnostics {
	mappings := table(input.PrivateState)
	if count := len(plan.Options.Elements()); count > 0 && (prior == nil || len(mappings.Only("options", "type").MayChange(*prior, *plan)) > 0) {
		if count == 1 || !plan.Type.IsUnknown() && plan.Type.ValueString() != lineworks.PropertyString {
			return validate.Invalid(path.Root("options"), "Only a STRING property has options, and then at least 2.")
		}
	}
	// Members planned later are validated against this definition. If it is partly unknown, the type is cleared, so that values of any type pass.
	planned := mappings.ToAPI(*plan)
	if !mapping.IsFullyKnown(plan.Options) || plan.MultiValued.IsUnknown() {
		planned.Type = attribute.TextField{}
	}
	t.RecordPlannedDefinition(planned)
	return nil
}
