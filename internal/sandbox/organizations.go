package sandbox

import "slices"

// organizationSchema describes an entry of organizations: a member's address, job level and teams in one domain.
var organizationSchema = schema{
	"domainId":        required(int32Number),
	"primary":         optionalWithDefault(boolean, false),
	"email":           optionalWithDefault(memberAddress, nil),
	"userExternalKey": nullable(externalKeyText),
	"levelId":         nullable(anyText),
	"orgUnits":        optionalWithDefault(arrayWithPrimaryUpTo(30, membershipSchema), jsonArray{}),
}

// membershipSchema describes an entry of orgUnits: a member's membership of one team.
var membershipSchema = schema{
	"orgUnitId":      required(anyText),
	"primary":        optionalWithDefault(boolean, false),
	"positionId":     nullable(anyText),
	"isManager":      optionalWithDefault(boolean, false),
	"visible":        optionalWithDefault(boolean, true),
	"useTeamFeature": optionalWithDefault(boolean, true),
}

func organizationsRule(in ruleInput) (jsonValue, error) {
	entries, err := arrayWithPrimaryUpTo(unlimited, organizationSchema)(in)
	if err == nil && len(asOrZero[jsonArray](entries)) == 0 && in.behaviour.RefusesEmptyOrganizations {
		return nil, invalidError(in.path, "cannot be empty")
	}
	return entries, err
}

// arrayWithPrimaryUpTo is the rule for an array in which one entry is primary: the first, unless another says so.
func arrayWithPrimaryUpTo(limit int, s schema) rule {
	flagRequired := s.with(schema{"primary": required(boolean)})
	return func(in ruleInput) (jsonValue, error) {
		entry := objectOf(s)
		if in.behaviour.RequiresPrimaryFlag {
			entry = objectOf(flagRequired)
		}
		items, err := arrayUpTo(limit, entry)(in)
		if err != nil {
			return nil, err
		}
		entries := itemsOfType[Object](items)
		primaries := slices.DeleteFunc(slices.Clone(entries), func(e Object) bool { return !e.flag("primary") })
		if len(primaries) > 1 {
			return nil, invalidError(in.path, "has more than one primary entry")
		}
		if len(primaries) == 0 && len(entries) > 0 {
			entries[0]["primary"] = true
		}
		return items, nil
	}
}

func primaryOf(entries []Object) Object {
	for _, entry := range entries {
		if entry.flag("primary") {
			return entry
		}
	}
	return nil
}

// defaultOrganizations returns the organizations of a member who was given none: one entry for their own domain, with no level or team.
func defaultOrganizations(member Object) jsonArray {
	entry := organizationSchema.defaults()
	entry["domainId"], entry["primary"], entry["email"] = member["domainId"], true, member["email"]
	return jsonArray{entry}
}

// resolveOrganizations validates a member's organizations, turns their references into IDs, and keeps their addresses in step with the login.
func (c *call) resolveOrganizations(current, toStore, sent Object) error {
	entries := toStore.entries("organizations")
	if len(entries) == 0 {
		toStore["organizations"] = defaultOrganizations(toStore)
		return nil
	}
	if !sent.has("organizations") {
		for _, entry := range entries {
			if entry.text("email") == current.text("email") {
				entry["email"] = toStore["email"]
			}
		}
		return nil
	}

	for i, entry := range entries {
		if err := c.resolveOrganization(indexedPath("organizations", i), entry); err != nil {
			return err
		}
		// Ignore an external key inside an entry. Only the member's top-level one is stored.
		entry["userExternalKey"] = nil
		if entry["email"] == nil {
			entry["email"] = toStore["email"]
		}
	}
	if primaryOf(entries).integer("domainId") != toStore.integer("domainId") {
		return invalidError("organizations", "must have the user's own domain as the primary one")
	}
	return checkDistinct("organizations", "domainId", entries)
}

func (c *call) resolveOrganization(path string, entry Object) error {
	domain := entry.integer("domainId")
	if err := checkDomain(joinPath(path, "domainId"), domain); err != nil {
		return err
	}
	if err := c.resolveToID(levels, domain, entry, path); err != nil {
		return err
	}
	path, memberships := joinPath(path, "orgUnits"), entry.entries("orgUnits")
	for i, membership := range memberships {
		for _, rt := range []*resourceType{teams, positions} {
			if err := c.resolveToID(rt, domain, membership, indexedPath(path, i)); err != nil {
				return err
			}
		}
	}
	return checkDistinct(path, teams.idProperty, memberships)
}

func membershipsOf(member Object) []Object {
	var memberships []Object
	for _, organization := range member.entries("organizations") {
		memberships = append(memberships, organization.entries("orgUnits")...)
	}
	return memberships
}

// dropMemberships removes a member from some teams. If the primary team is removed, the first that is left becomes primary.
func dropMemberships(member Object, drop func(Object) bool) {
	for _, organization := range member.entries("organizations") {
		primary := primaryOf(organization.entries("orgUnits"))
		organization.dropEntries("orgUnits", drop)
		if left := organization.entries("orgUnits"); len(left) > 0 && drop(primary) {
			left[0]["primary"] = true
		}
	}
}

// demoteOtherManagers makes the member the only manager of each team that they manage, since a team can have just one.
func (t *tenant) demoteOtherManagers(member Object) {
	for _, membership := range membershipsOf(member) {
		if membership.flag("isManager") {
			t.demoteManagers(membership.text(teams.idProperty), member)
		}
	}
}

func (t *tenant) demoteManagers(teamID string, except Object) {
	for _, manager := range t.collectionOf(members).indexedUnder(managerIndexTerm(teamID)) {
		if manager.text(members.idProperty) == except.text(members.idProperty) {
			continue
		}
		for _, membership := range membershipsOf(manager) {
			if membership.text(teams.idProperty) == teamID {
				membership["isManager"] = false
			}
		}
		t.save(members, manager)
	}
}
