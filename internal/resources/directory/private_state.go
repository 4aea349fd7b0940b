package directory

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"io"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/snapshot"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Private state has two keys, each with compressed bytes. The memory, which is what earlier applies matched and set, is JSON, and must stay
// readable by later versions. The snapshot, which is the tenant as last read, is gob, which is several times faster. It can be read again,
// so its key gets a new number whenever its types change.
const (
	memoryPrivateKey   = "directory_memory"
	snapshotPrivateKey = "directory_snapshot_1"
)

// loadMemory returns an empty memory if none is stored.
func loadMemory(ctx context.Context, private mapping.PrivateState, diags *diag.Diagnostics) (_ *reconcile.Memory, isStored bool) {
	memory := reconcile.NewMemory()
	packed, isStored := mapping.LoadPrivateKey[[]byte](ctx, private, memoryPrivateKey, diags)
	if !isStored {
		return memory, false
	}
	if err := decompress(packed, func(r io.Reader) error { return json.NewDecoder(r).Decode(memory) }); err != nil {
		diags.AddError("Cannot read what the directory remembers", err.Error()+".\n\nRestore an earlier state, or run terraform state rm on this resource. It then matches again, as on the first day.")
	}
	return memory, true
}

// loadSnapshot returns nil if none is stored, or it cannot be read.
func loadSnapshot(ctx context.Context, private mapping.PrivateState) *snapshot.Snapshot {
	var s snapshot.Snapshot
	packed, _ := mapping.LoadPrivateKey[[]byte](ctx, private, snapshotPrivateKey, &diag.Diagnostics{})
	if decompress(packed, func(r io.Reader) error { return gob.NewDecoder(r).Decode(&s) }) != nil {
		return nil
	}
	return &s
}

func savePrivateState(ctx context.Context, private mapping.PrivateState, memory *reconcile.Memory, s *snapshot.Snapshot, diags *diag.Diagnostics) {
	packedMemory, memoryErr := compress(func(w io.Writer) error { return json.NewEncoder(w).Encode(memory) })
	packedSnapshot, snapshotErr := compress(func(w io.Writer) error { return gob.NewEncoder(w).Encode(s) })
	if err := errors.Join(memoryErr, snapshotErr); err != nil {
		diags.AddError("Cannot write the directory's private state", err.Error())
		return
	}
	mapping.SavePrivateKey(ctx, private, memoryPrivateKey, packedMemory, diags)
	mapping.SavePrivateKey(ctx, private, snapshotPrivateKey, packedSnapshot, diags)
}

func compress(encode func(io.Writer) error) ([]byte, error) {
	var packed bytes.Buffer
	zipper, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // The level is valid.
	err := errors.Join(encode(zipper), zipper.Close())
	return packed.Bytes(), err
}

func decompress(packed []byte, decode func(io.Reader) error) error {
	unzipper, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	return decode(unzipper)
}
