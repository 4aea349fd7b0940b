package tfbinary

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/hashicorp/go-version"
	"github.com/hashicorp/hc-install/product"
	"github.com/hashicorp/hc-install/releases"
)

// pinnedVersion is a release of the oldest Terraform series that the provider supports.
const pinnedVersion = "1.11.4"

type release struct{ releases.ExactVersion }

func pinnedRelease() release {
	return release{releases.ExactVersion{
		Product: product.Terraform,
		Version: version.Must(version.NewVersion(pinnedVersion)),
		// hc-install's default of 30 seconds is too short for a slow connection.
		Timeout: 5 * time.Minute,
	}}
}

// ensureInstalled returns the path of the release's binary, which it installs unless an earlier run has.
func (r release) ensureInstalled(ctx context.Context) (string, error) {
	root, err := moduleRoot()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(root, ".cache", "terraform-"+r.Version.String())
	path := filepath.Join(dir, r.Product.BinaryName())
	if exists(path) {
		return path, nil
	}

	// The binary appears by a rename, so that neither an interrupted download nor the tests of
	// another package, installing at the same time, leave half a file to be run.
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return "", err
	}
	if r.InstallDir, err = os.MkdirTemp(dir, "download-"); err != nil {
		return "", err
	}
	defer os.RemoveAll(r.InstallDir)

	downloaded, err := r.Install(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		// hc-install drops the error of a bad download, and then reports only that the file is missing.
		return "", fmt.Errorf("the download broke off or did not match its checksum: %w", err)
	}
	if err != nil {
		return "", err
	}
	// A failed rename does not matter if another process has put the binary there.
	if err := os.Rename(downloaded, path); err != nil && !exists(path) {
		return "", err
	}
	return path, nil
}

func moduleRoot() (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for !exists(filepath.Join(dir, "go.mod")) {
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", errors.New("the working directory is not inside a Go module")
		}
		dir = parent
	}
	return dir, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
