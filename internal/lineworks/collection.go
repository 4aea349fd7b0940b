package lineworks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"time"

	"terraform-provider-lineworks/internal/lineworks/listcache"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// Identity has the fields that identify an object among those of its type.
type Identity struct {
	ID, Name, ExternalKey jsonfield.Text
	DomainID              int32
}

// Object is the constraint on a Collection's objects. The same type serves for replies, for the entries of a list response (a listing) and for request bodies.
type Object interface {
	decodedReply
	listingEntry
	Identity() Identity
}

// Collection holds the calls that teams, groups, levels, positions, user types and custom property definitions have in common.
type Collection[T Object] struct {
	client *Client
	route  string
	// arrayKeys are the JSON keys under which a list response may have its array.
	arrayKeys []string
	unpaged   bool
	// externalKeysPerDomain says that an external key is unique only in its domain, and readableByName that a GET accepts a name as the ID.
	externalKeysPerDomain, readableByName bool
	allowsDuplicateNames                  bool
	// objectQuery is sent with each read and delete of one object.
	objectQuery url.Values
	// domainID is the domain of the objects that the caller means, or zero if it is not known.
	domainID int32
	// writeLanes, if set, returns the rules on how a write to an object may overlap with others. id is "" in a create.
	writeLanes func(id jsonfield.Text) []transport.Lane
}

func (c Collection[T]) writeRequest(method, suffix string, id jsonfield.Text) request {
	r := request{method: method, route: c.route + suffix, id: id}
	if c.writeLanes != nil {
		r.lanes = c.writeLanes(id)
	}
	return r
}

func (c Collection[T]) objectReader() objectReader[T] {
	return objectReader[T]{
		client: c.client, cacheName: c.route + c.objectQuery.Encode(), describe: c.describeForCache, aliasesPerDomain: c.externalKeysPerDomain,
		listEndpoint: func(domainID int32) listingEndpoint {
			return listingEndpoint{route: c.route, query: domainQuery(domainID), arrayKeys: c.arrayKeys, unpaged: c.unpaged}
		},
		readFromAPI: func(ctx context.Context, reference jsonfield.Text) (T, bool, error) {
			object, found, err := getObject[T](ctx, c.client, request{route: c.route + "/{id}", id: reference, query: c.objectQuery})
			// The server may have ignored the query's domain, and looked the key up in the token's.
			if err == nil && c.externalKeysPerDomain && c.domainID != 0 && IsExternalKey(reference) && object.Identity().DomainID != c.domainID {
				return c.findKeyInListing(ctx, reference)
			}
			return object, found, err
		},
	}
}

// describeForCache returns an object's ID, its aliases (the other references that find it), and which properties it has, since a listing may omit some.
func (c Collection[T]) describeForCache(object T) listcache.Description[jsonfield.Text] {
	identity := object.Identity()
	aliases := externalKeyReferences(identity.ExternalKey)
	if c.readableByName {
		aliases = append(aliases, identity.Name)
	}
	return listcache.Description[jsonfield.Text]{
		ID: cmp.Or(identity.ID, object.keyInListing()), AlternateReferences: aliases, Domain: identity.DomainID,
		PresentPropertyBits: PresentFieldBits(&object), NeedsGet: !object.hasEssentialFields(),
	}
}

// Find reads one object by ID or external key.
func (c Collection[T]) Find(ctx context.Context, reference jsonfield.Text) (T, bool, error) {
	return c.objectReader().find(ctx, reference)
}

// List returns a domain's objects. Domain zero is the token's own.
// An uncached listing of several pages is read more than once, since a change between two pages can hide an entry.
func (c Collection[T]) List(ctx context.Context, domainID int32) ([]T, error) {
	return c.objectReader().list(ctx, domainID)
}

// Scan is List without the second pass over the pages. It may miss an object if the listing changes meanwhile.
func (c Collection[T]) Scan(ctx context.Context, domainID int32, visit func(T)) error {
	return scanListing(ctx, c.client, c.objectReader().listEndpoint(domainID), visit)
}

// ListByName returns a domain's objects of a given name. No listing has a filter for that.
func (c Collection[T]) ListByName(ctx context.Context, domainID int32, name jsonfield.Text) ([]T, error) {
	all, err := c.List(ctx, domainID)
	return slices.DeleteFunc(all, func(o T) bool { return !o.Identity().Name.Same(name) }), err
}

