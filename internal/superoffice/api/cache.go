package api

import "sync"

// cachedValue caches the first successful load for the life of the process. Callers share the value: copy before changing.
type cachedValue[T any] struct {
	mu    sync.Mutex
	value *T
	// declined is the error that getOrDeclined has cached.
	declined error
}

func (m *cachedValue[T]) get(load func() (T, error)) (T, error) {
	return m.load(load, func(error) bool { return false })
}

// getOrDeclined also caches an error for which IsDeclined holds, a refusal that will last, so that
// the request is not repeated for every user resource.
func (m *cachedValue[T]) getOrDeclined(load func() (T, error)) (T, error) {
	return m.load(load, IsDeclined)
}

func (m *cachedValue[T]) load(load func() (T, error), isLasting func(error) bool) (T, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.value != nil {
		return *m.value, m.declined
	}
	value, err := load()
	if err == nil || isLasting(err) {
		m.value, m.declined = &value, err
	}
	return value, err
}
