package main

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"terraform-provider-lineworks/internal/cli/doctor"
)

type doctorOptions struct {
	// probe asks for the experiments that write temporary objects to the tenant.
	probe            bool
	skipConfirmation bool
	staff            staffFlags // These name a staff file (HR's list of people) to check, and say how to read it.
	getenv           func(string) string
	stdin            io.Reader
}

func defineDoctor(flags *flag.FlagSet) action {
	o := doctorOptions{getenv: os.Getenv, stdin: os.Stdin}
	flags.BoolVar(&o.probe, "probe", false, "after a confirmation, try the API's open questions on throw-away objects, and print a Markdown report")
	flags.BoolVar(&o.skipConfirmation, "yes", false, "with --probe, do not ask for the confirmation")
	o.staff.define(flags)
	return o.run
}

var errInterrupted = errors.New("interrupted, and nothing was written")

func (o *doctorOptions) run(ctx context.Context, stdout, stderr io.Writer) error {
	if o.skipConfirmation && !o.probe {
		return errors.New("--yes has no meaning without --probe")
	}
	if err := o.staff.checkCombination(o.probe); err != nil {
		return err
	}
	examination := doctor.Examine(ctx, doctor.Config{Getenv: o.getenv, UserAgent: "lineworks-tf/" + version})
	if o.staff.Path != "" {
		examination.CheckStaff(ctx, o.staff.StaffFile)
	}
	if ctx.Err() != nil {
		return errInterrupted
	}
	findings := stdout
	if o.probe {
		// Standard output is then the report alone, ready to paste.
		findings = stderr
	}
	fmt.Fprint(findings, examination)
	if examination.Failed() {
		return errors.New("what is marked FAIL would stop the provider")
	}
	if !o.probe {
		return nil
	}
	probe, err := examination.NewProbe()
	if err != nil {
		return err
	}
	fmt.Fprintf(stderr, "\n%s\n", probe.Announcement())
	if !o.skipConfirmation {
		if err := o.confirm(ctx, stderr); err != nil {
			return err
		}
	}
	return runProbe(ctx, probe, stdout, stderr)
}

func (o *doctorOptions) confirm(ctx context.Context, stderr io.Writer) error {
	fmt.Fprint(stderr, "Type yes to go on: ")
	defer fmt.Fprintln(stderr)
	// A read of a terminal cannot be cancelled, so Ctrl-C does not wait for it.
	typed := make(chan string, 1)
	go func() {
		lines := bufio.NewScanner(o.stdin)
		lines.Scan()
		typed <- lines.Text()
	}()
	select {
	case <-ctx.Done():
		return errInterrupted
	case line := <-typed:
		if strings.TrimSpace(line) != "yes" {
			return errors.New("not confirmed, and nothing was written")
		}
		return nil
	}
}

// runProbe stops the experiments at the first interrupt, on which main cancels ctx. The clean-up outlives that.
func runProbe(ctx context.Context, probe *doctor.Probe, stdout, stderr io.Writer) error {
	// A closed terminal or pipe would otherwise end the process before its clean-up.
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP)
	defer stop()
	brokenPipes := make(chan os.Signal, 1)
	signal.Notify(brokenPipes, syscall.SIGPIPE)
	defer signal.Stop(brokenPipes)
	interrupts := make(chan os.Signal, 3)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(interrupts)

	cleanupCtx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	done := make(chan *doctor.Report)
	go func() { done <- probe.Run(ctx, cleanupCtx, stderr) }()
	for count := 0; ; {
		select {
		case report := <-done:
			return printReport(report, stdout, stderr)
		case <-interrupts:
			// Only a third Ctrl-C stops the clean-up. People often press it twice, and a leftover test member may be billed.
			if count++; count == 2 {
				fmt.Fprintln(stderr, "Still removing the probe's objects. Interrupt once more to give up, and have the rest named.")
			} else if count > 2 {
				cancel()
			}
		}
	}
}

func printReport(report *doctor.Report, stdout, stderr io.Writer) error {
	_, err := io.WriteString(stdout, report.Markdown())
	for _, name := range report.PossiblyCreated {
		fmt.Fprintf(stderr, "The create of the %s got no reply, and no read found it. Delete it if it turns up.\n", name)
	}
	if len(report.NotRemoved) > 0 {
		return fmt.Errorf("these could not be removed; delete them in the Admin console, and look among its deleted members too:\n  %s", strings.Join(report.NotRemoved, "\n  "))
	}
	if len(report.PossiblyCreated) == 0 {
		fmt.Fprintln(stderr, "All of the probe's objects are removed.")
	}
	switch {
	case report.CutShort:
		return errors.New("the probe was stopped before its end")
	case report.Created == 0:
		return errors.New("the probe could create nothing: the report says why")
	}
	return err
}
