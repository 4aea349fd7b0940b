package guard

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// The topics of shared notes about a link, each under its ID.
const (
	// A create has reached the link.
	topicLinked = "linked"
	// A destroy has reached the link. The value is a LinkState.
	topicUnlinked = "unlinked"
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
	r.SetNote(topicLinked, link.idKey(), yes)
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

// notesLink reports whether the plan has a note on a link, by any way of writing it.
func (r *Run) notesLink(topic string, link Object) bool {
	return slices.ContainsFunc(link.identifiers(), func(i Identifier) bool { return r.PlanNote(topic, r.sharedKey(link, i)) != "" })
}

// Unlinked is what a create waits for, if it needs to know that the link's former resource is being destroyed.
func Unlinked(link Object) string { return topicUnlinked + " " + link.idKey() }

// deleteLink announces itself before it looks for a claim, and ClaimLink does the reverse, so one of the two sees the other.
// Leaving the link is better than setting it again: someone who is out of a group for a moment loses its chats.
func (r *Run) deleteLink(ctx context.Context, link Object, state privateState, remove func(context.Context) diag.Diagnostics) (diags diag.Diagnostics) {
	r.SetNote(topicUnlinked, link.idKey(), string(removing))
	toBeCreated := state.KeepLink || r.notesLink(topicTaken, link)

	outcome := LeftInPlace
	if r.note(topicLinked, link.idKey()) == "" && (!toBeCreated || link.MeansAnother != nil && link.MeansAnother(ctx)) {
		if diags, outcome = remove(ctx), Removed; diags.HasError() {
			outcome = LeftInPlace
		}
	}
	r.SetNote(topicUnlinked, link.idKey(), string(outcome))
	r.Free(Unlinked(link))
	return diags
}
