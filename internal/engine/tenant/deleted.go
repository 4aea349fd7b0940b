package tenant

import (
	"context"
	"slices"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// The Ledger's topics for members whom this plan may bring back under their former ID.
const (
	goneMembers = "members found gone"
	restoring   = "restoring"
)

// NoteGoneMember records that the refresh of a member's own resource has found them deleted.
func (t *Tenant) NoteGoneMember(id jsonfield.Text) { t.Registry.Claim(goneMembers, string(id), "") }

// NoteRestore records that the plan creates a member with restore_deleted.
func (t *Tenant) NoteRestore() { t.Registry.Claim(restoring, "", "") }

// KeepDeleted adds to a list in a reply the entries that state has by ID, and whose object has been deleted.
// Their absence is no drift: no apply could add them again, so every one would fail.
func KeepDeleted[E any](ctx context.Context, t *Tenant, reply *jsonfield.Field[jsonfield.List[E]], inState jsonfield.List[E], refersTo func(E) attribute.Reference) {
	shown := map[jsonfield.Text]bool{}
	for _, entry := range reply.Value {
		shown[refersTo(entry).ID] = true
	}
	for _, entry := range inState {
		if r := refersTo(entry); attribute.IsID(r.ID) && !shown[r.ID] && t.staysDeleted(ctx, r) {
			// The reply may be shared with a listing.
			*reply = jsonfield.Set(append(slices.Clone(reply.Value), entry))
		}
	}
}

func (t *Tenant) staysDeleted(ctx context.Context, r attribute.Reference) bool {
	_, gone := t.Registry.Holder(goneMembers, string(r.ID))
	if _, restores := t.Registry.Holder(restoring, ""); gone && restores {
		return false
	}
	_, found, err := t.findID(ctx, r)
	return !found && err == nil
}
