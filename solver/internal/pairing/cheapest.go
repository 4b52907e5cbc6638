package pairing

import (
	"math"
	"slices"
)

// A Cost gives the cost of an edge. It is finite, and not below zero.
type Cost func(row, column int) float64

// Cheapest makes the matching the cheapest of the largest ones, by the Hungarian method with shortest paths. It takes up to
// rows²·columns steps, and there must be no more rows than columns.
func (g *Graph) Cheapest(cost Cost) {
	costs := g.table(cost)
	columns := len(g.rowOf)
	// The column after the last one is where each row's path starts.
	rowOf, before := slices.Repeat([]int{None}, columns+1), make([]int, columns)
	rowPrice, columnPrice := make([]float64, len(costs)), make([]float64, columns+1)
	for start := range costs {
		slack, reached := slices.Repeat([]float64{math.Inf(1)}, columns), make([]bool, columns+1)
		at := columns
		for rowOf[at] = start; rowOf[at] != None; {
			row, least, next := rowOf[at], math.Inf(1), None
			reached[at] = true
			for column, c := range costs[row] {
				if reached[column] {
					continue
				}
				if reduced := c - rowPrice[row] - columnPrice[column]; reduced < slack[column] {
					slack[column], before[column] = reduced, at
				}
				if slack[column] < least {
					least, next = slack[column], column
				}
			}
			for column, isReached := range reached {
				if isReached {
					rowPrice[rowOf[column]] += least
					columnPrice[column] -= least
				} else {
					slack[column] -= least
				}
			}
			at = next
		}
		for ; at != columns; at = before[at] {
			rowOf[at] = rowOf[before[at]]
		}
	}
	g.columnOf, g.rowOf = slices.Repeat([]int{None}, len(costs)), slices.Repeat([]int{None}, columns)
	for column, row := range rowOf[:columns] {
		if row != None && g.Joined(row, column) {
			g.Pair(row, column)
		}
	}
}

// table returns the cost of every pair. One that is no edge costs more than any whole matching, so the fewest of those are taken.
func (g *Graph) table(cost Cost) [][]float64 {
	costs, missing := make([][]float64, len(g.columnOf)), 1.0
	for row := range costs {
		costs[row] = make([]float64, len(g.rowOf))
		for column := range costs[row] {
			if g.Joined(row, column) {
				costs[row][column] = cost(row, column)
			}
		}
		missing += slices.Max(costs[row])
	}
	for row := range costs {
		for column := range costs[row] {
			if !g.Joined(row, column) {
				costs[row][column] = missing
			}
		}
	}
	return costs
}

// Cheapen lowers the cost of a largest matching by exchanges of partners, and keeps its size. It tries about so many pairs.
func (g *Graph) Cheapen(cost Cost, trials int) {
	const passes = 2
	rows, columns := len(g.columnOf), len(g.rowOf)
	paid := slices.Repeat([]float64{math.Inf(1)}, rows)
	for row, column := range g.Pairs() {
		paid[row] = cost(row, column)
	}
	each, column := min(max(trials/passes/max(rows, 1), 1), columns), 0
	for turn := range passes * rows {
		row := turn % rows
		for range each {
			if column++; column == columns {
				column = 0
			}
			if g.Joined(row, column) && g.columnOf[row] != column {
				g.exchange(row, column, cost, paid)
			}
		}
	}
}

// exchange gives a row a column, and its own to the row that had that one, if that is cheaper. Paid is the cost of each row's edge.
func (g *Graph) exchange(row, column int, cost Cost, paid []float64) {
	own, other := g.columnOf[row], g.rowOf[column]
	if own != None && other != None && !g.Joined(other, own) {
		return
	}
	offered := cost(row, column)
	switch {
	case offered >= paid[row]: // If the exchange pays all the same, it is found from the other row.
		return
	case other == None && own != None:
		g.rowOf[own] = None
	case other == None:
	case own == None:
		if offered >= paid[other] {
			return
		}
		g.columnOf[other], paid[other] = None, math.Inf(1)
	default:
		returned := cost(other, own)
		if offered+returned >= paid[row]+paid[other] {
			return
		}
		g.Pair(other, own)
		paid[other] = returned
	}
	g.Pair(row, column)
	paid[row] = offered
}
