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

// PrivateState is what planning needs from earlier API responses and no attribute stores. Its JSON is kept in Terraform state, so keys must not change.
// References has the IDs behind external keys and logins. HiddenLanguages are those whose names the tenant accepts but does not show.
type PrivateState struct {
	References      attribute.References      `json:"references,omitempty"`
	HiddenLanguages attribute.HiddenLanguages `json:"hidden_languages,omitempty"`
	// FormerLoginAliases are former logins that the server made aliases of its own accord.
	FormerLoginAliases []jsonfield.Text `json:"kept_aliases,omitempty"`
	// CustomKeysOnServer are the custom properties that have a value on the server, including those that this resource does not manage.
	CustomKeysOnServer []string `json:"custom_keys,omitempty"`
	// OnLeave is the API's isLeaveOfAbsence, which can be true for a leave that has no start or end time.
	OnLeave bool `json:"on_leave,omitempty"`
	// ActivationSeenPassedAt is when the activation date was first seen to have passed. Planning uses it as the current time, so that a
	// saved plan gives the same result when it is applied.
	ActivationSeenPassedAt time.Time `json:"activated_by,omitzero"`
	// PlannedDestroy is what the plan said a destroy would do, such as suspend. A saved plan may be applied under another user_on_destroy setting.
	PlannedDestroy tenant.OnDestroy `json:"planned_destroy,omitempty"`
}

// afterRead returns the private state updated from an API response. inState is the member in state, or about to be stored there, in the API's form.
func (s PrivateState) afterRead(inState, reply APIValue, now time.Time) PrivateState {
	s.References = s.References.UpdatedBy(referencesIn(reply), referencesIn(inState))
	// A language that the reply shows is no longer hidden.
	var nothingSent, nothingBefore i18nNameList
	s.HiddenLanguages = attribute.UpdateHiddenLanguages(s.HiddenLanguages, nothingSent, nothingBefore, reply.I18nNames.Value)
	s.FormerLoginAliases = slices.DeleteFunc(slices.Clone(s.FormerLoginAliases), func(alias jsonfield.Text) bool {
		return hasAlias(inState, alias) || reply.AliasEmails.Present && !hasAlias(reply, alias)
	})
	s.CustomKeysOnServer = slices.Sorted(maps.Keys(reply.CustomProperties.Value.WithoutEmpty()))
	s.OnLeave = reply.LeaveOfAbsence.Value.IsLeaveOfAbsence

	switch {
	case !hasPassed(inState.ActivationDate.Value, now) && !hasPassed(reply.ActivationDate.Value, now):
		s.ActivationSeenPassedAt = time.Time{}
	case s.ActivationSeenPassedAt.IsZero():
		s.ActivationSeenPassedAt = now.UTC().Truncate(time.Second)
	}
	return s
}

// afterWrite records the languages that the response to a write omits, and an old login that the server kept as an alias.
// before is the member before the write.
func (s PrivateState) afterWrite(before, sent, reply APIValue) PrivateState {
	s.HiddenLanguages = attribute.UpdateHiddenLanguages(s.HiddenLanguages, sent.I18nNames.Value, before.I18nNames.Value, reply.I18nNames.Value)
	if old := before.Email.Value.Lower(); !mapping.SameAddress(old, reply.Email.Value) && hasAlias(reply, old) {
		s.FormerLoginAliases = append(slices.Clone(s.FormerLoginAliases), old)
	}
	return s
}

func referencesIn(m APIValue) []attribute.Reference {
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

func hasAlias(m APIValue, alias jsonfield.Text) bool {
	_, found := attribute.AddressesIgnoringCase.Find(m.AliasEmails.Value, alias)
	return found
}
