package chart

import (
	"cmp"
	"strings"

	"terraform-provider-lineworks/internal/reconcile"
)

// review is the plan of one lineworks_directory, decoded from its review attribute into the chart's own types.
type review struct {
	// directories has the teams and members before and after the plan.
	directories [2]directory
	changes     []reconcile.Change
	address     string
	// isOneOfSeveral is true if the plan has other lineworks_directory resources. The teams then go under a heading with this one's address.
	isOneOfSeveral bool
	// existing has the IDs that LINE WORKS has given. Any other stands for a new object, and another review may use it too.
	existing map[string]bool
	// memberKeys and teamKeys give the chart's key for what a change names.
	memberKeys, teamKeys map[string]string
}

func newReview(from reconcile.Review, address string, isOneOfSeveral bool) *review {
	r := &review{
		changes: from.Changes, address: address, isOneOfSeveral: isOneOfSeveral,
		existing: map[string]bool{}, memberKeys: map[string]string{}, teamKeys: map[string]string{},
	}
	for _, t := range from.Before.Teams {
		r.existing[t.ID] = true
	}
	for _, m := range from.Before.Members {
		r.existing[m.ID] = true
	}
	r.directories = [2]directory{r.read(from.Before), r.read(from.After)}
	// A team that is mentioned and not listed gets a placeholder on both sides, so that it does not look new or deleted.
	for _, d := range r.directories {
		for _, key := range d.places() {
			_, existed := r.directories[before].teams[key]
			if _, stays := r.directories[after].teams[key]; !existed && !stays {
				r.directories[before].ensureTeam(key, "")
				r.directories[after].ensureTeam(key, "")
			}
		}
	}
	return r
}

// key returns the chart's key for an ID, which is unique across reviews.
func (r *review) key(id string) string {
	if r.existing[id] {
		return id
	}
	return r.address + "/" + id
}

func (r *review) read(chart reconcile.Chart) directory {
	d, root := newDirectory(), top
	if r.isOneOfSeveral {
		root = r.address
		d.teams[root] = team{name: r.address, heading: true}
	}
	byID := map[string]reconcile.ChartTeam{}
	for _, t := range chart.Teams {
		byID[t.ID] = t
	}
	for _, t := range chart.Teams {
		parent := root
		if t.Parent != "" {
			parent = r.key(t.Parent)
		}
		d.teams[r.key(t.ID)] = team{name: t.Name, externalKey: t.ExternalKey, parent: parent, order: t.Order, hidden: t.IsHidden}
		r.teamKeys[pathKey(pathOf(t, byID))] = r.key(t.ID)
		// A top team's name is its whole path, and so wins over the same name further down.
		if name := pathKey(t.Name); r.teamKeys[name] == "" {
			r.teamKeys[name] = r.key(t.ID)
		}
	}
	for _, m := range chart.Members {
		d.members[r.key(m.ID)] = r.member(m)
		r.memberKeys[cmp.Or(m.Key, m.Name)] = r.key(m.ID)
	}
	return d
}

// member starts removal as Forgotten (no longer managed). A change that removes the member replaces it later.
func (r *review) member(from reconcile.ChartMember) *member {
	m := &member{
		key: r.key(from.ID), name: cmp.Or(from.Name, from.Login), phoneticName: from.PhoneticName, email: from.Login,
		suspended: from.IsSuspended, removal: reconcile.Forgotten,
	}
	level := label{from.Level, from.Level}
	// A post is a membership in one team, with a position there.
	for _, post := range from.Posts {
		m.memberships = append(m.memberships, membership{
			team: r.key(post.Team), position: label{post.Position, post.Position}, level: level, manager: post.IsManager, concurrent: !post.IsPrimary,
		})
	}
	if len(m.memberships) == 0 {
		m.memberships = []membership{{team: noTeam, level: level}}
	}
	return m
}

// pathOf joins the names from the top down to a team. It ends even if parents form a loop.
func pathOf(t reconcile.ChartTeam, byID map[string]reconcile.ChartTeam) string {
	path, seen := t.Name, map[string]bool{"": true}
	for at := t.Parent; !seen[at]; at = byID[at].Parent {
		path, seen[at] = byID[at].Name+"/"+path, true
	}
	return path
}

// pathKey makes the ways to write one path equal.
var pathKey = strings.NewReplacer(" ", "", ">", "/").Replace
