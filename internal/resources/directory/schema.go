package directory

import (
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/inputfile"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// The schema has no defaults, validators or plan modifiers. Any of those would send each plan through the framework instead of package
// fastpath, and the framework's walks over a large user_ids take longer than all the rest of the plan.

var attributes = map[string]schema.Attribute{
	"staff_file": schema.SingleNestedAttribute{Optional: true, Attributes: inputfile.StaffSettings, MarkdownDescription: "HR's list of staff. Set this or `users`."},
	"team_file": schema.SingleNestedAttribute{Optional: true, Attributes: inputfile.TeamSettings,
		MarkdownDescription: "The list of teams. A team that it has listed and no longer lists is deleted. Without it or `org_units`, no team ever is."},
	"users": schema.DynamicAttribute{Optional: true, WriteOnly: true,
		MarkdownDescription: "In place of `staff_file`: the people by key, in the shape that `lineworks_user_file` gives. Someone whose `left_date` has passed is a leaver."},
	"fields": schema.ListAttribute{Optional: true, WriteOnly: true, ElementType: types.StringType,
		MarkdownDescription: "The attributes that `users` carries, like the columns of a file. Defaults to those that any entry has."},
	"org_units": schema.DynamicAttribute{Optional: true, WriteOnly: true,
		MarkdownDescription: "In place of `team_file`: the teams by key, each a name, or an object of `name`, `parent` and `display_order`."},
	"domain_id": mapping.OptionalInteger("The domain. Defaults to the provider's. A domain has one directory, and this cannot change."),
	"as_of":     optionalString("The date to plan for, as `YYYY-MM-DD`, to review April in March. Defaults to today in UTC+9. An apply refuses any other day."),
	"delete_leavers_after_days": optionalInteger("Deletes a suspended leaver this many days after the apply that first treated them as one. At least 1. " +
		"Omitted, leavers stay suspended for ever."),
	"create_missing": optionalStringList("What to create when a row names it and the tenant lacks it: any of " + mapping.MarkdownCodeList(creatableNames()) +
		". Defaults to `[\"teams\"]`, which has no effect beside a team input. Any other missing name fails the plan."),
	"renamed_teams": schema.MapAttribute{Optional: true, ElementType: types.StringType,
		MarkdownDescription: "The new path of a team by its old one, for input without team codes. The team keeps its ID, chats and sub-teams. An entry that has been applied does no harm."},
	"new_teams": schema.SingleNestedAttribute{Optional: true, MarkdownDescription: "The features of the teams that it creates. All are off by default.", Attributes: map[string]schema.Attribute{
		"use_message":              optionalBool("Whether the team has a message room. The next four need it."),
		"use_note":                 optionalBool("Whether it has notes."),
		"use_calendar":             optionalBool("Whether it has a calendar."),
		"use_task":                 optionalBool("Whether it has tasks."),
		"use_folder":               optionalBool("Whether it has a folder."),
		"use_service_notification": optionalBool("Whether its members are told when they are added."),
	}},
	"manager_positions":     optionalStringList("The positions whose holder manages the team, for rows that do not say. Of two holders the present manager stays, and else the earlier entry decides."),
	"manager_relation_name": optionalString("The name of the relation that points at a member's manager. Defaults to `" + reconcile.DefaultSettings().ManagerRelation + "`. Relations of other names stay as they are."),
	"initial_passwords": schema.MapAttribute{Optional: true, WriteOnly: true, Sensitive: true, ElementType: types.StringType,
		MarkdownDescription: "First passwords by staff key, in place of an invitation. They are used only to create a member, and are never stored."},
	"external_key_from": optionalString("What becomes the external key of a member who has none, as SSO requires: " + mapping.MarkdownCodeList(externalKeySources) + ". An existing key is never replaced."),
	"groups": schema.MapNestedAttribute{Optional: true, NestedObject: schema.NestedAttributeObject{Attributes: groupAttributes},
		MarkdownDescription: "Groups whose members follow a rule, by a key of your own. A group is matched by its name at first, and created if there is none. Taking it out of the map only forgets it."},
	"unmatched":         optionalString("What a plan does about open accounts that no row matches: `warn` (the default), `fail` or `ignore`. They are never written to."),
	"ignore_members":    optionalStringList("Logins that it neither reports nor writes to, such as `room-*@example.com`. `*` stands for any text."),
	"confirmed_matches": optionalStringList("The staff keys of people whose account is theirs although the first name differs."),
	"max_mass_changes":  optionalInteger("A plan fails if it changes the name or login of more members than this, or clears one field, or the further posts, for more. Defaults to 10, and -1 lifts the limit."),

	"id": schema.StringAttribute{Computed: true, MarkdownDescription: "The domain's ID."},
	"changes": schema.ListAttribute{Computed: true, ElementType: types.StringType,
		MarkdownDescription: "One line for each member, team or group that the plan touches. Birthdays, private addresses and phone numbers are named, and not shown. Empty after a refresh."},
	"review":       schema.StringAttribute{Computed: true, Sensitive: true, MarkdownDescription: "The plan in the form that `lineworks-tf chart --plan` draws. Null after a refresh."},
	"user_ids":     computedIDs("The IDs of current staff, by key."),
	"org_unit_ids": computedIDs("The IDs of the teams, by their key in the input: the code, else the name, else the path as in `Tokyo > Sales`."),
	"group_ids":    computedIDs("The IDs of the groups, by their key in `groups`."),
	"unmatched_members": schema.ListAttribute{Computed: true, ElementType: types.StringType,
		MarkdownDescription: "The logins of the open accounts that no row matches, sorted."},
}

var groupAttributes = map[string]schema.Attribute{
	"name": schema.StringAttribute{Required: true, MarkdownDescription: "The group's name."},
	"administrators": schema.ListAttribute{Optional: true, ElementType: types.StringType,
		MarkdownDescription: "The staff keys of its administrators. A new group needs one. The last one stays, even after leaving. They are members only if the rule selects them."},
	"where": schema.MapAttribute{Optional: true, ElementType: types.ListType{ElemType: types.StringType},
		MarkdownDescription: "Lists of values by " + mapping.MarkdownCodeList(reconcile.GroupConditions) + ". Someone is selected if one value of each list fits them. " +
			"A team includes all below it. `{}` selects all current staff, and omitted it selects nobody."},
	"also": optionalStringList("The staff keys of further members."),
}

const resourceDescription = "A whole domain's members and teams, kept in line with HR's own list. It matches rows to the accounts that exist, and takes away only what it once gave. " +
	"Destroying it sends no request."

var objectType = mapping.ObjectType(attributes)

func optionalString(description string) schema.Attribute {
	return schema.StringAttribute{Optional: true, MarkdownDescription: description}
}

// optionalInteger is not computed, unlike mapping.OptionalInteger.
func optionalInteger(description string) schema.Attribute {
	return schema.Int32Attribute{Optional: true, MarkdownDescription: description}
}

func optionalBool(description string) schema.Attribute {
	return schema.BoolAttribute{Optional: true, MarkdownDescription: description}
}

func optionalStringList(description string) schema.Attribute {
	return schema.ListAttribute{Optional: true, ElementType: types.StringType, MarkdownDescription: description}
}

func computedIDs(description string) schema.Attribute {
	return schema.MapAttribute{Computed: true, ElementType: types.StringType, MarkdownDescription: description}
}
