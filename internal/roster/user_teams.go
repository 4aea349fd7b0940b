package roster

import (
	"cmp"
	"fmt"
	"slices"
)

// maxEntries bounds a person's teams and aliases, well above what LINE WORKS takes.
const maxEntries = 100

var errTooMany = fmt.Errorf("this is past the limit of %d teams or aliases for a person", maxEntries)

// readTeams adds the teams of a row to the person whom it is about.
func (s *staffReader) readTeams(p *person, r row) {
	s.readPosts(p, r, fieldTeamCodes, fieldTeams, s.used[fieldPosition], s.used[fieldIsManager])
	for _, n := range s.furtherPosts {
		s.readPosts(p, r, postField(fieldFurtherCodes, n), postField(fieldFurtherTeams, n), s.used[postField(fieldFurtherPosition, n)], nil)
	}
}

// readPosts reads cells whose entries line up.
func (s *staffReader) readPosts(p *person, r row, codes, names string, positions, managerFlags *column) {
	teams, parse := s.firstFilled(r, codes, names), codeOrName
	if teams != nil && teams.field == codes {
		parse = code
	}
	list := func(c *column) ([]string, bool) {
		text, ok := s.read(r, c, asWritten)
		return splitEntries(text), ok
	}
	keys, ok := list(teams)
	titles, _ := list(positions)
	marks, _ := list(managerFlags)
	entry := func(list []string, i int) string {
		if i < len(list) && !isDash(list[i]) {
			return list[i]
		}
		return ""
	}
	for i := 0; ok && i < max(len(keys), len(titles), len(marks)); i++ {
		key, err := parse(entry(keys, i))
		m := Membership{Key: key, Position: entry(titles, i)}
		mark, isFlag := entry(marks, i), true
		if mark != "" {
			m.IsManager, isFlag = flags[wordKey(mark)]
		}
		switch {
		case err != nil:
			s.fail(s.at(r, teams), "%v", err)
		case !isFlag:
			s.fail(s.at(r, managerFlags), "%v", errNotYesOrNo)
		case len(p.OrgUnits) == maxEntries:
			s.fail(s.at(r, teams), "%v", errTooMany)
			return
		case key != "":
			s.addPost(p, r, m, mark != "", positions, managerFlags)
		case m.Position != "" && len(keys) <= 1 && i == 0:
			s.warn(s.at(r, positions), "the position is not used, since the row has no team")
		case m.Position != "":
			s.fail(s.at(r, positions), "position %d has no team in column %s", i+1, teams)
		case m.IsManager:
			s.fail(s.at(r, managerFlags), "entry %d has no team in column %s", i+1, teams)
		}
	}
}

func (s *staffReader) addPost(p *person, r row, m Membership, managerFlagGiven bool, positions, managerFlags *column) {
	i := slices.IndexFunc(p.OrgUnits, func(existing Membership) bool { return existing.Key == m.Key })
	if i < 0 {
		p.OrgUnits = append(p.OrgUnits, m)
	} else {
		existing := &p.OrgUnits[i]
		if existing.Position = cmp.Or(existing.Position, m.Position); m.Position != "" && m.Position != existing.Position {
			s.fail(s.at(r, positions), "the person of row %d already has the position %s in this team", p.row.number, quote(existing.Position))
		}
		if managerFlagGiven && slices.Contains(p.managerFlagGiven, m.Key) && existing.IsManager != m.IsManager {
			s.fail(s.at(r, managerFlags), "the person of row %d already has the opposite for this team", p.row.number)
		}
		existing.IsManager = existing.IsManager || m.IsManager
	}
	if managerFlagGiven && !slices.Contains(p.managerFlagGiven, m.Key) {
		p.managerFlagGiven = append(p.managerFlagGiven, m.Key)
	}
}
