package sandbox

import "reflect"

// Behaviour chooses how the fake LINE WORKS server acts where the vendor's documents do not say. A client must work with
// either value of each switch. False is always the more lenient one. In the comments below:
//
// A member is a user, a team is an orgunit, and a domain is one company of the tenant. The grace period is the time in which a deleted
// member can be restored. A restriction limits what the members of a team or a user type see of the org chart.
type Behaviour struct {
	// RefusesCapitals refuses capitals in a login, an alias or a team's or group's address, instead of lowering them.
	RefusesCapitals bool
	// LowersPrivateEmail stores privateEmail in lower case, instead of as sent.
	LowersPrivateEmail bool
	// StrictKatakana refuses spaces and half-width katakana in phoneticLastName and phoneticFirstName.
	StrictKatakana bool
	// RefusesNull refuses null for an array or a property that is not nullable, instead of resetting it.
	RefusesNull bool
	// RefusesUnknownProperties refuses unknown and read-only properties, instead of ignoring them.
	RefusesUnknownProperties bool
	// ReplacesNestedObjects makes a PATCH replace userName and messenger, instead of merging into them.
	ReplacesNestedObjects bool
	// ReplacesCustomProperties makes a PATCH replace customProperties whole, instead of key by key.
	ReplacesCustomProperties bool
	// RefusesNullCustomProperty refuses null as a custom property's value, instead of removing the key.
	RefusesNullCustomProperty bool
	// RefusesEmptyOrganizations refuses an empty organizations array, instead of storing one entry for the member's own domain, with no level or team.
	RefusesEmptyOrganizations bool
	// RequiresPrimaryFlag refuses an organization or team entry that leaves out primary, instead of taking it as false.
	RequiresPrimaryFlag bool
	// PrimaryEntryNeedsKey refuses a PATCH of organizations whose primary entry lacks the member's external key, instead of ignoring the entry's key.
	PrimaryEntryNeedsKey bool
	// RefusesDomainChange refuses a different domainId in a PATCH, instead of ignoring it.
	RefusesDomainChange bool
	// RefusesPastActivation refuses an activationDate that is not in the future.
	RefusesPastActivation bool
	// RefusesUndatedLeave refuses a leave of absence without times, instead of starting one that has no end.
	RefusesUndatedLeave bool
	// WithdrewTwitter refuses TWITTER as a messenger protocol, so that only its new name, X, works. Otherwise both are accepted, and replies show TWITTER.
	WithdrewTwitter bool
	// FillsDateDefaults gives a new member today as hiredDate and SOLAR as birthdayCalendarType, if the body has none.
	FillsDateDefaults bool
	// KeepsOldLoginAsAlias adds the old login to aliasEmails when email changes. A later write of aliasEmails that omits it is refused.
	KeepsOldLoginAsAlias bool
	// SuspendedRefusesPatch refuses a PATCH of a suspended member. Over SCIM, that is any operation but one on active.
	// Awkward leaves it off, since no client can then change a member who must stay suspended.
	SuspendedRefusesPatch bool
	LeaveBlocksSuspension bool // Refuses to suspend a member who is on a leave of absence.

	// RelationsTakeOnlyIDs refuses an address or an external key as relationUserId.
	RelationsTakeOnlyIDs bool
	// CaseSensitiveKeys tells external keys apart by letter case.
	CaseSensitiveKeys bool
	// AliasIsNoReference stops a request from naming a member by one of their alias addresses. Their login still works.
	AliasIsNoReference bool

	// SuffixesStayInDomain refuses a login, an alias or a team's or group's address whose part after the @ belongs to another domain, also in a move.
	SuffixesStayInDomain bool
	// IDsNeedDomain finds a level, position or property definition by ID only in the domain that the request names, or else the token's.
	IDsNeedDomain bool
	// LevelKeysIgnoreDomain looks a level's external key up in the token's domain, whichever domain the request names.
	LevelKeysIgnoreDomain bool

	// HidesDeletedFromGet answers 404 for a member in the grace period, instead of 200 with isDeleted.
	HidesDeletedFromGet bool
	// HidesDeletedFromList leaves members in the grace period out of the list. Awkward leaves it off.
	HidesDeletedFromList bool
	// ListsLessThanGet leaves customProperties and relations out of the members in a list. Awkward leaves it off.
	ListsLessThanGet bool
	// FreesKeyOfDeleted lets another member take the external key of one in the grace period. Awkward leaves it off.
	FreesKeyOfDeleted bool
	// RefusesRepeats answers 400 to deleting a deleted member (by force too), suspending a suspended one,
	// and unsuspending one who is not suspended.
	RefusesRepeats     bool
	UndeleteDropsTeams bool
	// MoveClearsOmittedKey erases a member's external key when a request to move them to another domain omits it, instead of keeping it.
	MoveClearsOmittedKey bool
	// UserTypesStayInDomain refuses a user type of another domain, and clears a member's user type when they move to another domain.
	UserTypesStayInDomain bool
	// RefusesDeletingTypeInUse refuses to delete a user type, level or position that a member has, instead of clearing it.
	RefusesDeletingTypeInUse bool

	TeamPatchNeedsEmail bool
	// RefusesPlacementInPatch refuses parentOrgUnitId and displayOrder in a PATCH of a team, instead of ignoring them.
	RefusesPlacementInPatch bool
	// RenumbersTeams treats displayOrder as a position to insert at and numbers siblings from 1, instead of storing it as sent.
	RenumbersTeams bool
	// MoveKeepsOmittedParent keeps a team's parent when a request to move the team omits the parent, instead of moving it to the top level.
	MoveKeepsOmittedParent bool
	// RefusesHidingParent refuses to hide a team that has visible sub-teams, instead of hiding them too.
	RefusesHidingParent bool

	// ListsTakeOnlyIDs accepts only IDs in a group's members and administrators, and in the mail lists of teams and groups. A
	// URL path may still name an object by login or external key.
	ListsTakeOnlyIDs bool
	// CutsEmbeddedLists truncates the members and administrators inside a group's JSON to the page size, instead of showing all.
	CutsEmbeddedLists bool
	// OmitsEmptyMailLists leaves out a group's outside addresses and allowed senders when empty, instead of showing [].
	OmitsEmptyMailLists bool
	// RefusesEmptyGroup refuses to create a group with no members.
	RefusesEmptyGroup bool
	// MailNeedsGroupEmail refuses useMail on a group that has no groupEmail.
	MailNeedsGroupEmail bool
	// AbsentMemberAnswers400 answers 400 to removing a member or administrator that a group does not have, instead of 404.
	AbsentMemberAnswers400 bool
	// RefusesDeletingMissingGroup answers the delete of a group that does not exist with a not-found error, instead of 204.
	RefusesDeletingMissingGroup bool

	// UnsetRestrictionAnswers404 answers 404 to a GET of an org chart restriction that is not set, instead of a null accessRestrictType.
	UnsetRestrictionAnswers404 bool
	// RefusesRestrictionUpsert answers 409 to a POST of an org chart restriction that is set, and 404 to a PUT of one that is not.
	RefusesRestrictionUpsert bool
	// NumbersDefinitions gives a custom property definition without displayOrder the next number, instead of null.
	NumbersDefinitions bool
	// RefusesEmptyOptions refuses an empty options array in a property definition, instead of removing the options.
	RefusesEmptyOptions    bool
	OptionNeedsDisplayName bool

	// ShufflesLists reorders the arrays inside an object on every reply. The sequence is the same in every run.
	ShufflesLists bool
	// EmptyTextForUnset shows unset text as "", instead of null.
	EmptyTextForUnset bool
	// OmitsEmptyCustomProperties leaves out customProperties when it has no value, instead of showing {}.
	OmitsEmptyCustomProperties bool
	// TimesInUTC shows times in UTC, instead of as sent.
	TimesInUTC bool
	// ForgetsPastActivation shows null for an activationDate that has passed.
	ForgetsPastActivation bool
	// HidesLanguages shows only the ja_JP and en_US entries of translated names. The others are still stored.
	HidesLanguages bool
	// ListsCustomAttributes names the list of property definitions customAttributes, instead of customProperties.
	ListsCustomAttributes bool
	// EmptyLastCursor gives "" as the last page's nextCursor, instead of null.
	EmptyLastCursor bool

	// CreateAnswers200 answers a create with 200, instead of 201.
	CreateAnswers200 bool
	// MoveAnswers204 answers a member's move to another domain with 204, instead of 200 and the member.
	MoveAnswers204 bool
	// DuplicateAnswers400 answers a duplicate address, key or name with 400, instead of 409.
	DuplicateAnswers400 bool
	// ErasedAnswers410 answers 410 for the ID of an object that was erased, instead of 404.
	ErasedAnswers410 bool
	// NamesResourceInCode reports a missing object with a code such as USER_NOT_EXIST, instead of NOT_FOUND.
	NamesResourceInCode bool

	// SCIMErrorsFollowRFC gives SCIM's errors status, scimType and detail, instead of code and description.
	SCIMErrorsFollowRFC bool
	// SCIMOmitsUnset leaves out an attribute that has no value, instead of showing null or [].
	SCIMOmitsUnset bool
	// SCIMMarksPrimary shows the first entry of each list as primary, instead of none.
	SCIMMarksPrimary bool
	// SCIMNeedsTarget refuses to remove or replace a missing value, instead of skipping the remove and treating the replace as an add.
	SCIMNeedsTarget bool
	// SCIMChecksEachStep validates the member after each operation of a PATCH, instead of after the last.
	SCIMChecksEachStep bool
	// SCIMFiltersMindCase compares the values in a filter case-sensitively.
	SCIMFiltersMindCase bool
	// SCIMSuspendsOnlyInUse refuses to suspend a member who has yet to log in. The Directory API always refuses that.
	SCIMSuspendsOnlyInUse bool
	// SCIMShowsPendingInactive shows active as false for a member who has yet to log in. Awkward leaves it off.
	SCIMShowsPendingInactive bool

	// The switches below each refuse one form of SCIM PATCH operation that the vendor's example does not show. Awkward leaves them off: a client
	// would fall back on other forms, so that its usual ones would never be tested against the switches above.

	// SCIMRefusesTextRemove refuses a remove of a single-valued attribute.
	SCIMRefusesTextRemove bool
	// SCIMRefusesTextReplace refuses a replace of a top-level text, such as userName.
	SCIMRefusesTextReplace bool
	// SCIMRefusesExtensionPath refuses a path into the vendor's schema extension.
	SCIMRefusesExtensionPath bool
	// SCIMRefusesEntryReplace refuses a replace of a list entry other than an alias.
	SCIMRefusesEntryReplace bool
	// SCIMRefusesListAdd refuses an add of an array of entries to a list.
	SCIMRefusesListAdd bool
	// SCIMRefusesRemoveByValue refuses a remove whose filter names an entry's value.
	SCIMRefusesRemoveByValue bool
}

// Forgiving returns the Behaviour with every switch off: it accepts the most requests, and alters the fewest values.
func Forgiving() Behaviour { return Behaviour{} }

// Awkward returns the Behaviour that is hardest on a client: every switch is on, except those that tests turn on by name.
func Awkward() Behaviour {
	var b Behaviour
	switches := reflect.ValueOf(&b).Elem()
	for i := range switches.NumField() {
		switches.Field(i).SetBool(true)
	}
	b.HidesDeletedFromList, b.ListsLessThanGet, b.FreesKeyOfDeleted, b.SCIMShowsPendingInactive = false, false, false, false
	b.SuspendedRefusesPatch = false
	return b.WithSCIMFormsRefused(false)
}

// WithSCIMFormsRefused returns b with every switch that refuses a form of SCIM PATCH operation set to refused.
func (b Behaviour) WithSCIMFormsRefused(refused bool) Behaviour {
	b.SCIMRefusesTextRemove, b.SCIMRefusesTextReplace, b.SCIMRefusesExtensionPath = refused, refused, refused
	b.SCIMRefusesEntryReplace, b.SCIMRefusesListAdd, b.SCIMRefusesRemoveByValue = refused, refused, refused
	return b
}
