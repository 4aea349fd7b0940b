package sandbox

import (
	"time"
	"unicode/utf8"
)

// maxFullName is the limit, in characters, on lastName and firstName together.
const maxFullName = 80

var members = &resourceType{
	noun: "user", path: "/users", scope: "user",
	listKey: "users", idKey: "userId", externalKey: "userExternalKey", addressKey: "email",
	schema: memberSchema,
}

// memberSchema leaves references to other objects as sent. saveMember resolves them, which needs the member's domain.
// The number given to text is a limit in characters, and to array in entries. The second argument of optional is the default.
// Only a nullable property is sure to accept null.
// employmentTypeId is the deprecated name of userTypeId.
var memberSchema = schema{
	"domainId":             required(int32Number),
	"userExternalKey":      nullable(externalKeyText),
	"email":                required(address),
	"userName":             required(fullName),
	"i18nNames":            optional(distinctBy("language", unlimited, object(foreignNameSchema)), list{}),
	"nickName":             nullable(personName(100)),
	"privateEmail":         nullable(privateAddress),
	"aliasEmails":          optional(array(10, address), list{}),
	"userTypeId":           nullable(anyText),
	"employmentTypeId":     nullable(anyText),
	"searchable":           optional(boolean, true),
	"organizations":        optional(organizations, list{}),
	"telephone":            nullable(phoneNumber),
	"cellPhone":            nullable(phoneNumber),
	"location":             nullable(text(100)),
	"task":                 nullable(text(100)),
	"messenger":            nullable(messenger),
	"birthdayCalendarType": nullable(oneOf("SOLAR", "LUNAR")),
	"birthday":             nullable(date),
	"hiredDate":            nullable(date),
	"locale":               optional(language, "ja_JP"),
	"timeZone":             optional(text(unlimited, knownTimeZone), "Asia/Tokyo"),
	"customProperties":     optional(anyObject, Object{}),
	"relations":            optional(array(10, object(relationSchema)), list{}),
	"activationDate":       nullable(activationDate),
	"employeeNumber":       nullable(text(20, notEmpty)),

	// isPending: has never logged in. isAwaiting: the activation date is still ahead.
	"isAdministrator": readOnly(false),
	"isPending":       readOnly(false),
	"isAwaiting":      readOnly(false),
	"isSuspended":     readOnly(false),
	"isDeleted":       readOnly(false),
	"suspendedReason": readOnly(nil),
	"leaveOfAbsence":  readOnly(noLeave()),
}

// newMemberSchema is for a create. With ADMIN the request gives the password, and with MEMBER an invitation is mailed.
var newMemberSchema = memberSchema.with(schema{
	"passwordConfig": optional(object(schema{
		"passwordCreationType":      optional(oneOf("ADMIN", "MEMBER"), "MEMBER"),
		"password":                  optional(anyText, nil),
		"changePasswordAtNextLogin": optional(boolean, true),
	}), nil),
})

var nameSchema = schema{
	"lastName":          nullable(personName(maxFullName)),
	"firstName":         nullable(personName(maxFullName)),
	"phoneticLastName":  nullable(text(100, katakana)),
	"phoneticFirstName": nullable(text(100, katakana)),
}

var foreignNameSchema = schema{
	"language":  required(language),
	"lastName":  nullable(personName(100)),
	"firstName": nullable(personName(100)),
}

var messengerSchema = schema{
	"protocol":       required(protocol),
	"customProtocol": optional(text(100), nil),
	"messengerId":    required(text(100, notEmpty)),
}

var relationSchema = schema{
	"relationUserId": required(anyText),
	"relationName":   optional(text(50), nil),
}

func personName(limit int) rule { return text(limit, punctuatedBy(personNamePunctuation)) }

// fullName is the rule for userName, which needs a last name or a first name.
func fullName(in input) (value, error) {
	// mergedObject merges what was sent into the stored object, so the checks below are of the result.
	merged, err := mergedObject(nameSchema)(in)
	if err != nil {
		return nil, err
	}
	name := as[Object](merged)
	switch length := utf8.RuneCountInString(name.text("lastName") + name.text("firstName")); {
	case length == 0:
		return nil, missing(join(in.path, "lastName") + " or firstName")
	case length > maxFullName:
		return nil, overLimit(in.path, maxFullName, "characters")
	}
	return name, nil
}

func messenger(in input) (value, error) {
	merged, err := mergedObject(messengerSchema)(in)
	if account := as[Object](merged); account.text("protocol") != "CUSTOM" {
		delete(account, "customProtocol")
	}
	return merged, err
}

// protocol accepts TWITTER as the old name of X, and stores it as X.
func protocol(in input) (value, error) {
	if as[string](in.sent) == "TWITTER" && !in.WithdrewTwitter {
		return "X", nil
	}
	return oneOf("LINE", "FACEBOOK", "X", "CUSTOM")(in)
}

func activationDate(in input) (value, error) {
	v, err := dateTime(in)
	if err != nil {
		return nil, err
	}
	if t, _ := time.Parse(time.RFC3339, as[string](v)); in.RefusesPastActivation && !t.After(in.now()) {
		return nil, invalid(in.path, "must be in the future")
	}
	return v, nil
}
