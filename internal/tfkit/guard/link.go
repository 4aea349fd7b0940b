package guard

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// A link is a resource that only connects objects, such as a group membership. Provider processes coordinate its create and destroy through
// notes: key-value entries in shared files. These are the topics (key prefixes) of those notes, which are keyed by the link's ID.
const (
	topicLinkCreateStarted = "linked"
	// The value of a note under this topic is a LinkState.
	topicLinkDestroyState = "unlinked"
	// The set of links that another resource has in an attribute, as a group has its members.
	topicLinksListedByOthers = "listed"
)

// LinkState says what another resource's destroy did to a link that is being created.
type LinkState string

const (
	// LinkNotDestroyed: no destroy of the link is known.
	LinkNotDestroyed LinkState = ""
	// LinkLeftInPlace: the destroy left the link on the server, for the create to take over.
	LinkLeftInPlace LinkState = "left"
	// LinkRemoved: it was removed a moment ago, which a read may not show yet.
	LinkRemoved      LinkState = "removed"
	linkBeingRemoved LinkState = "removing"
)

// ClaimLink must be called before a link is created. It keeps later destroys in this apply from removing the link, waits
// for one that has already begun, and returns what that destroy did.
func (r *Run) ClaimLink(ctx context.Context, link Object) LinkState {
	r.setSharedNote(topicLinkCreateStarted, link.nounAndID(), noteExists)
	destroyPlanned := r.IsPlannedForDestroy(link) || r.hasLinkNote(topicPlannedForDestroy, link)
	state := LinkState(r.sharedNote(topicLinkDestroyState, link.nounAndID()))
	for state == linkBeingRemoved && pauseBetweenPolls(ctx) {
		state = LinkState(r.sharedNote(topicLinkDestroyState, link.nounAndID()))
	}
	if state == LinkNotDestroyed && destroyPlanned {
		return LinkLeftInPlace
	}
	return state
}

// hasLinkNote reports whether the plan or apply has a note on this topic for the link. A link's identifiers contain logins
// and external keys, which the plan may change, so it tries both the old and the new ones.
func (r *Run) hasLinkNote(topic string, link Object) bool {
	return slices.ContainsFunc(link.nonEmptyIdentifiers(), func(i Identifier) bool {
		// The value is the references to the link's ends, joined by slashes. A note under topicChangedReference has the new form of one.
		renamed, ends := i, strings.Split(i.Value, "/")
		for n, end := range ends {
			ends[n] = cmp.Or(r.sharedNoteOfThisPassOrItsPlan(topicChangedReference, end), r.sharedNoteOfThisPassOrItsPlan(topicChangedReference, strings.ToLower(end)), end)
		}
		renamed.Value = strings.Join(ends, "/")
		return r.sharedNoteOfThisPassOrItsPlan(topic, r.identifierNoteKey(link, i)) != "" || r.sharedNoteOfThisPassOrItsPlan(topic, r.identifierNoteKey(link, renamed)) != ""
	})
}

// KeepLink records that another resource, such as the group, lists the link in its plan. Destroying the link's own resource then leaves it on the server.
func (r *Run) KeepLink(link Object) { r.addToSharedSet(topicLinksListedByOthers, link.nounAndID()) }

// UnlinkedKey returns the key for the end of the link's destroy. A write that has failed puts it in TryResult.WaitsFor, to be tried again then.
func UnlinkedKey(link Object) string { return topicLinkDestroyState + " " + link.nounAndID() }

// deleteLink removes a link, unless this apply also creates or keeps it: someone who is out of a group even for a moment loses its chats.
// It writes its own note before it reads ClaimLink's, and ClaimLink does likewise, so at least one of the two sees the other's note.
func (r *Run) deleteLink(ctx context.Context, link Object, state privateState, remove func(context.Context) diag.Diagnostics) (diags diag.Diagnostics) {
	r.setSharedNote(topicLinkDestroyState, link.nounAndID(), string(linkBeingRemoved))
	// A note under topicIdentifierGained says that a planned create or update is to get the link's identifier.
	toBeCreated := state.LinkIsRecreated || r.hasLinkNote(topicIdentifierGained, link)

	outcome := LinkLeftInPlace
	// A pass is one plan or one apply. planPass is the plan that this apply carries out.
	stillWanted := r.sharedNote(topicLinkCreateStarted, link.nounAndID()) != "" || r.inSharedSet(*r.planPass.Load(), topicLinksListedByOthers, link.nounAndID())
	// A planned create with the same login or key is for a different link, if that login or key now names another object.
	if !stillWanted && (!toBeCreated || link.ReferenceReassigned != nil && link.ReferenceReassigned(ctx)) {
		if diags, outcome = remove(ctx), LinkRemoved; diags.HasError() {
			outcome = LinkLeftInPlace
		}
	}
	r.setSharedNote(topicLinkDestroyState, link.nounAndID(), string(outcome))
	r.WakeWaitersFor(UnlinkedKey(link))
	return diags
}
