package tenant

import (
	"context"
	"sync"
)

// Tree lets one change to the tree of teams go at a time, with the reads that make it safe.
type Tree struct {
	prepare sync.Once
	held    chan struct{}
}

// Lock returns the function that unlocks, or the context's error.
func (t *Tree) Lock(ctx context.Context) (unlock func(), err error) {
	t.prepare.Do(func() { t.held = make(chan struct{}, 1) })
	select {
	case t.held <- struct{}{}:
		return func() { <-t.held }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
