package chart

import (
	"cmp"
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-lineworks/internal/reconcile"
)

// readMembers reads each lineworks_user on both sides: before and after the plan. onDestroy applies to those that set no on_destroy.
func (p *planReader) readMembers(onDestroy string) {
	users := managedResources(p.resources, userResourceType)
	for _, r := range users {
		for _, s := range sides {
			if r.values[s].exists() {
				p.bySide[s].members[r.key(s)] = p.readMember(s, r)
			}
		}
	}
	// Handle removals in a second pass: a destroy removes the member even if another resource address imports them in the same plan.
	for _, r := range users {
		prior := p.bySide[before].members[r.key(before)]
		switch mode := cmp.Or(r.values[before].get("on_destroy").stringOrEmpty(), onDestroy); {
		case prior == nil:
		case r.onlyLeavesState, r.destroyed && mode == "abandon":
			prior.removalKind = kindAbandoned
		case r.destroyed:
			prior.removalKind = cmp.Or(removalKindByOnDestroy[mode], kindLeaves)
			delete(p.bySide[after].members, prior.key)
		}
	}
}

var removalKindByOnDestroy = map[string]reconcile.Kind{"suspend": reconcile.Suspended, "delete": kindLeavesDeleted, "force_delete": kindLeavesForceDeleted}

// userOnDestroySetting returns the provider's user_on_destroy, or "" unless every provider block sets it to the same literal.
func userOnDestroySetting(config *tfjson.Config) string {
	if config == nil {
		return ""
	}
	var modes []string
	for _, provider := range config.ProviderConfigs {
		if provider == nil || provider.Name != "lineworks" {
			continue
		}
		mode := ""
		if e := provider.Expressions["user_on_destroy"]; e != nil && e.ExpressionData != nil {
			mode, _ = e.ConstantValue.(string)
		}
		modes = append(modes, mode)
	}
	if modes = slices.Compact(modes); len(modes) == 1 {
		return modes[0]
	}
	return ""
}

func (p *planReader) readMember(s side, r *resource) *member {
	v, name := r.values[s], r.values[s].get("name")
	m := &member{
		key: r.key(s), email: v.get("email").displayText(p.lang), suspended: v.get("suspended").equalsBool(true), removalKind: kindLeaves,
		name: cmp.Or(p.fullName(name.get("last_name"), name.get("first_name")), v.get("email").displayText(p.lang)),
	}
	if v.get("suspended").isUnknown() {
		m.suspended = r.values[before].get("suspended").equalsBool(true)
	}
	// The phonetic name would reveal a sensitive name.
	if !strings.Contains(m.name, p.lang.translate(textSensitive)) {
		m.phoneticName = fullName(name.get("phonetic_last_name").stringOrEmpty(), name.get("phonetic_first_name").stringOrEmpty())
	}
	// primaryLevel is the job level in the primary organization. It is needed for a member who is in no team.
	var primaryLevel label
	var unknownTeamIndexes []int
	for i, o := range v.get("organizations").items() {
		domain := o.get("domain_id").number()
		level := p.resolveLabel(s, r, levelType, o.get("level_id"), domain)
		if i == 0 || o.get("primary").equalsBool(true) {
			primaryLevel = level
		}
		for _, orgUnit := range o.get("org_units").items() {
			teamKey := cmp.Or(p.resolveTeamKey(s, orgUnit.get("org_unit_id")), noTeamKey)
			if teamKey == unknownTeamKey && !orgUnit.isUnknown() {
				unknownTeamIndexes = append(unknownTeamIndexes, len(m.memberships))
			}
			m.memberships = append(m.memberships, membership{
				teamKey: teamKey, level: level, position: p.resolveLabel(s, r, positionType, orgUnit.get("position_id"), domain),
				isManager: orgUnit.get("is_manager").equalsBool(true), hidden: orgUnit.get("visible").equalsBool(false),
				isAdditional: orgUnit.get("primary").equalsBool(false) || o.get("primary").equalsBool(false),
				flagsAreUnknown: slices.ContainsFunc([]planValue{orgUnit.get("is_manager"), orgUnit.get("visible"), orgUnit.get("primary"), o.get("primary")},
					planValue.isUnknownOrSensitive),
			})
		}
	}
	if len(m.memberships) == 0 {
		m.memberships = []membership{{teamKey: noTeamKey, level: primaryLevel}}
	}
	p.inferUnknownTeams(r, m.memberships, unknownTeamIndexes)
	return m
}

// fullName gives one placeholder for a name of which neither part can be shown.
func (p *planReader) fullName(last, first planValue) string {
	if last.isUnknownOrSensitive() && last.displayText(p.lang) == first.displayText(p.lang) {
		return last.displayText(p.lang)
	}
	return fullName(last.displayText(p.lang), first.displayText(p.lang))
}

// inferUnknownTeams fills in the teams of the memberships at the indexes in unknown, by tracing the references in the configuration.
// A member cannot be in a team twice, so if it refers to exactly that many new teams, the member is in each of them.
func (p *planReader) inferUnknownTeams(r *resource, memberships []membership, unknown []int) {
	if len(unknown) == 0 {
		return
	}
	teams, noOtherSource := p.idTracer.possibleNewObjects(r, "organizations", teamType)
	if !noOtherSource || len(teams) != len(unknown) {
		return
	}
	// The plan does not show which membership is in which team, so keep only the details that all of them share.
	shared := memberships[unknown[0]]
	for _, i := range unknown {
		other := memberships[i]
		if other.position != shared.position || other.isManager != shared.isManager {
			shared.position, shared.isManager = label{unknownTeamKey, p.lang.translate(textUnknown)}, shared.isManager && other.isManager
		}
		if other.level != shared.level {
			shared.level = label{unknownTeamKey, p.lang.translate(textUnknown)}
		}
		shared.isAdditional, shared.hidden = shared.isAdditional && other.isAdditional, shared.hidden && other.hidden
	}
	for n, i := range unknown {
		memberships[i] = shared
		memberships[i].teamKey = teams[n]
	}
}

// resolveLabel returns the position or job level that a reference names. An unknown or sensitive one gets the same placeholder key as such a team.
func (p *planReader) resolveLabel(s side, r *resource, typeName string, reference planValue, domain int) label {
	c := p.catalogs[typeName]
	switch {
	case reference.isSensitive():
		return label{sensitiveTeamKey, p.lang.translate(textSensitive)}
	case reference.isUnknown():
		// If the list of teams is unknown as a whole, the member may have no position or level at all, so do not guess.
		if found, noOtherSource := p.idTracer.possibleNewObjects(r, "organizations", typeName); noOtherSource && len(found) == 1 && !hasUnknownTeamList(r.values[s]) {
			return label{found[0], c.name(s, found[0])}
		}
		return label{unknownTeamKey, p.lang.translate(textUnknown)}
	case reference.stringOrEmpty() == "":
		return label{}
	}
	key := c.resolve(s, reference.stringOrEmpty(), domain)
	if name := c.name(s, key); name != "" {
		return label{key, name}
	}
	if externalKey, isKey := strings.CutPrefix(key, string(externalKeyPrefix)); isKey {
		return label{key, externalKey}
	}
	return label{key, p.lang.translate(textUnnamedLabel, p.lang.fieldLabel(strings.TrimPrefix(typeName, "lineworks_")))}
}

func hasUnknownTeamList(user planValue) bool {
	return slices.ContainsFunc(user.get("organizations").items(), func(o planValue) bool {
		return slices.ContainsFunc(o.get("org_units").items(), planValue.isUnknown)
	})
}
