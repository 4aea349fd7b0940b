package chart

import (
	"fmt"
	"maps"

	"terraform-provider-lineworks/internal/reconcile"
)

// readReviews decodes the review attribute of each lineworks_directory, and leaves a notice for one that has none to draw.
// The attribute is JSON with the resource's planned changes, and its teams and members before and after them.
func (p *reader) readReviews(isPlan bool) ([]*review, error) {
	var reviews []*review
	all := managed(p.all, directoryType)
	for _, r := range all {
		attribute := r.values[after].get("review")
		// The attribute is sensitive only to keep it out of the plan's text. It holds no private value.
		encoded, _ := attribute.data.(string)
		notice := func(text phrase) { p.notices = append(p.notices, p.lang.say(text, oneLine(r.address))) }
		switch {
		case !isPlan:
			notice(textNotInState)
		case !r.values[after].exists():
			notice(textDirectoryGoes)
		case attribute.isUnknown():
			notice(textInputsUnknown)
		case !r.isChanged, encoded == "":
			notice(textNothingToReview)
		default:
			decoded, err := reconcile.DecodeReview(encoded)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", r.address, err)
			}
			reviews = append(reviews, newReview(decoded, r.address, len(all) > 1))
			if decoded.Date != "" {
				p.note(textPlannedFor, oneLine(decoded.Date))
			}
		}
	}
	return reviews, nil
}

// catalogTeams lets resources such as lineworks_user refer to the teams in a review.
func (p *reader) catalogTeams(r *review) {
	for _, s := range sides {
		for key, t := range r.directories[s].teams {
			// A review does not name its domain, hence 0.
			p.catalogs[teamType].add(s, key, t.name, t.externalKey, 0)
		}
	}
}

// merge adds a review's teams and members. A review has every team of its domain, so it skips those that have a resource of their own.
func (p *reader) merge(r *review) {
	var keys []string
	for _, d := range r.directories {
		for key := range d.teams {
			if !p.isManaged(key) {
				keys = append(keys, key)
			}
		}
	}
	// sides are before and after. A placeholder for a team is dropped even from a side on which the review lacks that team.
	for _, s := range sides {
		for _, key := range keys {
			delete(p.directories[s].teams, key)
			if t, ok := r.directories[s].teams[key]; ok {
				p.directories[s].teams[key] = t
			}
		}
		maps.Copy(p.directories[s].members, r.directories[s].members)
	}
}
