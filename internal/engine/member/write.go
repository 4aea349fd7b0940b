package member

import (
	"context"
	"errors"
	"maps"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

const noHint = ""

var errDeleted = errors.New("the member has been deleted since the plan was made. Plan again")

// write is one create or update of a member, which may take several API calls. A table is a set of the member's attributes, with their rules.
type write struct {
	*tenant.Tenant
	// ruleContext is what those rules depend on, such as the private state, the time and the unmanaged attributes.
	ruleContext
	label string
	// Progress has Prior, Planned, LatestReply and Unapplied, the changes that no reply has confirmed yet.
	mapping.Progress[Profile, APIValue]
	addedI18nNames i18nNameList // The translated names in languages that this write added. fillInUnknowns checks whether a read shows them.
	diags          diag.Diagnostics
	lastCallErr    error
	// newUniqueValues are the login, key and aliases that the member gains. If one is in use, they become uniqueValuesToWaitFor: a retry follows once it is freed.
	newUniqueValues, uniqueValuesToWaitFor []string
}

func newWrite(t *tenant.Tenant, config Config, plan Profile, private PrivateState) *write {
	w := &write{Tenant: t, ruleContext: newRuleContext(plan, private), label: plan.Label()}
	w.Planned = toAPI(plan, private)
	// verifyingWrite makes the rules accept an address that the server picks for an organization, which is a member's entry for one domain.
	w.unmanagedAttributes, w.verifyingWrite = mapping.NewUnmanaged(config.UnmanagedAttributes), true
	// A past activation time and an empty one both mean that the account is active.
	w.Planned.ActivationDate.Value = emptyIfPassed(w.Planned.ActivationDate.Value, w.now)
	// The plan may hold the prior values of custom properties that unmanaged_attributes lists. They must not be sent.
	configured := customToAPI(config.CustomProperties)
	maps.DeleteFunc(w.Planned.CustomProperties.Value, func(key string, _ lineworks.CustomValue) bool {
		_, named := configured[key]
		return w.isUnmanagedKey(key) && !named
	})
	return w
}

func (w *write) reportFailure(action string, err error, hint string, sent table) {
	// hint explains a refusal, so it is dropped for any other failure.
	if w.retryLaterIfTaken(err); !lineworks.IsRefused(err) {
		hint = ""
	}
	err = diagnose.MaskPersonalData(err, w.Planned.Birthday.Value, w.Planned.Telephone.Value, w.Planned.CellPhone.Value, w.Planned.PrivateEmail.Value)
	w.lastCallErr = err
	w.diags.Append(apierror.WithHint(action+" "+w.label, err, hint, sent.Names()...))
}

func (w *write) managedChanges() table {
	return w.attributeTable().Managed(w.unmanagedAttributes).Changed(w.Prior, w.Planned)
}

func (w *write) update(ctx context.Context, prior Profile) {
	w.Prior = toAPI(prior, w.PrivateState)
	// An organization's mail address that equals the login follows it on the server, so it is not compared.
	w.Prior.Organizations.Value = withoutLoginAddresses(w.Prior.Organizations.Value, w.Planned.Email.Value)
	// No attribute holds this flag, so it comes from private state.
	w.Prior.LeaveOfAbsence.Value.IsLeaveOfAbsence = w.OnLeave
	w.Unapplied = w.managedChanges()
	if w.Unapplied.Has(AttrRelations) {
		if !w.resolveRelations(ctx) {
			return
		}
		// The plan may only name the same member in another way, such as by login instead of ID.
		w.Unapplied = w.managedChanges()
	}
	// A member who already works is not made to wait for a future hire date. Only a read can tell whether they do (skipsActivation).
	delaysActivation := w.Unapplied.Has(attrActivation) && activatesOnHireDate(w.Planned, w.now)
	if w.Unapplied.NeedsReadBeforeWrite() || delaysActivation {
		user, found, err := w.Client.FindUndeletedUser(ctx, w.Planned.ID)
		if err == nil && !found {
			err = errDeleted
		}
		if err != nil {
			var nothingSent table
			w.reportFailure("update", err, noHint, nothingSent)
			return
		}
		if w.recordRead(fromReply(user)); skipsActivation(w.Planned, user, w.now) {
			w.Prior.ActivationDate, w.Unapplied = w.Planned.ActivationDate, w.Unapplied.Without(attrActivation)
		}
	}
	w.applyChanges(ctx)
}

// applyChanges makes the calls for w.Unapplied. A suspension goes ahead even if an earlier step failed: it may be the urgent part.
func (w *write) applyChanges(ctx context.Context) {
	if w.Unapplied.Has(attrSuspended) && !*w.Planned.Suspended.Value {
		w.setSuspended(ctx)
	}
	if !w.Unapplied.Has(AttrDomain) || w.move(ctx) {
		w.patch(ctx)
	}
	if w.Unapplied.Has(attrLeaveOfAbsence) {
		w.setLeave(ctx)
	}
	if w.Unapplied.Has(attrSuspended) && *w.Planned.Suspended.Value {
		w.setSuspended(ctx)
	}
}

// recordRead saves the latest API response, which later steps merge lists against. It adds to References the IDs that keys and logins stand for.
func (w *write) recordRead(reply APIValue) {
	w.LatestReply = reply
	w.References = w.References.With(w.References.UpdatedBy(referencesIn(reply), referencesIn(w.Planned)))
}

func (w *write) resolveRelations(ctx context.Context) bool {
	var err error
	if w.References, err = w.Resolve(ctx, w.References, RelationReferences(w.Planned.Relations.Value)); err != nil {
		w.reportFailure("write", err, noHint, w.attributeTable().Only(AttrRelations))
	}
	return err == nil
}

// recordWrite is recordRead for the response to a write. It also records the languages that the response omits, and aliases that the server added.
func (w *write) recordWrite(sent, reply APIValue) {
	before := w.LatestReply
	before.Email = before.Email.Or(w.Prior.Email)
	w.addedI18nNames = append(w.addedI18nNames, attribute.AddedLanguages(sent.I18nNames.Value, before.I18nNames.Value, reply.I18nNames.Value)...)
	w.PrivateState = w.afterWrite(before, sent, reply)
	w.recordRead(reply)
}

// mismatchedInReply returns the attributes that the latest response shows differently from how they were sent, unmanaged parts included.
func (w *write) mismatchedInReply(sent APIValue) table {
	rc := w.ruleContext
	// With no unmanaged attributes, nothing is exempt from the comparison.
	rc.unmanagedAttributes = mapping.Unmanaged{}
	return rc.attributeTable().MismatchedInReply(sent, w.LatestReply)
}

// fillInUnknowns returns the plan with its unknown values filled in, and updates the private state. Known values stay as planned even if
// the server differs: Terraform would report that as a provider bug, and the next refresh shows the difference.
func (w *write) fillInUnknowns(ctx context.Context, plan Profile) Profile {
	if w.LatestReply.ID == "" {
		return plan
	}
	w.PrivateState = w.afterRead(toAPI(plan, w.PrivateState), w.LatestReply, time.Now())
	w.HiddenLanguages = append(w.HiddenLanguages, tenant.LanguagesHiddenOnRead(ctx, w.Tenant, w.LatestReply.Domain(), w.addedI18nNames, func(ctx context.Context) ([]lineworks.UserI18nName, bool) {
		user, found, _ := w.Client.FindUser(ctx, w.LatestReply.ID)
		return user.I18nNames.Value, found
	})...)
	w.attributeTable().FillUnknown(&plan, w.LatestReply)
	computed := plan
	computed.setComputed(w.LatestReply)
	if plan.ID.IsUnknown() {
		plan.ID, plan.IsAdministrator = computed.ID, computed.IsAdministrator
	}
	if plan.Status.IsUnknown() {
		plan.Status, plan.SuspendedReason = computed.Status, computed.SuspendedReason
	}
	return plan
}
