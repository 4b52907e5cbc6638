package report

// This file gathers the steps of all the plans of a part into its operations.

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"tolchain/internal/entry"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// A shopOperation is what is done to a part at one machine, or else the part's blank.
type shopOperation struct {
	part   string
	plans  []*shopPlan // all those of the part
	blank  bool
	number int
	steps  []*shopStep
}

// A shopStep is one row of an operation sheet. Its texts are in the language of the document.
type shopStep struct {
	plan           *shopPlan
	operation          // It is zero for a diameter of the blank that has no runout.
	mark           int // its number in the table and in the sketch
	step           string
	paths          []string // of its entries: its own, and those of the angular plans that have joined it
	surface, datum string
	size           figures.ShopSize
	runout, stock  string
	skews, remarks []string
}

func (s *shopStep) isTreatment() bool { return s.Operation != nil && s.Treatment != nil }

// hasRunout reports whether the runout of a step is a figure.
func (s *shopStep) hasRunout() bool { return s.runout != "" && s.Tolerance > 0 }

// shopOperations returns the blank and then the operations of each part that has a plan.
func (w *writer) shopOperations() (all []*shopOperation) {
	var parts []string
	plans := map[string][]*shopPlan{}
	for _, id := range w.plans() {
		p := w.shopPlan(id)
		if plans[p.part] == nil {
			parts = append(parts, p.part)
		}
		plans[p.part] = append(plans[p.part], p)
	}
	for _, part := range parts {
		all = append(all, w.operationsOfPart(part, plans[part])...)
	}
	return all
}

// directionRank puts lengths before diameters, and slopes last, since those join the rows of the others.
func directionRank(p *shopPlan) int {
	switch {
	case p.isAxial():
		return 0
	case p.isRadial():
		return 1
	}
	return 2
}

func (w *writer) operationsOfPart(part string, plans []*shopPlan) (all []*shopOperation) {
	slices.SortStableFunc(plans, func(a, b *shopPlan) int { return directionRank(a) - directionRank(b) })
	blank, byNumber := &shopOperation{part: part, plans: plans, blank: true}, map[int]*shopOperation{}
	for _, p := range plans {
		for _, o := range operationsOf(p.Process) {
			holder := blank
			if o.cut {
				number, _ := strconv.Atoi(w.typed(p.path(o), "op")) // The model has checked it.
				holder = cmp.Or(byNumber[number], &shopOperation{part: part, plans: plans, number: number})
				byNumber[number] = holder
			}
			holder.add(w.shopStep(p, o))
		}
		blank.addBlankDiameters(p)
	}
	if len(blank.steps) > 0 || len(byNumber) == 0 { // With no step at all, this page says why.
		all = append(all, blank)
	}
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		all = append(all, byNumber[number])
	}
	for _, op := range all {
		op.numberSteps()
	}
	return all
}

// add appends a step. A slope joins the row that is the same step, on the same surface and from the same datum.
func (op *shopOperation) add(s *shopStep) {
	same := slices.IndexFunc(op.steps, func(other *shopStep) bool {
		sameEnds := other.surface == s.surface && other.datum == s.datum || op.blank && other.surface == s.datum && other.datum == s.surface
		return s.plan.direction.Angular() && other.plan != s.plan && other.step == s.step && sameEnds && !s.isTreatment()
	})
	if same < 0 {
		op.steps = append(op.steps, s)
		return
	}
	row := op.steps[same]
	row.paths, row.skews, row.remarks = append(row.paths, s.paths...), append(row.skews, s.skews...), append(row.remarks, s.remarks...)
}

// addBlankDiameters puts each diameter of the blank in the row of its runout, or in a row of its own.
func (op *shopOperation) addBlankDiameters(p *shopPlan) {
	first := slices.IndexFunc(op.steps, func(s *shopStep) bool { return s.plan == p })
	if first < 0 {
		first = len(op.steps)
	}
	for _, surface := range slices.Sorted(maps.Keys(p.Diameters)) {
		size := p.blankDiameter(surface)
		if row := slices.IndexFunc(op.steps, func(s *shopStep) bool { return s.plan == p && s.surface == surface }); row >= 0 {
			op.steps[row].size = size
		} else if size.Text != "" {
			op.steps = slices.Insert(op.steps, first, &shopStep{plan: p, surface: surface, size: size})
			first++
		}
	}
}

