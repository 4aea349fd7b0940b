package guard

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// The topics of shared notes about a link, each under its ID.
const (
	// A create has reached the link.
	topicLinked = "linked"
	// A destroy has reached the link. The value is a LinkState.
	topicUnlinked = "unlinked"
	// The set of the links that their owners list.
	topicListed = "listed"
)

// LinkState is what the destroy of another resource has to do with a link that is being created.
type LinkState string

// The values of LinkState.
const (
	// NotDestroyed: none is known.
	NotDestroyed LinkState = ""
	// LeftInPlace: the server holds the other resource's link, for the create to take over.
	LeftInPlace LinkState = "left"
	// Removed: it was removed a moment ago, which a read may not show yet.
	Removed  LinkState = "removed"
	removing LinkState = "removing"
)

// ClaimLink comes before a link is written. From then on, no destroy in this run removes it. One that has begun is waited for.
func (r *Run) ClaimLink(ctx context.Context, link Object) LinkState {
	r.setNote(topicLinked, link.idKey(), yes)
	planned := r.IsDestroyed(link) || r.notesLink(topicDestroyed, link)
	state := LinkState(r.note(topicUnlinked, link.idKey()))
	for state == removing && sleep(ctx) {
		state = LinkState(r.note(topicUnlinked, link.idKey()))
	}
	if state == NotDestroyed && planned {
		return LeftInPlace
	}
	return state
}

// notesLink reports whether the plan has a note on a link, by any way of writing it. That includes
// the way to write it once the plan has changed the logins and keys in it.
func (r *Run) notesLink(topic string, link Object) bool {
	return slices.ContainsFunc(link.identifiers(), func(i Identifier) bool {
		renamed, ends := i, strings.Split(i.Value, "/")
		for n, end := range ends {
			ends[n] = cmp.Or(r.planNote(topicNewReference, end), r.planNote(topicNewReference, strings.ToLower(end)), end)
		}
		renamed.Value = strings.Join(ends, "/")
		return r.planNote(topic, r.sharedKey(link, i)) != "" || r.planNote(topic, r.sharedKey(link, renamed)) != ""
	})
}

// KeepLink records that the plan of a link's owner lists it, so that the destroy of a resource for that link leaves it.
func (r *Run) KeepLink(link Object) { r.addToSet(topicListed, link.idKey()) }

// Unlinked is what a create waits for, if it needs to know that the link's former resource is being destroyed.
func Unlinked(link Object) string { return topicUnlinked + " " + link.idKey() }

// deleteLink announces itself before it looks for a claim, and ClaimLink does the reverse, so one of the two sees the other.
// Leaving the link is better than setting it again: someone who is out of a group for a moment loses its chats.
func (r *Run) deleteLink(ctx context.Context, link Object, state privateState, remove func(context.Context) diag.Diagnostics) (diags diag.Diagnostics) {
	r.setNote(topicUnlinked, link.idKey(), string(removing))
	toBeCreated := state.KeepLink || r.notesLink(topicTaken, link)

	outcome := LeftInPlace
	wanted := r.note(topicLinked, link.idKey()) != "" || r.inSet(*r.plan.Load(), topicListed, link.idKey())
	if !wanted && (!toBeCreated || link.MeansAnother != nil && link.MeansAnother(ctx)) {
		if diags, outcome = remove(ctx), Removed; diags.HasError() {
			outcome = LeftInPlace
		}
	}
	r.setNote(topicUnlinked, link.idKey(), string(outcome))
	r.Free(Unlinked(link))
	return diags
}
