package resources

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/dsschema"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// namedItem is a role or a user group.
type namedItem struct {
	ID      types.Int32  `tfsdk:"id"`
	Name    types.String `tfsdk:"name"`
	Tooltip types.String `tfsdk:"tooltip"`
	Type    types.String `tfsdk:"type"`
}

func newNamedItem(id int32, name, tooltip, roleType string) namedItem {
	return namedItem{ID: types.Int32Value(id), Name: types.StringValue(name), Tooltip: mapping.FromText(jsonfield.Text(tooltip)), Type: types.StringValue(roleType)}
}

func computedInt32(description string) schema.Attribute {
	return schema.Int32Attribute{Computed: true, MarkdownDescription: description}
}

func namedItemAttributes(noun string) map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"name":    schema.StringAttribute{Required: true, MarkdownDescription: "The name of the " + noun + ", in any of its languages. Letter case does not count."},
		"id":      computedInt32("The ID of the " + noun + "."),
		"tooltip": dsschema.ComputedString("Its description."),
	}
}

func findOneByName(all []namedItem, noun string, name types.String) (namedItem, error) {
	var found []namedItem
	var allNames, matchingIDs []string
	for _, entry := range all {
		allNames = append(allNames, entry.Name.String())
		if slices.ContainsFunc(api.Translations(entry.Name.ValueString()), func(n string) bool { return api.SameName(n, name.ValueString()) }) {
			found, matchingIDs = append(found, entry), append(matchingIDs, strings.TrimSpace(entry.Type.ValueString()+" ID "+entry.ID.String()))
		}
	}
	switch len(found) {
	case 0:
		return namedItem{}, fmt.Errorf("no %s is named %s. There are: %s", noun, name, strings.Join(slices.Sorted(slices.Values(allNames)), ", "))
	case 1:
		found[0].Name = name
		return found[0], nil
	default:
		return namedItem{}, fmt.Errorf("several %ss are named %s: %s. Write the ID instead", noun, name, strings.Join(matchingIDs, ", "))
	}
}

func NewRoleDataSource() datasource.DataSource {
	attributes := namedItemAttributes("role")
	attributes["type"] = schema.StringAttribute{
		Optional: true, Computed: true, Validators: []validator.String{stringvalidator.OneOf(api.RoleTypes...)},
		MarkdownDescription: "Whom the role is for: " + mapping.MarkdownCodeList(api.RoleTypes) + ". Set it where two of them have a role of one name.",
	}
	return &dataSource[namedItem]{
		typeName: "superoffice_role", noun: "the role", description: "Finds a role by name.", attributes: attributes,
		read: func(ctx context.Context, client *api.Client, config namedItem) (namedItem, error) {
			roles, err := client.Roles(ctx)
			if err != nil {
				return config, err
			}
			var all []namedItem
			for _, role := range roles {
				if !role.Deleted && (config.Type.IsNull() || config.Type.ValueString() == role.RoleType) {
					all = append(all, newNamedItem(role.ID, role.Name, role.ToolTip, role.RoleType))
				}
			}
			return findOneByName(all, "role", config.Name)
		},
	}
}

func NewUserGroupDataSource() datasource.DataSource {
	const noRoleType = ""
	return &dataSource[namedItem]{
		typeName: "superoffice_user_group", noun: "the user group", description: "Finds a user group by name.", attributes: namedItemAttributes("group"),
		read: func(ctx context.Context, client *api.Client, config namedItem) (namedItem, error) {
			groups, err := client.UserGroups(ctx)
			if err != nil {
				return config, err
			}
			var all []namedItem
			for _, group := range groups {
				if g := group.Fields; !g.Deleted {
					all = append(all, newNamedItem(g.ID, g.Value, g.Tooltip, noRoleType))
				}
			}
			return findOneByName(all, "user group", config.Name)
		},
	}
}

type licenseList struct {
	Names    types.List `tfsdk:"names"`
	Licenses types.Map  `tfsdk:"licenses"`
}

var licenseAttributes = map[string]schema.Attribute{
	"name":         dsschema.ComputedString("The name to write in a user's `licenses`."),
	"description":  dsschema.ComputedString("The name that the admin screen shows."),
	"owner":        dsschema.ComputedString("Who issues the licence."),
	"is_user_plan": dsschema.ComputedBool("Whether it is a user plan, which brings hidden licences with it."),
	"is_hidden":    dsschema.ComputedBool("Whether the admin screen hides it."),
	"total":        computedInt32("How many have been bought. Null if there is no limit."),
	"in_use":       computedInt32("How many users have it."),
	"free":         computedInt32("How many are left. Null if there is no limit."),
}

func NewLicensesDataSource() datasource.DataSource {
	return &dataSource[licenseList]{
		typeName: "superoffice_licenses", noun: "the licences", description: "The licences that users can be given.", read: readLicenses,
		attributes: map[string]schema.Attribute{
			"names": schema.ListAttribute{Computed: true, ElementType: types.StringType, MarkdownDescription: "The names of those that are not hidden, sorted."},
			"licenses": schema.MapNestedAttribute{
				Computed: true, MarkdownDescription: "Every licence, by name.", NestedObject: schema.NestedAttributeObject{Attributes: licenseAttributes},
			},
		},
	}
}

func readLicenses(ctx context.Context, client *api.Client, _ licenseList) (licenseList, error) {
	owners, err := client.LicenseOwners(ctx)
	all, entryType, byName := owners.Licenses().WithoutPlaceholderPlan(), mapping.ObjectType(licenseAttributes), map[string]attr.Value{}
	for _, l := range all {
		total, free := types.Int32Null(), types.Int32Null()
		if l.HasSeatLimit {
			total, free = types.Int32Value(l.Total), types.Int32PointerValue(l.Free)
		}
		byName[l.Key()] = types.ObjectValueMust(entryType.AttrTypes, map[string]attr.Value{
			"name": types.StringValue(l.Key()), "description": mapping.FromText(jsonfield.Text(l.Description)), "owner": types.StringValue(l.Owner),
			"is_user_plan": types.BoolValue(l.IsUserPlan()), "is_hidden": types.BoolValue(l.IsHidden),
			"total": total, "in_use": types.Int32Value(l.InUse), "free": free,
		})
	}
	return licenseList{Names: stringList(all.Visible().Keys()), Licenses: types.MapValueMust(entryType, byName)}, err
}
