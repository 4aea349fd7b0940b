package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"terraform-provider-lineworks/internal/engine/settings"
)

const providerBinary = "terraform-provider-lineworks"

// copyExample takes only the configuration and HR's files, not the state of someone who has tried it in place.
func copyExample(name, to string) error {
	entries, err := os.ReadDir(filepath.Join("examples", name))
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if !slices.Contains([]string{".tf", ".csv"}, filepath.Ext(entry.Name())) {
			continue
		}
		if err := copyFile(filepath.Join("examples", name, entry.Name()), to); err != nil {
			return err
		}
	}
	return nil
}

// mirrorProvider copies the built provider into a filesystem mirror, and returns the path of a CLI configuration that uses only that mirror.
func mirrorProvider(dir string) (string, error) {
	binary := providerBinary
	if runtime.GOOS == "windows" {
		binary += ".exe"
	}
	mirror := filepath.Join(dir, "mirror")
	// A mirror needs some version, and the example accepts any.
	platform := filepath.Join(mirror, settings.SourceAddress, "0.0.1", runtime.GOOS+"_"+runtime.GOARCH)
	if err := copyFile(filepath.Join("bin", binary), platform); err != nil {
		return "", err
	}
	path := filepath.Join(dir, "terraformrc")
	config := fmt.Appendf(nil, "provider_installation {\n  filesystem_mirror {\n    path = %q\n  }\n}\n", mirror)
	return path, os.WriteFile(path, config, 0o600)
}

func copyFile(file, toDir string) error {
	content, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(toDir, 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(toDir, filepath.Base(file)), content, 0o700) //nolint:gosec // The provider must be executable.
}
