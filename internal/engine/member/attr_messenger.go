package member

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

type messengerModel struct {
	Protocol       types.String `tfsdk:"protocol"`
	CustomProtocol types.String `tfsdk:"custom_protocol"`
	ID             types.String `tfsdk:"id"`
}

var messengerType = mapping.ObjectType(messengerSchema)

// In both directions, Messenger.Canonical turns an empty messenger into nil, and the withdrawn protocol "TWITTER" into "X".
var messengerRules = mapping.ValueRules[types.Object, *lineworks.Messenger]{
	Unknown: types.ObjectUnknown(messengerType.AttrTypes),
	ToAPI: func(v types.Object) *lineworks.Messenger {
		m := mapping.ObjectToStruct[messengerModel](v)
		return (&lineworks.Messenger{
			Protocol: mapping.ToText(m.Protocol), CustomProtocol: jsonfield.Set(mapping.ToText(m.CustomProtocol)), ID: mapping.ToText(m.ID),
		}).Canonical()
	},
	FromAPI: func(m *lineworks.Messenger) types.Object {
		if m = m.Canonical(); m == nil {
			return types.ObjectNull(messengerType.AttrTypes)
		}
		return mapping.StructToObject(messengerType, messengerModel{
			Protocol: mapping.FromText(m.Protocol), CustomProtocol: mapping.FromText(m.CustomProtocol.Value), ID: mapping.FromText(m.ID),
		})
	},
	Same:  (*lineworks.Messenger).Same,
	Merge: mergeMessenger,
	Check: checkMessenger,
}

// mergeMessenger returns planned, with the text of current, the server's value, wherever the two differ only in Unicode form.
func mergeMessenger(_, planned, current *lineworks.Messenger) *lineworks.Messenger {
	if planned == nil || current == nil {
		return planned
	}
	merged := *planned
	if merged.ID.Same(current.ID) {
		merged.ID = current.ID
	}
	switch onServer := current.CustomProtocol.Value; {
	case onServer != "" && onServer.Same(merged.CustomProtocol.Value):
		merged.CustomProtocol = current.CustomProtocol
	case onServer != "":
		// Send null to clear the custom protocol. If the field were absent, the server might keep it.
		merged.CustomProtocol.Present = true
	}
	return &merged
}

func checkMessenger(inState, planned types.Object, at path.Path) diag.Diagnostics {
	prior, m := mapping.ObjectToStruct[messengerModel](inState), mapping.ObjectToStruct[messengerModel](planned)
	if m.Protocol.ValueString() == "" && m.ID.ValueString() == "" && m.CustomProtocol.ValueString() == "" {
		return nil
	}
	return slices.Concat(
		validate.Required(m.Protocol, at.AtName("protocol")),
		validate.Required(m.ID, at.AtName("id")),
		validate.Text(prior.Protocol, m.Protocol, at.AtName("protocol"), validate.OneOf("LINE", "FACEBOOK", "X", "TWITTER", "CUSTOM")),
		validate.Text(prior.CustomProtocol, m.CustomProtocol, at.AtName("custom_protocol"), attribute.MaxLength(100)),
		validate.Text(prior.ID, m.ID, at.AtName("id"), attribute.MaxLength(100)))
}
