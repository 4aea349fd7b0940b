package tenant

import (
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// OnDestroy is what destroying a member does.
type OnDestroy string

// The values of on_destroy and user_on_destroy. Delete can be undone for 7 days, ForceDelete is final, and Abandon leaves the account as it is.
const (
	Delete      OnDestroy = "delete"
	ForceDelete OnDestroy = "force_delete"
	Suspend     OnDestroy = "suspend"
	Abandon     OnDestroy = "abandon"
)

// OnDestroyValues lists the values from most to least destructive.
var OnDestroyValues = []string{string(ForceDelete), string(Delete), string(Suspend), string(Abandon)}

// LessDestructive returns o if other is empty.
func (o OnDestroy) LessDestructive(other OnDestroy) OnDestroy {
	if slices.Index(OnDestroyValues, string(other)) > slices.Index(OnDestroyValues, string(o)) {
		return other
	}
	return o
}

// ExceedsMaxDeletions counts a planned deletion, and reports whether the plan has more of that type of object than max_deletions allows.
// plural names the type, such as "members". An id counts once, however often it is passed.
func (t *Tenant) ExceedsMaxDeletions(plural, id string) bool {
	return int64(t.Registry.AddAndCount("destroyed "+plural, id)) > t.MaxDeletions && t.MaxDeletions >= 0
}

// HowToRaiseMaxDeletions ends an error about max_deletions.
const HowToRaiseMaxDeletions = "If it is right, raise max_deletions in the provider block, or set LINEWORKS_MAX_DELETIONS for one run. -1 lifts the limit"

// CountTowardsMaxDeletions counts a planned deletion, and returns an error the first time that a type of object exceeds max_deletions.
func (t *Tenant) CountTowardsMaxDeletions(plural, id string) diag.Diagnostics {
	if !t.ExceedsMaxDeletions(plural, id) || !t.Registry.IsFirstMention("too many "+plural) {
		return nil
	}
	return diag.Diagnostics{diag.NewErrorDiagnostic(
		fmt.Sprintf("This plan destroys more %s than max_deletions allows", plural),
		fmt.Sprintf("The limit is %d. A truncated input file or a changed for_each key looks just like this, so check what the plan destroys.\n\n%s.", t.MaxDeletions, HowToRaiseMaxDeletions),
	)}
}
