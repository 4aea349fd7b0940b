package main

import (
	"context"
	"fmt"
	"regexp"
	"strings"
)

// The telephone number of one member of examples/company, before and after the edit.
const (
	oldTelephone = "06-0000-0103"
	newTelephone = "06-0000-0199"
)

var planActions = regexp.MustCompile(`(?ms)^  # .*^Plan: .*?$`)

func editOneMember(ctx context.Context, w *workspace) error {
	if _, err := w.plan(ctx); err != nil {
		return err
	}
	if _, err := w.applyAndExpectEmptyPlan(ctx); err != nil {
		return err
	}
	members, err := w.read("members.tf")
	if err != nil {
		return err
	}
	if err := w.write("members.tf", strings.Replace(members, oldTelephone, newTelephone, 1)); err != nil {
		return err
	}
	printNarration("One telephone number is changed in members.tf.")
	output, err := w.plan(ctx)
	if err != nil {
		return err
	}
	printIndented(planActions.FindString(output))
	sent, err := w.applyAndExpectWrites(ctx, 1)
	if err != nil {
		return err
	}
	if body := fmt.Sprintf(`{"telephone":%q}`, newTelephone); !strings.HasPrefix(sent[0], "PATCH ") || !strings.HasSuffix(sent[0], " "+body) {
		return fmt.Errorf("expected a PATCH with the body %s", body)
	}
	return nil
}
