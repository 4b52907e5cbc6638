package predict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/vector"
)

// A mixture is a density for importance sampling: normal kernels, each moved to a centre among the rejects, and perhaps made
// wider or narrower. The rate is the mean, over samples of the mixture, of this weight for a reject and of zero for any other:
//
//	φ(z)/Σ shareₖ·qₖ(z)
type mixture struct {
	way     failureWay
	kernels []*kernel
	shares  []float64
}

// A kernel is a density in which the sources are independent and normal. Those that it does not list are standard.
type kernel struct {
	parts  []kernelPart
	offset float64
}

// A kernelPart is one source of a kernel. It adds linear·z + square·z² to the logarithm of the kernel's ratio.
type kernelPart struct {
	source         int
	centre, spread float64
	axis           float64 // of the unit vector along which samples are stratified
	linear, square float64
}

// newKernel takes a centre and a spread for each of some sources. The normal is that of the edge of the rejects nearby, and may be nil.
func newKernel(sources []int, centres, spreads, normal []float64) *kernel {
	k, length := &kernel{}, 0.0
	for at, source := range sources {
		centre, spread := centres[at], spreads[at]
		if centre == 0 && spread == 1 {
			continue
		}
		precision := 1 / (spread * spread)
		part := kernelPart{source: source, centre: centre, spread: spread, linear: centre * precision, square: (1 - precision) / 2}
		part.axis = spread * centre
		if normal != nil {
			part.axis = spread * normal[source]
		}
		k.offset -= centre*centre*precision/2 + math.Log(spread)
		k.parts, length = append(k.parts, part), math.Hypot(length, part.axis)
	}
	for i := range k.parts {
		if length > 0 {
			k.parts[i].axis /= length
		}
	}
	return k
}

// ratio returns the kernel's density at z over that of the parts.
func (k *kernel) ratio(z []float64) float64 {
	sum := k.offset
	for i := range k.parts {
		part := &k.parts[i]
		sum += (part.linear + part.square*z[part.source]) * z[part.source]
	}
	return math.Exp(min(sum, greatestExponent))
}

// greatestExponent keeps sums of ratios finite.
const greatestExponent = 600

// weight returns the density of the parts at z over that of the mixture.
func (m *mixture) weight(z []float64) float64 {
	sum := 1e-100
	for at, k := range m.kernels {
		sum += m.shares[at] * k.ratio(z)
	}
	return 1 / sum
}

// leading returns a mixture of the kernels that have the greatest shares.
func (m *mixture) leading(count int) *mixture {
	order := make([]int, len(m.shares))
	floats.ArgsortStable(slices.Clone(m.shares), order)
	few := &mixture{way: m.way}
	for _, at := range order[max(len(order)-count, 0):] {
		few.kernels, few.shares = append(few.kernels, m.kernels[at]), append(few.shares, m.shares[at])
	}
	floats.Scale(1/floats.Sum(few.shares), few.shares)
	return few
}

// weigh multiplies each factor that is not zero by the weight of that sample of the sampler's block.
func (m *mixture) weigh(s *sampler, factors *vector.Column) {
	var sums, exponents vector.Column
	counted := make([]int, 0, width)
	for i, factor := range factors {
		if factor != 0 {
			counted = append(counted, i)
		}
	}
	squared := false
	for at, k := range m.kernels {
		s.terms = s.terms[:0]
		for _, part := range k.parts {
			s.terms = append(s.terms, vector.Term{Column: &s.z[part.source], Weight: part.linear})
			if part.square == 0 {
				continue
			}
			if !squared {
				s.squareSources()
				squared = true
			}
			s.terms = append(s.terms, vector.Term{Column: &s.squares[part.source], Weight: part.square})
		}
		vector.Combine(&exponents, k.offset, s.terms)
		for _, i := range counted {
			sums[i] += m.shares[at] * math.Exp(min(exponents[i], greatestExponent))
		}
		s.work += width*len(s.terms)/4 + 10*len(counted)
	}
	for _, i := range counted {
		factors[i] /= sums[i] + 1e-100
	}
}

func (s *sampler) squareSources() {
	if s.squares == nil {
		s.squares = make([]vector.Column, len(s.z))
	}
	for k := range s.z {
		vector.Mul(&s.squares[k], &s.z[k], &s.z[k])
	}
}

// place turns some standard normal samples of the sampler's block into the kernel's. Each gets a given score along the axis, and
// stays as it is across that.
func (k *kernel) place(s *sampler, from int, scores []float64) {
	for _, part := range k.parts {
		for i, z := range s.z[part.source][from:][:len(scores)] {
			scores[i] -= part.axis * z
		}
	}
	for _, part := range k.parts {
		column := s.z[part.source][from:][:len(scores)]
		for i, shift := range scores {
			column[i] = part.centre + part.spread*(column[i]+part.axis*shift)
		}
	}
}

// mixtureBatch is the number of samples in one batch of a mixture.
const mixtureBatch = 2 * width

// batch draws stratified samples. One uniform number picks a sample's kernel, and what is left of it gives the score along that
// kernel's axis. The numbers lie one in each of equal strata, so the scatter that comes from the linear part of a chain all but
// vanishes. The strata are turned at random: an edge that always lay near the end of one would hide its variance.
func (m *mixture) batch(s *sampler, visit func(weights *vector.Column)) {
	var scores, weights vector.Column
	turn := s.random.Float64()
	for block := range mixtureBatch / width {
		s.draw(1)
		s.normals.Uniform(&scores)
		at, before, from := 0, 0.0, 0
		for i, within := range scores {
			u := turn + (float64(block*width+i)+within)/mixtureBatch
			if u >= 1 {
				u--
			}
			if u < before || u >= before+m.shares[at] {
				m.kernels[at].place(s, from, scores[from:i])
				if from = i; u < before {
					at, before = 0, 0
				}
				for ; at < len(m.kernels)-1 && u >= before+m.shares[at]; at++ {
					before += m.shares[at]
				}
			}
			scores[i] = dist.Score(min(max((u-before)/m.shares[at], 1e-15), 1-1e-15))
		}
		m.kernels[at].place(s, from, scores[from:])
		for i, y := range s.eval() {
			weights[i] = oneIf(m.way.excess(y) > 0) / mixtureBatch
		}
		m.weigh(s, &weights)
		visit(&weights)
	}
}
