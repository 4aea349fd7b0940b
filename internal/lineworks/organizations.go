package lineworks

import (
	"regexp"
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

var namesPrimaryKey = regexp.MustCompile(`(?i)key.*primary|primary.*key`)

// refusedForMissingEntryKey reports whether a write was refused in words that name the primary entry's external key.
func refusedForMissingEntryKey(err error) bool {
	return IsRefused(err) && namesPrimaryKey.MatchString(err.Error())
}

// writeOrganizations runs a write that holds a member's organizations. The vendor documents the external key inside an entry as
// ignored, and its examples leave it out, but a live server has been seen to demand the member's key in the primary entry. So a write
// whose error satisfies mayNeedKey is repeated with that key. Once this has helped, later writes have the key from the start.
func (c *Client) writeOrganizations(organizations []Organization, memberKey func() jsonfield.Text, mayNeedKey func(error) bool,
	write func([]Organization) (User, error),
) (User, error) {
	if len(organizations) == 0 {
		return write(organizations)
	}
	if c.primaryEntryNeedsKey.Load() {
		return write(withPrimaryKey(organizations, memberKey()))
	}
	user, err := write(withPrimaryKey(organizations, ""))
	if !mayNeedKey(err) {
		return user, err
	}
	if key := memberKey(); key != "" {
		if user, err = write(withPrimaryKey(organizations, key)); err == nil {
			c.primaryEntryNeedsKey.Store(true)
		}
	}
	return user, err
}

// withPrimaryKey returns a copy of organizations in which the primary entry has key, and no other entry has one.
func withPrimaryKey(organizations []Organization, key jsonfield.Text) []Organization {
	organizations = slices.Clone(organizations)
	for i := range organizations {
		organizations[i].UserExternalKey = ""
	}
	// The server takes the first entry as primary if none says so.
	organizations[max(0, slices.IndexFunc(organizations, func(o Organization) bool { return o.Primary }))].UserExternalKey = key
	return organizations
}
