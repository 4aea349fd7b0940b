package user

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"

	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

func NewListResource() list.ListResource {
	return &crud.ListResource[lineworks.User]{
		Resource: tenant.Resource{TypeName: member.TypeName}, Plural: "members",
		ListAll: func(ctx context.Context, t *tenant.Tenant, domainID int32) ([]lineworks.User, error) {
			return t.Cached(domainID).Client.ListUndeletedUsers(ctx, domainID)
		},
		IDAndDisplayName: func(u lineworks.User) (id, displayName jsonfield.Text) { return u.ID, u.Email.Value },
		Fill: func(ctx context.Context, _ *tenant.Tenant, u lineworks.User, resource *tfsdk.Resource) diag.Diagnostics {
			var diags diag.Diagnostics
			state := mapping.Get[model](ctx, resource, &diags)
			const readAllCustomKeys = true // As in an import, no state says which custom properties are managed.
			state.Refresh(u, member.PrivateState{}, readAllCustomKeys)
			return append(diags, resource.Set(ctx, state)...)
		},
	}
}
