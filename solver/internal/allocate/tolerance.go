package allocate

import (
	"cmp"
	"math"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/notation"
	"tolchain/model"
	"tolchain/solver/internal/allot"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/result"
)

// A tolerance is one thing that an allocation varies.
type tolerance struct {
	allot.Variable
	kind, id    string
	path        []string // of its field in a patch
	unit        string
	quality     string // the parameter of a surface's quality that it bounds, if it does
	before, a   float64
	floor       float64      // below which it cannot go, whatever its range
	exact       bool         // it cannot vary
	it7         float64      // IT7 at its size, or its present value if ISO 286 does not cover it
	grades      []float64    // those of ISO 286 that are in its range
	classes     []model.Size // for a size that is written as a class, that of each grade
	text        func(value float64) any
	fromNominal bool // its links scale from zero, and not from their middles
}

func (t *tolerance) cost(value float64) float64 { return t.B * math.Pow(value, -t.K) }

// A catalogue lists the tolerances that may vary, each by the owner that links name.
type catalogue struct {
	model  *model.Model
	all    []*tolerance
	index  map[string]int
	fixed  []*tolerance
	pinned []string // the ids of those among them that belong to shared parts
	rounds bool     // the tolerances are to have two digits
	// followers holds the links that have no tolerance of their own, but whose widths follow from some, by their owners.
	followers map[string][]leader
}

// add fills in the cost and the range. Size is that for ISO 286, or 0.
func (c *catalogue) add(owner string, path entry.Path, size float64, t *tolerance) {
	c.addAtCost(owner, path, size, c.model.Cost(string(path)), t)
}

func (c *catalogue) addAtCost(owner string, path entry.Path, size float64, cost model.Cost, t *tolerance) {
	t.path = append(path.Keys(), t.path...)
	if c.model.PinOf(string(path)) != "" {
		cost.Fixed, c.pinned = true, append(c.pinned, t.id)
	}
	standard := func(grade int, otherwise float64) float64 {
		if width, err := c.model.StandardTolerance(size, grade); size > 0 && err == nil {
			return width
		}
		return otherwise
	}
	t.it7 = standard(7, t.before)
	least, most := standard(5, t.before*7/16), standard(14, t.before*400/16) // Those are 7 and 400 tolerance units, and IT7 is 16.
	t.a, t.Variable = cost.A, allot.Variable{B: cmp.Or(cost.B, math.Pow(t.it7, cost.K)), K: cost.K, Min: cmp.Or(cost.Min, least), Max: cmp.Or(cost.Max, most)}
	t.Min, t.Max = max(t.Min, t.floor), max(t.Max, t.floor)
	for grade := 1; grade <= coarsestGrade; grade++ {
		if width := standard(grade, 0); width >= t.Min && width <= t.Max {
			t.grades = append(t.grades, width)
		}
	}
	if t.classes != nil && !t.exact {
		t.keepToClasses()
	}
	if !cost.Fixed && !t.exact && t.B > 0 && t.Min > 0 {
		c.index[owner], c.all = len(c.all), append(c.all, t)
	} else {
		c.fixed = append(c.fixed, t)
	}
}

// ownerOf returns the name under which the catalogue has the tolerance of a link.
func ownerOf(link *chain.Link) string {
	if link.Kind == chain.Zone {
		return "frames/" + link.Frame
	} else if link.Planned {
		return plannedOwner(link.Key)
	}
	return cmp.Or(link.Of, link.Key)
}

// newCatalogue lists what the options vary. The dimensions that are held stay as they are.
func newCatalogue(m *model.Model, l live.Solution, options Options, held map[string]bool) *catalogue {
	c := &catalogue{model: m, index: map[string]int{}, rounds: options.Round}
	if slices.Contains(options.Vary, Dimensions) {
		c.addDimensions(held)
	}
	if slices.Contains(options.Vary, Zones) {
		c.addZones()
		c.addControls()
	}
	if slices.Contains(options.Vary, Operations) {
		c.addOperations(l)
	}
	if slices.Contains(options.Vary, WearRates) {
		c.addRates()
		c.addQualities()
	}
	return c
}

