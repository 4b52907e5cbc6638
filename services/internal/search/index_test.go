package search

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"tolchain/events"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/history"
	"tolchain/services/internal/projector"
)

func init() { maxReasons, maxScanned, maxReplayed = 20, 60, 10 }

// A fixture is an index that follows the log of the project p.
type fixture struct {
	*testing.T
	ctx       context.Context
	broker    *broker.Broker
	projector *projector.Projector
	index     *Index
	stop      func()
	head      events.Head
	model     *model.Model
}

type noWatcher struct{}

func (noWatcher) Changed(projections.Applied)        {}
func (noWatcher) Solved(string, projections.Results) {}

func setUp(t *testing.T, file string) *fixture {
	f := &fixture{T: t, ctx: brokertest.Context(t), model: &model.Model{}}
	f.broker = brokertest.Must(broker.Open(f.ctx, broker.Options{Dir: t.TempDir(), Bulk: true}))
	t.Cleanup(f.broker.Close)
	f.projector = brokertest.Must(projector.Open(f.ctx, f.broker, t.TempDir()))
	var running sync.WaitGroup
	running.Go(func() { _ = f.projector.Run(f.ctx, noWatcher{}) })
	t.Cleanup(running.Wait)
	f.write("", model.Diff(f.model, brokertest.Must(model.Read([]byte(file)))))
	f.start()
	return f
}

func (f *fixture) start() {
	ctx, cancel := context.WithCancel(f.ctx)
	index := &Index{}
	var running sync.WaitGroup
	running.Go(func() { index.Run(ctx, f.projector, history.New(f.projector.Store)) })
	f.index, f.stop = index, func() { cancel(); running.Wait() }
	f.Cleanup(f.stop)
}

func (f *fixture) file() string { return filepath.Join(f.projector.Dir(), fileName) }

func (f *fixture) write(reason string, edits []model.Edit) {
	change := events.Change{ID: fmt.Sprint(f.head.Revision), Author: "ann", Time: time.Now(), Reason: reason, Events: events.Of(edits)}
	f.head = brokertest.Must(f.broker.Log.Append(f.ctx, "p", f.head, change))
	f.model = brokertest.Must(f.model.Apply(edits))
}

func (f *fixture) patch(patch string) { f.write("", brokertest.Must(f.model.Patch([]byte(patch)))) }

func (f *fixture) rename(path, id string) { f.write("", brokertest.Must(f.model.Rename(path, id))) }

func (f *fixture) find(text string, page Page) Found {
	f.Helper()
	scopes := []Scope{{Project: "p", Revision: f.head.Revision}}
	f.projector.Await(f.ctx, func() bool { return f.projector.Store.Summary("p").Revision == f.head.Revision })
	for f.ctx.Err() == nil {
		f.index.Await(f.ctx, scopes)
		if found := brokertest.Must(f.index.Find(f.ctx, brokertest.Must(Parse(text)), scopes, page)); found.Complete {
			return found
		}
	}
	f.Fatal("the index has not caught up")
	return Found{}
}

func (f *fixture) paths(text string, page Page) (paths []string) {
	f.Helper()
	for _, h := range f.find(text, page).Hits {
		paths = append(paths, h.Path)
	}
	return paths
}

// finds checks all the hits of some queries, in order.
func (f *fixture) finds(wanted map[string]string) {
	f.Helper()
	for text, want := range wanted {
		if got := strings.Join(f.paths(text, Page{Limit: 100}), " "); got != want {
			f.Errorf("%q finds %q, want %q", text, got, want)
		}
	}
}

