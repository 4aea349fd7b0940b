package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"

	"github.com/hashicorp/terraform-exec/tfexec"

	"terraform-provider-lineworks/internal/dev/tfbinary"
)

var modelLine = regexp.MustCompile(`(?m)^model name\s*: (.+)$`)

func (b *bench) describeMachine(ctx context.Context) (string, error) {
	terraform, err := tfexec.NewTerraform(b.dir, b.terraformPath)
	if err != nil {
		return "", err
	}
	// The metered CLI configuration runs the provider in a wrapper that records its CPU time and memory.
	if err := terraform.SetEnv(tfbinary.IsolatedEnvironment(b.dir, b.meteredCLIConfigPath, nil)); err != nil {
		return "", err
	}
	const skipCache = true
	version, _, err := terraform.Version(ctx, skipCache)
	if err != nil {
		return "", err
	}
	// Unlike NumCPU, GOMAXPROCS heeds a container's CPU limit.
	return fmt.Sprintf("%s, %d cores, %s/%s, %s, Terraform %s. Latency %s. Runs of each no-change plan: %d.",
		cpuModel(ctx), runtime.GOMAXPROCS(0), runtime.GOOS, runtime.GOARCH, runtime.Version(), version, sandboxLatency, b.runsPerPlan), nil
}

func cpuModel(ctx context.Context) string {
	info, _ := os.ReadFile("/proc/cpuinfo") // Only Linux has it.
	if match := modelLine.FindSubmatch(info); match != nil {
		return string(match[1])
	}
	if brand, err := exec.CommandContext(ctx, "sysctl", "-n", "machdep.cpu.brand_string").Output(); err == nil {
		return strings.TrimSpace(string(brand))
	}
	return "Unknown CPU"
}
