// Package process solves process plans: which operation sizes make each drawing dimension and each stock, whether
// the drawing is held, and what the sizes must be.
package process

import (
	"cmp"
	"maps"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/graph"
)

const maxOperations = 2000

// A Plan is a process as two trees over the states of its surfaces. Blank sizes and cuts are the edges of one. Drawing
// dimensions and stocks are those of the other, and each of them closes one chain in the first.
type Plan struct {
	*model.Process
	States     []State     // those of the blank, then one for each step that moves a surface
	Operations []Operation // the blank sizes, then the cuts and the treatments in their order
	Dimensions []Dimension
	Diameters  []Diameter
	Setups     []Setup
	Warnings   []message.Message

	model        *model.Model
	final        map[string]int    // the last state of each surface
	correlations map[int][]Partner // between operations
	signedWidths []float64         // by operation; it is all zero outside crossTerms
	square       map[string]bool   // angular: the surfaces that the drawing locates along the axis of the turn
}

// A State is a surface as the blank has it, or as one step leaves it.
type State struct {
	Surface   string
	Number    int     // 0 in the blank, and one more with each step that moves it
	Position  float64 // in an axial plan
	formError float64
	face      float64 // 1 if the air lies further along or at a greater diameter, -1 if not, and 0 if that is not known
	base      int     // the state itself or, if a treatment made it, the one that the last cut or the blank left
	diameter  float64 // in a radial plan, the tolerance of a base state's diameter

	parent, up, depth int // in the first tree; up is the operation that leads to the parent
}

// An Operation is a blank size, a cut or a treatment, between two states. A layer that moves nothing has one state as both.
type Operation struct {
	*model.Operation
	Start, End int
	Width      float64  // its tolerance, with the form error of a rough datum
	Stock      *Stock   // nil for a blank size, and for a cut from solid
	Size       *Range   // a distance, or a diameter; nil if there is none. For a treatment it is how far out the surface moves
	Shop       *Range   // the same, rounded
	Remains    *Remains // for a layer

	sense float64 // 1 if its size runs from Start to End, and -1 if it runs back
	setup int     // the index of the setup error that it adds, or -1
}

// A Range is a pair of limits.
type Range struct{ Min, Max float64 }

// Middle returns the value halfway between the limits.
func (r Range) Middle() float64 { return (r.Min + r.Max) / 2 }

// Width returns the distance between the limits.
func (r Range) Width() float64 { return r.Max - r.Min }

func around(middle, width float64) *Range { return &Range{middle - width/2, middle + width/2} }

// A Closing is an edge of the second tree, with its chain.
type Closing struct {
	Start, End     int
	Links          []graph.Step // operations, signed as their positive sizes add up to it
	Setups         []graph.Step // the setup errors that do not cancel
	WorstCase, RSS float64      // full widths
	Eccentricity   float64      // in a radial plan

	// These are for what remains of a layer.
	layer   Range // its depth, which is one more link
	carried []int // the heat treatments that move its boundary along with the surface
}

// A Stock lies between two successive states of a surface.
type Stock struct {
	Closing
	Skew        float64 // what the part's angular plans add to the least stock
	Depth, Shop *Range

	skews []Part // those that add up to Skew
}

// A Dimension is a size on the drawing.
type Dimension struct {
	*model.Dimension
	Closing
	Allowed float64 // its tolerance, in the plan's unit
}

// Angular reports whether the plan's sizes are slopes.
func (p *Plan) Angular() bool { return p.direction().Angular() }

// Radial reports whether the plan's states are axes.
func (p *Plan) Radial() bool { return p.direction() == entry.Radial }

// Axial reports whether the plan's sizes are distances.
func (p *Plan) Axial() bool { return !p.Angular() && !p.Radial() }

func (p *Plan) direction() entry.Direction { return entry.Direction(p.Direction) }

func (p *Plan) warn(code, format string, args ...any) {
	p.Warnings = append(p.Warnings, message.New(code, format, args...))
}

// cuts returns the operations that are cuts or treatments.
func (p *Plan) cuts() []Operation { return p.Operations[len(p.Blank):] }

