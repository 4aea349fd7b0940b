package attribute

import (
	"fmt"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// ChatRoom has the attributes that teams and groups share: message room features, mail and visibility.
type ChatRoom struct {
	UseMessage             types.Bool   `tfsdk:"use_message"`
	UseNote                types.Bool   `tfsdk:"use_note"`
	UseCalendar            types.Bool   `tfsdk:"use_calendar"`
	UseTask                types.Bool   `tfsdk:"use_task"`
	UseFolder              types.Bool   `tfsdk:"use_folder"`
	UseServiceNotification types.Bool   `tfsdk:"use_service_notification"`
	Description            types.String `tfsdk:"description"`
	Visible                types.Bool   `tfsdk:"visible"`
	AliasEmails            types.List   `tfsdk:"alias_emails"`
	CanReceiveExternalMail types.Bool   `tfsdk:"can_receive_external_mail"`
}

// ChatRoomLimits are the maximum description length and alias count, which differ between teams and groups.
type ChatRoomLimits struct{ Description, Aliases int }

// ChatRoomSchema returns the attributes that teams and groups share, plus extra. extra must have "visible", whose meaning differs.
func ChatRoomSchema(noun string, limits ChatRoomLimits, extra map[string]schema.Attribute) map[string]schema.Attribute {
	feature := func(what string) schema.Attribute {
		return mapping.OptionalFlag("Whether the " + noun + " has " + what + ". Switching it off can erase its data." + mapping.KeptIfOmittedSentence)
	}
	const noExtraDescription = ""
	attributes := map[string]schema.Attribute{
		"id":                            schema.StringAttribute{Computed: true, MarkdownDescription: "The " + noun + "'s resource ID."},
		"domain_id":                     DomainSchema(noun),
		"external_key":                  mapping.OptionalText("Your own key for the " + noun + ", unique in the tenant." + ExternalKeyLimits),
		"use_message":                   feature("a message room, which notes, calendar, tasks and folder need"),
		"use_note":                      feature("notes"),
		"use_calendar":                  feature("a calendar"),
		"use_task":                      feature("tasks"),
		"use_folder":                    feature("a folder"),
		"use_service_notification":      mapping.OptionalFlag("Whether members are told of changes to the " + noun + "." + mapping.KeptIfOmittedSentence),
		"description":                   mapping.OptionalText(fmt.Sprintf("What the %s is for. At most %d characters.", noun, limits.Description)),
		"alias_emails":                  mapping.OptionalTexts("Other addresses of the " + noun + ". Their order does not count."),
		"can_receive_external_mail":     mapping.OptionalFlag("Whether mail from outside reaches the " + noun + ". Defaults to `false`."),
		mapping.UnmanagedAttributesName: mapping.UnmanagedAttributesSchema(noExtraDescription),
	}
	maps.Copy(attributes, extra)
	return attributes
}

// ChatRoomTable maps the shared attributes to the API. chatRoomFields returns the shared part of the model M and of the API type A.
func ChatRoomTable[M, A any](limits ChatRoomLimits, chatRoomFields func(*M, *A) (*ChatRoom, *lineworks.Room)) mapping.Table[M, A] {
	type api = lineworks.Room
	feature := mapping.FlagWithDefault(false).KeepIfOmitted()
	return mapping.Table[M, A]{
		bindChatRoom(chatRoomFields, "use_message", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseMessage, &a.UseMessage }),
		bindChatRoom(chatRoomFields, "use_note", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseNote, &a.UseNote }),
		bindChatRoom(chatRoomFields, "use_calendar", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseCalendar, &a.UseCalendar }),
		bindChatRoom(chatRoomFields, "use_task", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseTask, &a.UseTask }),
		bindChatRoom(chatRoomFields, "use_folder", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseFolder, &a.UseFolder }),
		bindChatRoom(chatRoomFields, "use_service_notification", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) {
			return &m.UseServiceNotification, &a.UseServiceNotification
		}),
		bindChatRoom(chatRoomFields, "description", mapping.Text(MaxLength(limits.Description)), func(m *ChatRoom, a *api) (*types.String, *TextField) {
			return &m.Description, &a.Description
		}),
		bindChatRoom(chatRoomFields, "visible", mapping.FlagWithDefault(true), func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.Visible, &a.Visible }),
		bindChatRoom(chatRoomFields, "alias_emails", AddressList(LowerCaseAddress(TenantAddressRule), limits.Aliases), func(m *ChatRoom, a *api) (*types.List, *TextsField) {
			return &m.AliasEmails, &a.AliasEmails
		}),
		bindChatRoom(chatRoomFields, "can_receive_external_mail", mapping.FlagWithDefault(false), func(m *ChatRoom, a *api) (*types.Bool, *FlagField) {
			return &m.CanReceiveExternalMail, &a.CanReceiveExternalMail
		}),
	}
}

