package main

import (
	"fmt"
	"strings"
	"time"
)

const (
	megabyte = 1e6
	noUnit   = ""
)

type row struct {
	measure, figure string
	target          target
}

// target is the zero value for a figure that is only reported.
type target struct {
	text string
	met  bool
}

func atMost(figure, limit float64, unit string) target {
	return target{fmt.Sprintf("%g%s or less", limit, unit), figure <= limit}
}

func atLeast(figure, limit float64, unit string) target {
	return target{fmt.Sprintf("%g%s or more", limit, unit), figure >= limit}
}

func (t target) verdict() string {
	switch {
	case t.text == "":
		return ""
	case t.met:
		return "met"
	default:
		return "**missed**"
	}
}

// table formats the results as Markdown.
func table(rows []row) string {
	var text strings.Builder
	text.WriteString("| Measure | Figure | Target | Result |\n|---|---|---|---|\n")
	for _, r := range rows {
		fmt.Fprintf(&text, "| %s | %s | %s | %s |\n", r.measure, r.figure, r.target.text, r.target.verdict())
	}
	return text.String()
}

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }

func seconds(d time.Duration) string { return fmt.Sprintf("%.1f s", d.Seconds()) }

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.2f ms", ratio(d, time.Millisecond)) }

func megabytes(bytes int64) string { return fmt.Sprintf("%.0f MB", float64(bytes)/megabyte) }
