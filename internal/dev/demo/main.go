// Command demo has real Terraform manage examples/company in a sandbox, and fails if a step does
// not show what it claims. `make demo` builds the binaries and runs it from the module root.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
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

// The member of examples/company that the demo changes.
const (
	memberKey       = "M003"
	oldTelephone    = "06-0000-0103"
	newTelephone    = "06-0000-0199"
	driftedLocation = "在宅"
)

type demo struct {
	sandbox   *sandbox
	workspace *workspace
}

// runSteps runs the demo, and keeps every file that it makes in dir.
func runSteps(ctx context.Context, dir string) error {
	server, err := startSandbox(ctx, dir)
	if err != nil {
		return err
	}
	defer server.stop()
	fmt.Printf("A sandbox stands in for a LINE WORKS tenant at %s.\n", server.env["LINEWORKS_API_URL"])

	work, err := newWorkspace(ctx, dir, server.env)
	if err != nil {
		return err
	}

	d := demo{sandbox: server, workspace: work}
	for i, step := range []struct {
		title string
		run   func(context.Context) error
	}{
		{"Create the company in " + exampleDir, d.create},
		{"Change one telephone number", d.edit},
		{"Change the member's location behind Terraform's back", d.drift},
		{"Destroy the company", d.destroy},
	} {
		fmt.Printf("\n%d. %s\n", i+1, step.title)
		if err := step.run(ctx); err != nil {
			return err
		}
	}
	fmt.Println("\nDone. The sandbox and the working files are removed on exit.")
	return nil
}

func (d demo) create(ctx context.Context) error {
	if err := d.workspace.apply(ctx); err != nil {
		return err
	}
	return d.workspace.expectEmptyPlan(ctx)
}

func (d demo) edit(ctx context.Context) error {
	if err := d.workspace.replace("members.tf", oldTelephone, newTelephone); err != nil {
		return err
	}
	if err := d.workspace.expectUpdate(ctx, "telephone"); err != nil {
		return err
	}
	earlier, err := d.sandbox.writes()
	if err != nil {
		return err
	}
	if err := d.workspace.apply(ctx); err != nil {
		return err
	}
	all, err := d.sandbox.writes()
	if err != nil {
		return err
	}

	sent := all[len(earlier):]
	fmt.Println("\n   Every write that the sandbox received from that apply:")
	printIndented(strings.Join(sent, "\n"))
	expected := fmt.Sprintf(`{"telephone":%q}`, newTelephone)
	if len(sent) != 1 || !strings.HasPrefix(sent[0], "PATCH ") || !strings.HasSuffix(sent[0], " "+expected) {
		return fmt.Errorf("expected one PATCH with the body %s", expected)
	}
	return nil
}

func (d demo) drift(ctx context.Context) error {
	change := lineworks.User{Location: jsonfield.Set[jsonfield.Text](driftedLocation)}
	if _, err := d.sandbox.api.PatchUser(ctx, lineworks.ByExternalKey(memberKey), change); err != nil {
		return err
	}
	fmt.Printf("\n   Another program has set it to %s through the API.\n", driftedLocation)
	return d.workspace.expectUpdate(ctx, "location")
}

func (d demo) destroy(ctx context.Context) error {
	if err := d.workspace.destroy(ctx); err != nil {
		return err
	}
	_, found, err := d.sandbox.api.FindLivingUser(ctx, lineworks.ByExternalKey(memberKey))
	if found {
		return errors.New("the sandbox still has the member")
	}
	return err
}

// printIndented indents a program's output, to set it off from the demo's own text.
func printIndented(output string) {
	for line := range strings.Lines(output) {
		fmt.Println(strings.TrimRight("     "+line, " \r\n"))
	}
}
