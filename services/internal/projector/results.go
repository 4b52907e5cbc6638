package projector

import (
	"context"
	"log/slog"
	"slices"
	"strings"
	"time"

	"tolchain/events"
	"tolchain/internal/streams"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/worker"
)

// askEvery is how often results that are still missing are asked for again.
const askEvery = 500 * time.Millisecond

// mostAsked bounds the requests of one round for projects that no one is using. After an upgrade the results of all are missing,
// and a request for each in every round would take more time than the solving.
const mostAsked = 50

// A reportState is where a project's run of reports stands.
type reportState struct {
	last       uint64    // the sequence of the last one taken in, or 0 if the run is broken
	heard      time.Time // when one last came, or was asked for
	wanted     time.Time // when someone last read the project
	needsWhole bool      // the last one that came did not fit, so only the whole will do
}

// Want says that a branch is being read. Unlike those of a main line, its missing results are not asked for otherwise.
func (p *Projector) Want(project string) {
	p.withReportState(project, func(r *reportState) { r.wanted = time.Now() })
}

func (p *Projector) withReportState(project string, use func(*reportState)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.reports[project] == nil {
		p.reports[project] = &reportState{}
	}
	use(p.reports[project])
}

// ask sends a request for a project's results, and does not wait for it.
func (p *Projector) ask(ctx context.Context, project string, request worker.Request) {
	whole := request.Whole
	if results := p.Store.Summary(project).Results; !results.Refining && results.Error == "" && !whole {
		request.Have = results.Revision
	}
	p.withReportState(project, func(r *reportState) {
		if whole || !r.needsWhole { // or steady editing would put off the request for the whole for ever
			r.heard = time.Now()
		}
	})
	p.tasks.Go(func() {
		if err := worker.Ask(ctx, p.broker, project, request); err != nil && ctx.Err() == nil {
			slog.Debug("results could not be asked for", "project", project, "error", err)
		}
	})
}

func (p *Projector) askFor(ctx context.Context, records []events.Record) {
	byProject := map[string][]events.Record{}
	for _, r := range records {
		byProject[r.Project] = append(byProject[r.Project], r)
	}
	for project, own := range byProject {
		p.Want(project)
		p.ask(ctx, project, worker.RequestAfter(own))
	}
}

// askForMissing asks for the results that are missing, until ctx ends. It makes up for any message that is lost.
func (p *Projector) askForMissing(ctx context.Context) {
	for p.Await(ctx, p.Ready) && ctx.Err() == nil {
		for _, m := range p.missing() {
			p.ask(ctx, m.project, worker.Request{Whole: m.last == 0})
		}
		broker.Pause(ctx, askEvery)
	}
}

// A missingResult is a project whose results are due to be asked for.
type missingResult struct {
	project string
	reportState
}

// missing returns all that are due and in use, and some of the others: those that have waited longest.
func (p *Projector) missing() []missingResult {
	var inUse, others []missingResult
	for _, s := range p.Store.Projects() {
		if s.Settled() {
			continue
		}
		m := missingResult{project: s.ID}
		p.withReportState(s.ID, func(r *reportState) { m.reportState = *r })
		switch {
		case time.Since(m.heard) <= askEvery:
		case time.Since(m.wanted) < time.Hour:
			inUse = append(inUse, m)
		case events.IsProjectID(s.ID):
			others = append(others, m)
		}
	}
	slices.SortStableFunc(others, func(a, b missingResult) int { return a.heard.Compare(b.heard) })
	return append(inUse, others[:min(len(others), mostAsked)]...)
}

func (p *Projector) followResults(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	state, err := p.broker.Results.State(ctx)
	if err != nil {
		return err
	}
	feed := p.broker.Results.Feed(broker.ResultsSubject+"*", state.LastSeq)
	defer feed.Close()
	p.mu.Lock()
	for _, r := range p.reports { // Some reports may have been missed.
		r.last = 0
	}
	p.mu.Unlock()
	p.tasks.Go(func() { p.askForMissing(ctx) })
	for {
		msg, err := feed.Await(ctx)
		if err == nil {
			err = p.takeReport(ctx, msg)
		}
		if err != nil {
			return err
		}
	}
}

// takeReport stores a worker's report, if it fits on top of the results that the store has.
func (p *Projector) takeReport(ctx context.Context, msg *streams.Message) error {
	project := strings.TrimPrefix(msg.Subject, broker.ResultsSubject)
	var report worker.Report
	if err := p.broker.Decode(ctx, msg.Header, msg.Data, &report); err != nil {
		return err
	}
	// Results can overtake their change. They wait for it, so that no one sees figures before their cause.
	waiting, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	fits := report.Revision > 0 && p.Ready() && p.Await(waiting, func() bool { return p.Store.Summary(project).Revision >= report.Revision })
	have := p.Store.Summary(project).Results
	p.withReportState(project, func(r *reportState) {
		follows := report.After != 0 && report.After == r.last
		starts := report.Base != 0 && report.Base == have.Revision && !have.Refining && have.Error == ""
		fits = fits && report.Revision >= have.Revision && (report.Whole || follows || starts)
		if fits {
			r.last, r.heard = msg.Sequence, time.Now()
		} else {
			r.last = 0 // askForMissing will ask for the whole.
		}
		r.needsWhole = !fits
	})
	if !fits {
		return nil
	}
	p.order.Lock()
	defer p.order.Unlock()
	news, err := p.Store.Settle(project, report.Results)
	if news != nil {
		p.watcher.Solved(project, *news)
		p.wake()
		p.solved.Raise()
	}
	return err
}
