package tenant

import (
	"context"
	"slices"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Tenant.Registry has a map for each topic, whose values it calls holders: Claim adds an entry, and Holder looks one up. These two
// topics are used as sets. Together they tell whether this plan may restore a deleted member under their former ID.
const (
	topicDeletedMembers = "members found gone"
	topicRestore        = "restoring"
	// wholePlan is the only key of topicRestore, and noHolder the value of every key.
	wholePlan, noHolder = "", ""
)

// RecordDeletedMember records that the refresh of a member's own resource has found them deleted.
func (t *Tenant) RecordDeletedMember(id jsonfield.Text) {
	t.Registry.Claim(topicDeletedMembers, string(id), noHolder)
}

// RecordRestore records that the plan creates a member with restore_deleted.
func (t *Tenant) RecordRestore() { t.Registry.Claim(topicRestore, wholePlan, noHolder) }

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
	_, gone := t.Registry.Holder(topicDeletedMembers, string(r.ID))
	if _, restores := t.Registry.Holder(topicRestore, wholePlan); gone && restores {
		return false
	}
	_, found, err := t.findID(ctx, r)
	return !found && err == nil
}
