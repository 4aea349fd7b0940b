package export

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/reconcile"
)

// checkOutputDir refuses a directory with files that the export writes, or any configuration or state: Terraform would merge them.
func checkOutputDir(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot export to %s: %w", dir, err)
	}
	var conflicts []string
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		if name == staffFile || name == teamFile || slices.Contains([]string{".tf", ".tofu", ".tfstate"}, filepath.Ext(strings.TrimSuffix(name, ".json"))) {
			conflicts = append(conflicts, entry.Name())
		}
	}
	if _, err := os.Lstat(filepath.Join(dir, orgChartModuleDir)); err == nil {
		conflicts = append(conflicts, orgChartModuleDir)
	}
	if len(conflicts) > 0 {
		return fmt.Errorf("%s already holds %s. An export overwrites nothing and joins no configuration: give --out a new or empty directory", dir, reconcile.FirstFew(conflicts))
	}
	return nil
}

// writeAll returns the files' names. After a failure it removes whatever it has made.
func writeAll(ctx context.Context, dir string, files map[string][]byte) ([]string, error) {
	var made createdPaths
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		err := ctx.Err()
		if err == nil {
			err = made.createFile(filepath.Join(dir, name), files[name])
		}
		if err != nil {
			return nil, errors.Join(err, made.removeAll())
		}
	}
	return names, nil
}

type createdPaths []string // In order of creation.

// createDirectory creates path and its missing parents. Unlike os.MkdirAll, it records which ones it made.
func (c *createdPaths) createDirectory(path string) error {
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) || filepath.Dir(path) == path {
		return err
	}
	if err := c.createDirectory(filepath.Dir(path)); err != nil {
		return err
	}
	if err := os.Mkdir(path, 0o750); err != nil {
		return err
	}
	*c = append(*c, path)
	return nil
}

// createFile creates a new file that only its owner can read, since it has personal data.
func (c *createdPaths) createFile(path string, content []byte) error {
	if err := c.createDirectory(filepath.Dir(path)); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	*c = append(*c, path)
	_, err = file.Write(content)
	return errors.Join(err, file.Close())
}

func (c *createdPaths) removeAll() error {
	var err error
	for _, path := range slices.Backward(*c) {
		err = errors.Join(err, os.Remove(path))
	}
	return err
}
