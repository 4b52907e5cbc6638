package serial

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/solver/internal/result"
)

// A lot is a batch of random values, which are read in steps of 0.001 so that some fall exactly on a limit.
type lot struct {
	of, prefix     string
	middle, spread float64
	accuracy       float64
}

func batches(seed uint64, count int, lots ...lot) string {
	random, text := rand.New(rand.NewPCG(seed, 1)), "measurements:\n"
	for number, l := range lots {
		serials, values := make([]string, count), make([]string, count)
		for i := range count {
			serials[i], values[i] = fmt.Sprint(l.prefix, i), fmt.Sprintf("%.3f", l.middle+l.spread*(2*random.Float64()-1))
		}
		text += fmt.Sprintf("  lot%d: {of: %s, serials: [%s], values: [%s]", number, l.of, strings.Join(serials, ", "), strings.Join(values, ", "))
		if l.accuracy > 0 {
			text += fmt.Sprint(", accuracy: ", l.accuracy)
		}
		text += "}\n"
	}
	return text
}

var (
	plainLots  = []lot{{"bore", "H", 50.2, 0.012, 0}, {"collar", "S", 50, 0.012, 0}}
	gaugedLots = []lot{{"bore", "H", 50.2, 0.06, 0.004}, {"collar", "S", 50, 0.06, 0.002}}
)

// designs holds one of each kind of chain. With each, some pairs hold and some do not.
var designs = []struct {
	name, text string
	lots       []lot
}{
	{"values on the limits", box + "requirements: {play: {formula: bore - collar, limits: 0.198..0.202}}\n", plainLots},
	{"statistical with no scatter", box + "requirements: {play: {formula: bore - collar, limits: 0.198..0.202, method: statistical}}\n", plainLots},
	{"one limit", box + "requirements: {play: {formula: bore - collar, limits: '>= 0.22'}}\n", gaugedLots},
	{"two requirements", box + `  depth: {size: 15.1 ±0.1, part: housing}
  height: {size: 15 ±0.1, part: shaft}
requirements:
  play: {formula: bore - collar, limits: 0.16..0.24}
  gap: {formula: depth - height, limits: 0.05..0.15}
`, append([]lot{{"depth", "H", 15.1, 0.1, 0}, {"height", "S", 15, 0.1, 0}}, gaugedLots...)},
	{"a condition", box + "conditions: {hot: {temperature: 60}}\nrequirements: {play: {formula: bore - collar, limits: 0.17..0.24}}\n", gaugedLots},
	{"statistical", box + `  ring: {size: 0.1 ±0.02, distribution: uniform}
requirements: {play: {formula: bore - collar - ring, limits: 0.06..0.14, method: statistical}}
`, gaugedLots},
	{"wear", box + `service:
  life_hours: 10000
  links: {rub: {dimension: collar, kind: wear, per_1000_hours: -0.003..-0.001}}
requirements: {play: {formula: bore - collar, limits: 0.17..0.25}}
`, gaugedLots},
	{"nonlinear", box + `  ring: 0.1 ±0.01
requirements: {miss: {formula: 'sqrt((bore - 50.2)^2 + (collar - 50 + ring - 0.1)^2)', limits: '<= 0.04'}}
`, gaugedLots},
	{"nonlinear and statistical", box + "requirements: {ratio: {formula: 1000 * (bore / collar - 1), limits: 3.5..4.5, method: statistical}}\n", gaugedLots},
	{"shims", box + `  shim: 0.1 0/-0.01
requirements: {play: {formula: bore - collar - shim, limits: 0.08..0.12, shims: {link: shim, sizes: [0.06, 0.1, 0.15]}}}
`, gaugedLots},
	{"groups", box + "requirements: {play: {formula: bore - collar, limits: 0.17..0.23, selection: {sort: [bore, collar], groups: 4}}}\n", gaugedLots},
	{"groups, with one size measured", box + `  height: {size: 15 ±0.1, part: shaft}
requirements:
  play: {formula: bore - collar, limits: 0.17..0.23, selection: {sort: [bore, collar], groups: 4}}
  sum: {formula: collar + height, limits: 64.95..65.05}
`, []lot{gaugedLots[0], {"height", "S", 15, 0.06, 0}}},
	{"fitting", box + `  ring: 0.13 ±0.005
requirements: {play: {formula: bore - collar - ring, limits: 0.08..0.12, fitting: {link: ring}}}
`, gaugedLots},
	{"adjustment", box + `  screw: 0.07..0.13
requirements: {play: {formula: bore - collar - screw, limits: 0.09..0.11, adjustment: {link: screw}}}
`, gaugedLots},
	{"a measured cut", `
parts: {pin: {faces: {A: left, B: right, C: right}}}
dimensions:
  length: {size: 50 ±0.1, from: pin.A, to: pin.C}
  head: {size: 20 ±0.3, from: pin.A, to: pin.B}
  recess: {size: 20.5 ±0.1, part: housing}
processes:
  route:
    part: pin
    blank: {Z1: {from: A, to: C, tolerance: 1}, Z2: {from: A, to: B, tolerance: 1}}
    cuts:
      S1: {op: 10, surface: C, datum: A, tolerance: 0.2, min_stock: 1}
      S2: {op: 20, surface: B, datum: C, tolerance: 0.2, min_stock: 1}
requirements: {gap: {formula: recess - head, limits: 0.35..0.65}}
`, []lot{{"recess", "H", 20.5, 0.1, 0.002}, {"route.S2", "S", 30, 0.1, 0}}},
	{"frames", box + `frames:
  seat: {parent: origin, move: [bore, 0, 0], turn: [0, 0, 30 ±0.01]}
  tip: {parent: seat, move: [collar, 0, 0]}
requirements: {reach: {formula: x(tip), limits: 93.46..93.54}}
`, gaugedLots},
	{"runouts near zero", box + `  wobble: {size: 0..0.01, part: housing, distribution: rayleigh}
  throw: {size: 0..0.01, part: shaft, distribution: rayleigh}
requirements: {both: {formula: wobble + throw, limits: 0.002..0.011}}
`, []lot{{"wobble", "H", 0.005, 0.005, 0.004}, {"throw", "S", 0.004, 0.004, 0.004}}},
}

