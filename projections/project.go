package projections

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"sync"
	"time"

	"go.etcd.io/bbolt"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/model"
)

// A Summary says where a project stands.
type Summary struct {
	ID       string    `json:"id"`
	Name     string    `json:"name"`
	Revision int       `json:"revision"`
	Author   string    `json:"author"` // of the last change
	Time     time.Time `json:"time"`
	Results  Standing  `json:"results,omitzero"`
	Damage   string    `json:"damage,omitempty"` // why its log cannot be read beyond this revision
	// DamageCoded is Damage as a code with arguments, for another language. It is nil if an earlier release found the damage.
	DamageCoded *message.Message `json:"damage_coded,omitempty"`
}

// Settled reports whether the results are final, and belong to the newest revision.
func (s Summary) Settled() bool { return s.Results.Revision == s.Revision && !s.Results.Refining }

// state is what is stored of a project beside its buckets.
type state struct {
	Summary
	Head   events.Head
	Solved int // the number of results in their bucket
	Team   int // the last revision in the team's bucket
	// Credit is the bytes of changes that may still come before the next checkpoint. It is at least twice the size of
	// the last one, so checkpoints add at most a half to the store, and an edit pays for them in proportion to its own size.
	Credit int
}

const (
	leastCredit  = 256 << 10
	maxPageBytes = 4 << 20 // past which Changes stops
)

type project struct {
	state
	model   *model.Model      // nil until it is needed
	recent  window            // up to that model
	past    window            // up to the earlier revision that was folded last
	results map[string]result // by path; nil until they are needed
	unsaved map[string]bool   // the paths of those that differ from the file; nil if not even the standing does
	used    time.Time         // when the model or the results were last needed

	unwritten []Applied // its last changes, which the file may not have yet
}

// Projects returns the summary of each project, the latest changed first.
func (s *Store) Projects() []Summary {
	s.mu.Lock()
	summaries := make([]Summary, 0, len(s.projects))
	for _, p := range s.projects {
		summaries = append(summaries, p.Summary)
	}
	s.mu.Unlock()
	slices.SortFunc(summaries, func(a, b Summary) int { return cmp.Or(b.Time.Compare(a.Time), cmp.Compare(a.ID, b.ID)) })
	return summaries
}

// Summary returns the summary of one project. Its Revision is 0 if there is no such project.
func (s *Store) Summary(id string) Summary { return s.copyOf(id).Summary }

func (s *Store) copyOf(id string) project {
	s.mu.Lock()
	defer s.mu.Unlock()
	if p := s.projects[id]; p != nil {
		return *p
	}
	return project{state: state{Summary: Summary{ID: id}}}
}

// Model returns a project's model at a revision. At revision 0 it is empty.
func (s *Store) Model(id string, revision int) (*model.Model, error) {
	p := s.use(id)
	switch {
	case revision < 0 || revision > p.Revision:
		return nil, ErrNotFound
	case revision == 0:
		return &model.Model{}, nil
	case revision == p.Revision && p.model != nil:
		return p.model, nil
	}
	if m := cmp.Or(p.recent.at(revision), p.past.at(revision)); m != nil {
		return m, nil
	}
	folded, err := s.fold(id, revision, p.past)
	if err != nil {
		return nil, err
	}
	m := folded.at(revision)
	s.mu.Lock()
	defer s.mu.Unlock()
	if now := s.projects[id]; now.Revision == revision {
		now.model, now.recent = m, folded
	} else {
		now.past = folded
	}
	return m, nil
}

// UncachedModel is Model for a reader that passes through many projects. It keeps nothing in memory that was not there.
func (s *Store) UncachedModel(id string, revision int) (*model.Model, error) {
	p := s.copyOf(id)
	if revision < 1 || revision > p.Revision {
		return nil, ErrNotFound
	}
	if m := cmp.Or(p.recent.at(revision), p.past.at(revision)); m != nil {
		return m, nil
	}
	folded, err := s.fold(id, revision, p.past)
	return folded.at(revision), err
}

