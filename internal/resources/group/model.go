// Package group is lineworks_group, its data sources, and lineworks_group_member.
package group

import (
	"math"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// These list attributes are updated with one request per entry.
const (
	attrMembers        = "members"
	attrAdministrators = "administrators"
)

// unlimited is the limit for lists whose maximum length LINE WORKS does not document.
const unlimited = math.MaxInt

var limits = attribute.ChatRoomLimits{Description: 300, Aliases: unlimited}

const memberTypeDescription = "What that is: `USER`, `ORGUNIT` or `GROUP`. Defaults to `USER`."

var memberSchema = map[string]schema.Attribute{
	"id":   mapping.RequiredEntryTextSchema("The member, team or group." + attribute.MemberReferenceFormsSentence),
	"type": mapping.OptionalText(memberTypeDescription),
}

// ChatRoomSchema adds the attributes that groups share with teams, such as the message room's features. The API has those in lineworks.Room.
var attributes = attribute.ChatRoomSchema("group", limits, map[string]schema.Attribute{
	"name":               schema.StringAttribute{Required: true, MarkdownDescription: "The name, unique in the domain. At most 100 characters."},
	attrAdministrators:   mapping.OptionalTexts("The group's administrators (group masters in LINE WORKS), who are not its members unless `members` lists them too. At least one is required." + attribute.MemberReferenceFormsSentence),
	attrMembers:          mapping.OptionalList("The members, teams and groups in the group. Each one added or removed is one request.", memberSchema),
	"visible":            mapping.OptionalFlag("Whether others find the group by searching. Defaults to `true`."),
	"service_manageable": mapping.OptionalFlag("Whether the administrators may switch the group's features. Defaults to `true`."),
	"use_mail":           mapping.OptionalFlag("Whether the group is a mailing list. LINE WORKS offers that on the Advanced plan." + mapping.KeptIfOmittedSentence),
	"email":              mapping.OptionalText("The mailing list's address."),
	"to_external_emails": mapping.OptionalTexts("Outside addresses on the mailing list."),
	"members_allowed_to_use_group_email_as_recipient": mapping.OptionalTexts("The members who may send mail to the list." + attribute.MemberReferenceFormsSentence),
	"members_allowed_to_use_group_email_as_sender":    mapping.OptionalTexts("The members who may send mail from the list's address." + attribute.MemberReferenceFormsSentence),
})

type model struct {
	crud.CommonFields
	attribute.ChatRoom
	Administrators    types.List   `tfsdk:"administrators"`
	Members           types.List   `tfsdk:"members"`
	ServiceManageable types.Bool   `tfsdk:"service_manageable"`
	UseMail           types.Bool   `tfsdk:"use_mail"`
	Email             types.String `tfsdk:"email"`
	ToExternalEmails  types.List   `tfsdk:"to_external_emails"`
	Recipients        types.List   `tfsdk:"members_allowed_to_use_group_email_as_recipient"`
	Senders           types.List   `tfsdk:"members_allowed_to_use_group_email_as_sender"`
}

type (
	apiGroup     = lineworks.Group
	membersField = jsonfield.Field[jsonfield.List[lineworks.GroupMember]]
)

// table binds each attribute to its API field, with the rules that convert, compare and check it.
func table(private crud.PrivateState) mapping.Table[model, apiGroup] {
	type api = apiGroup
	users := private.References.UserListRules()
	return append(attribute.ChatRoomTable(limits, func(m *model, a *api) (*attribute.ChatRoom, *lineworks.Room) { return &m.ChatRoom, &a.Room }),
		mapping.Bind("domain_id", attribute.UnchangeableDomainRules(), func(m *model, a *api) (*types.Int32, *attribute.IntField) { return &m.DomainID, &a.DomainID }),
		mapping.Bind("name", mapping.Required(mapping.Text(attribute.MaxLength(100))), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.Name, &a.Name }),
		mapping.Bind("external_key", mapping.Text(attribute.ExternalKeyRule), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.ExternalKey, &a.ExternalKey }),
		mapping.Bind(attrAdministrators, users, func(m *model, a *api) (*types.List, *attribute.UsersField) {
			return &m.Administrators, &a.Administrators
		}),
		mapping.Bind(attrMembers, memberRules(private.References), func(m *model, a *api) (*types.List, *membersField) { return &m.Members, &a.Members }),
		mapping.Bind("service_manageable", mapping.FlagWithDefault(true), func(m *model, a *api) (*types.Bool, *attribute.FlagField) {
			return &m.ServiceManageable, &a.ServiceManageable
		}),
		mapping.Bind("use_mail", mapping.FlagWithDefault(false).KeepIfOmitted(), func(m *model, a *api) (*types.Bool, *attribute.FlagField) { return &m.UseMail, &a.UseMail }),
		mapping.Bind("email", attribute.LowerCaseAddress(attribute.TenantAddressRule), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.Email, &a.Email }),
		mapping.Bind("to_external_emails", attribute.AddressList(mapping.RedactedInErrors(mapping.CaseInsensitiveText(attribute.AnyMailAddressRule)), unlimited), func(m *model, a *api) (*types.List, *attribute.TextsField) {
			return &m.ToExternalEmails, &a.ToExternalEmails
		}),
		mapping.Bind("members_allowed_to_use_group_email_as_recipient", users, func(m *model, a *api) (*types.List, *attribute.UsersField) { return &m.Recipients, &a.Recipients }),
		mapping.Bind("members_allowed_to_use_group_email_as_sender", users, func(m *model, a *api) (*types.List, *attribute.UsersField) { return &m.Senders, &a.Senders }),
	)
}

