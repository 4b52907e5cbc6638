package serial

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"tolchain/model"
	"tolchain/solver/internal/result"
)

func read(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Read([]byte("tolchain: 1\n" + text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func solved(t *testing.T, text string) *result.Results {
	t.Helper()
	results := result.New()
	if err := New(read(t, text), Options{}).AddTo(t.Context(), results); err != nil {
		t.Fatal(err)
	}
	return results
}

func near(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Error(diff)
	}
}

// ends returns the worst case, or else the error.
func ends(r *result.Requirement) any {
	if r.WorstCase == nil {
		return r.Error
	}
	return [2]float64{r.WorstCase.Min, r.WorstCase.Max}
}

func warns(t *testing.T, warnings []string, of string) {
	t.Helper()
	if !slices.ContainsFunc(warnings, func(warning string) bool { return strings.Contains(warning, of) }) {
		t.Errorf("none of %q says %q", warnings, of)
	}
}

const box = `
parts: {housing: {expansion: 20e-6}, shaft: {expansion: 10e-6}}
dimensions:
  bore: {size: 50.2 ±0.05, part: housing}
  collar: {size: 50 ±0.05, part: shaft}
`

func TestAUnitTakesTheValuesOfItsPiecesGiveOrTakeTheGauge(t *testing.T) {
	b := solved(t, box+`
conditions: {hot: {temperature: 120}}
requirements: {play: {formula: bore - collar, limits: 0.1..0.24}}
correlations: {alike: {between: [bore, collar], r: 0.9}}
measurements:
  housings: {of: bore, serials: [H1, H2], values: [50.21, 50.18], accuracy: 0.006}
  shafts: {of: collar, serials: [S1, S2], values: [50.01, 50.02], accuracy: 0.008}
builds: {G: {serials: [H1, S1]}}`).Builds["G"]
	play := b.Requirements["play"]
	near(t, [2]float64{0.193, 0.207}, ends(play))
	if sigma := math.Hypot(0.006, 0.008) / 6; math.Abs(play.RSS.Sigma-sigma) > 1e-8 {
		t.Errorf("sigma is %v, and two independent gauges give %v", play.RSS.Sigma, sigma)
	}
	const growth = 100 * (50.2*20e-6 - 50*10e-6)
	near(t, [2]float64{0.193 + growth, 0.207 + growth}, ends(play.Conditions["hot"]))
	near(t, []string{result.Pass, result.Fail}, []string{play.Verdict, b.Verdict})
}

func TestAMeasuredCutActsThroughItsPlan(t *testing.T) {
	b := solved(t, `
parts: {pin: {faces: {A: left, B: right, C: right}}}
dimensions:
  length: {size: 50 ±0.1, from: pin.A, to: pin.C}
  head: {size: 20 ±0.3, from: pin.A, to: pin.B}
processes:
  route:
    part: pin
    blank: {Z1: {from: A, to: C, tolerance: 1}, Z2: {from: A, to: B, tolerance: 1}}
    cuts:
      S1: {op: 10, surface: C, datum: A, tolerance: 0.2, min_stock: 1}
      S2: {op: 20, surface: B, datum: C, tolerance: 0.2, min_stock: 1}
requirements: {r: head}
measurements: {lot: {of: route.S2, serials: [P1], values: [30.05]}}
builds: {G: {serials: [P1]}}`).Builds["G"]
	near(t, [2]float64{49.9 - 30.05, 50.1 - 30.05}, ends(b.Requirements["r"]))
}

const shimmed = box + `  shim: 0.1 0/-0.01
requirements:
  play: {formula: bore - collar - shim, limits: 0.06..0.14, shims: {link: shim, sizes: [0.05, 0.1, 0.15, 0.2]}}
  rest: shim
measurements:
  housings: {of: bore, serials: [H1, H2, H3], values: [50.24, 50.17, 50.2]}
  shafts: {of: collar, serials: [S1, S2], values: [49.99, 50.02]}
`

func TestEachUnitGetsItsOwnShim(t *testing.T) {
	builds := solved(t, shimmed+`builds: {wide: {serials: [H1, S1]}, tight: {serials: [H2, S2]}, half: {serials: [H3]}}`).Builds
	near(t, &result.Take{Way: model.Shims, Link: "shim", Unit: "mm", Size: new(0.15), Range: &result.Range{Min: 0.15, Max: 0.15}, Number: 3}, builds["wide"].Takes["play"])
	near(t, [2]float64{0.1, 0.11}, ends(builds["wide"].Requirements["play"]))
	near(t, [2]float64{0.14, 0.15}, ends(builds["wide"].Requirements["rest"]))
	near(t, 0.05, *builds["tight"].Takes["play"].Size)
	near(t, []int{1, 2, 3}, builds["half"].Takes["play"].Possible)
}

func TestTheShimThatWentInIsTakenAsItIs(t *testing.T) {
	b := solved(t, shimmed+`builds: {G: {serials: [H1, S1], closed: {shim: 0.1, bore: 1}}}`).Builds["G"]
	near(t, [2]float64{0.15, 0.16}, ends(b.Requirements["play"]))
	near(t, []any{result.Fail, 2, true}, []any{b.Verdict, b.Takes["play"].Number, b.Takes["play"].Recorded})
	warns(t, b.Warnings, "bore is no shim")
}

func TestTheStockAndTheSettingOfAUnit(t *testing.T) {
	for name, c := range map[string]struct {
		ring, way string
		size      float64
		play      [2]float64
	}{
		"fitting":    {"0.3 ±0", "fitting: {link: ring}", 0.11, [2]float64{0.06, 0.06}},
		"adjustment": {"0..0.4", "adjustment: {link: ring, step: 0.04}", 0.16, [2]float64{0.09, 0.09}},
	} {
		t.Run(name, func(t *testing.T) {
			b := solved(t, box+"  ring: "+c.ring+`
requirements: {play: {formula: bore - collar - ring, limits: 0.06..0.14, `+c.way+`}}
measurements: {housings: {of: bore, serials: [H1], values: [50.24]}, shafts: {of: collar, serials: [S1], values: [49.99]}}
builds: {G: {serials: [H1, S1]}}`).Builds["G"]
			near(t, c.size, *b.Takes["play"].Size)
			near(t, c.play, ends(b.Requirements["play"]))
		})
	}
}

func TestSortedPiecesKeepTheirSizes(t *testing.T) {
	builds := solved(t, box+`
requirements: {play: {formula: bore - collar, limits: 0.15..0.25, selection: {sort: [bore, collar], groups: 2}}}
measurements:
  housings: {of: bore, serials: [H1, H2, H3], values: [50.24, 50.23, 50.16]}
  shafts: {of: collar, serials: [S1, S2], values: [50.01, 49.96]}
builds: {alike: {serials: [H1, S1]}, mixed: {serials: [H2, S2]}, half: {serials: [H3]}}`).Builds
	near(t, []any{result.Pass, 2, [2]float64{0.23, 0.23}}, []any{builds["alike"].Verdict, builds["alike"].Takes["play"].Number, ends(builds["alike"].Requirements["play"])})
	near(t, []any{result.Fail, map[string]int{"bore": 2, "collar": 1}}, []any{builds["mixed"].Verdict, builds["mixed"].Takes["play"].Groups})
	near(t, [2]float64{50.16 - 50, 50.16 - 49.95}, ends(builds["half"].Requirements["play"]))
	warns(t, builds["half"].Warnings, "anywhere in the group 1")
}

func TestTheLifeThatAnExcessCosts(t *testing.T) {
	n := solved(t, box+`
requirements: {play: {formula: bore - collar, limits: 0.1..0.4}, other: bore}
service: {life_hours: 5000, links: {wear: {dimension: collar, kind: wear, per_1000_hours: -0.01}}}
measurements: {shafts: {of: collar, serials: [S1], values: [49.92]}}`).Nonconforming["S1"]
	near(t, 0.03, n.Sizes["collar"].Excess)
	// The play starts at up to 0.33, or at 0.3 with the shaft on its limit, and grows by 0.01 in 1,000 hours.
	life := n.Life["play"]
	if math.Abs(*life.Hours-7000) > 1 || math.Abs(*life.HoursOnLimit-10_000) > 1 || math.Abs(*life.Lost-3000) > 1 {
		t.Errorf("the life is %v against %v, which is %v less", *life.Hours, *life.HoursOnLimit, *life.Lost)
	}
	if n.Requirements["other"] != nil {
		t.Error("a requirement that the shaft does not touch is listed")
	}
}

func TestOnlyFreePiecesOfOtherPartsRescue(t *testing.T) {
	n := solved(t, box+`
requirements: {play: {formula: bore - collar, limits: 0.15..0.25}}
measurements:
  housings: {of: bore, serials: [1, 2, 3, 4, 5], values: [50.2, 50.22, 50.23, 50.24, 50.25]}
  shafts: {of: collar, serials: [1, 9], values: [50.07, 50]}
builds: {G: {serials: [3, 9]}}
concessions: {c: {serial: 4, decision: scrap, reason: cracked}}`).Nonconforming
	near(t, []string{"2", "5"}, n["shaft.1"].RescuedBy)
	near(t, 1, len(n))
}

func TestABonusWidensTheLimitsOfAPiece(t *testing.T) {
	n := solved(t, `
dimensions:
  hole: {size: 10 +0.2/0, part: plate}
  place: {size: position Ø0.1 (M), hole: hole, part: plate}
measurements:
  holes: {of: hole, serials: [A, B], values: [10.15, 10.01]}
  places: {of: place, serials: [A, B], values: [0.1, 0.1]}`).Nonconforming
	near(t, 1, len(n))
	near(t, 0.1-0.11/2, n["B"].Sizes["place"].Excess)
}

func TestWhatABuildSaysOfItsPieces(t *testing.T) {
	const stock = box + `  race: {size: 10 ±0.1, part: bearing}
requirements: {play: {formula: bore - collar, limits: 0.1..0.3}}
measurements:
  housings: {of: bore, serials: [H1, H2, 7], values: [50.21, 50.2, 50.2]}
  again: {of: collar, serials: [S1], values: [50.03], date: 2026-03-02}
  shafts: {of: collar, serials: [S1, S2, 7], values: [50.07, 50.07, 50], date: 2026-03-01}
  bad: {of: collar, serials: [S3], values: [50.01], retired: true}
`
	for name, c := range map[string]struct{ serials, concession, said string }{
		"the later of two values":  {"H1, S1", "", "is 50.07 in the batch shafts and 50.03 in the batch again; the later, 50.03, is taken"},
		"a retired batch":          {"H1, S3", "", "retired batch bad, so it is taken as made"},
		"a part that is bought in": {"H1, bearing.X9", "", "bearing.X9 is not measured"},
		"no concession":            {"H1, S2", "", "collar of S2 is 0.02 beyond its drawing limits, and has no concession"},
		"one for a lesser excess":  {"H1, S2", "use, sizes: {collar: 50.06}", "has no concession"},
		"one that covers it":       {"H1, S2", "use, sizes: {collar: 50.07}", ""},
		"another partner":          {"H1, S2", "use_with, with: [H2]", "allows S2 only with H2"},
		"the right partner":        {"H2, S2", "use_with, with: [housing.H2]", ""},
		"rework that is not done":  {"H1, S2", "rework, sizes: {collar: 50.07}", "is to be reworked"},
		"an unknown serial":        {"H1, shaft.S9", "", `no measured piece has the serial "shaft.S9"`},
		"a serial of two parts":    {"7", "", "write one of housing.7 and shaft.7"},
		"two pieces of a part":     {"H1, H2", "", "H1 and H2 are both pieces of housing"},
	} {
		t.Run(name, func(t *testing.T) {
			text := stock + "builds: {G: {serials: [" + c.serials + "]}}\n"
			if c.concession != "" {
				text += "concessions: {c: {serial: S2, reason: r, decision: " + c.concession + "}}"
			}
			b := solved(t, text).Builds["G"]
			if said := b.Error + strings.Join(b.Warnings, "; "); !strings.Contains(said, c.said) || c.said == "" && said != "" {
				t.Errorf("it says %q", said)
			}
		})
	}
}

func TestABenchFollowsTheDesign(t *testing.T) {
	m := read(t, shimmed+`builds: {G: {serials: [H1, S1]}, recorded: {serials: [H2, S2], closed: {shim: 0.05}}}`)
	bench := New(m, Options{})
	for _, patch := range []string{`{"builds": {"G": {"note": "n"}}}`, `{"dimensions": {"shim": {"size": "0.1 0/-0.02"}}}`, `{"requirements": {"play": {"limits": "0..0.1"}}}`} {
		if err := bench.AddTo(t.Context(), result.New()); err != nil {
			t.Fatal(err)
		}
		edits, err := m.Patch([]byte(patch))
		if err == nil {
			m, edits, err = m.Merge(edits)
		}
		if err != nil {
			t.Fatal(err)
		}
		bench.Update(m, edits)
		followed, fresh := result.New(), result.New()
		if bench.AddTo(t.Context(), followed) != nil || New(m, Options{}).AddTo(t.Context(), fresh) != nil {
			t.Fatal("it was cancelled")
		}
		near(t, fresh.Builds, followed.Builds)
	}
}
