// Command terraform-provider-superoffice is the plugin that Terraform starts.
package main

import (
	"flag"
	"log"

	"terraform-provider-lineworks/internal/superoffice/provider"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// version is set by the build.
var version = "dev"

func main() {
	debug := flag.Bool("debug", false, "wait for a Terraform that is started by hand, for use with a debugger")
	flag.Parse()

	// fastpath serves the plugin protocol, and bypasses the framework for the calls that make a large plan slow.
	if err := fastpath.Serve(provider.Address, provider.New(version), *debug); err != nil {
		log.Fatal(err)
	}
}
