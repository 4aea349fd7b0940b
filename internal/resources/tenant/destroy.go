package tenant

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// OnDestroy is what destroying a member does.
type OnDestroy string

// The values of on_destroy and user_on_destroy.
const (
	Delete      OnDestroy = "delete"
	ForceDelete OnDestroy = "force_delete"
	Suspend     OnDestroy = "suspend"
	Abandon     OnDestroy = "abandon"
)

// OnDestroyValues lists them.
var OnDestroyValues = []string{string(Delete), string(ForceDelete), string(Suspend), string(Abandon)}

// CountDeletion fails the plan that destroys more objects of one sort than max_deletions allows.
func (t *Tenant) CountDeletion(plural, id string) diag.Diagnostics {
	_, _, count := t.Ledger.enter("destroyed "+plural, id, "")
	if t.MaxDeletions < 0 || int64(count) <= t.MaxDeletions || !t.Ledger.First("too many "+plural) {
		return nil
	}
	return diag.Diagnostics{diag.NewErrorDiagnostic(
		fmt.Sprintf("This plan destroys more %s than max_deletions allows", plural),
		fmt.Sprintf("The limit is %d. A truncated input file or a changed for_each key looks just like this, so check what the plan destroys.\n\n"+
			"If it is right, raise max_deletions in the provider block, or set LINEWORKS_MAX_DELETIONS for one run. -1 lifts the limit.", t.MaxDeletions),
	)}
}
