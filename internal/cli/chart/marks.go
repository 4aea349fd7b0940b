package chart

import (
	"slices"
	"strings"
)

func (c comparison) teamMarks(key string) []mark {
	was, existed := c.before.teams[key]
	is, stays := c.after.teams[key]
	switch {
	case !existed:
		return []mark{{added, "new team"}}
	case !stays:
		return []mark{{removed, "deleted"}}
	}
	marks := nameMarks(was.name, is.name)
	switch {
	case was.parent == is.parent:
	case was.parent == undescribed:
		marks = append(marks, mark{moved, "placed here"})
	case is.parent == unknownPlace:
		marks = append(marks, mark{moved, "may move from " + c.before.placeName(was.parent)})
	default:
		marks = append(marks, mark{moved, "moved from " + c.before.placeName(was.parent)})
	}
	if is.unsure {
		return marks
	}
	return append(marks, toggled(was.hidden, is.hidden, "now hidden", "no longer hidden")...)
}

func nameMarks(was, is string) []mark {
	switch {
	case same(was, is):
		return nil
	case strings.Contains(is, unknownText):
		return []mark{{renamed, "may be renamed from " + was}}
	default:
		return []mark{{renamed, "renamed from " + was}}
	}
}

func toggled(was, is bool, on, off string) []mark {
	switch {
	case was == is:
		return nil
	case is:
		return []mark{{altered, on}}
	default:
		return []mark{{altered, off}}
	}
}

func labelMarks(noun string, was, is label) []mark {
	switch {
	case was.key == is.key && same(was.name, is.name):
		return nil
	case was.key == is.key:
		return []mark{{altered, noun + " renamed from " + was.name}}
	case was.key == "":
		return []mark{{altered, "had no " + noun}}
	default:
		return []mark{{altered, noun + " was " + was.name}}
	}
}

func postMarks(was, is post) []mark {
	marks := labelMarks("position", was.position, is.position)
	if is.unsure {
		return marks
	}
	return slices.Concat(marks,
		toggled(was.manager, is.manager, "now manager", "no longer manager"),
		toggled(was.concurrent, is.concurrent, "no longer primary", "now primary"),
		toggled(was.hidden, is.hidden, "now hidden", "no longer hidden"))
}

// seatStayer seats a member who is on both sides, also in each team that they leave.
func (c comparison) seatStayer(was, is *member) {
	own := slices.Concat(nameMarks(was.name, is.name), toggled(was.suspended, is.suspended, "now suspended", "no longer suspended"))
	if !strings.EqualFold(was.email, is.email) {
		own = append(own, mark{altered, "login was " + was.email})
	}
	left, entered := postsOnlyIn(was, is), postsOnlyIn(is, was)
	for _, p := range is.posts {
		marks := slices.Clone(own)
		if i := was.postIn(p.team); i >= 0 {
			marks = slices.Concat(marks, postMarks(was.posts[i], p), labelMarks("level", was.posts[i].level, p.level))
		} else {
			marks = append(marks, c.arrival(p, left)...)
		}
		c.seat(seat{member: is, post: p, marks: marks})
	}
	for _, p := range left {
		text := "leaves this team"
		switch {
		case p.team == noTeam:
			continue
		case is.postIn(unknownPlace) >= 0:
			text = "may move to " + c.after.placeNames(entered)
		case len(entered) > 0:
			text = "moved to " + c.after.placeNames(entered)
		}
		c.seat(seat{member: is, post: p, marks: []mark{{movedOut, text}}, vacated: true})
	}
}

func (c comparison) arrival(p post, left []post) []mark {
	switch {
	case len(left) == 0:
		return []mark{{moved, "added to this team"}}
	case p.team == unknownPlace:
		return []mark{{moved, "may move from " + c.before.placeNames(left)}}
	}
	marks := []mark{{moved, "moved from " + c.before.placeNames(left)}}
	if len(left) == 1 {
		marks = slices.Concat(marks, labelMarks("position", left[0].position, p.position), labelMarks("level", left[0].level, p.level))
	}
	return marks
}

func (m *member) postIn(team string) int {
	return slices.IndexFunc(m.posts, func(p post) bool { return p.team == team })
}

func postsOnlyIn(m, other *member) []post {
	return slices.DeleteFunc(slices.Clone(m.posts), func(p post) bool { return other.postIn(p.team) >= 0 })
}

func (d directory) placeNames(posts []post) string {
	var names []string
	for _, p := range posts {
		names = append(names, d.placeName(p.team))
	}
	return strings.Join(names, ", ")
}
