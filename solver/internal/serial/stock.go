package serial

import (
	"encoding/binary"
	"math"
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/chain"
)

// An item is a piece as a judge takes it.
type item struct {
	piece  *model.Piece
	kind   *kind
	values []float64 // one for each gauging of its kind

	// These are for a matching.
	place      int  // among the pieces of its part
	restricted bool // a concession keeps it to its partners
	partners   []*item
}

// A kind is all that bears on the form of a piece's chains. Pieces of one kind differ only in their values.
type kind struct {
	number   int
	gaugings []gauging
}

// A gauging says how one size of a piece is known.
type gauging struct {
	size     *gaugedSize
	accuracy float64
	group    int  // from 0, or -1 if the size is not sorted or is in no group
	low      bool // its range reaches below zero, where a runout is cut off
}

// A gaugedSize is a dimension, a cut or a blank size that some piece is measured for.
type gaugedSize struct {
	slot    int // its place among the values of a set
	of      string
	link    chain.Link
	changes map[string]bool // the dimensions that its value bears on
	sorted  *chain.Sorted   // or nil
}

// A catalogue holds what the judges have learnt of a design.
type catalogue struct {
	sizes    map[string]*gaugedSize // nil for one that the design does not have
	kinds    map[string]*kind
	patterns pattern
	count    int // of the patterns
	forms    map[string]*form
}

func newCatalogue() *catalogue {
	return &catalogue{sizes: map[string]*gaugedSize{}, kinds: map[string]*kind{}, forms: map[string]*form{}}
}

// gaugedSize returns a size of the design, or nil if it has no such size.
func (bench *Bench) gaugedSize(of string) *gaugedSize {
	d := bench.known()
	size, known := d.catalogue.sizes[of]
	if known {
		return size
	}
	if link, found := bench.shop.Size(of); found {
		size = &gaugedSize{slot: len(d.catalogue.sizes), of: of, link: link}
		_, size.changes = bench.shop.With(map[string]chain.Link{of: link})
		for _, r := range d.requirements {
			size.noteClosing(r.closing)
		}
	}
	d.catalogue.sizes[of] = size
	return size
}

// noteClosing notes the groups into which a closing, which may be nil, sorts the size. Its group bears on the other sorted sizes.
func (size *gaugedSize) noteClosing(c *chain.Closing) {
	if c == nil {
		return
	}
	if at := slices.IndexFunc(c.Sorted, func(sorted chain.Sorted) bool { return sorted.ID == size.of }); at >= 0 {
		size.sorted = &c.Sorted[at]
		for _, sorted := range c.Sorted {
			size.changes[sorted.ID] = true
		}
	}
}

// appendKey adds what tells a gauging from any other to a key.
func (g gauging) appendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(g.size.slot))
	key = binary.AppendVarint(key, int64(g.group))
	key = binary.LittleEndian.AppendUint64(key, math.Float64bits(g.accuracy))
	if g.low {
		return append(key, 1)
	}
	return append(key, 0)
}

// typical returns a value of the same gauging as some value. It is taken from the drawing where that gives one, so that a value
// which is far out cannot spoil a form for the other pieces.
func (g gauging) typical(value float64) float64 {
	middle := g.size.link.Limits.Middle()
	if g.size.sorted != nil {
		if g.group < 0 {
			return value
		}
		middle = g.size.sorted.Bands[g.group].Middle()
	}
	if g.low != (middle < g.accuracy/2) {
		return value
	}
	return middle
}

// items returns some pieces as a judge takes them.
func (bench *Bench) items(pieces []*model.Piece) []*item {
	items, kinds := make([]*item, len(pieces)), bench.known().catalogue.kinds
	var key []byte
	var gaugings []gauging
	for i, p := range pieces {
		it := &item{piece: p}
		key, gaugings = key[:0], gaugings[:0]
		for _, r := range p.Sizes() {
			g := gauging{size: bench.gaugedSize(r.Of), accuracy: r.Accuracy, group: -1, low: r.Value < r.Accuracy/2}
			if g.size == nil {
				continue
			} else if g.size.sorted != nil {
				g.group = groupOf(*g.size.sorted, r.Value)
			}
			key, gaugings, it.values = g.appendKey(key), append(gaugings, g), append(it.values, r.Value)
		}
		if it.kind = kinds[string(key)]; it.kind == nil {
			it.kind = &kind{number: len(kinds), gaugings: slices.Clone(gaugings)}
			kinds[string(key)] = it.kind
		}
		items[i] = it
	}
	return items
}

func piecesOf(set []*item) []*model.Piece {
	pieces := make([]*model.Piece, len(set))
	for i, it := range set {
		pieces[i] = it.piece
	}
	return pieces
}