func byPart(m *model.Model) (parts [][]*model.Piece) {
	places := map[string]int{}
	for _, p := range m.Pieces() {
		if _, known := places[p.Part]; !known {
			places[p.Part], parts = len(parts), append(parts, nil)
		}
		parts[places[p.Part]] = append(parts[places[p.Part]], p)
	}
	return parts
}

func mustHold(t testing.TB, bench *Bench, pieces ...*model.Piece) bool {
	t.Helper()
	holds, err := bench.holds(t.Context(), pieces...)
	if err != nil {
		t.Fatal(err)
	}
	return holds
}

func TestTheJudgeAgreesWithTheFullAnalysis(t *testing.T) {
	for _, d := range designs {
		t.Run(d.name, func(t *testing.T) {
			m := read(t, d.text+batches(1, 10, d.lots...))
			bench, parts, held := New(m, Options{}), byPart(m), 0
			j := bench.newJudge(t.Context())
			for _, a := range parts[0] {
				for _, b := range parts[1] {
					want := refused
					if mustHold(t, bench, a, b) {
						want, held = certain, held+1
					}
					if got := j.verdict(bench.items([]*model.Piece{a, b})); got != want {
						t.Errorf("%v with %v is judged %d, want %d", a.Readings, b.Readings, got, want)
					}
				}
			}
			if held == 0 || held == 100 {
				t.Errorf("%d of 100 pairs hold, so the design tests nothing", held)
			}
		})
	}
}

func TestRescuersAreListedInTheOrderOfTheStock(t *testing.T) {
	for _, d := range designs {
		t.Run(d.name, func(t *testing.T) {
			m := read(t, d.text+batches(2, 12, d.lots...))
			bench, parts, want := New(m, Options{}), byPart(m), []string{}
			for _, other := range parts[1] {
				if mustHold(t, bench, parts[0][0], other) {
					want = append(want, other.Name)
				}
			}
			n, err := bench.Assess(t.Context(), parts[0][0], m.Pieces())
			if err != nil {
				t.Fatal(err)
			}
			near(t, want, n.RescuedBy)
			near(t, [2]int{len(want), 0}, [2]int{n.Rescuers, n.Untried})
		})
	}
}

func TestARescueCountsThePiecesThatItsWorkDoesNotReach(t *testing.T) {
	m := read(t, box+"requirements: {ratio: {formula: bore / collar, limits: 0.9..1.1}}\n"+batches(3, 30, gaugedLots...))
	var n result.Nonconforming
	if err := New(m, Options{}).newRescue(t.Context(), m.Pieces(), 5).find(&n, m.Pieces()[0]); err != nil {
		t.Fatal(err)
	}
	if n.Untried == 0 || n.Rescuers < 5 || n.Rescuers+n.Untried != 30 {
		t.Errorf("of 30 that would rescue it, %d are found and %d are untried", n.Rescuers, n.Untried)
	}
}

// largeStock has 100,000 pieces, of which 300 are out of their limits.
func largeStock(b *testing.B, formula string) *model.Model {
	text := box + "requirements: {play: {formula: '" + formula + "', limits: 0.15..0.25}}\n"
	text += batches(1, 49_850, lot{"bore", "H", 50.2, 0.05, 0.002}, lot{"collar", "S", 50, 0.05, 0.002})
	_, out, _ := strings.Cut(batches(2, 300, lot{"collar", "N", 50.07, 0.015, 0.002}), "lot0")
	return read(b, text+"  out"+out)
}

var largeFormulas = [][2]string{{"linear", "bore - collar"}, {"nonlinear", "sqrt(bore^2) - collar"}}

func BenchmarkAssessOneAmong100000(b *testing.B) {
	for _, formula := range largeFormulas {
		b.Run(formula[0], func(b *testing.B) {
			m := largeStock(b, formula[1])
			for b.Loop() {
				pieces := m.Pieces()
				if n, err := New(m, Options{}).Assess(b.Context(), pieces[len(pieces)-1], pieces); err != nil || n.Rescuers == 0 || n.Untried > 0 {
					b.Fatal(n, err)
				}
			}
		})
	}
}

func BenchmarkAssess300Among100000(b *testing.B) {
	for _, formula := range largeFormulas {
		b.Run(formula[0], func(b *testing.B) {
			m := largeStock(b, formula[1])
			for b.Loop() {
				results := result.New()
				if err := New(m, Options{}).AddTo(b.Context(), results); err != nil || len(results.Nonconforming) != 300 {
					b.Fatal(len(results.Nonconforming), err)
				}
			}
		})
	}
}
