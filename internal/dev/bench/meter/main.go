// Command meter is started by Terraform in place of a provider. It runs the unmodified provider as a child, and records
// its CPU time and memory. It adds no latency, since Terraform connects to the provider directly.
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
	// Ignore Ctrl-C, as a provider does: Terraform decides when it stops.
	signal.Ignore(os.Interrupt)

	provider := exec.CommandContext(context.Background(), os.Getenv(usage.ProgramVariable))
	provider.Stdin, provider.Stdout, provider.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := usage.Record(os.Getenv(usage.DirVariable), provider.Run); err != nil {
		log.Fatal(err)
	}
}
