package directory

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/tfkit/guard"
)

// refusalWarning warns of the steps whose refusal was to be expected, such as an edit of a suspended member. They do not fail the apply.
func (r *applyRun) refusalWarning() diag.Diagnostics {
	count, text := r.describeStepsWithStatus(stepRefused)
	if count == 0 {
		return nil
	}
	return guard.Warn("LINE WORKS refused some changes", text+"\n\nThey are not tried at every apply, and later plans warn of them.")
}

// failureText lists the steps that failed unexpectedly and those left untried, or returns "". The caller makes it an error or a warning.
func (r *applyRun) failureText() string {
	count, text := r.describeStepsWithStatus(stepFailed)
	var untried []string
	for _, step := range r.steps {
		// A step without an action sends nothing, and one that was skipped after an expected refusal is no failure.
		if result := r.results[step]; result.status == stepSkipped && step.Action != nil && !result.followsRefusal {
			untried = append(untried, step.DisplayName)
		}
	}
	if count+len(untried) == 0 {
		return ""
	}
	paragraphs := []string{text}
	if len(untried) > 0 {
		paragraphs = append(paragraphs, fmt.Sprintf("%d steps were not tried, since they need one that failed or the apply was interrupted: %s.", len(untried), reconcile.FirstFew(untried)))
	}
	return strings.TrimSpace(strings.Join(append(paragraphs, "All the rest has been done. The next plan shows what is left."), "\n\n"))
}

// describeStepsWithStatus lists the steps that ended in one way. Advice that several share is given once, at the end.
func (r *applyRun) describeStepsWithStatus(wanted stepStatus) (count int, text string) {
	var failures, advice []string
	for _, step := range r.steps {
		result := r.results[step]
		if result.status != wanted {
			continue
		}
		paragraphs := strings.Split(describeFailure(step, result.err), "\n\n")
		if step.InputLocation != "" {
			paragraphs[0] = step.InputLocation + ": " + paragraphs[0]
		}
		failures = append(failures, paragraphs[0])
		for _, paragraph := range paragraphs[1:] {
			if !slices.Contains(advice, paragraph) {
				advice = append(advice, paragraph)
			}
		}
	}
	return len(failures), strings.Join(append(failures, advice...), "\n\n")
}

func describeFailure(step *reconcile.Step, err error) string {
	if failure, ok := errors.AsType[member.Failure](err); ok {
		return failure.Error()
	}
	d := apierror.Error(verbOf(step.Action)+" "+step.DisplayName, err)
	return d.Summary() + ": " + d.Detail()
}

func verbOf(action reconcile.Action) string {
	switch a := action.(type) {
	case reconcile.CreateMember, reconcile.CreateTeam, reconcile.CreateLabel, reconcile.CreateGroup:
		return "create"
	case reconcile.DeleteMember, reconcile.DeleteTeam:
		return "delete"
	case reconcile.SetSuspended:
		if a.IsSuspended {
			return "suspend"
		}
		return "reopen"
	case reconcile.RestoreMember:
		return "restore"
	case reconcile.SetLeave:
		return "set the leave of"
	case reconcile.MoveTeam:
		return "move"
	default:
		return "update"
	}
}
