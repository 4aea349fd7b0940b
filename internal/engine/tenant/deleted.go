package tenant

import (
	"context"
	"slices"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Tenant.Registry keeps a set of keys for each topic. Together these two tell whether this plan may restore a deleted member under their former ID.
const (
	topicDeletedMembers = "members found gone"
	topicRestore        = "restoring"
	// wholePlan is the only key of topicRestore.
	wholePlan = ""
)

// RecordDeletedMember records that the refresh of a member's own resource has found them deleted.
func (t *Tenant) RecordDeletedMember(id jsonfield.Text) {
	t.Registry.Add(topicDeletedMembers, string(id))
}

// RecordRestore records that the plan creates a member with restore_deleted.
func (t *Tenant) RecordRestore() { t.Registry.Add(topicRestore, wholePlan) }

// KeepReferencesToDeleted adds to reply the entries of inState that refer to a deleted object by its ID, and not by a login or an
// external key. Reported as drift, they would make every apply fail, since a deleted object cannot be added again.
// E is an entry of a list of references, such as a group's members.
func KeepReferencesToDeleted[E any](ctx context.Context, t *Tenant, reply *jsonfield.Field[jsonfield.List[E]], inState jsonfield.List[E], refersTo func(E) attribute.Reference) {
	shown := map[jsonfield.Text]bool{}
	for _, entry := range reply.Value {
		shown[refersTo(entry).ID] = true
	}
	for _, entry := range inState {
		if r := refersTo(entry); attribute.IsID(r.ID) && !shown[r.ID] && t.staysDeleted(ctx, r) {
			// Clone, because the reply may share its slice with the cache.
			*reply = jsonfield.Set(append(slices.Clone(reply.Value), entry))
		}
	}
}

// staysDeleted reports whether the object is gone, and this plan cannot bring it back. It is false if the look-up fails.
func (t *Tenant) staysDeleted(ctx context.Context, r attribute.Reference) bool {
	if t.Registry.Has(topicDeletedMembers, string(r.ID)) && t.Registry.Has(topicRestore, wholePlan) {
		return false
	}
	_, found, err := t.findID(ctx, r)
	return !found && err == nil
}
