// Package provider holds the SuperOffice provider's settings and the list of what it offers.
package provider

import (
	"context"
	"fmt"
	"os"
	"sync/atomic"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/superoffice/resources"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/notes"
	"terraform-provider-lineworks/internal/tfkit/setting"
)

// Address is the provider's source address.
const Address = setting.Namespace + "/superoffice"

type Provider struct {
	Version string
	// Getenv reads the environment. Tests, which share a process, each have their own.
	Getenv func(string) string
	// Parent identifies the Terraform process, so that the provider processes it starts can share data through temporary files. It is zero in in-process tests.
	Parent notes.Process

	data atomic.Pointer[resources.ProviderData]
}

func New(version string) *Provider {
	return &Provider{Version: version, Getenv: os.Getenv, Parent: notes.Parent()}
}

// Metadata implements provider.Provider.
func (p *Provider) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = "superoffice", p.Version
}

// Schema implements provider.Provider.
func (p *Provider) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	text := func(description string) schema.Attribute {
		return schema.StringAttribute{Optional: true, MarkdownDescription: description}
	}
	secret := func(description string) schema.Attribute {
		return schema.StringAttribute{Optional: true, Sensitive: true, MarkdownDescription: description}
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Keeps the users of SuperOffice CRM as code.",
		Attributes: map[string]schema.Attribute{
			"url":          text("The API's address, up to and including `/api/v1`. Plain HTTP is for loopback only."),
			"username":     text("An administrator's login, on site."),
			"password":     secret("That administrator's password."),
			"ticket":       secret("A ticket (`7T:…`), instead of a password."),
			"app_token":    secret("The app's client secret, which CRM Online needs with a ticket."),
			"access_token": secret("An OAuth access token (`8A:…`), instead of those, in CRM Online."),
		},
	}
}

// Configure sends no request, so that validate and a plan of new users need no credentials.
func (p *Provider) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	configured := mapping.Get[providerModel](ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	config := configured.clientConfig(setting.Reader{Prefix: "SUPEROFFICE_", Getenv: p.Getenv, Diags: &resp.Diagnostics})
	config.UserAgent = "terraform-provider-superoffice/" + p.Version + " Terraform/" + req.TerraformVersion
	// Run holds the checks that span resources. The names of the settings that are set tell this provider block from others, and reveal no secret.
	data := &resources.ProviderData{
		Client: api.New(config),
		Run:    guard.NewRun(guard.ProviderBlock{Server: config.URL, Settings: fmt.Sprint(setting.NamesSet(configured))}, p.Parent),
	}
	resp.ResourceData, resp.DataSourceData = data, data
	p.data.Store(data)
}

// Configured returns the data that Configure passes to resources, or false before it has run. It serves calls that bypass the framework for speed.
func (p *Provider) Configured() (resource.ConfigureRequest, bool) {
	data := p.data.Load()
	return resource.ConfigureRequest{ProviderData: data}, data != nil
}

// Resources implements provider.Provider.
func (p *Provider) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{resources.NewUser}
}

// DataSources implements provider.Provider.
func (p *Provider) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		resources.NewUserDataSource, resources.NewRoleDataSource, resources.NewUserGroupDataSource, resources.NewLicensesDataSource,
	}
}
