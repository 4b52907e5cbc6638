package projector_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tolchain/projections"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/metrics"
	"tolchain/services/internal/projector"
	"tolchain/services/internal/worker"
)

func sized(size string) string {
	return "tolchain: 1\ndimensions: {a: " + size + "}\nrequirements: {r: {formula: a, limits: 15 ±0.2}}"
}

// A running is a projector, with what it has told its watcher.
type running struct {
	*projector.Projector
	t    *testing.T
	ctx  context.Context
	stop func()
	told []string
}

func (r *running) Changed(a projections.Applied) {
	r.told = append(r.told, fmt.Sprint("change ", a.Head.Revision))
}

func (r *running) Solved(_ string, news projections.Results) {
	r.told = append(r.told, fmt.Sprint("results ", news.Revision, " ", news.Verdict))
}

func run(t *testing.T, b *broker.Broker, dir string) *running {
	ctx, cancel := context.WithCancel(brokertest.Context(t))
	r := &running{Projector: brokertest.Must(projector.Open(ctx, b, dir)), t: t, ctx: ctx}
	var done sync.WaitGroup
	done.Go(func() {
		if err := r.Run(ctx, r); err != nil {
			t.Error(err)
		}
	})
	r.stop = func() { cancel(); done.Wait() }
	t.Cleanup(r.stop)
	return r
}

func (r *running) await(what string, condition func(projections.Summary) bool) {
	r.t.Helper()
	if !r.Await(r.ctx, func() bool { return condition(r.Store.Summary("p")) }) {
		r.t.Fatalf("gave up waiting for %s, at %+v", what, r.Store.Summary("p"))
	}
}

func (r *running) awaitRevision(revision int) {
	r.t.Helper()
	r.await(fmt.Sprint("revision ", revision), func(s projections.Summary) bool { return s.Revision == revision })
}

func (r *running) hasTold(want ...string) {
	r.t.Helper()
	r.Steady(func() {
		if diff := cmp.Diff(want, r.told); diff != "" {
			r.t.Errorf("(-want +got)\n%s", diff)
		}
	})
}

func TestARestartGoesOnFromTheCursor(t *testing.T) {
	t.Parallel()
	b, dir := brokertest.Open(t), t.TempDir()
	brokertest.Append(t, b, "p", sized("1"), sized("2"))
	first := run(t, b, dir)
	first.awaitRevision(2)
	first.hasTold("change 1", "change 2")
	first.stop()

	brokertest.Append(t, b, "p", sized("3"))
	second := run(t, b, dir)
	second.awaitRevision(3)
	second.hasTold("change 3")
	if !second.Ready() {
		t.Error("it has the whole log, and is not ready")
	}
}

func TestProjectionsThatDoNotFitAreSetAsideAndRebuilt(t *testing.T) {
	t.Parallel()
	for name, spoil := range map[string]func(t *testing.T, dir string){
		"an unreadable file": func(t *testing.T, dir string) {
			if err := os.WriteFile(filepath.Join(dir, "projections-1.db"), make([]byte, 1<<16), 0o600); err != nil {
				t.Fatal(err)
			}
		},
		"those of another log": func(t *testing.T, dir string) {
			other := brokertest.Open(t)
			brokertest.Append(t, other, "p", sized("9"))
			r := run(t, other, dir)
			r.awaitRevision(1)
			r.stop()
		},
	} {
		t.Run(name, func(t *testing.T) {
			b, dir := brokertest.Open(t), t.TempDir()
			spoil(t, dir)
			brokertest.Append(t, b, "p", sized("1"), sized("2"))
			r := run(t, b, dir)
			r.awaitRevision(2)
			r.hasTold("change 1", "change 2")
			if kept, _ := filepath.Glob(filepath.Join(dir, "*.old")); len(kept) != 1 {
				t.Errorf("the files set aside are %v", kept)
			}
		})
	}
}

func TestMissingResultsAreAskedFor(t *testing.T) {
	t.Parallel()
	b := brokertest.Open(t)
	brokertest.Append(t, b, "p", sized("15 ±0.1"))
	r := run(t, b, t.TempDir())
	var solving sync.WaitGroup
	solving.Go(func() { worker.Run(r.ctx, b, metrics.New()) })
	t.Cleanup(solving.Wait)
	r.await("the first results", func(s projections.Summary) bool { return s.Settled() && s.Results.Verdict == "pass" })
	brokertest.Append(t, b, "p", sized("15 ±0.3"))
	r.await("the results of an edit", func(s projections.Summary) bool { return s.Settled() && s.Results.Verdict == "fail" })
}

func TestAReportIsTakenOnlyOnTopOfTheOneBefore(t *testing.T) {
	t.Parallel()
	b := brokertest.Open(t)
	brokertest.Append(t, b, "p", sized("1"))
	nudges := brokertest.Must(b.Conn.SubscribeSync(broker.NudgeSubject + "p"))
	r := run(t, b, t.TempDir())
	brokertest.Must(nudges.NextMsgWithContext(r.ctx)) // It asks only once it listens for reports.

	send := func(verdict string, whole bool, after uint64) uint64 {
		report := worker.Report{After: after}
		report.Revision, report.Verdict, report.Whole = 1, verdict, whole
		return brokertest.Must(b.JS.Publish(r.ctx, broker.ResultsSubject+"p", brokertest.Must(json.Marshal(report)))).Sequence
	}
	next := send("next", false, send("whole", true, 0))
	send("after the gap", false, send("past a gap", false, next+100))
	send("whole again", true, 0)
	r.await("the last report", func(s projections.Summary) bool { return s.Results.Verdict == "whole again" })
	r.hasTold("change 1", "results 1 whole", "results 1 next", "results 1 whole again")
}
