// Package member plans, writes and reads a LINE WORKS member (a user of the Directory API), for every resource that manages members.
package member

import (
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Attributes is the schema of a member, which the resource and the data sources share.
var Attributes = map[string]schema.Attribute{
	"email": schema.StringAttribute{
		Required:            true,
		MarkdownDescription: "The login, as `name@domain` or `name@group`. Letter case is ignored. Changing it keeps the account and signs the member out.",
	},
	"name": schema.SingleNestedAttribute{
		Required: true, Attributes: nameSchema,
		MarkdownDescription: "The member's name. It needs a last or a first name, of at most 80 characters together.",
	},
	"i18n_names": schema.MapNestedAttribute{
		Optional: true, Computed: true, NestedObject: schema.NestedAttributeObject{Attributes: i18nNameSchema},
		MarkdownDescription: attribute.InOtherLanguages("The name"),
	},
	"alias_emails": mapping.OptionalTexts("Other addresses of the member. At most 10, in any order; LINE WORKS offers them on the Advanced plan."),
	"custom_properties": schema.DynamicAttribute{
		Optional: true, Computed: true,
		MarkdownDescription: "Custom property values, by property name. Each is a string, a number, a link (`{ link, text }`) or a list of up to 10 of those, " +
			"and is converted to the property's type. Keys that were never set here belong to someone else and are kept; null removes a key.",
	},
	"domain_id":              mapping.OptionalInteger("The member's primary domain. A new member gets the provider's. Changing it moves the member, which erases their custom values." + mapping.KeptIfOmittedSentence),
	"external_key":           mapping.OptionalText("Your own key for the member, unique in the tenant. Required when SSO is on." + attribute.ExternalKeyLimits),
	"nick_name":              mapping.OptionalText("A nickname. At most 100 characters."),
	"private_email":          mapping.OptionalText("A personal address. Without SSO, a new member who has no `initial_password_wo` needs one, and is sent an invitation there."),
	"user_type_id":           mapping.OptionalText("The member's user type." + attribute.ReferenceFormsSentence),
	"searchable":             mapping.OptionalFlag("Whether search and auto-complete offer the member. Defaults to `true`."),
	"organizations":          mapping.OptionalList("The member's posts, one for each domain. Omitted, it is one entry for the member's own domain, with no level and no team.", organizationSchema),
	"telephone":              mapping.OptionalText("The office phone number. Digits and `+ - * # ( ) P T`."),
	"cell_phone":             mapping.OptionalText("The mobile phone number. Digits and `+ - * # ( ) P T`."),
	"location":               mapping.OptionalText("The workplace. At most 100 characters."),
	"task":                   mapping.OptionalText("The member's duties. At most 100 characters."),
	"messenger":              mapping.OptionalObject("An account on another messaging service.", messengerSchema),
	"birthday":               mapping.OptionalText("The date of birth, as `YYYY-MM-DD`."),
	"birthday_calendar_type": mapping.OptionalText("The calendar of `birthday`: `SOLAR` or `LUNAR`." + mapping.KeptIfOmittedSentence),
	"hired_date":             mapping.OptionalText("The date of hire, as `YYYY-MM-DD`."),
	"locale":                 mapping.OptionalText("The member's language: " + mapping.MarkdownCodeList(lineworks.Languages) + "." + mapping.KeptIfOmittedSentence),
	"time_zone":              mapping.OptionalText("The member's time zone, such as `Asia/Tokyo`." + mapping.KeptIfOmittedSentence),
	"relations":              mapping.OptionalList("Related members, such as a manager. At most 10, in any order.", relationSchema),
	"activation_date":        mapping.OptionalText("When the account starts to work, such as `2030-04-01T09:00:00+09:00`. Omitted or past, it works at once. It can stay in the configuration after it has passed. A time on `hired_date` is not sent for a member who is working already."),
	"employee_number":        mapping.OptionalText("The employee number. At most 20 characters."),
	"suspended":              mapping.OptionalFlag("Whether an administrator has suspended the member. A lock after failed logins shows only in `status`. A member who has never logged in cannot be suspended." + mapping.KeptIfOmittedSentence),
	"leave_of_absence":       mapping.OptionalObject("A period for which the member is shown as away. `{}` ends it."+mapping.KeptIfOmittedSentence, leaveSchema),

	"id":               schema.StringAttribute{Computed: true, MarkdownDescription: "The member's resource ID."},
	"status":           schema.StringAttribute{Computed: true, MarkdownDescription: "`pending` (has not logged in yet), `awaiting` (before `activation_date`), `active` or `suspended`."},
	"suspended_reason": schema.StringAttribute{Computed: true, MarkdownDescription: "Why the member is suspended: `MASTER` (by an administrator) or `LOGIN_FAIL`."},
	"is_administrator": schema.BoolAttribute{Computed: true, MarkdownDescription: "Whether the member is the super admin."},
}

var nameSchema = map[string]schema.Attribute{
	"last_name":           mapping.OptionalText("The family name."),
	"first_name":          mapping.OptionalText("The given name."),
	"phonetic_last_name":  mapping.OptionalText("The reading of the family name, in katakana."),
	"phonetic_first_name": mapping.OptionalText("The reading of the given name, in katakana."),
}

var i18nNameSchema = map[string]schema.Attribute{
	"last_name":  schema.StringAttribute{Optional: true, MarkdownDescription: "The family name in that language."},
	"first_name": schema.StringAttribute{Optional: true, MarkdownDescription: "The given name in that language."},
}

var organizationSchema = map[string]schema.Attribute{
	"domain_id": mapping.OptionalInteger("The domain of the post. Defaults to the member's."),
	"primary":   mapping.OptionalFlag("Whether this is the primary post. Where no entry says so, the first is."),
	"email":     mapping.OptionalText("The member's address in this domain. One that equals the login follows the login; any other is kept when this is omitted."),
	"level_id":  mapping.OptionalText("The job level." + attribute.ReferenceFormsSentence),
	"org_units": mapping.OptionalList("The member's teams in this domain. At most 30.", membershipSchema),
}

var membershipSchema = map[string]schema.Attribute{
	"org_unit_id":      mapping.RequiredEntryTextSchema("The team." + attribute.ReferenceFormsSentence),
	"primary":          mapping.OptionalFlag("Whether this is the primary team. Where no entry says so, the first is."),
	"position_id":      mapping.OptionalText("The position in the team." + attribute.ReferenceFormsSentence),
	"is_manager":       mapping.OptionalFlag("Whether the member leads the team. Setting it unseats the present manager. Defaults to `false`."),
	"visible":          mapping.OptionalFlag("Whether the org chart shows the member under this team. Defaults to `true`."),
	"use_team_feature": mapping.OptionalFlag("Whether the member gets the team's room, mail, calendar and shares. Defaults to `true`."),
}

var messengerSchema = map[string]schema.Attribute{
	"protocol":        schema.StringAttribute{Optional: true, MarkdownDescription: "The service: `LINE`, `FACEBOOK`, `X` or `CUSTOM`. `TWITTER` is another spelling of `X`. Required with `id`."},
	"custom_protocol": schema.StringAttribute{Optional: true, MarkdownDescription: "The name of the service, with `CUSTOM`."},
	"id":              schema.StringAttribute{Optional: true, MarkdownDescription: "The member's ID on that service. Required with `protocol`."},
}

var relationSchema = map[string]schema.Attribute{
	"user_id": mapping.RequiredEntryTextSchema("The related member." + attribute.MemberReferenceFormsSentence),
	"name":    schema.StringAttribute{Optional: true, MarkdownDescription: "What the relation is, such as `Manager`. At most 50 characters."},
}

var leaveSchema = map[string]schema.Attribute{
	"start_time": schema.StringAttribute{Optional: true, MarkdownDescription: "When the leave starts, such as `2030-04-01T00:00:00+09:00`. Required with `end_time`."},
	"end_time":   schema.StringAttribute{Optional: true, MarkdownDescription: "When the leave ends. Required with `start_time`."},
}

// UnmanageablePaths lists the values that a member's unmanaged_attributes accepts.
// organizations.domain_id is left out, since it identifies an entry. The last two paths are not attributes. One keeps the organizations in domains that are
// not configured. With the other, omitting activation_date keeps the server's value, unless that is the start of the member's future hired_date.
var UnmanageablePaths = append(mapping.AllowedUnmanagedPaths(Attributes, "organizations.domain_id"), otherDomainsPath, activationOtherThanHireDatePath)
