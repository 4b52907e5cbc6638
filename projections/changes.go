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

// Apply takes in the next records of the log, in one transaction with the cursor. A record that does not follow its
// project's last one marks that project as damaged, and it stays at its last good revision.
func (s *Store) Apply(records []events.Record) ([]Applied, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	touched, cursor := map[string]*project{}, position{s.Cursor(), len(s.projects)}
	var applied []Applied
	steps := map[string][]step{}
	for _, r := range records {
		p := touched[r.Project]
		if p == nil {
			p = new(s.copyOf(r.Project))
			var err error
			if p.model, err = s.Model(r.Project, p.Revision); err != nil {
				return nil, err
			}
			p.recent = s.copyOf(r.Project).recent
			touched[r.Project] = p
			if p.Revision == 0 && p.Damage == "" {
				cursor.Projects++
			}
		}
		cursor.Head = r.Head
		if p.Damage != "" {
			continue
		}
		if err := p.advance(r); err != nil {
			p.Damage, p.DamageCoded = err.Error(), new(message.Of(err))
		} else {
			applied = append(applied, Applied{r, p.model})
			steps[r.Project] = append(steps[r.Project], step{p.model, len(r.JSON)})
		}
	}
	err := s.update(func(tx *bbolt.Tx) error { return writeBatch(tx, touched, applied, cursor) })
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cursor = cursor.Head
	for id, p := range touched {
		if len(steps[id]) > 0 {
			p.recent = p.recent.with(p.Revision, steps[id]...)
		}
		s.projects[id], p.unsaved, p.used = p, nil, time.Now()
	}
	return applied, nil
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

// writeBatch stores some changes, the state of their projects and the cursor.
func writeBatch(tx *bbolt.Tx, touched map[string]*project, applied []Applied, cursor position) error {
	for id, p := range touched {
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
	for _, a := range applied {
		if err := touched[a.Project].writeChange(bucketOf(tx, a.Project), a); err != nil {
			return err
		}
	}
	for id, p := range touched {
		if err := p.save(bucketOf(tx, id)); err != nil {
			return err
		}
	}
	return put(tx.Bucket(metaBucket), cursorKey, cursor)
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