const pump = `tolchain: 1
name: Water pump
document: {drawing_number: WP-7731}
parts:
  front: {name: Bearing, number: 6205-2RS}
  shaft: {name: Вал ведущий, number: АБВГ.715412.003, note: Шейка под съёмный подшипник}
  cap: {name: 前轴承盖}
dimensions:
  seat_bore: {size: 18 H7, note: The bearings are pressed in}
  spigot: {size: Ø18 g6}
  long: {size: 180 ±0.10, from: casing.left, to: casing.right}
requirements:
  play: {name: Shaft play, formula: seat_bore - spigot, limits: 0..0.05}
processes:
  route:
    part: shaft
    blank: {Z1: {from: A, to: B, tolerance: 1}}
    cuts: {S1: {op: 10, name: grind, surface: B, datum: A, tolerance: 0.1, min_stock: 0.2}}
measurements:
  lot1: {of: spigot, values: [17.9871], serials: [SN4711]}
  lot2: {of: spigot, values: [17.99], note: Night shift}
`

func TestWhatIsFound(t *testing.T) {
	t.Parallel()
	setUp(t, pump).finds(map[string]string{
		"pumps":                "project",
		"7731":                 "document",
		"bearing":              "parts/front dimensions/seat_bore",
		"bearings ":            "parts/front dimensions/seat_bore",
		"beari":                "parts/front dimensions/seat_bore",
		"beari ":               "",
		"подшипника":           "parts/shaft",
		"СЪЕМНОГО":             "parts/shaft",
		"6205-2RS":             "parts/front",
		"6205 2rs":             "parts/front",
		"6205-2Z":              "",
		"АБВГ.715412.003":      "parts/shaft",
		"715412":               "parts/shaft",
		"轴承":                   "parts/cap",
		"盖":                    "parts/cap",
		"承轴":                   "",
		"18 H7":                "dimensions/seat_bore",
		"18Н7":                 "dimensions/seat_bore",
		"Ø18":                  "dimensions/seat_bore dimensions/spigot",
		"18":                   "dimensions/seat_bore dimensions/spigot dimensions/long",
		"180 ±0,1":             "dimensions/long",
		"bore":                 "dimensions/seat_bore",
		"seat_bore":            "dimensions/seat_bore",
		"casing":               "parts/casing dimensions/long",
		"play of the shaft":    "requirements/play",
		"grinding":             "processes/route/cuts/S1",
		"night":                "measurements/lot2",
		"17.9871":              "",
		"SN4711":               "",
		"bearing pump nothing": "",
		"* ?":                  "",
	})
}

func TestEntriesAreFoundAsTheyAreNow(t *testing.T) {
	t.Parallel()
	f := setUp(t, pump)
	f.finds(map[string]string{"route": "processes/route"})
	f.patch(`{"parts": {"front": {"name": "Bush"}, "cap": null}, "dimensions": {"spigot": {"size": "20 g6"}}}`)
	f.patch(`{"processes": {"route": {"cuts": {"S2": {"op": 20, "name": "lap", "surface": "B", "datum": "A", "tolerance": 0.01}}}}}`)
	f.rename("processes/route", "way")
	f.rename("processes/way", "plan")
	f.rename("dimensions/seat_bore", "hole")
	f.patch(`{"dimensions": {"long": {"from": "body.left", "to": "body.right"}}}`)
	now := map[string]string{
		"bearing": "dimensions/hole", "bush": "parts/front", "轴承": "", "Ø18": "dimensions/hole", "20 g6": "dimensions/spigot", "seat": "",
		"route": "", "way": "", "grind": "processes/plan/cuts/S1", "lap": "processes/plan/cuts/S2", "casing": "", "body": "parts/body dimensions/long",
	}
	f.finds(now)
	f.stop()
	if err := os.Remove(f.file()); err != nil {
		t.Fatal(err)
	}
	f.start()
	f.finds(now)
}

