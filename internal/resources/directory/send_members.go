package directory

import (
	"context"
	"errors"

	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// These say that an account has changed since the plan was made, so that its step is no longer right.
var (
	errMemberGone       = errors.New("the account has been deleted or moved to another domain since the plan was made")
	errHasLoggedIn      = errors.New("they may have logged in since the plan was made, so they are not deleted. The next apply suspends them")
	errSuspensionLifted = errors.New("their suspension has been lifted since the plan was made, so they are not deleted. The next apply suspends them again")
)

// writtenMemberID returns the ID of the member that an action creates, edits or restores, or "". The server's reply to such an action is kept in lastReplies.
func writtenMemberID(action reconcile.Action) reconcile.ID {
	switch a := action.(type) {
	case reconcile.CreateMember:
		return a.ID
	case reconcile.EditMember:
		return a.ID
	case reconcile.RestoreMember:
		return a.ID
	default:
		return ""
	}
}

// recordReply keeps the reply to a successful write, and returns err.
func (r *applyRun) recordReply(reply lineworks.User, err error) error {
	if err == nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.lastReplies[reply.ID] = reply
	}
	return err
}

func (r *applyRun) lastReply(id reconcile.ID) (u lineworks.User, isWritten bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	u, isWritten = r.lastReplies[id]
	return u, isWritten
}

func (r *applyRun) lastReplyOrRead(ctx context.Context, id reconcile.ID) (lineworks.User, error) {
	if u, isWritten := r.lastReply(id); isWritten {
		return u, nil
	}
	return r.readMember(ctx, id)
}

func (r *applyRun) readMember(ctx context.Context, id reconcile.ID) (lineworks.User, error) {
	u, found, err := r.Client.FindUndeletedUser(ctx, id)
	if err == nil && (!found || u.Domain() != r.domain) {
		err = errMemberGone
	}
	return u, err
}

// changeFromEdit returns a function that applies an edit, with real IDs in place of the placeholders of what this apply has created.
func (r *applyRun) changeFromEdit(edit reconcile.Edit) member.Change {
	return func(u lineworks.User) lineworks.User { return edit.Apply(u, r.resolveID) }
}

func (r *applyRun) createMember(ctx context.Context, a reconcile.CreateMember, displayName string) error {
	u, exists, err := member.CreateFromAPIValue(ctx, r.Tenant, displayName, r.domain, r.changeFromEdit(a.Edit), r.passwords[a.Key])
	if !exists {
		return err
	}
	r.recordCreatedID(a.ID, u.ID)
	if err != nil {
		err = partialSuccess{err} // The member exists, and must be recorded.
	}
	return errors.Join(r.recordReply(u, nil), err)
}

func (r *applyRun) editMember(ctx context.Context, a reconcile.EditMember, displayName string) error {
	u, err := r.lastReplyOrRead(ctx, a.ID)
	if err != nil {
		return err
	}
	return r.recordReply(member.PatchIfChanged(ctx, r.Tenant, displayName, u, r.changeFromEdit(a.Edit)))
}

func (r *applyRun) setSuspended(ctx context.Context, a reconcile.SetSuspended) error {
	restored, isWritten := r.lastReply(a.ID)
	// A restored account may come back with its suspension already lifted.
	if isWritten && !a.IsSuspended && !restored.IsSuspendedByAdministrator() {
		return nil
	}
	return r.recordReply(r.Client.SetSuspended(ctx, a.ID, a.IsSuspended))
}

func (r *applyRun) setLeave(ctx context.Context, a reconcile.SetLeave) error {
	// An empty Start ends the leave. The callback recognises the leave in a reply, which may format its times differently.
	_, err := r.Client.SetLeaveOfAbsence(ctx, r.resolveID(a.ID), lineworks.LeaveOfAbsence{StartTime: a.Start, EndTime: a.End}, func(shown lineworks.LeaveOfAbsence) bool {
		return mapping.SameInstant(shown.StartTime, a.Start) && (a.Start != "" || !shown.IsLeaveOfAbsence)
	})
	return err
}

func (r *applyRun) restoreMember(ctx context.Context, a reconcile.RestoreMember) error {
	u, err := r.Client.UndeleteUser(ctx, a.ID)
	// isRefusal means that the server will not make the write. That includes a 403 and a member who is not found.
	if isRefusal(err) {
		// Someone may have restored them since the plan was made.
		if living, readErr := r.readMember(ctx, a.ID); readErr == nil {
			u, err = living, nil
		}
	}
	return r.recordReply(u, err)
}

func (r *applyRun) deleteMember(ctx context.Context, a reconcile.DeleteMember) error {
	u, found, err := r.Client.FindUndeletedUser(ctx, a.ID)
	switch {
	case err != nil || !found:
		return err
	case u.Domain() != r.domain:
		return errMemberGone
	case a.IsUnused && (u.IsSuspended || !u.IsPending && !u.IsAwaiting):
		// An unused account has never logged in (IsPending), or has its activation date ahead (IsAwaiting), and cannot be suspended.
		return errHasLoggedIn
	case !a.IsUnused && !u.IsSuspendedByAdministrator():
		return errSuspensionLifted
	}
	return r.Client.DeleteUser(ctx, a.ID)
}
