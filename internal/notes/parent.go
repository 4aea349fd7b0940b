package notes

import (
	"fmt"
	"os"
	"strconv"
)

// Process is the Terraform or OpenTofu that started this plugin. It is zero if there is none, as under a debugger.
type Process struct {
	// ID tells it from every other process, also from an earlier one that had the same PID.
	ID string
	// Program is the name of its executable.
	Program string
}

// Parent returns the process that started this one as a plugin.
func Parent() Process {
	if os.Getenv("TF_PLUGIN_MAGIC_COOKIE") == "" {
		return Process{}
	}
	pid := os.Getppid()
	started, program, err := describeProcess(pid)
	if err != nil {
		return Process{}
	}
	// Containers that share a temporary directory repeat each other's PIDs.
	host, _ := os.Hostname()
	return Process{ID: fmt.Sprintf("%s %d %s", host, pid, started), Program: program}
}

// Pass returns which pass of the parent this process serves, from 1: a plan is one, and its apply the next. Terraform
// starts a provider block anew for each. Two blocks with the same settings start at the same time, and get the same number.
func (s *Store) Pass(settings string) int {
	var pass, pid int
	var started string
	key := "pass\n" + settings
	_, _ = fmt.Sscanf(s.Get(key), "%d %d %q", &pass, &pid, &started) // The first process finds nothing.
	if now, _, err := describeProcess(pid); err != nil || now != started || pid == os.Getpid() {
		pass++
	}
	started, _, _ = describeProcess(os.Getpid())
	s.Set(key, fmt.Sprint(pass, os.Getpid(), " ", strconv.Quote(started)))
	return pass
}
