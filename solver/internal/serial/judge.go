package serial

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"sync"

	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/result"
)

// An outlook is what is known of a set of pieces before its full analysis. That of a set is the least of those of its chains.
type outlook int

const (
	refused  outlook = iota // it fails
	doubtful                // an estimate says that it fails
	likely                  // nothing says that it fails
	certain                 // it holds
)

// A judge says of many sets of pieces what Bench.holds would say, in some tens of nanoseconds for most. It serves one search, during
// which the bench must be locked.
type judge struct {
	bench *Bench
	ctx   context.Context //nolint:containedctx // It lives for one call.
	err   error           // why ctx has ended; no answer counts after that

	only   []int     // the places of the requirements that it judges by, or nil for all
	some   []*form   // the forms of those
	values []float64 // of the present set, by the slots of the sizes
	// findings holds the findings of the full analysis, by the form and its values. Gauges read in steps, so many sets are alike.
	findings map[string]*finding
	key      []byte
	work     int // that the full analyses have taken, in units of one worst case of a short chain
	allowed  int // of such work
}

func (bench *Bench) newJudge(ctx context.Context) *judge {
	return &judge{bench: bench, ctx: ctx, allowed: math.MaxInt, findings: map[string]*finding{}}
}

// stopped reports whether the search should end.
func (j *judge) stopped() bool {
	if j.err == nil {
		j.err = j.ctx.Err()
	}
	return j.err != nil
}

// A pattern is a list of kinds, as a node of a tree.
type pattern struct {
	next  []*pattern // by the number of one more kind
	forms []*form    // of each requirement; nil until they are needed
}

// maxPatterns bounds the time and the memory that go into a stock whose pieces are each measured in a way of their own.
const maxPatterns = 20_000

// take makes a set the present one, and returns the forms of its requirements. It is false if they are not known.
func (j *judge) take(set []*item) (forms []*form, known bool) {
	c := j.bench.design.catalogue
	if len(j.values) < len(c.sizes) {
		j.values = make([]float64, len(c.sizes))
	}
	p := &c.patterns
	for _, it := range set {
		for i := range it.values {
			j.values[it.kind.gaugings[i].size.slot] = it.values[i]
		}
		number := it.kind.number
		if number >= len(p.next) || p.next[number] == nil {
			if c.count >= maxPatterns {
				return nil, false
			}
			p.next = append(p.next, make([]*pattern, max(number+1-len(p.next), 0))...)
			p.next[number], c.count = &pattern{}, c.count+1
		}
		p = p.next[number]
	}
	if p.forms == nil {
		if p.forms = j.formsOf(set); p.forms == nil {
			return nil, false
		}
	}
	if j.only == nil {
		return p.forms, true
	}
	j.some = j.some[:0]
	for _, place := range j.only {
		j.some = append(j.some, p.forms[place])
	}
	return j.some, true
}

// outlook returns what is known of a set at once.
func (j *judge) outlook(set []*item) outlook {
	forms, known := j.take(set)
	if !known {
		return likely
	}
	least := certain
	for _, f := range forms {
		if least = min(least, f.outlook(j)); least == refused {
			break
		}
	}
	return least
}

// verdict analyses the requirements of a set that the screens leave open. It is certain or refused, unless the work is spent.
func (j *judge) verdict(set []*item) outlook {
	if found := j.outlook(set); found == certain || found == refused {
		return found
	}
	forms, known := j.take(set)
	if !known {
		return j.plainVerdict(set)
	}
	least, started := certain, j.starter(set)
	for _, f := range forms {
		if f.outlook(j) == certain {
			continue
		}
		if j.spent() && j.findings[string(j.keyOf(f))] == nil {
			least = doubtful
		} else if !j.finding(f, started).holds {
			return refused
		}
	}
	return least
}

// A finding is what the full analysis says of one requirement in one set.
type finding struct {
	holds  bool
	margin float64 // NaN if it is not known
	take   *result.Take
}

// starter returns a function that starts the unit of a set when it is first needed.
func (j *judge) starter(set []*item) func() *unit {
	return sync.OnceValue(func() *unit { return j.bench.start(Unit{Pieces: piecesOf(set)}) })
}

// keyOf returns what tells a form with the present values from any other. It is valid until the next call.
func (j *judge) keyOf(f *form) []byte {
	j.key = binary.AppendUvarint(j.key[:0], uint64(f.number))
	for _, g := range f.gaugings {
		j.key = binary.LittleEndian.AppendUint64(j.key, math.Float64bits(j.values[g.size.slot]))
	}
	return j.key
}

// finding returns the finding of a form in the present set.
func (j *judge) finding(f *form, started func() *unit) *finding {
	found := j.findings[string(j.keyOf(f))]
	if found == nil {
		found = j.analyse(f.requirement, started())
		j.findings[string(j.key)], j.work = found, j.work+f.work
	}
	return found
}

func (j *judge) analyse(r *requirement, u *unit) *finding {
	solved, err := j.bench.solution(j.ctx, r, u, analysis.Verdicts)
	if !j.went(err) || !stands(solved.result) {
		return &finding{}
	}
	return &finding{holds: true, margin: leastMargin(solved.result), take: cmp.Or(takeOf(solved.made), u.takes[r.id])}
}

// findingsOf returns the finding of each requirement in a set, whatever the screens say.
func (j *judge) findingsOf(set []*item) (all []*finding) {
	forms, known := j.take(set)
	started := j.starter(set)
	for place, r := range j.bench.design.requirements {
		if known {
			all = append(all, j.finding(forms[place], started))
		} else {
			all = append(all, j.analyse(r, started()))
		}
	}
	return all
}

// plainVerdict is the verdict of a set which has no forms.
func (j *judge) plainVerdict(set []*item) outlook {
	if j.spent() || j.only != nil {
		return doubtful
	}
	j.work += len(j.bench.design.requirements)
	if holds, err := j.bench.holds(j.ctx, piecesOf(set)...); j.went(err) && holds {
		return certain
	}
	return refused
}

// spent reports whether no more full analyses may be done.
func (j *judge) spent() bool { return j.work >= j.allowed || j.err != nil }

// went reports whether an analysis came to its end, and otherwise keeps its error.
func (j *judge) went(err error) bool {
	if err != nil {
		j.err = err
	}
	return err == nil
}

// cost returns how far a set is from the middle of the limits, as the sum over the requirements of the square of that distance.
// The distance is in halves of the limits' width, in the view or the condition where it is greatest.
func (j *judge) cost(set []*item) (cost float64) {
	forms, _ := j.take(set)
	for _, f := range forms {
		farthest := 0.0
		for _, s := range f.screens {
			if off := s.offCentre(j.values); off > farthest {
				farthest = off
			}
		}
		cost += farthest * farthest
	}
	return cost
}

// stands reports whether a requirement holds, in every view and condition.
func stands(r *result.Requirement) bool {
	verdict, _ := r.Standing()
	return verdict != result.Fail && verdict != result.Error
}
