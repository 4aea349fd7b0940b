// Package snapshot reads one domain of a tenant into the form that package reconcile plans from.
package snapshot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// Snapshot is a reconcile.Snapshot, with what is needed to complete it and to read it again.
type Snapshot struct {
	reconcile.Snapshot
	// Needs is what the input (the staff and team lists, and the settings) needed when it was last planned. A refresh does not see the input.
	Needs Needs
	// A listing may omit the API property behind one of the input's columns. CheckedColumns are those already checked for that, by reading single members.
	CheckedColumns []string
	// HasGroups is true once the groups have been listed, even if there are none.
	HasGroups bool
	// Overwritten has the old fingerprint of each object that the apply which ended at AppliedAt changed. A read that still matches it is stale.
	Overwritten map[reconcile.ID]string
	AppliedAt   time.Time
}

// Needs says what a plan needs beyond the listings of members and teams.
type Needs struct {
	Columns []string // The columns whose API property a plan looks at.
	// Labels says which of levels, positions and user types to list.
	Labels []reconcile.Subject
	// Groups has the name of each entry of the groups argument, by key.
	Groups map[string]string
}

func NeedsOf(in reconcile.Input) Needs {
	needs := Needs{Columns: in.ColumnsNeeded(), Labels: in.LabelsNeeded(), Groups: map[string]string{}}
	for key, rule := range in.Groups {
		needs.Groups[key] = rule.Name
	}
	return needs
}

// Reader reads one domain.
type Reader struct {
	Client *lineworks.Client
	Domain int32
	// Memory is what earlier applies recorded, including the IDs of the objects that they matched.
	Memory *reconcile.Memory
}

// parallelReads is as many requests as the API allows at once.
const parallelReads = 5

// Read lists the domain. It fails if a listing of members or teams does. Whatever else fails is left for Complete, since the input may no longer need it.
// earlier is the snapshot that was stored, or else one that has only Needs.
func (r Reader) Read(ctx context.Context, now time.Time, earlier *Snapshot) (*Snapshot, error) {
	s := &Snapshot{Snapshot: reconcile.Snapshot{Domain: r.Domain, Today: roster.DateInJapan(now)}, Needs: earlier.Needs}
	var teamsErr error
	var reads sync.WaitGroup
	reads.Go(func() { teamsErr = r.readTeams(ctx, s) })
	reads.Go(func() { _ = r.completeLabels(ctx, s) })
	reads.Go(func() { _ = r.completeGroups(ctx, s) })
	err := r.readMembers(ctx, s)
	reads.Wait()
	if err = cmp.Or(err, teamsErr); err == nil {
		// Listings lag, so read again what a recent apply changed and s still shows unchanged.
		err = r.awaitWrites(ctx, s, earlier)
	}
	if err == nil {
		err = r.completeColumns(ctx, s)
	}
	if err != nil {
		return nil, err
	}
	// This changes Memory: it records what the read shows of each account.
	r.Memory.Observe(&s.Snapshot)
	return s, nil
}

// Complete reads what a plan needs and the snapshot lacks. Usually that is nothing.
func (r Reader) Complete(ctx context.Context, s *Snapshot, needs Needs) error {
	s.Needs = needs
	return errors.Join(r.completeLabels(ctx, s), r.completeGroups(ctx, s), r.completeColumns(ctx, s))
}

// ReadComplete reads all that a plan needs, when no earlier snapshot is stored. Unlike Read, it reports every failure.
func (r Reader) ReadComplete(ctx context.Context, now time.Time, needs Needs) (*Snapshot, error) {
	s, err := r.Read(ctx, now, &Snapshot{Needs: needs})
	if err != nil {
		return nil, err
	}
	return s, r.Complete(ctx, s, needs)
}

// isFirstRead reports whether there has been no apply yet. A listing that changes meanwhile may skip an entry, so the first read goes over
// the pages twice (List). Later ones go once (Scan), and ask by ID for what Memory has and the listing lacks.
func (r Reader) isFirstRead() bool { return r.Memory.ApplyCount == 0 }

