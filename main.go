// Command terraform-provider-lineworks is the plugin that Terraform starts.
package main

import (
	"context"
	"flag"
	"log"

	framework "github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"

	"terraform-provider-lineworks/internal/provider"
)

// version is set by the build.
var version = "dev"

func main() {
	debug := flag.Bool("debug", false, "wait for a Terraform that is started by hand, for use with a debugger")
	flag.Parse()

	err := providerserver.Serve(context.Background(),
		func() framework.Provider { return provider.New(version) },
		providerserver.ServeOpts{Address: provider.Address, Debug: *debug, ProtocolVersion: 6})
	if err != nil {
		log.Fatal(err)
	}
}
