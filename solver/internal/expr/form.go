package expr

import "math"

// A form holds every value of a node as centre + Σ weight·symbol + some value within ±loose. Each symbol lies from -1 to 1.
// The first symbols stand for the variables of the tape, and those of a ball lie within it. The others stand for the remainders of
// the nodes, so that a remainder which reaches a node by two ways can cancel.
type form struct {
	centre, loose float64
	symbols       []int32
	weights       []float64
	size          float64 // the sum of the magnitudes of all its parts, from which its rounding follows
}

// unknownForm is the form of a node which has no bounds.
var unknownForm = &form{loose: math.Inf(1), size: math.Inf(1)}

// A tally adds up values by their keys, and is cleared in a time that goes by the number of keys that it has met.
type tally struct {
	values []float64
	met    []bool
	keys   []int32
}

func newTally(keys int) tally { return tally{values: make([]float64, keys), met: make([]bool, keys)} }

func (t *tally) add(key int32, value float64) {
	if !t.met[key] {
		t.met[key], t.keys = true, append(t.keys, key)
	}
	t.values[key] += value
}

func (t *tally) clear() {
	for _, key := range t.keys {
		t.values[key], t.met[key] = 0, false
	}
	t.keys = t.keys[:0]
}

// gather leaves in byNode the weight that each node with a form has in a sum. A node without one enters by its line. It returns
// the rest of the sum, with an allowance for the rounding of all of it.
func (r *Relaxation) gather(terms []Term, rest Interval) Interval {
	size, count := rest.Magnitude(), 0
	add := func(node int, weight float64) {
		if weight != 0 {
			r.byNode.add(int32(node), weight)
			size, count = size+math.Abs(weight)*r.forms[node].size, count+1
		}
	}
	for _, term := range terms {
		if r.forms[term.Node] != nil {
			add(term.Node, term.Weight)
			continue
		}
		l := &r.lines[term.Node]
		part := l.rest.scaled(term.Weight)
		rest, size = rest.plus(part), size+part.Magnitude()
		for _, inner := range l.terms {
			add(inner.Node, term.Weight*inner.Weight)
		}
	}
	return rest.widened(slackOfSum(len(terms)+count) * size)
}

// combine returns the form of some weighted nodes plus an interval.
func (r *Relaxation) combine(terms []Term, rest Interval) *form {
	if r.work > maxRelaxationWork || r.stored > maxStoredTerms {
		return unknownForm
	}
	rest = r.gather(terms, rest)
	f := formOf(rest)
	for _, node := range r.byNode.keys {
		part, weight := r.forms[node], r.byNode.values[node]
		f.centre += weight * part.centre
		for k, symbol := range part.symbols {
			r.bySymbol.add(symbol, weight*part.weights[k])
		}
		r.work += len(part.symbols)
	}
	r.byNode.clear()
	r.takeSymbols(f)
	if !finite(f.size) {
		return unknownForm
	}
	return f
}

// takeSymbols empties bySymbol into a form. Remainders that are far too small to matter, such as those of rounding, are not
// followed any further, and join its loose part.
func (r *Relaxation) takeSymbols(f *form) {
	const negligible = 1e-9
	sum, keys := 0.0, r.bySymbol.keys
	for _, symbol := range keys {
		sum += math.Abs(r.bySymbol.values[symbol])
	}
	f.size = math.Abs(f.centre) + sum + f.loose
	f.symbols, f.weights = make([]int32, 0, len(keys)+1), make([]float64, 0, len(keys)+1)
	least := negligible * sum / float64(len(keys))
	for _, symbol := range keys {
		if weight := r.bySymbol.values[symbol]; math.Abs(weight) > least {
			f.symbols, f.weights = append(f.symbols, symbol), append(f.weights, weight)
		} else {
			f.loose += math.Abs(weight)
		}
	}
	f.loose *= 1 + slackOfSum(len(keys))
	r.bySymbol.clear()
}

// formOf returns the form of a value of which only the bounds are known.
func formOf(bounds Interval) *form {
	centre := bounds.Middle()
	return &form{centre: centre, loose: max(bounds.Hi-centre, centre-bounds.Lo), size: bounds.Magnitude()}
}

// keepForm gives a node the form of some weighted nodes plus an interval. Its loose part becomes the node's own symbol.
func (r *Relaxation) keepForm(node int, terms []Term, rest Interval) {
	f := r.combine(terms, rest)
	r.confine(node, r.rangeOf(f))
	if plain := formOf(r.bounds[node]); plain.loose <= f.loose {
		f = plain
	}
	r.forms[node] = f.named(r.tape.Vars + node)
	r.stored += len(f.symbols)
}

// named turns the loose part of a new form into a symbol.
func (f *form) named(symbol int) *form {
	if !finite(f.size + f.loose) {
		return unknownForm
	}
	if f.loose > 0 {
		f.symbols, f.weights, f.loose = append(f.symbols, int32(symbol)), append(f.weights, f.loose), 0
	}
	return f
}

// rangeOf returns the range of a form.
func (r *Relaxation) rangeOf(f *form) Interval {
	whole := exactly(f.centre).widened(r.reach(f.symbols, f.weights) + f.loose + slack*f.size)
	if r.cut == nil {
		return whole
	}
	return whole.within(r.rangeWithinCut(f))
}

// reach returns the greatest value of Σ weight·symbol. Over a ball that is the length of its weights.
func (r *Relaxation) reach(symbols []int32, weights []float64) float64 {
	sum := 0.0
	for k, symbol := range symbols {
		if int(symbol) < len(r.ballOf) && r.ballOf[symbol] >= 0 {
			r.byBall.add(r.ballOf[symbol], weights[k]*weights[k])
		} else {
			sum += math.Abs(weights[k])
		}
	}
	for _, ball := range r.byBall.keys {
		sum += math.Sqrt(r.byBall.values[ball])
	}
	r.byBall.clear()
	return sum * (1 + slackOfSum(len(symbols)))
}
