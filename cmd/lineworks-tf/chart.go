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
	planPath, format, outPath, rootTeam, title string
	members                                    chart.MemberFilter
	lang                                       chart.Language
}

// defineChart declares the chart command's flags, and returns the function that runs it.
func defineChart(flags *flag.FlagSet) action {
	o := chartOptions{lang: chart.English}
	// An empty path, as from an unset variable, must not turn into a chart of the tenant.
	flags.Func("plan", "draw this `file` from 'terraform show -json', or - for standard input, in place of the tenant", func(path string) error {
		if o.planPath = path; path == "" {
			return errors.New("give a file, or - for standard input")
		}
		return nil
	})
	flags.Func("format", "`name` of the format: mermaid, markdown (fenced, with a summary), html, or csv (a plan's changes, for Excel); the default follows --out, or is mermaid",
		storeOneOf(&o.format, "mermaid", "markdown", "html", "csv"))
	flags.Func("lang", "`language` of the headings and marks: en (the default), ja or ko", storeOneOf(&o.lang, chart.English, chart.Japanese, chart.Korean))
	flags.Func("members", "`which` members to name: all, managers (and changed), changed or none; the default is all, but changed in Mermaid for a large plan",
		storeOneOf(&o.members, chart.AllMembers, chart.ManagersAndChanged, chart.ChangedMembers, chart.NoMembers))
	flags.StringVar(&o.outPath, "out", "", "write to this `file` in place of standard output; .html implies html, .md markdown, and .csv csv")
	flags.StringVar(&o.rootTeam, "root", "", "draw only this `team` and what is under it, by name, external key or ID")
	flags.StringVar(&o.title, "title", "", "`text` of the heading")
	return o.run
}

func (o *chartOptions) run(ctx context.Context, stdout, stderr io.Writer) error {
	plan, _ := os.Stat(o.planPath) // SameFile is false for a file that is not there.
	if out, _ := os.Stat(o.outPath); os.SameFile(plan, out) {
		return errors.New("--out would overwrite the plan")
	}
	o.format = cmp.Or(o.format, chartFormatByExtension[strings.ToLower(filepath.Ext(o.outPath))])
	if o.format == "csv" && o.planPath == "" {
		return errors.New("the csv format lists a plan's changes: give --plan")
	}
	c, err := o.loadChart(ctx)
	if err != nil {
		return err
	}
	if c.Title = o.title; o.rootTeam != "" {
		if err := c.NarrowToTeam(o.rootTeam); err != nil {
			return fmt.Errorf("--root: %w", err)
		}
	}
	text, err := o.draw(c)
	if err != nil {
		return err
	}
	if o.outPath == "" || o.outPath == "-" {
		_, err := io.WriteString(stdout, text)
		return err
	}
	if err := writePrivateFileAtomically(o.outPath, text); err != nil {
		return fmt.Errorf("writing %s: %w", o.outPath, err)
	}
	fmt.Fprintf(stderr, "Wrote %s: %s\n", o.outPath, c.Summary())
	for _, notice := range c.OmissionWarnings() {
		fmt.Fprintln(stderr, notice)
	}
	return nil
}

func (o *chartOptions) loadChart(ctx context.Context) (*chart.Chart, error) {
	if o.planPath == "" {
		t, err := settings.FromEnvironment(os.Getenv, "lineworks-tf/"+version)
		if err != nil {
			return nil, err
		}
		// Cached gives a client that answers reads from cached listings of that domain.
		return chart.FromTenant(ctx, t.Cached(t.DomainID).Client, t.DomainID, o.lang)
	}
	name, file := "standard input", os.Stdin
	if o.planPath != "-" {
		opened, err := os.Open(o.planPath)
		if err != nil {
			return nil, err
		}
		defer opened.Close()
		name, file = o.planPath, opened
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

var chartFormatByExtension = map[string]string{".html": "html", ".htm": "html", ".md": "markdown", ".csv": "csv"}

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
