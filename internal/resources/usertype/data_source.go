package usertype

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/explain"
	"terraform-provider-lineworks/internal/resources/lookup"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/tenant"
)

func newRecord(reply api) model {
	record := model{ID: mapping.FromText(reply.ID)}
	memory{}.table().Read(&record, reply)
	record.I18nNames = lookup.OrEmptyMap(record.I18nNames)
	return record
}

type oneDataSource struct{ tenant.DataSource }

// NewDataSource returns the data source lineworks_user_type.
func NewDataSource() datasource.DataSource {
	return &oneDataSource{tenant.DataSource{TypeName: typeName}}
}

func (d *oneDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	fields := lookup.ByOneOf(lookup.ReadOnly(attributes), "id", "external_key", "name")
	fields["domain_id"] = lookup.Domain("The domain in which to look for `name`.")
	resp.Schema = schema.Schema{MarkdownDescription: "Looks up one user type.", Attributes: fields}
}

func (d *oneDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	config := mapping.Get[model](ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	sought := cmp.Or(mapping.ToText(config.Name), mapping.ToText(config.ID), lineworks.ByExternalKey(mapping.ToText(config.ExternalKey)))
	var reply api
	var found bool
	var err error
	if config.Name.IsNull() {
		reply, found, err = d.Client.FindUserType(ctx, sought)
	} else {
		reply, found, err = d.Client.FindUserTypeByName(ctx, cmp.Or(config.DomainID.ValueInt32(), d.DomainID), sought)
	}
	switch {
	case err != nil:
		resp.Diagnostics.Append(explain.Error("read user type "+string(sought), err))
	case !found:
		resp.Diagnostics.AddError("No such user type", fmt.Sprintf("There is no user type %s. The data source lineworks_user_types lists those that there are.", sought))
	default:
		resp.Diagnostics.Append(resp.State.Set(ctx, newRecord(reply))...)
	}
}

type allDataSource struct{ tenant.DataSource }

// NewListDataSource returns the data source lineworks_user_types.
func NewListDataSource() datasource.DataSource {
	return &allDataSource{tenant.DataSource{TypeName: typeName + "s"}}
}

type listing struct {
	DomainID  types.Int32 `tfsdk:"domain_id"`
	UserTypes types.List  `tfsdk:"user_types"`
}

func (d *allDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the user types of a domain.",
		Attributes: map[string]schema.Attribute{
			"domain_id":  lookup.Domain("The domain to list."),
			"user_types": lookup.List("The user types.", lookup.ReadOnly(attributes)),
		},
	}
}

func (d *allDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	result := mapping.Get[listing](ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	all, err := lookup.All(ctx, d.Tenant, &result.DomainID, d.Client.ListUserTypes)
	if err != nil {
		resp.Diagnostics.Append(explain.Error("list user types", err))
		return
	}
	result.UserTypes = lookup.Objects(mapping.ObjectType(attributes), all, newRecord)
	resp.Diagnostics.Append(resp.State.Set(ctx, result)...)
}
