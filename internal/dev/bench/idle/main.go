// Command idle is the provider that the benchmark compares with: it has the schema of lineworks_user, does nothing, and runs on the framework's defaults.
package main

import (
	"context"
	"log"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/path"
	framework "github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/resources/user"
)

func main() {
	err := providerserver.Serve(context.Background(),
		func() framework.Provider { return idleProvider{} }, providerserver.ServeOpts{Address: settings.SourceAddress})
	if err != nil {
		log.Fatal(err)
	}
}

type idleProvider struct{}

func (idleProvider) Metadata(_ context.Context, _ framework.MetadataRequest, resp *framework.MetadataResponse) {
	resp.TypeName = "lineworks"
}

func (idleProvider) Schema(context.Context, framework.SchemaRequest, *framework.SchemaResponse) {}

func (idleProvider) Configure(context.Context, framework.ConfigureRequest, *framework.ConfigureResponse) {
}

func (idleProvider) DataSources(context.Context) []func() datasource.DataSource { return nil }

func (idleProvider) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{newIdleUser}
}

// idleUser has the real resource's name and schemas. Embedding the narrow interface hides
// ModifyPlan and ValidateConfig from the framework, and a plan calls no write.
type idleUser struct{ resource.ResourceWithIdentity }

func newIdleUser() resource.Resource {
	return idleUser{user.NewResource().(resource.ResourceWithIdentity)} //nolint:forcetypeassert // lineworks_user has an identity.
}

// Read leaves the prior state. The framework demands an identity, which Terraform 1.11 does not store.
func (idleUser) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	var id types.String
	resp.Diagnostics.Append(req.State.GetAttribute(ctx, path.Root("id"), &id)...)
	tenant.SetIdentity(ctx, resp.Identity, id, &resp.Diagnostics)
}
