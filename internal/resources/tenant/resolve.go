package tenant

import (
	"context"
	"fmt"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
)

// Resolve returns known with the ID of each reference that is spelt otherwise.
func (t *Tenant) Resolve(ctx context.Context, known mapping.References, references []mapping.Reference) (mapping.References, error) {
	resolved := known.With(nil)
	for _, r := range references {
		if mapping.IsID(resolved.Resolve(r.Target, r.ID)) {
			continue
		}
		id, found, err := lineworks.Appear(ctx, r.ID, func(ctx context.Context, _ lineworks.Text) (lineworks.Text, bool, error) { return t.findID(ctx, r) })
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

var nouns = map[mapping.Target]string{mapping.ToUser: "member", mapping.ToOrgUnit: "team", mapping.ToGroup: "group"}

func (t *Tenant) findID(ctx context.Context, r mapping.Reference) (lineworks.Text, bool, error) {
	client := t.Client.Known(t.DomainID)
	switch r.Target {
	case mapping.ToUser:
		user, found, err := client.FindLivingUser(ctx, r.ID)
		return user.ID, found, err
	case mapping.ToOrgUnit:
		team, found, err := client.OrgUnits().Find(ctx, r.ID)
		return team.ID, found, err
	case mapping.ToGroup:
		group, found, err := client.Groups().Find(ctx, r.ID)
		return group.ID, found, err
	default:
		return "", false, fmt.Errorf("a reference to a %s cannot be looked up", r.Target)
	}
}

// ReferenceTo returns every spelling of a member.
func ReferenceTo(u lineworks.User) mapping.Reference {
	return mapping.Reference{Target: mapping.ToUser, ID: u.ID, ExternalKey: u.ExternalKey.Value, Address: u.Email.Value}
}

// Spellings returns the addresses and keys of the members among references,
// as far as they can be read. An import needs them to match any configuration.
func (t *Tenant) Spellings(ctx context.Context, references []mapping.Reference) mapping.References {
	var all []mapping.Reference
	for _, r := range references {
		if r.Target != mapping.ToUser || r.Address != "" {
			continue
		}
		if user, found, _ := t.Client.Known(t.DomainID).FindLivingUser(ctx, r.ID); found {
			all = append(all, ReferenceTo(user))
		}
	}
	return mapping.References{}.Learn(all, nil)
}
