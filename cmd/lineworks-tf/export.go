package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/cli/export"
)

func defineExport(flags *flag.FlagSet) action {
	options := export.Options{Format: export.HCL, Getenv: os.Getenv, UserAgent: "lineworks-tf/" + version}
	flags.Func("format", "`name` of what to write: hcl (the default), a resource for each object; directory, a staff file and a team file "+
		"with a lineworks_directory; or files, those two with the module", func(name string) error {
		if options.Format = export.Format(strings.ToLower(name)); !slices.Contains(export.Formats, options.Format) {
			return errors.New("use hcl, directory or files")
		}
		return nil
	})
	flags.StringVar(&options.Dir, "out", "", "`directory` to write the root module to (required); nothing in it is overwritten")
	flags.Var(&options.Include, "include", "comma-separated `list` of what else to export: groups, birthdays, private-addresses, restrictions or all")
	flags.Func("dynamic-group", "`name`, ID or externalKey:<key> of a dynamic group, whose members stay unmanaged; repeat it for each", func(group string) error {
		options.DynamicGroups = append(options.DynamicGroups, group)
		return nil
	})

	return func(ctx context.Context, stdout, stderr io.Writer) error {
		if options.Dir == "" {
			return errors.New("--out is required: give it a new or empty directory")
		}
		options.Progress = stderr
		result, err := export.Run(ctx, options)
		if err != nil && ctx.Err() != nil {
			return errors.New("interrupted; nothing was written")
		}
		if err != nil {
			return err
		}
		_, err = io.WriteString(stdout, exportSummary(options.Dir, result))
		return err
	}
}

var shellSafePath = regexp.MustCompile(`^[\w./][\w./-]*$`)

func exportSummary(dir string, result export.Result) string {
	var text strings.Builder
	fmt.Fprintf(&text, "Wrote %d files to %s.\n", len(result.Files), dir)
	for _, note := range result.Notes {
		fmt.Fprintf(&text, "- %s\n", note)
	}
	if !shellSafePath.MatchString(dir) {
		dir = "'" + strings.ReplaceAll(dir, "'", `'\''`) + "'"
	}
	// The first plan imports every exported resource except a lineworks_directory, which it creates.
	plan := fmt.Sprintf("%d to add, 0 to change, 0 to destroy", result.Creates)
	if result.Imports > 0 || result.Creates == 0 {
		plan = fmt.Sprintf("%d to import, %s", result.Imports, plan)
	}
	fmt.Fprintf(&text, `
Next, with the same LINEWORKS_* variables set:

  cd %s
  terraform init    # with the provider under dev_overrides: terraform get
  terraform plan    # %s
  terraform apply
`, dir, plan)
	return text.String()
}
