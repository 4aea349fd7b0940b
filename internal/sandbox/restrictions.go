package sandbox

const (
	restrictionPath = "/{id}/orgunit-access-restrict"
	restrictionNoun = "orgunit access restriction"

	restrictionType = "accessRestrictType"
	specifiedTeams  = "specifiedOrgUnits"
	withSpecified   = "ONLY_MY_AND_SPECIFIED_ORGUNIT"
)

// restrictionSchema describes which teams its owner may see in the org chart. That is one member, or those of a team or user type.
var restrictionSchema = schema{
	restrictionType: required(oneOf("ONLY_ME", "ONLY_MY_ORGUNIT", withSpecified)),
	specifiedTeams: optional(array(200, object(schema{
		"orgUnitId":          required(anyText),
		"includeSubOrgUnits": optional(boolean, false),
	})), list{}),
}

func (c *call) restrictionOf(owner Object) Object {
	return c.tenant.restrictions[owner.text(c.route.resourceType.idKey)]
}

// showRestriction returns a restriction as a reply has it, with the external key of each team.
func (c *call) showRestriction(stored Object) Object {
	restriction := stored.clone()
	for _, entry := range restriction.entries(specifiedTeams) {
		c.copyReferenced(entry, teams.idKey, teams, map[string]string{teams.externalKey: teams.externalKey})
	}
	return c.applyDisplaySwitches(restriction)
}

func getRestriction(c *call, owner Object) (reply, error) {
	switch restriction := c.restrictionOf(owner); {
	case restriction != nil:
		return success(c.showRestriction(restriction)), nil
	case c.UnsetRestrictionAnswers404, c.route.resourceType == members: // The vendor documents the 404 for a member.
		return reply{}, c.absent(restrictionNoun)
	default:
		return success(restrictionSchema.defaults()), nil
	}
}

func createRestriction(c *call, owner Object) (reply, error) {
	// Without this Behaviour switch, create and replace both work whether or not there is a restriction.
	if c.RefusesRestrictionUpsert && c.restrictionOf(owner) != nil {
		return reply{}, alreadyExists("the " + restrictionNoun + " already exists")
	}
	return c.setRestriction(owner, c.created)
}

func replaceRestriction(c *call, owner Object) (reply, error) {
	if c.RefusesRestrictionUpsert && c.restrictionOf(owner) == nil {
		return reply{}, c.absent(restrictionNoun)
	}
	return c.setRestriction(owner, success)
}

func (c *call) setRestriction(owner Object, answer func(Object) reply) (reply, error) {
	restriction, _, err := c.write(restrictionSchema, nil)
	if err != nil {
		return reply{}, err
	}
	if restriction.text(restrictionType) != withSpecified {
		restriction[specifiedTeams] = list{}
	}
	entries := restriction.entries(specifiedTeams)
	for i, entry := range entries {
		if err := c.resolve(teams, anyDomain, entry, indexed(specifiedTeams, i)); err != nil {
			return reply{}, err
		}
	}
	if err := checkDistinct(specifiedTeams, teams.idKey, entries); err != nil {
		return reply{}, err
	}
	c.tenant.restrictions[owner.text(c.route.resourceType.idKey)] = restriction
	return answer(c.showRestriction(restriction)), nil
}

func deleteRestriction(c *call, owner Object) (reply, error) {
	if c.restrictionOf(owner) == nil {
		return reply{}, c.absent(restrictionNoun)
	}
	delete(c.tenant.restrictions, owner.text(c.route.resourceType.idKey))
	return noContent(), nil
}
