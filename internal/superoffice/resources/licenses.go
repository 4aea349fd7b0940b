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
	// Spellings maps their other names to their keys.
	Spellings map[string]string `json:"spellings,omitempty"`
	// Automatic lists those that come with others. They are no drift.
	Automatic []string `json:"automatic,omitempty"`
	// Unasked lists those that the server added in reply to a write.
	Unasked []string `json:"unasked,omitempty"`
}

// learn returns the memory as it stands after a reply. If a write of licences led to it, expected holds those that it sent or found.
func (m licenseState) learn(expected api.Owners, reply api.User) licenseState {
	if !reply.LicenseOwners.Present {
		return m
	}
	all, foreseen := reply.LicenseOwners.Value.All(), expected.All().Assigned().Keys()
	assigned := all.Assigned()
	needed := all.Prerequisites(assigned)
	learnt := licenseState{Spellings: map[string]string{}}
	for _, l := range assigned {
		key := l.Key()
		for _, spelling := range l.Spellings() {
			if found, err := all.Find(spelling); err == nil && spelling != key && found.Key() == key {
				learnt.Spellings[spelling] = key
			}
		}
		if l.IsUserPlan() {
			continue
		}
		unasked := slices.Contains(m.Unasked, key) || expected != nil && !slices.Contains(foreseen, key)
		if unasked {
			learnt.Unasked = append(learnt.Unasked, key)
		}
		if unasked || l.IsHidden || slices.Contains(needed, key) {
			learnt.Automatic = append(learnt.Automatic, key)
		}
	}
	return learnt
}

func (m licenseState) key(name string) string {
	return cmp.Or(m.Spellings[strings.ToLower(name)], strings.ToLower(name))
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

// kind reads no licences as [] and not null: that is how a configuration says it, since omitting them leaves them alone.
func (m licenseState) kind() mapping.ValueRules[types.List, names] {
	entries := mapping.Entries[string, string]{Key: m.key}
	return mapping.ValueRules[types.List, names]{
		Unknown: types.ListUnknown(types.StringType), KeptIfOmitted: true,
		ToAPI: licenseNames, FromAPI: func(list names) types.List { return texts(list) },
		Same: func(earlier, later names) bool {
			added, removed := entries.Difference(earlier, later)
			return len(removed) == 0 && len(slices.DeleteFunc(added, m.isAutomatic)) == 0
		},
		NormalizeReply: func(held, reply names) names {
			return slices.DeleteFunc(entries.NormalizeReply(held, reply), func(name string) bool {
				_, named := entries.Find(held, name)
				return !named && m.isAutomatic(name)
			})
		},
	}
}

// noSeatError is for a licence of which all are in use.
type noSeatError struct{ api.License }

func (e noSeatError) Error() string {
	return fmt.Sprintf("%s has %d of %d in use", e.Key(), e.InUse, e.Total)
}

// assign returns the keys that a user is to have: the wanted ones, and whatever else they have but for those that prior names.
func (m licenseState) assign(all api.Licenses, prior, wanted names) ([]string, error) {
	var asked, dropped []string
	for _, name := range wanted {
		l, err := all.Find(name)
		if err != nil {
			return nil, err
		}
		if l.Exhausted() {
			return nil, noSeatError{l}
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
	// The server may leave what came with a user plan, and that would go on using a seat.
	hadPlan, hasPlan := slices.ContainsFunc(all.Assigned(), api.License.IsUserPlan), slices.ContainsFunc(kept, api.License.IsUserPlan)
	if hadPlan && !hasPlan || len(wanted) == 0 {
		kept = kept.Where(func(l api.License) bool { return slices.Contains(asked, l.Key()) || !m.isAutomatic(l.Key()) })
	}
	keys := append(kept.Keys(), all.Prerequisites(kept)...)
	return all.Where(func(l api.License) bool {
		return slices.Contains(asked, l.Key()) || l.Assigned && slices.Contains(keys, l.Key())
	}).Keys(), nil
}
