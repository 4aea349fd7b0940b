package member

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

const maxCustomItems = 10

// conversionResult is a member's custom property values after they were checked against the domain's property definitions.
type conversionResult struct {
	// values has each value converted to its property's type. A value with no definition is left as written, for the server to accept or refuse.
	values lineworks.CustomValues
	// undefined lists the keys that the domain is known not to define.
	undefined []string
	diags     diag.Diagnostics
}

// convertToDefinedTypes converts planned, and checks the keys that differ from prior. It reads the definitions only if one does.
// That read needs the OAuth scope "directory", which the app may lack, so its failure is not an error.
func convertToDefinedTypes(ctx context.Context, t *tenant.Tenant, domainID int32, prior, planned lineworks.CustomValues) conversionResult {
	result := conversionResult{values: maps.Clone(planned)}
	changed := slices.DeleteFunc(slices.Sorted(maps.Keys(planned)), func(key string) bool {
		return planned[key].IsEmpty() || prior[key].Same(planned[key])
	})
	if len(changed) == 0 {
		return result
	}
	definitions, err := t.CustomPropertyDefinitions(ctx, domainID)
	for _, key := range slices.Sorted(maps.Keys(planned.WithoutEmpty())) {
		i := slices.IndexFunc(definitions, func(d lineworks.CustomProperty) bool { return string(d.Name.Value) == key })
		var definition lineworks.CustomProperty
		if i >= 0 {
			definition = definitions[i]
		}
		value, problem := convertCustomValue(planned[key], prior[key], definition)
		switch {
		case problem == "":
			result.values[key] = value
		case slices.Contains(changed, key):
			result.diags.Append(invalidCustom(key, problem)...)
		}
		if i < 0 && err == nil && slices.Contains(changed, key) {
			result.undefined = append(result.undefined, key)
		}
	}
	return result
}

// convertCustomValue returns value in the defined type, or why it cannot be. definition is zero where there is none.
func convertCustomValue(value, prior lineworks.CustomValue, definition lineworks.CustomProperty) (lineworks.CustomValue, string) {
	multi := definition.MultiValued.Value
	converted := lineworks.CustomValue{Multi: multi != nil && *multi || definition.Type.Value == "" && value.Multi}
	switch count := len(value.Items); {
	case count > 1 && !converted.Multi:
		return value, fmt.Sprintf("It has %d values, and the property takes one.", count)
	case count > maxCustomItems:
		return value, fmt.Sprintf("It has %d values, and LINE WORKS takes at most %d.", count, maxCustomItems)
	}
	for _, item := range value.Items {
		typed, problem := convertItem(item, definition)
		// An item that state already has passes, even if it breaks the definition.
		if problem != "" && !slices.ContainsFunc(prior.Items, func(inState lineworks.CustomItem) bool { return inState.Same(item) }) {
			return value, fmt.Sprintf("%q %s.", item.Value, problem)
		}
		converted.Items = append(converted.Items, typed)
	}
	return converted, ""
}

func convertItem(item lineworks.CustomItem, definition lineworks.CustomProperty) (lineworks.CustomItem, string) {
	if item.Kind == lineworks.ItemLink && definition.Type.Value != lineworks.PropertyLink && definition.Type.Value != "" {
		return item, "is a link, and the property is of type " + string(definition.Type.Value)
	}
	value := string(item.Value)
	switch definition.Type.Value {
	case lineworks.PropertyString:
		return lineworks.CustomItem{Value: item.Value}, validate.All(attribute.MaxLength(100), optionRule(definition))(value)
	case lineworks.PropertyDate:
		return lineworks.CustomItem{Value: item.Value}, attribute.DateRule(value)
	case lineworks.PropertyInteger:
		digits, ok := item.WholeNumber()
		if !ok || strings.HasPrefix(string(digits), "-") {
			return item, "is not a whole number of 0 or more, and the property is of type INTEGER"
		}
		return lineworks.CustomItem{Kind: lineworks.ItemNumber, Value: digits}, ""
	case lineworks.PropertyLink:
		item.Kind = lineworks.ItemLink
		if problem := attribute.MaxLength(100)(string(item.LinkText)); problem != "" {
			return item, "has a text that " + problem
		}
		return item, validate.All(attribute.MaxLength(300), attribute.URLRule)(value)
	default:
		return item, ""
	}
}

func optionRule(definition lineworks.CustomProperty) validate.Rule {
	if len(definition.Options.Value) == 0 {
		// With no rules, every value passes.
		return validate.All()
	}
	var names []string
	for _, option := range definition.Options.Value {
		names = append(names, string(option.Name.NFC()))
	}
	return validate.OneOf(names...)
}
