package member

import (
	"cmp"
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

// Profile is a member in a configuration, plan or state. It has a field for each entry of Attributes.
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

// Config is a profile with the settings that say how to create and update it. They are Terraform write-only attributes, even those without _wo.
type Config struct {
	Profile
	InitialPassword           types.String `tfsdk:"initial_password_wo"`
	ChangePasswordAtNextLogin types.Bool   `tfsdk:"change_password_at_next_login"`
	RestoreDeleted            types.Bool   `tfsdk:"restore_deleted"`
	UnmanagedAttributes       types.List   `tfsdk:"unmanaged_attributes"`
}

// APIValue is a member in the API's form. Suspended is not an API property: it is true only for a suspension by an administrator.
type APIValue struct {
	lineworks.User
	Suspended jsonfield.Field[*bool] `json:"Suspended"`
}

// fromReply converts an API response for comparison with state.
func fromReply(u lineworks.User) APIValue {
	u.Organizations.Value = withoutLoginAddresses(u.Organizations.Value, u.Email.Value)
	return APIValue{User: u, Suspended: jsonfield.Set(new(u.IsSuspendedByAdministrator()))}
}

// withoutLoginAddresses blanks each organization's address that equals the login. The server changes such an address along with the login, so it is not compared.
func withoutLoginAddresses(list organizationList, login jsonfield.Text) organizationList {
	list = slices.Clone(list)
	for i, organization := range list {
		list[i].Email = emptyIfLogin(organization.Email, login)
	}
	return list
}

func (p *Profile) setComputed(m APIValue) {
	p.ID = mapping.FromText(m.ID)
	p.Status = types.StringValue(statusOf(m.User))
	p.SuspendedReason = mapping.FromText(m.SuspendedReason)
	p.IsAdministrator = types.BoolValue(m.IsAdministrator)
}

func statusOf(u lineworks.User) string {
	switch {
	case u.IsSuspended:
		return "suspended"
	case u.IsAwaiting:
		return "awaiting" // The activation date is still ahead.
	case u.IsPending:
		return "pending" // The member has never logged in.
	default:
		return "active"
	}
}

// Label names the member in a message.
func (p *Profile) Label() string {
	if name := cmp.Or(p.Email.ValueString(), p.ID.ValueString()); name != "" {
		return "member " + name
	}
	return "a new member"
}

// Refresh updates the profile from an API response, and returns the new private state. readAllCustomKeys also reads the custom properties that state lacks.
func (p *Profile) Refresh(user lineworks.User, private PrivateState, readAllCustomKeys bool) PrivateState {
	reply, inState := fromReply(user), toAPI(*p, private)
	// rc.attributeTable has the rules that convert and compare each attribute. rc holds what they need to know about the rest of the member.
	rc := newRuleContext(*p, private.afterRead(inState, reply, time.Now()))
	rc.memberDomain, rc.login, rc.readsAllCustomProperties = types.Int32Value(reply.Domain()), reply.Email.Value, readAllCustomKeys
	// A date that was not sent, since it would lock out a working member, must not show as drift.
	if skipsActivation(inState, reply.User, rc.now) {
		reply.ActivationDate = inState.ActivationDate
	}
	rc.attributeTable().Refresh(p, reply)
	p.setComputed(reply)
	return rc.PrivateState
}

// Read reads the member for a refresh, allowing for reads that lag behind the last write. It uses the run's cache, and bypasses it if the result is stale.
func (p *Profile) Read(ctx context.Context, t *tenant.Tenant, private PrivateState, privateStore mapping.PrivateState, diags *diag.Diagnostics) mapping.ReadResult[APIValue] {
	return mapping.ReadAfterWrite(ctx, privateStore, func() table { return newRuleContext(*p, private).attributeTable() }, *p, func(uncached bool) mapping.ReadResult[APIValue] {
		user, found, err := t.View(uncached, p.DomainID.ValueInt32()).Client.FindUndeletedUser(ctx, mapping.ToText(p.ID))
		return mapping.ReadResult[APIValue]{Reply: fromReply(user), Found: found, Err: err}
	}, diags)
}
