package crud

import (
	"cmp"
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// ErrGone is for an object that a plan counted on and that is not there.
var ErrGone = errors.New("it does not exist, or has been deleted since the plan was made")

// Write brings one object to its planned state.
type Write[M, A any] struct {
	*tenant.Tenant
	PrivateState
	spec *Spec[M, A]
	Plan M
	mapping.Progress[M, A]
	guard.Result
	// takes lists the unique values that the object is to gain.
	takes []string
	// added lists the languages that this write gave the object.
	added []lineworks.I18nName
}

// NewWrite starts a write. For a create, prior is the zero M.
func (s *Spec[M, A]) NewWrite(t *tenant.Tenant, prior, plan M, known PrivateState) *Write[M, A] {
	table := s.Table(known)
	w := &Write[M, A]{Tenant: t, PrivateState: known, spec: s, Plan: plan}
	w.Prior, w.Planned = table.ToAPI(prior), table.ToAPI(plan)
	w.Unapplied = table.Changed(w.Prior, w.Planned)
	return w
}

// Table returns the attributes, under all that the write has learnt so far.
func (w *Write[M, A]) Table() mapping.Table[M, A] { return w.spec.Table(w.PrivateState) }

// Pending returns Unapplied under all that the write has learnt so far.
func (w *Write[M, A]) Pending() mapping.Table[M, A] { return w.Table().Only(w.Unapplied.Names()...) }

// ID returns the object's ID. A create has one once it has had a reply.
func (w *Write[M, A]) ID() jsonfield.Text {
	return cmp.Or(mapping.ToText(w.spec.Common(&w.Plan).ID), w.spec.ID(w.Latest))
}

// Label names the object in a message.
func (w *Write[M, A]) Label() string { return w.spec.LabelOf(w.Plan) }

// OK reports whether err is nil, and explains it if not.
func (w *Write[M, A]) OK(action string, err error, sent ...string) bool {
	if err != nil {
		w.Diags.Append(apierror.Error(action+" "+w.Label(), err, sent...))
		w.WaitIfTaken(err)
	}
	return err == nil
}

// Resolve looks up the IDs of references. A change that was only another spelling is then done.
func (w *Write[M, A]) Resolve(ctx context.Context, references []attribute.Reference) bool {
	var err error
	w.References, err = w.Tenant.Resolve(ctx, w.References, references)
	w.Unapplied = w.Pending().Changed(w.Prior, w.Planned)
	return w.OK("write", err)
}

// RecordRead takes in the reply to a read.
func (w *Write[M, A]) RecordRead(reply A) { w.RecordWrite(*new(A), reply) }

// RecordWrite takes in the reply to a write.
func (w *Write[M, A]) RecordWrite(sent, reply A) {
	if of := w.spec.Translations; of != nil {
		w.added = append(w.added, attribute.AddedLanguages(of(sent), of(w.Latest), of(reply))...)
	}
	learnt := w.spec.learn(w.PrivateState, w.Planned, w.Latest, sent, reply)
	learnt.References = w.References.With(learnt.References)
	w.Latest, w.PrivateState = reply, learnt
}

// finish fills in what the plan left unknown, and returns the memory to store with it.
func (w *Write[M, A]) finish(ctx context.Context, plan *M) PrivateState {
	w.Table().Fill(plan, w.Latest)
	hidden := tenant.HiddenOnRead(ctx, w.Tenant, w.spec.Common(plan).DomainID.ValueInt32(), w.added, func(ctx context.Context) ([]lineworks.I18nName, bool) {
		reply, found, _ := w.spec.Find(ctx, w.Direct(), *plan)
		return w.spec.Translations(reply), found
	})
	w.HiddenLanguages, w.Imported = append(w.HiddenLanguages, hidden...), false
	return w.PrivateState
}

// Read reads the object afresh, and reports whether that worked.
func (w *Write[M, A]) Read(ctx context.Context, find func(context.Context, jsonfield.Text) (A, bool, error)) bool {
	reply, found, err := lineworks.WaitToAppear(ctx, w.ID(), find)
	if err == nil && !found {
		err = ErrGone
	}
	if err == nil {
		w.RecordRead(reply)
	}
	return w.OK("update", err)
}

// Verify holds Latest against what was sent. What it bears out is done, and the rest is an error.
func (w *Write[M, A]) Verify(sent A) {
	contradicted := w.Table().MismatchedInReply(sent, w.Latest).Names()
	w.Diags.Append(apierror.NotApplied(w.Label(), contradicted)...)
	w.MarkApplied(w.Table().In(sent).Without(contradicted...).Names()...)
}

// Patch sends the undone attributes but those that have calls of their own.
// find is used if one of them goes whole and there has been no read yet.
func (w *Write[M, A]) Patch(ctx context.Context, find func(context.Context, jsonfield.Text) (A, bool, error),
	patch func(context.Context, jsonfield.Text, A) (A, error), except ...string,
) {
	sending := w.Unapplied.Without(except...)
	if len(sending) == 0 || sending.NeedsReadBeforeWrite() && w.spec.ID(w.Latest) == "" && !w.Read(ctx, find) {
		return
	}
	body := w.Pending().Without(except...).Body(w.Prior, w.Planned, w.Latest)
	if reply, err := patch(ctx, w.ID(), body); w.OK("update", err, sending.Names()...) {
		w.RecordWrite(body, reply)
		w.Verify(body)
	}
}

// CreateBody returns what is not at its default, and the attributes that the API requires regardless.
func (w *Write[M, A]) CreateBody(required ...string) A {
	var none A
	return w.Table().Only(append(w.Unapplied.Names(), required...)...).Body(none, w.Planned, none)
}

// Matches reports whether an object is in every way the one planned.
func (w *Write[M, A]) Matches(candidate A) bool {
	trial := *w
	trial.RecordWrite(w.Planned, candidate)
	return len(trial.Table().MismatchedInReply(w.Planned, candidate)) == 0
}

// Created takes in the new object, and reports what it holds otherwise than planned.
func (w *Write[M, A]) Created(reply A) {
	w.RecordWrite(w.Planned, reply)
	w.Verify(w.Planned)
}

// Failure returns the diagnostics of a call that is made outside a Write.
func Failure(action string, err error) diag.Diagnostics {
	if err == nil {
		return nil
	}
	return diag.Diagnostics{apierror.Error(action, err)}
}
