package tenant

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
)

// Precious is an object whose deletion erases people's data: a member, a team or a group.
type Precious struct {
	TypeName, Noun string
	// ID is empty for a new one. Label names it in a message.
	ID, Label string
	// Identifiers are the values that tell which object it is. Empty ones are ignored.
	Identifiers []Identifier
	// Fingerprint is equal only for two that are plainly one object. It may be empty.
	Fingerprint string
	// OnlySuspended says that destroying it erases nothing.
	OnlySuspended bool
}

// harm words what destroying the object does.
func (p Precious) harm(ifErased, ifSuspended string) string {
	if p.OnlySuspended {
		return ifSuspended
	}
	return ifErased
}

func (p Precious) replacementStarts() string {
	return "starts with " + p.harm("a delete, which erases chats", "a suspension, which locks the member out")
}

// Identifier is the value of an attribute.
type Identifier struct {
	Attribute, Value string
	// Repeats says that the server lets two objects share it.
	Repeats bool
	// SameAs is the attribute's name in another resource for the same sort of object, if that differs.
	SameAs string
}

func (i Identifier) key() string { return cmp.Or(i.SameAs, i.Attribute) + " " + i.Value }

func (i Identifier) String() string { return fmt.Sprintf("%s %q", i.Attribute, i.Value) }

func (p Precious) howToMove() string {
	return fmt.Sprintf("If the resource's name or key has changed, say so:\n\n  moved {\n    from = %[1]s.old\n    to   = %[1]s.new\n  }", p.TypeName)
}

// WarnOnce warns of a kind of change the first time that a plan holds it.
func (t *Tenant) WarnOnce(summary, detail string) diag.Diagnostics {
	if !t.Ledger.First(summary) {
		return nil
	}
	return diag.Diagnostics{diag.NewWarningDiagnostic(summary, detail+" This is said once, however many it concerns.")}
}

// WarnOfNewLogin warns that a member's login changes.
func (t *Tenant) WarnOfNewLogin(label string) diag.Diagnostics {
	return t.WarnOnce("This plan changes logins", "It changes the login of "+label+
		". They are signed out within minutes and must use the new address, and mail to the old one stops arriving.")
}

// NoteInState is how a tainted object is recognised: Terraform refreshes it,
// and then plans a create that carries no sign of the replacement.
func (t *Tenant) NoteInState(p Precious) { t.Ledger.Claim("in state "+p.Noun, p.Fingerprint, p.Label) }

// GuardDestroy refuses to destroy an object that the plan also creates or, unless that is harmless, keeps.
func (t *Tenant) GuardDestroy(p Precious, harmless bool) diag.Diagnostics {
	for _, i := range p.Identifiers {
		t.Ledger.Claim("destroying "+p.Noun, i.key(), p.Label)
	}
	diags := t.refuseRekeying(p, "creating ")
	if !harmless {
		diags.Append(t.refuseKeepingAndErasing(p, p.Identifiers, "erasing ", "keeping ")...)
	}
	return diags
}

// GuardUpdate refuses an object that another resource destroys, or that takes
// over a destroyed one's identifiers, as it does when a count shifts.
func (t *Tenant) GuardUpdate(prior, planned Precious) diag.Diagnostics {
	t.Ledger.Release("in state "+prior.Noun, prior.Fingerprint)
	taken := slices.DeleteFunc(slices.Clone(planned.Identifiers), func(i Identifier) bool { return i.Repeats || slices.Contains(prior.Identifiers, i) })
	return t.refuseKeepingAndErasing(planned, taken, "keeping ", "erasing ")
}

func (t *Tenant) refuseKeepingAndErasing(p Precious, identifiers []Identifier, half, otherHalf string) diag.Diagnostics {
	for _, i := range append(slices.Clone(identifiers), Identifier{Attribute: "id", Value: p.ID}) {
		t.Ledger.Claim(half+p.Noun, i.key(), p.Label)
		if _, found := t.Ledger.Holder(otherHalf+p.Noun, i.key()); found && i.Value != "" {
			return diag.Diagnostics{diag.NewErrorDiagnostic("This plan destroys a "+p.Noun+" that it also keeps", fmt.Sprintf(
				"One resource with %s is destroyed, and another has or takes that value. %s a %s that is meant to stay. %s",
				i, p.harm("The delete would erase the chats of", "That would suspend or delete"), p.Noun, p.howToMove()))}
		}
	}
	return nil
}

// refuseRekeying is called for both halves, since either may be planned first.
func (t *Tenant) refuseRekeying(p Precious, otherHalf string) diag.Diagnostics {
	for _, i := range p.Identifiers {
		if _, found := t.Ledger.Holder(otherHalf+p.Noun, i.key()); found && i.Value != "" {
			return diag.Diagnostics{diag.NewErrorDiagnostic("This plan destroys and creates the same "+p.Noun, fmt.Sprintf(
				"A %[1]s that is destroyed and one that is created both have %[2]s. That is one %[1]s under a new resource address, "+
					"and %[4]s. %[3]s\n\nIf they really are two, destroy the first in an apply of its own.",
				p.Noun, i, p.howToMove(), p.harm("the delete would erase chats", "the destroy would suspend or delete them")))}
		}
	}
	return nil
}

// GuardCreate refuses a create that is half of a replacement. The second half of a -replace has private state.
func (t *Tenant) GuardCreate(p Precious, hasPrivateState bool) diag.Diagnostics {
	var diags diag.Diagnostics
	if hasPrivateState {
		diags.AddError("A "+p.Noun+" cannot be replaced", "Replacing "+p.Label+" "+p.replacementStarts()+" and does not count towards max_deletions. "+
			"Every attribute can be changed in place, so leave out -replace or replace_triggered_by.")
		return diags
	}
	for _, i := range p.Identifiers {
		if _, taken := t.Ledger.Claim("creating "+p.Noun, i.key(), p.Label); taken && i.Value != "" && !i.Repeats {
			diags.AddAttributeError(path.Root(i.Attribute), fmt.Sprintf("Two new %ss have the same %s", p.Noun, i.Attribute),
				fmt.Sprintf("This plan creates two %ss with %s, which must be unique.", p.Noun, i))
		}
	}
	diags.Append(t.refuseRekeying(p, "destroying ")...)
	if _, held := t.Ledger.Holder("in state "+p.Noun, p.Fingerprint); held && p.Fingerprint != "" && !diags.HasError() {
		diags.AddError("This "+p.Noun+" is in state already", "This plan creates "+p.Label+", and state holds the same one. "+
			"If the resource is tainted, run terraform untaint: a replacement "+p.replacementStarts()+". "+
			"If a new one takes over another's login or key, free that in an apply of its own. "+p.howToMove())
	}
	return diags
}
