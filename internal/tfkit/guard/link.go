package guard

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// The topics of the notes that provider processes share about a link (such as a group membership), keyed by the link's ID.
const (
	// A create has started on the link.
	topicLinked = "linked"
	// A destroy has reached the link. The value is a LinkState.
	topicUnlinked = "unlinked"
	// The set of links that the owning resource lists itself, such as a group's members.
	topicListed = "listed"
)

// LinkState says what another resource's destroy did to a link that is being created.
type LinkState string

// The values of LinkState.
const (
	// NotDestroyed: no destroy of the link is known.
	NotDestroyed LinkState = ""
	// LeftInPlace: the server holds the other resource's link, for the create to take over.
	LeftInPlace LinkState = "left"
	// Removed: it was removed a moment ago, which a read may not show yet.
	Removed  LinkState = "removed"
	removing LinkState = "removing"
)

// ClaimLink must be called before a link is written. No later destroy in this run removes the link, and one that has begun is waited for.
func (r *Run) ClaimLink(ctx context.Context, link Object) LinkState {
	r.setNote(topicLinked, link.idKey(), yes)
	planned := r.IsDestroyed(link) || r.hasLinkNote(topicDestroyed, link)
	state := LinkState(r.note(topicUnlinked, link.idKey()))
	for state == removing && sleep(ctx) {
		state = LinkState(r.note(topicUnlinked, link.idKey()))
	}
	if state == NotDestroyed && planned {
		return LeftInPlace
	}
	return state
}

// hasLinkNote reports whether the plan has a note under any identifier of a link, before or after the plan's changes to the logins and keys in it.
func (r *Run) hasLinkNote(topic string, link Object) bool {
	return slices.ContainsFunc(link.identifiers(), func(i Identifier) bool {
		renamed, ends := i, strings.Split(i.Value, "/")
		for n, end := range ends {
			ends[n] = cmp.Or(r.noteFromPlanOrApply(topicNewReference, end), r.noteFromPlanOrApply(topicNewReference, strings.ToLower(end)), end)
		}
		renamed.Value = strings.Join(ends, "/")
		return r.noteFromPlanOrApply(topic, r.sharedKey(link, i)) != "" || r.noteFromPlanOrApply(topic, r.sharedKey(link, renamed)) != ""
	})
}

// KeepLink records that the plan of a link's owner lists it, so that the destroy of a resource for that link leaves it.
func (r *Run) KeepLink(link Object) { r.addToSet(topicListed, link.idKey()) }

// UnlinkedKey returns the Result.WaitsFor key that is freed when the destroy of a link has finished.
func UnlinkedKey(link Object) string { return topicUnlinked + " " + link.idKey() }

// deleteLink announces itself before it looks for a claim, and ClaimLink does the reverse, so one of the two sees the other.
// Leaving the link is better than setting it again: someone who is out of a group for a moment loses its chats.
func (r *Run) deleteLink(ctx context.Context, link Object, state privateState, remove func(context.Context) diag.Diagnostics) (diags diag.Diagnostics) {
	r.setNote(topicUnlinked, link.idKey(), string(removing))
	toBeCreated := state.KeepLink || r.hasLinkNote(topicTaken, link)

	outcome := LeftInPlace
	wanted := r.note(topicLinked, link.idKey()) != "" || r.inSet(*r.plan.Load(), topicListed, link.idKey())
	if !wanted && (!toBeCreated || link.ReferenceReassigned != nil && link.ReferenceReassigned(ctx)) {
		if diags, outcome = remove(ctx), Removed; diags.HasError() {
			outcome = LeftInPlace
		}
	}
	r.setNote(topicUnlinked, link.idKey(), string(outcome))
	r.Free(UnlinkedKey(link))
	return diags
}
