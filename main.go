// Command terraform-provider-lineworks is the plugin that Terraform starts.
package main

import (
	"flag"
	"log"

	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/provider"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// version is set by the build.
var version = "dev"

func main() {
	debug := flag.Bool("debug", false, "wait for a Terraform that is started by hand, for use with a debugger")
	flag.Parse()

	if err := fastpath.Serve(settings.SourceAddress, provider.New(version), *debug); err != nil {
		log.Fatal(err)
	}
}
