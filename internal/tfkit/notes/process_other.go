//go:build !linux && !darwin && !windows

package notes

import "errors"

// describeProcess is not supported on this system. Provider processes therefore cannot identify their Terraform process, and share no files about the plan.
func describeProcess(int) (started, program string, err error) { return "", "", errors.ErrUnsupported }
