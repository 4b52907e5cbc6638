package worker_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/nats-io/nats.go/jetstream"

	"tolchain/events"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/metrics"
	"tolchain/services/internal/worker"
)

// plates returns a model whose height passes while the tolerance of a is at most 0.15.
func plates(tolerance float64) string {
	return fmt.Sprintf(`tolchain: 1
dimensions: {a: 15 ±%g, b: 15 ±0.1}
requirements:
  height: {formula: a + b, limits: 30 ±0.25}
  alone: {formula: b, limits: 15 ±0.2}`, tolerance)
}

type fixture struct {
	t       *testing.T
	ctx     context.Context
	broker  *broker.Broker
	reports jetstream.MessagesContext
	last    uint64 // the sequence of the last report read
}

func setUp(t *testing.T, files ...string) *fixture {
	t.Parallel()
	f := &fixture{t: t, ctx: brokertest.Context(t), broker: brokertest.Open(t)}
	f.reports = brokertest.Must(brokertest.Must(f.broker.Results.OrderedConsumer(f.ctx, jetstream.OrderedConsumerConfig{})).Messages())
	t.Cleanup(f.reports.Stop)
	brokertest.Append(t, f.broker, "p", files...)
	return f
}

func (f *fixture) startWorker() {
	var running sync.WaitGroup
	running.Go(func() { worker.Run(f.ctx, f.broker, metrics.New()) })
	f.t.Cleanup(running.Wait)
}

func (f *fixture) ask(r worker.Request) {
	f.t.Helper()
	if err := worker.Ask(f.ctx, f.broker, "p", r); err != nil {
		f.t.Fatal(err)
	}
}

// settle reads reports until a revision has settled, and returns the first. Each of the others must name the one before.
func (f *fixture) settle(revision int) worker.Report {
	f.t.Helper()
	var reports []worker.Report
	for {
		msg := brokertest.Must(f.reports.Next(jetstream.NextContext(f.ctx)))
		var r worker.Report
		if err := f.broker.Decode(f.ctx, msg.Headers(), msg.Data(), &r); err != nil || r.After != f.last || r.Revision != revision {
			f.t.Fatalf("after the report %d came %+v, %v", f.last, r, err)
		}
		reports, f.last = append(reports, r), brokertest.Must(msg.Metadata()).Sequence.Stream
		if !r.Refining {
			return reports[0]
		}
	}
}

// holds checks whether a report is whole, and the verdict of each of its entries.
func (f *fixture) holds(r worker.Report, whole bool, verdicts map[string]string) {
	f.t.Helper()
	got := map[string]string{}
	for _, path := range slices.Sorted(maps.Keys(r.Entries)) {
		var result struct{ Verdict string }
		if err := json.Unmarshal(r.Entries[path], &result); err != nil {
			f.t.Fatal(err)
		}
		got[path] = result.Verdict
	}
	maps.DeleteFunc(got, func(_, verdict string) bool { return verdict == "" }) // A dimension has limits, and no verdict.
	if diff := cmp.Diff([]any{whole, verdicts}, []any{r.Whole, got}); diff != "" {
		f.t.Errorf("(-want +got)\n%s", diff)
	}
}

func TestReportsHoldOnlyWhatAnEditAffectsUnlessTheWholeIsAskedFor(t *testing.T) {
	f := setUp(t, plates(0.1))
	f.startWorker()
	f.ask(worker.Request{})
	f.holds(f.settle(1), true, map[string]string{"requirements/height": "pass", "requirements/alone": "pass"})

	brokertest.Append(t, f.broker, "p", plates(0.2))
	f.ask(worker.Request{})
	f.holds(f.settle(2), false, map[string]string{"requirements/height": "fail"})

	f.ask(worker.Request{Whole: true})
	f.holds(f.settle(2), true, map[string]string{"requirements/height": "fail", "requirements/alone": "pass"})
}

func TestAChangeOfTheSameProcessNeedsNoNudgeAndARefusedOneIsNotSolved(t *testing.T) {
	f := setUp(t)
	first := brokertest.Append(t, f.broker, "p", plates(0.1))
	f.startWorker()
	f.ask(worker.Request{})
	f.settle(1)
	second := brokertest.Append(t, f.broker, "p", plates(0.2))
	f.holds(f.settle(2), false, map[string]string{"requirements/height": "fail"})

	second.Sequence = first.Sequence // The server takes this for a writer that lags.
	if _, err := f.broker.Log.AppendJSON(f.ctx, "p", second, change(second, 0.2, 0.1).JSON); !errors.Is(err, events.ErrStale) {
		t.Fatal(err)
	}
	f.ask(worker.Request{Whole: true})
	f.holds(f.settle(2), true, map[string]string{"requirements/height": "fail", "requirements/alone": "pass"})
}

