package projections

import (
	"errors"
	"slices"
	"strings"
	"time"

	"go.etcd.io/bbolt"
)

// The model and the results of a line stay in memory while it is in use, and are read from the file again after that.
const (
	keptFor       = 30 * time.Minute
	branchKeptFor = 5 * time.Minute
	keptBranches  = 3 // of one project
	trimEvery     = time.Second
)

// keepTrimmed frees memory until the store is closed.
func (s *Store) keepTrimmed() {
	ticker := time.NewTicker(trimEvery)
	defer ticker.Stop()
	for {
		select {
		case <-s.closing:
			return
		case now := <-ticker.C:
			_ = s.trim(now) // What could not be saved stays in memory, and the next change tells of the cause.
		}
	}
}

// trim drops the models and the results that are not to be kept at some time.
func (s *Store) trim(now time.Time) error {
	if len(s.unneeded(now)) == 0 {
		return nil
	}
	return s.exclusively(func() error { return s.drop(s.unneeded(now)) })
}

// drop saves the results of some lines, and frees their memory.
func (s *Store) drop(unneeded []project) error {
	if slices.ContainsFunc(unneeded, func(p project) bool { return p.unsaved != nil }) {
		err := s.update(func(tx *bbolt.Tx) (err error) {
			for _, p := range unneeded {
				err = errors.Join(err, p.save(bucketOf(tx, p.ID)))
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, dropped := range unneeded {
		p := s.projects[dropped.ID]
		p.model, p.recent, p.past, p.results, p.unsaved = nil, window{}, window{}, nil, nil
	}
	return nil
}

// unneeded returns a copy of each line that is in memory, and should not be.
func (s *Store) unneeded(now time.Time) (unneeded []project) {
	var loaded []project
	s.mu.Lock()
	for _, p := range s.projects {
		if p.model != nil || p.past.last > 0 || p.results != nil {
			loaded = append(loaded, *p)
		}
	}
	s.mu.Unlock()
	slices.SortFunc(loaded, func(a, b project) int { return b.used.Compare(a.used) })
	branches := map[string]int{}
	for _, p := range loaded {
		main, _, isBranch := strings.Cut(p.ID, "/")
		if isBranch {
			branches[main]++
		}
		if idle := now.Sub(p.used); idle > keptFor || isBranch && (idle > branchKeptFor || branches[main] > keptBranches) {
			unneeded = append(unneeded, p)
		}
	}
	return unneeded
}

// use returns a copy of a line, and notes that it is in use.
func (s *Store) use(id string) project {
	s.mu.Lock()
	if p := s.projects[id]; p != nil {
		p.used = time.Now()
	}
	s.mu.Unlock()
	return s.copyOf(id)
}
