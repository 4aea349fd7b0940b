//go:build unix

package notes

import (
	"io/fs"
	"os"
	"syscall"
)

// isPrivate reports whether only this user can access a directory. Another user could otherwise forge the notes that provider processes share in it.
func isPrivate(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && int(stat.Uid) == os.Getuid() && info.Mode().Perm() == 0o700
}
