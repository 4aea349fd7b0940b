package tenant

import (
	"context"
	"slices"
	"sync"
	"time"

	"terraform-provider-lineworks/internal/lineworks"
)

// Tree lets one change to the tree of teams go at a time, with the reads
// that make it safe, and lets a move wait for another.
type Tree struct {
	mu sync.Mutex
	// busy is closed when the present holder unlocks, and nil if there is none.
	busy chan struct{}
	// changed is closed at the next change.
	changed chan struct{}
	log     []lineworks.Text
}

// Lock returns the function that unlocks, or the context's error.
func (t *Tree) Lock(ctx context.Context) (unlock func(), err error) {
	for {
		t.mu.Lock()
		busy := t.busy
		if busy == nil {
			t.busy = make(chan struct{})
		}
		t.mu.Unlock()
		if busy == nil {
			return t.unlock, nil
		}
		select {
		case <-busy:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (t *Tree) unlock() {
	t.mu.Lock()
	defer t.mu.Unlock()
	close(t.busy)
	t.busy = nil
}

func (t *Tree) isBusy() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.busy != nil
}

// Wrote records a write to a team, or for "" one that changed none.
func (t *Tree) Wrote(team lineworks.Text) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.log = append(t.log, team)
	if t.changed != nil {
		close(t.changed)
		t.changed = nil
	}
}

// Since returns the teams written after a mark, the mark for now, and a channel that closes at the next write.
func (t *Tree) Since(mark int) (teams []lineworks.Text, now int, next <-chan struct{}) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.changed == nil {
		t.changed = make(chan struct{})
	}
	return slices.Clone(t.log[mark:]), len(t.log), t.changed
}

// Await reports whether one of teams is written after a mark. It gives up once
// no team at all has been for patience, and no change is under way: that one may be waiting for quota.
func (t *Tree) Await(ctx context.Context, mark int, teams []lineworks.Text, patience time.Duration) bool {
	for {
		written, now, next := t.Since(mark)
		if slices.ContainsFunc(written, func(id lineworks.Text) bool { return slices.Contains(teams, id) }) {
			return true
		}
		mark = now
		select {
		case <-next:
		case <-time.After(patience):
			if !t.isBusy() {
				return false
			}
		case <-ctx.Done():
			return false
		}
	}
}
