package roster

// The fields that a column can hold, as named in the `columns` setting (Options.Columns). The last three are for team files.
// fieldManager is the person's own manager, while fieldIsManager says whether they lead their team. fieldTask is their duties, and fieldLevel their job grade.
const (
	fieldKey                     = "key"
	fieldEmail                   = "email"
	fieldExternalKey             = "external_key"
	fieldEmployeeNumber          = "employee_number"
	fieldLastName                = "last_name"
	fieldFirstName               = "first_name"
	fieldPhoneticLastName        = "phonetic_last_name"
	fieldPhoneticFirstName       = "phonetic_first_name"
	fieldAliases                 = "alias_emails"
	fieldTelephone               = "telephone"
	fieldCellPhone               = "cell_phone"
	fieldMessenger               = "messenger"
	fieldMessengerProtocol       = "messenger_protocol"
	fieldMessengerCustomProtocol = "messenger_custom_protocol"
	fieldMessengerID             = "messenger_id"
	fieldBirthday                = "birthday"
	fieldHiredDate               = "hired_date"
	fieldLeftDate                = "left_date"
	fieldActivationDate          = "activation_date"
	fieldManager                 = "manager"
	fieldTeams                   = "org_units"
	fieldPosition                = "position"
	fieldIsManager               = "is_manager"
	fieldNickName                = "nick_name"
	fieldPrivateEmail            = "private_email"
	fieldLocation                = "location"
	fieldTask                    = "task"
	fieldUserType                = "user_type"
	fieldLevel                   = "level"
	fieldCustomProperties        = "custom_properties"
	customPropertyPrefix         = fieldCustomProperties + "."

	fieldName         = "name"
	fieldParent       = "parent"
	fieldDisplayOrder = "display_order"
)

// Fields lists every field that a staff file can be reported to have ([Staff.Fields]), in the order of a written file's columns.
var Fields = []string{
	fieldEmail, fieldExternalKey, fieldEmployeeNumber, fieldLastName, fieldFirstName, fieldPhoneticLastName, fieldPhoneticFirstName, fieldNickName,
	fieldTeams, fieldPosition, fieldIsManager, fieldManager, fieldUserType, fieldLevel,
	fieldPrivateEmail, fieldAliases, fieldTelephone, fieldCellPhone, fieldLocation, fieldTask, fieldMessenger,
	fieldBirthday, fieldHiredDate, fieldLeftDate, fieldActivationDate, "locale", "time_zone", fieldCustomProperties,
}

// TextFieldAccessor returns a function that points at a field's string in a User, or nil if the field is not a single string.
func TextFieldAccessor(field string) func(*User) *string { return stringAccessors[field] }

var stringAccessors = map[string]func(*User) *string{
	fieldEmail:             func(u *User) *string { return &u.Email },
	fieldExternalKey:       func(u *User) *string { return &u.ExternalKey },
	fieldEmployeeNumber:    func(u *User) *string { return &u.EmployeeNumber },
	fieldLastName:          func(u *User) *string { return &u.LastName },
	fieldFirstName:         func(u *User) *string { return &u.FirstName },
	fieldPhoneticLastName:  func(u *User) *string { return &u.PhoneticLastName },
	fieldPhoneticFirstName: func(u *User) *string { return &u.PhoneticFirstName },
	fieldNickName:          func(u *User) *string { return &u.NickName },
	fieldPrivateEmail:      func(u *User) *string { return &u.PrivateEmail },
	fieldTelephone:         func(u *User) *string { return &u.Telephone },
	fieldCellPhone:         func(u *User) *string { return &u.CellPhone },
	fieldLocation:          func(u *User) *string { return &u.Location },
	fieldTask:              func(u *User) *string { return &u.Task },
	fieldBirthday:          func(u *User) *string { return &u.Birthday },
	fieldHiredDate:         func(u *User) *string { return &u.HiredDate },
	fieldLeftDate:          func(u *User) *string { return &u.LeftDate },
	fieldActivationDate:    func(u *User) *string { return &u.ActivationDate },
	"locale":               func(u *User) *string { return &u.Locale },
	"time_zone":            func(u *User) *string { return &u.TimeZone },
	fieldUserType:          func(u *User) *string { return &u.UserType },
	fieldLevel:             func(u *User) *string { return &u.Level },
	fieldManager:           func(u *User) *string { return &u.Manager },
}

// isSensitiveField reports whether a field's values must stay out of messages, which end up in CI logs.
func isSensitiveField(field string) bool {
	return field == fieldBirthday || field == fieldPrivateEmail || field == fieldTelephone || field == fieldCellPhone
}
