// Package export turns a domain of a tenant into a root module whose first apply writes nothing to the tenant.
package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// Format is the shape of an export.
type Format string

// HCL is a resource block for each object. CSVWithModule is a CSV file of members and one of teams, with the module that reads them.
// Directory is two such files with a lineworks_directory.
const (
	HCL           Format = "hcl"
	CSVWithModule Format = "files"
	Directory     Format = "directory"
)

var Formats = []Format{HCL, CSVWithModule, Directory}

// Options says what to export, and where to.
type Options struct {
	Format  Format
	Dir     string
	Include Include // The optional parts, such as groups and birthdays.
	// DynamicGroups has the name, ID or externalKey:<key> of each group whose members are to stay unmanaged.
	DynamicGroups []string
	// Getenv gives the provider's environment variables.
	Getenv    func(string) string
	UserAgent string
	// Progress gets a line of text for each step.
	Progress io.Writer
}

// Result describes an export that has been written.
type Result struct {
	// Files are relative to Options.Dir.
	Files []string
	// Imports and Creates count the resources that the first plan imports and creates.
	Imports, Creates int
	// Notes say what was left out or exported in an unusual way, and why.
	Notes []string
}

type exportJob struct {
	Options
	*domainObjects
	// outputFiles is by path, and importBlocks go into imports.tf.
	outputFiles  map[string][]byte
	importBlocks []string
	result       Result
}

// Run exports a domain into options.Dir. It only reads from the tenant, and writes either all the files or none.
func Run(ctx context.Context, options Options) (Result, error) {
	if err := checkOutputDir(options.Dir); err != nil {
		return Result{}, err
	}
	j := &exportJob{Options: options, outputFiles: map[string][]byte{}}
	if err := j.readTenant(ctx); err != nil {
		return Result{}, err
	}
	if err := j.markDynamicGroups(); err != nil {
		return Result{}, err
	}
	build := j.buildHCL
	switch j.Format {
	case CSVWithModule:
		build = j.buildFiles
	case Directory:
		build = j.buildDirectory
	case HCL:
	}
	if err := build(ctx); err != nil {
		return Result{}, err
	}
	j.addTerraformFile("main.tf", mainFileBlocks(j.domain, j.Format)...)
	if len(j.importBlocks) > 0 {
		j.addTerraformFile("imports.tf", append([]string{"# This file can be deleted after the first apply."}, j.importBlocks...)...)
	}
	if omitted := j.Include.omittedParts(); len(omitted) > 0 {
		j.notef("Left out, and unmanaged: %s. To export them, add --include %s.", strings.Join(omitted, ", "), strings.Join(omitted, ","))
	}
	var err error
	j.result.Files, err = writeAll(ctx, j.Dir, j.outputFiles)
	return j.result, err
}

func (j *exportJob) notef(format string, args ...any) {
	j.result.Notes = append(j.result.Notes, fmt.Sprintf(format, args...))
}

func (j *exportJob) progressf(format string, args ...any) {
	fmt.Fprintf(j.Progress, format+"\n", args...)
}

func asError(diags ...diag.Diagnostic) error {
	var problems []error
	for _, d := range diag.Diagnostics(diags).Errors() {
		problems = append(problems, errors.New(d.Summary()+": "+d.Detail()))
	}
	return errors.Join(problems...)
}
