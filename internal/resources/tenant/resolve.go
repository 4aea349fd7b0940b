package tenant

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
)

// listingPaysFrom is how many members are worth listing a domain for, instead of reading each.
const listingPaysFrom = 20

// Resolve returns known with the ID of each reference that is spelt otherwise.
func (t *Tenant) Resolve(ctx context.Context, known mapping.References, references []mapping.Reference) (mapping.References, error) {
	resolved := known.With(nil)
	done := func(r mapping.Reference) bool { return mapping.IsID(resolved.Resolve(r.Target, r.ID)) }
	open := slices.DeleteFunc(slices.Clone(references), done)
	if len(open) >= listingPaysFrom {
		// Whatever a failed listing would have given is read singly below.
		users, _ := t.Client.ListUsers(ctx, t.DomainID)
		resolved = spellingsOf(users).With(resolved)
	}
	for _, r := range open {
		if done(r) {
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
	switch r.Target {
	case mapping.ToUser:
		user, found, err := t.Client.FindLivingUser(ctx, r.ID)
		return user.ID, found, err
	case mapping.ToOrgUnit:
		team, found, err := t.Client.OrgUnits().Find(ctx, r.ID)
		return team.ID, found, err
	case mapping.ToGroup:
		group, found, err := t.Client.Groups().Find(ctx, r.ID)
		return group.ID, found, err
	default:
		return "", false, fmt.Errorf("a reference to a %s cannot be looked up", r.Target)
	}
}

// ReferenceTo returns every spelling of a member.
func ReferenceTo(u lineworks.User) mapping.Reference {
	return mapping.Reference{Target: mapping.ToUser, ID: u.ID, ExternalKey: u.ExternalKey.Value, Address: u.Email.Value}
}

// spellingsOf maps the addresses and keys of the living members to their IDs.
func spellingsOf(users []lineworks.User) mapping.References {
	var all []mapping.Reference
	for _, user := range users {
		if !user.IsDeleted {
			all = append(all, ReferenceTo(user))
		}
	}
	return mapping.References{}.Learn(all, nil)
}

// Spellings returns the addresses and keys of the members among references,
// as far as they can be read. An import needs them to match any configuration.
func (t *Tenant) Spellings(ctx context.Context, references []mapping.Reference) mapping.References {
	wanted := map[lineworks.Text]bool{}
	for _, r := range references {
		if r.Target == mapping.ToUser && r.Address == "" {
			wanted[r.ID] = true
		}
	}
	var users []lineworks.User
	if len(wanted) >= listingPaysFrom {
		listed, _ := t.listedMembers(ctx, t.DomainID)
		return spellingsOf(slices.DeleteFunc(slices.Clone(listed), func(u lineworks.User) bool { return !wanted[u.ID] }))
	}
	for id := range wanted {
		if user, found, _ := t.Client.FindUser(ctx, id); found {
			users = append(users, user)
		}
	}
	return spellingsOf(users)
}
