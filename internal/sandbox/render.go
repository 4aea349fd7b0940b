package sandbox

import (
	"maps"
	"slices"
	"strings"
	"time"
)

// nonTextProperties names the properties that stay null even if Behaviour.EmptyTextForUnset shows other unset values as "".
var nonTextProperties = []string{
	"messenger", "suspendedReason", "birthdayCalendarType", "activationDate", "startTime", "endTime", "displayOrder",
}

// render turns a stored object of the route's type into its form in a reply.
func (c *call) render(stored Object) Object {
	if c.route.resourceType == members {
		return c.renderMember(stored)
	}
	o := stored.clone()
	switch c.route.resourceType {
	case teams:
		c.addPropertiesFromParent(o)
	case groups:
		c.formatGroup(o)
	}
	return c.applyBehaviourToReply(o)
}

func (c *call) renderMember(stored Object) Object {
	member := stored.clone()
	// The Directory API does not show SCIM's externalId.
	delete(member, scimExternalIDProperty)
	c.addReferencedNames(member)
	member["isAwaiting"] = c.awaitsActivation(stored)
	member["isPending"] = c.awaitsFirstLogin(stored)
	if leave := member.child("leaveOfAbsence"); leave != nil {
		leave["isLeaveOfAbsence"] = c.isOnLeave(leave)
	}
	// The Admin console shows the member without the quirks of the API.
	if !c.viaAdminConsole {
		c.applyMemberBehaviour(member)
	}
	return member
}

// copyReferenced copies current properties of the object that referrer[idProperty] names into referrer. sources maps each name in
// referrer to the name in that object.
func (c *call) copyReferenced(referrer Object, idProperty string, rt *resourceType, sources map[string]string) {
	id := referrer.text(idProperty)
	referred := c.tenant.collectionOf(rt).byID[id]
	for name, source := range sources {
		// A seeded object may refer to one that is not there, and then keeps the values that it was seeded with.
		if referred != nil || id == "" || !referrer.has(name) {
			referrer[name] = referred[source]
		}
	}
}

// addReferencedNames copies into a member the names and keys of the objects that they refer to.
func (c *call) addReferencedNames(member Object) {
	nameAndKeyOf := func(rt *resourceType) map[string]string {
		return map[string]string{rt.nameProperty: rt.nameProperty, rt.externalKeyProperty: rt.externalKeyProperty}
	}

	// The employmentType properties are the deprecated names of the userType ones.
	member["employmentTypeId"] = member[userTypes.idProperty]
	c.copyReferenced(member, userTypes.idProperty, userTypes, nameAndKeyOf(userTypes))
	c.copyReferenced(member, userTypes.idProperty, userTypes, map[string]string{
		"userTypeCode": "userTypeCode", "employmentTypeName": userTypes.nameProperty, "employmentTypeExternalKey": userTypes.externalKeyProperty,
	})
	for _, organization := range member.entries("organizations") {
		c.copyReferenced(organization, levels.idProperty, levels, nameAndKeyOf(levels))
		c.copyReferenced(organization, levels.idProperty, levels, map[string]string{"executive": "executive"})
		organization["executive"] = organization.flag("executive")
		if !organization.has("organizationName") {
			organization["organizationName"] = companyNames[organization.integer("domainId")]
		}
	}
	for _, membership := range membershipsOf(member) {
		c.copyReferenced(membership, teams.idProperty, teams, nameAndKeyOf(teams))
		c.copyReferenced(membership, teams.idProperty, teams, map[string]string{"orgUnitEmail": "email"})
		c.copyReferenced(membership, positions.idProperty, positions, nameAndKeyOf(positions))
	}
	for _, relation := range member.entries("relations") {
		c.copyReferenced(relation, "relationUserId", members, map[string]string{"externalKey": members.externalKeyProperty})
	}
}

func (c *call) applyMemberBehaviour(member Object) {
	// A server that still accepts TWITTER, the old name of X, shows that name.
	if account := member.child("messenger"); account.text("protocol") == "X" && !c.behaviour.WithdrewTwitter {
		account["protocol"] = "TWITTER"
	}
	if activation, isSet := member.timestamp("activationDate"); isSet && c.behaviour.ForgetsPastActivation && !activation.After(c.calendarNow()) {
		member["activationDate"] = nil
	}
	if c.behaviour.TimesInUTC {
		toUTC(member, "activationDate")
		toUTC(member.child("leaveOfAbsence"), "startTime")
		toUTC(member.child("leaveOfAbsence"), "endTime")
	}
	if c.behaviour.OmitsEmptyCustomProperties && len(member.child("customProperties")) == 0 {
		delete(member, "customProperties")
	}
	c.applyBehaviourToReply(member)
	for _, path := range c.tenant.options.HiddenProperties {
		deleteAtPath(member, path)
	}
}

// applyBehaviourToReply applies, in place and at every depth, the Behaviour switches that change how any object looks. It returns o.
func (c *call) applyBehaviourToReply(o Object) Object {
	if c.behaviour.HidesLanguages {
		hidden := func(entry Object) bool { return entry.text("language") != "ja_JP" && entry.text("language") != "en_US" }
		o.dropEntries("i18nNames", hidden)
		o.dropEntries("i18nDisplayNames", hidden)
	}
	// The keys are sorted so that the shuffles come out the same in every run.
	for _, key := range slices.Sorted(maps.Keys(o)) {
		if o[key] == nil && c.behaviour.EmptyTextForUnset && !slices.Contains(nonTextProperties, key) {
			o[key] = ""
		}
		if items := asOrZero[jsonArray](o[key]); c.behaviour.ShufflesLists {
			c.tenant.shuffler.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
		}
		for _, nested := range o.childObjects(key) {
			c.applyBehaviourToReply(nested)
		}
	}
	return o
}

func toUTC(o Object, key string) {
	if t, isSet := o.timestamp(key); isSet {
		o[key] = t.UTC().Format(time.RFC3339)
	}
}

// deleteAtPath deletes the property at a dotted path, such as "organizations.levelId", from every object on that path.
func deleteAtPath(o Object, path string) {
	key, rest, deeper := strings.Cut(path, ".")
	if !deeper {
		delete(o, key)
	}
	for _, nested := range o.childObjects(key) {
		deleteAtPath(nested, rest)
	}
}
