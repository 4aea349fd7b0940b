package doctor

// question is an API behaviour that the vendor does not document. name is the field of sandbox.Behaviour that simulates it, and ask
// finds it out by experiment. In the report, text is the question, and no and yes are the answers for false and true.
type question struct {
	name          string
	ask           asker
	text, no, yes string
}

type asker func(*Probe) (bool, error)

// questions are asked in this order: later ones delete what earlier ones need.
// The first arguments of on and onBoth are temporary objects: label is a user type or else a level. inOtherDomain skips a question
// unless the probe's domain differs from the access token's.
var questions = []question{
	{"FillsDateDefaults", on(member, fillsDateDefaults),
		"Omitted `hiredDate` and `birthdayCalendarType`", "Unset", "Today and `SOLAR`"},
	{"EmptyTextForUnset", on(member, emptyTextForUnset),
		"Unset text", "`null`", "`\"\"`"},
	{"TimesInUTC", on(secondMember, timesInUTC),
		"Offset of times", "As sent", "UTC"},
	{"RefusesPastActivation", on(secondMember, refusesPastActivation),
		"A past `activationDate`", "Accepted", "Refused"},
	{"RefusesCapitals", on(member, refusesCapitals),
		"Capitals in a login, an alias or a team's or group's address", "Lowered", "Refused"},
	{"LowersPrivateEmail", on(member, lowersPrivateEmail),
		"Capitals in a private address", "Kept", "Lowered"},
	{"StrictKatakana", on(member, strictKatakana),
		"Spaces or half-width katakana in a reading", "Accepted", "Refused"},
	{"RefusesNull", on(member, refusesNull),
		"`null` for an array or a property that is not nullable", "Resets it", "Refused"},
	{"RefusesUnknownProperties", on(member, refusesUnknownProperties),
		"Unknown and read-only properties", "Ignored", "Refused"},
	{"ReplacesNestedObjects", on(member, replacesNestedObjects),
		"Part of `userName` or `messenger`", "Merged", "Replaces the whole"},
	{"PrimaryEntryNeedsKey", on(member, primaryEntryNeedsKey),
		"A PATCH of `organizations` whose primary entry lacks the member's external key", "Accepted", "Refused"},
	{"RefusesEmptyOrganizations", on(member, refusesEmptyOrganizations),
		"`organizations: []`", "Own domain, no team", "Refused"},
	{"RequiresPrimaryFlag", on(member, requiresPrimaryFlag),
		"An entry without `primary`", "Taken as false", "Refused"},
	{"WithdrewTwitter", on(member, withdrewTwitter),
		"`TWITTER` and `X`", "Both read as `TWITTER`", "Only `X`"},
	{"HidesLanguages", on(member, hidesLanguages),
		"Languages in `i18nNames` and `i18nDisplayNames`", "All", "`ja_JP` and `en_US`"},
	{"RefusesUndatedLeave", on(member, refusesUndatedLeave),
		"A leave without times", "Has no end", "Refused"},
	{"LeaveBlocksSuspension", on(member, leaveBlocksSuspension),
		"Suspending a member who is on leave", "Works", "Refused"},
	{"SuspendedRefusesPatch", on(member, suspendedRefusesPatch),
		"A PATCH of a suspended member", "Accepted", "Refused"},
	{"CaseSensitiveKeys", on(member, caseSensitiveKeys),
		"Letter case in external keys", "Ignored", "Counts"},
	{"AliasIsNoReference", on(member, aliasIsNoReference),
		"Finding a member by an alias", "Works", "404"},
	{"KeepsOldLoginAsAlias", on(member, keepsOldLoginAsAlias),
		"The old login after a change", "Gone", "An alias that must stay"},
	{"RelationsTakeOnlyIDs", onBoth(member, secondMember, relationsTakeOnlyIDs),
		"`relationUserId`", "ID, address or key", "ID"},
	{"ListsLessThanGet", onBoth(member, secondMember, listsLessThanGet),
		"`customProperties` and `relations` of the members in the list", "Shown", "Left out"},
	{"DuplicateAnswers400", onBoth(member, secondMember, duplicateAnswers400),
		"A duplicate address, key or name", "409", "400"},
	{"NamesResourceInCode", namesResourceInCode,
		"Code for a missing member", "`NOT_FOUND`", "`USER_NOT_EXIST`"},
	{"LevelKeysIgnoreDomain", inOtherDomain(on(level, levelKeysIgnoreDomain)),
		"`domainId` in a read of a level by its external key", "Selects the domain", "Ignored"},
	{"RefusesDeletingTypeInUse", onBoth(member, label, refusesDeletingTypeInUse),
		"Deleting a user type, level or position in use", "Clears it from members", "Refused"},

	{"SCIMErrorsFollowRFC", on(scimMember, scimErrorsFollowRFC),
		"SCIM's error body", "`code` and `description`", "`status`, `scimType` and `detail`"},
	{"SCIMOmitsUnset", on(scimMember, scimOmitsUnset),
		"An unset SCIM attribute", "`null` or `[]`", "Missing"},
	{"SCIMFiltersMindCase", on(scimMember, scimFiltersMindCase),
		"Letter case in a filter's value", "Ignored", "Counts"},
	{"SCIMMarksPrimary", on(scimMember, scimMarksPrimary),
		"`primary` in SCIM's lists", "Never", "On the first entry"},
	{"SCIMNeedsTarget", on(scimMember, scimNeedsTarget),
		"A `remove` or `replace` of what is not there", "Skipped, and taken as an `add`", "Refused"},
	{"SCIMChecksEachStep", on(scimMember, scimChecksEachStep),
		"When a PATCH is validated", "After the last operation", "After each"},
	{"SCIMRefusesTextRemove", on(scimMember, scimRefusesTextRemove),
		"A `remove` of a single value, such as `nickName`", "Accepted", "Refused; an `add` of `null` clears it"},
	{"SCIMRefusesTextReplace", on(scimMember, scimRefusesTextReplace),
		"A `replace` of a top-level text, such as `userName`", "Accepted", "Refused; an `add` overwrites it"},
	{"SCIMRefusesExtensionPath", on(scimMember, scimRefusesExtensionPath),
		"A path to `userExternalKey`, in the schema extension", "Accepted", "Refused; an operation without a path sets it"},
	{"SCIMRefusesEntryReplace", on(scimMember, scimRefusesEntryReplace),
		"A `replace` of a phone number, messenger ID or private address", "Accepted", "Refused; a `remove` and an `add` change it"},
	{"SCIMRefusesListAdd", on(scimMember, scimRefusesListAdd),
		"An `add` of an array to `emails`", "Accepted", "Refused; an `add` with a filter adds one alias"},
	{"SCIMRefusesRemoveByValue", on(scimMember, scimRefusesRemoveByValue),
		"A `remove` of one alias by its value", "Accepted", "Refused; all are removed, and the others added again"},
	{"SCIMShowsPendingInactive", on(scimMember, scimShowsPendingInactive),
		"SCIM's `active` for a member who has yet to log in", "`true`", "`false`"},
	{"SCIMSuspendsOnlyInUse", on(scimMember, scimSuspendsOnlyInUse),
		"Suspending, over SCIM, a member who has yet to log in", "Works", "Refused"},

	{"ListsCustomAttributes", listsCustomAttributes,
		"Key of the list of definitions", "`customProperties`", "`customAttributes`"},
	{"NumbersDefinitions", on(property, numbersDefinitions),
		"A property definition's omitted `displayOrder`", "`null`", "The next number"},
	{"ShufflesLists", on(choiceList, shufflesLists),
		"Order of the arrays in an object", "As sent", "Shuffled in each reply"},
	{"OmitsEmptyCustomProperties", onBoth(member, property, omitsEmptyCustomProperties),
		"No custom values", "`{}`", "Missing"},
	{"RefusesNullCustomProperty", onBoth(member, property, refusesNullCustomProperty),
		"`null` for a custom property", "Removes it", "Refused"},
	{"ReplacesCustomProperties", onBoth(member, property, replacesCustomProperties),
		"Part of `customProperties`", "Merged", "Replaces the whole"},
	{"IDsNeedDomain", inOtherDomain(on(property, idsNeedDomain)),
		"The ID of another domain's level, position or property definition, without its `domainId`", "Found", "404"},
	{"OptionNeedsDisplayName", on(choiceList, optionNeedsDisplayName),
		"An option without `displayName`", "Accepted", "Refused"},
	{"RefusesEmptyOptions", on(choiceList, refusesEmptyOptions),
		"`options: []` in a definition", "Removes them", "Refused"},

	{"RefusesEmptyGroup", on(group, refusesEmptyGroup),
		"`members: []` in a new group", "Accepted", "Refused"},
	{"OmitsEmptyMailLists", on(group, omitsEmptyMailLists),
		"A group's empty `toExternalEmails` and `membersAllowedTo…` lists", "`[]`", "Missing"},
	{"EmptyLastCursor", on(group, emptyLastCursor),
		"The last page's `nextCursor`", "`null`", "`\"\"`"},
	{"ListsTakeOnlyIDs", onBoth(group, secondMember, listsTakeOnlyIDs),
		"A body's references in a group's members and administrators, and in the mail lists of teams and groups", "ID, address or key", "ID"},
	{"AbsentMemberAnswers400", onBoth(group, secondMember, absentMemberAnswers400),
		"Removing a member or administrator that a group does not have", "404", "400"},
	{"RefusesDeletingMissingGroup", on(group, refusesDeletingMissingGroup),
		"Deleting a missing group", "204", "404, or 410 if it was erased"},

	{"RefusesHidingParent", onBoth(team, subTeam, refusesHidingParent),
		"Hiding a team with visible sub-teams", "Hides them too", "Refused"},
	{"RenumbersTeams", on(subTeam, renumbersTeams),
		"A team's `displayOrder`", "Stored as sent", "A place to insert at; siblings are numbered from 1"},
	{"TeamPatchNeedsEmail", on(team, teamPatchNeedsEmail),
		"A PATCH of a team without `email`", "Accepted", "Refused"},
	{"RefusesPlacementInPatch", onBoth(team, subTeam, refusesPlacementInPatch),
		"`parentOrgUnitId` or `displayOrder` in a PATCH of a team", "Ignored", "Refused"},
	{"MoveKeepsOmittedParent", onBoth(team, subTeam, moveKeepsOmittedParent),
		"Moving a team without `parentOrgUnitId` (`null` is always the top level)", "To the top level", "Keeps its parent"},
	{"UnsetRestrictionAnswers404", on(team, unsetRestrictionAnswers404),
		"Reading an org-chart restriction that is not set", "200, with a null `accessRestrictType`", "404"},
	{"RefusesRestrictionUpsert", on(team, refusesRestrictionUpsert),
		"POST of a restriction that is set, PUT of one that is not", "Both set it", "409 and 404"},

	{"ForgetsPastActivation", on(secondMember, forgetsPastActivation),
		"An `activationDate` that has passed", "Shown", "`null`"},
	{"HidesDeletedFromGet", on(deletedMember, hidesDeletedFromGet),
		"Reading a member in the grace period", "`isDeleted`", "404"},
	{"HidesDeletedFromList", onBoth(member, deletedMember, hidesDeletedFromList),
		"A member in the grace period, in the list", "Listed", "Left out"},
	{"FreesKeyOfDeleted", onBoth(member, deletedMember, freesKeyOfDeleted),
		"The external key of a member in the grace period", "Stays taken", "Free"},
	{"RefusesRepeats", on(deletedMember, refusesRepeats),
		"Deleting, suspending or unsuspending again", "204", "400"},
	{"UndeleteDropsTeams", onBoth(team, deletedMember, undeleteDropsTeams),
		"Teams after an undelete", "Restored", "Lost"},
	{"ErasedAnswers410", on(secondMember, erasedAnswers410),
		"The ID of an erased object", "404", "410"},
	{"SuffixesStayInDomain", inOtherDomain(on(member, suffixesStayInDomain)),
		"An address with another domain's suffix, also in a move", "Accepted", "Refused"},
	{"CreateAnswers200", createAnswers200,
		"Status of a create", "201", "200"},

	{"RefusesDomainChange", never("it would name another domain, to which the server might move the member"),
		"Another `domainId` in a PATCH", "Ignored", "Refused"},
	{"MoveClearsOmittedKey", spansTwoDomains,
		"The external key in a move that gives none", "Kept", "Erased"},
	{"MoveAnswers204", spansTwoDomains,
		"Reply to a member's move", "200 and the member", "204"},
	{"UserTypesStayInDomain", spansTwoDomains,
		"A user type of another domain", "Accepted", "Refused, and cleared by a move"},
	{"CutsEmbeddedLists", never("it takes a group of more than 100 members"),
		"`members` and `administrators` inside a group", "Complete", "The first 100"},
	{"MailNeedsGroupEmail", never("it would switch a mailing list on"),
		"`useMail` without `groupEmail`", "Accepted", "Refused"},
}

var spansTwoDomains = never("it would write to two domains")

// never stands for a question that the probe does not try, and gives the reason.
func never(reason untestedError) asker { return func(*Probe) (bool, error) { return false, reason } }

// on asks a question about a temporary object, which is created if need be.
func on(needed fixture, ask func(*object) (bool, error)) asker {
	return func(p *Probe) (bool, error) {
		o, err := needed(p)
		if err != nil {
			return false, err
		}
		return ask(o)
	}
}

func onBoth(first, second fixture, ask func(a, b *object) (bool, error)) asker {
	return on(first, func(a *object) (bool, error) {
		return on(second, func(b *object) (bool, error) { return ask(a, b) })(a.probe)
	})
}
