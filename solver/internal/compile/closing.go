package compile

import (
	"maps"
	"math"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/closing"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
)

// A requirement that is closed at assembly is first compiled on a bench, which is a build of its own, with its parts as they come
// to the assembly. That gives what the closing does to each of its links. Every chain that uses such a link copies that in.

// A bench is one requirement at its assembly.
type bench struct {
	*build
	closer  *model.Requirement
	parts   map[string]closing.Part // those of its closing that the requirement has met
	offset  int                     // the variable by which its one part is moved from the middle of its limits
	sides   []int
	outcome *closing.Outcome
	changes map[string]int // for each part, the node of what the closing adds to its size
}

// A benchKey tells apart the benches of one revision.
type benchKey struct {
	id     string
	asMade bool
}

// StartUnit readies the compiler for views whose parts come out otherwise than in the last ones. The closings of some requirements
// will not act there. Every closed requirement must have been compiled in this revision before any is settled, as the shims and the
// groups that the drawing decides are kept from then.
func (c *Compiler) StartUnit(settled map[string]bool) {
	c.settled = settled
	maps.DeleteFunc(c.benches, func(key benchKey, _ *bench) bool { return key.asMade })
}

// closersOf returns the requirements that are closed by a dimension. There should be no more than one.
func (c *Compiler) closersOf(dimension string) []string {
	if c.closers == nil {
		c.closers = map[string][]string{}
		for _, id := range c.model.IDs(string(entry.Requirements)) {
			for _, link := range c.model.ClosingLinks(id) {
				c.closers[link] = append(c.closers[link], id)
			}
		}
	}
	return c.closers[dimension]
}

// closedSize returns the node of a dimension after any closing, given that of its size in the view. Wear acts after the closing, so
// it is the change at assembly that is added.
func (b *build) closedSize(d *model.Dimension, size int) int {
	closers := b.closersOf(d.ID)
	switch {
	case closers == nil || b.nominal || len(closers) == 1 && b.settled[closers[0]]:
		return size
	case len(closers) > 1:
		return b.fail("closing.two_closers", "%s closes each of %s, and can be sorted, chosen or set for only one", d.ID, message.List(slices.Sorted(slices.Values(closers)))).node
	case !b.closes:
		b.metClosing = true
		return size
	case b.bench != nil && b.bench.closer.ID == closers[0]:
		return b.bench.take(d, size)
	}
	other := b.benchOf(closers[0])
	if other == nil {
		return size
	}
	b.closedSizes[d.ID] = b.geometry().Plus(size, b.copyFrom(other.build, other.changes[d.ID]))
	return b.closedSizes[d.ID]
}

// isSizedAtAssembly reports whether a dimension is a shim, a fitted size or a setting that has got its size in this build.
func (b *build) isSizedAtAssembly(d *model.Dimension) bool {
	closers := b.closersOf(d.ID)
	if len(closers) != 1 || !b.closes && !b.settled[closers[0]] {
		return false
	}
	closer, _ := b.model.Requirement(closers[0])
	return closer != nil && closer.Closing.Way != model.Selection
}

// take notes a part of the bench's own closing, and returns the node that stands for it in the requirement.
func (b *bench) take(d *model.Dimension, size int) int {
	made := b.made[d.ID]
	if made == nil {
		made = &chain.Made{Parts: []chain.WeightedLink{{Link: chain.Drawn(d), Weight: 1}}}
	}
	b.parts[d.ID] = closing.Part{Dimension: d, Made: made, Node: size}
	if b.closer.Closing.Way == model.Selection {
		return size
	}
	b.offset = b.link(chain.Link{ID: d.ID + ".offset", Key: d.ID + ".offset", Kind: chain.Phase, Distribution: dist.Normal{}})
	return b.main.Sum(d.Size.Middle(), expr.Term{Node: b.offset, Weight: 1})
}

// benchOf returns the bench of a closed requirement, for the view of a build. If that has failed, so does the build.
func (b *build) benchOf(id string) *bench {
	if at := slices.Index(b.closing, id); at >= 0 {
		b.fail("closing.circular", "%s each need another to be closed first; close one by a link that the others do not use", message.List(b.closing[at:]))
		return nil
	}
	other := b.Compiler.bench(id, b.assembled, b.closing)
	b.reads = append(b.reads, other.reads...)
	switch {
	case other.err == nil:
		return other
	case b.err == nil && b.top == id:
		b.err = other.err
	default:
		b.fail("closing.in_other", "it shares a link with %s, where %w", id, other.err)
	}
	return nil
}

