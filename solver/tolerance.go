package solver

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"tolchain/model"
	"tolchain/solver/internal/allot"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/process"
)

// What an allocation can vary.
const (
	Dimensions = "dimensions"
	Zones      = "zones"
	Operations = "operations"
	WearRates  = "wear"
)

// A tolerance is one thing that an allocation varies.
type tolerance struct {
	allot.Variable
	kind, id    string
	path        []string // of its field in a patch
	unit        string
	before, a   float64
	seventh     float64   // IT7 at its size, or its present value if ISO 286 does not cover it
	grades      []float64 // those of ISO 286 that are in its range
	text        func(value float64) any
	fromNominal bool // its links scale from zero, and not from their middles
}

func (t *tolerance) cost(value float64) float64 { return t.B * math.Pow(value, -t.K) }

func decimal(x float64) string { return strconv.FormatFloat(digits(x, 9), 'f', -1, 64) }

// A catalogue lists the tolerances that may vary, each by the owner that links name.
type catalogue struct {
	model *model.Model
	all   []*tolerance
	index map[string]int
	fixed []*tolerance
}

// add fills in the cost and the range. Size is that for ISO 286, or 0.
func (c *catalogue) add(owner, entry string, size float64, t *tolerance) {
	cost := c.model.Cost(entry)
	t.path = append(strings.Split(entry, "/"), t.path...)
	t.seventh = t.before
	least, most := t.before*7/16, t.before*400/16 // IT5 and IT14 are 7 and 400 tolerance units, and IT7 is 16
	for grade := 1; grade <= 18 && size > 0; grade++ {
		if width, err := c.model.StandardTolerance(size, grade); err == nil {
			t.grades = append(t.grades, width)
			*cmp.Or(map[int]*float64{5: &least, 7: &t.seventh, 14: &most}[grade], new(0.0)) = width
		}
	}
	t.a, t.Variable = cost.A, allot.Variable{B: cmp.Or(cost.B, math.Pow(t.seventh, cost.K)), K: cost.K, Min: cmp.Or(cost.Min, least), Max: cmp.Or(cost.Max, most)}
	t.grades = slices.DeleteFunc(t.grades, func(width float64) bool { return width < t.Min || width > t.Max })
	if !cost.Fixed && t.B > 0 && t.Min > 0 {
		c.index[owner], c.all = len(c.all), append(c.all, t)
	} else {
		c.fixed = append(c.fixed, t)
	}
}

// ownerOf returns the name under which the catalogue has the tolerance of a link.
func ownerOf(link *chain.Link) string {
	if link.Kind == "zone" {
		return "frames/" + link.Frame
	}
	return link.Key
}

func newCatalogue(m *model.Model, l *Live, vary []string) *catalogue {
	c := &catalogue{model: m, index: map[string]int{}}
	for _, kind := range []string{Dimensions, Zones, Operations, WearRates} {
		if slices.Contains(vary, kind) {
			map[string]func(*Live){Dimensions: c.addDimensions, Zones: c.addZones, Operations: c.addOperations, WearRates: c.addRates}[kind](l)
		}
	}
	return c
}

func (c *catalogue) addDimensions(*Live) {
	for _, id := range c.model.IDs("dimensions") {
		d, _ := c.model.Dimension(id)
		if d == nil || d.Reference {
			continue
		}
		size, t := 0.0, &tolerance{kind: Dimensions, id: id, path: []string{"size"}, unit: d.Size.Unit, before: d.Size.Width()}
		t.fromNominal = d.Size.Min == 0 && (d.Direction == "radial" || d.Distribution.Kind == model.Rayleigh) // a runout
		if d.Size.Unit == c.model.Units() {
			size = max(math.Abs(d.Size.Nominal), 1e-6)
		}
		t.text = func(width float64) any {
			switch middle := d.Size.Middle(); {
			case d.Size.Unit == model.Per100:
				return decimal(width) + "/100"
			case t.fromNominal:
				return "0.." + decimal(width) + map[string]string{model.Degrees: "°"}[d.Size.Unit]
			default:
				link := chain.Link{Unit: d.Size.Unit, Nominal: d.Size.Nominal, Limits: expr.Interval{Lo: middle - width/2, Hi: middle + width/2}}
				return sizeText(link, d.Size.Nominal)
			}
		}
		c.add(id, "dimensions/"+id, size, t)
	}
}

func (c *catalogue) addZones(*Live) {
	for _, id := range c.model.IDs("frames") {
		if f, err := c.model.Frame(id); err == nil && f.Zone != nil && f.Zone.Tolerances[0] > 0 {
			widths := f.Zone.Tolerances
			c.add("frames/"+id, "frames/"+id, 0, &tolerance{
				kind: Zones, id: id, path: []string{"zone", "tolerance"}, unit: c.model.Units(), before: widths[0], fromNominal: true,
				text: func(width float64) any {
					if len(widths) == 2 {
						return []float64{width, digits(width*widths[1]/widths[0], 9)}
					}
					return width
				},
			})
		}
	}
}

func (c *catalogue) addOperations(l *Live) {
	for _, id := range c.model.IDs("processes") {
		p := l.shop.Plans[id].Solved
		if p == nil || p.Radial() {
			continue
		}
		for i, o := range p.Operations {
			size, section := 0.0, map[bool]string{true: "/blank/", false: "/cuts/"}[i < len(p.Blank)]
			t := &tolerance{kind: Operations, id: id + "." + o.ID, path: []string{"tolerance"}, unit: model.Per100, before: p.Own(i)}
			if t.text = func(width float64) any { return decimal(width) + "/100" }; !p.Angular() {
				size, t.unit, t.text = max(o.Size.Middle(), 1e-6), c.model.Units(), func(width float64) any { return width }
			}
			if l.shop.Measured[t.id] == nil && inDrawing(p, i) { // the others only set the stock, whose cost is not known
				c.add(t.id, "processes/"+id+section+o.ID, size, t)
			}
		}
	}
}

func inDrawing(p *process.Plan, operation int) bool {
	for _, d := range p.Dimensions {
		for _, link := range d.Links {
			if link.Edge == operation {
				return true
			}
		}
	}
	return false
}

// addRates varies the greatest rate that each link allows, and scales its least with it.
func (c *catalogue) addRates(*Live) {
	for _, id := range c.model.IDs("service/links") {
		if l, err := c.model.ServiceLink(id); err == nil && l.Typed && l.Size.Unit != model.Per100 {
			greatest := max(-l.Size.Min, l.Size.Max)
			c.add("service."+id, "service/links/"+id, 0, &tolerance{
				kind: WearRates, id: id, path: []string{"per_1000_hours"}, unit: l.Size.Unit, before: greatest, fromNominal: true,
				text: func(rate float64) any {
					scale := rate / greatest
					link := chain.Link{Unit: l.Size.Unit, Nominal: l.Size.Nominal * scale, Limits: expr.Interval{Lo: l.Size.Min * scale, Hi: l.Size.Max * scale}}
					return sizeText(link, link.Nominal)
				},
			})
		}
	}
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
