package projections_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"tolchain/events"
	"tolchain/projections"
)

// crashed returns the store that a crash at this moment would leave.
func (f *fixture) crashed(t *testing.T) *projections.Store {
	dir := filepath.Join(t.TempDir(), "copy")
	same(t, "copying", nil, os.CopyFS(dir, os.DirFS(f.dir)))
	s := must(projections.Open(dir, "build 1"))
	t.Cleanup(func() { _ = s.Close() })
	return s
}

// shown returns all that readers can learn of the project p, about two of its revisions.
func shown(s *projections.Store, from, to int) []any {
	var changes []string
	for _, change := range must(s.Changes("p", from, to, 100)) {
		changes = append(changes, projections.HashOf(change))
	}
	return []any{
		s.Summary("p"), s.Cursor(), changes, must(s.Hash("p", from)), must(s.Results("p", 0)),
		string(must(must(s.Model("p", to)).MarshalJSON())), projections.HashOf(must(s.Search("p", from, fmt.Appendf(nil, `"new":"%d"`, to)))),
	}
}

func TestAcceptedChangesReadAsAppliedOnesDo(t *testing.T) {
	t.Parallel()
	quick, plain, random := setUp(t, 1, ""), setUp(t, 1, ""), rand.New(rand.NewPCG(3, 4))
	const last = 40
	for revision := 2; revision <= last; revision++ {
		records := []events.Record{record("p", revision, strings.Repeat("x", random.IntN(30_000)))} // Some bring a checkpoint.
		must(quick.Accept(records))
		must(plain.Apply(records))
		update := results(revision, random.IntN(4) == 0, fmt.Sprint("requirements/r", random.IntN(5)), fmt.Sprint(revision))
		same(t, "the news", must(plain.Settle("p", update)), must(quick.Settle("p", update)))
		if random.IntN(5) == 0 {
			same(t, "flushing", nil, quick.Flush())
			same(t, "after a crash", shown(plain.Store, 1, revision), shown(quick.crashed(t), 1, revision))
		}
		from, to := 1+random.IntN(revision), revision-random.IntN(min(revision, 5))
		same(t, "forwards", shown(plain.Store, from, to), shown(quick.Store, from, to))
		same(t, "backwards", shown(plain.Store, to, from), shown(quick.Store, to, from))
	}
	quick.reopen("build 1")
	same(t, "after a restart", shown(plain.Store, last, 2), shown(quick.Store, last, 2))
}

func TestACrashBeforeTheFlushLeavesTheCursorBehindToo(t *testing.T) {
	t.Parallel()
	f := setUp(t, 2, "")
	must(f.Accept([]events.Record{record("p", 3, "")}))
	must(f.Settle("p", results(3, true, "requirements/r", "3")))
	same(t, "shown and written", []int{3, 2}, []int{f.Summary("p").Revision, f.Written("p")})
	left := f.crashed(t)
	same(t, "the revision, the cursor and the results", []int{2, 2, 0}, []int{left.Summary("p").Revision, left.Cursor().Revision, left.Summary("p").Results.Revision})
}

func TestWhatCannotWaitIsWrittenAtOnce(t *testing.T) {
	t.Parallel()
	act := record("p", 4, "")
	act.Change.Events = []events.Event{{Type: "member.added", Area: events.Team, Path: "members/ann"}}
	for name, r := range map[string]events.Record{
		"a new project":      record("q", 1, ""),
		"an act of the team": act,
		"a large change":     record("p", 4, strings.Repeat("x", 300_000)),
	} {
		t.Run(name, func(t *testing.T) {
			f := setUp(t, 2, "")
			must(f.Accept([]events.Record{record("p", 3, "")}))
			must(f.Accept([]events.Record{r}))
			same(t, "the projects", f.Projects(), f.crashed(t).Projects())
		})
	}
}

func TestAFailedFlushKeepsWhatIsShownAndStopsTheRest(t *testing.T) {
	t.Parallel()
	f := setUp(t, 2, "")
	same(t, "closing", nil, f.Close()) // No write succeeds from here on.
	must(f.Model("p", 2))
	must(f.Accept([]events.Record{record("p", 3, "")}))
	errFlush := f.Flush()
	_, errNext := f.Accept([]events.Record{record("p", 4, "")})
	same(t, "the failures", []bool{true, true}, []bool{errFlush != nil, errNext != nil})
	same(t, "shown and written", []int{3, 2}, []int{f.Summary("p").Revision, f.Written("p")})
}

func TestFlushesRunBesideEditsAndReads(t *testing.T) {
	t.Parallel()
	f, turns := setUp(t, 1, ""), make(chan struct{})
	var others sync.WaitGroup
	for _, task := range []func(){
		func() { same(t, "flushing", nil, f.Flush()) },
		func() {
			newest := f.Summary("p").Revision
			same(t, "the number of changes", newest, len(must(f.Changes("p", newest, 1, 1000))))
		},
	} {
		others.Go(func() {
			for range turns {
				task()
			}
		})
	}
	const last = 100
	for revision := 2; revision <= last; revision++ {
		must(f.Accept([]events.Record{record("p", revision, "")}))
		turns <- struct{}{}
		must(f.Settle("p", results(revision, false, fmt.Sprint("requirements/r", revision), "1")))
	}
	close(turns)
	others.Wait()
	want := shown(f.Store, last, 1)
	f.reopen("build 1")
	same(t, "after a restart", want, shown(f.Store, last, 1))
}
