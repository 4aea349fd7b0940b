// Package rosterfile implements the data sources that read staff and team files (CSV, TSV or xlsx). They make no API request.
package rosterfile

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	resourceschema "github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/engine/inputfile"
	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// attributeValues are the attributes of an object, or the elements of a map. State is built from tftypes values,
// since converting through the framework's types costs seconds more for a large file.
type attributeValues = map[string]tftypes.Value

// fileDataSource is the part that the data sources for staff files and team files share.
type fileDataSource struct {
	name, description  string
	settings           map[string]resourceschema.Attribute
	computedAttributes map[string]schema.Attribute
	// read returns the computed attributes. Its name argument is the file's path.
	read func(name string, data []byte, options roster.Options) (computed attributeValues, warnings []string, err error)
}

func (f *fileDataSource) Metadata(_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_" + f.name
}

func (f *fileDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	attributes := dataSourceSettings(f.settings)
	maps.Copy(attributes, f.computedAttributes)
	resp.Schema = schema.Schema{
		MarkdownDescription: f.description + " It sends no request, and needs no credentials. [Staff and team files](../guides/staff-files.md) lists the formats, headers and values.",
		Attributes:          attributes,
	}
}

func (f *fileDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var config attributeValues
	if err := req.Config.Raw.As(&config); err != nil {
		resp.Diagnostics.AddError("Cannot read the configuration", err.Error())
		return
	}
	settings := inputfile.SettingsOf(mapping.Get[types.Object](ctx, req.Config, &resp.Diagnostics))
	if resp.Diagnostics.HasError() {
		return
	}
	var computed attributeValues
	resp.Diagnostics.Append(settings.Read(path.Root("path"), func(data []byte) (warnings []string, err error) {
		computed, warnings, err = f.read(settings.Path, data, settings.Options)
		return warnings, err
	})...)
	if resp.Diagnostics.HasError() {
		return
	}
	state := maps.Clone(config)
	maps.Copy(state, computed)
	resp.State.Raw = tftypes.NewValue(req.Config.Raw.Type(), state)
}

// dataSourceSettings converts the arguments for reading a file, all strings or maps. They have a resource's schema, since lineworks_directory shares them.
func dataSourceSettings(settings map[string]resourceschema.Attribute) map[string]schema.Attribute {
	attributes := map[string]schema.Attribute{}
	for name, setting := range settings {
		if mapType, isMap := setting.GetType().(types.MapType); isMap {
			attributes[name] = schema.MapAttribute{Optional: true, ElementType: mapType.ElemType, MarkdownDescription: setting.GetMarkdownDescription()}
		} else {
			attributes[name] = schema.StringAttribute{Required: setting.IsRequired(), Optional: setting.IsOptional(), MarkdownDescription: setting.GetMarkdownDescription()}
		}
	}
	return attributes
}

func objectType(attributes map[string]schema.Attribute) tftypes.Type {
	return schema.NestedAttributeObject{Attributes: attributes}.Type().TerraformType(context.Background())
}

func computedObjectMap(description string, attributes map[string]schema.Attribute) schema.Attribute {
	return schema.MapNestedAttribute{Computed: true, MarkdownDescription: description, NestedObject: schema.NestedAttributeObject{Attributes: attributes}}
}

var nullString = tftypes.NewValue(tftypes.String, nil)

func stringOrNull(value string) tftypes.Value {
	if value == "" {
		return nullString
	}
	return tftypes.NewValue(tftypes.String, value)
}

func listOrNull[E any](element tftypes.Type, entries []E, convert func(E) tftypes.Value) tftypes.Value {
	if len(entries) == 0 {
		return tftypes.NewValue(tftypes.List{ElementType: element}, nil)
	}
	converted := make([]tftypes.Value, len(entries))
	for i, entry := range entries {
		converted[i] = convert(entry)
	}
	return tftypes.NewValue(tftypes.List{ElementType: element}, converted)
}
