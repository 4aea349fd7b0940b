package mapping

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// UnmanagedAttributesName names the list of attributes that a resource leaves as the server has them. Unlike ignore_changes, it takes any expression.
const UnmanagedAttributesName = "unmanaged_attributes"

// anyKey stands for every key of a dynamic attribute that the configuration does not name.
const anyKey = "*"

// Unmanaged is the content of unmanaged_attributes. The zero value manages everything.
type Unmanaged struct {
	paths   []string
	unknown bool
}

// NewUnmanaged takes the value of unmanaged_attributes.
func NewUnmanaged(list types.List) Unmanaged {
	u := Unmanaged{unknown: !IsFullyKnown(list)}
	for _, element := range Elements[types.String](list) {
		if element.ValueString() != "" {
			u.paths = append(u.paths, element.ValueString())
		}
	}
	return u
}

// UnmanagedIn reads the list from a configuration, which need not have one.
func UnmanagedIn(config types.Object) Unmanaged {
	list, _ := config.Attributes()[UnmanagedAttributesName].(types.List)
	return NewUnmanaged(list)
}

// Unknown reports whether the list is not known yet, so that any omitted attribute may turn out to be unmanaged.
func (u Unmanaged) Unknown() bool { return u.unknown }

// Has reports whether a path is listed.
func (u Unmanaged) Has(path string) bool { return slices.Contains(u.paths, path) }

// LeavesKeyAlone reports whether a key of a dynamic attribute is listed, by name or by "*".
func (u Unmanaged) LeavesKeyAlone(attribute, key string) bool {
	return u.Has(attribute+"."+anyKey) || u.Has(attribute+"."+key)
}

// AllowedUnmanagedPaths returns the paths that unmanaged_attributes accepts: every Optional and Computed attribute, at any depth,
// except matchedBy, the keys that identify list entries.
func AllowedUnmanagedPaths(attributes map[string]schema.Attribute, matchedBy ...string) []string {
	var paths []string
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		attribute := attributes[name]
		if attribute.IsOptional() && attribute.IsComputed() {
			paths = append(paths, name)
		}
		var nested []string
		switch attribute := attribute.(type) {
		case schema.SingleNestedAttribute:
			nested = AllowedUnmanagedPaths(attribute.Attributes)
		case schema.ListNestedAttribute:
			nested = AllowedUnmanagedPaths(attribute.NestedObject.Attributes)
		case schema.DynamicAttribute:
			nested = []string{anyKey}
		}
		for _, inner := range nested {
			paths = append(paths, name+"."+inner)
		}
	}
	return slices.DeleteFunc(paths, func(path string) bool { return slices.Contains(matchedBy, path) })
}

// ValidateUnmanaged refuses a listed path that is not in allowed, and one that the configuration sets too.
func ValidateUnmanaged(config types.Object, allowed []string) diag.Diagnostics {
	at := path.Root(UnmanagedAttributesName)
	var diags diag.Diagnostics
	for _, listed := range UnmanagedIn(config).paths {
		steps := strings.Split(listed, ".")
		isKey := len(steps) == 2 && steps[1] != "" && slices.Contains(allowed, steps[0]+"."+anyKey)
		switch {
		case !isKey && !slices.Contains(allowed, listed):
			diags.AddAttributeError(at, "Invalid value for "+UnmanagedAttributesName,
				fmt.Sprintf("%q cannot be unmanaged. These can: %s.", listed, strings.Join(allowed, ", ")))
		case isSet(config, steps):
			diags.AddAttributeError(path.Root(steps[0]), "Attribute is both set and unmanaged",
				fmt.Sprintf("%s is set, and %s lists it too. Leave it out (or null) to keep the server's value, or take it off the list.", listed, UnmanagedAttributesName))
		}
	}
	return diags
}

// isSet reports whether v has a known, non-null value at the path steps. Where the path crosses a list, any entry counts.
func isSet(v attr.Value, steps []string) bool {
	v = UnwrapDynamic(v)
	if v.IsNull() || v.IsUnknown() {
		return false
	}
	if len(steps) == 0 {
		return true
	}
	if children, ok := ValuesByName(v); ok {
		child, found := children[steps[0]]
		return found && isSet(child, steps[1:])
	}
	entries, _ := Children(v)
	return slices.ContainsFunc(entries, func(entry attr.Value) bool { return isSet(entry, steps) })
}
