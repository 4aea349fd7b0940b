package member

import (
	"context"
	"slices"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// WhoCanBeSuspended explains a refused suspension.
const WhoCanBeSuspended = "Only a member who is in use can be suspended: not one who has yet to log in or be activated, nor the super admin."

const loginInNewDomainAdvice = "If the new domain's addresses end differently after the @, change email in the same apply."

func (w *write) patch(ctx context.Context) {
	sending := w.attributeTable().Only(w.Unapplied.Names()...).Without(AttrDomain, attrSuspended, attrLeaveOfAbsence)
	if len(sending) == 0 || sending.Has(AttrCustomProperties) && !w.convertCustomValues(ctx) {
		return
	}
	body := sending.Body(w.Prior, w.Planned, w.LatestReply)
	// Some tenants require the member's current external key with a change of organizations.
	user, err := w.Client.PatchUserWithKey(ctx, w.Planned.ID, w.LatestReply.ExternalKey.Or(w.Prior.ExternalKey), body.User)
	if lineworks.IsGone(err) || err == nil && user.IsDeleted {
		// A 404 may also mean that something the request refers to does not exist, so check whether the member is really gone.
		if _, exists, readErr := w.Client.FindUndeletedUser(ctx, w.Planned.ID); readErr == nil && !exists {
			err = errDeleted
		}
	}
	if err != nil {
		w.reportFailure("update", err, w.suspensionHint(ctx, err), sending)
		return
	}
	w.recordWrite(body, fromReply(user))

	mismatched := w.mismatchedInReply(body).Names()
	w.diags.Append(apierror.NotApplied(w.label, mismatched)...)
	w.MarkApplied(sending.Without(mismatched...).Names()...)
}

// suspensionHint returns advice on a refused PATCH if the member is suspended. State cannot tell, since the suspension may be unmanaged.
func (w *write) suspensionHint(ctx context.Context, err error) string {
	if !lineworks.IsRefused(err) || lineworks.IsDuplicate(err) {
		return ""
	}
	if user, _, _ := w.Client.FindUser(ctx, w.Planned.ID); !user.IsSuspended {
		return ""
	}
	return tenant.SuspendedMayRefuseChanges
}

// move changes the member's domain, organizations and login. Anything else that it alters joins w.Unapplied, the changes still to make, for the PATCH to undo.
func (w *write) move(ctx context.Context) bool {
	before := w.LatestReply
	sending := w.attributeTable().Only(attrOrganizations)
	body := sending.Body(w.Prior, w.Planned, before)
	// A new login cannot wait for the PATCH: the new domain may refuse the old address, which is another company's.
	if w.Unapplied.Has(AttrEmail) {
		body.Email = w.Planned.Email
	}
	organizations := slices.Clone(body.Organizations.Value)
	for i, o := range organizations {
		// The primary entry's address becomes the login.
		if o.Primary {
			organizations[i].Email = body.Email.Or(before.Email).Value
		}
	}
	// Send the external key too: the API does not document whether a move without it erases it.
	user, err := w.Client.MoveUser(ctx, w.Planned.ID, w.Planned.Domain(), before.ExternalKey.Or(w.Planned.ExternalKey), organizations)
	if err != nil {
		w.reportFailure("move", err, loginInNewDomainAdvice+" The super admin cannot be moved.", w.attributeTable().Only(AttrDomain))
		return false
	}
	w.recordWrite(body, fromReply(user))

	// Copy the attributes that the move altered into w.Prior, the API value that the PATCH starts from.
	w.attributeTable().Changed(before, w.LatestReply).Without(AttrCustomProperties).CopyAPI(&w.Prior, w.attributeTable().NormalizeReply(w.Planned, w.LatestReply))
	if len(w.mismatchedInReply(body)) == 0 {
		sending.CopyAPI(&w.Prior, w.Planned)
	}
	// A move erases the custom values, so all the planned ones must be sent again.
	w.Prior.CustomProperties, w.CustomKeysOnServer = jsonfield.Field[lineworks.CustomValues]{}, nil
	stillUnapplied := w.Unapplied.Only(attrSuspended, attrLeaveOfAbsence)
	w.Unapplied = append(w.managedChanges().Without(AttrDomain, attrSuspended, attrLeaveOfAbsence), stillUnapplied...)
	return true
}

func (w *write) setSuspended(ctx context.Context) {
	action, hint := "lift the suspension of", ""
	if *w.Planned.Suspended.Value {
		action, hint = "suspend", WhoCanBeSuspended
	}
	user, err := w.Client.SetSuspended(ctx, w.Planned.ID, *w.Planned.Suspended.Value)
	w.recordAttributeWrite(attrSuspended, action, hint, user, err)
}

func (w *write) setLeave(ctx context.Context) {
	leave := w.Planned.LeaveOfAbsence.Value
	user, err := w.Client.SetLeaveOfAbsence(ctx, w.Planned.ID, leave, func(shown lineworks.LeaveOfAbsence) bool { return sameLeave(leave, shown) })
	w.recordAttributeWrite(attrLeaveOfAbsence, "set the leave of", noHint, user, err)
}

func (w *write) recordAttributeWrite(attribute, action, hint string, reply lineworks.User, err error) {
	if err != nil {
		w.reportFailure(action, err, hint, w.attributeTable().Only(attribute))
		return
	}
	w.recordRead(fromReply(reply))
	w.MarkApplied(attribute)
}

// convertCustomValues converts the planned custom property values to their defined types. If that fails, it reloads the
// definitions and tries once more, since this apply may have changed them.
func (w *write) convertCustomValues(ctx context.Context) bool {
	attempt := func() conversionResult {
		return convertToDefinedTypes(ctx, w.Tenant, w.Planned.Domain(), w.Prior.CustomProperties.Value, w.Planned.CustomProperties.Value)
	}
	result := attempt()
	if len(result.undefined) > 0 || result.diags.HasError() {
		w.InvalidateDefinitions(w.Planned.Domain())
		result = attempt()
	}
	w.Planned.CustomProperties.Value = result.values
	w.diags.Append(result.diags...)
	return !result.diags.HasError()
}
