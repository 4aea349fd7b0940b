// Package usage passes a provider's CPU time and memory from the meter, a wrapper that Terraform starts in the provider's
// place, to the benchmark. Measuring works only on Unix.
package usage

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// The variables that tell the meter which provider to run, and where to leave its record.
const (
	ProgramVariable = "BENCH_PROVIDER"
	DirVariable     = "BENCH_USAGE_DIR"
)

// Usage is the cost of one or more processes.
type Usage struct {
	// CPU is user and system time, summed over the processes.
	CPU time.Duration
	// PeakBytes is the largest resident set that any one of them had.
	PeakBytes int64
}

// record is what a meter leaves.
type record struct {
	Usage
	// TerraformPeakBytes is the largest resident set that the meter's parent had had when the provider ended. It is known only on Linux.
	TerraformPeakBytes int64
}

func parentPeakBytes() int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", os.Getppid())) // Other systems have no such file.
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes int64
	_, _ = fmt.Sscan(peak, &kilobytes)
	return kilobytes * 1024
}

// Record runs work, and leaves the usage of the processes that it ran in a new file in dir.
// The file is made first, so that a meter that is killed leaves a trace.
func Record(dir string, work func() error) error {
	file, err := os.CreateTemp(dir, "")
	if err != nil {
		return err
	}
	defer file.Close()
	workErr := work()
	used, err := OfChildren()
	return errors.Join(workErr, err, json.NewEncoder(file).Encode(record{used, parentPeakBytes()}))
}

// Collect adds up the records in dir.
func Collect(dir string) (providers Usage, terraformPeakBytes int64, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return Usage{}, 0, err
	}
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return Usage{}, 0, err
		}
		var one record
		if err := json.Unmarshal(content, &one); err != nil {
			return Usage{}, 0, fmt.Errorf("a provider process was killed before it was measured: %w", err)
		}
		providers = Usage{providers.CPU + one.CPU, max(providers.PeakBytes, one.PeakBytes)}
		terraformPeakBytes = max(terraformPeakBytes, one.TerraformPeakBytes)
	}
	return providers, terraformPeakBytes, nil
}
