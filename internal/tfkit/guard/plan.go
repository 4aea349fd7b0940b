package guard

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Provider processes tell each other what they have planned through shared notes: key-value entries in files, grouped by topic.
// These are the values of a note which says that an object is to gain an identifier, such as a login.
const (
	gainedByCreate = "create"
	gainedByUpdate = "update"
)

// topicDestroysPlannedInProcess is a topic of the in-memory Run.Registry, which other provider processes do not see.
const topicDestroysPlannedInProcess = "destroys"

// PlanCreate checks a planned create against the rest of the plan. The create half of a replacement is refused unless PlanDestroy has
// checked the destroy half, or o is a link (a resource that only connects objects, such as a group membership).
func (r *Run) PlanCreate(ctx context.Context, o Object, private mapping.PrivateState, isReplacement bool) (diags diag.Diagnostics) {
	state := loadPrivate(ctx, private, &diags)
	switch {
	case !isReplacement:
		state = privateState{}
	case state.DestroyPlanned:
	case o.IsLink:
		// The user asked for this replacement, as with -replace. The new link equals the old one, so Delete must leave it on the server.
		state.LinkIsRecreated = true
		for _, i := range o.nonEmptyIdentifiers() {
			r.setSharedNote(topicPlannedForDestroy, r.identifierNoteKey(o, i), noteExists)
		}
	default:
		return errorDiags("A "+o.Noun+" cannot be replaced", "Cannot replace %s: that starts with a destroy, which %s. "+
			"Leave out -replace or replace_triggered_by, and change it in place.", o.Label, o.DestroyEffect)
	}
	// Terraform hands this private state to the Delete of a replacement. currentPass identifies this plan, so that Delete can find its notes.
	state.Plan = r.currentPass
	state.save(ctx, private, &diags)

	for _, i := range o.nonEmptyIdentifiers() {
		if _, duplicate := r.Registry.Claim("created", o.identifierKey(i), o.Label); duplicate && i.isUnique() {
			diags.AddAttributeError(path.Root(i.Attribute), fmt.Sprintf("Two new %s have the same %s", plural(o.Noun), i.Attribute),
				fmt.Sprintf("This plan creates two %s with %s, which must be unique.", plural(o.Noun), i))
		}
	}
	if login := o.identifierValue(KindLogin); login != "" {
		r.addToSharedSet(topicNewLogins, AddressKey(login))
		// This refuses a login that belongs to a resource which manages many objects, such as lineworks_directory.
		diags.Append(r.refuseIfOwnedInBulk(AddressKey(login), o.Label)...)
	}
	// A replacement may reuse the identifiers of the object that it replaces.
	gained := slices.DeleteFunc(o.nonEmptyIdentifiers(), func(i Identifier) bool { return slices.Contains(state.ReplacedIdentifiers, o.identifierKey(i)) })
	if o.IsPerson && o.identifierValue(KindLogin) == "" && o.comparableFullName() != "" {
		// The login is unknown until apply, so use the name to detect that the same person is also being destroyed.
		gained = append(gained, o.fullNameIdentifier())
	}
	if diags.Append(r.recordGained(o, gained, gainedByCreate)...); diags.HasError() || o.IsLink {
		return diags
	}
	if diags.Append(r.plannedChanges.addAndCheck(plannedChange{planned: o})...); diags.HasError() || isReplacement {
		return diags
	}
	return append(diags, r.refuseIfTainted(ctx, o)...)
}

