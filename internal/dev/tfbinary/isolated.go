package tfbinary

import (
	"fmt"
	"maps"
	"os"
)

// IsolatedEnvironment returns the whole environment for a Terraform that sees none of the user's settings and
// credentials, and does not look for updates. It includes the variables in extra.
func IsolatedEnvironment(home, cliConfig string, extra map[string]string) map[string]string {
	env := map[string]string{"HOME": home, "TF_CLI_CONFIG_FILE": cliConfig, "CHECKPOINT_DISABLE": "1"}
	for _, name := range []string{"PATH", "TMPDIR", "TEMP", "SYSTEMROOT"} {
		if value, ok := os.LookupEnv(name); ok {
			env[name] = value
		}
	}
	maps.Copy(env, extra)
	return env
}

// DevOverride returns a CLI configuration under which the provider at address is the binary in dir, and needs no init.
func DevOverride(address, dir string) string {
	return fmt.Sprintf("provider_installation {\n  dev_overrides {\n    %q = %q\n  }\n}\n", address, dir)
}
