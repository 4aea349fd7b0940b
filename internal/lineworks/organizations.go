package lineworks

import (
	"regexp"
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

var mentionsKeyAndPrimary = regexp.MustCompile(`(?i)key.*primary|primary.*key`)

func refusedForMissingKeyInPrimaryOrg(err error) bool {
	return IsRefused(err) && mentionsKeyAndPrimary.MatchString(err.Error())
}

// writeAddingExternalKeyIfDemanded runs a write whose body has a member's organizations (their level and teams in each domain). The vendor documents
// the external key inside an organization as ignored, and its examples leave it out, but a live server has been seen to demand the member's key in the
// primary one. So a write whose error satisfies mayNeedKey is repeated with that key. Once this has helped, later writes have the key from the start.
func (c *Client) writeAddingExternalKeyIfDemanded(organizations []Organization, memberKey func() jsonfield.Text, mayNeedKey func(error) bool,
	write func([]Organization) (User, error),
) (User, error) {
	if len(organizations) == 0 {
		return write(organizations)
	}
	if c.primaryOrgNeedsExternalKey.Load() {
		return write(withKeyInPrimaryOrg(organizations, memberKey()))
	}
	const noKey = ""
	user, err := write(withKeyInPrimaryOrg(organizations, noKey))
	if !mayNeedKey(err) {
		return user, err
	}
	if key := memberKey(); key != "" {
		if user, err = write(withKeyInPrimaryOrg(organizations, key)); err == nil {
			c.primaryOrgNeedsExternalKey.Store(true)
		}
	}
	return user, err
}

func withKeyInPrimaryOrg(organizations []Organization, key jsonfield.Text) []Organization {
	organizations = slices.Clone(organizations)
	for i := range organizations {
		organizations[i].UserExternalKey = ""
	}
	// The server takes the first entry as primary if none says so.
	organizations[max(0, slices.IndexFunc(organizations, func(o Organization) bool { return o.Primary }))].UserExternalKey = key
	return organizations
}
