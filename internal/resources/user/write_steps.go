package user

import (
	"context"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/explain"
)

func (w *write) patch(ctx context.Context) {
	sending := w.table().Only(w.undone.Names()...).Without(attrDomain, attrSuspended, attrLeave)
	if len(sending) == 0 || sending.Has(attrCustom) && !w.convertCustomValues(ctx) {
		return
	}
	body := sending.Body(w.prior, w.want, w.latest)
	user, err := w.Client.PatchUser(ctx, w.want.ID, body.User)
	if lineworks.IsGone(err) || err == nil && user.IsDeleted {
		// A reference to something that does not exist may answer 404 too.
		if _, living, readErr := w.Client.FindLivingUser(ctx, w.want.ID); readErr == nil && !living {
			err = errDeleted
		}
	}
	if err != nil {
		w.fail("update", err, "", sending)
		return
	}
	w.wrote(body, asMember(user))

	contradicted := w.contradicted(body).Names()
	w.diags.Append(explain.NotTaken(w.label, contradicted)...)
	w.undone = w.undone.Without(sending.Without(contradicted...).Names()...)
}

// move sets the domain and organizations, and then counts as undone whatever else the move changed.
func (w *write) move(ctx context.Context) bool {
	before := w.latest
	sending := w.table().Only(attrOrganizations)
	body := sending.Body(w.prior, w.want, before)
	organizations := slices.Clone(body.Organizations.Value)
	for i, o := range organizations {
		// The primary entry's address becomes the login. A change of that is for the PATCH.
		if o.Primary {
			organizations[i].Email = before.Email.Value
		}
	}
	// Whether a move without the key erases it is undocumented.
	user, err := w.Client.MoveUser(ctx, w.want.ID, w.want.Domain(), before.ExternalKey.Or(w.want.ExternalKey), organizations)
	if err != nil {
		w.fail("move", err, "The super admin cannot be moved.", w.table().Only(attrDomain))
		return false
	}
	w.wrote(body, asMember(user))

	w.table().Changed(before, w.latest).Without(attrCustom).CopyAPI(&w.prior, w.table().Respell(w.want, w.latest))
	if len(w.contradicted(body)) == 0 {
		sending.CopyAPI(&w.prior, w.want)
	}
	w.prior.CustomProperties, w.CustomKeys = lineworks.Field[lineworks.CustomValues]{}, nil
	stillUndone := w.undone.Only(attrSuspended, attrLeave)
	w.undone = append(w.changes().Without(attrDomain, attrSuspended, attrLeave), stillUndone...)
	return true
}

func (w *write) setSuspended(ctx context.Context) {
	action, hint := "lift the suspension of", ""
	if *w.want.Suspended.Value {
		action, hint = "suspend", whoCanBeSuspended
	}
	user, err := w.Client.SetSuspended(ctx, w.want.ID, *w.want.Suspended.Value)
	w.finish(attrSuspended, action, hint, user, err)
}

func (w *write) setLeave(ctx context.Context) {
	leave := w.want.LeaveOfAbsence.Value
	user, err := w.Client.SetLeaveOfAbsence(ctx, w.want.ID, leave, func(shown lineworks.LeaveOfAbsence) bool { return sameLeave(leave, shown) })
	w.finish(attrLeave, "set the leave of", "", user, err)
}

func (w *write) finish(attribute, action, hint string, reply lineworks.User, err error) {
	if err != nil {
		w.fail(action, err, hint, w.table().Only(attribute))
		return
	}
	w.sees(asMember(reply))
	w.undone = w.undone.Without(attribute)
}

// convertCustomValues reads the definitions again if they do not fit: this apply may have changed them.
func (w *write) convertCustomValues(ctx context.Context) bool {
	attempt := func() conformed {
		return conform(ctx, w.Tenant, w.want.Domain(), w.prior.CustomProperties.Value, w.want.CustomProperties.Value)
	}
	result := attempt()
	if len(result.undefined) > 0 || result.diags.HasError() {
		w.ForgetDefinitions(w.want.Domain())
		result = attempt()
	}
	w.want.CustomProperties.Value = result.values
	w.diags.Append(result.diags...)
	return !result.diags.HasError()
}