// PlanUpdate checks an object that stays, changed or not, against the rest of the plan.
func (r *Run) PlanUpdate(ctx context.Context, prior, planned Object, private mapping.PrivateState) (diags diag.Diagnostics) {
	r.refreshedObjects.markPlanned(prior) // An object that is refreshed but never planned is taken to be tainted.
	// Clear the private state that a failed destroy may have left.
	privateState{}.save(ctx, private, &diags)

	r.addToSharedSet(topicStillManaged, prior.nounAndID())
	diags.Append(r.refuseIfOwnedInBulk(prior.nounAndID(), prior.Label)...)
	if r.IsPlannedForDestroySoFar(prior) {
		return append(diags, keptAndDestroyedError(prior, Identifier{Attribute: "id", Value: prior.ID})...)
	}
	if prior.IsLink {
		return diags
	}

	c := plannedChange{prior: prior, planned: planned}
	if !c.changesIdentity() {
		return diags
	}
	// Announce the values that this update frees, so that a write which needs one can wait for it.
	for _, freed := range prior.UniqueValuesNotIn(planned) {
		r.AnnounceWaitKey(freed)
	}
	// Other resources may refer to the object by its login or as "externalKey:x", so note what each of those becomes.
	for _, kind := range []IdentifierKind{KindLogin, KindExternalKey} {
		if before, after := prior.referenceBy(kind), planned.referenceBy(kind); before != "" && after != "" && before != after {
			r.setSharedNote(topicChangedReference, before, after)
		}
	}
	// Two objects may share an employee number, so an existing one may take that of a destroyed one.
	gained := slices.DeleteFunc(c.gainedIdentifiers(), func(i Identifier) bool { return i.Kind == KindEmployeeNumber })
	if diags.Append(r.recordGained(planned, gained, gainedByUpdate)...); diags.HasError() {
		return diags
	}
	return append(diags, r.plannedChanges.addAndCheck(c)...)
}

// PlanDestroy checks a planned destroy, and records in private state that Delete may go ahead. It also serves the destroy half of a
// replacement that an attribute forces. If sendsNoRequest is true, the object stays on the server, so another resource may keep managing it.
func (r *Run) PlanDestroy(ctx context.Context, o Object, private mapping.PrivateState, sendsNoRequest bool) (diags diag.Diagnostics) {
	r.refreshedObjects.markPlanned(o)
	state := privateState{DestroyPlanned: true, Plan: r.currentPass}
	if r.applying.Load() {
		// During apply, Terraform plans a destroy only for the old object of a create_before_destroy replacement. Delete checks whether it is safe.
		r.Registry.Add(topicDestroysPlannedInProcess, o.nounAndID())
		state.save(ctx, private, &diags)
		return diags
	}
	for _, i := range destroyedIdentifiers(o) {
		if o.HasImmutableAttribute {
			state.ReplacedIdentifiers = append(state.ReplacedIdentifiers, o.identifierKey(i))
		}
		r.setSharedNote(topicPlannedForDestroy, r.identifierNoteKey(o, i), noteExists)
		if gainedBy := r.sharedNote(topicIdentifierGained, r.identifierNoteKey(o, i)); gainedBy != "" && o.IsLink {
			state.LinkIsRecreated = true
		} else if gainedBy != "" && !diags.HasError() {
			diags.Append(gainedAndDestroyedError(o, i, gainedBy)...)
		}
	}
	state.save(ctx, private, &diags)
	if sendsNoRequest || diags.HasError() {
		return diags
	}

	r.Registry.Add(topicDestroysPlannedInProcess, o.nounAndID())
	r.MarkDestroyed(o)
	diags.Append(r.refuseIfMatchedInBulk(o)...) // A resource that manages many objects may own or use o.
	if r.inSharedSet(r.currentPass, topicStillManaged, o.nounAndID()) {
		return append(diags, keptAndDestroyedError(o, Identifier{Attribute: "id", Value: o.ID})...)
	}
	if o.IsLink {
		return diags
	}
	for _, freed := range o.uniqueValues() {
		r.AnnounceWaitKey(freed)
	}
	return append(diags, r.plannedChanges.addAndCheck(plannedChange{prior: o})...)
}

// IsPlannedForDestroy reports whether this apply or its plan is known to destroy an object. Only o.Noun and o.ID need to be set.
func (r *Run) IsPlannedForDestroy(o Object) bool {
	return r.sharedNoteOfThisPassOrItsPlan(topicPlannedForDestroy, o.nounAndID()) != ""
}

