package sandbox

const (
	orgChartRestrictionPath = "/{id}/orgunit-access-restrict"
	restrictionNoun         = "orgunit access restriction"

	restrictTypeProperty   = "accessRestrictType"
	specifiedTeamsProperty = "specifiedOrgUnits"
	ownAndSpecifiedTeams   = "ONLY_MY_AND_SPECIFIED_ORGUNIT"
)

// restrictionSchema describes which teams may be seen in the org chart. A restriction's owner is a member, or a team or user type whose members it binds.
var restrictionSchema = schema{
	restrictTypeProperty: required(oneOf("ONLY_ME", "ONLY_MY_ORGUNIT", ownAndSpecifiedTeams)),
	specifiedTeamsProperty: optionalWithDefault(arrayUpTo(200, objectOf(schema{
		"orgUnitId":          required(anyText),
		"includeSubOrgUnits": optionalWithDefault(boolean, false),
	})), jsonArray{}),
}

func (c *call) restrictionOf(owner Object) Object {
	return c.tenant.restrictions[owner.text(c.route.resourceType.idProperty)]
}

// renderRestriction returns a restriction as a reply has it, with the external key of each team.
func (c *call) renderRestriction(stored Object) Object {
	restriction := stored.clone()
	for _, entry := range restriction.entries(specifiedTeamsProperty) {
		c.copyReferenced(entry, teams.idProperty, teams, map[string]string{teams.externalKeyProperty: teams.externalKeyProperty})
	}
	return c.applyBehaviourToReply(restriction)
}

func getRestriction(c *call, owner Object) (reply, error) {
	switch restriction := c.restrictionOf(owner); {
	case restriction != nil:
		return okReply(c.renderRestriction(restriction)), nil
	case c.behaviour.UnsetRestrictionAnswers404, c.route.resourceType == members: // The vendor documents the 404 for a member.
		return reply{}, c.notFoundError(restrictionNoun)
	default:
		return okReply(restrictionSchema.defaults()), nil
	}
}

func createRestriction(c *call, owner Object) (reply, error) {
	// Without RefusesRestrictionUpsert, create and replace both work whether or not there is a restriction.
	if c.behaviour.RefusesRestrictionUpsert && c.restrictionOf(owner) != nil {
		return reply{}, alreadyExists("the " + restrictionNoun + " already exists")
	}
	return c.setRestriction(owner, c.createdReply)
}

func replaceRestriction(c *call, owner Object) (reply, error) {
	if c.behaviour.RefusesRestrictionUpsert && c.restrictionOf(owner) == nil {
		return reply{}, c.notFoundError(restrictionNoun)
	}
	return c.setRestriction(owner, okReply)
}

func (c *call) setRestriction(owner Object, answer func(Object) reply) (reply, error) {
	restriction, _, err := c.validateAndMergeBody(restrictionSchema, nothingStored)
	if err != nil {
		return reply{}, err
	}
	if restriction.text(restrictTypeProperty) != ownAndSpecifiedTeams {
		restriction[specifiedTeamsProperty] = jsonArray{}
	}
	entries := restriction.entries(specifiedTeamsProperty)
	for i, entry := range entries {
		if err := c.resolveToID(teams, anyDomain, entry, indexedPath(specifiedTeamsProperty, i)); err != nil {
			return reply{}, err
		}
	}
	if err := checkDistinct(specifiedTeamsProperty, teams.idProperty, entries); err != nil {
		return reply{}, err
	}
	c.tenant.restrictions[owner.text(c.route.resourceType.idProperty)] = restriction
	return answer(c.renderRestriction(restriction)), nil
}

func deleteRestriction(c *call, owner Object) (reply, error) {
	if c.restrictionOf(owner) == nil {
		return reply{}, c.notFoundError(restrictionNoun)
	}
	delete(c.tenant.restrictions, owner.text(c.route.resourceType.idProperty))
	return noContent(), nil
}
