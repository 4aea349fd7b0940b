package doctor

import (
	"context"
	"fmt"
	"slices"
	"strings"

	memberengine "terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/engine/snapshot"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/roster"
)

// StaffFile is a staff file (HR's list of people) with its settings, and the other arguments of lineworks_directory that its plan depends on.
type StaffFile struct {
	Path string
	roster.Options
	// TeamPath names a team file, which is read without settings. It may be empty.
	TeamPath string
	// ExternalKeyFrom is the field that fills in a missing external key: "key", "employee_number", "email", or empty.
	ExternalKeyFrom string
}

const firstPlanCheck = "first plan"

// CheckStaff adds findings on how a staff file is read, and on the first plan of a lineworks_directory for it. It writes nothing.
func (e *Examination) CheckStaff(ctx context.Context, file StaffFile) {
	canReadTenant := !e.Failed() && e.readable[members]
	in, ok := e.readInput(file)
	switch {
	case !ok:
	case canReadTenant:
		e.checkRows(ctx, in)
	default:
		e.addFinding("rows", Failure, "not matched, since the tenant's members cannot be read", noFix)
	}
}

func (e *Examination) readInput(file StaffFile) (in reconcile.Input, ok bool) {
	in.Settings = reconcile.DefaultSettings()
	// As in lineworks_directory, a full name that cannot be split into last and first is not an error of the file.
	in.ExternalKeyFrom, file.KeepUnsplitNames = file.ExternalKeyFrom, true
	ok = e.readFile("staff file", file.Path, func(data []byte) ([]string, error) {
		staff, err := roster.ReadUsers(file.Path, data, file.Options)
		for _, c := range staff.Columns {
			e.addColumn(c)
		}
		in.Staff = reconcile.StaffOfFile(file.Path, staff)
		return staff.Warnings, err
	})
	if file.TeamPath == "" {
		return in, ok
	}
	ok = e.readFile("team file", file.TeamPath, func(data []byte) ([]string, error) {
		teams, err := roster.ReadTeams(file.TeamPath, data, roster.Options{})
		in.TeamInput = &reconcile.TeamInput{Source: file.TeamPath, Teams: teams}
		return teams.Warnings, err
	}) && ok
	return in, ok
}

// readFile gives a file's content to parse, and adds a finding for each warning and each line of the error.
func (e *Examination) readFile(check, path string, parse func(data []byte) (warnings []string, err error)) bool {
	data, err := roster.Load(path)
	if err == nil {
		var warnings []string
		warnings, err = parse(data)
		for _, warning := range warnings {
			e.addFinding(check, Warning, warning, noFix)
		}
	}
	if err != nil {
		for problem := range strings.Lines(err.Error()) {
			e.addFinding(check, Failure, problem, noFix)
		}
	}
	return err == nil
}

func (e *Examination) addColumn(c roster.Column) {
	verdict, meaning := OK, c.Field
	switch {
	case c.IsKey && c.Field != "":
		meaning += ", and the key"
	case c.IsKey:
		meaning = "the key"
	case c.Field == "":
		verdict, meaning = Unused, strings.TrimSuffix("not used: "+c.WhyUnused, ": ")
	}
	e.addFinding("column", verdict, c.Name+" is "+meaning, noFix)
}

// checkRows plans the input as a new lineworks_directory would, whose memory (what it keeps in state between applies) is empty.
func (e *Examination) checkRows(ctx context.Context, in reconcile.Input) {
	memory := reconcile.NewMemory()
	reader := snapshot.Reader{Client: e.client, Domain: e.domain, Memory: memory}
	s, err := reader.ReadComplete(ctx, e.serverTime(), snapshot.NeedsOf(in))
	if err != nil {
		e.addError("rows", Failure, err)
		return
	}
	plan := reconcile.Plan(in, &s.Snapshot, memory)
	e.addMatches(plan.MatchCounts)
	problems := reconcile.SortProblems(slices.Concat(plan.Problems, memberengine.CheckSteps(ctx, e.tenant, &s.Snapshot, plan.Steps)))
	if len(problems) > 0 {
		e.addProblems(problems)
		return
	}
	// For a first plan, Lines leaves out the members and teams that are only recorded in state, without a write.
	const isFirstPlan = true
	e.addFinding(firstPlanCheck, OK, fmt.Sprintf("members and teams that it would change: %d", len(plan.Lines(isFirstPlan))), noFix)
	for _, warning := range plan.Warnings {
		affectedNames, advice, _ := strings.Cut(warning.Detail, "\n")
		e.addFinding(firstPlanCheck, Warning, warning.Summary+": "+affectedNames, advice)
	}
}

func (e *Examination) addMatches(m reconcile.MatchCounts) {
	verdict, text := OK, fmt.Sprintf("matching an account: %d, new: %d, in conflict: %d, of leavers: %d", m.Existing, m.New, m.Conflicting, m.Leavers)
	if m.Conflicting > 0 {
		verdict = Failure
	}
	if m.Skipped > 0 {
		text += fmt.Sprintf(", skipped since the account is deleted or in another domain: %d", m.Skipped)
	}
	e.addFinding("rows", verdict, text, noFix)
}

func (e *Examination) addProblems(problems []reconcile.Problem) {
	// The limit keeps the output readable when every row has a problem.
	const maxProblems = 20
	for _, problem := range problems[:min(len(problems), maxProblems)] {
		e.addFinding(firstPlanCheck, Failure, problem.String(), noFix)
	}
	if len(problems) > maxProblems {
		e.addFinding(firstPlanCheck, Failure, fmt.Sprintf("and %d more problems", len(problems)-maxProblems), noFix)
	}
}
