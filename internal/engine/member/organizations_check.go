package member

import (
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

const maxTeams = 30

// check validates a member's organizations: one entry for each domain, with their teams there. An email that is just the login is not checked.
func (r *organizationRules) check(prior, planned types.List, at path.Path) diag.Diagnostics {
	entries, inState := mapping.ListToStructs[organizationModel](planned), mapping.ListToStructs[organizationModel](prior)
	diags := checkEntries(planned, at, "domain_id", func(i int) (attr.Value, types.Bool) { return entries[i].DomainID, entries[i].Primary })
	if diags.HasError() {
		return diags
	}
	if before := r.toAPI(prior); len(r.withoutUnmanagedDomains(before, r.toAPI(planned))) < len(before) {
		diags.AddAttributeWarning(at, "Posts in other domains are kept",
			"The plan shows them as if they went away, since it can hold no entries that the configuration lacks. They are unmanaged, and stay.")
	}
	// True only if every entry is known to be false. The first entry is then the primary one.
	noneSaysPrimary := !slices.ContainsFunc(entries, func(o organizationModel) bool { return !o.Primary.Equal(types.BoolValue(false)) })
	for i, o := range entries {
		entryPath := at.AtListIndex(i)
		if emptyIfLogin(mapping.ToText(o.Email), r.login) != "" {
			diags.Append(validate.Text(priorOrganization(inState, o.DomainID).Email, o.Email, entryPath.AtName("email"), attribute.MaxLength(90))...)
		}
		diags.Append(r.checkTeams(o.OrgUnits, entryPath.AtName("org_units"))...)
		// The primary entry must be in the member's domain. The API does not document a PATCH with another, and it might move them and erase their chats.
		if (o.Primary.ValueBool() || noneSaysPrimary && i == 0) && !o.DomainID.IsUnknown() && !r.memberDomain.IsUnknown() && !o.DomainID.Equal(r.memberDomain) {
			diags.Append(validate.Invalid(entryPath.AtName("domain_id"), fmt.Sprintf(
				"The primary entry is in domain %s, and the member in domain %s. Make the entry for the member's own domain primary, "+
					"or set the member's domain_id to %[1]s, which moves them.", o.DomainID, r.memberDomain))...)
		}
	}
	return diags
}

func (r *organizationRules) checkTeams(planned types.List, at path.Path) diag.Diagnostics {
	entries := mapping.ListToStructs[membershipModel](planned)
	diags := attribute.CheckCount(len(entries), maxTeams, at)
	diags.Append(checkEntries(planned, at, "org_unit_id", func(i int) (attr.Value, types.Bool) {
		if entries[i].OrgUnitID.IsUnknown() {
			return entries[i].OrgUnitID, entries[i].Primary
		}
		return mapping.FromText(r.resolveTeamID(mapping.ToText(entries[i].OrgUnitID))), entries[i].Primary
	})...)
	return diags
}

// checkEntries refuses an entry without a key, a repeated key and a second primary.
func checkEntries(list types.List, at path.Path, keyName string, entry func(i int) (key attr.Value, primary types.Bool)) diag.Diagnostics {
	var diags diag.Diagnostics
	var keys []attr.Value
	hasPrimary := false
	for i, element := range list.Elements() {
		entryPath := at.AtListIndex(i)
		switch key, primary := entry(i); {
		case element.IsUnknown():
		case element.IsNull():
			diags.Append(validate.Invalid(entryPath, "An entry must not be null.")...)
		case key.IsNull():
			diags.Append(validate.Required(types.StringNull(), entryPath.AtName(keyName))...)
		case primary.ValueBool() && hasPrimary:
			diags.Append(validate.Invalid(entryPath.AtName("primary"), "An earlier entry is primary too, and only one can be.")...)
		case !key.IsUnknown() && slices.ContainsFunc(keys, key.Equal):
			diags.Append(validate.Invalid(entryPath.AtName(keyName), "An earlier entry has the same "+keyName+". Merge the two.")...)
		default:
			keys, hasPrimary = append(keys, key), hasPrimary || primary.ValueBool()
		}
	}
	return diags
}
