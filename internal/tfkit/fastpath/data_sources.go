package fastpath

import (
	"context"
	"reflect"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

func dataSourceConstructors(ctx context.Context, p Provider) map[string]func() datasource.DataSource {
	var providerMetadata provider.MetadataResponse
	p.Metadata(ctx, provider.MetadataRequest{}, &providerMetadata)
	all := map[string]func() datasource.DataSource{}
	for _, constructor := range p.DataSources(ctx) {
		var metadata datasource.MetadataResponse
		constructor().Metadata(ctx, datasource.MetadataRequest{ProviderTypeName: providerMetadata.TypeName}, &metadata)
		all[metadata.TypeName] = constructor
	}
	return all
}

// ReadDataSource calls the data source directly. The plugin framework would walk the result, which for thousands of entries takes far longer than the read.
func (s *Server) ReadDataSource(ctx context.Context, req *tfprotov6.ReadDataSourceRequest) (*tfprotov6.ReadDataSourceResponse, error) {
	constructor := s.dataSources[req.TypeName]
	if constructor == nil || isNull(req.Config) {
		return s.Framework.ReadDataSource(ctx, req)
	}
	source := constructor()
	var schemaResp datasource.SchemaResponse
	source.Schema(ctx, datasource.SchemaRequest{}, &schemaResp)
	terraformType := schemaResp.Schema.Type().TerraformType(ctx)
	config, err := req.Config.Unmarshal(terraformType)
	if err != nil || hasFrameworkOnlyFeature(reflect.ValueOf(schemaResp.Schema)) || !s.configureDataSource(ctx, source) {
		return s.Framework.ReadDataSource(ctx, req)
	}
	s.bypassedCalls.Add(1)
	readResp := datasource.ReadResponse{State: tfsdk.State{Schema: schemaResp.Schema, Raw: config.Copy()}}
	source.Read(ctx, datasource.ReadRequest{Config: tfsdk.Config{Schema: schemaResp.Schema, Raw: config}}, &readResp)
	state := encodeRaw(terraformType, readResp.State.Raw, &readResp.Diagnostics)
	return &tfprotov6.ReadDataSourceResponse{State: state, Diagnostics: toProtocolDiagnostics(readResp.Diagnostics)}, nil
}

func (s *Server) configureDataSource(ctx context.Context, source datasource.DataSource) bool {
	configurable, ok := source.(datasource.DataSourceWithConfigure)
	if !ok {
		return true
	}
	var resp datasource.ConfigureResponse
	resourceConfigureReq, configured := s.provider.Configured()
	if configured {
		configurable.Configure(ctx, datasource.ConfigureRequest{ProviderData: resourceConfigureReq.ProviderData}, &resp)
	}
	return configured && len(resp.Diagnostics) == 0
}
