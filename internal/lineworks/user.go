package lineworks

// User is a member, as a reply gives it and as a create or PATCH body takes
// it. A body holds only the Fields that are present. The deprecated
// employmentType* and customFields are left out on purpose.
type User struct {
	DomainID             Field[*int32]             `json:"domainId,omitzero"`
	ExternalKey          Field[Text]               `json:"userExternalKey,omitzero"`
	Email                Field[Text]               `json:"email,omitzero"`
	Name                 Field[UserName]           `json:"userName,omitzero"`
	I18nNames            Field[List[UserI18nName]] `json:"i18nNames,omitzero"`
	NickName             Field[Text]               `json:"nickName,omitzero"`
	PrivateEmail         Field[Text]               `json:"privateEmail,omitzero"`
	AliasEmails          Field[List[Text]]         `json:"aliasEmails,omitzero"`
	UserTypeID           Field[Text]               `json:"userTypeId,omitzero"`
	Searchable           Field[*bool]              `json:"searchable,omitzero"`
	Organizations        Field[List[Organization]] `json:"organizations,omitzero"`
	Telephone            Field[Text]               `json:"telephone,omitzero"`
	CellPhone            Field[Text]               `json:"cellPhone,omitzero"`
	Location             Field[Text]               `json:"location,omitzero"`
	Task                 Field[Text]               `json:"task,omitzero"`
	Messenger            Field[*Messenger]         `json:"messenger,omitzero"`
	BirthdayCalendarType Field[Text]               `json:"birthdayCalendarType,omitzero"`
	Birthday             Field[Text]               `json:"birthday,omitzero"`
	Locale               Field[Text]               `json:"locale,omitzero"`
	HiredDate            Field[Text]               `json:"hiredDate,omitzero"`
	TimeZone             Field[Text]               `json:"timeZone,omitzero"`
	CustomProperties     Field[CustomValues]       `json:"customProperties,omitzero"`
	Relations            Field[List[Relation]]     `json:"relations,omitzero"`
	ActivationDate       Field[Text]               `json:"activationDate,omitzero"`
	EmployeeNumber       Field[Text]               `json:"employeeNumber,omitzero"`

	// Only in a create body.
	PasswordConfig *PasswordConfig `json:"passwordConfig,omitzero"`

	// Only in replies.
	ID                  Text                  `json:"userId,omitzero"`
	UserTypeExternalKey Text                  `json:"userTypeExternalKey,omitzero"`
	UserTypeName        Text                  `json:"userTypeName,omitzero"`
	UserTypeCode        Text                  `json:"userTypeCode,omitzero"`
	IsAdministrator     bool                  `json:"isAdministrator,omitzero"`
	IsPending           bool                  `json:"isPending,omitzero"`
	IsAwaiting          bool                  `json:"isAwaiting,omitzero"`
	IsSuspended         bool                  `json:"isSuspended,omitzero"`
	IsDeleted           bool                  `json:"isDeleted,omitzero"`
	SuspendedReason     Text                  `json:"suspendedReason,omitzero"`
	LeaveOfAbsence      Field[LeaveOfAbsence] `json:"leaveOfAbsence,omitzero"`
}

func (u User) key() Text      { return u.ID }
func (u User) complete() bool { return u.ID != "" && u.Email.Value != "" }

// Domain returns the member's primary domain, or zero if u does not name it.
func (u User) Domain() int32 { return number(u.DomainID) }

// IsLockedOut reports whether the member is suspended because of failed logins.
func (u User) IsLockedOut() bool { return u.IsSuspended && u.SuspendedReason == "LOGIN_FAIL" }

// IsSuspendedByAdministrator reports whether the member was suspended on purpose.
func (u User) IsSuspendedByAdministrator() bool { return u.IsSuspended && !u.IsLockedOut() }

// UserName is a member's name and its reading.
type UserName struct {
	LastName          Field[Text] `json:"lastName,omitzero"`
	FirstName         Field[Text] `json:"firstName,omitzero"`
	PhoneticLastName  Field[Text] `json:"phoneticLastName,omitzero"`
	PhoneticFirstName Field[Text] `json:"phoneticFirstName,omitzero"`
}

// UserI18nName is a member's name in another language.
type UserI18nName struct {
	Language  Text `json:"language"`
	LastName  Text `json:"lastName"`
	FirstName Text `json:"firstName"`
}

// Code returns the language, or "" if the entry holds no name.
func (n UserI18nName) Code() Text {
	return I18nName{Language: n.Language, Name: n.LastName + n.FirstName}.Code()
}

// Organization is a member's post in one domain.
type Organization struct {
	DomainID int32                   `json:"domainId"`
	Primary  bool                    `json:"primary"`
	Email    Text                    `json:"email,omitzero"`
	LevelID  Field[Text]             `json:"levelId,omitzero"`
	OrgUnits Field[List[Membership]] `json:"orgUnits,omitzero"`

	// Only in replies.
	LevelExternalKey Text `json:"levelExternalKey,omitzero"`
	LevelName        Text `json:"levelName,omitzero"`
	Executive        bool `json:"executive,omitzero"`
	OrganizationName Text `json:"organizationName,omitzero"`
}

// Membership is a member's place in one team.
type Membership struct {
	OrgUnitID      Text         `json:"orgUnitId"`
	Primary        bool         `json:"primary"`
	PositionID     Field[Text]  `json:"positionId,omitzero"`
	IsManager      Field[*bool] `json:"isManager,omitzero"`
	Visible        Field[*bool] `json:"visible,omitzero"`
	UseTeamFeature Field[*bool] `json:"useTeamFeature,omitzero"`

	// Only in replies.
	OrgUnitExternalKey  Text `json:"orgUnitExternalKey,omitzero"`
	OrgUnitName         Text `json:"orgUnitName,omitzero"`
	OrgUnitEmail        Text `json:"orgUnitEmail,omitzero"`
	PositionExternalKey Text `json:"positionExternalKey,omitzero"`
	PositionName        Text `json:"positionName,omitzero"`
}

// Messenger is a member's account on another messaging service.
type Messenger struct {
	Protocol       Text        `json:"protocol"`
	CustomProtocol Field[Text] `json:"customProtocol,omitzero"`
	ID             Text        `json:"messengerId"`
}

// Relation names another member, such as a manager.
type Relation struct {
	UserID Text `json:"relationUserId"`
	Name   Text `json:"relationName,omitzero"`

	// Only in replies.
	ExternalKey Text `json:"externalKey,omitzero"`
}

// PasswordConfig sets a first password, where the default is an invitation.
type PasswordConfig struct {
	CreationType      string `json:"passwordCreationType"`
	Password          string `json:"password"`
	ChangeAtNextLogin *bool  `json:"changePasswordAtNextLogin,omitzero"`
}

// FirstPassword returns the PasswordConfig of a password that the administrator chooses.
func FirstPassword(password string, changeAtNextLogin *bool) *PasswordConfig {
	return &PasswordConfig{CreationType: "ADMIN", Password: password, ChangeAtNextLogin: changeAtNextLogin}
}

// LeaveOfAbsence is a period for which a member is shown as away.
type LeaveOfAbsence struct {
	StartTime Text `json:"startTime"`
	EndTime   Text `json:"endTime"`

	// Only in replies.
	IsLeaveOfAbsence bool `json:"isLeaveOfAbsence,omitzero"`
}
