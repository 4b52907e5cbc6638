package search

import (
	"slices"

	"go.etcd.io/bbolt"
)

// A matcher finds the documents of one project after another. It keeps its buffers.
type matcher struct {
	lookups [][]lookup // of each term
	// best holds the best match of one term in each document, in the blocks that the postings come in. A score of 0 is no match.
	best    map[uint32]*[blockDocuments]match
	touched []*match // those of them that are set
	sofar   []match
}

func newMatcher(q Query) *matcher {
	m := &matcher{best: map[uint32]*[blockDocuments]match{}}
	for _, t := range q.terms {
		m.lookups = append(m.lookups, t.lookups())
	}
	return m
}

// matchAll returns the documents that have every term. The next call overwrites them.
func (m *matcher) matchAll(cursor *bbolt.Cursor) []match {
	m.matchOne(cursor, m.lookups[0])
	m.sofar = m.sofar[:0]
	for _, each := range m.touched {
		m.sofar = append(m.sofar, *each)
	}
	for _, lookups := range m.lookups[1:] {
		if len(m.sofar) == 0 {
			break
		}
		m.matchOne(cursor, lookups)
		m.intersect()
	}
	return m.sofar
}

// matchOne replaces the best matches with those of a term.
func (m *matcher) matchOne(cursor *bbolt.Cursor, lookups []lookup) {
	for _, each := range m.touched {
		each.score = 0
	}
	m.touched = m.touched[:0]
	for _, l := range lookups {
		for key, postings := range withPrefix(cursor, l.prefix) {
			m.take(blockOf(key), postings, l.share)
		}
	}
}

func (m *matcher) take(block uint32, postings []byte, share float32) {
	best := m.best[block]
	if best == nil {
		best = new([blockDocuments]match)
		m.best[block] = best
	}
	for data := range slices.Chunk(postings, postingBytes) {
		p := postingAt(data)
		known, score := &best[p.number], share*float32(p.weight)
		if known.score == 0 {
			m.touched = append(m.touched, known)
		}
		if score > known.score {
			*known = match{score: score, number: block*blockDocuments + uint32(p.number), kind: p.kind, place: p.place}
		}
	}
}

// intersect keeps the matches so far whose documents also have the last term, and adds its score.
func (m *matcher) intersect() {
	kept := m.sofar[:0]
	for _, each := range m.sofar {
		both := m.best[each.number/blockDocuments][each.number%blockDocuments]
		if both.score == 0 {
			continue
		}
		if both.place == each.place+1 {
			both.score *= neighbourFactor
		}
		both.score += each.score
		kept = append(kept, both)
	}
	m.sofar = kept
}
