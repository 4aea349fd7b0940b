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
func (m licenseState) afterRead(ctx context.Context, client *api.Client, user api.User) (licenseState, error) {
	if !m.PlanSets.Covers(user.LicenseOwners.Value.All().Assigned().Plans()) {
		if sets, err := client.PlanSets(ctx); err == nil {
			m.PlanSets = sets
		} else if !api.IsDeclined(err) {
			return m, err
		}
	}
	// nil: the reply answers no write of licences.
	return m.afterReply(nil, user), nil
}

// withPlanSets returns keys and the licences that belong with the plans among them.
func (m licenseState) withPlanSets(all api.Licenses, keys []string) ([]string, error) {
	keys = slices.Clone(keys)
	for _, plan := range all.Only(keys).Plans() {
		for _, l := range all.Only(m.PlanSets[plan.Key()]) {
			// A shortage in a plan that the user has already must not block a change to another licence.
			if !l.Exhausted() {
				keys = append(keys, l.Key())
			} else if !plan.Assigned {
				return nil, fmt.Errorf("%w, and belongs with %s", exhaustedLicenseError{l}, plan.Key())
			}
		}
	}
	return all.Only(keys).Keys(), nil
}

// licensesToSend returns the keys of exactly the licences that the user is to have, out of all that their last reply lists.
// planned and w.plan are of the Terraform plan, not of a user plan.
func (w *write) licensesToSend(ctx context.Context, all api.Licenses, planned names) ([]string, error) {
	state := &w.private.Licenses
	keys, err := state.assign(all, w.priorRecord.Licenses.Value, planned)
	if err != nil || len(planned) == 0 {
		return keys, err
	}
	before, after := all.Assigned().Plans(), all.Only(keys).Plans()
	if len(before)+len(after) == 0 {
		return keys, nil
	}
	switch sets, err := w.client.PlanSets(ctx); {
	case err == nil:
		state.PlanSets = sets
	case !api.IsDeclined(err):
		return nil, err
	case !slices.Equal(before.Keys(), after.Keys()) && !state.PlanSets.Covers(slices.Concat(before, after)):
		w.diags.AddAttributeWarning(path.Root("licenses"), "The licences of a user plan are not known",
			fmt.Sprintf("%s\n\nThat call tells which hidden licences belong with a plan. Without it, %s may lack some of the new plan's, or keep some of the "+
				"former plan's. Check assigned_licenses, and let the account that signs in read the licences.", sentence(err), w.plan.label()))
	}
	// The sets decide what leaves with a former plan, so that is worked out again.
	if keys, err = state.assign(all, w.priorRecord.Licenses.Value, planned); err != nil {
		return nil, err
	}
	return state.withPlanSets(all, keys)
}

// restoreLicenses assigns again what the user had before a change of plan, was to keep, and has lost: a server may remove the
// whole of the former plan's set, whatever the request says. sent is the body of that change.
func (w *write) restoreLicenses(ctx context.Context, before, sent api.User) {
	had, wanted, all := before.LicenseOwners.Value.All().Assigned(), sent.LicenseOwners.Value.All().Assigned().Keys(), w.latest.LicenseOwners.Value.All()
	lost := all.Only(had.Only(wanted).Keys()).Where(func(l api.License) bool { return !l.Assigned && !l.IsUserPlan() })
	if len(lost) == 0 || slices.Equal(had.Plans().Keys(), all.Assigned().Plans().Keys()) {
		return
	}
	body := api.User{LicenseOwners: jsonfield.Set(w.latest.LicenseOwners.Value.Assigning(slices.Concat(all.Assigned(), lost).Keys()))}
	if reply, err := w.client.PatchUser(ctx, w.latest, body); w.ok("update", err, "licenses") {
		w.recordReply(reply, body)
	}
}

// verifyPlanSets warns of the licences of a set that the latest reply shows otherwise than they were sent. The next Terraform plan
// would not show them.
func (w *write) verifyPlanSets(before, sent api.User) {
	if !sent.LicenseOwners.Present || w.unapplied.Has("licenses") {
		return
	}
	had, wanted := before.LicenseOwners.Value.All().Assigned().Keys(), sent.LicenseOwners.Value.All().Assigned().Keys()
	var wrong []string
	for _, l := range w.latest.LicenseOwners.Value.All() {
		switch isWanted := slices.Contains(wanted, l.Key()); {
		case isWanted && !l.Assigned:
			wrong = append(wrong, l.Key()+" is not assigned")
		case !isWanted && l.Assigned && l.IsHidden && slices.Contains(had, l.Key()):
			wrong = append(wrong, l.Key()+" is still assigned")
		}
	}
	if len(wrong) > 0 {
		w.diags.AddAttributeWarning(path.Root("licenses"), "Part of a user plan did not take",
			fmt.Sprintf("SuperOffice accepted the licences of %s, but %s. The data source superoffice_licenses shows how many of each are free.",
				w.plan.label(), strings.Join(wrong, ", ")))
	}
}
