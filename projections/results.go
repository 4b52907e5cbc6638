package projections

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"go.etcd.io/bbolt"

	"tolchain/internal/boltsum"
	"tolchain/internal/message"
	"tolchain/solver"
)

// A Standing is the part of the results that is about the whole project.
type Standing struct {
	Revision int           `json:"revision"`
	Verdict  string        `json:"verdict"`
	Yield    *solver.Yield `json:"yield"`
	Refining bool          `json:"refining,omitempty"`
	Error    string        `json:"error,omitempty"` // why the solver gave up on this revision
	// ErrorCoded is Error as a code with arguments, for another language.
	ErrorCoded *message.Message `json:"error_coded,omitempty"`
	// Failing counts the entries that fail or could not be solved, and Cause describes the first of them.
	Failing int    `json:"failing,omitempty"`
	Cause   *Cause `json:"cause,omitempty"`
	// Unlimited says that no requirement has limits, so the yield means nothing.
	Unlimited bool `json:"unlimited,omitempty"`
	// Unjudged says that no plan or frame is judged either, so the verdict means nothing, although it is a pass.
	Unjudged bool `json:"unjudged,omitempty"`
}

func (s Standing) equal(other Standing) bool {
	one, _ := json.Marshal(s) // Both were read from JSON.
	two, _ := json.Marshal(other)
	return bytes.Equal(one, two)
}

// Results are all or some of the results of a project.
type Results struct {
	Standing
	Entries map[string]json.RawMessage `json:"entries"` // by path, such as "requirements/gap"
	Removed []string                   `json:"removed,omitempty"`
	Whole   bool                       `json:"whole,omitempty"` // there are no other entries
}

type result struct {
	stamp int // the project's revision when it was stored, which may be later than its own
	data  json.RawMessage
}

// withResults loads a project's results. The caller holds the writing lock.
func (s *Store) withResults(id string) (project, error) {
	p := s.use(id)
	if p.Revision == 0 {
		return p, ErrNotFound
	} else if p.results != nil {
		return p, nil
	}
	p.results = map[string]result{}
	err := s.view(func(tx *bbolt.Tx) error {
		err := bucketOf(tx, id).Bucket(resultsBucket).ForEach(func(path, value []byte) error {
			p.results[string(path)] = result{revisionOf(value), bytes.Clone(boltsum.Checked(path, value)[8:])}
			return nil
		})
		if len(p.results) != p.Solved {
			panic(message.New("projections.results_missing", "results are missing"))
		}
		return err
	})
	if err == nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.projects[id].results = p.results
	}
	return p, err
}

// Results returns the results that were stored while the project was at a given revision or later. Whoever has seen
// that revision has seen all the others.
func (s *Store) Results(id string, since int) (Results, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	p, err := s.withResults(id)
	out := Results{Standing: p.Results, Entries: map[string]json.RawMessage{}}
	for path, r := range p.results {
		if r.stamp >= since {
			out.Entries[path] = r.data
		}
	}
	return out, err
}

// Settle takes in new results, and returns the part of them that differs from what was there. That is nil if they
// belong to an older revision, or change nothing. They reach the file with the next change, or when the store is closed:
// those that a crash loses are solved again.
func (s *Store) Settle(id string, update Results) (*Results, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	p, err := s.withResults(id)
	if err != nil || update.Revision < p.Results.Revision {
		return nil, err
	}
	news := p.difference(update)
	if len(news.Entries)+len(news.Removed) == 0 && p.Results.equal(update.Standing) {
		return nil, nil
	}
	if p.unsaved == nil {
		p.unsaved = map[string]bool{}
	}
	for _, path := range news.Removed {
		delete(p.results, path)
		p.unsaved[path] = true
	}
	for path, data := range news.Entries {
		p.results[path], p.unsaved[path] = result{p.Revision, data}, true
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.projects[id].Results, s.projects[id].unsaved, s.projects[id].Solved = update.Standing, p.unsaved, len(p.results)
	return news, nil
}

// save writes a project's state, with the results that it stands for.
func (p *project) save(bucket *bbolt.Bucket) error {
	results, err := bucket.Bucket(resultsBucket), put(bucket, stateKey, p.state)
	for _, path := range sortedKeys(p.unsaved) { // bbolt is slow with many keys in no order
		if r, there := p.results[path]; there {
			err = errors.Join(err, boltsum.Put(results, []byte(path), append(revisionKey(r.stamp), r.data...)))
		} else {
			err = errors.Join(err, results.Delete([]byte(path)))
		}
	}
	return err
}

// difference returns the part of an update that differs from the stored results.
func (p *project) difference(update Results) *Results {
	news := &Results{Standing: update.Standing, Entries: map[string]json.RawMessage{}}
	for path, data := range update.Entries {
		if !bytes.Equal(data, p.results[path].data) {
			news.Entries[path] = data
		}
	}
	gone := update.Removed
	if update.Whole {
		gone = sortedKeys(p.results)
	}
	for _, path := range gone {
		if update.Entries[path] == nil && p.results[path].data != nil {
			news.Removed = append(news.Removed, path)
		}
	}
	return news
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
