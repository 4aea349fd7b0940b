package files

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// Server is all that the framework's server implements.
type Server interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
	tfprotov6.ActionServer
}

// Direct answers the reads of files in front of the framework, which would walk
// the schema for every null of the result, at many times the cost of the read.
func Direct(framework Server) Server { return direct{framework} }

type direct struct{ Server }

func (d direct) ReadDataSource(ctx context.Context, req *tfprotov6.ReadDataSourceRequest) (*tfprotov6.ReadDataSourceResponse, error) {
	for _, f := range []*file{userFile(), teamFile()} {
		if req.TypeName == "lineworks_"+f.name && req.Config != nil {
			return f.answer(ctx, *req.Config)
		}
	}
	return d.Server.ReadDataSource(ctx, req)
}

func (f *file) answer(ctx context.Context, encoded tfprotov6.DynamicValue) (*tfprotov6.ReadDataSourceResponse, error) {
	var described datasource.SchemaResponse
	f.Schema(ctx, datasource.SchemaRequest{}, &described)
	object := described.Schema.Type().TerraformType(ctx)
	config, err := encoded.Unmarshal(object)
	if err != nil {
		return nil, err
	}
	read := datasource.ReadResponse{State: tfsdk.State{Schema: described.Schema, Raw: config}}
	f.Read(ctx, datasource.ReadRequest{Config: tfsdk.Config{Schema: described.Schema, Raw: config}}, &read)
	state, err := tfprotov6.NewDynamicValue(object, read.State.Raw)
	resp := &tfprotov6.ReadDataSourceResponse{State: &state}
	for _, d := range read.Diagnostics {
		severity := tfprotov6.DiagnosticSeverityError
		if d.Severity() == diag.SeverityWarning {
			severity = tfprotov6.DiagnosticSeverityWarning
		}
		resp.Diagnostics = append(resp.Diagnostics, &tfprotov6.Diagnostic{
			Severity: severity, Summary: d.Summary(), Detail: d.Detail(), Attribute: tftypes.NewAttributePath().WithAttributeName("path"),
		})
	}
	return resp, err
}
