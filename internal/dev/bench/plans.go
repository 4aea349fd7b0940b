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
// Under partPlan is the built provider's.
type comparison struct {
	size    int
	results map[part]sample
}

func (b *bench) measurePlans(ctx context.Context) ([]row, error) {
	var rows []row
	var comparisons []comparison
	for _, size := range b.sizes {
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
	for _, c := range []variant{b.singleReadVariant(), b.builtVariant(), b.idleVariant(), b.terraformDataVariant()} {
		// The built provider always runs. Reading members one by one is slowed by the rate limit, so it runs only at the smallest size.
		if c.part != partPlan && !b.includes(c.part) || c.part == partSingle && size != b.sizes[0] {
			continue
		}
		w, err := b.newWorkspace(c, strconv.Itoa(size), firstNumbers(size), size)
		if err != nil {
			return comparison{}, err
		}
		workspaces = append(workspaces, w)
	}

	samples := map[part][]sample{}
	for run := range b.runs {
		for _, w := range workspaces {
			s, err := b.time(ctx, w, fmt.Sprintf("no-change plan, run %d of %d", run+1, b.runs), w.planNoChange)
			if err != nil {
				return comparison{}, err
			}
			samples[w.part] = append(samples[w.part], s)
		}
	}
	r := comparison{size, map[part]sample{}}
	for p, runs := range samples {
		r.results[p] = median(runs)
	}
	return r, nil
}

// median returns the run with the median time. Of an even number, it takes the slower of the middle two.
func median(runs []sample) sample {
	slices.SortFunc(runs, func(a, b sample) int { return cmp.Compare(a.wall, b.wall) })
	return runs[len(runs)/2]
}

// atTargetSize returns t if this comparison has targetSize members, and otherwise no target.
func (r comparison) atTargetSize(t target) target {
	if r.size != targetSize {
		return target{}
	}
	return t
}

func (r comparison) requestRows() []row {
	requests := r.results[partPlan].requests
	return []row{{
		fmt.Sprintf("Requests for a plan of %d unchanged members", r.size),
		strconv.Itoa(requests), r.atTargetSize(atMost(float64(requests), 75, "")),
	}}
}

func (r comparison) timeRows() []row {
	own := r.results[partPlan].wall
	against := func(other string) string { return fmt.Sprintf("Time of that plan at %d, against %s", r.size, other) }
	compared := func(other sample) string {
		return fmt.Sprintf("%s against %s: %.2f times", seconds(own), seconds(other.wall), ratio(own, other.wall))
	}
	rows := []row{{measure: fmt.Sprintf("Time of that plan at %d", r.size), figure: seconds(own)}}
	if single, ran := r.results[partSingle]; ran {
		speedUp := ratio(single.wall, own)
		rows = append(rows, row{
			against("`refresh_by_listing = false`"),
			fmt.Sprintf("%s against %s (%d requests): %.2f times faster", seconds(own), seconds(single.wall), single.requests, speedUp),
			atLeast(speedUp, 8, " times"),
		})
	}
	if idle, ran := r.results[partIdle]; ran {
		rows = append(rows, row{against("a provider that does nothing"), compared(idle), target{"No slower", own <= idle.wall}})
	}
	// The floor is the same plan with terraform_data: what Terraform costs without any provider.
	if floor, ran := r.results[partFloor]; ran {
		rows = append(rows, row{against("`terraform_data`"), compared(floor), atMost(ratio(own, floor.wall), 2, " times")})
	}
	return rows
}

func (r comparison) costRows() []row {
	own := r.results[partPlan]
	providerCPU := fmt.Sprintf("%s, or %s a member", seconds(own.provider.CPU), milliseconds(r.cpuPerMember()))
	terraformCPU := seconds(own.terraformCPU)
	if idle, ran := r.results[partIdle]; ran {
		providerCPU += "; doing nothing, " + seconds(idle.provider.CPU)
		terraformCPU += "; with the provider that does nothing, " + seconds(idle.terraformCPU)
	}
	if floor, ran := r.results[partFloor]; ran {
		terraformCPU += "; with `terraform_data`, " + seconds(floor.terraformCPU)
	}
	return []row{
		{measure: fmt.Sprintf("Terraform's own CPU time at %d", r.size), figure: terraformCPU},
		{measure: fmt.Sprintf("The provider's CPU time at %d", r.size), figure: providerCPU},
		{
			fmt.Sprintf("The provider's peak memory at %d", r.size), megabytes(own.provider.PeakBytes),
			r.atTargetSize(atMost(float64(own.provider.PeakBytes)/megabyte, 300, " MB")),
		},
	}
}

func (r comparison) cpuPerMember() time.Duration {
	return r.results[partPlan].provider.CPU / time.Duration(r.size)
}

func growthRow(small, large comparison) row {
	growth := ratio(large.cpuPerMember(), small.cpuPerMember())
	return row{
		fmt.Sprintf("The provider's CPU time per member, at %d against %d", large.size, small.size),
		fmt.Sprintf("%.2f times", growth), atMost(growth, 1.2, " times"),
	}
}

// measureFew plans three members of a large tenant, spread out so that no early page of the listing has them all.
func (b *bench) measureFew(ctx context.Context) ([]row, error) {
	const tenantSize = 20000
	managed := []int{tenantSize / 6, tenantSize / 2, tenantSize * 5 / 6}
	w, err := b.newWorkspace(b.builtVariant(), string(partFew), managed, tenantSize)
	if err != nil {
		return nil, err
	}
	s, err := b.time(ctx, w, "no-change plan", w.planNoChange)
	if err != nil {
		return nil, err
	}
	return []row{{
		fmt.Sprintf("Requests for a plan of %d members in a tenant of %d", len(managed), tenantSize),
		strconv.Itoa(s.requests), atMost(float64(s.requests), 5, ""),
	}}, nil
}
