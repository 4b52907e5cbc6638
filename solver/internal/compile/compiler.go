// Package compile turns a requirement, of whatever kind, into a chain. Each kind has a front end of its own, and they share
// the dimensions, the units and the correlations.
package compile

import (
	"math"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/solver/internal/chain"

	"tolchain/model"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/gdt"
)

// Limits on one chain, with the requirements that it uses written out.
const (
	maxSize    = 1_000_000 // operations and their arguments
	maxNesting = 100       // requirements that use one another
)

// A Compiler compiles the requirements of a model, and keeps what they share from one revision to the next. It is not
// safe for concurrent use.
type Compiler struct {
	model      *model.Model
	assemblies map[entry.Direction]*assembly
	mixes      map[string][]chain.Share // of the correlated dimensions
	closers    map[string][]string      // the requirements that each dimension closes
	benches    map[benchKey]*bench      // of the present revision
	settled    map[string]bool          // the requirements whose closings do not act, in the unit being compiled
	mated      *gdt.Assembly            // of the present revision; nil until it is needed
	scales     gdt.Scales
	terms      int

	wornReferences []wornReference
}

// operationsPerTerm is how many operations take about as much time and memory as one link with its results.
const operationsPerTerm = 20

// Terms returns the size of all the chains that have been compiled, or that failed to be. A chain counts for its links or, if
// that is more, for its operations.
func (c *Compiler) Terms() int { return c.terms }

// A View says how the dimensions come out, for those that are not as drawn. The zero value is the drawing.
type View struct {
	Sizes     map[string]*chain.Made
	Assembled map[string]*chain.Made // the same at assembly, before any wear
	Condition *model.Condition       // or nil
}

// Compile returns the chain of a requirement in a view, and what it depends on, also when it fails.
func (c *Compiler) Compile(id string, view View) (compiled *chain.Chain, reads []entry.Path, err error) {
	b := c.compileClosed(id, view)
	if b.err != nil {
		return nil, b.reads, b.err
	}
	return b.chain, b.reads, nil
}

// compileClosed builds a chain with every closing that acts on it.
func (c *Compiler) compileClosed(id string, view View) *build {
	b := c.compile(id, view, nil)
	if b.err == nil && b.metClosing {
		open := b
		b = c.compile(id, view, open.chain)
		b.reads = append(b.reads, open.reads...)
	}
	slices.Sort(b.reads)
	b.reads = slices.Compact(b.reads)
	return b
}

// compile builds a chain with no closing or, if it is given that open chain, with every closing that acts on it.
func (c *Compiler) compile(id string, view View, open *chain.Chain) *build {
	b := c.repeat(id, view, func(b *build) {
		b.closes = open != nil
		if r, value := b.requirement(id); b.err == nil {
			b.metClosing = b.metClosing || r.Closing != nil && !c.settled[id]
			b.finish(r, value, open)
		}
	})
	c.terms += b.size()
	return b
}

// repeat runs a new build until it has learnt no more about units. A size with no unit that turns out to be an angle is one
// wherever it is used, so the chain is then compiled again.
func (c *Compiler) repeat(id string, view View, run func(*build)) (b *build) {
	for angles, known := map[string]bool{}, -1; len(angles) > known; {
		b, known = c.build(view.Sizes), len(angles)
		b.top, b.assembled, b.condition, b.angles = id, view.Assembled, view.Condition, angles
		run(b)
	}
	return b
}

func (c *Compiler) build(made map[string]*chain.Made) *build {
	b := &build{
		Compiler: c, made: made, chain: &chain.Chain{}, reads: []entry.Path{OnSettings},
		known: map[string]quantity{}, angles: map[string]bool{}, standIns: map[int]int{}, closedSizes: map[string]int{},
	}
	b.tape = &b.main
	return b
}

// size returns what a build counts for in Terms.
func (b *build) size() int { return max(len(b.chain.Links), b.main.Size()/operationsPerTerm) }

// A build is one chain in the making. It keeps its first error, and goes on with constants.
type build struct {
	*Compiler
	top      string // the requirement that it is for
	made     map[string]*chain.Made
	chain    *chain.Chain
	main     expr.Builder
	tape     *expr.Builder       // main, or that of the loop being compiled
	scope    scope               // of the requirement being compiled
	known    map[string]quantity // by the id of a dimension or a requirement, or the key of a link
	angles   map[string]bool     // the sizes with no unit that are used as angles
	standIns map[int]int         // for the worst case, the node that takes the place of each sum of vectors
	stack    []string            // the requirements being compiled
	measured measuredNodes
	frames   frames
	features *featureBuild // nil until a requirement on features is met
	nominal  bool          // every link is a constant, at its nominal
	drawn    *build        // of the frames at their drawn nominals, if this is of another view
	reads    []entry.Path
	err      error

	elementTerms map[string]int // the nodes of the terms of the chain's element

	condition *model.Condition // or nil
	touched   bool             // it has a bearing on the chain

	closes      bool // closings act on the links; otherwise metClosing says whether any would
	metClosing  bool
	assembled   map[string]*chain.Made // as in View
	closedSizes map[string]int         // the node of each dimension that a closing has acted on
	closing     []string               // the requirements whose benches are being built
	bench       *bench                 // if this is the build of one
}

