package sandbox

import "slices"

// organizationSchema describes an entry of organizations: a member's address, job level and teams in one domain.
// The second argument of optional is the default, and the first of withPrimary the most entries allowed.
var organizationSchema = schema{
	"domainId":        required(int32Number),
	"primary":         optional(boolean, false),
	"email":           optional(address, nil),
	"userExternalKey": nullable(externalKeyText),
	"levelId":         nullable(anyText),
	"orgUnits":        optional(withPrimary(30, membershipSchema), list{}),
}

// membershipSchema describes an entry of orgUnits: a member's membership of one team.
var membershipSchema = schema{
	"orgUnitId":      required(anyText),
	"primary":        optional(boolean, false),
	"positionId":     nullable(anyText),
	"isManager":      optional(boolean, false),
	"visible":        optional(boolean, true),
	"useTeamFeature": optional(boolean, true),
}

func organizations(in input) (value, error) {
	entries, err := withPrimary(unlimited, organizationSchema)(in)
	if err == nil && len(as[list](entries)) == 0 && in.RefusesEmptyOrganizations {
		return nil, invalid(in.path, "cannot be empty")
	}
	return entries, err
}

// withPrimary is the rule for an array in which one entry is primary: the first, unless another says so.
func withPrimary(limit int, s schema) rule {
	flagRequired := s.with(schema{"primary": required(boolean)})
	return func(in input) (value, error) {
		entry := object(s)
		if in.RequiresPrimaryFlag {
			entry = object(flagRequired)
		}
		items, err := array(limit, entry)(in)
		if err != nil {
			return nil, err
		}
		entries := itemsOf[Object](items)
		primaries := slices.DeleteFunc(slices.Clone(entries), func(e Object) bool { return !e.flag("primary") })
		if len(primaries) > 1 {
			return nil, invalid(in.path, "has more than one primary entry")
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
func defaultOrganizations(member Object) list {
	entry := organizationSchema.defaults()
	entry["domainId"], entry["primary"], entry["email"] = member["domainId"], true, member["email"]
	return list{entry}
}

// resolveOrganizations validates next's organizations, turns their references into IDs, and keeps their addresses in step with
// the login. current is the stored member (nil in a create), next the member after the write, and sent the request body.
func (c *call) resolveOrganizations(current, next, sent Object) error {
	entries := next.entries("organizations")
	if len(entries) == 0 {
		next["organizations"] = defaultOrganizations(next)
		return nil
	}
	if !sent.has("organizations") {
		for _, entry := range entries {
			if entry.text("email") == current.text("email") {
				entry["email"] = next["email"]
			}
		}
		return nil
	}

	for i, entry := range entries {
		if err := c.resolveOrganization(indexed("organizations", i), entry); err != nil {
			return err
		}
		// Ignore an external key inside an entry. Only the member's top-level one is stored.
		entry["userExternalKey"] = nil
		if entry["email"] == nil {
			entry["email"] = next["email"]
		}
	}
	if primaryOf(entries).integer("domainId") != next.integer("domainId") {
		return invalid("organizations", "must have the user's own domain as the primary one")
	}
	return checkDistinct("organizations", "domainId", entries)
}

func (c *call) resolveOrganization(path string, entry Object) error {
	domain := entry.integer("domainId")
	if err := checkDomain(join(path, "domainId"), domain); err != nil {
		return err
	}
	if err := c.resolve(levels, domain, entry, path); err != nil {
		return err
	}
	path, memberships := join(path, "orgUnits"), entry.entries("orgUnits")
	for i, membership := range memberships {
		for _, rt := range []*resourceType{teams, positions} {
			if err := c.resolve(rt, domain, membership, indexed(path, i)); err != nil {
				return err
			}
		}
	}
	return checkDistinct(path, teams.idKey, memberships)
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
			t.demoteManagers(membership.text(teams.idKey), member)
		}
	}
}

func (t *tenant) demoteManagers(teamID string, except Object) {
	for _, other := range t.all(members).candidates(managerTerm(teamID)) {
		if other.text(members.idKey) == except.text(members.idKey) {
			continue
		}
		for _, membership := range membershipsOf(other) {
			if membership.text(teams.idKey) == teamID {
				membership["isManager"] = false
			}
		}
		t.save(members, other)
	}
}