// New builds a plan and checks its two trees. The drawing holds the part's dimensions in the plan's direction. Of the
// correlations, it takes those between its own operations.
func New(m *model.Model, process *model.Process, drawing []*model.Dimension, correlations []model.Correlation) (*Plan, error) {
	p := &Plan{Process: process, model: m, final: map[string]int{}}
	switch count := len(p.Blank) + len(p.Cuts); {
	case count == 0:
		return nil, message.Errorf("plan.empty", "the plan is empty; give it blank sizes and cuts")
	case count > maxOperations:
		return nil, message.Errorf("plan.too_many_operations", "the plan is past the limit of %d blank sizes and cuts", maxOperations)
	}
	cuts, err := inOrder(p.Cuts)
	if err == nil {
		err = p.addBlank(cuts)
	}
	if err == nil {
		err = p.addCuts(cuts)
	}
	if err == nil {
		err = p.addSetups()
	}
	if err == nil {
		err = p.addDrawing(drawing)
	}
	if err != nil {
		return nil, err
	}
	p.addCorrelations(correlations)
	return p, nil
}

// inOrder sorts cuts by their op and their step. It fails if that leaves the order of two unclear. Treatments of
// different surfaces need no order, as one furnace or one bath does them all.
func inOrder(cuts []model.Operation) ([]model.Operation, error) {
	step := func(o model.Operation) int {
		if o.Step == nil {
			return -1
		}
		return *o.Step
	}
	cuts = slices.Clone(cuts)
	slices.SortStableFunc(cuts, func(a, b model.Operation) int { return cmp.Or(a.Op-b.Op, step(a)-step(b)) })
	for i, a := range cuts {
		for _, b := range cuts[i+1:] {
			if a.Op != b.Op || a.Step != nil && step(a) != step(b) {
				break
			}
			if a.Treatment == nil || b.Treatment == nil || a.To == b.To {
				return nil, message.Errorf("plan.order_unclear", "the order of the cuts %s and %s is unclear, as both are in op %d; give each a step of its own", a.ID, b.ID, a.Op)
			}
		}
	}
	return cuts, nil
}

func (p *Plan) addState(surface string, number int, formError float64) int {
	p.final[surface] = len(p.States)
	p.States = append(p.States, State{Surface: surface, Number: number, formError: formError, base: len(p.States)})
	return len(p.States) - 1
}

// addBlank makes the states of the blank. With no blank sizes, the blank is just the first cut's datum.
func (p *Plan) addBlank(cuts []model.Operation) error {
	edges, ids := make([]graph.Edge, len(p.Blank)), make([]string, len(p.Blank))
	for i, size := range p.Blank {
		edges[i], ids[i] = graph.Edge{From: size.From, To: size.To}, size.ID
	}
	forest := graph.New(edges)
	if loop := forest.Loop(); loop != nil {
		return message.Errorf("plan.blank_loop", "the blank sizes %s form a loop; remove one", graph.Named(loop, ids))
	}
	switch pieces := forest.Pieces(); len(pieces) {
	case 0:
		first := max(slices.IndexFunc(cuts, func(o model.Operation) bool { return o.Treatment == nil }), 0)
		surface := cmp.Or(cuts[first].From, cuts[first].To)
		p.addState(surface, 0, p.FormErrors[surface])
	case 1:
		for _, surface := range pieces[0] { // Each surface comes after its parent.
			p.addState(surface, 0, p.FormErrors[surface])
		}
	default:
		return message.Errorf("plan.blank_gap", "no blank size joins %s to %s; add one", message.List(pieces[1]), message.List(pieces[0]))
	}
	for i := range p.Blank {
		o := Operation{Operation: &p.Blank[i], Start: p.final[p.Blank[i].From], End: p.final[p.Blank[i].To]}
		child := &p.States[max(o.Start, o.End)]
		child.parent, child.up = min(o.Start, o.End), i
		p.Operations = append(p.Operations, o)
	}
	for _, surface := range slices.Concat(slices.Sorted(maps.Keys(p.FormErrors)), slices.Sorted(maps.Keys(p.Process.Diameters))) {
		if _, ok := p.final[surface]; !ok {
			return message.Errorf("plan.not_in_blank", "a form error or a diameter tolerance is given for %s, which the blank does not have", surface)
		}
	}
	return nil
}

