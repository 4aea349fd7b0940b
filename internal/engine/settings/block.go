// Package settings reads the LINE WORKS provider's settings and credentials, from its block or the environment, into a tenant.Tenant.
package settings

import (
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/tfkit/setting"
)

// Block is the model of the provider block.
type Block struct {
	ClientID          types.String `tfsdk:"client_id"`
	ClientSecret      types.String `tfsdk:"client_secret"`
	ServiceAccount    types.String `tfsdk:"service_account"`
	PrivateKey        types.String `tfsdk:"private_key"`
	PrivateKeyFile    types.String `tfsdk:"private_key_file"`
	AccessToken       types.String `tfsdk:"access_token"`
	Scopes            types.List   `tfsdk:"scopes"`
	DomainID          types.Int64  `tfsdk:"domain_id"`
	APIURL            types.String `tfsdk:"api_url"`
	TokenURL          types.String `tfsdk:"token_url"`
	SCIMToken         types.String `tfsdk:"scim_token"`
	SCIMURL           types.String `tfsdk:"scim_url"`
	RequestsPerMinute types.Int64  `tfsdk:"requests_per_minute"`
	RefreshByListing  types.Bool   `tfsdk:"refresh_by_listing"`
	MaxDeletions      types.Int64  `tfsdk:"max_deletions"`
	UserOnDestroy     types.String `tfsdk:"user_on_destroy"`
}

// The defaults that the provider's schema describes.
const (
	DefaultAPIURL       = lineworks.DefaultAPIURL
	DefaultTokenURL     = lineworks.DefaultTokenURL
	DefaultSCIMURL      = scim.DefaultURL
	DefaultScope        = "directory"
	DefaultMaxDeletions = 10
)

// SourceAddress is the provider's source address.
const SourceAddress = setting.Namespace + "/lineworks"
