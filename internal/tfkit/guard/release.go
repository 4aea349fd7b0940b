package guard

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Release is the part of a planned update that frees unique values, such as a login. A is the API type.
// Another resource's write may be waiting for such a value while it holds the -parallelism slot that the update needs to start. If that write cannot
// be deferred (retried after its resource has returned to Terraform), it sends the Release itself, in Write.Unblock.
type Release[A any] struct {
	ID             string
	Attributes     []string
	Prior, Planned A
	// Takes holds the unique values that the update itself needs, which other updates may have to free first.
	Takes []string
}

// RecordRelease saves an update's Release in notes that provider processes share, for the apply to find. table lists the attributes with unique values.
func RecordRelease[M, A any](r *Run, before, after Object, table mapping.Table[M, A], prior M, planned types.Object) {
	givenUp := before.UniqueValuesNotIn(after)
	if len(givenUp) == 0 {
		return
	}
	values, priorAPI, plannedAPI := planned.Attributes(), table.ToAPI(prior), table.ToAPI(mapping.ObjectToStruct[M](planned))
	release := Release[A]{ID: before.ID, Takes: after.UniqueValuesNotIn(before), Attributes: slices.DeleteFunc(table.Changed(priorAPI, plannedAPI).Names(), func(name string) bool { return !mapping.IsFullyKnown(values[name]) })}
	table.Only(release.Attributes...).CopyAPI(&release.Planned, plannedAPI)
	table.Only(release.Attributes...).CopyAPI(&release.Prior, priorAPI)
	if note, err := json.Marshal(release); err == nil && len(release.Attributes) > 0 {
		for _, value := range givenUp {
			r.setSharedNote("released by "+before.TypeName, value, string(note))
		}
	}
}

// NewWrite returns the Write that changes an object from prior (zero for a create) to planned. try makes the API calls; deferred is
// true if the resource has already returned to Terraform. release sends another resource's Release, and reports whether that worked.
func NewWrite[A any](r *Run, prior, planned Object, try func(ctx context.Context, deferred bool) TryResult, release func(context.Context, Release[A]) bool) Write {
	releasedIDs := map[string]bool{prior.ID: true}
	var releaseAll func(ctx context.Context, values []string) bool
	releaseAll = func(ctx context.Context, values []string) (worked bool) {
		for _, value := range values {
			var next Release[A]
			if json.Unmarshal([]byte(r.sharedNoteOfThisPassOrItsPlan("released by "+planned.TypeName, value)), &next) == nil && !releasedIDs[next.ID] {
				releasedIDs[next.ID] = true
				releaseAll(ctx, next.Takes)
				worked = release(ctx, next) || worked
			}
		}
		return worked
	}
	const immediate, deferred = false, true
	w := Write{
		// A create runs no deferred writes of other resources, since their errors would taint it.
		Label: planned.Label, SkipDeferred: prior.ID == "",
		Try:     func(ctx context.Context) TryResult { return try(ctx, immediate) },
		Unblock: func(ctx context.Context) bool { return releaseAll(ctx, planned.UniqueValuesNotIn(prior)) },
	}
	// Defer only an update that keeps its login and key. Dependent resources may use the new ones, and until those are
	// written would reach another object.
	if prior.ID != "" && prior.identifierValue(KindLogin) == planned.identifierValue(KindLogin) && prior.identifierValue(KindExternalKey) == planned.identifierValue(KindExternalKey) {
		w.TryDeferred = func(ctx context.Context) TryResult { return try(ctx, deferred) }
	}
	return w
}
