package export

import (
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
)

// target is an object that a configuration can refer to.
type target struct {
	// id gives its ID. Its remark is the object's name, where the address does not tell it.
	id    expression
	name  lineworks.Text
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
	sort mapping.Target
	id   lineworks.Text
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

var referringAttributes = map[string]mapping.Target{
	"user_id": mapping.ToUser, "administrators": mapping.ToUser, "org_unit_id": mapping.ToOrgUnit, "parent_id": mapping.ToOrgUnit,
	"user_type_id": mapping.ToUserType, "level_id": mapping.ToLevel, "position_id": mapping.ToPosition,
}

var groupMemberSorts = map[string]mapping.Target{
	"": mapping.ToUser, lineworks.MemberUser: mapping.ToUser, lineworks.MemberOrgUnit: mapping.ToOrgUnit, lineworks.MemberGroup: mapping.ToGroup,
}

// sortReferredTo returns what the text in an attribute names, or "" if it is only text. entryType is the type beside it.
func sortReferredTo(parent, name, entryType string) mapping.Target {
	switch {
	case parent == "custom_properties":
		return ""
	case parent == "members" && name == "id":
		return groupMemberSorts[entryType]
	case strings.HasPrefix(name, "members_allowed_"):
		return mapping.ToUser
	default:
		return referringAttributes[name]
	}
}
