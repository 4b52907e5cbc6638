// Package search finds words in the projects: in their entries, reasons, proposals, baselines and comments.
//
// Its index is a bbolt file beside the projections, and follows them at a distance, with a cursor for each project. It may be
// deleted, and is built again then, as it is when it proves damaged. Each project is indexed and scored by itself, so nothing in
// an answer depends on a project that was not searched.
package search

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"go.etcd.io/bbolt"
	berrors "go.etcd.io/bbolt/errors"

	"tolchain/internal/boltsum"
	"tolchain/internal/message"
)

// An Index is safe for concurrent use. Its zero value finds nothing until Run is called.
type Index struct {
	file    sync.RWMutex // held for writing while the file is opened or closed
	db      *bbolt.DB    // or nil
	damaged atomic.Bool

	mu       sync.Mutex
	reached  map[string]int // the revision of each project whose bucket is known to be of this log
	waiting  int            // searches that wait for the index
	moved    signal         // reached has changed
	demanded signal         // a search has begun to wait, or has met damage
}

// A signal wakes all who wait for it. Its owner's lock guards it.
type signal struct{ channel chan struct{} }

func (s *signal) next() <-chan struct{} {
	if s.channel == nil {
		s.channel = make(chan struct{})
	}
	return s.channel
}

func (s *signal) raise() {
	if s.channel != nil {
		close(s.channel)
		s.channel = nil
	}
}

var errDamaged = message.Errorf("search.damaged", "the search index is damaged")

// catchDamage turns the panic that damage causes into errDamaged, and has the file built again.
func (x *Index) catchDamage(task func() error) error {
	damage, err := boltsum.Catch(task)
	if damage == nil {
		return err
	}
	x.damaged.Store(true)
	x.mu.Lock()
	defer x.mu.Unlock()
	x.reached = nil
	x.demanded.raise()
	return message.Errorf("search.damaged_by", "%w: %v", errDamaged, damage)
}

// open starts with an empty file if the last one was damaged.
func (x *Index) open(dir string) error {
	x.file.Lock()
	defer x.file.Unlock()
	name := filepath.Join(dir, fileName)
	if x.damaged.Load() {
		if err := os.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		x.damaged.Store(false)
	}
	err := x.catchDamage(func() (err error) {
		x.db, err = bbolt.Open(name, 0o600, &bbolt.Options{Timeout: time.Second})
		return err
	})
	if err != nil && !errors.Is(err, berrors.ErrTimeout) {
		x.damaged.Store(true)
	}
	return err
}

func (x *Index) close() {
	x.file.Lock()
	defer x.file.Unlock()
	x.mu.Lock()
	x.reached = nil
	x.mu.Unlock()
	db := x.db
	x.db = nil
	if x.damaged.Load() { // A panic while a transaction is rolled back leaves bbolt locked, and Close would then never return.
		go func() { _ = db.Close() }()
		return
	}
	_ = db.Close() // Each transaction was synced.
}

// reach records the revisions that the file now holds of some projects.
func (x *Index) reach(revisions map[string]int) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.damaged.Load() {
		return
	}
	if x.reached == nil {
		x.reached = map[string]int{}
	}
	for id, revision := range revisions {
		x.reached[id] = revision
	}
	x.moved.raise()
}

func (x *Index) revisionOf(project string) int {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.reached[project]
}

// A Scope is one project to be searched.
type Scope struct {
	Project  string
	Revision int  // that the caller may have seen
	Archived bool // so that its hits count for less
}

// Holds reports whether the index has come as far as each of some projects.
func (x *Index) Holds(scopes []Scope) bool {
	x.mu.Lock()
	defer x.mu.Unlock()
	for _, s := range scopes {
		if x.reached[s.Project] < s.Revision {
			return false
		}
	}
	return true
}

// Await has the index catch up at once. It waits until that Holds some projects, or ctx ends.
func (x *Index) Await(ctx context.Context, scopes []Scope) {
	x.addWaiting(+1)
	defer x.addWaiting(-1)
	for {
		x.mu.Lock()
		moved := x.moved.next()
		x.mu.Unlock()
		if x.Holds(scopes) {
			return
		}
		select {
		case <-moved:
		case <-ctx.Done():
			return
		}
	}
}

func (x *Index) addWaiting(step int) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.waiting += step; step > 0 {
		x.demanded.raise()
	}
}

// demand reports whether a search waits, and returns a channel that is closed when another begins to.
func (x *Index) demand() (bool, <-chan struct{}) {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.waiting > 0, x.demanded.next()
}
