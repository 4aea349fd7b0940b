package notes

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// describeProcess returns a running process's start time, which tells it from an earlier one with the same PID, and its executable's name.
func describeProcess(pid int) (started, program string, err error) {
	const inheritHandle, win32PathFormat = false, 0
	process, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, inheritHandle, uint32(pid))
	if err != nil {
		return "", "", err
	}
	defer windows.CloseHandle(process)
	var created, exited, kernel, user windows.Filetime
	if err := windows.GetProcessTimes(process, &created, &exited, &kernel, &user); err != nil {
		return "", "", err
	}
	if exited != (windows.Filetime{}) {
		return "", "", os.ErrProcessDone
	}
	path := make([]uint16, windows.MAX_LONG_PATH)
	length := uint32(len(path))
	err = windows.QueryFullProcessImageName(process, win32PathFormat, &path[0], &length)
	return fmt.Sprint(created.Nanoseconds()), filepath.Base(windows.UTF16ToString(path)), err
}

// isPrivate reports whether only this user can access a directory. It is always true on Windows, where each user has a temporary directory of their own.
func isPrivate(fs.FileInfo) bool { return true }
