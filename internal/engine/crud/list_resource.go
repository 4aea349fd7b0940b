package crud

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/list/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// ListResource lets terraform query find a domain's objects of the API type A. tenant.Resource gives it its type name and the configured Tenant.
type ListResource[A any] struct {
	tenant.Resource
	Plural           string // The noun for the objects, such as "members".
	ListAll          func(ctx context.Context, t *tenant.Tenant, domainID int32) ([]A, error)
	IDAndDisplayName func(A) (id, displayName jsonfield.Text)
	// Fill sets the attributes of a resource that has only its id so far, as after an import.
	Fill func(ctx context.Context, t *tenant.Tenant, object A, resource *tfsdk.Resource) diag.Diagnostics
}

// ListResourceConfigSchema implements list.ListResource.
func (l *ListResource[A]) ListResourceConfigSchema(_ context.Context, _ list.ListResourceSchemaRequest, resp *list.ListResourceSchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Finds the " + l.Plural + " of a domain.",
		Attributes: map[string]schema.Attribute{
			"domain_id": schema.Int32Attribute{Optional: true, MarkdownDescription: "The domain to list. Defaults to the provider's."},
		},
	}
}

// List implements list.ListResource.
func (l *ListResource[A]) List(ctx context.Context, req list.ListRequest, stream *list.ListResultsStream) {
	var domain types.Int32
	diags := req.Config.GetAttribute(ctx, path.Root("domain_id"), &domain)
	objects, err := ListInDomain(ctx, l.Tenant, &domain, func(ctx context.Context, domainID int32) ([]A, error) { return l.ListAll(ctx, l.Tenant, domainID) })
	if err != nil {
		diags.Append(apierror.Error("list "+l.Plural, err))
	}
	if diags.HasError() {
		stream.Results = list.ListResultsStreamDiagnostics(diags)
		return
	}
	if req.Limit > 0 {
		objects = objects[:min(int64(len(objects)), req.Limit)]
	}
	stream.Results = func(push func(list.ListResult) bool) {
		for _, object := range objects {
			result := req.NewListResult(ctx)
			id, name := l.IDAndDisplayName(object)
			result.DisplayName = string(name)
			tenant.SetIdentity(ctx, result.Identity, mapping.FromText(id), &result.Diagnostics)
			if req.IncludeResource {
				result.Diagnostics.Append(result.Resource.SetAttribute(ctx, path.Root("id"), mapping.FromText(id))...)
				result.Diagnostics.Append(l.Fill(ctx, l.Tenant, object, result.Resource)...)
			}
			if !push(result) {
				return
			}
		}
	}
}

// ListInDomain lists the objects of a domain, and sets domain to the one that it listed.
// A null domain means the provider's domain_id, or else that of the credentials.
func ListInDomain[T any](ctx context.Context, t *tenant.Tenant, domain *types.Int32, list func(context.Context, int32) ([]T, error)) ([]T, error) {
	id, err := t.Domain(ctx, *domain)
	if err != nil {
		return nil, err
	}
	*domain = types.Int32Value(id)
	return list(ctx, id)
}
