package member

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// numberPrecision is the precision of Terraform's numbers, in bits.
const numberPrecision = 512

// customToAPI converts custom_properties to the API's form. It skips unknown values, and malformed ones, which checkCustomShape reports.
func customToAPI(v types.Dynamic) lineworks.CustomValues {
	entries, _ := mapping.ValuesByName(mapping.UnwrapDynamic(v))
	values := lineworks.CustomValues{}
	for key, entry := range entries {
		if value, err := ParseCustomValue(entry); err == nil && mapping.IsFullyKnown(entry) {
			values[key] = value
		}
	}
	return values
}

func checkCustomShape(_, planned types.Dynamic, at path.Path) diag.Diagnostics {
	v := mapping.UnwrapDynamic(planned)
	entries, ok := mapping.ValuesByName(v)
	if !ok && !v.IsNull() && !v.IsUnknown() {
		return validate.Invalid(at, `It must be an object or a map of values by property name, such as { hobby = "climbing" }.`)
	}
	var diags diag.Diagnostics
	for key, entry := range entries {
		if _, err := ParseCustomValue(entry); err != nil && mapping.IsFullyKnown(entry) {
			diags.Append(invalidCustom(key, err.Error()+".")...)
		}
	}
	return diags
}

// invalidCustom points at the whole attribute: the framework has no paths into a dynamic value.
func invalidCustom(key, detail string) diag.Diagnostics {
	return diag.Diagnostics{diag.NewAttributeErrorDiagnostic(path.Root(AttrCustomProperties), validate.InvalidPrefix+AttrCustomProperties+"."+key, detail)}
}

// ParseCustomValue converts the value of one custom property: a text, a number, a link, or a list of those.
func ParseCustomValue(v attr.Value) (lineworks.CustomValue, error) {
	v = mapping.UnwrapDynamic(v)
	elements := []attr.Value{v}
	var value lineworks.CustomValue
	if list, ok := v.(interface{ Elements() []attr.Value }); ok {
		elements, value.Multi = list.Elements(), true
	}
	for _, element := range elements {
		item, err := parseCustomItem(mapping.UnwrapDynamic(element))
		if err != nil {
			return value, err
		}
		if item.Value != "" {
			value.Items = append(value.Items, item)
		}
	}
	return value, nil
}

func parseCustomItem(v attr.Value) (lineworks.CustomItem, error) {
	entries, isLink := mapping.ValuesByName(v)
	if !isLink {
		return parseScalar(v)
	}
	item := lineworks.CustomItem{Kind: lineworks.ItemLink}
	for name, entry := range entries {
		part, err := parseScalar(mapping.UnwrapDynamic(entry))
		switch {
		case err != nil:
			return item, err
		case name == "link":
			item.Value = part.Value
		case name == "text":
			item.LinkText = part.Value
		default:
			return item, fmt.Errorf("a link has only link and text, not %s", name)
		}
	}
	if item.Value == "" && item.LinkText != "" {
		return item, errors.New("a link with a text needs its link too")
	}
	return item, nil
}

func parseScalar(v attr.Value) (lineworks.CustomItem, error) {
	if v.IsNull() || v.IsUnknown() {
		return lineworks.CustomItem{}, nil
	}
	switch v := v.(type) {
	case types.String:
		return lineworks.CustomItem{Value: mapping.ToText(v)}, nil
	case types.Bool:
		return lineworks.CustomItem{Value: jsonfield.Text(strconv.FormatBool(v.ValueBool()))}, nil
	case types.Number:
		return lineworks.CustomItem{Kind: lineworks.ItemNumber, Value: jsonfield.Text(v.ValueBigFloat().Text('f', -1))}, nil
	default:
		return lineworks.CustomItem{}, errors.New("a value is a string, a number, a link as { link = ..., text = ... }, or a list of those")
	}
}

func customFromAPI(values lineworks.CustomValues) types.Dynamic {
	if len(values) == 0 {
		return types.DynamicNull()
	}
	entries := map[string]attr.Value{}
	for key, value := range values {
		entries[key] = customValueFromAPI(value)
	}
	return types.DynamicValue(DynamicObject(entries))
}

// customValueFromAPI uses tuples and objects, not lists and maps, so that the value has the same type as an HCL literal.
func customValueFromAPI(value lineworks.CustomValue) attr.Value {
	if value.IsEmpty() {
		return types.StringNull()
	}
	var items []attr.Value
	var itemTypes []attr.Type
	for _, item := range value.Items {
		v := customItemFromAPI(item)
		items, itemTypes = append(items, v), append(itemTypes, v.Type(context.Background()))
	}
	if value.Multi {
		return types.TupleValueMust(itemTypes, items)
	}
	return items[0]
}

func customItemFromAPI(item lineworks.CustomItem) attr.Value {
	if item.Kind == lineworks.ItemLink {
		return DynamicObject(map[string]attr.Value{"link": mapping.FromText(item.Value), "text": mapping.FromText(item.LinkText)})
	}
	if item.Kind == lineworks.ItemNumber {
		if number, _, err := big.ParseFloat(string(item.Value), 10, numberPrecision, big.ToNearestEven); err == nil {
			return types.NumberValue(number)
		}
	}
	return mapping.FromText(item.Value)
}

// DynamicObject returns an object whose type is derived from its values, for use in a dynamic attribute.
func DynamicObject(entries map[string]attr.Value) types.Object {
	attrTypes := map[string]attr.Type{}
	for key, entry := range entries {
		attrTypes[key] = entry.Type(context.Background())
	}
	return types.ObjectValueMust(attrTypes, entries)
}
