package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"
)

// targetSize is the number of members for which the targets of requests and memory are set.
const targetSize = 5000

// comparison has, for one number of members, the median no-change plan of each variant (the provider and its baselines).
type comparison struct {
	size    int
	results map[part]measurement // A part is the name by which the -only flag selects a variant or another piece of the benchmark.
}

func (b *bench) measurePlans(ctx context.Context) ([]row, error) {
	var rows []row
	var comparisons []comparison
	for _, size := range b.memberCounts {
		r, err := b.comparePlans(ctx, size)
		if err != nil {
			return rows, err
		}
		comparisons = append(comparisons, r)
		rows = slices.Concat(rows, r.requestRows(), r.timeRows(), r.costRows())
	}
	if len(comparisons) > 1 {
		rows = append(rows, growthRow(comparisons[0], comparisons[len(comparisons)-1]))
	}
	return rows, nil
}

// comparePlans runs the variants in turn, so that a change in the machine's load affects them alike.
func (b *bench) comparePlans(ctx context.Context, size int) (comparison, error) {
	var workspaces []*workspace
	for _, v := range []variant{b.oneGETPerMemberVariant(), b.builtProviderVariant(), b.idleProviderVariant(), b.terraformDataVariant()} {
		// The built provider always runs. Reading members one by one is slowed by the rate limit, so it runs only at the smallest size.
		if v.part != partBuiltProvider && !b.includes(v.part) || v.part == partOneGETPerMember && size != b.memberCounts[0] {
			continue
		}
		w, err := b.newWorkspace(v, strconv.Itoa(size), firstMemberNumbers(size), size)
		if err != nil {
			return comparison{}, err
		}
		workspaces = append(workspaces, w)
	}

	samples := map[part][]measurement{}
	for run := range b.runsPerPlan {
		for _, w := range workspaces {
			s, err := b.measureCommand(ctx, w, fmt.Sprintf("no-change plan, run %d of %d", run+1, b.runsPerPlan), w.planNoChange)
			if err != nil {
				return comparison{}, err
			}
			samples[w.part] = append(samples[w.part], s)
		}
	}
	r := comparison{size, map[part]measurement{}}
	for p, runs := range samples {
		r.results[p] = median(runs)
	}
	return r, nil
}

// median returns the run with the median time. Of an even number, it takes the slower of the middle two.
func median(runs []measurement) measurement {
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.wallTime, b.wallTime) })
	return runs[len(runs)/2]
}

// onlyAtTargetSize returns t if this comparison has targetSize members, and otherwise no target.
func (r comparison) onlyAtTargetSize(t target) target {
	if r.size != targetSize {
		return target{}
	}
	return t
}

func (r comparison) requestRows() []row {
	requests := r.results[partBuiltProvider].requests
	return []row{{
		fmt.Sprintf("Requests for a plan of %d unchanged members", r.size),
		strconv.Itoa(requests), r.onlyAtTargetSize(atMost(float64(requests), 75, noUnit)),
	}}
}

func (r comparison) timeRows() []row {
	built := r.results[partBuiltProvider].wallTime
	against := func(other string) string { return fmt.Sprintf("Time of that plan at %d, against %s", r.size, other) }
	compared := func(other measurement) string {
		return fmt.Sprintf("%s against %s: %.2f times", seconds(built), seconds(other.wallTime), ratio(built, other.wallTime))
	}
	rows := []row{{measure: fmt.Sprintf("Time of that plan at %d", r.size), figure: seconds(built)}}
	if oneGETPerMember, ran := r.results[partOneGETPerMember]; ran {
		speedUp := ratio(oneGETPerMember.wallTime, built)
		rows = append(rows, row{
			against("`refresh_by_listing = false`"),
			fmt.Sprintf("%s against %s (%d requests): %.2f times faster", seconds(built), seconds(oneGETPerMember.wallTime), oneGETPerMember.requests, speedUp),
			atLeast(speedUp, 8, " times"),
		})
	}
	if idle, ran := r.results[partIdleProvider]; ran {
		rows = append(rows, row{against("a provider that does nothing"), compared(idle), target{"No slower", built <= idle.wallTime}})
	}
	// The plan with terraform_data shows what Terraform costs without any provider.
	if terraformData, ran := r.results[partTerraformData]; ran {
		rows = append(rows, row{against("`terraform_data`"), compared(terraformData), atMost(ratio(built, terraformData.wallTime), 2, " times")})
	}
	return rows
}

func (r comparison) costRows() []row {
	built := r.results[partBuiltProvider]
	providerCPU := fmt.Sprintf("%s, or %s a member", seconds(built.providerUsage.CPU), milliseconds(r.cpuPerMember()))
	terraformCPU := seconds(built.terraformCPU)
	if idle, ran := r.results[partIdleProvider]; ran {
		providerCPU += "; doing nothing, " + seconds(idle.providerUsage.CPU)
		terraformCPU += "; with the provider that does nothing, " + seconds(idle.terraformCPU)
	}
	if terraformData, ran := r.results[partTerraformData]; ran {
		terraformCPU += "; with `terraform_data`, " + seconds(terraformData.terraformCPU)
	}
	return []row{
		{measure: fmt.Sprintf("Terraform's own CPU time at %d", r.size), figure: terraformCPU},
		{measure: fmt.Sprintf("The provider's CPU time at %d", r.size), figure: providerCPU},
		{
			fmt.Sprintf("The provider's peak memory at %d", r.size), megabytes(built.providerUsage.PeakBytes),
			r.onlyAtTargetSize(atMost(float64(built.providerUsage.PeakBytes)/megabyte, 300, " MB")),
		},
	}
}

func (r comparison) cpuPerMember() time.Duration {
	return r.results[partBuiltProvider].providerUsage.CPU / time.Duration(r.size)
}

func growthRow(small, large comparison) row {
	growth := ratio(large.cpuPerMember(), small.cpuPerMember())
	return row{
		fmt.Sprintf("The provider's CPU time per member, at %d against %d", large.size, small.size),
		fmt.Sprintf("%.2f times", growth), atMost(growth, 1.2, " times"),
	}
}

// measureFewOfLargeTenant plans three members of a large tenant, spread out so that no early page of the listing has them all.
func (b *bench) measureFewOfLargeTenant(ctx context.Context) ([]row, error) {
	const tenantSize = 20000
	managed := []int{tenantSize / 6, tenantSize / 2, tenantSize * 5 / 6}
	w, err := b.newWorkspace(b.builtProviderVariant(), string(partFewOfLargeTenant), managed, tenantSize)
	if err != nil {
		return nil, err
	}
	s, err := b.measureCommand(ctx, w, "no-change plan", w.planNoChange)
	if err != nil {
		return nil, err
	}
	return []row{{
		fmt.Sprintf("Requests for a plan of %d members in a tenant of %d", len(managed), tenantSize),
		strconv.Itoa(s.requests), atMost(float64(s.requests), 5, noUnit),
	}}, nil
}
