package export

import (
	"context"
	"slices"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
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

// buildHCL writes a resource block for each object. targets has the declared resources by targetType and ID, so that others can refer to them.
func (j *exportJob) buildHCL(ctx context.Context) error {
	targets := referenceTargets{}
	members := &resourceFile{fileName: "members.tf", noun: "member", newResource: user.NewResource, targetType: attribute.ToUser, objects: j.memberObjects()}
	// Members come before teams, so that a dependency cycle through the members who may use a team's address is broken at the team, with a literal ID.
	resourceFiles := slices.Concat([]*resourceFile{members, j.teamResourceFile()}, j.labelResourceFiles(),
		[]*resourceFile{j.propertyResourceFile(), j.groupResourceFile()})
	if owners := len(j.teams) + len(j.userTypes); j.Include.Restrictions || owners <= maxRestrictionReads {
		resourceFiles = append(resourceFiles, j.restrictionResourceFile())
	} else {
		j.notef("Left out, and unmanaged: org-chart restrictions, which take a request for each of %d teams and user types. To export them, add --include restrictions.", owners)
	}
	for _, file := range resourceFiles {
		if err := j.declareResources(ctx, file, targets); err != nil {
			return err
		}
	}
	// Record each team's dependency on its parent first, so that a cycle is never broken at parent_id.
	for _, team := range j.teams {
		if self := targets[targetKey{attribute.ToOrgUnit, team.ID}]; self != nil {
			targets.addReference(self, targetKey{attribute.ToOrgUnit, team.ParentID.Value})
		}
	}
	relations := j.detachRelations(members, targets)
	if err := j.declareResources(ctx, relations, targets); err != nil {
		return err
	}
	for _, file := range append(resourceFiles, relations) {
		j.renderResources(file, targets)
	}
	return nil
}

func (j *exportJob) memberObjects() []importedObject {
	// The provider refuses to plan two managers for one team, so their flags go in unmanaged_attributes.
	coManagers := j.coManagers()
	var objects []importedObject
	var coManagerLogins []string
	for _, u := range j.users {
		o := importedObject{id: u.ID, name: u.Email.Value, nameCandidates: []jsonfield.Text{localPart(u.Email.Value)}, unmanaged: j.Include.excludedAttributes()}
		if coManagers[u.ID] {
			o.unmanaged, coManagerLogins = append(o.unmanaged, "organizations.org_units.is_manager"), append(coManagerLogins, string(u.Email.Value))
		}
		objects = append(objects, o)
	}
	if len(coManagerLogins) > 0 {
		j.notef("is_manager is unmanaged for members who lead a team together: %s.", reconcile.FirstFew(coManagerLogins))
	}
	return objects
}

// detachRelations moves a member's relations (such as their manager) into a lineworks_user_relations resource where they would form a dependency cycle.
func (j *exportJob) detachRelations(members *resourceFile, targets referenceTargets) *resourceFile {
	relations := map[jsonfield.Text][]lineworks.Relation{}
	for _, u := range j.users {
		relations[u.ID] = u.Relations.Value
	}
	detached := &resourceFile{fileName: "relations.tf", noun: "member", newResource: user.Relations.NewResource}
	for _, block := range members.resourceBlocks {
		memberRelations := relations[block.id]
		if slices.ContainsFunc(memberRelations, func(r lineworks.Relation) bool {
			return targets.closesCycle(block.referenceTarget, targetKey{attribute.ToUser, r.UserID})
		}) {
			block.config = moveToUnmanagedAttributes(block.config, "relations")
			detached.objects = append(detached.objects, importedObject{id: block.id, name: block.importedObject.name,
				nameCandidates: []jsonfield.Text{jsonfield.Text(block.resourceName)}})
			continue
		}
		for _, r := range memberRelations {
			targets.addReference(block.referenceTarget, targetKey{attribute.ToUser, r.UserID})
		}
	}
	return detached
}

// importedObjectsOf converts API objects. namingHints gives what else a resource could be named after: translated names, and an address or code.
func importedObjectsOf[T lineworks.Object](all []T, namingHints func(T) ([]lineworks.I18nName, jsonfield.Text)) []importedObject {
	var objects []importedObject
	for _, o := range all {
		translations, address := namingHints(o)
		objects = append(objects, importedObject{id: o.Identity().ID, name: o.Identity().Name, nameCandidates: nameCandidates(o.Identity(), translations, address)})
	}
	return objects
}

// labelObjects converts user types, levels or positions, which are together called labels.
func labelObjects[S lineworks.LabelType](all []lineworks.Label[S]) []importedObject {
	return importedObjectsOf(all, func(l lineworks.Label[S]) ([]lineworks.I18nName, jsonfield.Text) {
		return l.I18nNames.Value, l.Code.Value
	})
}

func (d *domainObjects) labelResourceFiles() []*resourceFile {
	return []*resourceFile{
		{fileName: "user_types.tf", noun: "user_type", newResource: label.UserTypes.NewResource, targetType: attribute.ToUserType,
			createBeforeDestroy: true, objects: labelObjects(d.userTypes)},
		{fileName: "levels.tf", noun: "level", newResource: label.Levels.NewResource, targetType: attribute.ToLevel,
			createBeforeDestroy: true, objects: labelObjects(d.levels)},
		{fileName: "positions.tf", noun: "position", newResource: label.Positions.NewResource, targetType: attribute.ToPosition,
			createBeforeDestroy: true, objects: labelObjects(d.positions)},
	}
}

func (d *domainObjects) teamResourceFile() *resourceFile {
	return &resourceFile{
		fileName: "teams.tf", noun: "team", newResource: orgunit.Teams.NewResource, targetType: attribute.ToOrgUnit, createBeforeDestroy: true,
		objects: importedObjectsOf(d.teams, func(t lineworks.OrgUnit) ([]lineworks.I18nName, jsonfield.Text) {
			return t.I18nNames.Value, t.Email.Value
		}),
	}
}

func (d *domainObjects) propertyResourceFile() *resourceFile {
	return &resourceFile{
		fileName: "custom_properties.tf", noun: "property", newResource: customproperty.Definitions.NewResource,
		objects: importedObjectsOf(d.properties, func(lineworks.CustomProperty) ([]lineworks.I18nName, jsonfield.Text) { return nil, "" }),
	}
}

func (d *domainObjects) groupResourceFile() *resourceFile {
	file := &resourceFile{
		fileName: "groups.tf", noun: "group", comment: dynamicGroupsComment, newResource: group.Groups.NewResource, targetType: attribute.ToGroup,
		objects: importedObjectsOf(d.groups, func(g lineworks.Group) ([]lineworks.I18nName, jsonfield.Text) { return nil, g.Email.Value }),
	}
	for i, o := range file.objects {
		if d.dynamicGroupIDs[o.id] {
			file.objects[i].unmanaged = []string{"members"}
		}
	}
	return file
}

// restrictionResourceFile lists every team and user type, since only a read of each shows whether it has a restriction.
func (d *domainObjects) restrictionResourceFile() *resourceFile {
	file := &resourceFile{fileName: "restrictions.tf", noun: "restriction", newResource: restriction.Restrictions.NewResource}
	add := func(prefix jsonfield.Text, owners []importedObject) {
		for _, owner := range owners {
			owner.id = prefix + owner.id
			file.objects = append(file.objects, owner)
		}
	}
	add("org_unit/", d.teamResourceFile().objects)
	add("user_type/", labelObjects(d.userTypes))
	return file
}
