package predict

import (
	"context"
	"math"
	"slices"

	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/vector"
)

// A find is the rejects that one search has come upon. A ladder gives them in proportion to how often they happen. Walkers that start
// from samples at another spread give some from every region, however unlikely.
type find struct {
	rejects [][]float64 // to which a mixture is fitted
	checks  [][]float64 // on which it is tested
	rate    float64     // by the ladder
	ladder  *ladder
	walkers []crowd // if there is no ladder
	guide   *guide
}

const (
	// slight is the share of a rate below which the rejects of a branch are not looked for.
	slight = 1e-4
	// fewBranches is the number up to which each is climbed, even if it fails in many of the whole chain's rejects. In a sum of
	// many absolute values, all do.
	fewBranches = 16
	// leastRejects keeps a branch that the whole chain does not follow from giving a rate by one lucky sample.
	leastRejects = 8
)

// climbTo returns the rejects that a guide leads to, up to some number of them. If it leads to none that are likelier than least, it
// returns nil, and a bound on their rate.
func (s *sampler) climbTo(ctx context.Context, g *guide, least float64, keep int) (f *find, bound float64) {
	l, p := s.climb(ctx, g, least)
	if l == nil {
		return nil, p
	}
	var top collection
	l.visitTop(s, p, top.from(s))
	if top.sum <= least || g.branch != nil && len(top.rejects) < leastRejects {
		return nil, p
	}
	return &find{rejects: spaced(top.rejects, keep), rate: top.sum, ladder: l, guide: g}, 0
}

// climbAll returns what the whole chain leads to, and what its branches add to that. If the whole chain leads to no reject, it also
// returns a bound on their rate.
func (s *sampler) climbAll(ctx context.Context, w failureWay) (finds []*find, bound float64) {
	whole, bound := s.climbTo(ctx, s.wholeGuide(w), 0, width)
	greatest := 0.0
	if whole != nil {
		finds, greatest = []*find{whole}, whole.rate
	}
	tape := s.chains[0].Tape
	count, branches := branchesOf(tape, w.direction, s.sizeBounds)
	keep, allowed := min(max(16*width/max(count, 1), 16), width), s.work+budget/8
	follow := func(branch *expr.Tape, _ bool) bool {
		g := s.branchGuide(w, branch)
		if part := s.partFailing(g, whole); len(g.sources) > 0 && (count <= fewBranches || part < 0.25) {
			f, _ := s.climbTo(ctx, g, slight*greatest, keep)
			// A branch adds nothing if the whole chain has led along it about as often as it should.
			if f != nil && (part < 0.1 || math.Abs(math.Log(part*whole.rate/f.rate)) > math.Log(3)) {
				finds, greatest = append(finds, f), max(greatest, f.rate)
			}
		}
		s.work += 20 * len(tape.Nodes)
		return s.work < allowed && ctx.Err() == nil
	}
	for branch, simple := range branches {
		if !follow(branch, simple) {
			break
		}
		if simple && count <= 6 { // In a sum of two maxima, a region may lie behind both.
			_, further := branchesOf(branch, w.direction, s.sizeBounds)
			further(follow)
		}
	}
	return finds, bound
}

// partFailing returns the share of a find's rejects in which a guide fails too. With no find, it is zero.
func (s *sampler) partFailing(g *guide, f *find) (part float64) {
	if f == nil {
		return 0
	}
	s.load(f.rejects)
	for _, excess := range s.excess(g) {
		part += oneIf(excess > 0) / width
	}
	return part
}

// load fills the sources with some points, over and over.
func (s *sampler) load(points [][]float64) {
	for i := range width {
		for k, z := range points[i%len(points)] {
			s.z[k][i] = z
		}
	}
}

// spaced returns at most n of some points, evenly spaced among them.
func spaced(points [][]float64, n int) [][]float64 {
	if len(points) <= n {
		return points
	}
	some := make([][]float64, n)
	for i := range some {
		some[i] = points[i*len(points)/n]
	}
	return some
}

// A survey is what samples at other spreads than that of the parts have shown of one way of failing.
type survey struct {
	finds []*find
	leads [][]float64 // rejects as they were drawn, many more than walkers started from
}

