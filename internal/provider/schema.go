package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/settings"
)

// Schema implements provider.Provider.
func (p *Provider) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	text := func(about string) schema.Attribute {
		return schema.StringAttribute{Optional: true, MarkdownDescription: about}
	}
	secret := func(about string) schema.Attribute {
		return schema.StringAttribute{Optional: true, Sensitive: true, MarkdownDescription: about}
	}
	number := func(about string) schema.Attribute {
		return schema.Int64Attribute{Optional: true, MarkdownDescription: about}
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Keeps a LINE WORKS or NAVER WORKS directory as code.",
		Attributes: map[string]schema.Attribute{
			"client_id":        text("The app's client ID, from the Developer Console."),
			"client_secret":    secret("The app's client secret."),
			"service_account":  text("The app's service account, such as `abcde.serviceaccount@example`."),
			"private_key":      secret("The service account's RSA key: PEM (PKCS#8 or PKCS#1), also on one line with `\\n`, or base64 of the file."),
			"private_key_file": text("The path of that key, instead of `private_key`."),
			"access_token":     secret("A token, instead of the service account."),
			"scopes": schema.ListAttribute{
				Optional: true, ElementType: types.StringType,
				MarkdownDescription: "The scopes to sign in with. Defaults to `[\"" + settings.DefaultScope + "\"]`. `directory.read` is enough for `plan`.",
			},
			"domain_id":           number("The domain of new objects. Defaults to the app's own, which takes a request to find out."),
			"api_url":             text("Defaults to `" + settings.DefaultAPIURL + "`. Plain HTTP is for loopback only."),
			"token_url":           text("Defaults to `" + settings.DefaultTokenURL + "`. Plain HTTP is for loopback only."),
			"scim_token":          secret("The long-lived token of a Provisioning app. Only `lineworks_scim_user` uses it, and needs no other credential."),
			"scim_url":            text("Defaults to `" + settings.DefaultSCIMURL + "`. Plain HTTP is for loopback only."),
			"requests_per_minute": number("A ceiling for each operation, to leave quota for other apps. Defaults to the tenant's limit."),
			"refresh_by_listing": schema.BoolAttribute{
				Optional: true,
				MarkdownDescription: "Whether refreshes, imports and data sources answer from listings, at a request for each hundred objects. " +
					"Defaults to `true`. `false` reads each object with a request of its own.",
			},
			"max_deletions": number(fmt.Sprintf("A plan that destroys more members than this, or more teams, or more groups, fails. Abandoned members do not count. Defaults to %d; `-1` lifts the limit.",
				settings.DefaultMaxDeletions)),
			"user_on_destroy": text("What destroying a member does where its own `on_destroy` is not set: `delete` (the default), `force_delete`, `suspend` or `abandon`. " +
				"A `lineworks_scim_user` is suspended under all but `abandon`."),
		},
	}
}