func (r Reader) readMembers(ctx context.Context, s *Snapshot) error {
	isListed := map[reconcile.ID]bool{}
	add := func(u lineworks.User) {
		isListed[u.ID], s.Members = true, append(s.Members, r.condense(u))
	}
	var err error
	if r.isFirstRead() {
		var all []lineworks.User
		all, err = r.Client.ListUsers(ctx, r.Domain)
		for _, u := range all {
			add(u)
		}
	} else {
		s.Members = make([]lineworks.User, 0, len(r.Memory.Members)+lineworks.PageSize)
		err = r.Client.ScanUsers(ctx, r.Domain, add)
	}
	if err != nil {
		return fmt.Errorf("listing the members: %w", err)
	}
	// Read by ID those whom the listing skipped or gave without a login. IsInOtherDomain marks a member who has moved to another domain.
	var missing []reconcile.ID
	for id, entry := range r.Memory.Members {
		if !isListed[id] && !entry.IsInOtherDomain {
			missing = append(missing, id)
		}
	}
	for i := range s.Members {
		if u := &s.Members[i]; u.Email.Value == "" && !u.IsDeleted {
			missing = append(missing, u.ID)
		}
	}
	return r.readMembersByID(ctx, s, missing)
}

// condense keeps what a plan needs of a member, and fills in the domain if the reply lacks it.
func (r Reader) condense(u lineworks.User) lineworks.User {
	if u.Domain() == 0 {
		u.DomainID = jsonfield.Set(new(r.Domain))
	}
	return reconcile.MemberForSnapshot(u)
}

// readMembersByID replaces or adds members with a read of each, and drops those that do not exist.
func (r Reader) readMembersByID(ctx context.Context, s *Snapshot, ids []reconcile.ID) error {
	if len(ids) == 0 {
		return nil
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	read := make([]lineworks.User, len(ids))
	reads, ctx := errgroup.WithContext(ctx)
	reads.SetLimit(parallelReads)
	for i, id := range ids {
		reads.Go(func() error {
			u, found, err := r.Client.FindUser(ctx, id)
			if found {
				read[i] = r.condense(u)
			}
			return err
		})
	}
	if err := reads.Wait(); err != nil {
		return fmt.Errorf("reading a member: %w", err)
	}
	s.Members = slices.DeleteFunc(s.Members, func(u lineworks.User) bool {
		i, wasRead := slices.BinarySearch(ids, u.ID)
		// Some servers list a deleted member whom no read finds.
		return wasRead && (read[i].ID != "" || !u.IsDeleted)
	})
	s.Members = append(s.Members, slices.DeleteFunc(read, func(u lineworks.User) bool { return u.ID == "" })...)
	return nil
}

func (r Reader) readTeams(ctx context.Context, s *Snapshot) error {
	teams, isListed := r.Client.OrgUnits(), map[reconcile.ID]bool{}
	add := func(t lineworks.OrgUnit) {
		isListed[t.ID], s.Teams = true, append(s.Teams, TeamOf(t))
	}
	var err error
	if r.isFirstRead() {
		var all []lineworks.OrgUnit
		all, err = teams.List(ctx, r.Domain)
		for _, t := range all {
			add(t)
		}
	} else {
		err = teams.Scan(ctx, r.Domain, add)
	}
	if err != nil {
		return fmt.Errorf("listing the teams: %w", err)
	}
	// Read by ID any team that the listing skipped: one that the input was matched to, one that the team input lists (ListedTeams), or a parent.
	var expectedIDs []reconcile.ID
	for _, id := range r.Memory.Teams {
		expectedIDs = append(expectedIDs, id)
	}
	for id := range r.Memory.ListedTeams {
		expectedIDs = append(expectedIDs, id)
	}
	for _, t := range s.Teams {
		expectedIDs = append(expectedIDs, t.Parent)
	}
	for _, id := range expectedIDs {
		if isListed[id] || id == "" {
			continue
		}
		t, found, err := teams.Find(ctx, id)
		if isListed[id] = true; err != nil {
			return fmt.Errorf("reading a team: %w", err)
		} else if found {
			add(t)
		}
	}
	return nil
}

// TeamOf converts the API's team to the form that a snapshot holds.
func TeamOf(t lineworks.OrgUnit) reconcile.Team {
	team := reconcile.Team{
		ID: t.ID, Parent: t.ParentID.Value, Name: string(t.Name.Value), ExternalKey: string(t.ExternalKey.Value),
		Addresses: append([]jsonfield.Text{t.Email.Value}, t.AliasEmails.Value...), IsHidden: t.Visible.Value != nil && !*t.Visible.Value,
	}
	if t.DisplayOrder.Value != nil {
		team.Order = int(*t.DisplayOrder.Value)
	}
	return team
}
