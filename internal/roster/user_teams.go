package roster

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// maxEntriesPerPerson bounds a person's teams and aliases, well above what LINE WORKS takes.
const maxEntriesPerPerson = 100

var (
	errTooManyEntries = fmt.Errorf("this is past the limit of %d teams or aliases for a person", maxEntriesPerPerson)
	errPathTooDeep    = fmt.Errorf("the path is past the limit of %d levels", maxTeamDepth)
)

// membershipColumns are the columns that give one membership (a team and a position in it), or several whose entries line up. Any may be nil.
type membershipColumns struct {
	codes, names, positions, managerFlags *column
	// teamLevels spell out the team's path, one column for each depth in the tree, where there is no column of names.
	teamLevels   []*column
	isAdditional bool
}

// findMembershipColumns returns the columns of the primary membership, and then those of each additional one.
func (t *table) findMembershipColumns() []membershipColumns {
	all := []membershipColumns{{
		codes: t.columnByField[fieldTeamCodes], names: t.columnByField[fieldTeams], teamLevels: t.depthColumns(),
		positions: t.columnByField[fieldPosition], managerFlags: t.columnByField[fieldIsManager],
	}}
	for _, n := range t.additionalTeamNumbers {
		c := membershipColumns{
			codes: t.columnByField[numberedField(fieldAdditionalTeamCodes, n)], names: t.columnByField[numberedField(fieldAdditionalTeams, n)],
			positions: t.columnByField[numberedField(fieldAdditionalPosition, n)],
		}
		if c.isAdditional = true; c.codes != nil || c.names != nil {
			all = append(all, c)
		}
	}
	return all
}

// teamColumn returns the column that a message about a row's teams names.
func (c membershipColumns) teamColumn(r row) *column {
	for _, candidate := range slices.Concat([]*column{c.codes, c.names}, c.teamLevels) {
		if candidate != nil && r.cell(candidate.index) != "" {
			return candidate
		}
	}
	if len(c.teamLevels) > 0 {
		return c.teamLevels[0]
	}
	return cmp.Or(c.names, c.codes)
}

func (s *staffReader) readMemberships(p *person, r row) {
	for _, columns := range s.membershipColumns {
		s.readMembershipsFromColumns(p, r, columns)
	}
}

func (s *staffReader) readMembershipsFromColumns(p *person, r row, c membershipColumns) {
	sources, usesMarks, ok := s.membershipsInRow(r, c)
	// A character that the file's encoding lacks is lost in saving, and shows as ? or 〓.
	positionCell, _ := s.parseCell(r, c.positions, refuseCharactersLostInSaving)
	flagCell, _ := s.parseCell(r, c.managerFlags, parseVerbatim)
	positions, managerFlags := splitPositions(positionCell, len(sources), usesMarks), splitEntries(flagCell)
	for i := 0; ok && i < max(len(sources), len(positions), len(managerFlags)); i++ {
		var source MembershipSource
		if i < len(sources) {
			source = sources[i]
		}
		source.InAdditionalColumn = c.isAdditional
		// Until assignTeamKeys has seen every row, a team without a code is keyed by its whole path.
		m := Membership{Key: cmp.Or(source.Code, JoinPath(source.Path)), Position: entryAt(positions, i)}
		flag, isFlag := entryAt(managerFlags, i), true
		if source.HasManagerFlag = flag != ""; source.HasManagerFlag {
			m.IsManager, isFlag = yesNoWords[normalizeWordOrKeepSymbol(flag)]
		}
		switch {
		case !isFlag:
			s.fail(s.cellLocation(r, c.managerFlags), "%v", errNotYesOrNo)
		case len(p.OrgUnits) == maxEntriesPerPerson:
			s.fail(s.cellLocation(r, c.teamColumn(r)), "%v", errTooManyEntries)
			return
		case m.Key != "":
			s.addMembership(p, r, m, source, c)
		case m.Position != "" && len(sources) <= 1 && i == 0:
			s.warn(s.cellLocation(r, c.positions), "the position is not used, since the row has no team")
		case m.Position != "":
			s.fail(s.cellLocation(r, c.positions), "position %d has no team in column %s", i+1, c.teamColumn(r))
		case m.IsManager:
			s.fail(s.cellLocation(r, c.managerFlags), "entry %d has no team in column %s", i+1, c.teamColumn(r))
		}
	}
}

// entryAt returns "" past the end of a list, and for a dash.
func entryAt(entries []string, i int) string {
	if i < len(entries) && !isEmptyOrDashes(entries[i]) {
		return entries[i]
	}
	return ""
}

// membershipsInRow returns how a row names each team (by code or path) in one set of columns, with a zero source for an empty entry. ok is false after an error.
// usesMarks is true if a mark such as （兼） ("and concurrently") separated them, and not ; or a line break.
func (s *staffReader) membershipsInRow(r row, c membershipColumns) (sources []MembershipSource, usesMarks, ok bool) {
	codes, usesMarks, ok := s.teamEntries(r, c.codes, parseCode)
	if len(codes) == 0 && ok {
		return s.membershipsByTeamName(r, c)
	}
	if c.names != nil || c.teamLevels != nil {
		// The codes identify the teams, so discard any errors in the names beside them.
		muted := *s.table
		muted.report = &report{}
		sources, _, _ = muted.membershipsByTeamName(r, c)
	}
	if len(sources) != len(codes) {
		sources = make([]MembershipSource, len(codes))
	}
	for i := range sources {
		if sources[i].Code = codes[i]; codes[i] == "" {
			sources[i] = MembershipSource{}
		}
	}
	return sources, usesMarks, ok
}

