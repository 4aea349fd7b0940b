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

// largeSize is the number of members of a company that only lineworks_directory is measured on. The others are the size of a
// reorganisation, such as Japanese companies make each April.
const (
	largeSize      = 10 * targetSize
	aprilTeams     = 50
	aprilTransfers = 500
)

const directoryConfig = requiredProviders + `resource "lineworks_directory" "company" {
  staff_file = { path = "staff.csv" }
  team_file  = { path = "teams.csv" }
}
`

// measureDirectory compares the unchanged plans of lineworks_directory and of the org-chart module with a bare listing (a program
// that only lists the tenant), on the same exported company.
func (b *bench) measureDirectory(ctx context.Context) ([]row, error) {
	size := b.sizes[len(b.sizes)-1]
	own, listing, err := b.timeDirectory(ctx, size)
	if err != nil {
		return nil, err
	}
	atTargetSize := comparison{size: size}.atTargetSize
	// The last page is that of the positions.
	pages := pagesFor(size) + pagesFor(teamCount(size)) + 1
	rows := []row{
		{fmt.Sprintf("Time of a directory's unchanged plan at %d, against a bare listing", size),
			fmt.Sprintf("%s against %s: %.2f times", seconds(own.wall), seconds(listing.wall), ratio(own.wall, listing.wall)), atTargetSize(atMost(ratio(own.wall, listing.wall), 2, " times"))},
		{"Requests of that plan", fmt.Sprintf("%d for %d pages", own.requests, pages), atMost(float64(own.requests), float64(pages+5), "")},
		{measure: "Its CPU time and peak memory", figure: own.cost()},
	}
	if b.includes(partModule) {
		module, err := b.timeModule(ctx, size)
		if err != nil {
			return rows, err
		}
		saving := ratio(module.cpu(), own.cpu())
		rows = append(rows, row{fmt.Sprintf("The module's unchanged plan at %d", size),
			fmt.Sprintf("%s and %d requests; %s: %.0f times the directory's CPU time", seconds(module.wall), module.requests, module.cost(), saving), atTargetSize(atLeast(saving, 100, " times"))})
	}
	if b.includes(partLarge) {
		large, _, err := b.timeDirectory(ctx, largeSize)
		if err != nil {
			return rows, err
		}
		growth := ratio(large.cpu(), own.cpu())
		rows = append(rows,
			row{fmt.Sprintf("A directory's unchanged plan at %d", largeSize),
				fmt.Sprintf("%s and %d requests; %s: %.1f times the CPU time at %d", seconds(large.wall), large.requests, large.cost(), growth, size), atTargetSize(atMost(growth, 12, " times"))},
			row{"Its peak memory, Terraform's and the provider's together", megabytes(large.peakBytes()), atMost(float64(large.peakBytes())/megabyte, 1500, " MB")})
	}
	return rows, nil
}

func pagesFor(entries int) int { return (entries + lineworks.PageSize - 1) / lineworks.PageSize }

// exportedCompany returns a workspace with the export of a company. If config is set, it takes the place of the export's configuration.
// The workspace has been applied, against a sandbox without limits.
func (b *bench) exportedCompany(ctx context.Context, p part, size int, config string) (*workspace, error) {
	w, err := b.newEmptyWorkspace(variant{part: p, program: b.provider, callsAPI: true}, strconv.Itoa(size))
	if err != nil {
		return nil, err
	}
	w.seed, w.hasNoLimits = func(server *sandbox.Server) error { return seedCompany(server, size) }, true
	defer func() { w.hasNoLimits = false }()
	_, err = b.time(ctx, w, "export and first apply", func(ctx context.Context) error {
		if err := b.runProgram(ctx, filepath.Join(filepath.Dir(b.provider), "lineworks-tf"), "export", "--format", "files", "--out", w.WorkingDir()); err != nil {
			return err
		}
		if err := w.replaceConfiguration(config); err != nil {
			return err
		}
		if err := errors.Join(w.Get(ctx), w.Apply(ctx)); err != nil {
			return err
		}
		// b.last is the sandbox that b.time started for this command.
		if writes := b.last.traffic().writes; writes > 0 {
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
	for name, value := range b.last.Environment() {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", filepath.Base(program), err, output)
	}
	return nil
}

// timeDirectory returns the medians of a directory's unchanged plan and, unless the company is the large one, of a bare listing.
func (b *bench) timeDirectory(ctx context.Context, size int) (plan, listing sample, err error) {
	w, err := b.exportedCompany(ctx, partDirectory, size, directoryConfig)
	if err != nil {
		return plan, listing, err
	}
	if size == largeSize {
		plan, err = b.time(ctx, w, "no-change plan", w.planNoChange)
		return plan, listing, err
	}
	plans, listings := make([]sample, b.runs), make([]sample, b.runs)
	for run := range b.runs {
		if plans[run], err = b.time(ctx, w, "no-change plan", w.planNoChange); err != nil {
			return plan, listing, err
		}
		if listings[run], err = b.time(ctx, w, "bare listing", func(ctx context.Context) error { return b.runProgram(ctx, b.lister) }); err != nil {
			return plan, listing, err
		}
	}
	return median(plans), median(listings), nil
}

func (b *bench) timeModule(ctx context.Context, size int) (sample, error) {
	w, err := b.exportedCompany(ctx, partModule, size, "")
	if err != nil {
		return sample{}, err
	}
	return b.time(ctx, w, "no-change plan", w.planNoChange)
}

func (b *bench) measureApril(ctx context.Context) ([]row, error) {
	w, err := b.exportedCompany(ctx, partApril, targetSize, directoryConfig)
	if err != nil {
		return nil, err
	}
	if err := reorganise(w, aprilTeams, aprilTransfers); err != nil {
		return nil, err
	}
	if _, err := b.time(ctx, w, "plan", w.savePlan); err != nil {
		return nil, err
	}
	s, err := b.time(ctx, w, "apply", w.applySaved)
	if err != nil {
		return nil, err
	}
	// demanded is the least time that the rate limits allow: quota member writes a minute, the last minute's all at once, and
	// one team write a second. The two limits are separate.
	demanded := max(time.Duration((aprilTransfers-1)/quota)*time.Minute, (aprilTeams-1)*time.Second)
	work := fmt.Sprintf("%d transfers and %d new teams", aprilTransfers, aprilTeams)
	return []row{
		{"Writes for " + work, fmt.Sprintf("%d, with %d of 429 and %d broken limits", s.writes, s.status429, s.brokenLimits),
			target{"1 each", s.writes == aprilTransfers+aprilTeams && s.brokenLimits == 0}},
		{"Time of that apply", fmt.Sprintf("%s against the quota's %s: %.2f times", seconds(s.wall), seconds(demanded), ratio(s.wall, demanded)), atMost(ratio(s.wall, demanded), 1.1, " times")},
	}, nil
}
