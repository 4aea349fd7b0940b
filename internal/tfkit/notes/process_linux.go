package notes

import (
	"fmt"
	"os"
	"strings"
)

// describeProcess reads "pid (program) state ...", whose 22nd field is the start in ticks since the machine booted.
// started tells the process from an earlier one with the same PID, and has the boot ID since ticks restart at a boot.
func describeProcess(pid int) (started, program string, err error) {
	content, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		return "", "", err
	}
	stat := string(content)
	open, end := strings.Index(stat, "("), strings.LastIndex(stat, ")")
	// These begin with the third field, so the 22nd is fields[19].
	fields := strings.Fields(stat[end+1:])
	if open < 0 || end < open || len(fields) < 20 {
		return "", "", fmt.Errorf("cannot read the status of process %d", pid)
	}
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return string(boot) + fields[19], stat[open+1 : end], nil
}
