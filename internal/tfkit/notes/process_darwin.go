package notes

import (
	"fmt"

	"golang.org/x/sys/unix"
)

func describeProcess(pid int) (started, program string, err error) {
	info, err := unix.SysctlKinfoProc("kern.proc.pid", pid)
	if err != nil {
		return "", "", err
	}
	return fmt.Sprint(info.Proc.P_starttime.Nano()), unix.ByteSliceToString(info.Proc.P_comm[:]), nil
}
