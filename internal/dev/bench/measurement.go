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

// measurement is what one Terraform command cost. Its traffic is the requests that reached the sandbox, a local fake of the API.
type measurement struct {
	traffic
	wallTime, terraformCPU time.Duration
	providerUsage          usage.Usage
	// terraformPeakBytes is zero except on Linux.
	terraformPeakBytes int64
}

func (m measurement) cpu() time.Duration { return m.terraformCPU + m.providerUsage.CPU }

func (m measurement) peakBytes() int64 { return m.terraformPeakBytes + m.providerUsage.PeakBytes }

func (m measurement) describeCost() string {
	return fmt.Sprintf("%s of CPU, and %s for Terraform and %s for the provider", seconds(m.cpu()), megabytes(m.terraformPeakBytes), megabytes(m.providerUsage.PeakBytes))
}

// measureCommand runs a command of w, against a fresh sandbox if it needs one.
func (b *bench) measureCommand(ctx context.Context, w *workspace, title string, command func(context.Context) error) (measurement, error) {
	printProgress("%s: %s", w.name, title)
	usageDir, err := b.prepareEnvironment(w)
	if err != nil {
		return measurement{}, err
	}
	// Collect the garbage from filling the sandbox now, so that it does not slow down the timed command.
	runtime.GC()

	before, beforeErr := usage.OfChildren()
	start := time.Now()
	if err := command(ctx); err != nil {
		return measurement{}, fmt.Errorf("%s: %s: %w", w.name, title, err)
	}
	m := measurement{wallTime: time.Since(start)}
	after, afterErr := usage.OfChildren()
	m.providerUsage, m.terraformPeakBytes, err = usage.Collect(usageDir)
	// Terraform waits for its providers, so their time is counted in with its own.
	m.terraformCPU = after.CPU - before.CPU - m.providerUsage.CPU
	if w.callsAPI {
		m.traffic = b.lastSandbox.traffic()
	}
	printProgress("  %s, %d requests; CPU: Terraform %s, provider %s; provider's peak %s",
		seconds(m.wallTime), m.requests, seconds(m.terraformCPU), seconds(m.providerUsage.CPU), megabytes(m.providerUsage.PeakBytes))
	return m, errors.Join(beforeErr, afterErr, err)
}

// prepareEnvironment sets w's environment, and returns the directory where the meter (the provider's wrapper, in ./meter) records usage.
func (b *bench) prepareEnvironment(w *workspace) (string, error) {
	usageDir, err := b.emptyDir("usage")
	if err != nil {
		return "", err
	}
	env := map[string]string{usage.ProgramVariable: w.providerPath, usage.DirVariable: usageDir}
	maps.Copy(env, w.env)
	if w.callsAPI {
		if err := b.restartSandbox(w); err != nil {
			return "", err
		}
		b.lastWorkspace = w
		maps.Copy(env, b.lastSandbox.Environment())
	}
	return usageDir, w.SetEnv(tfbinary.IsolatedEnvironment(b.dir, b.meteredCLIConfigPath, env))
}
