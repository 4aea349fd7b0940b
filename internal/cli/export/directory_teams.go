package export

import (
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/roster"
)

// writeDirectoryTeams adds the team file, unless it would be empty. key maps a team's ID to its key in that file, and loses the
// teams that no row can stand for. trial plans the file as lineworks_directory will, to see whether each row finds its team.
func (j *job) writeDirectoryTeams(key keys, trial *trial) error {
	for _, t := range j.teams {
		// teamsReadBack writes rows as CSV, and reports whether parsing gives them back unchanged.
		if _, ok := teamsReadBack(roster.Team{Key: key[t.ID], Name: cell(t.Name.Value)}); !ok {
			delete(key, t.ID)
		}
	}
	for {
		j.omitSubteams(key)
		var teams []roster.Team
		for _, t := range j.teams {
			if key[t.ID] != "" {
				teams = append(teams, teamRow(t, key))
			}
		}
		if len(teams) == 0 {
			trial.Teams = nil
			break
		}
		file, ok := teamsReadBack(teams...)
		if !ok {
			return errNoDirectory
		}
		unmatched := trial.unmatchedTeams(teams, key)
		if len(unmatched) == 0 {
			j.files[teamFile] = file
			break
		}
		for _, id := range unmatched {
			delete(key, id)
		}
	}
	var omitted []string
	for _, t := range j.teams {
		if key[t.ID] == "" {
			omitted = append(omitted, quote(t.Name.Value).source)
		}
	}
	if len(omitted) > 0 {
		j.notef("Left out, and unmanaged: the teams %s. No cell can hold the name of each, or tell it from a namesake beside it, or it is below such a team. "+
			"Rename them, or give namesakes external keys, in the Admin console, and export again.", abbreviate(omitted))
	}
	return nil
}

func teamRow(t lineworks.OrgUnit, key keys) roster.Team {
	return roster.Team{Key: key[t.ID], Name: cell(t.Name.Value), Parent: key[t.ParentID.Value], DisplayOrder: max(0, int(valueOf(t.DisplayOrder)))}
}

// omitSubteams removes from key the teams below one that has none. As a row without a parent, such a team would be moved.
func (j *job) omitSubteams(key keys) {
	// Each team comes after its parent.
	for _, t := range j.teams {
		if parent := t.ParentID.Value; parent != "" && key[parent] == "" {
			delete(key, t.ID)
		}
	}
}
