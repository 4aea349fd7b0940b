package member

import (
	"maps"
	"slices"
	"time"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// PrivateState is a member's private state: what replies have shown, a plan needs,
// and no attribute holds. Its JSON is a stored format.
type PrivateState struct {
	References      attribute.References      `json:"references,omitempty"`
	HiddenLanguages attribute.HiddenLanguages `json:"hidden_languages,omitempty"`
	// KeptAliases are former logins that the server made aliases of its own accord.
	KeptAliases []jsonfield.Text `json:"kept_aliases,omitempty"`
	// CustomKeys are the custom properties that have a value, whoever owns them.
	CustomKeys []string `json:"custom_keys,omitempty"`
	// OnLeave tells a leave without times from none.
	OnLeave bool `json:"on_leave,omitempty"`
	// ActivatedBy is when the activation date was first seen to have passed. A
	// plan goes by it, not by the clock, so that a saved plan plans the same when it is applied.
	ActivatedBy time.Time `json:"activated_by,omitzero"`
	// PlannedDestroy is what a plan said that destroying would do. A saved plan may be applied under other settings.
	PlannedDestroy tenant.OnDestroy `json:"planned_destroy,omitempty"`
}

// afterRead returns the memory as it stands after a reply. held is what state holds, or is about to.
func (m PrivateState) afterRead(held, reply APIValue, now time.Time) PrivateState {
	m.References = m.learnReferences(held, reply)
	m.HiddenLanguages = attribute.UpdateHiddenLanguages(m.HiddenLanguages, nil, nil, reply.I18nNames.Value)
	m.KeptAliases = slices.DeleteFunc(slices.Clone(m.KeptAliases), func(alias jsonfield.Text) bool {
		return hasAlias(held, alias) || reply.AliasEmails.Present && !hasAlias(reply, alias)
	})
	m.CustomKeys = slices.Sorted(maps.Keys(reply.CustomProperties.Value.WithoutEmpty()))
	m.OnLeave = reply.LeaveOfAbsence.Value.IsLeaveOfAbsence

	switch {
	case !hasPassed(held.ActivationDate.Value, now) && !hasPassed(reply.ActivationDate.Value, now):
		m.ActivatedBy = time.Time{}
	case m.ActivatedBy.IsZero():
		m.ActivatedBy = now.UTC().Truncate(time.Second)
	}
	return m
}

func (m PrivateState) learnReferences(held, reply APIValue) attribute.References {
	return m.References.UpdatedBy(references(reply), references(held))
}

// afterWrite adds what only the reply to a write can tell. before is the member as they were.
func (m PrivateState) afterWrite(before, sent, reply APIValue) PrivateState {
	m.HiddenLanguages = attribute.UpdateHiddenLanguages(m.HiddenLanguages, sent.I18nNames.Value, before.I18nNames.Value, reply.I18nNames.Value)
	if old := before.Email.Value.Lower(); !mapping.SameAddress(old, reply.Email.Value) && hasAlias(reply, old) {
		m.KeptAliases = append(slices.Clone(m.KeptAliases), old)
	}
	return m
}

func references(m APIValue) []attribute.Reference {
	all := []attribute.Reference{{Target: attribute.ToUserType, ID: m.UserTypeID.Value, ExternalKey: m.UserTypeExternalKey}}
	for _, o := range m.Organizations.Value {
		all = append(all, attribute.Reference{Target: attribute.ToLevel, ID: o.LevelID.Value, ExternalKey: o.LevelExternalKey})
		for _, team := range o.OrgUnits.Value {
			all = append(all,
				attribute.Reference{Target: attribute.ToOrgUnit, ID: team.OrgUnitID, ExternalKey: team.OrgUnitExternalKey},
				attribute.Reference{Target: attribute.ToPosition, ID: team.PositionID.Value, ExternalKey: team.PositionExternalKey})
		}
	}
	return append(all, RelationReferences(m.Relations.Value)...)
}
