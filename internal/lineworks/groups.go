package lineworks

import (
	"context"
	"net/http"
	"net/url"
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// Group is a group, as a reply gives it and as a create or PATCH body takes it.
type Group struct {
	Room
	DomainID          jsonfield.Field[*int32]                         `json:"domainId,omitzero"`
	Name              jsonfield.Field[jsonfield.Text]                 `json:"groupName,omitzero"`
	ExternalKey       jsonfield.Field[jsonfield.Text]                 `json:"groupExternalKey,omitzero"`
	ServiceManageable jsonfield.Field[*bool]                          `json:"serviceManageable,omitzero"`
	UseMail           jsonfield.Field[*bool]                          `json:"useMail,omitzero"`
	Email             jsonfield.Field[jsonfield.Text]                 `json:"groupEmail,omitzero"`
	ToExternalEmails  jsonfield.Field[jsonfield.List[jsonfield.Text]] `json:"toExternalEmails,omitzero"`
	Recipients        jsonfield.Field[jsonfield.List[UserEntry]]      `json:"membersAllowedToUseGroupEmailAsRecipient,omitzero"`
	Senders           jsonfield.Field[jsonfield.List[UserEntry]]      `json:"membersAllowedToUseGroupEmailAsSender,omitzero"`

	// A reply may cut these short: see WithFullLists.
	Administrators jsonfield.Field[jsonfield.List[UserEntry]]   `json:"administrators,omitzero"`
	Members        jsonfield.Field[jsonfield.List[GroupMember]] `json:"members,omitzero"`

	// Only in replies.
	ID jsonfield.Text `json:"groupId,omitzero"`
}

// The types of a GroupMember.
const (
	MemberUser    = "USER"
	MemberOrgUnit = "ORGUNIT"
	MemberGroup   = "GROUP"
)

// GroupMember is a member, a team or a group in a group.
type GroupMember struct {
	ID   jsonfield.Text `json:"id"`
	Type jsonfield.Text `json:"type"`

	// Only in replies.
	ExternalKey jsonfield.Text `json:"externalKey,omitzero"`
}

func (m GroupMember) key() jsonfield.Text { return m.ID }

// Identity implements Object.
func (g Group) Identity() Identity {
	return Identity{ID: g.ID, Name: g.Name.Value, ExternalKey: g.ExternalKey.Value, DomainID: number(g.DomainID)}
}

func (g Group) key() jsonfield.Text { return g.ID }
func (g Group) complete() bool      { return g.ID != "" && g.Name.Value != "" }

// Groups holds the calls for groups.
type Groups struct{ Collection[Group] }

// Groups returns the calls for groups.
func (c *Client) Groups() Groups {
	return Groups{Collection[Group]{client: c, route: "/groups", names: []string{"groups"}, lanes: func(id jsonfield.Text) []transport.Lane {
		return []transport.Lane{{Name: "group " + string(id), Serial: id != ""}}
	}}}
}

// Patch clears an address with "" if the server refuses null, which the vendor does not mark as allowed.
func (g Groups) Patch(ctx context.Context, id jsonfield.Text, body Group) (Group, error) {
	group, err := g.Collection.Patch(ctx, id, body)
	if !IsRefused(err) || body.Email != jsonfield.Set[jsonfield.Text]("") {
		return group, err
	}
	return g.update(ctx, g.write(http.MethodPatch, "/{id}", id), jsonBody(struct {
		Group
		Email string `json:"groupEmail"`
	}{Group: body}))
}

// Members returns all of a group's members.
func (g Groups) Members(ctx context.Context, id jsonfield.Text) ([]GroupMember, error) {
	return listAll[GroupMember](ctx, g.client, endpoint{route: g.route + "/{id}/members", id: id, query: inDomain(0), names: []string{"members"}})
}

func (g Groups) administrators(ctx context.Context, id jsonfield.Text) ([]UserEntry, error) {
	return listAll[UserEntry](ctx, g.client, endpoint{route: g.route + "/{id}/administrators", id: id, query: inDomain(0), names: []string{"administrators"}})
}

// WithFullLists returns a group with all its members and administrators. Nothing
// says that the lists inside a reply are whole, or where they would be cut.
// expected is the group as it was last seen, or the zero Group.
func (g Groups) WithFullLists(ctx context.Context, group, expected Group) (Group, error) {
	longest := 0
	if c := g.client; c.view == cached && !c.readsSingly && g.reader().cache(cached).IsListed(group.ID) {
		longest = c.listings.sawGroupList(max(len(group.Members.Value), len(group.Administrators.Value)))
	}
	if !isWhole(group.Members, expected.Members, longest) {
		members, err := g.Members(ctx, group.ID)
		if err != nil {
			return group, err
		}
		group.Members = jsonfield.Set(jsonfield.List[GroupMember](members))
	}
	if !isWhole(group.Administrators, expected.Administrators, longest) {
		administrators, err := g.administrators(ctx, group.ID)
		if err != nil {
			return group, err
		}
		group.Administrators = jsonfield.Set(jsonfield.List[UserEntry](administrators))
	}
	return group, nil
}

// uncut is a length below which a list that is as long as expected is taken to be whole.
const uncut = 10

// isWhole judges a list inside a listing's entry. Wherever the server cuts,
// it is not below the longest list that it has shown.
func isWhole[E any](list, expected jsonfield.Field[jsonfield.List[E]], longest int) bool {
	n := len(list.Value)
	if longest == 0 || !list.Present || n < len(expected.Value) {
		return false
	}
	return 0 < n && n < longest || expected.Present && n == len(expected.Value) && n < uncut
}

// SetMember adds or removes one member, and succeeds if that is so already.
func (g Groups) SetMember(ctx context.Context, id jsonfield.Text, member GroupMember, in bool) error {
	r := g.write(http.MethodPost, "/{id}/members", id)
	r.body = jsonBody(GroupMember{ID: member.ID, Type: member.Type})
	if !in {
		r = g.write(http.MethodDelete, "/{id}/members/{entry}", id)
		r.entry, r.query = member.ID, url.Values{"type": {string(member.Type)}}
	}
	return g.setEntry(ctx, r, in, func() (bool, error) {
		members, err := g.Members(ctx, id)
		return slices.ContainsFunc(members, func(m GroupMember) bool { return m.Type == member.Type && names(member.ID, m.ID, m.ExternalKey) }), err
	})
}

// SetAdministrator adds or removes one administrator, and succeeds if that is so already.
func (g Groups) SetAdministrator(ctx context.Context, id, user jsonfield.Text, in bool) error {
	r := g.write(http.MethodPost, "/{id}/administrators", id)
	r.body = jsonBody(UserEntry{UserID: user})
	if !in {
		r = g.write(http.MethodDelete, "/{id}/administrators/{entry}", id)
		r.entry = user
	}
	return g.setEntry(ctx, r, in, func() (bool, error) {
		administrators, err := g.administrators(ctx, id)
		return slices.ContainsFunc(administrators, func(a UserEntry) bool { return names(user, a.UserID, a.ExternalKey) }), err
	})
}

func names(reference, id, externalKey jsonfield.Text) bool {
	return reference == id || reference.Same(ByExternalKey(externalKey))
}

// setEntry checks a refusal against the list, since a repeat has no documented answer.
func (g Groups) setEntry(ctx context.Context, r request, in bool, listed func() (bool, error)) error {
	_, err := g.client.send(ctx, r)
	if !IsRefused(err) && !IsGone(err) {
		return err
	}
	if found, listErr := listed(); found == in && (listErr == nil || IsGone(listErr)) {
		return nil
	}
	return err
}
