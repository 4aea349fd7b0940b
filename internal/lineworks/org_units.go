package lineworks

import (
	"context"
	"net/http"
	"slices"
	"time"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// OrgUnit is a team, as a reply gives it and as a create or PATCH body takes it.
type OrgUnit struct {
	Room                                                   // the chat room and mail settings that teams and groups share
	DomainID    jsonfield.Field[*int32]                    `json:"domainId,omitzero"`
	Name        jsonfield.Field[jsonfield.Text]            `json:"orgUnitName,omitzero"`
	ExternalKey jsonfield.Field[jsonfield.Text]            `json:"orgUnitExternalKey,omitzero"`
	I18nNames   jsonfield.Field[jsonfield.List[I18nName]]  `json:"i18nNames,omitzero"`
	Email       jsonfield.Field[jsonfield.Text]            `json:"email,omitzero"`
	Recipients  jsonfield.Field[jsonfield.List[UserEntry]] `json:"membersAllowedToUseOrgUnitEmailAsRecipient,omitzero"`
	Senders     jsonfield.Field[jsonfield.List[UserEntry]] `json:"membersAllowedToUseOrgUnitEmailAsSender,omitzero"`

	// Not in a PATCH: Move changes these.
	ParentID     jsonfield.Field[jsonfield.Text] `json:"parentOrgUnitId,omitzero"`
	DisplayOrder jsonfield.Field[*int32]         `json:"displayOrder,omitzero"`

	// Only in replies.
	ID                jsonfield.Text          `json:"orgUnitId,omitzero"`
	ParentExternalKey jsonfield.Text          `json:"parentExternalKey,omitzero"`
	DisplayLevel      jsonfield.Field[*int32] `json:"displayLevel,omitzero"`
}

// Identity implements Object.
func (o OrgUnit) Identity() Identity {
	return Identity{ID: o.ID, Name: o.Name.Value, ExternalKey: o.ExternalKey.Value, DomainID: int32OrZero(o.DomainID)}
}

func (o OrgUnit) keyInListing() jsonfield.Text { return o.ID }
func (o OrgUnit) hasEssentialFields() bool     { return o.ID != "" && o.Name.Value != "" }

// The API allows one team write at a time per domain, a second apart. All domains share the limit here, so that a move need not know
// its domain. A lane paces all the requests that give its name.
var teamWriteLanes = []transport.Lane{{Name: "teams", Serial: true, MinInterval: time.Second}}

// OrgUnits holds the calls for teams. Delete may take empty sub-teams with it.
type OrgUnits struct{ Collection[OrgUnit] }

func (c *Client) OrgUnits() OrgUnits {
	return OrgUnits{Collection[OrgUnit]{
		client: c, route: "/orgunits", arrayKeys: []string{"orgUnits"}, allowsDuplicateNames: true,
		writeLanes: func(jsonfield.Text) []transport.Lane { return teamWriteLanes },
	}}
}

// InDomain returns the calls for teams that are known to be in a domain. Members then needs no read to learn the domain.
func (o OrgUnits) InDomain(domainID int32) OrgUnits {
	o.domainID = domainID
	return o
}

// FindWithRecentMoves is like Find, but adds the recent creates and moves of this process, which reads may lag behind. A cache that never expires has their replies.
func (o OrgUnits) FindWithRecentMoves(ctx context.Context, reference jsonfield.Text) (OrgUnit, bool, error) {
	team, found, err := o.Find(ctx, reference)
	if !found && err == nil {
		team, found = o.objectReader().cache(fromPermanentCache).RecentWrite(reference)
	}
	return o.withRecentParent(team), found, err
}

// Children returns the teams that either the listing or this process's recent writes put under a parent.
func (o OrgUnits) Children(ctx context.Context, domainID int32, parentID jsonfield.Text) ([]OrgUnit, error) {
	all, err := o.List(ctx, domainID)
	return slices.DeleteFunc(all, func(team OrgUnit) bool {
		return team.ParentID.Value != parentID && o.withRecentParent(team).ParentID.Value != parentID
	}), err
}

// withRecentParent gives a team the parent from the reply to this process's recent write to it, if there was one.
func (o OrgUnits) withRecentParent(team OrgUnit) OrgUnit {
	if written, ok := o.objectReader().cache(fromPermanentCache).RecentWrite(team.ID); ok && written.ParentID.Present {
		team.ParentID, team.ParentExternalKey = written.ParentID, written.ParentExternalKey
	}
	return team
}

// Move puts a team under a parent, or at the top level for "". The API does not document how to name the top level, so this tries
// null and then leaves the parent out.
func (o OrgUnits) Move(ctx context.Context, id, parentID jsonfield.Text, displayOrder int32) (OrgUnit, error) {
	move := func(parent jsonfield.Field[jsonfield.Text]) (OrgUnit, error) {
		return o.sendUpdate(ctx, o.writeRequest(http.MethodPost, "/{id}/move", id), jsonBody(OrgUnit{ParentID: parent, DisplayOrder: jsonfield.Set(&displayOrder)}))
	}
	team, err := move(jsonfield.Set(parentID))
	if parentID == "" && (IsRefused(err) || team.ParentID.Value != "") {
		return move(jsonfield.Field[jsonfield.Text]{})
	}
	return team, err
}

// Members returns the team's direct members, without those of its sub-teams.
func (o OrgUnits) Members(ctx context.Context, id jsonfield.Text) ([]UserEntry, error) {
	return listEntries[UserEntry](ctx, o.Collection, id, "members")
}
