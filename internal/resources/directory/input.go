package directory

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/engine/inputfile"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// readInput reads the staff and the teams, from files or from the users and org_units arguments. today decides who has left, unless as_of is set.
// If only some rows of the staff file have errors, it returns the input too, with those rows in Staff.FaultyRows.
func (m model) readInput(today string) (in reconcile.Input, diags diag.Diagnostics) {
	in.Settings = m.settings()
	day := cmp.Or(in.AsOf, today)
	var problems problemList
	if m.StaffFile.IsNull() {
		// The fields argument, if set, limits which attributes of users count.
		in.Staff = readUsers(m.Users, m.Fields, day, &problems)
	} else {
		file := inputfile.SettingsOf(m.StaffFile)
		// A name that cannot be split into last and first may still match an account's, so it is no error yet.
		file.KeepUnsplitNames, file.KeepFaultyRows = true, true
		file.Now, _ = time.ParseInLocation(time.DateOnly, day, roster.JapanTimeZone) // as_of has been validated.
		diags.Append(file.Read(path.Root("staff_file"), func(data []byte) ([]string, error) {
			staff, err := roster.ReadUsers(file.Path, data, file.Options)
			in.Staff = reconcile.StaffOfFile(file.Path, staff)
			return staff.Warnings, err
		})...)
	}
	if !m.TeamFile.IsNull() {
		file := inputfile.SettingsOf(m.TeamFile)
		diags.Append(file.Read(path.Root("team_file"), func(data []byte) ([]string, error) {
			teams, err := roster.ReadTeams(file.Path, data, file.Options)
			in.TeamInput = &reconcile.TeamInput{Source: file.Path, Teams: teams}
			return teams.Warnings, err
		})...)
	} else if !mapping.UnwrapDynamic(m.OrgUnits).IsNull() {
		in.TeamInput = readOrgUnits(m.OrgUnits, &problems)
	}
	return in, append(diags, problems.diagnostics()...)
}

// problemList collects all that is wrong with the input, so that one plan shows it.
type problemList []reconcile.Problem

func (l *problemList) add(location, text string) {
	*l = append(*l, reconcile.Problem{InputLocation: location, Text: text})
}

// maxProblemsShown keeps the error readable when every row has a problem.
const maxProblemsShown = 100

func (l problemList) diagnostics() diag.Diagnostics {
	if len(l) == 0 {
		return nil
	}
	var paragraphs []string
	for _, problem := range reconcile.SortProblems(l)[:min(len(l), maxProblemsShown)] {
		paragraphs = append(paragraphs, problem.String())
	}
	if len(l) > maxProblemsShown {
		paragraphs = append(paragraphs, fmt.Sprintf("And %d more problems.", len(l)-maxProblemsShown))
	}
	return diag.Diagnostics{diag.NewErrorDiagnostic("The directory cannot be planned", strings.Join(append(paragraphs, "Nothing has been written."), "\n\n"))}
}
