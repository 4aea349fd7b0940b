package fastpath

import (
	"context"
	"reflect"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

func dataSourcesOf(ctx context.Context, p Provider) map[string]func() datasource.DataSource {
	var named provider.MetadataResponse
	p.Metadata(ctx, provider.MetadataRequest{}, &named)
	all := map[string]func() datasource.DataSource{}
	for _, create := range p.DataSources(ctx) {
		var metadata datasource.MetadataResponse
		create().Metadata(ctx, datasource.MetadataRequest{ProviderTypeName: named.TypeName}, &metadata)
		all[metadata.TypeName] = create
	}
	return all
}

// ReadDataSource calls the data source directly. The plugin framework would walk the result, which for thousands of entries takes far longer than the read.
func (s *Server) ReadDataSource(ctx context.Context, req *tfprotov6.ReadDataSourceRequest) (*tfprotov6.ReadDataSourceResponse, error) {
	create := s.dataSources[req.TypeName]
	if create == nil || isNull(req.Config) {
		return s.Framework.ReadDataSource(ctx, req)
	}
	source := create()
	var described datasource.SchemaResponse
	source.Schema(ctx, datasource.SchemaRequest{}, &described)
	terraformType := described.Schema.Type().TerraformType(ctx)
	config, err := req.Config.Unmarshal(terraformType)
	// needsFramework is true of a schema with something that only the framework applies, such as a block or a deprecation message.
	if err != nil || needsFramework(reflect.ValueOf(described.Schema)) || !s.configureDataSource(ctx, source) {
		return s.Framework.ReadDataSource(ctx, req)
	}
	// answered counts the calls that bypass the framework.
	s.answered.Add(1)
	read := datasource.ReadResponse{State: tfsdk.State{Schema: described.Schema, Raw: config.Copy()}}
	source.Read(ctx, datasource.ReadRequest{Config: tfsdk.Config{Schema: described.Schema, Raw: config}}, &read)
	state := encode(terraformType, read.State.Raw, nil, &read.Diagnostics)
	return &tfprotov6.ReadDataSourceResponse{State: state, Diagnostics: diagnostics(read.Diagnostics)}, nil
}

func (s *Server) configureDataSource(ctx context.Context, source datasource.DataSource) bool {
	configurable, ok := source.(datasource.DataSourceWithConfigure)
	if !ok {
		return true
	}
	var resp datasource.ConfigureResponse
	req, configured := s.provider.Configured()
	if configured {
		configurable.Configure(ctx, datasource.ConfigureRequest{ProviderData: req.ProviderData}, &resp)
	}
	return configured && len(resp.Diagnostics) == 0
}
