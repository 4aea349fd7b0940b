package snapshot

import (
	"context"
	"fmt"
	"slices"
	"time"

	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/transport"
)

// Reads lag behind writes. A plan that follows an apply at once would show its changes again, so what still looks as it did before the
// apply is read again for a few seconds. If it stays that way, someone has put it back.

// lagAttempts, with the pauses in between, takes at least 5 seconds.
const lagAttempts = 6

// AfterApply returns the snapshot (the stored copy of the domain) to keep after an apply. after is s with the apply's writes. The field Overwritten
// gets the former fingerprint of each object that they changed, which is "" for a new one.
func (s *Snapshot) AfterApply(after reconcile.Snapshot, today string) *Snapshot {
	next := *s
	next.Snapshot, next.Overwritten, next.AppliedAt = after, map[reconcile.ID]string{}, time.Now()
	next.Today = today
	before := fingerprints(&s.Snapshot, allMembers)
	current := fingerprints(&after, allMembers)
	for id, fingerprint := range current {
		if before[id] != fingerprint {
			next.Overwritten[id] = before[id]
		}
	}
	for id, fingerprint := range before {
		if current[id] == "" {
			next.Overwritten[id] = fingerprint
		}
	}
	return &next
}

// allMembers is the value of onlyMembers that leaves nobody out.
var allMembers map[reconcile.ID]string

// fingerprints returns a digest of each object. It skips deleted members, and the members that are not keys of onlyMembers.
func fingerprints(s *reconcile.Snapshot, onlyMembers map[reconcile.ID]string) map[reconcile.ID]string {
	all := map[reconcile.ID]string{}
	isWanted := func(id reconcile.ID) bool {
		_, ok := onlyMembers[id]
		return ok || onlyMembers == nil
	}
	for i := range s.Members {
		if u := &s.Members[i]; !u.IsDeleted && isWanted(u.ID) {
			all[u.ID] = reconcile.Fingerprint(u)
		}
	}
	for _, t := range s.Teams {
		all[t.ID] = fmt.Sprint(t.Name, t.Parent, t.Order)
	}
	for _, labels := range s.Labels { // Labels are positions, job levels and user types.
		for _, l := range labels {
			all[l.ID] = l.Name
		}
	}
	for _, g := range s.Groups {
		all[g.ID] = reconcile.Digest(fmt.Sprint(g.Name, slices.Sorted(slices.Values(g.Members)), slices.Sorted(slices.Values(g.Administrators))))
	}
	return all
}

// awaitWrites reads again whatever the last apply changed and s still shows unchanged. earlier is the snapshot that the last apply stored.
func (r Reader) awaitWrites(ctx context.Context, s, earlier *Snapshot) error {
	// The apply may have run on a machine whose clock is ahead.
	if len(earlier.Overwritten) == 0 || time.Since(earlier.AppliedAt).Abs() > transport.MaxReadLag {
		return nil
	}
	isMember := map[reconcile.ID]bool{}
	for i := range earlier.Members {
		isMember[earlier.Members[i].ID] = true
	}
	_, err := transport.PollN(ctx, lagAttempts, func(ctx context.Context) (bool, error) {
		var staleMembers []reconcile.ID
		hasStaleNonMembers := false
		shown := fingerprints(&s.Snapshot, earlier.Overwritten)
		for id, before := range earlier.Overwritten {
			if shown[id] == before && isMember[id] {
				staleMembers = append(staleMembers, id)
			} else if shown[id] == before {
				hasStaleNonMembers = true
			}
		}
		err := r.readMembersByID(ctx, s, staleMembers)
		if hasStaleNonMembers && err == nil {
			// completeLabels and completeGroups read only what the snapshot lacks, so it is emptied first.
			s.Teams, s.Labels, s.Groups, s.HasGroups = nil, nil, nil, false
			_, _ = r.completeLabels(ctx, s), r.completeGroups(ctx, s) // Reader.Complete, which a plan calls later, tries again and reports the error.
			err = r.readTeams(ctx, s)
		}
		return len(staleMembers) == 0 && !hasStaleNonMembers, err
	})
	return err
}
