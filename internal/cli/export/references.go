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

// referenceTarget is an object that a configuration can refer to.
type referenceTarget struct {
	// idExpression is the HCL expression for its ID. Its comment is the object's name, if the resource address does not show that.
	idExpression expression
	name         jsonfield.Text
	dependsOn    []*referenceTarget
}

// reaches reports whether t is other, or depends on it.
func (t *referenceTarget) reaches(other *referenceTarget, seen map[*referenceTarget]bool) bool {
	if t == other || seen[t] {
		return t == other
	}
	seen[t] = true
	return slices.ContainsFunc(t.dependsOn, func(next *referenceTarget) bool { return next.reaches(other, seen) })
}

type targetKey struct {
	targetType attribute.Target
	id         jsonfield.Text
}

// referenceTargets has every object that the export declares.
type referenceTargets map[targetKey]*referenceTarget

// closesCycle reports whether a reference would form a dependency cycle, which Terraform refuses.
func (all referenceTargets) closesCycle(from *referenceTarget, key targetKey) bool {
	return all[key] != nil && all[key].reaches(from, map[*referenceTarget]bool{})
}

// addReference returns an HCL reference to an object's resource, and records the dependency. It returns the literal ID instead if
// the object is not exported, or if a reference would form a cycle.
func (all referenceTargets) addReference(from *referenceTarget, key targetKey) expression {
	to := all[key]
	switch {
	case to == nil:
		return quote(key.id)
	case all.closesCycle(from, key):
		return expression{source: quote(key.id).source, comment: string(to.name) + "; a reference would form a cycle"}
	default:
		from.dependsOn = append(from.dependsOn, to)
		return to.idExpression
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

// valueRenderer writes the values of one resource.
type valueRenderer struct {
	targets referenceTargets
	self    *referenceTarget
}

const noParentAttribute = ""

// arguments renders an object's non-null attributes. parent is the name of the attribute that contains the object.
func (r valueRenderer) arguments(parent string, values map[string]attr.Value) []argument {
	entryType, _ := values["type"].(types.String)
	var arguments []argument
	for _, name := range nonNullAttributeNames(values) {
		arguments = append(arguments, argument{name, r.value(name, referencedType(parent, name, entryType.ValueString()), values[name])})
	}
	return arguments
}

func (r valueRenderer) value(name string, refersTo attribute.Target, value attr.Value) expression {
	value = mapping.UnwrapDynamic(value)
	if members, ok := mapping.ValuesByName(value); ok {
		return objectOf(r.arguments(name, members))
	}
	if elements, ok := mapping.Children(value); ok {
		return r.list(name, refersTo, elements)
	}
	switch value := value.(type) {
	case types.String:
		// A string that is not the ID of an exported object comes back as a literal.
		return r.targets.addReference(r.self, targetKey{refersTo, mapping.ToText(value)})
	case types.Number:
		return expression{source: value.ValueBigFloat().Text('f', -1)}
	default:
		return expression{source: value.String()}
	}
}

// list sorts the entries, since the server's order may change between reads.
func (r valueRenderer) list(name string, refersTo attribute.Target, elements []attr.Value) expression {
	var items []expression
	unsortedCount := 0
	for _, element := range elements {
		items = append(items, r.value(name, refersTo, element))
		// Entries that can be primary arrive with the primary one first and the flag left null, so only its place marks it.
		if members, _ := mapping.ValuesByName(element); members["primary"] != nil {
			unsortedCount = 1
		}
	}
	// Keep the order of a custom property's options, which users see.
	if name != "options" {
		slices.SortFunc(items[unsortedCount:], func(a, b expression) int { return cmp.Compare(a.source, b.source) })
	}
	return listOf(items)
}
