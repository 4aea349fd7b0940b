package lineworks

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// Group is a group, as a reply gives it and as a create or PATCH body takes it. Room has its chat room and mail settings.
type Group struct {
	Room
	DomainID          jsonfield.Field[*int32]                         `json:"domainId,omitzero"`
	Name              jsonfield.Field[jsonfield.Text]                 `json:"groupName,omitzero"`
	ExternalKey       jsonfield.Field[jsonfield.Text]                 `json:"groupExternalKey,omitzero"`
	ServiceManageable jsonfield.Field[*bool]                          `json:"serviceManageable,omitzero"` // Administrators may switch the group's features.
	UseMail           jsonfield.Field[*bool]                          `json:"useMail,omitzero"`
	Email             jsonfield.Field[jsonfield.Text]                 `json:"groupEmail,omitzero"`
	ToExternalEmails  jsonfield.Field[jsonfield.List[jsonfield.Text]] `json:"toExternalEmails,omitzero"`
	Recipients        jsonfield.Field[jsonfield.List[UserEntry]]      `json:"membersAllowedToUseGroupEmailAsRecipient,omitzero"`
	Senders           jsonfield.Field[jsonfield.List[UserEntry]]      `json:"membersAllowedToUseGroupEmailAsSender,omitzero"`

	// A reply may truncate these: see WithFullLists.
	Administrators jsonfield.Field[jsonfield.List[UserEntry]]   `json:"administrators,omitzero"`
	Members        jsonfield.Field[jsonfield.List[GroupMember]] `json:"members,omitzero"`

	// Only in replies.
	ID jsonfield.Text `json:"groupId,omitzero"`
}

// The values of GroupMember.Type.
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

func (m GroupMember) keyInListing() jsonfield.Text { return m.ID } // Tells the entries of a list response apart.

// Identity implements Object.
func (g Group) Identity() Identity {
	return Identity{ID: g.ID, Name: g.Name.Value, ExternalKey: g.ExternalKey.Value, DomainID: int32OrZero(g.DomainID)}
}

func (g Group) keyInListing() jsonfield.Text { return g.ID }
func (g Group) hasEssentialFields() bool     { return g.ID != "" && g.Name.Value != "" }

// Groups holds the calls for groups.
type Groups struct{ Collection[Group] }

func (c *Client) Groups() Groups {
	return Groups{Collection[Group]{client: c, route: "/groups", arrayKeys: []string{"groups"}, writeLanes: func(id jsonfield.Text) []transport.Lane {
		// Writes to one group share a lane, and so go one at a time. Creates, which have no ID, may overlap.
		return []transport.Lane{{Name: "group " + string(id), Serial: id != ""}}
	}}}
}

// InDomain returns the calls for groups that are known to be in a domain. Calls on their lists then need no read to learn the domain.
func (g Groups) InDomain(domainID int32) Groups {
	g.domainID = domainID
	return g
}

// Patch updates a group. null is not documented for groupEmail, so if the server refuses to clear it that way, Patch tries "".
func (g Groups) Patch(ctx context.Context, id jsonfield.Text, body Group) (Group, error) {
	group, err := g.Collection.Patch(ctx, id, body)
	if !IsRefused(err) || body.Email != jsonfield.Set[jsonfield.Text]("") {
		return group, err
	}
	// The outer Email hides the Group's, which would write "" as null.
	return g.sendUpdate(ctx, g.writeRequest(http.MethodPatch, "/{id}", id), jsonBody(struct {
		Group
		Email string `json:"groupEmail"`
	}{Group: body}))
}

func (g Groups) Members(ctx context.Context, id jsonfield.Text) ([]GroupMember, error) {
	return listEntries[GroupMember](ctx, g.Collection, id, "members")
}

func (g Groups) administrators(ctx context.Context, id jsonfield.Text) ([]UserEntry, error) {
	return listEntries[UserEntry](ctx, g.Collection, id, "administrators")
}

// WithFullLists returns a group with all its members and administrators. The API does not document whether, or at what length, it
// truncates the lists inside a group. lastRead is the zero Group if there was no earlier read.
func (g Groups) WithFullLists(ctx context.Context, group, lastRead Group) (Group, error) {
	g = g.InDomain(group.Identity().DomainID)
	// longestSeen stays zero, which makes both lists be read, unless the client reads from a cached list response that has the group and has not expired.
	longestSeen := 0
	if c := g.client; c.readMode == fromExpiringCache && !c.cacheDisabled && g.objectReader().cache(fromExpiringCache).IsListed(group.ID) {
		longestSeen = c.listingCaches.recordGroupListLength(max(len(group.Members.Value), len(group.Administrators.Value)))
	}
	if !isSurelyUntruncated(group.Members, lastRead.Members, longestSeen) {
		members, err := g.Members(ctx, group.ID)
		if err != nil {
			return group, err
		}
		group.Members = jsonfield.Set(jsonfield.List[GroupMember](members))
	}
	if !isSurelyUntruncated(group.Administrators, lastRead.Administrators, longestSeen) {
		administrators, err := g.administrators(ctx, group.ID)
		if err != nil {
			return group, err
		}
		group.Administrators = jsonfield.Set(jsonfield.List[UserEntry](administrators))
	}
	return group, nil
}

