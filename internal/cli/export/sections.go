package export

import (
	"context"
	"slices"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/customproperty"
	"terraform-provider-lineworks/internal/resources/group"
	"terraform-provider-lineworks/internal/resources/label"
	"terraform-provider-lineworks/internal/resources/orgunit"
	"terraform-provider-lineworks/internal/resources/restriction"
	"terraform-provider-lineworks/internal/resources/user"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// maxRestrictionReads is the most teams and user types whose restrictions are exported by default. Each takes a request.
// A restriction limits how much of the org chart their members see.
const maxRestrictionReads = 30

// buildHCL writes a resource block for each object. A section is the file for one type of resource.
func (j *job) buildHCL(ctx context.Context) error {
	// all has the declared resources that others can refer to, and the references between them.
	all := targets{}
	members := &section{file: "members.tf", noun: "member", create: user.NewResource, targetType: attribute.ToUser, objects: j.memberObjects()}
	// Members come before teams, so that a cycle through a team's mail list is broken there.
	sections := slices.Concat([]*section{members, j.teamSection()}, j.labelSections(), []*section{j.propertySection(), j.groupSection()})
	if owners := len(j.teams) + len(j.userTypes); j.Include.Restrictions || owners <= maxRestrictionReads {
		sections = append(sections, j.restrictionSection())
	} else {
		j.notef("Left out, and unmanaged: org-chart restrictions, which take a request for each of %d teams and user types. To export them, add --include restrictions.", owners)
	}
	for _, s := range sections {
		if err := j.declare(ctx, s, all); err != nil {
			return err
		}
	}
	// Record each team's dependency on its parent first, so that a cycle is never broken at parent_id.
	for _, team := range j.teams {
		if self := all[targetKey{attribute.ToOrgUnit, team.ID}]; self != nil {
			all.refer(self, targetKey{attribute.ToOrgUnit, team.ParentID.Value})
		}
	}
	relations := j.detachRelations(members, all)
	if err := j.declare(ctx, relations, all); err != nil {
		return err
	}
	for _, s := range append(sections, relations) {
		j.render(s, all)
	}
	return nil
}

func (j *job) memberObjects() []object {
	// The provider refuses to plan two managers for one team, so their flags stay unmanaged.
	coManagers := j.coManagers()
	var objects []object
	var shared []string
	for _, u := range j.users {
		o := object{id: u.ID, name: u.Email.Value, candidates: []jsonfield.Text{localPart(u.Email.Value)}, unmanaged: j.Include.excludedAttributes()}
		if coManagers[u.ID] {
			o.unmanaged, shared = append(o.unmanaged, "organizations.org_units.is_manager"), append(shared, string(u.Email.Value))
		}
		objects = append(objects, o)
	}
	if len(shared) > 0 {
		j.notef("is_manager is unmanaged for members who lead a team together: %s.", abbreviate(shared))
	}
	return objects
}

// detachRelations moves a member's relations (such as their manager) into a lineworks_user_relations resource where they would form a dependency cycle.
func (j *job) detachRelations(members *section, all targets) *section {
	relations := map[jsonfield.Text][]lineworks.Relation{}
	for _, u := range j.users {
		relations[u.ID] = u.Relations.Value
	}
	detached := &section{file: "relations.tf", noun: "member", create: user.Relations.NewResource}
	for _, d := range members.declared {
		own := relations[d.object.id]
		if slices.ContainsFunc(own, func(r lineworks.Relation) bool {
			return all.closesCycle(d.target, targetKey{attribute.ToUser, r.UserID})
		}) {
			d.config = unmanage(d.config, "relations")
			detached.objects = append(detached.objects, object{id: d.object.id, name: d.object.name, candidates: []jsonfield.Text{jsonfield.Text(d.label)}})
			continue
		}
		for _, r := range own {
			all.refer(d.target, targetKey{attribute.ToUser, r.UserID})
		}
	}
	return detached
}

// objectsOf takes from more what else a resource could be named after: the object's translated names, and its address or code.
func objectsOf[T lineworks.Object](all []T, more func(T) ([]lineworks.I18nName, jsonfield.Text)) []object {
	var objects []object
	for _, o := range all {
		translations, address := more(o)
		objects = append(objects, object{id: o.Identity().ID, name: o.Identity().Name, candidates: nameCandidates(o.Identity(), translations, address)})
	}
	return objects
}

func labelObjects[S lineworks.LabelType](all []lineworks.Label[S]) []object {
	return objectsOf(all, func(l lineworks.Label[S]) ([]lineworks.I18nName, jsonfield.Text) {
		return l.I18nNames.Value, l.Code.Value
	})
}

func (d *directory) labelSections() []*section {
	return []*section{
		{file: "user_types.tf", noun: "user_type", create: label.UserTypes.NewResource, targetType: attribute.ToUserType, createBeforeDestroy: true, objects: labelObjects(d.userTypes)},
		{file: "levels.tf", noun: "level", create: label.Levels.NewResource, targetType: attribute.ToLevel, createBeforeDestroy: true, objects: labelObjects(d.levels)},
		{file: "positions.tf", noun: "position", create: label.Positions.NewResource, targetType: attribute.ToPosition, createBeforeDestroy: true, objects: labelObjects(d.positions)},
	}
}

func (d *directory) teamSection() *section {
	return &section{
		file: "teams.tf", noun: "team", create: orgunit.Teams.NewResource, targetType: attribute.ToOrgUnit, createBeforeDestroy: true,
		objects: objectsOf(d.teams, func(t lineworks.OrgUnit) ([]lineworks.I18nName, jsonfield.Text) {
			return t.I18nNames.Value, t.Email.Value
		}),
	}
}

func (d *directory) propertySection() *section {
	return &section{
		file: "custom_properties.tf", noun: "property", create: customproperty.Definitions.NewResource,
		objects: objectsOf(d.properties, func(lineworks.CustomProperty) ([]lineworks.I18nName, jsonfield.Text) { return nil, "" }),
	}
}

func (d *directory) groupSection() *section {
	s := &section{
		file: "groups.tf", noun: "group", comment: dynamicGroupsComment, create: group.Groups.NewResource, targetType: attribute.ToGroup,
		objects: objectsOf(d.groups, func(g lineworks.Group) ([]lineworks.I18nName, jsonfield.Text) { return nil, g.Email.Value }),
	}
	for i, o := range s.objects {
		if d.dynamicGroups[o.id] {
			s.objects[i].unmanaged = []string{"members"}
		}
	}
	return s
}

// restrictionSection lists every team and user type, since only a read of each shows whether it has a restriction.
func (d *directory) restrictionSection() *section {
	s := &section{file: "restrictions.tf", noun: "restriction", create: restriction.Restrictions.NewResource}
	add := func(prefix jsonfield.Text, owners []object) {
		for _, owner := range owners {
			owner.id = prefix + owner.id
			s.objects = append(s.objects, owner)
		}
	}
	add("org_unit/", d.teamSection().objects)
	add("user_type/", labelObjects(d.userTypes))
	return s
}
