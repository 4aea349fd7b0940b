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
	staffFile     = "staff.csv"
	teamFile      = "teams.csv"
	moduleDir     = "modules/org-chart"
	moduleAddress = "module.directory"
)

// buildFiles writes CSV files of members and teams, and a call of the org-chart module that reads them.
func (j *job) buildFiles(ctx context.Context) error {
	// Labels are the user types, levels and positions, in that order.
	// declare works out a section's configuration, and only render writes it as resource blocks.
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
	k.users = staff.keys()

	c := &moduleCall{job: j}
	c.passStaff(staff, k.users, relationName)
	c.passTeams(teams, k.teams)
	for i, key := range []keys{k.userTypes, k.levels, k.positions} {
		c.passLabels(labels[i], key)
	}
	c.finish()
	if err := j.addOtherResources(ctx, k, moduleAddress); err != nil {
		return err
	}
	return j.copyModule()
}

// addOtherResources writes resource blocks for groups and restrictions (limits on who sees the org chart), which the files do not hold.
// address is that of the module or resource that reads the files, and has the IDs under the keys in k.
func (j *job) addOtherResources(ctx context.Context, k fileKeys, address string) error {
	all := targets{}
	output := func(targetType attribute.Target, name string, key keys) {
		for id, key := range key {
			// Fall back to the literal ID, or removing the CSV row would fail the plan. The provider ignores the ID of a deleted object.
			all[targetKey{targetType, id}] = &target{id: expression{source: fmt.Sprintf("try(%s.%s[%s], %s)", address, name, quote(key).source, quote(id).source)}}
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
	restrictions.tieToOwners(k, address)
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

// owner is the team or user type that an org chart restriction applies to.
type owner struct {
	// ownerType is org_unit or user_type.
	ownerType string
	id        jsonfield.Text
	// key is the owner's key in the module or resource at address. It is empty if that does not manage the owner.
	key, address string
}

// tieToOwners makes each restriction's resource exist only while its owner does. Terraform would otherwise try to restrict
// an owner that has been deleted.
func (s *section) tieToOwners(k fileKeys, address string) {
	for _, d := range s.declared {
		// A restriction's ID is "<owner type>/<owner ID>".
		ownerType, id, _ := strings.Cut(string(d.object.id), "/")
		d.owner = &owner{ownerType: ownerType, address: address, id: jsonfield.Text(id), key: map[string]keys{"org_unit": k.teams, "user_type": k.userTypes}[ownerType][jsonfield.Text(id)]}
		if source := fmt.Sprintf(`data "lineworks_%ss" "existing" {}`, ownerType); !slices.Contains(s.dataSources, source) {
			s.dataSources = append(s.dataSources, source)
		}
	}
}

func (o *owner) existingIDs() string {
	return fmt.Sprintf("data.lineworks_%[1]ss.existing.%[1]ss[*].id", o.ownerType)
}

// count returns a count argument that is 1 while the owner is managed or still in the tenant. The restriction thus stays if deleting the owner fails.
func (o *owner) count() string {
	condition := fmt.Sprintf("contains(%s, %s)", o.existingIDs(), quote(o.id).source)
	if o.key != "" {
		condition = fmt.Sprintf("contains(keys(%s.%s_ids), %s) || %s", o.address, o.ownerType, quote(o.key).source, condition)
	}
	return "count = " + condition + " ? 1 : 0"
}

// importCondition returns a for_each that skips the import once the owner is gone.
func (o *owner) importCondition() string {
	return fmt.Sprintf("for_each = { for id in %s : id => id if id == %s }", o.existingIDs(), quote(o.id).source)
}
