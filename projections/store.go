// Package projections keeps the read models in bbolt: each project's history, model and results.
//
// All of it follows from the log, so the folder may be deleted while the server is stopped.
package projections

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"go.etcd.io/bbolt"

	"tolchain/events"
	"tolchain/internal/boltsum"
	"tolchain/internal/message"
)

// fileName holds the version of the layout. A new layout takes a new name, and is built from the log.
const fileName = "projections-1.db"

// The layout. The bucket of a project holds its state, and a bucket each for its changes, its team's changes
// and its checkpoints (by revision) and its results (by path).
var (
	metaBucket        = []byte("meta")
	cursorKey         = []byte("cursor")
	solverKey         = []byte("solver")
	projectsBucket    = []byte("projects")
	stateKey          = []byte("state")
	changesBucket     = []byte("changes")
	teamBucket        = []byte("team")
	checkpointsBucket = []byte("checkpoints")
	resultsBucket     = []byte("results")
)

// ErrNotFound is the error for a project or a revision that the store does not have.
var ErrNotFound = message.Errorf("projections.not_found", "not found")

// A position says how far the file has come.
type position struct {
	events.Head
	Projects int
}

// A Store holds the projections. It is safe for concurrent use.
type Store struct {
	db      *bbolt.DB
	damaged atomic.Bool

	closing  chan struct{}
	stop     func() // closes that channel, once
	trimming sync.WaitGroup

	// The locks are taken in this order.
	filing  sync.Mutex // one writer to the file at a time
	writing sync.Mutex // one writer to the projects at a time; it guards the backlog
	backlog backlog

	mu       sync.Mutex // guards the rest, and is never held while writing to the disk
	cursor   events.Head
	projects map[string]*project
}

// Open opens the store in a folder. Results that another build of the solver left there are dropped.
func Open(dir, solver string) (s *Store, err error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	s = &Store{projects: map[string]*project{}, closing: make(chan struct{}), backlog: backlog{projects: map[string]bool{}}}
	s.stop = sync.OnceFunc(func() { close(s.closing) })
	err = s.catchDamage(func() (err error) {
		if s.db, err = bbolt.Open(filepath.Join(dir, fileName), 0o600, &bbolt.Options{Timeout: 2 * time.Second}); err != nil {
			return err
		}
		return s.db.Update(func(tx *bbolt.Tx) error { return s.load(tx, solver) })
	})
	if err == nil {
		s.trimming.Go(s.keepTrimmed)
	} else if s.db != nil {
		_ = s.db.Close()
	}
	return s, err
}

// SetAside moves the file of a closed store out of the way, and returns its new name. It is not deleted: if it
// disagrees with a damaged log, it may hold the only copy of some changes.
func SetAside(dir string) (string, error) {
	name := filepath.Join(dir, fileName+time.Now().UTC().Format(".20060102T150405.000.old"))
	return name, os.Rename(filepath.Join(dir, fileName), name)
}

func (s *Store) load(tx *bbolt.Tx, solver string) error {
	meta, err := tx.CreateBucketIfNotExists(metaBucket)
	if err != nil {
		return err
	}
	projects, err := tx.CreateBucketIfNotExists(projectsBucket)
	if err != nil {
		return err
	}
	if tx.Size() <= checkedAtStart {
		boltsum.CheckAll(projects)
	}
	var at position
	if meta.Get(cursorKey) != nil {
		err = get(meta, cursorKey, &at)
	}
	err = errors.Join(err, projects.ForEachBucket(func(id []byte) error {
		p := &project{}
		s.projects[string(id)] = p
		if err := get(projects.Bucket(id), stateKey, &p.state); err != nil || p.ID == string(id) {
			return err
		}
		return message.Errorf("projections.wrong_id", "a project is under another's id")
	}))
	s.cursor = at.Head
	if err == nil && at.Projects != len(s.projects) {
		err = message.Errorf("projections.projects_missing", "projects are missing")
	}
	if err != nil || string(meta.Get(solverKey)) == solver {
		return err
	}
	for id, p := range s.projects {
		bucket := projects.Bucket([]byte(id))
		p.Results, p.Solved = Standing{}, 0
		if err := errors.Join(emptyBucket(bucket, resultsBucket), put(bucket, stateKey, p.state)); err != nil {
			return err
		}
	}
	return meta.Put(solverKey, []byte(solver))
}

// Close writes the changes and the results that are not yet in the file, and closes it.
func (s *Store) Close() error {
	s.stop()
	s.trimming.Wait()
	return errors.Join(s.exclusively(s.saveAll), s.db.Close())
}

func (s *Store) saveAll() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.update(func(tx *bbolt.Tx) (err error) {
		for id, p := range s.projects {
			if p.unsaved != nil {
				err = errors.Join(err, p.save(bucketOf(tx, id)))
			}
		}
		return err
	})
}

// Cursor returns the last change that the store has taken in, of any project.
func (s *Store) Cursor() events.Head {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.cursor
}

func bucketOf(tx *bbolt.Tx, project string) *bbolt.Bucket {
	return tx.Bucket(projectsBucket).Bucket([]byte(project))
}

func emptyBucket(parent *bbolt.Bucket, name []byte) error {
	if err := parent.DeleteBucket(name); err != nil {
		return err
	}
	_, err := parent.CreateBucket(name)
	return err
}

func revisionKey(revision int) []byte { return binary.BigEndian.AppendUint64(nil, uint64(revision)) }

func revisionOf(key []byte) int { return int(binary.BigEndian.Uint64(key)) }
