package chart

import (
	"fmt"
	"maps"

	"terraform-provider-lineworks/internal/reconcile"
)

// readReviews decodes the review attribute of each lineworks_directory, and adds a warning for a resource that has none to draw.
// The attribute is JSON with the resource's planned changes, and its teams and members before and after them.
func (p *planReader) readReviews(isPlan bool) ([]*directoryReview, error) {
	var reviews []*directoryReview
	all := managedResources(p.resources, directoryType)
	for _, r := range all {
		attribute := r.values[after].get("review")
		// The attribute is sensitive only to keep it out of the plan's text. It holds no private value.
		encoded, _ := attribute.data.(string)
		notice := func(text phrase) {
			p.omissionWarnings = append(p.omissionWarnings, p.lang.translate(text, oneLine(r.address)))
		}
		switch {
		case !isPlan:
			notice(textNeedsPlan)
		case !r.values[after].exists():
			notice(textDirectoryRemoved)
		case attribute.isUnknown():
			notice(textInputsUnknown)
		case !r.isChanged, encoded == "":
			notice(textNothingToReview)
		default:
			decoded, err := reconcile.DecodeReview(encoded)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", r.address, err)
			}
			reviews = append(reviews, newDirectoryReview(decoded, r.address, len(all) > 1))
			if decoded.Date != "" {
				p.addNote(textPlannedFor, oneLine(decoded.Date))
			}
		}
	}
	return reviews, nil
}

// addReviewTeamsToCatalog lets resources such as lineworks_user refer to the teams in a review. A catalog looks objects up by key or external key.
func (p *planReader) addReviewTeamsToCatalog(r *directoryReview) {
	for _, s := range sides {
		for key, t := range r.bySide[s].teams {
			p.catalogs[teamType].add(s, key, t.name, t.externalKey, unknownDomain)
		}
	}
}

// mergeReview adds a review's teams and members. A review has every team of its domain, so the teams that have their own resource are skipped.
func (p *planReader) mergeReview(r *directoryReview) {
	var keys []string
	for _, d := range r.bySide {
		for key := range d.teams {
			if !p.teamHasResource(key) {
				keys = append(keys, key)
			}
		}
	}
	// A team that is known only from a reference to it has a placeholder. Deleting first drops that even from a side on which the review lacks the team.
	for _, s := range sides {
		for _, key := range keys {
			delete(p.bySide[s].teams, key)
			if t, ok := r.bySide[s].teams[key]; ok {
				p.bySide[s].teams[key] = t
			}
		}
		maps.Copy(p.bySide[s].members, r.bySide[s].members)
	}
}
