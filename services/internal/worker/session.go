package worker

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/internal/natserr"
	"tolchain/model"
	"tolchain/services/internal/background"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/snapshot"
	"tolchain/services/internal/wake"
	"tolchain/solver"
)

// refinedEvery is how long refined figures wait for others, or for an edit's report to take them along.
const refinedEvery = 25 * time.Millisecond

// A session is one worker's time with one project.
type session struct {
	broker  *broker.Broker
	project string
	head    events.Head
	model   *model.Model
	live    *solver.Live
	found   *findings
	held    heldBack
	sent    uint64 // the sequence of its last report
	// An inherited job counts as failing until it is done. So its session ends once that is shown to be untrue.
	inherited, settled bool

	amongAll, amongBranches place
	shed                    <-chan struct{} // tells it to leave the project to another worker
	changes                 prometheus.Counter

	nudged, edited, refined wake.Signal
	wantsWhole, released    atomic.Bool
	told                    chan Change // those that nudges have carried, or that this process has appended
	mustRead                atomic.Bool // a nudge has come without its changes
}

func newSession(b *broker.Broker, project string) *session {
	return &session{
		broker: b, project: project, model: &model.Model{},
		nudged: wake.NewSignal(), edited: wake.NewSignal(), refined: wake.NewSignal(), told: make(chan Change, mostTold),
	}
}

// run solves the project and follows its edits, until it has been idle for long, its place is wanted, it is given up, or ctx ends.
func (s *session) run(ctx context.Context, request Request) error {
	nudges, err := s.broker.Conn.Subscribe(broker.NudgeSubject+s.project, s.onNudge)
	if err != nil {
		return err
	}
	defer func() { _ = nudges.Unsubscribe() }()
	stopListening := s.broker.Log.Listen(s.project, s.onAppend)
	defer stopListening()
	if err := s.start(ctx, request.Have); err != nil {
		return err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() { cancel(recovering(func() error { return s.refine(ctx) })) }()
	return s.serve(ctx)
}

// serve solves each edit and reports the refined figures, until the session is to end.
func (s *session) serve(ctx context.Context) (err error) {
	var due <-chan time.Time
	quiet, began := time.NewTimer(idleTimeout), time.Now()
	for err == nil {
		quiet.Reset(idleTimeout)
		if s.settled && s.released.Load() || s.inherited && (s.settled || time.Since(began) > time.Minute) {
			return nil
		}
		var allWanted, branchWanted <-chan struct{}
		if s.settled {
			allWanted, branchWanted = s.amongAll.wanted(), s.amongBranches.wanted()
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-allWanted:
			s.amongAll.handedOver()
			return nil
		case <-branchWanted:
			s.amongBranches.handedOver()
			return nil
		case <-s.shed:
			return nil
		case <-quiet.C:
			return nil
		case <-s.nudged:
			sent := s.sent
			err = s.follow(ctx)
			if len(s.held) > 0 && due == nil {
				due = time.After(refinedEvery)
			} else if len(s.held) == 0 && s.sent != sent { // That report took the refined figures along.
				due = nil
			}
		case <-s.refined:
			if due == nil {
				due = time.After(refinedEvery)
			}
		case <-due:
			due, err = nil, s.report(ctx, Report{}, false)
		}
	}
	return err
}

// start solves the project. If the asker has the results of some revision, the first report holds only what has
// changed since.
func (s *session) start(ctx context.Context, have int) error {
	from := snapshot.Load(ctx, s.broker, s.project, 0)
	s.head, s.model = from.Head, from.Model
	if have < s.head.Revision {
		have = 0
	}
	base, options := s.model, background.Solving()
	edits, err := s.read(ctx, func() bool {
		if s.head.Revision == have {
			base = s.model
		}
		return have > 0 && s.head.Revision > have
	})
	if err != nil {
		return err
	}
	var first Report
	if have == 0 || have > s.head.Revision {
		s.live, first.Whole = solver.NewLive(s.model, options), true
	} else {
		s.live, first.Base = solver.NewLive(base, options), have
		s.live.Take()
		s.found = findingsOf(s.live.Results())
		s.live.Update(s.model, edits)
	}
	return s.report(ctx, first, false)
}

// follow solves the changes that have come since the last report.
func (s *session) follow(ctx context.Context) error {
	before := s.head
	edits, err := s.catchUp(ctx)
	whole := s.wantsWhole.Swap(false)
	if err != nil || s.head == before && !whole {
		return err
	}
	s.changes.Add(float64(s.head.Revision - before.Revision))
	s.live.Update(s.model, edits)
	var report Report
	report.Whole = whole
	err = s.report(ctx, report, true)
	s.edited.Raise()
	return err
}

// refine samples in the background, and starts again after each edit. It holds a thread only while it works.
func (s *session) refine(ctx context.Context) error {
	for ctx.Err() == nil {
		background.Run(func() {
			for busy := true; busy; {
				busy = s.live.Refine(ctx, s.refined.Raise) == nil && s.edited.Wait(ctx, time.Second)
			}
		})
		s.edited.Wait(ctx, 2*idleTimeout)
	}
	return ctx.Err()
}

// report sends what has changed, or everything if the report is to be whole. That of an edit leaves long statistics to the next one.
func (s *session) report(ctx context.Context, r Report, ofEdit bool) error {
	changes, whole := s.live.Take(), r.Whole
	if whole {
		changes = &solver.Changes{Results: *s.live.Results()}
		s.found, s.held = findingsOf(&changes.Results), nil
	} else {
		s.found.update(changes)
		s.held = s.held.exchange(changes, ofEdit)
	}
	var err error
	if r.Results, err = encode(s.head.Revision, changes); err != nil {
		return message.Errorf("worker.results_not_written", "%w: %w", errUnsolvable, err)
	}
	s.found.explain(&r.Standing, s.model)
	r.Whole, r.After, s.settled = whole, s.sent, !r.Refining
	return s.send(ctx, r)
}

// send guards each report but the first with the sequence of the one before, so a worker that has lost its job finds out.
func (s *session) send(ctx context.Context, r Report) error {
	msg, err := s.broker.Encode(ctx, broker.ResultsSubject+s.project, r)
	if err != nil {
		return err
	}
	if s.sent == 0 {
		s.sent, err = s.broker.Results.Publish(ctx, msg)
	} else {
		s.sent, err = s.broker.Results.Append(ctx, msg, s.sent)
	}
	if natserr.Overtaken(err) {
		return errSuperseded
	}
	return err
}