// membershipsByTeamName is membershipsInRow for the column of names, or else those of levels.
func (t *table) membershipsByTeamName(r row, c membershipColumns) (sources []MembershipSource, usesMarks, ok bool) {
	cells, usesMarks, ok := t.teamEntries(r, c.names, parseTeamName)
	for _, cell := range cells {
		source := MembershipSource{UnsplitPath: cell}
		if cell != "" {
			source.Path = SplitPath(cell)
		}
		if len(source.Path) > maxTeamDepth {
			t.fail(t.cellLocation(r, c.names), "%v", errPathTooDeep)
			return nil, false, false
		}
		sources = append(sources, source)
	}
	for _, level := range c.teamLevels {
		names, marked, levelOK := t.teamEntries(r, level, parseTeamName)
		usesMarks, ok = usesMarks || marked, ok && levelOK
		for i, name := range names {
			if i == len(sources) {
				sources = append(sources, MembershipSource{})
			}
			// Some files repeat a team's name in the levels below it.
			if path := sources[i].Path; name != "" && (len(path) == 0 || path[len(path)-1] != name) {
				sources[i].Path = append(sources[i].Path, name)
			}
		}
	}
	return sources, usesMarks, ok
}

func (t *table) teamEntries(r row, c *column, parse cellParser) (entries []string, usesMarks, ok bool) {
	cell, ok := t.parseCell(r, c, parseVerbatim)
	entries, usesMarks, err := splitTeams(cell)
	if len(entries) > maxEntriesPerPerson {
		err = errTooManyEntries
	}
	for i := 0; err == nil && i < len(entries); i++ {
		entries[i], err = parse(entryAt(entries, i))
	}
	if err != nil {
		t.fail(t.cellLocation(r, c), "%v", err)
		return nil, false, false
	}
	return entries, usesMarks, ok
}

func parseTeamName(text string) (string, error) {
	if _, err := refuseCharactersLostInSaving(text); err != nil {
		return "", err
	}
	return parseCodeOrName(text)
}

// addMembership adds a membership to a person, or merges it into the one that they have in that team.
func (s *staffReader) addMembership(p *person, r row, m Membership, source MembershipSource, c membershipColumns) {
	i := slices.IndexFunc(p.OrgUnits, func(existing Membership) bool { return existing.Key == m.Key })
	if i < 0 {
		p.OrgUnits, p.MembershipSources = append(p.OrgUnits, m), append(p.MembershipSources, source)
		return
	}
	existing := &p.OrgUnits[i]
	if !mergeIfCompatible(&existing.Position, m.Position) {
		s.fail(s.cellLocation(r, c.positions), "the person of row %d already has the position %s in this team", p.firstRow.number, quote(existing.Position))
	}
	if source.HasManagerFlag && p.MembershipSources[i].HasManagerFlag && existing.IsManager != m.IsManager {
		s.fail(s.cellLocation(r, c.managerFlags), "the person of row %d already has the opposite for this team", p.firstRow.number)
	}
	existing.IsManager = existing.IsManager || m.IsManager
	p.MembershipSources[i].HasManagerFlag = p.MembershipSources[i].HasManagerFlag || source.HasManagerFlag
}

// assignTeamKeys gives each team that is written as a path the key that a team file would give it.
func (s *staffReader) assignTeamKeys(people []*person) {
	isPath := func(source MembershipSource) bool { return len(source.Path) > 1 }
	if !slices.ContainsFunc(people, func(p *person) bool { return slices.ContainsFunc(p.MembershipSources, isPath) }) {
		return
	}
	teams := newTeamPaths()
	paths := make([][]string, 0, len(people))
	for _, p := range people {
		for i, source := range p.MembershipSources {
			// A lone name counts as a top-level team only for the primary membership. Additional ones are often written without their path.
			if isPath(source) || i == 0 {
				teams.add(source.Path)
			}
			paths = append(paths, source.Path)
		}
	}
	// A name may contain a slash, so the only evidence for a path is that a different path starts with the same name: a shared root.
	isSharedRoot, warned := sharedRoots(paths), map[string]bool{}
	for _, p := range people {
		for i, source := range p.MembershipSources {
			if source.Code != "" || !isPath(source) {
				continue
			}
			key := teams.key(source.Path)
			if slices.ContainsFunc(p.OrgUnits, func(m Membership) bool { return m.Key == key }) && key != p.OrgUnits[i].Key {
				s.fail(location{row: p.firstRow.number}, "the person has the team %s twice, by its path and by its name. Write both the same way", quote(key))
			}
			p.OrgUnits[i].Key = key
			if source.UnsplitPath != "" && !hasGreaterThanSeparator(source.UnsplitPath) && !strings.HasPrefix(source.UnsplitPath, "/") && !isSharedRoot[source.Path[0]] && !warned[source.UnsplitPath] {
				warned[source.UnsplitPath] = true
				s.warn(location{row: p.firstRow.number}, "%s is read as a path to the team %s. If it is one team's name, map its column to %q in `columns`", quote(source.UnsplitPath), quote(key), fieldTeamCodes)
			}
		}
	}
}
