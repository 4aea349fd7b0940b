// Package scimuser is lineworks_scim_user and its data source.
package scimuser

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

const typeName = "lineworks_scim_user"

const description = "A member, managed through the SCIM API with `scim_token` alone. An update is one PATCH of what changed. " +
	"If that fails and held a suspension, the suspension is sent on its own.\n\n" +
	"Choose it where your company gives out only a SCIM token. Otherwise choose `lineworks_user`, which also has teams, levels, " +
	"readings and custom properties, and can delete. This resource leaves all of those as they are. " +
	"Do not manage one member with both: each would undo the other's changes.\n\n" +
	"SCIM cannot delete. Destroying this resource suspends the member, who keeps their data and their address, and counts towards `max_deletions`. " +
	"To take them back, import them and set `active = true`. Under the provider's `user_on_destroy = \"abandon\"`, destroying does nothing.\n\n" +
	"SCIM may leave out what is empty as well as what the tenant hides. A value that no reply has shown keeps its state. " +
	"One that was shown and then goes missing plans as drift; if it was only hidden, one apply settles that."

var attributes = map[string]schema.Attribute{
	"id": schema.StringAttribute{Computed: true, MarkdownDescription: "The member's resource ID."},
	attrUserName: schema.StringAttribute{
		Required:            true,
		MarkdownDescription: "The login, as `name@domain`. Letter case is ignored. Changing it keeps the account and signs the member out.",
	},
	"name": schema.SingleNestedAttribute{
		Required: true, Attributes: nameSchema,
		MarkdownDescription: "The member's name. It needs a family or a given name, of at most 80 characters together.",
	},
	attrExternalID:       mapping.OptionalText("The member's ID in the system that provisions them. Only SCIM shows it. At most 100 characters."),
	attrExternalKey:      mapping.OptionalText("Your own key for the member, unique in the tenant. SSO may require it." + attribute.ExternalKeyLimits),
	attrNickName:         mapping.OptionalText("A nickname. At most 100 characters."),
	"preferred_language": mapping.OptionalText("The member's language: " + mapping.MarkdownCodeList(scim.Languages) + "." + mapping.KeptIfOmittedSentence),
	"timezone":           mapping.OptionalText("The member's time zone, such as `Asia/Tokyo`." + mapping.KeptIfOmittedSentence),
	attrActive: mapping.OptionalFlag("Whether the member may log in. `false` suspends them; a new member is created and then suspended, " +
		"which LINE WORKS may refuse until they have logged in." + mapping.KeptIfOmittedSentence),
	attrAliases:      mapping.OptionalTexts("Other addresses of the member. At most 10, in any order."),
	attrPrivateEmail: mapping.OptionalText("A personal address. Without SSO, a new member needs one, and is sent an invitation there."),
	attrWorkPhone:    mapping.OptionalText("The office phone number. Digits and `+ - * # ( ) P T`."),
	attrMobilePhone:  mapping.OptionalText("The mobile phone number. Digits and `+ - * # ( ) P T`."),
	attrMessengerID:  mapping.OptionalText("The member's ID on another messaging service. At most 100 characters."),

	mapping.UnmanagedAttributesName: mapping.UnmanagedAttributesSchema(""), // It lists the attributes to leave as the server has them. "" adds nothing to its description.
}

var nameSchema = map[string]schema.Attribute{
	"family_name": schema.StringAttribute{Optional: true, MarkdownDescription: "The family name."},
	"given_name":  schema.StringAttribute{Optional: true, MarkdownDescription: "The given name."},
}

// Members is lineworks_scim_user.
var Members = &crud.Spec[model, scim.User]{
	TypeName: typeName, Noun: "member", Description: description, Attributes: attributes, CommonFields: (*model).Common,
	// Table maps each attribute between the model and scim.User. UpdatePrivate records in private state what a reply has shown.
	Table: newTable, OmittedWhenEmpty: omittedWhenEmpty, UpdatePrivate: updatePrivate,
	ID:    func(u scim.User) jsonfield.Text { return u.ID },
	Label: func(m model) string { return m.UserName.ValueString() },
	Find: func(ctx context.Context, t tenant.View, state model) (scim.User, bool, error) {
		if t.Uncached {
			return t.SCIM.Find(ctx, mapping.ToText(state.ID))
		}
		return t.SCIM.FindCached(ctx, mapping.ToText(state.ID))
	},
	Create: create, Update: update, Delete: destroy,
	// Describe identifies the member for the checks that span resources. CheckPlan and PlanDestroy are this resource's own checks on a plan.
	Describe: describe, CheckPlan: warnOfEffects, PlanDestroy: planDestroy,
}
