package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"maps"
	"strings"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/sandbox/sample"
	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

// profiles are the two ways in which the sandbox, a local fake of the API, can act where the vendor documents nothing:
// leniently ("forgiving"), or in the way that is hardest on a client ("awkward").
var profiles = map[string]sandbox.Behaviour{"forgiving": sandbox.Forgiving(), "awkward": sandbox.Awkward()}

var superOfficeProfiles = map[string]superoffice.Behaviour{"forgiving": superoffice.Forgiving(), "awkward": superoffice.Awkward()}

func defineSandbox(flags *flag.FlagSet) action {
	options := sandbox.Options{WithSuperAdministrator: true, Behaviour: sandbox.Forgiving()}
	flags.BoolVar(&options.SSO, "sso", false, "act as a tenant with single sign-on")
	flags.BoolVar(&options.NoReadyMadeObjects, "empty", false, "start without the ready-made teams, levels, positions and property definitions")
	withSample := flags.Bool("sample", false, "start with the lived-in company of examples/directory, in place of the ready-made objects")
	flags.StringVar(&options.Address, "listen", "127.0.0.1:0", "loopback `address` to serve on; port 0 takes a free one")
	superOfficeOptions := superoffice.Options{}
	flags.StringVar(&superOfficeOptions.Address, "superoffice-listen", "127.0.0.1:0", "loopback `address` of the stand-in for SuperOffice CRM")
	flags.Func("profile", "`name` of the answers to what the vendor leaves open: forgiving (the default) or awkward", func(name string) error {
		behaviour, ok := profiles[name]
		if !ok {
			return errors.New("use forgiving or awkward")
		}
		options.Behaviour, superOfficeOptions.Behaviour = behaviour, superOfficeProfiles[name]
		return nil
	})
	flags.DurationVar(&options.Latency, "latency", 0, "`duration` for which each API request stays in flight, such as 200ms")
	checkFaults := defineFaults(flags, &options.Chaos)
	envFile := flags.String("env-file", "", "also write the export lines to this `path`, once the sandbox is ready")
	quiet := flags.Bool("quiet", false, "do not log requests to standard error")

	return func(ctx context.Context, stdout, stderr io.Writer) error {
		if err := checkFaults(); err != nil {
			return err
		}
		if *withSample && options.NoReadyMadeObjects {
			return errors.New("--sample and --empty contradict each other: give one")
		}
		if !*quiet {
			logger := log.New(stderr, "", 0)
			options.OnRequest = func(request sandbox.Request) { logger.Print(logLine(request)) }
			superOfficeOptions.OnRequest = func(request superoffice.Request) {
				options.OnRequest(sandbox.Request{Method: request.Method, Path: request.URL.Path, Status: request.Status, Body: request.Body})
			}
		}
		return serveSandbox(ctx, options, *withSample, superOfficeOptions, *envFile, stdout)
	}
}

func serveSandbox(ctx context.Context, options sandbox.Options, withSample bool, superOfficeOptions superoffice.Options, envFile string, stdout io.Writer) error {
	// The sample company takes the place of the sandbox's ready-made objects.
	options.NoReadyMadeObjects = options.NoReadyMadeObjects || withSample
	server, err := sandbox.Start(options)
	if err != nil {
		return err
	}
	defer server.Close()
	if withSample {
		if err := sample.Fill(server, options.SSO); err != nil {
			return err
		}
	}
	superOfficeServer, err := superoffice.Start(superOfficeOptions)
	if err != nil {
		return err
	}
	defer superOfficeServer.Close()

	variables := server.Environment()
	maps.Copy(variables, superOfficeServer.Environment())
	script := shellExportScript(variables)
	if envFile != "" {
		if err := writePrivateFileAtomically(envFile, script); err != nil {
			return fmt.Errorf("writing %s: %w", envFile, err)
		}
	}
	if _, err := io.WriteString(stdout, script); err != nil {
		return fmt.Errorf("printing the environment: %w", err)
	}
	<-ctx.Done()
	return nil
}

// simulatedHangDuration ends long before a client's timeout would, so that a trial run is not mostly waiting.
const simulatedHangDuration = 5 * time.Second

// defineFaults declares the fault injection flags. The sandbox validates each value, and check validates their combination.
func defineFaults(flags *flag.FlagSet, chaos *sandbox.Chaos) (check func() error) {
	chaos.HangFor = simulatedHangDuration
	flags.Float64Var(&chaos.Rate, "fault-rate", 0, "`share` of requests that meet a fault, from 0 to 1")
	flags.Uint64Var(&chaos.Seed, "fault-seed", 0, "`number` that fixes which requests meet which fault")
	flags.Func("faults", fmt.Sprintf("comma-separated `names` of the faults to draw from (default all): %v", sandbox.Troubles), func(names string) error {
		for name := range strings.SplitSeq(names, ",") {
			chaos.Troubles = append(chaos.Troubles, sandbox.Trouble(strings.TrimSpace(name)))
		}
		return nil
	})
	return func() error {
		hasFaultRate := false
		flags.Visit(func(given *flag.Flag) { hasFaultRate = hasFaultRate || given.Name == "fault-rate" })
		if !hasFaultRate && (chaos.Seed != 0 || len(chaos.Troubles) > 0) {
			return errors.New("--faults and --fault-seed do nothing without --fault-rate: add one, such as --fault-rate 0.1")
		}
		return nil
	}
}
