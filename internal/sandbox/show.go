package sandbox

import (
	"maps"
	"slices"
	"strings"
	"time"
)

// notText names the properties that stay null even if Behaviour.EmptyTextForUnset shows other unset values as "".
var notText = []string{
	"messenger", "suspendedReason", "birthdayCalendarType", "activationDate", "startTime", "endTime", "displayOrder",
}

// show turns a stored object of the route's type into its form in a reply.
func (c *call) show(stored Object) Object {
	if c.route.resourceType == members {
		return c.showMember(stored)
	}
	o := stored.clone()
	switch c.route.resourceType {
	case teams:
		c.addTreeProperties(o)
	case groups:
		c.formatGroup(o)
	}
	return c.applyDisplaySwitches(o)
}

func (c *call) showMember(stored Object) Object {
	member := stored.clone()
	// externalIDKey holds SCIM's externalId, which the Directory API does not show.
	delete(member, externalIDKey)
	c.addReferencedNames(member)
	// Awaiting: the activation date is still ahead. Pending: not awaiting, and has never logged in.
	member["isAwaiting"] = c.isAwaiting(stored)
	member["isPending"] = c.isPending(stored)
	if leave := member.child("leaveOfAbsence"); leave != nil {
		leave["isLeaveOfAbsence"] = c.isOnLeave(leave)
	}
	// A console call stands for the Admin console, which sees the member without the quirks of the API.
	if !c.console {
		c.applyMemberBehaviour(member)
	}
	return member
}

// copyReferenced copies current properties of the object that referrer[idKey] names into referrer. sources maps each name in
// referrer to the name in that object.
func (c *call) copyReferenced(referrer Object, idKey string, rt *resourceType, sources map[string]string) {
	id := referrer.text(idKey)
	referred := c.tenant.all(rt).byID[id]
	for name, source := range sources {
		// A seeded object may refer to one that is not there, and then keeps the values that it was seeded with.
		if referred != nil || id == "" || !referrer.has(name) {
			referrer[name] = referred[source]
		}
	}
}

// addReferencedNames copies into a member the names and keys of the objects that they refer to.
func (c *call) addReferencedNames(member Object) {
	named := func(rt *resourceType) map[string]string {
		return map[string]string{rt.nameKey: rt.nameKey, rt.externalKey: rt.externalKey}
	}

	// The employmentType properties are the deprecated names of the userType ones.
	member["employmentTypeId"] = member[userTypes.idKey]
	c.copyReferenced(member, userTypes.idKey, userTypes, named(userTypes))
	c.copyReferenced(member, userTypes.idKey, userTypes, map[string]string{
		"userTypeCode": "userTypeCode", "employmentTypeName": userTypes.nameKey, "employmentTypeExternalKey": userTypes.externalKey,
	})
	for _, organization := range member.entries("organizations") {
		c.copyReferenced(organization, levels.idKey, levels, named(levels))
		c.copyReferenced(organization, levels.idKey, levels, map[string]string{"executive": "executive"})
		organization["executive"] = organization.flag("executive")
		if !organization.has("organizationName") {
			organization["organizationName"] = companyNames[organization.integer("domainId")]
		}
	}
	for _, membership := range membershipsOf(member) {
		c.copyReferenced(membership, teams.idKey, teams, named(teams))
		c.copyReferenced(membership, teams.idKey, teams, map[string]string{"orgUnitEmail": "email"})
		c.copyReferenced(membership, positions.idKey, positions, named(positions))
	}
	for _, relation := range member.entries("relations") {
		c.copyReferenced(relation, "relationUserId", members, map[string]string{"externalKey": members.externalKey})
	}
}

func (c *call) applyMemberBehaviour(member Object) {
	if account := member.child("messenger"); account.text("protocol") == "X" && !c.WithdrewTwitter {
		account["protocol"] = "TWITTER"
	}
	if activation, set := member.timestamp("activationDate"); set && c.ForgetsPastActivation && !activation.After(c.now()) {
		member["activationDate"] = nil
	}
	if c.TimesInUTC {
		toUTC(member, "activationDate")
		toUTC(member.child("leaveOfAbsence"), "startTime")
		toUTC(member.child("leaveOfAbsence"), "endTime")
	}
	if c.OmitsEmptyCustomProperties && len(member.child("customProperties")) == 0 {
		delete(member, "customProperties")
	}
	c.applyDisplaySwitches(member)
	for _, path := range c.tenant.options.HiddenProperties {
		hide(member, path)
	}
}

// applyDisplaySwitches applies, in place and at every depth, the Behaviour switches that change how any object looks. It returns o.
func (c *call) applyDisplaySwitches(o Object) Object {
	if c.HidesLanguages {
		hidden := func(entry Object) bool { return entry.text("language") != "ja_JP" && entry.text("language") != "en_US" }
		o.dropEntries("i18nNames", hidden)
		o.dropEntries("i18nDisplayNames", hidden)
	}
	// The keys are sorted so that the shuffles come out the same in every run.
	for _, key := range slices.Sorted(maps.Keys(o)) {
		if o[key] == nil && c.EmptyTextForUnset && !slices.Contains(notText, key) {
			o[key] = ""
		}
		if items := as[list](o[key]); c.ShufflesLists {
			c.tenant.shuffler.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
		}
		for _, nested := range o.nested(key) {
			c.applyDisplaySwitches(nested)
		}
	}
	return o
}

func toUTC(o Object, key string) {
	if t, set := o.timestamp(key); set {
		o[key] = t.UTC().Format(time.RFC3339)
	}
}

// hide deletes the property at a dotted path, such as "organizations.levelId", from every object on that path.
func hide(o Object, path string) {
	key, rest, deeper := strings.Cut(path, ".")
	if !deeper {
		delete(o, key)
	}
	for _, nested := range o.nested(key) {
		hide(nested, rest)
	}
}
