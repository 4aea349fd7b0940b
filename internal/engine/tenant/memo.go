package tenant

import (
	"context"
	"sync"
)

// memo caches one fetch per key, shared by concurrent callers. It caches errors too, so that a thousand resources do not each wait for the same failure.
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
		entry, first := m.findOrAddEntry(key)
		if first {
			entry.value, entry.err = fetch(ctx)
			if entry.cancelled = entry.err != nil && ctx.Err() != nil; entry.cancelled {
				m.forget(key)
			}
			close(entry.done)
			return entry.value, entry.err
		}
		select {
		case <-entry.done:
			if !entry.cancelled {
				return entry.value, entry.err
			}
		case <-ctx.Done():
			var none V
			return none, ctx.Err()
		}
	}
}

func (m *memo[K, V]) findOrAddEntry(key K) (entry *memoEntry[V], first bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if entry, ok := m.entries[key]; ok {
		return entry, false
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
