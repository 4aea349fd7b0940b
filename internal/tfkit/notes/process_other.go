//go:build !linux && !darwin && !windows

package notes

import "errors"

// describeProcess would identify the Terraform process, under which its provider processes share files about the plan. It cannot on this system, so each keeps its own.
func describeProcess(int) (started, program string, err error) { return "", "", errors.ErrUnsupported }
