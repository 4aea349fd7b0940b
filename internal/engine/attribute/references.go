package attribute

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Target is the sort of object that a reference names. External keys are unique only within one.
type Target string

// The values are stored in private state.
const (
	ToUser     Target = "user"
	ToUserType Target = "user_type"
	ToOrgUnit  Target = "org_unit"
	ToLevel    Target = "level"
	ToPosition Target = "position"
	ToGroup    Target = "group"
)

// Reference is a mention of another object. In a reply ID is a resource ID;
// in a configuration it may be any spelling, and there is no ExternalKey.
type Reference struct {
	Target          Target
	ID, ExternalKey jsonfield.Text
	// Address is a member's login, where a reply gives it.
	Address jsonfield.Text
}

// IsID reports whether a reference needs no resolving.
func IsID(reference jsonfield.Text) bool {
	return !lineworks.IsExternalKey(reference) && !lineworks.IsAddress(reference)
}

// References maps other spellings of a reference to the resource ID. Kept in
// private state, it lets a plan match "externalKey:" to an ID with no request.
// The key of a level or position can name one object in each domain.
type References map[string][]jsonfield.Text

func spelling(target Target, reference jsonfield.Text) string {
	if lineworks.IsAddress(reference) {
		reference = reference.Lower()
	}
	return string(target) + " " + string(reference.Normal())
}

// Resolve returns the resource ID if it is known, and else the reference itself.
func (r References) Resolve(target Target, reference jsonfield.Text) jsonfield.Text {
	return r.candidates(target, reference)[0]
}

func (r References) candidates(target Target, reference jsonfield.Text) []jsonfield.Text {
	if ids := r[spelling(target, reference)]; len(ids) > 0 {
		return ids
	}
	return []jsonfield.Text{reference}
}

// Add records that a reference names the object with the given ID.
func (r References) Add(target Target, reference, id jsonfield.Text) {
	if key := spelling(target, reference); !slices.Contains(r[key], id) {
		r[key] = append(slices.Clone(r[key]), id)
	}
}

// With returns both sets of pairs, where newer wins.
func (r References) With(newer References) References {
	both := References{}
	maps.Copy(both, r)
	maps.Copy(both, newer)
	return both
}

// UpdatedBy returns the pairs that hold after a reply. accepted are the spellings
// that the server has taken for these references before.
func (r References) UpdatedBy(reply, accepted []Reference) References {
	learnt, keyOf, folded := References{}, map[jsonfield.Text]jsonfield.Text{}, map[string]jsonfield.Text{}
	for _, shown := range reply {
		if shown.Target == ToUser {
			keyOf[shown.ID] = cmp.Or(keyOf[shown.ID], shown.ExternalKey)
		}
		if shown.Address != "" {
			learnt.Add(shown.Target, shown.Address, shown.ID)
		}
		if key := lineworks.ByExternalKey(shown.ExternalKey); shown.ID != "" && shown.ExternalKey != "" {
			learnt.Add(shown.Target, key, shown.ID)
			folded[strings.ToLower(spelling(shown.Target, key))] = shown.ID
		}
	}
	// Most replies do not give a member's address, and some not their key.
	for spelt, ids := range r {
		reference, isUser := strings.CutPrefix(spelt, spelling(ToUser, ""))
		if key, shown := keyOf[ids[0]]; isUser && shown && learnt[spelt] == nil && (key == "" || lineworks.IsAddress(jsonfield.Text(reference))) {
			learnt[spelt] = ids
		}
	}
	// The server may match keys without regard to case.
	for _, written := range accepted {
		spelt := spelling(written.Target, written.ID)
		if id, ok := folded[strings.ToLower(spelt)]; ok && learnt[spelt] == nil {
			learnt.Add(written.Target, written.ID, id)
		}
	}
	return learnt
}

// Rules returns the kind of a reference to a target.
func (r References) Rules(target Target) mapping.TextRules {
	kind := mapping.Text()
	kind.Same = func(a, b jsonfield.Text) bool {
		return slices.ContainsFunc(r.candidates(target, a), func(id jsonfield.Text) bool {
			return slices.ContainsFunc(r.candidates(target, b), id.Same)
		})
	}
	return kind
}
