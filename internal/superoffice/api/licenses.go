package api

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

const (
	// superOfficeOwner is the owner whose licences are named without an owner prefix.
	superOfficeOwner = "superoffice"
	// userPlanFlag is the bit of Module.ExtraFlags that marks a user plan, which is a bundle of licences.
	userPlanFlag = 1
)

// NoUserPlanKey is the key of an entry that is listed as a user plan, and stands for having none. It is no licence.
const NoUserPlanKey = "superlicense-no-selection"

// LicenseOwners lists licences by owner, both assigned and unassigned.
type LicenseOwners []struct {
	Name                       string
	Description                json.RawMessage             `json:",omitzero"`
	RestrictedModuleLicenses   []WithUnknownFields[Module] `json:",omitzero"`
	UnrestrictedModuleLicenses []WithUnknownFields[Module] `json:",omitzero"`
	CallerAccessRights
}

// Module has the fields that the provider uses of a licensed module. Free is how many more users can have it, or nil if the reply does not say.
type Module struct {
	Name, Description, PrerequisiteModuleName string
	Assigned, CanAssign, IsHidden             bool
	Total, InUse, ExtraFlags                  int32
	Free                                      *int32
}

// License is a module with its owner.
type License struct {
	Module
	Owner string
	// HasSeatLimit is true if only a limited number of users can have the licence.
	HasSeatLimit bool
}

func (l License) keyOfOwnersModule(module string) string {
	if strings.EqualFold(l.Owner, superOfficeOwner) {
		return strings.ToLower(module)
	}
	return strings.ToLower(l.Owner + "." + module)
}

// Key is the licence's name in a configuration, in lower case: the module name for SuperOffice's own, and owner.module for others.
func (l License) Key() string { return l.keyOfOwnersModule(l.Name) }

// IsUserPlan reports whether the licence is a bundle (a "user plan") that assigns other licences too.
func (l License) IsUserPlan() bool { return l.ExtraFlags&userPlanFlag != 0 }

// Exhausted reports whether the licence cannot be given to one more user.
func (l License) Exhausted() bool {
	return l.HasSeatLimit && !l.Assigned && !l.CanAssign && l.Free != nil && *l.Free <= 0
}

// Aliases returns the names that people know the licence by, in lower case. They include its description in each language that it has.
func (l License) Aliases() []string {
	return append([]string{l.Key(), strings.ToLower(l.Owner + "." + l.Name), strings.ToLower(l.Name)}, Translations(strings.ToLower(l.Description))...)
}

type Licenses []License

// Licenses returns the licences in the order of their keys.
func (o LicenseOwners) Licenses() Licenses {
	var all Licenses
	for _, owner := range o {
		for i, module := range slices.Concat(owner.RestrictedModuleLicenses, owner.UnrestrictedModuleLicenses) {
			if module.Fields.Name != "" {
				all = append(all, License{Module: module.Fields, Owner: owner.Name, HasSeatLimit: i < len(owner.RestrictedModuleLicenses)})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b License) int { return strings.Compare(a.Key(), b.Key()) })
	return all
}

// Where returns a copy with only the licences that keep accepts.
func (all Licenses) Where(keep func(License) bool) Licenses {
	return slices.DeleteFunc(slices.Clone(all), func(l License) bool { return !keep(l) })
}

func (all Licenses) WithKeys(keys []string) Licenses {
	return all.Where(func(l License) bool { return slices.Contains(keys, l.Key()) })
}

// WithoutPlaceholderPlan leaves out the placeholder entry whose key is NoUserPlanKey.
func (all Licenses) WithoutPlaceholderPlan() Licenses {
	return all.Where(func(l License) bool { return l.Key() != NoUserPlanKey })
}

// Visible selects those that the admin screen offers.
func (all Licenses) Visible() Licenses {
	return all.WithoutPlaceholderPlan().Where(func(l License) bool { return !l.IsHidden })
}

// Assigned selects those that the user has.
func (all Licenses) Assigned() Licenses {
	return all.WithoutPlaceholderPlan().Where(func(l License) bool { return l.Assigned })
}

func (all Licenses) UserPlans() Licenses { return all.Where(License.IsUserPlan) }

func (all Licenses) Keys() []string {
	var keys []string
	for _, l := range all {
		keys = append(keys, l.Key())
	}
	return keys
}

// Find returns the one licence that goes by a name.
func (all Licenses) Find(name string) (License, error) {
	lower := strings.ToLower(name)
	found := all.Where(func(l License) bool { return l.Key() == lower })
	if len(found) == 0 {
		found = all.Where(func(l License) bool { return slices.Contains(l.Aliases(), lower) })
	}
	switch len(found) {
	case 1:
		return found[0], nil
	case 0:
		return License{}, fmt.Errorf("the installation has no licence %q. It has: %s", name, strings.Join(all.Visible().Keys(), ", "))
	default:
		return License{}, fmt.Errorf("several licences go by %q. Write one of: %s", name, strings.Join(found.Keys(), ", "))
	}
}

// Prerequisites returns the keys of what the given licences need, directly or not.
func (all Licenses) Prerequisites(licenses Licenses) []string {
	var keys []string
	for queue := slices.Clone(licenses); len(queue) > 0; queue = queue[1:] {
		if key := queue[0].keyOfOwnersModule(queue[0].PrerequisiteModuleName); queue[0].PrerequisiteModuleName != "" && !slices.Contains(keys, key) {
			keys = append(keys, key)
			queue = append(queue, all.Where(func(l License) bool { return l.Key() == key })...)
		}
	}
	return keys
}

// WithOnlyAssigned returns a copy in which exactly the licences with the given keys are assigned. Every other field stays as the server sent it.
func (o LicenseOwners) WithOnlyAssigned(keys []string) LicenseOwners {
	owners := slices.Clone(o)
	for i := range owners {
		for _, list := range []*[]WithUnknownFields[Module]{&owners[i].RestrictedModuleLicenses, &owners[i].UnrestrictedModuleLicenses} {
			*list = slices.Clone(*list)
			for j, module := range *list {
				if assigned := slices.Contains(keys, License{Module: module.Fields, Owner: owners[i].Name}.Key()); assigned != module.Fields.Assigned {
					(*list)[j].Fields.Assigned = assigned
					(*list)[j].raw = withProperty(module.raw, "Assigned", assigned)
				}
			}
		}
	}
	return owners
}

// withProperty returns a JSON object with one property set, and the others unchanged.
func withProperty[T bool | string](object json.RawMessage, name string, value T) json.RawMessage {
	var properties map[string]json.RawMessage
	if json.Unmarshal(object, &properties) != nil || properties == nil {
		properties = map[string]json.RawMessage{}
	}
	properties[name], _ = json.Marshal(value)
	changed, _ := json.Marshal(properties)
	return changed
}
