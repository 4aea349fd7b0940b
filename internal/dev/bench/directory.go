package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/sandbox"
)

// Sizes are numbers of members. The benchmark's targets are set for targetSize, and only lineworks_directory is measured at largeSize.
const (
	largeSize               = 10 * targetSize
	reorganisationTeams     = 50
	reorganisationTransfers = 500
)

const directoryConfig = requiredProviders + `resource "lineworks_directory" "company" {
  staff_file = { path = "staff.csv" }
  team_file  = { path = "teams.csv" }
}
`

// measureDirectory compares the unchanged plans of lineworks_directory and of the org-chart module with a bare listing (a program
// that only lists the tenant), on the same exported company.
func (b *bench) measureDirectory(ctx context.Context) ([]row, error) {
	size := b.memberCounts[len(b.memberCounts)-1]
	directoryPlan, listing, err := b.timeDirectory(ctx, size)
	if err != nil {
		return nil, err
	}
	atTargetSize := comparison{size: size}.onlyAtTargetSize // This function returns the target it is given if size is targetSize, and otherwise none.
	// The last page is that of the positions.
	pages := pagesFor(size) + pagesFor(teamCount(size)) + 1
	rows := []row{
		{fmt.Sprintf("Time of a directory's unchanged plan at %d, against a bare listing", size),
			fmt.Sprintf("%s against %s: %.2f times", seconds(directoryPlan.wallTime), seconds(listing.wallTime), ratio(directoryPlan.wallTime, listing.wallTime)),
			atTargetSize(atMost(ratio(directoryPlan.wallTime, listing.wallTime), 2, " times"))},
		{"Requests of that plan", fmt.Sprintf("%d for %d pages", directoryPlan.requests, pages), atMost(float64(directoryPlan.requests), float64(pages+5), noUnit)},
		{measure: "Its CPU time and peak memory", figure: directoryPlan.describeCost()},
	}
	if b.includes(partModule) {
		module, err := b.timeModule(ctx, size)
		if err != nil {
			return rows, err
		}
		saving := ratio(module.cpu(), directoryPlan.cpu())
		rows = append(rows, row{fmt.Sprintf("The module's unchanged plan at %d", size),
			fmt.Sprintf("%s and %d requests; %s: %.0f times the directory's CPU time", seconds(module.wallTime), module.requests, module.describeCost(), saving),
			atTargetSize(atLeast(saving, 100, " times"))})
	}
	if b.includes(partLargeDirectory) {
		large, _, err := b.timeDirectory(ctx, largeSize)
		if err != nil {
			return rows, err
		}
		growth := ratio(large.cpu(), directoryPlan.cpu())
		rows = append(rows,
			row{fmt.Sprintf("A directory's unchanged plan at %d", largeSize),
				fmt.Sprintf("%s and %d requests; %s: %.1f times the CPU time at %d", seconds(large.wallTime), large.requests, large.describeCost(), growth, size),
				atTargetSize(atMost(growth, 12, " times"))},
			row{"Its peak memory, Terraform's and the provider's together", megabytes(large.peakBytes()), atMost(float64(large.peakBytes())/megabyte, 1500, " MB")})
	}
	return rows, nil
}

func pagesFor(entries int) int { return (entries + lineworks.PageSize - 1) / lineworks.PageSize }

// newExportedWorkspace returns a workspace with the export of a company, whose .tf files give way to replacementConfig unless that is empty.
// The workspace has been applied, against a sandbox without limits. benchPart is the piece of the benchmark that it is for.
func (b *bench) newExportedWorkspace(ctx context.Context, benchPart part, size int, replacementConfig string) (*workspace, error) {
	w, err := b.newEmptyWorkspace(variant{part: benchPart, providerPath: b.providerPath, callsAPI: true}, strconv.Itoa(size))
	if err != nil {
		return nil, err
	}
	w.seedSandbox, w.hasNoLimits = func(server *sandbox.Server) error { return seedCompany(server, size) }, true
	defer func() { w.hasNoLimits = false }()
	_, err = b.measureCommand(ctx, w, "export and first apply", func(ctx context.Context) error {
		if err := b.runProgram(ctx, filepath.Join(filepath.Dir(b.providerPath), "lineworks-tf"), "export", "--format", "files", "--out", w.WorkingDir()); err != nil {
			return err
		}
		if err := w.replaceConfiguration(replacementConfig); err != nil {
			return err
		}
		if err := errors.Join(w.Get(ctx), w.Apply(ctx)); err != nil {
			return err
		}
		if writes := b.lastSandbox.traffic().writes; writes > 0 {
			return fmt.Errorf("the first apply of an export has sent %d writes", writes)
		}
		// The import blocks have done their work, and would slow every plan.
		return os.RemoveAll(w.path("imports.tf"))
	})
	return w, err
}