// fold builds the window that ends at a revision. It starts from the last checkpoint before that, or from a known window that is nearer.
func (s *Store) fold(id string, revision int, known window) (window, error) {
	var checkpoint []byte
	from := 0
	err := s.view(func(tx *bbolt.Tx) error {
		cursor := bucketOf(tx, id).Bucket(checkpointsBucket).Cursor()
		key, _ := cursor.Seek(revisionKey(revision + 1))
		step := cursor.Prev
		if key == nil {
			step = cursor.Last
		}
		if key, value := step(); key != nil && (known.last < revisionOf(key) || known.last > revision) {
			from, checkpoint = revisionOf(key), bytes.Clone(large(key, value))
		}
		return nil
	})
	if err != nil {
		return window{}, err
	}
	w := known
	if checkpoint != nil {
		w, err = s.fromCheckpoint(id, checkpoint, from, revision)
	} else if known.last == 0 || known.last > revision {
		w = emptyStart()
	}
	for err == nil && w.last < revision {
		var page []decoded
		if page, err = s.decode(id, w.last+1, revision, windowRevisions); err == nil {
			w, err = w.after(page)
		}
	}
	return w, err
}

func emptyStart() window { return window{}.with(0, step{model: &model.Model{}}) }

// fromCheckpoint returns a window on the way from the checkpoint of one revision to a later one. The first megabytes of changes
// are decoded while the checkpoint is read.
func (s *Store) fromCheckpoint(id string, checkpoint []byte, from, to int) (window, error) {
	var page []decoded
	var err error
	var decoding sync.WaitGroup
	if from < to {
		decoding.Go(func() { page, err = s.decode(id, from+1, to, to-from) })
	}
	m, unread := model.Read(checkpoint)
	decoding.Wait()
	if err != nil {
		return window{}, err
	}
	w := emptyStart() // for a checkpoint that is past the limits of a file
	if unread == nil {
		w, err = window{}.with(from, step{model: m}).after(page)
	}
	return w, err
}

// A decoded is a change, and the length of its JSON.
type decoded struct {
	change events.Change
	bytes  int
}

// decode is Changes for a reader that folds them. It returns at least one.
func (s *Store) decode(id string, from, to, limit int) ([]decoded, error) {
	changes, err := s.Changes(id, from, to, limit)
	if err != nil || len(changes) == 0 {
		return nil, cmp.Or(err, ErrNotFound)
	}
	page := make([]decoded, len(changes))
	for i, data := range changes {
		if err := json.Unmarshal(data, &page[i].change); err != nil {
			return nil, err
		}
		page[i].bytes = len(data)
	}
	return page, nil
}

// after returns the window after a page of changes.
func (w window) after(page []decoded) (_ window, err error) {
	m := w.at(w.last)
	for run := range slices.Chunk(page, windowRevisions) { // No more models than a window holds are kept at a time.
		steps := make([]step, len(run))
		for i := range run {
			if m, err = run[i].change.Fold(m); err != nil {
				return w, err
			}
			steps[i] = step{m, run[i].bytes}
		}
		w = w.with(w.last+len(run), steps...)
	}
	return w, nil
}

// Changes returns a project's changes from one revision towards another, in either direction. It stops at the limit,
// or once it has some megabytes.
func (s *Store) Changes(id string, from, to, limit int) (changes []json.RawMessage, err error) {
	p := s.copyOf(id)
	err = s.view(func(tx *bbolt.Tx) error {
		bucket := bucketOf(tx, id)
		if bucket == nil {
			return ErrNotFound
		}
		next := 1
		if to < from {
			next = -1
		}
		limit = min(limit, max(to-from, from-to)+1)
		reader := changeReader{project: &p, cursor: bucket.Bucket(changesBucket).Cursor()}
		for size := 0; from >= 1 && from <= p.Revision && len(changes) < limit && size < maxPageBytes; from += next {
			change := bytes.Clone(reader.at(from))
			changes, size = append(changes, change), size+len(change)
		}
		return nil
	})
	return changes, err
}

// A changeReader reads a project's changes, written or not, in a transaction that began after the project was copied.
type changeReader struct {
	project *project
	cursor  *bbolt.Cursor
	last    int // the revision that the cursor is at, or 0
}

// at returns the JSON of a revision that the project has. It is valid until the transaction ends.
func (r *changeReader) at(revision int) []byte {
	if written := r.project.written(); revision > written {
		return r.project.unwritten[revision-written-1].JSON
	}
	var value []byte
	key := revisionKey(revision)
	switch {
	case r.last > 0 && revision == r.last+1:
		_, value = r.cursor.Next()
	case revision == r.last-1:
		_, value = r.cursor.Prev()
	default:
		_, value = r.cursor.Seek(key)
	}
	r.last = revision
	return large(key, value)
}
