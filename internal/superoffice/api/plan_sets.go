package api

import (
	"cmp"
	"context"
	"strings"
)

// PlanSets gives, by a user plan's key, the keys of the licences that belong with it. SuperOffice's features test those
// licences, and not the plan. A set may name a licence that the installation lacks.
type PlanSets map[string][]string

// Of returns the keys that belong with any of the given plans.
func (s PlanSets) Of(plans Licenses) []string {
	var keys []string
	for _, plan := range plans {
		keys = append(keys, s[plan.Key()]...)
	}
	return keys
}

// Covers reports whether the set of each of the given plans is known.
func (s PlanSets) Covers(plans Licenses) bool {
	return len(plans.Where(func(plan License) bool { return s[plan.Key()] == nil })) == 0
}

// ownerLicenses is an entry of GET /License: what the installation has bought from one owner.
type ownerLicenses struct {
	Current                struct{ OwnerName string }
	ExtendedModuleLicenses []struct {
		Current struct {
			OwnerName, ModuleName, ExtraInfo string
			ExtraFlags                       int32
		}
	}
}

// PlanSets reads the installation's licences, since those inside a user do not say what belongs with a plan.
// Callers share the result: copy before changing.
func (c *Client) PlanSets(ctx context.Context) (PlanSets, error) {
	// The result is cached, and so is a refusal by the server.
	return c.planSets.getOrDeclined(func() (PlanSets, error) {
		owners, err := call(ctx, c, get("/License", "", nil), isList[ownerLicenses])
		return planSetsOf(owners), err
	})
}

// planSetsOf reads each plan's ExtraInfo, which is like "set=user,web".
func planSetsOf(owners []ownerLicenses) PlanSets {
	sets := PlanSets{}
	for _, owner := range owners {
		for _, entry := range owner.ExtendedModuleLicenses {
			module := entry.Current
			plan := License{Owner: cmp.Or(module.OwnerName, owner.Current.OwnerName), Module: Module{Name: module.ModuleName, ExtraFlags: module.ExtraFlags}}
			names, isSet := strings.CutPrefix(strings.ToLower(strings.TrimSpace(module.ExtraInfo)), "set=")
			if !isSet || !plan.IsUserPlan() {
				continue
			}
			for name := range strings.SplitSeq(names, ",") {
				if name = strings.TrimSpace(name); name != "" {
					// plan.key gives the key of another licence from the plan's owner.
					sets[plan.Key()] = append(sets[plan.Key()], plan.key(name))
				}
			}
		}
	}
	return sets
}
