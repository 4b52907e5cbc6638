package notices

import (
	"context"
	"encoding/json"
	"log/slog"
	"strings"
	"sync"
	"time"

	"tolchain/events"
	"tolchain/internal/natserr"
	"tolchain/projections"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/wake"
	"tolchain/solver"
)

const (
	verdictPrefix = "verdict."
	// longestPostponed is how long steady editing can put off a look at the verdict, unless the quiet time is longer.
	longestPostponed = 2 * time.Minute
	// lookEvery is how often the projects that are due are looked at, while there are any.
	lookEvery = 50 * time.Millisecond
	// afterFailure is how long a project waits when its verdict could not be looked at.
	afterFailure = 10 * time.Second
)

// told is what is known of a project's verdict. Each write names the version that it read, so one gateway alone finds each turn.
type told struct {
	Since    uint64             `json:"since"`             // of the settings; a record from before a pause does not count
	Revision int                `json:"revision"`          // that was last looked at
	Verdict  string             `json:"verdict,omitempty"` // or "" until that revision has been solved
	Cause    *projections.Cause `json:"cause,omitempty"`
	Last     *notice            `json:"last,omitempty"`
	// Unqueued is the log's sequence at the last notice, until that is in the queue. So a crash between the two loses nothing.
	Unqueued uint64 `json:"unqueued,omitempty"`
}

// A due is a project whose verdict is to be looked at.
type due struct {
	first, last time.Time // of the edits since the last look
	sequence    uint64    // of the last one, or 0 if that came before this gateway started
	notBefore   time.Time
}

// A verdictWatch tells when the settled verdict of a main line differs from the one that was last told. It watches a
// project from its first edit after notices were set up.
type verdictWatch struct {
	*Service
	shared     *broker.Notices
	since      uint64
	watched    map[string]bool // Only the reader of the log uses it.
	dueChanged wake.Signal

	dueMu sync.Mutex
	due   map[string]due
}

// watchVerdicts makes every watched project due, since edits may have been missed, and another version may have solved it again.
func (s *Service) watchVerdicts(ctx context.Context, shared *broker.Notices, since uint64) (*verdictWatch, error) {
	w := &verdictWatch{Service: s, shared: shared, since: since, watched: map[string]bool{}, dueChanged: wake.NewSignal(), due: map[string]due{}}
	stored, err := shared.Progress.Values(ctx, verdictPrefix+"*")
	for key, value := range stored {
		var known told
		if json.Unmarshal(value, &known) == nil && known.Since == since {
			project := strings.TrimPrefix(key, verdictPrefix)
			w.watched[project], w.due[project] = true, due{first: time.Now(), last: time.Now()}
		}
	}
	return w, err
}

// edited notes an edit of a main line. The verdict before a project's first is what the later ones are compared with.
func (w *verdictWatch) edited(ctx context.Context, r events.Record) error {
	if !w.watched[r.Project] {
		_, err := amend(ctx, w.broker, w.shared.Progress, verdictPrefix+r.Project, func(known *told) error {
			if known.Revision == 0 || known.Since < w.since {
				*known = told{Since: w.since, Revision: max(r.Head.Revision-1, 1)}
			}
			return nil
		})
		if err != nil {
			return err
		}
		w.watched[r.Project] = true
	}
	w.dueMu.Lock()
	defer w.dueMu.Unlock()
	d, waits := w.due[r.Project]
	if !waits {
		d.first = time.Now()
	}
	d.last, d.sequence = time.Now(), r.Head.Sequence
	w.due[r.Project] = d
	w.dueChanged.Raise()
	return nil
}

// run looks at each project that is due once its edits have paused and its results have settled, until ctx ends.
func (w *verdictWatch) run(ctx context.Context) {
	var timing Timing
	var read time.Time
	for w.app.Projector.Await(ctx, w.app.Projector.Ready) && ctx.Err() == nil {
		if time.Since(read) > time.Second {
			stored, _ := w.settings(ctx) // The default serves while they cannot be read.
			timing, read = stored.timing(), time.Now()
		}
		ripe, waiting := w.ripe(seconds(timing.Quiet))
		for project, d := range ripe {
			again, err := w.look(ctx, project, d.sequence, seconds(timing.Gap))
			if err != nil && ctx.Err() == nil {
				slog.Warn("a verdict is looked at again", "project", project, "error", err)
				again = time.Now().Add(afterFailure)
			}
			w.looked(project, d, again)
		}
		if waiting {
			broker.Pause(ctx, lookEvery)
			continue
		}
		select {
		case <-w.dueChanged:
			read = time.Time{}
		case <-ctx.Done():
		}
	}
}

