// Package pairing finds matchings in bipartite graphs: the largest, and the cheapest of those.
package pairing

import (
	"iter"
	"math/bits"
	"slices"
)

// None stands for the partner of a row or a column that has none.
const None = -1

// A Graph joins some rows to some columns, and holds a matching of them. Each pair takes one bit.
type Graph struct {
	edges           [][]uint64 // of each row
	columnOf, rowOf []int
}

// New returns a graph with no edges.
func New(rows, columns int) *Graph {
	g := &Graph{edges: make([][]uint64, rows), columnOf: slices.Repeat([]int{None}, rows), rowOf: slices.Repeat([]int{None}, columns)}
	for row := range g.edges {
		g.edges[row] = make([]uint64, (columns+63)/64)
	}
	return g
}

// Join adds an edge.
func (g *Graph) Join(row, column int) { g.edges[row][column/64] |= 1 << (column % 64) }

// JoinAll adds the edges of a graph of the same size.
func (g *Graph) JoinAll(other *Graph) {
	for row, words := range other.edges {
		for i, word := range words {
			g.edges[row][i] |= word
		}
	}
}

// Joined reports whether there is an edge.
func (g *Graph) Joined(row, column int) bool { return g.edges[row][column/64]>>(column%64)&1 == 1 }

// Cut removes the edge by which a row is matched.
func (g *Graph) Cut(row int) {
	column := g.columnOf[row]
	g.edges[row][column/64] &^= 1 << (column % 64)
	g.columnOf[row], g.rowOf[column] = None, None
}

// Pair matches a row and a column that are joined. Any partners that they had must be given others.
func (g *Graph) Pair(row, column int) { g.columnOf[row], g.rowOf[column] = column, row }

// Pairs yields each matched row with its column.
func (g *Graph) Pairs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for row, column := range g.columnOf {
			if column != None && !yield(row, column) {
				return
			}
		}
	}
}

// Enlarge makes the matching a largest one, and returns its size. It searches once from each free row for a shortest augmenting
// path, which by Berge's theorem is enough, and keeps as much of the present matching as that allows.
func (g *Graph) Enlarge() (size int) {
	words := (len(g.rowOf) + 63) / 64
	free, dead, seen := make([]uint64, words), make([]uint64, words), make([]uint64, words)
	for column, row := range g.rowOf {
		if row == None {
			free[column/64] |= 1 << (column % 64)
		}
	}
	reachedFrom := make([]int, len(g.rowOf))
	for start := range g.columnOf {
		if g.columnOf[start] == None {
			copy(seen, dead)
			end := g.search(start, free, seen, reachedFrom)
			if end == None { // No later path can lead through the columns that a failed search has reached.
				copy(dead, seen)
				continue
			}
			free[end/64] &^= 1 << (end % 64)
			for column := end; column != None; {
				row := reachedFrom[column]
				before := g.columnOf[row]
				g.Pair(row, column)
				column = before
			}
		}
		size++
	}
	return size
}

// search returns the nearest free column along alternating paths from a row, or None.
func (g *Graph) search(start int, free, seen []uint64, reachedFrom []int) int {
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		row := queue[0]
		for i, word := range g.edges[row] {
			if found := word & free[i]; found != 0 {
				column := 64*i + bits.TrailingZeros64(found)
				reachedFrom[column] = row
				return column
			}
		}
		for i, word := range g.edges[row] {
			for fresh := word &^ seen[i]; fresh != 0; fresh &= fresh - 1 {
				column := 64*i + bits.TrailingZeros64(fresh)
				reachedFrom[column], queue = row, append(queue, g.rowOf[column])
			}
			seen[i] |= word
		}
	}
	return None
}
