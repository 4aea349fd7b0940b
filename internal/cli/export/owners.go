package export

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// owner is the team or user type that a restriction is on, and that the module manages.
type owner struct {
	// sort is org_unit or user_type.
	sort, key string
	id        jsonfield.Text
}

// tieToOwners makes each restriction last as long as its owner. Terraform would otherwise try to set it again on one that the module has deleted.
func (s *section) tieToOwners(k keying) {
	for _, d := range s.declared {
		sort, id, _ := strings.Cut(string(d.object.id), "/")
		d.owner = &owner{sort: sort, id: jsonfield.Text(id), key: map[string]keys{"org_unit": k.teams, "user_type": k.userTypes}[sort][jsonfield.Text(id)]}
		if source := fmt.Sprintf(`data "lineworks_%ss" "existing" {}`, sort); !slices.Contains(s.dataSources, source) {
			s.dataSources = append(s.dataSources, source)
		}
	}
}

func (o *owner) existingIDs() string {
	return fmt.Sprintf("data.lineworks_%[1]ss.existing.%[1]ss[*].id", o.sort)
}

// count asks the tenant too, so that the restriction is not lifted while the owner's deletion can still fail.
func (o *owner) count() string {
	return fmt.Sprintf("count = contains(keys(module.directory.%s_ids), %s) || contains(%s, %s) ? 1 : 0", o.sort, quote(o.key).source, o.existingIDs(), quote(o.id).source)
}

func (o *owner) importCondition() string {
	return fmt.Sprintf("for_each = { for id in %s : id => id if id == %s }", o.existingIDs(), quote(o.id).source)
}
