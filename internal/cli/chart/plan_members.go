package chart

import (
	"cmp"
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-lineworks/internal/reconcile"
)

// readMembers reads each lineworks_user, before and after the plan. onDestroy applies to those that set no on_destroy.
func (p *reader) readMembers(onDestroy string) {
	users := managed(p.all, userType)
	for _, r := range users {
		for _, s := range sides {
			if r.values[s].exists() {
				p.directories[s].members[r.key(s)] = p.member(s, r)
			}
		}
	}
	// Handle removals in a second pass: a destroy removes the member even if another resource address imports them in the same plan.
	for _, r := range users {
		was := p.directories[before].members[r.key(before)]
		switch mode := cmp.Or(r.values[before].get("on_destroy").plain(), onDestroy); {
		case was == nil:
		// forgotten: the resource only leaves state, as with a removed block.
		case r.forgotten, r.destroyed && mode == "abandon":
			was.removal = kindAbandoned
		case r.destroyed:
			was.removal = cmp.Or(removals[mode], kindLeaves)
			delete(p.directories[after].members, was.key)
		}
	}
}

var removals = map[string]reconcile.Kind{"suspend": reconcile.Suspended, "delete": kindLeavesDelete, "force_delete": kindLeavesErase}

// providersOnDestroy returns the provider's user_on_destroy, or "" unless every provider block sets it to the same literal.
func providersOnDestroy(config *tfjson.Config) string {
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

func (p *reader) member(s side, r *resource) *member {
	v, name := r.values[s], r.values[s].get("name")
	m := &member{
		key: r.key(s), email: v.get("email").text(p.lang), suspended: v.get("suspended").is(true), removal: kindLeaves,
		name: cmp.Or(p.fullName(name.get("last_name"), name.get("first_name")), v.get("email").text(p.lang)),
	}
	if v.get("suspended").isUnknown() {
		m.suspended = r.values[before].get("suspended").is(true)
	}
	// The phonetic name would reveal a sensitive name.
	if !strings.Contains(m.name, p.lang.say(textSensitive)) {
		m.phoneticName = fullName(name.get("phonetic_last_name").plain(), name.get("phonetic_first_name").plain())
	}
	// ownLevel is the primary organization's job level, for a member in no team. traceable has the indexes of the memberships
	// whose team is unknown until apply.
	var ownLevel label
	var traceable []int
	for i, o := range v.get("organizations").items() {
		domain := o.get("domain_id").number()
		level := p.label(s, r, levelType, o.get("level_id"), domain)
		if i == 0 || o.get("primary").is(true) {
			ownLevel = level
		}
		for _, in := range o.get("org_units").items() {
			place := cmp.Or(p.place(s, in.get("org_unit_id")), noTeam)
			if place == unknownPlace && !in.isUnknown() {
				traceable = append(traceable, len(m.memberships))
			}
			m.memberships = append(m.memberships, membership{
				team: place, level: level, position: p.label(s, r, positionType, in.get("position_id"), domain),
				manager: in.get("is_manager").is(true), hidden: in.get("visible").is(false),
				concurrent:             in.get("primary").is(false) || o.get("primary").is(false),
				flagsUnknownUntilApply: slices.ContainsFunc([]value{in.get("is_manager"), in.get("visible"), in.get("primary"), o.get("primary")}, value.isUnknownOrSensitive),
			})
		}
	}
	if len(m.memberships) == 0 {
		m.memberships = []membership{{team: noTeam, level: ownLevel}}
	}
	p.traceMemberships(r, m.memberships, traceable)
	return m
}

// fullName gives one placeholder for a name of which neither part can be shown.
func (p *reader) fullName(last, first value) string {
	if last.isUnknownOrSensitive() && last.text(p.lang) == first.text(p.lang) {
		return last.text(p.lang)
	}
	return fullName(last.text(p.lang), first.text(p.lang))
}

// traceMemberships fills in the teams of the memberships at the indexes in unknown. A member cannot be in a team twice, so
// if the configuration refers to exactly that many new teams, the member is in each of them.
func (p *reader) traceMemberships(r *resource, memberships []membership, unknown []int) {
	if len(unknown) == 0 {
		return
	}
	// teams are the new teams that organizations refers to. complete means that its unknown IDs can have no other source.
	teams, complete := p.origins.of(r, "organizations", teamType)
	if !complete || len(teams) != len(unknown) {
		return
	}
	// The plan does not show which membership is in which team, so keep only the details that all of them share.
	shared := memberships[unknown[0]]
	for _, i := range unknown {
		other := memberships[i]
		if other.position != shared.position || other.manager != shared.manager {
			shared.position, shared.manager = label{unknownPlace, p.lang.say(textUnknown)}, shared.manager && other.manager
		}
		if other.level != shared.level {
			shared.level = label{unknownPlace, p.lang.say(textUnknown)}
		}
		shared.concurrent, shared.hidden = shared.concurrent && other.concurrent, shared.hidden && other.hidden
	}
	for n, i := range unknown {
		memberships[i] = shared
		memberships[i].team = teams[n]
	}
}

// label returns the position or job level that a reference names. An unknown or sensitive one gets a placeholder key and name.
func (p *reader) label(s side, r *resource, typeName string, reference value, domain int) label {
	c := p.catalogs[typeName]
	switch {
	case reference.isSensitive():
		return label{sensitivePlace, p.lang.say(textSensitive)}
	case reference.isUnknown():
		// If the list of teams is unknown as a whole, the member may have no position or level at all, so do not guess.
		if found, complete := p.origins.of(r, "organizations", typeName); complete && len(found) == 1 && !hasUnknownList(r.values[s]) {
			return label{found[0], c.name(s, found[0])}
		}
		return label{unknownPlace, p.lang.say(textUnknown)}
	case reference.plain() == "":
		return label{}
	}
	key := c.resolve(s, reference.plain(), domain)
	if name := c.name(s, key); name != "" {
		return label{key, name}
	}
	if externalKey, isKey := strings.CutPrefix(key, string(keyPrefix)); isKey {
		return label{key, externalKey}
	}
	return label{key, p.lang.say(textUnnamedLabel, p.lang.field(strings.TrimPrefix(typeName, "lineworks_")))}
}

func hasUnknownList(user value) bool {
	return slices.ContainsFunc(user.get("organizations").items(), func(o value) bool {
		return slices.ContainsFunc(o.get("org_units").items(), value.isUnknown)
	})
}