// IsPlannedForDestroySoFar is IsPlannedForDestroy for a plan, which knows only the destroys that have been planned so far.
func (r *Run) IsPlannedForDestroySoFar(o Object) bool {
	return r.sharedNote(topicPlannedForDestroy, o.nounAndID()) != ""
}

// MarkDestroyed makes IsPlannedForDestroy true, for an apply that learns of a destroy from private state.
func (r *Run) MarkDestroyed(o Object) {
	r.setSharedNote(topicPlannedForDestroy, o.nounAndID(), noteExists)
}

// destroyedIdentifiers returns the values that would show a create or an update to be about the same object as the
// destroyed o. A private address is left out, since people may share one. The name is also added without its
// scope, such as a parent team, to match a new object whose configuration gives no scope.
func destroyedIdentifiers(o Object) []Identifier {
	all := slices.DeleteFunc(o.nonEmptyIdentifiers(), func(i Identifier) bool { return i.Kind == KindPrivateEmail })
	if o.IsPerson && o.comparableFullName() != "" {
		all = append(all, o.fullNameIdentifier())
	}
	if name := o.identifierValue(KindName); name != "" {
		all = append(all, Identifier{Kind: KindName, Attribute: "name", Value: name})
	}
	return all
}

// recordGained records that o is to get these identifiers. Unless o is a link, it returns an error if the plan destroys an object
// that has one of them. Private addresses are skipped, since people may share one.
func (r *Run) recordGained(o Object, identifiers []Identifier, gainedBy string) diag.Diagnostics {
	for _, i := range identifiers {
		if i.Kind == KindPrivateEmail {
			continue
		}
		r.setSharedNote(topicIdentifierGained, r.identifierNoteKey(o, i), gainedBy)
		if !o.IsLink && r.sharedNote(topicPlannedForDestroy, r.identifierNoteKey(o, i)) != "" {
			return gainedAndDestroyedError(o, i, gainedBy)
		}
	}
	return nil
}

func gainedAndDestroyedError(o Object, i Identifier, gainedBy string) diag.Diagnostics {
	if gainedBy == gainedByUpdate {
		return keptAndDestroyedError(o, i)
	}
	return errorDiags("This plan destroys and creates the same "+o.Noun,
		"A %[1]s that is destroyed and one that is created both have %[2]s. That is one %[1]s under a new resource address, and the destroy %[3]s. %[4]s\n\n"+
			"If they really are two, destroy the first in an apply of its own.", o.Noun, i, o.DestroyEffect, o.movedBlockAdvice())
}

func keptAndDestroyedError(o Object, i Identifier) diag.Diagnostics {
	advice := "If a list has shifted, use for_each with keys that do not change. If they really are two, destroy the first in an apply of its own."
	if i.Attribute == "id" {
		advice = "To drop one of two resources for the same " + o.Noun + ", use a removed block with destroy = false, or terraform state rm."
	}
	return errorDiags("This plan destroys a "+o.Noun+" that it also keeps",
		"One resource with %s is destroyed, and another has or takes that value. The destroy %s. %s\n\n%s", i, o.DestroyEffect, o.movedBlockAdvice(), advice)
}

func errorDiags(summary, format string, args ...any) diag.Diagnostics {
	return diag.Diagnostics{diag.NewErrorDiagnostic(summary, fmt.Sprintf(format, args...))}
}

func plural(noun string) string {
	if last := len(noun) - 1; noun[last] == 'y' {
		return noun[:last] + "ies"
	}
	return noun + "s"
}

// Warn returns a warning about a planned change. Use the same summary for every affected resource, so Terraform prints one warning and counts the rest.
func Warn(summary, detail string) diag.Diagnostics {
	return diag.Diagnostics{diag.NewWarningDiagnostic(summary, detail)}
}
