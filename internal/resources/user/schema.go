// Package user is lineworks_user with its data sources, list resource and actions, and lineworks_user_relations.
package user

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework-timeouts/resource/timeouts"
	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

func resourceSchema(ctx context.Context) schema.Schema {
	// Only the password is a secret. The other write-only attributes are instructions, which state need not keep.
	attributes := map[string]schema.Attribute{
		"initial_password_wo": schema.StringAttribute{
			Optional: true, WriteOnly: true, Sensitive: true,
			MarkdownDescription: "A first password, in place of an invitation. It is sent only when the member is created, and is never stored.",
		},
		"change_password_at_next_login": schema.BoolAttribute{
			Optional: true, WriteOnly: true,
			MarkdownDescription: "Whether the member must replace `initial_password_wo` at their first login. Defaults to `true`, and has no effect without that password.",
		},
		"restore_deleted": schema.BoolAttribute{
			Optional: true, WriteOnly: true,
			MarkdownDescription: "Whether a create that meets a member deleted in the last 7 days brings them back. Their external key or employee number must match.",
		},
		mapping.UnmanagedAttributesName: mapping.UnmanagedAttributesSchema("It takes nested paths too: `name.phonetic_last_name`, `organizations.level_id`, " +
			"`organizations.org_units.is_manager`, `organizations.other_domains` (the posts in domains that have no entry), `activation_date.other_than_hired_date` (a wait that is not for the hire date), `custom_properties.<key>`, and `custom_properties.*`, under which only a null removes a key."),
		"on_destroy": schema.StringAttribute{
			Optional: true, Validators: []validator.String{stringvalidator.OneOf(tenant.OnDestroyValues...)},
			MarkdownDescription: "What destroying the resource does: `delete` (7 days to undo, but chats are lost at once), `force_delete` (final), " +
				"`suspend` or `abandon` (nothing). It is read from state, so apply it before removing the member. Defaults to the provider's `user_on_destroy`.",
		},
		"timeouts": timeouts.Attributes(ctx, timeouts.Opts{
			Create: true, Read: true, Update: true, Delete: true,
			CreateDescription: timeoutDescription, ReadDescription: timeoutDescription, UpdateDescription: timeoutDescription, DeleteDescription: timeoutDescription,
		}),
	}
	maps.Copy(attributes, member.Attributes)
	return schema.Schema{
		MarkdownDescription: "A member of the directory. An update sends only what changed, and no change replaces the account.",
		Attributes:          attributes,
	}
}

const timeoutDescription = "How long the operation may take, waits for the rate limit included, such as `30m`. Defaults to 20 minutes."
