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

type names = jsonfield.List[string]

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

// afterReply returns the state updated from a reply. If the reply answers a write of licences, expected has those that were sent or
// already assigned.
func (m licenseState) afterReply(expected api.Owners, reply api.User) licenseState {
	if !reply.LicenseOwners.Present {
		return m
	}
	all, expectedKeys := reply.LicenseOwners.Value.All(), expected.All().Assigned().Keys()
	assigned := all.Assigned()
	needed, inPlans := all.Prerequisites(assigned), m.PlanSets.Of(assigned)
	next := licenseState{Aliases: map[string]string{}, PlanSets: api.PlanSets{}}
	// api.NoSelection is a list entry that stands for having no user plan. A configuration may name it, so record its aliases too.
	for _, l := range slices.Concat(assigned, all.Only([]string{api.NoSelection})) {
		key := l.Key()
		for _, alias := range l.Aliases() {
			if found, err := all.Find(alias); err == nil && alias != key && found.Key() == key {
				next.Aliases[alias] = key
			}
		}
		if set := m.PlanSets[key]; set != nil {
			next.PlanSets[key] = set
		}
		if l.IsUserPlan() || key == api.NoSelection {
			continue
		}
		serverAdded := slices.Contains(m.ServerAdded, key) || expected != nil && !slices.Contains(expectedKeys, key)
		if serverAdded {
			next.ServerAdded = append(next.ServerAdded, key)
		}
		if serverAdded || l.IsHidden || slices.Contains(needed, key) || slices.Contains(inPlans, key) {
			next.Automatic = append(next.Automatic, key)
		}
	}
	return next
}

func (m licenseState) key(name string) string {
	return cmp.Or(m.Aliases[strings.ToLower(name)], strings.ToLower(name))
}

func (m licenseState) isAutomatic(name string) bool {
	return slices.Contains(m.Automatic, m.key(name))
}

func licenseNames(v types.List) (list names) {
	for _, name := range mapping.Elements[types.String](v) {
		if name.ValueString() != "" {
			list = append(list, name.ValueString())
		}
	}
	return list
}

// rules returns the rules for the licenses attribute. A user without licences reads as [], since null in a configuration means "leave them alone".
func (m licenseState) rules() mapping.ValueRules[types.List, names] {
	entries := mapping.Entries[string, string]{Key: m.key}
	return mapping.ValueRules[types.List, names]{
		Unknown: types.ListUnknown(types.StringType), KeptIfOmitted: true,
		ToAPI: func(v types.List) names {
			return slices.DeleteFunc(licenseNames(v), func(name string) bool { return m.key(name) == api.NoSelection })
		},
		FromAPI: func(list names) types.List { return texts(list) },
		Same: func(earlier, later names) bool {
			added, removed := entries.Difference(earlier, later)
			return len(removed) == 0 && len(slices.DeleteFunc(added, m.isAutomatic)) == 0
		},
		NormalizeReply: func(inState, reply names) names {
			return slices.DeleteFunc(entries.NormalizeReply(inState, reply), func(name string) bool {
				_, named := entries.Find(inState, name)
				return !named && m.isAutomatic(name)
			})
		},
	}
}

// exhaustedLicenseError is for a licence of which all are in use.
type exhaustedLicenseError struct{ api.License }

func (e exhaustedLicenseError) Error() string {
	return fmt.Sprintf("%s has %d of %d in use", e.Key(), e.InUse, e.Total)
}

// assign returns the keys that a user should have, apart from the sets of their plans: the planned ones, and any other assigned
// ones that prior does not name and that did not come with a plan that they lose.
func (m licenseState) assign(all api.Licenses, prior, planned names) ([]string, error) {
	var asked, dropped []string
	for _, name := range planned {
		l, err := all.Find(name)
		if err != nil {
			return nil, err
		}
		if l.Key() == api.NoSelection {
			continue
		}
		if l.Exhausted() {
			return nil, exhaustedLicenseError{l}
		}
		asked = append(asked, l.Key())
	}
	for _, name := range prior {
		if l, err := all.Find(name); err == nil {
			dropped = append(dropped, l.Key())
		}
	}
	// Assignable leaves out api.NoSelection.
	kept := all.Assignable().Where(func(l api.License) bool {
		return slices.Contains(asked, l.Key()) || l.Assigned && !slices.Contains(dropped, l.Key())
	})
	// If no licence is asked for, the automatic ones go too.
	leaving := m.Automatic
	if len(asked) > 0 {
		leaving = m.leavingWithPlans(all, kept)
	}
	kept = kept.Where(func(l api.License) bool { return slices.Contains(asked, l.Key()) || !slices.Contains(leaving, l.Key()) })
	keys := append(kept.Keys(), all.Prerequisites(kept)...)
	return all.Where(func(l api.License) bool {
		return slices.Contains(asked, l.Key()) || l.Assigned && slices.Contains(keys, l.Key())
	}).Keys(), nil
}

// leavingWithPlans returns the keys of what came with the assigned plans that kept lacks, and with none of the plans in kept.
// The server may leave those, and they would go on using seats and opening features.
func (m licenseState) leavingWithPlans(all, kept api.Licenses) []string {
	keptPlans := kept.Plans()
	lost := all.Assigned().Plans().Where(func(l api.License) bool { return !slices.Contains(keptPlans.Keys(), l.Key()) })
	brought := append(m.PlanSets.Of(lost), all.Prerequisites(lost)...)
	// Covers is true if it is known what each of those plans includes.
	switch {
	case len(lost) == 0:
		return nil
	case len(keptPlans) == 0 && m.PlanSets.Covers(lost):
		return append(brought, m.ServerAdded...)
	case len(keptPlans) == 0:
		return m.Automatic
	case !m.PlanSets.Covers(keptPlans):
		// Any of them may belong with the new plan too, such as those that a login takes.
		return nil
	}
	staying := m.PlanSets.Of(keptPlans)
	return slices.DeleteFunc(brought, func(key string) bool { return slices.Contains(staying, key) })
}
