// Package group is lineworks_group, its data sources, and lineworks_group_member.
package group

import (
	"math"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
	"terraform-provider-lineworks/internal/resources/room"
)

// The attributes that change one entry at a time.
const (
	attrMembers        = "members"
	attrAdministrators = "administrators"
)

// unlimited is for the lists of which the vendor states no limit.
const unlimited = math.MaxInt

var limits = room.Limits{Description: 300, Aliases: unlimited}

const aboutType = "What that is: `USER`, `ORGUNIT` or `GROUP`. Defaults to `USER`."

var memberSchema = map[string]schema.Attribute{
	"id":   mapping.EntryKey("The member, team or group." + mapping.ByMemberReference),
	"type": mapping.OptionalText(aboutType),
}

var attributes = room.Schema("group", limits, map[string]schema.Attribute{
	"name":               schema.StringAttribute{Required: true, MarkdownDescription: "The name, unique in the domain. At most 100 characters."},
	attrAdministrators:   mapping.OptionalTexts("The group's masters, who are not its members unless `members` lists them too. At least one is required." + mapping.ByMemberReference),
	attrMembers:          mapping.OptionalList("The members, teams and groups in the group. Each one added or removed is one request.", memberSchema),
	"visible":            mapping.OptionalFlag("Whether others find the group by searching. Defaults to `true`."),
	"service_manageable": mapping.OptionalFlag("Whether the masters may switch the group's features. Defaults to `true`."),
	"use_mail":           mapping.OptionalFlag("Whether the group is a mailing list. LINE WORKS offers that on the Advanced plan." + mapping.LeftAlone),
	"email":              mapping.OptionalText("The mailing list's address."),
	"to_external_emails": mapping.OptionalTexts("Outside addresses on the mailing list."),
	"members_allowed_to_use_group_email_as_recipient": mapping.OptionalTexts("The members who may send mail to the list." + mapping.ByMemberReference),
	"members_allowed_to_use_group_email_as_sender":    mapping.OptionalTexts("The members who may send mail from the list's address." + mapping.ByMemberReference),
})

type model struct {
	object.Head
	room.Room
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
	api          = lineworks.Group
	membersField = lineworks.Field[lineworks.List[lineworks.GroupMember]]
)

func table(known object.Memory) mapping.Table[model, api] {
	users := known.References.Users()
	return append(room.Table(limits, func(m *model, a *api) (*room.Room, *lineworks.Room) { return &m.Room, &a.Room }),
		mapping.Bind("domain_id", mapping.FixedDomain(), func(m *model, a *api) (*types.Int32, *object.IntField) { return &m.DomainID, &a.DomainID }),
		mapping.Bind("name", mapping.Required(mapping.Text(check.MaxLength(100))), func(m *model, a *api) (*types.String, *object.TextField) { return &m.Name, &a.Name }),
		mapping.Bind("external_key", mapping.Text(check.ExternalKey), func(m *model, a *api) (*types.String, *object.TextField) { return &m.ExternalKey, &a.ExternalKey }),
		mapping.Bind(attrAdministrators, users, func(m *model, a *api) (*types.List, *object.UsersField) { return &m.Administrators, &a.Administrators }),
		mapping.Bind(attrMembers, memberKind(known.References), func(m *model, a *api) (*types.List, *membersField) { return &m.Members, &a.Members }),
		mapping.Bind("service_manageable", mapping.Flag(true), func(m *model, a *api) (*types.Bool, *object.FlagField) {
			return &m.ServiceManageable, &a.ServiceManageable
		}),
		mapping.Bind("use_mail", mapping.Flag(false).OrServers(), func(m *model, a *api) (*types.Bool, *object.FlagField) { return &m.UseMail, &a.UseMail }),
		mapping.Bind("email", mapping.Login(check.SharedAddress), func(m *model, a *api) (*types.String, *object.TextField) { return &m.Email, &a.Email }),
		mapping.Bind("to_external_emails", mapping.Addresses(mapping.Personal(mapping.Address(check.Address)), unlimited), func(m *model, a *api) (*types.List, *object.TextsField) {
			return &m.ToExternalEmails, &a.ToExternalEmails
		}),
		mapping.Bind("members_allowed_to_use_group_email_as_recipient", users, func(m *model, a *api) (*types.List, *object.UsersField) { return &m.Recipients, &a.Recipients }),
		mapping.Bind("members_allowed_to_use_group_email_as_sender", users, func(m *model, a *api) (*types.List, *object.UsersField) { return &m.Senders, &a.Senders }),
	)
}

type memberModel struct {
	ID   types.String `tfsdk:"id"`
	Type types.String `tfsdk:"type"`
}

var (
	typeKind = mapping.Choice(lineworks.MemberUser, lineworks.MemberOrgUnit, lineworks.MemberGroup)
	targets  = map[lineworks.Text]mapping.Target{
		lineworks.MemberUser: mapping.ToUser, lineworks.MemberOrgUnit: mapping.ToOrgUnit, lineworks.MemberGroup: mapping.ToGroup,
	}
)

func memberEntries(known mapping.References) mapping.Entries[lineworks.GroupMember, lineworks.GroupMember] {
	resolved := func(m lineworks.GroupMember) lineworks.GroupMember {
		return lineworks.GroupMember{ID: known.Resolve(targets[m.Type], m.ID), Type: m.Type}
	}
	return mapping.Entries[lineworks.GroupMember, lineworks.GroupMember]{
		Key: resolved, MergeEntry: func(_, planned, _ lineworks.GroupMember) lineworks.GroupMember { return resolved(planned) },
	}
}

func memberKind(known mapping.References) mapping.Kind[types.List, lineworks.List[lineworks.GroupMember]] {
	return mapping.ObjectList(memberSchema, memberEntries(known),
		func(m memberModel) lineworks.GroupMember {
			return lineworks.GroupMember{ID: mapping.ToText(m.ID), Type: typeKind.ToAPI(m.Type)}
		},
		func(m lineworks.GroupMember) memberModel {
			return memberModel{mapping.FromText(m.ID), mapping.FromText(m.Type)}
		},
		func(m memberModel, at path.Path) diag.Diagnostics {
			return append(check.Given(m.ID, at.AtName("id")), typeKind.Check(types.StringNull(), m.Type, at.AtName("type"))...)
		}, unlimited)
}

func referenceTo(m lineworks.GroupMember) mapping.Reference {
	return mapping.Reference{Target: targets[m.Type], ID: m.ID, ExternalKey: m.ExternalKey}
}

func references(a api) []mapping.Reference {
	all := mapping.UserReferences(a.Administrators, a.Recipients, a.Senders)
	for _, member := range a.Members.Value {
		all = append(all, referenceTo(member))
	}
	return all
}
