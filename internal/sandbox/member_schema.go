package sandbox

import (
	"time"
	"unicode/utf8"
)

// maxFullName is the limit, in characters, on lastName and firstName together.
const maxFullName = 80

var members = &resourceType{
	noun: "user", path: "/users", oauthScope: "user",
	pluralJSONName: "users", idProperty: "userId", externalKeyProperty: "userExternalKey", addressProperty: "email",
	schema: memberSchema,
}

// memberSchema leaves references to other objects as sent. saveMember resolves them, which needs the member's domain.
// Under Behaviour.RefusesNull, only a nullable property accepts null. employmentTypeId is the deprecated name of userTypeId.
var memberSchema = schema{
	"domainId":             required(int32Number),
	"userExternalKey":      nullable(externalKeyText),
	"email":                required(memberAddress),
	"userName":             required(userNameRule),
	"i18nNames":            optionalWithDefault(arrayDistinctBy("language", unlimited, objectOf(translatedNameSchema)), jsonArray{}),
	"nickName":             nullable(personNameUpTo(100)),
	"privateEmail":         nullable(privateAddress),
	"aliasEmails":          optionalWithDefault(arrayUpTo(10, memberAddress), jsonArray{}),
	"userTypeId":           nullable(anyText),
	"employmentTypeId":     nullable(anyText),
	"searchable":           optionalWithDefault(boolean, true),
	"organizations":        optionalWithDefault(organizationsRule, jsonArray{}),
	"telephone":            nullable(phoneNumber),
	"cellPhone":            nullable(phoneNumber),
	"location":             nullable(textUpTo(100)),
	"task":                 nullable(textUpTo(100)),
	"messenger":            nullable(messengerRule),
	"birthdayCalendarType": nullable(oneOf("SOLAR", "LUNAR")),
	"birthday":             nullable(dateRule),
	"hiredDate":            nullable(dateRule),
	"locale":               optionalWithDefault(languageCode, "ja_JP"),
	"timeZone":             optionalWithDefault(textUpTo(unlimited, knownTimeZone), "Asia/Tokyo"),
	"customProperties":     optionalWithDefault(anyObject, Object{}),
	"relations":            optionalWithDefault(arrayUpTo(10, objectOf(relationSchema)), jsonArray{}),
	"activationDate":       nullable(activationDateRule),
	"employeeNumber":       nullable(textUpTo(20, notEmpty)),

	// isPending means that the member has never logged in, and isAwaiting that their activation date is still ahead.
	"isAdministrator": readOnlyWithDefault(false),
	"isPending":       readOnlyWithDefault(false),
	"isAwaiting":      readOnlyWithDefault(false),
	"isSuspended":     readOnlyWithDefault(false),
	"isDeleted":       readOnlyWithDefault(false),
	"suspendedReason": readOnlyWithDefault(nil),
	"leaveOfAbsence":  readOnlyWithDefault(noLeave()),
}

// newMemberSchema is for a create. With ADMIN the request gives the password, and with MEMBER an invitation is mailed.
var newMemberSchema = memberSchema.with(schema{
	"passwordConfig": optionalWithDefault(objectOf(schema{
		"passwordCreationType":      optionalWithDefault(oneOf("ADMIN", "MEMBER"), "MEMBER"),
		"password":                  optionalWithDefault(anyText, nil),
		"changePasswordAtNextLogin": optionalWithDefault(boolean, true),
	}), nil),
})

var nameSchema = schema{
	"lastName":          nullable(personNameUpTo(maxFullName)),
	"firstName":         nullable(personNameUpTo(maxFullName)),
	"phoneticLastName":  nullable(textUpTo(100, katakana)),
	"phoneticFirstName": nullable(textUpTo(100, katakana)),
}

var translatedNameSchema = schema{
	"language":  required(languageCode),
	"lastName":  nullable(personNameUpTo(100)),
	"firstName": nullable(personNameUpTo(100)),
}

var messengerSchema = schema{
	"protocol":       required(messengerProtocolRule),
	"customProtocol": optionalWithDefault(textUpTo(100), nil),
	"messengerId":    required(textUpTo(100, notEmpty)),
}

var relationSchema = schema{
	"relationUserId": required(anyText),
	"relationName":   optionalWithDefault(textUpTo(50), nil),
}

func personNameUpTo(limit int) rule { return textUpTo(limit, punctuatedBy(personNamePunctuation)) } // No other ASCII punctuation is allowed.

func userNameRule(in ruleInput) (jsonValue, error) {
	merged, err := objectMergedWithStored(nameSchema)(in)
	if err != nil {
		return nil, err
	}
	name := asOrZero[Object](merged)
	switch length := utf8.RuneCountInString(name.text("lastName") + name.text("firstName")); {
	case length == 0:
		return nil, missingError(joinPath(in.path, "lastName") + " or firstName")
	case length > maxFullName:
		return nil, tooLargeError(in.path, maxFullName, "characters")
	}
	return name, nil
}

func messengerRule(in ruleInput) (jsonValue, error) {
	merged, err := objectMergedWithStored(messengerSchema)(in)
	if account := asOrZero[Object](merged); account.text("protocol") != "CUSTOM" {
		delete(account, "customProtocol")
	}
	return merged, err
}

// messengerProtocolRule accepts TWITTER as the old name of X, and stores it as X.
func messengerProtocolRule(in ruleInput) (jsonValue, error) {
	if asOrZero[string](in.sent) == "TWITTER" && !in.behaviour.WithdrewTwitter {
		return "X", nil
	}
	return oneOf("LINE", "FACEBOOK", "X", "CUSTOM")(in)
}

// activationDateRule judges the past by the tenant's calendar, which a test may set ahead of real time.
func activationDateRule(in ruleInput) (jsonValue, error) {
	v, err := dateTimeRule(in)
	if err != nil {
		return nil, err
	}
	if t, _ := time.Parse(time.RFC3339, asOrZero[string](v)); in.behaviour.RefusesPastActivation && !t.After(in.calendarNow()) {
		return nil, invalidError(in.path, "must be in the future")
	}
	return v, nil
}
