package tenant

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/guard"
)

// These are the warnings that lineworks_user and lineworks_scim_user have in common. label names the member.

func WarnOfNewLogin(label string, prior, planned types.String) diag.Diagnostics {
	if planned.Equal(prior) {
		return nil
	}
	return guard.Warn("This plan changes logins", "It changes the login of "+label+
		". They are signed out within minutes and must use the new address, and mail to the old one stops arriving.")
}

// WarnOfNewKey warns if a member loses the external key that they have.
func WarnOfNewKey(label string, prior, planned types.String) diag.Diagnostics {
	if prior.ValueString() == "" || planned.Equal(prior) {
		return nil
	}
	return guard.Warn("This plan replaces or removes external keys", "It takes the external key "+prior.String()+" from "+label+
		". Under SSO that is what they sign on with, so they are locked out until the identity provider sends the new one.")
}

func WarnOfSuspension(label string) diag.Diagnostics {
	return guard.Warn("This plan suspends members", "It suspends "+label+". They cannot log in, and keep their data and their address.")
}

// WarnOfLiftedSuspension quotes setting, the line of the configuration that lifts the suspension, such as "active = true".
func WarnOfLiftedSuspension(label, setting string) diag.Diagnostics {
	return guard.Warn("This plan lifts suspensions", "It lifts the suspension of "+label+", who can then log in again, because the configuration says "+
		setting+". If someone suspended them on purpose, remove that line: omitted, a suspension is left alone.")
}

// SuspendedMayRefuseChanges explains a refused change to a member who is suspended.
const SuspendedMayRefuseChanges = "The member is suspended, and LINE WORKS may refuse every change to such a member. The provider does not open an account to edit it: " +
	"take the change back, or make it when the suspension is lifted."
