package main

import (
	"errors"
	"flag"
	"fmt"
	"strings"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// hangFor ends a hang long before a client's timeout would, so that a trial run is not mostly waiting.
const hangFor = 5 * time.Second

// defineFaults declares the flags that fill in chaos. The sandbox checks their values, and check how they go together.
func defineFaults(flags *flag.FlagSet, chaos *sandbox.Chaos) (check func() error) {
	chaos.HangFor = hangFor
	flags.Float64Var(&chaos.Rate, "fault-rate", 0, "`share` of requests that meet a fault, from 0 to 1")
	flags.Uint64Var(&chaos.Seed, "fault-seed", 0, "`number` that fixes which requests meet which fault")
	flags.Func("faults", fmt.Sprintf("comma-separated `names` of the faults to draw from (default all): %v", sandbox.Troubles), func(names string) error {
		for name := range strings.SplitSeq(names, ",") {
			chaos.Troubles = append(chaos.Troubles, sandbox.Trouble(strings.TrimSpace(name)))
		}
		return nil
	})
	return func() error {
		rated := false
		flags.Visit(func(given *flag.Flag) { rated = rated || given.Name == "fault-rate" })
		if !rated && (chaos.Seed != 0 || len(chaos.Troubles) > 0) {
			return errors.New("--faults and --fault-seed do nothing without --fault-rate: add one, such as --fault-rate 0.1")
		}
		return nil
	}
}
