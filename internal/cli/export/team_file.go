package export

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/roster"
)

// teamSheet describes the exported CSV file of teams, as far as the generated call of the org-chart module depends on it.
type teamSheet struct {
	// exactNames has an HCL argument, key = { "name in the file" = "real name" }, for each team whose name the CSV file cannot hold exactly.
	exactNames []argument
	// hasTree says that the file has parents or display orders.
	hasTree bool
}

// roundTripTeams returns the teams as CSV, and whether parsing that gives the same teams without a warning.
func roundTripTeams(teams ...roster.Team) ([]byte, bool) {
	var file bytes.Buffer
	if roster.WriteTeams(&file, teams) != nil {
		return nil, false
	}
	read, err := roster.ReadTeams(teamFile, file.Bytes(), roster.Options{})
	return file.Bytes(), err == nil && len(read.Warnings) == 0 && slices.Equal(read.Teams, teams)
}

// writeTeams adds the CSV file of teams. It adds none for a domain without teams, since the provider refuses an empty file.
func (j *exportJob) writeTeams(keys keysByID) (teamSheet, error) {
	var s teamSheet
	if len(j.teams) == 0 {
		return s, nil
	}
	var teams []roster.Team
	var altered []string
	// j.teams has parents before their children, so a parent that is not among the earlier teams is missing or part of a loop.
	isTree, earlier := true, map[string]bool{}
	for _, t := range j.teams {
		team := roster.Team{Key: keys[t.ID], Name: toNFC(t.Name.Value)}
		if _, ok := roundTripTeams(team); !ok {
			team.Name = strings.Join(strings.Fields(team.Name), " ")
			if _, ok := roundTripTeams(team); !ok {
				team.Name = team.Key
			}
			s.exactNames = append(s.exactNames, argument{team.Key, objectOf([]argument{{team.Name, quote(t.Name.Value)}})})
			altered = append(altered, team.Key)
		}
		team.Parent, team.DisplayOrder = keys[t.ParentID.Value], max(0, int(valueOrZero(t.DisplayOrder)))
		isTree, earlier[team.Key] = isTree && (t.ParentID.Value == "" || earlier[team.Parent]), true
		s.hasTree, teams = s.hasTree || team.Parent != "" || team.DisplayOrder != 0, append(teams, team)
	}
	if len(altered) > 0 {
		j.notef("No cell can hold the exact name of these teams, so directory.tf has it: %s.", reconcile.FirstFew(altered))
	}
	file, ok := roundTripTeams(teams...)
	if !ok || !isTree {
		j.notef("The tree of teams is unmanaged: a team file cannot hold it, as when a parent is missing.")
		for i, team := range teams {
			teams[i] = roster.Team{Key: team.Key, Name: team.Name}
		}
		if file, ok = roundTripTeams(teams...); !ok {
			return s, errors.New("the teams cannot be written as a team file that reads back the same: use --format hcl")
		}
		s.hasTree = false
	}
	j.outputFiles[teamFile] = file
	return s, nil
}
