//go:build unix

package notes

import (
	"io/fs"
	"os"
	"syscall"
)

// isPrivate reports whether this user alone can use a directory. Another user could otherwise plant notes.
func isPrivate(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && int(stat.Uid) == os.Getuid() && info.Mode().Perm() == 0o700
}
