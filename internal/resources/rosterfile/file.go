// Package rosterfile implements the data sources that read staff and team files (CSV, TSV or xlsx). They make no API request.
package rosterfile

import (
	"context"
	"maps"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/roster"
)

// attributeValues are the attributes of an object, or the elements of a map. State is built from tftypes values,
// since converting through the framework's types costs seconds more for a large file.
type attributeValues = map[string]tftypes.Value

// fileDataSource is the part that the data sources for staff files and team files share.
type fileDataSource struct {
	name, description string
	attributes        map[string]schema.Attribute
	// read returns the computed attributes.
	read func(name string, data []byte, options roster.Options) (computed attributeValues, warnings []string, err error)
}

func optionalString(description string) schema.Attribute {
	return schema.StringAttribute{Optional: true, MarkdownDescription: description}
}

func (f *fileDataSource) Metadata(_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_" + f.name
}

func (f *fileDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	attributes := map[string]schema.Attribute{
		"path": schema.StringAttribute{Required: true, MarkdownDescription: "The CSV, TSV or xlsx file. Its content decides the format."},
		"columns": schema.MapAttribute{
			Optional: true, ElementType: types.StringType,
			MarkdownDescription: "The field for each header that is not known, or is to be read otherwise. `ignore` leaves a column out without a warning.",
		},
		"sheet":    optionalString("The sheet of a workbook. Defaults to the one visible sheet with the right headers."),
		"encoding": optionalString("The encoding of a text file that has no byte-order mark, such as `utf-8`, `cp932`, `cp949` or `windows-1252`. Needed only where the file does not show it."),
	}
	maps.Copy(attributes, f.attributes)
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
	// stringSetting returns "" for a setting that is null, or that this data source does not have.
	stringSetting := func(name string) string {
		var value types.String
		if _, ok := config[name]; ok {
			resp.Diagnostics.Append(req.Config.GetAttribute(ctx, path.Root(name), &value)...)
		}
		return value.ValueString()
	}
	name := stringSetting("path")
	options := roster.Options{
		EmailDomain: stringSetting("email_domain"), KeyColumn: stringSetting("key_column"), Sheet: stringSetting("sheet"), Encoding: stringSetting("encoding"),
	}
	var columns map[string]types.String
	resp.Diagnostics.Append(req.Config.GetAttribute(ctx, path.Root("columns"), &columns)...)
	options.Columns = withoutNulls(columns)
	if _, ok := config["status_values"]; ok {
		var byHeader map[string]map[string]types.String
		resp.Diagnostics.Append(req.Config.GetAttribute(ctx, path.Root("status_values"), &byHeader)...)
		options.StatusValues = map[string]map[string]string{}
		for header, codes := range byHeader {
			if codes != nil {
				options.StatusValues[header] = withoutNulls(codes)
			}
		}
	}
	if resp.Diagnostics.HasError() {
		return
	}
	data, err := roster.Load(name)
	if err != nil {
		resp.Diagnostics.AddAttributeError(path.Root("path"), "Cannot read the file", err.Error())
		return
	}
	computed, warnings, err := f.read(name, data, options)
	// Terraform shows only the first of several warnings that share a summary, so they go as one.
	if len(warnings) > 0 {
		resp.Diagnostics.AddAttributeWarning(path.Root("path"), "Check "+name, strings.Join(warnings, "\n"))
	}
	if err != nil {
		resp.Diagnostics.AddAttributeError(path.Root("path"), "Cannot use "+name, err.Error())
		return
	}
	state := maps.Clone(config)
	maps.Copy(state, computed)
	resp.State.Raw = tftypes.NewValue(req.Config.Raw.Type(), state)
}

func withoutNulls(configured map[string]types.String) map[string]string {
	entries := map[string]string{}
	for key, value := range configured {
		if !value.IsNull() {
			entries[key] = value.ValueString()
		}
	}
	return entries
}

func objectType(attributes map[string]schema.Attribute) tftypes.Type {
	return schema.NestedAttributeObject{Attributes: attributes}.Type().TerraformType(context.Background())
}

func computedObjectMap(description string, attributes map[string]schema.Attribute) schema.Attribute {
	return schema.MapNestedAttribute{Computed: true, MarkdownDescription: description, NestedObject: schema.NestedAttributeObject{Attributes: attributes}}
}

var nullString = tftypes.NewValue(tftypes.String, nil)

// stringOrNull returns null for "".
func stringOrNull(value string) tftypes.Value {
	if value == "" {
		return nullString
	}
	return tftypes.NewValue(tftypes.String, value)
}

// listOrNull returns null for no entries.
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
