//go:build unix

package usage

import (
	"runtime"
	"syscall"
	"time"
)

// OfChildren returns the usage of all descendants that have ended and been waited for.
func OfChildren() (Usage, error) {
	var r syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_CHILDREN, &r)
	// Maxrss is the peak of the largest descendant, not a sum. It is in KiB, except on macOS, where it is in bytes.
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return Usage{
		CPU:       time.Duration(r.Utime.Nano() + r.Stime.Nano()),
		PeakBytes: int64(r.Maxrss) * unit, //nolint:unconvert // It has 32 bits on some platforms.
	}, err
}
