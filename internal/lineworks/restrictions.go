package lineworks

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// Restriction limits what a member, or the members of a team or of a user type, see of the org chart.
type Restriction struct {
	Type     jsonfield.Field[jsonfield.Text]                 `json:"accessRestrictType,omitzero"`
	OrgUnits jsonfield.Field[jsonfield.List[VisibleOrgUnit]] `json:"specifiedOrgUnits,omitzero"`
}

// VisibleOrgUnit is a team that the restricted members can still see.
type VisibleOrgUnit struct {
	ID                 jsonfield.Text `json:"orgUnitId"`
	IncludeSubOrgUnits bool           `json:"includeSubOrgUnits"`

	// Only in replies.
	ExternalKey jsonfield.Text `json:"orgUnitExternalKey,omitzero"`
}

// Restrictions has the calls for the one restriction that its owner (a member, a team or a user type) can have.
type Restrictions struct {
	client  *Client
	route   string
	ownerID jsonfield.Text
	// writeLanes keep a write from overlapping other writes to the same owner.
	writeLanes []transport.Lane
}

const restrictionSuffix = "/orgunit-access-restrict"

// UserRestriction returns the calls for a member's own restriction.
func (c *Client) UserRestriction(id jsonfield.Text) Restrictions {
	write := userWriteRequest(http.MethodPut, restrictionSuffix, id)
	return Restrictions{client: c, route: write.route, ownerID: id, writeLanes: write.lanes}
}

// Restriction returns the calls for the restriction of a team or a user type.
func (c Collection[T]) Restriction(owner jsonfield.Text) Restrictions {
	return Restrictions{client: c.client, route: c.route + "/{id}" + restrictionSuffix, ownerID: owner}
}

func (r Restrictions) newRequest(method string) request {
	req := request{method: method, route: r.route, id: r.ownerID}
	if method != http.MethodGet {
		req.lanes = r.writeLanes
	}
	return req
}

// Find takes a 404 or 410 (IsGone), an empty reply and one without a type to mean that there is no restriction: how the API says so is undocumented.
func (r Restrictions) Find(ctx context.Context) (Restriction, bool, error) {
	var restriction Restriction
	get := r.newRequest(http.MethodGet)
	body, err := r.client.send(ctx, get)
	if IsGone(err) || err == nil && len(body) == 0 {
		return restriction, false, nil
	}
	if err == nil && json.Unmarshal(body, &restriction) != nil {
		err = fmt.Errorf("%s: %w", get.operation(), transport.ErrUnreadableReply)
	}
	// A reply without the list means no teams, not that they are unknown.
	restriction.OrgUnits.Present = true
	return restriction, err == nil && restriction.Type.Value != "", err
}

// Create sets a restriction on an owner that has none.
// The POST is not safe to repeat, so after a lost reply a read decides whether to send it again.
func (r Restrictions) Create(ctx context.Context, body Restriction) error {
	post := r.newRequest(http.MethodPost)
	post.body, post.unsafeToRepeat = jsonBody(body), true
	return transport.WriteOnce(ctx, func() error {
		_, err := r.client.send(ctx, post)
		return err
	}, func(ctx context.Context) (bool, error) {
		_, found, err := r.Find(ctx)
		return found, err
	})
}

// Replace overwrites the whole restriction, since the API has no PATCH for it.
func (r Restrictions) Replace(ctx context.Context, body Restriction) error {
	put := r.newRequest(http.MethodPut)
	put.body = jsonBody(body)
	_, err := r.client.send(ctx, put)
	return err
}

// Delete removes the restriction. It also succeeds if there is none.
func (r Restrictions) Delete(ctx context.Context) error {
	if _, err := r.client.send(ctx, r.newRequest(http.MethodDelete)); !IsGone(err) {
		return err
	}
	return nil
}
