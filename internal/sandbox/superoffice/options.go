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
	// Online imitates SuperOffice's cloud: it refuses passwords, needs an app token with a ticket, and forbids user management.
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

// Behaviour chooses how the server acts where the vendor's documents do not say. The zero value is the most lenient.
type Behaviour struct {
	Miss Miss
	// RefusesWith500 answers 500 in place of 400 and 403.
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
	// DefaultNeedsPerson refuses GET /User/Default without a person, except for the user types that need none.
	DefaultNeedsPerson bool
	// Respells stores Name in capitals and UserName in lower case, and fills in UserName, NickName and Rank.
	Respells bool
	// Reorders reverses every list in every other reply.
	Reorders bool
	// TypedCustomFields stores numbers and dates as [I:1] and [D:12/31/2030].
	TypedCustomFields bool
	// KeepsHiddenLicenses keeps the licences that a user plan includes when the plan is unassigned.
	KeepsHiddenLicenses bool
	// TimesLackOffset writes local times.
	TimesLackOffset bool

	// Neither Forgiving nor Awkward sets the rest, under which a write succeeds without its full effect.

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
	// AfterEffect runs the request before its reply is replaced.
	AfterEffect bool
	// Status zero drops the connection.
	Status int
	Header http.Header
	Body   string
}
