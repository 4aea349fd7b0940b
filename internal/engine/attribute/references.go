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

// Target is the type of object that a reference names. External keys are unique only within a type.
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

// Reference points at another object. In a reply, ID is a resource ID. In a configuration it may also be a login or "externalKey:x", and ExternalKey is empty.
type Reference struct {
	Target          Target
	ID, ExternalKey jsonfield.Text
	// Login is a member's login, where a reply gives it.
	Login jsonfield.Text
}

// IsID reports whether a reference is a resource ID, and not a login or an external key.
func IsID(reference jsonfield.Text) bool {
	return !lineworks.IsExternalKey(reference) && !lineworks.IsAddress(reference)
}

// References maps logins and external keys to resource IDs. Kept in private state, it lets a plan match "externalKey:x" to an ID without a request.
// A key can have several IDs, because the keys of levels and positions are unique only within a domain.
type References map[string][]jsonfield.Text

func referenceKey(target Target, reference jsonfield.Text) string {
	if lineworks.IsAddress(reference) {
		reference = reference.Lower()
	}
	return string(target) + " " + string(reference.NFC())
}

// Resolve returns the resource ID if it is known, and else the reference itself.
func (r References) Resolve(target Target, reference jsonfield.Text) jsonfield.Text {
	return r.candidates(target, reference)[0]
}

func (r References) candidates(target Target, reference jsonfield.Text) []jsonfield.Text {
	if ids := r[referenceKey(target, reference)]; len(ids) > 0 {
		return ids
	}
	return []jsonfield.Text{reference}
}

// Add records that a reference names the object with the given ID.
func (r References) Add(target Target, reference, id jsonfield.Text) {
	if key := referenceKey(target, reference); !slices.Contains(r[key], id) {
		r[key] = append(slices.Clone(r[key]), id)
	}
}

// With returns the union of r and newer. newer wins a conflict.
func (r References) With(newer References) References {
	both := References{}
	maps.Copy(both, r)
	maps.Copy(both, newer)
	return both
}

// UpdatedBy returns the mappings that are valid after an API reply. reply holds the references in it, and configured the
// same references as the configuration writes them, which may differ in letter case.
func (r References) UpdatedBy(reply, configured []Reference) References {
	updated, externalKeyByUserID, idByLowerKey := References{}, map[jsonfield.Text]jsonfield.Text{}, map[string]jsonfield.Text{}
	for _, shown := range reply {
		if shown.Target == ToUser {
			externalKeyByUserID[shown.ID] = cmp.Or(externalKeyByUserID[shown.ID], shown.ExternalKey)
		}
		if shown.Login != "" {
			updated.Add(shown.Target, shown.Login, shown.ID)
		}
		if key := lineworks.ByExternalKey(shown.ExternalKey); shown.ID != "" && shown.ExternalKey != "" {
			updated.Add(shown.Target, key, shown.ID)
			idByLowerKey[strings.ToLower(referenceKey(shown.Target, key))] = shown.ID
		}
	}
	// Most replies omit a member's login, and some omit their key, so keep the earlier mappings of logins and keys.
	for mapKey, ids := range r {
		reference, isUser := strings.CutPrefix(mapKey, referenceKey(ToUser, ""))
		// A mapping is kept only for a member who is in the reply. A key is dropped if the reply shows another.
		if key, shown := externalKeyByUserID[ids[0]]; isUser && shown && updated[mapKey] == nil && (key == "" || lineworks.IsAddress(jsonfield.Text(reference))) {
			updated[mapKey] = ids
		}
	}
	// The server may match keys without regard to case.
	for _, written := range configured {
		mapKey := referenceKey(written.Target, written.ID)
		if id, ok := idByLowerKey[strings.ToLower(mapKey)]; ok && updated[mapKey] == nil {
			updated.Add(written.Target, written.ID, id)
		}
	}
	return updated
}

// Rules returns the rules of a reference attribute: two values are the same if they resolve to the same ID.
func (r References) Rules(target Target) mapping.TextRules {
	rules := mapping.Text()
	rules.Same = func(a, b jsonfield.Text) bool {
		return slices.ContainsFunc(r.candidates(target, a), func(id jsonfield.Text) bool {
			return slices.ContainsFunc(r.candidates(target, b), id.Same)
		})
	}
	return rules
}
