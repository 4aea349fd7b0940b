package main

import (
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

func shellExportScript(variables map[string]string) string {
	var script strings.Builder
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		value := variables[name]
		// A PEM key has line breaks. The provider also accepts it in base64, which fits on one line.
		if name == "LINEWORKS_PRIVATE_KEY" {
			value = base64.StdEncoding.EncodeToString([]byte(value))
		}
		fmt.Fprintf(&script, "export %s='%s'\n", name, strings.ReplaceAll(value, "'", `'\''`))
	}
	return script.String()
}

// writePrivateFileAtomically writes with mode 0600. A script that waits for the file never reads half of it.
func writePrivateFileAtomically(path, content string) error {
	// The rename would put a plain file in the place of a device or a pipe.
	if existing, err := os.Stat(path); err == nil && !existing.Mode().IsRegular() {
		return errors.New("it exists and is not a regular file")
	}
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+"-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(content)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
