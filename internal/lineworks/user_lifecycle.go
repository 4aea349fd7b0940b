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

const (
	undeleteSuffix = "/undelete"
	setLeaveSuffix = "/set-leave-of-absence"
)

// changeUserState sends a call that puts a member into a state, such as suspended. The answer for a member already in that state is
// undocumented, so a refusal counts as success if a read shows the state. An undelete is the exception: a member who was never
// deleted has not been restored. After a lost reply, WriteOnce sends the call again only if it did not take effect.
func (c *Client) changeUserState(ctx context.Context, r request, reached func(u User, found bool) bool) error {
	r.unsafeToRepeat = true
	tookEffect := func(ctx context.Context) (bool, error) {
		user, found, err := c.FindUser(ctx, r.id)
		return err == nil && reached(user, found), err
	}
	err := transport.WriteOnce(ctx, func() error {
		_, err := c.send(ctx, r)
		return err
	}, tookEffect)
	if (IsRefused(err) || IsGone(err)) && r.route != userRoute+undeleteSuffix {
		if done, _ := tookEffect(ctx); done {
			return nil
		}
	}
	return err
}

// changeUserStateAndRead is changeUserState for any state but deleted. It returns the member once a read shows that state.
// Like the deletes, it records the result in the cache, since later reads can lag behind.
func (c *Client) changeUserStateAndRead(ctx context.Context, r request, reached func(User) bool) (User, error) {
	reachedAndNotDeleted := func(u User, found bool) bool { return found && !u.IsDeleted && reached(u) }
	if err := c.changeUserState(ctx, r, reachedAndNotDeleted); err != nil {
		return User{}, err
	}
	var user User
	done, err := transport.PollUntil(ctx, func(ctx context.Context) (found bool, err error) {
		user, found, err = c.FindUser(ctx, r.id)
		return reachedAndNotDeleted(user, found), err
	})
	if err == nil && !done {
		err = fmt.Errorf("%s: %w", r.operation(), ErrNoEffect)
	}
	return c.userReader().cacheWriteReply(user, err)
}

// DeleteUser erases a member's chats at once, and the rest after 7 days.
func (c *Client) DeleteUser(ctx context.Context, id jsonfield.Text) error {
	return c.userReader().recordDelete(id, c.changeUserState(ctx, userWriteRequest(http.MethodDelete, noRouteSuffix, id),
		func(u User, found bool) bool { return !found || u.IsDeleted }))
}

// ForceDeleteUser erases a member for good.
func (c *Client) ForceDeleteUser(ctx context.Context, id jsonfield.Text) error {
	return c.userReader().recordDelete(id, c.changeUserState(ctx, userWriteRequest(http.MethodDelete, "/forcedelete", id),
		func(_ User, found bool) bool { return !found }))
}

// UndeleteUser brings back a member deleted in the last 7 days, without their chats.
func (c *Client) UndeleteUser(ctx context.Context, reference jsonfield.Text) (User, error) {
	return c.changeUserStateAndRead(ctx, userWriteRequest(http.MethodPost, undeleteSuffix, reference), func(User) bool { return true })
}

// SetSuspended suspends a member or lifts the suspension. A member who has never logged in cannot be suspended.
// The vendor does not say whether one on leave can. If that is refused, the leave is ended for the suspension, and then set again.
func (c *Client) SetSuspended(ctx context.Context, id jsonfield.Text, suspended bool) (User, error) {
	user, refusal := c.sendSuspended(ctx, id, suspended)
	if !suspended || !IsRefused(refusal) {
		return user, refusal
	}
	current, found, _ := c.FindUndeletedUser(ctx, id) // If the read fails, the refusal is the error to report.
	// Ending the leave would not help an administrator, or a member who has never logged in (IsPending) or whose activation
	// date is ahead (IsAwaiting): none of them can be suspended.
	if !found || !current.LeaveOfAbsence.Value.IsLeaveOfAbsence || current.IsPending || current.IsAwaiting || current.IsAdministrator {
		return user, refusal
	}
	return c.suspendDuringLeave(ctx, id, current.LeaveOfAbsence.Value)
}

