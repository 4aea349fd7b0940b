package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"time"

	"terraform-provider-lineworks/internal/dev/bench/usage"
	"terraform-provider-lineworks/internal/dev/tfbinary"
)

// sample is what one Terraform command cost.
type sample struct {
	traffic
	wall, terraformCPU time.Duration
	provider           usage.Usage
	// terraformPeakBytes is zero except on Linux.
	terraformPeakBytes int64
}

func (s sample) cpu() time.Duration { return s.terraformCPU + s.provider.CPU }

func (s sample) peakBytes() int64 { return s.terraformPeakBytes + s.provider.PeakBytes }

func (s sample) cost() string {
	return fmt.Sprintf("%s of CPU, and %s for Terraform and %s for the provider", seconds(s.cpu()), megabytes(s.terraformPeakBytes), megabytes(s.provider.PeakBytes))
}

// time runs a command of w, against a fresh sandbox (a local fake of the API) if it needs one.
func (b *bench) time(ctx context.Context, w *workspace, title string, command func(context.Context) error) (sample, error) {
	progress("%s: %s", w.name, title)
	records, err := b.prepare(w)
	if err != nil {
		return sample{}, err
	}
	// Collect the garbage from seeding now, so that it does not slow down the timed command.
	runtime.GC()

	before, beforeErr := usage.OfChildren()
	start := time.Now()
	if err := command(ctx); err != nil {
		return sample{}, fmt.Errorf("%s: %s: %w", w.name, title, err)
	}
	s := sample{wall: time.Since(start)}
	after, afterErr := usage.OfChildren()
	s.provider, s.terraformPeakBytes, err = usage.Collect(records)
	// Terraform waits for its providers, so their time is counted in with its own.
	s.terraformCPU = after.CPU - before.CPU - s.provider.CPU
	if w.callsAPI {
		// b.last is the sandbox that prepare has just started.
		s.traffic = b.last.traffic()
	}
	progress("  %s, %d requests; CPU: Terraform %s, provider %s; provider's peak %s",
		seconds(s.wall), s.requests, seconds(s.terraformCPU), seconds(s.provider.CPU), megabytes(s.provider.PeakBytes))
	return s, errors.Join(beforeErr, afterErr, err)
}

// prepare sets w's environment, and returns the directory where the meter (the provider's wrapper, in ./meter) records usage.
func (b *bench) prepare(w *workspace) (string, error) {
	records, err := b.emptyDir("usage")
	if err != nil {
		return "", err
	}
	env := map[string]string{usage.ProgramVariable: w.program, usage.DirVariable: records}
	maps.Copy(env, w.env)
	if w.callsAPI {
		if err := b.freshSandbox(w); err != nil {
			return "", err
		}
		b.lastWorkspace = w
		maps.Copy(env, b.last.Environment())
	}
	return records, w.SetEnv(tfbinary.Isolated(b.dir, b.meteredConfig, env))
}
