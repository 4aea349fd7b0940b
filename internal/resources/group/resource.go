package group

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

type write = crud.Write[model, apiGroup]

// omittedWhenEmpty are the lists that a reply may leave out when they have no entries.
var omittedWhenEmpty = []string{"to_external_emails", "members_allowed_to_use_group_email_as_recipient", "members_allowed_to_use_group_email_as_sender"}

// noEarlierRead is passed to WithFullLists, which reads the lists that a group may have truncated, in place of the group as last read.
var noEarlierRead apiGroup

// Groups is lineworks_group, with its data sources and list resource. table binds its attributes to the fields of the API.
var Groups = &crud.Catalog[model, apiGroup]{
	Plural:     "groups",
	Collection: func(c *lineworks.Client, _ int32) lineworks.Collection[apiGroup] { return c.Groups().Collection },
	ReadOmittedFields: func(ctx context.Context, c *lineworks.Client, a apiGroup) (apiGroup, error) {
		return c.Groups().WithFullLists(ctx, a, noEarlierRead)
	},
	Spec: &crud.Spec[model, apiGroup]{
		TypeName: "lineworks_group", Noun: "group", Attributes: attributes, CommonFields: (*model).Common, Table: table, ID: crud.IDOf[apiGroup], References: references,
		Description: "A group. It is changed in place, and its members one at a time. Groups shared with other companies are not covered.\n\n" +
			"A dynamic group takes its members from a condition, which is set in the Admin console. The API does not show that a group is dynamic, " +
			"and refuses to add a member to one: list `members` in its `unmanaged_attributes`.",
		OmittedWhenEmpty: omittedWhenEmpty,
		Find:             find, Create: create, Update: update, CheckPlan: checkPlan, Describe: describe, PlanDestroy: crud.PlanDeletion[model],
		Delete: func(ctx context.Context, t *tenant.Tenant, state model, _ crud.PrivateState) diag.Diagnostics {
			return crud.DiagsIfError("delete "+state.label(), t.Client.Groups().Delete(ctx, mapping.ToText(state.ID)))
		},
	},
}

func (m model) label() string { return "group " + m.Name.ValueString() }

// describe identifies the group to package guard, whose checks span resources.
func describe(m model, _ crud.GuardInput) guard.Object {
	return guard.Object{
		DestroyEffect: attribute.ChatRoomDestroyEffect, Name: m.Name.ValueString(), OtherUniqueValues: attribute.UniqueAddresses(m.Email, m.AliasEmails),
		Identifiers: []guard.Identifier{
			{Kind: guard.KindExternalKey, Attribute: "external_key", Value: m.ExternalKey.ValueString()},
			{Kind: guard.KindUniqueName, Attribute: "name", Value: string(mapping.ToText(m.Name).Lower()), Scope: m.DomainScope()},
		},
	}
}

func checkPlan(_ context.Context, t *tenant.Tenant, prior, plan *model, input crud.GuardInput) diag.Diagnostics {
	administrators := plan.Administrators
	noAdministrators := mapping.IsFullyKnown(administrators) && len(input.References.UserListRules().ToAPI(administrators)) == 0
	// A new group needs an administrator. An existing one that already has none may stay so.
	if prior == nil && (noAdministrators || input.Unmanaged.Has(attrAdministrators)) || prior != nil && noAdministrators && !administrators.Equal(prior.Administrators) {
		return validate.Invalid(path.Root(attrAdministrators), "A group needs at least one administrator.")
	}
	if prior == nil {
		return nil
	}
	keepMemberships(t, *plan, input)
	return attribute.WarnOfGroupSwitchOff(prior.label(), prior.ChatRoom, plan.ChatRoom)
}

// keepMemberships stops the destroy of a lineworks_group_member from removing a member (a "link" to package guard) whom the group's own list now has.
// A list identical to state is skipped, because it may come from ignore_changes and not from the configuration.
func keepMemberships(t *tenant.Tenant, plan model, input crud.GuardInput) {
	configured := input.Config.Attributes()[attrMembers]
	if configured.IsNull() || configured.Equal(input.Prior.Attributes()[attrMembers]) {
		return
	}
	for _, member := range memberRules(input.References).ToAPI(plan.Members) {
		id := newMembership(lineworks.Identity{ID: mapping.ToText(plan.ID)}, memberEntryRules(input.References).Key(member)).id()
		t.KeepLink(guard.Object{Noun: membershipNoun, ID: string(id)})
	}
}

