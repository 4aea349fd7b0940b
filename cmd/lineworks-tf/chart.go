package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"terraform-provider-lineworks/internal/cli/chart"
	"terraform-provider-lineworks/internal/engine/settings"
)

type chartOptions struct {
	plan, format, out, root, title string
	members                        chart.Members
	lang                           chart.Language
}

func defineChart(flags *flag.FlagSet) action {
	o := chartOptions{lang: chart.English}
	// An empty path, as from an unset variable, must not turn into a chart of the tenant.
	flags.Func("plan", "draw this `file` from 'terraform show -json', or - for standard input, in place of the tenant", func(path string) error {
		if o.plan = path; path == "" {
			return errors.New("give a file, or - for standard input")
		}
		return nil
	})
	flags.Func("format", "`name` of the format: mermaid, markdown (fenced, with a summary), html, or csv (a plan's changes, for Excel); the default follows --out, or is mermaid",
		oneOf(&o.format, "mermaid", "markdown", "html", "csv"))
	flags.Func("lang", "`language` of the headings and marks: en (the default), ja or ko", oneOf(&o.lang, chart.English, chart.Japanese, chart.Korean))
	flags.Func("members", "`which` members to name: all, managers (and changed), changed or none; the default is all, but changed in Mermaid for a large plan",
		oneOf(&o.members, chart.AllMembers, chart.Managers, chart.ChangedMembers, chart.NoMembers))
	flags.StringVar(&o.out, "out", "", "write to this `file` in place of standard output; .html implies html, .md markdown, and .csv csv")
	flags.StringVar(&o.root, "root", "", "draw only this `team` and what is under it, by name, external key or ID")
	flags.StringVar(&o.title, "title", "", "`text` of the heading")
	return o.run
}

func (o *chartOptions) run(ctx context.Context, stdout, stderr io.Writer) error {
	plan, _ := os.Stat(o.plan) // SameFile is false for a file that is not there.
	if out, _ := os.Stat(o.out); os.SameFile(plan, out) {
		return errors.New("--out would overwrite the plan")
	}
	o.format = cmp.Or(o.format, chartFormats[strings.ToLower(filepath.Ext(o.out))])
	if o.format == "csv" && o.plan == "" {
		return errors.New("the csv format lists a plan's changes: give --plan")
	}
	c, err := o.read(ctx)
	if err != nil {
		return err
	}
	if c.Title = o.title; o.root != "" {
		if err := c.Narrow(o.root); err != nil {
			return fmt.Errorf("--root: %w", err)
		}
	}
	text, err := o.draw(c)
	if err != nil {
		return err
	}
	if o.out == "" || o.out == "-" {
		_, err := io.WriteString(stdout, text)
		return err
	}
	// The file gets mode 0600, and appears whole or not at all.
	if err := writePrivately(o.out, text); err != nil {
		return fmt.Errorf("writing %s: %w", o.out, err)
	}
	fmt.Fprintf(stderr, "Wrote %s: %s\n", o.out, c.Summary())
	for _, notice := range c.Notices() {
		fmt.Fprintln(stderr, notice)
	}
	return nil
}

func (o *chartOptions) read(ctx context.Context) (*chart.Chart, error) {
	if o.plan == "" {
		t, err := settings.FromEnvironment(os.Getenv, "lineworks-tf/"+version)
		if err != nil {
			return nil, err
		}
		// Cached gives a client that answers reads from cached listings of that domain.
		return chart.FromTenant(ctx, t.Cached(t.DomainID).Client, t.DomainID, o.lang)
	}
	name, file := "standard input", os.Stdin
	if o.plan != "-" {
		opened, err := os.Open(o.plan)
		if err != nil {
			return nil, err
		}
		defer opened.Close()
		name, file = o.plan, opened
	}
	// A read of a terminal or a pipe cannot be cancelled, so Ctrl-C does not wait for it.
	var c *chart.Chart
	done := make(chan error, 1)
	go func() {
		var err error
		c, err = chart.FromTerraform(file, o.lang)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		if err != nil {
			return nil, fmt.Errorf("reading %s: %w", name, err)
		}
		return c, nil
	}
}

var chartFormats = map[string]string{".html": "html", ".htm": "html", ".md": "markdown", ".csv": "csv"}

func (o *chartOptions) draw(c *chart.Chart) (string, error) {
	var text strings.Builder
	switch o.format {
	case "html":
		err := c.WriteHTML(&text, o.members)
		return text.String(), err
	case "csv":
		err := c.WriteCSV(&text, o.members)
		return text.String(), err
	case "markdown":
		return c.Markdown(o.members), nil
	default:
		return c.Mermaid(o.members), nil
	}
}