func (op *shopOperation) numberSteps() {
	place := func(s *shopStep) int {
		step, _ := strconv.Atoi(s.step) // One that has no step comes first.
		return step
	}
	slices.SortStableFunc(op.steps, func(a, b *shopStep) int { return place(a) - place(b) })
	for i, s := range op.steps {
		s.mark = i + 1
	}
}

func (w *writer) shopStep(p *shopPlan, o operation) *shopStep {
	s := &shopStep{plan: p, operation: o, step: w.typed(p.path(o), "step"), paths: []string{p.path(o)}, size: p.size(o)}
	s.datum, s.surface = p.surfaces(o.States)
	switch {
	case o.Treatment != nil:
		s.datum, s.remarks = "", w.treatmentRemarks(p, o)
		return s
	case p.isRadial() && o.Tolerance == 0 && o.SetupError > 0:
		s.runout = w.text("shop.one_chucking", "one chucking")
	case p.isRadial():
		s.runout = w.number(p.runout(o.Tolerance))
	case p.direction.Angular():
		s.skews = []string{w.number(figures.ShopTolerance(o.Tolerance, "mm")) + "/100 " + w.term(string(p.direction))}
	}
	if least, greatest := p.stock(o); least != "" {
		s.stock = w.number(figures.Span(least, greatest))
	}
	s.remarks = w.cutRemarks(p, o)
	return s
}

func (w *writer) cutRemarks(p *shopPlan, o operation) (remarks []string) {
	if o.Stock != nil && p.States[o.Stock.States[1]].Number == 0 {
		if before := p.blankDiameter(p.States[o.States[1]].Surface); before.Text != "" {
			remarks = append(remarks, w.text("shop.from_blank", "blank %s", w.number(before.Text)))
		}
	}
	if form := w.typed(p.path(o), "form_error"); form != "" {
		remarks = append(remarks, w.text("shop.form_error", "form error at most %s", w.number(form)))
	}
	rest := *o.Operation
	rest.SetupError = 0 // That is the same for the whole operation, and stands below the table.
	return append(remarks, signs.Replace(w.say(figures.Remarks(&rest))))
}

// treatmentRemarks says what is left of a layer, and which sizes of the drawing are reached only with a coat.
func (w *writer) treatmentRemarks(p *shopPlan, o operation) (remarks []string) {
	if r := o.Remains; r != nil {
		remarks = append(remarks, w.text("shop.remains", "the finished part keeps %s", w.number(figures.Span(p.remains(r)))))
		if r.Limits != nil {
			remarks = append(remarks, w.text("shop.must_keep", "it must keep %s", w.number(figures.Limits(r.Limits))))
		}
	}
	if o.Treatment.Coat == nil {
		return remarks
	}
	for _, id := range p.finishedBy(o.States[1]) {
		if size := p.drawnSize(id); size != nil {
			m := figures.Making{Range: solver.Range{Min: size.Min, Max: size.Max}, Units: w.Model.Units(), Diameter: p.isRadial(), Drawn: size}
			remarks = append(remarks, w.text("shop.drawn_with_coat", "with the coat, the drawing has %s: %s", w.titleOf(entry.Dimensions, id), w.number(m.Written().Text)))
		}
	}
	return remarks
}

// finishedBy returns the lengths or the diameter on the drawing for which a state is the last that is made.
func (p *shopPlan) finishedBy(state int) (dimensions []string) {
	surface := p.States[state].Surface
	if d := p.Diameters[surface]; d != nil && !slices.ContainsFunc(p.States[state+1:], func(s solver.State) bool { return s.Surface == surface }) {
		return []string{d.Dimension}
	}
	for _, id := range slices.Sorted(maps.Keys(p.Dimensions)) {
		if ends := p.Dimensions[id].States; p.isAxial() && max(ends[0], ends[1]) == state {
			dimensions = append(dimensions, id)
		}
	}
	return dimensions
}

// given returns the different values that some steps have for a key.
func (w *writer) given(key string, steps ...*shopStep) string {
	var values []string
	for _, s := range steps {
		for _, path := range s.paths {
			if value := w.typed(path, key); value != "" && !slices.Contains(values, value) {
				values = append(values, value)
			}
		}
	}
	return joined("; ", values...)
}
