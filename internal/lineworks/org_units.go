package lineworks

import (
	"context"
	"net/http"
	"slices"
	"time"

	"terraform-provider-lineworks/internal/transport"
)

// OrgUnit is a team, as a reply gives it and as a create or PATCH body takes it.
type OrgUnit struct {
	Room
	DomainID    Field[*int32]          `json:"domainId,omitzero"`
	Name        Field[Text]            `json:"orgUnitName,omitzero"`
	ExternalKey Field[Text]            `json:"orgUnitExternalKey,omitzero"`
	I18nNames   Field[List[I18nName]]  `json:"i18nNames,omitzero"`
	Email       Field[Text]            `json:"email,omitzero"`
	Recipients  Field[List[UserEntry]] `json:"membersAllowedToUseOrgUnitEmailAsRecipient,omitzero"`
	Senders     Field[List[UserEntry]] `json:"membersAllowedToUseOrgUnitEmailAsSender,omitzero"`

	// Not in a PATCH: Move changes these.
	ParentID     Field[Text]   `json:"parentOrgUnitId,omitzero"`
	DisplayOrder Field[*int32] `json:"displayOrder,omitzero"`

	// Only in replies.
	ID                Text          `json:"orgUnitId,omitzero"`
	ParentExternalKey Text          `json:"parentExternalKey,omitzero"`
	DisplayLevel      Field[*int32] `json:"displayLevel,omitzero"`
}

// Identity implements Object.
func (o OrgUnit) Identity() Identity {
	return Identity{ID: o.ID, Name: o.Name.Value, ExternalKey: o.ExternalKey.Value, DomainID: number(o.DomainID)}
}

func (o OrgUnit) key() Text      { return o.ID }
func (o OrgUnit) complete() bool { return o.ID != "" && o.Name.Value != "" }

// The vendor asks for this per domain. One lane for all spares a move from having to know its domain.
var teamWrites = []transport.Lane{{Name: "teams", Serial: true, Gap: time.Second}}

// OrgUnits holds the calls for teams. Delete may take empty sub-teams with it.
type OrgUnits struct{ Collection[OrgUnit] }

// OrgUnits returns the calls for teams.
func (c *Client) OrgUnits() OrgUnits {
	return OrgUnits{Collection[OrgUnit]{
		client: c, route: "/orgunits", names: []string{"orgUnits"}, namesRepeat: true, lanes: func(Text) []transport.Lane { return teamWrites },
	}}
}

// Placed is Find for a decision about the tree: it shows the run's own creates and moves, which reads may not yet.
func (o OrgUnits) Placed(ctx context.Context, reference Text) (OrgUnit, bool, error) {
	team, found, err := o.Find(ctx, reference)
	if !found && err == nil {
		team, found = o.kind().cache(known).JustWritten(reference)
	}
	return o.asPlaced(team), found, err
}

// Children returns the teams that either the listing or the run's own writes put under a parent.
func (o OrgUnits) Children(ctx context.Context, domainID int32, parentID Text) ([]OrgUnit, error) {
	all, err := o.List(ctx, domainID)
	return slices.DeleteFunc(all, func(team OrgUnit) bool {
		return team.ParentID.Value != parentID && o.asPlaced(team).ParentID.Value != parentID
	}), err
}

func (o OrgUnits) asPlaced(team OrgUnit) OrgUnit {
	if written, ok := o.kind().cache(known).JustWritten(team.ID); ok && written.ParentID.Present {
		team.ParentID, team.ParentExternalKey = written.ParentID, written.ParentExternalKey
	}
	return team
}

// Move puts a team under a parent, or at the top level for "". The vendor does
// not say how to name that, so if null does not work, the parent is left out.
func (o OrgUnits) Move(ctx context.Context, id, parentID Text, displayOrder int32) (OrgUnit, error) {
	move := func(parent Field[Text]) (OrgUnit, error) {
		return o.update(ctx, o.write(http.MethodPost, "/{id}/move", id), jsonBody(OrgUnit{ParentID: parent, DisplayOrder: Set(&displayOrder)}))
	}
	team, err := move(Set(parentID))
	if parentID == "" && (IsRefused(err) || team.ParentID.Value != "") {
		return move(Field[Text]{})
	}
	return team, err
}

// Members returns who is in the team itself.
func (o OrgUnits) Members(ctx context.Context, id Text) ([]UserEntry, error) {
	return listAll[UserEntry](ctx, o.client, endpoint{route: o.route + "/{id}/members", id: id, query: inDomain(0), names: []string{"members"}})
}
