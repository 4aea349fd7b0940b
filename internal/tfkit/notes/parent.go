package notes

import (
	"fmt"
	"os"
	"strconv"
	"strings"
)

// Process is the Terraform or OpenTofu that started this plugin. It is zero if there is none, as under a debugger.
type Process struct {
	// ID distinguishes it from every other process, including an earlier one with the same PID.
	ID string
	// Program is the name of its executable.
	Program string
}

// Parent returns the process that started this one as a plugin.
func Parent() Process {
	// Terraform sets this variable for every plugin that it starts.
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
	return Process{ID: hash(fmt.Sprint(host, " ", pid, " ", started)), Program: program}
}

// The keys for the number of the latest pass (a plan or an apply), and of the pass that was an apply.
const (
	passKey    = "pass"
	appliedKey = "applied"
)

// LatestPass returns the highest number that JoinPass has given, or zero.
func (s *Store) LatestPass() int {
	pass, _ := strconv.Atoi(s.Get(passKey))
	return pass
}

// JoinPass returns the number, from 1, of the pass that this process serves: a command's plan is one pass, and its apply the next. Terraform
// starts one process per provider block in each pass, so a new pass has begun if this block's previous process has ended. settings identifies
// the block. Two blocks with equal settings look like one, but their processes overlap, so they get the same number.
func (s *Store) JoinPass(settings string) int {
	var joined, pid int
	var started string
	key, latest := "joined\n"+settings, s.LatestPass()
	_, _ = fmt.Sscanf(s.Get(key), "%d %d %q", &joined, &pid, &started) // A block's first process finds nothing.
	now, _, err := describeProcess(pid)
	// now is the start time of whatever has that PID now. If that is this process, it serves a new pass, as in tests.
	ended := err != nil || now != started || pid == os.Getpid()

	pass := max(1, latest, joined)
	// A new pass also begins if this block is new and the latest pass was an apply, since an apply has no blocks that its plan lacked.
	if joined == pass && ended || joined == 0 && pass > 1 && s.Get(appliedKey) == strconv.Itoa(pass) {
		pass++
	}
	started, _, _ = describeProcess(os.Getpid())
	s.Set(passKey, strconv.Itoa(pass))
	s.Set(key, fmt.Sprintf("%d %d %q", pass, os.Getpid(), started))
	return pass
}

// MarkApplied records that a pass is an apply.
func (s *Store) MarkApplied(pass int) { s.Set(appliedKey, strconv.Itoa(pass)) }

// CommandBefore returns the ID of the command that ran in the working directory before this one, or "".
func (p Process) CommandBefore() string {
	directory, err := os.Getwd()
	if p.ID == "" || err != nil {
		return ""
	}
	store := Open("directory " + directory)
	latest, before, _ := strings.Cut(store.Get("commands"), " ")
	if latest == p.ID {
		return before
	}
	store.Set("commands", p.ID+" "+latest)
	return latest
}
