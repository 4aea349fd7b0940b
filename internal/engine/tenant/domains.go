package tenant

import (
	"context"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// MembersOfKnownDomains lists the members of a domain, of the provider's domain and of the token's, without deleted ones. A member can
// belong to an organization in one domain and be listed only in another, and the API has no call that lists the domains.
func (t *Tenant) MembersOfKnownDomains(ctx context.Context, domainID int32) ([]lineworks.User, error) {
	// If the look-up fails, tokenDomain is zero, which a listing takes for the token's domain.
	tokenDomain, _ := t.tokenDomain.get(ctx, struct{}{}, t.Client.TokenDomain)
	domains := []int32{tokenDomain}
	for _, domain := range []int32{domainID, t.DomainID} {
		if domain != 0 && !slices.Contains(domains, domain) {
			domains = append(domains, domain)
		}
	}
	var members []lineworks.User
	listed := map[jsonfield.Text]bool{}
	for _, domain := range domains {
		users, err := t.Client.ListUndeletedUsers(ctx, domain)
		if err != nil {
			return nil, err
		}
		for _, user := range users {
			if !listed[user.ID] {
				listed[user.ID], members = true, append(members, user)
			}
		}
	}
	return members, nil
}
