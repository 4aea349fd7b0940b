package user

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/action"
	"github.com/hashicorp/terraform-plugin-framework/action/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// actionModel is the configuration of either action. A field stays null if the action's schema lacks it.
type actionModel struct {
	UserID          types.String `tfsdk:"user_id"`
	UsePrivateEmail types.Bool   `tfsdk:"use_private_email"`
	Email           types.String `tfsdk:"email"`
}

// memberAction is a Terraform action that makes one API call for one member.
type memberAction struct {
	*tenant.Tenant
	typeName, description string
	extraAttributes       map[string]schema.Attribute
	// Parts of messages: "Cannot <verb> member x" and "<successPrefix> member x.". refusalHint is added if the API refuses.
	verb, successPrefix, refusalHint string
	call                             func(ctx context.Context, client *lineworks.Client, config actionModel) error
}

func NewSendInvitation() action.Action {
	return &memberAction{
		typeName: "lineworks_send_invitation", description: "Mails a member who has not logged in yet their invitation again.",
		verb: "invite", successPrefix: "Sent an invitation to", refusalHint: "Only a pending member can be invited, and they need a private_email unless email is set.",
		extraAttributes: map[string]schema.Attribute{
			"email":             schema.StringAttribute{Optional: true, MarkdownDescription: "Where to send it, instead of the member's private address."},
			"use_private_email": schema.BoolAttribute{Optional: true, MarkdownDescription: "Whether to send it to the member's private address. Defaults to `true` unless `email` is set."},
		},
		call: func(ctx context.Context, client *lineworks.Client, config actionModel) error {
			invitation := lineworks.Invitation{Email: mapping.ToText(config.Email), UsePrivateEmail: config.UsePrivateEmail.ValueBool()}
			if config.UsePrivateEmail.IsNull() {
				invitation.UsePrivateEmail = invitation.Email == ""
			}
			return client.SendInvitation(ctx, mapping.ToText(config.UserID), invitation)
		},
	}
}

func NewForceLogout() action.Action {
	return &memberAction{
		typeName: "lineworks_force_logout", description: "Signs a member out everywhere, within 5 minutes, and ends their tokens.",
		verb: "sign out", successPrefix: "Asked LINE WORKS to sign out",
		call: func(ctx context.Context, client *lineworks.Client, config actionModel) error {
			return client.ForceLogout(ctx, mapping.ToText(config.UserID))
		},
	}
}

func (a *memberAction) Metadata(_ context.Context, _ action.MetadataRequest, resp *action.MetadataResponse) {
	resp.TypeName = a.typeName
}

func (a *memberAction) Configure(_ context.Context, req action.ConfigureRequest, _ *action.ConfigureResponse) {
	a.Tenant, _ = req.ProviderData.(*tenant.Tenant)
}

func (a *memberAction) Schema(_ context.Context, _ action.SchemaRequest, resp *action.SchemaResponse) {
	attributes := map[string]schema.Attribute{
		"user_id": schema.StringAttribute{Required: true, MarkdownDescription: "The member." + attribute.MemberReferenceFormsSentence},
	}
	maps.Copy(attributes, a.extraAttributes)
	resp.Schema = schema.Schema{MarkdownDescription: a.description, Attributes: attributes}
}

func (a *memberAction) Invoke(ctx context.Context, req action.InvokeRequest, resp *action.InvokeResponse) {
	config := mapping.ObjectToStruct[actionModel](mapping.Get[types.Object](ctx, req.Config, &resp.Diagnostics))
	if resp.Diagnostics.HasError() {
		return
	}
	label := " member " + config.UserID.ValueString()
	switch err := a.call(ctx, a.Client, config); {
	case err == nil:
		resp.SendProgress(action.InvokeProgressEvent{Message: a.successPrefix + label + "."})
	case lineworks.IsRefused(err):
		resp.Diagnostics.Append(apierror.WithHint(a.verb+label, err, a.refusalHint))
	default:
		resp.Diagnostics.Append(apierror.Error(a.verb+label, err))
	}
}
