package tenant

import (
	"context"
	"fmt"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Resolve returns a copy of known, which maps logins and external keys to IDs, plus the ID of each reference that is given in one of those forms.
func (t *Tenant) Resolve(ctx context.Context, known attribute.References, references []attribute.Reference) (attribute.References, error) {
	resolved := attribute.References{}.With(known)
	for _, r := range references {
		if attribute.IsID(resolved.Resolve(r.Target, r.ID)) {
			continue
		}
		id, found, err := lineworks.WaitToAppear(ctx, r.ID, func(ctx context.Context, _ jsonfield.Text) (jsonfield.Text, bool, error) { return t.findID(ctx, r) })
		if err != nil {
			return known, err
		}
		if !found {
			return known, fmt.Errorf("there is no %s %s. If this apply creates it, refer to its resource's id, so that it comes first", nouns[r.Target], r.ID)
		}
		resolved.Add(r.Target, r.ID, id)
	}
	return resolved, nil
}

var nouns = map[attribute.Target]string{attribute.ToUser: "member", attribute.ToOrgUnit: "team", attribute.ToGroup: "group"}

func (t *Tenant) findID(ctx context.Context, r attribute.Reference) (jsonfield.Text, bool, error) {
	// Writes do not expire this cache, so only the IDs in it are sure to be current.
	client := t.Client.CachedForIDs(t.DomainID)
	switch r.Target {
	case attribute.ToUser:
		user, found, err := client.FindUndeletedUser(ctx, r.ID)
		return user.ID, found, err
	case attribute.ToOrgUnit:
		team, found, err := client.OrgUnits().Find(ctx, r.ID)
		return team.ID, found, err
	case attribute.ToGroup:
		group, found, err := client.Groups().Find(ctx, r.ID)
		return group.ID, found, err
	default:
		return "", false, fmt.Errorf("a reference to a %s cannot be looked up", r.Target)
	}
}

// ReferenceTo returns a reference with the member's ID, external key and login.
func ReferenceTo(u lineworks.User) attribute.Reference {
	return attribute.Reference{Target: attribute.ToUser, ID: u.ID, ExternalKey: u.ExternalKey.Value, Login: u.Email.Value}
}

// LookUpReferenceForms returns the logins and external keys of the members among references, skipping any that cannot be
// read. An import needs them, since the configuration may name a member in either form instead of by ID.
func (t *Tenant) LookUpReferenceForms(ctx context.Context, references []attribute.Reference) attribute.References {
	var all []attribute.Reference
	for _, r := range references {
		if r.Target != attribute.ToUser || r.Login != "" {
			continue
		}
		if user, found, _ := t.Client.CachedForIDs(t.DomainID).FindUndeletedUser(ctx, r.ID); found {
			all = append(all, ReferenceTo(user))
		}
	}
	// UpdatedBy indexes the IDs by login and by key. Its second argument is the references as the configuration spells them, which an import lacks.
	return attribute.References{}.UpdatedBy(all, nil)
}