// fail keeps an error, unless there is an earlier one, and returns a constant to go on with.
func (b *build) fail(code, format string, args ...any) quantity {
	return b.failWith(message.Errorf(code, format, args...))
}

func (b *build) failWith(err error) quantity {
	if b.err == nil && len(b.stack) > 1 {
		b.err = message.Errorf("chain.in_used", "it uses %s, where %w", b.stack[len(b.stack)-1], err)
	} else if b.err == nil {
		b.err = err
	}
	return quantity{node: b.tape.Const(1)}
}

// read notes that the chain depends on an entry, or on one of the things that several entries make up.
func (b *build) read(path entry.Path) { b.reads = append(b.reads, path) }

// maxWarnings bounds those of one chain.
const maxWarnings = 20

func (b *build) warn(code, format string, args ...any) {
	b.addWarnings(message.New(code, format, args...))
}

// addWarnings adds the warnings that the chain does not have yet.
func (b *build) addWarnings(warnings ...message.Message) {
	for _, warning := range warnings {
		known := slices.ContainsFunc(b.chain.Warnings, func(other message.Message) bool { return other.Text == warning.Text })
		if !known && len(b.chain.Warnings) < maxWarnings {
			b.chain.Warnings = append(b.chain.Warnings, warning)
		}
	}
}

func (b *build) requirement(id string) (*model.Requirement, quantity) {
	b.read(entry.Requirements.Path(id))
	r, err := b.model.Requirement(id)
	switch at := slices.Index(b.stack, id); {
	case err != nil:
		return nil, b.failWith(err)
	case r == nil:
		return nil, b.fail("chain.unknown_name", "there is no dimension or requirement %q", id)
	case at >= 0 && b.err == nil:
		b.err = message.Errorf("chain.circular", "%s is defined by itself, through %s; break the circle, or use unknowns and equations", id, message.List(b.stack[at:]))
	case len(b.stack) >= maxNesting && b.err == nil:
		b.err = message.Errorf("chain.too_deep", "requirements use one another past the limit of %d levels", maxNesting)
	}
	if b.err != nil {
		return nil, b.failWith(b.err)
	}
	r, outer := b.limitedBy(r), b.scope
	b.stack, b.scope = append(b.stack, id), scope{}
	defer func() { b.stack, b.scope = b.stack[:len(b.stack)-1], outer }()
	for _, front := range frontEnds {
		if front.takes(r) {
			return r, front.compile(b, r)
		}
	}
	panic("no front end takes the requirement " + id)
}

// limitsOf returns the limits of a requirement. A missing one is infinite.
func limitsOf(r *model.Requirement) expr.Interval {
	if r.Limits == nil {
		return expr.Interval{Lo: math.Inf(-1), Hi: math.Inf(1)}
	}
	return expr.Interval{Lo: r.Limits.Min, Hi: r.Limits.Max}
}

// finish completes the chain whose value is a quantity. Open is the same chain with no closing, or nil if this is that one.
func (b *build) finish(r *model.Requirement, value quantity, open *chain.Chain) {
	c := b.chain
	c.Method, c.MaxRejectPPM, c.Limits = r.Method, r.MaxRejectPPM, limitsOf(r)
	c.Min, c.Max = c.Limits.Lo, c.Limits.Hi
	var out int
	out, c.Unit = b.shown(value, r.Limits)
	c.Tape = b.main.Tape(out)
	if len(b.standIns) > 0 {
		c.Aligned = b.main.TapeWith(b.standIns, out)
	}
	if open != nil && b.err == nil {
		b.finishClosed(r, open, out)
	}
	if b.features != nil && b.err == nil {
		b.features.finish(out)
	}
	if c.Spatial != nil && b.err == nil {
		b.finishSpatial()
	}
	b.finishElement()
	b.nameFloats()
	b.nameParameters()
	c.WorstTape().Anchor(c.Nominals())
	if c.Min <= 0 && c.Max > 0 && !math.IsInf(c.Max-c.Min, 0) && b.err == nil && open == nil && c.NeverNegative() {
		c.Min = math.Inf(-1)
	}
	if point := expr.NewPoint(c.WorstTape()); b.err == nil && math.IsNaN(point.Eval(c.Nominals())) {
		b.err = message.Errorf("chain.at_nominals", "at the nominal sizes, %s", point.Fault.Cause())
	}
}
