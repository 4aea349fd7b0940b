package roster

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func records(name string, data []byte) (headers []string, rows []map[string]string, err error) {
	all, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))).ReadAll()
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(all) < 2 {
		return nil, nil, fmt.Errorf("%s has no rows", name)
	}
	for _, cells := range all[1:] {
		row := map[string]string{}
		for i, cell := range cells {
			if cell = strings.TrimSpace(cell); isGuarded(cell) {
				cell = cell[1:]
			}
			row[all[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return all[0], rows, nil
}

// ReadUsers reads a staff file. Its name is for messages.
func ReadUsers(name string, data []byte, _ Options) (Staff, error) {
	headers, rows, err := records(name, data)
	var staff Staff
	for _, field := range Fields {
		if slices.ContainsFunc(headers, func(h string) bool { return h == field || h == field+"_id" || strings.HasPrefix(h, field+".") }) {
			staff.Fields = append(staff.Fields, field)
		}
	}
	for _, row := range rows {
		u := User{Key: row[fieldKey], Messenger: Messenger{row[fieldProtocol], row[fieldMessengerID], row[fieldCustomProtocol]}}
		for field, text := range textFields {
			*text(&u) = row[field]
		}
		if row[fieldAliases] != "" {
			u.AliasEmails = strings.Split(row[fieldAliases], ";")
		}
		positions, flags := strings.Split(row[fieldPosition], ";"), strings.Split(row[fieldIsManager], ";")
		for i, key := range strings.FieldsFunc(row[fieldTeams], func(r rune) bool { return r == ';' }) {
			m := Membership{Key: key, IsManager: i < len(flags) && flags[i] == "true"}
			if i < len(positions) {
				m.Position = positions[i]
			}
			u.OrgUnits = append(u.OrgUnits, m)
		}
		for header, cell := range row {
			if property, ok := strings.CutPrefix(header, customPrefix); ok {
				if u.CustomProperties == nil {
					u.CustomProperties = map[string]string{}
				}
				u.CustomProperties[property] = cell
			}
		}
		staff.Users = append(staff.Users, u)
	}
	return staff, err
}

// ReadTeams reads a team file. Its name is for messages.
func ReadTeams(name string, data []byte, _ Options) (Teams, error) {
	_, rows, err := records(name, data)
	var teams Teams
	for _, row := range rows {
		order, _ := strconv.Atoi(row[fieldOrder])
		teams.Teams = append(teams.Teams, Team{row[fieldKey], row[fieldName], row[fieldParent], order})
	}
	return teams, err
}
