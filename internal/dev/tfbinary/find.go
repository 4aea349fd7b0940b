// Package tfbinary finds the Terraform that the tests, the demo, the benchmark and the Makefile run.
package tfbinary

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
)

// installMutex keeps parallel tests from each downloading a copy.
var installMutex sync.Mutex

// Find returns the absolute path of the binary named in TERRAFORM or TF_ACC_TERRAFORM_PATH, or else
// of terraform on PATH, or else of a pinned release that it installs under .cache in the module.
func Find(ctx context.Context) (string, error) {
	return findOrInstall(ctx, pinnedRelease())
}

func findOrInstall(ctx context.Context, fallback release) (string, error) {
	for _, variable := range []string{"TERRAFORM", "TF_ACC_TERRAFORM_PATH"} {
		if name := os.Getenv(variable); name != "" {
			path, err := lookPath(name)
			if err != nil {
				return "", fmt.Errorf("%s does not name a program: %w", variable, err)
			}
			return path, nil
		}
	}
	if path, err := lookPath("terraform"); err == nil {
		return path, nil
	}

	installMutex.Lock()
	defer installMutex.Unlock()
	path, err := fallback.ensureInstalled(ctx)
	if err != nil {
		return "", fmt.Errorf("terraform is not on PATH, and installing %s failed; install it, or name a binary in TERRAFORM: %w",
			fallback.Version, err)
	}
	return path, nil
}

// lookPath returns an absolute path, since Terraform is run from other directories.
func lookPath(name string) (string, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}
