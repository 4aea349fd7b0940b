package user

import (
	"cmp"
	"context"
	"fmt"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/dsschema"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// userDataSource has member.Record as its model. It reads through the cache, for the provider's domain since the member's is not known yet.
type userDataSource struct{ tenant.DataSource }

// NewDataSource returns the data source lineworks_user.
func NewDataSource() datasource.DataSource {
	return &userDataSource{tenant.DataSource{TypeName: member.TypeName}}
}

func (d *userDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Looks up one member, with the names of their user type, levels, teams and positions.",
		Attributes:          dsschema.WithExactlyOneInput(member.RecordAttributes, "id", member.AttrEmail, "external_key"),
	}
}

func (d *userDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	config := mapping.Get[member.Record](ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	reference := cmp.Or(mapping.ToText(config.ID), mapping.ToText(config.Email), lineworks.ByExternalKey(mapping.ToText(config.ExternalKey)))
	user, found, err := d.Cached(tenant.ProviderDomain).Client.FindUndeletedUser(ctx, reference)
	switch {
	case err != nil:
		resp.Diagnostics.Append(apierror.Error("read member "+string(reference), err))
	case !found:
		resp.Diagnostics.AddError("No such member", fmt.Sprintf("The tenant has no member %s, or they have been deleted.", reference))
	default:
		result := member.NewRecord(user)
		// Keep the letter case that the configuration wrote.
		if !config.Email.IsNull() && mapping.SameAddress(reference, user.Email.Value) {
			result.Email = config.Email
		}
		resp.Diagnostics.Append(resp.State.Set(ctx, result)...)
	}
}

type usersDataSource struct{ tenant.DataSource }

// NewPluralDataSource returns the data source lineworks_users.
func NewPluralDataSource() datasource.DataSource {
	return &usersDataSource{tenant.DataSource{TypeName: member.TypeName + "s"}}
}

type usersModel struct {
	DomainID         types.Int32   `tfsdk:"domain_id"`
	Users            types.List    `tfsdk:"users"`
	CustomProperties types.Dynamic `tfsdk:"custom_properties"`
}

// elementSchema omits custom_properties: its type differs between members, and a list's elements must have one type.
func elementSchema() map[string]schema.Attribute {
	attributes := maps.Clone(member.RecordAttributes)
	delete(attributes, member.AttrCustomProperties)
	return attributes
}

var elementType = mapping.ObjectType(elementSchema())

func (d *usersDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the members of a domain, at one request for each hundred. Deleted members are left out.",
		Attributes: map[string]schema.Attribute{
			member.AttrDomain: crud.DomainSelector("The domain to list."),
			"users":           dsschema.ComputedObjectList("The members, oldest first.", elementSchema()),
			member.AttrCustomProperties: schema.DynamicAttribute{
				Computed:            true,
				MarkdownDescription: "Each member's custom property values, by member ID and then by property name.",
			},
		},
	}
}

func (d *usersDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	result := mapping.Get[usersModel](ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	// This also fills in result.DomainID if the configuration omits it.
	users, err := crud.ListInDomain(ctx, d.Tenant, &result.DomainID, d.Cached(tenant.ProviderDomain).Client.ListUndeletedUsers)
	if err != nil {
		resp.Diagnostics.Append(apierror.Error("list members", err))
		return
	}
	elements, custom := []attr.Value{}, map[string]attr.Value{}
	for _, user := range users {
		r := member.NewRecord(user)
		custom[string(user.ID)] = r.CustomProperties.UnderlyingValue()
		elements = append(elements, mapping.StructToObject(elementType, r))
	}
	result.Users, result.CustomProperties = types.ListValueMust(elementType, elements), types.DynamicValue(member.DynamicObject(custom))
	resp.Diagnostics.Append(resp.State.Set(ctx, result)...)
}
