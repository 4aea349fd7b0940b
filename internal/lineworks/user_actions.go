package lineworks

import (
	"context"
	"net/http"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Invitation says where to mail an invitation.
type Invitation struct {
	UsePrivateEmail bool           `json:"usePrivateEmail"`
	Email           jsonfield.Text `json:"email,omitzero"`
}

// SendInvitation mails a pending member their invitation again. No read shows
// whether it went, so after a lost reply it fails rather than risk a second mail.
func (c *Client) SendInvitation(ctx context.Context, user jsonfield.Text, invitation Invitation) error {
	r := userWrite(http.MethodPost, "/send-invitation-email", userReference(user))
	r.body, r.once = jsonBody(invitation), true
	_, err := c.send(ctx, r)
	return err
}

// ForceLogout ends a member's sessions, within 5 minutes.
func (c *Client) ForceLogout(ctx context.Context, user jsonfield.Text) error {
	_, err := c.send(ctx, userWrite(http.MethodPost, "/force-logout", userReference(user)))
	return err
}
