package export

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"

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
	k := keying{users: userKeys(j.users), teams: teamKeys(j.teams), userTypes: labelKeys(labels[0]), levels: labelKeys(labels[1]), positions: labelKeys(labels[2])}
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

	c := &call{job: j}
	c.passStaff(staff, k.users, relationName)
	c.passTeams(teams, k.teams)
	for i, key := range []keys{k.userTypes, k.levels, k.positions} {
		c.passLabels(labels[i], key)
	}
	c.finish()
	if err := j.besideModule(ctx, k); err != nil {
		return err
	}
	return j.copyModule()
}

// besideModule writes as resources what the module does not manage.
func (j *job) besideModule(ctx context.Context, k keying) error {
	all := targets{}
	output := func(sort attribute.Target, name string, key keys) {
		for id, key := range key {
			// The ID stands in once the row has gone, which would otherwise fail the plan. The provider passes over one that is deleted.
			all[targetKey{sort, id}] = &target{id: expression{source: fmt.Sprintf("try(module.directory.%s[%s], %s)", name, quote(key).source, quote(id).source)}}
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
	byKey := map[string]jsonfield.Text{}
	for id, key := range k {
		byKey[key] = id
	}
	var entries []argument
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		entries = append(entries, argument{key, quote(byKey[key])})
	}
	return tableOf(entries)
}
