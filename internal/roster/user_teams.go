package roster

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// maxEntries bounds a person's teams and aliases, well above what LINE WORKS takes.
const maxEntries = 100

var (
	errTooMany = fmt.Errorf("this is past the limit of %d teams or aliases for a person", maxEntries)
	errTooDeep = fmt.Errorf("the path is past the limit of %d levels", maxDepth)
)

// postColumns are the columns that give one post (a team with a position in it), or several whose entries line up. Any may be nil.
type postColumns struct {
	codes, names, positions, managerFlags *column
	// levels spell out the team's path, where there is no column of names.
	levels    []*column
	isFurther bool
}

// findPostColumns returns the columns of the primary post, and then those of each further one.
func (t *table) findPostColumns() []postColumns {
	all := []postColumns{{t.used[fieldTeamCodes], t.used[fieldTeams], t.used[fieldPosition], t.used[fieldIsManager], t.depthColumns(), false}}
	for _, n := range t.furtherPosts {
		c := postColumns{codes: t.used[postField(fieldFurtherCodes, n)], names: t.used[postField(fieldFurtherTeams, n)], positions: t.used[postField(fieldFurtherPosition, n)]}
		if c.isFurther = true; c.codes != nil || c.names != nil {
			all = append(all, c)
		}
	}
	return all
}

// teamColumn returns the column that a message about a row's teams names.
func (c postColumns) teamColumn(r row) *column {
	for _, candidate := range slices.Concat([]*column{c.codes, c.names}, c.levels) {
		if candidate != nil && r.cell(candidate.index) != "" {
			return candidate
		}
	}
	if len(c.levels) > 0 {
		return c.levels[0]
	}
	return cmp.Or(c.names, c.codes)
}

// readTeams adds the posts of a row to the person whom it is about.
func (s *staffReader) readTeams(p *person, r row) {
	for _, columns := range s.postColumns {
		s.readPosts(p, r, columns)
	}
}

func (s *staffReader) readPosts(p *person, r row, c postColumns) {
	posts, usesMarks, ok := s.postsIn(r, c)
	// read's last argument parses the cell: label refuses a name with a lost character, and asWritten takes any text.
	positionCell, _ := s.read(r, c.positions, label)
	flagCell, _ := s.read(r, c.managerFlags, asWritten)
	positions, managerFlags := splitPositions(positionCell, len(posts), usesMarks), splitEntries(flagCell)
	for i := 0; ok && i < max(len(posts), len(positions), len(managerFlags)); i++ {
		var post Post
		if i < len(posts) {
			post = posts[i]
		}
		post.InFurtherColumn = c.isFurther
		// Until assignTeamKeys has seen every row, a team without a code is keyed by its whole path.
		m := Membership{Key: cmp.Or(post.Code, JoinPath(post.Path)), Position: entryAt(positions, i)}
		flag, isFlag := entryAt(managerFlags, i), true
		if post.HasManagerFlag = flag != ""; post.HasManagerFlag {
			m.IsManager, isFlag = flags[wordKey(flag)]
		}
		switch {
		case !isFlag:
			s.fail(s.at(r, c.managerFlags), "%v", errNotYesOrNo)
		case len(p.OrgUnits) == maxEntries:
			s.fail(s.at(r, c.teamColumn(r)), "%v", errTooMany)
			return
		case m.Key != "":
			s.addPost(p, r, m, post, c)
		case m.Position != "" && len(posts) <= 1 && i == 0:
			s.warn(s.at(r, c.positions), "the position is not used, since the row has no team")
		case m.Position != "":
			s.fail(s.at(r, c.positions), "position %d has no team in column %s", i+1, c.teamColumn(r))
		case m.IsManager:
			s.fail(s.at(r, c.managerFlags), "entry %d has no team in column %s", i+1, c.teamColumn(r))
		}
	}
}

// entryAt returns "" past the end of a list, and for a dash.
func entryAt(entries []string, i int) string {
	if i < len(entries) && !isDash(entries[i]) {
		return entries[i]
	}
	return ""
}

// postsIn returns the teams that a row gives in one set of columns, with an empty Post for an empty entry. ok is false after an error.
// usesMarks is true if a mark such as （兼） ("and concurrently") separated them, and not ; or a line break.
func (s *staffReader) postsIn(r row, c postColumns) (posts []Post, usesMarks, ok bool) {
	codes, usesMarks, ok := s.teamEntries(r, c.codes, code)
	if len(codes) == 0 && ok {
		return s.namedPostsIn(r, c)
	}
	if c.names != nil || c.levels != nil {
		// The codes identify the teams, so discard any errors in the names beside them.
		muted := *s.table
		muted.report = &report{}
		posts, _, _ = muted.namedPostsIn(r, c)
	}
	if len(posts) != len(codes) {
		posts = make([]Post, len(codes))
	}
	for i := range posts {
		if posts[i].Code = codes[i]; codes[i] == "" {
			posts[i] = Post{}
		}
	}
	return posts, usesMarks, ok
}

