package crud

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// ErrGone means that an object which the plan relies on does not exist.
var ErrGone = errors.New("it does not exist, or has been deleted since the plan was made")

// Write brings one object to its planned state.
type Write[M, A any] struct {
	*tenant.Tenant
	PrivateState
	spec *Spec[M, A]
	Plan M
	// Progress has Prior, Planned, Latest (the last reply) and Unapplied (the changes that no reply has confirmed yet).
	mapping.Progress[M, A]
	guard.Result
	// gainedValues are the unique values, such as addresses and keys, that the write gives the object.
	gainedValues []string
	// addedNames are the translations in languages that this write added.
	addedNames []lineworks.I18nName
}

// NewWrite starts a write. For a create, prior is the zero M.
func (s *Spec[M, A]) NewWrite(t *tenant.Tenant, prior, plan M, private PrivateState) *Write[M, A] {
	table := s.Table(private)
	w := &Write[M, A]{Tenant: t, PrivateState: private, spec: s, Plan: plan}
	w.Prior, w.Planned = table.ToAPI(prior), table.ToAPI(plan)
	w.Unapplied = table.Changed(w.Prior, w.Planned)
	return w
}

// Table returns the attribute mappings under the write's current private state.
func (w *Write[M, A]) Table() mapping.Table[M, A] { return w.spec.Table(w.PrivateState) }

// Pending returns the mappings of the Unapplied attributes under the write's current private state.
func (w *Write[M, A]) Pending() mapping.Table[M, A] { return w.Table().Only(w.Unapplied.Names()...) }

// ID returns the object's ID. A create has one once it has had a reply.
func (w *Write[M, A]) ID() jsonfield.Text {
	return cmp.Or(mapping.ToText(w.spec.Common(&w.Plan).ID), w.spec.ID(w.Latest))
}

// Label names the object in a message.
func (w *Write[M, A]) Label() string { return w.spec.LabelOf(w.Plan) }

// OK reports whether err is nil, and adds a diagnostic if not. sent names the attributes in the request.
func (w *Write[M, A]) OK(action string, err error, sent ...string) bool {
	if err != nil {
		w.Diags.Append(apierror.Error(action+" "+w.Label(), err, sent...))
		// Retry later if another write of this apply may free an address or key that this one needs.
		w.WaitIfTaken(err)
	}
	return err == nil
}

// Resolve looks up the IDs of references, and drops from Unapplied any change that only names the same object differently.
func (w *Write[M, A]) Resolve(ctx context.Context, references []attribute.Reference) bool {
	var err error
	w.References, err = w.Tenant.Resolve(ctx, w.References, references)
	w.Unapplied = w.Pending().Changed(w.Prior, w.Planned)
	return w.OK("write", err)
}

// RecordRead saves the reply to a read as Latest, and updates the private state from it.
func (w *Write[M, A]) RecordRead(reply A) { w.RecordWrite(*new(A), reply) }

// RecordWrite saves the reply to a write as Latest, and updates the private state from it.
func (w *Write[M, A]) RecordWrite(sent, reply A) {
	if of := w.spec.Translations; of != nil {
		w.addedNames = append(w.addedNames, attribute.AddedLanguages(of(sent), of(w.Latest), of(reply))...)
	}
	updated := w.spec.updatePrivate(w.PrivateState, w.Planned, w.Latest, sent, reply)
	updated.References = w.References.With(updated.References)
	w.Latest, w.PrivateState = reply, updated
}

// finish fills in what the plan left unknown, and returns the private state to save.
func (w *Write[M, A]) finish(ctx context.Context, plan *M) PrivateState {
	w.Table().Fill(plan, w.Latest)
	// A domain's setting can hide a language from reads, although the write's reply showed it.
	hidden := tenant.HiddenOnRead(ctx, w.Tenant, w.spec.Common(plan).DomainID.ValueInt32(), w.addedNames, func(ctx context.Context) ([]lineworks.I18nName, bool) {
		reply, found, _ := w.spec.Find(ctx, w.Direct(), *plan)
		return w.spec.Translations(reply), found
	})
	w.HiddenLanguages, w.Imported = append(w.HiddenLanguages, hidden...), false
	return w.PrivateState
}

// Read fetches the object with find and records it. It reports whether that worked.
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

// Verify compares Latest with sent. Attributes that match are marked as applied, and the others become errors.
func (w *Write[M, A]) Verify(sent A) {
	mismatched := w.Table().MismatchedInReply(sent, w.Latest).Names()
	w.Diags.Append(apierror.NotApplied(w.Label(), mismatched)...)
	w.MarkApplied(w.Table().In(sent).Without(mismatched...).Names()...)
}

// Patch sends the Unapplied attributes that are not in except. If one must be merged with the
// server's current value, and the object has not been read yet, it first reads it with find.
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

// CreateBody returns a request body with the attributes that differ from their defaults, plus the required ones.
func (w *Write[M, A]) CreateBody(required ...string) A {
	var none A
	return w.Table().Only(append(w.Unapplied.Names(), required...)...).Body(none, w.Planned, none)
}

// Matches reports whether no attribute of candidate differs from the plan.
func (w *Write[M, A]) Matches(candidate A) bool {
	trial := *w
	trial.RecordWrite(w.Planned, candidate)
	return len(trial.Table().MismatchedInReply(w.Planned, candidate)) == 0
}

// Created records the reply to a create, and reports the attributes that differ from the plan.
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

// Create posts the planned object to a collection as it is, and reports whether that worked.
func Create[M any, A lineworks.Object](ctx context.Context, w *Write[M, A], c lineworks.Collection[A], required ...string) bool {
	created, err := c.Create(ctx, w.CreateBody(required...), func(_ context.Context, candidate A) bool { return w.Matches(candidate) })
	if err != nil {
		ExplainCreate(ctx, w, c, err, true)
		return false
	}
	w.Created(created)
	return true
}

// ExplainCreate reports a failed create, with an import block if another object has the same key or, with uniqueNames, the same name.
// It has to search for one, because the API documents no status for a duplicate.
func ExplainCreate[M any, A lineworks.Object](ctx context.Context, w *Write[M, A], c lineworks.Collection[A], err error, uniqueNames bool) {
	w.WaitIfTaken(err)
	hint, planned := "", w.Planned.Identity()
	if lineworks.IsRefused(err) {
		// If the listing fails, the refusal is passed on as it came.
		all, _ := c.List(ctx, planned.DomainID)
		if i := slices.IndexFunc(all, func(a A) bool {
			other := a.Identity()
			return planned.ExternalKey != "" && other.ExternalKey.Same(planned.ExternalKey) || uniqueNames && strings.EqualFold(string(other.Name.Normal()), string(planned.Name))
		}); i >= 0 {
			existing := all[i].Identity()
			hint = fmt.Sprintf("The %s %s already exists, with this name or key. To manage it, import it:\n\n%s",
				w.spec.Noun, existing.Name, diagnose.ImportBlock(w.spec.TypeName, string(cmp.Or(existing.ExternalKey, existing.Name)), existing.ID))
		}
	}
	w.Diags.Append(apierror.WithHint("create "+w.Label(), err, hint, w.Unapplied.Names()...))
}

// IDOf is Spec.ID for the objects of a collection.
func IDOf[A lineworks.Object](a A) jsonfield.Text { return a.Identity().ID }
