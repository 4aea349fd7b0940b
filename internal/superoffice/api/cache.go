package api

import "sync"

// cachedValue caches the first successful load for the life of the process. Callers share the value: copy before changing.
type cachedValue[T any] struct {
	mu      sync.Mutex
	value   *T
	refusal error
}

func (c *cachedValue[T]) getOrLoad(load func() (T, error)) (T, error) {
	return c.loadOnce(load, func(error) bool { return false })
}

// getOrLoadCachingPermanentRefusal also caches the server's permanent refusal, so that the request is not repeated for every user resource.
func (c *cachedValue[T]) getOrLoadCachingPermanentRefusal(load func() (T, error)) (T, error) {
	return c.loadOnce(load, IsPermanentRefusal)
}

func (c *cachedValue[T]) loadOnce(load func() (T, error), shouldCacheError func(error) bool) (T, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.value != nil {
		return *c.value, c.refusal
	}
	value, err := load()
	if err == nil || shouldCacheError(err) {
		c.value, c.refusal = &value, err
	}
	return value, err
}
