package roster

// The fields that a column can hold, as named in the `columns` setting (Options.Columns). The last three are for team files.
// fieldCell is the mobile phone, fieldLeft the date of leaving the company, and fieldManager the person's own manager, while
// fieldIsManager says that they lead their team.
const (
	fieldKey            = "key"
	fieldEmail          = "email"
	fieldExternalKey    = "external_key"
	fieldNumber         = "employee_number"
	fieldLast           = "last_name"
	fieldFirst          = "first_name"
	fieldPhoneticLast   = "phonetic_last_name"
	fieldPhoneticFirst  = "phonetic_first_name"
	fieldAliases        = "alias_emails"
	fieldTelephone      = "telephone"
	fieldCell           = "cell_phone"
	fieldMessenger      = "messenger"
	fieldProtocol       = "messenger_protocol"
	fieldCustomProtocol = "messenger_custom_protocol"
	fieldMessengerID    = "messenger_id"
	fieldBirthday       = "birthday"
	fieldHired          = "hired_date"
	fieldLeft           = "left_date"
	fieldActivation     = "activation_date"
	fieldManager        = "manager"
	fieldTeams          = "org_units"
	fieldPosition       = "position"
	fieldIsManager      = "is_manager"
	fieldNickName       = "nick_name"
	fieldPrivateEmail   = "private_email"
	fieldLocation       = "location"
	fieldTask           = "task"
	fieldUserType       = "user_type"
	fieldLevel          = "level"
	fieldCustom         = "custom_properties"
	customPrefix        = fieldCustom + "."

	fieldName   = "name"
	fieldParent = "parent"
	fieldOrder  = "display_order"
)

// Fields lists all that [Staff.Fields] can hold, in the order of a written file's columns.
var Fields = []string{
	fieldEmail, fieldExternalKey, fieldNumber, fieldLast, fieldFirst, fieldPhoneticLast, fieldPhoneticFirst, fieldNickName,
	fieldTeams, fieldPosition, fieldIsManager, fieldManager, fieldUserType, fieldLevel,
	fieldPrivateEmail, fieldAliases, fieldTelephone, fieldCell, fieldLocation, fieldTask, fieldMessenger,
	fieldBirthday, fieldHired, fieldLeft, fieldActivation, "locale", "time_zone", fieldCustom,
}

// Text returns a function that points at a field's string in a User, or nil if the field is not a single string.
func Text(field string) func(*User) *string { return textFields[field] }

var textFields = map[string]func(*User) *string{
	fieldEmail:         func(u *User) *string { return &u.Email },
	fieldExternalKey:   func(u *User) *string { return &u.ExternalKey },
	fieldNumber:        func(u *User) *string { return &u.EmployeeNumber },
	fieldLast:          func(u *User) *string { return &u.LastName },
	fieldFirst:         func(u *User) *string { return &u.FirstName },
	fieldPhoneticLast:  func(u *User) *string { return &u.PhoneticLastName },
	fieldPhoneticFirst: func(u *User) *string { return &u.PhoneticFirstName },
	fieldNickName:      func(u *User) *string { return &u.NickName },
	fieldPrivateEmail:  func(u *User) *string { return &u.PrivateEmail },
	fieldTelephone:     func(u *User) *string { return &u.Telephone },
	fieldCell:          func(u *User) *string { return &u.CellPhone },
	fieldLocation:      func(u *User) *string { return &u.Location },
	fieldTask:          func(u *User) *string { return &u.Task },
	fieldBirthday:      func(u *User) *string { return &u.Birthday },
	fieldHired:         func(u *User) *string { return &u.HiredDate },
	fieldLeft:          func(u *User) *string { return &u.LeftDate },
	fieldActivation:    func(u *User) *string { return &u.ActivationDate },
	"locale":           func(u *User) *string { return &u.Locale },
	"time_zone":        func(u *User) *string { return &u.TimeZone },
	fieldUserType:      func(u *User) *string { return &u.UserType },
	fieldLevel:         func(u *User) *string { return &u.Level },
	fieldManager:       func(u *User) *string { return &u.Manager },
}

// isPersonal reports whether a field's values must stay out of messages, which end up in CI logs.
func isPersonal(field string) bool {
	return field == fieldBirthday || field == fieldPrivateEmail || field == fieldTelephone || field == fieldCell
}
