package export

import "context"

const (
	staffFile = "staff.csv"
	teamFile  = "teams.csv"
	moduleDir = "modules/org-chart"
)

func (j *job) buildFiles(ctx context.Context) error { return nil }
