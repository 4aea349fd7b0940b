package sandbox

import (
	"cmp"
	"errors"
	"slices"
	"time"
)

// domainZone is the time zone of the tenant's dates, such as the default hire date.
var domainZone = time.FixedZone("JST", 9*60*60)

// onUndeletedMember runs a handler on the member that the path names, unless they are deleted.
func onUndeletedMember(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return onObject(func(c *call, member Object) (reply, error) {
		switch {
		case !member.flag("isDeleted"):
			return handle(c, member)
		case c.HidesDeletedFromGet:
			return reply{}, c.notFound(members)
		default:
			return reply{}, errors.New("the user is deleted")
		}
	})
}

func getMember(c *call, member Object) (reply, error) {
	if member.flag("isDeleted") && c.HidesDeletedFromGet {
		return reply{}, c.notFound(members)
	}
	return success(c.showMember(member)), nil
}

var memberQuerySchema = schema{
	"orderBy":          optional(oneOf("CREATED_TIME", "NAME"), nil),
	"sortOrder":        optional(oneOf("ASCENDING", "DESCENDING"), nil),
	"searchFilterType": optional(oneOf("VIP"), nil),
}

func listMembers(c *call) (reply, error) {
	domain, err := c.queriedDomain()
	if err != nil {
		return reply{}, err
	}
	query := Object{}
	for name := range memberQuerySchema {
		if c.query.Has(name) {
			query[name] = c.query.Get(name)
		}
	}
	if _, err := memberQuerySchema.apply(c, "", nil, query); err != nil {
		return reply{}, err
	}

	all := c.tenant.inDomain(members, domain)
	if query.has("searchFilterType") {
		// The only filter is VIP, the caller's favourites, and a service account has none.
		all = nil
	}
	if c.HidesDeletedFromList {
		all = slices.DeleteFunc(all, func(member Object) bool { return member.flag("isDeleted") })
	}
	if query.text("orderBy") == "NAME" {
		slices.SortStableFunc(all, func(a, b Object) int {
			x, y := a.child("userName"), b.child("userName")
			return cmp.Or(cmp.Compare(x.text("lastName"), y.text("lastName")), cmp.Compare(x.text("firstName"), y.text("firstName")))
		})
	}
	if query.text("sortOrder") == "DESCENDING" {
		slices.Reverse(all)
	}
	return c.page(members.listKey, all, c.showListedMember)
}

func (c *call) showListedMember(stored Object) Object {
	member := c.showMember(stored)
	if c.ListsLessThanGet {
		delete(member, "customProperties")
		delete(member, "relations")
	}
	return member
}

func createMember(c *call) (reply, error) {
	member, sent, err := c.write(newMemberSchema, nil)
	if err != nil {
		return reply{}, err
	}
	if err := checkDomain("domainId", member.integer("domainId")); err != nil {
		return reply{}, err
	}
	if c.FillsDateDefaults {
		member["hiredDate"] = cmp.Or(member.text("hiredDate"), c.now().In(domainZone).Format(time.DateOnly))
		member["birthdayCalendarType"] = cmp.Or(member.text("birthdayCalendarType"), "SOLAR")
	}
	if err := c.saveNewMember(member, sent); err != nil {
		return reply{}, err
	}
	return c.created(c.showMember(member)), nil
}

// saveNewMember checks that a member can log in, by SSO, a password or an invitation, then stores them and sends any invitation.
func (c *call) saveNewMember(member, sent Object) error {
	config := member.child("passwordConfig")
	delete(member, "passwordConfig")
	if c.tenant.options.SSO {
		return c.saveMember(nil, member, sent)
	}
	// Without SSO, a member is pending until their first login. ADMIN means that the request gives their password.
	member["isPending"] = true
	invited := config.text("passwordCreationType") != "ADMIN"
	switch {
	case invited && member["privateEmail"] == nil:
		return missing("privateEmail")
	case !invited && config["password"] == nil:
		return missing("passwordConfig.password")
	}
	err := c.saveMember(nil, member, sent)
	if err == nil && invited {
		c.appendLog(&c.tenant.invitations, member.text("privateEmail"))
	}
	return err
}

func savePatchedMember(c *call, current, next, sent Object) error {
	if c.SuspendedRefusesPatch && current.flag("isSuspended") {
		return errSuspended
	}
	if sent.has("privateEmail") && next["privateEmail"] == nil && current.flag("isAdministrator") {
		return missing("privateEmail")
	}
	primary := primaryOf(next.entries("organizations"))
	if c.PrimaryEntryNeedsKey && sent.has("organizations") && primary != nil && primary.text(members.externalKey) != next.text(members.externalKey) {
		return invalid(members.externalKey, "differs from the key in the primary entry of organizations")
	}
	// isAwaiting means that the activation date is ahead. Replies work it out from the date, so drop a flag that a test stored.
	if sent.has("activationDate") {
		next["isAwaiting"] = false
	}
	return c.saveMember(current, next, sent)
}

// saveMember runs the checks that involve other objects, and stores next if all pass. current is the stored member (nil in
// a create), next the member after the write, and sent the request body.
func (c *call) saveMember(current, next, sent Object) error {
	// The address comes first: where address and key both clash, the API reports only the address.
	// keptAliases are the former logins that aliasEmails must go on including.
	keptAliases, err := c.resolveAddresses(current, next, sent)
	if err != nil {
		return err
	}
	for _, resolve := range []func(current, next, sent Object) error{
		c.checkExternalKey, c.resolveUserType, c.resolveOrganizations, c.resolveCustomProperties, c.resolveRelations,
	} {
		if err := resolve(current, next, sent); err != nil {
			return err
		}
	}
	c.tenant.save(members, next)
	c.tenant.keptAliases[next.text(members.idKey)] = keptAliases
	if sent.has("organizations") {
		c.tenant.demoteOtherManagers(next)
	}
	return nil
}

// checkExternalKey refuses a key that is taken. Under SSO a new member needs a key, and one who has a key cannot lose it.
func (c *call) checkExternalKey(current, next, _ Object) error {
	key := members.externalKey
	if c.tenant.options.SSO && next[key] == nil && (current == nil || current[key] != nil) {
		return missing(key)
	}
	return c.checkKeyIsFree(members, anyDomain, current, next)
}

// resolveUserType turns the member's user type into an ID. employmentTypeId is the deprecated name of userTypeId.
func (c *call) resolveUserType(_, next, sent Object) error {
	if !sent.has(userTypes.idKey) {
		if !sent.has("employmentTypeId") {
			return nil
		}
		next[userTypes.idKey] = next["employmentTypeId"]
	}
	domain := anyDomain
	if c.UserTypesStayInDomain {
		domain = next.integer("domainId")
	}
	// "" is the path of next in an error: the top of the body.
	return c.resolve(userTypes, domain, next, "")
}

func (c *call) resolveRelations(_, next, sent Object) error {
	if !sent.has("relations") {
		return nil
	}
	for i, relation := range next.entries("relations") {
		reference := relation.text("relationUserId")
		related := c.findMember(reference)
		if related == nil || c.RelationsTakeOnlyIDs && related.text(members.idKey) != reference {
			return invalid(join(indexed("relations", i), "relationUserId"), reference+" is not the ID of a user")
		}
		relation["relationUserId"] = related[members.idKey]
	}
	return nil
}
