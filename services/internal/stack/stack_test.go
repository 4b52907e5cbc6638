package stack_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tolchain/model"
	"tolchain/services/internal/stack"
	"tolchain/solver"
)

// A tester is a test or one run of a property.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func read(t tester, text string) *model.Model {
	t.Helper()
	m, err := model.Read([]byte("tolchain: 1\n" + text))
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return m
}

func example(t *testing.T, name string) *stack.Section {
	t.Helper()
	data, err := os.ReadFile("../../../examples/" + name + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	m, err := model.Read(data)
	if err != nil {
		t.Fatal(err)
	}
	return stack.Of(m, "x")
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-7 }

func length(l stack.Link) float64 { return l.Line.To.X - l.Line.From.X }

func surfaceOf(s *stack.Section, id string) (found stack.Surface, in stack.Piece) {
	for _, piece := range s.Pieces {
		if i := slices.IndexFunc(piece.Surfaces, func(v stack.Surface) bool { return v.ID == id }); i >= 0 {
			return piece.Surfaces[i], piece
		}
	}
	return found, in
}

func boxesOf(piece stack.Piece, part string) []stack.Box {
	return piece.Blocks[slices.IndexFunc(piece.Blocks, func(b stack.Block) bool { return b.Part == part })].Boxes
}

// heightsAt returns how near to the centre line a part of a round piece comes at a place, and how far out it goes.
func heightsAt(piece stack.Piece, part string, x float64) (inner, outer float64) {
	for _, box := range boxesOf(piece, part) {
		if box.Left < x && x < box.Right {
			inner, outer = max(box.Top, 0), box.Bottom
		}
	}
	return inner, outer
}

// checkPicture checks what holds of every section: parts have metal, none overlap, and each joint touches or has a tie.
func checkPicture(t tester, m *model.Model, s *stack.Section) {
	t.Helper()
	var boxes []stack.Box
	for _, piece := range s.Pieces {
		for _, block := range piece.Blocks {
			for _, a := range block.Boxes {
				if in := piece.Bounds; !(a.Left < a.Right && a.Top < a.Bottom && a.Left >= in.Left && a.Right <= in.Right && a.Top > in.Top-1e-7 && a.Bottom < in.Bottom+1e-7) {
					t.Fatalf("%s has the box %v, in a piece of %v", block.Part, a, in)
				}
				for _, b := range boxes {
					if min(a.Right, b.Right)-max(a.Left, b.Left) > 1e-7 && min(a.Bottom, b.Bottom)-max(a.Top, b.Top) > 1e-7 {
						t.Fatalf("the box %v of %s overlaps %v", a, block.Part, b)
					}
				}
				boxes = append(boxes, a)
			}
		}
	}
	for _, id := range m.IDs("joints") {
		j := m.Joint(id)
		from, piece := surfaceOf(s, j.From)
		to, _ := surfaceOf(s, j.To)
		tied := slices.ContainsFunc(piece.Ties, func(tie stack.Tie) bool { return tie.Joint == id })
		if from.ID == "" || from.Part == to.Part || j.Direction != "" && j.Direction != s.Direction || tied {
			continue
		}
		if !abut(boxesOf(piece, from.Part), boxesOf(piece, to.Part), from.At.X) {
			t.Fatalf("%s and %s do not touch", j.From, j.To)
		}
	}
}

func abut(some, others []stack.Box, x float64) bool {
	for _, a := range some {
		for _, b := range others {
			if (near(a.Right, x) && near(b.Left, x) || near(a.Left, x) && near(b.Right, x)) && min(a.Bottom, b.Bottom) > max(a.Top, b.Top) {
				return true
			}
		}
	}
	return false
}

func TestChainsAreThoseOfTheSolver(t *testing.T) {
	examples, _ := filepath.Glob("../../../examples/*.yaml")
	cases, _ := filepath.Glob("../../testdata/cases/*.yaml")
	compared := 0
	for _, file := range append(examples, cases...) {
		data, _ := os.ReadFile(file)
		m, err := model.Read(data)
		if err != nil { // Some cases are to be refused.
			continue
		}
		for _, direction := range []string{"x", "y", "z"} {
			s := stack.Of(m, direction)
			if len(s.Pieces) == 0 {
				continue
			}
			t.Run(filepath.Base(file)+"/"+direction, func(t *testing.T) {
				checkPicture(t, m, s)
				for id, solved := range solver.NewLive(m, solver.Options{}).Results().Requirements {
					if r, _ := m.Requirement(id); r.Direction == direction {
						compared += checkChain(t, id, s.Chain(id), solved)
					}
				}
			})
		}
	}
	if compared < 20 {
		t.Errorf("only %d links were compared", compared)
	}
}

// checkChain returns how many links it has compared.
func checkChain(t *testing.T, id string, chain *stack.Chain, solved *solver.Requirement) int {
	t.Helper()
	if (chain == nil) != (solved.Chain == nil) {
		t.Fatalf("%s has the chain %v, and the solver %v", id, chain, solved.Chain)
	} else if chain == nil {
		return 0
	}
	if !near(length(chain.Closing), *solved.Nominal) {
		t.Errorf("%s is drawn %v long, and is %v", id, length(chain.Closing), *solved.Nominal)
	}
	for _, link := range chain.Links {
		name := filepath.Base(link.Path)
		i := slices.IndexFunc(solved.Chain, func(step solver.Step) bool { return step.ID == name })
		if i < 0 || !near(solved.Chain[i].Length, length(link)) {
			t.Errorf("%s is drawn %v long, and the solver's chain is %v", name, length(link), solved.Chain)
		}
		if of := solved.Links[name]; link.Kind != stack.Play && of != nil && of.Sensitivity != nil && *of.Sensitivity != 0 {
			if (*of.Sensitivity > 0) != (link.Kind == stack.Increasing) {
				t.Errorf("%s is %s, with a sensitivity of %v", name, link.Kind, *of.Sensitivity)
			}
		}
	}
	return len(chain.Links)
}

func TestBearingsSitOnTheShaftWithinTheHousing(t *testing.T) {
	s := example(t, "gearbox")
	seat, piece := surfaceOf(s, "housing.left")
	at := func(part string, x float64) (inner, outer float64) { return heightsAt(piece, part, seat.At.X+x) }
	core, journal := at("shaft", 7)
	_, collar := at("shaft", 40)
	ringInner, ringOuter := at("front", 7)
	bore, _ := at("housing", 7)
	lip, _ := at("housing", -1)
	for claim, holds := range map[string]bool{
		"it is round":                         piece.Round,
		"the shaft is solid":                  core == 0,
		"the bearing sits on the journal":     ringInner == journal,
		"the collar covers its inner rim":     journal < collar && collar < ringOuter,
		"the housing sits on the bearing":     bore == ringOuter,
		"the housing's lip covers its rim":    journal < lip && lip < ringOuter,
		"no contact has to be drawn as a tie": len(piece.Ties) == 0,
	} {
		if !holds {
			t.Errorf("it is not so that %s", claim)
		}
	}
}

func TestDiametersGiveTheProportions(t *testing.T) {
	back, piece := surfaceOf(stack.Of(read(t, `
parts:
  flange:
    faces: {rim: outside, hub: outside, hole: bore}
    diameters: {rim: rim_d, hub: hub_d, hole: hole_d}
dimensions:
  rim_d: 180 ±1
  hub_d: 120 ±1
  hole_d: 60 ±1
  web: {size: 20 ±1, from: flange.A, to: flange.B}
  all: {size: 32 ±1, from: flange.A, to: flange.C}
`), "x"), "flange.A")
	hole, rim := heightsAt(piece, "flange", back.At.X+1)
	_, hub := heightsAt(piece, "flange", back.At.X+30)
	if !near(rim/hole, 3) || !near(hub/hole, 2) {
		t.Errorf("the radii are %v, %v and %v, and not as 1 : 2 : 3", hole, hub, rim)
	}
}

// row returns some plates in a slot that leaves a gap.
func row(widths []int, gap float64) string {
	dimensions, joints, before, total := "dimensions:\n", "joints:\n", "frame.a", gap
	for i, width := range widths {
		dimensions += fmt.Sprintf("  t%d: {size: %d ±0.01, from: p%[1]d.l, to: p%[1]d.r}\n", i, width)
		joints += fmt.Sprintf("  j%d: {from: %s, to: p%[1]d.l}\n", i, before)
		before, total = fmt.Sprintf("p%d.r", i), total+float64(width)
	}
	dimensions += fmt.Sprintf("  slot: {size: %.3f ±0.1, from: frame.a, to: frame.b}\n", total)
	return dimensions + joints + fmt.Sprintf("requirements:\n  gap: {from: %s, to: frame.b}\n", before)
}

func TestPlatesLieSideBySideInTheirSlot(t *testing.T) {
	for name, c := range map[string]struct {
		plates int
		gap    float64
	}{"a gap": {3, 0.2}, "no gap": {3, 0}, "an interference": {3, -0.2}, "200 plates": {200, 0.2}} {
		t.Run(name, func(t *testing.T) {
			m := read(t, row(slices.Repeat([]int{5}, c.plates), c.gap))
			s := stack.Of(m, "x")
			checkPicture(t, m, s)
			piece := s.Pieces[0]
			first, last := boxesOf(piece, "p0")[0], boxesOf(piece, fmt.Sprint("p", c.plates-1))[0]
			if first.Top != last.Top || first.Bottom != last.Bottom || len(piece.Ties) > 0 {
				t.Errorf("the first plate is %v and the last %v, with the ties %v", first, last, piece.Ties)
			}
			if closing := s.Chain("gap").Closing; !near(length(closing), c.gap) || closing.Line.From.Y != closing.Line.To.Y {
				t.Errorf("the gap is drawn as %v", closing.Line)
			}
		})
	}
}

func TestWhatIsLeftOutIsSaid(t *testing.T) {
	const two = "dimensions:\n  a: {size: 5 ±0.1, from: a.l, to: a.r}\n  b: {size: 7 ±0.1, from: b.l, to: b.r}\n"
	const across = "requirements:\n  r: {from: a.l, to: b.r}\n"
	const joined = "joints:\n  j: {from: a.r, to: b.l}\n" + across
	for name, c := range map[string]struct {
		model, direction, warning string
		pieces                    int
		chain                     bool
	}{
		"parts that are apart": {two + across, "x", "2 groups", 2, false},
		"a loop on the chain":  {two + "  c: {size: 13 ±1, from: a.l, to: b.r}\n" + joined, "x", "closes a loop: c", 1, false},
		"a loop beside it":     {two + "  c: {size: 1 ±1, from: b.r, to: b.m}\n  d: {size: 2 ±1, from: b.r, to: b.m}\n" + joined, "x", "closes a loop: d", 1, true},
		"a reference size":     {two + "  c: {size: (12), from: a.l, to: b.r}\n" + joined, "x", "", 1, true},
		"an angle along x":     {two + "  c: {size: 30° ±1°, from: b.r, to: b.m}\n" + joined, "x", "as a length: c", 1, true},
		"nothing but joints":   {two + joined, "y", "", 0, false},
		"runouts":              {two + joined, "radial", "has no section", 0, false},
		"angles":               {two + joined, "about_z", "has no section", 0, false},
		"too many surfaces":    {row(slices.Repeat([]int{1}, 2000), 1), "x", "at most 4000 surfaces", 0, false},
	} {
		t.Run(name, func(t *testing.T) {
			s := stack.Of(read(t, c.model), c.direction)
			if said := strings.Join(s.Warnings, "\n"); !strings.Contains(said, c.warning) || (said == "") != (c.warning == "") {
				t.Errorf("it says %q, and not %q", said, c.warning)
			}
			if len(s.Pieces) != c.pieces || (s.Chain("r") != nil) != c.chain {
				t.Errorf("it has %d pieces and the chain %v", len(s.Pieces), s.Chain("r"))
			}
		})
	}
}

func TestLinksHaveTheirNamesAndSizesInTheModelsUnit(t *testing.T) {
	s := stack.Of(read(t, `
units: in
dimensions:
  w: {name: Width, size: 25.4 ±0.1 mm, from: a.l, to: a.r}
requirements:
  r: {from: a.r, to: a.l}
`), "x")
	if link := s.Chain("r").Links[0]; link.Name != "Width" || link.Size != "25.4 ±0.1 mm" || link.Kind != stack.Decreasing || !near(length(link), -1) {
		t.Errorf("the link is %+v", link)
	}
}

var nouns = []string{"part", "shaft", "bearing", "spacer", "gear", "housing", "cover"}

// TestAnyAssemblyIsDrawnToScaleWithNoOverlap joins parts at random, and gives them faces that need make no sense.
func TestAnyAssemblyIsDrawnToScaleWithNoOverlap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		parts, dimensions, joints := "parts:\n", "dimensions:\n  hole: 5.1 ±0.01\n  pin: 5 ±0.01\n", "joints:\n"
		var surfaces []string
		places := map[string]float64{}
		for i := range rapid.IntRange(2, 9).Draw(t, "parts") {
			part := fmt.Sprint(rapid.SampledFrom(nouns).Draw(t, "noun"), i)
			face := rapid.SampledFrom([]string{"other: left", "s0: left", "s0: right", "s1: left", "s1: right", "s2: bore", "rim: outside"}).Draw(t, "face")
			parts += fmt.Sprintf("  %s: {faces: {%s}}\n", part, face)
			if i > 0 {
				on := rapid.SampledFrom(surfaces).Draw(t, "on")
				play := rapid.SampledFrom([]string{"", "", "", ", hole: hole, pin: pin"}).Draw(t, "play")
				joints += fmt.Sprintf("  j%d: {from: %s, to: %s.s0%s}\n", i, on, part, play)
				places[part+".s0"] = places[on]
			}
			surfaces = append(surfaces, part+".s0")
			for k, size := range rapid.SliceOfN(rapid.IntRange(-60, 60), 1-min(i, 1), 4).Draw(t, "sizes") {
				to := fmt.Sprintf("%s.s%d", part, k+1)
				dimensions += fmt.Sprintf("  d%d_%d: {size: %.1f ±0.1, from: %s.s0, to: %s}\n", i, k, float64(size)/10, part, to)
				surfaces, places[to] = append(surfaces, to), places[part+".s0"]+float64(size)/10
			}
		}
		ends := rapid.Permutation(surfaces).Draw(t, "ends")
		m := read(t, parts+dimensions+joints+fmt.Sprintf("requirements:\n  r: {from: %s, to: %s}\n", ends[0], ends[1]))
		s := stack.Of(m, "x")
		checkPicture(t, m, s)
		origin, _ := surfaceOf(s, surfaces[0])
		for _, id := range surfaces {
			if v, _ := surfaceOf(s, id); !near(v.At.X-origin.At.X, places[id]) {
				t.Fatalf("%s lies at %v, and not at %v", id, v.At.X-origin.At.X, places[id])
			}
		}
	})
}

