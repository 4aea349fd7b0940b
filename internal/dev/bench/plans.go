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

// race is the no-change plans of one size: each contender's run of median time.
type race struct {
	size    int
	results map[part]sample
}

func (b *bench) measurePlans(ctx context.Context) ([]row, error) {
	var rows []row
	var races []race
	for _, size := range b.sizes {
		r, err := b.race(ctx, size)
		if err != nil {
			return rows, err
		}
		races = append(races, r)
		rows = slices.Concat(rows, r.requestRows(), r.timeRows(), r.costRows())
	}
	if len(races) > 1 {
		rows = append(rows, growthRow(races[0], races[len(races)-1]))
	}
	return rows, nil
}

// race has the contenders take turns, so that a change in the machine's load meets them alike.
func (b *bench) race(ctx context.Context, size int) (race, error) {
	var field []*workspace
	for _, c := range []contender{b.asSingle(), b.asBuilt(), b.asIdle(), b.asFloor()} {
		// Every comparison needs the built provider. Single reads take a minute for each quota of members.
		if c.part != partPlan && !b.wants(c.part) || c.part == partSingle && size != b.sizes[0] {
			continue
		}
		w, err := b.newWorkspace(c, strconv.Itoa(size), first(size), size)
		if err != nil {
			return race{}, err
		}
		field = append(field, w)
	}

	samples := map[part][]sample{}
	for run := range b.runs {
		for _, w := range field {
			s, err := b.time(ctx, w, fmt.Sprintf("no-change plan, run %d of %d", run+1, b.runs), w.planNoChange)
			if err != nil {
				return race{}, err
			}
			samples[w.part] = append(samples[w.part], s)
		}
	}
	r := race{size, map[part]sample{}}
	for p, runs := range samples {
		r.results[p] = median(runs)
	}
	return r, nil
}

// median is the slower of the middle two, if there are two.
func median(runs []sample) sample {
	slices.SortFunc(runs, func(a, b sample) int { return cmp.Compare(a.wall, b.wall) })
	return runs[len(runs)/2]
}

// atTargetSize drops a target that says nothing about this size.
func (r race) atTargetSize(t target) target {
	if r.size != targetSize {
		return target{}
	}
	return t
}

func (r race) requestRows() []row {
	requests := r.results[partPlan].requests
	return []row{{
		fmt.Sprintf("Requests for a plan of %d unchanged members", r.size),
		strconv.Itoa(requests), r.atTargetSize(atMost(float64(requests), 75, "")),
	}}
}

func (r race) timeRows() []row {
	own := r.results[partPlan].wall
	against := func(rival string) string { return fmt.Sprintf("Time of that plan at %d, against %s", r.size, rival) }
	compared := func(rival sample) string {
		return fmt.Sprintf("%s against %s: %.2f times", seconds(own), seconds(rival.wall), ratio(own, rival.wall))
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
	if floor, ran := r.results[partFloor]; ran {
		rows = append(rows, row{against("`terraform_data`"), compared(floor), atMost(ratio(own, floor.wall), 2, " times")})
	}
	return rows
}

func (r race) costRows() []row {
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

func (r race) cpuPerMember() time.Duration {
	return r.results[partPlan].provider.CPU / time.Duration(r.size)
}

func growthRow(small, large race) row {
	growth := ratio(large.cpuPerMember(), small.cpuPerMember())
	return row{
		fmt.Sprintf("The provider's CPU time per member, at %d against %d", large.size, small.size),
		fmt.Sprintf("%.2f times", growth), atMost(growth, 1.2, " times"),
	}
}

// measureFew spreads its members out, so that no early page of the listing holds them all.
func (b *bench) measureFew(ctx context.Context) ([]row, error) {
	const tenantSize = 20000
	managed := []int{tenantSize / 6, tenantSize / 2, tenantSize * 5 / 6}
	w, err := b.newWorkspace(b.asBuilt(), string(partFew), managed, tenantSize)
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
