package expr

import "math"

// A cut holds all the points at which the output can reach some level. With the weights a that the variables have in the output's
// form, those are the points e of the domain where
//
//	max(a·e) - a·e <= gap
//
// and the gap is how far the level lies below the form's range. Over so small a part of the domain each node varies less, so the
// lines fit better, and the next gap is smaller.
type cut struct {
	directions []float64 // of each variable, its part of the unit vector along the weights of its group
	lengths    []float64 // of the weights of each group, which is a ball or a variable by itself, at its first variable
	total, gap float64   // total is max(a·e)

	along, squares tally // by group
	groups         []cutGroup
}

// A cutGroup holds the weights that one group has in a form, along those of the cut and across them, and the length of the cut's.
type cutGroup struct{ along, squareAcross, length float64 }

// Narrow relaxes the tape again, for only the points at which sign times its first output may reach a level. All bounds then hold
// for those points alone, so the sign must stay the same in later calls, and the level must not fall. It returns a value that sign
// times the output exceeds nowhere, which is at least the level.
func (r *Relaxation) Narrow(sign, level float64) float64 {
	f := r.combine([]Term{{r.tape.Outputs[0], sign}}, Interval{})
	r.cut = nil
	if gap := r.rangeOf(f).Hi - level; gap > 0 && finite(gap) {
		r.cutBy(f, gap)
	}
	if r.cut != nil {
		r.stored = 0
		r.sweep()
	}
	return max(r.Range().scaled(sign).Hi, level)
}

// cutBy sets the cut, unless it would cut nothing off.
func (r *Relaxation) cutBy(f *form, gap float64) {
	vars := r.tape.Vars
	c := &cut{directions: make([]float64, vars), lengths: make([]float64, vars), along: newTally(vars), squares: newTally(vars)}
	for k, symbol := range f.symbols {
		if int(symbol) < vars {
			c.directions[symbol] = f.weights[k]
			c.lengths[r.groupOf(symbol)] = math.Hypot(c.lengths[r.groupOf(symbol)], f.weights[k])
		}
	}
	for v := range c.directions {
		c.total += c.lengths[v]
		if c.directions[v] != 0 {
			c.directions[v] /= c.lengths[r.groupOf(int32(v))]
		}
	}
	if c.gap = gap + 4*slackOfSum(vars)*c.total; c.gap < 2*c.total {
		r.cut = c
	}
}

// groupOf returns the first variable of the ball that a variable is in, or else the variable itself.
func (r *Relaxation) groupOf(variable int32) int32 {
	if ball := r.ballOf[variable]; ball >= 0 {
		return ball
	}
	return variable
}

// rangeWithinCut bounds a form over the cut.
func (r *Relaxation) rangeWithinCut(f *form) Interval {
	c, rest := r.cut, f.loose
	for k, symbol := range f.symbols {
		if weight := f.weights[k]; int(symbol) < r.tape.Vars {
			c.along.add(r.groupOf(symbol), weight*c.directions[symbol])
			c.squares.add(r.groupOf(symbol), weight*weight)
		} else {
			rest += math.Abs(weight)
		}
	}
	c.groups = c.groups[:0]
	reach := 0.0
	for _, key := range c.along.keys {
		along, square := c.along.values[key], c.squares.values[key]
		group := cutGroup{along: along, length: c.lengths[key]}
		if r.ballOf[key] >= 0 || group.length == 0 {
			group.squareAcross = max(square-along*along, 0) + slack*square
		}
		c.groups, reach = append(c.groups, group), reach+math.Sqrt(square)
	}
	c.along.clear()
	c.squares.clear()
	r.work += len(f.symbols) + 2*priceSteps*len(c.groups)
	rest += 2 * slackOfSum(len(f.symbols)) * f.size
	return between(f.centre-c.highest(-1, reach), f.centre+c.highest(1, reach)).widened(rest)
}

// priceSteps is how often the search for a price halves the range of its logarithm.
const priceSteps = 8

// highest bounds sign times the groups' weights b over the cut, given their reach over the whole domain. By Lagrange's duality,
// each price λ >= 0 gives a bound, and the least is found by bisection on its slope:
//
//	λ·gap + Σ (|b + λa| - λ|a|)
func (c *cut) highest(sign, reach float64) float64 {
	if reach == 0 {
		return 0
	}
	least, low, high := reach, 1e-3*reach/c.total, 2*reach/c.gap
	for range priceSteps {
		price := math.Sqrt(low * high)
		bound, slope := price*c.gap, c.gap
		for _, g := range c.groups {
			along := sign*g.along + price*g.length
			length := math.Sqrt(along*along + g.squareAcross)
			bound += length - price*g.length
			if length > 0 {
				slope -= g.length * (1 - along/length)
			}
		}
		if bound < least {
			least = bound
		}
		if slope < 0 {
			low = price
		} else {
			high = price
		}
	}
	return least
}
