// Command lineworks-tf charts, exports and checks a LINE WORKS tenant, and serves a local sandbox to try the provider against.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"
)

// version is set by the release build.
var version = "dev"

const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

// action does a command's work, after its flags are parsed.
type action func(ctx context.Context, stdout, stderr io.Writer) error

type command struct {
	name, summary string
	defineFlags   func(*flag.FlagSet) action
}

var commands = []command{
	{"chart", "Draw the org chart of the tenant, or of a plan with its changes marked", defineChart},
	{"export", "Write a root module that takes over the tenant which the LINEWORKS_* variables name", defineExport},
	{"doctor", "Check the credentials, the tenant and a staff file, and say how to mend what would stop the provider", defineDoctor},
	{"sandbox", "Serve a stand-in for a LINE WORKS tenant on loopback, and one for SuperOffice CRM", defineSandbox},
	{"version", "Print the version", defineVersion},
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (exitCode int) {
	if len(args) == 0 {
		printCommands(stderr)
		return exitUsage
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 {
			printCommands(stdout)
			return exitSuccess
		}
		args = []string{args[1], "--help"}
	}
	for _, c := range commands {
		if c.name == args[0] {
			return c.run(ctx, args[1:], stdout, stderr)
		}
	}
	fmt.Fprintf(stderr, "lineworks-tf: unknown command %q\n\n", args[0])
	printCommands(stderr)
	return exitUsage
}

func (c command) run(ctx context.Context, args []string, stdout, stderr io.Writer) (exitCode int) {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := c.defineFlags(flags)
	err := flags.Parse(args)
	if err == nil && flags.NArg() > 0 {
		err = fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		c.printHelp(stdout, flags)
		return exitSuccess
	case err != nil:
		fmt.Fprintf(stderr, "lineworks-tf %s: %v\n\n", c.name, err)
		c.printHelp(stderr, flags)
		return exitUsage
	}
	if err := act(ctx, stdout, stderr); err != nil {
		fmt.Fprintf(stderr, "lineworks-tf %s: %v\n", c.name, err)
		return exitFailure
	}
	return exitSuccess
}

func printCommands(w io.Writer) {
	fmt.Fprint(w, "Usage: lineworks-tf <command> [flags]\n\nCommands:\n")
	for _, c := range commands {
		fmt.Fprintf(w, "  %-9s %s\n", c.name, c.summary)
	}
	fmt.Fprint(w, "\nRun 'lineworks-tf help <command>' for a command's flags.\n")
}

func (c command) printHelp(w io.Writer, flags *flag.FlagSet) {
	fmt.Fprintf(w, "Usage: lineworks-tf %s [flags]\n\n%s.\n\n", c.name, c.summary)
	flags.SetOutput(w)
	flags.PrintDefaults()
}

func defineVersion(*flag.FlagSet) action {
	return func(_ context.Context, stdout, _ io.Writer) error {
		_, err := fmt.Fprintln(stdout, "lineworks-tf", version)
		return err
	}
}
