package lineworks

import "terraform-provider-lineworks/internal/rest/jsonfield"

// User is a member, as a reply gives it and as a create or PATCH body takes it. A body holds a jsonfield.Field only if it has been set.
// Task is the member's duties, as free text. The API's deprecated employmentType* and customFields are left out on purpose.
type User struct {
	DomainID             jsonfield.Field[*int32]                         `json:"domainId,omitzero"`
	ExternalKey          jsonfield.Field[jsonfield.Text]                 `json:"userExternalKey,omitzero"`
	Email                jsonfield.Field[jsonfield.Text]                 `json:"email,omitzero"`
	Name                 jsonfield.Field[UserName]                       `json:"userName,omitzero"`
	I18nNames            jsonfield.Field[jsonfield.List[UserI18nName]]   `json:"i18nNames,omitzero"`
	NickName             jsonfield.Field[jsonfield.Text]                 `json:"nickName,omitzero"`
	PrivateEmail         jsonfield.Field[jsonfield.Text]                 `json:"privateEmail,omitzero"`
	AliasEmails          jsonfield.Field[jsonfield.List[jsonfield.Text]] `json:"aliasEmails,omitzero"`
	UserTypeID           jsonfield.Field[jsonfield.Text]                 `json:"userTypeId,omitzero"`
	Searchable           jsonfield.Field[*bool]                          `json:"searchable,omitzero"`
	Organizations        jsonfield.Field[jsonfield.List[Organization]]   `json:"organizations,omitzero"`
	Telephone            jsonfield.Field[jsonfield.Text]                 `json:"telephone,omitzero"`
	CellPhone            jsonfield.Field[jsonfield.Text]                 `json:"cellPhone,omitzero"`
	Location             jsonfield.Field[jsonfield.Text]                 `json:"location,omitzero"`
	Task                 jsonfield.Field[jsonfield.Text]                 `json:"task,omitzero"`
	Messenger            jsonfield.Field[*Messenger]                     `json:"messenger,omitzero"`
	BirthdayCalendarType jsonfield.Field[jsonfield.Text]                 `json:"birthdayCalendarType,omitzero"`
	Birthday             jsonfield.Field[jsonfield.Text]                 `json:"birthday,omitzero"`
	Locale               jsonfield.Field[jsonfield.Text]                 `json:"locale,omitzero"`
	HiredDate            jsonfield.Field[jsonfield.Text]                 `json:"hiredDate,omitzero"`
	TimeZone             jsonfield.Field[jsonfield.Text]                 `json:"timeZone,omitzero"`
	CustomProperties     jsonfield.Field[CustomValues]                   `json:"customProperties,omitzero"`
	Relations            jsonfield.Field[jsonfield.List[Relation]]       `json:"relations,omitzero"`
	ActivationDate       jsonfield.Field[jsonfield.Text]                 `json:"activationDate,omitzero"`
	EmployeeNumber       jsonfield.Field[jsonfield.Text]                 `json:"employeeNumber,omitzero"`

	// Only in a create body.
	PasswordConfig *PasswordConfig `json:"passwordConfig,omitzero"`

	// Only in replies. IsPending: has never logged in. IsAwaiting: the activation date is still ahead. IsDeleted: can still be restored.
	ID                  jsonfield.Text                  `json:"userId,omitzero"`
	UserTypeExternalKey jsonfield.Text                  `json:"userTypeExternalKey,omitzero"`
	UserTypeName        jsonfield.Text                  `json:"userTypeName,omitzero"`
	UserTypeCode        jsonfield.Text                  `json:"userTypeCode,omitzero"`
	IsAdministrator     bool                            `json:"isAdministrator,omitzero"`
	IsPending           bool                            `json:"isPending,omitzero"`
	IsAwaiting          bool                            `json:"isAwaiting,omitzero"`
	IsSuspended         bool                            `json:"isSuspended,omitzero"`
	IsDeleted           bool                            `json:"isDeleted,omitzero"`
	SuspendedReason     jsonfield.Text                  `json:"suspendedReason,omitzero"`
	LeaveOfAbsence      jsonfield.Field[LeaveOfAbsence] `json:"leaveOfAbsence,omitzero"`
}

func (u User) keyInListing() jsonfield.Text { return u.ID }

// hasEssentialFields tells a real member from a reply such as a proxy's {}.
func (u User) hasEssentialFields() bool { return u.ID != "" && u.Email.Value != "" }

// Domain returns the member's primary domain, or zero if u does not name it.
func (u User) Domain() int32 { return int32OrZero(u.DomainID) }

// IsLockedOut reports whether the member is suspended because of failed logins.
func (u User) IsLockedOut() bool { return u.IsSuspended && u.SuspendedReason == "LOGIN_FAIL" }

func (u User) IsSuspendedByAdministrator() bool { return u.IsSuspended && !u.IsLockedOut() }

// IsInUse reports whether the account is in use, which includes one that is locked after failed logins.
func (u User) IsInUse() bool {
	return u.IsLockedOut() || !u.IsSuspended && !u.IsAwaiting && !u.IsPending
}

