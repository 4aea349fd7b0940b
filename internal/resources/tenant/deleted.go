package tenant

import (
	"context"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
)

// The Ledger's topics for members whom this plan may bring back under their former ID.
const (
	goneMembers = "members found gone"
	restoring   = "restoring"
)

// NoteGoneMember records that the refresh of a member's own resource has found them deleted.
func (t *Tenant) NoteGoneMember(id lineworks.Text) { t.Ledger.Claim(goneMembers, string(id), "") }

// NoteRestore records that the plan creates a member with restore_deleted.
func (t *Tenant) NoteRestore() { t.Ledger.Claim(restoring, "", "") }

// KeepDeleted adds to a list in a reply the entries that state has by ID, and whose object has been deleted.
// Their absence is no drift: no apply could add them again, so every one would fail.
func KeepDeleted[E any](ctx context.Context, t *Tenant, reply *lineworks.Field[lineworks.List[E]], inState lineworks.List[E], refersTo func(E) mapping.Reference) {
	shown := map[lineworks.Text]bool{}
	for _, entry := range reply.Value {
		shown[refersTo(entry).ID] = true
	}
	for _, entry := range inState {
		if r := refersTo(entry); mapping.IsID(r.ID) && !shown[r.ID] && t.staysDeleted(ctx, r) {
			// The reply may be shared with a listing.
			*reply = lineworks.Set(append(slices.Clone(reply.Value), entry))
		}
	}
}

func (t *Tenant) staysDeleted(ctx context.Context, r mapping.Reference) bool {
	_, gone := t.Ledger.Holder(goneMembers, string(r.ID))
	if _, restores := t.Ledger.Holder(restoring, ""); gone && restores {
		return false
	}
	_, found, err := t.findID(ctx, r)
	return !found && err == nil
}
