package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/sandbox"
)

// A company has teams of teamSize, ten to a division. The first member of each team manages it and its members.
const (
	teamSize         = 20
	teamsPerDivision = 10
)

func teamKey(number int) string { return fmt.Sprintf("team%05d", number) }

// objectID returns an ID in the shape of a UUID.
func objectID(eightCharPrefix string, number int) string {
	return fmt.Sprintf("%s-0000-4000-8000-%012d", eightCharPrefix, number)
}

func teamCount(size int) int { return (size + teamSize - 1) / teamSize }

// seedCompany fills an empty sandbox (a local fake of the API) with size members. The IDs are the same each time, so that a state stays valid.
func seedCompany(server *sandbox.Server, size int) error {
	var failures []error
	seed := func(collection, format string, args ...any) {
		failures = append(failures, server.Seed(collection, fmt.Sprintf(`{"domainId": %d, `, sandbox.DomainID)+fmt.Sprintf(format, args...)+"}"))
	}
	// The positions are section head and staff.
	for i, name := range []string{"課長", "担当"} {
		seed("/directory/positions", `"positionId": %q, "positionName": %q, "displayOrder": %d`, objectID("position", i), name, i+1)
	}
	for team := range teamCount(size) {
		parent, order := "null", team/teamsPerDivision+1
		if team%teamsPerDivision > 0 {
			parent, order = fmt.Sprintf("%q", objectID("team0000", team-team%teamsPerDivision)), team%teamsPerDivision
		}
		seed("/orgunits", `"orgUnitId": %q, "orgUnitName": "第%d課", "orgUnitExternalKey": %[3]q, "email": "%[3]s@example.com", "parentOrgUnitId": %s, "displayOrder": %d`,
			objectID("team0000", team), team, teamKey(team), parent, order)
	}
	for number := range size {
		isManager, position, relations := number%teamSize == 0, 1, ""
		if isManager {
			position = 0
		} else {
			relations = fmt.Sprintf(`{"relationUserId": %q, "relationName": "Manager"}`, objectID("member00", number-number%teamSize))
		}
		seed("/users", `"userId": %q, "userExternalKey": %[2]q, "employeeNumber": %[2]q, "email": "%[2]s@example.com", "privateEmail": "%[2]s@example.net",
			"userName": {"lastName": "山田", "firstName": "太郎%[2]s", "phoneticLastName": "ヤマダ", "phoneticFirstName": "タロウ"}, "hiredDate": "2015-04-01", "relations": [%s],
			"organizations": [{"domainId": %d, "primary": true, "levelId": null, "orgUnits": [
				{"orgUnitId": %q, "primary": true, "positionId": %q, "isManager": %t, "visible": true, "useTeamFeature": true}]}]`,
			objectID("member00", number), memberKey(number), relations, sandbox.DomainID, objectID("team0000", number/teamSize), objectID("position", position), isManager)
	}
	return errors.Join(failures...)
}

// reorganise edits the files that lineworks-tf export wrote: it adds teams, and transfers to them members who manage none.
func reorganise(w *workspace, newTeams, transfers int) error {
	// The keys start with april because Japanese companies reorganise in April.
	newKey := func(number int) string { return fmt.Sprintf("april%03d", number%newTeams) }
	return errors.Join(
		editCSV(w.path("teams.csv"), func(header []string, rows [][]string) [][]string {
			for number := range newTeams {
				cells := map[string]string{"key": newKey(number), "name": fmt.Sprintf("新%d課", number), "parent": teamKey(0)}
				row := make([]string, len(header))
				for i, name := range header {
					row[i] = cells[name]
				}
				rows = append(rows, row)
			}
			return rows
		}),
		editCSV(w.path("staff.csv"), func(header []string, rows [][]string) [][]string {
			teams, manager, moved := slices.Index(header, "org_units"), slices.Index(header, "manager"), 0
			for _, row := range rows {
				if row[manager] != "" && moved < transfers {
					row[teams] = newKey(moved)
					moved++
				}
			}
			return rows
		}))
}

func editCSV(path string, edit func(header []string, rows [][]string) [][]string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	all, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(content), "\ufeff"))).ReadAll()
	if err != nil {
		return err
	}
	var edited bytes.Buffer
	if err := csv.NewWriter(&edited).WriteAll(append(all[:1:1], edit(all[0], all[1:])...)); err != nil {
		return err
	}
	return os.WriteFile(path, edited.Bytes(), 0o600)
}
