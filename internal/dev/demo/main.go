// Command demo has real Terraform manage examples/company in a sandbox, and fails if a step does
// not show what it claims. `make demo` builds the binaries and runs it from the module root.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "\nThe demo stopped:", err)
		os.Exit(1)
	}
}

func run() error {
	// SIGPIPE is for a reader such as head that leaves early.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()

	dir, err := os.MkdirTemp("", "lineworks-demo-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	err = play(ctx, dir)
	if err != nil && ctx.Err() != nil {
		return errors.New("interrupted")
	}
	return err
}
