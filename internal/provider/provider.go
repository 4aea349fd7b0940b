// Package provider defines the LINE WORKS provider: its schema, resources, data sources, functions and actions.
package provider

import (
	"context"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/action"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/resources/customproperty"
	"terraform-provider-lineworks/internal/resources/directory"
	"terraform-provider-lineworks/internal/resources/group"
	"terraform-provider-lineworks/internal/resources/label"
	"terraform-provider-lineworks/internal/resources/loops"
	"terraform-provider-lineworks/internal/resources/orgunit"
	"terraform-provider-lineworks/internal/resources/restriction"
	"terraform-provider-lineworks/internal/resources/rosterfile"
	"terraform-provider-lineworks/internal/resources/scimuser"
	"terraform-provider-lineworks/internal/resources/user"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/notes"
)

type Provider struct {
	Version string
	// Getenv reads the environment. Tests, which share a process, each have their own.
	Getenv func(string) string
	// Parent identifies the Terraform process, so that the processes of several provider blocks can share what they plan, through
	// notes in the temporary directory. It is zero in in-process tests.
	Parent notes.Process

	// Now gives lineworks_directory the date, for hire and leaving dates. Tests set it to simulate time passing.
	Now func() time.Time

	tenant         atomic.Pointer[tenant.Tenant]
	directoryPlans directory.Plans // Carries each lineworks_directory's plan to its create.
}

func New(version string) *Provider {
	return &Provider{Version: version, Getenv: os.Getenv, Parent: notes.Parent(), Now: time.Now}
}

func (p *Provider) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = "lineworks", p.Version
}

// Configure sends no request, so that validate and a plan of new objects need no credentials.
func (p *Provider) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	config := mapping.Get[settings.Block](ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	t := config.NewTenant(p.Getenv, "terraform-provider-lineworks/"+p.Version+" Terraform/"+req.TerraformVersion, p.Parent, &resp.Diagnostics)
	resp.ResourceData, resp.DataSourceData, resp.ListResourceData, resp.ActionData = t, t, t, t
	p.tenant.Store(t)
}

// Configured gives the fastpath server, which bypasses the framework, the data that Configure passes to resources. It is false before Configure has run.
func (p *Provider) Configured() (resource.ConfigureRequest, bool) {
	t := p.tenant.Load()
	return resource.ConfigureRequest{ProviderData: t}, t != nil
}

func (p *Provider) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{
		func() resource.Resource { return directory.NewResource(&p.directoryPlans, p.Now) },
		user.NewResource, user.Relations.NewResource, scimuser.Members.NewResource,
		// A label is something that is assigned to members to classify them.
		label.UserTypes.NewResource, label.Levels.NewResource, label.Positions.NewResource,
		orgunit.Teams.NewResource, orgunit.Parents.NewResource,
		group.Groups.NewResource, group.Memberships.NewResource,
		customproperty.Definitions.NewResource, restriction.Restrictions.NewResource, // A restriction limits what members see of the org chart.
	}
}

func (p *Provider) DataSources(context.Context) []func() datasource.DataSource {
	return slices.Concat([]func() datasource.DataSource{user.NewDataSource, user.NewPluralDataSource, scimuser.NewDataSource, rosterfile.NewUserFile, rosterfile.NewOrgUnitFile},
		label.UserTypes.DataSources(), label.Levels.DataSources(), label.Positions.DataSources(),
		orgunit.Teams.DataSources(), group.Groups.DataSources(), customproperty.Definitions.DataSources())
}

func (p *Provider) ListResources(context.Context) []func() list.ListResource {
	return []func() list.ListResource{
		user.NewListResource, label.UserTypes.NewListResource, label.Levels.NewListResource, label.Positions.NewListResource,
		orgunit.Teams.NewListResource, group.Groups.NewListResource,
	}
}

func (p *Provider) Functions(context.Context) []func() function.Function {
	return []func() function.Function{loops.NewCycleFinder}
}

func (p *Provider) Actions(context.Context) []func() action.Action {
	return []func() action.Action{user.NewSendInvitation, user.NewForceLogout}
}