// addCuts gives each cut a new state of its surface, and a stock if that surface had a state before.
func (p *Plan) addCuts(cuts []model.Operation) error {
	for i := range cuts {
		cut := &cuts[i]
		if cut.Treatment != nil {
			if err := p.addTreatment(cut, cuts[i+1:]); err != nil {
				return err
			}
			continue
		}
		datum, exists := p.final[cut.From]
		if !exists {
			if later := slices.IndexFunc(cuts[i:], func(other model.Operation) bool { return other.To == cut.From && other.Treatment == nil }); later >= 0 {
				return message.Errorf("plan.datum_made_later", "the datum %s of the cut %s does not exist yet, as %s first makes it; choose another datum, or change the order",
					cut.From, cut.ID, cuts[i+later].ID)
			}
			return message.Errorf("plan.unknown_datum", "the datum %s of the cut %s is neither in the blank nor made by a cut; choose one of %s",
				cut.From, cut.ID, message.List(slices.Sorted(maps.Keys(p.final))))
		}
		o, number := Operation{Operation: cut, Start: datum}, 1
		if before, ok := p.final[cut.To]; ok {
			o.Stock = &Stock{Closing: Closing{Start: len(p.States), End: before}}
			number = p.States[before].Number + 1
		} else if cut.MinStock != nil && *cut.MinStock > 0 {
			p.warn("plan.min_stock_from_solid", "%s cuts %s from solid, as the blank lacks it, so its min_stock has no effect", cut.ID, cut.To)
		}
		if o.Stock == nil && (cut.MaxStock != nil || cut.PassDepth > 0) {
			p.warn("plan.max_stock_from_solid", "%s cuts %s from solid, as the blank lacks it, so its max_stock and pass_depth have no effect", cut.ID, cut.To)
		}
		o.End = p.addState(cut.To, number, cut.FormError)
		p.States[o.End].up = len(p.Operations)
		p.Operations = append(p.Operations, o)
	}
	return nil
}

// addDrawing adds the drawing dimensions. With the stocks they form a tree if they form one over the finished surfaces.
func (p *Plan) addDrawing(drawing []*model.Dimension) error {
	edges, ids := make([]graph.Edge, len(drawing)), make([]string, len(drawing))
	for i, d := range drawing {
		ids[i] = d.ID
		edges[i] = graph.Edge{From: p.surfaceOf(d.From), To: p.surfaceOf(d.To)}
		for _, surface := range []string{edges[i].From, edges[i].To} {
			if _, ok := p.final[surface]; !ok {
				return message.Errorf("plan.surface_not_made", "nothing makes the surface %s, which %s needs; add a cut or a blank size for it", surface, d.ID)
			}
		}
		allowed, err := p.allowedWidth(d)
		if err != nil {
			return err
		}
		p.Dimensions = append(p.Dimensions, Dimension{d, Closing{Start: p.final[edges[i].From], End: p.final[edges[i].To]}, allowed})
	}
	if p.Radial() { // Runouts need not form a tree, as no size follows from them.
		return nil
	}
	forest := graph.New(edges)
	if loop := forest.Loop(); loop != nil {
		return message.Errorf("plan.over_dimensioned", "%s form a loop, so the part is over-dimensioned; remove one, or make it a reference dimension", graph.Named(loop, ids))
	}
	if len(edges) == 0 {
		return message.Errorf("plan.no_dimensions", "the part %s has no dimensions in %s, so nothing locates its surfaces", p.Part, p.Direction)
	}
	located := slices.MaxFunc(forest.Pieces(), func(a, b []string) int { return len(a) - len(b) })
	loose := slices.DeleteFunc(slices.Sorted(maps.Keys(p.final)), func(surface string) bool { return forest.Connected(located[0], surface) })
	if len(loose) > 0 {
		err := message.Errorf("plan.surface_not_located", "no drawing dimension locates %s against %s; add one, or check the names", message.List(loose), message.List(located))
		if !p.Angular() {
			return err
		}
		p.Warnings = append(p.Warnings, message.Of(err))
	}
	p.placeFinished(forest, located)
	return nil
}

// surfaceOf returns the name of a surface within the plan's part, such as "A" for "shaft.A".
func (p *Plan) surfaceOf(name string) string { return name[len(p.Part)+len("."):] }

// placeFinished puts each drawing dimension at its middle.
func (p *Plan) placeFinished(drawing *graph.Forest, surfaces []string) {
	for _, surface := range surfaces {
		path, _ := drawing.Path(surfaces[0], surface)
		for _, step := range path {
			p.States[p.final[surface]].Position += step.Sign * p.Dimensions[step.Edge].Size.Middle()
		}
	}
}

// Terms returns the number of links in all the chains of a plan.
func (p *Plan) Terms() (terms int) {
	p.eachClosing(func(c *Closing) { terms += len(c.Links) })
	return terms
}
