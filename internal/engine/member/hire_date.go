package member

import (
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// activationOtherThanHireDatePath is an entry for unmanaged_attributes. With it, omitting activation_date keeps the server's value,
// unless that is the start of a future hire date.
const activationOtherThanHireDatePath = attrActivation + ".other_than_hired_date"

// maxUTCOffset is the largest offset of any time zone.
const maxUTCOffset = 14 * time.Hour

// activatesOnHireDate reports whether a member's activation time is in the future, and is the start of their hire date in some time zone.
func activatesOnHireDate(member APIValue, now time.Time) bool {
	activation, isSet := mapping.ParseTime(member.ActivationDate.Value)
	hired, err := time.Parse(time.DateOnly, string(member.HiredDate.Value))
	return isSet && err == nil && activation.After(now) && activation.Sub(hired).Abs() <= maxUTCOffset
}

// skipsActivation reports whether activation_date is stored in state but not sent. A future hire date for someone who already works
// is a mistake or a new contract, and delaying their activation until then would lock them out.
func skipsActivation(configured APIValue, onServer lineworks.User, now time.Time) bool {
	return activatesOnHireDate(configured, now) && onServer.IsInUse()
}

// isWorking reports whether a member in state is using their account. One who is only locked out after failed logins counts.
func isWorking(status string, suspendedByAdministrator bool) bool {
	return status == "active" || status == "suspended" && !suspendedByAdministrator
}

// warnOfActivation warns of what a future activation_date does to a member who is already working.
func warnOfActivation(p Plan) diag.Diagnostics {
	activation, now := mapping.ToText(p.ActivationDate), time.Now()
	switch {
	case p.ActivationDate.Equal(p.prior.ActivationDate) || emptyIfPassed(activation, now) == "" || !isWorking(p.prior.Status.ValueString(), p.prior.Suspended.ValueBool()):
		return nil
	case activatesOnHireDate(toAPI(p.Profile, p.ruleContext.PrivateState), now): // the planned member, in the API's form
		return guard.Warn("This plan gives working members a hire date that is ahead", "The hire date of "+p.Label()+" becomes "+p.HiredDate.ValueString()+
			". They are working already, so they are not made to wait for it: activation_date is not sent.")
	default:
		return guard.Warn("This plan locks out working members", "Setting activation_date may lock out "+p.Label()+" until "+string(activation)+".")
	}
}
