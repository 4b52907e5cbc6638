// Package predict gives reject rates: exactly, by convolution, or by sampling; for one chain, or for many at once.
//
// All sampling is done in the space of independent standard normal sources, from which each link's size follows. Work
// is counted and never timed, so the same chains and seed give the same numbers on any machine and number of cores.
package predict

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/vector"
)

const width = vector.Width

// A space lays out the sources and links of some chains. It never changes.
type space struct {
	chains  []*chain.Chain
	sources map[string]int
	direct  []bool  // for each source, whether drawSizes leaves it out
	polars  []polar // the pairs of sources that stand for the components of a vector
	links   []link
	uses    [][]int         // for each chain, the indices of its links
	limits  []expr.Interval // for each chain, widened by its rounding noise
	cost    int             // of one sample of everything, in the operations of Tape.Cost

	sizeBounds []expr.Interval // in a space for a search, the range of each link of its chain
}

type link struct {
	sources  []int
	weights  []float64
	normal   *dist.Normal  // if that is its distribution
	uniform  *dist.Uniform // likewise
	quantile func(float64) float64
	chord    bool // as in chain.Link
}

// alongChord returns the second coordinate of a point in the unit disc, given the first. It is uniform along the chord.
func alongChord(before, score float64) float64 {
	return (2*dist.Phi(score) - 1) * math.Sqrt(1-before*before)
}

func newSpace(chains ...*chain.Chain) *space {
	s := &space{chains: chains, sources: map[string]int{}}
	// Two chains may see one variation at different hours, or at different ends of an envelope. Those are two links, which
	// share their sources.
	type state struct {
		key          string
		distribution dist.Distribution
	}
	placed := map[state]int{}
	for _, c := range chains {
		uses := make([]int, len(c.Links))
		for i, l := range c.Links {
			at := state{l.Key, l.Distribution}
			if _, ok := placed[at]; !ok {
				placed[at] = len(s.links)
				s.add(l)
			}
			uses[i] = placed[at]
		}
		s.uses = append(s.uses, uses)
		s.limits = append(s.limits, limitsOf(c))
		s.cost += c.Tape.Cost()
	}
	s.cost += 8*len(s.sources) + 5
	return s
}

// limitsOf returns a chain's limits, widened by its rounding noise.
func limitsOf(c *chain.Chain) expr.Interval {
	noise := c.Noise()
	return expr.Interval{Lo: c.Min - noise, Hi: c.Max + noise}
}

func (s *space) add(l chain.Link) {
	added := link{quantile: l.Distribution.Quantiles(), chord: l.Chord}
	if normal, ok := l.Distribution.(dist.Normal); ok {
		added.normal = &normal
	} else {
		s.cost += 30
	}
	if uniform, ok := l.Distribution.(dist.Uniform); ok {
		added.uniform = &uniform
	}
	for _, share := range l.Mix {
		if known, shared := s.sources[share.Source]; shared {
			s.direct[known] = false
		} else {
			s.sources[share.Source] = len(s.sources)
			alone := len(l.Mix) == 1 && share.Weight == 1 && !l.Chord
			s.direct = append(s.direct, alone && (added.normal != nil || added.uniform != nil))
		}
		added.sources = append(added.sources, s.sources[share.Source])
		added.weights = append(added.weights, share.Weight)
	}
	s.links = append(s.links, added)
	s.cost += len(l.Mix)
}

// A sampler evaluates a space for one block of samples at a time. It is not safe for concurrent use.
type sampler struct {
	*space
	random     *rand.Rand
	normals    *vector.Normals
	terms      []vector.Term
	z          []vector.Column // the sources
	components []vector.Column // of the polar pairs, while their scores stand in their place
	x          []vector.Column // the links
	y          vector.Column   // the chain last evaluated
	inputs     []*vector.Column
	block      expr.Block
	drawn      int // samples evaluated so far
	work       int // done so far, in the operations of Tape.Cost

	// These are made when a search first needs them.
	level   *level
	squares []vector.Column // of the sources
}

// Streams keep apart the random numbers of the things that use one seed.
const (
	streamRare uint64 = iota << 48
	streamYield
	streamFailures
	streamPlain
	streamShares
)

// stream returns the random numbers of one use of a seed.
func stream(seed, number uint64) *rand.Rand {
	mixed := func(x uint64) uint64 { // This is SplitMix64, by which neighbouring seeds start far apart.
		x += 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		return x ^ x>>31
	}
	return rand.New(rand.NewPCG(mixed(seed), mixed(mixed(seed)+number)))
}

func (s *space) sampler(random *rand.Rand) *sampler {
	made := &sampler{space: s, normals: new(vector.Normals), z: make([]vector.Column, len(s.sources)), x: make([]vector.Column, len(s.links))}
	made.seed(random)
	return made
}

func (s *sampler) seed(random *rand.Rand) {
	s.random = random
	s.normals.Seed(random)
}

// draw fills the sources with normal scores, spread by a factor.
func (s *sampler) draw(spread float64) {
	for k := range s.z {
		s.normals.Order(&s.z[k], 0, spread)
	}
	s.normals.Flush()
}

