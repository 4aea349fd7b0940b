// Package modules holds the Terraform modules, for commands that write a copy of one.
package modules

import (
	"embed"
	"io/fs"
)

//go:embed org-chart/*.tf org-chart/README.md
var files embed.FS

// OrgChart is modules/org-chart, without its tests.
var OrgChart, _ = fs.Sub(files, "org-chart") // The name is a valid path.
