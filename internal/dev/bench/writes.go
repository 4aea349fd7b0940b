package main

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// batch is how many members are written: enough to tell requests made per member from those made once per run.
const batch = 20

// timeApply starts with a number of existing members, plans the given ones, and measures only the apply.
func (b *bench) timeApply(ctx context.Context, label string, existing int, planned membersByKey) (sample, error) {
	// The variant is the real provider, not a baseline. The existing members are both in state and in the sandbox.
	w, err := b.newWorkspace(b.builtVariant(), label, firstNumbers(existing), existing)
	if err != nil {
		return sample{}, err
	}
	if err := w.configure(planned); err != nil {
		return sample{}, err
	}
	if _, err := b.time(ctx, w, "plan", w.savePlan); err != nil {
		return sample{}, err
	}
	return b.time(ctx, w, "apply", w.applySaved)
}

func (b *bench) measureWrites(ctx context.Context) ([]row, error) {
	members := newMembers(firstNumbers(batch))
	created, err := b.timeApply(ctx, "new", 0, members)
	if err != nil {
		return nil, err
	}
	for key, m := range members {
		m.Telephone = new("03-0000-0000")
		members[key] = m
	}
	changed, err := b.timeApply(ctx, "changed", batch, members)
	if err != nil {
		return nil, err
	}
	return []row{writeRow("create a member", created.traffic), writeRow("change a member's telephone number", changed.traffic)}, nil
}

// writeRow's target is one write per member. It allows reads made once per run, but none made per member.
func writeRow(action string, t traffic) row {
	reads := t.requests - t.writes
	figure := fmt.Sprintf("%d writes for %d members; other requests of the apply: %d", t.writes, batch, reads)
	var counts []string
	for _, operation := range slices.Sorted(maps.Keys(t.reads)) {
		counts = append(counts, fmt.Sprintf("%d `%s`", t.reads[operation], operation))
	}
	if len(counts) > 0 {
		figure += " (" + strings.Join(counts, ", ") + ")"
	}
	// t.reads has a count for each operation, so the condition allows one request for each.
	return row{"Requests to " + action, figure, target{"1 each", t.writes == batch && reads <= len(t.reads)}}
}

func (b *bench) measureCreate(ctx context.Context) ([]row, error) {
	s, err := b.timeApply(ctx, string(partCreate), 0, newMembers(firstNumbers(b.creates)))
	if err != nil {
		return nil, err
	}
	return createRows(b.creates, s.traffic), nil
}

func createRows(count int, t traffic) []row {
	timing := row{measure: fmt.Sprintf("Time from the first to the last request in creating %d members", count), figure: seconds(t.span())}
	// The API allows quota creates a minute. The last minute's can be sent at once, so up to quota members need no wait.
	if minimum := time.Duration((count-1)/quota) * time.Minute; minimum > 0 {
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
