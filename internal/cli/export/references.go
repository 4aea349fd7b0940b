package export

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// target is an object that a configuration can refer to.
type target struct {
	// id is the HCL expression for its ID. Its comment is the object's name, if the resource address does not show that.
	id        expression
	name      jsonfield.Text
	dependsOn []*target
}

// reaches reports whether t is other, or depends on it.
func (t *target) reaches(other *target, seen map[*target]bool) bool {
	if t == other || seen[t] {
		return t == other
	}
	seen[t] = true
	return slices.ContainsFunc(t.dependsOn, func(next *target) bool { return next.reaches(other, seen) })
}

type targetKey struct {
	targetType attribute.Target
	id         jsonfield.Text
}

// targets has every object that the export declares.
type targets map[targetKey]*target

// closesCycle reports whether a reference would form a dependency cycle, which Terraform refuses.
func (all targets) closesCycle(from *target, key targetKey) bool {
	return all[key] != nil && all[key].reaches(from, map[*target]bool{})
}

// refer returns an HCL reference to an object's resource, and records the dependency. It returns the literal ID instead if
// the object is not exported, or if a reference would form a cycle.
func (all targets) refer(from *target, key targetKey) expression {
	to := all[key]
	switch {
	case to == nil:
		return quote(key.id)
	case all.closesCycle(from, key):
		// The second field is a comment for the end of the line.
		return expression{quote(key.id).source, string(to.name) + "; a reference would form a cycle"}
	default:
		from.dependsOn = append(from.dependsOn, to)
		return to.id
	}
}

var referringAttributes = map[string]attribute.Target{
	"user_id": attribute.ToUser, "administrators": attribute.ToUser, "org_unit_id": attribute.ToOrgUnit, "parent_id": attribute.ToOrgUnit,
	"user_type_id": attribute.ToUserType, "level_id": attribute.ToLevel, "position_id": attribute.ToPosition,
}

// groupMemberTypes is keyed by the type of a group's entry. An omitted type means a user.
var groupMemberTypes = map[string]attribute.Target{
	"": attribute.ToUser, lineworks.MemberUser: attribute.ToUser, lineworks.MemberOrgUnit: attribute.ToOrgUnit, lineworks.MemberGroup: attribute.ToGroup,
}

// referencedType returns the type of object whose ID an attribute has, or "" if none. entryType is the sibling attribute "type".
func referencedType(parent, name, entryType string) attribute.Target {
	switch {
	// The tenant names these keys, so one called "user_id" is no reference.
	case parent == "custom_properties":
		return ""
	case parent == "members" && name == "id":
		return groupMemberTypes[entryType]
	case strings.HasPrefix(name, "members_allowed_"):
		return attribute.ToUser
	default:
		return referringAttributes[name]
	}
}

// renderer writes the values of one resource.
type renderer struct {
	targets targets
	self    *target
}

// arguments renders an object's non-null attributes. parent is the name of the attribute that contains the object, if any.
func (r renderer) arguments(parent string, values map[string]attr.Value) []argument {
	entryType, _ := values["type"].(types.String)
	var arguments []argument
	for _, name := range setAttributes(values) {
		arguments = append(arguments, argument{name, r.value(name, referencedType(parent, name, entryType.ValueString()), values[name])})
	}
	return arguments
}

func (r renderer) value(name string, refersTo attribute.Target, value attr.Value) expression {
	value = mapping.Underlying(value)
	if members, ok := mapping.Members(value); ok {
		return objectOf(r.arguments(name, members))
	}
	if elements, ok := mapping.Children(value); ok {
		return r.list(name, refersTo, elements)
	}
	switch value := value.(type) {
	case types.String:
		// A string that is not the ID of an exported object comes back as a literal.
		return r.targets.refer(r.self, targetKey{refersTo, mapping.ToText(value)})
	case types.Number:
		return expression{source: value.ValueBigFloat().Text('f', -1)}
	default:
		return expression{source: value.String()}
	}
}

// list sorts the entries, since the server's order may change between reads. A primary entry stays first.
func (r renderer) list(name string, refersTo attribute.Target, elements []attr.Value) expression {
	var items []expression
	fixed := 0
	for _, element := range elements {
		items = append(items, r.value(name, refersTo, element))
		// This asks whether the entries have such an attribute, not whether it is true.
		if members, _ := mapping.Members(element); members["primary"] != nil {
			fixed = 1
		}
	}
	// Keep the order of a custom property's options, which users see.
	if name != "options" {
		slices.SortFunc(items[fixed:], func(a, b expression) int { return cmp.Compare(a.source, b.source) })
	}
	return listOf(items)
}
