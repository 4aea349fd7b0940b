package roster

// The fields that a rule singles out.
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
	fieldCustom         = "custom_properties"
	customPrefix        = fieldCustom + "."

	fieldName   = "name"
	fieldParent = "parent"
	fieldOrder  = "display_order"
)

// Fields lists all that [Staff.Fields] can hold, in the order of a written file's columns.
var Fields = []string{
	fieldEmail, fieldExternalKey, fieldNumber, fieldLast, fieldFirst, fieldPhoneticLast, fieldPhoneticFirst, "nick_name",
	fieldTeams, fieldPosition, fieldIsManager, fieldManager, "user_type", "level",
	"private_email", fieldAliases, fieldTelephone, fieldCell, "location", "task", fieldMessenger,
	fieldBirthday, fieldHired, fieldLeft, fieldActivation, "locale", "time_zone", fieldCustom,
}

// Text returns the attribute of a user that a field names, or nil if that is not one string.
func Text(field string) func(*User) *string { return textFields[field] }

var textFields = map[string]func(*User) *string{
	fieldEmail:         func(u *User) *string { return &u.Email },
	fieldExternalKey:   func(u *User) *string { return &u.ExternalKey },
	fieldNumber:        func(u *User) *string { return &u.EmployeeNumber },
	fieldLast:          func(u *User) *string { return &u.LastName },
	fieldFirst:         func(u *User) *string { return &u.FirstName },
	fieldPhoneticLast:  func(u *User) *string { return &u.PhoneticLastName },
	fieldPhoneticFirst: func(u *User) *string { return &u.PhoneticFirstName },
	"nick_name":        func(u *User) *string { return &u.NickName },
	"private_email":    func(u *User) *string { return &u.PrivateEmail },
	fieldTelephone:     func(u *User) *string { return &u.Telephone },
	fieldCell:          func(u *User) *string { return &u.CellPhone },
	"location":         func(u *User) *string { return &u.Location },
	"task":             func(u *User) *string { return &u.Task },
	fieldBirthday:      func(u *User) *string { return &u.Birthday },
	fieldHired:         func(u *User) *string { return &u.HiredDate },
	fieldLeft:          func(u *User) *string { return &u.LeftDate },
	fieldActivation:    func(u *User) *string { return &u.ActivationDate },
	"locale":           func(u *User) *string { return &u.Locale },
	"time_zone":        func(u *User) *string { return &u.TimeZone },
	"user_type":        func(u *User) *string { return &u.UserType },
	"level":            func(u *User) *string { return &u.Level },
	fieldManager:       func(u *User) *string { return &u.Manager },
}

// isPersonal reports whether a field's values stay out of messages, which end up in the logs of a pipeline.
func isPersonal(field string) bool {
	return field == fieldBirthday || field == "private_email" || field == fieldTelephone || field == fieldCell
}
