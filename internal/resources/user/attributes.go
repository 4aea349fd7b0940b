package user

import (
	"time"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
)

type (
	table     = mapping.Table[profile, member]
	textField = lineworks.Field[lineworks.Text]
)

// facts is what the rules of one attribute need to know about the others, and about the run.
type facts struct {
	memory
	domain            types.Int32
	login, priorLogin lineworks.Text
	lunarBirthday     bool
	unmanaged         mapping.Unmanaged
	// now decides whether an activation date has passed.
	now time.Time
	// readsAllKeys is for an import and a data source, which have no state to say which custom keys are theirs.
	readsAllKeys bool
	// writing says that replies are held against a write, where an address that was not sent is the server's to choose.
	writing bool
}

// factsOf returns the facts as they stand for a profile.
func factsOf(p profile, known memory) facts {
	return facts{
		memory: known, domain: p.DomainID, login: mapping.ToText(p.Email), priorLogin: mapping.ToText(p.Email),
		lunarBirthday: p.BirthdayCalendarType.ValueString() == "LUNAR", now: time.Now(),
	}
}

// The attributes that have a call of their own, and so are in no PATCH.
const (
	attrDomain    = "domain_id"
	attrSuspended = "suspended"
	attrLeave     = "leave_of_absence"
)

// The other attributes that a rule singles out.
const (
	attrEmail         = "email"
	attrOrganizations = "organizations"
	attrCustom        = "custom_properties"
	attrRelations     = "relations"
	attrActivation    = "activation_date"
)

// table lists every writable attribute.
func (f facts) table() table {
	upTo := check.MaxLength
	return table{
		text(attrEmail, mapping.Required(mapping.Login(check.Login)), func(p *profile, m *member) (*types.String, *textField) { return &p.Email, &m.Email }),
		text("external_key", mapping.Text(check.ExternalKey), func(p *profile, m *member) (*types.String, *textField) { return &p.ExternalKey, &m.ExternalKey }),
		text("nick_name", mapping.Text(upTo(100), check.PersonName), func(p *profile, m *member) (*types.String, *textField) { return &p.NickName, &m.NickName }),
		text("private_email", mapping.Personal(mapping.Address(check.Address)), func(p *profile, m *member) (*types.String, *textField) { return &p.PrivateEmail, &m.PrivateEmail }),
		text("user_type_id", f.References.Kind(mapping.ToUserType), func(p *profile, m *member) (*types.String, *textField) { return &p.UserTypeID, &m.UserTypeID }),
		text("telephone", mapping.Personal(mapping.Text(check.Phone)), func(p *profile, m *member) (*types.String, *textField) { return &p.Telephone, &m.Telephone }),
		text("cell_phone", mapping.Personal(mapping.Text(check.Phone)), func(p *profile, m *member) (*types.String, *textField) { return &p.CellPhone, &m.CellPhone }),
		text("location", mapping.Text(upTo(100)), func(p *profile, m *member) (*types.String, *textField) { return &p.Location, &m.Location }),
		text("task", mapping.Text(upTo(100)), func(p *profile, m *member) (*types.String, *textField) { return &p.Task, &m.Task }),
		text("birthday", mapping.Personal(mapping.Text(f.birthdayRule())), func(p *profile, m *member) (*types.String, *textField) { return &p.Birthday, &m.Birthday }),
		text("birthday_calendar_type", mapping.Text(check.OneOf("SOLAR", "LUNAR")).OrServers(), func(p *profile, m *member) (*types.String, *textField) {
			return &p.BirthdayCalendarType, &m.BirthdayCalendarType
		}),
		text("hired_date", mapping.Text(check.Date), func(p *profile, m *member) (*types.String, *textField) { return &p.HiredDate, &m.HiredDate }),
		text("locale", mapping.Text(check.Language).OrServers(), func(p *profile, m *member) (*types.String, *textField) { return &p.Locale, &m.Locale }),
		text("time_zone", mapping.Text().OrServers(), func(p *profile, m *member) (*types.String, *textField) { return &p.TimeZone, &m.TimeZone }),
		text(attrActivation, f.activationKind(), func(p *profile, m *member) (*types.String, *textField) { return &p.ActivationDate, &m.ActivationDate }),
		text("employee_number", mapping.Text(upTo(20)), func(p *profile, m *member) (*types.String, *textField) { return &p.EmployeeNumber, &m.EmployeeNumber }),

		mapping.Bind(attrDomain, mapping.Domain(), func(p *profile, m *member) (*types.Int32, *lineworks.Field[*int32]) { return &p.DomainID, &m.DomainID }),
		mapping.Bind("searchable", mapping.Flag(true), func(p *profile, m *member) (*types.Bool, *lineworks.Field[*bool]) {
			return &p.Searchable, &m.Searchable
		}),
		mapping.Bind(attrSuspended, mapping.Flag(false).OrServers(), func(p *profile, m *member) (*types.Bool, *lineworks.Field[*bool]) { return &p.Suspended, &m.Suspended }),
		mapping.Bind("name", f.nameKind(), func(p *profile, m *member) (*types.Object, *lineworks.Field[lineworks.UserName]) {
			return &p.Name, &m.Name
		}),
		mapping.Bind("i18n_names", i18nNames.Kind(f.HiddenLanguages), func(p *profile, m *member) (*types.Map, *lineworks.Field[i18nNameList]) {
			return &p.I18nNames, &m.I18nNames
		}),
		mapping.Bind("alias_emails", mapping.MemberAliases(f.KeptAliases), func(p *profile, m *member) (*types.List, *lineworks.Field[mapping.Texts]) {
			return &p.AliasEmails, &m.AliasEmails
		}),
		mapping.Bind(attrOrganizations, f.posts().kind(), func(p *profile, m *member) (*types.List, *lineworks.Field[organizationList]) {
			return &p.Organizations, &m.Organizations
		}),
		mapping.Bind("messenger", messengerKind, func(p *profile, m *member) (*types.Object, *lineworks.Field[*lineworks.Messenger]) {
			return &p.Messenger, &m.Messenger
		}),
		mapping.Bind(attrCustom, f.customKind(), func(p *profile, m *member) (*types.Dynamic, *lineworks.Field[lineworks.CustomValues]) {
			return &p.CustomProperties, &m.CustomProperties
		}),
		mapping.Bind(attrRelations, relationKind(f.References), func(p *profile, m *member) (*types.List, *lineworks.Field[relationList]) {
			return &p.Relations, &m.Relations
		}),
		mapping.Bind(attrLeave, leaveKind, func(p *profile, m *member) (*types.Object, *lineworks.Field[lineworks.LeaveOfAbsence]) {
			return &p.LeaveOfAbsence, &m.LeaveOfAbsence
		}),
	}
}

var text = mapping.Bind[profile, member, types.String, lineworks.Text]

// toAPI returns a profile in the API's form, read against its own login and domain.
func toAPI(p profile, known memory) member {
	m := factsOf(p, known).table().ToAPI(p)
	m.ID = mapping.ToText(p.ID)
	return m
}