func (c *catalogue) addDimensions(held map[string]bool) {
	for _, id := range c.model.IDs("dimensions") {
		d, _ := c.model.Dimension(id)
		if d == nil || d.Reference {
			continue
		}
		size, t := 0.0, &tolerance{kind: Dimensions, id: id, path: []string{"size"}, unit: d.Size.Unit, before: d.Size.Width(), exact: d.Exact || held[id]}
		t.fromNominal = d.Size.Min == 0 && (entry.Direction(d.Direction) == entry.Radial || d.Distribution.FromLowerLimit()) // a runout
		if d.Size.Unit == c.model.Units() {
			size = max(math.Abs(d.Size.Nominal), 1e-6)
		}
		t.classes = classesOf(c.model, d)
		t.text = func(width float64) any {
			switch middle := d.Size.Middle(); {
			case d.Control != nil:
				return scaledFrame(d.Control.Frame, width).String()
			case t.classes != nil:
				return t.classes[t.gradeBelow(width)].Text
			case d.Size.Unit == model.Per100:
				return notation.Decimal(width, 9) + "/100"
			case t.fromNominal && d.Size.Unit == model.Degrees:
				return c.inPlaceOf(d.Size, "0.."+notation.Decimal(width, 9)+model.Degrees)
			case t.fromNominal:
				return c.inPlaceOf(d.Size, "0.."+notation.Decimal(width, 9))
			default:
				return c.inPlaceOf(d.Size, notation.Write(d.Size.Nominal, middle+width/2-d.Size.Nominal, middle-width/2-d.Size.Nominal, d.Size.Unit))
			}
		}
		c.add(id, entry.Dimensions.Path(id), size, t)
	}
}

// inPlaceOf gives a new size the marks of the one that it replaces.
func (c *catalogue) inPlaceOf(old model.Size, size string) string {
	return notation.Rewrite(old.Text, size, c.model.Units())
}

func (c *catalogue) addZones() {
	for _, id := range c.model.IDs("frames") {
		if f, err := c.model.Frame(id); err == nil && f.Zone != nil && f.Zone.Tolerances[0] > 0 {
			widths := f.Zone.Tolerances
			c.add("frames/"+id, entry.Frames.Path(id), 0, &tolerance{
				kind: Zones, id: id, path: []string{"zone", "tolerance"}, unit: c.model.Units(), before: widths[0], fromNominal: true,
				text: func(width float64) any {
					if len(widths) == 2 {
						return []float64{width, c.following(width * widths[1] / widths[0])}
					}
					return width
				},
			})
		}
	}
}

// addRates varies the greatest rate that each link allows, and scales its least with it.
func (c *catalogue) addRates() {
	for _, id := range c.model.IDs("service/links") {
		if l, err := c.model.ServiceLink(id); err == nil && l.Typed && l.Size.Unit != model.Per100 {
			greatest := max(-l.Size.Min, l.Size.Max)
			c.add("service."+id, entry.ServiceLinks.Path(id), 0, &tolerance{
				kind: WearRates, id: id, path: []string{"per_1000_hours"}, unit: l.Size.Unit, before: greatest, fromNominal: true,
				text: func(rate float64) any {
					scale, sign := rate/greatest, math.Copysign(1, l.Size.Middle())
					nominal, other := sign*rate-c.following(sign*rate-l.Size.Nominal*scale), sign*(rate-c.following(l.Size.Width()*scale))
					if l.Size.Width() > 0 && math.Abs(l.Size.Nominal-l.Size.Middle()) <= 1e-12*greatest {
						other = 2*nominal - sign*rate
					}
					upper, lower := max(sign*rate, other)-nominal, min(sign*rate, other)-nominal
					return c.inPlaceOf(l.Size, notation.Write(notation.Round(nominal, 9), notation.Round(upper, 9), notation.Round(lower, 9), l.Size.Unit))
				},
			})
		}
	}
}

// following returns a figure that follows from a tolerance, cut to two digits if the tolerances are.
func (c *catalogue) following(value float64) float64 {
	if !c.rounds || value == 0 {
		return result.Digits(value, 9)
	}
	step := math.Pow(10, math.Floor(math.Log10(math.Abs(value))+1e-9)-1)
	return result.Digits(math.Trunc(value/step*(1+1e-9))*step, 4)
}

// patch returns the merge patch that gives the tolerances some values.
func (c *catalogue) patch(x []float64) map[string]any {
	patch := map[string]any{}
	for j, t := range c.all {
		if math.Abs(x[j]-t.before) <= 1e-9*t.before {
			continue
		}
		holder := patch
		for _, key := range t.path[:len(t.path)-1] {
			inner, ok := holder[key].(map[string]any)
			if !ok {
				inner = map[string]any{}
			}
			holder[key], holder = inner, inner
		}
		holder[t.path[len(t.path)-1]] = t.text(x[j])
	}
	return patch
}
