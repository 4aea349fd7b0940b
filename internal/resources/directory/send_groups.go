package directory

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

func (r *run) groups() lineworks.Groups { return r.Client.Groups().InDomain(r.domain) }

// people returns the entries of a group's member list for those whose accounts exist. resolve gives "" for one that this apply failed to create.
func (r *run) people(ids []reconcile.ID) []lineworks.GroupMember {
	var entries []lineworks.GroupMember
	for _, id := range ids {
		if id = r.resolve(id); id != "" {
			entries = append(entries, lineworks.GroupMember{ID: id, Type: lineworks.MemberUser})
		}
	}
	return entries
}

func (r *run) createGroup(ctx context.Context, a reconcile.CreateGroup) error {
	administrators := r.people(a.Group.Administrators)
	if len(administrators) == 0 {
		return errors.New("the account of its administrator could not be created")
	}
	body := lineworks.Group{DomainID: jsonfield.Set(&r.domain), Name: text(a.Group.Name)}
	body.Members.Value, body.Members.Present, body.Administrators.Present = r.people(a.Group.Members), true, true
	for _, administrator := range administrators {
		body.Administrators.Value = append(body.Administrators.Value, lineworks.UserEntry{UserID: administrator.ID})
	}
	isOurs := func(context.Context, lineworks.Group) bool { return true } // After a lost reply, a group of this name is ours: names are unique.
	created, err := r.groups().Create(ctx, body, isOurs)
	// Some servers refuse a group without members. It is then created with an administrator as a member, who is removed again.
	needsStandIn := lineworks.IsRefused(err) && !lineworks.IsDuplicate(err) && len(body.Members.Value) == 0
	if needsStandIn {
		body.Members.Value = administrators[:1]
		created, err = r.groups().Create(ctx, body, isOurs)
	}
	if err != nil {
		return err
	}
	// a.Group.ID is the plan's made-up ID, which resolve turns into the real one from now on.
	if r.noteCreated(a.Group.ID, created.ID); needsStandIn {
		if err := r.groups().SetMember(ctx, created.ID, administrators[0], false); err != nil {
			return partialSuccess{err} // The group exists, and must be recorded.
		}
	}
	return nil
}

// editGroup goes on after a failure, so that an error about one person does not keep a leaver in the group.
func (r *run) editGroup(ctx context.Context, a reconcile.EditGroup) error {
	var failures []error
	if a.Name != "" {
		_, err := r.groups().Patch(ctx, a.ID, lineworks.Group{Name: text(a.Name)})
		failures = append(failures, err)
	}
	failures = append(failures, r.editAdministrators(ctx, a))
	add, remove := r.people(a.Add), r.people(a.Remove)
	// One request for each person, unless sending the whole list takes fewer.
	if len(add)+len(remove) > requestsToReplace(a.Size, len(remove) > 0) {
		var err error
		if add, remove, err = r.replaceMembers(ctx, a.ID, add, remove); err != nil {
			return errors.Join(append(failures, err)...)
		}
	}
	for _, m := range remove {
		failures = append(failures, r.groups().SetMember(ctx, a.ID, m, false))
	}
	for _, m := range add {
		failures = append(failures, r.groups().SetMember(ctx, a.ID, m, true))
	}
	return errors.Join(failures...)
}

// editAdministrators adds before it removes, since a group must have an administrator at every moment.
func (r *run) editAdministrators(ctx context.Context, a reconcile.EditGroup) error {
	var failures []error
	hasSuccessor := false
	for _, added := range r.people(a.AddAdministrators) {
		err := r.groups().SetAdministrator(ctx, a.ID, added.ID, true)
		failures, hasSuccessor = append(failures, err), hasSuccessor || err == nil
	}
	if len(a.AddAdministrators) > 0 && len(a.RemoveAdministrators) > 0 && !hasSuccessor {
		return errors.Join(append(failures, errors.New("it keeps its administrators, since no successor could be added"))...)
	}
	for _, id := range a.RemoveAdministrators {
		failures = append(failures, r.groups().SetAdministrator(ctx, a.ID, id, false))
	}
	return errors.Join(failures...)
}

// requestsToReplace returns how many requests replaceMembers takes for a list of a size. A list of several pages is read twice, in case it
// changes meanwhile. After a removal it may be read again, to check.
func requestsToReplace(size int, removes bool) int {
	reads := 1
	if size > lineworks.PageSize {
		reads = 2 * ((size + lineworks.PageSize - 1) / lineworks.PageSize)
	}
	if removes {
		return 2*reads + 1
	}
	return reads + 1
}

// replaceMembers sends the whole member list in one PATCH, merged onto a fresh read. It returns what is left to do one by one: the
// API does not document that a PATCH takes a long list, or that it removes what the list lacks.
func (r *run) replaceMembers(ctx context.Context, id reconcile.ID, add, remove []lineworks.GroupMember) (toAdd, toRemove []lineworks.GroupMember, err error) {
	current, err := r.groups().Members(ctx, id)
	if err != nil {
		return nil, nil, err
	}
	list := slices.Concat(among(current, remove, false), among(add, current, false))
	reply, err := r.groups().Patch(ctx, id, lineworks.Group{Members: jsonfield.Set[jsonfield.List[lineworks.GroupMember]](list)})
	switch {
	case lineworks.IsRefused(err):
		return add, remove, nil
	case err != nil || len(remove) == 0:
		return nil, nil, err
	case len(reply.Members.Value) == len(list) && len(among(remove, reply.Members.Value, true)) == 0:
		return nil, nil, nil
	}
	current, err = r.groups().Members(ctx, id)
	return nil, among(remove, current, true), err
}

// among returns the entries that are in others if wanted is true, and else those that are not, in the form that a request takes.
func among(entries, others []lineworks.GroupMember, wanted bool) []lineworks.GroupMember {
	isOther := map[jsonfield.Text]bool{}
	for _, other := range others {
		isOther[other.ID] = true
	}
	var kept []lineworks.GroupMember
	for _, entry := range entries {
		if isOther[entry.ID] == wanted {
			kept = append(kept, lineworks.GroupMember{ID: entry.ID, Type: entry.Type})
		}
	}
	return kept
}
