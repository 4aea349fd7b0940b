//go:build !linux && !darwin && !windows

package notes

import "errors"

// describeProcess cannot tell a process's start time or program on this system, so provider processes share nothing here.
func describeProcess(int) (started, program string, err error) { return "", "", errors.ErrUnsupported }