func TestPagesAddUpToTheWhole(t *testing.T) {
	t.Parallel()
	file := "tolchain: 1\nname: Shims\ndimensions:\n"
	for i := range 600 {
		file += fmt.Sprintf("  d%d: {size: 1 ±0.1, name: Shim%s}\n", i, strings.Repeat(" thin", i%7))
	}
	f := setUp(t, file)
	whole := f.paths("shim", Page{Limit: 1000})
	if got := slices.Concat(f.paths("shim", Page{Limit: 7}), f.paths("shim", Page{Offset: 7, Limit: 90})); !slices.Equal(got, whole[:97]) || len(whole) != 601 {
		t.Errorf("two pages give %v of %d hits, want %v of 601", got, len(whole), whole[:97])
	}
	found := f.find("shim", Page{Kinds: []Kind{Project}, Offset: 1, Limit: 5})
	if diff := cmp.Diff(Found{Total: 1, Kinds: map[Kind]int{Project: 1, Size: 600}, Complete: true}, found); diff != "" {
		t.Errorf("past the last page of one kind (-want +got)\n%s", diff)
	}
}

func TestALongLogKeepsItsNewestReasons(t *testing.T) {
	t.Parallel()
	f := setUp(t, pump)
	f.write("Oldest", nil)
	f.write(`Second, "events": "reason":""`, nil)
	f.finds(map[string]string{"oldest": "changes/2"})
	f.stop()
	f.patch(`{"parts": {"cap": null}, "name": "Oil pump"}`)
	for range maxReasons - 1 {
		f.write("Trial", nil)
	}
	f.projector.Await(f.ctx, func() bool { return f.projector.Store.Summary("p").Revision == f.head.Revision })
	f.start()
	f.finds(map[string]string{"oldest": "", "second": "changes/3", "轴承": "", "oil": "project"})
	if got, want := f.paths("trial", Page{Limit: 1}), fmt.Sprint("changes/", f.head.Revision); !slices.Equal(got, []string{want}) {
		t.Errorf("the first hit is %v, want the newest, %s", got, want)
	}
}

func TestOneUpdateReadsOnlyTheNewestChangesForReasons(t *testing.T) {
	t.Parallel()
	f := setUp(t, pump)
	f.stop()
	f.write("Beyond", nil)
	f.write("Within", nil)
	for range maxScanned - 1 {
		f.write("", nil)
	}
	f.projector.Await(f.ctx, func() bool { return f.projector.Store.Summary("p").Revision == f.head.Revision })
	f.start()
	f.finds(map[string]string{"beyond": "", "within": "changes/3"})
}

func TestADamagedIndexIsBuiltAgain(t *testing.T) {
	t.Parallel()
	for name, spoil := range map[string]func([]byte) []byte{
		"a changed document": func(data []byte) []byte { return bytes.ReplaceAll(data, []byte("6205-2RS"), []byte("6206-2RS")) },
		"a changed word":     func(data []byte) []byte { return bytes.ReplaceAll(data, []byte("w6205\x00"), []byte("w6204\x00")) },
		"cut short":          func(data []byte) []byte { return data[:3*os.Getpagesize()] },
		"no database":        func([]byte) []byte { return []byte("something else") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := setUp(t, pump)
			f.finds(map[string]string{"6205": "parts/front"})
			f.stop()
			if err := os.WriteFile(f.file(), spoil(brokertest.Must(os.ReadFile(f.file()))), 0o600); err != nil {
				t.Fatal(err)
			}
			f.start()
			hits := f.find("6205", Page{Limit: 1}).Hits
			for len(hits) == 0 { // A damaged key is noticed only once its bucket has been read through.
				hits = f.find("6205", Page{Limit: 1}).Hits
			}
			if hits[0].Excerpt != "6205-2RS" {
				t.Errorf("the excerpt is %q", hits[0].Excerpt)
			}
		})
	}
}

func TestTheIndexOfAnotherLogIsDropped(t *testing.T) {
	t.Parallel()
	old, restored := setUp(t, pump), setUp(t, "tolchain: 1\nname: Winch")
	old.finds(map[string]string{"pump": "project"})
	restored.finds(map[string]string{"winch": "project"})
	old.stop()
	restored.stop()
	if err := os.Rename(old.file(), restored.file()); err != nil {
		t.Fatal(err)
	}
	restored.start()
	restored.finds(map[string]string{"pump": "", "winch": "project"})
}
