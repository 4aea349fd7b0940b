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

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// exportedType is one of the provider's resources. An export imports and plans through it, as Terraform will.
type exportedType struct {
	lifecycle.Resource
	typeName   string
	attributes map[string]schema.Attribute
	blank      types.Object
}

func (d *directory) exportedType(ctx context.Context, create func() resource.Resource) *exportedType {
	r, _ := create().(lifecycle.Wrapped)
	var metadata resource.MetadataResponse
	r.Metadata(ctx, resource.MetadataRequest{}, &metadata)
	var described resource.SchemaResponse
	r.Schema(ctx, resource.SchemaRequest{}, &described)
	r.Configure(ctx, resource.ConfigureRequest{ProviderData: d.tenant}, &resource.ConfigureResponse{})

	attributeTypes, nulls := mapping.ObjectType(described.Schema.Attributes).AttrTypes, map[string]attr.Value{}
	for name, t := range attributeTypes {
		nulls[name] = nullOf(t)
	}
	return &exportedType{r, metadata.TypeName, described.Schema.Attributes, types.ObjectValueMust(attributeTypes, nulls)}
}

// describe returns a configuration that plans nothing after an import, or null if there is no such object.
// The error is an unplannable where the provider accepts none.
func (k *exportedType) describe(ctx context.Context, importID jsonfield.Text, domain int32, unmanaged []string) (types.Object, error) {
	var diags diag.Diagnostics
	memory := mapping.MemoryPrivate{}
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
func (k *exportedType) configurable(state types.Object, unmanaged []string) types.Object {
	values, nulls := state.Attributes(), k.blank.Attributes()
	for name, attribute := range k.attributes {
		if !attribute.IsOptional() && !attribute.IsRequired() {
			values[name] = nulls[name]
		}
	}
	return unmanage(types.ObjectValueMust(state.AttributeTypes(context.Background()), values), unmanaged...)
}
