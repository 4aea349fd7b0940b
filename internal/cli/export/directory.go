package export

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

const directoryAddress = "lineworks_directory.company"

// buildDirectory writes a staff file and a team file (both CSV), and a lineworks_directory that reads them. To learn what the files can hold, it plans
// them as the resource will, and leaves out each team or member that the plan would refuse or write to. The resource never touches what its input lacks.
func (j *exportJob) buildDirectory(ctx context.Context) error {
	j.progressf("Checking that the first apply writes nothing")
	// allKeys maps each object's ID to its key, the text by which the files name it. An object without a key is left out.
	allKeys := fileKeys{users: userKeys(j.users), teams: teamKeys(j.teams),
		userTypes: labelNames(j.userTypes), levels: labelNames(j.levels), positions: labelNames(j.positions)}
	j.omitSuspended(allKeys.users)
	trial := j.newTrialPlanner(detectManagerRelationName(j.users))
	if err := j.writeDirectoryTeams(allKeys.teams, trial); err != nil {
		return err
	}
	staff, err := j.writeDirectoryStaff(ctx, allKeys, trial)
	if err != nil {
		return err
	}
	j.addTerraformFile("directory.tf", j.directoryBlock(trial.Settings))
	j.result.Creates = 1 // The first plan creates only the lineworks_directory.
	return j.addOtherResources(ctx, fileKeys{users: staff.memberKeys(), teams: allKeys.teams}, directoryAddress)
}

// labelNames returns the names of levels, positions or user types, by which a cell finds them. It leaves out those that share one.
func labelNames[S lineworks.LabelType](labels []lineworks.Label[S]) keysByID {
	names, uses := keysByID{}, map[string]int{}
	for _, l := range labels {
		names[l.ID] = toNFC(l.Name.Value)
		uses[names[l.ID]]++
	}
	maps.DeleteFunc(names, func(_ jsonfield.Text, name string) bool { return uses[name] > 1 })
	return names
}

// omitSuspended takes the suspended members' keys away. The tenant does not say whether they have left: as current staff they would
// get a warning in every plan, and as leavers they could be deleted.
func (j *exportJob) omitSuspended(keys keysByID) {
	var logins []string
	for _, u := range j.users {
		if u.IsSuspendedByAdministrator() {
			delete(keys, u.ID)
			logins = append(logins, string(u.Email.Value))
		}
	}
	if len(logins) > 0 {
		j.notef("Left out, and unmanaged: suspended members: %s. To have one treated as a leaver, add a row with a left_date.", reconcile.FirstFew(logins))
	}
}

// columnsToFillIn stay in the staff file even if empty, since they are needed when someone joins or leaves.
var columnsToFillIn = []column{fieldEmail, fieldLastName, fieldFirstName, fieldTeams, fieldPrivateEmail, fieldHiredDate, fieldLeftDate}

// writeDirectoryStaff adds the staff file. It removes from allKeys.users the members that no row can stand for.
func (j *exportJob) writeDirectoryStaff(ctx context.Context, allKeys fileKeys, trial *trialPlanner) (*staffSheet, error) {
	earlierNotes := j.result.Notes
	var omitted []string
	// Leaving a member out can affect other rows, such as those that name them as manager, so repeat until no row is at fault.
	for ctx.Err() == nil {
		j.result.Notes = slices.Clone(earlierNotes) // Drop the last pass's messages to the user.
		s, err := j.newStaffSheet(allKeys, jsonfield.Text(trial.ManagerRelation))
		if err != nil {
			return nil, err
		}
		j.chooseDirectoryColumns(s)
		if j.outputFiles[staffFile], err = s.csv(); err != nil {
			return nil, err
		}
		faulty, err := trial.faultyRows(j.outputFiles[staffFile], s.rows)
		if err != nil {
			return nil, err
		}
		if len(faulty) == 0 {
			if len(omitted) > 0 {
				j.notef("Left out, and unmanaged: members whom a row would change, as when no cell can hold their name: %s. Each plan lists them as unmatched.", reconcile.FirstFew(omitted))
			}
			return s, nil
		}
		for _, r := range faulty {
			delete(allKeys.users, r.apiUser.ID)
			omitted = append(omitted, r.Email)
		}
	}
	return nil, ctx.Err()
}

func (j *exportJob) chooseDirectoryColumns(s *staffSheet) {
	s.columns = slices.DeleteFunc(s.columns, func(c column) bool {
		switch affected := s.memberKeysWithUnwritableCell(c); {
		case len(affected) > 0 && c == fieldIsManager:
			// This column is written as true or false, and false would take the role away.
			j.notef("Left out, and unmanaged: the column %s, since these members lead a team together with another: %s.", c, reconcile.FirstFew(affected))
			return true
		case len(affected) > 0:
			j.notef("The file cannot carry the %s of %s. An empty cell leaves it as the tenant has it.", c, reconcile.FirstFew(affected))
		}
		return len(s.rowsWithValue(c)) == 0 && !slices.Contains(columnsToFillIn, c)
	})
	// s.columns lacks private_email unless it was asked for. It is added empty, to be filled in for joiners.
	if !j.Include.PrivateAddresses {
		for _, r := range s.rows {
			column(fieldPrivateEmail).clear(&r.User)
		}
		s.columns = append(s.columns, fieldPrivateEmail)
	}
}

var errDirectoryFormatImpossible = errors.New("the domain cannot be written as files whose first apply changes nothing: use --format hcl")

func (j *exportJob) directoryBlock(settings reconcile.Settings) string {
	file := func(name string) expression {
		return expression{source: fmt.Sprintf(`{ path = "${path.module}/%s" }`, name)}
	}
	comment := "# Edit the files, and apply. A new row is a joiner, and a member whose row goes, or whose left_date has passed, is suspended.\n"
	arguments := []argument{{"staff_file", file(staffFile)}}
	if j.outputFiles[teamFile] != nil {
		comment += "# A team whose row goes is deleted.\n"
		arguments = append(arguments, argument{"team_file", file(teamFile)})
	}
	if settings.ManagerRelation != reconcile.DefaultSettings().ManagerRelation {
		arguments = append(arguments, argument{"manager_relation_name", quote(settings.ManagerRelation)})
	}
	return comment + `resource "lineworks_directory" "company" {` + "\n" + argumentLines(arguments) + "}"
}
