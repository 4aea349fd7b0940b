package guard

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// The values of a topicTaken note.
const (
	byCreate = "create"
	byUpdate = "update"
)

// destroysPlannedHere is the PlanRegistry topic for the destroys that this process has planned.
const destroysPlannedHere = "destroys"

// PlanCreate checks a create. The second half of a replacement is one too, and is known by having private state.
func (r *Run) PlanCreate(ctx context.Context, o Object, private mapping.Private, replaces bool) (diags diag.Diagnostics) {
	state := loadPrivate(ctx, private, &diags)
	switch {
	case !replaces:
		state = privateState{}
	case state.DestroyPlanned:
	case o.IsLink:
		// No attribute forced this replacement, so the new link is the old one.
		state.KeepLink = true
		for _, i := range o.identifiers() {
			r.setNote(topicDestroyed, r.sharedKey(o, i), yes)
		}
	default:
		return refusal("A "+o.Noun+" cannot be replaced", "Cannot replace %s: that starts with a destroy, which %s. "+
			"Leave out -replace or replace_triggered_by, and change it in place.", o.Label, o.DestroyEffect)
	}
	// Terraform passes this private state to the Delete of a replacement.
	state.Plan = r.current
	state.save(ctx, private, &diags)

	for _, i := range o.identifiers() {
		if _, taken := r.Registry.Claim("created", o.key(i), o.Label); taken && i.isUnique() {
			diags.AddAttributeError(path.Root(i.Attribute), fmt.Sprintf("Two new %s have the same %s", plural(o.Noun), i.Attribute),
				fmt.Sprintf("This plan creates two %s with %s, which must be unique.", plural(o.Noun), i))
		}
	}
	taken := slices.DeleteFunc(o.identifiers(), func(i Identifier) bool { return slices.Contains(state.Replaced, o.key(i)) })
	if o.IsPerson && o.value(Login) == "" && o.fullName() != "" {
		// The login is not known yet, and may be that of a person who is destroyed.
		taken = append(taken, o.fullNameIdentifier())
	}
	if diags.Append(r.take(o, taken, byCreate)...); diags.HasError() || o.IsLink {
		return diags
	}
	if diags.Append(r.changes.add(change{planned: o})...); diags.HasError() || replaces {
		return diags
	}
	return append(diags, r.refuseIfTainted(ctx, o)...)
}

// PlanUpdate checks an object that stays, changed or not.
func (r *Run) PlanUpdate(ctx context.Context, prior, planned Object, private mapping.Private) (diags diag.Diagnostics) {
	r.refreshes.markPlanned(prior)
	// Clear the private state that a failed destroy may have left.
	privateState{}.save(ctx, private, &diags)

	r.addToSet(topicKept, prior.idKey())
	if r.PlansDestroy(prior) {
		return append(diags, keptAndDestroyed(prior, Identifier{Attribute: "id", Value: prior.ID})...)
	}
	if prior.IsLink {
		return diags
	}

	c := change{prior: prior, planned: planned}
	if !c.changesIdentity() {
		return diags
	}
	for _, value := range prior.UniqueValuesNotIn(planned) {
		r.WillFree(value)
	}
	for _, kind := range []Kind{Login, Key} {
		if before, after := prior.reference(kind), planned.reference(kind); before != "" && after != "" && before != after {
			r.setNote(topicNewReference, before, after)
		}
	}
	taken := slices.DeleteFunc(c.takes(), func(i Identifier) bool { return i.Kind == Number })
	if diags.Append(r.take(planned, taken, byUpdate)...); diags.HasError() {
		return diags
	}
	return append(diags, r.changes.add(c)...)
}

