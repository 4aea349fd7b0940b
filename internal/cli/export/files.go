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
	staffFile         = "staff.csv"
	teamFile          = "teams.csv"
	orgChartModuleDir = "modules/org-chart"
	moduleAddress     = "module.directory"
)

// buildFiles writes CSV files of members and teams, and a call of the org-chart module that reads them.
func (j *exportJob) buildFiles(ctx context.Context) error {
	// labels are the user types, levels and positions, in that order. declareResources only works out their arguments, which are passed to the module.
	labels := j.labelResourceFiles()
	for _, file := range labels {
		if err := j.declareResources(ctx, file, referenceTargets{}); err != nil {
			return err
		}
	}
	j.progressf("Checking that every cell reads back")
	allKeys := fileKeys{users: userKeys(j.users), teams: teamKeys(j.teams),
		userTypes: labelKeys(labels[0]), levels: labelKeys(labels[1]), positions: labelKeys(labels[2])}
	relationName := detectManagerRelationName(j.users)
	teams, err := j.writeTeams(allKeys.teams)
	if err != nil {
		return err
	}
	staff, err := j.writeStaff(allKeys, relationName)
	if err != nil {
		return err
	}
	allKeys.users = staff.memberKeys()

	c := &moduleCall{exportJob: j}
	c.passStaff(staff, allKeys.users, relationName)
	c.passTeams(teams, allKeys.teams)
	for i, keys := range []keysByID{allKeys.userTypes, allKeys.levels, allKeys.positions} {
		c.passLabels(labels[i], keys)
	}
	c.addFiles()
	if err := j.addOtherResources(ctx, allKeys, moduleAddress); err != nil {
		return err
	}
	return j.copyModule()
}

// addOtherResources writes resource blocks for groups and restrictions (limits on who sees the org chart), which the files do not hold.
// address is the address of the module or resource that reads the files. It offers the objects' IDs under the keys in allKeys.
func (j *exportJob) addOtherResources(ctx context.Context, allKeys fileKeys, address string) error {
	targets := referenceTargets{}
	referToOutput := func(targetType attribute.Target, name string, keys keysByID) {
		for id, key := range keys {
			// Fall back to the literal ID, or removing the CSV row would fail the plan. The provider ignores the ID of a deleted object.
			targets[targetKey{targetType, id}] = &referenceTarget{idExpression: expression{
				source: fmt.Sprintf("try(%s.%s[%s], %s)", address, name, quote(key).source, quote(id).source)}}
		}
	}
	referToOutput(attribute.ToUser, "user_ids", allKeys.users)
	referToOutput(attribute.ToOrgUnit, "org_unit_ids", allKeys.teams)
	referToOutput(attribute.ToUserType, "user_type_ids", allKeys.userTypes)
	groups := j.groupResourceFile()
	if err := j.declareResources(ctx, groups, targets); err != nil {
		return err
	}
	if j.renderResources(groups, targets); !j.Include.Restrictions {
		return nil
	}
	restrictions := j.restrictionResourceFile()
	if err := j.declareResources(ctx, restrictions, targets); err != nil {
		return err
	}
	restrictions.tieToOwners(allKeys, address)
	j.renderResources(restrictions, targets)
	return nil
}

func (j *exportJob) copyModule() error {
	return fs.WalkDir(modules.OrgChart, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			j.outputFiles[path.Join(orgChartModuleDir, name)], err = fs.ReadFile(modules.OrgChart, name)
		}
		return err
	})
}

func (k keysByID) idsByKeyExpression() expression {
	var entries []argument
	for id, key := range k {
		entries = append(entries, argument{key, quote(id)})
	}
	slices.SortFunc(entries, func(a, b argument) int { return strings.Compare(a.name, b.name) })
	return multilineObjectOf(entries)
}

// restrictionOwner is the team or user type that an org chart restriction applies to.
type restrictionOwner struct {
	// ownerType is org_unit or user_type.
	ownerType string
	id        jsonfield.Text
	// key is the owner's key in the module or resource at address. It is empty if that does not manage the owner.
	key, address string
}

// tieToOwners makes each restriction's resource exist only while its owner does. Terraform would otherwise try to restrict a deleted owner.
func (file *resourceFile) tieToOwners(allKeys fileKeys, address string) {
	for _, block := range file.resourceBlocks {
		// A restriction's ID is "<owner type>/<owner ID>".
		ownerType, id, _ := strings.Cut(string(block.id), "/")
		block.owner = &restrictionOwner{ownerType: ownerType, address: address, id: jsonfield.Text(id),
			key: map[string]keysByID{"org_unit": allKeys.teams, "user_type": allKeys.userTypes}[ownerType][jsonfield.Text(id)]}
		if source := fmt.Sprintf(`data "lineworks_%ss" "existing" {}`, ownerType); !slices.Contains(file.dataSources, source) {
			file.dataSources = append(file.dataSources, source)
		}
	}
}

func (o *restrictionOwner) existingIDsExpression() string {
	return fmt.Sprintf("data.lineworks_%[1]ss.existing.%[1]ss[*].id", o.ownerType)
}

// countArgument returns a count that is 1 while the owner is managed or still in the tenant. The restriction thus stays if deleting the owner fails.
func (o *restrictionOwner) countArgument() string {
	condition := fmt.Sprintf("contains(%s, %s)", o.existingIDsExpression(), quote(o.id).source)
	if o.key != "" {
		condition = fmt.Sprintf("contains(keys(%s.%s_ids), %s) || %s", o.address, o.ownerType, quote(o.key).source, condition)
	}
	return "count = " + condition + " ? 1 : 0"
}

// importCondition returns a for_each that skips the import once the owner is gone.
func (o *restrictionOwner) importCondition() string {
	return fmt.Sprintf("for_each = { for id in %s : id => id if id == %s }", o.existingIDsExpression(), quote(o.id).source)
}
