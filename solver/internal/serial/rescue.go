package serial

import (
	"context"
	"slices"
	"sync"

	"tolchain/model"
	"tolchain/solver/internal/result"
)

const (
	// maxRescuers is how many are listed.
	maxRescuers = 1000
	// rescueWork bounds the full analyses in the search for one piece's rescuers. A linear chain needs none.
	rescueWork = 2000
)

// A rescue is a search among the free pieces, which may serve several that are out of their limits.
type rescue struct {
	judge *judge
	stock []*item
	work  int // for each piece
	// places holds the indices of the requirements that each kind bears on, in order.
	places map[*kind][]int
	// alone holds the verdict of each piece by those of its own kind, once that is known.
	alone map[*item]outlook
}

func (bench *Bench) newRescue(ctx context.Context, pieces []*model.Piece, work int) *rescue {
	if d := bench.known(); d.catalogue.count >= maxPatterns { // What earlier searches have left must not slow this one.
		d.catalogue = newCatalogue()
	}
	free := slices.DeleteFunc(slices.Clone(pieces), func(p *model.Piece) bool { return !p.Free() })
	return &rescue{bench.newJudge(ctx), bench.items(free), work, map[*kind][]int{}, map[*item]outlook{}}
}

// find lists the pieces with which one would hold, in the order of the stock. Once its work is spent, it takes only those that need
// no full analysis.
func (r *rescue) find(n *result.Nonconforming, p *model.Piece) error {
	j, own := r.judge, r.judge.bench.items([]*model.Piece{p})[0]
	verdictWith := r.pairing(own)
	n.RescuedBy, j.work, j.allowed = []string{}, 0, r.work
	for i, other := range r.stock {
		if i%1024 == 0 && j.stopped() {
			break
		} else if other.piece.Part == p.Part {
			continue
		}
		if found := verdictWith(other); found == certain {
			if n.Rescuers++; len(n.RescuedBy) < maxRescuers {
				n.RescuedBy = append(n.RescuedBy, other.piece.Name)
			}
		} else if found != refused {
			n.Untried++
		}
	}
	return j.err
}

// pairing returns a function that gives the verdict of one piece with another. In a large product, most pairs share no requirement.
// Each of those two is then judged alone, so the work does not grow with the pairs times the requirements.
func (r *rescue) pairing(own *item) func(other *item) outlook {
	set, ownPlaces := []*item{own, nil}, r.placesOf(own.kind)
	ownAlone := sync.OnceValue(func() outlook { return r.verdictAlone(own) })
	failing := sync.OnceValues(func() ([]int, bool) { return r.failingBeside(own) })
	return func(other *item) outlook {
		if places := r.placesOf(other.kind); !meet(places, ownPlaces) {
			if failing, known := failing(); known {
				if slices.ContainsFunc(failing, func(place int) bool { return !slices.Contains(places, place) }) || ownAlone() == refused {
					return refused
				}
				return min(ownAlone(), r.verdictAlone(other))
			}
		}
		set[1] = other
		return r.judge.verdict(set)
	}
}

// meet reports whether two sorted lists have a member in common.
func meet(a, b []int) bool {
	return slices.ContainsFunc(a, func(place int) bool {
		_, found := slices.BinarySearch(b, place)
		return found
	})
}

func (r *rescue) placesOf(k *kind) []int {
	if r.places[k] == nil {
		r.places[k] = []int{}
		for place, requirement := range r.judge.bench.design.requirements {
			if slices.ContainsFunc(k.gaugings, func(g gauging) bool { return requirement.restsOnAny(g.size.changes) }) {
				r.places[k] = append(r.places[k], place)
			}
		}
	}
	return r.places[k]
}

// verdictAlone judges a piece, with parts as made, by the requirements that it bears on.
func (r *rescue) verdictAlone(it *item) outlook {
	found, known := r.alone[it]
	if known {
		return found
	}
	r.judge.only = r.placesOf(it.kind)
	found = r.judge.verdict([]*item{it})
	if r.judge.only = nil; found == certain || found == refused {
		r.alone[it] = found
	}
	return found
}

// failingBeside returns the places of the requirements that fail with parts as made, and that a piece has no bearing on. It is
// false if they are not known.
func (r *rescue) failingBeside(it *item) (places []int, known bool) {
	forms, known := r.judge.take([]*item{it})
	for place, f := range forms {
		if len(f.gaugings) == 0 && f.best == refused {
			places = append(places, place)
		}
	}
	return places, known
}