// UserName is a member's name, with its pronunciation in katakana.
type UserName struct {
	LastName          jsonfield.Field[jsonfield.Text] `json:"lastName,omitzero"`
	FirstName         jsonfield.Field[jsonfield.Text] `json:"firstName,omitzero"`
	PhoneticLastName  jsonfield.Field[jsonfield.Text] `json:"phoneticLastName,omitzero"`
	PhoneticFirstName jsonfield.Field[jsonfield.Text] `json:"phoneticFirstName,omitzero"`
}

// UserI18nName is a member's name in another language.
type UserI18nName struct {
	Language  jsonfield.Text `json:"language"`
	LastName  jsonfield.Text `json:"lastName"`
	FirstName jsonfield.Text `json:"firstName"`
}

// LanguageCode returns the language, or "" if the entry holds no name.
func (n UserI18nName) LanguageCode() jsonfield.Text {
	return I18nName{Language: n.Language, Name: n.LastName + n.FirstName}.LanguageCode()
}

// Organization is a member's job level and teams in one domain.
type Organization struct {
	DomainID int32                                       `json:"domainId"`
	Primary  bool                                        `json:"primary"`
	Email    jsonfield.Text                              `json:"email,omitzero"`
	LevelID  jsonfield.Field[jsonfield.Text]             `json:"levelId,omitzero"`
	OrgUnits jsonfield.Field[jsonfield.List[Membership]] `json:"orgUnits,omitzero"`

	// UserExternalKey is filled in by the Client, for a tenant that refuses a write without it. What a caller sets is not sent.
	UserExternalKey jsonfield.Text `json:"userExternalKey,omitzero"`

	// Only in replies.
	LevelExternalKey jsonfield.Text `json:"levelExternalKey,omitzero"`
	LevelName        jsonfield.Text `json:"levelName,omitzero"`
	Executive        bool           `json:"executive,omitzero"`
	OrganizationName jsonfield.Text `json:"organizationName,omitzero"`
}

// Membership is a member's place in one team. Visible shows them under it in the org chart. UseTeamFeature gives them its room, mail, calendar and shares.
type Membership struct {
	OrgUnitID      jsonfield.Text                  `json:"orgUnitId"`
	Primary        bool                            `json:"primary"`
	PositionID     jsonfield.Field[jsonfield.Text] `json:"positionId,omitzero"`
	IsManager      jsonfield.Field[*bool]          `json:"isManager,omitzero"`
	Visible        jsonfield.Field[*bool]          `json:"visible,omitzero"`
	UseTeamFeature jsonfield.Field[*bool]          `json:"useTeamFeature,omitzero"`

	// Only in replies.
	OrgUnitExternalKey  jsonfield.Text `json:"orgUnitExternalKey,omitzero"`
	OrgUnitName         jsonfield.Text `json:"orgUnitName,omitzero"`
	OrgUnitEmail        jsonfield.Text `json:"orgUnitEmail,omitzero"`
	PositionExternalKey jsonfield.Text `json:"positionExternalKey,omitzero"`
	PositionName        jsonfield.Text `json:"positionName,omitzero"`
}

// Messenger is a member's account on another messaging service.
type Messenger struct {
	Protocol       jsonfield.Text                  `json:"protocol"`
	CustomProtocol jsonfield.Field[jsonfield.Text] `json:"customProtocol,omitzero"`
	ID             jsonfield.Text                  `json:"messengerId"`
}

// Canonical returns nil for no account, and X for TWITTER, which the API has withdrawn. Only CUSTOM has a custom protocol.
func (m *Messenger) Canonical() *Messenger {
	if m == nil || m.Protocol == "" && m.ID == "" {
		return nil
	}
	canonical := Messenger{Protocol: m.Protocol, ID: m.ID}
	switch {
	case m.Protocol == "TWITTER":
		canonical.Protocol = "X"
	case m.Protocol == "CUSTOM" && m.CustomProtocol.Value != "":
		canonical.CustomProtocol = m.CustomProtocol
	}
	return &canonical
}

// Same reports whether two accounts, either of which may be nil, mean the same.
func (m *Messenger) Same(other *Messenger) bool {
	a, b := m.Canonical(), other.Canonical()
	if a == nil || b == nil {
		return a == b
	}
	return a.Protocol == b.Protocol && a.ID.Same(b.ID) && a.CustomProtocol.Value.Same(b.CustomProtocol.Value)
}

// Relation names another member, such as a manager.
type Relation struct {
	UserID jsonfield.Text `json:"relationUserId"`
	Name   jsonfield.Text `json:"relationName,omitzero"`

	// Only in replies.
	ExternalKey jsonfield.Text `json:"externalKey,omitzero"`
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
	StartTime jsonfield.Text `json:"startTime"`
	EndTime   jsonfield.Text `json:"endTime"`

	// Only in replies.
	IsLeaveOfAbsence bool `json:"isLeaveOfAbsence,omitzero"`
}