// minTruncatedLength is the shortest length at which the server is assumed ever to truncate a list.
const minTruncatedLength = 10

// isSurelyUntruncated reports whether a list inside a listed group can be trusted to be whole. longestSeen is the length of the longest
// such list so far: the server's limit cannot be lower than that.
func isSurelyUntruncated[E any](list, lastRead jsonfield.Field[jsonfield.List[E]], longestSeen int) bool {
	n := len(list.Value)
	if longestSeen == 0 || !list.Present || n < len(lastRead.Value) {
		return false
	}
	// Trust a list that is under the server's limit, or one that is short and as long as at the last read.
	return 0 < n && n < longestSeen || lastRead.Present && n == len(lastRead.Value) && n < minTruncatedLength
}

// SetMember adds one member if present is true, and otherwise removes it. It also succeeds if there is nothing to change.
func (g Groups) SetMember(ctx context.Context, id jsonfield.Text, member GroupMember, present bool) error {
	r := g.writeRequest(http.MethodPost, "/{id}/members", id)
	r.body = jsonBody(GroupMember{ID: member.ID, Type: member.Type})
	if !present {
		var err error
		if r, err = g.removeEntryRequest(ctx, id, "members", member.ID); err != nil {
			return err
		}
		r.query.Set("type", string(member.Type))
	}
	return g.sendEntryChange(ctx, r, present, func() (bool, error) {
		members, err := g.Members(ctx, id)
		return slices.ContainsFunc(members, func(m GroupMember) bool { return m.Type == member.Type && refersTo(member.ID, m.ID, m.ExternalKey) }), err
	})
}

// SetAdministrator adds one administrator if present is true, and otherwise removes them. It also succeeds if there is nothing to change.
func (g Groups) SetAdministrator(ctx context.Context, id, user jsonfield.Text, present bool) error {
	r := g.writeRequest(http.MethodPost, "/{id}/administrators", id)
	r.body = jsonBody(UserEntry{UserID: user})
	if !present {
		var err error
		if r, err = g.removeEntryRequest(ctx, id, "administrators", user); err != nil {
			return err
		}
	}
	return g.sendEntryChange(ctx, r, present, func() (bool, error) {
		administrators, err := g.administrators(ctx, id)
		return slices.ContainsFunc(administrators, func(a UserEntry) bool { return refersTo(user, a.UserID, a.ExternalKey) }), err
	})
}

func (g Groups) removeEntryRequest(ctx context.Context, id jsonfield.Text, list string, entry jsonfield.Text) (r request, err error) {
	r = g.writeRequest(http.MethodDelete, "/{id}/"+list+"/{entry}", id)
	r.entryID = entry
	r.query, err = g.domainQueryForObject(ctx, id)
	return r, err
}

func refersTo(reference, id, externalKey jsonfield.Text) bool {
	return reference == id || reference.Same(ByExternalKey(externalKey))
}

// sendEntryChange sends an add or a remove. The answer to a repeat is undocumented, so after a refusal it checks the list.
func (g Groups) sendEntryChange(ctx context.Context, r request, present bool, isInList func() (bool, error)) error {
	_, err := g.client.send(ctx, r)
	if !IsRefused(err) && !IsGone(err) {
		return err
	}
	found, listErr := isInList()
	if IsGone(listErr) {
		// The list also answers 404 for a group that it seeks in the wrong domain. Only the group's own read shows that it is gone.
		if _, exists, readErr := g.objectReader().readFromAPI(ctx, r.id); !exists {
			listErr = readErr
		}
	}
	if found == present && listErr == nil {
		return nil
	}
	return err
}

// IsRefusedGroupMember reports whether the API declined to add a member to a group or to remove one.
func (e *Error) IsRefusedGroupMember() bool {
	return e.IsWrite() && strings.Contains(e.MethodAndRoute, " /groups/{id}/members") &&
		slices.Contains([]int{http.StatusBadRequest, http.StatusForbidden, http.StatusConflict}, e.Status)
}
