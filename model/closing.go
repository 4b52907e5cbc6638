package model

import (
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

// The ways in which a chain is closed at assembly. Each is also the key that a requirement has for it.
const (
	Selection  = "selection"
	Shims      = "shims"
	Fitting    = "fitting"
	Adjustment = "adjustment"
)

// Limits on a closing.
const (
	MaxGroups   = 50
	MaxSettings = 200 // sizes of shims or of packs, or steps of an adjustment
	maxSorted   = 8
	maxPack     = 8
)

// A Closing says how a requirement is met at assembly. Each of its amounts is the Nominal of a Size, and is zero if it is not
// given. One with no unit is in that of whatever it is an amount of.
type Closing struct {
	Way      string
	Links    []string  // the dimensions that are sorted, or the one that is chosen, fitted or set
	Accuracy Size      // the full width of the error of measuring or setting
	Count    int       // of groups or of shims, or 0 to work it out
	Sizes    []float64 // the nominals of the shims in stock
	Pack     int       // the most shims that are used together
	Step     Size      // between shims, or between the settings of an adjustment
	Grows    bool      // fitting makes the link larger
	MinStock Size
}

var (
	closingLinkField = schema.Field{Key: "link", Shape: idText, Refers: toDimension}
	accuracyField    = schema.Field{Key: "accuracy", Shape: widthText}
	stepField        = schema.Field{Key: "step", Shape: schema.NumberOr{Number: anyNumber, Otherwise: sizeText}}

	closingFields = schema.Fields{
		{Key: Selection, Members: schema.Fields{
			{Key: "sort", Shape: schema.List{Of: idText, Least: 2, Most: maxSorted}, Refers: toDimension},
			{Key: "groups", Shape: whole(1, MaxGroups)},
			accuracyField,
		}},
		{Key: Shims, Members: schema.Fields{
			closingLinkField,
			{Key: "sizes", Shape: schema.List{Of: nonNegative, Least: 1, Most: MaxSettings}},
			{Key: "pack", Shape: whole(1, maxPack)},
			stepField,
			{Key: "count", Shape: whole(1, MaxSettings)},
			accuracyField,
		}},
		{Key: Fitting, Members: schema.Fields{closingLinkField, {Key: "grows", Shape: boolean}, {Key: "min_stock", Shape: widthText}, accuracyField}},
		{Key: Adjustment, Members: schema.Fields{closingLinkField, stepField, accuracyField}},
	}
)

// closingWays returns the keys of the ways that a requirement has. The model allows one.
func closingWays(e *record) (ways []string) {
	for _, f := range closingFields {
		if e.fields.Get(f.Key) != nil {
			ways = append(ways, f.Key)
		}
	}
	return ways
}

// ClosingLinks returns the dimensions by which a requirement is closed at assembly, if there is such a requirement.
func (m *Model) ClosingLinks(id string) []string {
	if e := m.get(entry.Requirements, id); e != nil {
		return closingLinks(e)
	}
	return nil
}

func closingLinks(e *record) []string {
	ways := closingWays(e)
	if ways == nil {
		return nil
	}
	n := e.fields.Get(ways[0])
	if link := n.Get("link"); link != nil {
		return []string{link.Text}
	}
	return texts(n.Get("sort"))
}

// closing reads the way of closing of a requirement, or returns nil if it has none.
func (r *widthReader) closing(e *record) *Closing {
	ways := closingWays(e)
	if ways == nil {
		return nil
	}
	way := ways[0]
	n := r.fields.Get(way)
	c := &Closing{
		Way: way, Links: closingLinks(e), Accuracy: r.amount(way + ".accuracy"), Step: r.amount(way + ".step"), MinStock: r.amount(way + ".min_stock"),
		Count: int(numberOr(n.Get("groups"), numberOr(n.Get("count"), 0))), Pack: int(numberOr(n.Get("pack"), 1)), Grows: n.Get("grows").String() == "true",
	}
	for _, size := range n.Get("sizes").Members() {
		c.Sizes = append(c.Sizes, numberOr(size, 0))
	}
	return c
}

// amount reads a length or an angle, such as 0.02, 5 µm or 10'. An accuracy may also be written by its half, as ±0.01.
func (r *widthReader) amount(field string) Size {
	n := fieldOf(r.fields, field)
	if n == nil || n.Kind == tree.Literal {
		return Size{Nominal: numberOr(n, 0), Unitless: true, Text: n.String()}
	}
	text := strings.TrimSpace(n.Text)
	halved := strings.HasSuffix(field, ".accuracy") && (strings.HasPrefix(text, "±") || strings.HasPrefix(text, "+/-"))
	if halved {
		text = "0 " + text
	}
	size, err := notation.Parse(text, r.context(""))
	if halved {
		size.Nominal = size.Max - size.Min
	}
	if err != nil || !size.Bare && !halved || size.Nominal < 0 {
		r.fail(field, message.Errorf("closing.not_an_amount", `is %q, and must be one amount, such as "0.02", "20 µm" or "10'"`, n.Text))
	}
	return Size{Nominal: size.Nominal, Unit: size.Unit, Unitless: size.Unitless, Text: n.Text}
}

func checkClosing(c *checker, r *Requirement) {
	closing := r.Closing
	if closing == nil {
		return
	}
	way, links := closing.Way, closing.Way+".link"
	if way == Selection {
		links = way + ".sort"
	}
	switch ways := closingWays(c.record); {
	case len(ways) > 1:
		c.fail(ways[1], "closing.two_ways", "a requirement is closed in one way, and this one has both %s and %s; keep one", ways[0], ways[1])
	case closing.Links == nil && way == Selection:
		c.fail(links, "closing.needs_sort", `a selection needs "sort", the dimensions that are sorted into groups`)
	case closing.Links == nil:
		c.fail(links, "closing.needs_link", `%s needs "link", the dimension that closes the chain`, way)
	case len(slices.Compact(slices.Sorted(slices.Values(closing.Links)))) < len(closing.Links):
		c.fail(links, "closing.sorted_twice", "sort names a dimension twice")
	case c.has(way+".step") && closing.Step.Nominal <= 0:
		c.fail(way+".step", "closing.step_not_positive", "the step is %s, and must be above zero", closing.Step.Text)
	case closing.Sizes != nil && (c.has(way+".step") || c.has(way+".count")):
		c.fail(way+".sizes", "closing.sizes_and_step", "sizes lists the shims, so they take no step and no count; keep one or the other")
	case closing.Sizes == nil && closing.Pack > 1:
		c.fail(way+".pack", "closing.pack_without_sizes", "a pack is made up from shims in stock, so it needs their sizes")
	}
	for _, id := range closing.Links {
		c.checkExists(links, id, entry.Dimensions)
	}
}
