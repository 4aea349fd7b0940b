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
}

// afterReply returns the state updated from a reply. If the reply answers a write of licences, expected has those that were sent or
// already assigned.
func (m licenseState) afterReply(expected api.Owners, reply api.User) licenseState {
	if !reply.LicenseOwners.Present {
		return m
	}
	all, expectedKeys := reply.LicenseOwners.Value.All(), expected.All().Assigned().Keys()
	assigned := all.Assigned()
	needed := all.Prerequisites(assigned)
	next := licenseState{Aliases: map[string]string{}}
	for _, l := range assigned {
		key := l.Key()
		for _, alias := range l.Aliases() {
			if found, err := all.Find(alias); err == nil && alias != key && found.Key() == key {
				next.Aliases[alias] = key
			}
		}
		if l.IsUserPlan() {
			continue
		}
		serverAdded := slices.Contains(m.ServerAdded, key) || expected != nil && !slices.Contains(expectedKeys, key)
		if serverAdded {
			next.ServerAdded = append(next.ServerAdded, key)
		}
		if serverAdded || l.IsHidden || slices.Contains(needed, key) {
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
		ToAPI: licenseNames, FromAPI: func(list names) types.List { return texts(list) },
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

// assign returns the keys that a user should have: the planned ones, and any other assigned ones that prior does not name.
func (m licenseState) assign(all api.Licenses, prior, planned names) ([]string, error) {
	var asked, dropped []string
	for _, name := range planned {
		l, err := all.Find(name)
		if err != nil {
			return nil, err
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
	kept := all.Where(func(l api.License) bool {
		return slices.Contains(asked, l.Key()) || l.Assigned && !slices.Contains(dropped, l.Key())
	})
	// When the last bundle of licences (a "user plan") goes, also remove those that came with it. The server may keep them, and they would use up seats.
	hadPlan, hasPlan := slices.ContainsFunc(all.Assigned(), api.License.IsUserPlan), slices.ContainsFunc(kept, api.License.IsUserPlan)
	if hadPlan && !hasPlan || len(planned) == 0 {
		kept = kept.Where(func(l api.License) bool { return slices.Contains(asked, l.Key()) || !m.isAutomatic(l.Key()) })
	}
	keys := append(kept.Keys(), all.Prerequisites(kept)...)
	return all.Where(func(l api.License) bool {
		return slices.Contains(asked, l.Key()) || l.Assigned && slices.Contains(keys, l.Key())
	}).Keys(), nil
}
