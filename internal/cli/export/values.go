package export

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

func nullOf(t attr.Type) attr.Value {
	ctx := context.Background()
	null, _ := t.ValueFromTerraform(ctx, tftypes.NewValue(t.TerraformType(ctx), nil)) // Every type has a null.
	return null
}

func nullLike(v attr.Value) attr.Value { return nullOf(v.Type(context.Background())) }

func withAttribute(o types.Object, name string, value attr.Value) types.Object {
	values := o.Attributes()
	values[name] = value
	return types.ObjectValueMust(o.AttributeTypes(context.Background()), values)
}

// moveToUnmanagedAttributes takes paths out of a configuration, and adds them to unmanaged_attributes, which the resource leaves as the server has them.
func moveToUnmanagedAttributes(config types.Object, paths ...string) types.Object {
	if len(paths) == 0 {
		return config
	}
	existing, _ := config.Attributes()[mapping.UnmanagedAttributesName].(types.List)
	names := existing.Elements()
	for _, path := range paths {
		config, names = withNullAt(config, strings.Split(path, ".")), append(names, types.StringValue(path))
	}
	return withAttribute(config, mapping.UnmanagedAttributesName, types.ListValueMust(types.StringType, names))
}

func withNullAt(o types.Object, path []string) types.Object {
	value := o.Attributes()[path[0]]
	if value.IsNull() {
		return o
	}
	if list, ok := value.(types.List); ok && len(path) > 1 {
		return withAttribute(o, path[0], mapping.List(list.ElementType(context.Background()), mapping.Elements[types.Object](list),
			func(entry types.Object) types.Object { return withNullAt(entry, path[1:]) }))
	}
	return withAttribute(o, path[0], nullLike(value))
}

// withoutDefaults nulls the attributes that have their default value. That includes every false that is a default: an explicit false would
// undo a later suspension, or delete a chat room that is created later.
func withoutDefaults(o types.Object, domain int32) types.Object {
	values := o.Attributes()
	for name, value := range values {
		list, isList := value.(types.List)
		switch {
		case value.IsNull():
		case isDefault(name, value, domain), name == "birthday_calendar_type" && values["birthday"].IsNull():
			values[name] = nullLike(value)
		case isList:
			values[name] = entriesWithoutDefaults(list, domain)
		}
	}
	return types.ObjectValueMust(o.AttributeTypes(context.Background()), values)
}

func entriesWithoutDefaults(list types.List, domain int32) types.List {
	entryType, ok := list.ElementType(context.Background()).(types.ObjectType)
	if !ok {
		return list
	}
	entries := mapping.Elements[types.Object](list)
	// The first entry is primary by default, so move the primary one to the front, where the flag can be omitted.
	if i := slices.IndexFunc(entries, func(e types.Object) bool { return types.BoolValue(true).Equal(e.Attributes()["primary"]) }); i > 0 {
		entries[0], entries[i] = entries[i], entries[0]
	}
	for i, entry := range entries {
		entries[i] = withoutDefaults(entry, domain)
	}
	// A single entry that has only defaults, as in the organizations of a member with no team or level, is what omitting the list gives.
	if len(entries) == 1 && len(nonNullAttributeNames(entries[0].Attributes())) == 0 {
		entries = nil
	}
	return mapping.List(entryType, entries, func(entry types.Object) types.Object { return entry })
}

var (
	trueByDefault = []string{"searchable", "visible", "use_team_feature", "service_manageable"}
	textDefaults  = map[string]string{"read_access_type": "ALL", "write_access_type": "ADMIN", "type": "USER"}
)

func isDefault(name string, value attr.Value, domain int32) bool {
	switch value := value.(type) {
	case types.Bool:
		// primary is never written: entriesWithoutDefaults puts the primary entry first, which has the same meaning.
		return name == "primary" || value.ValueBool() == slices.Contains(trueByDefault, name)
	case types.Int32:
		return name == "domain_id" && value.ValueInt32() == domain
	case types.String:
		// A date that has passed has no effect any more.
		if name == "activation_date" {
			at, ok := mapping.ParseTime(mapping.ToText(value))
			return ok && at.Before(time.Now())
		}
		return value.ValueString() == textDefaults[name]
	default:
		return false
	}
}

// firstAttributes say what an object is. The rest follow in alphabetical order.
var firstAttributes = []string{
	"domain_id", "id", "org_unit_id", "user_id", "email", "name", "last_name", "first_name", "phonetic_last_name", "phonetic_first_name",
	"display_name", "external_key", "employee_number", "parent_id", "type", "level_id", "protocol", "start_time",
}

// nonNullAttributeNames returns the names of the values that are not null, in the order in which they are written.
func nonNullAttributeNames(values map[string]attr.Value) []string {
	var names []string
	for name, value := range values {
		if !mapping.UnwrapDynamic(value).IsNull() {
			names = append(names, name)
		}
	}
	rank := func(name string) int {
		if i := slices.Index(firstAttributes, name); i >= 0 {
			return i
		}
		return len(firstAttributes)
	}
	slices.Sort(names)
	slices.SortStableFunc(names, func(a, b string) int { return rank(a) - rank(b) })
	return names
}
