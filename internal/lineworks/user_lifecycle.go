package lineworks

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// ErrNoEffect marks a write that the API accepted, and that reads do not show.
var ErrNoEffect = errors.New("the server accepted the request, but reading the member does not show the change")

const undeleteAction = "/undelete"

// transition sends a call that puts a member into a state. What such a call
// answers when the member is there already is undocumented, so it is never
// repeated blindly, and a refusal is checked against a read. Not so for an
// undelete: a member who was alive all along is not one that it restored.
func (c *Client) transition(ctx context.Context, r request, reached func(u User, found bool) bool) error {
	r.once = true
	shows := func(ctx context.Context) (bool, error) {
		user, found, err := c.FindUser(ctx, r.id)
		return err == nil && reached(user, found), err
	}
	err := transport.WriteOnce(ctx, func() error {
		_, err := c.send(ctx, r)
		return err
	}, shows)
	if (IsRefused(err) || IsGone(err)) && r.route != userRoute+undeleteAction {
		if done, _ := shows(ctx); done {
			return nil
		}
	}
	return err
}

// transitionAndRead is transition for a member who lives on, and returns them in the new state.
func (c *Client) transitionAndRead(ctx context.Context, r request, reached func(User) bool) (User, error) {
	living := func(u User, found bool) bool { return found && !u.IsDeleted && reached(u) }
	if err := c.transition(ctx, r, living); err != nil {
		return User{}, err
	}
	var user User
	done, err := transport.PollUntil(ctx, func(ctx context.Context) (found bool, err error) {
		user, found, err = c.FindUser(ctx, r.id)
		return living(user, found), err
	})
	if err == nil && !done {
		err = fmt.Errorf("%s: %w", r.operation(), ErrNoEffect)
	}
	return c.users().recordWrite(user, err)
}

// DeleteUser erases a member's chats at once, and the rest after 7 days.
func (c *Client) DeleteUser(ctx context.Context, id jsonfield.Text) error {
	return c.users().recordDelete(id, c.transition(ctx, userWrite(http.MethodDelete, "", id), func(u User, found bool) bool { return !found || u.IsDeleted }))
}

// ForceDeleteUser erases a member for good.
func (c *Client) ForceDeleteUser(ctx context.Context, id jsonfield.Text) error {
	return c.users().recordDelete(id, c.transition(ctx, userWrite(http.MethodDelete, "/forcedelete", id), func(_ User, found bool) bool { return !found }))
}

// UndeleteUser brings back a member deleted in the last 7 days, without their chats.
func (c *Client) UndeleteUser(ctx context.Context, reference jsonfield.Text) (User, error) {
	return c.transitionAndRead(ctx, userWrite(http.MethodPost, undeleteAction, reference), func(User) bool { return true })
}

// SetSuspended suspends a member or lifts that. Only a member in use can be suspended.
func (c *Client) SetSuspended(ctx context.Context, id jsonfield.Text, suspended bool) (User, error) {
	action := "/unsuspend"
	if suspended {
		action = "/suspend"
	}
	return c.transitionAndRead(ctx, userWrite(http.MethodPost, action, id), func(u User) bool {
		return u.IsSuspendedByAdministrator() == suspended
	})
}

// SetLeaveOfAbsence replaces a member's leave, or ends it if leave is empty.
// shows recognises the leave in a reply, which may spell its times otherwise.
func (c *Client) SetLeaveOfAbsence(ctx context.Context, id jsonfield.Text, leave LeaveOfAbsence, shows func(LeaveOfAbsence) bool) (User, error) {
	r := userWrite(http.MethodPost, "/clear-leave-of-absence", id)
	if leave != (LeaveOfAbsence{}) {
		r = userWrite(http.MethodPost, "/set-leave-of-absence", id)
		r.body = jsonBody(leave)
	}
	return c.transitionAndRead(ctx, r, func(u User) bool { return !u.LeaveOfAbsence.Present || shows(u.LeaveOfAbsence.Value) })
}

// MoveUser moves a member to the domain of the primary entry of
// organizations. That erases their custom values, but keeps their groups.
func (c *Client) MoveUser(ctx context.Context, id jsonfield.Text, domainID int32, externalKey jsonfield.Field[jsonfield.Text], organizations []Organization) (User, error) {
	r := userWrite(http.MethodPost, "/move", id)
	r.body = jsonBody(struct {
		Organizations []Organization                  `json:"organizations"`
		ExternalKey   jsonfield.Field[jsonfield.Text] `json:"userExternalKey,omitzero"`
		// The default, false, takes the member out of every group and erases those chats.
		PreserveGroup bool `json:"preserveGroup"`
	}{organizations, externalKey, true})
	return c.transitionAndRead(ctx, r, func(u User) bool { return u.Domain() == domainID })
}
