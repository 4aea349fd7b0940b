// Package usage passes a provider's CPU time and memory from the meter, a wrapper that Terraform starts in the provider's
// place, to the benchmark. Measuring works only on Unix.
package usage

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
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
	return errors.Join(workErr, err, json.NewEncoder(file).Encode(used))
}

// Collect adds up the records in dir.
func Collect(dir string) (Usage, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return Usage{}, err
	}
	var total Usage
	for _, entry := range entries {
		record, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return Usage{}, err
		}
		var one Usage
		if err := json.Unmarshal(record, &one); err != nil {
			return Usage{}, fmt.Errorf("a provider process was killed before it was measured: %w", err)
		}
		total = Usage{total.CPU + one.CPU, max(total.PeakBytes, one.PeakBytes)}
	}
	return total, nil
}
