package sandbox

import (
	"cmp"
	"errors"
	"slices"
	"time"
)

// domainZone is the time zone of the tenant's dates, such as the default hire date.
var domainZone = time.FixedZone("JST", 9*60*60)

// withUndeletedMember runs a handler on the member that the path names, unless they are deleted.
func withUndeletedMember(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return withPathObject(func(c *call, member Object) (reply, error) {
		switch {
		case !member.flag("isDeleted"):
			return handle(c, member)
		case c.behaviour.HidesDeletedFromGet:
			return reply{}, c.pathObjectNotFoundError(members)
		default:
			return reply{}, errors.New("the user is deleted")
		}
	})
}

func getMember(c *call, member Object) (reply, error) {
	if member.flag("isDeleted") && c.behaviour.HidesDeletedFromGet {
		return reply{}, c.pathObjectNotFoundError(members)
	}
	return okReply(c.renderMember(member)), nil
}

var memberQuerySchema = schema{
	"orderBy":          optionalWithDefault(oneOf("CREATED_TIME", "NAME"), nil),
	"sortOrder":        optionalWithDefault(oneOf("ASCENDING", "DESCENDING"), nil),
	"searchFilterType": optionalWithDefault(oneOf("VIP"), nil),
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
	if _, err := memberQuerySchema.validateAndMerge(c, pathOfWholeBody, nothingStored, query); err != nil {
		return reply{}, err
	}

	all := c.tenant.objectsInDomain(members, domain)
	if query.has("searchFilterType") {
		// The only filter is VIP, the caller's favourites, and a service account has none.
		all = nil
	}
	if c.behaviour.HidesDeletedFromList {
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
	return c.pageReply(members.pluralJSONName, all, c.renderListedMember)
}

func (c *call) renderListedMember(stored Object) Object {
	member := c.renderMember(stored)
	if c.behaviour.ListsLessThanGet {
		delete(member, "customProperties")
		delete(member, "relations")
	}
	return member
}

func createMember(c *call) (reply, error) {
	member, sent, err := c.validateAndMergeBody(newMemberSchema, nothingStored)
	if err != nil {
		return reply{}, err
	}
	if err := checkDomain("domainId", member.integer("domainId")); err != nil {
		return reply{}, err
	}
	if c.behaviour.FillsDateDefaults {
		member["hiredDate"] = cmp.Or(member.text("hiredDate"), c.calendarNow().In(domainZone).Format(time.DateOnly))
		member["birthdayCalendarType"] = cmp.Or(member.text("birthdayCalendarType"), "SOLAR")
	}
	if err := c.saveNewMember(member, sent); err != nil {
		return reply{}, err
	}
	return c.createdReply(c.renderMember(member)), nil
}

// saveNewMember checks that a member can log in, by SSO, a password or an invitation, then stores them and sends any invitation.
func (c *call) saveNewMember(member, sent Object) error {
	config := member.child("passwordConfig")
	delete(member, "passwordConfig")
	if c.tenant.options.SSO {
		return c.saveMember(nothingStored, member, sent)
	}
	// Without SSO, a member is pending until their first login. ADMIN means that the request gives their password.
	member["isPending"] = true
	invited := config.text("passwordCreationType") != "ADMIN"
	switch {
	case invited && member["privateEmail"] == nil:
		return missingError("privateEmail")
	case !invited && config["password"] == nil:
		return missingError("passwordConfig.password")
	}
	err := c.saveMember(nothingStored, member, sent)
	if err == nil && invited {
		c.appendLog(&c.tenant.invitations, member.text("privateEmail"))
	}
	return err
}

func savePatchedMember(c *call, current, toStore, sent Object) error {
	if c.behaviour.SuspendedRefusesPatch && current.flag("isSuspended") {
		return errSuspended
	}
	if sent.has("privateEmail") && toStore["privateEmail"] == nil && current.flag("isAdministrator") {
		return missingError("privateEmail")
	}
	// Under PrimaryEntryNeedsKey, the primary entry of organizations must repeat the member's external key.
	primary := primaryOf(toStore.entries("organizations"))
	if c.behaviour.PrimaryEntryNeedsKey && sent.has("organizations") && primary != nil &&
		primary.text(members.externalKeyProperty) != toStore.text(members.externalKeyProperty) {
		return invalidError(members.externalKeyProperty, "differs from the key in the primary entry of organizations")
	}
	// Replies work isAwaiting out from the activation date, so a new date overrides a flag that a test stored.
	if sent.has("activationDate") {
		toStore["isAwaiting"] = false
	}
	return c.saveMember(current, toStore, sent)
}

// saveMember runs the checks that involve other objects, and saves toStore if all pass. current is nil in a create.
func (c *call) saveMember(current, toStore, sent Object) error {
	// The address comes first: where address and key both clash, the API reports only the address.
	formerLoginAliases, err := c.resolveAddresses(current, toStore, sent)
	if err != nil {
		return err
	}
	for _, resolve := range []func(current, toStore, sent Object) error{
		c.checkMemberExternalKey, c.resolveUserType, c.resolveOrganizations, c.resolveCustomProperties, c.resolveRelations,
	} {
		if err := resolve(current, toStore, sent); err != nil {
			return err
		}
	}
	c.tenant.save(members, toStore)
	c.tenant.formerLoginAliases[toStore.text(members.idProperty)] = formerLoginAliases // These old logins must stay among the aliases.
	if sent.has("organizations") {
		c.tenant.demoteOtherManagers(toStore) // A team has only one manager.
	}
	return nil
}

// checkMemberExternalKey refuses a key that is taken. Under SSO a new member needs a key, and one who has a key cannot lose it.
func (c *call) checkMemberExternalKey(current, toStore, _ Object) error {
	keyProperty := members.externalKeyProperty
	if c.tenant.options.SSO && toStore[keyProperty] == nil && (current == nil || current[keyProperty] != nil) {
		return missingError(keyProperty)
	}
	return c.checkExternalKeyIsFree(members, anyDomain, current, toStore)
}

// resolveUserType turns the member's user type into an ID. employmentTypeId is the deprecated name of userTypeId.
func (c *call) resolveUserType(_, toStore, sent Object) error {
	if !sent.has(userTypes.idProperty) {
		if !sent.has("employmentTypeId") {
			return nil
		}
		toStore[userTypes.idProperty] = toStore["employmentTypeId"]
	}
	domain := anyDomain
	if c.behaviour.UserTypesStayInDomain {
		domain = toStore.integer("domainId")
	}
	return c.resolveToID(userTypes, domain, toStore, pathOfWholeBody)
}

func (c *call) resolveRelations(_, toStore, sent Object) error {
	if !sent.has("relations") {
		return nil
	}
	for i, relation := range toStore.entries("relations") {
		reference := relation.text("relationUserId")
		related := c.findMember(reference)
		if related == nil || c.behaviour.RelationsTakeOnlyIDs && related.text(members.idProperty) != reference {
			return invalidError(joinPath(indexedPath("relations", i), "relationUserId"), reference+" is not the ID of a user")
		}
		relation["relationUserId"] = related[members.idProperty]
	}
	return nil
}
