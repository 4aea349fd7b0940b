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

// Write brings one object to its planned state. M is the Terraform model, and A the API's type.
type Write[M, A any] struct {
	*tenant.Tenant
	PrivateState
	spec         *Spec[M, A]
	PlannedModel M
	// Progress has Prior, Planned, LatestReply and Unapplied (the changes that no reply has confirmed yet).
	mapping.Progress[M, A]
	guard.TryResult // Has Diags and WaitsFor: the values that another write must give up before this one is tried again.
	// newUniqueValues, such as addresses and keys, are those that the write gives the object. addedI18nNames are its names in the languages that the write added.
	newUniqueValues []string
	addedI18nNames  []lineworks.I18nName
}

// NewWrite starts a write. For a create, prior is the zero M.
func (s *Spec[M, A]) NewWrite(t *tenant.Tenant, prior, plan M, private PrivateState) *Write[M, A] {
	table := s.Table(private)
	w := &Write[M, A]{Tenant: t, PrivateState: private, spec: s, PlannedModel: plan}
	w.Prior, w.Planned = table.ToAPI(prior), table.ToAPI(plan)
	w.Unapplied = table.Changed(w.Prior, w.Planned)
	return w
}

// Table returns the attribute mappings under the write's current private state.
func (w *Write[M, A]) Table() mapping.Table[M, A] { return w.spec.Table(w.PrivateState) }

// UnappliedTable returns the mappings of the Unapplied attributes under the write's current private state.
func (w *Write[M, A]) UnappliedTable() mapping.Table[M, A] {
	return w.Table().Only(w.Unapplied.Names()...)
}

// ID returns the object's ID. A create has one once it has had a reply.
func (w *Write[M, A]) ID() jsonfield.Text {
	return cmp.Or(mapping.ToText(w.spec.CommonFields(&w.PlannedModel).ID), w.spec.ID(w.LatestReply))
}

// Label names the object in a message.
func (w *Write[M, A]) Label() string { return w.spec.LabelOf(w.PlannedModel) }

// OKOrReport reports whether err is nil, and adds a diagnostic if not. sent names the attributes in the request.
func (w *Write[M, A]) OKOrReport(action string, err error, sent ...string) bool {
	if err != nil {
		w.Diags.Append(apierror.Error(action+" "+w.Label(), err, sent...))
		// Retry later if another write of this apply may free an address or key that this one needs.
		w.RetryLaterIfUniqueValueTaken(err)
	}
	return err == nil
}

// ResolveReferences looks up the IDs of references, and drops from Unapplied any change that only names the same object differently.
func (w *Write[M, A]) ResolveReferences(ctx context.Context, references []attribute.Reference) bool {
	var err error
	w.References, err = w.Resolve(ctx, w.References, references)
	w.Unapplied = w.UnappliedTable().Changed(w.Prior, w.Planned)
	return w.OKOrReport("write", err)
}

// RecordRead saves the reply to a read as LatestReply, and updates the private state from it.
func (w *Write[M, A]) RecordRead(reply A) { w.RecordWrite(*new(A), reply) }

// RecordWrite saves the reply to a write as LatestReply, and updates the private state from it.
func (w *Write[M, A]) RecordWrite(sent, reply A) {
	if translations := w.spec.Translations; translations != nil {
		w.addedI18nNames = append(w.addedI18nNames, attribute.AddedLanguages(translations(sent), translations(w.LatestReply), translations(reply))...)
	}
	updated := w.spec.privateAfterReply(w.PrivateState, w.Planned, w.LatestReply, sent, reply)
	updated.References = w.References.With(updated.References)
	w.LatestReply, w.PrivateState = reply, updated
}

