package lineworks

import "context"

// OrgUnit is a team.
type OrgUnit struct {
	ID Text `json:"orgUnitId"`
}

func (o OrgUnit) complete() bool { return o.ID != "" }

// FindOrgUnit reads a team by ID or external key.
func (c *Client) FindOrgUnit(ctx context.Context, reference Text) (OrgUnit, bool, error) {
	return find[OrgUnit](ctx, c, "/orgunits/{id}", reference)
}
