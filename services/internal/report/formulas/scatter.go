package formulas

import "tolchain/model"

// A scatter holds the cells from which the mean and the sigma of a size follow. One that its kind has no use for does not exist.
type scatter struct {
	kind                      string
	low, middle, width        term
	level, shift, alpha, beta term
}

// moments returns the mean and the sigma, by the distributions of docs/methods.md.
func (s scatter) moments() (mean, sigma term) {
	half := s.width.over(two)
	switch s.kind {
	case model.Uniform:
		return s.middle, s.width.over(sqrt(number(12)))
	case model.Triangular:
		return s.middle.plus(s.shift.times(s.width).over(number(6))), s.width.times(sqrt(number(3).plus(s.shift.squared()).over(number(72))))
	case model.Screened:
		return s.screened()
	case model.Beta:
		both := s.alpha.plus(s.beta)
		return s.low.plus(s.width.times(s.alpha).over(both)), s.width.times(sqrt(s.alpha.times(s.beta).over(both.plus(one)))).over(both)
	case model.Rayleigh, model.Gamma, model.Lognormal, model.Weibull:
		mean, sigma, reach := s.shape()
		return s.low.plus(s.width.times(mean).over(reach)), s.width.times(sigma).over(reach)
	}
	return s.middle.plus(s.shift.times(half)), half.over(s.level)
}

// screened gives the moments of a normal distribution that is cut off at the scores a and b.
func (s scatter) screened() (mean, sigma term) {
	half := s.width.over(two)
	a, b := s.level.times(one.plus(s.shift)).negated(), s.level.times(one.minus(s.shift))
	kept := normalBelow(b).minus(normalBelow(a))
	moved := normalDensity(a).minus(normalDensity(b)).over(kept)
	narrowed := b.times(normalDensity(b)).minus(a.times(normalDensity(a))).over(kept)
	return s.middle.plus(half.times(s.shift.plus(moved.over(s.level)))), half.over(s.level).times(sqrt(one.minus(narrowed).minus(moved.squared())))
}

// shape gives the moments of a distribution from zero up with a scale of one, and the value beyond which lies the same share
// as outside the limits of a normal size.
func (s scatter) shape() (mean, sigma, reach term) {
	outside := two.times(normalBelow(s.level.negated()))
	switch s.kind {
	case model.Gamma:
		return s.alpha, sqrt(s.alpha), gammaQuantile(one.minus(outside), s.alpha)
	case model.Lognormal:
		mean = exp(s.alpha.squared().over(two))
		return mean, mean.times(sqrt(exp(s.alpha.squared()).minus(one))), exp(s.alpha.times(normalScore(outside)).negated())
	case model.Weibull:
		mean = gamma(one.plus(one.over(s.alpha)))
		return mean, sqrt(gamma(one.plus(two.over(s.alpha))).minus(mean.squared())), ln(outside).negated().toThe(one.over(s.alpha))
	}
	return sqrt(pi.over(two)), sqrt(two.minus(pi.over(two))), sqrt(two.times(ln(outside)).negated())
}
