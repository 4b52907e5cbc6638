// Package recent keeps the few values that were used last.
package recent

import (
	"slices"
	"sync"
)

// A Cache holds values by their keys. It is safe for concurrent use, and its zero value is ready. It searches a list, so it suits
// tens of values and not thousands.
type Cache[K comparable, V any] struct {
	mu   sync.Mutex
	kept []keyed[K, V] // the newest at the end
}

type keyed[K comparable, V any] struct {
	key   K
	value V
}

// Use returns the value that is kept for a key. If there is none, it keeps the fresh value and returns that. It drops the values
// that have been unused for longest, so that no more than limit remain.
func (c *Cache[K, V]) Use(key K, fresh V, limit int) V {
	return c.UseIf(key, fresh, limit, func(V) bool { return true })
}

// UseIf is Use for values that go out of date. The fresh value replaces a kept value that is no longer valid.
func (c *Cache[K, V]) UseIf(key K, fresh V, limit int, valid func(V) bool) V {
	c.mu.Lock()
	defer c.mu.Unlock()
	value := fresh
	if at := slices.IndexFunc(c.kept, func(k keyed[K, V]) bool { return k.key == key }); at >= 0 {
		if valid(c.kept[at].value) {
			value = c.kept[at].value
		}
		c.kept = slices.Delete(c.kept, at, at+1)
	}
	surplus := max(len(c.kept)+1-limit, 0)
	c.kept = append(slices.Delete(c.kept, 0, surplus), keyed[K, V]{key, value})
	return value
}

// Forget drops the value of a key.
func (c *Cache[K, V]) Forget(key K) {
	c.ForgetIf(func(other K) bool { return other == key })
}

// ForgetIf drops the value of each key that is unwanted.
func (c *Cache[K, V]) ForgetIf(unwanted func(K) bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.kept = slices.DeleteFunc(c.kept, func(k keyed[K, V]) bool { return unwanted(k.key) })
}
