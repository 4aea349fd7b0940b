package fastpath

import (
	"context"
	"encoding/json"
	"reflect"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// resourceType caches a resource's schema and the types derived from it, which are costly to compute.
type resourceType struct {
	constructor   func() resource.Resource
	schema        schema.Schema
	objectType    attr.Type
	terraformType tftypes.Type
}

// newResourceType returns nil if the resource uses a feature that only the plugin framework implements, such as a plan modifier.
// It also does so unless the resource is a lifecycle.Wrapped, the framework's adapter around a lifecycle.Resource that can be called directly.
func newResourceType(ctx context.Context, constructor func() resource.Resource) *resourceType {
	var resp resource.SchemaResponse
	constructor().Schema(ctx, resource.SchemaRequest{}, &resp)
	if r, ok := constructor().(lifecycle.Wrapped); !ok || len(r.ConfigValidators(ctx)) > 0 || hasFrameworkOnlyFeature(reflect.ValueOf(resp.Schema)) {
		return nil
	}
	objectType := resp.Schema.Type()
	return &resourceType{constructor: constructor, schema: resp.Schema, objectType: objectType, terraformType: objectType.TerraformType(ctx)}
}

func (rt *resourceType) newResource() lifecycle.Resource {
	r, _ := rt.constructor().(lifecycle.Wrapped)
	return r
}

func isNull(value *tfprotov6.DynamicValue) bool {
	if value == nil {
		return true
	}
	null, err := value.IsNull()
	return null || err != nil
}

// decode returns false for null, and for what does not fit the schema.
func (rt *resourceType) decode(ctx context.Context, value *tfprotov6.DynamicValue) (types.Object, bool) {
	if isNull(value) {
		return types.Object{}, false
	}
	raw, err := value.Unmarshal(rt.terraformType)
	if err != nil {
		return types.Object{}, false
	}
	decoded, err := rt.objectType.ValueFromTerraform(ctx, raw)
	object, ok := decoded.(types.Object)
	return object, ok && err == nil && !object.IsUnknown()
}

func (rt *resourceType) encode(ctx context.Context, object types.Object, diags *diag.Diagnostics) *tfprotov6.DynamicValue {
	if object.IsNull() {
		return encodeRaw(rt.terraformType, tftypes.NewValue(rt.terraformType, nil), diags)
	}
	raw, err := object.ToTerraformValue(ctx)
	if err != nil {
		addEncodingError(err, diags)
		return nil
	}
	return encodeRaw(rt.terraformType, raw, diags)
}

func encodeRaw(t tftypes.Type, raw tftypes.Value, diags *diag.Diagnostics) *tfprotov6.DynamicValue {
	value, err := tfprotov6.NewDynamicValue(t, raw)
	if err != nil {
		addEncodingError(err, diags)
		return nil
	}
	return &value
}

func addEncodingError(err error, diags *diag.Diagnostics) {
	diags.AddError("Cannot encode the resource", err.Error())
}

var identityType = tftypes.Object{AttributeTypes: map[string]tftypes.Type{"id": tftypes.String}}

func encodeIdentity(ctx context.Context, id types.String, diags *diag.Diagnostics) *tfprotov6.ResourceIdentityData {
	raw, err := id.ToTerraformValue(ctx)
	if err != nil {
		addEncodingError(err, diags)
		return &tfprotov6.ResourceIdentityData{}
	}
	return &tfprotov6.ResourceIdentityData{IdentityData: encodeRaw(identityType, tftypes.NewValue(identityType, map[string]tftypes.Value{"id": raw}), diags)}
}

// decodePrivate reads private state as the plugin framework stores it: a JSON object of base64 values. It returns false if
// that is empty, or has one of the framework's own keys, which start with a dot. The request is then left to the framework.
func decodePrivate(data []byte) (mapping.InMemoryPrivate, bool) {
	var p mapping.InMemoryPrivate
	if json.Unmarshal(data, &p) != nil || len(p) == 0 {
		return nil, false
	}
	for key := range p {
		if strings.HasPrefix(key, ".") {
			return nil, false
		}
	}
	return p, true
}

func encodePrivate(p mapping.InMemoryPrivate, diags *diag.Diagnostics) []byte {
	if len(p) == 0 {
		return nil
	}
	data, err := json.Marshal(p)
	if err != nil {
		diags.AddError("Cannot encode the resource's private state", err.Error())
	}
	return data
}

func toProtocolDiagnostics(diags diag.Diagnostics) []*tfprotov6.Diagnostic {
	var converted []*tfprotov6.Diagnostic
	for _, d := range diags {
		c := &tfprotov6.Diagnostic{Severity: tfprotov6.DiagnosticSeverityWarning, Summary: d.Summary(), Detail: d.Detail()}
		if d.Severity() == diag.SeverityError {
			c.Severity = tfprotov6.DiagnosticSeverityError
		}
		if located, ok := d.(diag.DiagnosticWithPath); ok {
			c.Attribute = attributePath(located.Path())
		}
		converted = append(converted, c)
	}
	return converted
}

// attributePath converts a path to the protocol's type. It stops at a set, since Terraform cannot point at a set's entries.
func attributePath(p path.Path) *tftypes.AttributePath {
	converted := tftypes.NewAttributePath()
	for _, step := range p.Steps() {
		switch step := step.(type) {
		case path.PathStepAttributeName:
			converted = converted.WithAttributeName(string(step))
		case path.PathStepElementKeyInt:
			converted = converted.WithElementKeyInt(int(step))
		case path.PathStepElementKeyString:
			converted = converted.WithElementKeyString(string(step))
		default:
			return converted
		}
	}
	return converted
}