type memberModel struct {
	ID   types.String `tfsdk:"id"`
	Type types.String `tfsdk:"type"`
}

var (
	// The first choice is the default.
	memberTypeRules    = mapping.Choice(lineworks.MemberUser, lineworks.MemberOrgUnit, lineworks.MemberGroup)
	targetByMemberType = map[jsonfield.Text]attribute.Target{
		lineworks.MemberUser: attribute.ToUser, lineworks.MemberOrgUnit: attribute.ToOrgUnit, lineworks.MemberGroup: attribute.ToGroup,
	}
)

// memberEntryRules compares lists of group members by type and ID. Its Key returns a member with their login or external key resolved to an ID.
func memberEntryRules(refs attribute.References) mapping.Entries[lineworks.GroupMember, lineworks.GroupMember] {
	resolved := func(m lineworks.GroupMember) lineworks.GroupMember {
		return lineworks.GroupMember{ID: refs.Resolve(targetByMemberType[m.Type], m.ID), Type: m.Type}
	}
	return mapping.Entries[lineworks.GroupMember, lineworks.GroupMember]{
		Key: resolved, MergeEntry: func(_, planned, _ lineworks.GroupMember) lineworks.GroupMember { return resolved(planned) },
	}
}

func memberRules(refs attribute.References) mapping.ValueRules[types.List, jsonfield.List[lineworks.GroupMember]] {
	return attribute.ObjectList(memberSchema, memberEntryRules(refs),
		func(m memberModel) lineworks.GroupMember {
			return lineworks.GroupMember{ID: mapping.ToText(m.ID), Type: memberTypeRules.ToAPI(m.Type)}
		},
		func(m lineworks.GroupMember) memberModel {
			return memberModel{mapping.FromText(m.ID), mapping.FromText(m.Type)}
		},
		func(m memberModel, at path.Path) diag.Diagnostics {
			return append(validate.Required(m.ID, at.AtName("id")), memberTypeRules.Check(types.StringNull(), m.Type, at.AtName("type"))...)
		}, unlimited)
}

func referenceTo(m lineworks.GroupMember) attribute.Reference {
	return attribute.Reference{Target: targetByMemberType[m.Type], ID: m.ID, ExternalKey: m.ExternalKey}
}

func references(a apiGroup) []attribute.Reference {
	all := attribute.UserReferences(a.Administrators, a.Recipients, a.Senders)
	for _, member := range a.Members.Value {
		all = append(all, referenceTo(member))
	}
	return all
}
