package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// The member of examples/company whom the story is about.
const (
	memberKey     = "M003"
	oldTelephone  = "06-0000-0103"
	newTelephone  = "06-0000-0199"
	strayLocation = "在宅"
)

type story struct {
	sandbox   *sandbox
	workspace *workspace
}

// play keeps every file that it makes in dir.
func play(ctx context.Context, dir string) error {
	box, err := startSandbox(ctx, dir)
	if err != nil {
		return err
	}
	defer box.stop()
	fmt.Printf("A sandbox stands in for a LINE WORKS tenant at %s.\n", box.env["LINEWORKS_API_URL"])

	work, err := newWorkspace(ctx, dir, box.env)
	if err != nil {
		return err
	}

	s := story{sandbox: box, workspace: work}
	for i, step := range []struct {
		title string
		run   func(context.Context) error
	}{
		{"Create the company in " + exampleDir, s.create},
		{"Change one telephone number", s.edit},
		{"Change the member's location behind Terraform's back", s.drift},
		{"Destroy the company", s.destroy},
	} {
		fmt.Printf("\n%d. %s\n", i+1, step.title)
		if err := step.run(ctx); err != nil {
			return err
		}
	}
	fmt.Println("\nDone. The sandbox and the working files are removed on exit.")
	return nil
}

func (s story) create(ctx context.Context) error {
	if err := s.workspace.apply(ctx); err != nil {
		return err
	}
	return s.workspace.expectEmptyPlan(ctx)
}

func (s story) edit(ctx context.Context) error {
	if err := s.workspace.replace("members.tf", oldTelephone, newTelephone); err != nil {
		return err
	}
	if err := s.workspace.expectUpdate(ctx, "telephone"); err != nil {
		return err
	}
	earlier, err := s.sandbox.writes()
	if err != nil {
		return err
	}
	if err := s.workspace.apply(ctx); err != nil {
		return err
	}
	all, err := s.sandbox.writes()
	if err != nil {
		return err
	}

	sent := all[len(earlier):]
	fmt.Println("\n   Every write that the sandbox received from that apply:")
	show(strings.Join(sent, "\n"))
	want := fmt.Sprintf(`{"telephone":%q}`, newTelephone)
	if len(sent) != 1 || !strings.HasPrefix(sent[0], "PATCH ") || !strings.HasSuffix(sent[0], " "+want) {
		return fmt.Errorf("expected one PATCH with the body %s", want)
	}
	return nil
}

func (s story) drift(ctx context.Context) error {
	change := lineworks.User{Location: jsonfield.Set[jsonfield.Text](strayLocation)}
	if _, err := s.sandbox.api.PatchUser(ctx, lineworks.ByExternalKey(memberKey), change); err != nil {
		return err
	}
	fmt.Printf("\n   Another program has set it to %s through the API.\n", strayLocation)
	return s.workspace.expectUpdate(ctx, "location")
}

func (s story) destroy(ctx context.Context) error {
	if err := s.workspace.destroy(ctx); err != nil {
		return err
	}
	_, found, err := s.sandbox.api.FindLivingUser(ctx, lineworks.ByExternalKey(memberKey))
	if found {
		return errors.New("the sandbox still has the member")
	}
	return err
}

// show sets a program's output off from the narration.
func show(output string) {
	for line := range strings.Lines(output) {
		fmt.Println(strings.TrimRight("     "+line, " \r\n"))
	}
}
