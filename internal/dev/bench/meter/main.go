// Command meter runs a provider on Terraform's behalf and records what it cost, so that the
// provider is measured as it is released. No call passes through it: Terraform dials the provider.
package main

import (
	"context"
	"log"
	"os"
	"os/exec"
	"os/signal"

	"terraform-provider-lineworks/internal/dev/bench/usage"
)

func main() {
	// A provider outlives an interrupt, until Terraform stops it.
	signal.Ignore(os.Interrupt)

	provider := exec.CommandContext(context.Background(), os.Getenv(usage.ProgramVariable))
	provider.Stdin, provider.Stdout, provider.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := usage.Record(os.Getenv(usage.DirVariable), provider.Run); err != nil {
		log.Fatal(err)
	}
}
