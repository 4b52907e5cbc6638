package pairing

import (
	"math"
	"math/rand/v2"
	"testing"
)

// best tries every matching of the rows from one on.
func best(g *Graph, cost Cost, row int, taken uint) (size int, least float64) {
	if row == len(g.columnOf) {
		return 0, 0
	}
	size, least = best(g, cost, row+1, taken)
	for column := range g.rowOf {
		if g.Joined(row, column) && taken>>column&1 == 0 {
			if n, c := best(g, cost, row+1, taken|1<<column); n+1 > size || n+1 == size && c+cost(row, column) < least {
				size, least = n+1, c+cost(row, column)
			}
		}
	}
	return size, least
}

func total(t *testing.T, g *Graph, cost Cost) (size int, sum float64) {
	t.Helper()
	for row, column := range g.Pairs() {
		if !g.Joined(row, column) || g.rowOf[column] != row {
			t.Fatalf("row %d and column %d are no pair of a matching", row, column)
		}
		size, sum = size+1, sum+cost(row, column)
	}
	return size, sum
}

func TestMatchingsAgreeWithTryingEveryOne(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		rows := 1 + random.IntN(6)
		columns, density := rows+random.IntN(3), random.Float64()
		g, costs := New(rows, columns), make([]float64, rows*columns)
		for i := range costs {
			if costs[i] = random.Float64(); random.Float64() < density {
				g.Join(i/columns, i%columns)
			}
		}
		cost := func(row, column int) float64 { return costs[row*columns+column] }
		size, least := best(g, cost, 0, 0)
		if got := g.Enlarge(); got != size {
			t.Fatalf("seed %d: the largest has %d pairs, want %d", seed, got, size)
		}
		_, first := total(t, g, cost)
		g.Cheapen(cost, 1000)
		if got, sum := total(t, g, cost); got != size || sum > first {
			t.Fatalf("seed %d: exchanges turn %d pairs for %v into %d for %v", seed, size, first, got, sum)
		}
		g.Cheapest(cost)
		if got, sum := total(t, g, cost); got != size || math.Abs(sum-least) > 1e-12 {
			t.Fatalf("seed %d: the cheapest has %d pairs for %v, want %d for %v", seed, got, sum, size, least)
		}
	}
}

func TestExchangesComeNearToTheSortedOrder(t *testing.T) {
	const n = 500
	g, sizes := New(n, n), rand.New(rand.NewPCG(1, 0)).Perm(n)
	for i := range n * n {
		g.Join(i/n, i%n)
	}
	cost := func(row, column int) float64 { return math.Pow(float64(row-sizes[column]), 2) }
	g.Enlarge()
	_, first := total(t, g, cost)
	g.Cheapen(cost, 2*n*n)
	if size, sum := total(t, g, cost); size != n || sum > first/1000 {
		t.Errorf("%d pairs cost %v, from %v; sorted they would cost 0", size, sum, first)
	}
}
