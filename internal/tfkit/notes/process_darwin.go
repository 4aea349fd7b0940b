package notes

import (
	"fmt"

	"golang.org/x/sys/unix"
)

// describeProcess returns a process's start time, which tells it from an earlier one with the same PID, and its executable's name.
func describeProcess(pid int) (started, program string, err error) {
	info, err := unix.SysctlKinfoProc("kern.proc.pid", pid)
	if err != nil {
		return "", "", err
	}
	return fmt.Sprint(info.Proc.P_starttime.Nano()), unix.ByteSliceToString(info.Proc.P_comm[:]), nil
}
