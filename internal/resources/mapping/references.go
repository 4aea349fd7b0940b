package mapping

import (
	"maps"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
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
)

// Reference is a mention of another object. In a reply ID is a resource ID;
// in a configuration it may be any spelling, and there is no ExternalKey.
type Reference struct {
	Target          Target
	ID, ExternalKey lineworks.Text
}

// References maps other spellings of a reference to the resource ID. Kept in
// private state, it lets a plan match "externalKey:" to an ID with no request.
// The key of a level or position can name one object in each domain.
type References map[string][]lineworks.Text

func spelling(target Target, reference lineworks.Text) string {
	if lineworks.IsAddress(reference) {
		reference = reference.Lower()
	}
	return string(target) + " " + string(reference.Normal())
}

// Resolve returns the resource ID if it is known, and else the reference itself.
func (r References) Resolve(target Target, reference lineworks.Text) lineworks.Text {
	return r.candidates(target, reference)[0]
}

func (r References) candidates(target Target, reference lineworks.Text) []lineworks.Text {
	if ids := r[spelling(target, reference)]; len(ids) > 0 {
		return ids
	}
	return []lineworks.Text{reference}
}

// Add records that a reference names the object with the given ID.
func (r References) Add(target Target, reference, id lineworks.Text) {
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

// Learn returns the pairs that hold after a reply. accepted are the spellings
// that the server has taken for these references before.
func (r References) Learn(reply, accepted []Reference) References {
	learnt := References{}
	for _, shown := range reply {
		if shown.ID != "" && shown.ExternalKey != "" {
			learnt.Add(shown.Target, lineworks.ByExternalKey(shown.ExternalKey), shown.ID)
		}
	}
	for _, written := range accepted {
		if learnt.Resolve(written.Target, written.ID) != written.ID {
			continue
		}
		for _, shown := range reply {
			if shown.Target == written.Target && shown.ID != written.ID && r.stillNames(written.ID, shown) {
				learnt.Add(written.Target, written.ID, shown.ID)
			}
		}
	}
	return learnt
}

func (r References) stillNames(reference lineworks.Text, shown Reference) bool {
	// The server may match keys without regard to case.
	if shown.ExternalKey != "" && lineworks.IsExternalKey(reference) {
		return strings.EqualFold(string(reference), string(lineworks.ByExternalKey(shown.ExternalKey)))
	}
	// No reply gives a member's address, and only by assumption their key.
	return shown.Target == ToUser && r.Resolve(ToUser, reference) == shown.ID
}

// Kind returns the kind of a reference to a target.
func (r References) Kind(target Target) TextKind {
	kind := Text()
	kind.Same = func(a, b lineworks.Text) bool {
		return slices.ContainsFunc(r.candidates(target, a), func(id lineworks.Text) bool {
			return slices.ContainsFunc(r.candidates(target, b), id.Same)
		})
	}
	return kind
}
