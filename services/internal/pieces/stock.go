// Package pieces answers questions about the pieces of a model: which there are, where they went, and what their concessions suggest.
package pieces

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver"
)

// The states by which pieces are listed. A piece may be in several.
const (
	Free      = "free"
	Built     = "built"
	Out       = "out"       // of its drawing limits
	Undecided = "undecided" // out, with no concession on the sizes that it has now
	Scrapped  = "scrapped"
)

var states = []string{Free, Built, Out, Undecided, Scrapped}

// A Stock is all the pieces of one model, each judged against the drawing. It is safe for concurrent use.
type Stock struct {
	Model   *model.Model
	options solver.Options
	bench   *solver.Bench
	// searches gives a second bench. A bench takes turns, and a search on the first would hold up the lists.
	searches func() *solver.Bench
	pieces   []*model.Piece
	judged   []judgement // of each of the pieces
}

type judgement struct{ out, undecided bool }

// NewStock returns the stock of a model.
func NewStock(m *model.Model, options solver.Options) *Stock {
	s := &Stock{Model: m, options: options, bench: solver.NewBench(m, options), pieces: m.Pieces()}
	s.searches = sync.OnceValue(func() *solver.Bench { return solver.NewBench(m, options) })
	s.judged = make([]judgement, len(s.pieces))
	sizes := drawnSizesOf(m)
	for i, p := range s.pieces {
		if slices.ContainsFunc(p.Readings, func(r model.Reading) bool { return sizes.mayBeOut(r.Of, r.Value) }) {
			described := s.bench.Describe(p)
			s.judged[i] = judgement{isOut(described), described.Undecided}
		}
	}
	return s
}

// drawnSizes holds the size of each dimension. It spares the bench the many values that are plainly within their limits, which a
// bonus can only widen.
type drawnSizes map[string]model.Size

func drawnSizesOf(m *model.Model) drawnSizes {
	sizes := drawnSizes{}
	for _, id := range m.IDs(string(entry.Dimensions)) {
		if d, _ := m.Dimension(id); d != nil {
			sizes[id] = d.Size
		}
	}
	return sizes
}

func (sizes drawnSizes) mayBeOut(of string, value float64) bool {
	size, drawn := sizes[of]
	return drawn && (value < size.Min || value > size.Max)
}

// Describe returns a piece with its sizes against the drawing.
func (s *Stock) Describe(p *model.Piece) *solver.Piece { return s.bench.Describe(p) }

func isOut(p *solver.Piece) bool {
	for _, size := range p.Sizes {
		if size.Excess > 0 {
			return true
		}
	}
	return false
}

func isScrapped(p *model.Piece) bool { return p.Build == "" && !p.Free() }

func (s *Stock) isIn(place int, state string) bool {
	switch p := s.pieces[place]; state {
	case Free:
		return p.Free()
	case Built:
		return p.Build != ""
	case Out:
		return s.judged[place].out
	case Undecided:
		return s.judged[place].undecided
	case Scrapped:
		return isScrapped(p)
	}
	return true
}

// A Page is a part of a list.
type Page struct{ Offset, Limit int }

func pageOf[T any](all []T, p Page) []T {
	rest := all[min(p.Offset, len(all)):]
	return rest[:min(p.Limit, len(rest))]
}

// A Filter says which pieces are wanted. An empty field leaves none out.
type Filter struct {
	Search      string // a part of the serial, or of the id of the unit
	Part, State string
}

// A Listed is a piece in a list.
type Listed struct {
	solver.Piece
	FullName string `json:"full_name"` // as part.SERIAL
	// Conflicting lists the sizes that have been read with more than one value.
	Conflicting []string `json:"conflicting,omitempty"`
}

// A List is a page of the pieces.
type List struct {
	Pieces []Listed `json:"pieces"`
	Total  int      `json:"total"` // that pass the filter
	// Counts gives, by the state, how many pass the rest of the filter. "all" is that of any state.
	Counts map[string]int `json:"counts"`
	Parts  []string       `json:"parts"` // that have pieces
}

// List returns a page of the pieces, the last measured first. A serial that is just what was searched for comes before all others.
func (s *Stock) List(f Filter, page Page) (*List, error) {
	if f.State != "" && !slices.Contains(states, f.State) {
		return nil, message.Errorf("pieces.bad_state", "the state is %.40q, and must be one of %s", f.State, strings.Join(states, ", "))
	}
	search := strings.ToLower(strings.TrimSpace(f.Search))
	list, parts := &List{Pieces: []Listed{}, Counts: map[string]int{}}, map[string]bool{}
	var exact, others []*model.Piece
	for place, p := range slices.Backward(s.pieces) {
		parts[p.Part] = true
		if f.Part != "" && p.Part != f.Part || !matches(p, search) {
			continue
		}
		list.Counts["all"]++
		for _, state := range states {
			if s.isIn(place, state) {
				list.Counts[state]++
			}
		}
		switch {
		case !s.isIn(place, f.State):
		case strings.EqualFold(p.Serial, search):
			exact = append(exact, p)
		default:
			others = append(others, p)
		}
	}
	list.Total, list.Parts = len(exact)+len(others), append([]string{}, slices.Sorted(maps.Keys(parts))...)
	for _, p := range pageOf(append(exact, others...), page) {
		list.Pieces = append(list.Pieces, s.Listed(p))
	}
	return list, nil
}

func matches(p *model.Piece, search string) bool {
	if search == "" {
		return true
	}
	name := p.Serial
	if strings.Contains(search, ".") {
		name = p.FullName()
	}
	return slices.ContainsFunc([]string{name, p.Build, p.BuildName}, func(text string) bool { return strings.Contains(strings.ToLower(text), search) })
}

// Listed returns a piece as a list shows it.
func (s *Stock) Listed(p *model.Piece) Listed {
	l := Listed{Piece: *s.Describe(p), FullName: p.FullName()}
	for _, r := range p.Readings {
		if !r.Retired && r.Value != l.Sizes[r.Of].Value && !slices.Contains(l.Conflicting, r.Of) {
			l.Conflicting = append(l.Conflicting, r.Of)
		}
	}
	return l
}
