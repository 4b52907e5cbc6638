package pieces

import (
	"context"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// When a unit was built, beside a change.
const (
	Before  = "before"
	Between = "between" // the two ends of a change that took more than one revision
	After   = "after"
)

// Which limits a value is within.
const (
	Both       = "both"
	Old        = "old"
	New        = "new"
	Neither    = "neither"
	Unmeasured = "unmeasured"
)

// maxRows is the most that the trace of a change may have.
const maxRows = 500_000

// An End is the design at one end of a change.
type End struct {
	Model    *model.Model
	Revision int          // or 0 for a file
	Renames  []model.Edit // from it to the stock's model
}

// idsNow maps the present id of each entry of a section to the one that it had at this end.
func (e End) idsNow(section entry.Section) map[string]string {
	ids := map[string]string{}
	for _, id := range e.Model.IDs(string(section)) {
		ids[entry.Path(team.PathAfter(string(section.Path(id)), e.Renames)).ID()] = id
	}
	return ids
}

// A Change is the step from one design to a later one.
type Change struct {
	From, To  End
	Dimension string           // the only one to trace, by its present id, or ""
	Baselines []*team.Baseline // of the project
	// BuiltElsewhere, unless it is nil, reports whether the baseline that a unit names is one of another project.
	BuiltElsewhere func(build string, baseline int) bool
}

// Limits says how those of a dimension have changed.
type Limits struct {
	Dimension string `json:"dimension"`
	Old       string `json:"old"`
	New       string `json:"new"`
}

// A drawing judges pieces by the limits of one end of a change.
type drawing struct {
	End
	bench              *solver.Bench
	sizes              drawnSizes
	dimensions, builds map[string]string // as idsNow gives them
}

func (s *Stock) drawingOf(e End) *drawing {
	return &drawing{e, solver.NewBench(e.Model, s.options), drawnSizesOf(e.Model), e.idsNow(entry.Dimensions), e.idsNow(entry.Builds)}
}

func (d *drawing) holds(p *model.Piece, dimension string, value float64) bool {
	if !d.sizes.mayBeOut(d.dimensions[dimension], value) {
		return true
	}
	then := &model.Piece{Part: p.Part}
	for _, r := range p.Sizes() {
		if r.Of = d.dimensions[r.Of]; r.Of != "" {
			then.Readings = append(then.Readings, r)
		}
	}
	return d.bench.Describe(then).Sizes[d.dimensions[dimension]].Excess == 0
}

// TraceChange returns, for each dimension whose limits have changed, every unit, and each free piece that is within one set of the
// limits and not the other.
func (s *Stock) TraceChange(ctx context.Context, c Change) (*Trace, error) {
	if c.Dimension != "" && !s.Model.Has(string(entry.Dimensions.Path(c.Dimension))) {
		return nil, errNoDimension(c.Dimension)
	} else if c.From.Model.Units() != s.Model.Units() || c.To.Model.Units() != s.Model.Units() {
		return nil, message.Errorf("pieces.other_units", "the designs are not in the same units, so their limits cannot be compared")
	}
	from, to := s.drawingOf(c.From), s.drawingOf(c.To)
	changed, builds := s.changedLimits(from, to, c.Dimension), s.Model.IDs(string(entry.Builds))
	switch {
	case len(changed) == 0 && c.Dimension != "":
		return nil, message.Errorf("pieces.same_limits", "the limits of %s are not changed by this step", c.Dimension)
	case len(changed) == 0:
		return nil, message.Errorf("pieces.no_change", "no dimension's limits are changed by this step")
	case len(changed)*len(builds) > maxRows:
		return nil, message.Errorf("pieces.too_many_rows", "the trace is past the limit of %d rows; name one dimension", maxRows)
	}
	var rows []Row
	for _, limits := range changed {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		inUnits, free := s.compare(limits.Dimension, from, to)
		for _, id := range builds {
			own := inUnits[id]
			if own == nil {
				own = []Row{s.unitRow(id)}
				own[0].Part, own[0].Of, own[0].Within = s.Model.PartMeasured(limits.Dimension), limits.Dimension, Unmeasured
			}
			for _, row := range own {
				row.When = c.when(row, from, to)
				rows = append(rows, row)
			}
		}
		rows = append(rows, free...)
	}
	t := traceOf(rows)
	t.Changes = changed
	return t, nil
}

// changedLimits lists the dimensions that both designs have, with different limits.
func (s *Stock) changedLimits(from, to *drawing, only string) (changed []Limits) {
	for _, id := range s.Model.IDs(string(entry.Dimensions)) {
		old, _ := from.Model.Dimension(from.dimensions[id])
		now, _ := to.Model.Dimension(to.dimensions[id])
		if old == nil || now == nil || only != "" && id != only {
			continue
		}
		otherFrame := (old.Control != nil || now.Control != nil) && old.Size.Text != now.Size.Text
		if old.Size.Min != now.Size.Min || old.Size.Max != now.Size.Max || otherFrame {
			changed = append(changed, Limits{id, old.Size.Text, now.Size.Text})
		}
	}
	return changed
}

// compare judges a size of each piece by both drawings. It returns the rows by their unit, and those of the free pieces that differ.
func (s *Stock) compare(dimension string, from, to *drawing) (inUnits map[string][]Row, free []Row) {
	inUnits = map[string][]Row{}
	part := s.Model.PartMeasured(dimension)
	for _, p := range s.pieces {
		if p.Part != part || isScrapped(p) {
			continue
		}
		sizes := p.Sizes()
		at := slices.IndexFunc(sizes, func(r model.Reading) bool { return r.Of == dimension })
		var row Row
		if at < 0 {
			row = s.row(p, nil)
			row.Of, row.Within = dimension, Unmeasured
		} else {
			row = s.row(p, &sizes[at])
			row.Within = within(from.holds(p, dimension, *row.Value), to.holds(p, dimension, *row.Value))
		}
		if p.Build != "" {
			inUnits[p.Build] = append(inUnits[p.Build], row)
		} else if row.passes(Differs) {
			free = append(free, row)
		}
	}
	return inUnits, free
}

func within(old, now bool) string {
	switch {
	case old && now:
		return Both
	case old:
		return Old
	case now:
		return New
	}
	return Neither
}

// when places a unit by the baseline that it was built to or, if it names none, by when it was recorded.
func (c Change) when(unit Row, from, to *drawing) string {
	before, after := from.builds[unit.Build] != "", to.builds[unit.Build] == ""
	elsewhere := c.BuiltElsewhere != nil && c.BuiltElsewhere(unit.Build, unit.Baseline)
	if baseline, err := team.Numbered(c.Baselines, "baseline", unit.Baseline); err == nil && !elsewhere {
		before, after = baseline.Revision <= from.Revision, baseline.Revision >= to.Revision
	}
	switch {
	case before:
		return Before
	case after || to.Revision <= from.Revision+1:
		return After
	}
	return Between
}
