package services_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

var (
	rounds = flag.Int("rounds", 0, "how many faults TestMixedFaults makes; with -long alone, it makes each kind once")
	seed   = flag.Uint64("seed", 1, "picks the faults of TestMixedFaults")
	only   = flag.String("fault", "", "keeps TestMixedFaults to the faults whose names hold this text")
)

// roundsOfAnEpisode bounds how long one history grows. Episodes begin empty, and run side by side.
const roundsOfAnEpisode = 50

// TestMixedFaults makes one fault after another while people work, and checks that the server keeps its word to them.
// The seed fixes the faults, their victims and their lengths, but not the moment at which each meets the writes.
func TestMixedFaults(t *testing.T) {
	total := *rounds
	if total == 0 {
		onlyIfLong(t)
		total = len(faultsOfASingle) + len(faultsOfACluster) + 2
	}
	t.Parallel()
	figures := &tally{stalls: map[string][]time.Duration{}}
	t.Cleanup(func() { t.Log(figures) })
	for done := 0; done < total; done += roundsOfAnEpisode {
		seed := *seed + uint64(done/roundsOfAnEpisode)
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			if total > roundsOfAnEpisode { // A lone episode would wait behind every other test, and then run by itself.
				t.Parallel()
			}
			newEpisode(t, seed, figures).play(min(roundsOfAnEpisode, total-done))
		})
	}
}

// An episode is one history, which moves between a single process and a cluster.
type episode struct {
	*workload
	random   *rand.Rand
	disk     string // on which single processes lie
	canFill  bool   // the disk is a small one
	probe    *actor
	watchers []*watcher
	figures  *tally
}

func newEpisode(t *testing.T, seed uint64, figures *tally) *episode {
	e := &episode{random: rand.New(rand.NewPCG(seed, 0)), disk: smallDisk(t, smallDiskMegabytes), figures: figures}
	if e.canFill = e.disk != ""; !e.canFill {
		e.disk = t.TempDir()
	}
	e.workload = startWorkload(t, startSingle(t, e.disk, ""), seed)
	e.probe = e.newActor(10, seed)
	e.watchers = startWatchers(t, func() []*client { return e.site.Load().allGateways() })
	return e
}

// deal returns each fault of the site once, in a random order, and then the move to the other kind of site.
func (e *episode) deal() []fault {
	faults := slices.Clone(faultsOfASingle)
	if e.site.Load().cluster != nil {
		faults = slices.Clone(faultsOfACluster)
	}
	if !e.canFill {
		faults = slices.DeleteFunc(faults, func(f fault) bool { return f.name == fullDisk })
	}
	faults = slices.DeleteFunc(faults, func(f fault) bool { return !strings.Contains(f.name, *only) })
	if *only != "" && len(faults) > 0 {
		return faults // The episode stays at this site.
	}
	e.random.Shuffle(len(faults), func(i, j int) { faults[i], faults[j] = faults[j], faults[i] })
	return append(faults, moveByBackup)
}

func (e *episode) play(rounds int) {
	var faults []fault
	for round := 1; round <= rounds && !e.t.Failed(); round++ {
		if len(faults) == 0 {
			faults = e.deal()
		}
		next := faults[0]
		faults = faults[1:]
		e.t.Logf("round %d: %s", round, next.name)
		stall := next.make(e, e.site.Load())
		e.t.Logf("round %d stalled for %v", round, stall.Round(time.Millisecond))
		e.figures.addRound(next.name, stall)
		e.stall("") // The next fault meets a site that works.
	}
	e.atRest(func() {
		e.check()
		run(e.t, 0, e.site.Load().settings, "verify")
		e.figures.addLedger(e.snapshot())
	})
}

// stall writes through each gateway but that of one process, and waits there for the results. It does so a few times, since
// a command may go to either service, and returns the longest that one write took to have its results.
func (e *episode) stall(without string) (longest time.Duration) {
	for range 2 {
		for _, gateway := range e.site.Load().gatewaysBut(without) {
			began := time.Now().Add(pace)
			e.probe.only = []*client{gateway}
			revision := e.probe.editAt()
			until(e.t, "the results catch up", func() bool { return solvedRevision(gateway) >= revision })
			longest = max(longest, time.Since(began))
		}
	}
	return longest
}

// solvedRevision returns the last revision of p that a solver has given results for. The list of projects solves nothing itself.
func solvedRevision(gateway *client) int {
	answer, _ := gateway.try("GET /api/v1/projects", "")
	projects, _ := answer.at("projects").([]any)
	for i := range projects {
		if answer.at(fmt.Sprint("projects/", i, "/id")) == "p" {
			revision, _ := answer.at(fmt.Sprint("projects/", i, "/results/revision")).(float64)
			return int(revision)
		}
	}
	return 0
}

// atRest does something while no actor writes.
func (e *episode) atRest(do func()) {
	e.working.Lock()
	defer e.working.Unlock()
	do()
}

// check holds every gateway of a site at rest against the ledger.
func (e *episode) check() {
	e.probe.only = nil
	last := e.probe.editAt()
	told, gateways := e.snapshot(), e.site.Load().allGateways()
	allAgree(e.t, gateways, e.watchers, last)
	for _, gateway := range gateways {
		told.checkWrites(e.t, gateway)
		told.checkTeam(e.t, gateway)
		told.checkAccounts(e.t, gateway, false)
	}
}

// A tally sums up the episodes.
type tally struct {
	mu                                                      sync.Mutex
	stalls                                                  map[string][]time.Duration // by fault
	answered, refused, unknown, proposals, tokens, accounts int
}

func (f *tally) addRound(fault string, stall time.Duration) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.stalls[fault] = append(f.stalls[fault], stall.Round(100*time.Millisecond))
}

func (f *tally) addLedger(l ledger) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.answered += l.count(answered)
	f.refused += l.count(refused)
	f.unknown += l.count(unknown)
	f.proposals += len(l.proposals)
	f.tokens += len(l.tokens)
	f.accounts += len(l.accounts)
}

// String gives the counts, and a table of the stalls.
func (f *tally) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "edits: %d answered, %d refused, %d with an unknown outcome; %d proposals, %d tokens, %d accounts\n",
		f.answered, f.refused, f.unknown, f.proposals, f.tokens, f.accounts)
	text.WriteString("| Fault | Rounds | Median stall | Longest stall |\n")
	for _, fault := range slices.Sorted(maps.Keys(f.stalls)) {
		stalls := slices.SortedFunc(slices.Values(f.stalls[fault]), cmp.Compare)
		fmt.Fprintf(&text, "| %s | %d | %v | %v |\n", fault, len(stalls), stalls[len(stalls)/2], stalls[len(stalls)-1])
	}
	return text.String()
}
