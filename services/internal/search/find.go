package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"go.etcd.io/bbolt"
)

// A Page says which hits are wanted.
type Page struct {
	Kinds         []Kind // or none for all
	Offset, Limit int
}

// Found is the answer to a query.
type Found struct {
	Hits     []Hit
	Total    int          // of the wanted kinds, on all pages
	Kinds    map[Kind]int // how many hits there are of each kind, wanted or not
	Complete bool         // the index had come as far as each project
}

// The score of a document is the sum of the weights of its words, times the factor of its kind and that of its project.
const (
	neighbourFactor = 1.3 // for a word that follows the one before it in the query
	archivedFactor  = 0.5
)

var kindFactors = map[Kind]float32{Project: 1.3, Part: 1.2, Requirement: 1.1, Size: 1, Entry: 0.9, Proposal: 0.9, Baseline: 0.9, Comment: 1, Change: 0.9}

// A match is a document that has the words so far.
type match struct {
	score       float32
	number      uint32
	scope       int32
	kind, place byte
}

// byRank puts equal scores in the order of their projects. Within one, entries come as they were added, and the newest of all else first.
func byRank(a, b match) int {
	if order := cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.scope, b.scope), cmp.Compare(a.kind, b.kind)); order != 0 {
		return order
	}
	switch Kinds[a.kind] {
	case Change, Proposal, Baseline, Comment:
		return cmp.Compare(b.number, a.number)
	default:
		return cmp.Compare(a.number, b.number)
	}
}

// A ranking keeps the best matches, without sorting them all.
type ranking struct {
	most    int
	matches []match
	worst   *match // that was kept at the last cut
}

func (r *ranking) add(m match) {
	if r.worst != nil && (m.score < r.worst.score || byRank(m, *r.worst) > 0) {
		return
	}
	if r.matches = append(r.matches, m); len(r.matches) > 2*r.most+100 && r.most > 0 {
		r.worst = new(r.best()[r.most-1])
	}
}

func (r *ranking) best() []match {
	slices.SortFunc(r.matches, byRank)
	r.matches = r.matches[:min(len(r.matches), r.most)]
	return r.matches
}

// Find searches some projects, as far as they are indexed. Of hits that are equally good, those of an earlier project come first.
func (x *Index) Find(ctx context.Context, q Query, scopes []Scope, page Page) (Found, error) {
	none := Found{Kinds: map[Kind]int{}, Complete: q.IsEmpty() || len(scopes) == 0}
	x.file.RLock()
	defer x.file.RUnlock()
	if x.db == nil || none.Complete {
		return none, nil
	}
	found := Found{Kinds: map[Kind]int{}, Complete: x.Holds(scopes)}
	// Until its project is known to be of this log, a bucket may hold another's of the same id.
	scopes = slices.DeleteFunc(slices.Clone(scopes), func(s Scope) bool { return x.revisionOf(s.Project) == 0 })
	err := x.catchDamage(func() error {
		return x.db.View(func(tx *bbolt.Tx) error { return found.fill(ctx, tx, q, scopes, page) })
	})
	if errors.Is(err, errDamaged) {
		return none, nil
	}
	return found, err
}

func (f *Found) fill(ctx context.Context, tx *bbolt.Tx, q Query, scopes []Scope, page Page) error {
	counts, factors := make([]int, len(Kinds)), make([]float32, len(Kinds))
	for i, kind := range Kinds {
		if len(page.Kinds) == 0 || slices.Contains(page.Kinds, kind) {
			factors[i] = kindFactors[kind]
		}
	}
	m, ranked := newMatcher(q), ranking{most: page.Offset + page.Limit}
	for i, s := range scopes {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		for _, each := range m.matchAll(tx.Bucket([]byte(s.Project)).Cursor()) {
			counts[each.kind]++
			if factors[each.kind] == 0 {
				continue
			}
			each.scope, each.score = int32(i), each.score*factors[each.kind]
			if s.Archived {
				each.score *= archivedFactor
			}
			ranked.add(each)
			f.Total++
		}
	}
	for i, count := range counts {
		if count > 0 {
			f.Kinds[Kinds[i]] = count
		}
	}
	best := ranked.best()
	for _, each := range best[min(page.Offset, len(best)):] {
		project := scopes[each.scope].Project
		d := decode[document](valueOf(tx.Bucket([]byte(project)), documentPrefix+numberBytes(each.number)))
		f.Hits = append(f.Hits, hitOf(project, d, q))
	}
	return nil
}
