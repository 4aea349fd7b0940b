package tenant

import (
	"context"
	"sync"
)

// memo caches one fetch per key, shared by concurrent callers. It caches errors too, so that a
// thousand resources do not each wait for the same failure.
type memo[K comparable, V any] struct {
	mu      sync.Mutex
	entries map[K]*memoEntry[V]
}

type memoEntry[V any] struct {
	done  chan struct{}
	value V
	err   error
	// cancelled is true if the fetching caller's context ended. Waiting callers then fetch again.
	cancelled bool
}

func (m *memo[K, V]) get(ctx context.Context, key K, fetch func(context.Context) (V, error)) (V, error) {
	for {
		r, first := m.entry(key)
		if first {
			r.value, r.err = fetch(ctx)
			if r.cancelled = r.err != nil && ctx.Err() != nil; r.cancelled {
				m.forget(key)
			}
			close(r.done)
			return r.value, r.err
		}
		select {
		case <-r.done:
			if !r.cancelled {
				return r.value, r.err
			}
		case <-ctx.Done():
			var none V
			return none, ctx.Err()
		}
	}
}

func (m *memo[K, V]) entry(key K) (r *memoEntry[V], first bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if r, ok := m.entries[key]; ok {
		return r, false
	}
	if m.entries == nil {
		m.entries = map[K]*memoEntry[V]{}
	}
	m.entries[key] = &memoEntry[V]{done: make(chan struct{})}
	return m.entries[key], true
}

func (m *memo[K, V]) forget(key K) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.entries, key)
}
