package export

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/modules"
)

const (
	staffFile = "staff.csv"
	teamFile  = "teams.csv"
	moduleDir = "modules/org-chart"
)

func (j *job) buildFiles(ctx context.Context) error {
	labels := j.labelSections()
	for _, s := range labels {
		if err := j.declare(ctx, s, targets{}); err != nil {
			return err
		}
	}
	j.progressf("Checking that every cell reads back")
	k := fileKeys{users: userKeys(j.users), teams: teamKeys(j.teams), userTypes: labelKeys(labels[0]), levels: labelKeys(labels[1]), positions: labelKeys(labels[2])}
	relationName := managerRelation(j.users)
	teams, err := j.writeTeams(k.teams)
	if err != nil {
		return err
	}
	staff, err := j.writeStaff(k, relationName)
	if err != nil {
		return err
	}
	k.users = keys{}
	for _, r := range staff.rows {
		k.users[r.member.ID] = r.Key
	}

	c := &moduleCall{job: j}
	c.passStaff(staff, k.users, relationName)
	c.passTeams(teams, k.teams)
	for i, key := range []keys{k.userTypes, k.levels, k.positions} {
		c.passLabels(labels[i], key)
	}
	c.finish()
	if err := j.addOtherResources(ctx, k); err != nil {
		return err
	}
	return j.copyModule()
}

// addOtherResources writes resource blocks for groups and restrictions, which the org-chart module does not manage.
func (j *job) addOtherResources(ctx context.Context, k fileKeys) error {
	all := targets{}
	output := func(targetType attribute.Target, name string, key keys) {
		for id, key := range key {
			// Fall back to the literal ID, or removing the CSV row would fail the plan. The provider ignores the ID of a deleted object.
			all[targetKey{targetType, id}] = &target{id: expression{source: fmt.Sprintf("try(module.directory.%s[%s], %s)", name, quote(key).source, quote(id).source)}}
		}
	}
	output(attribute.ToUser, "user_ids", k.users)
	output(attribute.ToOrgUnit, "org_unit_ids", k.teams)
	output(attribute.ToUserType, "user_type_ids", k.userTypes)
	groups := j.groupSection()
	if err := j.declare(ctx, groups, all); err != nil {
		return err
	}
	if j.render(groups, all); !j.Include.Restrictions {
		return nil
	}
	restrictions := j.restrictionSection()
	if err := j.declare(ctx, restrictions, all); err != nil {
		return err
	}
	restrictions.tieToOwners(k)
	j.render(restrictions, all)
	return nil
}

func (j *job) copyModule() error {
	return fs.WalkDir(modules.OrgChart, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			j.files[path.Join(moduleDir, name)], err = fs.ReadFile(modules.OrgChart, name)
		}
		return err
	})
}

// ids returns a map from key to ID.
func (k keys) ids() expression {
	var entries []argument
	for id, key := range k {
		entries = append(entries, argument{key, quote(id)})
	}
	slices.SortFunc(entries, func(a, b argument) int { return strings.Compare(a.name, b.name) })
	return tableOf(entries)
}

// owner is the team or user type, managed by the org-chart module, that an org chart restriction applies to.
type owner struct {
	// ownerType is org_unit or user_type.
	ownerType, key string
	id             jsonfield.Text
}

// tieToOwners makes each restriction's resource exist only while its owner does. Terraform would otherwise try to restrict
// an owner that the module has deleted.
func (s *section) tieToOwners(k fileKeys) {
	for _, d := range s.declared {
		ownerType, id, _ := strings.Cut(string(d.object.id), "/")
		d.owner = &owner{ownerType: ownerType, id: jsonfield.Text(id), key: map[string]keys{"org_unit": k.teams, "user_type": k.userTypes}[ownerType][jsonfield.Text(id)]}
		if source := fmt.Sprintf(`data "lineworks_%ss" "existing" {}`, ownerType); !slices.Contains(s.dataSources, source) {
			s.dataSources = append(s.dataSources, source)
		}
	}
}

func (o *owner) existingIDs() string {
	return fmt.Sprintf("data.lineworks_%[1]ss.existing.%[1]ss[*].id", o.ownerType)
}

// count returns a count argument that is 1 while the owner is in the module or still in the tenant. The restriction thus stays if deleting the owner fails.
func (o *owner) count() string {
	return fmt.Sprintf("count = contains(keys(module.directory.%s_ids), %s) || contains(%s, %s) ? 1 : 0", o.ownerType, quote(o.key).source, o.existingIDs(), quote(o.id).source)
}

func (o *owner) importCondition() string {
	return fmt.Sprintf("for_each = { for id in %s : id => id if id == %s }", o.existingIDs(), quote(o.id).source)
}