// sizeLinks computes the links from the sources.
func (s *sampler) sizeLinks() {
	s.drawn, s.work = s.drawn+width, s.work+width*s.cost
	s.components = s.components[:0]
	for _, pair := range s.polars {
		length, phase := &s.z[pair.length], &s.z[pair.phase]
		s.components = append(s.components, *length, *phase)
		for i := range length {
			length[i], phase[i] = polarScores(length[i], phase[i])
		}
	}
	for j := range s.links {
		s.sizeLink(j)
	}
	for k, pair := range s.polars {
		s.z[pair.length], s.z[pair.phase] = s.components[2*k], s.components[2*k+1]
	}
}

// sizeLink computes one link by the Gaussian copula: its score is Σ weight·source, and its size is the quantile at that
// score.
func (s *sampler) sizeLink(j int) {
	l, x := &s.links[j], &s.x[j]
	mean, sigma := 0.0, 1.0
	if l.normal != nil {
		mean, sigma = l.normal.Mu, l.normal.S
	}
	s.terms = s.terms[:0]
	for k, source := range l.sources {
		s.terms = append(s.terms, vector.Term{Column: &s.z[source], Weight: sigma * l.weights[k]})
	}
	vector.Combine(x, mean, s.terms)
	if l.chord {
		for i, score := range x {
			x[i] = alongChord(s.x[j-1][i], score)
		}
	} else if l.normal == nil {
		for i, score := range x {
			x[i] = l.quantile(score)
		}
	}
}

// drawSizes is draw and sizeLinks for plain sampling, which needs no scores: a normal or uniform link that shares its source
// with no other is drawn directly.
func (s *sampler) drawSizes() {
	for k := range s.z {
		if !s.direct[k] {
			s.normals.Order(&s.z[k], 0, 1)
		}
	}
	direct := func(l *link) bool { return len(l.sources) == 1 && s.direct[l.sources[0]] }
	for j := range s.links {
		l, x := &s.links[j], &s.x[j]
		if !direct(l) {
			continue
		}
		if l.normal != nil {
			s.normals.Order(x, l.normal.Mu, l.normal.S)
		} else {
			s.normals.Uniform(x)
			s.terms = append(s.terms[:0], vector.Term{Column: x, Weight: l.uniform.Hi - l.uniform.Lo})
			vector.Combine(x, l.uniform.Lo, s.terms)
		}
	}
	s.normals.Flush()
	for j := range s.links {
		if !direct(&s.links[j]) {
			s.sizeLink(j)
		}
	}
}

// evalChain computes a chain from the links.
func (s *sampler) evalChain(c int) *vector.Column { return s.evalTape(s.chains[c].Tape, s.uses[c]) }

// evalTape computes a tape whose variables are some of the links.
func (s *sampler) evalTape(t *expr.Tape, links []int) *vector.Column {
	s.inputs = s.inputs[:0]
	for _, j := range links {
		s.inputs = append(s.inputs, &s.x[j])
	}
	s.block.Eval(t, s.inputs, &s.y)
	return &s.y
}

// eval computes the first chain from the sources.
func (s *sampler) eval() *vector.Column {
	s.sizeLinks()
	return s.evalChain(0)
}

// point returns a copy of the sources of one sample.
func (s *sampler) point(i int) []float64 {
	z := make([]float64, len(s.z))
	for k := range z {
		z[k] = s.z[k][i]
	}
	return z
}

// A probe evaluates the first chain of a space at single points, with its gradient by the sources.
type probe struct {
	*space
	point                 *expr.Point
	x, byLink, linkScores []float64 // each link's size, the derivative by that, and its score
	z                     []float64 // the point last evaluated
}

func (s *space) probe() *probe {
	n := len(s.links)
	return &probe{
		space: s, point: expr.NewPoint(s.chains[0].Tape), z: make([]float64, len(s.sources)),
		x: make([]float64, n), byLink: make([]float64, n), linkScores: make([]float64, n),
	}
}

// at evaluates the chain at a multiple of z.
func (p *probe) at(z []float64, scale float64) float64 {
	floats.ScaleTo(p.z, scale, z)
	z = p.scores(p.z)
	for j, l := range p.links {
		p.linkScores[j] = 0
		for k, source := range l.sources {
			p.linkScores[j] += z[source] * l.weights[k]
		}
		p.x[j] = l.quantile(p.linkScores[j])
		if l.chord {
			p.x[j] = alongChord(p.x[j-1], p.linkScores[j])
		}
	}
	return p.point.Eval(p.x)
}

// gradient returns the direction of the gradient at the point last evaluated, or nil if there is none.
func (p *probe) gradient() []float64 {
	if math.IsNaN(p.point.Eval(p.x)) || !p.point.Gradient(0, p.byLink) {
		return nil
	}
	gradient := make([]float64, len(p.sources))
	for j, l := range p.links {
		slope := p.byLink[j] * (l.quantile(p.linkScores[j]+1e-3) - l.quantile(p.linkScores[j]-1e-3)) / 2e-3
		for k, source := range l.sources {
			gradient[source] += slope * l.weights[k]
		}
	}
	p.toComponents(gradient, p.z)
	size := floats.Norm(gradient, 2)
	if !(size > 1e-300 && size < math.Inf(1)) {
		return nil
	}
	floats.Scale(1/size, gradient)
	return gradient
}