func bindChatRoom[M, A any, V attr.Value, T any](chatRoomFields func(*M, *A) (*ChatRoom, *lineworks.Room), name string, rules mapping.ValueRules[V, T],
	fields func(*ChatRoom, *lineworks.Room) (*V, *jsonfield.Field[T]),
) mapping.Attribute[M, A] {
	return mapping.Bind(name, rules, func(m *M, a *A) (*V, *jsonfield.Field[T]) { return fields(chatRoomFields(m, a)) })
}

const ChatRoomDestroyEffect = "erases its chats, notes, calendar and folder"

const erasedForGood = "is erased, and LINE WORKS documents no way to bring it back"

// WarnOfTeamSwitchOff warns for each feature of a team that a plan switches off, or may switch off.
func WarnOfTeamSwitchOff(label string, prior, plan ChatRoom) diag.Diagnostics {
	return warnOfSwitchOff(label, prior, plan, erasedForGood)
}

// WarnOfGroupSwitchOff is WarnOfTeamSwitchOff for a group, whose message room can be recovered.
func WarnOfGroupSwitchOff(label string, prior, plan ChatRoom) diag.Diagnostics {
	return warnOfSwitchOff(label, prior, plan, "is erased after 30 days. Setting use_message = true again within 30 days brings the room's data back")
}

// In warnOfSwitchOff, fateIfRoomOff says what becomes of the data if the message room is switched off too.
func warnOfSwitchOff(label string, prior, plan ChatRoom, fateIfRoomOff string) diag.Diagnostics {
	var diags diag.Diagnostics
	// Switching off the message room may switch off the other features too.
	roomSwitchedOff := prior.UseMessage.ValueBool() && !plan.UseMessage.ValueBool()
	for _, f := range []struct {
		attribute, data string
		before, after   types.Bool
	}{
		{attribute: "use_message", data: "message room", before: prior.UseMessage, after: plan.UseMessage},
		{attribute: "use_note", data: "notes", before: prior.UseNote, after: plan.UseNote},
		{attribute: "use_calendar", data: "calendar", before: prior.UseCalendar, after: plan.UseCalendar},
		{attribute: "use_task", data: "tasks", before: prior.UseTask, after: plan.UseTask},
		{attribute: "use_folder", data: "folder", before: prior.UseFolder, after: plan.UseFolder},
	} {
		if !f.before.ValueBool() || f.after.ValueBool() && !roomSwitchedOff {
			continue
		}
		fate, attributesToOmit := erasedForGood, f.attribute
		if roomSwitchedOff {
			fate, attributesToOmit = fateIfRoomOff, "use_message"
		}
		if attributesToOmit != f.attribute && !f.after.ValueBool() {
			attributesToOmit += " and " + f.attribute
		}
		diags.AddAttributeWarning(path.Root(f.attribute), fmt.Sprintf("This plan switches off the %s of %s", f.data, label),
			fmt.Sprintf("The data in the %s %s. To keep it, omit %s: what is omitted is left alone.", f.data, fate, attributesToOmit))
	}
	return diags
}
