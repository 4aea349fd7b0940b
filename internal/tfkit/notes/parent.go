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
	latestPassKey = "pass"
	applyPassKey  = "applied"
)

// LatestPass returns the highest number that JoinPass has given, or zero. Provider processes share the Store through temporary files.
func (s *Store) LatestPass() int {
	pass, _ := strconv.Atoi(s.Get(latestPassKey))
	return pass
}

// JoinPass returns the number, from 1, of the pass that this process serves: a command's plan is one pass, and its apply the next. Terraform
// starts one process per provider block in each pass, so a new pass has begun if this block's previous process has ended. providerBlock is
// the block's settings. Two blocks with equal settings look like one, but their processes overlap, so they get the same number.
func (s *Store) JoinPass(providerBlock string) int {
	var previousPass, pid int
	var startTime string
	key, latest := "joined\n"+providerBlock, s.LatestPass()
	_, _ = fmt.Sscanf(s.Get(key), "%d %d %q", &previousPass, &pid, &startTime) // A block's first process finds nothing.
	startOfPIDOwner, _, err := describeProcess(pid)
	// If the recorded PID is that of this very process, it is serving a new pass, as happens in tests.
	previousEnded := err != nil || startOfPIDOwner != startTime || pid == os.Getpid()

	pass := max(1, latest, previousPass)
	// A new pass also begins if this block is new and the latest pass was an apply, since an apply has no blocks that its plan lacked.
	if previousPass == pass && previousEnded || previousPass == 0 && pass > 1 && s.Get(applyPassKey) == strconv.Itoa(pass) {
		pass++
	}
	startTime, _, _ = describeProcess(os.Getpid())
	s.Set(latestPassKey, strconv.Itoa(pass))
	s.Set(key, fmt.Sprintf("%d %d %q", pass, os.Getpid(), startTime))
	return pass
}

func (s *Store) MarkPassAsApply(pass int) { s.Set(applyPassKey, strconv.Itoa(pass)) }

// PreviousCommandID returns the ID of the command that ran in the working directory before this one, or "".
func (p Process) PreviousCommandID() string {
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
