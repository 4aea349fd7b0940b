package member

import (
	"context"
	"slices"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// TypeName is the resource that manages one member. Messages name it in import and moved blocks.
const TypeName = "lineworks_user"

// Profile mirrors profileSchema.
type Profile struct {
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

// Config is a profile with the write-only settings that say how to create and update it.
type Config struct {
	Profile
	InitialPassword           types.String `tfsdk:"initial_password_wo"`
	ChangePasswordAtNextLogin types.Bool   `tfsdk:"change_password_at_next_login"`
	RestoreDeleted            types.Bool   `tfsdk:"restore_deleted"`
	UnmanagedAttributes       types.List   `tfsdk:"unmanaged_attributes"`
}

// APIValue is the API's side of a profile.
type APIValue struct {
	lineworks.User
	Suspended jsonfield.Field[*bool] `json:"Suspended"`
}

// fromReply reads a reply.
func fromReply(u lineworks.User) APIValue {
	u.Organizations.Value = withoutLogin(u.Organizations.Value, u.Email.Value)
	return APIValue{User: u, Suspended: jsonfield.Set(new(u.IsSuspendedByAdministrator()))}
}

// withoutLogin blanks each address that equals the login: it follows the login, so it is no value of its own.
func withoutLogin(list organizationList, login jsonfield.Text) organizationList {
	list = slices.Clone(list)
	for i, organization := range list {
		list[i].Email = unlessLogin(organization.Email, login)
	}
	return list
}

// report sets the read-only attributes.
func (p *Profile) report(m APIValue) {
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

// Label names the member in a message.
func (p *Profile) Label() string {
	if p.Email.ValueString() != "" {
		return "member " + p.Email.ValueString()
	}
	if p.ID.ValueString() != "" {
		return "member " + p.ID.ValueString()
	}
	return "a new member"
}

// Refresh brings a profile up to date with a reply, and returns the memory to go with it.
func (p *Profile) Refresh(user lineworks.User, known PrivateState, allKeys bool) PrivateState {
	reply, held := fromReply(user), toAPI(*p, known)
	f := contextOf(*p, known.afterRead(held, reply, time.Now()))
	f.domain, f.login, f.readsAllKeys = types.Int32Value(reply.Domain()), reply.Email.Value, allKeys
	if skipsWait(held, reply.User, f.now) {
		reply.ActivationDate = held.ActivationDate
	}
	f.table().Refresh(p, reply)
	p.report(reply)
	return f.PrivateState
}

// Read reads the member for a refresh, allowing for reads that lag behind the last write.
func (p *Profile) Read(ctx context.Context, t *tenant.Tenant, known PrivateState, private mapping.Private, diags *diag.Diagnostics) mapping.ReadResult[APIValue] {
	return mapping.ReadAfterWrite(ctx, private, func() table { return contextOf(*p, known).table() }, *p, func(afresh bool) mapping.ReadResult[APIValue] {
		user, found, err := t.View(afresh, p.DomainID.ValueInt32()).Client.FindLivingUser(ctx, mapping.ToText(p.ID))
		return mapping.ReadResult[APIValue]{Reply: fromReply(user), Found: found, Err: err}
	}, diags)
}
