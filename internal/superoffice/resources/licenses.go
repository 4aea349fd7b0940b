package resources

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

type nameList = jsonfield.List[string]

// licenseState describes the licences that a user has, so that a plan needs no request.
type licenseState struct {
	// Aliases maps a licence's other names, such as its description, to its key, such as "ten-sales".
	Aliases map[string]string `json:"spellings,omitempty"`
	// Automatic lists the assigned licences that are hidden, required by another, or added by the server. They are not reported as drift.
	Automatic []string `json:"automatic,omitempty"`
	// ServerAdded lists those that the server added in reply to a write.
	ServerAdded []string `json:"unasked,omitempty"`
	// PlanSets lists, for each user plan (a bundle of licences) that the user has, the licences in it, as far as the server has told.
	PlanSets api.PlanSets `json:"plan_sets,omitempty"`
}

// noLicensesSent is passed to afterReply with a reply that does not answer a write of licences. The API groups licences by their owner.
var noLicensesSent api.LicenseOwners

// afterReply returns the state updated from a reply. After a write of licences, expected has those that were sent or already assigned.
func (s licenseState) afterReply(expected api.LicenseOwners, reply api.User) licenseState {
	if !reply.LicenseOwners.Present {
		return s
	}
	all, expectedKeys := reply.LicenseOwners.Value.Licenses(), expected.Licenses().Assigned().Keys()
	assigned := all.Assigned()
	prerequisites, inPlans := all.Prerequisites(assigned), s.PlanSets.LicenseKeysOf(assigned)
	next := licenseState{Aliases: map[string]string{}, PlanSets: api.PlanSets{}}
	// api.NoUserPlanKey is a list entry that stands for having no user plan. A configuration may name it, so record its aliases too.
	for _, l := range slices.Concat(assigned, all.WithKeys([]string{api.NoUserPlanKey})) {
		key := l.Key()
		for _, alias := range l.Aliases() {
			if found, err := all.Find(alias); err == nil && alias != key && found.Key() == key {
				next.Aliases[alias] = key
			}
		}
		if set := s.PlanSets[key]; set != nil {
			next.PlanSets[key] = set
		}
		if l.IsUserPlan() || key == api.NoUserPlanKey {
			continue
		}
		serverAdded := slices.Contains(s.ServerAdded, key) || expected != nil && !slices.Contains(expectedKeys, key)
		if serverAdded {
			next.ServerAdded = append(next.ServerAdded, key)
		}
		if serverAdded || l.IsHidden || slices.Contains(prerequisites, key) || slices.Contains(inPlans, key) {
			next.Automatic = append(next.Automatic, key)
		}
	}
	return next
}

func (s licenseState) keyOf(name string) string {
	return cmp.Or(s.Aliases[strings.ToLower(name)], strings.ToLower(name))
}

func (s licenseState) isAutomatic(name string) bool {
	return slices.Contains(s.Automatic, s.keyOf(name))
}

func licenseNames(v types.List) (list nameList) {
	for _, name := range mapping.Elements[types.String](v) {
		if name.ValueString() != "" {
			list = append(list, name.ValueString())
		}
	}
	return list
}

// rules returns the rules for the licenses attribute. A user without licences reads as [], since null in a configuration means "leave them alone".
func (s licenseState) rules() mapping.ValueRules[types.List, nameList] {
	// entries compares unordered lists of licence names, and takes names with the same key for the same licence.
	entries := mapping.Entries[string, string]{Key: s.keyOf}
	return mapping.ValueRules[types.List, nameList]{
		Unknown: types.ListUnknown(types.StringType), KeptIfOmitted: true,
		ToAPI: func(v types.List) nameList {
			return slices.DeleteFunc(licenseNames(v), func(name string) bool { return s.keyOf(name) == api.NoUserPlanKey })
		},
		FromAPI: func(list nameList) types.List { return stringList(list) },
		Same: func(earlier, later nameList) bool {
			added, removed := entries.Difference(earlier, later)
			return len(removed) == 0 && len(slices.DeleteFunc(added, s.isAutomatic)) == 0
		},
		NormalizeReply: func(inState, reply nameList) nameList {
			return slices.DeleteFunc(entries.NormalizeReply(inState, reply), func(name string) bool {
				_, named := entries.Find(inState, name)
				return !named && s.isAutomatic(name)
			})
		},
	}
}

type exhaustedLicenseError struct{ api.License }

func (e exhaustedLicenseError) Error() string {
	return fmt.Sprintf("%s has %d of %d in use", e.Key(), e.InUse, e.Total)
}

// keysToAssign returns the keys of the licences that a user should have: the planned ones, and any other assigned ones that prior does
// not name and that did not come with a user plan that is being removed. It does not add the licences that a user plan includes.
func (s licenseState) keysToAssign(all api.Licenses, prior, planned nameList) ([]string, error) {
	var plannedKeys, priorKeys []string
	for _, name := range planned {
		l, err := all.Find(name)
		if err != nil {
			return nil, err
		}
		if l.Key() == api.NoUserPlanKey {
			continue
		}
		if l.Exhausted() {
			return nil, exhaustedLicenseError{l}
		}
		plannedKeys = append(plannedKeys, l.Key())
	}
	for _, name := range prior {
		if l, err := all.Find(name); err == nil {
			priorKeys = append(priorKeys, l.Key())
		}
	}
	kept := all.WithoutPlaceholderPlan().Where(func(l api.License) bool {
		return slices.Contains(plannedKeys, l.Key()) || l.Assigned && !slices.Contains(priorKeys, l.Key())
	})
	// If no licence is asked for, the automatic ones go too.
	keysToRemove := s.Automatic
	if len(plannedKeys) > 0 {
		keysToRemove = s.keysRemovedWithUserPlans(all, kept)
	}
	kept = kept.Where(func(l api.License) bool {
		return slices.Contains(plannedKeys, l.Key()) || !slices.Contains(keysToRemove, l.Key())
	})
	keys := append(kept.Keys(), all.Prerequisites(kept)...)
	return all.Where(func(l api.License) bool {
		return slices.Contains(plannedKeys, l.Key()) || l.Assigned && slices.Contains(keys, l.Key())
	}).Keys(), nil
}

// keysRemovedWithUserPlans returns the keys of the licences that came with a user plan that is being removed, and with none in kept.
// The server may leave those, and they would go on using seats and opening features.
func (s licenseState) keysRemovedWithUserPlans(all, kept api.Licenses) []string {
	keptPlans := kept.UserPlans()
	removedPlans := all.Assigned().UserPlans().Where(func(l api.License) bool { return !slices.Contains(keptPlans.Keys(), l.Key()) })
	inRemovedPlans := append(s.PlanSets.LicenseKeysOf(removedPlans), all.Prerequisites(removedPlans)...)
	switch {
	case len(removedPlans) == 0:
		return nil
	case len(keptPlans) == 0 && s.PlanSets.HasSetForEach(removedPlans):
		return append(inRemovedPlans, s.ServerAdded...)
	case len(keptPlans) == 0:
		return s.Automatic
	case !s.PlanSets.HasSetForEach(keptPlans):
		// A kept user plan's licences are not known, so it may include any of them, such as those needed to log in. Remove none.
		return nil
	}
	inKeptPlans := s.PlanSets.LicenseKeysOf(keptPlans)
	return slices.DeleteFunc(inRemovedPlans, func(key string) bool { return slices.Contains(inKeptPlans, key) })
}
