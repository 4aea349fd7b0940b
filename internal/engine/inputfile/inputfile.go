// Package inputfile has the settings of a staff or team file, which the two file data sources and lineworks_directory share.
package inputfile

import (
	"maps"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

var (
	StaffSettings = withCommonSettings(map[string]schema.Attribute{
		"email_domain": optionalString("The domain of addresses that the file gives without an `@`."),
		"key_column": optionalString("The header or field that gives each person's key. Defaults to a column headed `key`, " +
			"else the external key, else the employee number, else the address."),
		"status_values": schema.MapAttribute{
			Optional: true, ElementType: types.MapType{ElemType: types.StringType},
			MarkdownDescription: "What a column's own codes mean, by header and then by cell: `employed`, `on_leave` or `left`. The cell `\"\"` is an empty one.",
		},
	})
	TeamSettings = withCommonSettings(map[string]schema.Attribute{
		"key_column": optionalString("The header or field that gives each team's key. Defaults to the column of codes, else the name."),
	})
)

func withCommonSettings(specific map[string]schema.Attribute) map[string]schema.Attribute {
	attributes := map[string]schema.Attribute{
		"path": schema.StringAttribute{Required: true, MarkdownDescription: "The CSV, TSV or xlsx file. Its content decides the format."},
		"columns": schema.MapAttribute{
			Optional: true, ElementType: types.StringType,
			MarkdownDescription: "The field for each header that is not known, or is to be read otherwise. `ignore` leaves a column out without a warning.",
		},
		"sheet":    optionalString("The sheet of a workbook. Defaults to the one visible sheet with the right headers."),
		"encoding": optionalString("The encoding of a text file that has no byte-order mark, such as `utf-8`, `cp932`, `cp949` or `windows-1252`. Needed only where the file does not show it."),
	}
	maps.Copy(attributes, specific)
	return attributes
}

func optionalString(description string) schema.Attribute {
	return schema.StringAttribute{Optional: true, MarkdownDescription: description}
}

// model mirrors StaffSettings. The two attributes that TeamSettings lacks are null for a team file.
type model struct {
	Path         types.String `tfsdk:"path"`
	Columns      types.Map    `tfsdk:"columns"`
	Sheet        types.String `tfsdk:"sheet"`
	Encoding     types.String `tfsdk:"encoding"`
	KeyColumn    types.String `tfsdk:"key_column"`
	EmailDomain  types.String `tfsdk:"email_domain"`
	StatusValues types.Map    `tfsdk:"status_values"`
}

// Settings say which file to read, and how.
type Settings struct {
	Path string
	roster.Options
}

// SettingsOf reads an object that has the attributes of StaffSettings or TeamSettings.
func SettingsOf(object types.Object) Settings {
	m := mapping.ObjectToStruct[model](object)
	options := roster.Options{
		EmailDomain: m.EmailDomain.ValueString(), KeyColumn: m.KeyColumn.ValueString(), Sheet: m.Sheet.ValueString(), Encoding: m.Encoding.ValueString(),
		Columns: mapping.StringMap(m.Columns), StatusValues: map[string]map[string]string{},
	}
	for header, codes := range mapping.Values[types.Map](m.StatusValues) {
		if !codes.IsNull() {
			options.StatusValues[header] = mapping.StringMap(codes)
		}
	}
	return Settings{Path: m.Path.ValueString(), Options: options}
}

// Read loads the file and calls parse on its content. It returns the warnings and errors as diagnostics on the attribute at.
func (s Settings) Read(at path.Path, parse func(data []byte) (warnings []string, err error)) (diags diag.Diagnostics) {
	data, err := roster.Load(s.Path)
	if err != nil {
		diags.AddAttributeError(at, "Cannot read the file", err.Error())
		return diags
	}
	warnings, err := parse(data)
	// Terraform shows only the first of several warnings that share a summary, so they go as one.
	if len(warnings) > 0 {
		diags.AddAttributeWarning(at, "Check "+s.Path, strings.Join(warnings, "\n"))
	}
	if err != nil {
		diags.AddAttributeError(at, "Cannot use "+s.Path, err.Error())
	}
	return diags
}
