package mapping

import (
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// PrivateState is a resource's private state. The framework does not export its type.
type PrivateState interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

// InMemoryPrivate is a PrivateState for callers that do not go through the framework.
type InMemoryPrivate map[string][]byte

func (p InMemoryPrivate) GetKey(_ context.Context, key string) ([]byte, diag.Diagnostics) {
	return p[key], nil
}

// SetKey removes the key if the value is empty.
func (p InMemoryPrivate) SetKey(_ context.Context, key string, value []byte) diag.Diagnostics {
	if p[key] = value; len(value) == 0 {
		delete(p, key)
	}
	return nil
}

// The keys of private state. lastWriteKey records the latest write, so that a read that lags behind it can be recognised.
const (
	resourceDataKey = "memory"
	lastWriteKey    = "last_write"
)

// LoadPrivate returns what SavePrivate stored, and whether there was anything.
func LoadPrivate[T any](ctx context.Context, private PrivateState, diags *diag.Diagnostics) (T, bool) {
	return LoadPrivateKey[T](ctx, private, resourceDataKey, diags)
}

// LoadPrivateKey returns what SavePrivateKey has put under a key, and whether there was anything.
func LoadPrivateKey[T any](ctx context.Context, private PrivateState, key string, diags *diag.Diagnostics) (T, bool) {
	var value T
	data, getDiags := private.GetKey(ctx, key)
	diags.Append(getDiags...)
	if len(data) == 0 {
		return value, false
	}
	if err := json.Unmarshal(data, &value); err != nil {
		diags.AddError("Cannot read the resource's private state", err.Error())
	}
	return value, true
}

// SavePrivate stores a resource's own private state: data from API responses that no attribute has.
func SavePrivate[T any](ctx context.Context, private PrivateState, value T, diags *diag.Diagnostics) {
	SavePrivateKey(ctx, private, resourceDataKey, value, diags)
}

func SavePrivateKey[T any](ctx context.Context, private PrivateState, key string, value T, diags *diag.Diagnostics) {
	data, err := json.Marshal(value)
	if err != nil {
		diags.AddError("Cannot write the resource's private state", err.Error())
		return
	}
	diags.Append(private.SetKey(ctx, key, data)...)
}

// ClearPrivate is for an object that is gone. Terraform would otherwise pass its private state to the create that follows.
func ClearPrivate(ctx context.Context, private PrivateState, diags *diag.Diagnostics) {
	diags.Append(private.SetKey(ctx, resourceDataKey, nil)...)
	diags.Append(private.SetKey(ctx, lastWriteKey, nil)...)
}
