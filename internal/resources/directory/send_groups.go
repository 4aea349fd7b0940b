package directory

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// The last argument of SetMember and SetAdministrator.
const addToGroup, removeFromGroup = true, false

func (r *applyRun) groups() lineworks.Groups { return r.Client.Groups().InDomain(r.domain) }

// memberEntries returns the entries of a group's member list for some IDs. An account that the plan creates has a placeholder,
// which resolveID turns into its real ID. Those that this apply failed to create are left out.
func (r *applyRun) memberEntries(ids []reconcile.ID) []lineworks.GroupMember {
	var entries []lineworks.GroupMember
	for _, id := range ids {
		if id = r.resolveID(id); id != "" {
			entries = append(entries, lineworks.GroupMember{ID: id, Type: lineworks.MemberUser})
		}
	}
	return entries
}

func (r *applyRun) createGroup(ctx context.Context, a reconcile.CreateGroup) error {
	administrators := r.memberEntries(a.Group.Administrators)
	if len(administrators) == 0 {
		return errors.New("the account of its administrator could not be created")
	}
	body := lineworks.Group{DomainID: jsonfield.Set(&r.domain), Name: textField(a.Group.Name)}
	body.Members.Value, body.Members.Present, body.Administrators.Present = r.memberEntries(a.Group.Members), true, true
	for _, administrator := range administrators {
		body.Administrators.Value = append(body.Administrators.Value, lineworks.UserEntry{UserID: administrator.ID})
	}
	// Names are unique, so after a lost reply any group of this name is the one just created.
	isJustCreated := func(context.Context, lineworks.Group) bool { return true }
	created, err := r.groups().Create(ctx, body, isJustCreated)
	// Some servers refuse a group without members. It is then created with an administrator as a member, who is removed again.
	needsTemporaryMember := lineworks.IsRefused(err) && !lineworks.IsDuplicate(err) && len(body.Members.Value) == 0
	if needsTemporaryMember {
		body.Members.Value = administrators[:1]
		created, err = r.groups().Create(ctx, body, isJustCreated)
	}
	if err != nil {
		return err
	}
	if r.recordCreatedID(a.Group.ID, created.ID); needsTemporaryMember {
		if err := r.groups().SetMember(ctx, created.ID, administrators[0], removeFromGroup); err != nil {
			return partialSuccess{err} // The group exists, and must be recorded.
		}
	}
	return nil
}

// editGroup goes on after a failure, so that an error about one person does not keep a leaver in the group.
func (r *applyRun) editGroup(ctx context.Context, a reconcile.EditGroup) error {
	var failures []error
	if a.Name != "" {
		_, err := r.groups().Patch(ctx, a.ID, lineworks.Group{Name: textField(a.Name)})
		failures = append(failures, err)
	}
	failures = append(failures, r.editAdministrators(ctx, a))
	add, remove := r.memberEntries(a.Add), r.memberEntries(a.Remove)
	// Each person takes one request, unless sending the whole list takes fewer.
	if len(add)+len(remove) > requestsToReplace(a.EntryCountBefore, len(remove) > 0) {
		var err error
		if add, remove, err = r.replaceMembers(ctx, a.ID, add, remove); err != nil {
			return errors.Join(append(failures, err)...)
		}
	}
	for _, m := range remove {
		failures = append(failures, r.groups().SetMember(ctx, a.ID, m, removeFromGroup))
	}
	for _, m := range add {
		failures = append(failures, r.groups().SetMember(ctx, a.ID, m, addToGroup))
	}
	return errors.Join(failures...)
}

// editAdministrators adds before it removes, since a group must have an administrator at every moment.
func (r *applyRun) editAdministrators(ctx context.Context, a reconcile.EditGroup) error {
	var failures []error
	hasSuccessor := false
	for _, added := range r.memberEntries(a.AddAdministrators) {
		err := r.groups().SetAdministrator(ctx, a.ID, added.ID, addToGroup)
		failures, hasSuccessor = append(failures, err), hasSuccessor || err == nil
	}
	if len(a.AddAdministrators) > 0 && len(a.RemoveAdministrators) > 0 && !hasSuccessor {
		return errors.Join(append(failures, errors.New("it keeps its administrators, since no successor could be added"))...)
	}
	for _, id := range a.RemoveAdministrators {
		failures = append(failures, r.groups().SetAdministrator(ctx, a.ID, id, removeFromGroup))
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
func (r *applyRun) replaceMembers(ctx context.Context, id reconcile.ID, add, remove []lineworks.GroupMember) (toAdd, toRemove []lineworks.GroupMember, err error) {
	current, err := r.groups().Members(ctx, id)
	if err != nil {
		return nil, nil, err
	}
	list := slices.Concat(filterEntries(current, remove, notInOthers), filterEntries(add, current, notInOthers))
	reply, err := r.groups().Patch(ctx, id, lineworks.Group{Members: jsonfield.Set[jsonfield.List[lineworks.GroupMember]](list)})
	switch {
	case lineworks.IsRefused(err):
		return add, remove, nil
	case err != nil || len(remove) == 0:
		return nil, nil, err
	case len(reply.Members.Value) == len(list) && len(filterEntries(remove, reply.Members.Value, inOthers)) == 0:
		return nil, nil, nil
	}
	current, err = r.groups().Members(ctx, id)
	return nil, filterEntries(remove, current, inOthers), err
}

// The last argument of filterEntries.
const inOthers, notInOthers = true, false

// filterEntries returns the entries that are in others, or those that are not, in the form that a request takes.
func filterEntries(entries, others []lineworks.GroupMember, keepIfInOthers bool) []lineworks.GroupMember {
	isOther := map[jsonfield.Text]bool{}
	for _, other := range others {
		isOther[other.ID] = true
	}
	var kept []lineworks.GroupMember
	for _, entry := range entries {
		if isOther[entry.ID] == keepIfInOthers {
			kept = append(kept, lineworks.GroupMember{ID: entry.ID, Type: entry.Type})
		}
	}
	return kept
}
