package tenant

import (
	"context"
	"sync"
)

// memo reads each key once. It keeps a failure too, so that a thousand
// resources do not each wait for the same one.
type memo[K comparable, V any] struct {
	mu    sync.Mutex
	reads map[K]*read[V]
}

type read[V any] struct {
	done  chan struct{}
	value V
	err   error
	// abandoned says that the reader gave up, which tells others nothing.
	abandoned bool
}

func (m *memo[K, V]) get(ctx context.Context, key K, fetch func(context.Context) (V, error)) (V, error) {
	for {
		r, first := m.join(key)
		if first {
			r.value, r.err = fetch(ctx)
			if r.abandoned = r.err != nil && ctx.Err() != nil; r.abandoned {
				m.forget(key)
			}
			close(r.done)
			return r.value, r.err
		}
		select {
		case <-r.done:
			if !r.abandoned {
				return r.value, r.err
			}
		case <-ctx.Done():
			var none V
			return none, ctx.Err()
		}
	}
}

func (m *memo[K, V]) join(key K) (r *read[V], first bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if r, ok := m.reads[key]; ok {
		return r, false
	}
	if m.reads == nil {
		m.reads = map[K]*read[V]{}
	}
	m.reads[key] = &read[V]{done: make(chan struct{})}
	return m.reads[key], true
}

func (m *memo[K, V]) forget(key K) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.reads, key)
}