// ripe returns the projects that can be looked at now, and whether any are due at all.
func (w *verdictWatch) ripe(quiet time.Duration) (ripe map[string]due, waiting bool) {
	w.dueMu.Lock()
	defer w.dueMu.Unlock()
	ripe = map[string]due{}
	for project, d := range w.due {
		paused := time.Since(d.last) >= quiet || time.Since(d.first) >= max(quiet, longestPostponed)
		if paused && time.Now().After(d.notBefore) && w.app.Projector.Store.Summary(project).Settled() {
			ripe[project] = d
		}
	}
	return ripe, len(w.due) > 0
}

// looked ends a project's wait, unless it is to be looked at again or has been edited meanwhile.
func (w *verdictWatch) looked(project string, was due, again time.Time) {
	w.dueMu.Lock()
	defer w.dueMu.Unlock()
	d := w.due[project]
	switch {
	case !again.IsZero():
		d.notBefore = again
	case d.sequence != was.sequence:
		d.first = d.last
	default:
		delete(w.due, project)
		return
	}
	w.due[project] = d
}

// look tells a project's verdict if it has turned. It returns when to look again, or the zero time if there is no need.
func (w *verdictWatch) look(ctx context.Context, project string, sequence uint64, gap time.Duration) (again time.Time, err error) {
	key := verdictPrefix + project
	known, version, err := load[told](ctx, w.shared.Progress, key)
	if err != nil || version == 0 || known.Since != w.since {
		return time.Time{}, err
	} else if known.Unqueued > 0 {
		return time.Now(), w.queueLast(ctx, key, known, version)
	}
	summary := w.app.Projector.Store.Summary(project)
	now := summary.Results
	switch {
	case !summary.Settled():
		return time.Now(), nil
	case now.Revision < known.Revision, now.Revision == known.Revision && verdictOf(now) == known.Verdict:
		return time.Time{}, nil // Another gateway has seen this much.
	}
	if known.Verdict == "" {
		before, err := w.app.StandingAt(ctx, project, known.Revision)
		if ctx.Err() != nil {
			return time.Time{}, ctx.Err()
		} else if err != nil {
			slog.Warn("the verdict before a project's first edit is not known, so that edit is not told", "project", project, "error", err)
			before = now
		}
		known.Verdict, known.Cause = verdictOf(before), before.Cause
	}
	next := told{Since: known.Since, Revision: now.Revision, Verdict: verdictOf(now), Cause: now.Cause, Last: known.Last}
	if next.Verdict != known.Verdict {
		if known.Last != nil && time.Since(known.Last.Timestamp) < gap {
			return known.Last.Timestamp.Add(gap), nil
		}
		next.Last, next.Unqueued, again = new(w.noticeOfTurn(ctx, summary, known)), sequence, time.Now()
		if sequence == 0 {
			next.Unqueued = w.app.Projector.Store.Cursor().Sequence + 1
		}
	}
	if err = w.save(ctx, key, next, version); natserr.Overtaken(err) {
		return time.Now(), nil
	}
	return again, err
}

func (w *verdictWatch) queueLast(ctx context.Context, key string, known told, version uint64) error {
	if err := w.enqueue(ctx, w.shared, *known.Last, known.Unqueued); err != nil {
		return err
	}
	known.Unqueued = 0
	if err := w.save(ctx, key, known, version); !natserr.Overtaken(err) {
		return err
	}
	return nil
}

func (w *verdictWatch) save(ctx context.Context, key string, known told, version uint64) error {
	data, _ := json.Marshal(known) // It holds texts, numbers and a time.
	if err := w.broker.Room(len(data)); err != nil {
		return err
	}
	_, err := w.shared.Progress.Update(ctx, key, data, version)
	return err
}

// verdictOf returns the verdict as the screens show it: a pass of nothing is none.
func verdictOf(s projections.Standing) string {
	if s.Unjudged && s.Verdict == solver.Pass {
		return solver.None
	}
	return s.Verdict
}
