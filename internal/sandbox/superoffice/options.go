// Package superoffice is a stateful stand-in for a SuperOffice CRM installation. It works on raw
// JSON and shares no type with the client, so that one mistake cannot hide in both.
package superoffice

import (
	"net/http"
	"net/url"
)

type Options struct {
	Behaviour
	// Address is where to listen, and must be on loopback. The default is 127.0.0.1:0.
	Address string
	// Online imitates SuperOffice's cloud edition: it refuses password sign-in, accepts a session ticket (the SOTicket
	// authorization scheme) only together with the SO-AppToken header, and forbids user management.
	Online         bool
	ReadOnlyCaller bool
	// SecondCompany gives the installation two owner companies (those that an employee can belong to), with the IDs 1 and 2.
	SecondCompany bool
	// OnRequest is told of each request before its reply is sent.
	OnRequest func(Request)
}

// UnknownUserReply is how GET /User/{userName} answers if there is no such user.
type UnknownUserReply int

// The reply is status 404, the JSON null, or a user with ID 0 and empty fields.
const (
	UnknownUserIs404 UnknownUserReply = iota
	UnknownUserIsNull
	UnknownUserIsEmpty
)

// Behaviour chooses how the server acts where the vendor's documents do not say. The zero value is the most lenient.
type Behaviour struct {
	UnknownUserReply UnknownUserReply
	// RefusesWith500 answers 500 in place of 400 and 403.
	RefusesWith500 bool
	// MatchesOnlyUserName makes GET /User/{userName} match only a user's UserName (the login), and not also their Name (the short user ID).
	MatchesOnlyUserName bool
	// ListsNoRetired leaves retired users out of GET /User.
	ListsNoRetired bool
	// PageSize caps the rows of a query. Zero is no cap.
	PageSize int
	// NeedsRoleAndGroupNames refuses a user whose role or group is given only by Id, without its name in Value.
	NeedsRoleAndGroupNames bool
	// SavesNestedPerson makes saving a user also overwrite the names of their person record with those in the body's Person object.
	SavesNestedPerson bool
	// DefaultNeedsPerson refuses GET /User/Default without a person, except for the user types that need none.
	DefaultNeedsPerson bool
	// NormalizesNames stores Name in capitals and UserName in lower case, and fills in UserName, NickName and Rank.
	NormalizesNames bool
	// ReversesLists reverses the lists inside a user in every second reply.
	ReversesLists bool
	// TypedCustomFields stores numbers and dates as [I:1] and [D:12/31/2030].
	TypedCustomFields bool
	// KeepsHiddenLicenses matters when a bundle of licences (a "user plan", such as Sales) is taken from a user: the licences
	// that came with it stay assigned.
	KeepsHiddenLicenses bool
	// OmitsIncludedLicenses assigns a user plan without the licences that it includes, unless the request assigns those too.
	OmitsIncludedLicenses bool
	// ShowsNoSelection gives a user who has no user plan the licence superlicense-no-selection, which stands for having none.
	ShowsNoSelection bool
	// NeedsDefaultPerson refuses a new person without the owning user that GET /Person/default fills in.
	NeedsDefaultPerson bool
	// NeedsOwnerCompany refuses a new employee whose person is not in an owner company.
	NeedsOwnerCompany bool
	TimesLackOffset   bool

	// With the switches below, a write may report success without having its full effect. Both Forgiving and Awkward leave them off.

	// HidesSeatCount reports every seat of a licence as unused, and silently ignores an assignment when none is left.
	HidesSeatCount bool
	// ForbidsLicenseList refuses GET /License, the only list of what each user plan includes, as a server may to a caller who only administers users.
	ForbidsLicenseList bool
	IgnoresTypeChange  bool
	// DeleteOnlyRetires makes DELETE mark a user as retired (a former employee) instead of removing them, as a server may for one who owns data.
	DeleteOnlyRetires bool
}

// Forgiving returns the Behaviour that is easiest on a client.
func Forgiving() Behaviour { return Behaviour{} }

// Awkward returns the Behaviour that is hardest on a client while still letting every write take full effect.
func Awkward() Behaviour {
	return Behaviour{
		UnknownUserReply: UnknownUserIsEmpty, RefusesWith500: true, MatchesOnlyUserName: true, PageSize: 2, NeedsRoleAndGroupNames: true, SavesNestedPerson: true,
		DefaultNeedsPerson: true, NormalizesNames: true, ReversesLists: true, TypedCustomFields: true, KeepsHiddenLicenses: true, TimesLackOffset: true,
		OmitsIncludedLicenses: true, ShowsNoSelection: true, NeedsDefaultPerson: true, NeedsOwnerCompany: true,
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
	// ReplyIsInjectedFault is set if a Fault took the reply's place.
	ReplyIsInjectedFault bool
}

// Fault replaces the reply to one request.
type Fault struct {
	// Operation is a method and a route, such as "POST /User".
	Operation string
	// Skip is how many matching requests are answered normally first.
	Skip int
	// TakesEffectFirst runs the request before its reply is replaced.
	TakesEffectFirst bool
	// Status is that of the replacement reply. Zero drops the connection instead.
	Status int
	Header http.Header
	Body   string
}
