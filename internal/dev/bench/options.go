package main

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// part is a piece of the benchmark that -only can name.
type part string

const (
	partBuiltProvider    part = "plan"   // a no-change plan with the built provider
	partIdleProvider     part = "idle"   // the same plan with a provider that does nothing
	partTerraformData    part = "floor"  // the same plan with terraform_data, which needs no provider
	partOneGETPerMember  part = "single" // the same plan with one GET per member
	partFewOfLargeTenant part = "few"    // a plan of a few members of a large tenant
	partWrites           part = "writes" // the requests made per created or changed member
	partCreate           part = "create" // the time to create many members

	partDirectory      part = "directory" // a no-change plan of lineworks_directory at the largest size given, compared with a program that only lists the members
	partModule         part = "module"    // partDirectory, and the same plan with the org-chart module
	partLargeDirectory part = "large"     // partDirectory, and the same plan of 50,000 members
	partReorganisation part = "april"     // a directory's apply of many transfers and new teams, as Japanese companies have each April
)

var allParts = []part{
	partBuiltProvider, partIdleProvider, partTerraformData, partOneGETPerMember, partFewOfLargeTenant, partWrites, partCreate,
	partDirectory, partModule, partLargeDirectory, partReorganisation,
}

type options struct {
	// memberCounts are in ascending order.
	memberCounts                 []int
	parts                        []part
	runsPerPlan, membersToCreate int
	keepDir                      string
}

func (o options) includes(parts ...part) bool {
	return slices.ContainsFunc(parts, func(p part) bool { return slices.Contains(o.parts, p) })
}

func parseOptions(args []string) (options, error) {
	o := options{parts: allParts}
	flags := flag.NewFlagSet("bench [flags] size...", flag.ExitOnError)
	flags.Func("only", fmt.Sprintf("run only these `parts`, separated by commas: %s", allParts), o.setParts)
	flags.IntVar(&o.runsPerPlan, "runs", 1, "time each no-change plan this often, taking turns, and report the median")
	flags.IntVar(&o.membersToCreate, "creates", 1000, "how many members the part create makes")
	flags.StringVar(&o.keepDir, "keep", "", "keep the workspaces in this `directory`, and serve the last sandbox until interrupted")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	for _, arg := range flags.Args() {
		size, err := strconv.Atoi(arg)
		if err != nil || size < 1 {
			return o, fmt.Errorf("%q is not a number of members", arg)
		}
		o.memberCounts = append(o.memberCounts, size)
	}
	o.memberCounts = slices.Compact(slices.Sorted(slices.Values(o.memberCounts)))
	switch {
	case len(o.memberCounts) == 0:
		return o, errors.New("give at least one number of members, such as 500")
	case o.runsPerPlan < 1 || o.membersToCreate < 1:
		return o, errors.New("-runs and -creates must be 1 or more")
	}
	return o, nil
}

func (o *options) setParts(list string) error {
	o.parts = nil
	for name := range strings.SplitSeq(list, ",") {
		if !slices.Contains(allParts, part(name)) {
			return fmt.Errorf("%q is not one of %s", name, allParts)
		}
		o.parts = append(o.parts, part(name))
	}
	return nil
}
