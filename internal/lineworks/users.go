package lineworks

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"sync"
	"time"

	"terraform-provider-lineworks/internal/lineworks/listcache"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

const (
	usersRoute = "/users"
	userRoute  = "/users/{id}"
)

// createUserLanes enforces the API's limit of 10 new members a second. A lane is a queue shared by the requests that give its name.
var createUserLanes = []transport.Lane{{Name: "new members", MinInterval: 100 * time.Millisecond}}

// userWriteRequest returns a request that overlaps no other write to the same member. suffix ends the route, as "/suspend" does.
func userWriteRequest(method, suffix string, id jsonfield.Text) request {
	return request{
		method: method, route: userRoute + suffix, id: id,
		lanes: []transport.Lane{{Name: "member " + string(id), Serial: true}},
	}
}

func userListEndpoint(domainID int32) listingEndpoint {
	return listingEndpoint{route: usersRoute, query: domainQuery(domainID), arrayKeys: []string{"users"}}
}

func lowerIfAddress(reference jsonfield.Text) jsonfield.Text {
	if IsAddress(reference) {
		return reference.Lower()
	}
	return reference
}

func (c *Client) userReader() objectReader[User] {
	return objectReader[User]{
		client: c, cacheName: usersRoute, listEndpoint: userListEndpoint, describe: describeUser,
		readFromAPI: func(ctx context.Context, reference jsonfield.Text) (User, bool, error) {
			return getObject[User](ctx, c, request{route: userRoute, id: reference})
		},
	}
}

func describeUser(u User) listcache.Description[jsonfield.Text] {
	// NeedsGet keeps a look-up from being answered with this cached copy. PresentPropertyBits records which properties the reply had.
	d := listcache.Description[jsonfield.Text]{ID: u.ID, Domain: u.Domain(), PresentPropertyBits: PresentFieldBits(&u), NeedsGet: u.IsDeleted || !u.hasEssentialFields()}
	// Do not index a reply that lacks the ID or login, nor a deleted member, whose key or login another member may have taken over.
	if !d.NeedsGet {
		d.AlternateReferences = append(externalKeyReferences(u.ExternalKey.Value), u.Email.Value.Lower())
	}
	return d
}

// setsManager reports whether body makes the member a team's manager, which takes that role from another member.
func setsManager(body User) bool {
	return slices.ContainsFunc(body.Organizations.Value, func(o Organization) bool {
		return slices.ContainsFunc(o.OrgUnits.Value, func(m Membership) bool { return m.IsManager.Value != nil && *m.IsManager.Value })
	})
}

// writeUserAndCache runs a write and puts its reply in both caches of members. cacheWriteReply updates the permanent one, used to look up IDs.
// The expiring one is discarded by any write that may change other objects. It is updated here, or expired if that is not safe.
func (c *Client) writeUserAndCache(write func() (User, error)) (User, error) {
	cacheBeforeWrite := c.userReader().cache(fromExpiringCache)
	user, err := c.userReader().cacheWriteReply(write())
	// If another write expired the cache meanwhile, this reply may be older than the new cache's entries. So expire it again instead.
	if err != nil || c.userReader().cache(fromExpiringCache) != cacheBeforeWrite {
		c.listingCaches.expire()
	} else {
		cacheBeforeWrite.RecordWrite(user)
	}
	return user, err
}

// FindUser reads a member by ID, address or external key. One deleted in the last 7 days may be found, with IsDeleted set.
func (c *Client) FindUser(ctx context.Context, reference jsonfield.Text) (User, bool, error) {
	return c.userReader().find(ctx, lowerIfAddress(reference))
}

// FindUndeletedUser is FindUser without the deleted members.
func (c *Client) FindUndeletedUser(ctx context.Context, reference jsonfield.Text) (User, bool, error) {
	user, found, err := c.FindUser(ctx, reference)
	return user, found && !user.IsDeleted, err
}

// ListUsers returns a domain's members, which may include deleted ones. Domain zero is the token's own.
// An uncached listing of several pages is read more than once, since a change between two pages can hide an entry.
func (c *Client) ListUsers(ctx context.Context, domainID int32) ([]User, error) {
	return c.userReader().list(ctx, domainID)
}

// ScanUsers is ListUsers without the second pass over the pages. It may miss a member if the listing changes meanwhile.
func (c *Client) ScanUsers(ctx context.Context, domainID int32, visit func(User)) error {
	return scanListing(ctx, c, userListEndpoint(domainID), visit)
}