// suspendDuringLeave ends a leave and suspends the member. It sets the leave again whether or not that worked.
func (c *Client) suspendDuringLeave(ctx context.Context, id jsonfield.Text, leave LeaveOfAbsence) (User, error) {
	_, err := c.SetLeaveOfAbsence(ctx, id, LeaveOfAbsence{}, func(shown LeaveOfAbsence) bool { return !shown.IsLeaveOfAbsence })
	if err == nil {
		const suspended = true
		_, err = c.sendSuspended(ctx, id, suspended)
	}
	r := userWriteRequest(http.MethodPost, setLeaveSuffix, id)
	r.body = jsonBody(LeaveOfAbsence{StartTime: leave.StartTime, EndTime: leave.EndTime})
	user, leaveErr := c.changeUserStateAndRead(ctx, r, func(u User) bool { return u.LeaveOfAbsence.Value.IsLeaveOfAbsence })
	if leaveErr == nil {
		return user, err
	}
	// leaveErr is not wrapped, or callers would take it for a refusal of the suspension.
	lostLeaveMessage := fmt.Sprintf("their leave (from %q to %q), which was ended for the suspension, could not be set again: %s",
		leave.StartTime, leave.EndTime, leaveErr)
	if err != nil {
		return user, fmt.Errorf("%w. Also, %s", err, lostLeaveMessage)
	}
	return user, errors.New("the member is suspended, but " + lostLeaveMessage)
}

func (c *Client) sendSuspended(ctx context.Context, id jsonfield.Text, suspended bool) (User, error) {
	suffix := "/unsuspend"
	if suspended {
		suffix = "/suspend"
	}
	return c.changeUserStateAndRead(ctx, userWriteRequest(http.MethodPost, suffix, id), func(u User) bool {
		return u.IsSuspendedByAdministrator() == suspended
	})
}

// SetLeaveOfAbsence replaces a member's leave, or ends it if leave is empty.
// matches recognises the leave in a reply, which may format its times differently.
func (c *Client) SetLeaveOfAbsence(ctx context.Context, id jsonfield.Text, leave LeaveOfAbsence, matches func(LeaveOfAbsence) bool) (User, error) {
	r := userWriteRequest(http.MethodPost, "/clear-leave-of-absence", id)
	if leave != (LeaveOfAbsence{}) {
		r = userWriteRequest(http.MethodPost, setLeaveSuffix, id)
		r.body = jsonBody(leave)
	}
	// If replies leave the property out, no read can confirm the change.
	return c.changeUserStateAndRead(ctx, r, func(u User) bool { return !u.LeaveOfAbsence.Present || matches(u.LeaveOfAbsence.Value) })
}

// MoveUser moves a member to the domain of the primary entry of
// organizations. That erases their custom values, but keeps their groups.
func (c *Client) MoveUser(ctx context.Context, id jsonfield.Text, domainID int32, externalKey jsonfield.Field[jsonfield.Text], organizations []Organization) (User, error) {
	key := func() jsonfield.Text { return externalKey.Value }
	return c.writeAddingExternalKeyIfDemanded(organizations, key, refusedForMissingKeyInPrimaryOrg, func(organizations []Organization) (User, error) {
		r := userWriteRequest(http.MethodPost, "/move", id)
		r.body = jsonBody(struct {
			Organizations []Organization                  `json:"organizations"`
			ExternalKey   jsonfield.Field[jsonfield.Text] `json:"userExternalKey,omitzero"`
			// The default, false, takes the member out of every group and erases those chats.
			PreserveGroup bool `json:"preserveGroup"`
		}{Organizations: organizations, ExternalKey: externalKey, PreserveGroup: true})
		return c.changeUserStateAndRead(ctx, r, func(u User) bool { return u.Domain() == domainID })
	})
}

// Invitation says where to mail an invitation.
type Invitation struct {
	UsePrivateEmail bool           `json:"usePrivateEmail"`
	Email           jsonfield.Text `json:"email,omitzero"`
}

// SendInvitation mails the invitation again to a member who has never logged in. No read shows
// whether it went, so after a lost reply it fails rather than risk a second mail.
func (c *Client) SendInvitation(ctx context.Context, user jsonfield.Text, invitation Invitation) error {
	r := userWriteRequest(http.MethodPost, "/send-invitation-email", lowerIfAddress(user))
	r.body, r.unsafeToRepeat = jsonBody(invitation), true
	_, err := c.send(ctx, r)
	return err
}

// ForceLogout ends a member's sessions, within 5 minutes.
func (c *Client) ForceLogout(ctx context.Context, user jsonfield.Text) error {
	_, err := c.send(ctx, userWriteRequest(http.MethodPost, "/force-logout", lowerIfAddress(user)))
	return err
}
