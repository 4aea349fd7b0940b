package guard

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// A bulk resource is one that manages many objects, such as lineworks_directory. These are the topics (key prefixes) of the notes about
// it that provider processes share through files. The notes are kept separately for each pass, which is one plan or one apply.
const (
	// The sets of the objects that a bulk resource owns, and of all that it matches, which is those that it owns or uses.
	topicOwnedInBulk   = "owned in bulk"
	topicMatchedInBulk = "matched in bulk"
	topicBulkTypeName  = "bulk type"
	// The set of the scopes, such as domains, that have a bulk resource.
	topicBulkScopes = "bulk scopes"
	// The sets of the logins that other resources create, and of the objects that they delete on the server.
	topicNewLogins       = "new logins"
	topicDeletedOnServer = "erased"
)

// BulkResource lists the objects of a bulk resource. Its entries come from [IDKey] and [AddressKey].
type BulkResource struct {
	TypeName string
	// Owned is what no other resource may manage. Used is what another may manage, and may not destroy.
	Owned, Used []string
	// Label names the object of an entry in a message.
	Label func(entry string) string
}

// ClaimScope records that a bulk resource manages a scope, such as a domain. It returns false if the plan has another that does.
func (r *Run) ClaimScope(scope string) bool {
	r.addToSharedSet(topicBulkScopes, scope)
	// Count is how often the scope was added, this time included.
	return r.currentPass.sharedNotes.Count(r.storeKey(r.currentPass, topicBulkScopes, noKey), scope) == 1
}

// PlanBulk checks a bulk resource against what the other resources of the plan delete, create or keep (topicStillManaged).
func (r *Run) PlanBulk(b BulkResource) diag.Diagnostics {
	matched := slices.Concat(b.Owned, b.Used)
	r.setSharedNote(topicBulkTypeName, noKey, b.TypeName)
	r.addToSharedSet(topicOwnedInBulk, b.Owned...)
	r.addToSharedSet(topicMatchedInBulk, matched...)
	inSet := func(topic string, entries []string) []string {
		return r.currentPass.sharedNotes.EntriesInSet(r.storeKey(r.currentPass, topic, noKey), entries)
	}
	var diags diag.Diagnostics
	if deleted := inSet(topicDeletedOnServer, matched); len(deleted) > 0 {
		diags.Append(r.matchedAndDestroyedError(b.Label(deleted[0]))...)
	}
	if ownedTwice := slices.Concat(inSet(topicStillManaged, b.Owned), inSet(topicNewLogins, b.Owned)); len(ownedTwice) > 0 {
		diags.Append(r.ownedTwiceError(b.Label(ownedTwice[0]))...)
	}
	return diags
}

func (r *Run) refuseIfOwnedInBulk(entry, label string) diag.Diagnostics {
	if !r.inSharedSet(r.currentPass, topicOwnedInBulk, entry) {
		return nil
	}
	return r.ownedTwiceError(label)
}

func (r *Run) refuseIfMatchedInBulk(o Object) diag.Diagnostics {
	if r.addToSharedSet(topicDeletedOnServer, o.nounAndID()); !r.inSharedSet(r.currentPass, topicMatchedInBulk, o.nounAndID()) {
		return nil
	}
	return r.matchedAndDestroyedError(o.Label)
}

const removedBlock = `  removed {
    from = module.directory # the address of your module or resource, without [keys]
    lifecycle {
      destroy = false
    }
  }`

// The next two errors are reported once per plan: a module has thousands of resources, and one removed block fixes them all.

func (r *Run) matchedAndDestroyedError(label string) diag.Diagnostics {
	if !r.Registry.IsFirstMention("matched and destroyed") {
		return nil
	}
	typeName := r.sharedNote(topicBulkTypeName, noKey)
	return errorDiags("This plan destroys what "+typeName+" matches",
		"It destroys %s, and perhaps more, although the input of %s has it. To hand it over without a request, add:\n\n%s", label, typeName, removedBlock)
}

func (r *Run) ownedTwiceError(label string) diag.Diagnostics {
	if !r.Registry.IsFirstMention("owned twice") {
		return nil
	}
	typeName := r.sharedNote(topicBulkTypeName, noKey)
	return errorDiags("Two resources manage the same member",
		"Both %[1]s and a resource of its own manage %[2]s, and perhaps more, so each would undo the other's changes. "+
			"To keep the single resource, name the login in ignore_members. To leave the member to %[1]s, replace that resource with:\n\n%[3]s",
		typeName, label, removedBlock)
}