func (w *workspace) replaceConfiguration(config string) error {
	if config == "" {
		return nil
	}
	files, err := filepath.Glob(w.path("*.tf"))
	for _, file := range files {
		err = errors.Join(err, os.Remove(file))
	}
	return errors.Join(err, w.write("main.tf", []byte(config)))
}

// runProgram runs a program against the present sandbox.
func (b *bench) runProgram(ctx context.Context, program string, args ...string) error {
	cmd := exec.CommandContext(ctx, program, args...)
	for name, value := range b.lastSandbox.Environment() {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", filepath.Base(program), err, output)
	}
	return nil
}

// timeDirectory returns the medians of a directory's unchanged plan and, unless the company is the large one, of a bare listing.
func (b *bench) timeDirectory(ctx context.Context, size int) (plan, listing measurement, err error) {
	w, err := b.newExportedWorkspace(ctx, partDirectory, size, directoryConfig)
	if err != nil {
		return plan, listing, err
	}
	if size == largeSize {
		plan, err = b.measureCommand(ctx, w, "no-change plan", w.planNoChange)
		return plan, listing, err
	}
	plans, listings := make([]measurement, b.runsPerPlan), make([]measurement, b.runsPerPlan)
	for run := range b.runsPerPlan {
		if plans[run], err = b.measureCommand(ctx, w, "no-change plan", w.planNoChange); err != nil {
			return plan, listing, err
		}
		if listings[run], err = b.measureCommand(ctx, w, "bare listing", func(ctx context.Context) error { return b.runProgram(ctx, b.listerPath) }); err != nil {
			return plan, listing, err
		}
	}
	return median(plans), median(listings), nil
}

func (b *bench) timeModule(ctx context.Context, size int) (measurement, error) {
	const keepExportedConfig = ""
	w, err := b.newExportedWorkspace(ctx, partModule, size, keepExportedConfig)
	if err != nil {
		return measurement{}, err
	}
	return b.measureCommand(ctx, w, "no-change plan", w.planNoChange)
}

func (b *bench) measureReorganisation(ctx context.Context) ([]row, error) {
	w, err := b.newExportedWorkspace(ctx, partReorganisation, targetSize, directoryConfig)
	if err != nil {
		return nil, err
	}
	if err := reorganise(w, reorganisationTeams, reorganisationTransfers); err != nil {
		return nil, err
	}
	if _, err := b.measureCommand(ctx, w, "plan", w.savePlan); err != nil {
		return nil, err
	}
	s, err := b.measureCommand(ctx, w, "apply", w.applySaved)
	if err != nil {
		return nil, err
	}
	// The rate limits allow requestsPerMinute member writes a minute (the last minute's all at once) and, separately, one team write a second.
	minimumTime := max(time.Duration((reorganisationTransfers-1)/requestsPerMinute)*time.Minute, (reorganisationTeams-1)*time.Second)
	work := fmt.Sprintf("%d transfers and %d new teams", reorganisationTransfers, reorganisationTeams)
	// brokenLimits counts the requests that were refused for exceeding any of the vendor's limits.
	return []row{
		{"Writes for " + work, fmt.Sprintf("%d, with %d of 429 and %d broken limits", s.writes, s.status429, s.brokenLimits),
			target{"1 each", s.writes == reorganisationTransfers+reorganisationTeams && s.brokenLimits == 0}},
		{"Time of that apply", fmt.Sprintf("%s against the quota's %s: %.2f times", seconds(s.wallTime), seconds(minimumTime), ratio(s.wallTime, minimumTime)),
			atMost(ratio(s.wallTime, minimumTime), 1.1, " times")},
	}, nil
}
