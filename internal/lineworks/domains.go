package lineworks

import (
	"context"
	"net/url"
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// FindInAnyDomain is Find for a caller that only guessed the domain. An ID is unique in the tenant, so a level or position that the
// guessed domain lacks is also sought without naming one.
func (c Collection[T]) FindInAnyDomain(ctx context.Context, reference jsonfield.Text) (T, bool, error) {
	object, found, err := c.Find(ctx, reference)
	if found || err != nil || !c.externalKeysPerDomain || c.domainID == 0 || IsExternalKey(reference) {
		return object, found, err
	}
	c.domainID, c.objectQuery = 0, nil
	return c.Find(ctx, reference)
}

// findKeyInListing looks an external key up in the listing of the collection's domain. Some endpoints that read one object are not documented
// to take a domain. One that ignores it answers for the access token's domain, where the same key may name another object.
func (c Collection[T]) findKeyInListing(ctx context.Context, reference jsonfield.Text) (object T, found bool, err error) {
	all, err := listAll[T](ctx, c.client, c.objectReader().listEndpoint(c.domainID))
	if i := slices.IndexFunc(all, func(o T) bool { return reference.Same(ByExternalKey(o.Identity().ExternalKey)) }); i >= 0 {
		return all[i], true, err
	}
	return object, false, err
}

// domainQueryForObject returns the query that selects the domain of a team or group. It reads the object if the domain is not known.
// Without that query, the calls on the object's members look only in the token's domain.
func (c Collection[T]) domainQueryForObject(ctx context.Context, id jsonfield.Text) (url.Values, error) {
	if c.domainID != 0 {
		return domainQuery(c.domainID), nil
	}
	// CachedForIDs answers from listings that writes do not expire. One that is out of date will do, since only the object's domain is used.
	c.client = c.client.CachedForIDs(c.client.domainToList)
	object, _, err := c.Find(ctx, id)
	return domainQuery(object.Identity().DomainID), err
}

// listEntries returns all of one list of a team or group, such as "members". The list's name ends its route and is its JSON key.
func listEntries[E listingEntry, T Object](ctx context.Context, c Collection[T], id jsonfield.Text, list string) ([]E, error) {
	query, err := c.domainQueryForObject(ctx, id)
	if err != nil {
		return nil, err
	}
	return listAll[E](ctx, c.client, listingEndpoint{route: c.route + "/{id}/" + list, id: id, query: query, arrayKeys: []string{list}})
}
