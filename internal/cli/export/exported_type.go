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
	// allNull is the resource's value with every attribute null.
	allNull types.Object
}

func (d *domainObjects) newExportedType(ctx context.Context, newResource func() resource.Resource) *exportedType {
	r, _ := newResource().(lifecycle.Wrapped)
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

// noChangeConfig returns a configuration that plans no change after the object is imported, or null if the object does not
// exist. If every configuration would plan a change or fail, the error is an unplannableError. unmanaged has the
// paths of attributes to leave out and list in unmanaged_attributes.
func (e *exportedType) noChangeConfig(ctx context.Context, importID jsonfield.Text, domain int32, unmanaged []string) (types.Object, error) {
	var diags diag.Diagnostics
	private := mapping.InMemoryPrivate{}
	// An import is a refresh of a state that has only the ID.
	state := e.Refresh(ctx, withAttribute(e.allNull, "id", mapping.FromText(importID)), private, &diags)
	if diags.HasError() || state.IsNull() {
		return types.Object{}, asError(diags...)
	}
	full := e.configurableValues(state, unmanaged)
	// Prefer the short form, and fall back to the full one if omitting a default would plan a change. domain is the default of domain_id.
	for _, config := range []types.Object{withoutDefaults(full, domain), full} {
		diags = e.Validate(config)
		if planned := e.Plan(ctx, config, state, maps.Clone(private), &diags); !diags.HasError() && planned.Value.Equal(state) {
			return config, nil
		}
	}
	return types.Object{}, unplannableError{asError(diags...)}
}

type unplannableError struct{ cause error }

func (u unplannableError) Error() string {
	if u.cause == nil {
		return "every plan would change it"
	}
	return fmt.Sprintf("a plan would refuse it (%v)", u.cause)
}

// configurableValues returns state without what is read-only or unmanaged.
func (e *exportedType) configurableValues(state types.Object, unmanaged []string) types.Object {
	values, nulls := state.Attributes(), e.allNull.Attributes()
	for name, attribute := range e.attributes {
		if !attribute.IsOptional() && !attribute.IsRequired() {
			values[name] = nulls[name]
		}
	}
	return moveToUnmanagedAttributes(types.ObjectValueMust(state.AttributeTypes(context.Background()), values), unmanaged...)
}
