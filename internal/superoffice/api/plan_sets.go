package api

import (
	"cmp"
	"context"
	"net/http"
	"strings"
)

// PlanSets maps the key of a user plan (a bundle of licences) to the keys of the licences in it. SuperOffice's features test those
// licences, and not the plan. A set may name a licence that the installation lacks.
type PlanSets map[string][]string

func (s PlanSets) LicenseKeysOf(plans Licenses) []string {
	var keys []string
	for _, plan := range plans {
		keys = append(keys, s[plan.Key()]...)
	}
	return keys
}

func (s PlanSets) HasSetForEach(plans Licenses) bool {
	return len(plans.Where(func(plan License) bool { return s[plan.Key()] == nil })) == 0
}

// ownerLicenses is an entry of GET /License: what the installation has bought from one owner, which is a vendor of licensed modules.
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
// The result is cached, as is a permanent refusal by the server. Callers share it: copy before changing.
func (c *Client) PlanSets(ctx context.Context) (PlanSets, error) {
	return c.planSets.getOrLoadCachingPermanentRefusal(func() (PlanSets, error) {
		owners, err := sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/License"}, isNonNullList[ownerLicenses])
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
					sets[plan.Key()] = append(sets[plan.Key()], plan.keyOfOwnersModule(name))
				}
			}
		}
	}
	return sets
}