// change returns the change that takes the model at a head from one tolerance to another, and stores it nowhere.
func change(after events.Head, from, to float64) worker.Change {
	edits := model.Diff(brokertest.Must(model.Read([]byte(plates(from)))), brokertest.Must(model.Read([]byte(plates(to)))))
	data := brokertest.Must(json.Marshal(events.Change{Format: events.Format, Revision: after.Revision + 1, Previous: after.Hash, Events: events.Of(edits)}))
	return worker.Change{Head: events.Head{Revision: after.Revision + 1, Hash: projections.HashOf(data), Sequence: after.Sequence + 1}, JSON: data}
}

func TestACarriedChangeIsTakenOnlyIfItIsWholeAndFollows(t *testing.T) {
	for name, c := range map[string]struct {
		carried func(head events.Head) worker.Change
		verdict string
	}{
		"sound":            {func(h events.Head) worker.Change { return change(h, 0.1, 0.12) }, "pass"},
		"past a gap":       {func(h events.Head) worker.Change { h.Revision++; return change(h, 0.1, 0.12) }, "fail"},
		"of another log":   {func(h events.Head) worker.Change { h.Hash = "other"; return change(h, 0.1, 0.12) }, "fail"},
		"with a wrong sum": {func(h events.Head) worker.Change { c := change(h, 0.1, 0.12); c.Head.Hash = h.Hash; return c }, "fail"},
	} {
		t.Run(name, func(t *testing.T) {
			f := setUp(t)
			head := brokertest.Append(t, f.broker, "p", plates(0.1))
			f.startWorker()
			f.ask(worker.Request{})
			f.settle(1)
			// The change in the log differs from the carried one, so the verdict tells which was taken.
			otherProcess := &broker.Broker{Log: brokertest.Must(events.Open(f.ctx, f.broker.JS, 1))}
			t.Cleanup(otherProcess.Log.Close)
			brokertest.Append(t, otherProcess, "p", plates(0.2))
			f.ask(worker.Request{Changes: []worker.Change{c.carried(head)}})
			f.holds(f.settle(2), false, map[string]string{"requirements/height": c.verdict})
		})
	}
}

func TestANewWorkerBuildsOnTheResultsThatTheAskerHas(t *testing.T) {
	f := setUp(t, plates(0.1), plates(0.2))
	f.startWorker()
	f.ask(worker.Request{Have: 1})
	first := f.settle(2)
	f.holds(first, false, map[string]string{"requirements/height": "fail"})
	if first.Base != 1 {
		t.Errorf("the report builds on revision %d", first.Base)
	}
}

func TestADamagedLogIsSolvedAtItsLastGoodRevision(t *testing.T) {
	f := setUp(t, plates(0.2))
	brokertest.Damage(t, f.broker, "p")
	f.startWorker()
	f.ask(worker.Request{})
	f.holds(f.settle(1), true, map[string]string{"requirements/height": "fail", "requirements/alone": "pass"})
}

func TestAskingTwiceQueuesOneJob(t *testing.T) {
	f := setUp(t, plates(0.1))
	f.ask(worker.Request{})
	f.ask(worker.Request{})
	if jobs := brokertest.Must(f.broker.Jobs.Info(f.ctx)).State.Msgs; jobs != 1 {
		t.Errorf("there are %d jobs", jobs)
	}
}

// offerInVain has the first job offered to some workers that never begin it.
func (f *fixture) offerInVain(times int) {
	f.ask(worker.Request{})
	queue := brokertest.Must(f.broker.Jobs.CreateConsumer(f.ctx, jetstream.ConsumerConfig{Durable: "solvers", AckWait: 4 * time.Second, MaxAckPending: -1}))
	for range times {
		if err := brokertest.Must(queue.Next()).Nak(); err != nil {
			f.t.Fatal(err)
		}
	}
}

func TestAJobThatWasOftenLostOnItsWayIsSolved(t *testing.T) {
	f := setUp(t, plates(0.1))
	f.offerInVain(8)
	f.startWorker()
	if r := f.settle(1); r.Verdict != "pass" {
		t.Errorf("got %+v", r)
	}
}

func TestAJobThatHasEndedFiveWorkersIsReportedWithACode(t *testing.T) {
	f := setUp(t, plates(0.1))
	f.offerInVain(1)
	brokertest.Must(f.broker.Starts.Put(f.ctx, "1", []byte("5")))
	f.startWorker()
	r := f.settle(1)
	if r.Verdict != "error" || r.ErrorCoded == nil || r.ErrorCoded.Code != "worker.ends_workers" || r.ErrorCoded.Text != r.Error {
		t.Errorf("got %+v", r)
	}
}
