package export

import (
	"context"
	"fmt"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/shortcut"
)

// kind is one of the provider's resources. An export imports and plans through it, as Terraform will.
type kind struct {
	shortcut.Resource
	typeName   string
	attributes map[string]schema.Attribute
	blank      types.Object
}

func (d *directory) kind(ctx context.Context, create func() resource.Resource) *kind {
	r, _ := create().(shortcut.Resource)
	var metadata resource.MetadataResponse
	r.Metadata(ctx, resource.MetadataRequest{}, &metadata)
	var described resource.SchemaResponse
	r.Schema(ctx, resource.SchemaRequest{}, &described)
	r.Configure(ctx, resource.ConfigureRequest{ProviderData: d.tenant}, &resource.ConfigureResponse{})

	attributeTypes, nulls := mapping.ObjectType(described.Schema.Attributes).AttrTypes, map[string]attr.Value{}
	for name, t := range attributeTypes {
		nulls[name] = nullOf(t)
	}
	return &kind{r, metadata.TypeName, described.Schema.Attributes, types.ObjectValueMust(attributeTypes, nulls)}
}

// private stands in for the private state that Terraform keeps.
type private map[string][]byte

func (p private) GetKey(_ context.Context, key string) ([]byte, diag.Diagnostics) { return p[key], nil }

func (p private) SetKey(_ context.Context, key string, value []byte) diag.Diagnostics {
	p[key] = value
	return nil
}

// describe returns a configuration that plans nothing after an import, or null if there is no such object.
// The error is an unplannable where the provider accepts none.
func (k *kind) describe(ctx context.Context, importID lineworks.Text, domain int32, unmanaged []string) (types.Object, error) {
	var diags diag.Diagnostics
	memory := private{}
	state := k.Refresh(ctx, with(k.blank, "id", mapping.FromText(importID)), memory, &diags)
	if diags.HasError() || state.IsNull() {
		return types.Object{}, asError(diags...)
	}
	whole := k.configurable(state, unmanaged)
	// The whole configuration serves where the provider does not take an omitted value for its default.
	for _, config := range []types.Object{withoutDefaults(whole, domain), whole} {
		diags = k.Validate(config)
		if planned := k.Plan(ctx, config, state, maps.Clone(memory), &diags); !diags.HasError() && planned.Value.Equal(state) {
			return config, nil
		}
	}
	return types.Object{}, unplannable{asError(diags...)}
}

type unplannable struct{ refusal error }

func (u unplannable) Error() string {
	if u.refusal == nil {
		return "every plan would change it"
	}
	return fmt.Sprintf("a plan would refuse it (%v)", u.refusal)
}

// configurable returns state without what is read-only or unmanaged.
func (k *kind) configurable(state types.Object, unmanaged []string) types.Object {
	values, nulls := state.Attributes(), k.blank.Attributes()
	for name, attribute := range k.attributes {
		if !attribute.IsOptional() && !attribute.IsRequired() {
			values[name] = nulls[name]
		}
	}
	return unmanage(types.ObjectValueMust(state.AttributeTypes(context.Background()), values), unmanaged...)
}
