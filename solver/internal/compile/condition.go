package compile

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
)

// limitedBy returns a requirement with the limits that it has in the build's condition.
func (b *build) limitedBy(r *model.Requirement) *model.Requirement {
	if b.condition == nil || r.ID != b.top || r.LimitsIn[b.condition.ID] == nil {
		return r
	}
	limited := *r
	limited.Limits, b.touched = r.LimitsIn[b.condition.ID], true
	return &limited
}

// whoseLimits quotes the limits that a requirement is judged by, and says whether they are those of the build's condition.
func (b *build) whoseLimits(limits *model.Size) message.Message {
	if r, _ := b.model.Requirement(b.top); r != nil && b.condition != nil {
		if own := r.LimitsIn[b.condition.ID]; own != nil && own.Text == limits.Text {
			return message.New("unit.limits_in_condition", "the limits %q for the condition %s", limits.Text, b.condition.ID)
		}
	}
	return message.New("unit.limits_of_requirement", "the requirement's limits %q", limits.Text)
}

// strain returns the node of the share by which a part has grown in the build's condition. Size names what it is needed for.
//
// The part's temperature is a link that does not vary, so that the results say how much each degree of it counts.
func (b *build) strain(part, size string) int {
	none := b.main.Const(0)
	if b.condition == nil || b.nominal {
		return none
	}
	celsius, given := b.condition.TemperatureOf(part)
	if part == "" && len(b.condition.Temperatures) > 0 {
		celsius, given = math.NaN(), true // It may be a size of any of the parts that are given one.
	}
	if b.touched = b.touched || given; !given || celsius == units.ReferenceTemperature {
		return none
	}
	if part == "" {
		b.warn("condition.no_part", "%s belongs to no part, so it is taken not to change with the temperature; give it a part", size)
		return none
	}
	b.read(entry.Parts.Path(part))
	expansion := b.model.MaterialOf(part).Expansion
	if expansion == nil {
		b.warn("condition.no_expansion", "%s is of %s, which has no material and no expansion, so it is taken not to change with the temperature", size, part)
		return none
	}
	temperature := b.link(chain.Link{
		ID: part + ".temperature", Key: "conditions/" + b.condition.ID + "/" + part, Kind: chain.Temperature, Owner: part, Unit: units.Celsius,
		Nominal: celsius, Limits: expr.Interval{Lo: celsius, Hi: celsius}, Distribution: dist.Normal{Mu: celsius},
	})
	return b.main.Sum(-*expansion*units.ReferenceTemperature, expr.Term{Node: temperature, Weight: *expansion})
}

// grows reports whether a dimension is a length. Angles, runouts and the like do not grow.
func (b *build) grows(d *model.Dimension) bool {
	return d.Size.Unit == b.model.Units() && !b.angles[d.ID] && !chain.Drawn(d).Magnitude
}

// growth returns the node of what the build's condition adds to the nominal of a dimension.
func (b *build) growth(d *model.Dimension) int {
	if b.condition == nil || !b.grows(d) || d.Size.Nominal == 0 {
		return b.main.Const(0)
	}
	return b.main.Scale(b.strain(d.Part, d.ID), d.Size.Nominal)
}

// grown returns the node of a dimension in the build's condition, given that of its size at 20 °C. A part that is chosen, fitted or set
// at assembly may be far from its nominal, so it grows from the size that it has got.
func (b *build) grown(d *model.Dimension, size int) int {
	g, growth := b.geometry(), b.growth(d)
	if !b.grows(d) || !b.isSizedAtAssembly(d) {
		return g.Plus(size, growth)
	}
	strain := b.atNominal(b.strain(d.Part, d.ID))[0]
	return g.Plus(g.Plus(size, growth), b.main.Sum(-strain*d.Size.Nominal, expr.Term{Node: size, Weight: strain}))
}

// grownMove returns the node of one length of a frame's move. If it is typed there, and is no formula of sizes that grow by
// themselves, it grows with the frame's part.
func (b *build) grownMove(f *model.Frame, e *model.Expr, length int) int {
	if b.condition == nil || namesSomething(e) {
		return length
	}
	nominal := b.atNominal(length)[0]
	if nominal == 0 {
		return length
	}
	return b.geometry().Plus(length, b.main.Scale(b.strain(f.Part, f.ID), nominal))
}

func namesSomething(e *model.Expr) bool {
	return e.Op == "name" || e.Op == "frame" || slices.ContainsFunc(e.Args, namesSomething)
}

// CompileIn returns the chain of a requirement in the condition of a view, or nil if that has no bearing on it.
func (c *Compiler) CompileIn(id string, view View) (compiled *chain.Chain, reads []entry.Path, err error) {
	b := c.compileClosed(id, view)
	if b.err != nil || !b.touched && !slices.ContainsFunc(b.chain.Links, isOfService) {
		return nil, b.reads, b.err
	}
	b.chain.Moves = slices.Concat(b.movesOfLinks(), c.movesOfParameters(b, view))
	slices.SortStableFunc(b.chain.Moves, func(x, y chain.Movement) int { return cmp.Compare(math.Abs(y.By), math.Abs(x.By)) })
	return b.chain, b.reads, nil
}

func isOfService(link chain.Link) bool { return link.Kind == chain.Service }

// movesOfLinks says how far each temperature and each service link moves the mean of a chain, to first order.
func (b *build) movesOfLinks() (moves []chain.Movement) {
	open := b.chain.Open()
	point, slopes := expr.NewPoint(open.WorstTape()), make([]float64, len(open.Links))
	point.Lenient = true
	point.Eval(open.Means())
	point.Gradient(0, slopes)
	heated := slices.ContainsFunc(open.Links, func(link chain.Link) bool { return link.Kind == chain.Temperature })
	for i, link := range open.Links {
		if link.Kind != chain.Temperature && link.Kind != chain.Service {
			continue
		}
		move := chain.Movement{ID: link.ID, Kind: link.Kind, Value: link.Distribution.Mean(), Unit: link.Unit, By: slopes[i] * link.Distribution.Mean()}
		if link.Unit == units.Celsius {
			move.By -= slopes[i] * units.ReferenceTemperature
		}
		if link.Kind == chain.Temperature {
			move.ID, move.Expansion = link.Owner, b.model.MaterialOf(link.Owner).Expansion
		} else if link.Unit == units.Celsius && heated {
			b.warn("condition.heated_twice", "%s adds thermal growth on top of that of the condition; check that it is not counted twice", link.ID)
		}
		moves = append(moves, move)
	}
	return moves
}

// movesOfParameters says how far each parameter that a condition sets moves the mean of a chain, from where it would be without.
func (c *Compiler) movesOfParameters(b *build, view View) (moves []chain.Movement) {
	meanOf := func(of *chain.Chain) float64 { return expr.NewPoint(of.WorstTape()).Eval(of.Means()) }
	condition := view.Condition
	for _, id := range slices.Sorted(maps.Keys(condition.Set)) {
		if !slices.Contains(b.reads, entry.Parameters.Path(id)) {
			continue
		}
		view.Condition = new(*condition)
		view.Condition.Set = maps.Clone(condition.Set)
		delete(view.Condition.Set, id)
		value := condition.Set[id].Value
		if without := c.compile(b.top, view, nil); without.err == nil {
			moves = append(moves, chain.Movement{ID: id, Kind: chain.Parameter, Value: value.Nominal, Unit: value.Unit, By: meanOf(b.chain.Open()) - meanOf(without.chain)})
		}
	}
	return moves
}
