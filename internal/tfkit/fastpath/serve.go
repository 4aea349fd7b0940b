package fastpath

import (
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"
)

// gcPercent makes the garbage collector run less often, which speeds up a plan. Near memoryLimit, which only a directory of tens of
// thousands of members reaches, it runs more often instead.
const (
	gcPercent   = 300
	memoryLimit = 750 << 20
)

// Serve runs the process as a provider plugin, through a server that answers the commonest calls of a plan without the slower plugin framework.
// With forDebugger it waits for a Terraform that is started by hand.
func Serve(address string, p Provider, forDebugger bool) error {
	if os.Getenv("GOGC")+os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(gcPercent)
		debug.SetMemoryLimit(memoryLimit)
	}
	// Unless the user asked for logs, turn off the SDK's trace log. Terraform would parse every line only to drop it.
	if !slices.ContainsFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "TF_LOG") && !strings.HasSuffix(v, "=") }) {
		if err := os.Setenv("TF_LOG_SDK", "off"); err != nil {
			return err
		}
	}
	var options []tf6server.ServeOpt
	if forDebugger {
		options = append(options, tf6server.WithManagedDebug())
	}
	return tf6server.Serve(address, func() tfprotov6.ProviderServer { return NewServer(p) }, options...)
}