// TestRingsOnAShaftAlwaysTouch puts any rings on both sides of a collar, with a housing round them.
func TestRingsOnAShaftAlwaysTouch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dimensions, joints, before, total := "dimensions:\n", "joints:\n", "housing.l", 0.3
		ring := rapid.SampledFrom([]string{"bearing", "spacer", "gear"})
		for i, noun := range slices.Concat(rapid.SliceOfN(ring, 1, 4).Draw(t, "left"), []string{"shaft"}, rapid.SliceOfN(ring, 1, 4).Draw(t, "right")) {
			part, width := fmt.Sprint(noun, i), rapid.IntRange(1, 40).Draw(t, "width")
			dimensions += fmt.Sprintf("  d%d: {size: %d ±0.1, from: %s.l, to: %[3]s.r}\n", i, width, part)
			joints += fmt.Sprintf("  j%d: {from: %s, to: %s.l}\n", i, before, part)
			before, total = part+".r", total+float64(width)
		}
		dimensions += fmt.Sprintf("  bore: {size: %.1f ±0.1, from: housing.l, to: housing.r}\n", total)
		m := read(t, dimensions+joints+fmt.Sprintf("requirements:\n  r: {from: %s, to: housing.r}\n", before))
		s := stack.Of(m, "x")
		checkPicture(t, m, s)
		if ties := s.Pieces[0].Ties; len(ties) > 0 {
			t.Fatalf("these do not touch: %v", ties)
		}
	})
}
