package sandbox

import (
	"maps"
	"slices"
	"strings"
	"time"
)

// notText names the nullable properties that stay null where unset text is shown as "".
var notText = []string{
	"messenger", "suspendedReason", "birthdayCalendarType", "activationDate", "startTime", "endTime", "displayOrder",
}

// show returns a stored object of the route's kind as a reply has it.
func (c *call) show(stored Object) Object {
	o := stored.clone()
	switch c.route.kind {
	case teams:
		c.addPlaceInTree(o)
	case groups:
		c.presentGroup(o)
	}
	return c.disguised(o)
}

func (c *call) showMember(stored Object) Object {
	member := stored.clone()
	delete(member, externalIDKey)
	c.addEchoes(member)
	member["isAwaiting"] = c.isAwaiting(stored)
	member["isPending"] = c.isPending(stored)
	if leave := member.child("leaveOfAbsence"); leave != nil {
		leave["isLeaveOfAbsence"] = c.isInForce(leave)
	}
	if !c.console {
		c.disguiseMember(member)
	}
	return member
}

// echo copies into holder, under the keys of sources, properties of the object that it refers to, as those are now.
func (c *call) echo(holder Object, idKey string, k *kind, sources map[string]string) {
	id := holder.text(idKey)
	referred := c.tenant.all(k).byID[id]
	for name, source := range sources {
		// A seeded object may refer to one that is not there, and then keeps the echoes that came with it.
		if referred != nil || id == "" || !holder.has(name) {
			holder[name] = referred[source]
		}
	}
}

// addEchoes copies into a member the names and keys of what they refer to.
func (c *call) addEchoes(member Object) {
	named := func(k *kind) map[string]string {
		return map[string]string{k.nameKey: k.nameKey, k.externalKey: k.externalKey}
	}

	member["employmentTypeId"] = member[userTypes.idKey]
	c.echo(member, userTypes.idKey, userTypes, named(userTypes))
	c.echo(member, userTypes.idKey, userTypes, map[string]string{
		"userTypeCode": "userTypeCode", "employmentTypeName": userTypes.nameKey, "employmentTypeExternalKey": userTypes.externalKey,
	})
	for _, organization := range member.entries("organizations") {
		c.echo(organization, levels.idKey, levels, named(levels))
		c.echo(organization, levels.idKey, levels, map[string]string{"executive": "executive"})
		organization["executive"] = organization.flag("executive")
		if !organization.has("organizationName") {
			organization["organizationName"] = companyNames[organization.integer("domainId")]
		}
	}
	for _, post := range postsOf(member) {
		c.echo(post, teams.idKey, teams, named(teams))
		c.echo(post, teams.idKey, teams, map[string]string{"orgUnitEmail": "email"})
		c.echo(post, positions.idKey, positions, named(positions))
	}
	for _, relation := range member.entries("relations") {
		c.echo(relation, "relationUserId", members, map[string]string{"externalKey": members.externalKey})
	}
}

func (c *call) disguiseMember(member Object) {
	if account := member.child("messenger"); account.text("protocol") == "X" && !c.WithdrewTwitter {
		account["protocol"] = "TWITTER"
	}
	if activation, set := member.instant("activationDate"); set && c.ForgetsPastActivation && !activation.After(c.now()) {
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
	c.disguise(member)
	for _, path := range c.tenant.options.HiddenProperties {
		hide(member, path)
	}
}

// disguised is disguise for an object that is about to be returned.
func (c *call) disguised(o Object) Object {
	c.disguise(o)
	return o
}

// disguise applies the switches that change how any object looks, at every depth.
func (c *call) disguise(o Object) {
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
			c.disguise(nested)
		}
	}
}

func toUTC(o Object, key string) {
	if t, set := o.instant(key); set {
		o[key] = t.UTC().Format(time.RFC3339)
	}
}

func hide(o Object, path string) {
	key, rest, deeper := strings.Cut(path, ".")
	if !deeper {
		delete(o, key)
	}
	for _, nested := range o.nested(key) {
		hide(nested, rest)
	}
}
