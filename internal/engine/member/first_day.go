package member

import (
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// otherWaitsPath, in unmanaged_attributes, leaves an omitted activation_date alone unless it is a wait for the hire date.
const otherWaitsPath = attrActivation + ".other_than_hired_date"

// widestOffset is how far from UTC a day can begin.
const widestOffset = 14 * time.Hour

// waitsForHire reports whether a member's activation is ahead, and is at the start of their hire date in some time zone.
func waitsForHire(m APIValue, now time.Time) bool {
	activation, isSet := mapping.Instant(m.ActivationDate.Value)
	hired, err := time.Parse(time.DateOnly, string(m.HiredDate.Value))
	return isSet && err == nil && activation.After(now) && activation.Sub(hired).Abs() <= widestOffset
}

// skipsWait reports whether a wait is left unsent, while state holds it as configured. Only someone who has yet to start waits
// for their hire date: for anyone else it is a slip or a new contract, and the wait would lock them out.
func skipsWait(configured APIValue, onServer lineworks.User, now time.Time) bool {
	return waitsForHire(configured, now) && isWorking(status(onServer), onServer.IsSuspendedByAdministrator())
}

// isWorking counts a member who is locked after failed logins.
func isWorking(status string, suspendedByAdministrator bool) bool {
	return status == "active" || status == "suspended" && !suspendedByAdministrator
}

// warnOfWait says what an activation date that is ahead does to a member who is working.
func warnOfWait(p Plan) diag.Diagnostics {
	activation, now := mapping.ToText(p.ActivationDate), time.Now()
	switch {
	case p.ActivationDate.Equal(p.prior.ActivationDate) || upcoming(activation, now) == "" || !isWorking(p.prior.Status.ValueString(), p.prior.Suspended.ValueBool()):
		return nil
	case waitsForHire(toAPI(p.Profile, p.rules.PrivateState), now):
		return guard.Warn("This plan gives working members a hire date that is ahead", "The hire date of "+p.Label()+" becomes "+p.HiredDate.ValueString()+
			". They are working already, so they are not made to wait for it: activation_date is not sent.")
	default:
		return guard.Warn("This plan locks out working members", "Setting activation_date may lock out "+p.Label()+" until "+string(activation)+".")
	}
}
