package user

import (
	"context"
	"slices"
	"time"

	"github.com/hashicorp/terraform-plugin-framework-timeouts/resource/timeouts"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
)

// profile mirrors profileSchema.
type profile struct {
	DomainID             types.Int32   `tfsdk:"domain_id"`
	Email                types.String  `tfsdk:"email"`
	ExternalKey          types.String  `tfsdk:"external_key"`
	Name                 types.Object  `tfsdk:"name"`
	I18nNames            types.Map     `tfsdk:"i18n_names"`
	NickName             types.String  `tfsdk:"nick_name"`
	PrivateEmail         types.String  `tfsdk:"private_email"`
	AliasEmails          types.List    `tfsdk:"alias_emails"`
	UserTypeID           types.String  `tfsdk:"user_type_id"`
	Searchable           types.Bool    `tfsdk:"searchable"`
	Organizations        types.List    `tfsdk:"organizations"`
	Telephone            types.String  `tfsdk:"telephone"`
	CellPhone            types.String  `tfsdk:"cell_phone"`
	Location             types.String  `tfsdk:"location"`
	Task                 types.String  `tfsdk:"task"`
	Messenger            types.Object  `tfsdk:"messenger"`
	Birthday             types.String  `tfsdk:"birthday"`
	BirthdayCalendarType types.String  `tfsdk:"birthday_calendar_type"`
	HiredDate            types.String  `tfsdk:"hired_date"`
	Locale               types.String  `tfsdk:"locale"`
	TimeZone             types.String  `tfsdk:"time_zone"`
	CustomProperties     types.Dynamic `tfsdk:"custom_properties"`
	Relations            types.List    `tfsdk:"relations"`
	ActivationDate       types.String  `tfsdk:"activation_date"`
	EmployeeNumber       types.String  `tfsdk:"employee_number"`
	Suspended            types.Bool    `tfsdk:"suspended"`
	LeaveOfAbsence       types.Object  `tfsdk:"leave_of_absence"`

	ID              types.String `tfsdk:"id"`
	Status          types.String `tfsdk:"status"`
	SuspendedReason types.String `tfsdk:"suspended_reason"`
	IsAdministrator types.Bool   `tfsdk:"is_administrator"`
}

// model mirrors the resource's schema.
type model struct {
	profile
	InitialPassword           types.String   `tfsdk:"initial_password_wo"`
	ChangePasswordAtNextLogin types.Bool     `tfsdk:"change_password_at_next_login"`
	RestoreDeleted            types.Bool     `tfsdk:"restore_deleted"`
	UnmanagedAttributes       types.List     `tfsdk:"unmanaged_attributes"`
	OnDestroy                 types.String   `tfsdk:"on_destroy"`
	Timeouts                  timeouts.Value `tfsdk:"timeouts"`
}

var modelType = mapping.ObjectType(resourceSchema(context.Background()).Attributes)

func get(ctx context.Context, from mapping.Source, diags *diag.Diagnostics) model {
	return mapping.Struct[model](mapping.Get[types.Object](ctx, from, diags))
}

func (m model) value() types.Object { return mapping.Object(modelType, m) }

// defaultTimeout leaves room for several windows of a quota that other apps share.
const defaultTimeout = 20 * time.Minute

// member is the API's side of a profile.
type member struct {
	lineworks.User
	Suspended lineworks.Field[*bool]
}

// asMember reads a reply.
func asMember(u lineworks.User) member {
	u.Organizations.Value = withoutLogin(u.Organizations.Value, u.Email.Value)
	return member{User: u, Suspended: lineworks.Set(new(u.IsSuspendedByAdministrator()))}
}

// withoutLogin blanks each address that equals the login: it follows the login, so it is no value of its own.
func withoutLogin(list organizationList, login lineworks.Text) organizationList {
	list = slices.Clone(list)
	for i, organization := range list {
		list[i].Email = unlessLogin(organization.Email, login)
	}
	return list
}

// report sets the read-only attributes.
func (p *profile) report(m member) {
	p.ID = mapping.FromText(m.ID)
	p.Status = types.StringValue(status(m.User))
	p.SuspendedReason = mapping.FromText(m.SuspendedReason)
	p.IsAdministrator = types.BoolValue(m.IsAdministrator)
}

func status(u lineworks.User) string {
	switch {
	case u.IsSuspended:
		return "suspended"
	case u.IsAwaiting:
		return "awaiting"
	case u.IsPending:
		return "pending"
	default:
		return "active"
	}
}

// label names the member in a message.
func (p *profile) label() string {
	if p.Email.ValueString() != "" {
		return "member " + p.Email.ValueString()
	}
	if p.ID.ValueString() != "" {
		return "member " + p.ID.ValueString()
	}
	return "a new member"
}