// namedPostsIn is postsIn for the column of names, or else those of levels.
func (t *table) namedPostsIn(r row, c postColumns) (posts []Post, usesMarks, ok bool) {
	cells, usesMarks, ok := t.teamEntries(r, c.names, teamName)
	for _, cell := range cells {
		post := Post{Text: cell}
		if cell != "" {
			post.Path = SplitPath(cell)
		}
		if len(post.Path) > maxDepth {
			t.fail(t.at(r, c.names), "%v", errTooDeep)
			return nil, false, false
		}
		posts = append(posts, post)
	}
	for _, level := range c.levels {
		names, marked, levelOK := t.teamEntries(r, level, teamName)
		usesMarks, ok = usesMarks || marked, ok && levelOK
		for i, name := range names {
			if i == len(posts) {
				posts = append(posts, Post{})
			}
			// Some files repeat a team's name in the levels below it.
			if path := posts[i].Path; name != "" && (len(path) == 0 || path[len(path)-1] != name) {
				posts[i].Path = append(posts[i].Path, name)
			}
		}
	}
	return posts, usesMarks, ok
}

// teamEntries splits a cell of teams, and parses each.
func (t *table) teamEntries(r row, c *column, parse parser) (entries []string, usesMarks, ok bool) {
	cell, ok := t.read(r, c, asWritten)
	entries, usesMarks, err := splitTeams(cell)
	if len(entries) > maxEntries {
		err = errTooMany
	}
	for i := 0; err == nil && i < len(entries); i++ {
		entries[i], err = parse(entryAt(entries, i))
	}
	if err != nil {
		t.fail(t.at(r, c), "%v", err)
		return nil, false, false
	}
	return entries, usesMarks, ok
}

func teamName(text string) (string, error) {
	if _, err := label(text); err != nil {
		return "", err
	}
	return codeOrName(text)
}

// addPost adds a post to a person, or merges it into the one that they have in that team.
func (s *staffReader) addPost(p *person, r row, m Membership, post Post, c postColumns) {
	i := slices.IndexFunc(p.OrgUnits, func(existing Membership) bool { return existing.Key == m.Key })
	if i < 0 {
		p.OrgUnits, p.Posts = append(p.OrgUnits, m), append(p.Posts, post)
		return
	}
	existing := &p.OrgUnits[i]
	// mergeValue fills an empty value, and is false if both are set and differ.
	if !mergeValue(&existing.Position, m.Position) {
		s.fail(s.at(r, c.positions), "the person of row %d already has the position %s in this team", p.row.number, quote(existing.Position))
	}
	if post.HasManagerFlag && p.Posts[i].HasManagerFlag && existing.IsManager != m.IsManager {
		s.fail(s.at(r, c.managerFlags), "the person of row %d already has the opposite for this team", p.row.number)
	}
	existing.IsManager = existing.IsManager || m.IsManager
	p.Posts[i].HasManagerFlag = p.Posts[i].HasManagerFlag || post.HasManagerFlag
}

// assignTeamKeys gives each team that is written as a path the key that a team file would give it.
func (s *staffReader) assignTeamKeys(people []*person) {
	isPath := func(post Post) bool { return len(post.Path) > 1 }
	if !slices.ContainsFunc(people, func(p *person) bool { return slices.ContainsFunc(p.Posts, isPath) }) {
		return
	}
	teams := newTeamPaths()
	paths := make([][]string, 0, len(people))
	for _, p := range people {
		for i, post := range p.Posts {
			// A lone name counts as a top-level team only for the primary post. Further posts are often written without their path.
			if isPath(post) || i == 0 {
				teams.add(post.Path)
			}
			paths = append(paths, post.Path)
		}
	}
	isSharedRoot, warned := sharedRoots(paths), map[string]bool{}
	for _, p := range people {
		for i, post := range p.Posts {
			if post.Code != "" || !isPath(post) {
				continue
			}
			key := teams.key(post.Path)
			if slices.ContainsFunc(p.OrgUnits, func(m Membership) bool { return m.Key == key }) && key != p.OrgUnits[i].Key {
				s.fail(location{row: p.row.number}, "the person has the team %s twice, by its path and by its name. Write both the same way", quote(key))
			}
			p.OrgUnits[i].Key = key
			if post.Text != "" && !hasArrow(post.Text) && !strings.HasPrefix(post.Text, "/") && !isSharedRoot[post.Path[0]] && !warned[post.Text] {
				warned[post.Text] = true
				s.warn(location{row: p.row.number}, "%s is read as a path to the team %s. If it is one team's name, map its column to %q in `columns`", quote(post.Text), quote(key), fieldTeamCodes)
			}
		}
	}
}
