package tftest

import (
	"os"
	"strings"
	"testing"

	"github.com/hashicorp/go-version"

	"terraform-provider-lineworks/internal/dev/tfbinary"
)

// Feature is something that the oldest supported Terraform lacks. It maps "Terraform" or "OpenTofu" to the first version that has it.
type Feature map[string]string

// The features that tests depend on.
var (
	ImportByIdentity = Feature{"Terraform": "1.12", "OpenTofu": "1.12"}
	Queries          = Feature{"Terraform": "1.14"}
	Actions          = Feature{"Terraform": "1.14"}
)

// SkipUnlessSupported skips the test under a program that lacks the feature. It asks for the version with an empty CLI configuration (os.DevNull).
func SkipUnlessSupported(t *testing.T, feature Feature) {
	t.Helper()
	homeDir := t.TempDir()
	var env []string
	for name, value := range tfbinary.IsolatedEnvironment(homeDir, os.DevNull, nil) {
		env = append(env, name+"="+value)
	}
	const exitSuccess = 0
	// Only the plain output, and not -json, names the program: "OpenTofu v1.12.6".
	firstLine, _, _ := strings.Cut(Run(t, Command(t, homeDir, env, "version"), exitSuccess).Text, "\n")
	program, number, _ := strings.Cut(strings.TrimSpace(firstLine), " ")
	installed, err := version.NewVersion(number)
	if err != nil {
		t.Fatalf("no version in %q: %v", firstLine, err)
	}
	if minimum, isSupported := feature[program]; !isSupported || installed.Core().LessThan(version.Must(version.NewVersion(minimum))) {
		t.Skipf("needs Terraform %s, and this is %s. Name a newer one in TERRAFORM", feature["Terraform"], firstLine)
	}
}
