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

// resourceType is a resource type, with what is costly to derive from its schema.
type resourceType struct {
	create        func() resource.Resource
	schema        schema.Schema
	object        attr.Type
	terraformType tftypes.Type
}

// newResourceType returns nil for a resource type that needs the framework.
func newResourceType(ctx context.Context, create func() resource.Resource) *resourceType {
	var resp resource.SchemaResponse
	create().Schema(ctx, resource.SchemaRequest{}, &resp)
	if r, ok := create().(lifecycle.Wrapped); !ok || len(r.ConfigValidators(ctx)) > 0 || needsFramework(reflect.ValueOf(resp.Schema)) {
		return nil
	}
	object := resp.Schema.Type()
	return &resourceType{create: create, schema: resp.Schema, object: object, terraformType: object.TerraformType(ctx)}
}

func (rt *resourceType) resource() lifecycle.Resource {
	r, _ := rt.create().(lifecycle.Wrapped)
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
	decoded, err := rt.object.ValueFromTerraform(ctx, raw)
	object, ok := decoded.(types.Object)
	return object, ok && err == nil && !object.IsUnknown()
}

func (rt *resourceType) encode(ctx context.Context, object types.Object, diags *diag.Diagnostics) *tfprotov6.DynamicValue {
	if object.IsNull() {
		return encode(rt.terraformType, tftypes.NewValue(rt.terraformType, nil), nil, diags)
	}
	raw, err := object.ToTerraformValue(ctx)
	return encode(rt.terraformType, raw, err, diags)
}

func encode(t tftypes.Type, raw tftypes.Value, err error, diags *diag.Diagnostics) *tfprotov6.DynamicValue {
	var value tfprotov6.DynamicValue
	if err == nil {
		value, err = tfprotov6.NewDynamicValue(t, raw)
	}
	if err != nil {
		diags.AddError("Cannot encode the resource", err.Error())
		return nil
	}
	return &value
}

var identityType = tftypes.Object{AttributeTypes: map[string]tftypes.Type{"id": tftypes.String}}

func identity(ctx context.Context, id types.String, diags *diag.Diagnostics) *tfprotov6.ResourceIdentityData {
	raw, err := id.ToTerraformValue(ctx)
	return &tfprotov6.ResourceIdentityData{IdentityData: encode(identityType, tftypes.NewValue(identityType, map[string]tftypes.Value{"id": raw}), err, diags)}
}

// decodePrivate reads private state as the framework stores it, a JSON object of base64 values. It returns false unless there is some, and all of it is the provider's. The framework's own keys start with a dot.
func decodePrivate(data []byte) (mapping.MemoryPrivate, bool) {
	var p mapping.MemoryPrivate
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

func encodePrivate(p mapping.MemoryPrivate, diags *diag.Diagnostics) []byte {
	if len(p) == 0 {
		return nil
	}
	data, err := json.Marshal(p)
	if err != nil {
		diags.AddError("Cannot encode the resource's private state", err.Error())
	}
	return data
}

func diagnostics(diags diag.Diagnostics) []*tfprotov6.Diagnostic {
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

// attributePath ends at a set, whose entries have no address that Terraform could show.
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
