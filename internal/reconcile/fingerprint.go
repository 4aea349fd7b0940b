package reconcile

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
)

// Fingerprint returns a digest of all that lineworks_directory can change in a member: their values, and their memberships in their
// own domain. The order of lists does not count. u must come from [MemberForSnapshot], which replaces private values with digests.
func Fingerprint(u *lineworks.User) string {
	organization := organizationInOwnDomain(u)
	parts := []string{fmt.Sprint(u.IsSuspended, u.LeaveOfAbsence.Value.IsLeaveOfAbsence, dayOfInstant(u.ActivationDate.Value),
		u.UserTypeID.Value, organization.LevelID.Value, describeMessenger(u.Messenger.Value.Canonical()))}
	for _, f := range textFields {
		parts = append(parts, f.name+string(f.fieldOfUser(u).Value))
	}
	for _, membership := range organization.OrgUnits.Value {
		parts = append(parts, fmt.Sprint(membership.OrgUnitID, membership.Primary, membership.PositionID.Value, isManager(membership)))
	}
	for _, alias := range u.AliasEmails.Value {
		parts = append(parts, string(alias))
	}
	for _, relation := range u.Relations.Value {
		parts = append(parts, string(relation.UserID+relation.Name))
	}
	for name, value := range u.CustomProperties.Value {
		for _, item := range value.Items {
			parts = append(parts, name+string(item.Value+item.LinkText))
		}
	}
	slices.Sort(parts)
	return Digest(strings.Join(parts, "\n"))
}
