// Package superoffice is a stateful stand-in for a SuperOffice CRM installation. It works on raw
// JSON and shares no type with the client, so that one mistake cannot hide in both.
package superoffice

import (
	"net/http"
	"net/url"
)

// Options configures a Server.
type Options struct {
	Behaviour
	// Address is where to listen, and must be on loopback. The default is 127.0.0.1:0.
	Address string
	// Online takes no password, wants an app token with a ticket, and keeps user management closed.
	Online bool
	// NoRights lets the caller read, and not write.
	NoRights bool
	// OnRequest is told of each request before its reply is sent.
	OnRequest func(Request)
}

// Miss is what a look-up of an unknown name answers.
type Miss int

// The possible answers.
const (
	MissIs404 Miss = iota
	MissIsNull
	MissIsEmptyUser
)

// Behaviour holds the answers to what the vendor leaves open. The zero value is the most forgiving.
type Behaviour struct {
	Miss Miss
	// RefusesWith500 gives every refusal of a write that status, and else it is 400 or 403.
	RefusesWith500 bool
	// MatchesOnlyUserName makes the look-up by name ignore Name.
	MatchesOnlyUserName bool
	// ListsNoRetired leaves retired users out of GET /User.
	ListsNoRetired bool
	// PageSize caps the rows of a query. Zero is no cap.
	PageSize int
	// NeedsNames refuses a role or a group that is only an ID.
	NeedsNames bool
	// SavesNestedPerson overwrites a person's names with those inside a saved user.
	SavesNestedPerson bool
	// DefaultNeedsPerson refuses a template without a person, but for the types that need none.
	DefaultNeedsPerson bool
	// Respells stores Name in capitals and UserName in lower case, and fills in UserName, NickName and Rank.
	Respells bool
	// Reorders reverses every list in every other reply.
	Reorders bool
	// TypedCustomFields stores numbers and dates as [I:1] and [D:12/31/2030].
	TypedCustomFields bool
	// KeepsHiddenLicenses leaves what came with a user plan when the plan goes.
	KeepsHiddenLicenses bool
	// TimesLackOffset writes local times.
	TimesLackOffset bool

	// No profile has the rest, under which a write is accepted and does not take.

	// HidesSeatCount shows every licence as free, and ignores an assignment when it is not.
	HidesSeatCount bool
	// FixedType ignores a change of Type.
	FixedType bool
	// DeleteOnlyRetires keeps a deleted user, as a server may for one who owns data.
	DeleteOnlyRetires bool
}

// Forgiving is the easiest installation to write to.
func Forgiving() Behaviour { return Behaviour{} }

// Awkward is the hardest on which every write can still succeed.
func Awkward() Behaviour {
	return Behaviour{
		Miss: MissIsEmptyUser, RefusesWith500: true, MatchesOnlyUserName: true, PageSize: 2, NeedsNames: true, SavesNestedPerson: true,
		DefaultNeedsPerson: true, Respells: true, Reorders: true, TypedCustomFields: true, KeepsHiddenLicenses: true, TimesLackOffset: true,
	}
}

// Request is a request and its reply.
type Request struct {
	Method string
	URL    *url.URL
	// Route is the path as the vendor's reference has it, such as /User/{id}. It is empty for a path that has none.
	Route  string
	Header http.Header
	Body   []byte
	// Status is zero if the connection was dropped.
	Status int
	Reply  []byte
	// Faulted is set if a Fault took the reply's place.
	Faulted bool
}

// Fault takes the place of one reply.
type Fault struct {
	// Operation is a method and a route, such as "POST /User".
	Operation string
	// Skip lets so many requests pass first.
	Skip int
	// AfterEffect carries the request out all the same.
	AfterEffect bool
	// Status zero drops the connection.
	Status int
	Header http.Header
	Body   string
}
