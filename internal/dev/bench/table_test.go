package main

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/dev/bench/usage"
)

func TestVerdicts(t *testing.T) {
	const met, missed, none = "met", "**missed**", ""
	creating := func(count int, took time.Duration) row {
		return createRows(count, traffic{last: time.Time{}.Add(took)})[0]
	}
	writing := func(writes, reads int) row {
		return writeRow("create", traffic{requests: writes + reads, writes: writes, reads: map[string]int{"GET /users": reads}})
	}
	using := func(size int, cpu time.Duration) comparison {
		return comparison{size, map[part]sample{partPlan: {provider: usage.Usage{CPU: cpu}}}}
	}
	against := func(rival part, took time.Duration) row {
		return comparison{500, map[part]sample{partPlan: {wall: 10 * time.Second}, rival: {wall: took}}}.timeRows()[1]
	}
	for name, c := range map[string]struct {
		row  row
		want string
	}{
		"creates near the quota":     {creating(1000, 263*time.Second), met},
		"creates behind the quota":   {creating(1000, 265*time.Second), missed},
		"creates within one quota":   {creating(240, 24*time.Second), none},
		"one read for the run":       {writing(batch, 1), met},
		"a read for each member":     {writing(batch, batch), missed},
		"a write too many":           {writing(batch+1, 1), missed},
		"CPU in proportion":          {growthRow(using(500, time.Second), using(5000, 10*time.Second)), met},
		"CPU out of proportion":      {growthRow(using(500, time.Second), using(5000, 13*time.Second)), missed},
		"8 times faster than single": {against(partSingle, 80*time.Second), met},
		"7 times faster than single": {against(partSingle, 70*time.Second), missed},
		"slower than doing nothing":  {against(partIdle, 9*time.Second), missed},
	} {
		if got := table([]row{c.row}); !strings.HasSuffix(got, "| "+c.want+" |\n") {
			t.Errorf("%s: want the result %q in\n%s", name, c.want, got)
		}
	}
}
