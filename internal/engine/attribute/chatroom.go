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

// ChatRoomSchema returns the attributes that teams and groups share, plus those in own. own must have "visible", whose meaning differs.
func ChatRoomSchema(noun string, limits ChatRoomLimits, own map[string]schema.Attribute) map[string]schema.Attribute {
	feature := func(what string) schema.Attribute {
		return mapping.OptionalFlag("Whether the " + noun + " has " + what + ". Switching it off can erase its data." + mapping.KeptIfOmitted)
	}
	attributes := map[string]schema.Attribute{
		"id":                        schema.StringAttribute{Computed: true, MarkdownDescription: "The " + noun + "'s resource ID."},
		"domain_id":                 DomainSchema(noun),
		"external_key":              mapping.OptionalText("Your own key for the " + noun + ", unique in the tenant." + KeyRules),
		"use_message":               feature("a message room, which notes, calendar, tasks and folder need"),
		"use_note":                  feature("notes"),
		"use_calendar":              feature("a calendar"),
		"use_task":                  feature("tasks"),
		"use_folder":                feature("a folder"),
		"use_service_notification":  mapping.OptionalFlag("Whether members are told of changes to the " + noun + "." + mapping.KeptIfOmitted),
		"description":               mapping.OptionalText(fmt.Sprintf("What the %s is for. At most %d characters.", noun, limits.Description)),
		"alias_emails":              mapping.OptionalTexts("Other addresses of the " + noun + ". Their order does not count."),
		"can_receive_external_mail": mapping.OptionalFlag("Whether mail from outside reaches the " + noun + ". Defaults to `false`."),
		mapping.UnmanagedAttribute:  mapping.UnmanagedSchema(""),
	}
	maps.Copy(attributes, own)
	return attributes
}

// ChatRoomTable maps the shared attributes to the API. The function of returns the shared part of the model M and of the API type A.
func ChatRoomTable[M, A any](limits ChatRoomLimits, of func(*M, *A) (*ChatRoom, *lineworks.Room)) mapping.Table[M, A] {
	type api = lineworks.Room
	feature := mapping.Flag(false).KeepIfOmitted()
	return mapping.Table[M, A]{
		bindChatRoom(of, "use_message", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseMessage, &a.UseMessage }),
		bindChatRoom(of, "use_note", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseNote, &a.UseNote }),
		bindChatRoom(of, "use_calendar", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseCalendar, &a.UseCalendar }),
		bindChatRoom(of, "use_task", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseTask, &a.UseTask }),
		bindChatRoom(of, "use_folder", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.UseFolder, &a.UseFolder }),
		bindChatRoom(of, "use_service_notification", feature, func(m *ChatRoom, a *api) (*types.Bool, *FlagField) {
			return &m.UseServiceNotification, &a.UseServiceNotification
		}),
		bindChatRoom(of, "description", mapping.Text(MaxLength(limits.Description)), func(m *ChatRoom, a *api) (*types.String, *TextField) {
			return &m.Description, &a.Description
		}),
		bindChatRoom(of, "visible", mapping.Flag(true), func(m *ChatRoom, a *api) (*types.Bool, *FlagField) { return &m.Visible, &a.Visible }),
		// Login is for any address in the tenant, which is sent in lower case.
		bindChatRoom(of, "alias_emails", Addresses(Login(SharedAddressRule), limits.Aliases), func(m *ChatRoom, a *api) (*types.List, *TextsField) {
			return &m.AliasEmails, &a.AliasEmails
		}),
		bindChatRoom(of, "can_receive_external_mail", mapping.Flag(false), func(m *ChatRoom, a *api) (*types.Bool, *FlagField) {
			return &m.CanReceiveExternalMail, &a.CanReceiveExternalMail
		}),
	}
}

func bindChatRoom[M, A any, V attr.Value, T any](of func(*M, *A) (*ChatRoom, *lineworks.Room), name string, rules mapping.ValueRules[V, T],
	fields func(*ChatRoom, *lineworks.Room) (*V, *jsonfield.Field[T]),
) mapping.Attribute[M, A] {
	return mapping.Bind(name, rules, func(m *M, a *A) (*V, *jsonfield.Field[T]) { return fields(of(m, a)) })
}

// ChatRoomDestroyEffect is what destroying a team or a group does.
const ChatRoomDestroyEffect = "erases its chats, notes, calendar and folder"

const erasedForGood = "is erased, and LINE WORKS documents no way to bring it back"

// WarnOfSwitchOff warns for each feature of a team that a plan switches off, or may.
func WarnOfSwitchOff(label string, prior, plan ChatRoom) diag.Diagnostics {
	return warnOfSwitchOff(label, prior, plan, erasedForGood)
}

// WarnOfGroupSwitchOff is WarnOfSwitchOff for a group, whose message room can be recovered.
func WarnOfGroupSwitchOff(label string, prior, plan ChatRoom) diag.Diagnostics {
	return warnOfSwitchOff(label, prior, plan, "is erased after 30 days. Setting use_message = true again within 30 days brings the room's data back")
}

// warnOfSwitchOff takes in withRoom what becomes of the data when the message room itself is switched off.
func warnOfSwitchOff(label string, prior, plan ChatRoom, withRoom string) diag.Diagnostics {
	var diags diag.Diagnostics
	// Switching off the message room may switch off the other features too.
	roomGoes := prior.UseMessage.ValueBool() && !plan.UseMessage.ValueBool()
	for _, f := range []struct {
		attribute, data string
		before, after   types.Bool
	}{
		{"use_message", "message room", prior.UseMessage, plan.UseMessage},
		{"use_note", "notes", prior.UseNote, plan.UseNote},
		{"use_calendar", "calendar", prior.UseCalendar, plan.UseCalendar},
		{"use_task", "tasks", prior.UseTask, plan.UseTask},
		{"use_folder", "folder", prior.UseFolder, plan.UseFolder},
	} {
		if !f.before.ValueBool() || f.after.ValueBool() && !roomGoes {
			continue
		}
		// keptBy names the attributes that the user must omit to keep the data.
		fate, keptBy := erasedForGood, f.attribute
		if roomGoes {
			fate, keptBy = withRoom, "use_message"
		}
		if keptBy != f.attribute && !f.after.ValueBool() {
			keptBy += " and " + f.attribute
		}
		diags.AddAttributeWarning(path.Root(f.attribute), fmt.Sprintf("This plan switches off the %s of %s", f.data, label),
			fmt.Sprintf("The data in the %s %s. To keep it, omit %s: what is omitted is left alone.", f.data, fate, keptBy))
	}
	return diags
}
