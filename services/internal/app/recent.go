package app

import (
	"slices"
	"sync"
)

// recent holds the values that were used last. The zero value is ready for use.
type recent[K comparable, V any] struct {
	mu   sync.Mutex
	kept []keyed[K, V] // the newest at the end
}

type keyed[K comparable, V any] struct {
	key   K
	value V
}

// use returns the value that is kept for a key, or else keeps and returns a fresh one. It keeps at most so many values.
func (r *recent[K, V]) use(key K, fresh V, most int) V {
	return r.useIf(key, fresh, most, func(V) bool { return true })
}

// useIf is use for values that go out of date. The fresh one takes the place of one that no longer serves.
func (r *recent[K, V]) useIf(key K, fresh V, most int, serves func(V) bool) V {
	r.mu.Lock()
	defer r.mu.Unlock()
	value := fresh
	if at := slices.IndexFunc(r.kept, func(k keyed[K, V]) bool { return k.key == key }); at >= 0 {
		if serves(r.kept[at].value) {
			value = r.kept[at].value
		}
		r.kept = slices.Delete(r.kept, at, at+1)
	}
	r.kept = append(slices.Delete(r.kept, 0, max(len(r.kept)-most+1, 0)), keyed[K, V]{key, value})
	return value
}

func (r *recent[K, V]) forget(key K) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.kept = slices.DeleteFunc(r.kept, func(k keyed[K, V]) bool { return k.key == key })
}
