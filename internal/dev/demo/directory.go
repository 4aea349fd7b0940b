package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/hashicorp/terraform-exec/tfexec"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// This file has the demo's steps for examples/directory, in which a lineworks_directory follows HR's staff.csv.

// reviewPagePath is the HTML chart of a plan, for HR to approve. It is kept after the demo, so that it can be opened.
var reviewPagePath = filepath.Join(".cache", "april.html")

// The parts of Terraform's output that the demo prints.
var (
	changesList = regexp.MustCompile(`(?s)[+~] changes += \[\n(.*?)\n +\]\n`)
	addedLine   = regexp.MustCompile(`(?m)^ +\+ "(.*)",$`)
	warningLine = regexp.MustCompile(`(?m)^Warning: .*`)
	problemList = regexp.MustCompile(`(?s)staff\.csv, row.*Nothing has been written\.`)
)

func showStartingFiles(_ context.Context, w *workspace) error {
	staff, err := w.read("staff.csv")
	if err != nil {
		return err
	}
	printNarration("staff.csv")
	printIndented(strings.TrimPrefix(staff, "\ufeff"))
	config, err := w.read("main.tf")
	if err != nil {
		return err
	}
	// Skip the terraform block.
	_, resource, _ := strings.Cut(config, "\n\n")
	printNarration("main.tf")
	printIndented(resource)
	return expectPhrases("main.tf", resource, `resource "lineworks_directory"`)
}

// applyFirstDay is the first apply, to a tenant that already has its members.
func applyFirstDay(ctx context.Context, w *workspace) error {
	if err := expectChanges(ctx, w, "team 東日本課 → 西日本課", "last name 秋山 → 藤原", "has left, and is suspended"); err != nil {
		return err
	}
	_, err := w.applyAndExpectWrites(ctx, 3)
	return err
}

// applyAprilReorganisation applies a reorganisation, such as Japanese companies make each April.
func applyAprilReorganisation(ctx context.Context, w *workspace) error {
	if err := useStaffFile(w, "april.csv"); err != nil {
		return err
	}
	if err := expectChanges(ctx, w, "Team 研究課: created", "further post in 研究課", "team 製品課 → 研究課", "team 西日本課 → 東日本課", "manages 東日本課",
		"joins 研究課", "joins 西日本課", "has left, and is suspended"); err != nil {
		return err
	}
	if err := writeReviewPage(ctx, w); err != nil {
		return err
	}
	// One write for each line of the plan, and one that ends the leaver's role as a manager.
	_, err := w.applyAndExpectWrites(ctx, 9)
	return err
}

func writeReviewPage(ctx context.Context, w *workspace) error {
	plan, err := w.terraform.ShowPlanFile(ctx, savedPlanFile, tfexec.JSONNumber(true))
	if err != nil {
		return err
	}
	encoded, err := json.Marshal(plan)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(reviewPagePath), 0o750); err != nil {
		return err
	}
	args := []string{"chart", "--plan", "-", "--lang", "ja", "--out", reviewPagePath}
	printNarration("$ terraform show -json %s | lineworks-tf %s", savedPlanFile, strings.Join(args, " "))
	chart := exec.CommandContext(ctx, cliPath, args...)
	chart.Stdin = strings.NewReader(string(encoded))
	output, err := chart.CombinedOutput()
	if printIndented(string(output)); err != nil {
		return err
	}
	page, err := os.ReadFile(reviewPagePath)
	if err != nil {
		return err
	}
	return expectPhrases("the review page", string(page), "入社", "望月 陽菜", "退職", "成瀬 大輔", "異動", "兼務", "研究課")
}

func expectBrokenFileRefused(ctx context.Context, w *workspace) error {
	if err := useStaffFile(w, "broken.csv"); err != nil {
		return err
	}
	earlier, err := w.sandbox.loggedWrites()
	if err != nil {
		return err
	}
	printNarration("$ terraform apply")
	refusal := w.terraform.Apply(ctx)
	if refusal == nil {
		return errors.New("the broken file was applied")
	}
	printIndented(problemList.FindString(refusal.Error()))
	all, err := w.sandbox.loggedWrites()
	if err != nil {
		return err
	}
	if len(all) != len(earlier) {
		return errors.New("the broken file led to a write")
	}
	return expectPhrases("the refusal", refusal.Error(), "row 3: there is no position", "row 8: 小泉 里奈 (E07) is matched to two accounts", "row 9: 水野 咲 (E08)")
}

func correctDrift(ctx context.Context, w *workspace) error {
	if err := useStaffFile(w, "april.csv"); err != nil {
		return err
	}
	change := lineworks.User{Location: jsonfield.Set[jsonfield.Text]("在宅"), CellPhone: jsonfield.Set[jsonfield.Text]("090-0000-0199")}
	if _, err := w.sandbox.api.PatchUser(ctx, "miura@example.com", change); err != nil {
		return err
	}
	printNarration("Behind Terraform's back, someone changes 三浦's location, which is in HR's file, and mobile number, which is not.")
	if err := expectChanges(ctx, w, "三浦 千夏 (E04): location 在宅 → 大阪"); err != nil {
		return err
	}
	sent, err := w.applyAndExpectWrites(ctx, 1)
	if err != nil {
		return err
	}
	return expectPhrases("the write", sent[0], ` {"location":"大阪"}`)
}

func useStaffFile(w *workspace, name string) error {
	printNarration("$ cp %s staff.csv", name)
	content, err := w.read(name)
	if err != nil {
		return err
	}
	return w.write("staff.csv", content)
}

// expectChanges plans, prints the changes and the warnings, and fails unless there is one line of changes for each phrase, in order.
func expectChanges(ctx context.Context, w *workspace, phrases ...string) error {
	output, err := w.plan(ctx)
	if err != nil {
		return err
	}
	lines := addedLine.FindAllStringSubmatch(changesList.FindString(output), -1)
	for _, line := range lines {
		printIndented(line[1])
	}
	printIndented(strings.Join(warningLine.FindAllString(output, -1), "\n"))
	if len(lines) != len(phrases) {
		return fmt.Errorf("expected %d lines of changes", len(phrases))
	}
	for i, phrase := range phrases {
		if err := expectPhrases(fmt.Sprint("line ", i+1), lines[i][1], phrase); err != nil {
			return err
		}
	}
	return nil
}
