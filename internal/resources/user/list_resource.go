package user

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/lookup"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/tenant"
)

// NewListResource returns the list resource lineworks_user.
func NewListResource() list.ListResource {
	return &lookup.ListResource[lineworks.User]{
		Resource: tenant.Resource{TypeName: typeName}, Plural: "members",
		All: func(ctx context.Context, t *tenant.Tenant, domainID int32) ([]lineworks.User, error) {
			return t.Listed(domainID).Client.ListLivingUsers(ctx, domainID)
		},
		Describe: func(u lineworks.User) (id, displayName lineworks.Text) { return u.ID, u.Email.Value },
		Fill: func(ctx context.Context, _ *tenant.Tenant, u lineworks.User, resource *tfsdk.Resource) diag.Diagnostics {
			var diags diag.Diagnostics
			state := mapping.Get[model](ctx, resource, &diags)
			state.refresh(asMember(u), memory{}, true)
			return append(diags, resource.Set(ctx, state)...)
		},
	}
}
