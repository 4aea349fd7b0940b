// Command bench times real Terraform and the built provider against a sandbox that keeps the
// vendor's limits, and prints the figures beside their targets. `make bench` builds the binaries
// and runs it from the module root. A missed target is reported, and is no failure.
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
		fmt.Fprintln(os.Stderr, "The benchmark stopped:", err)
		os.Exit(1)
	}
}

func run() error {
	o, err := parseOptions(os.Args[1:])
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()

	dir := o.keepDir
	if dir == "" {
		if dir, err = os.MkdirTemp("", "lineworks-bench-"); err != nil {
			return err
		}
		defer os.RemoveAll(dir)
	}
	b, err := newBench(ctx, dir, o)
	if err == nil {
		defer b.closeSandbox()
		err = b.run(ctx)
	}
	if err != nil && ctx.Err() != nil {
		return errors.New("interrupted")
	}
	return err
}

func printProgress(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }
