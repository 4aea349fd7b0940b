// Command idle is the provider that the benchmark compares with: it has the schema of
// lineworks_user, does nothing, and runs on the framework's defaults.
package main

import (
	"context"
	"log"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	framework "github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-lineworks/internal/engine/settings"
)

func main() {
	err := providerserver.Serve(context.Background(),
		func() framework.Provider { return idleProvider{} }, providerserver.ServeOpts{Address: settings.Address})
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