// createLookUpTimeout is how long to wait for an object to be listed, after losing the reply to a create that cannot be resent.
const createLookUpTimeout = 30 * time.Second

// ErrNotListed marks a create whose reply was lost, and which was not sent again.
var ErrNotListed = fmt.Errorf("no listing showed it within %s", createLookUpTimeout)

// Create adds an object. If the reply is lost, it returns an existing object of that name for which isOurs is true.
func (c Collection[T]) Create(ctx context.Context, body T, isOurs func(context.Context, T) bool) (T, error) {
	const noID = ""
	r := c.writeRequest(http.MethodPost, noRouteSuffix, noID)
	r.body = jsonBody(body)
	// Without a unique name or key, resending could create a second object, and a lagging list cannot prove that the first was not created.
	unsafeToResend := c.allowsDuplicateNames && body.Identity().ExternalKey == ""
	return c.objectReader().cacheWriteReply(createOnce(ctx, c.client, r, func(ctx context.Context) (ours T, found bool, err error) {
		for start, attempt := time.Now(), 1; ; attempt++ {
			sameName, err := c.ListByName(ctx, body.Identity().DomainID, body.Identity().Name)
			if i := slices.IndexFunc(sameName, func(o T) bool { return isOurs(ctx, o) }); i >= 0 {
				return sameName[i], true, err
			}
			switch {
			case err != nil || !unsafeToResend:
				return ours, false, err
			case time.Since(start) > createLookUpTimeout:
				return ours, false, ErrNotListed
			}
			// The pause doubles with each attempt, up to the fourth.
			if err := transport.WaitBackoff(ctx, min(attempt, 4)); err != nil {
				return ours, false, err
			}
		}
	}))
}

// Patch changes the properties that are present in body.
func (c Collection[T]) Patch(ctx context.Context, id jsonfield.Text, body T) (T, error) {
	return c.sendUpdate(ctx, c.writeRequest(http.MethodPatch, "/{id}", id), jsonBody(body))
}

// sendUpdate sends a write and returns the object. If the reply does not contain it, which the API allows for some calls, it reads the object.
func (c Collection[T]) sendUpdate(ctx context.Context, r request, body func() ([]byte, error)) (T, error) {
	r.body = body
	object, err := sendAndDecode[T](ctx, c.client, r)
	if err != nil && !IsRefused(err) {
		// The cache that never expires holds the replies to this process's writes. This one may have taken effect, so an earlier reply cannot be trusted.
		c.objectReader().cache(fromPermanentCache).RecordUncertainWrite(r.id)
	}
	if errors.Is(err, transport.ErrUnreadableReply) {
		if read, found, _ := c.Find(ctx, r.id); found {
			return read, nil
		}
	}
	return c.objectReader().cacheWriteReply(object, err)
}

// Delete succeeds too if the object is gone already. The vendor lists no 404 for several of these calls, so any other failure is checked against a read.
func (c Collection[T]) Delete(ctx context.Context, id jsonfield.Text) error {
	r := c.writeRequest(http.MethodDelete, "/{id}", id)
	r.query = c.objectQuery
	_, err := c.client.send(ctx, r)
	if IsGone(err) {
		err = nil
	} else if err != nil {
		if gone, _ := transport.PollUntil(ctx, func(ctx context.Context) (bool, error) {
			_, found, readErr := c.Find(ctx, id)
			return readErr == nil && !found, readErr
		}); gone {
			err = nil
		}
	}
	return c.objectReader().recordDelete(id, err)
}

// WaitToAppear calls find a few times, with pauses, until it finds an object that may have been created a moment ago.
func WaitToAppear[T any](ctx context.Context, reference jsonfield.Text, find func(context.Context, jsonfield.Text) (T, bool, error)) (object T, found bool, err error) {
	found, err = transport.PollUntil(ctx, func(ctx context.Context) (found bool, err error) {
		object, found, err = find(ctx, reference)
		return found, err
	})
	return object, found, err
}

// createOnce posts a new object. If the reply is lost, it calls findOurs, which must return only an object that this request created.
func createOnce[T decodedReply](ctx context.Context, c *Client, r request, findOurs func(context.Context) (T, bool, error)) (T, error) {
	r.unsafeToRepeat = true
	return transport.WriteOnceResult(ctx, func() (T, error) { return sendAndDecode[T](ctx, c, r) }, findOurs)
}
