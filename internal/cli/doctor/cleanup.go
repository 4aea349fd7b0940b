package doctor

import (
	"net/http"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/transport"
)

// removalOrder puts each kind before those that it refers to.
var removalOrder = []*kind{groups, members, teams, userTypes, levels, definitions}

// cleanUp names the objects that are or may be left, and those whose create got no reply and which never appeared.
// It goes round them all several times, so that one that resists holds up no other.
func (p *Probe) cleanUp() (left, unseen []string) {
	pending := slices.Clone(p.objects)
	// A sub-team was created after its parent, and goes first.
	slices.Reverse(pending)
	slices.SortStableFunc(pending, func(a, b *object) int {
		return slices.Index(removalOrder, a.kind) - slices.Index(removalOrder, b.kind)
	})
	for round := 1; ; round++ {
		last := round == transport.MaxAttempts
		pending = slices.DeleteFunc(pending, func(o *object) bool {
			gone := o.removed || o.remove(last)
			if gone && o.id == "" && o.unsure {
				unseen = append(unseen, o.kind.noun+" "+o.name)
			}
			return gone
		})
		if len(pending) == 0 || last || transport.Pause(p.ctx, round) != nil {
			break
		}
	}
	for _, o := range pending {
		name := o.kind.noun + " " + o.name
		if o.id == "" {
			name += " (if it was created)"
		}
		left = append(left, name)
	}
	return left, unseen
}

// remove reports whether the object is gone. A new object may be slow to appear, so until the last round
// "not found" counts only after a delete that may have worked.
func (o *object) remove(last bool) bool {
	if o.id == "" {
		if r, err := o.lookUp(); err != nil || !o.adopt(reply{node: r.node}) {
			return !o.unsure || last && lineworks.IsGone(err)
		}
	}
	_, err := o.erase()
	if o.removed {
		return true
	}
	if o.kind != members {
		// The vendor lists no 404 for several deletes.
		if !lineworks.IsGone(err) {
			_, err = o.read()()
		}
		return lineworks.IsGone(err) && (o.erasing || last)
	}
	if !declined(err) {
		return false
	}
	// A member in the grace period may be hidden from reads, and may have to come back before they can be erased.
	undeleteErr := o.call(http.MethodPost, "/undelete", "").run()
	if undeleteErr == nil {
		_, _ = o.erase() // The next round sees to a failure.
		return o.removed
	}
	return lineworks.IsGone(err) && lineworks.IsGone(undeleteErr) && (o.erasing || last)
}
