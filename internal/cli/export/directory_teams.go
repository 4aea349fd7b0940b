package export

import (
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/roster"
)

// writeDirectoryTeams adds the team file, unless it would be empty. keys has each team's key in that file, and loses the teams that no row can stand for.
// A row must read back from CSV unchanged (a round trip), and find its team when trial plans the file as lineworks_directory will.
func (j *exportJob) writeDirectoryTeams(keys keysByID, trial *trialPlanner) error {
	for _, t := range j.teams {
		if _, ok := roundTripTeams(roster.Team{Key: keys[t.ID], Name: toNFC(t.Name.Value)}); !ok {
			delete(keys, t.ID)
		}
	}
	for {
		j.omitSubteams(keys)
		var teams []roster.Team
		for _, t := range j.teams {
			if keys[t.ID] != "" {
				teams = append(teams, teamRow(t, keys))
			}
		}
		if len(teams) == 0 {
			trial.TeamInput = nil // An earlier pass of unmatchedTeams may have set it.
			break
		}
		file, ok := roundTripTeams(teams...)
		if !ok {
			return errDirectoryFormatImpossible
		}
		unmatched := trial.unmatchedTeams(teams, keys)
		if len(unmatched) == 0 {
			j.outputFiles[teamFile] = file
			break
		}
		for _, id := range unmatched {
			delete(keys, id)
		}
	}
	var omitted []string
	for _, t := range j.teams {
		if keys[t.ID] == "" {
			omitted = append(omitted, quote(t.Name.Value).source)
		}
	}
	if len(omitted) > 0 {
		j.notef("Left out, and unmanaged: the teams %s. No cell can hold the name of each, or tell it from a namesake beside it, or it is below such a team. "+
			"Rename them, or give namesakes external keys, in the Admin console, and export again.", reconcile.FirstFew(omitted))
	}
	return nil
}

func teamRow(t lineworks.OrgUnit, keys keysByID) roster.Team {
	return roster.Team{Key: keys[t.ID], Name: toNFC(t.Name.Value), Parent: keys[t.ParentID.Value], DisplayOrder: max(0, int(valueOrZero(t.DisplayOrder)))}
}

// omitSubteams removes from keys the teams below a team that has no key. As a row without a parent, such a team would be moved to the top.
func (j *exportJob) omitSubteams(keys keysByID) {
	// Each team comes after its parent.
	for _, t := range j.teams {
		if parent := t.ParentID.Value; parent != "" && keys[parent] == "" {
			delete(keys, t.ID)
		}
	}
}
