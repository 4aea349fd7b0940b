package export

import (
	"fmt"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// dynamicGroupsComment opens the file of groups, for whoever reads it without having seen the export's notes.
const dynamicGroupsComment = `# The API does not show which groups are dynamic. For each that is, put
# unmanaged_attributes = ["members"] in place of its members, which follow a condition.`

// markDynamicGroups records the groups that Options.DynamicGroups names. A dynamic group's members follow a condition.
// No documented property tells a dynamic group from another.
func (j *exportJob) markDynamicGroups() error {
	j.dynamicGroupIDs = map[jsonfield.Text]bool{}
	for _, reference := range j.DynamicGroups {
		i := slices.IndexFunc(j.groups, func(g lineworks.Group) bool {
			return slices.ContainsFunc([]jsonfield.Text{g.ID, g.Name.Value, lineworks.ByExternalKey(g.ExternalKey.Value)}, jsonfield.Text(reference).Same)
		})
		if i < 0 {
			return fmt.Errorf("--dynamic-group %q is not the name, ID or externalKey:<key> of an exported group. Groups are exported with --include groups", reference)
		}
		j.dynamicGroupIDs[j.groups[i].ID] = true
	}
	if len(j.dynamicGroupIDs) < len(j.groups) {
		j.notef("The API does not show which groups are dynamic, so members are written as fixed lists. For each dynamic group, " +
			`add --dynamic-group <name>, or put unmanaged_attributes = ["members"] in place of its members in groups.tf.`)
	}
	return nil
}
