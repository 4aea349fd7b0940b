package member

import (
	"time"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// table maps each attribute between a member's Terraform model (Profile) and its form in the API (APIValue).
type table = mapping.Table[Profile, APIValue]

// ruleContext is what converting, comparing and validating one attribute of a member needs to know about the other attributes and the operation.
type ruleContext struct {
	// PrivateState has References, which resolves logins and external keys to IDs, and HiddenLanguages, which the server accepts but does not return.
	PrivateState
	memberDomain types.Int32
	// priorLogin is the login before the change. newRuleContext has only one profile, and so sets both alike.
	login, priorLogin   jsonfield.Text
	lunarBirthday       bool
	unmanagedAttributes mapping.Unmanaged
	// now decides whether an activation date has passed.
	now time.Time
	// readsAllCustomProperties is true for an import and a data source, which have no state to say which custom property keys they manage.
	readsAllCustomProperties bool
	// verifyingWrite is true during Create and Update. If no email was sent for an organization (a member's entry for one domain),
	// the server picks one, and that is not a failed write.
	verifyingWrite bool
}

func newRuleContext(p Profile, private PrivateState) ruleContext {
	return ruleContext{
		PrivateState: private, memberDomain: p.DomainID, login: mapping.ToText(p.Email), priorLogin: mapping.ToText(p.Email),
		lunarBirthday: p.BirthdayCalendarType.ValueString() == "LUNAR", now: time.Now(),
	}
}

// Names of the attributes that have an API call of their own, and so are never in a PATCH.
const (
	AttrDomain         = "domain_id"
	attrSuspended      = "suspended"
	attrLeaveOfAbsence = "leave_of_absence"
)

const (
	AttrEmail            = "email"
	attrOrganizations    = "organizations"
	AttrCustomProperties = "custom_properties"
	AttrRelations        = "relations"
	attrActivation       = "activation_date"
)

// attributeTable lists every writable attribute. KeepIfOmitted leaves a value to the server if the configuration omits it, instead of emptying it.
func (rc ruleContext) attributeTable() table {
	maxLength := attribute.MaxLength
	return table{
		bindText(AttrEmail, mapping.Required(attribute.LowerCaseAddress(attribute.LoginRule)), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.Email, &m.Email }),
		bindText("external_key", mapping.Text(attribute.ExternalKeyRule), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) {
			return &p.ExternalKey, &m.ExternalKey
		}),
		bindText("nick_name", mapping.Text(maxLength(100), attribute.PersonNameRule), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.NickName, &m.NickName }),
		bindText("private_email", mapping.RedactedInErrors(mapping.CaseInsensitiveText(attribute.AnyMailAddressRule)), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) {
			return &p.PrivateEmail, &m.PrivateEmail
		}),
		bindText("user_type_id", rc.References.Rules(attribute.ToUserType), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) {
			return &p.UserTypeID, &m.UserTypeID
		}),
		bindText("telephone", mapping.RedactedInErrors(mapping.Text(attribute.PhoneRule)), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.Telephone, &m.Telephone }),
		bindText("cell_phone", mapping.RedactedInErrors(mapping.Text(attribute.PhoneRule)), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.CellPhone, &m.CellPhone }),
		bindText("location", mapping.Text(maxLength(100)), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.Location, &m.Location }),
		bindText("task", mapping.Text(maxLength(100)), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.Task, &m.Task }),
		bindText("birthday", mapping.RedactedInErrors(mapping.Text(rc.birthdayRule())), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.Birthday, &m.Birthday }),
		bindText("birthday_calendar_type", mapping.Text(validate.OneOf("SOLAR", "LUNAR")).KeepIfOmitted(), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) {
			return &p.BirthdayCalendarType, &m.BirthdayCalendarType
		}),
		bindText("hired_date", mapping.Text(attribute.DateRule), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.HiredDate, &m.HiredDate }),
		bindText("locale", mapping.Text(attribute.LanguageRule).KeepIfOmitted(), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.Locale, &m.Locale }),
		bindText("time_zone", mapping.Text().KeepIfOmitted(), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) { return &p.TimeZone, &m.TimeZone }),
		bindText(attrActivation, rc.activationRules(), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) {
			return &p.ActivationDate, &m.ActivationDate
		}),
		bindText("employee_number", mapping.Text(maxLength(20)), func(p *Profile, m *APIValue) (*types.String, *attribute.TextField) {
			return &p.EmployeeNumber, &m.EmployeeNumber
		}),

		mapping.Bind(AttrDomain, attribute.Domain(), func(p *Profile, m *APIValue) (*types.Int32, *jsonfield.Field[*int32]) {
			return &p.DomainID, &m.DomainID
		}),
		mapping.Bind("searchable", mapping.FlagWithDefault(true), func(p *Profile, m *APIValue) (*types.Bool, *jsonfield.Field[*bool]) {
			return &p.Searchable, &m.Searchable
		}),
		mapping.Bind(attrSuspended, mapping.FlagWithDefault(false).KeepIfOmitted(), func(p *Profile, m *APIValue) (*types.Bool, *jsonfield.Field[*bool]) {
			return &p.Suspended, &m.Suspended
		}),
		mapping.Bind("name", rc.nameRules(), func(p *Profile, m *APIValue) (*types.Object, *jsonfield.Field[lineworks.UserName]) {
			return &p.Name, &m.Name
		}),
		mapping.Bind("i18n_names", i18nNameTranslations.Rules(rc.HiddenLanguages), func(p *Profile, m *APIValue) (*types.Map, *jsonfield.Field[i18nNameList]) {
			return &p.I18nNames, &m.I18nNames
		}),
		mapping.Bind("alias_emails", attribute.MemberAliases(rc.FormerLoginAliases), func(p *Profile, m *APIValue) (*types.List, *jsonfield.Field[attribute.TextList]) {
			return &p.AliasEmails, &m.AliasEmails
		}),
		mapping.Bind(attrOrganizations, rc.organizationRules().conversionAndComparisonRules(), func(p *Profile, m *APIValue) (*types.List, *jsonfield.Field[organizationList]) {
			return &p.Organizations, &m.Organizations
		}),
		mapping.Bind("messenger", messengerRules, func(p *Profile, m *APIValue) (*types.Object, *jsonfield.Field[*lineworks.Messenger]) {
			return &p.Messenger, &m.Messenger
		}),
		mapping.Bind(AttrCustomProperties, rc.customPropertyRules(), func(p *Profile, m *APIValue) (*types.Dynamic, *jsonfield.Field[lineworks.CustomValues]) {
			return &p.CustomProperties, &m.CustomProperties
		}),
		mapping.Bind(AttrRelations, RelationRules(rc.References), func(p *Profile, m *APIValue) (*types.List, *jsonfield.Field[RelationList]) {
			return &p.Relations, &m.Relations
		}),
		mapping.Bind(attrLeaveOfAbsence, leaveRules, func(p *Profile, m *APIValue) (*types.Object, *jsonfield.Field[lineworks.LeaveOfAbsence]) {
			return &p.LeaveOfAbsence, &m.LeaveOfAbsence
		}),
	}
}

var bindText = mapping.Bind[Profile, APIValue, types.String, jsonfield.Text]

func toAPI(p Profile, private PrivateState) APIValue {
	m := newRuleContext(p, private).attributeTable().ToAPI(p)
	m.ID = mapping.ToText(p.ID)
	return m
}