func find(ctx context.Context, t tenant.View, state model) (apiGroup, bool, error) {
	group, found, err := t.Client.Groups().Find(ctx, mapping.ToText(state.ID))
	mappings := table(crud.PrivateState{})
	var expected apiGroup
	// The name is null only during an import.
	if !state.Name.IsNull() {
		expected = mappings.ToAPI(state)
	}
	// A cached entry may omit a list that is not empty. Only an uncached read shows that it was emptied.
	listsAbsentFromReply := mappings.Only(omittedWhenEmpty...).Changed(apiGroup{}, expected).Without(mappings.PresentIn(group).Names()...)
	if found && len(listsAbsentFromReply) > 0 && !t.Uncached {
		return find(ctx, t.UncachedView(), state)
	}
	if found {
		group, err = t.Client.Groups().WithFullLists(ctx, group, expected)
	}
	if lineworks.IsGone(err) && !t.Uncached {
		return find(ctx, t.UncachedView(), state) // The group was in the cached list, but may have been deleted since. Ask the server.
	}
	// Keep entries that refer to deleted objects. As drift they would fail every apply, since they cannot be added again.
	if found && err == nil {
		toUser := func(e lineworks.UserEntry) attribute.Reference {
			return attribute.Reference{Target: attribute.ToUser, ID: e.UserID}
		}
		tenant.KeepReferencesToDeleted(ctx, t.Tenant, &group.Members, expected.Members.Value, referenceTo)
		tenant.KeepReferencesToDeleted(ctx, t.Tenant, &group.Administrators, expected.Administrators.Value, toUser)
		tenant.KeepReferencesToDeleted(ctx, t.Tenant, &group.Recipients, expected.Recipients.Value, toUser)
		tenant.KeepReferencesToDeleted(ctx, t.Tenant, &group.Senders, expected.Senders.Value, toUser)
	}
	return group, found, err
}

// loginReferences returns the references that are logins. They must be resolved to IDs, since replies give a member's ID and key but not their login.
func loginReferences(a apiGroup) []attribute.Reference {
	return slices.DeleteFunc(references(a), func(r attribute.Reference) bool { return !lineworks.IsAddress(r.ID) })
}

// retryWithIDs repeats a refused call with external keys resolved to IDs: the vendor documents keys for only some of a group's lists.
func retryWithIDs(ctx context.Context, w *write, involved []attribute.Reference, send func() error) error {
	err := send()
	unresolved := slices.ContainsFunc(involved, func(r attribute.Reference) bool { return !attribute.IsID(w.References.Resolve(r.Target, r.ID)) })
	if !unresolved || !lineworks.IsRefused(err) && !lineworks.IsGone(err) {
		return err
	}
	if w.References, err = w.Resolve(ctx, w.References, involved); err != nil {
		return err
	}
	return send()
}

func create(ctx context.Context, w *write) bool {
	if !w.ResolveReferences(ctx, loginReferences(w.Planned)) {
		return false
	}
	groups := w.Client.Groups().InDomain(w.PlannedModel.DomainID.ValueInt32())
	var created apiGroup
	var placeholder jsonfield.List[lineworks.GroupMember]
	sendCreate := func() (err error) {
		// The body has members even if there are none. The copy of w serves to recognise the group if the reply to the create is lost.
		body, writeAsSent := w.CreateBody(attrMembers), *w
		if placeholder != nil {
			body.Members, writeAsSent.Planned.Members = jsonfield.Set(placeholder), jsonfield.Set(placeholder)
		}
		created, err = groups.Create(ctx, body, func(ctx context.Context, candidate apiGroup) bool {
			full, err := groups.WithFullLists(ctx, candidate, noEarlierRead)
			return err == nil && writeAsSent.MatchesPlan(full)
		})
		return err
	}
	err := retryWithIDs(ctx, w, references(w.Planned), sendCreate)
	if lineworks.IsRefused(err) && !lineworks.IsDuplicate(err) && len(w.Planned.Members.Value) == 0 {
		// Whether a group may start without members is undocumented, so add an administrator as a member and remove them again.
		placeholder = append(placeholder, lineworks.GroupMember{ID: w.CreateBody().Administrators.Value[0].UserID, Type: lineworks.MemberUser})
		if err = sendCreate(); err == nil {
			// "Master" is LINE WORKS's word for a group's administrator.
			w.OKOrReport("take the first master out of", groups.SetMember(ctx, created.ID, placeholder[0], removeMember), attrMembers)
		}
	}
	if err != nil {
		crud.ReportFailedCreate(ctx, w, groups.Collection, err, crud.NamesAreUnique) // So the report can point to a group that has the same name.
		return false
	}
	w.RecordCreated(withListsReadBack(ctx, w, created))
	return true
}

