package export

import (
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// target is an object that a configuration can refer to.
type target struct {
	// id gives its ID. Its remark is the object's name, where the address does not tell it.
	id    expression
	name  jsonfield.Text
	needs []*target
}

// reaches reports whether t is other, or depends on it.
func (t *target) reaches(other *target, seen map[*target]bool) bool {
	if t == other || seen[t] {
		return t == other
	}
	seen[t] = true
	return slices.ContainsFunc(t.needs, func(next *target) bool { return next.reaches(other, seen) })
}

type targetKey struct {
	sort attribute.Target
	id   jsonfield.Text
}

// targets holds what the export declares.
type targets map[targetKey]*target

// closesCycle reports whether Terraform would refuse a reference.
func (all targets) closesCycle(from *target, key targetKey) bool {
	return all[key] != nil && all[key].reaches(from, map[*target]bool{})
}

// refer returns the ID itself for an object outside the export, and where a reference would close a cycle.
func (all targets) refer(from *target, key targetKey) expression {
	to := all[key]
	switch {
	case to == nil:
		return quote(key.id)
	case all.closesCycle(from, key):
		return expression{quote(key.id).source, string(to.name) + "; a reference would form a cycle"}
	default:
		from.needs = append(from.needs, to)
		return to.id
	}
}

var referringAttributes = map[string]attribute.Target{
	"user_id": attribute.ToUser, "administrators": attribute.ToUser, "org_unit_id": attribute.ToOrgUnit, "parent_id": attribute.ToOrgUnit,
	"user_type_id": attribute.ToUserType, "level_id": attribute.ToLevel, "position_id": attribute.ToPosition,
}

var groupMemberSorts = map[string]attribute.Target{
	"": attribute.ToUser, lineworks.MemberUser: attribute.ToUser, lineworks.MemberOrgUnit: attribute.ToOrgUnit, lineworks.MemberGroup: attribute.ToGroup,
}

// sortReferredTo returns what the text in an attribute names, or "" if it is only text. entryType is the type beside it.
func sortReferredTo(parent, name, entryType string) attribute.Target {
	switch {
	case parent == "custom_properties":
		return ""
	case parent == "members" && name == "id":
		return groupMemberSorts[entryType]
	case strings.HasPrefix(name, "members_allowed_"):
		return attribute.ToUser
	default:
		return referringAttributes[name]
	}
}
