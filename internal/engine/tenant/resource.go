package tenant

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// Resource is embedded by every LINE WORKS resource and list resource.
type Resource struct {
	// Tenant has the provider's settings and API client. It is nil until the provider is configured, and so during validation.
	*Tenant
	TypeName string
}

// IDDescription describes the identity of every LINE WORKS resource. IDs are permanent, and unique across tenants.
const IDDescription = "The resource's id."

func (r *Resource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = r.TypeName
}

func (r *Resource) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	r.Tenant, _ = req.ProviderData.(*Tenant)
}

// SetIdentity sets a resource identity. The framework requires one after every read and
// write, even if Terraform is too old to store it or the object is gone.
func SetIdentity(ctx context.Context, identity *tfsdk.ResourceIdentity, id types.String, diags *diag.Diagnostics) {
	diags.Append(identity.SetAttribute(ctx, path.Root("id"), id)...)
}

// DataSource is embedded by every data source that reads a LINE WORKS tenant.
type DataSource struct {
	*Tenant
	TypeName string
}

func (d *DataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = d.TypeName
}

func (d *DataSource) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	d.Tenant, _ = req.ProviderData.(*Tenant)
}
