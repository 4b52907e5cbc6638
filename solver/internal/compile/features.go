package compile

import (
	"maps"
	"math"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/cone"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/gdt"
	"tolchain/solver/internal/play"
)

// A featureBuild is what a build knows of the requirements on features that it has met.
type featureBuild struct {
	*build
	assembly *gdt.Assembly
	atoms    map[int]atomNodes
	program  chain.Program
	direct   map[int]int // for the program's tape, the node that takes the place of each that is scaled or drawn at random
	poses    map[string]gdt.Twist
	floats   []string
	searches bool // the tape holds the search for a best pose
}

func (c *Compiler) featureAssembly() *gdt.Assembly {
	if c.scales == nil {
		c.scales = gdt.Scales{}
	}
	if c.mated == nil {
		c.mated = gdt.New(c.model, c.scales)
	}
	return c.mated
}

// onFeatures compiles a requirement between two features, or on the fit of a part.
func (b *build) onFeatures(r *model.Requirement) quantity {
	b.read(OnFeatures)
	b.read(OnGraph)
	if b.nominal || b.closes {
		return b.fail("gdt.not_closed", "a requirement on features can neither place a frame nor be in a chain that is closed at assembly; write that chain with dimensions")
	}
	if b.features == nil {
		b.features = &featureBuild{build: b, assembly: b.featureAssembly(), atoms: map[int]atomNodes{}, direct: map[int]int{}, poses: map[string]gdt.Twist{}}
	}
	for _, part := range b.features.assembly.PartsRead(r.Measure) {
		b.read(onFeaturesOf(part))
	}
	found, err := b.features.assembly.Chain(r.Measure)
	if err != nil {
		b.read(OnSizes) // Any of those may be what mends it.
		return b.failWith(err)
	}
	b.addWarnings(found.Warnings...)
	b.features.warnOfControlsAsDrawn(found)
	q := quantity{node: b.features.add(found), length: 1, firm: true}
	if found.Angle {
		q = quantity{node: q.node, angle: 1, degrees: true}
	}
	return q
}

// warnOfControlsAsDrawn says so where some sizes of a chain are as made, and its zones are not.
func (f *featureBuild) warnOfControlsAsDrawn(found *gdt.Chain) {
	hasMadeSize := slices.ContainsFunc(found.Atoms, func(number int) bool {
		atom := f.assembly.Atoms[number]
		return (atom.Kind == gdt.Size || atom.Kind == gdt.Bonus) && f.assembled[atom.Owner] != nil
	})
	if hasMadeSize && found.Controlled != nil {
		f.warn("gdt.controls_as_drawn", "plans and measurements reach only the sizes, so the controls of %s are still taken as drawn", message.List(found.Controlled))
	}
}

// add returns the node of a chain's value, and takes its atoms as links and its constraints into the program.
func (f *featureBuild) add(found *gdt.Chain) int {
	for _, number := range found.Atoms {
		f.atom(number)
	}
	for _, constraint := range found.Constraints {
		f.program.Constraints = append(f.program.Constraints, constraint.Mapped(f.inLinks))
	}
	for _, placed := range found.Parts {
		f.poses[placed.Part] = placed.Twist
	}
	if found.Float != nil && found.Float.Fit.Freedoms > 0 {
		f.searches = true
		return f.main.Run(&play.Best{Fit: found.Float.Fit}, 1, f.argumentsOf(found.Pieces))[0]
	}
	g, least := f.geometry(), -1
	for _, piece := range found.Pieces {
		slack := f.nodeOf(piece.Room)
		if offset := f.nodesOf(piece.Offset); offset != nil {
			slack = g.Minus(slack, g.Norm(offset...))
		}
		if least >= 0 && least != slack {
			slack = g.Call(expr.Min, "", least, slack)
		}
		least = slack
	}
	if found.Negated {
		return g.Scale(least, -1)
	}
	return least
}

// nodeOf returns a form of atoms on the tape. An atom that is no link counts as zero.
func (f *featureBuild) nodeOf(form cone.Affine) int {
	var terms []expr.Term
	for _, term := range f.ordered(form) {
		terms = append(terms, expr.Term{Node: f.atom(term.Variable).node, Weight: term.Weight})
	}
	return f.main.Sum(form.Constant, terms...)
}

// ordered returns the terms of a form by the keys of their atoms. Their numbers depend on which requirement was compiled first, and
// a chain must not.
func (f *featureBuild) ordered(form cone.Affine) []cone.Term {
	return slices.SortedFunc(slices.Values(form.Terms), func(x, y cone.Term) int {
		return strings.Compare(f.assembly.Atoms[x.Variable].Key, f.assembly.Atoms[y.Variable].Key)
	})
}

// nodesOf returns the components of a vector, without those that are always zero.
func (f *featureBuild) nodesOf(vector []cone.Affine) (nodes []int) {
	for _, form := range vector {
		node := f.nodeOf(form)
		if value, constant := f.main.Constant(node); !constant || math.Abs(value) > 1e-12 {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// argumentsOf returns the room and the offset of each gauge in turn.
func (f *featureBuild) argumentsOf(gauges []cone.Constraint) (arguments []int) {
	for _, gauge := range gauges {
		for _, form := range gauge.Rows() {
			arguments = append(arguments, f.nodeOf(form))
		}
	}
	return arguments
}

// inLinks returns a form of atoms as one of links, as the program has it.
func (f *featureBuild) inLinks(form cone.Affine) cone.Affine {
	return cone.Affine{Constant: form.Constant, Terms: f.ordered(form)}.Substituted(func(number int) cone.Affine { return f.atoms[number].direct })
}

// finish gives the chain its program. Out is the node of its value.
func (f *featureBuild) finish(out int) {
	c, p := f.chain, &f.program
	direct := maps.Clone(f.standIns)
	maps.Copy(direct, f.direct)
	p.Tape, p.Floats = f.main.TapeWith(direct, out), strings.Join(f.floats, ", ")
	if p.Floats == "" {
		p.Floats = f.top
	}
	for _, part := range slices.Sorted(maps.Keys(f.poses)) {
		pose := chain.PartPose{Part: part}
		for i, form := range f.poses[part] {
			pose.Twist[i] = f.inLinks(form)
		}
		p.Poses = append(p.Poses, pose)
	}
	if c.Program = p; f.searches && c.Aligned == nil { // The slopes of the best pose's gap say nothing of its scatter.
		c.Aligned = c.Tape
	}
}
