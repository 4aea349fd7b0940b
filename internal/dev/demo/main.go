// Command demo has real Terraform run examples/directory and examples/company in sandboxes (local fakes of the API), and fails if a step
// does not show what it claims. `make demo` builds the binaries and runs it from the module root.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "\nThe demo stopped:", err)
		os.Exit(1)
	}
}

func run() error {
	// Catching SIGPIPE lets the clean-up run when the output is piped into a program such as head.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()

	dir, err := os.MkdirTemp("", "lineworks-demo-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	err = runSteps(ctx, dir)
	if err != nil && ctx.Err() != nil {
		return errors.New("interrupted")
	}
	return err
}

func runSteps(ctx context.Context, dir string) error {
	// The third argument is a directory of examples/, and any others are flags for its sandbox.
	directoryExample, err := newWorkspace(ctx, dir, "directory", "--sample")
	if err != nil {
		return err
	}
	defer directoryExample.sandbox.stop()
	companyExample, err := newWorkspace(ctx, dir, "company")
	if err != nil {
		return err
	}
	defer companyExample.sandbox.stop()

	for i, step := range []struct {
		title string
		run   func(context.Context, *workspace) error
		in    *workspace
	}{
		{"A sandbox stands in for a tenant that was made in the Admin console. HR has a file", showStartingFiles, directoryExample},
		{"The first day: only the true differences", applyFirstDay, directoryExample},
		{"April: a new file, and a page for HR to approve", applyAprilReorganisation, directoryExample},
		{"A broken file is refused", expectBrokenFileRefused, directoryExample},
		{"Drift is found", correctDrift, directoryExample},
		{"Single members, in examples/company: a lineworks_user sends only what changed", editOneMember, companyExample},
	} {
		fmt.Printf("\n%d. %s\n", i+1, step.title)
		if err := step.run(ctx, step.in); err != nil {
			return err
		}
	}
	fmt.Printf("\nDone. April's review page is %s. The sandboxes and all other files are removed on exit.\n", reviewPagePath)
	return nil
}

func printNarration(format string, args ...any) { fmt.Printf("\n   "+format+"\n", args...) }

// printIndented indents a program's output, to set it off from the demo's own text.
func printIndented(output string) {
	for line := range strings.Lines(output) {
		fmt.Println(strings.TrimRight("     "+line, " \r\n"))
	}
}

// expectPhrases fails unless a text has each phrase, however its lines are wrapped.
func expectPhrases(what, text string, phrases ...string) error {
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			return fmt.Errorf("%s lacks %q", what, phrase)
		}
	}
	return nil
}
