package fastpath

import (
	"context"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework-validators/resourcevalidator"
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/objectplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringdefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-framework/types/basetypes"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// fakeResource plans whatever is configured. The tests call none of the methods that it leaves to the nil interface.
type fakeResource struct {
	lifecycle.Resource
	schema     schema.Schema
	validators []resource.ConfigValidator
}

func (fakeResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = "fake_thing"
}

func (r fakeResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = r.schema
}

func (fakeResource) Configure(context.Context, resource.ConfigureRequest, *resource.ConfigureResponse) {
}

func (r fakeResource) ConfigValidators(context.Context) []resource.ConfigValidator {
	return r.validators
}

func (fakeResource) Plan(_ context.Context, config, _ types.Object, _ mapping.PrivateState, _ *diag.Diagnostics) lifecycle.Planned {
	return lifecycle.Planned{Value: config}
}

type fakeProvider struct {
	provider.Provider
	resource fakeResource
}

func (fakeProvider) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName = "fake"
}

func (fakeProvider) Schema(context.Context, provider.SchemaRequest, *provider.SchemaResponse) {}

func (fakeProvider) DataSources(context.Context) []func() datasource.DataSource { return nil }

func (fakeProvider) Configured() (resource.ConfigureRequest, bool) {
	return resource.ConfigureRequest{}, true
}

func (p fakeProvider) Resources(context.Context) []func() resource.Resource {
	const idDescription = ""
	return []func() resource.Resource{func() resource.Resource { return lifecycle.Wrap(p.resource, idDescription) }}
}

// caselessType is a string type with semantic equality.
type caselessType struct{ basetypes.StringType }

type caselessValue struct{ basetypes.StringValue }

func (caselessType) ValueType(context.Context) attr.Value { return caselessValue{} }

func (caselessValue) StringSemanticEquals(context.Context, basetypes.StringValuable) (bool, diag.Diagnostics) {
	return true, nil
}

func resourceWithNameAttribute(name schema.Attribute) fakeResource {
	return fakeResource{schema: schema.Schema{Attributes: map[string]schema.Attribute{"name": name}}}
}

var replacesOnChange = schema.StringAttribute{Optional: true, PlanModifiers: []planmodifier.String{stringplanmodifier.RequiresReplace()}}

// supportedResourceType returns nil for a resource whose calls the server passes to the framework, instead of answering them itself.
func TestASchemaThatNeedsTheFrameworkIsLeftToIt(t *testing.T) {
	plain := resourceWithNameAttribute(schema.StringAttribute{Optional: true})
	if NewServer(fakeProvider{resource: plain}).supportedResourceType("fake_thing") == nil {
		t.Fatal("a plain schema is left to the framework")
	}
	nested := map[string]schema.Attribute{"inner": replacesOnChange}
	for name, r := range map[string]fakeResource{
		"a plan modifier":       resourceWithNameAttribute(replacesOnChange),
		"one in an object":      resourceWithNameAttribute(schema.SingleNestedAttribute{Attributes: nested}),
		"one in a list's entry": resourceWithNameAttribute(schema.ListNestedAttribute{NestedObject: schema.NestedAttributeObject{Attributes: nested}}),
		"one on a map's entry": resourceWithNameAttribute(schema.MapNestedAttribute{NestedObject: schema.NestedAttributeObject{
			PlanModifiers: []planmodifier.Object{objectplanmodifier.UseStateForUnknown()},
		}}),
		"a default":                     resourceWithNameAttribute(schema.StringAttribute{Default: stringdefault.StaticString("x")}),
		"a deprecated attribute":        resourceWithNameAttribute(schema.StringAttribute{DeprecationMessage: "gone soon"}),
		"semantic equality":             resourceWithNameAttribute(schema.StringAttribute{CustomType: caselessType{}}),
		"semantic equality of elements": resourceWithNameAttribute(schema.ListAttribute{ElementType: types.ListType{ElemType: caselessType{}}}),
		"semantic equality of a field":  resourceWithNameAttribute(schema.ObjectAttribute{AttributeTypes: map[string]attr.Type{"inner": caselessType{}}}),
		"a block":                       {schema: schema.Schema{Blocks: map[string]schema.Block{"b": schema.SingleNestedBlock{}}}},
		"a deprecated resource":         {schema: schema.Schema{DeprecationMessage: "gone soon"}},
		"a validator of the whole":      {schema: plain.schema, validators: []resource.ConfigValidator{resourcevalidator.AtLeastOneOf(path.MatchRoot("name"))}},
	} {
		if NewServer(fakeProvider{resource: r}).supportedResourceType("fake_thing") != nil {
			t.Errorf("a schema with %s is not left to the framework", name)
		}
	}
}

func TestRequiresReplaceTakesEffect(t *testing.T) {
	value := func(name string) *tfprotov6.DynamicValue {
		// This is {"name": name} in MessagePack, for a name of one letter.
		return &tfprotov6.DynamicValue{MsgPack: []byte("\x81\xa4name\xa1" + name)}
	}
	// PriorPrivate holds an arbitrary key, since a resource without private state would go to the framework whatever its schema.
	resp, err := NewServer(fakeProvider{resource: resourceWithNameAttribute(replacesOnChange)}).PlanResourceChange(t.Context(), &tfprotov6.PlanResourceChangeRequest{
		TypeName: "fake_thing", PriorState: value("a"), Config: value("b"), ProposedNewState: value("b"), PriorPrivate: []byte(`{"memory": "e30="}`),
	})
	if err != nil || len(resp.Diagnostics) > 0 || len(resp.RequiresReplace) != 1 {
		t.Errorf("the plan is %+v, %v", resp, err)
	}
}
