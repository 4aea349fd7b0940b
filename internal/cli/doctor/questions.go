package doctor

// question is an API behaviour that the vendor does not document. behaviourField is the field of sandbox.Behaviour that simulates it.
// text and the two answers are the words of the report.
type question struct {
	behaviourField                    string
	experiment                        experiment
	text, answerIfFalse, answerIfTrue string
}

type experiment func(*Probe) (bool, error)

// questions are asked in this order: later ones delete what earlier ones need.
// Each fixture is a temporary object in the tenant. userTypeOrLevelFixture is a user type, or a level (a job grade) if the tenant has only those.
// A domain is one company of a tenant. onlyOutsideTokenDomain skips an experiment if the probed domain is the access token's own.
var questions = []question{
	{"FillsDateDefaults", withFixture(memberFixture, fillsDateDefaults),
		"Omitted `hiredDate` and `birthdayCalendarType`", "Unset", "Today and `SOLAR`"},
	{"EmptyTextForUnset", withFixture(memberFixture, emptyTextForUnset),
		"Unset text", "`null`", "`\"\"`"},
	{"TimesInUTC", withFixture(secondMemberFixture, timesInUTC),
		"Offset of times", "As sent", "UTC"},
	{"RefusesPastActivation", withFixture(secondMemberFixture, refusesPastActivation),
		"A past `activationDate`", "Accepted", "Refused"},
	{"RefusesCapitals", withFixture(memberFixture, refusesCapitals),
		"Capitals in a login, an alias or a team's or group's address", "Lowered", "Refused"},
	{"LowersPrivateEmail", withFixture(memberFixture, lowersPrivateEmail),
		"Capitals in a private address", "Kept", "Lowered"},
	{"StrictKatakana", withFixture(memberFixture, strictKatakana),
		"Spaces or half-width katakana in a reading", "Accepted", "Refused"},
	{"RefusesNull", withFixture(memberFixture, refusesNull),
		"`null` for an array or a property that is not nullable", "Resets it", "Refused"},
	{"RefusesUnknownProperties", withFixture(memberFixture, refusesUnknownProperties),
		"Unknown and read-only properties", "Ignored", "Refused"},
	{"ReplacesNestedObjects", withFixture(memberFixture, replacesNestedObjects),
		"Part of `userName` or `messenger`", "Merged", "Replaces the whole"},
	{"PrimaryEntryNeedsKey", withFixture(memberFixture, primaryEntryNeedsKey),
		"A PATCH of `organizations` whose primary entry lacks the member's external key", "Accepted", "Refused"},
	{"RefusesEmptyOrganizations", withFixture(memberFixture, refusesEmptyOrganizations),
		"`organizations: []`", "Own domain, no team", "Refused"},
	{"RequiresPrimaryFlag", withFixture(memberFixture, requiresPrimaryFlag),
		"An entry without `primary`", "Taken as false", "Refused"},
	{"WithdrewTwitter", withFixture(memberFixture, withdrewTwitter),
		"`TWITTER` and `X`", "Both read as `TWITTER`", "Only `X`"},
	{"HidesLanguages", withFixture(memberFixture, hidesLanguages),
		"Languages in `i18nNames` and `i18nDisplayNames`", "All", "`ja_JP` and `en_US`"},
	{"RefusesUndatedLeave", withFixture(memberFixture, refusesUndatedLeave),
		"A leave without times", "Has no end", "Refused"},
	{"LeaveBlocksSuspension", withFixture(memberFixture, leaveBlocksSuspension),
		"Suspending a member who is on leave", "Works", "Refused"},
	{"SuspendedRefusesPatch", withFixture(memberFixture, suspendedRefusesPatch),
		"A PATCH of a suspended member", "Accepted", "Refused"},
	{"CaseSensitiveKeys", withFixture(memberFixture, caseSensitiveKeys),
		"Letter case in external keys", "Ignored", "Counts"},
	{"AliasIsNoReference", withFixture(memberFixture, aliasIsNoReference),
		"Finding a member by an alias", "Works", "404"},
	{"KeepsOldLoginAsAlias", withFixture(memberFixture, keepsOldLoginAsAlias),
		"The old login after a change", "Gone", "An alias that must stay"},
	{"RelationsTakeOnlyIDs", withFixtures(memberFixture, secondMemberFixture, relationsTakeOnlyIDs),
		"`relationUserId`", "ID, address or key", "ID"},
	{"ListsLessThanGet", withFixtures(memberFixture, secondMemberFixture, listsLessThanGet),
		"`customProperties` and `relations` of the members in the list", "Shown", "Left out"},
	{"DuplicateAnswers400", withFixtures(memberFixture, secondMemberFixture, duplicateAnswers400),
		"A duplicate address, key or name", "409", "400"},
	{"NamesResourceInCode", namesResourceInCode,
		"Code for a missing member", "`NOT_FOUND`", "`USER_NOT_EXIST`"},
	{"LevelKeysIgnoreDomain", onlyOutsideTokenDomain(withFixture(levelFixture, levelKeysIgnoreDomain)),
		"`domainId` in a read of a level by its external key", "Selects the domain", "Ignored"},
	{"RefusesDeletingTypeInUse", withFixtures(memberFixture, userTypeOrLevelFixture, refusesDeletingTypeInUse),
		"Deleting a user type, level or position in use", "Clears it from members", "Refused"},

	{"SCIMErrorsFollowRFC", withFixture(scimMemberFixture, scimErrorsFollowRFC),
		"SCIM's error body", "`code` and `description`", "`status`, `scimType` and `detail`"},
	{"SCIMOmitsUnset", withFixture(scimMemberFixture, scimOmitsUnset),
		"An unset SCIM attribute", "`null` or `[]`", "Missing"},
	{"SCIMFiltersMindCase", withFixture(scimMemberFixture, scimFiltersMindCase),
		"Letter case in a filter's value", "Ignored", "Counts"},
	{"SCIMMarksPrimary", withFixture(scimMemberFixture, scimMarksPrimary),
		"`primary` in SCIM's lists", "Never", "On the first entry"},
	{"SCIMNeedsTarget", withFixture(scimMemberFixture, scimNeedsTarget),
		"A `remove` or `replace` of what is not there", "Skipped, and taken as an `add`", "Refused"},
	{"SCIMChecksEachStep", withFixture(scimMemberFixture, scimChecksEachStep),
		"When a PATCH is validated", "After the last operation", "After each"},
	{"SCIMRefusesTextRemove", withFixture(scimMemberFixture, scimRefusesTextRemove),
		"A `remove` of a single value, such as `nickName`", "Accepted", "Refused; an `add` of `null` clears it"},
	{"SCIMRefusesTextReplace", withFixture(scimMemberFixture, scimRefusesTextReplace),
		"A `replace` of a top-level text, such as `userName`", "Accepted", "Refused; an `add` overwrites it"},
	{"SCIMRefusesExtensionPath", withFixture(scimMemberFixture, scimRefusesExtensionPath),
		"A path to `userExternalKey`, in the schema extension", "Accepted", "Refused; an operation without a path sets it"},
	{"SCIMRefusesEntryReplace", withFixture(scimMemberFixture, scimRefusesEntryReplace),
		"A `replace` of a phone number, messenger ID or private address", "Accepted", "Refused; a `remove` and an `add` change it"},
	{"SCIMRefusesListAdd", withFixture(scimMemberFixture, scimRefusesListAdd),
		"An `add` of an array to `emails`", "Accepted", "Refused; an `add` with a filter adds one alias"},
	{"SCIMRefusesRemoveByValue", withFixture(scimMemberFixture, scimRefusesRemoveByValue),
		"A `remove` of one alias by its value", "Accepted", "Refused; all are removed, and the others added again"},
	{"SCIMShowsPendingInactive", withFixture(scimMemberFixture, scimShowsPendingInactive),
		"SCIM's `active` for a member who has yet to log in", "`true`", "`false`"},
	{"SCIMSuspendsOnlyInUse", withFixture(scimMemberFixture, scimSuspendsOnlyInUse),
		"Suspending, over SCIM, a member who has yet to log in", "Works", "Refused"},

	{"ListsCustomAttributes", listsCustomAttributes,
		"Key of the list of definitions", "`customProperties`", "`customAttributes`"},
	{"NumbersDefinitions", withFixture(textPropertyFixture, numbersDefinitions),
		"A property definition's omitted `displayOrder`", "`null`", "The next number"},
	{"ShufflesLists", withFixture(choicePropertyFixture, shufflesLists),
		"Order of the arrays in an object", "As sent", "Shuffled in each reply"},
	{"OmitsEmptyCustomProperties", withFixtures(memberFixture, textPropertyFixture, omitsEmptyCustomProperties),
		"No custom values", "`{}`", "Missing"},
	{"RefusesNullCustomProperty", withFixtures(memberFixture, textPropertyFixture, refusesNullCustomProperty),
		"`null` for a custom property", "Removes it", "Refused"},
	{"ReplacesCustomProperties", withFixtures(memberFixture, textPropertyFixture, replacesCustomProperties),
		"Part of `customProperties`", "Merged", "Replaces the whole"},
	{"IDsNeedDomain", onlyOutsideTokenDomain(withFixture(textPropertyFixture, idsNeedDomain)),
		"The ID of another domain's level, position or property definition, without its `domainId`", "Found", "404"},
	{"OptionNeedsDisplayName", withFixture(choicePropertyFixture, optionNeedsDisplayName),
		"An option without `displayName`", "Accepted", "Refused"},
	{"RefusesEmptyOptions", withFixture(choicePropertyFixture, refusesEmptyOptions),
		"`options: []` in a definition", "Removes them", "Refused"},

	{"RefusesEmptyGroup", withFixture(groupFixture, refusesEmptyGroup),
		"`members: []` in a new group", "Accepted", "Refused"},
	{"OmitsEmptyMailLists", withFixture(groupFixture, omitsEmptyMailLists),
		"A group's empty `toExternalEmails` and `membersAllowedTo…` lists", "`[]`", "Missing"},
	{"EmptyLastCursor", withFixture(groupFixture, emptyLastCursor),
		"The last page's `nextCursor`", "`null`", "`\"\"`"},
	{"ListsTakeOnlyIDs", withFixtures(groupFixture, secondMemberFixture, listsTakeOnlyIDs),
		"A body's references in a group's members and administrators, and in the mail lists of teams and groups", "ID, address or key", "ID"},
	{"AbsentMemberAnswers400", withFixtures(groupFixture, secondMemberFixture, absentMemberAnswers400),
		"Removing a member or administrator that a group does not have", "404", "400"},
	{"RefusesDeletingMissingGroup", withFixture(groupFixture, refusesDeletingMissingGroup),
		"Deleting a missing group", "204", "404, or 410 if it was erased"},

	{"RefusesHidingParent", withFixtures(teamFixture, subTeamFixture, refusesHidingParent),
		"Hiding a team with visible sub-teams", "Hides them too", "Refused"},
	{"RenumbersTeams", withFixture(subTeamFixture, renumbersTeams),
		"A team's `displayOrder`", "Stored as sent", "A place to insert at; siblings are numbered from 1"},
	{"TeamPatchNeedsEmail", withFixture(teamFixture, teamPatchNeedsEmail),
		"A PATCH of a team without `email`", "Accepted", "Refused"},
	{"RefusesPlacementInPatch", withFixtures(teamFixture, subTeamFixture, refusesPlacementInPatch),
		"`parentOrgUnitId` or `displayOrder` in a PATCH of a team", "Ignored", "Refused"},
	{"MoveKeepsOmittedParent", withFixtures(teamFixture, subTeamFixture, moveKeepsOmittedParent),
		"Moving a team without `parentOrgUnitId` (`null` is always the top level)", "To the top level", "Keeps its parent"},
	{"UnsetRestrictionAnswers404", withFixture(teamFixture, unsetRestrictionAnswers404),
		"Reading an org-chart restriction that is not set", "200, with a null `accessRestrictType`", "404"},
	{"RefusesRestrictionUpsert", withFixture(teamFixture, refusesRestrictionUpsert),
		"POST of a restriction that is set, PUT of one that is not", "Both set it", "409 and 404"},

	{"ForgetsPastActivation", withFixture(secondMemberFixture, forgetsPastActivation),
		"An `activationDate` that has passed", "Shown", "`null`"},
	{"HidesDeletedFromGet", withFixture(deletedMemberFixture, hidesDeletedFromGet),
		"Reading a member in the grace period", "`isDeleted`", "404"},
	{"HidesDeletedFromList", withFixtures(memberFixture, deletedMemberFixture, hidesDeletedFromList),
		"A member in the grace period, in the list", "Listed", "Left out"},
	{"FreesKeyOfDeleted", withFixtures(memberFixture, deletedMemberFixture, freesKeyOfDeleted),
		"The external key of a member in the grace period", "Stays taken", "Free"},
	{"RefusesRepeats", withFixture(deletedMemberFixture, refusesRepeats),
		"Deleting, suspending or unsuspending again", "204", "400"},
	{"UndeleteDropsTeams", withFixtures(teamFixture, deletedMemberFixture, undeleteDropsTeams),
		"Teams after an undelete", "Restored", "Lost"},
	{"ErasedAnswers410", withFixture(secondMemberFixture, erasedAnswers410),
		"The ID of an erased object", "404", "410"},
	{"SuffixesStayInDomain", onlyOutsideTokenDomain(withFixture(memberFixture, suffixesStayInDomain)),
		"An address with another domain's suffix, also in a move", "Accepted", "Refused"},
	{"CreateAnswers200", createAnswers200,
		"Status of a create", "201", "200"},

	{"RefusesDomainChange", neverTried("it would name another domain, to which the server might move the member"),
		"Another `domainId` in a PATCH", "Ignored", "Refused"},
	{"MoveClearsOmittedKey", neverTriedAcrossDomains,
		"The external key in a move that gives none", "Kept", "Erased"},
	{"MoveAnswers204", neverTriedAcrossDomains,
		"Reply to a member's move", "200 and the member", "204"},
	{"UserTypesStayInDomain", neverTriedAcrossDomains,
		"A user type of another domain", "Accepted", "Refused, and cleared by a move"},
	{"CutsEmbeddedLists", neverTried("it takes a group of more than 100 members"),
		"`members` and `administrators` inside a group", "Complete", "The first 100"},
	{"MailNeedsGroupEmail", neverTried("it would switch a mailing list on"),
		"`useMail` without `groupEmail`", "Accepted", "Refused"},
}

var neverTriedAcrossDomains = neverTried("it would write to two domains")

func neverTried(reason untestedError) experiment {
	return func(*Probe) (bool, error) { return false, reason }
}

// withFixture runs an experiment on a temporary object, which is created on first use.
func withFixture(needed fixture, ask func(*tempObject) (bool, error)) experiment {
	return func(p *Probe) (bool, error) {
		o, err := needed(p)
		if err != nil {
			return false, err
		}
		return ask(o)
	}
}

func withFixtures(first, second fixture, ask func(a, b *tempObject) (bool, error)) experiment {
	return withFixture(first, func(a *tempObject) (bool, error) {
		return withFixture(second, func(b *tempObject) (bool, error) { return ask(a, b) })(a.probe)
	})
}
