package roster

import (
	"cmp"
	"fmt"
	"slices"
)

// mostEntries bounds a person's teams and aliases, well above what LINE WORKS takes.
const mostEntries = 100

var errTooMany = fmt.Errorf("this is past the limit of %d teams or aliases for a person", mostEntries)

// readTeams adds the teams of a row to the person whom it is about.
func (s *staffReader) readTeams(p *person, r row) {
	s.readPosts(p, r, fieldTeamCodes, fieldTeams, s.used[fieldPosition], s.used[fieldIsManager])
	for _, n := range s.furtherPosts {
		s.readPosts(p, r, postField(fieldFurtherCodes, n), postField(fieldFurtherTeams, n), s.used[postField(fieldFurtherPosition, n)], nil)
	}
}

// readPosts reads cells whose entries line up.
func (s *staffReader) readPosts(p *person, r row, codes, names string, positions, leads *column) {
	teams, parse := s.either(r, codes, names), codeOrName
	if teams != nil && teams.field == codes {
		parse = code
	}
	list := func(c *column) ([]string, bool) {
		text, ok := s.read(r, c, verbatim)
		return entries(text), ok
	}
	keys, ok := list(teams)
	titles, _ := list(positions)
	marks, _ := list(leads)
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
			s.fail(s.at(r, leads), "%v", errNoFlag)
		case len(p.OrgUnits) == mostEntries:
			s.fail(s.at(r, teams), "%v", errTooMany)
			return
		case key != "":
			s.addPost(p, r, m, mark != "", positions, leads)
		case m.Position != "" && len(keys) <= 1 && i == 0:
			s.warn(s.at(r, positions), "the position is not used, since the row has no team")
		case m.Position != "":
			s.fail(s.at(r, positions), "position %d has no team in column %s", i+1, teams)
		case m.IsManager:
			s.fail(s.at(r, leads), "entry %d has no team in column %s", i+1, teams)
		}
	}
}

func (s *staffReader) addPost(p *person, r row, m Membership, statesLead bool, positions, leads *column) {
	i := slices.IndexFunc(p.OrgUnits, func(held Membership) bool { return held.Key == m.Key })
	if i < 0 {
		p.OrgUnits = append(p.OrgUnits, m)
	} else {
		held := &p.OrgUnits[i]
		if held.Position = cmp.Or(held.Position, m.Position); m.Position != "" && m.Position != held.Position {
			s.fail(s.at(r, positions), "the person of row %d already has the position %s in this team", p.row.number, quote(held.Position))
		}
		if statesLead && slices.Contains(p.statesLead, m.Key) && held.IsManager != m.IsManager {
			s.fail(s.at(r, leads), "the person of row %d already has the opposite for this team", p.row.number)
		}
		held.IsManager = held.IsManager || m.IsManager
	}
	if statesLead && !slices.Contains(p.statesLead, m.Key) {
		p.statesLead = append(p.statesLead, m.Key)
	}
}
