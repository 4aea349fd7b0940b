package reconcile

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
)

// Fingerprint returns a digest of all that lineworks_directory can change in a member: their values, and their posts (memberships in
// teams). The order of lists does not count. u must come from [Condense], which hides private values.
func Fingerprint(u *lineworks.User) string {
	// Only the level and posts in the member's own domain count.
	o := organizationOf(u)
	parts := []string{fmt.Sprint(u.IsSuspended, u.LeaveOfAbsence.Value.IsLeaveOfAbsence, dayOf(u.ActivationDate.Value), u.UserTypeID.Value, o.LevelID.Value, describeMessenger(u.Messenger.Value.Canonical()))}
	for _, f := range textFields {
		parts = append(parts, f.name+string(f.of(u).Value))
	}
	for _, post := range o.OrgUnits.Value {
		parts = append(parts, fmt.Sprint(post.OrgUnitID, post.Primary, post.PositionID.Value, isManager(post)))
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