// bench closes a requirement whose parts come out as made says. Waiting lists the closings that need this one.
func (c *Compiler) bench(id string, made map[string]*chain.Made, waiting []string) *bench {
	key := benchKey{id, len(made) > 0}
	if known := c.benches[key]; known != nil {
		return known
	}
	b := &bench{}
	var value quantity
	c.repeat(id, View{Sizes: made, Assembled: made}, func(started *build) {
		*b = bench{build: started, parts: map[string]closing.Part{}}
		b.closer, _ = c.model.Requirement(id)
		started.closes, started.closing = true, append(slices.Clip(waiting), id)
		if b.closer != nil {
			started.bench = b
		}
		_, value = started.requirement(id)
	})
	if b.err == nil {
		b.close(value, key.asMade)
	}
	c.terms += b.size()
	if b.err == nil || len(waiting) == 0 { // The error of a circle names it from where it was entered.
		c.benches[key] = b
	}
	return b
}

func (b *bench) close(value quantity, asMade bool) {
	r := b.closer
	task := &closing.Task{Build: b, Closing: r.Closing, ID: r.ID, Limits: limitsOf(r), Offset: b.offset, Sides: b.sides}
	for _, id := range r.Closing.Links {
		part, met := b.parts[id]
		if !met {
			b.fail("closing.not_in_chain", "%s is to close it by %s, but is no link of its chain; choose one of %s", id, closing.WayName(r.Closing.Way), message.List(b.dimensionsRead()))
			return
		}
		task.Parts = append(task.Parts, part)
	}
	if asMade {
		drawn := b.Compiler.bench(r.ID, nil, nil)
		if b.err = drawn.err; b.err != nil {
			return
		}
		task.Drawn = drawn.outcome.Closing
	}
	if task.Value, task.Unit = b.shown(value, r.Limits); b.err != nil {
		return
	}
	b.ChainOf(task.Value) // This anchors its loops, before they are copied.
	if b.outcome, b.err = closing.Close(task); b.err != nil {
		return
	}
	if asMade {
		b.outcome.Warnings = b.benches[benchKey{id: r.ID}].outcome.Warnings
	}
	b.changes = map[string]int{}
	for i, part := range task.Parts {
		b.changes[part.ID] = b.geometry().Minus(b.outcome.Nodes[i], part.Node)
	}
}

// dimensionsRead returns the ids of the dimensions that a build has met, other than reference dimensions.
func (b *build) dimensionsRead() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(b.known)), func(id string) bool {
		d, _ := b.model.Dimension(id)
		return d == nil || d.Reference
	})
}

// Nodes implements closing.Build.
func (b *bench) Nodes() *expr.Builder { return &b.main }

// Link implements closing.Build.
func (b *bench) Link(link chain.Link) int { return b.link(link) }

// StandIn implements closing.Build.
func (b *bench) StandIn(node, standIn int) { b.standIns[node] = standIn }

// Substitute implements closing.Build.
func (b *bench) Substitute(node, variable, with int) int {
	wanted := b.needs(node)
	copies := b.main.Substitute(wanted, variable, with)
	b.copyStandIns(b.build, wanted, copies)
	return copies[node]
}

// ChainOf implements closing.Build.
func (b *bench) ChainOf(node int) *chain.Chain {
	c := &chain.Chain{Tape: b.main.Tape(node), Links: slices.Clone(b.chain.Links), Regions: slices.Clone(b.chain.Regions), Min: math.Inf(-1), Max: math.Inf(1)}
	if len(b.standIns) > 0 {
		c.Aligned = b.main.TapeWith(b.standIns, node)
	}
	c.WorstTape().Anchor(c.Nominals())
	return c
}

// maxCases bounds the combinations of shims, groups and steps that the worst case of one chain goes through.
const maxCases = 5000

// finishClosed completes a chain in which closings act, given the same chain without them. Out is the node of its value.
func (b *build) finishClosed(r *model.Requirement, open *chain.Chain, out int) {
	c := b.chain
	c.Closed = &chain.Closed{Open: open, Sizes: map[string]*expr.Tape{}}
	c.Aligned, c.Steps, c.Min = b.main.TapeWith(b.standIns, out), open.Steps, open.Min
	for id, size := range b.closedSizes {
		c.Closed.Sizes[id] = b.main.TapeWith(b.standIns, size)
	}
	if r.Closing != nil && !b.settled[r.ID] {
		if own := b.benchOf(r.ID); own != nil {
			c.Closed.Own = own.outcome.Closing
			b.addWarnings(own.outcome.Warnings...)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(b.closedSizes)) {
		b.warnOfClosedSize(id, r)
	}
	b.warnOfReplacements()
	cases := 1.0
	for _, choice := range c.Aligned.Choices() {
		cases *= float64(choice.Count())
	}
	if cases > maxCases {
		b.fail("closing.too_many_cases", "the shims, groups and steps that act on it make %.0f combinations, which is past the limit of %d", cases, maxCases)
	}
}
