package projections

import (
	"errors"
	"time"

	"go.etcd.io/bbolt"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/model"
)

// An Applied is a change that the store has taken in, with the model after it.
type Applied struct {
	events.Record
	Model *model.Model
}

// A batch is some records as they leave their projects.
type batch struct {
	touched map[string]*project // These are copies.
	applied []Applied
	cursor  position
}

// Apply takes in the next records of the log, in one transaction with the cursor. A record that does not follow its
// project's last one marks that project as damaged, and it stays at its last good revision.
func (s *Store) Apply(records []events.Record) (applied []Applied, err error) {
	err = s.exclusively(func() error {
		b, err := s.batchOf(records)
		if err == nil {
			err = s.update(b.write)
		}
		if err != nil {
			return err
		}
		for _, p := range b.touched {
			p.unsaved = nil
		}
		s.show(b)
		applied = b.applied
		return nil
	})
	return applied, err
}

// batchOf folds some records, and leaves the store as it is. The caller holds the writing lock.
func (s *Store) batchOf(records []events.Record) (*batch, error) {
	b := &batch{touched: map[string]*project{}, cursor: position{s.Cursor(), len(s.projects)}}
	steps := map[string][]step{}
	for _, r := range records {
		p := b.touched[r.Project]
		if p == nil {
			p = new(s.copyOf(r.Project))
			var err error
			if p.model, err = s.Model(r.Project, p.Revision); err != nil {
				return nil, err
			}
			p.recent = s.copyOf(r.Project).recent
			b.touched[r.Project] = p
			if p.Revision == 0 && p.Damage == "" {
				b.cursor.Projects++
			}
		}
		b.cursor.Head = r.Head
		if p.Damage != "" {
			continue
		}
		if err := p.advance(r); err != nil {
			p.Damage, p.DamageCoded = err.Error(), new(message.Of(err))
		} else {
			b.applied = append(b.applied, Applied{r, p.model})
			steps[r.Project] = append(steps[r.Project], step{p.model, len(r.JSON)})
		}
	}
	for id, run := range steps {
		p := b.touched[id]
		p.recent = p.recent.with(p.Revision, run...)
	}
	return b, nil
}

// show lets readers see a batch.
func (s *Store) show(b *batch) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cursor = b.cursor.Head
	for id, p := range b.touched {
		s.projects[id], p.used = p, time.Now()
	}
}

func (p *project) advance(r events.Record) error {
	if err := r.Follows(p.Head); err != nil {
		return err
	}
	m, err := r.Change.Fold(p.model)
	if err != nil {
		return err
	}
	p.model, p.Head = m, r.Head
	p.Name, p.Revision, p.Author, p.Time = m.Name(), r.Head.Revision, r.Change.Author, r.Change.Time
	return nil
}

// write stores the changes, the state of their projects and the cursor.
func (b *batch) write(tx *bbolt.Tx) error {
	for id, p := range b.touched {
		if bucketOf(tx, id) != nil {
			continue
		}
		p.Credit = leastCredit
		bucket, err := tx.Bucket(projectsBucket).CreateBucket([]byte(id))
		for _, name := range [][]byte{changesBucket, teamBucket, checkpointsBucket, resultsBucket} {
			if err == nil {
				_, err = bucket.CreateBucket(name)
			}
		}
		if err != nil {
			return err
		}
	}
	for _, a := range b.applied {
		if err := b.touched[a.Project].writeChange(bucketOf(tx, a.Project), a); err != nil {
			return err
		}
	}
	for id, p := range b.touched {
		if err := p.save(bucketOf(tx, id)); err != nil {
			return err
		}
	}
	return put(tx.Bucket(metaBucket), cursorKey, b.cursor)
}

// writeChange stores a change, and a checkpoint of its model if the credit is used up.
func (p *project) writeChange(bucket *bbolt.Bucket, a Applied) error {
	changes, key := bucket.Bucket(changesBucket), revisionKey(a.Head.Revision)
	changes.FillPercent = 1 // The bucket only grows at its end.
	if part := teamPart(a.Change); part != nil {
		p.Team = part.Revision
		if err := put(bucket.Bucket(teamBucket), key, part); err != nil {
			return err
		}
	}
	p.Credit -= len(a.JSON)
	if a.Head.Revision == 1 { // A first change holds the whole model, so it is as good as a checkpoint.
		p.Credit = max(2*a.Model.Bytes(), leastCredit)
	}
	if p.Credit > 0 {
		return putLarge(changes, key, a.JSON)
	}
	checkpoint, err := a.Model.MarshalJSON()
	p.Credit = max(2*len(checkpoint), leastCredit)
	return errors.Join(err, putLarge(changes, key, a.JSON), putLarge(bucket.Bucket(checkpointsBucket), key, checkpoint))
}
