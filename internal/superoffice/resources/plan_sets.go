package resources

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
)

// A user plan is a licence that stands for a set of other, mostly hidden, licences. The vendor does not say whether saving a
// user adds a plan's set or removes the former plan's, so the provider does both itself.

// afterRead returns the licence state after a refresh. It asks for the sets only if the user has a plan whose set is not in the state yet.
// A server that declines to give them is no error.
func (s licenseState) afterRead(ctx context.Context, client *api.Client, user api.User) (licenseState, error) {
	if !s.PlanSets.HasSetForEach(user.LicenseOwners.Value.Licenses().Assigned().UserPlans()) {
		if sets, err := client.PlanSets(ctx); err == nil {
			s.PlanSets = sets
		} else if !api.IsPermanentRefusal(err) {
			return s, err
		}
	}
	return s.afterReply(noLicensesSent, user), nil // Records the licences that the reply shows. A read sends none.
}

// withPlanSets returns keys and the licences that belong with the plans among them.
func (s licenseState) withPlanSets(all api.Licenses, keys []string) ([]string, error) {
	keys = slices.Clone(keys)
	for _, plan := range all.WithKeys(keys).UserPlans() {
		for _, l := range all.WithKeys(s.PlanSets[plan.Key()]) {
			// A shortage in a plan that the user has already must not block a change to another licence.
			if !l.Exhausted() {
				keys = append(keys, l.Key())
			} else if !plan.Assigned {
				return nil, fmt.Errorf("%w, and belongs with %s", exhaustedLicenseError{l}, plan.Key())
			}
		}
	}
	return all.WithKeys(keys).Keys(), nil
}

// licensesToSend returns the keys of exactly the licences that the user is to have, out of all that their last reply lists.
func (w *userWrite) licensesToSend(ctx context.Context, all api.Licenses, plannedNames nameList) ([]string, error) {
	state := &w.private.Licenses
	keys, err := state.keysToAssign(all, w.priorFlat.Licenses.Value, plannedNames) // priorFlat is the prior user, with licences reduced to names.
	if err != nil || len(plannedNames) == 0 {
		return keys, err
	}
	before, after := all.Assigned().UserPlans(), all.WithKeys(keys).UserPlans()
	if len(before)+len(after) == 0 {
		return keys, nil
	}
	switch sets, err := w.client.PlanSets(ctx); {
	case err == nil:
		state.PlanSets = sets
	case !api.IsPermanentRefusal(err):
		return nil, err
	case !slices.Equal(before.Keys(), after.Keys()) && !state.PlanSets.HasSetForEach(slices.Concat(before, after)):
		w.diags.AddAttributeWarning(path.Root("licenses"), "The licences of a user plan are not known",
			fmt.Sprintf("%s\n\nThat call tells which hidden licences belong with a plan. Without it, %s may lack some of the new plan's, or keep some of the "+
				"former plan's. Check assigned_licenses, and let the account that signs in read the licences.", asSentence(err), w.plan.displayName()))
	}
	// Work out the keys again, since the sets just read decide which licences are removed with a former user plan.
	if keys, err = state.keysToAssign(all, w.priorFlat.Licenses.Value, plannedNames); err != nil {
		return nil, err
	}
	return state.withPlanSets(all, keys)
}

// restoreDroppedLicenses assigns again the licences that were meant to survive a change of user plan and did not: a server may remove the
// whole of the former plan's set, whatever the request says. sent is the body of that change.
func (w *userWrite) restoreDroppedLicenses(ctx context.Context, before, sent api.User) {
	assignedBefore, wanted := before.LicenseOwners.Value.Licenses().Assigned(), sent.LicenseOwners.Value.Licenses().Assigned().Keys()
	all := w.latestReply.LicenseOwners.Value.Licenses()
	lost := all.WithKeys(assignedBefore.WithKeys(wanted).Keys()).Where(func(l api.License) bool { return !l.Assigned && !l.IsUserPlan() })
	if len(lost) == 0 || slices.Equal(assignedBefore.UserPlans().Keys(), all.Assigned().UserPlans().Keys()) {
		return
	}
	body := api.User{LicenseOwners: jsonfield.Set(w.latestReply.LicenseOwners.Value.WithOnlyAssigned(slices.Concat(all.Assigned(), lost).Keys()))}
	if reply, err := w.client.PatchUser(ctx, w.latestReply, body); w.succeededOrReport("update", err, "licenses") {
		w.recordReply(reply, body)
	}
}

// warnOfLicenseMismatches warns if the latest reply lacks a licence that was sent, or still has a hidden one that was removed. The next Terraform plan
// would not show that.
func (w *userWrite) warnOfLicenseMismatches(before, sent api.User) {
	if !sent.LicenseOwners.Present || w.unconfirmedAttributes.Has("licenses") {
		return
	}
	assignedBefore, wanted := before.LicenseOwners.Value.Licenses().Assigned().Keys(), sent.LicenseOwners.Value.Licenses().Assigned().Keys()
	var mismatches []string
	for _, l := range w.latestReply.LicenseOwners.Value.Licenses() {
		switch isWanted := slices.Contains(wanted, l.Key()); {
		case isWanted && !l.Assigned:
			mismatches = append(mismatches, l.Key()+" is not assigned")
		case !isWanted && l.Assigned && l.IsHidden && slices.Contains(assignedBefore, l.Key()):
			mismatches = append(mismatches, l.Key()+" is still assigned")
		}
	}
	if len(mismatches) > 0 {
		w.diags.AddAttributeWarning(path.Root("licenses"), "Part of a user plan did not take",
			fmt.Sprintf("SuperOffice accepted the licences of %s, but %s. The data source superoffice_licenses shows how many of each are free.",
				w.plan.displayName(), strings.Join(mismatches, ", ")))
	}
}