// ListUndeletedUsers is ListUsers without the deleted members.
func (c *Client) ListUndeletedUsers(ctx context.Context, domainID int32) ([]User, error) {
	users, err := c.ListUsers(ctx, domainID)
	return slices.DeleteFunc(users, func(u User) bool { return u.IsDeleted }), err
}

// TokenDomain returns the domain that the app is registered in. The API has no call for that, but every domain has a member.
func (c *Client) TokenDomain(ctx context.Context) (int32, error) {
	endpoint := userListEndpoint(TokenDomainID)
	endpoint.query.Set("count", "1")
	users, _, err := readPage[User](ctx, c, endpoint)
	if err != nil {
		return 0, err
	}
	if len(users) == 0 || users[0].Domain() == 0 {
		return 0, errors.New("the tenant lists no member to read the domain from")
	}
	return users[0].Domain(), nil
}

// CreateUser adds a member. If the reply is lost, it returns the member with that login, provided that isOurs is true for them.
func (c *Client) CreateUser(ctx context.Context, body User, isOurs func(User) bool) (User, error) {
	key := func() jsonfield.Text { return body.ExternalKey.Value }
	user, err := c.writeAddingExternalKeyIfDemanded(body.Organizations.Value, key, refusedForMissingKeyInPrimaryOrg, func(organizations []Organization) (User, error) {
		body.Organizations.Value = organizations
		r := request{method: http.MethodPost, route: usersRoute, body: jsonBody(body), lanes: createUserLanes, changesNoOtherObject: !setsManager(body)}
		return c.writeUserAndCache(func() (User, error) {
			return createOnce(ctx, c, r, func(ctx context.Context) (User, bool, error) {
				candidate, found, err := c.FindUndeletedUser(ctx, body.Email.Value)
				return candidate, found && isOurs(candidate), err
			})
		})
	})
	if err != nil && body.PasswordConfig != nil {
		err = transport.RedactedError{Err: err, Secrets: []string{body.PasswordConfig.Password}}
	}
	return user, err
}

// PatchUser changes the properties that are present in body.
func (c *Client) PatchUser(ctx context.Context, id jsonfield.Text, body User) (User, error) {
	return c.PatchUserWithKey(ctx, id, jsonfield.Field[jsonfield.Text]{}, body)
}

// PatchUserWithKey is PatchUser for a caller that knows the member's present external key. Some tenants want that key with a change
// of organizations. If currentKey is absent, an extra read fetches it.
func (c *Client) PatchUserWithKey(ctx context.Context, id jsonfield.Text, currentKey jsonfield.Field[jsonfield.Text], body User) (User, error) {
	key := sync.OnceValue(func() jsonfield.Text {
		if known := body.ExternalKey.Or(currentKey); known.Present {
			return known.Value
		}
		// If the read fails, the PATCH goes without a key, and its error is the one that is reported.
		user, _, _ := c.FindUser(ctx, id)
		return user.ExternalKey.Value
	})
	patch := func(body User) (User, error) {
		return c.writeAddingExternalKeyIfDemanded(body.Organizations.Value, key, IsRefused, func(organizations []Organization) (User, error) {
			body.Organizations.Value = organizations
			r := userWriteRequest(http.MethodPatch, noRouteSuffix, id)
			// Other objects' replies include a member's external key, so changing it makes their cached copies stale.
			r.body, r.changesNoOtherObject = jsonBody(body), !setsManager(body) && !body.ExternalKey.Present
			return c.writeUserAndCache(func() (User, error) { return sendAndDecode[User](ctx, c, r) })
		})
	}
	user, err := patch(body)
	if withoutNulls, differs := withoutUndocumentedNulls(body); differs && IsRefused(err) {
		return patch(withoutNulls)
	}
	return user, err
}

// withoutUndocumentedNulls drops the nulls that the API does not document as allowed, for a retry. A server that merges nested
// objects needs them to remove a value. One that refuses them must be replacing the objects whole, and so does not need them.
func withoutUndocumentedNulls(body User) (withoutNulls User, differs bool) {
	if kept := body.CustomProperties.Value.WithoutEmpty(); len(kept) < len(body.CustomProperties.Value) {
		body.CustomProperties.Value, differs = kept, true
	}
	if m := body.Messenger.Value; m != nil && m.CustomProtocol == jsonfield.Set[jsonfield.Text]("") {
		body.Messenger.Value, differs = &Messenger{Protocol: m.Protocol, ID: m.ID}, true
	}
	return body, differs
}
