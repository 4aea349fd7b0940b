// Package resources holds superoffice_user and the data sources.
package resources

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// model mirrors the resource and the data source.
type model struct {
	Name               types.String `tfsdk:"name"`
	UserName           types.String `tfsdk:"user_name"`
	NickName           types.String `tfsdk:"nick_name"`
	Type               types.String `tfsdk:"type"`
	Rank               types.Int32  `tfsdk:"rank"`
	Tooltip            types.String `tfsdk:"tooltip"`
	PersonID           types.Int32  `tfsdk:"person_id"`
	Person             types.Object `tfsdk:"person"`
	RoleID             types.Int32  `tfsdk:"role_id"`
	UserGroupID        types.Int32  `tfsdk:"user_group_id"`
	OtherGroupIDs      types.List   `tfsdk:"other_group_ids"`
	Licenses           types.List   `tfsdk:"licenses"`
	TicketCategoryIDs  types.List   `tfsdk:"ticket_category_ids"`
	RequestSignature   types.String `tfsdk:"request_signature"`
	WaitingForApproval types.Bool   `tfsdk:"waiting_for_approval"`
	Retired            types.Bool   `tfsdk:"retired"`
	CustomFields       types.Map    `tfsdk:"custom_fields"`

	Password        types.String `tfsdk:"password_wo"`
	PasswordVersion types.Int32  `tfsdk:"password_wo_version"`
	OnDestroy       types.String `tfsdk:"on_destroy"`

	ComputedAttributes
}

// ComputedAttributes holds what only the server sets.
type ComputedAttributes struct {
	ID               types.String `tfsdk:"id"`
	AssignedLicenses types.List   `tfsdk:"assigned_licenses"`
	CredentialTypes  types.List   `tfsdk:"credential_types"`
	ServiceUserID    types.Int32  `tfsdk:"ej_user_id"` // The user's ID in SuperOffice Service.
	IsOnTravel       types.Bool   `tfsdk:"is_on_travel"`
	IsPersonRetired  types.Bool   `tfsdk:"is_person_retired"`
	LastLogin        types.String `tfsdk:"last_login"`
	LastLogout       types.String `tfsdk:"last_logout"`
}

// privateState is what the resource keeps in Terraform's private state. Its JSON keys must not change.
type privateState struct {
	Licenses licenseState `json:"licenses,omitzero"`  // Facts about the user's licences, kept so that a plan needs no request.
	Imported bool         `json:"imported,omitempty"` // Nothing has been applied since an import.
	// PasswordPending says that Create failed to set the password. The next refresh clears it and makes the plan retry.
	PasswordPending bool `json:"password_owed,omitempty"`
}

func (m model) displayName() string {
	if m.Name.ValueString() == "" {
		return "user " + m.ID.ValueString()
	}
	return "user " + m.Name.ValueString()
}

func (m model) typeOrInternal() string { return cmp.Or(m.Type.ValueString(), api.InternalUser) }

// toObject returns the model as the resource's object, which never holds the password.
func (m model) toObject() types.Object {
	m.Password = types.StringNull()
	return mapping.StructToObject(userObjectType, m)
}

// parseID parses a user's ID, which SuperOffice calls the associate ID. It returns zero if id is not one.
func parseID(id types.String) int32 {
	number, err := strconv.ParseInt(id.ValueString(), 10, 32)
	if err != nil || number < 0 {
		return 0
	}
	return int32(number)
}

func computedAttributesOf(u api.User) ComputedAttributes {
	var credentials []string
	for _, credential := range u.Credentials {
		if name := credential.Fields.Type.Type; name != "" {
			credentials = append(credentials, name)
		}
	}
	return ComputedAttributes{
		ID:               types.StringValue(fmt.Sprint(u.ID)),
		AssignedLicenses: stringList(u.LicenseOwners.Value.Licenses().Assigned().Keys()),
		CredentialTypes:  stringList(slices.Sorted(slices.Values(credentials))),
		ServiceUserID:    types.Int32PointerValue(nilIfZero(u.ServiceUserID.Value)),
		IsOnTravel:       types.BoolValue(u.IsOnTravel.Value),
		IsPersonRetired:  types.BoolValue(u.IsPersonRetired.Value),
		LastLogin:        timestampOrNull(u.Lastlogin.Value),
		LastLogout:       timestampOrNull(u.Lastlogout.Value),
	}
}

// timestampOrNull returns null for the year 1, which is how .NET writes never.
func timestampOrNull(written string) types.String {
	if strings.HasPrefix(written, "0001-") {
		return types.StringNull()
	}
	return mapping.FromText(jsonfield.Text(written))
}

// stringList converts strings to a Terraform list, which is empty and not null if there are none.
func stringList(list []string) types.List {
	values := make([]attr.Value, len(list))
	for i, text := range list {
		values[i] = types.StringValue(text)
	}
	return types.ListValueMust(types.StringType, values)
}

func nilIfZero(id int32) *int32 {
	if id == 0 {
		return nil
	}
	return &id
}

// refresh updates a model from a reply. userTable binds each attribute to a field of flatUser: the API's user, with nested objects as IDs or names.
func (m *model) refresh(u api.User, private privateState) {
	userTable(private).Refresh(m, flattenUser(u))
	m.Person = refreshPerson(m.Person, u)
	m.ComputedAttributes = computedAttributesOf(u)
}

// modelOf builds a model from a reply, without any state. It includes every custom field that has a value.
func modelOf(u api.User, private privateState) model {
	// Start from empty values. refresh reads only the custom fields that m has, so put those in first.
	m := model{OnDestroy: types.StringValue(onDestroyRetire)}
	userTable(private).Read(&m, flatUser{})
	m.CustomFields = customFieldRules().FromAPI(withoutEmpty(u.CustomFields.Value))
	m.refresh(u, private)
	return m
}

// fillUnknownFromReply returns the plan with its unknown values taken from a reply. Known values stay as planned.
func (m model) fillUnknownFromReply(u api.User, private privateState) types.Object {
	m.Person = fillUnknownInPerson(m.Person, u)
	return m.fillUnknownFrom(modelOf(u, private))
}

// fillUnknownFrom returns m with each attribute that is not wholly known taken from other.
func (m model) fillUnknownFrom(other model) types.Object {
	attributes, others := m.toObject().Attributes(), other.toObject().Attributes()
	for name, value := range attributes {
		if !mapping.IsFullyKnown(value) {
			attributes[name] = others[name]
		}
	}
	return types.ObjectValueMust(userObjectType.AttrTypes, attributes)
}
