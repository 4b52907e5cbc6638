package predict

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
)

// A line is a constant plus weighted links.
type line struct {
	constant float64
	slopes   []float64
}

// A piece is a chain within one piece of its choice.
type piece struct {
	value, reading line
	stretch        expr.Interval // the readings for which the piece is taken
}

// linearPieces returns the pieces of a chain that makes one choice, as of a shim, and is linear in each piece of that. It is nil for
// any other chain.
func linearPieces(c *chain.Chain) (pieces []piece) {
	choices := c.Tape.Choices()
	if len(choices) != 1 || c.Tape.Has(expr.Redraw) {
		return nil
	}
	var b expr.Builder
	inputs := chain.Values(c, func(*chain.Link) int { return b.Var() })
	lineOf := func(node int) (line, bool) {
		constant, terms := b.Terms(node)
		slopes := make([]float64, len(c.Links))
		for _, term := range terms {
			i, isLink := b.Variable(term.Node)
			if !isLink {
				return line{}, false
			}
			slopes[i] = term.Weight
		}
		return line{constant, slopes}, true
	}
	for k := range choices[0].Count() {
		output, conditions := b.Case(c.Tape, inputs, expr.Picks{choices[0]: k})
		if len(conditions) != 1 {
			return nil
		}
		value, linear := lineOf(output)
		reading, readsLinear := lineOf(conditions[0].Node)
		if !linear || !readsLinear {
			return nil
		}
		pieces = append(pieces, piece{value, reading, conditions[0].Within})
	}
	return pieces
}

// A splitPiece is a piece as three independent sums. The reading is shared + misread, and the value is ratio·shared + unread.
type splitPiece struct {
	shared, misread, unread dist.Distribution
	ratio                   float64
	stretch, limits         expr.Interval
}

// convolvePieces returns the reject rate of a chain with linear pieces, whatever the distributions of its sizes. It is false if
// the pieces do not split into independent sums.
func convolvePieces(ctx context.Context, c *chain.Chain) (Rate, bool, error) {
	pieces := linearPieces(c)
	if pieces == nil {
		return Rate{}, false, nil
	}
	sums, limits := sums{c, map[string]dist.Distribution{}}, limitsOf(c)
	p, doubt := 0.0, 0.0
	for _, one := range pieces {
		split, ok := sums.split(one, limits)
		if !ok || ctx.Err() != nil {
			return Rate{}, false, ctx.Err()
		}
		coarse, fine := split.failing(100), split.failing(200)
		p, doubt = p+fine, doubt+math.Abs(fine-coarse)
	}
	if p < negligible {
		return Rate{P: negligible, High: negligible, By: Convolution, Bound: true}, true, nil
	}
	const latticeError = 0.005 // This is the share of a rate by which the lattices of the sums may be off.
	return around(p, doubt+latticeError*min(p, 1-p), Convolution), true, nil
}

// sums keeps the distributions of sums of a chain's links, which recur from piece to piece.
type sums struct {
	chain *chain.Chain
	known map[string]dist.Distribution
}

func (s sums) split(p piece, limits expr.Interval) (split splitPiece, ok bool) {
	const shared, misread, unread = 0, 1, 2
	var slopes [3][]float64
	for part := range slopes {
		slopes[part] = make([]float64, len(s.chain.Links))
	}
	users := map[string]int{}
	for i, link := range s.chain.Links {
		part, slope := shared, p.reading.slopes[i]
		switch value := p.value.slopes[i]; {
		case value == 0 && slope == 0:
			continue
		case value == 0:
			part = misread
		case slope == 0:
			part, slope = unread, value
		case split.ratio == 0:
			split.ratio = value / slope
		case math.Abs(value/slope-split.ratio) > 1e-9*math.Abs(split.ratio):
			return split, false
		}
		slopes[part][i] = slope
		for _, share := range link.Mix {
			if user, used := users[share.Source]; used && user != part {
				return split, false
			}
			users[share.Source] = part
		}
	}
	split.shared, split.misread, split.unread = s.of(slopes[shared]), s.of(slopes[misread]), s.of(slopes[unread])
	split.stretch = expr.Interval{Lo: p.stretch.Lo - p.reading.constant, Hi: p.stretch.Hi - p.reading.constant}
	split.limits = expr.Interval{Lo: limits.Lo - p.value.constant, Hi: limits.Hi - p.value.constant}
	return split, split.shared != nil && split.misread != nil && split.unread != nil
}

// of returns the distribution of Σ slope·link, or nil if that takes sampling.
func (s sums) of(slopes []float64) dist.Distribution {
	key := fmt.Sprint(slopes)
	if _, known := s.known[key]; !known {
		var b expr.Builder
		terms := make([]expr.Term, len(slopes))
		for i, slope := range slopes {
			terms[i] = expr.Term{Node: b.Var(), Weight: slope}
		}
		s.known[key], _ = Known(&chain.Chain{Tape: b.Tape(b.Sum(0, terms...)), Links: s.chain.Links})
	}
	return s.known[key]
}

// failing returns the chance that the piece is taken and fails. That is the integral, over the shared sum t, of
// P(t + misread is in the stretch)·P(ratio·t + unread is outside the limits). It is taken in some cells between each two of the
// points at which one of the two begins, ends or changes fastest.
func (p splitPiece) failing(cells int) (chance float64) {
	given := func(t float64) float64 {
		taken := dist.Between(p.misread, p.stretch.Lo-t, p.stretch.Hi-t)
		low, high := dist.Between(p.unread, math.Inf(-1), p.limits.Lo-p.ratio*t), dist.Between(p.unread, p.limits.Hi-p.ratio*t, math.Inf(1))
		return taken * (low + high)
	}
	if p.shared.Sigma() == 0 {
		return given(p.shared.Mean())
	}
	shared, misread, unread := p.shared.Quantiles(), p.misread.Quantiles(), p.unread.Quantiles()
	from := max(shared(-reachInSigmas), p.stretch.Lo-misread(reachInSigmas))
	to := min(shared(reachInSigmas), p.stretch.Hi-misread(-reachInSigmas))
	breaks := []float64{from, to}
	for _, z := range []float64{-reachInSigmas, 0, reachInSigmas} {
		breaks = append(breaks, p.stretch.Lo-misread(z), p.stretch.Hi-misread(z), (p.limits.Lo-unread(z))/p.ratio, (p.limits.Hi-unread(z))/p.ratio)
	}
	breaks = slices.DeleteFunc(breaks, func(t float64) bool { return !(from <= t && t <= to) })
	slices.Sort(breaks)
	breaks = slices.Compact(breaks)
	for k := 1; k < len(breaks); k++ {
		step := (breaks[k] - breaks[k-1]) / float64(cells)
		for cell := range cells {
			lo := breaks[k-1] + float64(cell)*step
			chance += dist.Between(p.shared, lo, lo+step) * given(lo+step/2)
		}
	}
	return chance
}
