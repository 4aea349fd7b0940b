package shortcut

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// kind is a resource type, with what is costly to derive from its schema.
type kind struct {
	create func() resource.Resource
	schema schema.Schema
	object attr.Type
	wire   tftypes.Type
}

func newKind(ctx context.Context, create func() resource.Resource) *kind {
	var resp resource.SchemaResponse
	create().Schema(ctx, resource.SchemaRequest{}, &resp)
	object := resp.Schema.Type()
	return &kind{create: create, schema: resp.Schema, object: object, wire: object.TerraformType(ctx)}
}

func (k *kind) resource() Resource {
	r, _ := k.create().(Resource)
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
func (k *kind) decode(ctx context.Context, value *tfprotov6.DynamicValue) (types.Object, bool) {
	if isNull(value) {
		return types.Object{}, false
	}
	raw, err := value.Unmarshal(k.wire)
	if err != nil {
		return types.Object{}, false
	}
	decoded, err := k.object.ValueFromTerraform(ctx, raw)
	object, ok := decoded.(types.Object)
	return object, ok && err == nil && !object.IsUnknown()
}

func (k *kind) encode(ctx context.Context, object types.Object, diags *diag.Diagnostics) *tfprotov6.DynamicValue {
	if object.IsNull() {
		return encode(k.wire, tftypes.NewValue(k.wire, nil), nil, diags)
	}
	raw, err := object.ToTerraformValue(ctx)
	return encode(k.wire, raw, err, diags)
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

// private is private state as the framework stores it: a JSON object of base64 values.
type private map[string][]byte

// decodePrivate returns false unless there is some, and all of it is the provider's. The framework's own keys start with a dot.
func decodePrivate(data []byte) (private, bool) {
	var p private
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

func (p private) GetKey(_ context.Context, key string) ([]byte, diag.Diagnostics) { return p[key], nil }

func (p private) SetKey(_ context.Context, key string, value []byte) diag.Diagnostics {
	if p[key] = value; len(value) == 0 {
		delete(p, key)
	}
	return nil
}

func (p private) encode(diags *diag.Diagnostics) []byte {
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
