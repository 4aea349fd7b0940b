package snapshot

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// completeLabels lists each sort of label (levels, positions, user types) that the plan needs and s lacks.
func (r Reader) completeLabels(ctx context.Context, s *Snapshot) error {
	for _, subject := range s.Needs.Labels {
		if _, isRead := s.Labels[subject]; isRead {
			continue
		}
		list := map[reconcile.Subject]func(context.Context, Reader) ([]reconcile.Label, error){
			reconcile.SubjectLevel: listLabels[lineworks.Level], reconcile.SubjectPosition: listLabels[lineworks.Position], reconcile.SubjectUserType: listLabels[lineworks.UserType],
		}[subject]
		labels, err := list(ctx, r)
		if err != nil {
			return fmt.Errorf("listing the %ss, which the input names: %w", reconcile.FieldDisplayName(string(subject)), err)
		}
		if s.Labels == nil {
			s.Labels = map[reconcile.Subject][]reconcile.Label{}
		}
		s.Labels[subject] = labels
	}
	return nil
}

func listLabels[S lineworks.LabelType](ctx context.Context, r Reader) ([]reconcile.Label, error) {
	all, err := lineworks.LabelsIn[S](r.Client, r.Domain).List(ctx, r.Domain)
	return LabelsOf(all), err
}

// LabelsOf converts levels, positions or user types from the API's form to the planner's.
func LabelsOf[S lineworks.LabelType](all []lineworks.Label[S]) []reconcile.Label {
	labels := make([]reconcile.Label, len(all))
	for i, l := range all {
		if labels[i] = (reconcile.Label{ID: l.ID, Name: string(l.Name.Value), ExternalKey: string(l.ExternalKey.Value)}); l.DisplayOrder.Value != nil {
			labels[i].Order = int(*l.DisplayOrder.Value)
		}
	}
	return labels
}

// completeGroups lists the groups, and reads the members and administrators of those that the groups argument names.
func (r Reader) completeGroups(ctx context.Context, s *Snapshot) error {
	groups := r.Client.Groups().InDomain(r.Domain)
	if !s.HasGroups && len(s.Needs.Groups) > 0 {
		var all []reconcile.Group
		add := func(g lineworks.Group) { all = append(all, reconcile.Group{ID: g.ID, Name: string(g.Name.Value)}) }
		if err := groups.Scan(ctx, r.Domain, add); err != nil {
			return fmt.Errorf("listing the groups: %w", err)
		}
		// Scan may miss a group, so one that an earlier apply recorded in r.Memory is asked for by ID.
		for _, remembered := range r.Memory.Groups {
			if slices.ContainsFunc(all, func(g reconcile.Group) bool { return g.ID == remembered.ID }) {
				continue
			}
			if g, found, err := groups.Find(ctx, remembered.ID); err != nil {
				return fmt.Errorf("reading a group: %w", err)
			} else if found {
				add(g)
			}
		}
		s.Groups, s.HasGroups = all, true
	}
	for _, key := range slices.Sorted(maps.Keys(s.Needs.Groups)) {
		if i := reconcile.FindGroup(s.Groups, r.Memory, key, s.Needs.Groups[key]); i >= 0 && !s.Groups[i].HasLists {
			if err := r.readGroupLists(ctx, &s.Groups[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r Reader) readGroupLists(ctx context.Context, g *reconcile.Group) error {
	// The zero Group says that there is no earlier read to compare with.
	full, err := r.Client.Groups().WithFullLists(ctx, lineworks.Group{ID: g.ID, DomainID: jsonfield.Set(&r.Domain)}, lineworks.Group{})
	if err != nil {
		return fmt.Errorf("reading the group %s: %w", g.Name, err)
	}
	*g = reconcile.Group{ID: g.ID, Name: g.Name, HasLists: true}
	for _, m := range full.Members.Value {
		if m.Type == lineworks.MemberUser {
			g.Members = append(g.Members, m.ID)
		} else {
			g.OtherMembers++
		}
	}
	for _, administrator := range full.Administrators.Value {
		g.Administrators = append(g.Administrators, administrator.UserID)
	}
	return nil
}

// completeColumns reads members one by one for the properties that the input has a column for and the listing leaves out. A listing may leave
// one out because it shows less than a single read, because the server omits what is empty, or because an administrator hides the item.
// Each column is handled once per snapshot, and then added to s.CheckedColumns.
func (r Reader) completeColumns(ctx context.Context, s *Snapshot) error {
	wasRead := map[reconcile.ID]bool{}
	read := func(ids []reconcile.ID) error {
		ids = slices.DeleteFunc(slices.Clone(ids), func(id reconcile.ID) bool { return wasRead[id] })
		for _, id := range ids {
			wasRead[id] = true
		}
		return r.readMembersByID(ctx, s, ids)
	}
	columns := slices.DeleteFunc(slices.Clone(s.Needs.Columns), func(column string) bool { return slices.Contains(s.CheckedColumns, column) })
	// Which columns the listing shows is decided first, since the direct reads for one column also fill in the others.
	isInListing := map[string]bool{}
	for _, column := range columns {
		_, _, isInListing[column] = r.membersLackingColumn(s, column)
	}
	for _, column := range columns {
		lacking, withAppliedValue, isShown := r.membersLackingColumn(s, column)
		if len(lacking) == 0 {
			continue
		}
		// If the listing shows the column, only those to whom an apply gave a value are read: the others are likely to have none.
		toRead := withAppliedValue
		if !isInListing[column] {
			// Try a few members, to see whether a direct read shows the property. Those to whom an apply gave a value go first: theirs should not be empty.
			const probes = 2
			if err := read(append(withAppliedValue[:min(probes, len(withAppliedValue)):min(probes, len(withAppliedValue))], lacking[0])); err != nil {
				return err
			}
			if _, _, isShown = r.membersLackingColumn(s, column); !isShown {
				continue
			}
			toRead = lacking
		}
		if err := read(toRead); err != nil {
			return err
		}
		// The property is not hidden, so a direct read that lacks it means empty. A property with several values counts as empty even for a member
		// who was not read, which is safe because an apply reads such a property again before writing it.
		for i := range s.Members {
			if u := &s.Members[i]; isShown && (wasRead[u.ID] || reconcile.IsListColumn(column)) {
				reconcile.MarkColumnEmpty(u, column)
			}
		}
	}
	s.CheckedColumns = append(s.CheckedColumns, columns...)
	return nil
}

// membersLackingColumn returns the undeleted members whose reply lacks a column's property, those of them for whom an earlier apply set a value
// from that column, and whether any reply has the property.
func (r Reader) membersLackingColumn(s *Snapshot, column string) (all, withAppliedValue []reconcile.ID, isShown bool) {
	for i := range s.Members {
		switch u := &s.Members[i]; {
		case u.IsDeleted:
		case reconcile.ReplyHasColumn(u, column):
			isShown = true
		case r.Memory.Members[u.ID].AppliedValues.HasValueFrom(column):
			all, withAppliedValue = append(all, u.ID), append(withAppliedValue, u.ID)
		default:
			all = append(all, u.ID)
		}
	}
	// The first few are probed, and a plan must not depend on the order of a listing.
	slices.Sort(all)
	slices.Sort(withAppliedValue)
	return all, withAppliedValue, isShown
}
