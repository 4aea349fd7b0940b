package resources

import (
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

const typeName = "superoffice_user"

const (
	onDestroyRetire = "retire"
	onDestroyDelete = "delete"
)

var personAttributes = map[string]schema.Attribute{
	"first_name":   mapping.OptionalText("The given name. At most 99 characters."),
	"middle_name":  mapping.OptionalText("The middle name. At most 99 characters."),
	"last_name":    mapping.OptionalText("The family name. At most 99 characters."),
	"mrmrs":        mapping.OptionalText("The form of address, such as `Ms`."),
	"title":        mapping.OptionalText("The job title."),
	"email":        mapping.OptionalText("The first mail address. Any others are kept."),
	"direct_phone": mapping.OptionalText("The first office number. Any others are kept."),
	"mobile_phone": mapping.OptionalText("The first mobile number. Any others are kept."),
	"contact_id":   mapping.OptionalInteger("The ID of the person's company. An employee belongs in one of the installation's owner companies; where there is only one, a new employee is put there, and where there are several, the plan asks for this." + mapping.KeptIfOmittedSentence),
	"country_id":   mapping.OptionalInteger("The ID of the person's country." + mapping.KeptIfOmittedSentence),
}

func optionalIDs(description string) schema.Attribute {
	return schema.ListAttribute{Optional: true, Computed: true, ElementType: types.Int32Type, MarkdownDescription: description + " Order does not count."}
}

// SuperOffice calls a user an associate. Service is its module for support tickets, which it calls requests.
var userAttributes = map[string]schema.Attribute{
	"name": schema.StringAttribute{
		Required: true, MarkdownDescription: "The user ID or initials, which is also the login on site. Unique, also among retired users; at most 239 characters. Letter case does not count.",
	},
	"user_name": mapping.OptionalText("The login name, often a mail address. At most 254 characters. Letter case does not count." + mapping.KeptIfOmittedSentence),
	"nick_name": mapping.OptionalText("The unique alias in Service." + mapping.KeptIfOmittedSentence),
	"type":      mapping.OptionalText("One of " + mapping.MarkdownCodeList(userTypes) + ". The first is the default for a new user." + mapping.KeptIfOmittedSentence),
	"rank":      mapping.OptionalInteger("The place in lists. From 0 to 65535." + mapping.KeptIfOmittedSentence),
	"tooltip":   mapping.OptionalText("A description. At most 254 characters."),
	"person_id": mapping.OptionalInteger("The ID of the person behind the user. Set it to use a person who exists, instead of `person`." + mapping.KeptIfOmittedSentence),
	"person": mapping.OptionalObject("The person behind the user. Set it, instead of `person_id`, to create the person with the user and to keep these values."+mapping.KeptIfOmittedSentence,
		personAttributes),
	"role_id":             mapping.OptionalInteger("The ID of the role, which decides the user's rights."),
	"user_group_id":       mapping.OptionalInteger("The ID of the primary group."),
	"other_group_ids":     optionalIDs("The IDs of further groups."),
	"ticket_category_ids": optionalIDs("The IDs of the user's request categories."),
	"licenses": mapping.OptionalTexts("The user's licences, without those that come with a user plan. Write `ten-sales`, `superoffice.ten-sales` or the name that the admin screen shows. " +
		"`[]` takes them all away." + mapping.KeptIfOmittedSentence),
	"request_signature":    mapping.OptionalText("The signature on requests in Service."),
	"waiting_for_approval": mapping.OptionalFlag("Whether the user cannot log in until approved. Defaults to `false`."),
	"retired":              mapping.OptionalFlag("Whether the user is a former employee. Retiring takes all licences and retires the person too." + mapping.KeptIfOmittedSentence),
	"custom_fields": schema.MapAttribute{
		Optional: true, Computed: true, ElementType: types.StringType,
		MarkdownDescription: "Values of custom fields, by keys such as `SuperOffice:1` or `x_desk`. Only these keys are managed, and removing one empties the field.",
	},
	"password_wo": schema.StringAttribute{
		Optional: true, WriteOnly: true, Sensitive: true,
		MarkdownDescription: "The password. It is sent when the user is created and when `password_wo_version` changes, and is never stored.",
	},
	"password_wo_version": schema.Int32Attribute{Optional: true, MarkdownDescription: "A number, 0 or more. Change it to send `password_wo` again."},
	"on_destroy": mapping.OptionalText("What destroying the user does: `retire` (the default) or `delete`, which cannot be undone. " +
		"It is read from state, so apply it before you remove the resource."),

	"id": schema.StringAttribute{Computed: true, MarkdownDescription: "The associate ID."},
	"assigned_licenses": schema.ListAttribute{
		Computed: true, ElementType: types.StringType, MarkdownDescription: "Every licence that the user has, hidden ones too.",
	},
	"credential_types": schema.ListAttribute{
		Computed: true, ElementType: types.StringType, MarkdownDescription: "The ways in which the user can log in.",
	},
	"ej_user_id":        schema.Int32Attribute{Computed: true, MarkdownDescription: "The user's ID in Service, if there is one."},
	"is_on_travel":      schema.BoolAttribute{Computed: true, MarkdownDescription: "Whether the user is on travel."},
	"is_person_retired": schema.BoolAttribute{Computed: true, MarkdownDescription: "Whether the person is retired."},
	"last_login":        schema.StringAttribute{Computed: true, MarkdownDescription: "When the user last logged in, as the server writes it."},
	"last_logout":       schema.StringAttribute{Computed: true, MarkdownDescription: "When the user last logged out, as the server writes it."},
}

var (
	userObjectType   = mapping.ObjectType(userAttributes)
	personObjectType = mapping.ObjectType(personAttributes)
)
