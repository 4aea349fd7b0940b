package main

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// membersWritten is how many members are written: enough to tell requests made per member from those made once per run.
const membersWritten = 20

// timeApply starts with a number of existing members, plans the given ones, and measures only the apply.
func (b *bench) timeApply(ctx context.Context, label string, existingMembers int, planned membersByKey) (measurement, error) {
	// The existing members are both in state and in the sandbox. The variant is the provider under test, as opposed to a baseline.
	w, err := b.newWorkspace(b.builtProviderVariant(), label, firstMemberNumbers(existingMembers), existingMembers)
	if err != nil {
		return measurement{}, err
	}
	if err := w.writeUsersJSON(planned); err != nil {
		return measurement{}, err
	}
	if _, err := b.measureCommand(ctx, w, "plan", w.savePlan); err != nil {
		return measurement{}, err
	}
	return b.measureCommand(ctx, w, "apply", w.applySaved)
}

func (b *bench) measureWrites(ctx context.Context) ([]row, error) {
	members := newMembers(firstMemberNumbers(membersWritten))
	created, err := b.timeApply(ctx, "new", emptyTenantSize, members)
	if err != nil {
		return nil, err
	}
	for key, m := range members {
		m.Telephone = new("03-0000-0000")
		members[key] = m
	}
	changed, err := b.timeApply(ctx, "changed", membersWritten, members)
	if err != nil {
		return nil, err
	}
	return []row{writeRow("create a member", created.traffic), writeRow("change a member's telephone number", changed.traffic)}, nil
}

// writeRow's target is one write per member. It allows reads made once per run, but none made per member.
func writeRow(action string, t traffic) row {
	reads := t.requests - t.writes
	figure := fmt.Sprintf("%d writes for %d members; other requests of the apply: %d", t.writes, membersWritten, reads)
	var counts []string
	for _, operation := range slices.Sorted(maps.Keys(t.readsByOperation)) {
		counts = append(counts, fmt.Sprintf("%d `%s`", t.readsByOperation[operation], operation))
	}
	if len(counts) > 0 {
		figure += " (" + strings.Join(counts, ", ") + ")"
	}
	// The target allows one read request for each operation that was read.
	return row{"Requests to " + action, figure, target{"1 each", t.writes == membersWritten && reads <= len(t.readsByOperation)}}
}

func (b *bench) measureCreate(ctx context.Context) ([]row, error) {
	s, err := b.timeApply(ctx, string(partCreate), emptyTenantSize, newMembers(firstMemberNumbers(b.membersToCreate))) // partCreate names this benchmark part.
	if err != nil {
		return nil, err
	}
	return createRows(b.membersToCreate, s.traffic), nil
}

// createRows reports the time taken, and the requests refused for exceeding any of the vendor's limits (brokenLimits).
func createRows(count int, t traffic) []row {
	timing := row{measure: fmt.Sprintf("Time from the first to the last request in creating %d members", count), figure: seconds(t.span())}
	// The rate limit sets a minimum time. The last minute's creates can be sent at once, so up to requestsPerMinute members need no wait.
	if minimum := time.Duration((count-1)/requestsPerMinute) * time.Minute; minimum > 0 {
		slowdown := ratio(t.span(), minimum)
		timing.figure += fmt.Sprintf(" against the quota's %s: %.2f times", seconds(minimum), slowdown)
		timing.target = atMost(slowdown, 1.1, " times")
	}
	return []row{timing, {
		"Refusals in creating them",
		fmt.Sprintf("%d of 429 and %d broken limits in %d requests", t.status429, t.brokenLimits, t.requests),
		target{"None", t.status429 == 0 && t.brokenLimits == 0},
	}}
}
