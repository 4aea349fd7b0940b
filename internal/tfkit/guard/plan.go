package guard

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Provider processes tell each other what they have planned through notes: key-value entries in shared files, grouped by topic. A
// note under topicTaken says that an object is to get an identifier, such as a login. Its value, one of these, says how.
const (
	byCreate = "create"
	byUpdate = "update"
)

// destroysPlannedHere names the list, in the in-memory Run.Registry, of the destroys that this provider process has planned.
const destroysPlannedHere = "destroys"

// PlanCreate checks a planned create against the rest of the plan. replaces is true for the create half of a replacement, which is refused
// unless PlanDestroy has checked the destroy half, or o is a link (a resource that only connects objects, such as a group membership).
func (r *Run) PlanCreate(ctx context.Context, o Object, private mapping.Private, replaces bool) (diags diag.Diagnostics) {
	state := loadPrivate(ctx, private, &diags)
	switch {
	case !replaces:
		state = privateState{}
	case state.DestroyPlanned:
	case o.IsLink:
		// The user asked for this replacement, as with -replace. The new link equals the old one, so Delete must leave it on the server.
		state.KeepLink = true
		for _, i := range o.identifiers() {
			r.setNote(topicDestroyed, r.sharedKey(o, i), yes)
		}
	default:
		return refusal("A "+o.Noun+" cannot be replaced", "Cannot replace %s: that starts with a destroy, which %s. "+
			"Leave out -replace or replace_triggered_by, and change it in place.", o.Label, o.DestroyEffect)
	}
	// Terraform passes this private state to the Delete of a replacement. r.current identifies this plan or apply.
	state.Plan = r.current
	state.save(ctx, private, &diags)

	for _, i := range o.identifiers() {
		if _, duplicate := r.Registry.Claim("created", o.key(i), o.Label); duplicate && i.isUnique() {
			diags.AddAttributeError(path.Root(i.Attribute), fmt.Sprintf("Two new %s have the same %s", plural(o.Noun), i.Attribute),
				fmt.Sprintf("This plan creates two %s with %s, which must be unique.", plural(o.Noun), i))
		}
	}
	if login := o.value(Login); login != "" {
		r.addToSet(topicNewLogins, Address(login))
		// "In bulk" means by one resource that manages many objects, such as lineworks_directory.
		diags.Append(r.refuseIfOwnedInBulk(Address(login), o.Label)...)
	}
	// A replacement may reuse the identifiers of the object that it replaces.
	gained := slices.DeleteFunc(o.identifiers(), func(i Identifier) bool { return slices.Contains(state.Replaced, o.key(i)) })
	if o.IsPerson && o.value(Login) == "" && o.fullName() != "" {
		// The login is unknown until apply, so use the name to detect that the same person is also being destroyed.
		gained = append(gained, o.fullNameIdentifier())
	}
	if diags.Append(r.recordGained(o, gained, byCreate)...); diags.HasError() || o.IsLink {
		return diags
	}
	if diags.Append(r.changes.add(change{planned: o})...); diags.HasError() || replaces {
		return diags
	}
	return append(diags, r.refuseIfTainted(ctx, o)...)
}

// PlanUpdate checks an object that stays, changed or not, against the rest of the plan.
func (r *Run) PlanUpdate(ctx context.Context, prior, planned Object, private mapping.Private) (diags diag.Diagnostics) {
	r.refreshes.markPlanned(prior)
	// Clear the private state that a failed destroy may have left.
	privateState{}.save(ctx, private, &diags)

	r.addToSet(topicKept, prior.idKey())
	diags.Append(r.refuseIfOwnedInBulk(prior.idKey(), prior.Label)...)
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
	// Two objects may share an employee number, so an existing one may take that of a destroyed one.
	gained := slices.DeleteFunc(c.takes(), func(i Identifier) bool { return i.Kind == Number })
	if diags.Append(r.recordGained(planned, gained, byUpdate)...); diags.HasError() {
		return diags
	}
	return append(diags, r.changes.add(c)...)
}

// PlanDestroy checks a planned destroy, and records in private state that Delete may go ahead. It also serves the destroy half of a
// replacement that an attribute forces. If sendsNoRequest is true, the object stays on the server, so another resource may keep managing it.
func (r *Run) PlanDestroy(ctx context.Context, o Object, private mapping.Private, sendsNoRequest bool) (diags diag.Diagnostics) {
	r.refreshes.markPlanned(o)
	state := privateState{DestroyPlanned: true, Plan: r.current}
	if r.applying.Load() {
		// During apply, Terraform plans a destroy only for the old object of a create_before_destroy replacement. Delete checks whether it is safe.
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
	diags.Append(r.refuseIfMatchedInBulk(o)...)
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

// IsDestroyed reports whether this apply or its plan is known to destroy an object. Only o.Noun and o.ID need to be set.
func (r *Run) IsDestroyed(o Object) bool {
	return r.noteFromPlanOrApply(topicDestroyed, o.idKey()) != ""
}

// PlansDestroy is IsDestroyed for a plan, which knows only the destroys that have been planned so far.
func (r *Run) PlansDestroy(o Object) bool { return r.note(topicDestroyed, o.idKey()) != "" }

// MarkDestroyed makes IsDestroyed true, for an apply that learns of a destroy from private state.
func (r *Run) MarkDestroyed(o Object) { r.setNote(topicDestroyed, o.idKey(), yes) }

// destroyedIdentifiers returns the values that would show a create or an update to be about the same object as the
// destroyed o. A private address (Contact) is left out, since people may share one. The name is also added without its
// scope, such as a parent team, to match a new object whose configuration gives no scope.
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

// recordGained records that o is to get these identifiers. Unless o is a link, it returns an error if the plan destroys an object
// that has one of them. Private addresses (Contact) are skipped, since people may share one. by is byCreate or byUpdate.
func (r *Run) recordGained(o Object, identifiers []Identifier, by string) diag.Diagnostics {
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

// Warn returns a warning about a planned change. Use the same summary for every affected resource, so Terraform prints one warning and counts the rest.
func Warn(summary, detail string) diag.Diagnostics {
	return diag.Diagnostics{diag.NewWarningDiagnostic(summary, detail)}
}
