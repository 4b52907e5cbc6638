package compile

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/cone"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/gdt"
	"tolchain/solver/internal/play"
)

// This file turns the atoms of an assembly into links. Results list one link for each feature, for each float and for each
// dimension. The parameters of a zone, the freedoms of a float and the sizes of a pattern's members add to the share of that.

// atomNodes holds an atom as it is sampled, and as the program has it.
type atomNodes struct {
	node   int
	direct cone.Affine
}

func (f *featureBuild) atom(number int) atomNodes {
	if known, ok := f.atoms[number]; ok {
		return known
	}
	var nodes atomNodes
	switch atom := f.assembly.Atoms[number]; atom.Kind {
	case gdt.Zone:
		nodes = f.zoneParameter(atom)
	case gdt.Floating:
		f.float(atom.Float)
		return f.atoms[number]
	case gdt.Size:
		d := f.sizeDimension(atom.Owner)
		nodes = f.linear(f.main.Sum(-d.Size.Nominal, expr.Term{Node: f.memberSize(d, atom.Member, f.made), Weight: 1}))
	case gdt.Bonus:
		nodes = f.bonusAtom(atom)
	case gdt.Strain:
		nodes = f.linear(f.strain(atom.Owner, atom.Member))
	default:
		nodes.node = f.main.Const(0)
	}
	f.atoms[number] = nodes
	return nodes
}

// linear returns an atom whose node is a sum of links.
func (f *featureBuild) linear(node int) atomNodes {
	constant, terms := f.main.Terms(node)
	var links []cone.Term
	for _, term := range terms {
		index, _ := f.main.Variable(term.Node)
		links = append(links, cone.Term{Variable: index, Weight: term.Weight})
	}
	return atomNodes{node, cone.Sum(constant, links)}
}

// openLink adds one that only the program's constraints bind.
func (f *featureBuild) openLink(link chain.Link) atomNodes {
	nodes := f.linear(f.link(link))
	f.program.Open = append(f.program.Open, nodes.direct.Terms[0].Variable)
	return nodes
}

// FeatureKey returns the key of the link that stands for all the controls of a feature, given as part.feature.
func FeatureKey(feature string) string { return "features/" + feature }

func (f *featureBuild) zoneParameter(atom *gdt.Atom) atomNodes {
	s, key := atom.Scatter, FeatureKey(atom.Owner)
	f.link(chain.Link{
		ID: atom.Owner, Key: key, Kind: chain.Control, Frame: atom.Owner, Unit: f.model.Units(),
		Nominal: s.Width, Limits: expr.Interval{Lo: s.Width, Hi: s.Width}, Distribution: dist.Normal{Mu: s.Width},
	})
	nodes := f.openLink(chain.Link{
		ID: atom.Key, Key: atom.Key, Kind: chain.Phase, Owner: atom.Owner, Of: key, ShiftOnly: &s.ShiftOnly,
		Limits: expr.Interval{Lo: s.Mean - s.Half, Hi: s.Mean + s.Half}, Distribution: dist.Normal{Mu: s.Mean, S: s.Sigma},
	})
	half := -1
	for _, form := range s.Halves {
		if node := f.nodeOf(form); half < 0 {
			half = node
		} else {
			half = f.main.Call(expr.Min, "", half, node)
		}
	}
	if _, constant := f.main.Constant(max(half, 0)); half >= 0 && !constant {
		link := nodes.node
		nodes.node = f.main.Mul(link, f.main.Scale(half, 1/s.Half))
		f.direct[nodes.node] = link
	}
	return nodes
}

func (f *featureBuild) sizeDimension(id string) *model.Dimension {
	f.read(entry.Dimensions.Path(id))
	if closers := f.closersOf(id); closers != nil {
		f.fail("gdt.closed_size", "%s is sorted, chosen or set to close %s, which a requirement on features cannot take in; write it with dimensions", id, closers[0])
	}
	d, _ := f.model.Dimension(id) // The assembly has read it.
	return d
}

// madeOf returns how a dimension comes out among some sizes.
func madeOf(d *model.Dimension, sizes map[string]*chain.Made) *chain.Made {
	if made := sizes[d.ID]; made != nil {
		return made
	}
	return &chain.Made{Parts: []chain.WeightedLink{{Link: chain.Drawn(d), Weight: 1}}, Warnings: d.WarningsCoded}
}

// memberSize returns the node of a dimension. A member of a pattern has links of its own, but wears as the others do.
func (f *featureBuild) memberSize(d *model.Dimension, member string, sizes map[string]*chain.Made) int {
	made := madeOf(d, sizes)
	if made.Err != nil {
		return f.failWith(made.Err).node
	}
	f.addWarnings(made.Warnings...)
	f.warnOfLostCorrelations(d, made)
	var terms []expr.Term
	for _, part := range made.Parts {
		link, node := part.Link, f.link(part.Link)
		if member != "" {
			f.warnOfPattern(link)
		}
		if member != "" && link.Kind != chain.Service && link.Limits.Width() > 0 {
			link.Kind, link.Owner, link.Of, link.ID, link.Key = chain.Phase, link.ID, link.Key, link.ID+"#"+member, link.Key+"#"+member
			node = f.link(link)
		}
		terms = append(terms, expr.Term{Node: node, Weight: part.Weight})
	}
	return f.main.Sum(made.Constant, terms...)
}

