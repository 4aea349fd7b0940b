package scimuser

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/dsschema"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

type dataSource struct{ tenant.DataSource }

// NewDataSource returns the data source lineworks_scim_user.
func NewDataSource() datasource.DataSource { return &dataSource{tenant.DataSource{TypeName: typeName}} }

func (d *dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	readOnlyAttributes := dsschema.ReadOnly(attributes)
	delete(readOnlyAttributes, mapping.UnmanagedAttributesName)
	resp.Schema = schema.Schema{
		MarkdownDescription: "Looks up one member, suspended or not, through the SCIM API. It needs only `scim_token`. A look-up by `external_key` lists the members, at a request for each hundred.",
		Attributes:          dsschema.WithExactlyOneInput(readOnlyAttributes, "id", attrUserName, attrExternalKey),
	}
}

func (d *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	configured := mapping.Get[types.Object](ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	config := mapping.ObjectToStruct[model](configured)
	reference := cmp.Or(mapping.ToText(config.ID), mapping.ToText(config.UserName), lineworks.ByExternalKey(mapping.ToText(config.ExternalKey)))
	user, found, err := d.SCIM.FindCached(ctx, reference)
	switch {
	case err != nil:
		resp.Diagnostics.Append(apierror.Error("read member "+string(reference), err))
	case !found:
		resp.Diagnostics.AddError("No such member", fmt.Sprintf("The tenant has no member %s, or they have been deleted.", reference))
	default:
		// Members is the resource lineworks_scim_user, whose model this shares.
		result := Members.Model(user)
		// Keep the letter case that the configuration wrote.
		if user.HasLogin(mapping.ToText(config.UserName)) {
			result.UserName = config.UserName
		}
		state := mapping.StructToObject(types.ObjectType{AttrTypes: configured.AttributeTypes(ctx)}, result)
		resp.Diagnostics.Append(resp.State.Set(ctx, dsschema.WithEmptyCollections(state))...)
	}
}
