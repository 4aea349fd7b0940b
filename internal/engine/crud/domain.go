package crud

import (
	"context"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// SplitDomainFromImportID moves the domain of an import ID such as "10000002/externalKey:head" from ID to DomainID. An import cannot see the
// configuration, so it has no other way to name a domain. No ID, name or external key that the API takes has a slash.
func (c *CommonFields) SplitDomainFromImportID() {
	prefix, reference, hasPrefix := strings.Cut(c.ID.ValueString(), "/")
	if domain, err := strconv.ParseInt(prefix, 10, 32); hasPrefix && err == nil {
		c.ID, c.DomainID = types.StringValue(reference), types.Int32Value(int32(domain))
	}
}

// RetryWithDomainIfNotFound returns a patch that is sent again with the object's domain in its body, if the API does not find the object.
// The domain is optional there, and the vendor does not say whether an ID alone reaches beyond the token's domain.
func RetryWithDomainIfNotFound[M any, A lineworks.Object](w *Write[M, A], patch func(context.Context, jsonfield.Text, A) (A, error)) func(context.Context, jsonfield.Text, A) (A, error) {
	return func(ctx context.Context, id jsonfield.Text, body A) (A, error) {
		reply, err := patch(ctx, id, body)
		if !lineworks.IsGone(err) || body.Identity().DomainID != 0 {
			return reply, err
		}
		w.Table().Only("domain_id").CopyAPI(&body, w.Planned) // This puts the planned domain in body.
		return patch(ctx, id, body)
	}
}
