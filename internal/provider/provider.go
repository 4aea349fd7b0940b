// Package provider holds the provider's settings, its credentials and the list of what it offers.
package provider

import (
	"context"
	"os"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/user"
	"terraform-provider-lineworks/internal/resources/usertype"
)

// Address is the provider's source address.
const Address = "terraform.local/community/lineworks"

// Provider is the LINE WORKS provider.
type Provider struct {
	Version string
	// Getenv reads the environment. Tests, which share a process, each have their own.
	Getenv func(string) string
}

// New returns the provider of a given version.
func New(version string) *Provider { return &Provider{Version: version, Getenv: os.Getenv} }

// Metadata implements provider.Provider.
func (p *Provider) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = "lineworks", p.Version
}

// Configure sends no request, so that validate and a plan of new objects need no credentials.
func (p *Provider) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	config := mapping.Get[block](ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	s := settings{block: config, getenv: p.Getenv, diags: &resp.Diagnostics}
	t := s.tenant("terraform-provider-lineworks/" + p.Version + " Terraform/" + req.TerraformVersion)
	resp.ResourceData, resp.DataSourceData = t, t
}

// Resources implements provider.Provider.
func (p *Provider) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{user.NewResource, usertype.NewResource}
}

// DataSources implements provider.Provider.
func (p *Provider) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		user.NewDataSource, user.NewListDataSource,
		usertype.NewDataSource, usertype.NewListDataSource,
	}
}
