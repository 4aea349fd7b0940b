package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// The staff input names the team of each post (membership) in a cell. A listed team is one in the team input (p.Teams, nil if there is none).
// The memory is what earlier applies recorded, here the team that each code or path was matched to.

// teamCell is how a row names a team: by a code, or else by a name or a path.
type teamCell struct{ code, text string }

func cellOf(post roster.Post) teamCell {
	if post.Code != "" {
		return teamCell{code: post.Code}
	}
	if post.Text != "" {
		return teamCell{text: post.Text}
	}
	return teamCell{text: roster.JoinPath(post.Path)}
}

// mention is a teamCell, with the first row that has it and the team that it stands for. hasProblem is true if several teams fit.
type mention struct {
	teamCell
	// key is the team's key in org_unit_ids. path is empty if the row has only a code.
	key, place string
	path       []string
	team       *team
	hasProblem bool
}

func (m *mention) memoryKey() string {
	if m.code != "" {
		return codeKeyPrefix + m.code
	}
	return pathKeyPrefix + roster.JoinPath(m.path)
}

// planNamedTeams finds or creates the team for each cell of the staff input.
func (p *planner) planNamedTeams() {
	all := p.mentions()
	for _, m := range all {
		if m.code != "" {
			p.matchCode(m)
		}
	}
	p.teams.indexNames()
	var tops []*team
	for _, m := range all {
		if m.team == nil {
			p.matchPath(m)
		}
		if top := p.topOf(m); top != nil {
			tops = append(tops, top)
		}
	}
	// Longer paths go first, so that a lone name can be the end of one of them.
	missing := slices.DeleteFunc(slices.Clone(all), func(m *mention) bool { return m.team != nil || m.hasProblem })
	slices.SortStableFunc(missing, func(a, b *mention) int { return cmp.Compare(len(b.path), len(a.path)) })
	// top is the parent for paths that match nothing, since HR often leaves out the company. nil is the tenant's top level.
	top, created := p.parentAtTop(tops), map[string]*team{}
	for _, m := range missing {
		p.createMentioned(m, top, created)
	}
	for _, m := range all {
		p.recordMention(m)
	}
}

func (p *planner) mentions() []*mention {
	var all []*mention
	for _, m := range p.members {
		if !m.isAtWork() || !p.has(fieldTeams) {
			continue
		}
		for i, post := range m.row.Posts {
			if _, isKnown := p.teams.byCell[cellOf(post)]; isKnown {
				continue
			}
			p.teams.byCell[cellOf(post)] = nil
			first := &mention{teamCell: cellOf(post), key: m.row.OrgUnits[i].Key, place: p.placeOf(m.row), path: post.Path}
			// The cell was split at a slash, but a team has the whole text as its name.
			if len(post.Path) > 1 && post.Text != "" && len(p.teams.pathOf(post.Text)) == 1 {
				first.key, first.path = cmp.Or(post.Code, post.Text), []string{post.Text}
			}
			all = append(all, first)
		}
	}
	return all
}

// matchCode finds a team by its code. Without a team input, the name beside the code is the team's name.
func (p *planner) matchCode(m *mention) {
	// Unlike p.memory.Teams, remembered has this plan's matches. Here it finds the listed team whose key is the code.
	if m.team = p.teams.remembered[listedKeyPrefix+m.code]; m.team != nil {
		return
	}
	t := cmp.Or(p.teams.byID[p.memory.Teams[m.memoryKey()]], p.teams.byExternalKey[normal(m.code)])
	if t == nil || t.code != "" { // A team has one code.
		return
	}
	// isInRename means that renamed_teams has yet to rename the team.
	if m.team, t.code = t, m.code; len(m.path) > 0 && p.Teams == nil && !t.isInRename {
		t.name, t.place = m.path[len(m.path)-1], m.place
	}
}

// matchPath finds a team by name or path. It tries listed teams, the memory, all teams, and then external keys.
func (p *planner) matchPath(m *mention) {
	if m.team = p.teams.remembered[listedKeyPrefix+m.text]; m.team != nil {
		return
	}
	path := m.path
	if len(path) == 0 {
		// A name with a slash is given as a code, so that it is not split.
		path = []string{m.code}
	}
	fits := func(t *team) bool { return m.code == "" || t.code == "" }
	found := p.teams.find(path, func(t *team) bool { return fits(t) && t.listed != nil })
	// If renamed_teams changes the team's path (followsRename), the remembered path may now be another team's.
	if remembered := p.teams.byID[p.memory.Teams[m.memoryKey()]]; len(found) == 0 && remembered != nil && !remembered.followsRename() && m.code == "" {
		found = []*team{remembered}
	}
	if len(found) == 0 {
		found = p.teams.find(path, fits)
	}
	if m.team, m.hasProblem = p.only(found, m.place, path); m.team == nil && !m.hasProblem && m.code == "" {
		m.team = p.teams.byExternalKey[normal(m.text)]
	}
	if m.team != nil && m.code != "" {
		m.team.code = m.code
	}
}

