package main

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/resources/user"
)

// idleUser borrows the real resource's name and schemas. Embedding the narrow interface hides
// ModifyPlan and ValidateConfig from the framework, and a plan calls no write.
type idleUser struct{ resource.ResourceWithIdentity }

func newIdleUser() resource.Resource {
	return idleUser{user.NewResource().(resource.ResourceWithIdentity)} //nolint:forcetypeassert // Package user asserts it when compiled.
}

// Read leaves the prior state. The framework demands an identity, which Terraform 1.11 does not store.
func (idleUser) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	var id types.String
	resp.Diagnostics.Append(req.State.GetAttribute(ctx, path.Root("id"), &id)...)
	tenant.Identify(ctx, resp.Identity, id, &resp.Diagnostics)
}
