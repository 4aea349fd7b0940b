package reconcile

import (
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// A post is a membership in a team. One is primary, and the others are further posts. m.given is what a member's row sets in this plan, and
// m.old.Given what it set in earlier applies. A restored account may come back without its posts, so it gets them all again.

var hiddenPosts = topic{"The tenant does not show members' teams",
	"Teams are written as one list, so a change would erase those that cannot be read. Show the item in the Admin console, under Manage Items."}

// planPosts plans a member's teams and their position in each.
func (p *planner) planPosts(m *member) {
	if !m.isNewOrRestored() && !Shows(m.account, fieldTeams) {
		if _, setsLevel := m.edit.Texts[fieldLevel]; setsLevel || len(m.row.Posts) > 0 {
			p.warn(hiddenPosts, m.label())
		}
		// The level is written in one list with the posts, so it cannot be changed either.
		delete(m.edit.Texts, fieldLevel)
		m.changes = slices.DeleteFunc(m.changes, func(c Change) bool { return c.Field == fieldLevel })
		m.given.Posts = m.old.Given.Posts
		return
	}
	if !p.has(fieldTeams) {
		return
	}
	teams := make([]*team, len(m.row.Posts))
	for i, post := range m.row.Posts {
		if teams[i] = p.teams.byCell[cellOf(post)]; teams[i] == nil {
			return // The error has been reported.
		}
		if slices.Contains(teams[:i], teams[i]) {
			p.fail(p.placeOf(m.row), "%s has the team %s twice, under two names. Write it once", m.label(), p.teams.nameAfter(teams[i]))
			return
		}
	}
	replaced := p.planPrimary(m, teams)
	for i, t := range teams {
		held, isHeld := postIn(m.postsBefore(), t.ID)
		isPrimary := i == 0 && !m.row.Posts[0].InFurtherColumn
		switch {
		case !isHeld && isPrimary:
			held.PositionID = replaced.PositionID
		case !isHeld:
			m.report(Change{Kind: PostAdded, Team: p.teams.nameAfter(t)})
		}
		if !isHeld || m.isNewOrRestored() {
			m.edit.post(t.ID).Add = true
			m.needs = append(m.needs, t.creation)
		}
		m.given.Posts = append(m.given.Posts, GivenPost{Team: t.ID, InFurtherColumn: m.row.Posts[i].InFurtherColumn})
		p.planPosition(m, i, held, isHeld, isPrimary)
	}
	for _, given := range m.old.Given.Posts {
		_, isStillGiven := m.given.post(given.Team)
		if _, isHeld := postIn(m.postsBefore(), given.Team); isHeld && !isStillGiven && !slices.Contains(m.edit.RemovePosts, given.Team) {
			p.removePost(m, given.Team)
		}
	}
}

// planPrimary makes the row's first team the primary one, in place of the former. It returns the post that is replaced, if any.
func (p *planner) planPrimary(m *member, teams []*team) (replaced lineworks.Membership) {
	former := primaryPost(m.postsBefore())
	if len(teams) == 0 || m.row.Posts[0].InFurtherColumn || former.OrgUnitID == teams[0].ID && !m.isNewOrRestored() {
		return replaced
	}
	edit := m.edit.post(teams[0].ID)
	edit.IsPrimary = true
	if former.OrgUnitID == teams[0].ID {
		return replaced
	}
	m.report(Change{Kind: Transferred, From: p.teams.nameBefore(former.OrgUnitID), To: p.teams.nameAfter(teams[0])})
	if slices.ContainsFunc(teams, func(t *team) bool { return t.ID == former.OrgUnitID }) {
		m.report(Change{Kind: PostAdded, Team: p.teams.nameAfter(p.teams.byID[former.OrgUnitID])})
	} else if former.OrgUnitID != "" {
		m.edit.RemovePosts = append(m.edit.RemovePosts, former.OrgUnitID)
	}
	// If the post is new, it starts with the former one's position and settings, but not as its manager.
	edit.CopyOf = former.OrgUnitID
	return former
}

func (p *planner) removePost(m *member, team ID) {
	m.edit.RemovePosts = append(m.edit.RemovePosts, team)
	// A closed member is a leaver, for whom this is no transfer.
	if primaryPost(m.postsBefore()).OrgUnitID == team && !m.isClosed() {
		m.report(Change{Kind: Transferred, From: p.teams.nameBefore(team)})
	} else {
		m.report(Change{Kind: PostRemoved, Team: p.teams.nameBefore(team)})
	}
}

// planPosition plans the position in the row's post i. held has the position that the member has there, or brings along in a transfer.
func (p *planner) planPosition(m *member, i int, held lineworks.Membership, isHeld, isPrimary bool) {
	// The row's OrgUnits and Posts have the same teams in the same order.
	cell, given := m.row.OrgUnits[i].Position, &m.given.Posts[i]
	wanted := p.labels.named(SubjectPosition, cell)
	if !p.has(fieldPosition) || cell != "" && wanted.ID == "" { // An unknown position has been reported.
		return
	}
	before, _ := m.old.Given.post(given.Team)
	if !isHeld && isPrimary {
		before, _ = m.old.Given.post(primaryPost(m.postsBefore()).OrgUnitID)
	}
	// If the API hides the position, assume that it is the one set before.
	if !held.PositionID.Present && isHeld {
		held.PositionID.Value = before.Position
	}
	given.Position = wanted.ID
	agrees := held.PositionID.Value == wanted.ID
	// An empty cell clears only a position that the row set before.
	if cell == "" && (before.Position == "" || agrees) || cell != "" && agrees && isHeld && !m.isNewOrRestored() {
		return
	}
	m.edit.post(given.Team).Position = jsonfield.Set(wanted.ID)
	m.needs = append(m.needs, wanted.creation)
	change := Change{Field: fieldPosition, From: p.labels.names[held.PositionID.Value], To: wanted.Name}
	if !isPrimary {
		change.Team = p.teams.nameAfter(p.teams.byID[given.Team])
	}
	m.reportValue(change)
}