// fillUnknownsAndUpdatePrivate fills in what the plan left unknown, and returns the private state to save.
func (w *Write[M, A]) fillUnknownsAndUpdatePrivate(ctx context.Context, plan *M) PrivateState {
	w.Table().FillUnknown(plan, w.LatestReply)
	// A domain's setting can hide a language from reads, although the write's reply showed it.
	hidden := tenant.LanguagesHiddenOnRead(ctx, w.Tenant, w.spec.CommonFields(plan).DomainID.ValueInt32(), w.addedI18nNames, func(ctx context.Context) ([]lineworks.I18nName, bool) {
		reply, found, _ := w.spec.Find(ctx, w.UncachedView(), *plan)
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
	return w.OKOrReport("update", err)
}

// VerifyLatestReply compares LatestReply with sent. Attributes that match are marked as applied, and the others become errors.
func (w *Write[M, A]) VerifyLatestReply(sent A) {
	mismatched := w.Table().MismatchedInReply(sent, w.LatestReply).Names()
	w.Diags.Append(apierror.NotApplied(w.Label(), mismatched)...)
	w.MarkApplied(w.Table().PresentIn(sent).Without(mismatched...).Names()...)
}

// Patch sends the Unapplied attributes that are not in except. If one must be merged with the
// server's current value, and the object has not been read yet, it first reads it with find.
func (w *Write[M, A]) Patch(ctx context.Context, find func(context.Context, jsonfield.Text) (A, bool, error),
	patch func(context.Context, jsonfield.Text, A) (A, error), except ...string,
) {
	sending := w.Unapplied.Without(except...)
	if len(sending) == 0 || sending.NeedsReadBeforeWrite() && w.spec.ID(w.LatestReply) == "" && !w.Read(ctx, find) {
		return
	}
	body := w.UnappliedTable().Without(except...).Body(w.Prior, w.Planned, w.LatestReply)
	if reply, err := patch(ctx, w.ID(), body); w.OKOrReport("update", err, sending.Names()...) {
		w.RecordWrite(body, reply)
		w.VerifyLatestReply(body)
	}
}

// CreateBody returns a request body with the attributes that differ from their defaults, plus those in alwaysSent.
func (w *Write[M, A]) CreateBody(alwaysSent ...string) A {
	var none A
	return w.Table().Only(append(w.Unapplied.Names(), alwaysSent...)...).Body(none, w.Planned, none)
}

// MatchesPlan reports whether no attribute of candidate differs from the plan.
func (w *Write[M, A]) MatchesPlan(candidate A) bool {
	trial := *w
	trial.RecordWrite(w.Planned, candidate)
	return len(trial.Table().MismatchedInReply(w.Planned, candidate)) == 0
}

// RecordCreated records the reply to a create, and reports the attributes that differ from the plan.
func (w *Write[M, A]) RecordCreated(reply A) {
	w.RecordWrite(w.Planned, reply)
	w.VerifyLatestReply(w.Planned)
}

// DiagsIfError returns the diagnostics of a call that is made outside a Write, or nil if err is nil.
func DiagsIfError(action string, err error) diag.Diagnostics {
	if err == nil {
		return nil
	}
	return diag.Diagnostics{apierror.Error(action, err)}
}

// Create posts the planned object to a collection as it is, and reports whether that worked.
func Create[M any, A lineworks.Object](ctx context.Context, w *Write[M, A], c lineworks.Collection[A], alwaysSent ...string) bool {
	created, err := c.Create(ctx, w.CreateBody(alwaysSent...), func(_ context.Context, candidate A) bool { return w.MatchesPlan(candidate) })
	if err != nil {
		ReportFailedCreate(ctx, w, c, err, NamesAreUnique)
		return false
	}
	w.RecordCreated(created)
	return true
}

// The values of ReportFailedCreate's uniqueNames.
const NamesAreUnique, NamesMayRepeat = true, false

// ReportFailedCreate reports a failed create, with an import block if another object has the same key or, with uniqueNames, the same name.
// It has to search for one, because the API documents no status for a duplicate.
func ReportFailedCreate[M any, A lineworks.Object](ctx context.Context, w *Write[M, A], c lineworks.Collection[A], err error, uniqueNames bool) {
	w.RetryLaterIfUniqueValueTaken(err)
	hint, planned := "", w.Planned.Identity()
	if lineworks.IsRefused(err) {
		// If the listing fails, err is reported without a hint.
		all, _ := c.List(ctx, planned.DomainID)
		if i := slices.IndexFunc(all, func(a A) bool {
			other := a.Identity()
			return planned.ExternalKey != "" && other.ExternalKey.Same(planned.ExternalKey) || uniqueNames && strings.EqualFold(string(other.Name.NFC()), string(planned.Name))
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