// PlanDestroy checks a destroy, and lets Delete go ahead. It is also for the first half of a replacement that an
// attribute forces. sendsNoRequest says that the destroy sends no request, so that another resource may keep the object.
func (r *Run) PlanDestroy(ctx context.Context, o Object, private mapping.Private, sendsNoRequest bool) (diags diag.Diagnostics) {
	r.refreshes.markPlanned(o)
	state := privateState{DestroyPlanned: true, Plan: r.current}
	if r.applying.Load() {
		// This is the apply, where the only destroy that is planned follows a create. Delete decides on it.
		r.Registry.Claim(destroysPlannedHere, o.idKey(), "")
		state.save(ctx, private, &diags)
		return diags
	}
	for _, i := range destroyedIdentifiers(o) {
		if o.Replaceable {
			state.Replaced = append(state.Replaced, o.key(i))
		}
		r.setNote(topicDestroyed, r.sharedKey(o, i), yes)
		if by := r.note(topicTaken, r.sharedKey(o, i)); by != "" && o.IsLink {
			state.KeepLink = true
		} else if by != "" && !diags.HasError() {
			diags.Append(takenAndDestroyed(o, i, by)...)
		}
	}
	state.save(ctx, private, &diags)
	if sendsNoRequest || diags.HasError() {
		return diags
	}

	r.Registry.Claim(destroysPlannedHere, o.idKey(), "")
	r.MarkDestroyed(o)
	if r.inSet(r.current, topicKept, o.idKey()) {
		return append(diags, keptAndDestroyed(o, Identifier{Attribute: "id", Value: o.ID})...)
	}
	if o.IsLink {
		return diags
	}
	for _, value := range o.uniqueValues() {
		r.WillFree(value)
	}
	return append(diags, r.changes.add(change{prior: o})...)
}

// IsDestroyed reports whether this apply is known to destroy an object, of which only Noun and ID count.
func (r *Run) IsDestroyed(o Object) bool {
	return r.noteFromPlanOrApply(topicDestroyed, o.idKey()) != ""
}

// PlansDestroy is IsDestroyed for a plan, which knows only the destroys that have been planned so far.
func (r *Run) PlansDestroy(o Object) bool { return r.note(topicDestroyed, o.idKey()) != "" }

// MarkDestroyed makes IsDestroyed true, for an apply that learns of a destroy from private state.
func (r *Run) MarkDestroyed(o Object) { r.setNote(topicDestroyed, o.idKey(), yes) }

// destroyedIdentifiers returns the values by which a create or an update may turn out to mean the same object.
// A Name counts without its scope too, for an object whose resource does not say where it goes.
func destroyedIdentifiers(o Object) []Identifier {
	all := slices.DeleteFunc(o.identifiers(), func(i Identifier) bool { return i.Kind == Contact })
	if o.IsPerson && o.fullName() != "" {
		all = append(all, o.fullNameIdentifier())
	}
	if name := o.value(Name); name != "" {
		all = append(all, Identifier{Kind: Name, Attribute: "name", Value: name})
	}
	return all
}

// take records that an object is to have these identifiers, and refuses those of an object that is destroyed.
func (r *Run) take(o Object, identifiers []Identifier, by string) diag.Diagnostics {
	for _, i := range identifiers {
		if i.Kind == Contact {
			continue
		}
		r.setNote(topicTaken, r.sharedKey(o, i), by)
		if !o.IsLink && r.note(topicDestroyed, r.sharedKey(o, i)) != "" {
			return takenAndDestroyed(o, i, by)
		}
	}
	return nil
}

func takenAndDestroyed(o Object, i Identifier, by string) diag.Diagnostics {
	if by == byUpdate {
		return keptAndDestroyed(o, i)
	}
	return refusal("This plan destroys and creates the same "+o.Noun,
		"A %[1]s that is destroyed and one that is created both have %[2]s. That is one %[1]s under a new resource address, and the destroy %[3]s. %[4]s\n\n"+
			"If they really are two, destroy the first in an apply of its own.", o.Noun, i, o.DestroyEffect, o.howToMove())
}

func keptAndDestroyed(o Object, i Identifier) diag.Diagnostics {
	advice := "If a list has shifted, use for_each with keys that do not change. If they really are two, destroy the first in an apply of its own."
	if i.Attribute == "id" {
		advice = "To drop one of two resources for the same " + o.Noun + ", use a removed block with destroy = false, or terraform state rm."
	}
	return refusal("This plan destroys a "+o.Noun+" that it also keeps",
		"One resource with %s is destroyed, and another has or takes that value. The destroy %s. %s\n\n%s", i, o.DestroyEffect, o.howToMove(), advice)
}

func refusal(summary, format string, args ...any) diag.Diagnostics {
	return diag.Diagnostics{diag.NewErrorDiagnostic(summary, fmt.Sprintf(format, args...))}
}

func plural(noun string) string {
	if last := len(noun) - 1; noun[last] == 'y' {
		return noun[:last] + "ies"
	}
	return noun + "s"
}

// Warn returns a warning of one kind of change. Every resource that it concerns gives it, under the same
// summary: Terraform then prints the first, and the number of the others, which no provider can know.
func Warn(summary, detail string) diag.Diagnostics {
	return diag.Diagnostics{diag.NewWarningDiagnostic(summary, detail)}
}