// scatter returns, for each way of failing, the rejects in some blocks of samples at one spread.
func (s *sampler) scatter(ctx context.Context, ways []failureWay, spread float64, blocks int) [][][]float64 {
	found := make([][][]float64, len(ways))
	most := min(max(200_000/(1+len(s.z)), width), 8*width)
	for block := 0; block < blocks && ctx.Err() == nil; block++ {
		s.draw(spread)
		for i, y := range s.eval() {
			if s.limits[0].Has(y) {
				continue
			}
			for k, w := range ways {
				if len(found[k]) < most && w.excess(y) > 0 {
					found[k] = append(found[k], s.point(i))
				}
			}
		}
	}
	return found
}

// surveyAll returns, for each way of failing, rejects from regions that no slope may lead to. Samples at up to three times the spread
// find those that lie far out, and samples at down to a fifth those in which many sizes are near their means at once.
func (s *sampler) surveyAll(ctx context.Context, ways []failureWay) []survey {
	surveys := make([]survey, len(ways))
	effort := min(max(budget/100/(width*s.cost), 8), 64)
	type round struct {
		spread float64
		blocks int
	}
	for _, rounds := range [][]round{{{1.4, effort}, {2, effort / 2}, {3, effort / 4}}, {{0.7, effort / 8}, {0.45, effort / 8}, {0.2, effort / 8}}} {
		starts := make([][][]float64, len(ways))
		for _, r := range rounds {
			for k, rejects := range s.scatter(ctx, ways, r.spread, r.blocks) {
				starts[k] = append(starts[k], spaced(rejects, 2*width/len(rounds))...)
				surveys[k].leads = append(surveys[k].leads, rejects...)
			}
		}
		for k, w := range ways {
			if len(starts[k]) > 0 {
				surveys[k].finds = append(surveys[k].finds, s.walkFrom(ctx, w, starts[k]))
			}
		}
	}
	return surveys
}

// walkFrom walks from each of some rejects to where they are typical for its own region.
func (s *sampler) walkFrom(ctx context.Context, w failureWay, starts [][]float64) *find {
	f := &find{guide: s.wholeGuide(w), walkers: make([]crowd, (len(starts)+width-1)/width)}
	for c := range f.walkers {
		s.load(starts[c*len(starts)/len(f.walkers) : (c+1)*len(starts)/len(f.walkers)])
		s.redrawInTurn(ctx, f.guide)
		f.walkers[c].take(s, f.guide)
	}
	f.rejects = f.walk(ctx, s, 36)
	return f
}

// redrawInTurn draws each source of a block of rejects again, and keeps the new value where the chain still fails. A source that has no
// part in a region so loses the spread at which it was drawn, which the short steps of a walk in a narrow region would not achieve. Of
// a costly chain, several go at a time.
func (s *sampler) redrawInTurn(ctx context.Context, g *guide) {
	turns := max(budget/200/(width*g.cost), 8)
	before := make([]vector.Column, (len(g.sources)+turns-1)/turns)
	for sources := range slices.Chunk(g.sources, len(before)) {
		if ctx.Err() != nil {
			return
		}
		for k, source := range sources {
			before[k] = s.z[source]
		}
		s.drawFor(&guide{sources: sources}, 1)
		for i, excess := range s.excess(g) {
			for k := 0; excess <= 0 && k < len(sources); k++ {
				s.z[sources[k]][i] = before[k][i]
			}
		}
	}
}

// walk moves the walkers on among the rejects, and returns where they are then.
func (f *find) walk(ctx context.Context, s *sampler, rounds int) [][]float64 {
	var reached collection
	everyone := vector.Column(slices.Repeat([]float64{1}, width))
	strides := [...]float64{0.6, 0.3, 0.45, 0.15}
	for c := range f.walkers {
		for round := 0; round < rounds && (round == 0 || ctx.Err() == nil); round++ {
			s.move(&f.walkers[c], &f.walkers[c], f.guide, rung{0, strides[round%len(strides)]})
		}
		reached.from(s)(&everyone)
	}
	return reached.rejects
}

// check gives a find new checks, which no mixture has been fitted to. The old ones join its rejects.
func (f *find) check(ctx context.Context, s *sampler) {
	most := len(f.rejects)
	f.rejects = append(f.rejects, f.checks...)
	if f.ladder == nil {
		f.checks = f.walk(ctx, s, 20)
		return
	}
	runs := 1
	if f.guide.branch == nil {
		runs, most = 2, 2*width
	}
	var top collection
	for range runs {
		f.ladder.batch(s, top.from(s))
	}
	f.checks, f.rate = spaced(top.rejects, most), (f.rate+top.sum)/float64(1+runs)
}
