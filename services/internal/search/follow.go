package search

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"go.etcd.io/bbolt"

	"tolchain/events"
	"tolchain/internal/boltsum"
	"tolchain/projections"
	"tolchain/services/internal/background"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/history"
	"tolchain/services/internal/projector"
	"tolchain/services/internal/team"
)

const (
	// gatherTime is how long changes gather before they are indexed, unless a search waits. A run of edits thus costs one
	// transaction a second, and the projector tells the index nothing.
	gatherTime = time.Second
	// A transaction takes in no further project after this long, or past this many.
	batchTime     = 100 * time.Millisecond
	batchProjects = 50
	// retryTime is the pause before a project that could not be indexed is tried again.
	retryTime = time.Minute
)

// A follower keeps an open index up to date.
type follower struct {
	*Index
	store     *projections.Store
	history   *history.History
	seen      uint64               // the sequence of the log up to which it has nothing left to do
	failed    map[string]time.Time // when each project last could not be indexed
	unchecked []string             // the projects whose buckets have not been read through since the start
}

// Run keeps the index up to date until ctx ends. It begins once the projector has caught up with the log.
func (x *Index) Run(ctx context.Context, p *projector.Projector, h *history.History) {
	for pause := time.Duration(0); p.Await(ctx, p.Ready) && ctx.Err() == nil; pause = min(2*pause+time.Second/4, retryTime) {
		err := x.open(p.Dir())
		if err == nil {
			f := &follower{Index: x, store: p.Store, history: h, failed: map[string]time.Time{}}
			opened := time.Now()
			err = f.follow(ctx)
			x.close()
			if time.Since(opened) > retryTime {
				pause = 0
			}
		}
		if ctx.Err() == nil {
			slog.Warn("the search index is opened again", "cause", err, "rebuilt", x.damaged.Load())
			broker.Pause(ctx, pause)
		}
	}
}

func (f *follower) follow(ctx context.Context) error {
	err := f.takeStock()
	for err == nil && ctx.Err() == nil {
		_, demanded := f.demand()
		if f.damaged.Load() {
			return errDamaged
		}
		if behind := f.behind(); len(behind) > 0 {
			err = f.catchUp(ctx, behind)
			if last := behind[len(behind)-1]; err != nil || f.revisionOf(last.ID) < last.Revision {
				continue
			}
		} else if len(f.unchecked) > 0 {
			if err = f.checkSome(); err != nil {
				return err
			}
		}
		select {
		case <-ctx.Done():
		case <-demanded:
		case <-time.After(gatherTime):
		}
	}
	return err
}

// takeStock reads how far each project has been indexed. It drops those that the log does not have in that form.
func (f *follower) takeStock() error {
	reached := map[string]int{}
	var foreign []string
	err := f.catchDamage(func() error {
		return f.db.Update(func(tx *bbolt.Tx) (err error) {
			_ = tx.ForEach(func(name []byte, bucket *bbolt.Bucket) error { // It fails only by a panic.
				id, at := string(name), decode[progress](valueOf(bucket, progressKey))
				if hash, err := f.store.Hash(id, at.Revision); err == nil && hash == at.Hash {
					reached[id], f.unchecked = at.Revision, append(f.unchecked, id)
				} else {
					foreign = append(foreign, id)
				}
				return nil
			})
			for _, id := range foreign {
				err = errors.Join(err, tx.DeleteBucket([]byte(id)))
			}
			return err
		})
	})
	if err == nil {
		f.reach(reached)
	}
	return err
}

// checkSome reads some buckets through. A query would not notice a damaged key, as it would simply not find it.
// It takes some milliseconds in each idle round, so that a start does not pay for the whole file.
func (f *follower) checkSome() error {
	some := f.unchecked[:min(len(f.unchecked), batchProjects)]
	f.unchecked = f.unchecked[len(some):]
	return f.catchDamage(func() error {
		return f.db.View(func(tx *bbolt.Tx) error {
			for _, id := range some {
				boltsum.CheckAll(tx.Bucket([]byte(id)))
			}
			return nil
		})
	})
}

// behind returns the projects that have changes to be indexed, the latest changed first.
func (f *follower) behind() []projections.Summary {
	sequence := f.store.Cursor().Sequence
	if sequence == f.seen && len(f.failed) == 0 {
		return nil
	}
	behind := slices.DeleteFunc(f.store.Projects(), func(s projections.Summary) bool {
		return f.revisionOf(s.ID) >= s.Revision || !events.IsProjectID(s.ID) || time.Since(f.failed[s.ID]) < retryTime
	})
	if len(behind) == 0 {
		f.seen = sequence
	}
	return behind
}

// catchUp indexes the first of some projects in one transaction. It works at a low priority, unless a search waits for it.
func (f *follower) catchUp(ctx context.Context, behind []projections.Summary) (err error) {
	behind = behind[:min(len(behind), batchProjects)]
	teams := make([]*team.State, len(behind))
	for i, s := range behind { // Every request needs the history's lock, so a thread of low priority must not hold it.
		if teams[i], err = f.history.Team(s.ID); err != nil && !errors.Is(err, events.ErrDamaged) {
			return err
		}
	}
	reached := map[string]int{}
	write := func() {
		err = f.catchDamage(func() error {
			return f.db.Update(func(tx *bbolt.Tx) error { return f.writeBatch(ctx, tx, behind, teams, reached) })
		})
	}
	if urgent, _ := f.demand(); urgent {
		write()
	} else {
		background.Run(write)
	}
	if err == nil {
		f.reach(reached)
	}
	return err
}

// writeBatch notes the revision of each project that it has indexed. One that cannot be read does not hold up the others.
func (f *follower) writeBatch(ctx context.Context, tx *bbolt.Tx, behind []projections.Summary, teams []*team.State, reached map[string]int) error {
	began := time.Now()
	for i, s := range behind {
		bucket, err := tx.CreateBucketIfNotExists([]byte(s.ID))
		if err != nil {
			return err
		}
		u := &update{writer: newWriter(bucket), store: f.store, project: s.ID, to: s.Revision, team: teams[i]}
		switch err = u.gather(ctx); {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			slog.Warn("a project could not be indexed for search", "project", s.ID, "error", err)
			f.failed[s.ID] = time.Now()
			err = newWriter(bucket).flush() // A new bucket needs its progress.
		default:
			delete(f.failed, s.ID)
			reached[s.ID], err = s.Revision, u.save()
		}
		if err != nil || time.Since(began) > batchTime {
			return err
		}
	}
	return nil
}
