package allot

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// maxRows bounds the rows that share variables, as each Newton step factors a matrix of that order.
const maxRows = 2000

// Solve returns the optimum, and each row's price: what a unit more of its limit would save. The Tightest point must
// meet every row.
func (p *Problem) Solve(ctx context.Context) (x, prices []float64, err error) {
	q := &Problem{slices.Clone(p.Variables), p.Rows, p.Product}
	tightest := q.Tightest(0)
	start := q.Tightest(1e-9)
	for _, row := range q.Rows { // one that leaves no room at all pins its variables
		if row.Slack(start) <= 0 {
			for _, t := range row.Terms {
				q.Variables[t.Variable].Min, q.Variables[t.Variable].Max = tightest[t.Variable], tightest[t.Variable]
			}
		}
	}
	x, prices = q.loosest(), make([]float64, len(q.Rows))
	for _, group := range q.groups() {
		if len(group) > maxRows {
			return nil, nil, fmt.Errorf("%d constraints share tolerances, which is past the limit of %d", len(group), maxRows)
		}
		if q.allHold(group, x) {
			continue
		}
		if err := newBarrier(q, group, x).solve(ctx, prices); err != nil {
			return nil, nil, err
		}
	}
	return x, prices, nil
}

// A barrier solves one group of rows by Newton's method on the cost less μ times the logarithms of all slacks, as μ falls
// (Boyd and Vandenberghe, Convex Optimization, 11.3). The Hessian is a diagonal plus one outer product for each row, so
// a step needs a matrix only of the order of the rows.
type barrier struct {
	*Problem
	rows, free []int
	uses       map[int][]use // by variable
	x          []float64
}

type use struct {
	Term
	row int // among the barrier's own
}

func newBarrier(p *Problem, group []int, x []float64) *barrier {
	b := &barrier{Problem: p, uses: map[int][]use{}, x: x}
	for _, row := range group {
		moves := false
		for _, t := range p.Rows[row].Terms {
			if v := p.Variables[t.Variable]; v.Max > v.Min {
				if moves = true; b.uses[t.Variable] == nil {
					b.free = append(b.free, t.Variable)
				}
				b.uses[t.Variable] = append(b.uses[t.Variable], use{t, len(b.rows)})
			}
		}
		if moves {
			b.rows = append(b.rows, row)
		}
	}
	return b
}

// value returns the cost and the barrier, which is infinite outside.
func (b *barrier) value(mu float64) float64 {
	sum := 0.0
	for _, j := range b.free {
		cost, _, _ := b.Cost(j, b.x[j])
		sum += cost - mu*(math.Log(b.x[j]-b.Variables[j].Min)+math.Log(b.Variables[j].Max-b.x[j]))
	}
	for _, row := range b.rows {
		sum -= mu * math.Log(b.Rows[row].Slack(b.x))
	}
	if math.IsNaN(sum) {
		return math.Inf(1)
	}
	return sum
}

// scale returns what the costs change by when all tolerances change by their own size, for each barrier term.
func (b *barrier) scale() (sum float64) {
	for _, j := range b.free {
		_, slope, _ := b.Cost(j, b.x[j])
		sum -= slope * b.x[j]
	}
	return sum / float64(2*len(b.free)+len(b.rows))
}

func (b *barrier) solve(ctx context.Context, prices []float64) error {
	for share := 0.25; share > 1e-10; share /= 4 {
		start := b.Tightest(share)
		for _, j := range b.free {
			b.x[j] = start[j]
		}
		if !math.IsInf(b.value(1), 0) {
			break
		}
	}
	if len(b.free) == 0 || math.IsInf(b.value(1), 0) {
		return nil // the caller's check of the result says so
	}
	for mu := b.scale(); mu > 2e-9*b.scale(); mu /= 20 {
		for steps := 0; steps < 60 && b.step(mu); steps++ {
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if mu > 1e-7*b.scale() { // beyond this, a slack has too few digits
			for _, row := range b.rows {
				if prices[row] = mu / b.Rows[row].Slack(b.x); b.Rows[row].Slack(b.x) > 1e-3*b.Rows[row].size(b.x) {
					prices[row] = 0
				}
			}
		}
	}
	return nil
}

// step takes one damped Newton step, and reports whether another is worth taking.
func (b *barrier) step(mu float64) bool {
	n := len(b.rows)
	slacks, normal, right := make([]float64, n), mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for i, row := range b.rows {
		slacks[i] = b.Rows[row].Slack(b.x)
		normal.SetSym(i, i, slacks[i]*slacks[i]/mu)
	}
	gradient, diagonal := make([]float64, len(b.free)), make([]float64, len(b.free))
	slope := func(u use) float64 { return u.Linear + 2*u.Square*b.x[u.Variable] }
	for k, j := range b.free {
		below, above := b.x[j]-b.Variables[j].Min, b.Variables[j].Max-b.x[j]
		_, gradient[k], diagonal[k] = b.Cost(j, b.x[j])
		gradient[k], diagonal[k] = gradient[k]-mu/below+mu/above, diagonal[k]+mu/(below*below)+mu/(above*above)
		for _, u := range b.uses[j] {
			gradient[k], diagonal[k] = gradient[k]+mu*slope(u)/slacks[u.row], diagonal[k]+2*mu*u.Square/slacks[u.row]
		}
		for at, u := range b.uses[j] {
			right.SetVec(u.row, right.AtVec(u.row)+slope(u)*gradient[k]/diagonal[k])
			for _, w := range b.uses[j][at:] {
				normal.SetSym(u.row, w.row, normal.At(u.row, w.row)+slope(u)*slope(w)/diagonal[k])
			}
		}
	}
	var factors mat.Cholesky
	var solved mat.VecDense
	if !factors.Factorize(normal) {
		return false
	}
	_ = factors.SolveVecTo(&solved, right) // it only warns of the condition, which is always poor near the optimum
	from, direction, decrement := make([]float64, len(b.free)), make([]float64, len(b.free)), 0.0
	for k, j := range b.free {
		rest := gradient[k]
		for _, u := range b.uses[j] {
			rest -= slope(u) * solved.AtVec(u.row)
		}
		from[k], direction[k], decrement = b.x[j], -rest/diagonal[k], decrement+gradient[k]*rest/diagonal[k]
	}
	before := b.value(mu)
	for length := 1.0; length > 1e-10; length /= 2 {
		for k, j := range b.free {
			b.x[j] = from[k] + length*direction[k]
		}
		if b.value(mu) <= before-0.1*length*decrement+1e-14*math.Abs(before) {
			return decrement > 1e-3*mu
		}
	}
	for k, j := range b.free {
		b.x[j] = from[k]
	}
	return false
}
