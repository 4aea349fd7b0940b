package guard

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/resources/mapping"
)

// Release is the part of a planned update that gives up unique values, in the API type A. A create cannot be put off,
// so one that needs such a value makes that part itself, if Terraform has no slot left in which to start the update.
type Release[A any] struct {
	ID             string
	Attributes     []string
	Prior, Planned A
}

// NoteRelease is for the plan of an update. table has the attributes that hold unique values, and planned is the whole planned value.
func NoteRelease[M, A any](r *Run, before, after Object, table mapping.Table[M, A], prior M, planned types.Object) {
	givenUp := before.UniqueValuesNotIn(after)
	if len(givenUp) == 0 {
		return
	}
	values, had, want := planned.Attributes(), table.ToAPI(prior), table.ToAPI(mapping.Struct[M](planned))
	release := Release[A]{ID: before.ID, Attributes: slices.DeleteFunc(table.Changed(had, want).Names(), func(name string) bool { return !mapping.Known(values[name]) })}
	table.Only(release.Attributes...).CopyAPI(&release.Planned, want)
	table.Only(release.Attributes...).CopyAPI(&release.Prior, had)
	if note, err := json.Marshal(release); err == nil && len(release.Attributes) > 0 {
		for _, value := range givenUp {
			r.SetNote("released by "+before.TypeName, value, string(note))
		}
	}
}

// MakeReleases returns the Write.Unblock of a new object. apply makes one Release, and reports whether that worked.
func MakeReleases[A any](r *Run, created Object, apply func(context.Context, Release[A]) bool) func(context.Context) bool {
	return func(ctx context.Context) (worked bool) {
		done := map[string]bool{}
		for _, value := range created.uniqueValues() {
			var release Release[A]
			if json.Unmarshal([]byte(r.PlanNote("released by "+created.TypeName, value)), &release) == nil && !done[release.ID] {
				done[release.ID], worked = true, apply(ctx, release) || worked
			}
		}
		return worked
	}
}
