// Package allot solves the convex problem to which allocation comes down: the least sum of falling costs, within
// ranges, under constraints that are sums of linear and quadratic terms.
package allot

import (
	"math"
	"slices"
)

// A Variable is a tolerance T from Min to Max, which costs B/T^K.
type Variable struct{ B, K, Min, Max float64 }

// A Term is Linear·T + Square·T² of one variable. Square is not negative.
type Term struct {
	Variable       int
	Linear, Square float64
}

// A Row says that the sum of its terms is at most Limit.
type Row struct {
	Terms []Term
	Limit float64
}

// Slack returns how far a row is within its limit.
func (r Row) Slack(x []float64) float64 {
	slack := r.Limit
	for _, t := range r.Terms {
		slack -= (t.Linear + t.Square*x[t.Variable]) * x[t.Variable]
	}
	return slack
}

// size returns the sum of the magnitudes of its terms, as a scale for its slack.
func (r Row) size(x []float64) (size float64) {
	for _, t := range r.Terms {
		size += (math.Abs(t.Linear) + t.Square*x[t.Variable]) * x[t.Variable]
	}
	return size
}

// Holds reports whether a row is met, to within rounding.
func (r Row) Holds(x []float64) bool { return r.Slack(x) >= -1e-10*r.size(x)-1e-13 }

// A Problem is to minimise the sum of the costs or, with Product, their product.
type Problem struct {
	Variables []Variable
	Rows      []Row
	Product   bool
}

// Cost returns the cost of one variable, or its logarithm for a product, and the first two derivatives of that.
func (p *Problem) Cost(j int, t float64) (cost, slope, curve float64) {
	v := p.Variables[j]
	if p.Product {
		return math.Log(v.B) - v.K*math.Log(t), -v.K / t, v.K / (t * t)
	}
	cost = v.B * math.Pow(t, -v.K)
	return cost, -v.K * cost / t, v.K * (v.K + 1) * cost / (t * t)
}

// Tightest returns the point that meets most: each variable a share of its range above its least, and then raised as
// far as a row in which it gives room needs.
func (p *Problem) Tightest(share float64) []float64 {
	x := make([]float64, len(p.Variables))
	for j, v := range p.Variables {
		x[j] = v.Min + share*(v.Max-v.Min)
	}
	for _, row := range p.Rows {
		for _, t := range row.Terms {
			if v, lack := p.Variables[t.Variable], -row.Slack(x); t.Linear < 0 && t.Square == 0 && lack >= 0 {
				x[t.Variable] = min(x[t.Variable]-lack/t.Linear+share*(v.Max-v.Min), v.Max-share*(v.Max-v.Min))
			}
		}
	}
	return x
}

// groups returns the rows, in groups that share no variable with each other.
func (p *Problem) groups() (groups [][]int) {
	users, seen := p.users(), make([]bool, len(p.Rows))
	for first := range p.Rows {
		if seen[first] {
			continue
		}
		group := []int{first}
		seen[first] = true
		for at := 0; at < len(group); at++ {
			for _, t := range p.Rows[group[at]].Terms {
				for _, row := range users[t.Variable] {
					if !seen[row] {
						seen[row], group = true, append(group, row)
					}
				}
				users[t.Variable] = nil
			}
		}
		groups = append(groups, group)
	}
	return groups
}

func (p *Problem) users() [][]int {
	users := make([][]int, len(p.Variables))
	for i, row := range p.Rows {
		for _, t := range row.Terms {
			users[t.Variable] = append(users[t.Variable], i)
		}
	}
	return users
}

func (p *Problem) allHold(rows []int, x []float64) bool {
	return !slices.ContainsFunc(rows, func(row int) bool { return !p.Rows[row].Holds(x) })
}

func (p *Problem) loosest() []float64 {
	x := make([]float64, len(p.Variables))
	for j, v := range p.Variables {
		x[j] = v.Max
	}
	return x
}

// Equal is the method by hand: in each group of rows, every tolerance is the same multiple of its unit, within its
// range. It returns nil if there is no such allocation.
func (p *Problem) Equal(units []float64) []float64 {
	x := p.loosest()
	for _, group := range p.groups() {
		holds := func(multiple float64) bool {
			for _, row := range group {
				for _, t := range p.Rows[row].Terms {
					x[t.Variable] = min(max(multiple*units[t.Variable], p.Variables[t.Variable].Min), p.Variables[t.Variable].Max)
				}
			}
			return p.allHold(group, x)
		}
		good, bad := 1e-9, 1e9
		for range 45 {
			if middle := math.Sqrt(good * bad); holds(middle) {
				good = middle
			} else {
				bad = middle
			}
		}
		if !holds(good) {
			return nil
		}
	}
	return x
}

// Snap moves a feasible point to the given steps of each variable, and keeps it feasible. First each goes down a step,
// and then those that save most go up while there is room. A variable that no step suits stays as it is.
func (p *Problem) Snap(x []float64, steps [][]float64) {
	users := p.users()
	try := func(j int, to float64) bool {
		from := x[j]
		if x[j] = to; !p.allHold(users[j], x) {
			x[j] = from
		}
		return x[j] == to
	}
	for range 2 { // a drawing tolerance can go down only after the operations that make it
		for j := range x {
			if above, on := slices.BinarySearch(steps[j], x[j]); !on && above > 0 {
				try(j, steps[j][above-1])
			}
		}
	}
	for stuck := make([]bool, len(x)); ; {
		best, to, most := -1, 0.0, 0.0
		for j := range x {
			if above, _ := slices.BinarySearch(steps[j], math.Nextafter(x[j], math.MaxFloat64)); !stuck[j] && above < len(steps[j]) {
				now, _, _ := p.Cost(j, x[j])
				if then, _, _ := p.Cost(j, steps[j][above]); now-then > most {
					best, to, most = j, steps[j][above], now-then
				}
			}
		}
		if best < 0 {
			return
		}
		stuck[best] = !try(best, to)
	}
}