// warnOfPattern says what becomes of a link where each member of a pattern has a size of its own.
func (f *featureBuild) warnOfPattern(link chain.Link) {
	switch {
	case link.Gauged:
		f.warn("gdt.pattern_measured_once", "the one measured value of %s is taken for every member of its pattern", link.ID)
	case !isOfService(link) && f.correlated(link.Key):
		f.warn("gdt.pattern_correlated", "each member of a pattern has its own size, so the correlations of %s are left out", link.ID)
	}
}

// bonusAtom returns a bonus, which is never below zero. Where parts come out beyond the limit, the program takes the chord of that,
// which is no less.
func (f *featureBuild) bonusAtom(atom *gdt.Atom) atomNodes {
	d := f.sizeDimension(atom.Owner)
	departure := f.linear(f.main.Sum(-atom.Sign*atom.Limit, expr.Term{Node: f.memberSize(d, atom.Member, f.assembled), Weight: atom.Sign}))
	nodes := atomNodes{f.main.Call(expr.Max, "", f.main.Const(0), departure.node), departure.direct}
	sizes := madeOf(d, f.assembled).Range()
	a, b := atom.Sign*(sizes.Lo-atom.Limit), atom.Sign*(sizes.Hi-atom.Limit)
	if lo, hi := min(a, b), max(a, b); hi <= 0 {
		nodes.direct = cone.Affine{}
	} else if lo < 0 {
		nodes.direct = nodes.direct.Plus(cone.Constant(lo), -1).Times(hi / (hi - lo))
	}
	return nodes
}

// float adds all the freedoms of a float. For the slopes of the chain, it lies where its gauges are as even as they can be.
func (f *featureBuild) float(float *gdt.Float) {
	f.link(chain.Link{ID: float.Name, Key: "floats/" + float.Name, Kind: chain.Float, Frame: float.Name, Distribution: dist.Normal{}})
	gauges, reach := float.Unmoved(), 1e-6
	arguments := f.argumentsOf(gauges)
	for _, room := range float.Rooms {
		reach = max(reach, room)
	}
	middle := middlePose(float, gauges)
	var links []atomNodes
	var direct, centred []int
	for j, number := range float.Atoms {
		key := f.assembly.Atoms[number].Key
		link := f.openLink(chain.Link{ID: key, Key: key, Kind: chain.Phase, Owner: float.Name, Limits: expr.Interval{Lo: -1, Hi: 1}, Distribution: dist.Uniform{Lo: -1, Hi: 1}})
		links, arguments, direct = append(links, link), append(arguments, link.node), append(direct, f.main.Scale(link.node, reach))
		centred = append(centred, f.geometry().Plus(direct[j], f.nodeOf(middle[j])))
	}
	for j, node := range f.main.Run(play.NewFloat(float.Fit, float.Rooms, float.Jams), len(links), arguments) {
		f.atoms[float.Atoms[j]] = atomNodes{node, links[j].direct.Times(reach)}
		f.direct[node], f.standIns[node] = direct[j], centred[j]
	}
	f.floats = append(f.floats, float.Name)
	if float.Jams && f.mayJam(gauges, float.Fit.Freedoms) {
		f.program.MayJam = true
		if f.assembly.IsChecked(float.Part) {
			return
		}
		f.warn("gdt.may_jam", "its worst case is of the units that go together at %s, and any that do not are rejects; a requirement with assembles says whether all do", float.Name)
	}
}

// middlePose returns the pose with the least sum of squares of the offsets, each over its room.
func middlePose(float *gdt.Float, gauges []cone.Constraint) []cone.Affine {
	var entries []float64
	var offsets []cone.Affine
	for g, gauge := range float.Fit.Gauges {
		weight := 1 / max(float.Rooms[g], 1e-6)
		for k, row := range gauge.Rows {
			for _, entry := range row[:float.Fit.Freedoms] {
				entries = append(entries, weight*entry)
			}
			offsets = append(offsets, gauges[g].Offset[k].Times(weight))
		}
	}
	var normal, solution mat.Dense
	effect := mat.NewDense(len(offsets), float.Fit.Freedoms, entries)
	normal.Mul(effect.T(), effect)
	pose := make([]cone.Affine, float.Fit.Freedoms)
	if solution.Solve(&normal, effect.T()) != nil { // The gauges bound each freedom, so this is only for rooms that are far apart.
		return pose
	}
	for j := range pose {
		for i, offset := range offsets {
			pose[j] = pose[j].Plus(offset, -solution.At(j, i))
		}
		pose[j] = pose[j].Without(1e-10)
	}
	return pose
}

// mayJam reports whether some unit may find no pose. That cannot be if the parts fit as they are drawn, however they come out, or if
// the float has a freedom for every row of its gauges and no room below zero.
func (f *featureBuild) mayJam(gauges []cone.Constraint, freedoms int) bool {
	reach := func(form cone.Affine) (middle, spread float64) {
		form = f.inLinks(form)
		middle = form.Constant
		for _, term := range form.Terms {
			limits := f.chain.Links[term.Variable].Limits
			middle, spread = middle+term.Weight*limits.Middle(), spread+math.Abs(term.Weight)*limits.Width()/2
		}
		return middle, spread
	}
	rows, tight := 0, false
	for _, gauge := range gauges {
		room, spread := reach(gauge.Room)
		if room -= spread; room < -1e-9 {
			return true
		}
		for _, form := range gauge.Offset {
			middle, spread := reach(form)
			rows, room = rows+1, room-math.Abs(middle)-spread
		}
		tight = tight || room < -1e-9
	}
	return tight && rows > freedoms
}
