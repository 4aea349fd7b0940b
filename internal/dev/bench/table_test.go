package main

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/dev/bench/usage"
)

// Each row of the benchmark's report says whether its target is met. A comparison has the measurements of one plan, by the part of the benchmark that ran it.
func TestVerdicts(t *testing.T) {
	const met, missed, none = "met", "**missed**", ""
	createTimeRow := func(count int, took time.Duration) row {
		return createRows(count, traffic{lastReply: time.Time{}.Add(took)})[0]
	}
	writeCountRow := func(writes, reads int) row {
		return writeRow("create", traffic{requests: writes + reads, writes: writes, readsByOperation: map[string]int{"GET /users": reads}})
	}
	comparisonWithCPU := func(size int, cpu time.Duration) comparison {
		return comparison{size, map[part]measurement{partBuiltProvider: {providerUsage: usage.Usage{CPU: cpu}}}}
	}
	timeRowAgainst := func(baseline part, took time.Duration) row {
		return comparison{size: 500, results: map[part]measurement{partBuiltProvider: {wallTime: 10 * time.Second}, baseline: {wallTime: took}}}.timeRows()[1]
	}
	for name, c := range map[string]struct {
		row  row
		want string
	}{
		"creates near the quota":     {createTimeRow(1000, 263*time.Second), met},
		"creates behind the quota":   {createTimeRow(1000, 265*time.Second), missed},
		"creates within one quota":   {createTimeRow(240, 24*time.Second), none},
		"one read for the run":       {writeCountRow(membersWritten, 1), met},
		"a read for each member":     {writeCountRow(membersWritten, membersWritten), missed},
		"a write too many":           {writeCountRow(membersWritten+1, 1), missed},
		"CPU in proportion":          {growthRow(comparisonWithCPU(500, time.Second), comparisonWithCPU(5000, 10*time.Second)), met},
		"CPU out of proportion":      {growthRow(comparisonWithCPU(500, time.Second), comparisonWithCPU(5000, 13*time.Second)), missed},
		"8 times faster than single": {timeRowAgainst(partOneGETPerMember, 80*time.Second), met},
		"7 times faster than single": {timeRowAgainst(partOneGETPerMember, 70*time.Second), missed},
		"slower than doing nothing":  {timeRowAgainst(partIdleProvider, 9*time.Second), missed},
	} {
		if got := table([]row{c.row}); !strings.HasSuffix(got, "| "+c.want+" |\n") {
			t.Errorf("%s: want the result %q in\n%s", name, c.want, got)
		}
	}
}