// topOf returns the existing team with which a cell's path starts, if there is one.
func (p *planner) topOf(m *mention) *team {
	if m.team != nil {
		return m.team.above(max(len(m.path), 1) - 1)
	}
	for length := len(m.path) - 1; length > 0; length-- {
		if found := p.teams.find(m.path[:length], isExisting); len(found) == 1 {
			return found[0].above(length - 1)
		}
	}
	return nil
}

var teamsFromRows = topic{"This plan creates teams that only the staff's rows name",
	"Check their spelling: a slip makes a new team, and moves the member to it. With create_missing = [], it fails the plan instead."}

// createMentioned plans the team for a cell that matches none, or reports why it cannot. top and created are as for findOrCreate.
func (p *planner) createMentioned(m *mention, top *team, created map[string]*team) {
	name := quote(cmp.Or(writePath(m.path), m.code))
	defer func() {
		if m.team != nil {
			p.warn(teamsFromRows, name)
		}
	}()
	switch {
	case p.Teams != nil:
		p.fail(m.place, "there is no team %s, in %s or in the tenant. Correct the cell, or add the team there", name, p.Teams.Source)
	case !slices.Contains(p.CreateMissing, SubjectTeam):
		p.fail(m.place, `there is no team %s. Correct the cell, create it in the Admin console, or add "teams" to create_missing`, name)
	case len(m.path) == 0:
		p.fail(m.place, "there is no team with the code %s, and the row has no name for one. Add a column of team names, or a team file", name)
	case m.code != "":
		// The path may have been created on the way to another team, but must not be that of another code.
		if m.team = p.findOrCreate(m.path, m.place, top, created); m.team != nil && (m.team.code != "" || !m.team.isNew) {
			m.team = p.teams.create(m.memoryKey(), m.team.name, m.team.parent, m.place)
		}
		if m.team != nil {
			m.team.code = m.code
		}
	default:
		if found := p.teams.find(m.path, anyTeam); len(found) > 0 && created[foldPath(m.path)] == nil {
			m.team, _ = p.only(found, m.place, m.path)
		} else {
			m.team = p.findOrCreate(m.path, m.place, top, created)
		}
	}
}

func foldPath(path []string) string { return jsonfield.Fold(roster.JoinPath(path)) }

// findOrCreate returns the team at a path. Missing teams are created below the longest prefix that is an existing team's path, or else below top.
// created has the teams that earlier calls have made, by the path that they were given.
func (p *planner) findOrCreate(path []string, place string, top *team, created map[string]*team) *team {
	if len(path) == 0 {
		return top
	}
	if t := created[foldPath(path)]; t != nil {
		return t
	}
	if found := p.teams.find(path, isExisting); len(found) > 0 {
		p.only(found, place, path)
		return found[0]
	}
	parent, name := p.findOrCreate(path[:len(path)-1], place, top, created), path[len(path)-1]
	// Two paths that start at different levels may lead to the same new team.
	if found := p.teams.findBelow(parent, name, anyTeam); len(found) > 0 {
		return found[0]
	}
	// The first argument only has to be unique: it makes the team's ID until it exists.
	created[foldPath(path)] = p.teams.create("under "+string(parent.id())+" "+name, name, parent, place)
	return created[foldPath(path)]
}

// recordMention enters a cell's team in byCell, the memory and org_unit_ids.
func (p *planner) recordMention(m *mention) {
	t := m.team
	switch {
	case t == nil:
		return
	case t.isDeleted:
		p.fail(m.place, "the row has the team %s, which %s no longer lists. Correct the cell, or put the team back", p.teams.nameAfter(t), p.Teams.Source)
		return
	}
	// The teams further up the path count as managed too, so that no other resource may manage them.
	for level := 1; level < len(m.path); level++ {
		if above := t.above(level); above != nil && !above.isNew {
			p.result.Managed.Teams = append(p.result.Managed.Teams, above.ID)
		}
	}
	if p.teams.byCell[m.teamCell] = t; t.listed != nil {
		return
	}
	p.teams.remembered[m.memoryKey()], t.place = t, cmp.Or(t.place, m.place)
	if _, isTaken := p.result.TeamIDs[m.key]; !isTaken || m.code != "" {
		p.result.TeamIDs[m.key] = t.ID
	}
	// The teams further up the path are in org_unit_ids too, by name, if that is unique.
	for level := 1; level < len(m.path) && t.above(level) != nil && m.code == ""; level++ {
		if above := t.above(level); len(p.teams.byName[jsonfield.Fold(above.name)]) == 1 && above.listed == nil {
			p.result.TeamIDs[m.path[len(m.path)-1-level]] = above.ID
		}
	}
}
