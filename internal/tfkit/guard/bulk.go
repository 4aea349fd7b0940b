package guard

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// The topics of the notes (entries in files that provider processes share) about a resource for many objects.
const (
	// The sets of what such a resource owns, and of all that it matches. The note under topicBulkType is its type name.
	topicOwnedInBulk   = "owned in bulk"
	topicMatchedInBulk = "matched in bulk"
	topicBulkType      = "bulk type"
	// The set of the scopes, such as domains, that have such a resource.
	topicBulkScopes = "bulk scopes"
	// The sets of the logins that other resources create, and of the objects that they destroy with a request.
	topicNewLogins = "new logins"
	topicErased    = "erased"
)

// Bulk describes a resource that manages many objects. Its entries come from [IDKey] and [Address].
type Bulk struct {
	TypeName string
	// Owned is what no other resource may manage. Used is what another may manage, and may not destroy.
	Owned, Used []string
	// Label names the object of an entry in a message.
	Label func(entry string) string
}

// ClaimScope records that a resource for many objects manages a scope, such as a domain. It returns false if the plan has another that does.
func (r *Run) ClaimScope(scope string) bool {
	r.addToSet(topicBulkScopes, scope)
	// r.current is this plan or apply. Count is how often the scope was added, this time included.
	return r.current.notes.Count(r.noteKey(r.current, topicBulkScopes, ""), scope) == 1
}

// PlanBulk checks a resource for many objects against the rest of the plan.
func (r *Run) PlanBulk(b Bulk) diag.Diagnostics {
	matched := slices.Concat(b.Owned, b.Used)
	r.setNote(topicBulkType, "", b.TypeName)
	r.addToSet(topicOwnedInBulk, b.Owned...)
	r.addToSet(topicMatchedInBulk, matched...)
	among := func(topic string, entries []string) []string {
		return r.current.notes.Among(r.noteKey(r.current, topic, ""), entries)
	}
	var diags diag.Diagnostics
	if erased := among(topicErased, matched); len(erased) > 0 {
		diags.Append(r.matchedAndDestroyed(b.Label(erased[0]))...)
	}
	// topicKept has the objects that other resources go on managing.
	if shared := slices.Concat(among(topicKept, b.Owned), among(topicNewLogins, b.Owned)); len(shared) > 0 {
		diags.Append(r.ownedTwice(b.Label(shared[0]))...)
	}
	return diags
}

func (r *Run) refuseIfOwnedInBulk(entry, label string) diag.Diagnostics {
	if !r.inSet(r.current, topicOwnedInBulk, entry) {
		return nil
	}
	return r.ownedTwice(label)
}

func (r *Run) refuseIfMatchedInBulk(o Object) diag.Diagnostics {
	if r.addToSet(topicErased, o.idKey()); !r.inSet(r.current, topicMatchedInBulk, o.idKey()) {
		return nil
	}
	return r.matchedAndDestroyed(o.Label)
}

const removedBlock = `  removed {
    from = module.directory # the address of your module or resource, without [keys]
    lifecycle {
      destroy = false
    }
  }`

// These two errors are given once: a module has thousands of resources, and one block mends them all.

func (r *Run) matchedAndDestroyed(label string) diag.Diagnostics {
	if !r.Registry.First("matched and destroyed") {
		return nil
	}
	bulk := r.note(topicBulkType, "")
	return refusal("This plan destroys what "+bulk+" matches",
		"It destroys %s, and perhaps more, although the input of %s has it. To hand it over without a request, add:\n\n%s", label, bulk, removedBlock)
}

func (r *Run) ownedTwice(label string) diag.Diagnostics {
	if !r.Registry.First("owned twice") {
		return nil
	}
	bulk := r.note(topicBulkType, "")
	return refusal("Two resources manage the same member", "Both %[1]s and a resource of its own manage %[2]s, and perhaps more, so each would undo the other's changes. "+
		"To keep the single resource, name the login in ignore_members. To leave the member to %[1]s, replace that resource with:\n\n%[3]s", bulk, label, removedBlock)
}
