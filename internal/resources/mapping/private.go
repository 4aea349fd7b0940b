package mapping

import (
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// Private is a resource's private state. The framework does not export its type.
type Private interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

// The keys of private state.
const (
	memoryKey    = "memory"
	lastWriteKey = "last_write"
)

// Recall returns what Remember stored, and whether there was anything.
func Recall[T any](ctx context.Context, private Private, diags *diag.Diagnostics) (T, bool) {
	return Load[T](ctx, private, memoryKey, diags)
}

// Load returns what Store has put under a key, and whether there was anything.
func Load[T any](ctx context.Context, private Private, key string, diags *diag.Diagnostics) (T, bool) {
	var memory T
	data, getDiags := private.GetKey(ctx, key)
	diags.Append(getDiags...)
	if len(data) == 0 {
		return memory, false
	}
	if err := json.Unmarshal(data, &memory); err != nil {
		diags.AddError("Cannot read the resource's private state", err.Error())
	}
	return memory, true
}

// Remember stores what replies have shown and no attribute holds.
func Remember[T any](ctx context.Context, private Private, memory T, diags *diag.Diagnostics) {
	Store(ctx, private, memoryKey, memory, diags)
}

// Store puts a value under a key of private state.
func Store[T any](ctx context.Context, private Private, key string, value T, diags *diag.Diagnostics) {
	data, err := json.Marshal(value)
	if err != nil {
		diags.AddError("Cannot write the resource's private state", err.Error())
		return
	}
	diags.Append(private.SetKey(ctx, key, data)...)
}

// Forget clears private state. Terraform hands it to the next create otherwise.
func Forget(ctx context.Context, private Private, diags *diag.Diagnostics) {
	diags.Append(private.SetKey(ctx, memoryKey, nil)...)
	diags.Append(private.SetKey(ctx, lastWriteKey, nil)...)
}