// withListsReadBack adds the full member and administrator lists to a new group, polling while reads lag behind the create.
func withListsReadBack(ctx context.Context, w *write, created apiGroup) apiGroup {
	var err error
	_, _ = transport.PollUntil(ctx, func(ctx context.Context) (bool, error) {
		created, err = w.Client.Groups().WithFullLists(ctx, created, noEarlierRead)
		return err == nil && w.MatchesPlan(created) || err != nil && !lineworks.IsGone(err), nil
	})
	if !w.OKOrReport("read back", err) {
		created.Members, created.Administrators = membersField{}, attribute.UsersField{}
	}
	return created
}

func update(ctx context.Context, w *write) {
	mailLists := attribute.UserReferences(w.Planned.Recipients, w.Planned.Senders)
	if !w.ResolveReferences(ctx, append(loginReferences(w.Planned), mailLists...)) {
		return
	}
	groups := w.Client.Groups().InDomain(w.PlannedModel.DomainID.ValueInt32())
	// The PATCH leaves out the members and administrators, which are sent one by one below.
	w.Patch(ctx, groups.Find, groups.Patch, attrMembers, attrAdministrators)

	added, removed := w.References.UserEntries().Difference(w.Prior.Administrators.Value, w.Planned.Administrators.Value)
	addAndRemoveEach(ctx, w, attrAdministrators, asMembers(added), asMembers(removed), func(m lineworks.GroupMember, present bool) error {
		return groups.SetAdministrator(ctx, w.ID(), m.ID, present)
	})
	joining, leaving := memberEntryRules(w.References).Difference(w.Prior.Members.Value, w.Planned.Members.Value)
	addAndRemoveEach(ctx, w, attrMembers, joining, leaving, func(m lineworks.GroupMember, present bool) error { return groups.SetMember(ctx, w.ID(), m, present) })
}

func asMembers(users []lineworks.UserEntry) []lineworks.GroupMember {
	var members []lineworks.GroupMember
	for _, user := range users {
		members = append(members, lineworks.GroupMember{ID: user.UserID, Type: lineworks.MemberUser})
	}
	return members
}

// addAndRemoveEach updates a list with one request per entry. It adds before it removes, so that a group always has an administrator.
func addAndRemoveEach(ctx context.Context, w *write, attributeName string, added, removed []lineworks.GroupMember, set func(m lineworks.GroupMember, present bool) error) {
	// An added external key that is not resolved yet may name the same object as a removed entry.
	if len(added) > 0 && len(removed) > 0 {
		var involved []attribute.Reference
		for _, m := range added {
			involved = append(involved, referenceTo(m))
		}
		if !w.ResolveReferences(ctx, involved) {
			return
		}
		added, removed = memberEntryRules(w.References).Difference(removed, added)
	}
	for i, m := range slices.Concat(added, removed) {
		err := retryWithIDs(ctx, w, []attribute.Reference{referenceTo(m)}, func() error { return set(memberEntryRules(w.References).Key(m), i < len(added)) })
		if !w.OKOrReport("change "+string(m.ID)+" in", err, attributeName) {
			return
		}
	}
	w.MarkApplied(attributeName)
}
